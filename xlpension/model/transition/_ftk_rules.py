"""The rules of the old scheme, each with its formula and its article. Amounts and ratios are by path.

V is the provision and F the funding ratio. A fund that owes nothing has NaN for its ratios, so no comparison holds.
"""

from typing import NamedTuple

import numpy as np

from xlpension.law import Law
from xlpension.model._settings import YES
from xlpension.model.arrays import Bools, Floats, Ints
from xlpension.model.transition.market import Year, share, summed
from xlpension.model.transition.plan import COVERED, WAGES, Plan

_MOST_PHASED = 0.5


class Policy(NamedTuple):
    """All that the old scheme reads of a plan, so plans with the same policy have the same old scheme."""

    contribution: float
    accrual_rate: float
    equity: float
    hedge: float
    required_funding: float
    minimum_funding: float
    years_below_minimum: int
    inflation: float
    follows_wages: bool
    follows_wages_in_service: bool
    catches_up: bool
    covers_accrual: bool
    premium_rate: float | None
    cut_years: int

    @classmethod
    def of(cls, plan: Plan) -> "Policy":
        return cls(
            contribution=plan.old_contribution_rate,
            accrual_rate=plan.accrual_rate,
            equity=plan.old_equity,
            hedge=plan.old_hedge,
            required_funding=plan.required_funding,
            minimum_funding=plan.minimum_funding,
            years_below_minimum=plan.years_below_minimum,
            inflation=plan.inflation,
            follows_wages=plan.old_indexation == WAGES,
            follows_wages_in_service=(plan.old_indexation_active or plan.old_indexation) == WAGES,
            catches_up=plan.old_catch_up == YES,
            covers_accrual=plan.old_accrual == COVERED,
            premium_rate=plan.old_premium_rate,
            cut_years=plan.old_cut_years,
        )


class Membership(NamedTuple):
    """By account."""

    arrears: Floats
    """Today's missed indexation, as a share of the pension."""
    is_employed: Bools


def covered_accrual(contributions: Floats, cost: Floats) -> Floats:
    """The share of the year's accrual that is granted, if that is the fund's policy (Besluit 46c(3)(a)).

    min(1, contributions / the cost of the full accrual)
    """
    return np.minimum(share(contributions, cost, 1), 1)


def annuity_at_flat_rate(flows: Floats, rate: float) -> Floats:
    """The cost of a unit for a fund that tests its contribution at a flat rate: ∑ k(h) / (1 + rate)^h."""
    return flows @ (1 + rate) ** -np.arange(flows.shape[1], dtype=np.float64)


def assets_at_market(assets: Floats, hedged: Floats, provision: Floats, year: Year, policy: Policy) -> Floats:
    """Assets × (1 + R0 + w(RS − R0) − (1 − w) × the cost of bonds) + hedge × (V at the year end − V × (1 + R0)).

    `hedged` is V after the year's payments. A fund that owes nothing holds no equity.
    """
    equity = np.where(provision > 0, policy.equity, 0)
    growth = year.cash + equity * year.excess - np.maximum(1 - equity, 0) * year.bond_cost
    return assets * growth + policy.hedge * (provision - hedged * year.cash)


def policy_ratio(opening: Floats, closing: Floats) -> Floats:
    """Fp, the twelve-month mean of F (Pw 133a), taken as the mean of the year's opening and closing F."""
    return (np.where(np.isnan(opening), closing, opening) + closing) / 2


def ambition(inflation: Floats, real_wage_growth: float, follows_wages: Bools) -> Floats:
    """The rise in prices π, or in wages (1 + π)(1 + real growth) − 1, but never a fall (FTK 15(1), (4))."""
    return np.maximum((1 + inflation) * (1 + real_wage_growth * follows_wages) - 1, 0)


def lasting_cost(flows: Floats, forecast: Floats, law: Law) -> Floats:
    """T for a unit of each account: what it costs to grant the `forecast` ambition i(h) every year (FTK 15(3)).

    T = ∑ k(h) × ((1 + i(0)) × … × (1 + i(h)) − 1) / (1 + the net equity parameter)^h
    """
    extra = np.cumprod(1 + forecast, axis=1) - 1
    return np.einsum("ah,ah->a", flows, extra / (1 + law.net_equity_return) ** np.arange(flows.shape[1]))


