"""An argument that is a table with a header row, so that a caller gives only the columns that it needs."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from xlpension.functions import cells
from xlpension.functions.blocks import in_row, numbers_or_blanks
from xlpension.functions.cells import Grid
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, in_both, join
from xlpension.model.arrays import Floats
from xlpension.model.parameters import Choice, Setting


def cells_by_header(grid: Grid, columns: Sequence[Setting]) -> dict[Setting, Sequence[Any]]:
    """The columns that are not blank. A header is a column's name, or its words in either language."""
    known = {words.casefold(): each for each in columns for words in (each.name, *in_both(each.words))}
    found: dict[Setting, Sequence[Any]] = {}
    for header, *below in zip(*grid, strict=True):
        if cells.is_blank([below]) and (header in (None, "") or str(header).strip().casefold() in known):
            continue
        column = known.get(str(header).strip().casefold())
        if column is None or column in found:
            raise InputError(
                _(
                    "a table has the header {header!r}; its first row must have each of these at most once: {headers}",
                    header=header or "",
                    headers=join(", ", (each.title for each in columns)),
                )
            )
        found[column] = below
    return found


def as_numbers(column: Setting, values: Sequence[Any]) -> Floats:
    """NaN for a blank; a choice becomes the index of its option."""
    if not isinstance(column, Choice):
        return numbers_or_blanks(column, [[cell] for cell in values])[:, 0]
    return np.array(
        [
            np.nan if cell in (None, "") else column.options.index(column.check(cell, in_row(row)))
            for row, cell in enumerate(values)
        ]
    )


def numbers_by_header(grid: Grid, columns: Sequence[Setting]) -> dict[str, Floats]:
    return {column.name: as_numbers(column, values) for column, values in cells_by_header(grid, columns).items()}
