"""The legal limits on a transition, beside those on the conversion. They inform; they do not certify."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from xlpension.law import LAW, Law
from xlpension.law.limits import BREACHED, MET, NOT_TESTED, PERCENT, YEARS, Finding, Limit, by_name
from xlpension.law.limits import COUNT as COUNT
from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.standard_rule.legal_limits import check_limits
from xlpension.model.standard_rule.legal_limits.payout import memoryless_spreading
from xlpension.model.standard_rule.rule import Conversion
from xlpension.model.standard_rule.terms import FLEXIBLE, NO, YES
from xlpension.model.transition.cohorts import USUAL_PENSION_AGE
from xlpension.model.transition.plan import DAKPAN, VBA, Plan
from xlpension.model.transition.study import Study

# Released names; the checks read the study's law.
MOST_FOR_RESERVE, MOST_EQUITY = LAW.most_for_reserve, LAW.most_equity
URM_SCENARIOS, WHOLE_HORIZON = LAW.member_scenarios, LAW.horizon
_STANDARD_RULE_ONLY = ("period", "longer_period", "reserves", "equal_adjustment", "shifts")
_ON_PAYOUT = ("vaste_daling", "investment_policy", "payout_spreading", "equal_and_spread", "flexible_projection")


@cache
def transition_limits(law: Law) -> dict[str, Limit]:
    words = law.words
    return by_name(
        ("reserve_cap", "Pw 10d(1)", PERCENT,
         _("The reserve is at most {reserve_cap} of the pension assets", **words)),
        ("reserve_from_contributions", "Pw 10d(2)", PERCENT,
         _("At most {most_for_reserve} of contributions goes to the reserve", **words)),
        ("reserve_from_excess_return", "Pw 10d(2)", PERCENT,
         _("At most {most_for_reserve} of overrendement goes to the reserve", **words)),
        ("reserve_filling", "Pw 10e(2), Besluit 1h(8)", PERCENT,
         _("The reserve takes at most {most_for_reserve} of what is paid in", **words)),
        ("reserve_required", "Pw 10b(2), (8)", COUNT, _("A compulsory industry fund has a risicodelingsreserve")),
        ("reserve_and_choice", "Pw 10e(4)", PERCENT, _("If members choose, the reserve covers no investment loss")),
        ("equal_steps", "Pw 63a(5), (7)", YEARS, _("A pool in the flexible contract spreads in equal steps")),
        ("equity", law.article("most_equity"), PERCENT,
         _("Equity exposure is at most {most_equity} of capital", **words)),
        ("inclusive_value", "Pw 150n(4), (7)(b)", PERCENT, _("No cohort's inclusive market value falls (our reading)")),
        ("q_scenarios", "Besluit 46c(2), 46e(1)", COUNT, _("Market values rest on enough risk-neutral scenarios")),
        ("p_scenarios", law.article("p_scenarios"), COUNT,
         _("Pension expectations rest on at least {p_scenarios} scenarios", **words)),
        ("horizon", "Besluit 46c(2), 46e(1)", YEARS, _("The scenarios cover the whole horizon of DNB's set")),
        ("dnb_paths", "Besluit 43, FTK 23b", COUNT, _("The scenarios are DNB's own sets")),
    )  # fmt: skip


LIMITS = transition_limits(LAW)


def check_transition(study: Study) -> list[Finding]:
    """The conversion's findings, and then one for each of LIMITS."""
    found = {finding.name: finding for finding in (*_contract(study), *_calculation(study))}
    own = (found.get(name) or limit.not_applicable() for name, limit in transition_limits(study.law).items())
    return [*_of_conversion(study, found), *own]


def _of_conversion(study: Study, of_plan: dict[str, Finding]) -> Iterator[Finding]:
    as_projected = {each.name: each for each in projected_payout(study)}
    unused = list(_STANDARD_RULE_ONLY) if study.plan.method == VBA else []
    # Pw 150n(8) is an exception to (7)(b), which a fund that passes that test does not need.
    if unused and of_plan["inclusive_value"].verdict == MET:
        unused.append("reserves_when_thin")
    for own in check_limits(study.conversion, study.law):
        yield own.limit.not_applicable() if own.name in unused else as_projected.get(own.name, own)


def projected_payout(study: Study) -> list[Finding]:
    """The findings on the payout as it is projected. They replace those of a conversion, which must assume it."""
    conversion = _as_projected(study)
    found = {each.name: each for each in check_limits(conversion, study.law) if each.name in _ON_PAYOUT}
    if _is_memoryless(study):
        found["payout_spreading"] = memoryless_spreading(conversion.terms, study.law)
    return list(found.values())


def _is_memoryless(study: Study) -> bool:
    return study.rules.spreading > 1 and study.plan.spreading_method != DAKPAN


def _as_projected(study: Study) -> Conversion:
    """With the pool and the pensioners' equity exposure that the contract has, whatever the conversion assumed."""
    equity, __ = study.life_cycle.at(np.array([USUAL_PENSION_AGE]))
    equal = YES if study.rules.is_pooled else NO
    return replace(study.conversion, terms=replace(study.conversion.terms, equal_adjustment=equal, w=min(equity[0], 1)))


