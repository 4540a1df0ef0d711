"""The sheets of DNB's scenario workbook as arrays."""

import unicodedata
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

import numpy as np

from xlpension.inputs.scenario_sets.layout import BY_SCENARIO, OTHER, RANGES, SHEETS, STAMP, Arrays
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.cp2022.parameters import LABELS
from xlpension.running.progress import advance
from xlpension.tables.grid import Grid
from xlpension.tables.number_columns import ANY_NUMBER, Range
from xlpension.tables.numbers import readings
from xlpension.tables.options import ReadOptions
from xlpension.tables.reader import read_grids

_NAMES = {sheet.casefold(): name for name, sheet in SHEETS.items()}
_LOOKALIKES = str.maketrans("ГПS", "ΓΠs", " ")
_PARAMETER_ROWS = 200


def read_sheets(path: Path, options: ReadOptions, most: int | None = None, names: Collection[str] = SHEETS) -> Arrays:
    """Those of `names` that the workbook has, up to `most` scenarios. One sheet at a time, for a full set is large.

    With the deflator go all sheets of numbers whose names are not known, since any of them may be it.
    """
    titles: list[str] = []
    read_grids(path, options, lambda title: bool(titles.append(title)))  # type: ignore[func-returns-value]
    wanted = {title: name for title in titles if (name := _NAMES.get(title.strip().casefold(), "")) in names}
    others = [title for title in titles if "deflator" in names and title.strip().casefold() not in _NAMES]
    arrays: Arrays = {}
    for done, (title, name) in enumerate(wanted.items(), 1):
        (grid,) = read_grids(path, options, title.__eq__)
        if name in arrays:
            raise InputError(_("{place}: the workbook has this sheet twice; delete one", place=grid.place))
        arrays |= parameter_sheet(grid) if name == "parameters" else {name: _matrix(grid, RANGES.get(name, ANY_NUMBER))}
        if name in BY_SCENARIO:
            arrays[name] = arrays[name][:most].copy()
        advance(_("sheets"), done, len(wanted) + len(others))
    for done, title in enumerate(others, len(wanted) + 1):
        with suppress(InputError):  # Notes, for instance.
            arrays[OTHER + title] = _matrix(read_grids(path, options, title.__eq__)[0], ANY_NUMBER)[:most].copy()
        advance(_("sheets"), done, len(wanted) + len(others))
    return arrays


def parameter_sheet(grid: Grid) -> Arrays:
    """The `parameters` in DNB's order, with NaN for those that are missing, and the `stamp` if there is one."""
    rows = [grid.row(row) for row in range(min(grid.height, _PARAMETER_ROWS))]
    cells = [(text, row, column) for row, texts in enumerate(rows) for column, text in enumerate(texts) if text]
    positions = {_folded(label): position for position, label in enumerate(LABELS)}
    places: dict[int, tuple[int, int]] = {}
    for text, row, column in cells:
        position = positions.get(_folded(text))
        if position is not None and places.setdefault(position, (row, column)) != (row, column):
            raise InputError(_("{place}: has the parameter {name} twice", place=grid.place, name=text))
    values = np.full(len(LABELS), np.nan)
    for position, (row, column) in _with_respelled(places, rows).items():
        values[position] = grid.number(row, column + 1)
    stamps = [text for text, __, __ in cells if STAMP.fullmatch(text)]
    return {"parameters": values} | ({"stamp": np.array(stamps[0])} if stamps else {})


def _folded(label: str) -> str:
    """Case counts: σπ1 and σΠ1 are two parameters."""
    return unicodedata.normalize("NFKC", label).translate(_LOOKALIKES)


def _with_respelled(places: dict[int, tuple[int, int]], rows: list[list[str]]) -> dict[int, tuple[int, int]]:
    """If the first, the last and most other labels stand where DNB has them, the rest are known by their place."""
    corners = {(row - position, column) for position, (row, column) in places.items()}
    if len(corners) != 1 or len(places) <= len(LABELS) / 2 or not {0, len(LABELS) - 1} <= places.keys():
        return places
    ((top, column),) = corners
    return {position: (top + position, column) for position in range(len(LABELS)) if rows[top + position][column]}


def _matrix(grid: Grid, expected: Range) -> Floats:
    """Title rows, empty rows and empty columns on the left are passed over."""
    top = next((row for row in range(grid.height) if any(map(readings, grid.row(row)))), None)
    if top is None:
        raise InputError(_("{place}: is empty, or has no numbers", place=grid.place))
    across = slice(next(at for at, cells in enumerate(grid.columns) if not cells[top:].blank().all()), None)
    values = grid.numbers(slice(top, None), across, expected, allow_blank=True)
    blanks = np.isnan(values)
    for row in np.flatnonzero(blanks.any(axis=1) & ~blanks.all(axis=1)):
        grid.numbers(slice(top + row, top + row + 1), across, expected)  # Refuses, naming the blank cell.
    values = values[~blanks[:, 0]]
    if values.shape[1] > 2 and (np.diff(values[0]) == 1).all():
        raise InputError(
            _(
                "{place}: row {row} numbers the years; delete it, since DNB's sheets have no header",
                place=grid.place,
                row=top + 1,
            )
        )
    return values
