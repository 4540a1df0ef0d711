"""Waarderingskader.

Arguments keep the order of the yellow cells: N, premium, w, sigma, r, F, b, then the function's own,
then the fund. Horizons run down; ages run down in a list and across in a table of benefits.
"""

from dataclasses import replace

import numpy as np

from xlpension.functions.declaration import STATUS_OK, function, scalar, vector
from xlpension.functions.fund_arguments import COUNTS, ENTITLEMENTS, FUND_OPTIONS, capital_of, payout_of, read_fund
from xlpension.functions.headers import counted, headed
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, capitalised
from xlpension.model import legal_cap
from xlpension.model._settings import named
from xlpension.model.allocation import spreading_fractions
from xlpension.model.arrays import Bools, Floats
from xlpension.model.parameters import Parameter
from xlpension.model.waarderingskader import benefits, constant_daling, inputs
from xlpension.model.waarderingskader.capital import age_positions
from xlpension.model.waarderingskader.inputs import Fund
from xlpension.model.waarderingskader.payout import checked_horizons
from xlpension.model.waarderingskader.valuation import value
from xlpension.running import limits

_SETTINGS = named(inputs.Inputs, "N premium w sigma r F b alpha1 alpha2 fan_age vaste_daling")
N, PREMIUM, W, SIGMA, R, F, B, ALPHA1, ALPHA2, FAN_AGE, VASTE_DALING = map(scalar, _SETTINGS)
ALPHA = scalar(inputs.ALPHA)
AGE = scalar(Parameter("age", _("age today"), 67, 0, limits.OLDEST_AGE, whole=True))
AGES = vector(
    Parameter("ages", _("ages today"), 67, 0, limits.OLDEST_AGE, whole=True),
    _("Default: the retired ages."),
    optional=True,
)
HORIZONS = vector(
    Parameter("horizons", _("years ahead"), 0, 0, limits.HORIZON_YEARS, whole=True),
    _("Default: 0 up to the last payment, which is 20 for a pensioner."),
    optional=True,
)
FUND = (COUNTS, *FUND_OPTIONS)
BY_HORIZON = (COUNTS, ENTITLEMENTS, HORIZONS, *FUND_OPTIONS[1:])
BY_AGE_AND_HORIZON = (COUNTS, ENTITLEMENTS, HORIZONS, AGES, *FUND_OPTIONS[1:])
_EXAMPLE_FUND = Fund()
_H = counted("h", unless_given="horizons")
_AGES_DOWN, _AGES_ACROSS = counted(_("Age"), "youngest_age"), counted(_("age"), "pension_age", unless_given="ages")


@function("WK_X0", N, R, F, *FUND, marks_infeasible=True, fund=read_fund)
def cut(fund: Fund, N: int, r: float, F: float) -> float:
    """x(0) = (1 - F)/Lambda(0): the long-term cut in entitlements; negative in a surplus."""
    return capital_of(fund, N, r, F).cut


@function("WK_LAMBDA", N, R, *FUND, fund=read_fund)
def recovery_capacity(fund: Fund, N: int, r: float) -> float:
    """Lambda(0), the recovery capacity (herstelcapaciteit): the value-weighted mean of q(h) over the fund."""
    return capital_of(fund, N, r, 1.0).recovery_capacity


@headed(_H, "a0(h)")
@function("WK_A0", N, R, F, B, *BY_HORIZON, fund=read_fund)
def projection_rate(fund: Fund, N: int, r: float, F: float, b: float, horizons: Floats | None) -> Floats:
    """a0(h) = r + vd(h): the exact projection rate for each horizon."""
    return payout_of(fund, N, r, F, b).projection_rate[checked_horizons(fund, horizons)]


@headed(_H, "y(h)")
@function("WK_Y", N, R, F, B, *BY_HORIZON, fund=read_fund)
def exponent(fund: Fund, N: int, r: float, F: float, b: float, horizons: Floats | None) -> Floats:
    """y(h): the exponent on 1 - q(h)x(0) that pays for the opslag. Undefined at F = 100% unless b = 0."""
    y = payout_of(fund, N, r, F, b).exponent[checked_horizons(fund, horizons)]
    if np.isnan(y).any():
        raise InputError(_("y(h) is undefined at F = 100% unless b is 0; vd(h) and the benefits do exist"))
    return y


