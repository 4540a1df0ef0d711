"""The sheet with the contracts' life cycle."""

from collections.abc import Mapping

from xlpension.functions.blocks import numbers_or_blanks
from xlpension.functions.cells import Grid
from xlpension.functions.topics.contracts import equity_by_age, read_life_cycle
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.contracts.presentation import AGE
from xlpension.model.contracts.terms import CYCLE_AGES, CYCLE_EQUITY
from xlpension.running import limits
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.charts import Axis, Series, add_chart
from xlpension.workbook.simulation.draft import Draft
from xlpension.workbook.tables import table_heading, titled_sheet, yellow_block
from xlpension.workbook.yellow import input_name

COLUMNS, ROWS = (CYCLE_AGES, CYCLE_EQUITY), limits.OLDEST_AGE + 1
_SHOWN_AGES = range(20, 101, 2)


def life_cycle_cells(life_cycle: Mapping[float, float]) -> dict[str, list[list[float]]]:
    if len(life_cycle) > ROWS:
        raise InputError(
            _("the life cycle has {count} ages; a workbook holds {most}", count=len(life_cycle), most=ROWS)
        )
    columns = zip(COLUMNS, (list(life_cycle), list(life_cycle.values())), strict=True)
    return {input_name(column.name): [[value] for value in values] for column, values in columns}


def life_cycle_from(cells: Mapping[str, Grid]) -> dict[float, float]:
    """Empty for format 1, which has no such cells."""
    if input_name(CYCLE_AGES.name) not in cells:
        return {}
    return read_life_cycle(*(numbers_or_blanks(each, cells[input_name(each.name)])[:, 0] for each in COLUMNS))


def add_life_cycle(draft: Draft) -> None:
    title, share = _("Life cycle"), _("Share in equity")
    note = _("Takes the place of w when simulating. Linear between the given ages; leave it blank to use w.")
    sheet, cells = titled_sheet(draft.book, title, title, note), life_cycle_cells(draft.case.life_cycle or {})
    sheet.widths({"B": 70, "C": 100, "D": 20, "E": 70, "F": 100, "G": 20})
    sheet.write_rows("B4", [[AGE, share]], styles.HEADER)
    given = []
    for index, (column, look) in enumerate(zip(COLUMNS, (styles.PLAIN, styles.percent(1)), strict=True)):
        area = Area.at("B5").shifted(columns=index).resized(ROWS)
        given.append(yellow_block(sheet, area, column, draft.typed(column.name, cells[input_name(column.name)]), look))
    shares = table_heading(sheet, "E4", [AGE, _("As used")], _SHOWN_AGES, lines=1)
    ages = shares.column(-1)
    draft.call(sheet, shares, equity_by_age, [ages, *draft.inputs("w"), *given], styles.percent(1))
    x, y = Axis(AGE, minimum=20, maximum=100), Axis(number_format="0%", minimum=0, maximum=1)
    add_chart(sheet, "H4", share, [Series(share, ages, shares)], x, y, size=(440, 280))
    sheet.raw.print_area(0, 0, shares.top - 1 + max(len(draft.case.life_cycle or {}), shares.height), 13)
    sheet.raw.set_portrait()
