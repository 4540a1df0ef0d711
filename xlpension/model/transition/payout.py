"""How the pensioners' capital becomes their benefits, with results spread over the years."""

import math
from abc import ABC, abstractmethod

import numpy as np

from xlpension.model.arrays import Floats, Ints
from xlpension.model.transition.market import Year, share, summed, total

WIDEST_GAP = 2
"""A guard for a pool that loses nearly everything: what exceeds this factor is not spread, but taken at once."""
UNBOUNDED = (0.0, math.inf)


class Payout(ABC):
    """`margin` is p, by which the projection rate exceeds the curve.

    The coverage Z is the capital over the value of today's benefits, so Z − 1 is the spreading capital. The fund keeps
    Z within `bounds` (Besluit 1cb(1)(c)). New pensioners join in what is still being spread (Besluit 1cc), unless
    `joins` gives the year in which each account enters the pool: it then shares only in later results (Pw 63a(5)).
    """

    def __init__(
        self,
        period: int,
        margin: float,
        is_pooled: bool,
        bounds: tuple[float, float] = UNBOUNDED,
        joins: Ints | None = None,
    ) -> None:
        self.period, self.margin, self.is_pooled, self.bounds = period, margin, is_pooled, bounds
        self.joins = joins if is_pooled and period > 1 else None

    def total(self, amounts: Floats) -> Floats:
        """Over those who share their results: all pensioners, or each account alone."""
        return total(amounts)[None] if self.is_pooled else amounts

    def annuity(self, year: Year, rows: slice) -> Floats:
        return self._flows(year, rows) @ year.prices if self.margin else year.annuity[rows]

    def _flows(self, year: Year, rows: slice) -> Floats:
        return year.flows[rows] * np.exp(-self.margin * np.arange(len(year.prices)))

    @abstractmethod
    def adjust(self, year: Year, rows: slice, units: Floats, capital: Floats) -> None:
        """Change the `units` of these rows in place, and share their `capital` out anew."""

    @abstractmethod
    def entry_price(self, year: Year, rows: slice) -> Floats:
        """The capital per unit for new pensioners."""


class Memoryless(Payout):
    """Each year benefits close 1/N of the gap between the capital and their own value: b ← b(1 + (Z − 1)/N)."""

    coverage: Floats | float = 1.0
    """Of the pool or, with `joins`, of each account."""

    def adjust(self, year: Year, rows: slice, units: Floats, capital: Floats) -> None:
        annuity, held = self.annuity(year, rows), self.total(capital)
        if not self.is_pooled:
            # Over more years than its annuity factor, an old account's gap would only widen.
            step = np.maximum(1 / self.period, share(year.payment[rows, None], annuity))
            factor = self._factor(share(held, units * annuity, 1), step)
            units *= np.minimum(factor, share(held, units * year.payment[rows, None], np.inf))
            return
        # The capital is about to be shared out anew, so its table may hold each account's claim on it.
        claims = np.multiply(units, annuity, out=capital)
        earlier: Floats | float = 1.0
        if self.joins is not None:
            if isinstance(self.coverage, float):
                self.coverage = np.ones((len(self.joins), units.shape[1]))
            claims *= (earlier := self.coverage[rows])
        result = share(held, self.total(claims), 1)
        capital *= result
        before = earlier * result
        factor = self._factor(before, 1 / self.period)
        units *= factor
        if (payable := np.minimum(share(held, year.payment[rows] @ units, 1), 1)).min() < 1:
            units *= payable
        if isinstance(earlier, float):
            self.coverage = share(before, factor * payable, 1)
        else:
            earlier[:] = share(before, factor * payable, 1)

    def _factor(self, coverage: Floats, step: Floats | float) -> Floats:
        if self.period == 1:
            return coverage
        low, high = max(self.bounds[0], 1 / WIDEST_GAP), min(self.bounds[1], WIDEST_GAP)
        return np.minimum(np.maximum(1 + (coverage - 1) * step, coverage / high), coverage / low)

    def entry_price(self, year: Year, rows: slice) -> Floats:
        return self.annuity(year, rows) * (self.coverage if self.joins is None else 1)


