"""The buttons of the transition workbook."""

from dataclasses import replace
from functools import partial

from xlpension.buttons.declaration import TABLE_FILES, Outcome, Press, Question, macro
from xlpension.buttons.location import beside
from xlpension.errors import InputError, located
from xlpension.language import _
from xlpension.workbook.conversion.files_sheet import MEMBER_FILE, pointing_to
from xlpension.workbook.freshness import used_inputs
from xlpension.workbook.report.cells import filled, output_name, report_cells, trimmed
from xlpension.workbook.transition import inputs
from xlpension.workbook.transition.buttons import CALCULATE, CHOOSE_MEMBERS, KIND
from xlpension.workbook.yellow import input_name


@macro(CALCULATE, KIND, inputs.FORM.names)
def calculate_transition(press: Press) -> Outcome:
    from xlpension.jobs import transition
    from xlpension.workbook.transition.request_cells import for_a_workbook, request_from

    with located(press.workbook.name):
        request = replace(request_from(press.cells, partial(beside, press.workbook)), language=press.language)
        if request.fund.members is None and request.fund.cash_flows is None:
            raise InputError(_("the yellow cell for the member file is blank; press Choose member file"))
    with pointing_to(press.cells, MEMBER_FILE):
        result = transition.run(request)
    report = for_a_workbook(request, result)
    writes = report_cells(report, press.language) | used_inputs(inputs.FORM, press.cells)
    return Outcome("", writes, trimmed(report), show=output_name("story"), reveal=filled(report))


@macro(CHOOSE_MEMBERS, KIND, questions=[Question("open", _("Member file"), TABLE_FILES)])
def choose_members(press: Press) -> Outcome:
    (path,) = press.paths
    return Outcome(writes={input_name("member_file"): [[press.name_for_cell(path)]]})
