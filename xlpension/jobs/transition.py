"""From a fund's files and a plan to the effects of its transition."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from xlpension.calculations.conversion import converted
from xlpension.calculations.transition import transition_effects, with_expectations
from xlpension.inputs.mapping.declaration import Mapping
from xlpension.inputs.requests.economy import Scenarios
from xlpension.inputs.requests.fund import FundRequest
from xlpension.inputs.requests.transition import Request, read_transition
from xlpension.inputs.settings import checked_language
from xlpension.jobs import convert
from xlpension.messages.errors import InputError
from xlpension.messages.language import DUTCH, _
from xlpension.model.curve import Curve
from xlpension.model.mortality import MortalityTable
from xlpension.model.standard_rule._priorities import Priorities
from xlpension.model.standard_rule.basis import ByAge
from xlpension.model.standard_rule.terms import YES, Terms
from xlpension.model.transition._bands import Band
from xlpension.model.transition._variants import Variant
from xlpension.model.transition.life_cycle import LifeCycle
from xlpension.model.transition.plan import VBA, Plan
from xlpension.outputs.converted_fund import ConvertedFund
from xlpension.outputs.results import json_bytes
from xlpension.outputs.transition import Transition
from xlpension.outputs.writing import check_name, check_output, check_suffix, write_bytes
from xlpension.tables.options import DETECT, ReadOptions

FORMATS = (".xlsx", ".json")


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
    mapping: Mapping | str | Path | None = None,
    strict: bool = False,
    compensation_table: ByAge | str | Path | None = None,
    partner_frequencies: ByAge | str | Path | None = None,
    priorities: Priorities | str | Path | None = None,
    output: str | Path | None = None,
    language: str = DUTCH,
    variants: Sequence[Variant] | str | Path = (),
    bands: Sequence[Band] | str | Path = (),
) -> Transition:
    """As `xlpension transition`, with the arguments of `convert`. Without a `curve` it takes that of the scenarios."""
    fund = FundRequest(
        members=members, mortality=mortality, curve=curve, date=date, terms=terms, options=options, mapping=mapping,
        compensation_table=compensation_table, partner_frequencies=partner_frequencies, priorities=priorities,
        strict=strict,
    )  # fmt: skip
    request = request_for(fund, plan, life_cycle, scenarios, output, language)
    return run(replace(request, variants=variants, bands=bands))


def request_for(
    fund: FundRequest,
    plan: Plan | None,
    life_cycle: LifeCycle | str | Path | None,
    scenarios: Scenarios | None,
    output: str | Path | None,
    language: str,
) -> Request:
    """From the arguments of the Python API."""
    checked_language(language)
    plan, target = plan or Plan(), Path(output) if output else None
    plan = replace(plan, old_arrears=plan.old_arrears or fund.terms.old_arrears)
    return Request(fund, plan, life_cycle, scenarios=scenarios or Scenarios(), output=target, language=language)


def run(request: Request) -> Transition:
    if output := request.output:
        check_suffix(output, FORMATS)
        check_output(output, request.sources)
    given = read_transition(request)
    if output:  # Only now are the files of the variants known.
        check_name(output, given.request.sources)
    result = transition_effects(given)
    if output and output.suffix.lower() == ".json":
        write_bytes(output, json_bytes(result.content()), request.sources)
    elif output:
        from xlpension.workbook.transition.request_cells import report_bytes

        write_bytes(output, report_bytes(given, result, output.parent), request.sources)
    return result


def run_expectations(request: Request, outputs: convert.Outputs) -> ConvertedFund:
    """A conversion whose result also has each member's pension in three weathers."""
    plan = request.plan
    if plan.method == VBA or plan.band or plan.sensitivities == YES:
        raise InputError(_("method=vba, a band for the effects and sensitivities need xlpension transition"))
    if plan.curve_shift:
        raise InputError(_("curve_shift needs xlpension transition; give the shifted curve itself"))
    outputs.check(request.sources)
    given = read_transition(request)
    fund = converted(given.fund, request.fund.terms)
    outputs.check_members(fund)
    fund = with_expectations(fund, given)
    outputs.write(fund, request.files)
    return fund