class Dakpan(Payout):
    """Each year's result reaches the pool's benefits in N equal steps, on top of the steps of earlier years."""

    def __init__(
        self,
        period: int,
        margin: float,
        count: int,
        bounds: tuple[float, float] = UNBOUNDED,
        joins: Ints | None = None,
    ) -> None:
        super().__init__(period, margin, True, bounds, joins)
        self.planned = np.ones((period, count))
        """The benefit in 0, 1, … years over this year's, of those who share in all results; the last continues."""
        self._of_recent = np.ones((0 if self.joins is None else period - 1, period, count))
        """The same for those who joined 1, 2, … years ago, and lack the steps of the results before that."""

    def adjust(self, year: Year, rows: slice, units: Floats, capital: Floats) -> None:
        annuity, flows, held = self.annuity(year, rows), self._flows(year, rows), total(capital)
        groups, last = self._groups(year, rows), self.period - 1
        planned = np.concatenate((np.ones_like(self._of_recent[:1]), self._of_recent[:-1], self.planned[None]))
        planned = planned[:, [*range(1, self.period), last]]
        # By group, today's benefits in each of the coming years; the last holds all later years too.
        level = np.array([flows[own, : self.period].T @ units[own] for own in groups]) * year.prices[: self.period]
        whole = np.array([summed(units[own], annuity[own]) for own in groups])
        level[:, last] = np.maximum(whole - level[:, :last].sum(axis=1), 0)
        values = np.einsum("ghp,ghp->hp", level, planned)
        steps = np.arange(1, self.period + 1) / self.period
        result = self._result(held, values.sum(axis=0), steps @ values, summed(whole, planned[:, 0]))
        change = 1 + np.outer(steps, result)
        planned *= change
        first = planned[:, 0] * share(held, summed(values, change), 1)
        planned = np.where(values.any(axis=0), planned / planned[:, :1], 1)
        self._of_recent, self.planned = planned[:-1], planned[-1]
        for own, factor, pattern in zip(groups, first, planned, strict=True):
            units[own] *= factor
            np.multiply(units[own], self._price(year, flows[own], annuity[own], pattern), out=capital[own])

    def _groups(self, year: Year, rows: slice) -> list[slice]:
        """Within `rows`: those who joined 1, 2, … years ago, and last all others."""
        joins = np.zeros(0) if self.joins is None else self.joins[rows]
        edges = np.searchsorted(joins, year.number - 1 - np.arange(len(self._of_recent))).tolist()
        return [slice(start, stop) for start, stop in zip([*edges, 0], [None, *edges], strict=True)]

    def _result(self, held: Floats, value: Floats, per_result: Floats, level: Floats) -> Floats:
        """The r for which the benefits, with a step of r/N more each year, cost what is `held`.

        They then cost `value` + r × `per_result`, and Z is that over `level` × (1 + r/N). Beyond a bound on Z, r is
        what just reaches it.
        """
        result = np.clip(share(held - value, per_result), 1 / WIDEST_GAP - 1, WIDEST_GAP - 1)
        if self.bounds == UNBOUNDED or self.period == 1:
            return result
        coverage = share(value + result * per_result, level * (1 + result / self.period), 1)
        bound = np.clip(coverage, *self.bounds)
        at_bound = share(bound * level - value, per_result - bound * level / self.period)
        return np.where(bound == coverage, result, np.clip(at_bound, 1 / WIDEST_GAP - 1, WIDEST_GAP - 1))

    def entry_price(self, year: Year, rows: slice) -> Floats:
        annuity = self.annuity(year, rows)
        return self._price(year, self._flows(year, rows), annuity, self.planned) if self.joins is None else annuity

    def _price(self, year: Year, flows: Floats, annuity: Floats, planned: Floats) -> Floats:
        near = year.prices[: self.period] * (planned - planned[-1])
        return planned[-1] * annuity + flows[:, : self.period] @ near
