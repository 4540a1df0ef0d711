"""The effects of a transition, and each member's expectations."""

from dataclasses import replace

from xlpension.calculations.conversion import converted
from xlpension.inputs.requests.transition import TransitionInputs
from xlpension.language import _
from xlpension.law import law_on
from xlpension.model.standard_rule.assumptions import STYLISED, assumption_notes
from xlpension.model.standard_rule.legal_limits import legal_notes
from xlpension.model.standard_rule.terms import CONTRACT
from xlpension.model.transition.cohorts import Cohorts
from xlpension.model.transition.design import solve_design
from xlpension.model.transition.findings import check_transition, projected_payout
from xlpension.model.transition.member_expectations import member_expectations
from xlpension.model.transition.notes import design_notes, member_notes, study_notes
from xlpension.model.transition.population import population_of
from xlpension.model.transition.sensitivities import check_fundings, sensitivities
from xlpension.model.transition.study import Study
from xlpension.model.transition.synthetic import example_fund
from xlpension.notes import warning
from xlpension.outputs.converted_fund import ConvertedFund
from xlpension.outputs.transition import Transition, transition_of
from xlpension.running.parallel import one_blas_thread

_INVENTED = warning(_("the fund is an invented example"))


@one_blas_thread()
def transition_effects(given: TransitionInputs) -> Transition:
    request = given.request
    terms = replace(request.fund.terms, contract=request.fund.terms.contract or CONTRACT.default)
    fund = converted(replace(given.fund, basis=replace(given.fund.basis, curve=given.economy.curve)), terms)
    study = _study(fund, given)
    check_fundings(study, request.fundings)
    design = solve_design(study, band) if (band := study.plan.band) else None
    if design and design.is_found:
        study = design.study
    cases, case_notes = sensitivities(study, request.fundings)
    notes = (
        *[_INVENTED] * (request.fund.members is example_fund()),
        *_still_true(fund), *legal_notes(study.conversion, study.law), *study_notes(study),
        *(design_notes(design) if design else ()), *case_notes,
    )  # fmt: skip
    result = transition_of(study, check_transition(study), notes, cases, design)
    return replace(result, summary=result.summary | {"reading": fund.reading.word}, reading=fund.reading)


@one_blas_thread()
def with_expectations(fund: ConvertedFund, given: TransitionInputs) -> ConvertedFund:
    """With the columns `old_p05` … `new_p95` and `paths_by`, their notes, and the verdicts on that payout."""
    study = _study(fund, given)
    columns = member_expectations(study)
    meaning = _(
        "old_p05 to new_p95 are yearly pensions in today's prices, at the pension age or for pensioners in ten years, "
        "on {count:,} scenarios",
        count=study.p_paths.count,
    )
    notes = (meaning, *study.p_paths.notes, *member_notes(study))
    notes = (*fund.notes, *(note for note in notes if note not in fund.notes))
    return replace(fund, notes=notes, expectations=columns, projected_payout=tuple(projected_payout(study)))


def _still_true(fund: ConvertedFund) -> list[str]:
    """The conversion's notes, less those on the benefits, the depot and the terms, which a transition sets itself."""
    outdated = (STYLISED, *legal_notes(fund.conversion, law_on(fund.date)))
    of_depot = [note for note in assumption_notes(fund.conversion) if note.startswith(_("compensation") + ":")]
    return [note for note in fund.notes if note not in (*outdated, *of_depot)]


def _study(fund: ConvertedFund, given: TransitionInputs) -> Study:
    plan, economy = given.request.plan, given.economy
    population = population_of(Cohorts.of(fund.conversion, fund.date), plan)
    return Study(population, fund.date, plan, given.life_cycle, economy.q_paths, economy.p_paths, given.request.workers)
