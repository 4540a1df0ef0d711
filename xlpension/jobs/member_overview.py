"""From a fund's files and a plan to one member's transitieoverzicht, or to a table with everybody's."""

import datetime as dt
from dataclasses import replace
from pathlib import Path
from typing import Any

from xlpension.calculations.member_overview import overview_of
from xlpension.inputs.requests.economy import Scenarios
from xlpension.inputs.requests.fund import FundRequest
from xlpension.inputs.requests.transition import Request, read_transition
from xlpension.jobs.transition import FORMATS, request_for
from xlpension.messages.language import DUTCH, say
from xlpension.model.curve import Curve
from xlpension.model.mortality import MortalityTable
from xlpension.model.standard_rule.terms import Terms
from xlpension.model.transition._typed_member import TypedMember
from xlpension.model.transition.life_cycle import LifeCycle
from xlpension.model.transition.plan import Plan
from xlpension.outputs.member_overview import TITLE, MemberOverview
from xlpension.outputs.results import check_results, json_bytes, write_results
from xlpension.outputs.writing import check_output, check_suffix, write_bytes
from xlpension.tables.provenance import without_folders


def member_overview(
    members: Any,
    mortality: MortalityTable,
    curve: Curve | float | None,
    date: dt.date | str,
    terms: Terms,
    plan: Plan | None = None,
    *,
    member: str | TypedMember | None = None,
    life_cycle: LifeCycle | str | Path | None = None,
    scenarios: Scenarios | None = None,
    output: str | Path | None = None,
    language: str = DUTCH,
    **of_the_fund: Any,
) -> MemberOverview:
    """As `xlpension member`, with the arguments of `transition`. `member` is an id; without it the result has all."""
    fund = FundRequest(members=members, mortality=mortality, curve=curve, date=date, terms=terms, **of_the_fund)
    return run(request_for(fund, plan, life_cycle, scenarios, output, language), member)


def run(
    request: Request, member: str | TypedMember | None, dutch_csv: bool = False, dutch_headers: bool = False
) -> MemberOverview:
    if (output := request.output) and member is None:
        check_results(output, request.sources)
    elif output:
        check_suffix(output, FORMATS)
        check_output(output, request.sources)
    given = read_transition(replace(request, variants=()))
    if output and member is None:
        check_results(output, rows=len(given.fund.file.ids))
    result = overview_of(given, member)
    if output and member is None:
        sheet = say(TITLE, DUTCH) if dutch_headers else str.__str__(TITLE)
        write_results(output, result.columns(dutch_headers), request.sources, dutch_csv, sheet)
    elif output and output.suffix.lower() == ".json":
        write_bytes(output, json_bytes(result.content()), request.sources)
    elif output:
        from xlpension.workbook.transition.member_page import overview_bytes

        write_bytes(output, overview_bytes(for_a_workbook(request, result), request.language), request.sources)
    return result


def for_a_workbook(request: Request, result: MemberOverview) -> MemberOverview:
    return replace(result, notes=without_folders(result.notes, *request.files))
