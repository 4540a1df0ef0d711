"""The plan's tables as yellow cells: the life cycle, the compensation by age, and other funding ratios."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np

from xlpension.functions.blocks import filled_rows, numbers_or_blanks
from xlpension.functions.cells import Grid
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _, capitalised
from xlpension.model.arrays import Floats
from xlpension.model.parameters import Parameter
from xlpension.model.standard_rule.basis import ByAge
from xlpension.model.standard_rule.members import AGE
from xlpension.model.standard_rule.terms import FUNDING
from xlpension.model.transition.life_cycle import DEFAULT, EQUITY, HEDGE, LifeCycle
from xlpension.running import limits
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.charts import Axis, Series, add_chart
from xlpension.workbook.saved_cells import Cells
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.tables import WRAPPED_HEADER, yellow_block
from xlpension.workbook.yellow import input_name

AGE_SHEET = _("Tables by age")
LIFE_CYCLE = tuple(replace(each, name=f"cycle_{each.name}") for each in (AGE, EQUITY, HEDGE))
COMPENSATION = (
    Parameter(
        "compensation_from",
        _("from age"),
        0,
        0,
        limits.OLDEST_AGE,
        whole=True,
        help=_("The youngest age of this row, in years."),
    ),
    Parameter(
        "compensation_to",
        _("up to and including age"),
        0,
        0,
        limits.OLDEST_AGE,
        whole=True,
        help=_("The oldest age of this row, in years."),
    ),
    Parameter(
        "compensation_rates",
        _("compensation as a share of the pension base"),
        0,
        0,
        5,
        percent=True,
        help=_("Granted once, to those of this age who still accrue."),
    ),
)
FUNDINGS = replace(
    FUNDING, name="other_funding", words=_("other funding ratio"), blank="",
    help=_("The plan is also calculated at this funding ratio."),
)  # fmt: skip
ROWS, FUNDING_ROWS = limits.OLDEST_AGE + 1, 4
LIFE_CYCLE_TITLE, COMPENSATION_TITLE = _("Toedelingsregels, or life cycle"), _("Compensation by age")
_SHOWN_AGES, _PRINTED_ROWS = range(20, 101), 30
_NOTES = (
    _("The life cycle is linear between the given ages, and constant before the first and after the last."),
    _("Compensation is once, for those who still accrue. Left blank, the depot on the sheet Plan goes as suggested."),
)


def table_cells(life_cycle: LifeCycle, compensation: ByAge | None, fundings: Sequence[float]) -> Cells:
    return life_cycle_cells(life_cycle) | compensation_cells(compensation) | _cells([FUNDINGS], [fundings])


def life_cycle_cells(life_cycle: LifeCycle) -> Cells:
    return _cells(LIFE_CYCLE, (life_cycle.age, life_cycle.equity, life_cycle.hedge))


def compensation_cells(compensation: ByAge | None) -> Cells:
    runs, age = [], compensation.first_age if compensation else 0
    for rate, run in groupby(compensation.values.tolist() if compensation else ()):
        runs.append((age, (age := age + len(list(run))) - 1, rate))
    return _cells(COMPENSATION, [[run[index] for run in runs] for index in range(len(COMPENSATION))])


def _cells(columns: Sequence[Parameter], values: Sequence[Any]) -> Cells:
    return {input_name(x.name): [[float(value)] for value in given] for x, given in zip(columns, values, strict=True)}


def life_cycle_from(cells: Mapping[str, Grid]) -> LifeCycle:
    with located(LIFE_CYCLE_TITLE):
        rows = _filled(cells, LIFE_CYCLE)
        if np.array_equal(rows, np.column_stack((DEFAULT.age, DEFAULT.equity, DEFAULT.hedge))):
            return DEFAULT
        ages, equity, hedge = rows.T
        return LifeCycle(ages, equity, hedge, (_("life cycle: the table in the workbook"),))


def compensation_from(cells: Mapping[str, Grid]) -> ByAge | None:
    """Ages between the rows get nothing."""
    with located(COMPENSATION_TITLE):
        rates = np.full(ROWS, np.nan)
        for first, last, rate in _filled(cells, COMPENSATION).tolist():
            ages = slice(int(first), int(last) + 1)
            if last < first or np.isfinite(rates[ages]).any():
                raise InputError(
                    _("the ages {first:g} to {last:g} must rise, and be in no other row", first=first, last=last)
                )
            rates[ages] = rate
    given = np.flatnonzero(np.isfinite(rates))
    return ByAge(int(given[0]), np.nan_to_num(rates[given[0] : given[-1] + 1])) if len(given) else None


def fundings_from(cells: Mapping[str, Grid]) -> list[float]:
    return list(_filled(cells, [FUNDINGS])[:, 0].tolist())


def _filled(cells: Mapping[str, Grid], columns: Sequence[Parameter]) -> Floats:
    """The rows that are not blank, in the order of their first column."""
    grids = {each: cells[input_name(each.name)] or [[None]] for each in columns}
    values = {each: numbers_or_blanks(each, grid)[:, 0] for each, grid in grids.items()}
    used = filled_rows(values, {})
    rows = np.column_stack(list(values.values()))[used]
    return rows[np.argsort(rows[:, 0], kind="stable")]


def write_fundings(sheet: Sheet, top: Area, cells: Mapping[str, Grid]) -> None:
    given = cells[input_name(FUNDINGS.name)]
    block = top.cell(1, 1).resized(max(FUNDING_ROWS, len(given)))
    sheet.write(top.resized(width=2), _("Funding ratios to calculate instead of the step"), styles.SECTION)
    sheet.write_column(block.column(-1), [capitalised(FUNDINGS.words)] * block.height, styles.LABEL)
    yellow_block(sheet, block, FUNDINGS, given, styles.percent())


def write_tables_by_age(sheet: Sheet, cells: Mapping[str, Grid]) -> None:
    sheet.widths({"B": 80, "C:D": 130, "E": 20, "F:G": 110, "H": 165})
    sheet.raw.set_portrait()
    header = Area.at("B22")
    sheet.write_column(header.shifted(-4), _NOTES, styles.NOTE)
    sheet.raw.set_row_pixels(header.top, 55)
    used = _PRINTED_ROWS
    for title, columns, left in ((LIFE_CYCLE_TITLE, LIFE_CYCLE, 0), (COMPENSATION_TITLE, COMPENSATION, 4)):
        sheet.write(header.cell(-1, left).resized(width=len(columns)), title, styles.SECTION)
        sheet.write_rows(header.cell(0, left), [[capitalised(each.words) for each in columns]], WRAPPED_HEADER)
        for index, each in enumerate(columns):
            given, look = cells[input_name(each.name)], styles.percent() if each.percent else styles.PLAIN
            yellow_block(sheet, header.cell(1, left + index).resized(max(ROWS, len(given))), each, given, look)
            used = max([used, *(row for row, (cell,) in enumerate(given, 1) if cell is not None)])
    sheet.raw.print_area(0, 0, header.top + used, header.left + 6)
    sheet.repeat_on_pages(header.top + 1)


def add_life_cycle_chart(sheet: Sheet, as_used: Area) -> None:
    """`as_used` has the age, the equity exposure and the hedge of the last calculation."""
    lines = [Series(each.words, as_used.column(0), as_used.column(index)) for index, each in enumerate(LIFE_CYCLE)]
    x = Axis(AGE.words, minimum=_SHOWN_AGES[0], maximum=_SHOWN_AGES[-1])
    add_chart(sheet, "B4", _("As last calculated"), lines[1:], x, Axis("", "0%", minimum=0), size=(738, 270))
