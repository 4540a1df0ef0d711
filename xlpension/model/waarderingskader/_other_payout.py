"""The pensioners' benefits under the other choices that Balter (2019) describes.

Those are a constant vaste daling (section 2.1), an opslag for the oldest too (section 2.2), and an exposure that
depends on the horizon (footnote 6). Tables have the horizons down and the retired ages across.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.allocation import allocate, spreading_fractions
from xlpension.model.arrays import Bools, Columns, Floats, Ints
from xlpension.model.legal_cap import CAP_TOLERANCE, vaste_daling_cap
from xlpension.model.waarderingskader.benefits import normal_quantile
from xlpension.model.waarderingskader.capital import Capital, age_positions, is_paid
from xlpension.model.waarderingskader.constant_daling import constant_vaste_daling
from xlpension.model.waarderingskader.inputs import ALPHA, BY_AGE, BY_HORIZON, Inputs, PayoutChoice

NOTHING_LEFT = _("with this redistribution a later benefit would be negative; lower the opslag")


@dataclass(frozen=True, eq=False)
class OtherPayout:
    inputs: Inputs
    standard: Capital
    """Without redistribution."""

    def __post_init__(self) -> None:
        if not (self._kept > 0).all():
            raise InputError(NOTHING_LEFT)

    @property
    def choice(self) -> PayoutChoice:
        return self.inputs.payout

    @property
    def horizons(self) -> Ints:
        fund = self.inputs.fund
        return np.arange(fund.last_age - fund.pension_age + 1)

    @property
    def exposure(self) -> Floats:
        """w(h): the part in equity of the capital that is set aside for horizon h, until it is paid."""
        given = zip_longest(self.choice.w_by_horizon[: len(self.horizons)], self.horizons)
        return np.array([self.inputs.w if each is None else each for each, __ in given])

    @cached_property
    def repayment(self) -> Floats:
        """By horizon, what the opslag takes of a unit of entitlement: equal parts over the first k years."""
        pays = (self.horizons > 0) & (self.horizons <= max(self.choice.indexed_oldest, 1))
        return pays * math.expm1(self.inputs.b) / self.discount[pays].sum()

    @cached_property
    def subsidy(self) -> Floats:
        """By retired age, the part of the opslag that the k oldest do not live to repay."""
        unpaid = math.expm1(self.inputs.b) - np.cumsum(self.repayment * self.discount)
        return np.where(self.horizons < self.choice.indexed_oldest, unpaid, 0)[::-1]

    @cached_property
    def cut(self) -> float:
        """x(0), with the subsidies as a further deficit that all members share by the same rule."""
        fund, standard = self.inputs.fund, self.standard
        cost = (fund.counts * fund.entitlements)[self._retired] @ self.subsidy / standard.liabilities
        spread = standard.recovery_capacity * standard.liabilities
        largest_q = spreading_fractions(fund.last_age - fund.youngest_age, self.inputs.N)
        return 0.0 - allocate(standard.liabilities, spread, self.inputs.F - float(cost), float(largest_q)).adjustment

    @property
    def capital(self) -> Floats:
        """Of one member, by retired age."""
        factor = np.cumsum(self.adjustment * self.discount)[::-1] + self.subsidy
        return self.inputs.fund.entitlements[self._retired] * factor

    @cached_property
    def vaste_daling(self) -> Floats:
        """By horizon and retired age; 0 where there is one payment only."""
        given, horizons = self.inputs, self.horizons[:, None]
        if self.choice.payout_rule == BY_HORIZON:
            decline = (given.b - np.log(self._kept[:, None])) / np.maximum(horizons, 1)
        elif self.choice.payout_rule == BY_AGE:
            decline = constant_vaste_daling(self.standard, given.b)[self._retired]
        else:
            decline = np.array(given.vaste_daling)
        return np.where(self._is_paid & (horizons > 0), decline, 0)

    @property
    def cap(self) -> Floats:
        """By horizon, min(w(h), 35%)·(μ − r)."""
        return np.array([vaste_daling_cap(self.inputs.premium, each) for each in self.exposure])

    def reserved_capital(self) -> Floats:
        """W0(h): the capital, divided over the horizons in proportion to exp(−h·a0(h))."""
        weights = self._is_paid * np.exp(-self.horizons[:, None] * (self.inputs.r + self.vaste_daling))
        return np.where(self._is_paid, self.capital * weights / weights.sum(axis=0), np.nan)

    def expected_benefits(self) -> Floats:
        """W0(h)·exp(h·(r + w(h)·(μ − r)))."""
        growth = np.exp(self.horizons * (self.inputs.r + self.exposure * self.inputs.premium))
        return self.reserved_capital() * growth[:, None]

    def quantiles(self, level: float) -> Floats:
        """The expected benefit × exp(−½·h·w(h)²σ² + z_α·√h·w(h)·σ)."""
        risk = np.sqrt(self.horizons) * self.exposure * self.inputs.sigma
        return self.expected_benefits() * np.exp(risk * (normal_quantile(ALPHA.check(level)) - risk / 2))[:, None]

    def by_age(self) -> Columns:
        return {
            "age": self.inputs.fund.ages[self._retired],
            "capital": self.capital,
            "redistributed": self.capital - self.standard.after[self._retired],
            "first_benefit": self.reserved_capital()[0],
        }

    def by_horizon(self) -> Columns:
        """The vaste daling is the highest of the ages that are still paid then."""
        highest = np.where(self._is_paid, self.vaste_daling, -np.inf).max(axis=1)
        return {
            "horizon": self.horizons,
            "w": self.exposure,
            "vaste_daling": highest,
            "cap": self.cap,
            "breaches_cap": (highest > self.cap + CAP_TOLERANCE) & (self.horizons > 0),
        }

    @property
    def _retired(self) -> Ints:
        return age_positions(self.inputs.fund, None)

    @property
    def _is_paid(self) -> Bools:
        fund = self.inputs.fund
        return is_paid(fund, fund.ages[self._retired], self.horizons)

    @property
    def discount(self) -> Floats:
        return np.exp(-self.inputs.r * self.horizons)

    @property
    def adjustment(self) -> Floats:
        """g(h) = 1 − q(h)·x(0)."""
        return 1 - spreading_fractions(self.horizons, self.inputs.N) * self.cut

    @property
    def _kept(self) -> Floats:
        return self.adjustment - self.repayment
