"""Each year's prices on some paths. One matrix product values all accounts, for both contracts."""

from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple, TypeVar

import numpy as np

from xlpension.model.arrays import Floats
from xlpension.model.cp2022.bonds import Bonds
from xlpension.model.cp2022.paths import Paths
from xlpension.model.transition.accounts import Accounts, padded

PIECE = 1250
"""Paths worked on at a time: few enough to keep the tables small, and enough to dwarf Python's overhead."""
_ROWS_AT_A_TIME, _BUFFER = 64, 256
ANNUITY_GROWTH = "annuity growth"
T = TypeVar("T")


class SharedTables:
    """The next year uses the same memory, since fresh memory takes longer than most calculations on it."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        self._shape, self._year = shape, 0
        self._filled: dict[Hashable, Floats] = {}
        self._spare: list[Floats] = []

    def get(self, year: int, key: Hashable, rows: slice, fill: Callable[[Floats], object]) -> Floats:
        if year != self._year:
            self._spare += self._filled.values()
            self._filled, self._year = {}, year
        if key not in self._filled:
            self._filled[key] = self._spare.pop() if self._spare else np.empty(self._shape)
            fill(self._filled[key][rows])
        return self._filled[key][rows]


class Year(NamedTuple):
    """The start of a year. Tables have all accounts down and paths across, and hold for the `live` ones."""

    number: int
    live: slice
    retired: slice
    working: slice
    flows: Floats
    """k from this year on, as far as `prices` go."""
    prices: Floats
    """Of a euro due in 0, 1, … years."""
    annuity: Floats
    """A: the value of a unit, with this year's payment."""
    price_index: Floats
    deflator: Floats
    """Ones under P."""
    cash: Floats
    """1 + R0 over the coming year."""
    excess: Floats
    """RS − R0 over the coming year."""
    scratch: Floats
    """Two tables for any step's interim results. Sharing them keeps more in the processor's cache."""
    bond_cost: float = 0
    """Taken off the return on what is not in equity (FTK 23a(1)(f))."""
    shared: SharedTables | None = None
    real_wage_growth: float = 0

    @property
    def payment(self) -> Floats:
        return self.flows[:, 0]

    @property
    def wage_index(self) -> Floats:
        return self.price_index * (1 + self.real_wage_growth) ** self.number

    def once(self, key: Hashable, fill: Callable[[Floats], object]) -> Floats:
        """A table of the live accounts that several schemes need. It is filled for the first, and must not change."""
        tables = self.shared or SharedTables(self.annuity.shape)
        return tables.get(self.number, key, self.live, fill)


class Market:
    """`near` is the number of years ahead that a contract looks at one by one."""

    def __init__(
        self,
        accounts: Accounts,
        bonds: Bonds,
        years: int,
        near: int,
        equity_cost: float = 0,
        bond_cost: float = 0,
        real_wage_growth: float = 0,
    ) -> None:
        self.bonds, self.years, self.equity_cost, self.bond_cost = bonds, years, equity_cost, bond_cost
        self.last_year, self.real_wage_growth = accounts.last_year, real_wage_growth
        self.flows = padded(accounts.flows, years + bonds.longest + 1)
        self.live = [accounts.live(year) for year in range(years + 1)]
        self.retired = [accounts.retired(year) for year in range(years + 1)]
        # Accounts that have just run out are valued once more, at zero.
        self.valued = [
            slice(min(before.start, now.start), max(before.stop, now.stop))
            for before, now in zip(self.live[:1] + self.live[:-1], self.live, strict=True)
        ]
        self.reach = [
            min(max(int(accounts.last_year[rows].max(initial=0)) - year, near), bonds.longest)
            for year, rows in enumerate(self.valued)
        ]

    def walk(self, paths: Paths) -> Iterator[Year]:
        """Years 0 to `years`. A year's `annuity` is overwritten two years later."""
        count = paths.equity.shape[1]
        tables, scratch = np.zeros((2, 2, len(self.flows), count))
        price_index, shared = price_indices(paths), SharedTables(scratch.shape[1:])
        for year, (live, rows, reach) in enumerate(zip(self.live, self.valued, self.reach, strict=True)):
            prices = self.bonds.prices(year, paths.states[year], reach)
            flows, annuity = self.flows[:, year : year + reach + 1], tables[year % 2]
            # In batches, since the accounts of older members end sooner and need only the short bonds.
            for start in range(rows.start, rows.stop, _ROWS_AT_A_TIME):
                some = slice(start, min(start + _ROWS_AT_A_TIME, rows.stop))
                ahead = max(int(self.last_year[some].max()) - year + 1, 1)
                np.matmul(flows[some, :ahead], prices[:ahead], out=annuity[some])
            cash = 1 / prices[1]
            excess = 1 + paths.equity[year] - self.equity_cost - cash if year < self.years else np.zeros(count)
            deflator = np.ones(count) if paths.deflator is None else paths.deflator[year]
            border = min(max(self.retired[year], live.start), live.stop)
            retired, working = slice(live.start, border), slice(border, live.stop)
            rest: Any = deflator, cash, excess, scratch, self.bond_cost, shared, self.real_wage_growth
            yield Year(year, live, retired, working, flows, prices, annuity, price_index[year], *rest)


def price_indices(paths: Paths) -> Floats:
    """Dutch prices by year from 0."""
    growth = np.vstack((np.ones(paths.inflation.shape[1]), 1 + paths.inflation))
    return growth.cumprod(axis=0)


def annuity_growth(now: Year, then: Year) -> Floats:
    """1 + RA = A(t+1) / (A(t) − k(t)) of the live accounts; that of cash for one without later payments."""

    def fill(growth: Floats) -> None:
        rows = now.live
        has_ended = ~then.flows[rows].any(axis=1)
        np.subtract(now.annuity[rows], now.payment[rows, None], out=growth)
        growth[has_ended] = 1
        np.divide(then.annuity[rows], growth, out=growth)
        growth[has_ended] = now.cash

    return now.once(ANNUITY_GROWTH, fill)


def pieces_of(paths: Paths) -> Iterator[Paths]:
    for start in range(0, paths.equity.shape[1], PIECE):
        yield Paths._make(None if part is None else part[..., start : start + PIECE] for part in paths)


def in_pieces(work: Callable[[Paths], T], paths: Paths) -> list[T]:
    with np.errstate():  # On leaving, errstate restores numpy's buffer size.
        # With a buffer longer than a row, numpy copies what it broadcasts, which doubles the time.
        np.setbufsize(_BUFFER)
        return [work(piece) for piece in pieces_of(paths)]


def share(part: Floats, whole: Floats, otherwise: float = 0) -> Floats:
    """`part` over `whole`, where that is positive."""
    if (is_positive := np.greater(whole, 0)).all():  # The usual case; a masked division is several times slower.
        return np.divide(part, whole)
    return np.divide(part, whole, out=np.full(np.broadcast(part, whole).shape, float(otherwise)), where=is_positive)


def total(table: Floats) -> Floats:
    """Over the accounts, for each path. This product takes half the time of `sum`."""
    return np.ones(len(table)) @ table


def summed(first: Floats, second: Floats) -> Floats:
    """The products added up over the accounts, for each path."""
    return np.einsum("ap,ap->p", first, second)
