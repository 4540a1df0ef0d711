"""The buttons of the conversion template."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from xlpension.buttons.declaration import TABLE_FILES, Outcome, Press, Question, macro
from xlpension.buttons.location import beside
from xlpension.functions.age_arguments import BY_AGE
from xlpension.messages.errors import located
from xlpension.messages.language import DUTCH, _, capitalised, join
from xlpension.messages.notes import is_warning
from xlpension.model.simulations import COLLECTIVE
from xlpension.model.standard_rule.legal_limits import BREACHED, NOT_TESTED
from xlpension.model.standard_rule.terms import YES
from xlpension.outputs.reading_page import warnings_for_the_board
from xlpension.workbook.conversion import converted_file, files_sheet, labels, template_inputs
from xlpension.workbook.conversion.buttons import CONVERT_FILE, LOAD_CURVE, LOAD_MORTALITY
from xlpension.workbook.conversion.files_sheet import (
    CURVE_FILE,
    DUTCH_HEADERS,
    MEMBER_FILE,
    MORTALITY_FILES,
    pointing_to,
)
from xlpension.workbook.conversion.member_sheets import BY_AGE_TABLE
from xlpension.workbook.conversion.template import KIND
from xlpension.workbook.conversion.template_inputs import CURVE_DATE
from xlpension.workbook.mapping.cells import chosen_mapping
from xlpension.workbook.mortality_sheets import mortality_cells, mortality_from
from xlpension.workbook.priority_table import priorities_from
from xlpension.workbook.transition.buttons import KIND as TRANSITION
from xlpension.workbook.yellow import input_name

_DUTCH_HEADERS = input_name(DUTCH_HEADERS.name)
_FOR_CURVE = [template_inputs.DATE, CURVE_DATE, *CURVE_FILE.names]
_FOR_MORTALITY = [name for file in MORTALITY_FILES for name in file.names]


@macro(
    CONVERT_FILE,
    KIND,
    [*template_inputs.FORM.names, BY_AGE_TABLE],
    [
        Question("open", _("Member file"), TABLE_FILES),
        Question("save", _("Save the result by member as"), "*.xlsx;*.csv;*.parquet"),
        Question("save", _("Save the report as"), "*.xlsx"),
    ],
)
def convert_file(press: Press) -> Outcome:
    from xlpension.jobs.convert import Request, run

    cells, (members, output, report), locate = press.cells, press.paths, partial(beside, press.workbook)
    with located(press.workbook.name):
        by_age, mapping = BY_AGE.take(cells.get(BY_AGE_TABLE)), files_sheet.mapping_name(cells)
        request = Request(
            template_inputs.date_from(cells),
            by_age.applied_to(mortality_from(cells)),
            template_inputs.curve_from(cells),
            terms=template_inputs.terms_from(cells, press.format_version),
            members=members,
            mapping=chosen_mapping(cells, locate(mapping) if mapping else None, locate),
            options=MEMBER_FILE.read_options(cells),
            partner_frequencies=by_age.frequencies,
            compensation_table=by_age.compensation,
            priorities=priorities_from(cells),
            output=output,
            report=report,
            language=press.language,
            dutch_csv=press.language == DUTCH,
            dutch_headers=_DUTCH_HEADERS in cells and DUTCH_HEADERS.check(cells[_DUTCH_HEADERS][0][0]) == YES,
            protected=[press.workbook],
        )
    with pointing_to(cells, MEMBER_FILE):
        fund = run(request)
    breached, untested = ([each for each in fund.limits if each.verdict == word] for word in (BREACHED, NOT_TESTED))
    heading = _(
        "Converted {rows} {rows:row|rows}; x = {x:.4%}. Legal limits breached: {breaches}.",
        rows=len(fund.ids),
        x=fund.x,
        breaches=len(breached),
    )
    problems = [f"{each.limit.article} " + each.verdict + ": " + each.figures for each in (*breached, *untested)]
    lines = [
        heading,
        *problems,
        *[labels.SYNTHETIC] * fund.is_synthetic,
        str(output),
        str(report),
        converted_file.NOT_THE_FILE,
        "",
    ]
    # A proposed reading comes first, and of its stakes only the largest: a message box cuts a long text short.
    first = [] if fund.reading.is_confirmed else [fund.reading.headline]
    routine = [note for note in fund.notes if not is_warning(note) and note not in first]
    notes = [*warnings_for_the_board(fund.notes, fund.reading), *routine]
    outcome = outcome_with_notes(notes, lines, converted_file.result_cells(fund, *press.paths), bool(problems))
    message = join("\n", (*map(capitalised, first), outcome.message))
    return replace(outcome, message=message, show=converted_file.FILE)


@macro(
    LOAD_CURVE,
    KIND,
    _FOR_CURVE,
    [Question("open", _("Yield curve"), TABLE_FILES)],
    reads_by_kind={TRANSITION: _FOR_CURVE},
)
def load_curve(press: Press) -> Outcome:
    from xlpension.inputs.requests.basis import BasisRequest, read_basis

    cells = press.cells
    request = BasisRequest(
        template_inputs.date_from(cells),
        curve=press.paths[0],
        curve_options=CURVE_FILE.read_options(cells),
        curve_unit=CURVE_FILE.chosen(cells, "unit"),
        curve_period=CURVE_FILE.chosen(cells, "period"),
        curve_column=CURVE_FILE.chosen(cells, "column"),
    )
    with pointing_to(cells, CURVE_FILE):
        basis = read_basis(request)
    assert basis.curve is not None
    writes = template_inputs.curve_cells(basis.curve)
    if CURVE_DATE in cells:
        writes[CURVE_DATE] = [[None if basis.curve.date is None else template_inputs.day_number(basis.curve.date)]]
    return outcome_with_notes(basis.notes, writes=writes)


@macro(
    LOAD_MORTALITY,
    f"{KIND} or {COLLECTIVE.name}",
    questions=[
        Question("open", _("Mortality of men, or of both"), TABLE_FILES),
        Question("open", _("That of women, or the same file"), TABLE_FILES),
    ],
    reads_by_kind={KIND: _FOR_MORTALITY, COLLECTIVE.name: (), TRANSITION: _FOR_MORTALITY},
)
def load_mortality(press: Press) -> Outcome:
    from xlpension.inputs.mortality import read_mortality

    men, women = (file.read_options(press.cells) for file in MORTALITY_FILES)
    # One file is read twice only if the women have a sheet of their own in it.
    count = 1 if press.paths[0] == press.paths[1] and women.sheet in (None, men.sheet) else 2
    with pointing_to(press.cells, *MORTALITY_FILES[:count]):
        table = read_mortality(press.paths[:count], [men, women][:count])
    return outcome_with_notes(table.notes, writes=mortality_cells(table))


def outcome_with_notes(
    notes: Sequence[str], lines: Iterable[str] = (), writes: Mapping[str, Any] | None = None, has_problems: bool = False
) -> Outcome:
    """Warnings come first: a message box cuts a long text short."""
    warnings = [_("WARNING: {note}", note=note) for note in notes if is_warning(note)]
    routine = [note for note in notes if not is_warning(note)]
    return Outcome(join("\n", (*warnings, *lines, *routine)), writes or {}, failed=has_problems or bool(warnings))
