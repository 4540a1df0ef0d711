"""The sheets with a simulation's tables."""

from xlpension.display.report import Report
from xlpension.messages.language import _, capitalised, join
from xlpension.model.monte_carlo.presentation import View
from xlpension.tables.addresses import column_letters
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.paging import widest_word
from xlpension.workbook.report.sheets import ReportSheets
from xlpension.workbook.report.tables import Cursor


def add_result_sheets(book: Book, report: Report, view: View) -> None:
    """The heading of the wide table stands in column C, since column B is repeated on every page and would cut it."""
    sheet, table = book.add_sheet(_("Results")), report.named["table"]
    widths = [max(64, widest_word(book.say(each.header))) for each in table.fields]
    sheet.widths({column_letters(column): pixels for column, pixels in enumerate([10, *widths])})
    sheet.title(_("Results"), "C1")
    sheet.write("C2", join(" ", filter(None, (_("Of the last simulation."), capitalised(view.unit)))), styles.NOTE)
    block = Cursor(sheet, Area.at("B4"), widths, live=True).write(table)
    sheet.raw.freeze_panes(block.top, block.left + 1)
    sheet.repeat_on_pages(first_columns=True)
    further = ReportSheets(book, report, live=True)
    further.add(report.pages[1:])
    further.finish()
