"""The rows that both contracts project.

A cohort has an account for what it has accrued and, if it has a pension base, one for its future service, since the
two are paid out differently. So has each year's group of entrants.
"""

import hashlib
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlpension.model.arrays import Bools, Floats, Ints

_TAIL = 1e-5
"""This last share of an account's payments is added to the payment before it, so that the account ends years sooner."""


@dataclass(frozen=True, eq=False)
class Accounts:
    """Tables have accounts down and years across. An account holds b units, and is paid b × `flows`.

    Today an accrued account holds one unit. A year's service adds the accrual rate to the units of the other kind.
    """

    cohort: Ints
    is_accrued: Bools
    flows: Floats
    """k(u): expected payments per unit, at the start of each year."""
    pension: Floats
    """The yearly pension that a unit stands for, of all the cohort's members together."""
    service: Floats
    """The part of each year that is worked; zero for an accrued account."""
    base: Floats
    """The pension base that pays contributions in each year, in today's wages."""
    age: Floats
    """Today's age for the life cycle."""
    retires: Ints
    """The first year in the payout phase."""

    @classmethod
    def joined(cls, *parts: "Accounts") -> "Accounts":
        """In order of retirement and then of the last payment, so that each year's rows lie together."""
        width = max(table.shape[1] for part in parts for table in (part.flows, part.service, part.base))

        def stacked(name: str) -> NDArray[Any]:
            arrays = [getattr(part, name) for part in parts]
            return np.concatenate([padded(each, width) if each.ndim > 1 else each for each in arrays])

        columns = {field.name: stacked(field.name) for field in fields(cls)}
        remaining = np.cumsum(columns["flows"][:, ::-1], axis=1)[:, ::-1]
        last = _last_positive(remaining - _TAIL * remaining[:, :1])
        ahead = np.arange(width) - last[:, None]
        columns["flows"] = np.select([ahead < 0, ahead == 0], [columns["flows"], remaining])
        columns["retires"] = np.minimum(columns["retires"], last)
        for name in ("service", "base"):
            columns[name] *= np.arange(width) < columns["retires"][:, None]
        order = np.lexsort((last, columns["retires"]))
        return cls(**{name: column[order[last[order] >= 0]] for name, column in columns.items()})

    def __len__(self) -> int:
        return len(self.cohort)

    @cached_property
    def fingerprint(self) -> bytes:
        """The same for accounts with the same contents."""
        columns = (getattr(self, field.name) for field in fields(self))
        return hashlib.sha256(b"".join(np.ascontiguousarray(column).tobytes() for column in columns)).digest()

    @cached_property
    def last_year(self) -> Ints:
        return _last_positive(self.flows)

    @cached_property
    def first_year(self) -> Ints:
        return np.argmax(self.service > 0, axis=1)

    def live(self, year: int) -> slice:
        """Leaves out the accounts at either end that have run out or have yet to start."""
        rows = np.flatnonzero((self.last_year >= year) & (self.first_year <= year))
        return slice(int(rows[0]), int(rows[-1]) + 1) if len(rows) else self._between_generations(year)

    def _between_generations(self, year: int) -> slice:
        return slice(self.retired(year), self.retired(year))

    def retired(self, year: int) -> int:
        """How many accounts have reached the payout phase."""
        return int(np.searchsorted(self.retires, year, side="right"))

    def by_cohort(self, cohorts: int) -> Floats:
        """The matrix that adds accounts up to cohorts."""
        return (np.arange(cohorts)[:, None] == self.cohort).astype(np.float64)


def padded(table: Floats, width: int) -> Floats:
    """Cut off, or continued with zeros."""
    return np.pad(table[:, :width], ((0, 0), (0, max(width - table.shape[1], 0))))


def _last_positive(table: Floats) -> Ints:
    """For each row; −1 if it has none."""
    return ((table > 0) * np.arange(1, table.shape[1] + 1)).max(axis=1, initial=0) - 1
