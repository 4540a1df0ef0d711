"""The table of legal limits, in the workbook with formulas, laid out as in the report."""

from xlpension.model.standard_rule import legal_limits
from xlpension.model.standard_rule.legal_limits import BREACHED, LIMITS, MET, NOT_APPLICABLE, NOT_TESTED
from xlpension.outputs.conversion_report import limits
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.styles import Style, number, percent
from xlpension.workbook.tables import titled_sheet

TABLE = Area.at("C5").resized(len(LIMITS), 6)
"""Verdict, figure, bound, article, margin and remark."""
NOTES = TABLE.cell(TABLE.height + 2, -1).resized(width=TABLE.width + 1)
"""The first row for the notes."""
_REMARK_LINES = {"floor": 6, "shifts": 3, "vaste_daling": 3, "payout_spreading": 6, "flexible_projection": 3}
_TOP = {"valign": "top"}


def add_limits_sheet(book: Book) -> Sheet:
    """With the limits in words; TABLE is left to fill."""
    sheet = titled_sheet(book, limits.TITLE, limits.TITLE, limits.NOTE)
    sheet.widths(dict(zip("BCDEFGH", limits.WIDTHS, strict=True)))
    headers = [each.header for each in limits.FIELDS]
    indented = styles.HEADER_LEFT | {"indent": 1}
    looks = [styles.HEADER_LEFT, *[styles.HEADER] * 3, indented, styles.HEADER, indented]
    sheet.write_rows(TABLE.cell(-1, -1), [headers], looks)
    sheet.write_column(TABLE.column(-1), [each.words for each in LIMITS.values()], styles.LABEL | styles.WRAPPED)
    for row, name in enumerate(LIMITS):
        sheet.raw.set_row_pixels(TABLE.top + row, 3 + 17 * _REMARK_LINES.get(name, 2))
    looks_by_verdict = {MET: styles.GOOD, BREACHED: styles.BAD, NOT_TESTED: styles.DOUBT}
    for verdict, look in (looks_by_verdict | {NOT_APPLICABLE: styles.SPARE}).items():
        sheet.highlight(TABLE.column(0), f'{TABLE.cell().relative}="{book.say(verdict)}"', look)
    return sheet


def row_styles(limit: legal_limits.Limit, decimals: int = 3) -> list[Style]:
    figure = styles.OUTPUT | _TOP | (percent(decimals) if limit.unit == legal_limits.PERCENT else number(0))
    words = styles.LABEL | styles.WRAPPED | {"align": "left", "indent": 1}
    return [styles.HEADLINE | _TOP, figure, figure, words, figure, words]