@headed(_H, _AGES_ACROSS)
@function("WK_EXPECTED", N, PREMIUM, W, R, F, B, *BY_AGE_AND_HORIZON, fund=read_fund)
def expected(
    fund: Fund, N: int, premium: float, w: float, r: float, F: float, b: float,
    horizons: Floats | None, ages: Floats | None,
) -> Floats:  # fmt: skip
    """Expected benefits, also for members not yet retired. Horizons down, ages across, blank where nothing
    is paid."""
    return benefits.expected_benefits(payout_of(fund, N, r, F, b), premium, w, ages, horizons)


@headed(_H, _AGES_ACROSS)
@function("WK_QUANTILE", N, PREMIUM, W, SIGMA, R, F, B, ALPHA, *BY_AGE_AND_HORIZON, fund=read_fund)
def quantile(
    fund: Fund, N: int, premium: float, w: float, sigma: float, r: float, F: float, b: float, alpha: float,
    horizons: Floats | None, ages: Floats | None,
) -> Floats:  # fmt: skip
    """The alpha-quantile of each benefit. Horizons down, ages across, blank where nothing is paid."""
    return benefits.benefit_quantiles(payout_of(fund, N, r, F, b), premium, w, sigma, alpha, ages, horizons)


@headed(_H, "vd(h)")
@function("WK_VD", N, R, F, B, *BY_HORIZON, fund=read_fund)
def vaste_daling(fund: Fund, N: int, r: float, F: float, b: float, horizons: Floats | None) -> Floats:
    """vd(h): the vaste daling per year, averaged over h years, that gives pensioners a first benefit of A
    exp(b)."""
    return payout_of(fund, N, r, F, b).vaste_daling[checked_horizons(fund, horizons)]


@headed(_H, "q(h)")
@function("WK_Q", N, HORIZONS)
def q(N: int, horizons: Floats | None) -> Floats:
    """q(h) = min(h, N)/N: the part of an adjustment that reaches a payment h years ahead."""
    return spreading_fractions(checked_horizons(_EXAMPLE_FUND, None) if horizons is None else horizons, N)


@headed(_AGES_DOWN, _("Capital before"), _("Capital after"), _("Change"))
@function("WK_CAPITAL", N, R, F, *FUND, fund=read_fund)
def capital(fund: Fund, N: int, r: float, F: float) -> Floats:
    """One row per age: a member's capital before and after uitvaren, and the relative change."""
    result = capital_of(fund, N, r, F)
    return np.column_stack((result.before, result.after, result.change))


@function("WK_CHANGE", N, R, F, AGE, *FUND, marks_infeasible=True, fund=read_fund)
def change(fund: Fund, N: int, r: float, F: float, age: int) -> float:
    """The relative change in capital at one age: the last column of WK_CAPITAL, for use in a grid."""
    return float(capital_of(fund, N, r, F).change[age_positions(fund, [age])[0]])


@headed(_H, _("a0 approx."))
@function("WK_A0_APPROX", N, R, F, *BY_HORIZON, fund=read_fund)
def approximate_projection_rate(fund: Fund, N: int, r: float, F: float, horizons: Floats | None) -> Floats:
    """The note's approximation a0(h) = r + q(h)x(0)/h, without opslag."""
    return payout_of(fund, N, r, F, 0.0).approximate_projection_rate[checked_horizons(fund, horizons)]


@headed(_H, _("Yearly decline"))
@function("WK_DECLINE", N, R, F, B, *BY_HORIZON, fund=read_fund)
def yearly_decline(fund: Fund, N: int, r: float, F: float, b: float, horizons: Floats | None) -> Floats:
    """The decline from year h-1 to year h, continuously compounded; vd(h) is its average."""
    return payout_of(fund, N, r, F, b).yearly_decline[checked_horizons(fund, horizons)]


@function("WK_CAP", PREMIUM, W)
def cap(premium: float, w: float) -> float:
    """The legal cap on the vaste daling: min(w, 35%) times the equity premium."""
    return legal_cap.vaste_daling_cap(premium, w)


@headed(_H, _("Above the cap"))
@function("WK_CAP_BREACH", N, PREMIUM, W, R, F, B, *BY_HORIZON, fund=read_fund)
def cap_breach(
    fund: Fund, N: int, premium: float, w: float, r: float, F: float, b: float, horizons: Floats | None
) -> Bools:
    """For each horizon, 1 if vd(h) exceeds the legal cap and 0 if not."""
    return payout_of(fund, N, r, F, b).breaches_cap(premium, w)[checked_horizons(fund, horizons)]


