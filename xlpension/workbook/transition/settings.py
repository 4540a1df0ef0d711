"""The sheets Plan and Fund: every setting of a transition, and the names of its files."""

from collections.abc import Mapping
from dataclasses import replace

from xlpension.address_book import entries
from xlpension.functions.cells import Grid, is_error
from xlpension.functions.member_arguments import as_text
from xlpension.inputs.transition_settings import SETTINGS
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _, capitalised, in_context, recognised
from xlpension.model.standard_rule import terms
from xlpension.model.standard_rule.entitlement_terms import VALUATION
from xlpension.model.transition import plan
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.conversion.template_inputs import VALUATION_DATE
from xlpension.workbook.form import Column, Form
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.transition.buttons import KIND
from xlpension.workbook.transition.input_tables import FUNDINGS, write_fundings
from xlpension.workbook.yellow import Yellow, input_name

PLAN_SHEET, FUND_SHEET = in_context("transition", "Plan"), in_context("transition", "Fund")
EXAMPLE = in_context("transition", "example")
"""In the cell of the member file, it stands for the invented fund."""
SEPARATOR = ";"
_BESIDE = _("A file's name beside this workbook, or its full path. Separate the files of one set with a semicolon.")
FILES = {
    "member_file": (_("Member file"), _("'{word}' is an invented fund", word=EXAMPLE)),
    "mapping": (_("Mapping file"), _("optional; 'xlpension inspect' makes one")),
    "cash_flow_file": (_("Expected cash flows"), _("optional; instead of the mortality")),
    "experience_file": (_("Experience factors"), _("optional; by age")),
    "partner_file": (_("Partner frequencies"), _("optional; by age")),
    "parameter_file": (_("DNB's parameters"), _("blank: those of the set, or of 2024Q1")),
    "p_files": (_("DNB's real-world set (P)"), _("blank: generated paths")),
    "q_files": (_("DNB's risk-neutral set (Q)"), _("blank: generated paths")),
    "variants_file": (_("Variants from a file"), _("optional; instead of the sheet Variants")),
}
"""The label and the hint of each cell that names a file."""
SETS = ("p_files", "q_files")
"""These may name several files."""

_FILES = _("Files")
_LABEL_PIXELS, _BELOW_THE_FILES = 325, Area.at("B15")
LISTED = (
    VALUATION_DATE,
    *(
        Yellow.text(key, label, capitalised(hint) + ". " + _BESIDE, group=_FILES)
        for key, (label, hint) in FILES.items()
    ),
    *map(Yellow.cell, SETTINGS),
)
COLUMNS = (
    Column(PLAN_SHEET, "C"),
    Column(PLAN_SHEET, "F", [plan.NEW_SCHEME, plan.DESIGN, terms.BENEFITS]),
    Column(FUND_SHEET, "C", [VALUATION, _FILES]),
    Column(FUND_SHEET, "F", [plan.CALCULATION, terms.STYLISED]),
)
_OF_FUNDINGS = entries(KIND)[input_name(FUNDINGS.name)]
FUNDING_LIST = Area.at(_OF_FUNDINGS.cells).on(_OF_FUNDINGS.sheet)


def file_names(cells: Mapping[str, Grid], key: str) -> list[str]:
    """Explorer's Copy as path puts quotes around a name."""
    cell = cells.get(input_name(key), [[None]])[0][0]
    if is_error(cell):
        with located(FILES[key][0]):
            raise InputError(_("it has an error value; clear it"))
    text = "" if cell is None else as_text(cell)
    names = (name.strip().strip('"') for name in (text.split(SEPARATOR) if key in SETS else [text]))
    return [name for name in names if name]


def write_plan(sheet: Sheet, form: Form, cells: Mapping[str, Grid]) -> None:
    # A report has as many funding ratios as it was given.
    listed = FUNDING_LIST.resized(max(FUNDING_LIST.height, len(cells[input_name(FUNDINGS.name)])))
    _write_settings(sheet, PLAN_SHEET, replace(form, kept_clear=[listed]), cells)
    write_fundings(sheet, listed.on("").cell(-1, -1), cells)
    form.write_blanks(sheet, PLAN_SHEET)


def write_fund(sheet: Sheet, form: Form, cells: Mapping[str, Grid]) -> None:
    members = input_name("member_file")
    _write_settings(sheet, FUND_SHEET, form, {**cells, members: [[recognised(cells[members][0][0], EXAMPLE)]]})
    sheet.write("B5:F5", VALUATION_DATE.group, styles.SECTION)
    for key, (__, hint) in FILES.items():
        if (cell := form.places[input_name(key)].on("")).top < _BELOW_THE_FILES.top:
            sheet.write(cell.shifted(columns=2), hint, styles.UNIT)
    sheet.write(_BELOW_THE_FILES, _BESIDE, styles.NOTE)
    form.write_blanks(sheet, FUND_SHEET)


def _write_settings(sheet: Sheet, title: str, form: Form, cells: Mapping[str, Grid]) -> None:
    sheet.widths({"B": _LABEL_PIXELS, "C": 170, "D": 14, "E": _LABEL_PIXELS, "F": 130})
    sheet.raw.set_portrait()
    form.write(sheet, title, cells)
