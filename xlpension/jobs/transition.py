"""From a fund's files and a plan to the effects of its transition."""

import datetime as dt
from dataclasses import replace
from pathlib import Path
from typing import Any

from xlpension.errors import InputError
from xlpension.inputs.life_cycle import read_life_cycle
from xlpension.inputs.mapping import MemberMapping
from xlpension.inputs.settings import checked_language
from xlpension.inputs.shares_by_age import read_compensation
from xlpension.jobs import convert
from xlpension.jobs.basis import ValuationBasis, read_basis
from xlpension.jobs.transition_economy import Economy, Scenarios, read_economy
from xlpension.jobs.transition_request import Request
from xlpension.language import DUTCH, _
from xlpension.model.curve import Curve
from xlpension.model.monte_carlo.runner import WORKERS
from xlpension.model.mortality import MortalityTable
from xlpension.model.standard_rule.assumptions import STYLISED, assumption_notes
from xlpension.model.standard_rule.basis import ByAge
from xlpension.model.standard_rule.legal_limits import legal_notes
from xlpension.model.standard_rule.terms import CONTRACT, FUNDING, YES, Terms
from xlpension.model.transition.cohorts import Cohorts
from xlpension.model.transition.design import solve_design
from xlpension.model.transition.findings import check_transition, projected_payout
from xlpension.model.transition.life_cycle import DEFAULT, LifeCycle
from xlpension.model.transition.member_expectations import member_expectations
from xlpension.model.transition.notes import design_notes, member_notes, study_notes
from xlpension.model.transition.plan import VBA, Plan
from xlpension.model.transition.population import population_of
from xlpension.model.transition.sensitivities import check_fundings, sensitivities
from xlpension.model.transition.study import Study
from xlpension.model.transition.synthetic import example_fund
from xlpension.notes import CALCULATED_WITH, warning
from xlpension.outputs.converted_fund import ConvertedFund
from xlpension.outputs.results import json_bytes
from xlpension.outputs.transition import Transition, transition_of
from xlpension.outputs.writing import check_output, check_suffix, write_bytes
from xlpension.running.parallel import one_blas_thread
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.provenance import checksum, without_folders

FORMATS = (".xlsx", ".json")
_INVENTED = warning(_("the fund is an invented example"))


def transition(
    members: Any,
    mortality: MortalityTable,
    curve: Curve | float | None,
    date: dt.date | str,
    terms: Terms,
    plan: Plan | None = None,
    *,
    life_cycle: LifeCycle | str | Path | None = None,
    scenarios: Scenarios | None = None,
    options: ReadOptions = DETECT,
    mapping: MemberMapping | str | Path | None = None,
    compensation_table: ByAge | str | Path | None = None,
    partner_frequencies: ByAge | str | Path | None = None,
    output: str | Path | None = None,
    language: str = DUTCH,
) -> Transition:
    """As `xlpension transition`, with the arguments of `convert`. Without a `curve` it takes that of the scenarios."""
    fund = convert.Request(
        members=members, mortality=mortality, curve=curve, date=date, terms=terms, options=options, mapping=mapping,
        compensation_table=compensation_table, partner_frequencies=partner_frequencies,
    )  # fmt: skip
    target = Path(output) if output else None
    return run(
        Request(fund, plan or Plan(), life_cycle, scenarios=scenarios or Scenarios(), output=target, language=language)
    )


@one_blas_thread()
def run(request: Request) -> Transition:
    """Read, check, calculate, and write the output that the request names."""
    _check_request(request)

    life_cycle = _life_cycle(request.life_cycle, request.life_cycle_options)
    # The table is kept as it was read, for the report; `convert.run` applies the experience factors.
    basis = read_basis(replace(request.fund, experience=None))
    economy = read_economy(request.scenarios, request.plan, basis.curve)
    terms = replace(request.fund.terms, contract=request.fund.terms.contract or CONTRACT.default)
    at_hand = replace(request.fund, mortality=basis.mortality, curve=economy.curve, terms=terms)
    fund = convert.run(replace(at_hand, output=None, report=None))

    study = _study(fund, request.plan, economy, life_cycle, request.workers)
    check_fundings(study, request.fundings)
    design = solve_design(study, band) if (band := study.plan.band) else None
    if design and design.is_found:
        study = design.study
    cases, case_notes = sensitivities(study, request.fundings)
    notes = (
        *[_INVENTED] * (request.fund.members is example_fund()),
        *_still_true(fund), *legal_notes(study.conversion), *study_notes(study),
        *(design_notes(design) if design else ()), *case_notes,
    )  # fmt: skip
    result = transition_of(study, check_transition(study), notes, cases, design)

    if request.output:
        is_json = Path(request.output).suffix.lower() == ".json"
        data = json_bytes(result.content()) if is_json else _report(request, basis, result)
        write_bytes(Path(request.output), data, request.sources)
    return result


