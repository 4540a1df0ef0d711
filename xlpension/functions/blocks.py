"""Arguments that are a block of numbers, or a list in which cells may be blank."""

from collections.abc import Mapping

import numpy as np

from xlpension.functions import cells
from xlpension.functions.cells import Grid
from xlpension.functions.declaration import Argument
from xlpension.messages.errors import InputError
from xlpension.messages.language import ENGLISH, Text, _, join, say
from xlpension.model.arrays import Bools, Floats
from xlpension.model.parameters import Parameter


def numbers_or_blanks(parameter: Parameter, grid: Grid) -> Floats:
    """The cells as a matrix with NaN for a blank; a refusal names the row and column within the range."""
    table = np.full((len(grid), len(grid[0])), np.nan)
    for row, values in enumerate(grid):
        for column, cell in enumerate(values):
            if type(cell) is float and parameter.low < cell < parameter.high and not parameter.whole:
                table[row, column] = cell
            elif cell is not None and cell != "":
                table[row, column] = _checked(parameter, cell, row, column if len(values) > 1 else None)
    return table


def _checked(parameter: Parameter, cell: object, row: int, column: int | None) -> float:
    # Wording the place costs more than checking the cell, so it waits for a refusal.
    try:
        return cells.number(parameter, cell)
    except InputError:
        return cells.number(parameter, cell, in_row(row, column))


def in_row(row: int, column: int | None = None) -> str:
    """The `where` of a refusal, for a row and column that count from 0."""
    if column is None:
        return " " + _("in row {row}", row=row + 1)
    return " " + _("in row {row}, column {column}", row=row + 1, column=column + 1)


def block(parameter: Parameter, help_text: str, *, optional: bool = False) -> Argument:
    return Argument(parameter.name, help_text, lambda grid: numbers_or_blanks(parameter, grid), optional)


def list_with_blanks(parameter: Parameter, help_text: str, *, optional: bool = False) -> Argument:
    def read(grid: Grid) -> Floats:
        return numbers_or_blanks(parameter, [[cell] for cell in cells.line(parameter.title, grid)])[:, 0]

    return Argument(parameter.name, help_text, read, optional)


def filled_rows(required: Mapping[Parameter, Floats], optional: Mapping[Parameter, Floats | None]) -> Bools:
    """The rows of these columns that are not wholly blank; each must have the required ones."""
    columns = {**required, **{parameter: values for parameter, values in optional.items() if values is not None}}
    if len(set(map(len, columns.values()))) > 1:
        raise InputError(
            _(
                "{names} must have the same number of cells",
                names=join(", ", (Text(_name, each.name, each.title) for each in columns)),
            )
        )
    used = np.isfinite(list(columns.values())).sum(axis=0) > 0
    for parameter, values in required.items():
        for row in np.flatnonzero(used & np.isnan(values)):
            raise parameter.refusal(cells.BLANK, in_row(int(row)))
    return used


def _name(language: str, name: str, title: str) -> str:
    """An argument's name is an English word, so other languages get its title."""
    return name if language == ENGLISH else say(title, language)
