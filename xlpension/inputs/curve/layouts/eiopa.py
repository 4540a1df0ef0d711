"""EIOPA's risk-free term structures: countries across, their parameters below them, and then the maturities."""

from collections.abc import Sequence
from dataclasses import replace

from xlpension.inputs.curve.layouts.layout import HEADERS, Layout, Quotes, Wanted, choose_column
from xlpension.messages.language import _
from xlpension.tables.headers import fold
from xlpension.tables.mentions import mentioned_date
from xlpension.tables.reader import Grid, table_at

_PARAMETERS = ("couponfreq", "llp", "convergence", "ufr", "alpha", "cra", "va")
_COUNTRY = "Euro"


def is_header(texts: Sequence[str]) -> bool:
    """The first row of parameters, two below the countries."""
    return any(fold(text) == _PARAMETERS[0] for text in texts[:3])


def read(grid: Grid, row: int, wanted: Wanted) -> Quotes:
    labels_at = [fold(text) for text in grid.row(row)].index(_PARAMETERS[0])
    last = row
    while fold(grid.row(last + 1)[labels_at]) in _PARAMETERS:
        last += 1
    return _quotes(grid, max(row - 2, 0), last, labels_at, wanted)


def _has_countries(texts: Sequence[str]) -> bool:
    """Such a sheet as people save it: the countries, and the maturities right below them."""
    return _COUNTRY in texts[1:3] and {"Austria", "Belgium", "Netherlands"} <= set(texts)


def _read_countries(grid: Grid, row: int, wanted: Wanted) -> Quotes:
    return _quotes(grid, row, row, grid.row(row).index(_COUNTRY) - 1, wanted)


def _quotes(grid: Grid, first: int, last: int, labels_at: int, wanted: Wanted) -> Quotes:
    """The header runs from the row `first`, with the countries, to the row `last`."""
    names = grid.row(first)
    countries = {at: name for at, name in enumerate(names) if name and at > labels_at}
    at = choose_column(countries, grid, wanted.column or _COUNTRY)
    table = table_at(grid, last, HEADERS.columns, {"maturity": labels_at, "rate": at})
    headers = [*names[:labels_at], "maturity", *names[labels_at + 1 :]]
    note = _(
        "{place}: EIOPA's curve for {country!r} is used; it is made for insurers, and differs from DNB's",
        place=grid.place,
        country=names[at],
    )
    # The code below the country, such as EUR_31_12_2024_SWP_LLP_20, has the date.
    dated = mentioned_date(grid.row(first + 1)[at]) if last > first else None
    table = replace(table, headers=headers, titles=())
    return Quotes(table, _("column {header!r}", header=names[at]), dated, [note], "fraction" if last > first else None)


LAYOUT = Layout(is_header, read, "RFR_spot_no_VA")
WITHOUT_PARAMETERS = Layout(_has_countries, _read_countries, LAYOUT.usual_sheet)
