"""The button that reconciles two files. Invaren.xlsm has yellow cells for its tolerance; elsewhere that is a cent."""

from xlpension.buttons.declaration import TABLE_FILES, Outcome, Press, Question, macro
from xlpension.messages.language import _, join
from xlpension.messages.notes import is_warning
from xlpension.outputs.writing import check_output
from xlpension.workbook.conversion.template import KIND
from xlpension.workbook.reconciliation.buttons import RECONCILE, RELATIVE_TOLERANCE, TOLERANCE
from xlpension.workbook.yellow import input_name

_TOLERANCES = (TOLERANCE, RELATIVE_TOLERANCE)


@macro(
    RECONCILE,
    KIND,
    questions=[
        Question("open", _("The result of xlpension"), TABLE_FILES),
        Question("open", _("The administrator's file"), TABLE_FILES),
        Question("save", _("Save the report as"), "*.xlsx;*.csv"),
    ],
    works_anywhere=True,
    reads=[input_name(each.name) for each in _TOLERANCES],
)
def reconcile_files(press: Press) -> Outcome:
    from xlpension.jobs.reconcile import reconcile

    result, other, report = press.paths
    check_output(report, [press.workbook])
    tolerance: str | float = TOLERANCE.default
    if input_name(TOLERANCE.name) in press.cells:
        euros, share = press.settings(_TOLERANCES).values()
        tolerance = f"{100 * share:.10f}%" if share else euros
    found = reconcile(
        result,
        other,
        tolerance,
        report,
        language=press.language,
        dutch_csv=press.language == "nl",
        dutch_headers=press.writes_dutch_headers,
    )
    warnings = [_("WARNING: {note}", note=note) for note in found.notes if is_warning(note)]
    message = join("\n", (found.verdict, found.count_table().caption, *warnings, report))
    return Outcome(message, failed=not found.agrees or bool(warnings))
