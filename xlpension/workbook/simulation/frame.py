"""Builds the workbook of a simulation from its layout, its inputs and its results."""

from collections.abc import Mapping, Sequence

from xlpension.functions.cells import Grid
from xlpension.functions.declaration import STATUS_OK
from xlpension.functions.topics.simulation import status
from xlpension.messages.language import _
from xlpension.model.monte_carlo.result import Simulation
from xlpension.model.simulations import Case
from xlpension.workbook import freshness, styles
from xlpension.workbook.about import KIND_NAME, NEEDS_PYTHON, Paragraph, add_about
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.buttons import add_buttons
from xlpension.workbook.checks import MASTER_LABEL, add_checks
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.simulation import main_sheet, result_sheets, results
from xlpension.workbook.simulation.buttons import CHOOSE_PARAMETERS, CHOOSE_SCENARIOS, EXPORT, SIMULATE
from xlpension.workbook.simulation.draft import Draft
from xlpension.workbook.simulation.layout import Layout
from xlpension.workbook.simulation.var_sheet import add_var_sheet

_STATE_CELLS = {results.TABLE: Area.at("C3"), results.PATH: Area.at("B3"), results.VARIANTS: Area.at("B3")}
_SIMULATING: Paragraph = (
    _("Simulating"),
    _(
        "Recalculating never simulates; the Simulate button or 'xlpension simulate' does. As soon as a "
        "yellow cell differs from the last simulation, the first sheet says that the results are out of "
        "date. The same seed gives the same results. The source is 'lognormal' (independent years), "
        "'calibrated' (a VAR calibrated to De Jong and Schotman), 'var' (the sheet VAR), 'file' (a DNB "
        "scenario workbook) or 'cp2022' (paths generated from the model of the Commissie Parameters 2022)."
    ),
)
_VALUES_ONLY: Paragraph = (
    _("Values only"),
    _("This is the record of one simulation, and does not follow the yellow cells. An .xlsm does."),
)


def simulation_book(
    layout: Layout,
    case: Case,
    result: Simulation,
    language: str = "nl",
    live: bool = True,
    given: Mapping[str, Grid] | None = None,
) -> Book:
    """With `live` it has buttons and worksheet functions, and must become an .xlsm. For `given`, see `Draft`."""
    draft = Draft(Book(layout.kind, layout.presentation.title, language), case, live, given or {})
    main = draft.book.add_sheet(layout.sheet)
    main.title(layout.sheet)
    main_sheet.write_inputs(main, draft, layout)
    cells = results.result_cells(result, language)
    report = results.sheets_of(result)
    result_sheets.add_result_sheets(draft.book, report, layout.presentation.view)
    main_sheet.write_results(main, draft, layout, result, cells)
    main_sheet.add_charts(main, draft.book, report)
    checks = layout.add_closed_forms(draft)
    add_var_sheet(draft)
    changed = freshness.add_used_inputs(draft.book, layout.form, translate=draft.choice)
    _write_status(main, draft, layout, changed.settings)
    _write_freshness(draft.book, main, layout, changed)
    main.write(main_sheet.MASTER_CHECK.shifted(columns=-1), MASTER_LABEL, styles.LABEL)
    add_checks(main.here(main_sheet.STATUS), main.here(main_sheet.MASTER_CHECK), [changed.check, *checks], draft.book)
    if live:
        add_buttons(main, "F1", [SIMULATE, EXPORT, CHOOSE_SCENARIOS, CHOOSE_PARAMETERS, *layout.buttons], width=140)
    add_about(draft.book, [*layout.about, _SIMULATING, NEEDS_PYTHON if live else _VALUES_ONLY])
    return draft.book


def _write_status(main: Sheet, draft: Draft, layout: Layout, settings: Sequence[Area]) -> None:
    line = main_sheet.STATUS.resized(width=main_sheet.last_column(layout))
    now = (*draft.refusals, STATUS_OK)[0]
    if draft.live:
        reason = f'"{STATUS_OK}"'
        for cell in reversed(draft.calls):
            reason = f"IF(ISERROR({cell}),WK_WHY({cell}),{reason})"
        sheet = draft.book.sheets[settings[0].sheet]
        below = max(row for row, column in sheet.filled() if column == settings[0].left) + 2
        for row, group in enumerate(settings, below):
            verdict = sheet.here(Area(row, group.left + 1))
            sheet.write(verdict.shifted(columns=-1), "Status", styles.LABEL)
            call = f"{status.name}({KIND_NAME},{group.column(0)},{group.column(1)})"
            sheet.formula(verdict, call, STATUS_OK, styles.LABEL)
            reason = f'IF({verdict}="{STATUS_OK}",{reason},{verdict})'
        main.formula(line, reason, now, styles.STATUS)
    else:
        main.write(line, now, styles.STATUS)
    main.flag(line)
    draft.book.define("status", main.here(main_sheet.STATUS))


def _write_freshness(book: Book, main: Sheet, layout: Layout, changed: freshness.Changed) -> None:
    line = main_sheet.FRESHNESS.resized(width=main_sheet.last_column(layout) - main_sheet.FRESHNESS.left + 1)
    freshness.write_state(main, line, changed)
    book.define(freshness.STATE, main.here(main_sheet.FRESHNESS))
    is_current, outdated = f'{main_sheet.FRESHNESS}="{book.say(freshness.CURRENT)}"', book.say(changed.words)
    for name in filter(book.names.__contains__, (results.SUMMARY, results.LATER_SUMMARY, results.CONCLUSION)):
        main.highlight(book.names[name], f"NOT({is_current})", {"font_strikeout": True})
    origin = book.names[results.ORIGIN]
    state = f'IF({changed.formula}=0,{origin}&"","{outdated}")'
    for name in filter(book.names.__contains__, _STATE_CELLS):
        table, place = book.sheets[book.names[name].sheet], _STATE_CELLS[name]
        table.formula(place, state, main.value(origin) or "", {"bold": True})
        table.highlight(place, f'{place}="{outdated}"', {"font_color": styles.RED})
