"""The yellow blocks of the payout pool: its members and its mortality."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from xlpension import limits
from xlpension.errors import InputError
from xlpension.functions.blocks import numbers_or_blanks
from xlpension.functions.cells import Grid, setting_value
from xlpension.functions.pool_arguments import MEN, TABLE_YEAR, WOMEN, read_deaths, read_members
from xlpension.model.collective.members import AGES, CAPITALS, PENSION_AGES, Members
from xlpension.model.mortality import MortalityTable
from xlpension.workbook import styles
from xlpension.workbook.area import Area, column_letters
from xlpension.workbook.language import Text
from xlpension.workbook.simulation.page import Page, table_heading, yellow_block
from xlpension.workbook.yellow import input_name, yellow_cells

GROUPS, TABLE_AGES, TABLE_YEARS = 1000, limits.OLDEST_AGE + 1, 200
_MEMBER_COLUMNS = (AGES, CAPITALS, PENSION_AGES)
NAMES = tuple(each.name for each in (*_MEMBER_COLUMNS, MEN, WOMEN, TABLE_YEAR))
SOURCE_NOTE = "mortality_source"


def member_cells(members: Members) -> dict[str, list[list[float]]]:
    if len(members.ages) > GROUPS:
        raise InputError(
            f"the pool has {len(members.ages):,} groups by age; a workbook holds {GROUPS:,}, so write .json"
        )
    return {input_name(each.name): getattr(members, each.name)[:, None].tolist() for each in _MEMBER_COLUMNS}


def mortality_cells(table: MortalityTable, year: int) -> dict[str, list[list[Any]]]:
    if table.men.shape[1] > TABLE_YEARS or table.last_age >= TABLE_AGES:
        raise InputError(
            f"a workbook holds a mortality table of at most {TABLE_YEARS} years, up to age {TABLE_AGES - 1}"
        )
    younger = np.full((table.first_age, table.men.shape[1]), np.nan)
    cells = {input_name(sex.name): np.vstack((younger, getattr(table, sex.name))).tolist() for sex in (MEN, WOMEN)}
    return cells | {input_name(TABLE_YEAR.name): [[table.first_year or year]], SOURCE_NOTE: [["; ".join(table.notes)]]}


def pool_from(cells: Mapping[str, Grid]) -> dict[str, Any]:
    """The `members` and `mortality` of a case."""
    ages, capitals, pension_ages, men, women = (
        numbers_or_blanks(each, cells[input_name(each.name)]) for each in (*_MEMBER_COLUMNS, MEN, WOMEN)
    )
    table_year = setting_value(TABLE_YEAR, cells[input_name(TABLE_YEAR.name)][0][0])
    members = read_members(ages[:, 0], capitals[:, 0], pension_ages[:, 0])
    return {"members": members, "mortality": read_deaths(men, women, int(table_year))}


def add_members(page: Page) -> None:
    title = Text("Deelnemers", "Members")
    note = Text(
        "Een groep onder haar pensioenleeftijd treedt dan toe tot een open kring.",
        "A group below its pension age joins an open pool on reaching it.",
    )
    sheet, cells = page.add_sheet(title, title, note), member_cells(page.case.members)
    sheet.widths({"B:D": 160})
    headers = [Text("Leeftijd", "Age"), Text("Vermogen groep (€)", "Capital of the group (€)")]
    sheet.write_rows("B4", [[*headers, Text("Pensioenleeftijd", "Pension age")]], styles.HEADER)
    for index, column in enumerate(_MEMBER_COLUMNS):
        area, look = Area.at("B5").shifted(columns=index).resized(GROUPS), styles.number() if column is CAPITALS else {}
        yellow_block(sheet, area, column, cells[input_name(column.name)], look)
    sheet.raw.freeze_panes(4, 0)
    sheet.raw.print_area(0, 0, 3 + max(len(page.case.members.ages), 130), 3)
    sheet.raw.set_portrait()


def add_mortality(page: Page) -> None:
    cells = mortality_cells(page.case.mortality, page.case.settings["year"])
    first_year = cells[input_name(TABLE_YEAR.name)][0][0]
    note = Text(
        "Eenjarige sterftekansen. Het laatste jaar wordt herhaald; de laatste leeftijd is het einde.",
        "One-year death probabilities. The last year is repeated; the last age is the end.",
    )
    for sex, title in (
        (MEN, Text("Sterfte mannen", "Mortality men")),
        (WOMEN, Text("Sterfte vrouwen", "Mortality women")),
    ):
        sheet = page.add_sheet(title, title, note)
        sheet.widths({f"B:{column_letters(TABLE_YEARS + 1)}": 66})
        table = table_heading(sheet, "B5", [Text("Leeftijd", "Age"), *[""] * TABLE_YEARS], range(TABLE_AGES), lines=1)
        if sex is MEN:
            sheet.write("B3", cells[SOURCE_NOTE][0][0], styles.NOTE)
            page.book.define(SOURCE_NOTE, sheet.here("B3"))
            sheet.write("B4", Text("Eerste jaar", "First year"), styles.LABEL)
            yellow_cells(sheet, "C4", TABLE_YEAR, [first_year])
        (start,) = page.inputs(TABLE_YEAR.name)
        years = [[first_year + column for column in range(TABLE_YEARS)]]
        sheet.formulas(table.row(-1), lambda _, column, start=start: f"{start}+{column}", years, styles.HEADER)  # type: ignore[misc]
        yellow_block(sheet, table, sex, cells[input_name(sex.name)], styles.number(6))
        sheet.raw.freeze_panes(table.top, table.left)
        sheet.raw.print_area(0, 0, table.top + 120, 21)
        sheet.raw.fit_to_pages(1, 1)
        sheet.raw.set_portrait()
