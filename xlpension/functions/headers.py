"""Headers on a function's table: a first row that names the columns, and a first column that names the rows."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial, wraps
from typing import Any, NamedTuple

from xlpension.functions import cells
from xlpension.functions.cells import Grid
from xlpension.functions.declaration import HEADERS_NAME, Argument, Function
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.parameters import Choice

Values = Mapping[str, Any]
"""A call's checked arguments, by name."""
_YES_OR_NO = Choice(HEADERS_NAME, _("headers"), "no", ("no", "yes"))


class Axis(NamedTuple):
    """What runs down a table, or across it."""

    title: str
    labels: Callable[[Values, int], Sequence[Any]]
    """Takes the arguments, and how many labels there must be."""


def counted(title: str, first: int | str = 0, unless_given: str = "") -> Axis:
    """Whole numbers from `first`, which may name an argument; or the values of the argument `unless_given`."""

    def labels(values: Values, count: int) -> Sequence[Any]:
        if (given := values.get(unless_given)) is not None:
            return list(given)
        start = values[first] if isinstance(first, str) else first
        return range(start, start + count)

    return Axis(title, labels)


def listed(title: str, *labels: str) -> Axis:
    return Axis(title, lambda _values, _count: labels)


def headed(down: Axis, *across: str | Axis) -> Callable[[Function], Function]:
    """Gives a function the last argument `headers`. `across` is the name of each column, or one `Axis`."""
    columns = across[0] if isinstance(across[0], Axis) else listed("", *map(str, across))

    def with_headers(function: Function) -> Function:
        @wraps(function.body)
        def body(headers: bool, **values: Any) -> Any:
            result = function.body(**values)
            if not headers:
                return result
            rows = cells.to_cells(result)
            corner = down.title + (" \\ " + columns.title if columns.title else "")
            top = [corner, *columns.labels(values, len(rows[0]))[: len(rows[0])]]
            return [top, *([label, *row] for label, row in zip(down.labels(values, len(rows)), rows, strict=True))]

        return replace(function, arguments=(*function.arguments, HEADERS), body=body)

    return with_headers


def without_headers(function: Function) -> Function:
    if HEADERS not in function.arguments:
        return function
    return replace(function, arguments=function.arguments[:-1], body=partial(function.body, headers=False))


def _is_wanted(grid: Grid) -> bool:
    cell = cells.single(_YES_OR_NO.title, grid)
    if isinstance(cell, str):
        return _YES_OR_NO.check(cell) == "yes"
    if cell not in (0, 1):
        raise InputError(_("headers must be TRUE or FALSE"))
    return bool(cell)


HEADERS = Argument(
    HEADERS_NAME, _("TRUE adds a row and a column that say what the figures are."), _is_wanted, True, False
)
