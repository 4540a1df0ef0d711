"""The button that saves the current inputs in the twin that needs no Python."""

from xlpension.buttons.declaration import Outcome, Press, Question, macro
from xlpension.messages.language import _, known
from xlpension.workbook.waarderingskader import sensitivity_grid
from xlpension.workbook.waarderingskader.addresses import KIND
from xlpension.workbook.waarderingskader.buttons import SAVE_COPY
from xlpension.workbook.waarderingskader.sensitivity import LIST_CELLS, lists_from
from xlpension.workbook.waarderingskader.yellow_cells import YELLOW_NAMES, inputs_from

_WHERE = Question("save", _("Save the copy without Python as"), "*.xlsx")


@macro(SAVE_COPY, KIND, (*YELLOW_NAMES, *LIST_CELLS, *sensitivity_grid.NAMES), [_WHERE])
def save_copy(press: Press) -> Outcome:
    from xlpension.jobs.build import build_workbook
    from xlpension.outputs.writing import check_suffix

    (path,) = press.paths
    check_suffix(path, [".xlsx"])
    inputs, lists = inputs_from(press.cells), lists_from(press.cells)
    build_workbook(path, inputs, language=known(press.language), lists=lists, keep=[press.workbook])
    return Outcome(
        _(
            "Saved: {path}\nThe copy has the yellow cells of the Waarderingskader, not what you added yourself.",
            path=path,
        )
    )
