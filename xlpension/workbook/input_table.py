"""A table of yellow cells on a sheet of its own: a column for each thing that a row states."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from xlpension.functions.cells import Grid, setting_value
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _
from xlpension.model.parameters import Setting
from xlpension.tables.addresses import column_letters
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.tables import WRAPPED_HEADER, titled_sheet
from xlpension.workbook.yellow import Yellow, input_name, typed_text

_FIRST = Area.at("B6")
_PRINTED_ROWS = 25


@dataclass(frozen=True)
class InputTable:
    """Listed in the `tables` of a `Form`, it gets its sheet, is read by the buttons, renewed and watched."""

    name: str
    title: str
    """Also the name of its sheet, so of at most 31 characters."""
    note: str
    columns: Sequence[Setting | Yellow]
    """A column of text is a `Yellow.text`."""
    room: int

    @cached_property
    def inputs(self) -> dict[str, Yellow]:
        """By the column's own name. Its defined name starts with the table's."""
        columns = (each if isinstance(each, Yellow) else Yellow.block(each, 1) for each in self.columns)
        by_name = {each.name.removeprefix(input_name("")): each for each in columns}
        return {
            name: replace(each, name=input_name(f"{self.name}_{name}"), height=self.room, group=self.title)
            for name, each in by_name.items()
        }

    def place(self, index: int) -> str:
        """Of the row with this index, for a refusal."""
        return _("sheet {sheet}, row {row}", sheet=self.title, row=_FIRST.top + index + 1)

    def rows(self, cells: Mapping[str, Grid]) -> dict[str, dict[str, Any]]:
        """By its `place`, the checked values of each row that is not blank. A blank cell is None."""
        found = {}
        for index in range(max(len(cells.get(each.name, ())) for each in self.inputs.values())):
            with located(self.place(index)):
                row = {name: _value(each, cells.get(each.name, ()), index) for name, each in self.inputs.items()}
            if any(value is not None for value in row.values()):
                found[self.place(index)] = row
        return found

    def cells(self, rows: Iterable[Mapping[str, Any]]) -> dict[str, list[list[Any]]]:
        """The reverse of `rows`: for a new workbook, or for a button to write."""
        given = list(rows) or [{}]
        if len(given) > self.room:
            raise InputError(
                _(
                    "the sheet {sheet} has room for {room} rows, not {count}",
                    sheet=self.title,
                    room=self.room,
                    count=len(given),
                )
            )
        return {
            each.name: [[each.setting.shown(row.get(name)) if each.setting else row.get(name)] for row in given]
            for name, each in self.inputs.items()
        }

    def add_sheet(self, book: Book, cells: Mapping[str, Grid]) -> Sheet:
        sheet, width = titled_sheet(book, self.title, self.title, self.note), len(self.columns)
        sheet.widths({f"B:{column_letters(width)}": 140})
        sheet.raw.set_row_pixels(_FIRST.top - 1, 55)
        sheet.write_rows(_FIRST.shifted(-1), [[each.label for each in self.inputs.values()]], WRAPPED_HEADER)
        for index, each in enumerate(self.inputs.values()):
            each.write(sheet, _FIRST.cell(0, index), cells.get(each.name, []))
        used = [row for row, values in enumerate(sheet.values(_FIRST.resized(self.room, width))) if any(values)]
        sheet.raw.print_area(0, 0, _FIRST.top + max([min(self.room, _PRINTED_ROWS) - 1, *used]), max(width, 6))
        sheet.raw.freeze_panes(_FIRST.top, 0)
        sheet.repeat_on_pages(_FIRST.top)
        return sheet


def _value(column: Yellow, grid: Grid, index: int) -> Any:
    cell = grid[index][0] if index < len(grid) else None
    if cell is None or (isinstance(cell, str) and not cell.strip()):
        return None
    return setting_value(column.setting, cell) if column.setting else typed_text(cell).strip()