@headed(_H, _AGES_ACROSS)
@function("WK_W0", N, R, F, B, *BY_AGE_AND_HORIZON, fund=read_fund)
def reserved_capital(
    fund: Fund, N: int, r: float, F: float, b: float, horizons: Floats | None, ages: Floats | None
) -> Floats:
    """W0(h): capital set aside today for each payment. Horizons down, ages across, blank where nothing is
    paid."""
    return benefits.reserved_capital(payout_of(fund, N, r, F, b), ages, horizons)


@headed(_AGES_DOWN, _("First benefit"))
@function("WK_FIRST_BENEFIT", N, R, F, B, *FUND, fund=read_fund)
def first_benefit(fund: Fund, N: int, r: float, F: float, b: float) -> Floats:
    """One row per age: the first benefit. Before the pension age, capital earns r until that date."""
    return benefits.first_benefit(payout_of(fund, N, r, F, b))


@headed(
    counted(_("Age"), "pension_age"), capitalised(inputs.ALPHA1.words), _("Expected"), capitalised(inputs.ALPHA2.words)
)
@function("WK_FAN", N, PREMIUM, W, SIGMA, R, F, B, ALPHA1, ALPHA2, AGE, *FUND, fund=read_fund)
def fan(
    fund: Fund, N: int, premium: float, w: float, sigma: float, r: float, F: float, b: float,
    alpha1: float, alpha2: float, age: int,
) -> Floats:  # fmt: skip
    """One member's benefit at each age from the pension age on: quantile 1, expected, quantile 2. Blank for
    ages already passed."""
    return benefits.benefit_fan(payout_of(fund, N, r, F, b), premium, w, sigma, (alpha1, alpha2), age)


@headed(_AGES_DOWN, _("Constant vaste daling"))
@function("WK_CONSTANT_VD", N, R, F, B, *FUND, fund=read_fund)
def constant_vaste_daling(fund: Fund, N: int, r: float, F: float, b: float) -> Floats:
    """One row per age: the constant vaste daling that makes the first benefit A exp(b). Blank where none
    exists, as at the oldest age."""
    # By way of the payout, so that an infeasible opslag is refused here too.
    return constant_daling.constant_vaste_daling(payout_of(fund, N, r, F, b).capital, b)


@headed(_AGES_DOWN, _("Income jump"))
@function("WK_INCOME_JUMP", N, R, F, VASTE_DALING, *FUND, fund=read_fund)
def income_jump(fund: Fund, N: int, r: float, F: float, vaste_daling: float) -> Floats:
    """One row per age: the first benefit relative to the entitlement, minus 1, when one constant vaste
    daling is imposed on all."""
    return constant_daling.income_jump(capital_of(fund, N, r, F), vaste_daling)


@headed(_H, _AGES_ACROSS)
@function(
    "WK_OTHER_PAYOUT", N, PREMIUM, W, SIGMA, R, F, B, scalar(inputs.PAYOUT_RULE), COUNTS,
    replace(ALPHA, help=_("The level of a quantile. Default: the expected benefit."), optional=True, default=None),
    scalar(inputs.INDEXED_OLDEST, optional=True),
    vector(inputs.EXPOSURE_BY_HORIZON, _("From h = 0; after its end w applies."), optional=True),
    scalar(inputs.VASTE_DALING, optional=True), *FUND_OPTIONS, fund=read_fund,
)  # fmt: skip
def other_payout(
    fund: Fund, N: int, premium: float, w: float, sigma: float, r: float, F: float, b: float, payout_rule: str,
    alpha: float | None, indexed_oldest: int, w_by_horizon: Floats | None, vaste_daling: float,
) -> Floats:  # fmt: skip
    """Benefits under a constant vaste daling, with redistribution to the oldest, or with an exposure by horizon.
    Horizons down, retired ages across."""
    choice = inputs.PayoutChoice(payout_rule, indexed_oldest, () if w_by_horizon is None else w_by_horizon.tolist())
    given = inputs.Inputs(N, premium, w, sigma, r, F, b, vaste_daling=vaste_daling, fund=fund, payout=choice)
    result = value(given).other_payout()
    return result.expected_benefits() if alpha is None else result.quantiles(alpha)


@function("WK_STATUS", *map(scalar, _SETTINGS), *FUND, reports_status=True, fund=read_fund)
def status(
    fund: Fund, N: int, premium: float, w: float, sigma: float, r: float, F: float, b: float,
    alpha1: float, alpha2: float, fan_age: int, vaste_daling: float,
) -> str:  # fmt: skip
    """OK, or in words what is wrong with the yellow cells of the Waarderingskader."""
    # Each argument has been checked on its own; this refuses what they cannot be together.
    payout_of(fund, N, r, F, b)
    return STATUS_OK
