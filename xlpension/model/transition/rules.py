"""The new contract's rules, as they follow from the conversion's terms, the plan and the life cycle."""

import datetime as dt
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from xlpension.law import LAW, Law, law_on
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.parameters import Parameter
from xlpension.model.standard_rule.legal_limits.payout import payout_duration
from xlpension.model.standard_rule.rule import Conversion
from xlpension.model.standard_rule.terms import CAP_MATURITY, FLEXIBLE, YES, Terms
from xlpension.model.transition import plan as settings
from xlpension.model.transition.life_cycle import LifeCycle
from xlpension.model.transition.plan import BY_CONTRACT, COLLECTIVE, DAKPAN, Plan

_DAYS_A_YEAR = 365.25


@dataclass(frozen=True, eq=False)
class Rules:
    plan: Plan
    life_cycle: LifeCycle
    is_pooled: bool = True
    spreading: int = 1
    margin: float = 0
    """p: the vaste daling, or the projection rate above the curve."""
    years_of_grace: int = 0
    """For so many year ends a reserve that started above its cap may keep its share (Pw 150n(9))."""
    joins_earlier_results: bool = True
    """Whether new pensioners share in what is still being spread: Besluit 1cc asks it, and Pw 63a(5) forbids it."""
    law: Law = LAW


def rules_for(conversion: Conversion, plan: Plan, life_cycle: LifeCycle, date: dt.date) -> Rules:
    terms, law = conversion.terms, law_on(date)
    if plan.payout_pool == BY_CONTRACT:
        is_pooled = terms.contract != FLEXIBLE or terms.equal_adjustment == YES or plan.spreading_method == DAKPAN
    else:
        is_pooled = plan.payout_pool == COLLECTIVE
    margin = terms.vaste_daling
    if terms.projection_rate is not None:
        maturity = terms.cap_maturity or payout_duration(conversion) or CAP_MATURITY.default
        margin = math.log((1 + terms.projection_rate) / (1 + conversion.curve.zero_rate(maturity)))
    grace = max(whole_years(date, law.reserve_cap_date) - 1, 0)  # The cap must hold at the last of those year ends.
    last_day = law.compensation_end
    if plan.compensation_years > (most := max(whole_years(date, last_day + dt.timedelta(1)), 0)):
        raise InputError(
            _(
                "compensation_years is {years}; compensation ends on {compensation_end} at the latest (Pw 150f(1)(b)), "
                "which leaves at most {most} years",
                years=plan.compensation_years,
                most=most,
                compensation_end=law.words["compensation_end"],
            )
        )
    plan = replace(plan, **{each.name: 0.0 for each in _of_other_contract(terms)})  # type: ignore[arg-type]
    return Rules(plan, life_cycle, is_pooled, terms.payout_spreading, margin, grace, terms.contract != FLEXIBLE, law)


def whole_years(start: dt.date, end: dt.date) -> int:
    return math.floor(((end - start).days + 1) / _DAYS_A_YEAR)  # The day added absorbs leap years.


def rule_notes(terms: Terms, plan: Plan, rules: Rules) -> Iterator[str]:
    for setting in _of_other_contract(terms):
        if getattr(plan, setting.name):
            yield warning(_("{setting} belongs to the other contract type, and is ignored", setting=setting.title))
    if terms.projection_rate is not None:
        yield _("the projection rate moves with the curve, and stays {margin:+.3%} above it", margin=rules.margin)
    yield from rules.life_cycle.notes


def _of_other_contract(terms: Terms) -> tuple[Parameter, ...]:
    if terms.contract == FLEXIBLE:
        return (settings.RESERVE_FROM_EXCESS_RETURN,)
    return settings.FIXED_SHARE, settings.RESERVE_FROM_CAPITAL
