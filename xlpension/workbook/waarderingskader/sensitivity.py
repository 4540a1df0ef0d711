"""The sensitivity sheet: the change in capital by age for a list of F and a list of N. A button fills it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from xlpension.functions import cells
from xlpension.functions.broadcasting import INFEASIBLE
from xlpension.functions.cells import Grid
from xlpension.functions.declaration import STATUS_OK
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.parameters import POSITION, Parameter, at_position
from xlpension.model.waarderingskader.capital import allocate_capital
from xlpension.model.waarderingskader.inputs import FUNDING, SPREADING, Inputs
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.buttons import add_buttons
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.waarderingskader import addresses as at
from xlpension.workbook.waarderingskader import sensitivity_grid
from xlpension.workbook.waarderingskader.buttons import SENSITIVITY
from xlpension.workbook.waarderingskader.change_table import (
    Field,
    chart_rows,
    set_pages,
    style_columns,
    table_area,
    write_headers,
)
from xlpension.workbook.yellow import input_name, yellow_cells

SHEET = _("Sensitivity")
BASIS, BY_FUNDING, BY_PERIOD, GRID = (f"sensitivity_{part}" for part in ("basis", "by_F", "by_N", "table"))
LIST_LENGTH = 8
_LISTS = {
    replace(FUNDING, name="F_list", words=_("funding ratios")): Area.at("C6").resized(LIST_LENGTH),
    replace(SPREADING, name="N_list", words=_("spreading periods")): Area.at("D6").resized(LIST_LENGTH),
}
LIST_CELLS = {input_name(setting.name): area for setting, area in _LISTS.items()}

_FIELDS = (
    Field(_("Combination"), 280, {"align": "left"}),
    Field("F(0)", 64, styles.percent()),
    Field("N", 104, styles.PLAIN),
    Field("Status", 64, {"align": "left", "indent": 1}),
    Field(_("Cut x(0)"), 84, styles.percent(3)),
)
_BY_FUNDING = table_area("B24", LIST_LENGTH, _FIELDS)
_BY_PERIOD = _BY_FUNDING.shifted(LIST_LENGTH + 3)
_GRID = _BY_PERIOD.shifted(LIST_LENGTH + 3).resized(LIST_LENGTH**2)
_BASIS = Area.at("D16:D20")
_BASIS_ROWS = (
    ("F(0)", styles.percent(), at.SETTINGS["F"]),
    ("N", styles.PLAIN, at.SETTINGS["N"]),
    ("r", styles.percent(), at.SETTINGS["r"]),
    (_("Liabilities"), styles.number(0), at.LIABILITIES),
    ("Λ(0)", styles.number(4), at.LAMBDA),
)
_OUTDATED = _("The inputs have changed; press the button again.")


@dataclass(frozen=True)
class Lists:
    """The yellow cells of this sheet and of the grid."""

    funding: Sequence[float] = (0.9, 0.95, 1.0, 1.05, 1.1, 1.2)
    periods: Sequence[float] = (1, 5, 10, 20)
    grid: sensitivity_grid.Cells = field(default_factory=dict)


def lists_from(grids: Mapping[str, Grid]) -> Lists:
    """From the cells by defined name; blanks are left out."""
    funding, periods = (_filled(setting, grids[input_name(setting.name)]) for setting in _LISTS)
    grid = {
        each.name: [[each.checked(None if cell == "" else cell) for cell in row] for row in grids[each.name]]
        for each in sensitivity_grid.INPUTS
        if each.name in grids
    }
    return Lists(funding, periods, grid)


def _filled(setting: Parameter, grid: Grid) -> tuple[float, ...]:
    given = enumerate(cells.line(setting.title, grid), 1)
    values = [cells.number(setting, cell, at_position(POSITION, i)) for i, cell in given if cell not in (None, "")]
    if not 1 <= len(values) <= LIST_LENGTH:
        raise InputError(
            _(
                "{setting} has {count} values; it must have from 1 to {most}",
                setting=setting.title,
                count=len(values),
                most=LIST_LENGTH,
            )
        )
    return tuple(values)


def sensitivity_tables(inputs: Inputs, lists: Lists) -> dict[str, list[Any]]:
    """What the button writes, by defined name."""

    def row(funding: float, period: float) -> list[Any]:
        name = _("F = {percent:.6g}%, N = {period:g}", percent=100 * funding, period=period)
        try:
            capital = allocate_capital(inputs.fund, int(period), inputs.r, funding)
        except InputError as reason:
            return [name + " (" + INFEASIBLE + ")", funding, period, str(reason)]
        return [name, funding, period, STATUS_OK, capital.cut, *capital.change.tolist()]

    # The liabilities and Λ(0) do not depend on F; at 100% they exist even if the sheet's own F is too low.
    fund = allocate_capital(inputs.fund, inputs.N, inputs.r, 1)
    return {
        BASIS: [inputs.F, inputs.N, inputs.r, fund.liabilities, fund.recovery_capacity],
        BY_FUNDING: [row(funding, inputs.N) for funding in lists.funding],
        BY_PERIOD: [row(inputs.F, period) for period in lists.periods],
        GRID: [row(funding, period) for funding in lists.funding for period in lists.periods],
    }


def add_sensitivity(book: Book, main: Sheet, lists: Lists, with_button: bool) -> None:
    """Empty and hidden, for the button."""
    sheet = book.add_sheet(SHEET)
    style_columns(sheet, _GRID, _FIELDS)
    set_pages(sheet, _GRID, is_filled=False)
    sheet.raw.set_h_pagebreaks([_GRID.top - 2])
    sheet.title(_("Sensitivity to F and N"))
    if with_button:
        add_buttons(sheet, "F1", [SENSITIVITY])
    _write_lists(sheet, lists)
    _write_basis(sheet, main)
    headings = {
        BY_FUNDING: (_BY_FUNDING, _("Each F at the current N")),
        BY_PERIOD: (_BY_PERIOD, _("Each N at the current F")),
        GRID: (_GRID, _("All combinations")),
    }
    for name, (table, heading) in headings.items():
        write_headers(sheet, table, _FIELDS, heading)
        status = table.cell(0, 3).fixed_column
        sheet.highlight(table, f'AND({status}<>"",{status}<>"{STATUS_OK}")', {"font_color": styles.RED})
        sheet.book.define(name, sheet.here(table))
    for place, table, symbol in (("F4", _BY_FUNDING, "F"), ("N4", _BY_PERIOD, "N")):
        title = _("Change in capital, by {symbol}", symbol=symbol)
        chart_rows(sheet, place, title, table, (448, 340))
    sheet.raw.hide()


def _write_lists(sheet: Sheet, lists: Lists) -> None:
    sheet.write("B4:D4", _("Inputs (yellow cells)"), styles.SECTION)
    sheet.write_rows("B5", [["", "F(0)", "N"]], styles.HEADER)
    hint = (_("Fill in the lists and press"), _("the button."))
    sheet.write_column("B6", hint, styles.NOTE)
    sheet.write_column("B9", (_("For more values, see the sheet"), sensitivity_grid.SHEET + "."), styles.NOTE)
    for (setting, area), values in zip(_LISTS.items(), (lists.funding, lists.periods), strict=True):
        yellow_cells(sheet, area, setting, [*values, *[None] * (LIST_LENGTH - len(values))])


def _write_basis(sheet: Sheet, main: Sheet) -> None:
    """The inputs behind the tables, and a warning once the main sheet has others."""
    sheet.write("B15:D15", _("Computed from"), styles.SECTION)
    same = []
    for row, (label, style, live) in enumerate(_BASIS_ROWS):
        cell = _BASIS.cell(row)
        sheet.write(cell.shifted(columns=-2).resized(width=2), label, styles.LABEL)
        sheet.write(cell, None, styles.OUTPUT | style | {"shrink": True})
        same.append(f"ABS({cell}-{main.here(live)})<=1E-9*ABS({cell})")
    sheet.book.define(BASIS, sheet.here(_BASIS))
    warning = f'IF({_BASIS.cell()}="","",IF(IFERROR(AND({",".join(same)}),FALSE),"","{sheet.book.say(_OUTDATED)}"))'
    sheet.formula("B2", warning, "", {"bold": True, "font_color": styles.RED})
