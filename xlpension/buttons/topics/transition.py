"""The buttons of the transition workbook."""

from dataclasses import replace
from functools import partial

from xlpension.buttons.declaration import TABLE_FILES, Outcome, Press, Question, macro
from xlpension.buttons.location import beside
from xlpension.errors import InputError, located
from xlpension.language import _
from xlpension.workbook.conversion.files_sheet import MEMBER_FILE, pointing_to
from xlpension.workbook.freshness import used_inputs
from xlpension.workbook.transition import blocks, inputs
from xlpension.workbook.transition.buttons import CALCULATE, CHOOSE_MEMBERS, KIND
from xlpension.workbook.yellow import input_name


@macro(CALCULATE, KIND, inputs.FORM.names)
def calculate_transition(press: Press) -> Outcome:
    from xlpension.jobs import transition
    from xlpension.workbook.transition.request_cells import exhibit_cells, request_from

    with located(press.workbook.name):
        request = replace(request_from(press.cells, partial(beside, press.workbook)), language=press.language)
        if request.fund.members is None and request.fund.cash_flows is None:
            raise InputError(_("the yellow cell for the member file is blank; press Choose member file"))
    with pointing_to(press.cells, MEMBER_FILE):
        result = transition.run(request)
    # A block that this result has no rows for must not keep those of the last.
    writes = {block.name: [[None]] for block in blocks.BLOCKS} | exhibit_cells(request, result, press.language)
    trimmed = [name for name in writes if name != blocks.FIGURES.name]
    return Outcome("", writes | used_inputs(inputs.FORM, press.cells), trimmed, show=blocks.STORY.name)


@macro(CHOOSE_MEMBERS, KIND, questions=[Question("open", _("Member file"), TABLE_FILES)])
def choose_members(press: Press) -> Outcome:
    (path,) = press.paths
    return Outcome(writes={input_name("member_file"): [[press.name_for_cell(path)]]})
