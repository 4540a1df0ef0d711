"""Balter (2019) step by step: each step's formula, beside the value that the model gives for it.

In a formula, {name} is an input, a total or the step of that name in the same row; {all_name} is its column.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from xlpension.messages.language import _, in_context
from xlpension.model.allocation import spreading_fractions
from xlpension.model.legal_cap import LARGEST_COUNTED_EXPOSURE
from xlpension.model.waarderingskader import constant_daling
from xlpension.model.waarderingskader.benefits import normal_quantile, years_to_first_payment
from xlpension.model.waarderingskader.capital import sum_over_payments
from xlpension.model.waarderingskader.valuation import Valuation
from xlpension.workbook.waarderingskader.main_sheet import AGE


class Step(NamedTuple):
    name: str
    label: str
    formula: str | None
    """None for a constant."""
    values: Any
    decimals: int = 6


def _over_payments(step: str) -> str:
    return f'SUMIFS({{all_{step}}},{{all_h}},">="&{{first}},{{all_h}},"<="&{{last}})'


def totals(result: Valuation) -> list[Step]:
    given, fund, capital = result.inputs, result.inputs.fund, result.capital
    q = spreading_fractions(result.payout.horizons, given.N)
    return [
        Step("pension_age", _("Pension age"), None, fund.pension_age, 0),
        Step("last_age", _("Last age"), None, fund.last_age, 0),
        Step("counted", _("Exposure in the cap"), None, LARGEST_COUNTED_EXPOSURE, 2),
        Step("liabilities", _("Liabilities"),
             "SUMPRODUCT({all_owed},{all_before})", capital.liabilities, 2),
        Step("spread", _("The same, weighted by q(h)"),
             "SUMPRODUCT({all_owed},{all_spread_factor})", capital.liabilities * result.Lambda_0, 2),
        Step("Lambda", "Λ(0)", "IF({has_members}*{has_later_payments}=1,{spread}/{liabilities},NA())", result.Lambda_0),
        Step("lowest_F", _("Lower bound on F(0)"),
             "1-{Lambda}/MAX({all_q})", 1 - result.Lambda_0 / q[-1]),
        Step("x", "x(0)", "IF({funding_works}=1,(1-{F})/{Lambda},NA())", result.x_0),
        Step("highest_b", _("Upper bound on b"),
             "LN(1+(1-{x}/{N})*EXP(-{r}))", math.log1p((1 - result.x_0 / given.N) * math.exp(-given.r))),
        Step("opslag", _("Opslag b, if feasible"),
             "IF({opslag_works}=1,{b},NA())", given.b),
        Step("z1", "z(α1)", "NORMSINV({alpha1})", normal_quantile(given.alpha1)),
        Step("z2", "z(α2)", "NORMSINV({alpha2})", normal_quantile(given.alpha2)),
    ]  # fmt: skip


def by_horizon(result: Valuation) -> list[Step]:
    given, payout = result.inputs, result.payout
    h = payout.horizons
    q, discount, level = spreading_fractions(h, given.N), np.exp(-given.r * h), np.exp(payout.log_level)
    expected, risk = level * np.exp(h * given.w * given.premium), given.w * given.sigma

    def quantile(number: int, alpha: float) -> Step:
        formula = "{expected}*EXP(-{h}*({w}*{sigma})^2/2+{z}*SQRT({h})*{w}*{sigma})".replace("{z}", f"{{z{number}}}")
        values = expected * np.exp(-h * risk**2 / 2 + normal_quantile(alpha) * np.sqrt(h) * risk)
        return Step(f"quantile{number}", _("Quantile α{number}", number=number), formula, values)

    return [
        Step("h", "h", None, h, 0),
        Step("q", "q(h)", "MIN({h},{N})/{N}", q),
        Step("discount", "exp(−h·r)", "EXP(-{h}*{r})", discount),
        Step("spread_discount", "q(h) × exp(−h·r)", "{q}*{discount}", q * discount),
        Step("g", "g(h) = 1 − q(h)·x(0)", "1-{q}*{x}", np.exp(payout.log_adjustment)),
        Step("level", "g(h)^y(h)",
             "{g}*EXP(-{opslag}*MIN({h},1))-IF({h}=1,(1-EXP(-{opslag}))*EXP({r}),0)", level),
        Step("weight", "exp (−h·a0(h))", "{level}*{discount}", payout.reserve_weights),
        Step("expected", in_context("narrow", "Expected, per unit of benefit level"),
             "{level}*EXP({h}*{w}*{premium})", expected),
        quantile(1, given.alpha1),
        quantile(2, given.alpha2),
    ]  # fmt: skip


def by_age(result: Valuation) -> list[Step]:
    given, fund, capital, payout = result.inputs, result.inputs.fund, result.capital, result.payout
    spread = spreading_fractions(payout.horizons, given.N) * np.exp(-given.r * payout.horizons)
    return [
        Step("age", AGE, None, fund.ages, 0),
        Step("first", _("First h"), "MAX({pension_age}-{age},0)", years_to_first_payment(fund), 0),
        Step("last", _("Last h"), "{last_age}-{age}", fund.last_age - fund.ages, 0),
        Step("owed", _("Members × entitlement"),
             "{counts}*{entitlements}", fund.counts * fund.entitlements, 2),
        Step("before", _("Factor before: Σ exp(−h·r)"),
             _over_payments("discount"), capital.factor_before),
        Step("spread_factor", "Σ q(h) × exp(−h·r)", _over_payments("spread_discount"), sum_over_payments(fund, spread)),
        Step("after", _("Factor after"), "{before}-{x}*{spread_factor}", capital.factor_after),
        Step("annuity", "Σ exp (−h·a0(h))", _over_payments("weight"), sum_over_payments(fund, payout.reserve_weights)),
        Step("benefit", _("Benefit level"),
             "{entitlements}*{after}/{annuity}", payout.benefit_level, 4),
        *_constant_daling(result),
    ]  # fmt: skip


def _constant_daling(result: Valuation) -> list[Step]:
    """Section 2.1. The projection rate has no closed form, so each step of Newton's method gets a column."""
    capital, opslag = result.capital, result.inputs.b
    at_first_payment = constant_daling.factor_at_first_payment(capital)
    steps = [
        Step("later", _("Later payments"),
             "{last}-{first}", constant_daling.later_payments(capital.fund), 0),
        Step("at_first", _("Factor at the first payment"),
             "{after}*EXP({first}*{r})", at_first_payment),
        Step("price", _("Annuity at the one vaste daling"),
             "SUMPRODUCT(({years}<={later})*EXP(-{r}-{vaste_daling})^{years})",
             at_first_payment / (1 + constant_daling.income_jump(capital, result.inputs.vaste_daling))),
        Step("left", _("Left for later payments"),
             'IF(AND({later}>0,{at_first}>EXP({opslag})),{at_first}*EXP(-{opslag})-1,"")',
             constant_daling.later_value(capital, opslag)),
    ]  # fmt: skip
    previous = "{r}"
    for number, rates in enumerate(constant_daling.newton_steps(capital, opslag), 1):
        terms = f"({{later_years}}<={{later}})*EXP(-{previous})^{{later_years}}"
        annuity, slope = f"SUMPRODUCT({terms})", f"SUMPRODUCT({{later_years}}*{terms})"
        formula = f'IF({{left}}="","",{previous}+LN({annuity}/{{left}})*{annuity}/{slope})'
        name = "rate" if number == constant_daling.NEWTON_STEPS else f"rate{number}"
        label = _("Projection rate, step {number}", number=number)
        steps.append(Step(name, label, formula, rates, 10))
        previous = f"{{{name}}}"
    return steps
