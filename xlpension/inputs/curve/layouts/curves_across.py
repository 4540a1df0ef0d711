"""Maturities down, and beside them a column of rates for each date or each kind of curve."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xlpension.inputs.curve.layouts.layout import (
    HEADERS,
    Layout,
    Quotes,
    Wanted,
    choose_column,
    choose_period,
    is_period,
)
from xlpension.inputs.curve.layouts.rates_down import one_period
from xlpension.messages.language import _
from xlpension.tables.leftovers import leftover_notes
from xlpension.tables.reader import Grid, table_at

_RATES = re.compile(r"rente|rate|\brts|zero|spot|curve|yield|ufr|nomin|\beuro?\b", re.IGNORECASE)


def is_header(texts: Sequence[str]) -> bool:
    # The corner above the maturities may be empty.
    if len(texts) > 2 and not texts[0] and all(map(is_period, texts[1:])):
        return True
    return "maturity" in HEADERS.match(texts) and any(is_period(text) or _RATES.search(text) for text in texts)


def read(grid: Grid, row: int, wanted: Wanted) -> Quotes:
    headers = grid.row(row)
    keys = {"maturity": 0} | {name: found[0] for name, found in HEADERS.match(headers).items() if name != "rate"}
    others = {at: header for at, header in enumerate(headers) if header and at not in keys.values()}
    periods = {at: header for at, header in others.items() if is_period(header)}
    if wanted.column or not periods or "period" in keys:
        named = [at for at, header in others.items() if _RATES.search(header)]
        at = named[0] if len(named) == 1 and not wanted.column else choose_column(others, grid, wanted.column)
        quotes = one_period(table_at(grid, row, HEADERS.columns, keys | {"rate": at}), grid, wanted)
        column = _("column {header!r}", header=headers[at])
        return replace(quotes, choice=column + ", " + quotes.choice if quotes.choice else column)
    index, dated = choose_period(list(periods.values()), grid, wanted)
    at = list(periods)[index]
    table = table_at(grid, row, HEADERS.columns, keys | {"rate": at})
    if not headers[keys["maturity"]]:
        table = replace(table, headers=["maturity", *table.headers[1:]])
    notes = leftover_notes(table, unused=[column for column in table.unused if column.position not in periods])
    # The curve of one date may be shorter than that of another.
    beyond_end = np.logical_and.accumulate(table.cells("rate").blank()[::-1])[::-1]
    table = table if beyond_end.all() else table.select(~beyond_end)
    return Quotes(table, _("period {period}", period=headers[at]), dated, notes)


LAYOUT = Layout(is_header, read)
