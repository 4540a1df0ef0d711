"""The report on a conversion, for a board. It holds no member's data unless one is asked for."""

from xlpension.language import Text, _
from xlpension.model.standard_rule import legal_limits, summaries
from xlpension.outputs.converted_fund import ConvertedFund
from xlpension.workbook import styles
from xlpension.workbook.about import add_about
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.checks import Check, add_checks
from xlpension.workbook.conversion import labels, limits_sheet, report_tables
from xlpension.workbook.conversion.report_assumptions import Checksums, add_assumptions
from xlpension.workbook.conversion.report_board import fill_board_page, show_master_check
from xlpension.workbook.conversion.report_member import add_member
from xlpension.workbook.conversion.report_summary import Summary, add_summary, write_assessment
from xlpension.workbook.paragraphs import as_paragraph, write_paragraphs
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.tables import titled_sheet

KIND = "conversion-report"


def report_bytes(fund: ConvertedFund, checksums: Checksums, language: str = "nl", member: str | None = None) -> bytes:
    """`checksums` has each input's name and SHA-256; `member` is the id of one to explain."""
    title, conversion = _("Conversion by the standard rule"), fund.conversion
    book = Book(KIND, title, language)
    board = titled_sheet(book, _("For the board"), title, _("Valuation date {date}", date=fund.date))
    summary = add_summary(book, conversion)
    verdicts = _add_limits(book, fund)
    by_cohort = summaries.by_cohort(conversion)
    cohorts = report_tables.add_cohorts(book, by_cohort)
    statuses = report_tables.add_statuses(book, summaries.by_status(conversion))
    report_tables.add_alternatives(book, conversion, by_cohort)
    add_assumptions(book, fund, checksums)
    member_checks = [] if member is None else add_member(book, fund, member)
    personal = fill_board_page(board, fund, cohorts)
    master = write_assessment(book, summary, conversion, cohorts, verdicts)
    add_checks(None, master, [*_checks(board, summary, cohorts, statuses, personal), *member_checks], book)
    show_master_check(board, personal, master)
    add_about(book, labels.METHOD, [(_("Benefits"), labels.BENEFITS_NOTE)])
    return book.to_bytes()


def _add_limits(book: Book, fund: ConvertedFund) -> Area:
    """Gives the column of verdicts."""
    sheet, table = limits_sheet.add_limits_sheet(book), limits_sheet.TABLE
    for row, each in enumerate(fund.limits):
        cells = [each.verdict, each.found, each.bound, each.limit.article, each.margin, each.remark]
        sheet.write_rows(table.row(row), [cells], limits_sheet.row_styles(each.limit, min(each.decimals, 6)))
    if notes := legal_limits.legal_notes(fund.conversion):
        sheet.write(limits_sheet.NOTES.shifted(-1), _("Notes"), styles.SECTION)
        write_paragraphs(sheet, limits_sheet.NOTES, map(as_paragraph, notes), limits_sheet.PIXELS)
    return sheet.here(table.column(0))


def _checks(sheet: Sheet, summary: Summary, cohorts: Area, statuses: Area, personal: Area) -> list[Check]:
    def summed(area: Area) -> tuple[str, float]:
        return f"SUM({area})", sum(value for (value,) in sheet.values(area))

    def to_the_cent(label: Text, parts: Area, whole: Area) -> Check:
        formula, value = summed(parts)
        return Check(label, (f"ROUND({formula}-{whole},2)", round(value - sheet.value(whole), 2)), ("0", 0))

    capital, provisions = summary.figure("capital"), summary.figure("provisions")
    above_capital = summary.balance.resized(capital.top - summary.balance.top)
    return [
        to_the_cent(_("Assets less deductions less capital"), above_capital, capital),
        to_the_cent(_("Sum by age less capital"), cohorts.column(3), capital),
        to_the_cent(_("Sum by status less capital"), statuses.column(3), capital),
        to_the_cent(_("The parts less the personal capital"), summary.parts, personal),
        Check(_("Provisions by age add up to CWvoor"), summed(cohorts.column(2)), summed(provisions)),
        Check(_("Provisions by kind add up to CWvoor"), summed(summary.kinds), summed(provisions)),
    ]
