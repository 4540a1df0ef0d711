"""Our amounts beside somebody else's, member by member. Differences that cancel still count."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlpension.messages.language import _
from xlpension.model.arrays import Bools, Columns, Floats, Ints

AGREES, DIFFERS, MISSING, EXTRA = OUTCOMES = (_("agrees"), _("differs"), _("missing"), _("extra"))
# Amounts are decimals held as floats, so a difference of exactly the tolerance may exceed it in its last bits.
_FLOAT_ERROR = 8 * np.finfo(np.float64).eps


class Tolerance(NamedTuple):
    """Euros per person, or a fraction of our amount."""

    size: float = 0.01
    is_relative: bool = False

    @property
    def words(self) -> str:
        if self.is_relative:
            return _("{percent:.10g}% of each amount", percent=100 * self.size)
        return _("€ {euros:,.2f} a person", euros=self.size)


class Pair(NamedTuple):
    """One amount per person for every id in either file; NaN on the side that lacks the id."""

    ours: Floats
    theirs: Floats

    @property
    def difference(self) -> Floats:
        return self.theirs - self.ours

    def beyond(self, tolerance: Tolerance) -> Bools:
        size = np.abs(self.ours)
        allowed = tolerance.size * size if tolerance.is_relative else tolerance.size
        return np.abs(self.difference) > allowed + _FLOAT_ERROR * (size + np.abs(self.theirs))


@dataclass(frozen=True, eq=False)
class Comparison:
    """`counts` is the number of persons on each row; totals are weighted by it."""

    amounts: Mapping[str, Pair]
    counts: Floats
    tolerance: Tolerance

    @cached_property
    def outcomes(self) -> Ints:
        """For each id an index into OUTCOMES. Missing is in our file only, and extra in theirs only."""
        ours, theirs = next(iter(self.amounts.values()))
        differs = np.any([pair.beyond(self.tolerance) for pair in self.amounts.values()], axis=0)
        return np.select([np.isnan(theirs), np.isnan(ours), differs], [2, 3, 1], 0)

    def having(self, *outcomes: str) -> Bools:
        return np.isin(self.outcomes, [OUTCOMES.index(each) for each in outcomes])

    def totals(self, name: str) -> dict[str, float]:
        """Ours, less the missing members, plus the extra ones, plus the net difference, is theirs."""
        pair = self.amounts[name]
        difference = self.counts * pair.difference
        return {
            "ours": float(np.nansum(self.counts * pair.ours)),
            "missing": float((self.counts * pair.ours)[self.having(MISSING)].sum()),
            "extra": float((self.counts * pair.theirs)[self.having(EXTRA)].sum()),
            # Differences that cancel must not show as -0.00.
            "net_difference": round(float(np.nansum(difference)), 6) + 0.0,
            "theirs": float(np.nansum(self.counts * pair.theirs)),
            "absolute_difference": float(np.nansum(np.abs(difference))),
            "beyond_tolerance": int(pair.beyond(self.tolerance).sum()),
        }

    def ranked(self, most: int) -> Ints:
        """The ids that differ, with the largest difference in euros first."""
        (rows,) = np.nonzero(self.having(DIFFERS))
        sizes = np.max([np.abs(pair.difference[rows]) for pair in self.amounts.values()], axis=0)
        return rows[np.argsort(-sizes, kind="stable")[:most]]

    def by_group(self, groups: Ints) -> Columns:
        """Of the ids in both files, for each group that has any. Differences are fractions of our total."""
        matched = self.having(AGREES, DIFFERS)
        present, codes = np.unique(groups[matched], return_inverse=True)

        def sums(values: Floats | Bools) -> Floats:
            return np.bincount(codes, values[matched], len(present)).astype(np.float64)

        table: Columns = {"group": present, "members": sums(matched), "differing": sums(self.having(DIFFERS))}
        for name, pair in self.amounts.items():
            total, difference = sums(self.counts * pair.ours), self.counts * pair.difference
            total[total == 0] = np.nan
            table[f"{name}_net"] = sums(difference) / total
            table[f"{name}_absolute"] = sums(np.abs(difference)) / total
        return table
