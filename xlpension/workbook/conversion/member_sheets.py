"""The conversion template's tables: members, further pensions, personal capital, and assumptions by age."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from xlpension.functions.age_arguments import AGE_COLUMNS
from xlpension.functions.cells import Grid
from xlpension.functions.member_arguments import (
    DETAIL_COLUMNS,
    FURTHER_COLUMNS,
    OPTIONAL_COLUMNS,
    REQUIRED_COLUMNS,
    as_text,
)
from xlpension.messages.language import _, capitalised
from xlpension.model.parameters import Setting
from xlpension.model.standard_rule.members import DC_CAPITAL, SHIFT
from xlpension.model.standard_rule.pensions import KIND_WORDS
from xlpension.running import limits
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.conversion import labels
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.tables import WRAPPED_HEADER, table_heading, titled_sheet
from xlpension.workbook.yellow import input_name, prompt, setting_label, yellow_cells

MEMBER_ROWS, FURTHER_ROWS, AGE_ROWS = 500, 500, limits.OLDEST_AGE + 1
IDS, ID_HEADER = input_name("ids"), "Id"
FIRST_COLUMNS = (*REQUIRED_COLUMNS, *OPTIONAL_COLUMNS)
# Defined names are shared by all sheets, and `compensation` is a setting too.
DETAILS = tuple(replace(each, name=f"member_{each.name}") for each in DETAIL_COLUMNS)
FURTHER = tuple(replace(each, name=f"further_{each.name}") for each in FURTHER_COLUMNS)
FURTHER_IDS = input_name(FURTHER[0].name)
BY_AGE_TABLE = "table_by_age"
AMOUNT_OR_DASH = styles.OUTPUT | {"num_format": "#,##0.00;-#,##0.00;–"}
_EXAMPLE_MEMBERS = [(age, min(400 * (age - 22), 18_000), 68 if age < 68 else 67, 100 - age) for age in range(23, 94, 5)]
_PRINTED_ROWS = 40
_ID = {"align": "right"}


@dataclass(frozen=True)
class MemberAreas:
    results: Area
    details: Area
    """With its header row."""


def example_cells() -> dict[str, list[list[Any]]]:
    cells: dict[str, list[list[Any]]] = {input_name(each.name): [] for each in (*DETAILS, *FURTHER, *AGE_COLUMNS)}
    for index, column in enumerate(FIRST_COLUMNS):
        cells[input_name(column.name)] = [[row[index]] for row in _EXAMPLE_MEMBERS if index < len(row)]
    ids = [[f"SYN{age}"] for age, *__ in _EXAMPLE_MEMBERS]
    return cells | {IDS: ids}


def add_members(book: Book, cells: Mapping[str, Grid]) -> MemberAreas:
    note = _("Amounts per person, pensions per year. Other entitlements and partners are to the right of the results.")
    if [row for row in cells[IDS] if row[0]] == example_cells()[IDS]:
        note = _("An invented example.") + " " + note
    sheet = titled_sheet(book, labels.MEMBERS, labels.MEMBERS, note)
    sheet.widths({"B": 40, "C": 90, "D:I": 112, "J:P": 105, "Q": 16})
    outcomes = (labels.PROVISION, labels.CAPITAL, labels.RATIO, *labels.BENEFITS.values())
    headers: list[str] = [_("Row"), ID_HEADER, *map(setting_label, FIRST_COLUMNS), *outcomes]
    table = table_heading(sheet, "B4", headers, range(1, MEMBER_ROWS + 1))
    _write_ids(sheet, table.column(0), IDS, cells)
    _write_columns(sheet, table.shifted(columns=1), FIRST_COLUMNS, cells)
    details = table.shifted(columns=table.width + 1).resized(width=len(DETAILS))
    sheet.write_rows(details.row(-1), [list(map(setting_label, DETAILS))], WRAPPED_HEADER)
    _write_columns(sheet, details, DETAILS, cells)
    _fit_to_headers(sheet, details)
    first_euros = [each.name for each in DETAIL_COLUMNS].index(DC_CAPITAL.name)
    _print_first_rows(sheet, details, frozen_columns=3, breaks=[details.left, details.left + first_euros])
    results = table.shifted(columns=len(FIRST_COLUMNS) + 1).resized(width=len(outcomes))
    return MemberAreas(sheet.here(results), _with_header(sheet, details))


def add_further_pensions(book: Book, cells: Mapping[str, Grid]) -> Area:
    """Gives the table with its header row."""
    title = _("Further pensions")
    note = _(
        "Any number for each member, by id, such as old-age pension from another age. A blank age is the usual one."
    )
    sheet = titled_sheet(book, title, title, note)
    sheet.widths({"B": 40, "C": 110, "D": 250, "E:H": 120})
    table = table_heading(sheet, "B4", [_("Row"), *map(setting_label, FURTHER)], range(1, FURTHER_ROWS + 1), lines=2)
    _write_ids(sheet, table.column(0), FURTHER_IDS, cells)
    _write_columns(sheet, table.shifted(columns=1), FURTHER[1:], cells)
    sheet.raw.set_portrait()
    _print_first_rows(sheet, table, frozen_columns=0)
    return _with_header(sheet, table)


def add_personal_capital(book: Book) -> Area:
    """Gives the block for the results. The column on its right is for the shifts."""
    note = _("In euros per person, for the rows of the sheet Members.")
    sheet = titled_sheet(book, labels.PERSONAL_CAPITAL, labels.PERSONAL_CAPITAL, note)
    sheet.widths({"B": 40, "C": 90})
    parts = (labels.PERSONAL_CAPITAL, _("Capital from the standard rule"), *labels.PARTS.values())
    kinds = map(capitalised, KIND_WORDS.values())
    headers = [_("Row"), ID_HEADER, *parts, _("Partner pension after conversion"), *kinds, capitalised(SHIFT.words)]
    table = table_heading(sheet, "B4", headers, range(1, MEMBER_ROWS + 1))
    by_kind = table.cell(-2, table.width - 1 - len(KIND_WORDS)).resized(width=len(KIND_WORDS))
    sheet.write(by_kind, _("Provision by kind"), styles.SECTION)
    ids = book.names[IDS]
    shown = [[as_text(cell)] for (cell,) in sheet.values(ids)]
    sheet.formulas(
        table.column(0), lambda row, __: f'INDEX({ids},{table.cell(row, -1).relative})&""', shown, styles.LABEL | _ID
    )
    _fit_to_headers(sheet, table.shifted(columns=1).resized(width=table.width - 1))
    _print_first_rows(sheet, table, frozen_columns=3, breaks=[by_kind.left])
    return sheet.here(table.shifted(columns=1).resized(width=table.width - 2))


def add_tables_by_age(book: Book, cells: Mapping[str, Grid]) -> Area:
    """Gives the table with its header row."""
    title = _("Tables by age")
    note = _("Optional. Outside the ages given a factor is 1. Partners without factors of their own have the members'.")
    sheet = titled_sheet(book, title, title, note)
    sheet.widths({"B": 60, "C:H": 125})
    table = table_heading(sheet, "B4", [labels.AGE, *map(setting_label, AGE_COLUMNS)], range(AGE_ROWS))
    _write_columns(sheet, table, AGE_COLUMNS, cells)
    book.define(BY_AGE_TABLE, _with_header(sheet, table))
    sheet.raw.set_portrait()
    sheet.raw.freeze_panes(table.top, table.left)
    sheet.repeat_on_pages(table.top)
    return book.names[BY_AGE_TABLE]


def _with_header(sheet: Sheet, table: Area) -> Area:
    return sheet.here(table.shifted(-1).resized(table.height + 1))


def _write_ids(sheet: Sheet, column: Area, name: str, cells: Mapping[str, Grid]) -> None:
    sheet.write(column, None, styles.TEXT_INPUT | _ID)
    sheet.write_rows(column, cells[name], styles.TEXT_INPUT | _ID)
    sheet.book.define_input(name, sheet.here(column))
    words = prompt(sheet, ID_HEADER, _("Any text that tells this member from the others."))
    sheet.raw.data_validation(*column.corners, {"validate": "any"} | words)


def _write_columns(sheet: Sheet, table: Area, columns: Sequence[Setting], cells: Mapping[str, Grid]) -> None:
    for index, column in enumerate(columns):
        values = [cell for (cell,) in cells[input_name(column.name)]]
        look = styles.PLAIN if column.name == "counts" else labels.setting_style(column)
        yellow_cells(sheet, table.column(index), column, values + [None] * (table.height - len(values)), look)


def _fit_to_headers(sheet: Sheet, table: Area) -> None:
    """So that no Dutch compound is broken."""
    for column, header in enumerate(sheet.values(table.row(-1))[0], table.left):
        sheet.raw.set_column_pixels(column, column, max(105, 8 * max(map(len, header.split()))))


def _print_first_rows(sheet: Sheet, table: Area, frozen_columns: int, breaks: Sequence[int] = ()) -> None:
    """`breaks` are the columns that start a page; each page repeats the row number and the id."""
    sheet.raw.freeze_panes(table.top, frozen_columns)
    sheet.print_across(table.shifted(-2).resized(_PRINTED_ROWS + 2), breaks)
    sheet.repeat_on_pages(table.top)
    if breaks:
        sheet.raw.repeat_columns(0, 2)
