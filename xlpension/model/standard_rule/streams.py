"""Expected payments of pensions that are valued alike: on the member's own life, or as the user supplies them."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlpension.messages.language import _
from xlpension.model.arrays import Bools, Floats, Ints
from xlpension.model.standard_rule.basis import Basis
from xlpension.model.standard_rule.grouping import group
from xlpension.model.standard_rule.holdings import Holding
from xlpension.model.standard_rule.members import Members
from xlpension.model.standard_rule.pensions import PARTNER_IN_PAYMENT
from xlpension.model.standard_rule.timing import Timing
from xlpension.running.progress import advance

_AGES_AT_ONCE = 128
_GROUPS_AT_ONCE = 2**13
# Up to this many different ages are valued so quickly that no progress is reported.
_MOST_AGES_UNREPORTED = 1500


class Stream(ABC):
    """A number of pensions. Weights are given for each payment date."""

    @property
    @abstractmethod
    def member(self) -> Ints | None:
        """Whose each pension is; None if there is one for every member, in their order."""

    @property
    @abstractmethod
    def in_payment(self) -> Bools | None:
        """Which of the pensions have started; None if that is not known."""

    @property
    @abstractmethod
    def waiting(self) -> Floats | None:
        """The years until each pension's pension date."""

    @abstractmethod
    def values(self, weights: Floats) -> Floats:
        """Σ KS(h)·weight(h): a row for each row of `weights`, a column for each pension."""

    @abstractmethod
    def values_while_waiting(self, weights: Floats) -> Floats:
        """As `values`, of the payments before the pension date alone."""

    @abstractmethod
    def by_cohort(self, codes: Ints, size: int, scale: Floats, weight: Floats) -> Floats:
        """Σ scale·KS(h)·weight(h), with a row for each code below `size` and a column for each year."""


@dataclass(frozen=True, eq=False)
class HeldStream(Stream):
    """The pensions of a holding, under a mortality basis."""

    holding: Holding
    basis: Basis
    timing: Timing

    @property
    def member(self) -> Ints | None:
        return self.holding.member

    @property
    def in_payment(self) -> Bools:
        return self.holding.in_payment


class Annuity(HeldStream):
    """Pensions that are paid between two ages for as long as the member lives."""

    @property
    def waiting(self) -> Floats:
        return np.maximum(self.holding.start - self.holding.age, 0)

    def survival(self, ages: Floats) -> Floats:
        return self.basis.survival(ages, of_partners=self.holding.kind == PARTNER_IN_PAYMENT)

    def values(self, weights: Floats) -> Floats:
        (ages, starts, ends), group_of = self._groups
        first, last = self._periods(ages, starts, ends)
        factors = np.empty((len(weights), len(ages)))
        for rows, age_row, chance in self._batches(ages):
            for factor, weight in zip(factors, weights, strict=True):
                remaining = still_to_come(chance * weight)
                factor[rows] = read_at(remaining, age_row, first[rows]) - read_at(remaining, age_row, last[rows])
        values = factors.take(group_of, axis=1, mode="clip")
        values *= self.holding.amount
        return values

    def values_while_waiting(self, weights: Floats) -> Floats:
        return np.zeros((len(weights), len(self.holding.age)))

    def by_cohort(self, codes: Ints, size: int, scale: Floats, weight: Floats) -> Floats:
        holding, totals = self.holding, np.zeros((size, self.timing.years))
        (ages, starts, ends, cohorts), group_of = group(holding.age, holding.start, holding.end, codes)
        amounts, (first, last) = np.bincount(group_of, scale * holding.amount), self._periods(ages, starts, ends)
        for rows, age_row, chance in self._batches(ages):
            remaining = still_to_come(chance * weight)
            for low in range(0, len(age_row), _GROUPS_AT_ONCE):
                part = slice(rows.start + low, min(rows.start + low + _GROUPS_AT_ONCE, rows.stop))
                bounds = np.clip(self.timing.year_starts, first[part, None], last[part, None])
                left = read_at(remaining, age_row[low : low + _GROUPS_AT_ONCE, None], bounds)
                np.add.at(totals, cohorts[part], amounts[part, None] * (left[:, :-1] - left[:, 1:]))
        return totals

    @cached_property
    def _groups(self) -> tuple[list[Floats], Ints]:
        return group(self.holding.age, self.holding.start, self.holding.end)

    def _periods(self, ages: Floats, starts: Floats, ends: Floats) -> list[Floats]:
        return [self.timing.periods_before(bound - ages) for bound in (starts, np.maximum(starts, ends))]

    def _batches(self, ages: Floats) -> Iterator[tuple[slice, Ints, Floats]]:
        """Some of the rising `ages`, their rows in a table, and that table: the expected payments of a pension of 1."""
        distinct, age_of = np.unique(ages, return_inverse=True)
        payment = (1 + self.basis.expense_loading) / self.timing.per_year
        for low in range(0, len(distinct), _AGES_AT_ONCE):
            if len(distinct) > _MOST_AGES_UNREPORTED:
                advance(_("ages valued"), low, len(distinct))
            batch = distinct[low : low + _AGES_AT_ONCE]
            rows = slice(*np.searchsorted(age_of, [low, low + len(batch)]))
            yield rows, age_of[rows] - low, payment * self.timing.between_years(self.survival(batch))


@dataclass(frozen=True, eq=False)
class Supplied(Stream):
    """Member `whose[i]` expects `amount[i]` in year `year[i]`. All of a member's flows count as one pension."""

    members: Members
    size: int
    whose: Ints
    year: Ints
    amount: Floats
    timing: Timing

    @property
    def member(self) -> None:
        return None

    @property
    def in_payment(self) -> Bools | None:
        return self.members.in_payment

    @property
    def waiting(self) -> Floats | None:
        return self.members.years_to_pension

    def values(self, weights: Floats) -> Floats:
        return np.array([np.bincount(self.whose, self._weighted(each), self.size) for each in weights])

    def values_while_waiting(self, weights: Floats) -> Floats:
        # A year's flow is taken to follow the pension date if that falls within the year.
        early = 0 if self.waiting is None else self.year + 1 <= self.waiting[self.whose]
        return np.array([np.bincount(self.whose, self._weighted(each) * early, self.size) for each in weights])

    def by_cohort(self, codes: Ints, size: int, scale: Floats, weight: Floats) -> Floats:
        years = self.timing.years
        cells = codes[self.whose] * years + np.minimum(self.year, years - 1)
        totals = np.bincount(cells, self._weighted(weight) * scale[self.whose], size * years)
        return np.asarray(totals, np.float64).reshape(size, years)

    def _weighted(self, weight: Floats) -> Floats:
        return self.amount * (self.timing.by_year(weight) / self.timing.per_year).take(self.year, mode="clip")


def still_to_come(payments: Floats) -> Floats:
    """The sum of each row from each payment on, then zeros. Summed from the end, a long deferral loses no digits."""
    remaining = np.zeros((len(payments), payments.shape[1] + 2))
    np.cumsum(payments[:, ::-1], axis=1, out=remaining[:, -3::-1])
    return remaining


def read_at(table: Floats, rows: Ints | int, positions: Floats) -> Floats:
    """Linear between the columns."""
    whole = positions.astype(np.int64)
    return table[rows, whole] + (positions - whole) * (table[rows, whole + 1] - table[rows, whole])
