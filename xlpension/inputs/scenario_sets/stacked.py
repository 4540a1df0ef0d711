"""DNB's CSV, which has the sheets below each other without headers. The lengths of the rows tell them apart.

The file has 70 million numbers, so it is walked twice: to find the blocks, and to parse the rows that are wanted.
"""

import codecs
import csv
import io
from collections.abc import Iterator
from itertools import groupby, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xlpension.inputs.scenario_sets.layout import OTHER, RANGES, REAL_BONDS, RETURNS, SHEETS, STATES, Arrays
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _, join
from xlpension.model.arrays import Floats, Ints
from xlpension.running import limits
from xlpension.running.progress import advance
from xlpension.tables import arrow
from xlpension.tables.addresses import address
from xlpension.tables.cells import Cells
from xlpension.tables.grid import check_size
from xlpension.tables.number_columns import ANY_NUMBER, parse_numbers, shown
from xlpension.tables.numbers import readings
from xlpension.tables.options import ReadOptions

_BATCH_ROWS, _LONGEST_LINE, _MEGABYTE = 2000, 2**18, 2**20
_DELIMITERS, _NUMBER_STARTS = "\t;|,", frozenset("0123456789+-.,(\u2212")
# Short rows may be filled up with empty cells, NaN or NA.
_PADDING = " NaA\r\n\x1a"


class _Block(NamedTuple):
    name: str
    rows: Ints
    """Counted from 0 in the file."""
    width: int


def read_stacked(path: Path, options: ReadOptions, most: int | None = None) -> Arrays:
    """Of each block with a row for each scenario, the first `most` rows."""
    with located(path):
        text = _Text(path, options)
        widths = np.fromiter(map(text.width, text.lines(_("MB searched"))), np.int64)
        arrays: Arrays = {}
        lines, position = text.lines(_("MB read")), 0
        for block in _blocks(widths, most):
            values = arrays[block.name] = np.empty((len(block.rows), block.width))
            for top in range(0, len(block.rows), _BATCH_ROWS):
                rows = block.rows[top : top + _BATCH_ROWS]
                batch = islice(lines, rows[0] - position, rows[-1] + 1 - position)
                wanted = [line for line, width in zip(batch, widths[rows[0] :], strict=False) if width]
                values[top : top + len(rows)] = _numbers(wanted, text, block._replace(rows=rows))
                position = rows[-1] + 1
        return arrays