def has_reserve(study: Study) -> bool:
    plan = study.rules.plan
    filling = (plan.reserve_from_contributions, plan.reserve_from_excess_return, plan.reserve_from_capital)
    return bool(study.projection.opening.reserve or (plan.reserve_cap and any(filling)))


def _contract(study: Study) -> Iterator[Finding]:
    rules, plan, law, limits = study.rules, study.rules.plan, study.law, transition_limits(study.law)
    yield limits["equity"].at_most(study.life_cycle.equity.max(), law.most_equity)
    if study.conversion.terms.contract != FLEXIBLE:
        yield limits["reserve_cap"].at_most(plan.reserve_cap, law.reserve_cap)
        yield limits["reserve_from_contributions"].at_most(plan.reserve_from_contributions, law.most_for_reserve)
        yield limits["reserve_from_excess_return"].at_most(plan.reserve_from_excess_return, law.most_for_reserve)
        return
    yield limits["reserve_cap"].under("Pw 10e(1)").at_most(plan.reserve_cap, law.reserve_cap)
    filling = plan.reserve_from_contributions + plan.reserve_from_capital
    yield limits["reserve_filling"].at_most(filling, law.most_for_reserve)
    if plan.compulsory_fund == YES:
        yield limits["reserve_required"].at_least(has_reserve(study), 1, remark=_("reserves"))
    if plan.investment_choice == YES and has_reserve(study):
        remark = _("share of the reserve that may top up benefits")
        yield limits["reserve_and_choice"].at_most(plan.reserve_payout_cap, 0, remark=remark)
    if rules.is_pooled and rules.spreading > 1:
        unequal = 0 if plan.spreading_method == DAKPAN else rules.spreading
        yield limits["equal_steps"].at_most(unequal, 0, remark=_("years of memoryless spreading; dakpan has none"))


def _calculation(study: Study) -> Iterator[Finding]:
    plan, sources, limits = study.plan, (study.q_paths, study.p_paths), transition_limits(study.law)
    if plan.method == VBA:
        cohorts, table = study.cohorts, study.inclusive_values.table
        worst = int(np.nanargmin(table["effect"][: len(cohorts)]))
        remark = _(
            "lowest change, at age {age}, with a standard error of {error:.2%}",
            age=int(cohorts.age[worst]),
            error=table["effect_error"][worst],
        )
        yield limits["inclusive_value"].at_least(table["effect"][worst], 0, remark=remark)
    # A trial run is no fault of the design: it only leaves the prescribed calculation to be done.
    for finding in _sizes(study):
        yield replace(finding, verdict=NOT_TESTED) if finding.verdict == BREACHED else finding
    if any(each.is_generated for each in sources):
        remark = _("generated paths follow DNB's model, but are not the prescribed sets")
        yield Finding("dnb_paths", NOT_TESTED, remark=remark, limit=limits["dnb_paths"])
    elif any(each.is_moved for each in sources):
        remark = _("the given scenarios are moved to the curve of this calculation")
        yield Finding("dnb_paths", NOT_TESTED, remark=remark, limit=limits["dnb_paths"])
    else:
        remark = _("the files are in DNB's layout; compare their checksums with those of DNB's own")
        yield Finding("dnb_paths", MET, remark=remark, limit=limits["dnb_paths"])


def scenarios_asked(plan: Plan, law: Law) -> int:
    """Under Q."""
    return law.vba_scenarios if plan.method == VBA else law.q_scenarios


def _sizes(study: Study) -> Iterator[Finding]:
    law, limits = study.law, transition_limits(study.law)
    yield limits["q_scenarios"].at_least(study.q_paths.count, scenarios_asked(study.plan, law))
    yield limits["p_scenarios"].at_least(study.p_paths.count, law.p_scenarios)
    yield limits["horizon"].at_least(study.plan.years, law.horizon)


def legal_notes(study: Study) -> Iterator[str]:
    """What the law asks beside the limits."""
    law, is_flexible = study.law, study.conversion.terms.contract == FLEXIBLE
    if any(each.verdict == BREACHED for each in _sizes(study)):
        yield warning(
            _(
                "a trial run: the law asks {q:,} scenarios under Q and {p:,} under P, of {years} years (Besluit "
                "46c(2), 46e(1), (5))",
                q=scenarios_asked(study.plan, law),
                p=law.p_scenarios,
                years=law.horizon,
            )
        )
    if study.plan.method == VBA:
        yield warning(
            _(
                "method=vba is our reading: the law does not define the inclusive market value, and the fund must "
                "show that the method fits better than the standard rule (Pw 150n(2))"
            )
        )
    if not is_flexible and not has_reserve(study):
        yield warning(_("a solidarity contract has a reserve (Pw 10d), but this plan neither starts nor fills one"))
    if study.life_cycle.equity.max() > 1:
        yield _("equity exposure above 100% lifts the leenrestrictie, which the fund must justify (Besluit 1e)")
    if _is_memoryless(study):
        yield _("memoryless spreading has a tail beyond its period, which is not cut off here (Besluit 1ca(7))")
