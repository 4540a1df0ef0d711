"""The one strict coercion between what Excel sends or shows and what the models take or give."""

import datetime as dt
import math
from collections.abc import Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.parameters import POSITION, Choice, Parameter, Setting, at_position
from xlpension.running import limits

Grid = Sequence[Sequence[Any]]

BLANK, TEXT, ERROR, LOGICAL, DATE = _("blank"), _("text"), _("an error value"), _("a logical value"), _("a date")
"""What a cell holds instead of a number, as a refusal words it."""
_ERROR_TEXTS = frozenset(("#N/A", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"))
# xlwings leaves errors that it does not know, such as #SPILL!, as their COM code.
_ERROR_CODES = range(-2146826288, -2146826188)


class SeveralCells(InputError):
    """A range where one value is expected."""


def as_grid(name: str, value: Any) -> Grid:
    """Rows of cells, from a range, a list or a single value."""
    if type(value) is not list:
        value = value.tolist() if isinstance(value, np.ndarray) else value
        if not isinstance(value, (list, tuple, range)):
            return [[value]]
    grid: Any = value if value and isinstance(value[0], (list, tuple)) else [list(value)]
    if (size := len(grid) * len(grid[0])) > limits.RANGE_CELLS:
        raise InputError(
            _(
                "{name} has {size} cells, more than {most}; select only the cells in use",
                name=name,
                size=size,
                most=limits.RANGE_CELLS,
            )
        )
    return grid


def is_blank(grid: Grid) -> bool:
    for row in grid:
        for cell in row:
            if cell is not None and cell != "":
                return False
    return True


def is_error(cell: Any) -> bool:
    return (type(cell) is str and cell in _ERROR_TEXTS) or (type(cell) is int and cell in _ERROR_CODES)


def not_a_number(cell: Any) -> str | None:
    """What the cell holds if that is no number. Text is never converted: Excel's SUM would skip it too."""
    if cell is None or cell == "":
        return BLANK
    if is_error(cell):
        return ERROR
    if isinstance(cell, bool | np.bool_):
        return LOGICAL
    if isinstance(cell, dt.date | dt.time):
        return DATE
    return None if isinstance(cell, Real | Decimal) else TEXT


def single(name: str, grid: Grid) -> Any:
    if len(grid) != 1 or len(grid[0]) != 1:
        raise SeveralCells(
            _("{name} has {count} cells; it must be a single cell", name=name, count=len(grid) * len(grid[0]))
        )
    return grid[0][0]


def line(name: str, grid: Grid) -> tuple[Any, ...]:
    """The cells of one row or one column."""
    if len(grid) == 1:
        return tuple(grid[0])
    if len(grid[0]) != 1:
        raise InputError(
            _(
                "{name} is {rows} by {columns} cells; it must be one row or one column",
                name=name,
                rows=len(grid),
                columns=len(grid[0]),
            )
        )
    return next(zip(*grid, strict=True))


def number(parameter: Parameter, cell: Any, where: str = "") -> float:
    if type(cell) is not float and (found := not_a_number(cell)):
        raise parameter.refusal(found, where)
    return parameter.check(float(cell), where)


def numbers(parameter: Parameter, cells: Sequence[Any], unit: str = POSITION, first: int = 1) -> Floats:
    """A refusal names the first bad cell as `unit` (made with `_`), counting from `first`."""
    if set(map(type, cells)) != {float}:
        for index, cell in enumerate(cells):
            if found := not_a_number(cell):
                parameter.check_all(cells[:index], unit, first)
                raise parameter.refusal(found, at_position(unit, first + index))
    return parameter.check_all(cells, unit, first)


def setting_value(setting: Setting, cell: Any) -> float | int | str:
    """A yellow cell's value as the model takes it."""
    if isinstance(setting, Choice):
        if (found := not_a_number(cell)) in (BLANK, ERROR):
            raise setting.refusal(found)
        return setting.check(cell)
    value = number(setting, cell)
    return int(value) if setting.whole else value


def to_cells(result: Any) -> list[list[Any]]:
    """A result as rows of plain values. A vector goes down; NaN in a table is a blank."""
    if isinstance(result, str):
        return [[result]]
    if isinstance(result, list):
        return [[plain(cell) for cell in (row if isinstance(row, list | tuple) else [row])] for row in result]
    table = np.asarray(result, dtype=np.float64)
    table = table if table.ndim == 2 else table.reshape(-1, 1)
    finite = np.isfinite(table)
    if finite.all():
        return table.tolist()
    if np.isinf(table).any() or not finite.any():
        raise InputError(_("the result does not exist for these arguments"))
    cells = table.astype(object)
    cells[~finite] = ""
    return cells.tolist()


def plain(cell: Any) -> Any:
    """Text, a logical value or a float; NaN and None are blanks."""
    if isinstance(cell, str | bool):
        return cell
    return "" if cell is None or math.isnan(cell) else float(cell)
