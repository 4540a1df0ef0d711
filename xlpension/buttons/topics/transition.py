"""The buttons of the transition workbook."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from xlpension.buttons.declaration import TABLE_FILES, Outcome, Press, Question, macro
from xlpension.buttons.location import beside
from xlpension.inputs.transition_settings import split_settings
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _
from xlpension.outputs.writing import check_suffix
from xlpension.workbook.conversion.files_sheet import MEMBER_FILE, pointing_to
from xlpension.workbook.freshness import used_inputs
from xlpension.workbook.report.cells import filled, output_name, report_cells, trimmed
from xlpension.workbook.transition import inputs, member_page, variant_cells
from xlpension.workbook.transition.buttons import CALCULATE, CHOOSE_MEMBERS, KEEP_VARIANT, KIND, SAVE_REPORT
from xlpension.workbook.yellow import input_name

if TYPE_CHECKING:
    from xlpension.inputs.requests.transition import Request


@macro(CALCULATE, KIND, inputs.FORM.names)
def calculate_transition(press: Press) -> Outcome:
    return _calculated(press)


@macro(SAVE_REPORT, KIND, inputs.FORM.names, [Question("save", _("Save the report as"), "*.xlsx")])
def save_report(press: Press) -> Outcome:
    """It calculates first, so that the report never has other figures than its inputs give."""
    (path,) = press.paths
    check_suffix(path, [".xlsx"])
    return replace(_calculated(press, path), message=_("Saved: {path}", path=path))


@macro(KEEP_VARIANT, KIND, inputs.FORM.names)
def keep_variant(press: Press) -> Outcome:
    with located(press.workbook.name):
        split_settings(inputs.FORM.values(press.cells))
        name, writes = variant_cells.keeping(press.cells, press.language)
    message = _(
        "Kept as '{name}' on the sheet {sheet}, where you can rename it. Change the plan and press "
        "Calculate transition to compare them.",
        name=name,
        sheet=variant_cells.SHEET,
    )
    return Outcome(message, writes)


def request_of(press: Press, output: Path | None = None) -> "Request":
    from xlpension.workbook.transition.request_cells import request_from

    with located(press.workbook.name):
        request = replace(request_from(press.cells, partial(beside, press.workbook)), language=press.language)
        if request.fund.members is None and request.fund.cash_flows is None:
            raise InputError(_("the yellow cell for the member file is blank; press Choose member file"))
    return replace(request, fund=replace(request.fund, protected=[press.workbook]), output=output)


def _calculated(press: Press, output: Path | None = None) -> Outcome:
    from xlpension.jobs import transition
    from xlpension.workbook.transition.request_cells import for_a_workbook

    request = request_of(press, output)
    with pointing_to(press.cells, MEMBER_FILE):
        result = transition.run(request)
    report = for_a_workbook(request, result)
    writes = report_cells(report, press.language) | used_inputs(inputs.FORM, press.cells)
    writes |= variant_cells.plan_tables(press.cells)
    # A member's page of an earlier plan must not pass for one of this plan.
    emptied, rows = member_page.page_cells(None, press.language)
    return Outcome("", writes | emptied, [*trimmed(report), *rows], show=output_name("story"), reveal=filled(report))


@macro(CHOOSE_MEMBERS, KIND, questions=[Question("open", _("Member file"), TABLE_FILES)])
def choose_members(press: Press) -> Outcome:
    (path,) = press.paths
    return Outcome(writes={input_name("member_file"): [[press.name_for_cell(path)]]})
