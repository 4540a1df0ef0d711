"""The sheet on which inflation is given year by year, in place of one rate."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from xlpension.functions.cells import Grid
from xlpension.inputs.requests.economy import Scenarios
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.cp2022.generator import BREAK_EVEN, INFLATION
from xlpension.model.parameters import Parameter
from xlpension.running import limits
from xlpension.workbook.input_table import InputTable

_YEAR = Parameter(
    "year",
    _("year"),
    1,
    1,
    limits.HORIZON_YEARS,
    whole=True,
    help=_("The years after the transition: 1, 2, 3 and so on."),
)
_RATES = (INFLATION, BREAK_EVEN)
INFLATION_BY_YEAR = InputTable(
    "by_year",
    _("Inflation"),
    _("Optional: by year instead of one rate, for generated paths. The last rate continues."),
    [_YEAR, *_RATES],
    room=limits.HORIZON_YEARS,
)


def with_inflation(scenarios: Scenarios, cells: Mapping[str, Grid]) -> Scenarios:
    rates: dict[str, Any] = {each.name: [] for each in _RATES}
    for year, (place, row) in enumerate(INFLATION_BY_YEAR.rows(cells).items(), 1):
        given = [name for name in rates if row[name] is not None]
        if row[_YEAR.name] != year or any(len(rates[name]) != year - 1 for name in given):
            raise InputError(
                _("{place}: the years must run 1, 2, 3 and so on, and a column may not skip a year", place=place)
            )
        for name in given:
            rates[name].append(row[name])
    return replace(scenarios, **rates)


def inflation_cells(scenarios: Scenarios) -> dict[str, list[list[Any]]]:
    rows = enumerate(zip_longest(scenarios.inflation, scenarios.break_even), 1)
    names = [each.name for each in INFLATION_BY_YEAR.columns]
    return INFLATION_BY_YEAR.cells(dict(zip(names, (year, *rates), strict=True)) for year, rates in rows)
