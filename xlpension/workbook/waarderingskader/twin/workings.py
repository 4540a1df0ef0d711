"""Lays the steps out on the Workings sheet."""

from collections.abc import Mapping, Sequence
from string import Formatter

from xlpension.messages.language import _
from xlpension.model.waarderingskader.valuation import Valuation
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.waarderingskader.twin import steps
from xlpension.workbook.waarderingskader.twin.steps import Step

SHEET = _("Workings")
_TOTALS, _TABLES = Area.at("C5"), Area.at("E5")


def expand(formula: str, cell: Mapping[str, Area], row: int, sheet: str) -> str:
    """Fill in the placeholders (see `steps`) for a formula in that row of a block on that sheet."""
    text = ""
    for literal, name, __, __ in Formatter().parse(formula):
        text += literal
        if name:
            area = cell[name.removeprefix("all_")]
            area = area.on("") if area.sheet == sheet else area
            is_whole = area.height == 1 or name.startswith("all_") or name.endswith("years")
            text += str(area) if is_whole else area.cell(row).fixed_column
    return text


def write_workings(sheet: Sheet, result: Valuation, checked: Mapping[str, Area]) -> dict[str, Area]:
    """Returns `checked` with the cells of every step added."""
    totals, horizons, ages = steps.totals(result), steps.by_horizon(result), steps.by_age(result)
    by_horizon = sheet.here(_TABLES).resized(len(result.payout.horizons), len(horizons))
    by_age = by_horizon.shifted(columns=by_horizon.width + 1).resized(width=len(ages))
    cell = dict(checked) | {step.name: sheet.here(_TOTALS.cell(row)) for row, step in enumerate(totals)}
    for table, columns in ((by_horizon, horizons), (by_age, ages)):
        cell |= {step.name: table.column(index) for index, step in enumerate(columns)}
    most_later = result.inputs.fund.last_age - result.inputs.fund.pension_age
    cell |= {"years": cell["h"].resized(most_later + 1), "later_years": cell["h"].shifted(1).resized(most_later)}

    _set_columns(sheet, by_age, cell["owed"], cell["rate1"])
    sheet.title(SHEET)
    sheet.raw.set_row_pixels(_TABLES.top - 1, 70)
    sheet.raw.freeze_panes(_TABLES.top, 0)
    sheet.write(_TOTALS.cell(-2, -1).resized(width=2), _("The whole fund"), styles.SECTION)
    sheet.write(_TOTALS.cell(-1, -1).resized(width=2), None, styles.HEADER)
    sheet.write_column(_TOTALS.cell(0, -1), [step.label for step in totals], styles.LABEL)
    _write_heading(sheet, by_horizon, _("By horizon (§1, §2.2, §3)"), horizons)
    per_age = _("By age; factors per unit of entitlement (§1, §2)")
    _write_heading(sheet, by_age, per_age, ages)
    for step in (*totals, *horizons, *ages):
        _write_step(sheet, step, cell)
    return cell


def _set_columns(sheet: Sheet, by_age: Area, owed: Area, first_newton_step: Area) -> None:
    """Three upright pages: the totals and the horizons, the ages, and the steps of Newton's method."""
    sheet.widths({"A": 10, "B": 170, "C": 110, "D": 14})
    for first, last, pixels in (
        (_TABLES.left, owed.left - 1, 76),
        (owed.left, owed.left, 104),
        (owed.left + 1, first_newton_step.left - 1, 78),
        (first_newton_step.left, by_age.corners[3], 96),
    ):
        sheet.raw.set_column_pixels(first, last, pixels)
    sheet.raw.set_portrait()
    sheet.raw.set_v_pagebreaks([by_age.left, first_newton_step.left])


def _write_heading(sheet: Sheet, table: Area, heading: str, columns: Sequence[Step]) -> None:
    sheet.write(table.row(-2), heading, styles.SECTION)
    sheet.write_rows(table.cell(-1), [[step.label for step in columns]], styles.HEADER | {"text_wrap": True})


def _write_step(sheet: Sheet, step: Step, cell: Mapping[str, Area]) -> None:
    area, formula = cell[step.name], step.formula
    rows = [[value] for value in step.values] if area.height > 1 else [[step.values]]
    if formula is None:
        sheet.write_rows(area, rows, styles.INDEX | styles.number(step.decimals))
    else:
        style = styles.OUTPUT | styles.number(step.decimals) | {"shrink": True}
        sheet.formulas(area, lambda row, _: expand(formula, cell, row, sheet.name), rows, style)
