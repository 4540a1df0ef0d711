"""The report on a conversion, for a board. It holds no member's data unless one is asked for."""

from xlpension.messages.language import Text, _
from xlpension.outputs.converted_fund import ConvertedFund
from xlpension.workbook import styles
from xlpension.workbook.about import add_about
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.checks import MASTER_LABEL, Check, add_checks
from xlpension.workbook.conversion import labels
from xlpension.workbook.conversion.report_assumptions import Checksums, assumptions
from xlpension.workbook.conversion.report_member import add_member
from xlpension.workbook.report.contents import add_contents, fill_contents
from xlpension.workbook.report.sheets import ReportSheets
from xlpension.workbook.sheet import Sheet

KIND = "conversion-report"


def report_bytes(fund: ConvertedFund, checksums: Checksums, language: str = "nl", member: str | None = None) -> bytes:
    """`checksums` has each input's name and SHA-256; `member` is the id of one to explain."""
    report = fund.report()
    book = Book(KIND, report.title, language)
    sheets = ReportSheets(book, report)
    (board,) = sheets.add(page for page in report.pages if page.is_for_the_board)
    contents = add_contents(book)
    sheets.add([*(page for page in report.pages if not page.is_for_the_board), assumptions(fund, checksums, language)])
    sheets.add_moved_charts()
    member_checks = [] if member is None else add_member(book, fund, member)
    steps, master = sheets.cells_of("steps", "amount"), sheets.cells_of("assessment", "master_check")
    personal = steps.cell(steps.height)
    add_checks(None, master, [*_checks(sheets, board, personal), *member_checks], book)
    _show_master_check(board, personal.on("").shifted(2), master)
    add_about(book, labels.METHOD, [(_("Benefits"), labels.BENEFITS_NOTE)])
    sheets.finish()
    fill_contents(contents, sheets)
    return book.to_bytes()


def _show_master_check(board: Sheet, cell: Area, master: Area) -> None:
    board.write(cell.shifted(columns=-1), MASTER_LABEL, styles.LABEL)
    board.formula(cell, str(master), board.value(master), styles.HEADLINE)
    board.flag(cell)


def _checks(sheets: ReportSheets, sheet: Sheet, personal: Area) -> list[Check]:
    def summed(area: Area) -> tuple[str, float]:
        return f"SUM({area})", sum(value for (value,) in sheet.values(area))

    def to_the_cent(label: Text, parts: Area, whole: Area) -> Check:
        formula, value = summed(parts)
        return Check(label, (f"ROUND({formula}-{whole},2)", round(value - sheet.value(whole), 2)), ("0", 0))

    cells_of = sheets.cells_of
    assets, capital, provisions = (cells_of("balance", name) for name in ("assets", "capital", "provisions"))
    return [
        to_the_cent(_("Assets less deductions less capital"), assets.resized(capital.top - assets.top), capital),
        to_the_cent(_("Sum by age less capital"), cells_of("by_age", "capital"), capital),
        to_the_cent(_("Sum by status less capital"), cells_of("by_status", "capital"), capital),
        to_the_cent(_("The parts less the personal capital"), cells_of("parts", "amount"), personal),
        Check(_("Provisions by age add up to CWvoor"), summed(cells_of("by_age", "provision")), summed(provisions)),
        Check(_("Provisions by kind add up to CWvoor"), summed(cells_of("kinds", "amount")), summed(provisions)),
    ]
