"""The inputs of one kind of workbook: where they stand, and what they hold.

A released input has its cell in the address book. A new one takes the next free row of a column, under its group.
"""

import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

from xlpension.address_book import entries, first_format
from xlpension.functions.cells import Grid, is_blank, setting_value
from xlpension.messages.errors import located
from xlpension.messages.language import DUTCH, _, capitalised, say
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.input_table import InputTable
from xlpension.workbook.paragraphs import height_of
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.tables import titled_sheet
from xlpension.workbook.yellow import Yellow

MORE_SETTINGS = _("More settings")
_FIRST_ROW, _ALL_ROWS, _LABEL_PIXELS = 4, 2**20, 325


class Column(NamedTuple):
    """A column of yellow cells, with their labels on its left, that takes the new inputs of these groups."""

    sheet: str
    letter: str
    groups: Sequence[str] = ()


@dataclass(frozen=True)
class Form:
    kind: str
    listed: Sequence[Yellow]
    """The single cells that the form itself places and writes."""
    others: Sequence[Yellow] = ()
    """Those that a sheet lays out in its own way."""
    tables: Sequence[InputTable] = ()
    columns: Sequence[Column] = (Column(MORE_SETTINGS, "C"),)
    """The first also takes any group that none of them names."""
    kept_clear: Sequence[Area] = ()
    """Other yellow cells in one of those columns. Listed inputs that would stand in their way go below them."""
    headings: Mapping[str, str] = field(default_factory=dict)
    """By the defined name of the input below it, a heading that is not that input's group."""
    outdated: str = ""
    """What it says when the results no longer belong to the inputs."""

    @cached_property
    def inputs(self) -> tuple[Yellow, ...]:
        return (*self.listed, *self.others, *(each for table in self.tables for each in table.inputs.values()))

    @property
    def names(self) -> list[str]:
        return [each.name for each in self.inputs]

    def has(self, name: str, format_version: int) -> bool:
        return first_format(self.kind, name) <= format_version

    @cached_property
    def places(self) -> dict[str, Area]:
        """The cell of each listed input, on the sheet as a Dutch workbook calls it."""
        known = entries(self.kind)
        places = {x.name: Area.at(known[x.name].cells).on(known[x.name].sheet) for x in self.listed if x.name in known}
        new = [each for each in self.listed if each.name not in known]
        for group in dict.fromkeys(each.group for each in new):
            column = next((each for each in self.columns if group in each.groups), self.columns[0])
            top = Area.at(f"{column.letter}{_FIRST_ROW}").on(say(column.sheet, DUTCH))
            taken = [each.top + 1 for each in places.values() if (each.sheet, each.left) == (top.sheet, top.left)]
            heading = Area(max([top.top, *taken]), top.left, sheet=top.sheet)
            members = (each for each in new if each.group == group)
            places |= {each.name: heading.shifted(row) for row, each in enumerate(members, 1)}
        for area in self.kept_clear:
            below = {x: at for x, at in places.items() if area.resized(height=_ALL_ROWS).overlaps(at)}
            rows = max([0, *(area.top + area.height + 1 - at.top for at in below.values())])
            places |= {name: at.shifted(rows) for name, at in below.items()}
        return places

    def values(self, cells: Mapping[str, Grid]) -> dict[str, Any]:
        """The checked settings by name. One that is absent or may be blank is left out, and so takes its default."""
        sheets = {say(each.sheet, DUTCH): each.sheet for each in self.columns}
        values = {}
        for each in self.listed:
            if each.setting and each.name in cells and not (each.may_be_blank and is_blank(cells[each.name])):
                sheet = sheets.get(self.places[each.name].sheet) if len(sheets) > 1 else None
                with located(_("sheet {sheet}", sheet=sheet)) if sheet else nullcontext():
                    values[each.setting.name] = setting_value(each.setting, cells[each.name][0][0])
        return values

    def write(
        self, sheet: Sheet, title: str, cells: Mapping[str, Grid], beside: Callable[[Yellow], str] | None = None
    ) -> None:
        """The inputs that stand on the sheet with this title. `beside` gives the words on the right of each."""
        heights: dict[int, int] = {}
        for heading, run in self._runs(title):
            top = self.places[run[0].name].on("").cell(-1, -1)
            sheet.write(top.resized(width=3 if beside else 2), heading, styles.SECTION)
            for row, each in enumerate(run, 1):
                sheet.write(top.cell(row), each.label, styles.LABEL | {"text_wrap": True})
                each.write(sheet, top.cell(row, 1), cells.get(each.name) or each.default)
                if beside:
                    sheet.write(top.cell(row, 2), beside(each), styles.UNIT)
                pixels = height_of(sheet.book.say(each.label), sheet.raw._size_col(top.left))
                heights[top.top + row] = max(heights.get(top.top + row, 0), pixels)
        for row, pixels in heights.items():
            sheet.raw.set_row_pixels(row, pixels)

    def write_blanks(self, sheet: Sheet, title: str, letters: int = 150) -> None:
        """Below all else, what each blank means: a printed page has no prompts."""
        optional = (each.setting for __, run in self._runs(title) for each in run if each.setting)
        notes = [
            _("{label} left blank: {meaning}.", label=capitalised(x.words), meaning=x.blank)
            for x in optional
            if x.blank
        ]
        lines = (
            line for note in notes for line in textwrap.wrap(sheet.book.say(note), letters, subsequent_indent="  ")
        )
        sheet.write_column(Area(max(row for row, __ in sheet.filled()) + 1, 1), ["", *lines], styles.NOTE)

    def add_sheets(self, book: Book, cells: Mapping[str, Grid]) -> list[Sheet]:
        """Those of the tables, and one for new settings if their column is there."""
        sheets = [table.add_sheet(book, cells) for table in self.tables]
        if any(self._runs(MORE_SETTINGS)):
            sheets.append(titled_sheet(book, MORE_SETTINGS, MORE_SETTINGS, ""))
            sheets[-1].widths({"B": _LABEL_PIXELS, "C": 130})
            self.write(sheets[-1], MORE_SETTINGS, cells)
        return sheets

    def _runs(self, title: str) -> Iterator[tuple[str, list[Yellow]]]:
        """Inputs on adjoining rows, and the heading above them."""
        here = (each for each in self.listed if self.places[each.name].sheet == say(title, DUTCH))
        ordered = sorted(here, key=lambda each: (self.places[each.name].left, self.places[each.name].top))
        numbered = groupby(enumerate(ordered), lambda pair: self.places[pair[1].name].shifted(-pair[0]))
        runs, seen = [[each for __, each in run] for __, run in numbered], set()
        for run in sorted(runs, key=lambda run: self.places[run[0].name].top):
            heading = self.headings.get(run[0].name, run[0].group) or _("Settings")
            yield _("{heading}, continued", heading=heading) if heading in seen else heading, run
            seen.add(heading)
