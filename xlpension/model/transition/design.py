"""The spreading period and compensation by age that keep each cohort's effect within a band, at the least cost.

A cohort's capital is linear in the compensation, and its effect nearly so in its capital. So each period N is a linear
programme around the last full run. The best one is run in full, and that is repeated until the two agree.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from xlpension.law.limits import BREACHED
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Bools, Columns, Floats, Ints
from xlpension.model.standard_rule.legal_limits.division import division_findings
from xlpension.model.standard_rule.terms import YES, Terms
from xlpension.model.transition._bands import Band, effect_bounds
from xlpension.model.transition.compensation import to_cohorts
from xlpension.model.transition.market import share
from xlpension.model.transition.study import Study
from xlpension.running.progress import advance

PERIODS = range(1, 31)
MARGIN = 1e-4
"""The programme aims this far inside the band, and must foresee each effect as closely."""
_MOST_RUNS = 8
# As shares of the provisions: a small budget to measure the slope with, and the gap below which two costs are equal.
_TRIAL, _NO_COST = 1e-4, 1e-9


class _Period(NamedTuple):
    """Each cohort's capital is `capital` + `slope` × the budget, which the law keeps below `most`."""

    years: int
    capital: Floats
    slope: Floats
    most: float


class _Proposal(NamedTuple):
    period: _Period
    amounts: Floats
    effects: Floats
    miss: float
    reach: tuple[Floats, Floats]
    """The lowest and highest effect that each cohort could get with this period, whatever the others get."""


@dataclass(frozen=True, eq=False)
class Design:
    """`study` is the full run of the cheapest design or, if none `is_found`, of the one that misses least."""

    study: Study
    is_found: bool
    runs: int
    ages: Ints
    amounts: Floats
    outside: Columns
    """The cohorts outside the band; `beyond_reach` if no lawful design brings even that one cohort inside."""


def check_design(study: Study) -> None:
    """Refuse a plan that asks for a design and has none, before any path is drawn."""
    if study.plan.band:
        _lawful_periods(study)


def _lawful_periods(study: Study) -> list[_Period]:
    if (own := study.by_the_rule.members.compensation) is not None and own.any():
        raise InputError(_("the design sets the compensation; leave out the members' own, or the band"))
    if study.by_the_rule.terms.sets_by_table("compensation"):
        raise InputError(_("the design sets the compensation; leave that column out of the priority table"))
    periods = [period for years in PERIODS if (period := _lawful_period(study, years))]
    if not periods:
        raise InputError(
            _("no design is lawful: the conversion breaches a limit with any N, even without compensation")
        )
    return periods


def solve_design(study: Study, band: tuple[float, float], bands: Sequence[Band] = ()) -> Design:
    """Each cohort must also keep within those of the `bands` that are on its effect."""
    periods, bounds = _lawful_periods(study), effect_bounds(bands, study.cohorts.age, study.cohorts.status_names, band)
    ages, sharing = to_cohorts(study.cohorts)
    latest, found = study, None
    for runs in range(1, _MOST_RUNS + 1):
        advance(_("designs"), runs - 1, _MOST_RUNS)
        proposals = [_propose(latest, period, sharing, bounds) for period in periods]
        best = min(proposals, key=lambda each: _rank(each, study))
        budget = float(best.amounts.sum())
        latest = study.under(_terms(study, best.period.years, budget), sharing @ best.amounts)
        effects = _effects(latest)
        if not _is_outside(effects, bounds).any() and _is_lawful(latest):
            found = latest, best.amounts
        if not (np.abs(effects - best.effects) > MARGIN).any():
            break
    latest, amounts = found or (latest, best.amounts)
    return Design(latest, found is not None, runs, ages, amounts, _outside(latest, bounds, proposals))


def _terms(study: Study, years: int, budget: float) -> Terms:
    terms = study.by_the_rule.terms
    justified = terms.N_justified if years == study.law.standard_period else YES
    return replace(terms, N=years, N_justified=justified, compensation=0, compensation_eur=round(budget, 2))


def _is_lawful(study: Study) -> bool:
    return all(finding.verdict != BREACHED for finding in division_findings(study.by_the_rule, study.law))


