"""DNB's CSV, which has the sheets 1 to 8 below each other without headers. The lengths of the rows tell them apart."""

import codecs
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xlpension import limits
from xlpension.errors import InputError
from xlpension.inputs.scenario_sets.layout import RANGES, RETURNS, SHEETS, STATES, Arrays
from xlpension.language import _, join
from xlpension.model.arrays import Floats, Ints
from xlpension.progress import advance
from xlpension.tables.addresses import address
from xlpension.tables.grid import Grid
from xlpension.tables.numbers import readings
from xlpension.tables.options import ReadOptions
from xlpension.tables.reader import read_grids

_MEGABYTE = 2**20
_CHUNK = 16 * _MEGABYTE
# Short rows may be filled up with empty cells, NaN or NA.
_PADDING = b",NaA"
_PLAIN = b"0123456789+-.eE\r\n" + _PADDING


class _Rows(NamedTuple):
    """All numbers in reading order, and how many each of the file's rows has."""

    values: Floats
    widths: Ints


def read_stacked(path: Path, options: ReadOptions) -> Arrays:
    rows = _plain_rows(path) if options.decimal != "," else None
    values, widths = rows or _any_rows(read_grids(path, options)[0])
    filled = np.flatnonzero(widths)
    heights = _heights(path, widths[filled], filled)
    arrays: Arrays = {}
    offsets, top = np.append(0, np.cumsum(widths[filled])), 0
    for name, height in heights.items():
        arrays[name] = block = values[offsets[top] : offsets[top + height]].reshape(height, -1)
        if name in RANGES:
            for row, column in np.argwhere(~RANGES[name].holds(block))[:1]:
                raise InputError(
                    _(
                        "{path}: cell {cell}, in the part for {sheet}, is {found:g}; it must be {allowed}",
                        path=path,
                        cell=address(int(filled[top + row]), int(column)),
                        sheet=SHEETS[name],
                        found=block[row, column],
                        allowed=RANGES[name].allowed,
                    )
                )
        top += height
    return arrays


def _heights(path: Path, widths: Ints, rows: Ints) -> dict[str, int]:
    """The number of rows of each sheet. What follows sheet 8, such as the real curves, is not used."""
    starts = np.flatnonzero(np.diff(widths, prepend=0))
    runs = list(zip(np.diff(starts, append=len(widths)).tolist(), widths[starts].tolist(), strict=True))
    if len(runs) == 3 and runs[2][1] == len(STATES) and runs[2][0] % 2 == 0:  # With two years, φ is as wide as Ψ.
        runs[2:] = [(runs[2][0] // 2, len(STATES))] * 2
    if len(runs) >= 4:
        (height, width), maturities = runs[0], runs[2][0]
        if height % 3 == 0 and runs[1:4] == [(height, width - 1), (maturities, width), (maturities, len(STATES))]:
            return dict.fromkeys((*STATES, *RETURNS), height // 3) | {"phi": maturities, "psi": maturities}
    found = [
        _("{width} numbers in rows {first} to {last}", width=width, first=rows[at] + 1, last=rows[at + height - 1] + 1)
        for at, (height, width) in zip(starts[:5], runs, strict=False)
    ]
    raise InputError(
        _(
            "{path}: is not a workbook with DNB's scenario sheets, nor those sheets below each other: 3N rows of "
            "T + 1 numbers, 3N rows of T, M rows of T + 1 and M rows of 3. It has {found}",
            path=path,
            found=join(", ", found) or _("no numbers"),
        )
    )


def _plain_rows(path: Path) -> _Rows | None:
    """DNB's own spelling, quickly, for its file has 60 million numbers. None for anything else."""
    size, parts = path.stat().st_size, []
    if not 0 < size <= limits.TEXT_FILE_BYTES:
        return None
    with path.open("rb") as file:
        if file.read(len(codecs.BOM_UTF8)) != codecs.BOM_UTF8:
            file.seek(0)
        while chunk := file.read(_CHUNK) + file.readline(_CHUNK):
            if chunk.translate(None, _PLAIN):
                return None
            lines = [line.rstrip(_PADDING) for line in chunk.splitlines()]
            fields = pc.split_pattern(pa.array(filter(None, lines), pa.string()), ",").flatten()
            try:
                values = fields.cast(pa.float64()).to_numpy()
            except pa.ArrowInvalid:
                return None
            if not np.isfinite(values).all():
                return None
            parts.append((values, np.array([line.count(b",") + 1 if line else 0 for line in lines])))
            advance(_("MB read"), file.tell() // _MEGABYTE, size // _MEGABYTE)
    return _Rows(*map(np.concatenate, zip(*parts, strict=True))) if parts else None


def _any_rows(grid: Grid) -> _Rows:
    """A row with one cell of text is a title, and counts as empty."""
    filled = np.array([~cells.blank() for cells in grid.columns]).reshape(grid.width, grid.height).T
    lone = np.flatnonzero(filled.sum(axis=1) == 1).tolist()
    filled[[row for row in lone if not any(map(readings, grid.row(row)))]] = False
    if not filled.any() or not any(map(readings, grid.row(int(filled.any(axis=1).argmax())))):
        return _Rows(np.empty(0), np.empty(0, np.int64))
    left = int(filled.any(axis=0).argmax())
    widths = np.where(filled.any(axis=1), grid.width - filled[:, ::-1].argmax(axis=1) - left, 0)
    starts = np.flatnonzero(np.diff(widths, prepend=-1)).tolist()
    blocks = [
        grid.numbers(slice(top, bottom), slice(left, left + int(widths[top]))).ravel()
        for top, bottom in zip(starts, [*starts[1:], grid.height], strict=True)
        if widths[top]
    ]
    return _Rows(np.concatenate(blocks), widths)
