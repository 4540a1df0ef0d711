"""Latent pensions, which are paid when the member has died and a partner or child lives.

Survival is linear within a year, so the year's payments follow from both lives at its start and its end. That takes
one step for each year instead of one for each payment, and makes a million different couples affordable.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlpension.messages.language import _
from xlpension.model.arrays import Bools, Floats, Ints
from xlpension.model.standard_rule.grouping import group
from xlpension.model.standard_rule.members import Members
from xlpension.model.standard_rule.pensions import LATENT_ORPHAN, LIFELONG
from xlpension.model.standard_rule.streams import HeldStream, read_at, still_to_come
from xlpension.running.progress import advance

_COUPLES_AT_ONCE = 2**13
# Valuing every member's age with every partner's is faster than couple by couple, up to this many times the work.
_SPARE_COMBINATIONS = 32


@dataclass(frozen=True, eq=False)
class Reversion(HeldStream):
    """The two lives are independent. A child is taken to live until the pension ends."""

    members: Members
    frequency: Floats | float
    """The expected number of such beneficiaries."""
    member_sex: int
    """The sex assumed of the member in this part of the mix, or UNKNOWN for the fund's mix."""
    beneficiary_sex: int
    older: float = 0
    """How much older than the member each beneficiary is, if the holding has no `beneficiary_age`."""

    @property
    def waiting(self) -> Floats:
        return np.maximum(self.holding.of_members(self.members.pension_age) - self.holding.age, 0)

    def beneficiary_ages(self, ages: Floats, given: Floats | None) -> Floats:
        if given is not None:
            return given
        if self.holding.kind == LATENT_ORPHAN:
            return np.maximum(ages + self.older, 0)
        table = self.basis.mortality.partners
        return np.clip(ages + self.older, table.first_age, np.maximum(ages, table.last_age))

    @cached_property
    def years_payable(self) -> Floats | float:
        holding = self.holding
        if np.all(np.greater_equal(holding.end, LIFELONG)):
            return float(self.timing.years)
        years = holding.end - self.beneficiary_ages(holding.age, holding.beneficiary_age)
        return np.where(np.less(holding.end, LIFELONG), years, self.timing.years)

    def member_survival(self, ages: Floats) -> Floats:
        return self.timing.at_year_starts(self.basis.survival(ages, self.member_sex))

    def beneficiary_survival(self, ages: Floats) -> Floats:
        if self.holding.kind == LATENT_ORPHAN:
            return np.ones((len(ages), self.timing.years + 1))
        return self.timing.at_year_starts(self.basis.survival(ages, self.beneficiary_sex, of_partners=True))

    def values(self, weights: Floats) -> Floats:
        return self._values(weights, self.years_payable)

    def values_while_waiting(self, weights: Floats) -> Floats:
        return self._values(weights, np.minimum(self.years_payable, self.waiting))

    def by_cohort(self, codes: Ints, size: int, scale: Floats, weight: Floats) -> Floats:
        totals = np.zeros((size, self.timing.years))
        couples, couple_of = self._couples(self.years_payable, codes)
        amounts = np.bincount(couple_of, scale * self._expected_amount)
        for block in self._blocks(couples):
            alive = np.add.reduceat(block.alive[block.beneficiary] * amounts[block.rows, None], block.firsts)
            at_start, at_end = self._worth(block, weight)
            cohorts = couples[2][block.rows][block.firsts].astype(np.int64)
            np.add.at(totals, cohorts, at_start * alive[:, :-1] + at_end * alive[:, 1:])
        return totals

    @property
    def _expected_amount(self) -> Floats:
        return self.holding.amount * (self.frequency * (1 + self.basis.expense_loading))

    def _values(self, weights: Floats, years: Floats | float) -> Floats:
        couples, couple_of = self._couples(years, 0)
        factors = np.empty((len(weights), len(couples[0])))
        for block in self._blocks(couples):
            for factor, weight in zip(factors, weights, strict=True):
                at_start, at_end = self._worth(block, weight)
                worth = np.pad(at_start, ((0, 0), (0, 1))) + np.pad(at_end, ((0, 0), (1, 0)))
                if len(worth) * len(block.alive) <= _SPARE_COMBINATIONS * len(block.member):
                    factor[block.rows] = np.inner(worth, block.alive)[block.member, block.beneficiary]
                else:
                    factor[block.rows] = np.einsum("ik,ik->i", worth[block.member], block.alive[block.beneficiary])
        values = factors.take(couple_of, axis=1, mode="clip")
        values *= self._expected_amount
        return values

    def _couples(self, years: Floats | float, codes: Ints | int) -> tuple[list[Floats], Ints]:
        """The distinct rows of the member's age, years payable, cohort and beneficiary's age; and each pension's."""
        holding, timing = self.holding, self.timing
        payable = timing.periods_before(np.asarray(years)) / timing.per_year
        known = () if holding.beneficiary_age is None else (holding.beneficiary_age,)
        couples, couple_of = group(holding.age, payable if payable.ndim else float(payable), codes, *known)
        return [*couples[:3], self.beneficiary_ages(couples[0], couples[3] if known else None)], couple_of

    def _blocks(self, couples: list[Floats]) -> Iterator["_Block"]:
        for low in range(0, len(couples[0]), _COUPLES_AT_ONCE):
            if len(couples[0]) > 8 * _COUPLES_AT_ONCE:
                advance(_("couples valued"), low, len(couples[0]))
            rows = slice(low, low + _COUPLES_AT_ONCE)
            ages, years, cohorts, others = (column[rows] for column in couples)
            is_first = np.append(True, (np.diff([ages, years, cohorts]) != 0).any(axis=0))
            firsts = np.flatnonzero(is_first)
            distinct, age_of = np.unique(ages[firsts], return_inverse=True)
            others, beneficiary = np.unique(others, return_inverse=True)
            dead, alive = 1 - self.member_survival(distinct)[age_of], self.beneficiary_survival(others)
            yield _Block(rows, firsts, np.cumsum(is_first) - 1, beneficiary, dead, years[firsts], alive)

    def _worth(self, block: "_Block", weight: Floats) -> tuple[Floats, Floats]:
        """What each year's payments are worth per unit of the beneficiary's survival to its start, and to its end."""
        timing = self.timing
        passed = timing.horizons % 1
        products = np.array([(1 - passed) ** 2, (1 - passed) * passed, passed**2])
        remaining = still_to_come(products * weight / timing.per_year)
        years, years_of = np.unique(block.years, return_inverse=True)
        bounds = np.minimum(timing.year_starts, timing.periods_before(years)[:, None])
        early, mixed, late = (-np.diff(read_at(remaining, row, bounds))[years_of] for row in range(3))
        before, after = block.dead[:, :-1], block.dead[:, 1:]
        return before * early + after * mixed, before * mixed + after * late

    def where(self, keep: Bools) -> "Reversion":
        frequency = self.frequency[keep] if isinstance(self.frequency, np.ndarray) else self.frequency
        return replace(self, holding=self.holding.where(keep), frequency=frequency)


@dataclass(frozen=True, eq=False)
class _Block:
    """Some couples. Each is a row of `dead` and `years`, by `member`, with a row of `alive`, by `beneficiary`."""

    rows: slice
    firsts: Ints
    """The first couple of each row of `dead`."""
    member: Ints
    beneficiary: Ints
    dead: Floats
    years: Floats
    alive: Floats
