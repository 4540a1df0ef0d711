"""Buttons that run the Waarderingskader many times."""

from xlpension.buttons.declaration import TABLE_FILES, Outcome, Press, Question, macro
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _, join
from xlpension.tables.options import WITHOUT_FLAGS
from xlpension.workbook.waarderingskader import comparison, sensitivity
from xlpension.workbook.waarderingskader.addresses import KIND
from xlpension.workbook.waarderingskader.buttons import REGENERATE, RUN_SCENARIOS, SENSITIVITY
from xlpension.workbook.waarderingskader.yellow_cells import YELLOW_NAMES, inputs_from

# A message box holds about a thousand characters.
_LISTED_FAILURES = 3


@macro(RUN_SCENARIOS, KIND, YELLOW_NAMES, [Question("open", _("Scenario table"), TABLE_FILES)])
def run_scenarios(press: Press) -> Outcome:
    from xlpension.jobs.batch.compare import compare_scenarios

    (path,) = press.paths
    with located(press.workbook.name):
        base = inputs_from(press.cells)
    found = compare_scenarios(path, base, WITHOUT_FLAGS)
    problems = [problem for __, problem in found.failures[:_LISTED_FAILURES]]
    if not found.rows:
        raise InputError(join("\n", problems))
    source = _("From {path}. Fixed values: each row shows the inputs that it was computed from.", path=path.name)
    writes = {
        comparison.SOURCE: source,
        comparison.TABLE: found.rows,
        comparison.FAILURES: found.failures or [(comparison.NO_FAILURES, "")],
    }
    counts = _("{computed} computed, {failed} failed.", computed=len(found.rows), failed=len(found.failures))
    message = join("\n", (counts, *problems, *found.remarks)) if problems or found.remarks else ""
    return Outcome(message, writes, (comparison.TABLE, comparison.FAILURES), comparison.TABLE, bool(problems))


@macro(SENSITIVITY, KIND, (*YELLOW_NAMES, *sensitivity.LIST_CELLS))
def tabulate_sensitivity(press: Press) -> Outcome:
    with located(press.workbook.name):
        tables = sensitivity.sensitivity_tables(inputs_from(press.cells), sensitivity.lists_from(press.cells))
    return Outcome(writes=tables, trim=[name for name in tables if name != sensitivity.BASIS], show=sensitivity.GRID)


@macro(
    REGENERATE,
    None,
    questions=[
        Question("folder", _("Folder with the existing workbooks")),
        Question("folder", _("Folder for the new workbooks")),
        Question("confirm", _("Replace the summary and workbooks of the same name in that folder?")),
    ],
)
def regenerate_folder(press: Press) -> Outcome:
    from xlpension.jobs.batch.run import run_batch

    source, target = press.paths
    # One process: Excel's server cannot start others safely.
    report = run_batch(source, target, options=WITHOUT_FLAGS)
    written, failed = len(report.written), len(report.failures)
    counts = _(
        "{written} written, {failed} failed. Only the yellow cells were carried over; see {summary}.",
        written=written,
        failed=failed,
        summary=report.summary,
    )
    problems = [problem for __, problem in report.failures[:_LISTED_FAILURES]]
    return Outcome(join("\n", (counts, *problems)), failed=bool(failed))
