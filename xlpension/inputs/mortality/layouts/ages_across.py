"""Calendar years down and ages across."""

import re

import numpy as np

from xlpension.inputs.mortality.layouts.ages_down import (
    CALENDAR_YEAR,
    KEYS,
    YEAR,
    notes_on,
    rows_by_sex,
    values_of,
)
from xlpension.inputs.mortality.layouts.series import DEATHS, Entries, Origin, Reading, series_from
from xlpension.running.limits import OLDEST_AGE
from xlpension.tables.addresses import column_letters
from xlpension.tables.reader import Column, Grid, table_at

_FEWEST_AGES = 20


def read(grid: Grid, row: int) -> Reading | None:
    headers = grid.row(row)
    ages = {at: int(text) for at, text in enumerate(headers) if text.isdecimal() and int(text) <= OLDEST_AGE}
    if len(ages) < _FEWEST_AGES:
        return None
    keys, corner = KEYS.match(headers), min(ages) - 1
    # The corner above the years may be empty, or name the ages beside it.
    if YEAR.name not in keys and corner >= 0 and re.fullmatch(CALENDAR_YEAR, grid.row(row + 1)[corner]):
        keys = {name: found for name, found in keys.items() if found != [corner]} | {YEAR.name: [corner]}
    if YEAR.name not in keys:
        return None
    columns = {column_letters(at): at for at in ages}
    positions = {name: found[0] for name, found in keys.items()} | columns
    table = table_at(grid, row, [*KEYS.columns, *(Column(name, low=0) for name in columns)], positions)
    years, sexes, values = table.numbers("year", allow_blank=False), rows_by_sex(table), values_of(table, list(ages))
    table.check()
    found = []
    for sex, rows in sexes:
        each_year, each_row = np.repeat(years[rows], len(ages)), np.repeat(table.rows[rows], len(ages))
        entries = Entries(
            np.tile(np.array([*ages.values()], float), rows.sum()), each_year, values[rows].ravel(), each_row
        )
        found.append(series_from(entries, Origin.of(table, sex, DEATHS)))
    return Reading(found, notes_on(table))
