"""Finishes a workbook as a self-contained .xlsm: its VBA travels with it."""

from xlpension.addin.button_wrappers import MANUAL
from xlpension.addin.vba_project import vba_project
from xlpension.workbook import about
from xlpension.workbook.book import Book
from xlpension.workbook.buttons import add_buttons


def macro_workbook(book: Book) -> bytes:
    add_buttons(book.sheets[book.say(about.SHEET)], "D1", [MANUAL])
    return book.to_bytes(vba_project(len(book.sheets), book.language))
