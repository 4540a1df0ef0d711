"""A mortality table as yellow cells: one sheet for each sex."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from xlpension.functions.blocks import numbers_or_blanks
from xlpension.functions.cells import Grid, setting_value
from xlpension.functions.mortality_arguments import MEN, TABLE_YEAR, WOMEN, read_deaths
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join, recognised
from xlpension.model.mortality import SYNTHETIC, MortalityTable
from xlpension.running import limits
from xlpension.tables.addresses import column_letters
from xlpension.workbook import styles
from xlpension.workbook.book import Book
from xlpension.workbook.tables import table_heading, titled_sheet, yellow_block
from xlpension.workbook.yellow import input_name, yellow_cells

NAMES = (MEN.name, WOMEN.name, TABLE_YEAR.name)
SOURCE = "mortality_source"
_AGES, _YEARS = limits.OLDEST_AGE + 1, limits.HORIZON_YEARS
_SHEETS = {MEN: _("Mortality men"), WOMEN: _("Mortality women")}
_NOTE = _("One-year death probabilities. The last year is repeated; the last age is the end.")


def mortality_cells(table: MortalityTable) -> dict[str, list[list[Any]]]:
    if table.men.shape[1] > _YEARS or table.last_age >= _AGES:
        raise InputError(
            _(
                "a workbook holds a mortality table of at most {years} years, up to age {ages}",
                years=_YEARS,
                ages=_AGES - 1,
            )
        )
    younger = np.full((table.first_age, table.men.shape[1]), np.nan)
    cells = {input_name(sex.name): np.vstack((younger, getattr(table, sex.name))).tolist() for sex in _SHEETS}
    year = table.first_year or TABLE_YEAR.default
    return cells | {input_name(TABLE_YEAR.name): [[year]], SOURCE: [[join("; ", table.notes)]]}


def mortality_from(cells: Mapping[str, Grid]) -> MortalityTable:
    men, women = (numbers_or_blanks(sex, cells[input_name(sex.name)]) for sex in _SHEETS)
    table = read_deaths(men, women, int(setting_value(TABLE_YEAR, cells[input_name(TABLE_YEAR.name)][0][0])))
    source = recognised(cells[SOURCE][0][0], SYNTHETIC)
    return replace(table, notes=(_("mortality in the workbook: {source}", source=source),) if source else ())


def add_mortality(book: Book, mortality: MortalityTable) -> None:
    cells, year_name = mortality_cells(mortality), input_name(TABLE_YEAR.name)
    first_year = cells[year_name][0][0]
    for sex, title in _SHEETS.items():
        sheet = titled_sheet(book, title, title, _NOTE)
        sheet.widths({f"B:{column_letters(_YEARS + 1)}": 70})
        table = table_heading(sheet, "B5", [_("Age"), *[""] * _YEARS], range(_AGES), lines=1)
        if sex is MEN:
            sheet.write("B3", recognised(cells[SOURCE][0][0], SYNTHETIC), styles.NOTE)
            book.define(SOURCE, sheet.here("B3"))
            sheet.write("B4", _("First year"), styles.LABEL)
            yellow_cells(sheet, "C4", TABLE_YEAR, [first_year])
        years = [[first_year + column for column in range(_YEARS)]]
        sheet.formulas(table.row(-1), lambda __, column: f"{book.names[year_name]}+{column}", years, styles.HEADER)
        yellow_block(sheet, table, sex, cells[input_name(sex.name)], styles.number(6))
        sheet.raw.freeze_panes(table.top, table.left)
        sheet.raw.print_area(0, 0, table.top + 120, 14)
        sheet.repeat_on_pages(table.top, first_columns=True)
        sheet.raw.set_portrait()
