"""The live grid of F against N: one formula that broadcasts, for x(0) or for the change in capital at one age."""

from dataclasses import replace

from xlpension.functions.broadcasting import INFEASIBLE
from xlpension.functions.topics import waarderingskader as wk
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.parameters import Parameter
from xlpension.model.waarderingskader.inputs import FUNDING, SPREADING, Fund
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.sheet import Sheet, call_text
from xlpension.workbook.tables import titled_sheet
from xlpension.workbook.waarderingskader import addresses as at
from xlpension.workbook.yellow import Yellow, input_name, validate, yellow_row

SHEET = _("Sensitivity grid")
_AGE = Parameter(
    "grid_age",
    _("age today"),
    67,
    Fund().youngest_age,
    Fund().last_age,
    whole=True,
    help=_("The grid shows how the capital of this age changes."),
    blank=_("the grid shows x(0)"),
)
_AGE_CELL, _RESULTS = Area.at("C4"), Area.at("C8").resized(40, 20)
_FUNDING, _PERIODS = _RESULTS.column(-1), _RESULTS.row(-1)
INPUTS = {
    Yellow.block(replace(FUNDING, name="grid_F"), _FUNDING.height): _FUNDING,
    Yellow.block(replace(SPREADING, name="grid_N"), 1, _PERIODS.width): _PERIODS,
    Yellow.cell(_AGE): _AGE_CELL,
}
NAMES = tuple(each.name for each in INPUTS)
Cells = dict[str, list[list[float | None]]]
_EXAMPLE: Cells = {
    input_name("grid_F"): [[percent / 100] for percent in range(85, 135, 5)],
    input_name("grid_N"): [[1, 2, 3, 5, 7, 10, 15, 20]],
    input_name(_AGE.name): [[None]],
}
_NOTE = _("Type any funding ratios down and spreading periods across. The fund and r are those of the first sheet.")
_MORE = _("The grid is one formula, in C8. On a sheet of your own it takes a row and a column of any length.")


def add_sensitivity_grid(book: Book, main: Sheet, given: Cells, is_live: bool) -> None:
    """Without Python the sheet is hidden, and only keeps the yellow cells."""
    sheet = titled_sheet(book, SHEET, _("Sensitivity to F and N"), _NOTE)
    sheet.widths({"B": 90, "C:V": 66})
    for yellow, area in INPUTS.items():
        rows = yellow.fitted(given.get(yellow.name) or _EXAMPLE[yellow.name])
        if area == _AGE_CELL:
            yellow_row(sheet, area, _AGE, rows[0][0], unit=_("Blank: {meaning}.", meaning=_AGE.blank))
        elif yellow.setting:
            sheet.write_rows(area, rows, styles.INPUT | yellow.style | {"bold": True})
            book.define_input(yellow.name, sheet.here(area))
            validate(sheet, area, yellow.setting)
    sheet.write(_RESULTS.cell(-1, -1), "F(0) \\ N", styles.HEADER)
    book.define("sensitivity_grid", sheet.here(_RESULTS))
    sheet.raw.fit_to_pages(1, 1)
    if is_live:
        _write_results(sheet, main)
        sheet.raw.freeze_panes(_RESULTS.top, _RESULTS.left)
    else:
        sheet.raw.hide()


def _write_results(sheet: Sheet, main: Sheet) -> None:
    say, age = sheet.book.say, sheet.value(_AGE_CELL)
    first = [_PERIODS, main.here(at.SETTINGS["r"]), _FUNDING]
    fund = [main.here(at.COUNTS), main.here(at.ENTITLEMENTS)]
    cut, change = (wk.cut, [*first, *fund]), (wk.change, [*first, _AGE_CELL, *fund])
    try:
        values = sheet.evaluate(*(cut if age == "" else change))
    except InputError:  # No combination is feasible, which need not stop the workbook from being written.
        values = [[""] * _RESULTS.width] * _RESULTS.height
    formula = f'IF({_AGE_CELL}="",{call_text(*cut)},{call_text(*change)})'
    sheet.array_formula(_RESULTS, formula, values, styles.OUTPUT | styles.percent())

    corner = _RESULTS.cell().relative
    sheet.highlight(_RESULTS, f'{corner}="{say(INFEASIBLE)}"', styles.BAD)
    now = (f"ABS({axis}-{main.here(at.SETTINGS[name])})<1E-9" for name, axis in (("F", "$B8"), ("N", "C$7")))
    sheet.highlight(_RESULTS, f"AND({','.join(now)})", {"bold": True, "bg_color": styles.PALE_BLUE})

    of_cut, of_change = say(_("Long-term cut x(0); negative in a surplus")), say(_("Change in capital at the age of"))
    heading = _RESULTS.cell(-2, -1).resized(width=_RESULTS.width + 1)
    shown = of_cut if age == "" else f"{of_change} {age:g}"
    sheet.formula(heading, f'IF({_AGE_CELL}="","{of_cut}","{of_change} "&{_AGE_CELL})', shown, styles.SECTION)
    sheet.write(_RESULTS.cell(_RESULTS.height + 1, -1), _MORE, styles.NOTE)
