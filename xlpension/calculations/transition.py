"""The effects of a transition, and each member's expectations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from xlpension.calculations.conversion import conversion_notes
from xlpension.calculations.studies import Studies, study_of
from xlpension.inputs.requests.transition import TransitionInputs
from xlpension.messages.errors import located
from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.arrays import Columns
from xlpension.model.standard_rule.assumptions import STYLISED
from xlpension.model.standard_rule.legal_limits import legal_notes
from xlpension.model.standard_rule.terms import NO, YES
from xlpension.model.transition._bands import Band
from xlpension.model.transition._cases import run_cases
from xlpension.model.transition._funding_range import funding_range
from xlpension.model.transition.design import Design, check_design, solve_design
from xlpension.model.transition.findings import check_transition, projected_payout
from xlpension.model.transition.member_expectations import member_expectations
from xlpension.model.transition.notes import design_notes, member_notes, study_notes
from xlpension.model.transition.sensitivities import check_fundings, sensitivity_cases, sensitivity_table
from xlpension.model.transition.study import Study
from xlpension.model.transition.synthetic import example_fund
from xlpension.outputs.converted_fund import ConvertedFund
from xlpension.outputs.transition import Transition, transition_of
from xlpension.outputs.transition_cases import with_bands, with_variants
from xlpension.outputs.transition_further import with_further_figures, with_reserve_test
from xlpension.running.parallel import one_blas_thread

_INVENTED = warning(_("the fund is an invented example"))


@one_blas_thread()
def transition_effects(given: TransitionInputs) -> Transition:
    """The plan, with its variants and then its sensitivities in `variants`."""
    studies, fundings = Studies(), given.request.fundings
    plan = _Case("", given, studies.of(given))
    variants = []
    for variant, inputs in given.variants:
        with located(variant.where):
            variants.append(_Case(variant.name, inputs, studies.of(inputs), changes=variant.changes))
            check_design(variants[-1].study)
    check_fundings(plan.study, fundings)

    plan, *variants = (case.solved(given.bands) for case in (plan, *variants))
    moved, impossible = sensitivity_cases(plan.study, fundings, studies.shifts)
    others = [*variants, *(_Case(each.name, given, each.study) for each in moved)]
    run_cases([case.study for case in (plan, *others)])

    result = with_reserve_test(plan.result(given.bands, sensitivity_table(moved)), plan.study)
    result = with_variants(result, [case.result(given.bands, {}) for case in others], len(variants), impossible)
    asked = plan.study.plan.funding_range
    if asked == YES or (asked != NO and plan.study.by_the_rule.terms.priorities):
        result.tables["funding_range"] = funding_range(plan.study, given.bands)
    return result


def planned_study(given: TransitionInputs) -> tuple[Study, tuple[str, ...]]:
    """The plan itself, with the notes on its fund."""
    plan = _Case("", given, Studies().of(given)).solved(given.bands)
    return plan.study, (*plan.fund_notes, *(design_notes(plan.design) if plan.design else ()))


@dataclass(frozen=True)
class _Case:
    name: str
    given: TransitionInputs
    study: Study
    design: Design | None = None
    changes: Mapping[str, Any] = field(default_factory=dict)

    def solved(self, bands: Sequence[Band]) -> "_Case":
        if not (band := self.study.plan.band):
            return self
        design = solve_design(self.study, band, bands)
        return replace(self, study=design.study if design.is_found else self.study, design=design)

    @property
    def fund_notes(self) -> tuple[str, ...]:
        given = self.given
        fund = replace(given.fund, basis=replace(given.fund.basis, curve=given.economy.curve))
        notes = conversion_notes(fund, given.request.fund.terms, self.study.by_the_rule)
        return *[_INVENTED] * (given.request.fund.members is example_fund()), *filter(_is_still_true, notes)

    def result(self, bands: Sequence[Band], sensitivities: Columns) -> Transition:
        study, given, fund = self.study, self.given, self.given.fund
        notes = (
            *self.fund_notes,
            *given.notes, *legal_notes(study.conversion, study.law), *study_notes(study),
            *(design_notes(self.design) if self.design else ()),
        )  # fmt: skip
        result = transition_of(study, check_transition(study), notes, sensitivities, self.design)
        result = with_further_figures(result, study)
        result = replace(
            result, summary=result.summary | {"reading": fund.file.reading.word}, reading=fund.file.reading
        )
        return with_bands(replace(result, name=self.name, changes=self.changes), bands)


def _is_still_true(note: str) -> bool:
    """A transition sets the benefits and grants the depot itself."""
    return note != STYLISED and not note.startswith(_("compensation") + ":")


@one_blas_thread()
def with_expectations(fund: ConvertedFund, given: TransitionInputs) -> ConvertedFund:
    """With the columns `old_p05` … `new_p95` and `paths_by`, their notes, and the verdicts on that payout."""
    study = study_of(fund.conversion, given)
    columns = member_expectations(study)
    meaning = _(
        "old_p05 to new_p95 are yearly pensions in today's prices, at the pension age or for pensioners in {years} "
        "{years:year|years}, on {count:,} scenarios",
        years=study.plan.years_ahead,
        count=study.p_paths.count,
    )
    notes = (meaning, *study.p_paths.notes, *member_notes(study))
    notes = (*fund.notes, *(note for note in notes if note not in fund.notes))
    return replace(fund, notes=notes, expectations=columns, projected_payout=tuple(projected_payout(study)))
