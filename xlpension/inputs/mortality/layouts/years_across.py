"""Ages down and calendar years across, as the AG publishes its projections. The rows may also name a sex."""

import re

import numpy as np

from xlpension.inputs.mortality.layouts.ages_down import (
    CALENDAR_YEAR,
    age_position,
    age_table,
    notes_on,
    rows_by_sex,
    values_of,
)
from xlpension.inputs.mortality.layouts.series import Entries, Origin, Reading, series_from
from xlpension.tables.reader import Grid

# The corner above the ages is often empty, or says `age / year`.
_CORNER = re.compile(r"$|(age|leeftijd|x)\W", re.IGNORECASE)


def ages_below(grid: Grid, row: int) -> int | None:
    """The column of ages, if this row has its header or has calendar years beside it."""
    if (age_at := age_position(grid, row)) is not None:
        return age_at
    headers = grid.row(row)
    years = _years(headers)
    return years[0] - 1 if len(years) > 2 and years[0] > 0 and _CORNER.match(headers[years[0] - 1]) else None


def _years(headers: list[str]) -> list[int]:
    # R puts an X before a header that is a number.
    return [at for at, text in enumerate(headers) if re.fullmatch(f"X?{CALENDAR_YEAR}", text)]


def read(grid: Grid, row: int) -> Reading | None:
    headers = grid.row(row)
    positions = _years(headers)
    if not positions or (age_at := ages_below(grid, row)) is None:
        return None
    table = age_table(grid, row, age_at, positions)
    ages, sexes, values = table.numbers("age"), rows_by_sex(table), values_of(table, positions)
    table.check()
    years = np.array([float(headers[at][-4:]) for at in positions])
    found = []
    for sex, rows in sexes:
        each_age, each_row = np.repeat(ages[rows], len(years)), np.repeat(table.rows[rows], len(years))
        entries = Entries(each_age, np.tile(years, rows.sum()), values[rows].ravel(), each_row)
        found.append(series_from(entries, Origin.of(table, sex)))
    return Reading(found, notes_on(table))
