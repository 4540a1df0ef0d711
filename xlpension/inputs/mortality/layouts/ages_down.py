"""What the layouts with a row for each age share: their key columns, their values, and the notes on the rest."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xlpension.inputs.ages import AGE, with_plain_ages
from xlpension.inputs.sexes import SEX_HEADERS, SEXES, UNISEX, as_spelled
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Bools, Floats
from xlpension.tables import arrow
from xlpension.tables.addresses import column_letters
from xlpension.tables.cells import Cells
from xlpension.tables.headers import HeaderMatcher
from xlpension.tables.leftovers import holds_numbers, leftover_notes
from xlpension.tables.number_columns import parse_numbers
from xlpension.tables.reader import Column, Grid, Range, Table, table_at
from xlpension.tables.stacked_headers import labels_above

YEAR = Column(
    "year",
    (
        "jaar",
        "kalenderjaar",
        "calendar year",
        "perioden",
        "periode",
        "period",
        "periods",
        "geboortejaar",
        "birth year",
        "year of birth",
        "geboortecohort",
        "cohort",
        "yob",
    ),
    required=False,
    low=1850,
    high=2400,
    whole=True,
)
_AGE = replace(AGE, aliases=(*AGE.aliases, "y", "x/y", "exact age"))
KEYS = HeaderMatcher([_AGE, Column("sex", SEX_HEADERS, required=False), YEAR])
CALENDAR_YEAR = "(?:18|19|2[0-3])[0-9]{2}"
LIFE_EXPECTANCY = re.compile("levensverwachting|life expect", re.IGNORECASE)
_BOTH = ("totaal mannen en vrouwen", "mannen en vrouwen", "total male and female", "totaal", "total", "t", "both")
_SEXES = {**SEXES, UNISEX: (*SEXES[UNISEX], *_BOTH)}
# These count as empty, which only the cells after a table's last age may be.
_NO_VALUE = r"(?i)^(?:[-–—.]+|#?n/?a|nan|n\.?v\.?t\.?)$"
_BEARS_ON_MORTALITY = re.compile(
    r"factor|ervaring|experience|correct|adjust|terugstel|shift|setback|partner|select|ultima|dura|duur|ro[ao]?ker"
    r"|smok|verbeter|improve|trend|reducti|cohort|geboorte|birth|^q|sterfte|mortal",
    re.IGNORECASE,
)


def age_position(grid: Grid, row: int) -> int | None:
    return next(iter(KEYS.match(grid.row(row)).get("age", ())), None)


def age_table(grid: Grid, row: int, age_at: int, values_at: Sequence[int]) -> Table:
    """Headers of values may be numbers or repeat, so those columns are named by their letters."""
    headers = grid.row(row)
    # Below `Levensverwachting`, `jaar` is a unit and no column of years.
    above = labels_above(grid, row, age_at + 1)
    is_unit = [text == "jaar" and any(map(LIFE_EXPECTANCY.search, above[at])) for at, text in enumerate(headers)]
    keys = {"age": [age_at]} | KEYS.match(["" if is_unit[at] else text for at, text in enumerate(headers)])
    # Tables side by side each have their column of ages.
    if len(keys["age"]) > 1 and len({_ages_in(grid, row, at) for at in keys["age"]}) == 1:
        keys["age"] = keys["age"][:1]
    for found in keys.values():
        if len(found) > 1:
            raise InputError(
                _(
                    "{place}: row {row} has several columns {header!r}; keep one",
                    place=grid.place,
                    row=row + grid.first_row,
                    header=headers[found[0]],
                )
            )
    values = {column_letters(at): at for at in values_at}
    positions = {name: found[0] for name, found in keys.items()} | values
    table = table_at(grid, row, [*KEYS.columns, *(Column(name, low=0) for name in values)], positions)
    shown = [
        _("{header} in column {letter}", header=header, letter=column_letters(at)) if at in values_at else header
        for at, header in enumerate(table.headers)
    ]
    shown[age_at] = shown[age_at] or "age"
    return with_plain_ages(replace(table, headers=shown, with_totals=["sex"]))


def _ages_in(grid: Grid, row: int, position: int) -> tuple[str, ...]:
    return tuple(text if text[:1].isdigit() else "" for text in grid.columns[position][row + 1 :].texts().to_pylist())


def values_of(table: Table, positions: Sequence[int]) -> Floats:
    """The columns as a matrix. One by one is slow for 180 years, so that is only for naming bad cells."""
    cells = Cells.join([table.columns[at] for at in positions])
    values, __ = parse_numbers(cells, table.options.decimal, Range(0), delimiter=table.delimiter)
    is_read = (values >= 0) | cells.blank()
    if is_read.all() or (is_read | arrow.matches(cells.texts(), _NO_VALUE)).all():
        return values.reshape(len(positions), -1).T
    return np.column_stack([table.numbers(column_letters(at), allow_blank=True, unit_applied=True) for at in positions])


def rows_by_sex(table: Table) -> list[tuple[str | None, Bools]]:
    if "sex" not in table:
        return [(None, np.ones(len(table), np.bool_))]
    codes = table.choices("sex", _SEXES, allow_blank=False, shown=as_spelled)
    return [(sex, codes == code) for code, sex in enumerate(_SEXES) if (codes == code).any()]


def notes_on(table: Table) -> list[str]:
    doubted = [each for each in table.unused if _BEARS_ON_MORTALITY.search(each.header) and holds_numbers(each)]
    notes = leftover_notes(table, doubted)
    if re.search(r"31[- ](dec|12)", table.header("age"), re.IGNORECASE):
        notes.append(_("{place}: the ages are those on 31 December; they are used as written", place=table.place))
    return notes
