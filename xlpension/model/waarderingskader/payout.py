"""Invaren with a horizon-dependent vaste daling (Balter 2019, section 2.2)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.allocation import spreading_fractions
from xlpension.model.arrays import Bools, Floats, Ints
from xlpension.model.legal_cap import CAP_TOLERANCE, vaste_daling_cap
from xlpension.model.parameters import Parameter, show
from xlpension.model.waarderingskader.capital import Capital, all_horizons, sum_over_payments
from xlpension.model.waarderingskader.inputs import EXPOSURE, OPSLAG, PREMIUM, Fund


def opslag_too_high(opslag: str, highest: str) -> str:
    """The refusal, from figures as they are shown. The twin words it with formulas in their place."""
    return _(
        "b (opslag) is {opslag}; with this fund it must be below {highest}%, since next year's benefit pays for it",
        opslag=opslag,
        highest=highest,
    )


OPSLAG_TOO_HIGH = opslag_too_high("{opslag}", "{highest}")


def checked_horizons(fund: Fund, horizons: ArrayLike | None) -> Ints:
    """`horizons` as whole years; by default those of a member who retires today."""
    if horizons is None:
        return np.arange(fund.last_age - fund.pension_age + 1)
    longest = fund.last_age - fund.youngest_age
    checked = Parameter("horizons", _("years ahead"), 0, 0, longest, whole=True).check_all(horizons)
    if not len(checked):
        raise InputError(_("horizons is empty; give at least one horizon"))
    return checked.astype(np.int64)


@dataclass(frozen=True, eq=False)
class Payout:
    """The vaste daling that gives every pensioner but the oldest a first benefit of A·exp(b).

    Vectors run over all horizons from 0. With g(h) = 1 − q(h)·x(0), everything follows from
    `log_level` = ln(g(h)^y(h)), which exists at F = 100% too, where y(h) does not.
    """

    capital: Capital
    opslag: float
    log_adjustment: Floats
    """ln g(h)."""
    log_level: Floats

    @property
    def horizons(self) -> Ints:
        return all_horizons(self.capital.fund)

    @property
    def vaste_daling(self) -> Floats:
        """vd(h) = −ln(g(h)^y(h))/h, an average over h years; 0 at h = 0."""
        return 0.0 - self.log_level / np.maximum(self.horizons, 1)

    @property
    def projection_rate(self) -> Floats:
        """a0(h) = r + vd(h)."""
        return self.capital.rate + self.vaste_daling

    @property
    def approximate_projection_rate(self) -> Floats:
        """The note's a0(h) ≈ r + q(h)·x(0)/h, which knows no opslag."""
        q = spreading_fractions(self.horizons, self.capital.period)
        return self.capital.rate + q * self.capital.cut / np.maximum(self.horizons, 1)

    @property
    def yearly_decline(self) -> Floats:
        """h·vd(h) − (h−1)·vd(h−1): the decline from year h−1 to year h, continuously compounded."""
        return 0.0 - np.diff(self.log_level, prepend=0.0)

    @property
    def exponent(self) -> Floats:
        """y(h): 1 without opslag and at h = 0; NaN where it is undefined, at F = 100% with b ≠ 0."""
        if self.opslag == 0:
            return np.ones_like(self.log_level)
        if self.capital.cut == 0:
            return np.full_like(self.log_level, np.nan)
        return np.concatenate(([1.0], self.log_level[1:] / self.log_adjustment[1:]))

    @cached_property
    def reserve_weights(self) -> Floats:
        """exp(−h·a0(h)): capital is reserved for each horizon in proportion to this."""
        return np.exp(self.log_level - self.capital.rate * self.horizons)

    @cached_property
    def benefit_level(self) -> Floats:
        """By age, capital divided by the annuity factor at a0(h); W0(h) is this times `reserve_weights`."""
        return self.capital.after / sum_over_payments(self.capital.fund, self.reserve_weights)

    def breaches_cap(self, premium: float, exposure: float) -> Bools:
        """Where vd(h) exceeds the legal cap. Nothing is clipped, and h = 0 has no vaste daling to test."""
        cap = vaste_daling_cap(PREMIUM.check(premium), EXPOSURE.check(exposure))
        return (self.vaste_daling > cap + CAP_TOLERANCE) & (self.horizons > 0)


def design_payout(capital: Capital, opslag: float) -> Payout:
    """Solve the note's recursion for y(h) in closed form.

    g(1)^y(1) = g(1)·exp(−b) − (1 − exp(−b))·exp(r), and g(h)^y(h) = g(h)·exp(−b) for h ≥ 2.
    Refused from b = ln(1 + g(1)·exp(−r)), where next year's benefit is used up.
    """
    opslag = OPSLAG.check(opslag)
    cuts = spreading_fractions(all_horizons(capital.fund), capital.period) * capital.cut
    first_year_loss = cuts[1] + math.expm1(opslag) * math.exp(capital.rate)
    if not first_year_loss < 1:
        highest = math.floor(math.log1p((1 - cuts[1]) * math.exp(-capital.rate)) * 10_000) / 100
        raise InputError(opslag_too_high(show(opslag), show(highest)))
    log_adjustment = np.log1p(-cuts)
    log_level = log_adjustment - opslag
    log_level[:2] = 0, math.log1p(-first_year_loss) - opslag
    return Payout(capital, opslag, log_adjustment, log_level)
