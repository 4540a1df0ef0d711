"""The reserve's test: the plan beside the same plan without a reserve, by generation.

The reserve must make benefits steadier or higher for all generations, and none may only pay or only gain (Pw 10d(3),
10e(3), Besluit 1h(2), (3)). The law gives no measure for either, so those below are ours.
"""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from xlpension.messages.language import _
from xlpension.model.arrays import Bools, Columns, Floats, Ints
from xlpension.model.cp2022.paths import Paths
from xlpension.model.monte_carlo._blocks import quantile_columns
from xlpension.model.transition._reserve_flows import paid_and_received
from xlpension.model.transition._together import Lineup, lineups, over_paths
from xlpension.model.transition.expectations import LEVELS, SMALLEST_FALL, YEARS_AHEAD
from xlpension.model.transition.market import Year, share
from xlpension.model.transition.population import Population
from xlpension.model.transition.study import Study

BIRTH_YEARS = 5
NEGLIGIBLE = 0.01
"""A generation only pays if it receives less than this share of what it pays in, and only gains in the reverse case."""
PASSES, NO_BETTER, ONLY_PAYS, ONLY_GAINS, TOO_LATE = "passes", "no_better", "only_pays", "only_gains", "not_tested"
FAILING = (NO_BETTER, ONLY_PAYS, ONLY_GAINS)
_CASES = ("with", "without")
_NOISE = 1e-9


def without_reserve(study: Study) -> Study:
    """The opening reserve is left in what the rule divides, and nothing is levied."""
    terms = replace(study.by_the_rule.terms, solidarity_reserve=0, solidarity_reserve_eur=0)
    if terms.priorities is not None and terms.priorities.solidarity_reserve is not None:
        nothing = [0] * len(terms.priorities.funding)
        terms = replace(terms, priorities=replace(terms.priorities, solidarity_reserve=nothing))
    plan = replace(study.plan, reserve_from_contributions=0, reserve_from_excess_return=0, reserve_from_capital=0)
    return study.variant(terms, plan)


def reserve_test(study: Study) -> Columns:
    """A row for each generation, oldest first. Euros are market values, and pensions are per member and real."""
    population, other = study.population, without_reserve(study)
    first_born, of_cohort = np.unique(_birth_years(study) // BIRTH_YEARS * BIRTH_YEARS, return_inverse=True)
    groups = (np.arange(len(first_born))[:, None] == of_cohort[population.accounts.cohort]).astype(np.float64)
    table: Columns = {
        "born_from": first_born,
        "born_to": first_born + BIRTH_YEARS - 1,
        "members": np.bincount(of_cohort, population.members),
        **paid_and_received(study, groups),
    }
    forgone = groups @ (other.projection.capital - study.projection.capital)
    table["paid_in"] = table["paid_in"] + forgone
    table |= _pensions(study, other, groups)
    table["verdict"] = _verdicts(table, _is_seen(population, groups, study.plan.years))
    return {name: column[groups.any(axis=1)] for name, column in table.items()}


def _birth_years(study: Study) -> Ints:
    """Of today's cohorts, and then of the entrants."""
    cohorts, joins = study.cohorts, np.arange(1, len(study.population.entrants) + 1)
    return np.append(cohorts.birth_year, (cohorts.birth_year + cohorts.age).min() + joins - study.plan.entry_age)


def _is_seen(population: Population, groups: Floats, years: int) -> Bools:
    """Whether the horizon leaves all of a generation ten years of pension, or all that it has."""
    accounts = population.accounts
    return groups @ (np.minimum(accounts.retires + YEARS_AHEAD, accounts.last_year) > years) == 0


def _verdicts(table: Columns, is_seen: Bools) -> Any:
    paid, received = table["paid_in"], table["received"]
    is_higher = [table[f"with_{level}"] > table[f"without_{level}"] * (1 + _NOISE) for level in ("p05", "p50")]
    with_it, without = (np.nan_to_num(table[f"{case}_fall_chance"] * table[f"{case}_fall_size"]) for case in _CASES)
    conditions = {
        TOO_LATE: ~is_seen | np.isnan(table["with_p50"]),
        ONLY_PAYS: received < NEGLIGIBLE * paid,
        ONLY_GAINS: paid < NEGLIGIBLE * received,
        NO_BETTER: ~(is_higher[0] | is_higher[1] | (with_it < without - _NOISE)),
    }
    return np.select(list(conditions.values()), list(conditions), PASSES)


def _pensions(study: Study, other: Study, groups: Floats) -> Columns:
    """Under P: each generation's real pension as a mean over its years of payment, and its falls in those years.

    Both weigh a year by the chance that the pension is then paid, to the member or to their survivors.
    """
    ((lineup, __),) = lineups([study.projection, other.projection], study.p_paths, costs=True)
    lineup = replace(lineup, starts=[lineup.starts[new] for *__, new in lineup.cases])
    accounts, members = lineup.accounts, study.population.members
    years = np.arange(accounts.flows.shape[1])
    paid = accounts.flows * ((years >= accounts.retires[:, None]) & (years <= study.plan.years))
    has_pension = paid.any(axis=1) & (accounts.pension > 0)
    # A cohort with two accounts is counted once.
    accounts_each = np.bincount(accounts.cohort, has_pension, len(members)).astype(float)
    heads = has_pension * share(members, accounts_each)[accounts.cohort]
    to_mean = share(groups * share(accounts.pension, paid.sum(axis=1)), (groups @ heads)[:, None], np.nan)
    to_falls = groups * share(heads, accounts.pension)
    observe, unit = partial(_observe, to_mean, to_falls), _("scenarios under P, for the reserve's test")
    pieces = [each for (each,) in over_paths(observe, [lineup], study.p_paths, study.workers, unit)]
    table: Columns = {}
    for place, case in enumerate(_CASES):
        pensions = np.hstack([each[place][0] for each in pieces])
        table |= quantile_columns(case, pensions, {level: LEVELS[level] for level in ("p05", "p50")})
        seen, falls, total = np.sum([each[place][1] for each in pieces], axis=0)
        table |= {f"{case}_fall_chance": share(falls, seen, np.nan), f"{case}_fall_size": share(total, falls, np.nan)}
    return table


class _Watcher:
    """By account, weighted by its payments: the real units, and the years, the falls and their sizes."""

    def __init__(self, lineup: Lineup, count: int) -> None:
        self._accounts = lineup.accounts
        self.real, self._last_year = np.zeros((2, len(lineup.accounts), count))
        self.falls = np.zeros((3, len(lineup.accounts)))

    def watch(self, year: Year, units: Floats) -> None:
        rows = year.retired
        self.real[rows] += units[rows] * year.payment[rows, None] / year.price_index
        kept = share(units[rows], self._last_year[rows], 1)
        fell = kept < 1 - SMALLEST_FALL
        tallies = (self._last_year[rows] > 0, fell, (1 - kept) * fell)
        self.falls[:, rows] += np.array([each.sum(axis=1) for each in tallies]) * year.payment[rows]
        self._last_year[rows] = units[rows]


def _observe(to_mean: Floats, to_falls: Floats, lineup: Lineup, paths: Paths) -> list[tuple[Floats, Floats]]:
    watchers = [_Watcher(lineup, paths.equity.shape[1]) for __ in lineup.starts]
    for year, place, scheme in lineup.walk(paths):
        watchers[place].watch(year, scheme.benefit_units)
    return [(to_mean @ each.real, each.falls @ to_falls.T) for each in watchers]
