"""What a reader of a transition must be told about how it was calculated."""

from collections.abc import Iterator

import numpy as np

from xlpension.messages.language import _, join, uncapitalised
from xlpension.messages.notes import warning
from xlpension.model._settings import named
from xlpension.model.standard_rule.terms import YES
from xlpension.model.transition.design import Design
from xlpension.model.transition.expectations import YEARS_AHEAD
from xlpension.model.transition.findings import legal_notes
from xlpension.model.transition.plan import COVERED, DAKPAN, PENSIONERS, VBA, WAGES, Plan
from xlpension.model.transition.premium_scheme import opening_share
from xlpension.model.transition.rules import rule_notes
from xlpension.model.transition.study import Study

_LARGEST_MISFIT, _LARGEST_ERROR, _STANDARD_ERRORS = 0.005, 0.01, 4


def study_notes(study: Study) -> Iterator[str]:
    for source in (study.q_paths, study.p_paths):
        if study.q_paths.origin == study.p_paths.origin:
            yield source.origin
        else:
            yield _("under {measure}: {origin}", measure=source.measure.upper(), origin=source.origin)
        yield from source.notes[1:]
    yield from study.population.notes
    yield from rule_notes(study.by_the_rule.terms, study.plan, study.rules)
    yield from _policy_notes(study)
    yield from _opening_notes(study)
    yield from legal_notes(study)
    yield from _accuracy_notes(study)
    yield _("these figures inform a transition plan; they do not certify it")


def member_notes(study: Study) -> Iterator[str]:
    """For the expectations per member, which need no market values."""
    yield from study.population.notes
    yield from rule_notes(study.by_the_rule.terms, study.plan, study.rules)
    yield from _opening_notes(study)
    yield from _expectation_notes(study)
    if study.p_paths.count < study.law.member_scenarios:
        yield warning(_("the law asks {count:,} scenarios (Regeling Pw 14a–14e)", count=study.law.member_scenarios))


def _policy_notes(study: Study) -> Iterator[str]:
    plan, is_closed = study.plan, study.population.is_closed
    follows_wages = WAGES in (plan.old_indexation, plan.old_indexation_active)
    if plan.real_wage_growth:
        yield _(
            "for market values wages rise {growth:.2%} a year faster than prices; for pension expectations they follow "
            "prices",
            growth=plan.real_wage_growth,
        )
    elif not is_closed:
        yield _("wages follow prices")
    if study.by_the_rule.members.arrears is not None:
        yield _("the old scheme starts from the members' own missed indexation, as a mean for each cohort")
    if study.projection.later_compensation is not None:
        yield _(
            "for {years} years all employees pay {rate:.2%} extra, which is handed out by age as compensation",
            years=plan.compensation_years,
            rate=plan.compensation_contribution,
        )

    has_no_base = _("nobody has a pension base")
    has_suggestion = study.projection.opening.compensation.any() or study.projection.later_compensation is not None
    is_suggested = has_suggestion and study.granted is None and not study.by_the_rule.compensation.any()
    for name, is_idle, reason in (
        ("wage_growth", not is_suggested, _("it is for bruto profijt; market values take real_wage_growth")),
        ("real_wage_growth", is_closed and not follows_wages, has_no_base),
        ("old_indexation", not plan.real_wage_growth, _("real_wage_growth is 0")),
        ("old_indexation_active", follows_wages and not plan.real_wage_growth, _("real_wage_growth is 0")),
        ("old_accrual", is_closed, has_no_base),
        ("old_premium_rate", plan.old_accrual != COVERED, _("it is for old_accrual=covered")),
        ("compensation_contribution", is_closed, has_no_base),
    ):
        if is_idle and getattr(plan, name) != getattr(Plan, name):
            yield warning(_("{setting} changes no effect: {reason}", setting=named(Plan, name)[0].title, reason=reason))


