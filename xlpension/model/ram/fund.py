"""The fund's rules and its stationary start."""

import math
from dataclasses import dataclass

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model._settings import NO, check_settings, choice, like, named, number, settings_of, share
from xlpension.model.arrays import Floats
from xlpension.model.monte_carlo import runner
from xlpension.model.parameters import show
from xlpension.model.scenarios.paths import TypicalYear
from xlpension.running import limits


@dataclass(frozen=True)
class RamFund:
    """Amounts are real, in today's yearly wage of one cohort.

    `theta` 0 stands for (15), which centres the funding ratio on 100%. `F` 0 stands for the funding ratio at
    which the fund gives the expected log return as indexation.
    """

    # fmt: off
    alpha: float = number(
        _("smoothing parameter"), 0.2, 0.02, 1, aliases=("α",),
        help=_("The part of the gap to the target funding ratio that is indexed in a year; 1 is no smoothing."),
    )
    w: float = share(
        _("share in equity"), 0.5,
        help=_("The part of the assets that is invested in equity; the rest earns the short rate."),
    )
    theta: float = share(
        _("target funding ratio"), 0, high=2, aliases=("θ",), zero=_("stationary"),
        help=_("The funding ratio at which nothing is indexed. 0 takes the one that centres the fund on 100%."),
    )
    F: float = share(
        _("funding ratio today"), 0, high=3, aliases=("funding",), zero=_("stationary"),
        help=_("The assets over the liabilities at the start. 0 starts the fund in its equilibrium."),
    )
    past_extra: float = share(
        _("extra past indexation"), 0, -0.05, 0.05,
        help=_("Added to the yearly indexation of the past, from which today's entitlements follow."),
    )
    contribution: float = share(
        _("contribution"), 0.1, exclusive=True,
        help=_("The part of the wage that is paid in each year."),
    )
    active: int = number(
        _("active cohorts"), 40, 1, limits.OLDEST_AGE // 2, whole=True,
        help=_("The number of years in which a member contributes."),
    )
    retired: int = number(
        _("retired cohorts"), 20, 1, limits.OLDEST_AGE // 2, whole=True,
        help=_("The number of years in which a member draws a pension."),
    )
    zeta: float = number(
        _("memory of mean indexation"), 0.98, 0.5, 1, aliases=("ζ",),
        help=_("The weight of last year's mean in the running mean of the indexation."),
    )
    stress: str = choice(
        _("crisis in the first year"), NO,
        help=_("Whether every scenario starts with a crash in equity, to see how the fund recovers."),
    )
    years: int = like(runner.YEARS, default=60)
    # fmt: on

    def __post_init__(self) -> None:
        check_settings(self)
        for setting in (THETA, FUNDING):
            if 0 < (value := getattr(self, setting.name)) < 0.1:
                raise InputError(
                    _(
                        "{setting} is {value}; it must be at least 10%, or 0 for the default",
                        setting=setting.title,
                        value=show(value),
                    )
                )


FUND_SETTINGS = settings_of(RamFund)
ALPHA, EQUITY_SHARE, THETA, FUNDING, PAST_EXTRA = named(RamFund, "alpha w theta F past_extra")
CONTRIBUTION, ACTIVE, RETIRED, MEMORY, STRESS, YEARS = named(RamFund, "contribution active retired zeta stress years")


@dataclass(frozen=True)
class Start:
    """The state after a long past with constant indexation and wage growth; all three rates are logarithms."""

    fund: RamFund
    log_return: float
    wage_growth: float = 0

    @classmethod
    def expecting(cls, fund: RamFund, year: TypicalYear) -> "Start":
        real_return, real_wages = year.portfolio(fund.w) / year.prices, year.wages / year.prices
        return cls(fund, year.mean(np.log(real_return)), year.mean(np.log(real_wages)))

    @property
    def theta(self) -> float:
        """exp(−μ_log/α), (15), unless the fund has its own.

        >>> round(Start(RamFund(), log_return=0.022).theta, 3)
        0.896
        """
        return self.fund.theta or math.exp(-self.log_return / self.fund.alpha)

    @property
    def funding_ratio(self) -> float:
        return self.fund.F or self.theta * math.exp(self.log_return / self.fund.alpha)

    @property
    def past_indexation(self) -> float:
        return self.log_return + self.fund.past_extra

    @property
    def past_contributions(self) -> Floats:
        """What the contribution of each of the past years, oldest first, has grown to."""
        years_ago = np.arange(self.fund.active, 0, -1)
        return self.fund.contribution * np.exp((self.past_indexation - self.wage_growth) * years_ago)

    @property
    def active_capital(self) -> float:
        """Of the cohorts that go on working: the contribution of j years ago is held by `active` − j of them."""
        return float(self.past_contributions @ np.arange(self.fund.active))

    @property
    def retired_capital(self) -> Floats:
        """Of the cohorts with 1, 2, … payments left; the last retires today."""
        factors = annuity_factors(np.array([self.past_indexation]), self.fund.retired)[:, 0]
        earlier_wages = np.exp(-self.wage_growth * np.arange(self.fund.retired)[::-1])
        return self.past_contributions.sum() / factors[-1] * earlier_wages * factors

    @property
    def liabilities(self) -> float:
        return self.active_capital + float(self.retired_capital.sum())

    @property
    def replacement_ratio(self) -> float:
        factor = annuity_factors(np.array([self.past_indexation]), self.fund.retired)[-1, 0]
        return float(self.retired_capital[-1] / factor * math.exp(self.wage_growth))


def annuity_factors(log_rate: Floats, payments: int) -> Floats:
    """Σ v^j over j < m for m = 1..`payments` (down): (13) without its division by zero at a rate of 0.

    >>> annuity_factors(np.log([2.0]), 3).ravel().tolist()
    [1.0, 1.5, 1.75]
    """
    factors, discount, known = np.empty((payments, len(log_rate))), np.exp(-log_rate), 1
    factors[0] = 1
    while known < payments:
        # a(k + m) = a(k) + v^k·a(m) doubles what is known in each step.
        further = factors[known : 2 * known]
        np.multiply(factors[: len(further)], discount, out=further)
        further += factors[known - 1]
        discount, known = discount * discount, 2 * known
    return factors
