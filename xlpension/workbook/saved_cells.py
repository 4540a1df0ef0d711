"""The yellow cells of a saved workbook of any kind, found by defined name and checked cell by cell."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from xlpension.messages.errors import InputError, located
from xlpension.messages.language import LANGUAGES, _, in_both, join
from xlpension.tables.addresses import address
from xlpension.tables.grid import Grid
from xlpension.tables.options import ReadOptions
from xlpension.tables.reader import read_grids
from xlpension.tables.workbook_outline import Outline
from xlpension.workbook import about
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.yellow import Yellow, input_name

Cells = dict[str, list[list[Any]]]
"""Rows of values by defined name; a blank is None."""
_SETTINGS_SHEET = "xlwings.conf"
_KIND_LABEL = _("Kind of workbook")
_LISTED_CELLS = 8


class SavedCells:
    """Names follow their cells, so inserted rows and renamed sheets do no harm."""

    def __init__(self, outline: Outline, options: ReadOptions) -> None:
        self.outline, self.path = outline, outline.path
        self.grids = {str(grid.sheet): grid for grid in read_grids(self.path, replace(options, sheet=None))}
        self.areas = {
            name: Area.at(target[1]).on(target[0])
            for name, target in outline.names.items()
            if target and target[0] in self.grids
        }
        self.remarks: list[str] = []
        self._carried: set[str] = set()
        with located(self.path):
            about.check_format(stamp := self._first(about.FORMAT_NAME) or 1)
        self.format_version = int(stamp)
        stated = self._first(about.LANGUAGE_NAME)
        self.language = str(stated) if stated in LANGUAGES else LANGUAGES[0]

    def place(self, name: str, row: int = 0, column: int = 0) -> str:
        if not (area := self.areas.get(name)):
            return str(self.path)
        return cell_place(self.grids[area.sheet], area.top + row, area.left + column)

    def read(self, inputs: Iterable[Yellow], overruled: Mapping[str, Any]) -> Cells:
        """Those that the workbook has, and the `overruled` settings, whose cells may then hold anything."""
        cells: Cells = {input_name(name): [[value]] for name, value in overruled.items()}
        for each in inputs:
            self._carried.add(each.name)
            if each.name in cells:
                continue
            if each.name in self.areas:
                cells[each.name] = self._values(each)
            elif each.name in self.outline.names:
                raise InputError(
                    _("{path}: the yellow cells called {name} have been deleted", path=self.path, name=each.title)
                )
        return cells

    def find_unnamed(self, name: str, label: str, beside: Area) -> None:
        """Format 1 left some yellow cells without a name; `beside` is where they stand, seen from their label."""
        if name in self.outline.names:
            return
        for sheet, grid in self.grids.items():
            for column in range(max(-beside.left, 0), grid.width):
                texts = grid.columns[column].texts().to_pylist()
                for row in (texts.index(words) for words in in_both(label) if words in texts):
                    self.areas[name] = beside.shifted(row, column).on(sheet)
                    return
        self.remarks.append(_("the yellow cells at {label!r} were not found, and take their default", label=label))

    def check_aligned(self, columns: Iterable[Yellow]) -> None:
        """Columns of one table; if cells were deleted from only one, its rows belong to others."""
        areas = {each.name: self.areas[each.name] for each in columns if each.name in self.areas}
        if len({area.height for area in areas.values()}) > 1:
            found = ", ".join(f"{name} {area.height}" for name, area in areas.items())
            raise InputError(
                _(
                    "{path}: the columns of one table must have as many rows each, but have {found}",
                    path=self.path,
                    found=found,
                )
            )

    def left_behind(self, generated: Book, also_carried: Iterable[str] = ()) -> Iterator[str]:
        """What this workbook holds that `generated`, a new one in the same language, does not."""
        yield from self.remarks
        carried = {name: area for name, area in self.areas.items() if name in self._carried}
        known = {*self._carried, *also_carried}
        if others := [name for name in self.areas if _is_input(name) and name not in known]:
            yield _("named cells that are not carried over: {names}", names=", ".join(others))
        with_inputs = dict.fromkeys(area.sheet for area in carried.values())
        ours = (*generated.sheets, *with_inputs, _SETTINGS_SHEET)
        if sheets := [name for name in self.outline.visible if name not in ours]:
            yield sheets_left_behind(sheets)
        for sheet in with_inputs:
            yellow = {name: area for name, area in carried.items() if area.sheet == sheet}
            if found := self.outline.formula_cells(sheet) & _positions(yellow.values()):
                yield _(
                    "formulas on the sheet {sheet!r} that are replaced by their values: {cells}",
                    sheet=sheet,
                    cells=some_cells(found),
                )
            # Once cells have moved, an addition cannot be told from a label.
            if all(generated.names.get(name) == area for name, area in yellow.items()):
                named = _positions(area for area in generated.names.values() if area.sheet == sheet)
                # Where the new layout has yellow cells that this workbook lacks, what stands there is the user's own.
                later = (area for name, area in generated.names.items() if _is_input(name) and name not in self.areas)
                ours_here = (generated.sheets[sheet].filled() | named) - _positions(
                    a for a in later if a.sheet == sheet
                )
                if added := filled_cells(self.grids[sheet]) - ours_here:
                    yield cells_left_behind(sheet, added)

    def _first(self, name: str) -> float | str | None:
        area = self.areas.get(name)
        return self.grids[area.sheet].value(area.top, area.left) if area else None

    def _values(self, yellow: Yellow) -> list[list[Any]]:
        area, rows = self.areas[yellow.name], yellow.fitted([])
        grid = self.grids[area.sheet]
        inside = area.resized(
            max(min(area.height, grid.height - area.top), 1), max(min(area.width, grid.width - area.left), 1)
        )
        for row, column in inside.offsets():
            cell = grid.value(area.top + row, area.left + column)
            if cell is None and yellow.may_be_blank:
                continue
            try:
                if row >= yellow.height or column >= yellow.width:
                    raise InputError(
                        _(
                            "does not fit; a workbook holds {height:,} by {width} cells for {name}",
                            height=yellow.height,
                            width=yellow.width,
                            name=yellow.title,
                        )
                    )
                rows[row][column] = yellow.checked(cell)
            except InputError as refusal:
                raise InputError(join(": ", (self.place(yellow.name, row, column), refusal))) from None
        return rows


def stated_kind(outline: Outline, options: ReadOptions) -> str | None:
    """None for a workbook that is not ours. An .xls file has lost its names, so there the About sheet says it."""
    target = outline.names.get(about.KIND_NAME)
    sheets = [target[0]] if target else list(in_both(about.SHEET))
    for grid in read_grids(outline.path, replace(options, sheet=None), sheets.__contains__):
        if target:
            return str(grid.at(target[1].partition(":")[0]) or "") or None
        for row in range(grid.height):
            if grid.value(row, 1) in in_both(_KIND_LABEL):
                return str(grid.value(row, 2))
    return None


def filled_cells(grid: Grid) -> set[tuple[int, int]]:
    return {(int(row), column) for column, cells in enumerate(grid.columns) for row in np.flatnonzero(~cells.blank())}


def some_cells(cells: set[tuple[int, int]]) -> str:
    listed, more = sorted(cells)[:_LISTED_CELLS], len(cells) - _LISTED_CELLS
    shown = ", ".join(address(*cell) for cell in listed)
    return _("{listed} and {count} more", listed=shown, count=more) if more > 0 else shown


def cell_place(grid: Grid, row: int, column: int) -> str:
    return _("{place}, cell {address}", place=grid.place, address=address(row, column))


def sheets_left_behind(names: Iterable[str]) -> str:
    return _("sheets that are not carried over: {names}", names=", ".join(map(repr, names)))


def cells_left_behind(sheet: str, cells: set[tuple[int, int]]) -> str:
    return _("cells on the sheet {sheet!r} that are not carried over: {cells}", sheet=sheet, cells=some_cells(cells))


def _is_input(name: str) -> bool:
    return name.startswith(input_name(""))


def _positions(areas: Iterable[Area]) -> set[tuple[int, int]]:
    return {(area.top + row, area.left + column) for area in areas for row, column in area.offsets()}
