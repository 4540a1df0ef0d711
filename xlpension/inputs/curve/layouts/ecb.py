"""The euro area's yield curves from the ECB's data portal, which names each maturity by a code such as SR_10Y."""

import re
from collections.abc import Sequence
from dataclasses import replace

import pyarrow.compute as pc

from xlpension.inputs.curve.layouts import maturities_across
from xlpension.inputs.curve.layouts.layout import HEADERS, Layout, Quotes, Wanted, choose_column
from xlpension.inputs.curve.layouts.rates_down import one_period
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.tables import arrow
from xlpension.tables.cells import Cells
from xlpension.tables.headers import fold
from xlpension.tables.reader import Grid, table_at

# The same download also has forward rates (IF_), par yields (PY_) and the parameters of the fit.
_SPOT_RATE = r"^(?:.*\.)?SR_((?:[0-9]+[YM]){1,2})\)?$"
_CODES, _ISSUERS = ("datatypefm", "key", "serieskey"), "G_N_[AC]"
_PERIOD, _RATE = "timeperiod", "obsvalue"


def is_header(texts: Sequence[str]) -> bool:
    names = set(map(fold, texts))
    is_long = {_PERIOD, _RATE} <= names and "maturity" not in HEADERS.match(texts)
    return (is_long and not names.isdisjoint(_CODES)) or sum("YC." in text for text in texts) > 2


def read(grid: Grid, row: int, wanted: Wanted) -> Quotes:
    quotes = (_long if _RATE in map(fold, grid.row(row)) else _wide)(grid, row, wanted)
    note = _(
        "{place}: the ECB's spot rates are used; they are of government bonds, and differ from DNB's", place=grid.place
    )
    return replace(quotes, notes=[note], unit="percent", is_continuous=True)


def _long(grid: Grid, row: int, wanted: Wanted) -> Quotes:
    headers = list(map(fold, grid.row(row)))
    at = headers.index(next(code for code in _CODES if code in headers))
    places = {"maturity": at, "period": headers.index(_PERIOD), "rate": headers.index(_RATE)}
    table = table_at(grid, row, HEADERS.columns, places)
    codes = table.cells("maturity").written
    table.reject(~arrow.matches(codes, "^[A-Z0-9_.]+$"), "maturity", _("it must be a code such as SR_10Y"))
    table.check()
    table = table.select(arrow.matches(codes, _SPOT_RATE))
    if not len(table):
        raise InputError(_("{place}: has no spot rates, whose codes are such as SR_10Y", place=grid.place))
    # The curve of AAA issuers and that of all issuers may come in one file.
    keys = next((cells for cells in table.columns if re.search(_ISSUERS, cells.text(0))), None)
    if keys and len(issuers := sorted(set(re.findall(_ISSUERS, " ".join(keys.distinct[0].to_pylist()))))) > 1:
        chosen = issuers[choose_column(dict(enumerate(issuers)), grid, wanted.column)]
        table = table.select(arrow.matches(keys.written, chosen))
    tenors = Cells(pc.replace_substring_regex(table.columns[at].written, _SPOT_RATE, r"\1"))
    return one_period(replace(table, columns=[*table.columns[:at], tenors, *table.columns[at + 1 :]]), grid, wanted)


def _wide(grid: Grid, row: int, wanted: Wanted) -> Quotes:
    """A row for each date, and a column for each series."""
    tenors = {at: match[1] for at, text in enumerate(grid.row(row)) if (match := re.match(_SPOT_RATE, text))}
    if not tenors:
        raise InputError(_("{place}: has no spot rates, whose codes are such as SR_10Y", place=grid.place))
    columns = [
        Cells.join([grid.columns[at][:row], Cells(arrow.from_texts([header])), grid.columns[at][row + 1 :]])
        for at, header in {0: "period", **tenors}.items()
    ]
    return maturities_across.read(replace(grid, columns=columns, field_counts=[len(columns)] * (row + 1)), row, wanted)


LAYOUT = Layout(is_header, read)