def _lawful_period(study: Study, years: int) -> _Period | None:
    provisions = study.by_the_rule.balance.provisions
    trial = max(round(_TRIAL * provisions), 1)
    try:
        without, with_some = (study.under(_terms(study, years, budget)) for budget in (0, trial))
    except InputError:  # So low a funding ratio that the rule has no solution with this period.
        return None
    if not _is_lawful(without):
        return None
    balance, total = without.by_the_rule.balance, study.cohorts.total
    taken = {name: cents / 100 / provisions for name, cents in balance.deductions.items()}
    most = balance.funding - 1 - taken["own_funds"] - taken["solidarity_reserve"]  # Pw 150n(7)
    if balance.funding < study.law.thin_funding:
        most = max(most, study.law.most_used - taken["solidarity_reserve"])  # Pw 150n(8)
    if years > study.law.standard_period:
        most = min(most, balance.funding_after - 1)
    capital = total(without.by_the_rule.capital)
    slope = (total(with_some.by_the_rule.capital) - capital) / trial
    return _Period(years, capital, slope, max((most - MARGIN / 100) * provisions, 0))


def _effects(study: Study) -> Floats:
    return study.values.table["effect"][: len(study.cohorts)]


def _is_outside(effects: Floats, band: Floats) -> Bools:
    return (effects < band[0]) | (effects > band[1])


def _propose(run: Study, period: _Period, sharing: Floats, band: Floats) -> _Proposal:
    """The cheapest compensation within the band or, failing that, the least sum of the cohorts' misses."""
    from scipy.optimize import linprog

    opening, unit = run.projection.opening, run.by_the_rule.balance.provisions
    per_euro = share(np.ones(len(run.cohorts)), run.values.table["old_value"][: len(run.cohorts)])
    start = _effects(run) + per_euro * (period.capital - opening.capital - opening.compensation)
    slopes = per_euro[:, None] * (sharing + period.slope[:, None]) * unit
    corners = np.column_stack((start, start[:, None] + slopes * period.most / unit))
    reach, size = (corners.min(axis=1), corners.max(axis=1)), sharing.shape[1]

    rows = np.vstack((-slopes, slopes))
    room = np.concatenate((start - band[0], band[1] - start)) - np.tile(np.clip((band[1] - band[0]) / 4, 0, MARGIN), 2)
    # Compensating an age beyond the band would lower all others, but is no design.
    most_missed = np.append(np.full(len(start), np.inf), np.maximum(-room[len(start) :], 0))
    rows, most_missed, room = (each[np.isfinite(room)] for each in (rows, most_missed, room))
    amounts = np.zeros(size)
    if size:
        within_budget, most = np.ones((1, size)), [period.most / unit]
        solved = linprog(np.ones(size), np.vstack((rows, within_budget)), np.append(room, most))
        if not solved.success:
            table = np.block([[rows, -np.eye(len(rows))], [within_budget, np.zeros((1, len(rows)))]])
            costs = np.append(np.full(size, MARGIN), np.ones(len(rows)))
            most_granted = np.where((start > band[1]) @ sharing > 0, 0, np.inf)
            bounds = [(0, high) for high in (*most_granted, *most_missed)]
            solved = linprog(costs, table, np.append(room, most), bounds=bounds)
        amounts = np.maximum(solved.x[:size], 0) if solved.x is not None else amounts
    miss = float(np.maximum(rows @ amounts - room - MARGIN / 10, 0).sum())
    return _Proposal(period, (amounts * unit).round(2), start + slopes @ amounts, miss, reach)


def _rank(proposal: _Proposal, study: Study) -> tuple[float, float, int]:
    """Of equally cheap designs, the one nearest the standard period."""
    cost = round(proposal.amounts.sum() / study.by_the_rule.balance.provisions / _NO_COST)
    return round(proposal.miss, 6), cost, abs(proposal.period.years - study.law.standard_period)


def _outside(study: Study, band: Floats, proposals: list[_Proposal]) -> Columns:
    cohorts, effects = study.cohorts, _effects(study)
    lowest, highest = (np.array([each.reach[side] for each in proposals]) for side in (0, 1))
    table: Columns = {
        "age": cohorts.age,
        "status": np.array(cohorts.status_names),
        "birth_year": cohorts.birth_year,
        "effect": effects,
        "lowest_effect": lowest.min(axis=0),
        "highest_effect": highest.max(axis=0),
        "beyond_reach": np.logical_and.reduce((highest < band[0]) | (lowest > band[1])),
    }
    return {name: column[_is_outside(effects, band)] for name, column in table.items()}
