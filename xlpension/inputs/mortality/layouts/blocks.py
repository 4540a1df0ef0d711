"""Tables below each other, such as the men's and the women's, each under its own title and the same header."""

from dataclasses import replace

import numpy as np

from xlpension.inputs.mortality.layouts.years_across import ages_below
from xlpension.tables import arrow
from xlpension.tables.reader import Grid

_MOST_BLOCKS = 8


def blocks_of(grid: Grid, title_rows: int) -> list[Grid]:
    """The grid itself, unless its header comes back."""
    found = ((row, ages_below(grid, row)) for row in range(min(grid.height, title_rows)))
    row, age_at = next(((row, at) for row, at in found if at is not None), (0, None))
    if age_at is None:
        return [grid]
    header, ages = grid.row(row), np.flatnonzero(arrow.matches(grid.columns[age_at].texts(), "^[0-9]"))
    # A block starts after the last age of the one before, so that it has its title.
    gaps = [(int(ages[at]) + 1, int(ages[at + 1])) for at in np.flatnonzero(np.diff(ages) > 1)]
    if len(gaps) > title_rows:
        return [grid]
    starts = [start for start, end in gaps if start > row and header in map(grid.row, range(start, end)[-title_rows:])]
    if not 0 < len(starts) < _MOST_BLOCKS:
        return [grid]
    counts = [grid.field_counts[row]] * title_rows if grid.field_counts else ()
    return [
        replace(
            grid,
            columns=[cells[top:bottom] for cells in grid.columns],
            field_counts=counts,
            first_row=grid.first_row + top,
        )
        for top, bottom in zip([0, *starts], [*starts, grid.height], strict=True)
    ]
