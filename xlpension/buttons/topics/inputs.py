"""Buttons that fill the yellow cells of the Waarderingskader."""

from xlpension.buttons.declaration import TABLE_FILES, Outcome, Press, Question, macro
from xlpension.messages.language import _, join
from xlpension.messages.notes import warnings_first
from xlpension.model.waarderingskader.inputs import Inputs
from xlpension.tables.options import WITHOUT_FLAGS
from xlpension.workbook.waarderingskader.addresses import KIND
from xlpension.workbook.waarderingskader.buttons import LOAD_FUND, RESTORE
from xlpension.workbook.waarderingskader.yellow_cells import fund_cells, input_cells

_WHICH_FUND = Question("open", _("File with age and count"), TABLE_FILES)
_SURE = Question(
    "confirm",
    _("Replace all yellow cells of the Waarderingskader by the example? This cannot be undone."),
)


@macro(LOAD_FUND, KIND, questions=[_WHICH_FUND])
def load_fund(press: Press) -> Outcome:
    from xlpension.jobs.build import read_fund_change

    (path,) = press.paths
    change, notes = read_fund_change(path, WITHOUT_FLAGS)
    fund = change["fund"]
    message = _("Loaded {members:.0f} {members:member|members} from {path}.", members=fund.counts.sum(), path=path.name)
    return Outcome(join("\n", (message, *warnings_first(notes))), fund_cells(fund))


@macro(RESTORE, KIND, questions=[_SURE])
def restore_example(press: Press) -> Outcome:
    return Outcome(writes={name: cells for name, cells in input_cells(Inputs()).items() if press.has(name)})
