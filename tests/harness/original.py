"""Workbooks with the yellow cells where Table 1 of Balter (2019) puts them, as a stand-in for the original."""

import openpyxl
import xlwt
from openpyxl.utils import coordinate_to_tuple

# The reference case "surplus_old_fund".
CELLS = {"C3": 5, "C4": 0.04, "C5": 0.35, "C6": 0.2, "C7": 0.03, "C8": 1.2, "C9": 0, "T73": 0.05, "T96": 0.95}
CELLS |= {f"C{row}": 10 * (row - 16) for row in range(17, 80)} | {"B3": "N", "D17": 7, "C10": "toelichting"}


def write_original(path, sheets=("Blad1",), **changes):
    """With a sheet of notes in front."""
    contents = {"Uitleg": {"A1": "Excel tool"}} | dict.fromkeys(sheets, CELLS | changes)
    book = xlwt.Workbook() if path.suffix == ".xls" else openpyxl.Workbook()
    if path.suffix != ".xls":
        book.remove(book.active)
    for name, cells in contents.items():
        sheet = book.add_sheet(name) if path.suffix == ".xls" else book.create_sheet(name)
        for address, value in cells.items():
            row, column = coordinate_to_tuple(address)
            sheet.write(row - 1, column - 1, value) if path.suffix == ".xls" else sheet.cell(row, column, value)
    book.save(path)
    return path
