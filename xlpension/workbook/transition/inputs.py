"""All yellow cells of a transition workbook, and their sheets."""

from collections.abc import Mapping
from dataclasses import replace

from xlpension.functions.cells import Grid, is_blank
from xlpension.functions.curve_arguments import ZERO_RATES
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _
from xlpension.model.standard_rule.terms import ASSETS, FUNDING
from xlpension.workbook import mortality_sheets, styles
from xlpension.workbook.book import Book
from xlpension.workbook.conversion import files_sheet, template_inputs
from xlpension.workbook.conversion.saved import saved_date
from xlpension.workbook.form import Form
from xlpension.workbook.mapping.blocks import INPUTS as MAPPING_INPUTS
from xlpension.workbook.mapping.sheet import add_mapping
from xlpension.workbook.priority_table import PRIORITY_TABLE
from xlpension.workbook.saved_cells import Cells, SavedCells
from xlpension.workbook.saved_mortality import MORTALITY_INPUTS, mortality_as_typed
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.tables import titled_sheet
from xlpension.workbook.transition import input_tables, member_page, settings, variant_cells
from xlpension.workbook.transition.bands_table import BANDS
from xlpension.workbook.transition.buttons import KIND
from xlpension.workbook.transition.inflation import INFLATION_BY_YEAR
from xlpension.workbook.transition.input_tables import COMPENSATION, FUNDING_ROWS, FUNDINGS, LIFE_CYCLE, ROWS
from xlpension.workbook.transition.variants_sheet import add_variants
from xlpension.workbook.yellow import Yellow, input_name

RATES = input_name(ZERO_RATES.name)
_BY_AGE = [[Yellow.block(column, ROWS) for column in table] for table in (LIFE_CYCLE, COMPENSATION)]
_FUNDINGS, _MOST_FUNDINGS = Yellow.block(FUNDINGS, FUNDING_ROWS), 100
FORM = Form(
    KIND,
    settings.LISTED,
    others=(
        *(column for table in _BY_AGE for column in table),
        _FUNDINGS,
        *template_inputs.CURVE_INPUTS,
        *MORTALITY_INPUTS,
        *files_sheet.READING,
        *MAPPING_INPUTS,
        variant_cells.LABELS,
        *variant_cells.COLUMNS,
        *member_page.YELLOW,
    ),
    tables=[PRIORITY_TABLE, BANDS, INFLATION_BY_YEAR],
    columns=settings.COLUMNS,
    kept_clear=[settings.FUNDING_LIST],
    outdated=_("OUT OF DATE: the inputs have changed; press Calculate transition"),
)


def read_inputs(saved: SavedCells, changes: Mapping[str, object], replaced: Cells, live: bool = True) -> Cells:
    """`changes` overrule settings, and `replaced` other cells. A report has as many funding ratios as it was given."""
    for table in (*_BY_AGE, *(each.inputs.values() for each in FORM.tables)):
        saved.check_aligned(table)
    for given, other in ((FUNDING, ASSETS), (ASSETS, FUNDING)):
        if given.name in changes:
            changes = {other.name: None, **changes}
    room = {} if live else {_FUNDINGS.name: replace(_FUNDINGS, height=_MOST_FUNDINGS)}
    wanted = [room.get(each.name, each) for each in FORM.inputs if each.name not in replaced]
    cells = saved.read(wanted, changes) | replaced
    needed = (each.name for each in wanted if live or each not in (*MORTALITY_INPUTS, *member_page.YELLOW))
    for name in (name for name in needed if name not in cells and FORM.has(name, saved.format_version)):
        raise InputError(_("{path}: the yellow cells called {name} have been deleted", path=saved.path, name=name))
    for name in (template_inputs.DATE, template_inputs.CURVE_DATE):
        if not is_blank(cells[name]):
            with located(saved.place(name)):
                cells[name] = [[template_inputs.day_number(saved_date(name, cells[name][0][0]))]]
    return cells


def add_input_sheets(book: Book, cells: Mapping[str, Grid], live: bool) -> tuple[Sheet, Sheet, Sheet]:
    """Gives the sheets of the plan, the fund and the tables by age."""
    note = (
        _("Change the yellow cells, then press Calculate transition.")
        if live
        else _("The record of what was calculated; 'xlpension transition --from' calculates it again.")
    )
    titles = (
        (settings.PLAN_SHEET, _("The plan")),
        (input_tables.AGE_SHEET, input_tables.AGE_SHEET),
        (settings.FUND_SHEET, _("Fund and basis")),
    )
    plan, by_age, fund = (titled_sheet(book, name, title, note) for name, title in titles)
    settings.write_plan(plan, FORM, cells)
    input_tables.write_tables_by_age(by_age, cells)
    settings.write_fund(fund, FORM, cells)
    add_mapping(book, cells, live)
    variants = add_variants(book, cells)
    if not live and not variant_cells.designs_from(cells):
        variants.hide()
    for table, sheet in zip(FORM.tables, FORM.add_sheets(book, cells), strict=True):
        if not live and not table.rows(cells):
            sheet.hide()
    return plan, fund, by_age


def add_basis_sheets(book: Book, cells: Mapping[str, Grid], live: bool) -> None:
    """A report keeps out of sight what is only there for calculating it again."""
    first = len(book.sheets)
    template_inputs.add_curve(book, cells)
    curve = book.sheets[book.names[RATES].sheet]
    curve.write("E4", _("Left blank, the curve is that of DNB's parameters."), styles.UNIT)
    if mortality_sheets.SOURCE in cells:
        mortality_sheets.add_mortality(book, mortality_as_typed(cells))
    files_sheet.add_reading_choices(book, cells)
    for sheet in [] if live else list(book.sheets.values())[first:]:
        if sheet is not curve or is_blank(cells[RATES]):
            sheet.hide()
