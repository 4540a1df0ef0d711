"""The sheet of contents: a link to each page for the board, and to each other sheet."""

from collections.abc import Iterator

from xlpension.messages.language import _
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.paragraphs import height_of
from xlpension.workbook.report.cells import output_name
from xlpension.workbook.report.sheets import ReportSheets
from xlpension.workbook.report.tables import NOTHING
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.tables import titled_sheet

Entry = tuple[str, str, Area, list[Area]]
"""A name, what it shows, where it is, and the blocks that a button may leave empty."""
_LINK = styles.LABEL | {"font_color": "#0B5CAD", "underline": 1, "valign": "top"}
_WIDTHS = {"B": 230, "C": 500, "D": 150}


def add_contents(book: Book) -> Sheet:
    """It takes its place among the sheets now, and is filled in when they are all there."""
    note = _("Print the first sheet for the board. A click on a name goes there.")
    sheet = titled_sheet(book, _("Contents"), _("Contents"), note)
    sheet.widths(_WIDTHS)
    sheet.raw.set_portrait()
    return sheet


def fill_contents(sheet: Sheet, sheets: ReportSheets) -> None:
    book, at = sheet.book, Area.at("B4")
    for heading, entries in _sections(sheet, sheets):
        if not entries:
            continue
        sheet.write(at.resized(width=3), heading, styles.SECTION)
        for name, words, target, blocks in entries:
            at = at.shifted(1)
            sheet.write_rows(at, [[name, words, None]], [_LINK, styles.LABEL | styles.WRAPPED, styles.LABEL])
            sheet.raw.write_url(at.top, at.left, f"internal:{target}", book.format(_LINK), book.say(name))
            sheet.raw.set_row_pixels(at.top, height_of(book.say(words), _WIDTHS["C"]))
            if blocks:
                is_empty = all(cell == "" for block in blocks for cell in sheet.values(block)[0])
                formula = f'IF(COUNTA({",".join(map(str, blocks))})=0,"{book.say(NOTHING)}","")'
                look = styles.LABEL | styles.NOTE | {"valign": "top"}
                sheet.formula(at.cell(0, 2), formula, NOTHING if is_empty else "", look)
        at = at.shifted(2)


def _sections(own: Sheet, sheets: ReportSheets) -> Iterator[tuple[str, list[Entry]]]:
    book, board, annex = sheets.book, list[Entry](), list[Entry]()
    for page, title in sheets.placed:
        blocks = [book.names[output_name(x.name)] for x in page.exhibits if sheets.live and x.layout != "charts"]
        if page.is_for_the_board:
            board.append((f"{len(board) + 1}. " + page.title, page.note, title, blocks))
        else:
            annex.append((page.sheet, page.note if page.title == page.sheet else page.title, title, blocks))
    yield _("For the board"), board
    yield _("Annex"), annex
    listed = {own.name, *(title.sheet for __, title in sheets.placed)}
    others = [each for each in book.sheets.values() if each.name not in listed and not each.raw.hidden]
    yield _("Inputs, checks and method"), [(each.name, _what_is_on(each), each.here("A1"), []) for each in others]


def _what_is_on(sheet: Sheet) -> str:
    """Its title, or the line below that if the title says no more than the name."""
    title = sheet.value("B1")
    return str(sheet.value("B2") if title in (sheet.name, "") else title)
