"""The layouts in which one sheet or text file can hold mortality.

To add one, write a module with a function `read(grid, row)` that gives a Reading if that row is the header of
such a table and None otherwise, and put it in LAYOUTS.
"""

from collections.abc import Callable
from dataclasses import replace

from xlpension.inputs.mortality.layouts import (
    ages_across,
    hmd,
    select_and_ultimate,
    soa,
    values_in_columns,
    years_across,
)
from xlpension.inputs.mortality.layouts.blocks import blocks_of
from xlpension.inputs.mortality.layouts.series import Reading, named_edition
from xlpension.inputs.sexes import named_sex
from xlpension.tables.reader import Grid

LAYOUTS: tuple[Callable[[Grid, int], Reading | None], ...] = (
    hmd.read,
    select_and_ultimate.read,
    years_across.read,
    values_in_columns.read,
    ages_across.read,
)
"""The first that recognises a header reads the table, so the more particular come first."""
_TITLE_ROWS = 30


def find_mortality(grid: Grid) -> Reading | None:
    """None if the grid is something else, such as partner frequencies."""
    if reading := soa.read(grid):
        return reading
    readings = [reading for block in blocks_of(grid, _TITLE_ROWS) if (reading := _read(block))]
    series = [series for reading in readings for series in reading.series]
    return Reading(series, [note for reading in readings for note in reading.notes]) if readings else None


def _read(grid: Grid) -> Reading | None:
    for row in range(min(grid.height, _TITLE_ROWS)):
        for read in LAYOUTS:
            if reading := read(grid, row):
                return named_by_surroundings(reading, grid.sheet or "", " ".join(grid.lines(range(row))))
    return None


def named_by_surroundings(reading: Reading, sheet: str, title: str) -> Reading:
    sex, edition = named_sex(sheet) or named_sex(title), named_edition(sheet) or named_edition(title)
    named = [replace(each, sex=each.sex or sex, edition=each.edition or edition) for each in reading.series]
    return replace(reading, series=named)