def exhibit_cells(request: Request, result: Transition, language: str) -> dict[str, list[list[Any]]]:
    """The result as a workbook holds it, with the checksums of the files and without their folders."""
    from xlpension.workbook.transition.results import result_cells

    shown = replace(result, notes=without_folders((*result.notes, CALCULATED_WITH), *request.files))
    return result_cells(shown, [(path.name, checksum(path)) for path in request.files], language)


@one_blas_thread()
def with_expectations(
    fund: ConvertedFund,
    plan: Plan | None = None,
    life_cycle: LifeCycle | str | Path | None = None,
    scenarios: Scenarios | None = None,
) -> ConvertedFund:
    """With the columns `old_p05` … `new_p95` and `paths_by`, their notes, and the verdicts on that payout."""
    plan = plan or Plan()
    if plan.method == VBA or plan.band or plan.sensitivities == YES:
        raise InputError(_("method=vba, a band for the effects and sensitivities need xlpension transition"))
    economy = read_economy(scenarios or Scenarios(), plan, fund.conversion.curve)
    study = _study(fund, plan, economy, _life_cycle(life_cycle, DETECT), None)
    columns = member_expectations(study)
    meaning = _(
        "old_p05 to new_p95 are yearly pensions in today's prices, at the pension age or for pensioners in ten years, "
        "on {count:,} scenarios",
        count=economy.p_paths.count,
    )
    notes = (meaning, *economy.p_paths.notes, *member_notes(study))
    notes = (*fund.notes, *(note for note in notes if note not in fund.notes))
    return replace(fund, notes=notes, expectations=columns, projected_payout=tuple(projected_payout(study)))


def _still_true(fund: ConvertedFund) -> list[str]:
    """The conversion's notes, less those on the benefits, the depot and the terms, which a transition sets itself."""
    outdated = (STYLISED, *legal_notes(fund.conversion))
    of_depot = [note for note in assumption_notes(fund.conversion) if note.startswith(_("compensation") + ":")]
    return [note for note in fund.notes if note not in (*outdated, *of_depot)]


def _report(request: Request, basis: ValuationBasis, result: Transition) -> bytes:
    from xlpension.jobs.transition_cells import cells_of
    from xlpension.workbook.transition.book import transition_book

    rates, folder = request.fund.compensation_table, Path(request.output or "").parent
    if isinstance(rates, str | Path):
        rates = read_compensation(rates, request.fund.compensation_table_options).tables[0]
    cells = cells_of(request, basis.mortality, basis.curve, result.life_cycle, rates, folder)
    results = exhibit_cells(request, result, request.language)
    return transition_book(cells, results, request.language, live=False).to_bytes()


def _check_request(request: Request) -> None:
    checked_language(request.language)
    FUNDING.check_all(request.fundings)
    if request.workers is not None:
        WORKERS.check(request.workers)
    if request.output:
        check_suffix(Path(request.output), FORMATS)
        check_output(Path(request.output), request.sources)


def _life_cycle(given: LifeCycle | str | Path | None, options: ReadOptions) -> LifeCycle:
    return read_life_cycle(given, options) if isinstance(given, str | Path) else given or DEFAULT


def _study(fund: ConvertedFund, plan: Plan, economy: Economy, life_cycle: LifeCycle, workers: int | None) -> Study:
    population = population_of(Cohorts.of(fund.conversion, fund.date), plan)
    return Study(population, fund.date, plan, life_cycle, economy.q_paths, economy.p_paths, workers)
