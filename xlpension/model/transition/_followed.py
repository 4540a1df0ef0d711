"""Some pensions followed through their years of payment under P, and an entrant's chance of the objective."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xlpension.model.arrays import Columns, Floats, Ints
from xlpension.model.standard_rule.members import ACTIVE, DEFERRED, RETIRED
from xlpension.model.transition.market import Year, share
from xlpension.model.transition.plan import Plan
from xlpension.model.transition.population import Population

YEARS_FOLLOWED, OLDEST_FOLLOWED = 30, 100
Seen = NDArray[np.float32]
"""Real pensions: the rows of a `Followed` down, and paths across."""


@dataclass(frozen=True, eq=False)
class Followed:
    """Each row is a pension in one year: `weights` times the units of `accounts`, in today's prices.

    The rows of `labels` come first. If there is one more, it is an entrant's first pension over their pension base.
    """

    labels: Columns
    year: Ints
    accounts: Ints
    weights: Floats

    @classmethod
    def of(cls, population: Population, plan: Plan) -> "Followed":
        accounts, cohorts = population.accounts, population.cohorts
        per_member = share(accounts.pension, population.members[accounts.cohort])
        rows: list[tuple[int, int]] = []
        for cohort in _nearest_cohorts(population, plan.shown_ages):
            own = accounts.cohort == cohort
            first = accounts.retires[own].max()
            last = min(accounts.last_year[own].min(), plan.years, max(OLDEST_FOLLOWED - cohorts.age[cohort], first))
            rows += [(cohort, year) for year in range(first, min(last, first + YEARS_FOLLOWED) + 1)]
        of_cohort, year = np.array(rows, np.int64).reshape(-1, 2).T
        labels: Columns = {
            "age": cohorts.age[of_cohort],
            "status": np.array(cohorts.status_names)[of_cohort],
            "year": year,
            "age_then": cohorts.age[of_cohort] + year,
        }
        weights = (accounts.cohort == of_cohort[:, None]) * per_member
        # An entrant's unit is a pension as large as their base, which under P follows prices.
        is_first_entrant = accounts.cohort == len(cohorts)
        if (retires := accounts.retires[is_first_entrant]).size and retires[0] <= plan.years:
            year, weights = np.append(year, retires), np.vstack((weights, is_first_entrant))
        used = np.flatnonzero(weights.any(axis=0))
        return cls(labels, year, used, weights[:, used])

    def watch(self, year: Year, units: Floats, seen: Seen) -> None:
        """Fills in this year's rows of `seen`."""
        if (due := self.year == year.number).any():
            seen[due] = self.weights[due] @ units[self.accounts] / year.price_index

    def split(self, seen: Seen) -> tuple[Seen, Seen]:
        """The rows of the labels, and the entrant's row or none."""
        return seen[: len(self.labels["year"])], seen[len(self.labels["year"]) :]


def _nearest_cohorts(population: Population, ages: tuple[int, ...]) -> list[int]:
    """For each age the nearest cohort with a pension of its own, once; of several statuses the largest."""
    cohorts, accounts = population.cohorts, population.accounts
    has_pension = accounts.by_cohort(len(cohorts)) @ accounts.pension > 0
    is_own = has_pension & np.isin(cohorts.status, (ACTIVE, DEFERRED, RETIRED))
    among = np.flatnonzero(is_own if is_own.any() else has_pension)
    ranked = (np.lexsort((-cohorts.members[among], np.abs(cohorts.age[among] - age))) for age in ages)
    return list(dict.fromkeys(int(among[order[0]]) for order in ranked if len(order)))


def chance_of_objective(first_pensions: Seen, objective: float) -> Columns:
    """For each row, the share of paths on which it reaches the objective (Pw 10a(1), Besluit 1c(1))."""
    chance = (first_pensions >= np.float32(objective)).mean(axis=1)
    error = np.sqrt(chance * (1 - chance) / first_pensions.shape[1])
    return {"objective": np.full(len(chance), objective), "chance": chance, "chance_error": error}