def indexation(ratio: Floats, provision: Floats, lasting: Floats, law: Law) -> Floats:
    """The share of the year's ambition that is granted (Pw 137(2)(a), (b), FTK 15(2)–(4)).

    Nothing up to the floor for Fp, and above it min(1, (Fp − floor) × V / T).
    """
    available = np.where(ratio > law.indexation_floor, (ratio - law.indexation_floor) * provision, 0)
    return np.where(available > 0, np.minimum(share(available, lasting, 1), 1), 0)


def catch_up(
    ratio: Floats, provision: Floats, lasting: Floats, factor: Floats, arrears: Floats, policy: Policy, law: Law
) -> Floats:
    """The share of the `arrears` that is made good (Pw 137(2)(c)), after the year's pensions have grown by `factor`.

    The law's share of the room may be spent, where room = Fp × V − factor × max(floor × V + T, required × V).
    """
    needed = np.maximum(law.indexation_floor * provision + lasting, policy.required_funding * provision)
    room = np.where(ratio > law.indexation_floor, np.maximum(ratio * provision - factor * needed, 0), 0)
    return np.minimum(share(law.catch_up_share * room, arrears), 1)


def recovery_cut(
    ratio: Floats, assets: Floats, provision: Floats, coming: Floats, year: Year, policy: Policy, law: Law
) -> Floats:
    """Below the required level: one year's part of the cut that reaches it within the plan (Pw 134, 138, 139).

    `coming` is the value c(h) of each of the n years' payments. The assets are expected to grow by g a year beyond
    the curve, so they afford the share assets / (∑ c(h)/g^h + required × (V − ∑ c(h))/g^n) of the pensions.
    """
    years = law.recovery_years
    risk_free = year.prices[years] ** (-1 / years) - 1
    growth = 1 + policy.equity * np.maximum(law.net_equity_return - risk_free, 0)
    discounts = np.exp(np.outer(-np.arange(years + 1), np.log(growth)))
    at_end = policy.required_funding * (provision - coming.sum(axis=0))
    affordable = share(assets, summed(coming, discounts[:-1]) + at_end * discounts[-1], 1)
    return np.where(ratio < policy.required_funding, np.clip(1 - affordable, 0, 1) / years, 0)


def readings_below(earlier: Ints, ratio: Floats, policy: Policy) -> Ints:
    """How many yearly readings in a row Fp has been below the minimum (Pw 140(1))."""
    return np.where(ratio < policy.minimum_funding, earlier + 1, 0)


def is_overdue(readings: Ints, funding: Floats, policy: Policy, law: Law) -> Bools:
    """The law's number of readings is reached, and F is below the minimum too (Pw 140(1), (3))."""
    return (readings >= law.readings_below_minimum) & (funding < policy.minimum_funding)


def minimum_cut(funding: Floats, policy: Policy) -> Floats:
    """The cut that brings F to the minimum at once: 1 − F / minimum (Pw 140(1))."""
    return 1 - np.maximum(funding, 0) / policy.minimum_funding


def phased_cut(cut: Floats, provision: Floats, coming: Floats, years: int) -> Floats:
    """The factors on benefits in 0, 1, … years that take `cut` off V at once, in n equal steps (Pw 140(1)).

    They are 1 − x(h + 1)/n, and the last continues. The early benefits, worth `coming` = c(h), escape part of it, so
    x = cut × V / (V − ∑ c(h) × (1 − (h + 1)/n)). What x has above a half is taken at once.
    """
    steps = np.arange(1, years + 1) / years
    reached = provision - (1 - steps) @ coming[:years]
    phased = np.minimum(share(cut * provision, reached), _MOST_PHASED)
    return (1 - np.outer(steps, phased)) * share((1 - cut) * provision, provision - phased * reached, 1)
