"""From inputs to the bytes of a Waarderingskader workbook, and the add-in."""

from xlpension.addin import package
from xlpension.addin.macro_workbook import macro_workbook
from xlpension.addin.ribbon import ribbon_xml
from xlpension.addin.vba_project import ADDIN_NAME, vba_project
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.waarderingskader.inputs import Inputs
from xlpension.workbook.about import NEEDS_PYTHON, add_about
from xlpension.workbook.book import Book
from xlpension.workbook.waarderingskader.layout import waarderingskader_book
from xlpension.workbook.waarderingskader.sensitivity import Lists


def waarderingskader_bytes(
    inputs: Inputs, file_format: str = "xlsm", language: str = "nl", lists: Lists | None = None
) -> bytes:
    """An xlsm calculates with the Python functions; an xlsx is the twin that needs no Python."""
    if file_format not in ("xlsm", "xlsx"):
        raise InputError(_("the format is {file_format!r}; it must be xlsm or xlsx", file_format=file_format))
    book = waarderingskader_book(inputs, language, plain_formulas=file_format == "xlsx", lists=lists)
    return book.to_bytes() if file_format == "xlsx" else macro_workbook(book)


def addin_bytes(language: str = "nl") -> bytes:
    """The .xlam: the WK_ functions for any workbook, and the ribbon tab."""
    book = Book("addin", ADDIN_NAME, language)
    add_about(book, [NEEDS_PYTHON])
    workbook = book.to_bytes(vba_project(len(book.sheets), language, addin=True))
    return package.with_ribbon(package.with_main_type(workbook, package.ADDIN), ribbon_xml(language))
