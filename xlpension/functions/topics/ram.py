"""RAM fund.

Rates are real. i0 and the indexation are logarithms, as in De Jong and Schotman.
"""

import math
from dataclasses import replace

import numpy as np

from xlpension.functions.declaration import function, scalar
from xlpension.functions.headers import counted, headed, listed
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.parameters import Parameter
from xlpension.model.ram import fund, impulse
from xlpension.model.ram.fund import RamFund, Start
from xlpension.model.scenarios import economy

ALPHA, I0 = scalar(fund.ALPHA), scalar(impulse.LOG_RETURN)
CAPITAL = scalar(Parameter("capital", _("capital of the cohort"), 0, 0, 1e16))
PAYMENTS = scalar(replace(fund.RETIRED, name="payments", words=_("payments left, today's included")))
MEAN_INDEXATION = scalar(replace(impulse.LOG_RETURN, name="mean_indexation", words=_("mean log indexation")))
PERIODS = scalar(replace(fund.YEARS, name="periods", words=_("periods after the shock"), default=20), optional=True)


@function(
    "WK_RAM_I0",
    *map(scalar, (fund.EQUITY_SHARE, economy.REAL_RATE, economy.PREMIUM, economy.VOLATILITY)),
    *(scalar(setting, optional=True) for setting in (economy.CRISIS_CHANCE, economy.CRISIS_RETURN)),
)
def expected_log_return(
    w: float, r: float, premium: float, sigma: float, crisis_chance: float, crisis_return: float
) -> float:
    """i0: the expected log return of the portfolio, with lognormal equity and a constant short rate."""
    market = economy.Economy("lognormal", r, premium, sigma, crisis_chance=crisis_chance, crisis_return=crisis_return)
    return Start.expecting(RamFund(w=w), market.generator().typical_year()).log_return


@function("WK_RAM_THETA", ALPHA, I0)
def theta(alpha: float, i0: float) -> float:
    """theta = exp(-i0/alpha): the target at which the funding ratio centres on 100%."""
    return Start(RamFund(alpha), i0).theta


@function("WK_RAM_INDEXATION", ALPHA, *(scalar(replace(each, low=0.01)) for each in (fund.THETA, fund.FUNDING)))
def indexation(alpha: float, theta: float, F: float) -> float:
    """ln I = alpha x ln(F/theta): this year's indexation at the funding ratio F."""
    return alpha * math.log(F / theta)


@function("WK_RAM_BENEFIT", CAPITAL, MEAN_INDEXATION, PAYMENTS)
def benefit(capital: float, mean_indexation: float, payments: int) -> float:
    """This year's benefit: the capital as an annuity in advance at the mean indexation."""
    return float(capital / fund.annuity_factors(np.array([mean_indexation]), payments)[-1, 0])


@headed(listed(_("Item"), _("Liabilities"), _("Capital at retirement"), _("Replacement ratio")), _("Value"))
@function(
    "WK_RAM_START",
    I0,
    *(scalar(each, optional=True) for each in (fund.CONTRIBUTION, fund.ACTIVE, fund.RETIRED, economy.WAGE_GROWTH)),
)
def stationary_start(i0: float, contribution: float, active: int, retired: int, wage_growth: float) -> Floats:
    """A column for the stationary fund, in yearly wages of one cohort: the liabilities, the capital at retirement,
    and the replacement ratio."""
    start = Start(RamFund(contribution=contribution, active=active, retired=retired), i0, math.log1p(wage_growth))
    return np.array([start.liabilities, start.retired_capital[-1], start.replacement_ratio])


@headed(counted(_("Period")), _("Book value"), _("Market value"))
@function("WK_RAM_IMPULSE", ALPHA, I0, PERIODS)
def impulse_response(alpha: float, i0: float, periods: int) -> Floats:
    """One row for each period from 0: the indexation of the three-generation fund after a return shock of 1, with
    liabilities at book value and at market value."""
    table = impulse.impulse_response(alpha, i0, periods)
    return np.column_stack((table["book_value"], table["market_value"]))
