"""Who is in the pool today and who joins it later."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Bools, Floats, frozen
from xlpension.model.parameters import Parameter
from xlpension.running import limits

AGES = Parameter("ages", _("age"), 67, 0, limits.OLDEST_AGE, whole=True, help=_("Of this group today, in years."))
PENSION_AGES = Parameter(
    "pension_ages", _("pension age"), 67, 0, limits.OLDEST_AGE, whole=True,
    help=_("The age at which this group joins the pool."),
)  # fmt: skip
CAPITALS = Parameter(
    "capitals", _("capital of the group"), 0, 0, 1e13, help=_("Of all its members together, in euros.")
)


@dataclass(frozen=True, eq=False, init=False)
class PoolMembers:
    """Groups by whole age, each with its total capital. A group below its pension age joins on reaching it."""

    ages: Floats
    capitals: Floats
    pension_ages: Floats

    def __init__(self, ages: ArrayLike, capitals: ArrayLike, pension_ages: ArrayLike | None = None) -> None:
        given = {AGES: ages, CAPITALS: capitals, PENSION_AGES: ages if pension_ages is None else pension_ages}
        for parameter, values in given.items():
            vars(self)[parameter.name] = frozen(parameter.check_all(values, _("group")))
        if not len(self.ages) == len(self.capitals) == len(self.pension_ages):
            raise InputError(
                _(
                    "there are {ages} ages, {capitals} capitals and {pension_ages} pension ages; each group must have "
                    "one of each",
                    ages=len(self.ages),
                    capitals=len(self.capitals),
                    pension_ages=len(self.pension_ages),
                )
            )
        if not self.capitals[self.retired].sum() > 0:
            raise InputError(_("the pool is empty; at least one member with capital must have reached the pension age"))

    @property
    def retired(self) -> Bools:
        return self.ages >= self.pension_ages

    @classmethod
    def grouped(cls, ages: ArrayLike, capitals: ArrayLike, pension_ages: ArrayLike) -> "PoolMembers":
        """From persons with exact ages. Ages go to the nearest year; whoever is not retired waits at least one.

        >>> PoolMembers.grouped([69.8, 70.3, 66.9], [1, 2, 4], [67, 65, 67]).ages.tolist()
        [66.0, 70.0]
        """
        exact, start = np.asarray(ages, np.float64), np.asarray(pension_ages, np.float64)
        retired = exact >= start
        entry_age = _nearest(np.where(retired, exact, start))
        wait = np.where(retired, 0, np.clip(_nearest(start - exact), 1, np.maximum(entry_age, 1)))
        entry_age = np.maximum(entry_age, wait)
        base = limits.OLDEST_AGE + 1
        totals = np.bincount(((entry_age - wait) * base + entry_age).astype(np.int64), np.asarray(capitals, np.float64))
        keys = np.flatnonzero(totals)
        return cls(keys // base, totals[keys], keys % base)


def _nearest(years: Floats) -> Floats:
    return np.floor(years + 0.5)


def example_members() -> PoolMembers:
    """An invented pool of pensioners aged 67 to 100 with about 100 million; each older year has less."""
    ages = np.arange(67, 101)
    return PoolMembers(ages, 1000 * np.round(8000 * ((102 - ages) / 35) ** 1.9))
