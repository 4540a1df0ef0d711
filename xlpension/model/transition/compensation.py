"""Who loses by the end of the doorsneesystematiek, and how a budget could make up for it."""

import numpy as np

from xlpension.model.arrays import Columns, Floats, Ints
from xlpension.model.transition._ftk_rules import covered_accrual
from xlpension.model.transition.accounts import Accounts, padded
from xlpension.model.transition.cohorts import Cohorts
from xlpension.model.transition.market import share
from xlpension.model.transition.plan import COVERED, Plan
from xlpension.model.transition.population import Population


def compensation_weights(cohorts: Cohorts) -> Floats:
    """Employees of one age share in proportion to their pension base or, in a closed fund, their provision."""
    return cohorts.base if cohorts.base.any() else cohorts.provision * cohorts.is_employed


def to_cohorts(cohorts: Cohorts) -> tuple[np.ndarray, Floats]:
    """The employees' ages, and the matrix that shares an amount for each age out over the cohorts."""
    weights = compensation_weights(cohorts)
    ages = np.unique(cohorts.age[weights > 0])
    table = weights[:, None] * (cohorts.age[:, None] == ages)
    return ages, table / table.sum(axis=0)


def suggested_compensation(population: Population, plan: Plan, budget: float) -> Columns:
    """By age: the value of the remaining old accrual less that of the remaining contributions, if positive.

    Both are valued on today's curve with the statutory wage growth. The need is scaled to the budget if there is one.
    """
    cohorts, accounts = population.cohorts, population.accounts
    years = np.arange(accounts.flows.shape[1])
    discount, wages = cohorts.conversion.curve.discount(years), (1 + plan.wage_growth) ** years
    ages, sharing = to_cohorts(cohorts)
    of_age = (sharing > 0).T.astype(np.float64)
    by_age = of_age @ accounts.by_cohort(len(cohorts))
    per_year = plan.accrual_rate * accounts.service * _remaining(accounts, discount)
    accrual = by_age @ (per_year @ (wages * _covered(accounts, plan, discount, per_year)))
    contributions = by_age @ (plan.contribution * accounts.base @ (wages * discount))
    need, base = np.maximum(accrual - contributions, 0), of_age @ cohorts.base
    suggested = need * budget / need.sum() if budget and need.any() else need
    return {
        "age": ages,
        "pension_base": base,
        "accrual_value": accrual,
        "contribution_value": contributions,
        "need": need,
        "suggested": suggested,
        "suggested_rate": share(suggested, base, np.nan),
    }


def _covered(accounts: Accounts, plan: Plan, discount: Floats, accrual_value: Floats) -> Floats | float:
    """By year: the share of the old accrual that the contributions would pay for if rates follow today's curve."""
    if plan.old_accrual != COVERED:
        return 1
    if plan.old_premium_rate is not None:
        discount = (1 + plan.old_premium_rate) ** -np.arange(len(discount), dtype=np.float64)
        accrual_value = plan.accrual_rate * accounts.service * _remaining(accounts, discount)
    return covered_accrual(plan.old_contribution_rate * accounts.base.sum(axis=0) * discount, accrual_value.sum(axis=0))


def _remaining(accounts: Accounts, discount: Floats) -> Floats:
    """Today's value of a unit's payments from each year on."""
    return np.cumsum((accounts.flows * discount)[:, ::-1], axis=1)[:, ::-1]


def compensation_from_contributions(accounts: Accounts, plan: Plan, ages: Ints, rates: Floats) -> Floats:
    """By account and year, in today's wages: who gets the extra contribution (Pw 150f(1)(a), (b)).

    Each year all employees, entrants too, share it in proportion to pension base × the rate for the age that they have
    then. Where no age has a rate, the pension base alone decides.
    """
    base = padded(accounts.base, plan.compensation_years)
    weights = base * np.interp(accounts.age[:, None] + np.arange(plan.compensation_years), ages, rates)
    weights = np.where(weights.any(axis=0), weights, base)
    return plan.compensation_contribution * base.sum(axis=0) * share(weights, weights.sum(axis=0))
