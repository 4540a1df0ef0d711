"""The values stored in a workbook: what Protected View shows."""

import io
import re
import zipfile
from functools import cache
from pathlib import Path

import openpyxl
from openpyxl.utils import range_boundaries

_BLANK = re.compile(rb'<c r="[A-Z]+\d+"(?: s="\d+")?/>')


def without_blanks(workbook):
    """From a path or bytes, the file without its empty cells. Most cells are, and openpyxl is slow on each."""
    data = workbook if isinstance(workbook, bytes) else Path(workbook).read_bytes()
    lean = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as whole, zipfile.ZipFile(lean, "w") as archive:
        for name in whole.namelist():
            part = whole.read(name)
            archive.writestr(name, _BLANK.sub(b"", part) if name.startswith("xl/worksheets/sheet") else part)
    return lean


def stored_values(workbook, formulas=False):
    """From a path or bytes, a function that gives the rows of "C3:C9", "Sheet!C3" or a defined name."""
    # Read-only, a sheet is parsed when it is first asked for.
    book = openpyxl.load_workbook(without_blanks(workbook), read_only=True, data_only=not formulas)

    @cache
    def cells_of(name):
        sheet = book[name] if name else book.worksheets[0]
        sheet.reset_dimensions()
        rows = enumerate(sheet.iter_rows(values_only=True), 1)
        return {(row, column): x for row, cells in rows for column, x in enumerate(cells, 1) if x is not None}

    def values(place):
        place = str(place)
        place = book.defined_names[place].attr_text if place in book.defined_names else place
        name, _, address = place.rpartition("!")
        left, top, right, bottom = range_boundaries(address)
        cells = cells_of(name.strip("'"))
        return [[cells.get((row, column), "") for column in range(left, right + 1)] for row in range(top, bottom + 1)]

    return values
