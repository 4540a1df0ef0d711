"""The arguments that describe a fund by age, shared by the Waarderingskader's functions."""

from functools import lru_cache
from typing import Any

from xlpension.functions import cells
from xlpension.functions.declaration import Argument, scalar
from xlpension.model.waarderingskader import inputs
from xlpension.model.waarderingskader.capital import Capital, allocate_capital
from xlpension.model.waarderingskader.inputs import COUNT, ENTITLEMENT, Fund
from xlpension.model.waarderingskader.payout import Payout, design_payout

Line = tuple[Any, ...]

COUNTS = Argument(
    COUNT.name,
    "Number of members of each age, youngest first: a row or column, 63 cells for ages 25 to 87.",
    lambda grid: cells.line(COUNT.title, grid),
)
ENTITLEMENTS = Argument(
    ENTITLEMENT.name,
    "Yearly pension per member of each age, as counts. Default 100 from the pension age, accrued evenly before.",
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


def read_capital(N: int, r: float, F: float, **fund: Any) -> Capital:
    return _capital(read_fund(**fund), N, r, F)


def read_payout(b: float, **capital: Any) -> Payout:
    return _payout(read_capital(**capital), b)


# One recalculation asks many functions about the same fund.
_capital = lru_cache(maxsize=16)(allocate_capital)
_payout = lru_cache(maxsize=16)(design_payout)


@lru_cache(maxsize=16)
def _fund(counts: Line, entitlements: Line | None, pension_age: int, last_age: int, youngest_age: int) -> Fund:
    return Fund(
        cells.numbers(COUNT, counts, "age", youngest_age),
        None if entitlements is None else cells.numbers(ENTITLEMENT, entitlements, "age", youngest_age),
        pension_age,
        last_age,
        youngest_age,
    )
