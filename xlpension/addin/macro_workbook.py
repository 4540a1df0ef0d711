"""Finishes a workbook as a self-contained .xlsm: its VBA and its xlwings settings travel with it."""

from xlpension.addin.vba_project import vba_project
from xlpension.functions.declaration import REGISTRY
from xlpension.workbook.book import Book

INTERPRETER_VARIABLE = "XLPENSION_PYTHON"
# xlwings expands the variable, which `xlpension install` sets per user, so no file holds a path.
# A setting named here also overrules the user's own xlwings settings, without changing them.
SETTINGS = (
    ("INTERPRETER_WIN", f"%{INTERPRETER_VARIABLE}%"),
    ("UDF MODULES", REGISTRY),
    ("ADD_WORKBOOK_TO_PYTHONPATH", "false"),
    ("DEBUG UDFS", False),
    ("PYTHONPATH", ""),
)


def add_settings_sheet(book: Book, project: str) -> None:
    sheet = book.add_sheet(f"{project}.conf")
    sheet.widths({"A": 240, "B": 200})
    sheet.write_rows("A1", SETTINGS, {"align": "left"})


def macro_workbook(book: Book) -> bytes:
    add_settings_sheet(book, "xlwings")
    book.sheets["xlwings.conf"].raw.hide()
    return book.to_bytes(vba_project(len(book.sheets)))
