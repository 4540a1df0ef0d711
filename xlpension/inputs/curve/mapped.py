"""A curve in the columns that a mapping names."""

from pathlib import Path

from xlpension.inputs.curve.layouts.layout import HEADERS, Quotes, Wanted
from xlpension.inputs.curve.layouts.rates_down import one_period
from xlpension.inputs.curve.maturities import MATURITY_UNITS
from xlpension.inputs.curve.units import DIVISORS
from xlpension.inputs.table_mapping import Kind, TableMapping, mapped_sheet
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.tables.leftovers import leftover_notes
from xlpension.tables.options import ReadOptions

YEARLY, CONTINUOUS = "yearly", "continuous"
CURVE = Kind(
    "curve",
    ("maturity", "rate", "period"),
    {"rates": tuple(DIVISORS), "maturities": tuple(MATURITY_UNITS), "compounding": (YEARLY, CONTINUOUS)},
)


def mapped_quotes(path: Path, options: ReadOptions, mapping: TableMapping, wanted: Wanted) -> Quotes:
    if wanted.column:
        raise InputError(_("{path}: the mapping names the column with the rates, so choose no other", path=path))
    sheet = mapped_sheet(path, options, mapping)
    quotes = one_period(sheet.table(HEADERS.columns), sheet.grid, wanted)
    return Quotes(quotes.table, quotes.choice, quotes.dated, leftover_notes(quotes.table, unused=[]))
