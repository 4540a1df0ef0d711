"""The buttons of the transitieoverzicht."""

from xlpension.buttons.declaration import Outcome, Press, Question, macro
from xlpension.buttons.topics.conversion import outcome_with_notes
from xlpension.buttons.topics.transition import request_of
from xlpension.messages.errors import located
from xlpension.messages.language import DUTCH, _
from xlpension.messages.notes import is_warning
from xlpension.workbook.conversion.files_sheet import MEMBER_FILE, pointing_to
from xlpension.workbook.transition import inputs, member_page
from xlpension.workbook.transition.buttons import KIND, MEMBER_OVERVIEW, OVERVIEW_OF_ALL


@macro(MEMBER_OVERVIEW, KIND, inputs.FORM.names)
def one_member(press: Press) -> Outcome:
    from xlpension.jobs import member_overview as job

    with located(press.workbook.name):
        member = member_page.member_from(press.cells)
    request = request_of(press)
    with pointing_to(press.cells, MEMBER_FILE):
        result = job.run(request, member)
    writes, trimmed = member_page.page_cells(job.for_a_workbook(request, result), press.language)
    return Outcome("", writes, trimmed)


@macro(OVERVIEW_OF_ALL, KIND, inputs.FORM.names, [Question("save", _("Overview of all members"), "*.xlsx")])
def all_members(press: Press) -> Outcome:
    from xlpension.jobs import member_overview as job

    (path,), is_dutch = press.paths, press.language == DUTCH
    request = request_of(press, path)
    with pointing_to(press.cells, MEMBER_FILE):
        result = job.run(request, None, is_dutch, is_dutch)
    return outcome_with_notes([note for note in result.notes if is_warning(note)], [_("Saved: {path}", path=path)])
