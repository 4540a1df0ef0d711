"""The transitieoverzicht as a sheet: under yellow cells in the transition workbook, or in a workbook of its own."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from xlpension.display.report import Report
from xlpension.functions.cells import Grid, is_blank, setting_value
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _, join
from xlpension.model.transition._typed_member import SETTINGS, TypedMember
from xlpension.outputs.member_overview import PAGE, TITLE, MemberOverview
from xlpension.workbook import freshness, styles
from xlpension.workbook.about import add_about
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.buttons import add_buttons
from xlpension.workbook.report.cells import MARKS, report_cells, trimmed
from xlpension.workbook.report.sheets import ReportSheets
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.transition.buttons import MEMBER_OVERVIEW, OVERVIEW_OF_ALL
from xlpension.workbook.yellow import Yellow, typed_text

KIND = "member-overview"
_ID = Yellow.text("overview_id", _("Id in the member file"), _("Leave it blank to type in a member."), is_watched=False)
_TYPED = {
    each.name: Yellow.cell(replace(each, name=f"overview_{each.name}"), may_be_blank=True, is_watched=False)
    for each in SETTINGS
}
YELLOW = (_ID, *_TYPED.values())
_HINT = _("Type an id, or an age, a status and a pension, and press Member overview.")
_NOT_CALCULATED = Report(TITLE, [replace(PAGE, parts=[replace(PAGE.parts[0], rows=[["", _HINT]]), *PAGE.parts[1:]])])  # type: ignore[type-var]
_DIFFERS = _("The plan differs from the last calculation. Press Member overview again if this page is older.")


def add_member_page(book: Book, cells: Mapping[str, Grid]) -> Sheet:
    (sheet,) = ReportSheets(book, _NOT_CALCULATED, live=True).add(_NOT_CALCULATED.pages, free_rows=len(YELLOW) + 2)
    top = Area.at("B4")
    sheet.write(top.resized(width=len(PAGE.widths)), _("Which member?"), styles.SECTION)
    for row, each in enumerate(YELLOW, 1):
        sheet.write(top.cell(row).resized(width=2), each.label, styles.LABEL)
        each.write(sheet, top.cell(row, 2), cells.get(each.name) or each.default)
    add_buttons(sheet, "E1", [MEMBER_OVERVIEW, OVERVIEW_OF_ALL], 180)
    return sheet


def write_alarm(sheet: Sheet, changed: freshness.Changed) -> None:
    freshness.write_alarm(sheet, changed._replace(words=_DIFFERS))


def member_from(cells: Mapping[str, Grid]) -> str | TypedMember:
    with located(_("sheet {sheet}", sheet=TITLE)):
        if _ID.name not in cells:
            raise InputError(_("this workbook lacks it; renew the workbook"))
        typed = {name: cells[each.name][0][0] for name, each in _TYPED.items() if not is_blank(cells[each.name])}
        if is_blank(cells[_ID.name]) == (not typed):
            raise InputError(_("give either an id, or an age, a status and a pension"))
        if not typed:
            return typed_text(cells[_ID.name][0][0]).strip()
        if missing := [_TYPED[name].label for name in ("age", "status", "pension") if name not in typed]:
            raise InputError(_("a member who is not in the file also needs {missing}", missing=join(", ", missing)))
        values: dict[str, Any] = {x.name: setting_value(x, typed[x.name]) for x in SETTINGS if x.name in typed}
        return TypedMember(**values)


def page_cells(result: MemberOverview | None, language: str) -> tuple[dict[str, list[list[Any]]], list[str]]:
    """What a button writes, and the names whose unused rows it hides. Without a result the page is emptied."""
    report = result.report() if result else _NOT_CALCULATED
    cells = report_cells(report, language)
    del cells[MARKS]
    return cells, trimmed(report)


def overview_bytes(result: MemberOverview, language: str) -> bytes:
    book, report = Book(KIND, TITLE, language), result.report()
    ReportSheets(book, report).add(report.pages)
    add_about(book, [])
    book.sheets[list(book.sheets)[-1]].hide()  # Printing the workbook gives the one page.
    return book.to_bytes()
