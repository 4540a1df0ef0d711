"""Uitvaren (Balter 2019, section 1): from entitlements to personal capital."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.allocation import allocate, spreading_fractions
from xlpension.model.arrays import Bools, Floats, Ints
from xlpension.model.parameters import Parameter
from xlpension.model.waarderingskader.inputs import FUNDING, RATE, SPREADING, Fund


@dataclass(frozen=True, eq=False)
class Capital:
    """The fund after uitvaren. The factors are values per unit of entitlement, by age."""

    fund: Fund
    period: int
    rate: float
    liabilities: float
    recovery_capacity: float
    """Λ(0), the herstelcapaciteit."""
    cut: float
    """x(0), the long-term cut in entitlements; negative in a surplus."""
    factor_before: Floats
    factor_after: Floats

    @property
    def before(self) -> Floats:
        """The value of one member's entitlement, by age."""
        return self.fund.entitlements * self.factor_before

    @property
    def after(self) -> Floats:
        """One member's personal capital, by age."""
        return self.fund.entitlements * self.factor_after

    @property
    def change(self) -> Floats:
        """after/before − 1; defined for an age without entitlement too, since the entitlement cancels."""
        return self.factor_after / self.factor_before - 1


def all_horizons(fund: Fund) -> Ints:
    """Every horizon on which some age is paid."""
    return np.arange(fund.last_age - fund.youngest_age + 1)


def is_paid(fund: Fund, ages: Ints, horizons: Ints) -> Bools:
    """Whether each age (across) gets a payment at each horizon (down)."""
    age_then = ages + horizons[:, None]
    return (age_then >= fund.pension_age) & (age_then <= fund.last_age)


def sum_over_payments(fund: Fund, by_horizon: Floats) -> Floats:
    """For each age, the sum of `by_horizon` over the horizons on which that age is paid."""
    # A window that slides from the last horizon to the first; differences of a running sum would lose digits.
    window = np.ones(fund.last_age - fund.pension_age + 1)
    return np.convolve(by_horizon, window)[len(by_horizon) - 1 :: -1]


def age_positions(fund: Fund, ages: ArrayLike | None) -> Ints:
    """Where `ages` stand in the fund's vectors; the retired ages by default."""
    if ages is None:
        return np.arange(fund.pension_age, fund.last_age + 1) - fund.youngest_age
    allowed = Parameter("ages", _("age today"), 0, fund.youngest_age, fund.last_age, whole=True)
    checked = allowed.check_all(ages)
    if not len(checked):
        raise InputError(_("ages is empty; give at least one age"))
    return checked.astype(np.int64) - fund.youngest_age


def allocate_capital(fund: Fund, period: int, rate: float, funding: float) -> Capital:
    """Share F × liabilities over the ages: capital = Σ A·(1 − q(h)·x(0))·exp(−h·r), x(0) = (1 − F)/Λ(0).

    One member aged 86 at r = 0 is owed 100 now and 100 next year. With N = 1 and F = 90% the whole
    deficit of 20 falls on next year:

    >>> round(allocate_capital(Fund([1, 0], None, 86, 87, 86), period=1, rate=0, funding=0.9).cut, 12)
    0.2
    """
    period, rate, funding = int(SPREADING.check(period)), RATE.check(rate), FUNDING.check(funding)
    horizons = all_horizons(fund)
    q = spreading_fractions(horizons, period)
    discount = np.exp(-rate * horizons)
    factor, spread_factor = sum_over_payments(fund, discount), sum_over_payments(fund, q * discount)
    owed = fund.counts * fund.entitlements
    allocation = allocate(float((owed * factor).sum()), float((owed * spread_factor).sum()), funding, q[-1])
    return Capital(
        fund=fund,
        period=period,
        rate=rate,
        liabilities=allocation.liabilities,
        recovery_capacity=allocation.recovery_capacity,
        cut=0.0 - allocation.adjustment,
        factor_before=factor,
        factor_after=allocation.capital(factor, spread_factor),
    )
