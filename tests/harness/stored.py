"""The values stored in a workbook: what Protected View shows."""

import io
from pathlib import Path

import openpyxl


def stored_values(workbook):
    """From a path or bytes, a function that gives the rows of "C3:C9", "Sheet!C3" or a defined name."""
    data = workbook if isinstance(workbook, bytes) else Path(workbook).read_bytes()
    book = openpyxl.load_workbook(io.BytesIO(data), data_only=True)

    def values(place):
        place = str(place)
        place = book.defined_names[place].attr_text if place in book.defined_names else place
        name, _, address = place.rpartition("!")
        sheet = book[name.strip("'")] if name else book.worksheets[0]
        rows = sheet[address if ":" in address else f"{address}:{address}"]
        return [["" if cell.value is None else cell.value for cell in row] for row in rows]

    return values
