"""A simulation's workbook under construction, as a model's own sheets see it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from xlpension.errors import InputError
from xlpension.functions.declaration import Function
from xlpension.model.parameters import Parameter
from xlpension.model.simulations import Case
from xlpension.workbook import styles
from xlpension.workbook.area import Area, as_area
from xlpension.workbook.book import Book
from xlpension.workbook.language import Label
from xlpension.workbook.sheet import Place, Rows, Sheet, Styles, call_text
from xlpension.workbook.styles import Style
from xlpension.workbook.yellow import input_name, yellow_cells

LIVE_TABLE_HEADER = styles.HEADER | {"text_wrap": True, "valign": "bottom"}


@dataclass
class Page:
    """Without `live` there are no macros, and the results of functions are written as values."""

    book: Book
    case: Case
    live: bool
    calls: list[Area] = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)
    figures: dict[str, Area] = field(default_factory=dict)
    """The cell of each figure of the summary."""

    def inputs(self, *names: str) -> list[Area]:
        return [self.book.names[input_name(name)] for name in names]

    def value(self, area: Area) -> float:
        """0 for a blank, as in a formula."""
        return self.book.sheets[area.sheet].value(area) or 0.0

    def add_sheet(self, name: Label, title: Label, note: Label) -> Sheet:
        sheet = self.book.add_sheet(name)
        sheet.widths({"A": 10})
        sheet.title(title)
        sheet.write("B2", note, styles.NOTE)
        return sheet

    def call(
        self, sheet: Sheet, place: Place, function: Function, arguments: Sequence[Area | None], style: Styles
    ) -> Area:
        """A closed form may have no answer where the simulation has one; the status then says why."""
        area = sheet.here(place)
        try:
            values = sheet.evaluate(function, arguments)
        except InputError as refusal:
            self.refusals.append(str(refusal))
            values = [[""] * area.width] * area.height
        looks = styles.OUTPUT | style if isinstance(style, dict) else [styles.OUTPUT | each for each in style]
        if self.live:
            sheet.array_formula(as_area(place), call_text(function, arguments), values, looks)
        else:
            sheet.write_rows(area, values, looks)
        self.calls.append(area.cell())
        return area


def table_heading(sheet: Sheet, place: Place, headers: Sequence[Label], index: Sequence[float], lines: int = 3) -> Area:
    """A row of headers with `index` below the first; gives the block to the right of that column."""
    top = as_area(place)
    sheet.raw.set_row_pixels(top.top, 17 * lines + 4)
    sheet.write_rows(top, [headers], LIVE_TABLE_HEADER)
    sheet.write_column(top.shifted(1), index, styles.INDEX)
    return top.shifted(1, 1).resized(len(index), len(headers) - 1)


def yellow_block(sheet: Sheet, area: Area, parameter: Parameter, rows: Rows, style: Style) -> Area:
    """A block of inputs with `rows` at its top left; the rest is blank."""
    sheet.write(area, None, styles.INPUT | style)
    yellow_cells(sheet, area, parameter, [], style)
    sheet.write_rows(area, rows, styles.INPUT | style)
    return sheet.here(area)
