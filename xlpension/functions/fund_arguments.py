"""The arguments that describe a fund by age, shared by the Waarderingskader's functions."""

from functools import lru_cache
from typing import Any

from xlpension.functions import cells
from xlpension.functions.declaration import Argument, scalar
from xlpension.messages.language import _
from xlpension.model.waarderingskader import inputs
from xlpension.model.waarderingskader.capital import allocate_capital
from xlpension.model.waarderingskader.inputs import AGE_UNIT, COUNT, ENTITLEMENT, Fund
from xlpension.model.waarderingskader.payout import Payout, design_payout

Line = tuple[Any, ...]

COUNTS = Argument(
    COUNT.name,
    _("Number of members of each age, youngest first: a row or column, 63 cells for ages 25 to 87."),
    lambda grid: cells.line(COUNT.title, grid),
)
ENTITLEMENTS = Argument(
    ENTITLEMENT.name,
    _("Yearly pension per member of each age, as counts. Default 100 from the pension age, accrued evenly before."),
    lambda grid: cells.line(ENTITLEMENT.title, grid),
    optional=True,
)
FUND_OPTIONS = (
    ENTITLEMENTS,
    *(scalar(age, optional=True) for age in (inputs.PENSION_AGE, inputs.LAST_AGE, inputs.YOUNGEST_AGE)),
)


def read_fund(
    counts: Line, entitlements: Line | None, pension_age: int = 67, last_age: int = 87, youngest_age: int = 25
) -> Fund:
    # TRUE equals 1.0 as a cache key, so only lines of plain numbers may be looked up.
    plain = set(map(type, counts + (entitlements or ()))) == {float}
    return (_fund if plain else _fund.__wrapped__)(counts, entitlements, pension_age, last_age, youngest_age)


# One recalculation asks many functions about the same fund.
capital_of = lru_cache(maxsize=16)(allocate_capital)


@lru_cache(maxsize=16)
def payout_of(fund: Fund, N: int, r: float, F: float, b: float) -> Payout:
    return design_payout(capital_of(fund, N, r, F), b)


@lru_cache(maxsize=16)
def _fund(counts: Line, entitlements: Line | None, pension_age: int, last_age: int, youngest_age: int) -> Fund:
    return Fund(
        cells.numbers(COUNT, counts, AGE_UNIT, youngest_age),
        None if entitlements is None else cells.numbers(ENTITLEMENT, entitlements, AGE_UNIT, youngest_age),
        pension_age,
        last_age,
        youngest_age,
    )
