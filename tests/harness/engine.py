"""A second spreadsheet engine, formualizer, with the same handling as `Calc`."""

import io

import formualizer
import openpyxl
from openpyxl.utils.cell import range_boundaries, rows_from_range
from openpyxl.worksheet.formula import ArrayFormula

from xlpension.functions.catalogue import functions


def _shown(value):
    """As `Calc.values`: a blank is "", an error value None."""
    return None if isinstance(value, dict) else "" if value is None else value


def _as_com_delivers(argument):
    if isinstance(argument, list):
        return tuple(_as_com_delivers(each) for each in argument)
    return "#N/A" if isinstance(argument, dict) else argument


def _without_stored_values(path):
    """formualizer spills an array formula, and would find the array's stored values in its way."""
    book, buffer = openpyxl.load_workbook(path), io.BytesIO()
    for sheet in book:
        for array in [c.value for row in sheet.iter_rows() for c in row if isinstance(c.value, ArrayFormula)]:
            for address in [cell for row in rows_from_range(array.ref) for cell in row][1:]:
                del sheet[address]
    book.save(buffer)
    return buffer.getvalue()


class Engine:
    """With a `server`, the WK_ functions are those of `udf_registry`, behind xlwings' conversion."""

    def __init__(self, path, server=None):
        self.book = formualizer.Workbook.from_bytes(_without_stored_values(path))
        for name in [function.name for function in functions()] if server else []:

            def udf(*arguments, name=name):
                rows = server.call(name, *map(_as_com_delivers, arguments))
                return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

            self.book.register_function(name, udf)

    def _cells(self, place):
        sheet, _, address = str(place).rpartition("!")
        left, top, right, bottom = range_boundaries(address)
        name = sheet.strip("'") or self.book.sheet_names[0]
        return [[(name, row, column) for column in range(left, right + 1)] for row in range(top, bottom + 1)]

    def values(self, place):
        return [[_shown(self.book.get_value(*cell)) for cell in row] for row in self._cells(place)]

    def value(self, place):
        return self.values(place)[0][0]

    def type(self, place, value):
        for (cell,), each in zip(self._cells(place), value if isinstance(value, list) else [value], strict=True):
            is_formula = isinstance(each, str) and each.startswith("=")
            (self.book.set_formula if is_formula else self.book.set_value)(*cell, each)

    def recalculate(self):
        self.book.evaluate_all()
