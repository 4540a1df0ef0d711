"""The comparison sheet: one row for each scenario. A button fills it; a batch's summary is this sheet, filled."""

from typing import Any

from xlpension.messages.language import _
from xlpension.model.waarderingskader.inputs import SETTINGS
from xlpension.model.waarderingskader.valuation import Valuation
from xlpension.workbook import styles
from xlpension.workbook.about import add_about
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.sheet import Rows, Sheet
from xlpension.workbook.waarderingskader import addresses
from xlpension.workbook.waarderingskader.change_table import (
    AGES,
    CHANGE,
    Field,
    chart_rows,
    set_pages,
    style_columns,
    table_area,
    write_headers,
)

SHEET = _("Comparison")
SUMMARY_KIND = "summary"
SOURCE, TABLE, FAILURES = "comparison_source", "comparison_table", "comparison_failures"
BUTTON_ROWS = 250
NO_FAILURES = _("None")

_LEFT = {"align": "left"}
_HEADERS: dict[str, str] = {
    "premium": "μ − r", "sigma": "σ", "F": "F(0)", "alpha1": "α1", "alpha2": "α2",
    "fan_age": _("Fan age"), "vaste_daling": _("Decline"),
}  # fmt: skip
# The table has a released width, so it shows the settings of the main sheet.
_SETTINGS = [each for each in SETTINGS if each.name in addresses.SETTINGS]
_FIELDS = (
    Field("Scenario", 300, _LEFT | {"bold": True, "font_color": styles.NAVY}),
    *(Field(_HEADERS.get(s.name, s.name), 56, styles.percent() if s.percent else styles.PLAIN) for s in _SETTINGS),
    Field(_("Fund from"), 150, _LEFT | {"indent": 1}),
    Field(_("Members"), 84, styles.number(0)),
    Field(_("Cut x(0)"), 84, styles.percent(3)),
    Field("Λ(0)", 58, styles.number(4)),
    Field(_("Liabilities"), 124, styles.number(0)),
    Field(_("Capital"), 124, styles.number(0)),
    Field("vd(1)", 70, styles.percent(3)),
    Field(_("Above the cap"), 104, styles.PLAIN),
)
_CHARTED = _("The chart shows the first {count} rows.", count=len(styles.SERIES_COLOURS))
_NAME_AND_TEXT = [_FIELDS[0].style, _LEFT]


def comparison_row(name: str, fund_source: str, result: Valuation) -> list[Any]:
    given, horizons = result.inputs, result.by_horizon()
    return [
        name,
        *(getattr(given, setting.name) for setting in _SETTINGS),
        fund_source,
        float(given.fund.counts.sum()),
        result.x_0,
        result.Lambda_0,
        result.capital.liabilities,
        float(given.fund.counts @ result.capital.after),
        float(horizons["vaste_daling"][1]),
        int(horizons["breaches_cap"].sum()),
        *result.capital.change.tolist(),
    ]


def add_comparison(book: Book) -> None:
    """Empty and hidden, for the button."""
    _frame(book, BUTTON_ROWS, BUTTON_ROWS).raw.hide()


def summary_book(source: str, rows: Rows, failures: Rows, remarks: Rows, language: str) -> Book:
    """`failures` and `remarks` are rows of a name and a text."""
    book = Book(SUMMARY_KIND, _("Summary"), language)
    sheet = _frame(book, max(len(rows), 1), max(len(failures), 1))
    sheet.write(book.names[SOURCE], source, _LEFT | (styles.BAD if failures else styles.NOTE))
    sheet.write_rows(book.names[TABLE], rows, [field.style for field in _FIELDS] + [styles.percent()] * len(AGES))
    sheet.write_rows(book.names[FAILURES], failures or [[NO_FAILURES]], _NAME_AND_TEXT)
    if remarks:
        _add_remarks(book, remarks)
    purpose = _("One row for each workbook that was written. These are fixed values: they do not follow later changes.")
    add_about(book, [(_("Purpose"), purpose)])
    return book


def _frame(book: Book, height: int, failure_rows: int) -> Sheet:
    sheet = book.add_sheet(SHEET)
    table = table_area("B26", height, _FIELDS)
    failures = table.cell(height + 2).resized(failure_rows, 2)
    style_columns(sheet, table, _FIELDS)
    set_pages(sheet, table.resized(height + 2 + failure_rows), is_filled=book.kind == SUMMARY_KIND)
    sheet.repeat_on_pages(header_row=table.top)
    sheet.title(_("Comparison of scenarios"))
    sheet.write("B2", None, _LEFT | styles.NOTE)
    sheet.write("C22", _CHARTED, styles.NOTE)
    chart_rows(sheet, "C4", CHANGE, table, (1030, 350), is_filled=book.kind == SUMMARY_KIND)
    write_headers(sheet, table, _FIELDS, _("Inputs and results"))
    sheet.write(failures.row(-1).resized(width=len(_FIELDS)), _("Failed"), styles.SECTION)
    for name, area in ((SOURCE, Area.at("B2")), (TABLE, table), (FAILURES, failures)):
        book.define(name, sheet.here(area))
    return sheet


def _add_remarks(book: Book, remarks: Rows) -> None:
    title = _("Remarks")
    sheet = book.add_sheet(title)
    sheet.widths({"A": 10, "B": 230, "C": 900})
    sheet.title(title)
    sheet.write_rows("B3", remarks, [style | styles.LABEL | styles.WRAPPED for style in _NAME_AND_TEXT])