class _Text:
    """The lines of the file without their padding, in whichever way a spreadsheet or a program saved them."""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        self._path, self._size, self.decimal = path, path.stat().st_size, options.decimal
        if self._size > limits.TEXT_FILE_BYTES:
            raise InputError(
                _("has {size:,} bytes; at most {most:,} can be read", size=self._size, most=limits.TEXT_FILE_BYTES)
            )
        with path.open("rb") as file:
            head = file.read(2**16)
        has_mark = head[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
        self._encoding = "utf-16" if has_mark else options.encoding or ("utf-16-le" if head[1:2] == b"\0" else "utf-8")
        first = [
            line
            for line in head.decode(self._encoding, "replace").splitlines()
            if not any(c.isalpha() and c not in "eENaA" for c in line)
        ]
        self.delimiter = next((each for each in _DELIMITERS if any(each in line for line in first)), ",")

    def lines(self, doing: str) -> Iterator[str]:
        delimiter, padding = self.delimiter, self.delimiter + _PADDING
        with self._path.open("rb") as binary, io.TextIOWrapper(binary, self._encoding, "replace") as file:
            for number, line in enumerate(iter(lambda: file.readline(_LONGEST_LINE), "")):
                if number % _BATCH_ROWS == 0:
                    check_size(number, 1)
                    advance(doing, binary.tell() // _MEGABYTE, self._size // _MEGABYTE)
                if '"' in line:
                    cells = next(csv.reader([line.lstrip("\ufeff")], delimiter=delimiter))
                    line = delimiter.join(cell.replace(delimiter, "." if delimiter == "," else " ") for cell in cells)
                yield line.rstrip(padding).lstrip(delimiter + " \ufeff")

    def width(self, line: str) -> int:
        """A title or a footer counts as an empty row."""
        if line[:1] not in _NUMBER_STARTS and (line.count(self.delimiter) < 2 or not line[-1].isdigit()):
            return 0
        return (line.count(self.delimiter) or -(not readings(line))) + 1


def _blocks(widths: Ints, most: int | None) -> list[_Block]:
    filled = np.flatnonzero(widths)
    runs = [(sum(1 for __ in rows), width) for width, rows in groupby(widths[filled].tolist())]
    if not (shapes := _shapes(runs)):
        tops = np.cumsum([0, *(height for height, __ in runs)])
        found = [
            _(
                "{width} numbers in rows {first} to {last}",
                width=width,
                first=filled[at] + 1,
                last=filled[at + height - 1] + 1,
            )
            for at, (height, width) in zip(tops[:5], runs, strict=False)
        ]
        raise InputError(
            _(
                "is not a workbook with DNB's scenario sheets, nor those sheets below each other: 3N rows of "
                "T + 1 numbers, 3N rows of T, M rows of T + 1 and M rows of 3. It has {found}",
                found=join(", ", found) or _("no numbers"),
            )
        )
    blocks, top = [], 0
    for name, height, width in shapes:
        rows = filled[top : top + height]
        if name == OTHER:
            name += f"{rows[0] + 1}-{rows[-1] + 1}"
        if name:
            by_scenario = name in (*STATES, *RETURNS) or name.startswith(OTHER)
            blocks.append(_Block(name, rows[: most if by_scenario else None], width))
        top += height
    return blocks


def _shapes(runs: list[tuple[int, int]]) -> list[tuple[str, int, int]]:
    """The name, height and width of each block, from the runs of equally long rows. One without a name is not used."""
    if len(runs) == 3 and runs[2][1] == len(STATES) and runs[2][0] % 2 == 0:  # With two years, φ is as wide as Ψ.
        runs = [*runs[:2], *[(runs[2][0] // 2, len(STATES))] * 2]
    if len(runs) < 4:
        return []
    (height, width), maturities, rest = runs[0], runs[2][0], runs[4:]
    count, phi, psi = height // 3, (maturities, width), (maturities, len(STATES))
    if height % 3 or runs[1:4] != [(height, width - 1), phi, psi]:
        return []
    shapes = [*((name, count, width) for name in STATES), *((name, count, width - 1) for name in RETURNS)]
    shapes += [("phi", *phi), ("psi", *psi)]
    # A discount factor from year 0 is as wide as the φ before it.
    if rest[2:3] == [(maturities + count, width)]:
        rest[2:3] = [phi, (count, width)]
    for name, shape in zip(REAL_BONDS, (phi, psi, phi), strict=True):
        if rest[:1] != [shape] or (name == REAL_BONDS[0] and rest[1:2] != [psi]):
            break
        shapes.append((name, *rest.pop(0)))
    for height, length in rest:
        is_by_scenario = height % count == 0 and length in (width - 1, width)
        shapes += [(OTHER, count, length)] * (height // count) if is_by_scenario else [("", height, length)]
    return shapes


def _numbers(lines: list[str], text: _Text, block: _Block) -> Floats:
    if len(lines) != len(block.rows):
        raise InputError(_("has changed while it was read; try again"))
    fields = pc.split_pattern(arrow.from_texts(lines), text.delimiter).flatten()
    try:
        plain = fields if text.delimiter == "," else pc.replace_substring(fields, ",", ".")
        values = arrow.to_numpy(plain.cast(pa.float64()), np.float64)
    except pa.ArrowInvalid:
        values = parse_numbers(Cells.of(fields), text.decimal or ("." if text.delimiter == "," else None))[0]
    expected = RANGES.get(block.name, ANY_NUMBER)
    for index in np.flatnonzero(~(np.isfinite(values) & expected.holds(values)))[:1].tolist():
        row, column = divmod(index, block.width)
        raise InputError(
            _(
                "cell {cell}, in the part for {sheet}, is {found}; it must be {allowed}",
                cell=address(int(block.rows[row]), column),
                sheet=SHEETS.get(block.name) or _("the discount factor"),
                found=shown(Cells.of(fields), index),
                allowed=expected.allowed,
            )
        )
    return values.reshape(len(lines), block.width)
