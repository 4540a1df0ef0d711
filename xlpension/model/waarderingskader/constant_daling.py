"""Invaren with a constant vaste daling (Balter 2019, section 2.1).

The note treats pensioners. A younger member's capital is carried to the pension date at r, and the
vaste daling runs from there.
"""

import math

import numpy as np

from xlpension.model.arrays import Floats, Ints
from xlpension.model.waarderingskader.benefits import years_to_first_payment
from xlpension.model.waarderingskader.capital import Capital
from xlpension.model.waarderingskader.inputs import OPSLAG, VASTE_DALING, Fund

# The logarithm of the annuity is convex and nearly straight, so Newton's method converges from any start.
NEWTON_STEPS = 8


def later_payments(fund: Fund) -> Ints:
    """By age, how many payments follow the first."""
    return fund.last_age - np.maximum(fund.ages, fund.pension_age)


def factor_at_first_payment(capital: Capital) -> Floats:
    """By age, capital per unit of entitlement on the day of the first payment."""
    return capital.factor_after * np.exp(capital.rate * years_to_first_payment(capital.fund))


def later_value(capital: Capital, opslag: float) -> Floats:
    """By age, what is left for later payments per unit of first benefit; NaN where nothing can be."""
    left = factor_at_first_payment(capital) * math.exp(-opslag) - 1
    return np.where((later_payments(capital.fund) > 0) & (left > 0), left, np.nan)


def newton_steps(capital: Capital, opslag: float) -> list[Floats]:
    """Successive estimates of the projection rate a that solves Σ_{k≥1} exp(−k·a) = `later_value`."""
    log_target = np.log(later_value(capital, opslag))
    payments = later_payments(capital.fund)
    years = np.arange(1.0, max(payments.max(), 1) + 1)
    is_paid = years <= np.maximum(payments, 1)[:, None]
    rates, steps = np.full(len(payments), capital.rate), []
    for _ in range(NEWTON_STEPS):
        discount = np.exp(-rates[:, None] * years) * is_paid
        annuity = discount.sum(axis=1)
        rates = rates + (np.log(annuity) - log_target) * annuity / (discount @ years)
        steps.append(rates)
    return steps


def constant_vaste_daling(capital: Capital, opslag: float) -> Floats:
    """By age, the one vaste daling that makes the first benefit A·exp(b).

    NaN where there is none: at the oldest age, and where the first benefit alone would take all capital.
    """
    return newton_steps(capital, OPSLAG.check(opslag))[-1] - capital.rate


def income_jump(capital: Capital, vaste_daling: float) -> Floats:
    """By age, first benefit/entitlement − 1 when one constant vaste daling is imposed on all."""
    payments = later_payments(capital.fund)
    discount = np.exp(-(capital.rate + VASTE_DALING.check(vaste_daling)) * np.arange(payments.max() + 1))
    return factor_at_first_payment(capital) / np.cumsum(discount)[payments] - 1