def _opening_notes(study: Study) -> Iterator[str]:
    conversion = study.by_the_rule
    balance, granted = conversion.balance, study.projection.opening.compensation.sum()
    if outside := (balance.dc_capital + balance.guarantees) / 100:
        yield _("DC capital and guarantees outside the rule, {amount:,.0f}, are in neither contract", amount=outside)
    if conversion.terms.dc_in_rule == YES and conversion.members.dc_capital is not None:
        yield warning(_("DC capital inside the rule counts in the old scheme as a pension of the same value"))
    if (kept := balance.deductions["compensation"] / 100 - granted) >= 1:
        yield warning(_("{amount:,.0f} of the compensation depot is granted to nobody, and is held back", amount=kept))
    elif granted and study.granted is None and not conversion.compensation.any():
        yield _("the compensation depot is granted at once, as suggested by age")
        if granted > (need := study.compensation["need"].sum()):
            yield warning(
                _(
                    "the compensation of {amount:,.0f} exceeds the {need:,.0f} that employees lose in future accrual",
                    amount=granted,
                    need=need,
                )
            )
    if study.plan.method == VBA and conversion.members.shift is not None and conversion.members.shift.any():
        yield warning(_("the members' shifts belong to the standard rule; method=vba ignores them"))
    projection, cap, whose = study.projection, study.plan.reserve_cap, study.plan.reserve_base == PENSIONERS
    if opening_share(projection.opening.reserve, projection.capital, study.population.accounts, whose) > cap:
        yield _(
            "the reserve starts above its cap of {cap:.1%}; that cap holds once the reserve has been down to it, and "
            "at the latest on {date} (Pw 150n(9))",
            cap=cap,
            date=study.law.words["reserve_cap_date"],
        )
    flows = study.cohorts.flows.sum(axis=0)
    for source in (study.q_paths, study.p_paths):
        prices = source.bonds.prices(0, source.start[:, None])[: len(flows), 0]
        if abs(misfit := flows[: len(prices)] @ prices / balance.provisions - 1) > _LARGEST_MISFIT:
            yield warning(_("on the scenarios' own curve the provisions differ by {misfit:+.2%}", misfit=misfit))


def _accuracy_notes(study: Study) -> Iterator[str]:
    values = study.values
    if (error := np.nanmax(values.table["effect_error"][: len(study.cohorts)])) > _LARGEST_ERROR:
        yield warning(_("an effect has a standard error of {error:.1%}; more scenarios would lower it", error=error))
    for scheme, budget in ((_("Old scheme"), values.old_budget), (_("New scheme"), values.new_budget)):
        if abs(budget.gap) > _STANDARD_ERRORS * budget.gap_error + _LARGEST_MISFIT * budget.assets:
            doubt = _(
                "the budget identity is missed by {gap:,.0f} with a standard error of {error:,.0f}; the risk-neutral "
                "scenarios are too few or do not price the assets",
                gap=budget.gap,
                error=budget.gap_error,
            )
            yield warning(join(": ", (uncapitalised(scheme), doubt)))
    yield from _expectation_notes(study)


def _expectation_notes(study: Study) -> Iterator[str]:
    rules = study.rules
    if rules.is_pooled and rules.plan.spreading_method != DAKPAN and (left := _pool_annuity(study)) < rules.spreading:
        yield warning(
            _(
                "in ten years the pensioners have an annuity factor of {factor:.1f}, less than payout_spreading; "
                "results then pile up for the last survivors",
                factor=left,
            )
        )
    if (study.expectations.by_cohort["measured_in"] > study.plan.years).any():
        yield warning(_("pensions that are measured after the last year have no expectation; raise years"))


def _pool_annuity(study: Study) -> float:
    """Of the accrued pensions that are in payment when pensioners' expectations are measured."""
    accounts = study.population.accounts
    flows = accounts.flows[accounts.is_accrued & (accounts.retires <= YEARS_AHEAD)].sum(axis=0)
    values = (flows * study.by_the_rule.curve.discount(np.arange(len(flows))))[YEARS_AHEAD:]
    return float(values.sum() / values[0]) if values[:1].any() else np.inf


def design_notes(design: Design) -> Iterator[str]:
    period, cost, outside = design.study.by_the_rule.terms.N, design.amounts.sum(), design.outside
    if not len(design.ages):
        yield _("only employees can be compensated (Pw 150f), and there are none, so the design varies only N")
    if design.is_found:
        yield _(
            "the figures are those of the solved design, N = {period} with {cost:,.0f} of compensation; the fund "
            "must justify any N other than {standard}",
            period=period,
            cost=cost,
            standard=design.study.law.standard_period,
        )
        return
    yield warning(
        _(
            "no lawful design keeps all cohorts within the band, so the figures are those of the given terms; the "
            "nearest, N = {period} with {cost:,.0f} of compensation, leaves out the birth years {years}",
            period=period,
            cost=cost,
            years=_runs(np.unique(outside["birth_year"]).tolist()),
        )
    )


def _runs(years: list[int]) -> str:
    """
    >>> _runs([1950, 1951, 1952, 1960])
    '1950–1952, 1960'
    """
    firsts, lasts = ([year for year in years if year + step not in years] for step in (-1, 1))
    return join(", ", (f"{a}–{b}" if a < b else a for a, b in zip(firsts, lasts, strict=True)))
