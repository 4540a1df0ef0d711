"""A row or column where one value is expected: the function is calculated for each, as Excel's own functions are."""

from collections.abc import Callable, Mapping
from typing import Any

from xlpension.functions import cells
from xlpension.functions.cells import Grid
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join
from xlpension.model.parameters import show
from xlpension.running import limits

Rows = list[list[Any]]
INFEASIBLE = _("infeasible")


def broadcast(
    lists: Mapping[str, Grid],
    read: Mapping[str, Callable[[Grid], Any]],
    calculate: Callable[[dict[str, Any]], Rows],
    marks_infeasible: bool,
) -> Rows:
    """A row against a column gives a grid; lists of the same shape go cell by cell. A blank cell gives a blank."""
    height, width = _shape(lists)
    checked = {name: _checked(name, grid, read[name]) for name, grid in lists.items()}
    results: dict[tuple[int, int], Rows] = {}
    refusals = {}
    for row in range(height):
        for column in range(width):
            values = {name: grid[row % len(grid)][column % len(grid[0])] for name, grid in checked.items()}
            if None in values.values():
                continue
            try:
                results[row, column] = calculate(values)
            except InputError as refusal:
                refusals[row, column] = InputError(join(": ", (_described(values), refusal)))
                if not marks_infeasible:
                    raise refusals[row, column] from None
            else:
                _require_room(lists, results[row, column], height, width)
    if not results:
        raise next(iter(refusals.values()), InputError(_("{names}: all cells are blank", names=", ".join(lists))))
    return _joined(results | {place: [[INFEASIBLE]] for place in refusals}, height, width)


def _shape(lists: Mapping[str, Grid]) -> tuple[int, int]:
    shapes = {name: (len(grid), len(grid[0])) for name, grid in lists.items()}
    height, width = map(max, zip(*shapes.values(), strict=True))
    if any(rows not in (1, height) or columns not in (1, width) for rows, columns in shapes.values()):
        sizes = (_("{name} is {rows} by {columns}", name=name, rows=r, columns=c) for name, (r, c) in shapes.items())
        raise InputError(_("{sizes}; give a row against a column, or ranges of the same size", sizes=join(", ", sizes)))
    if height * width > limits.GRID_CELLS:
        raise InputError(
            _(
                "{names}: that is {size:,} calculations, more than {most:,}; select fewer cells",
                names=", ".join(lists),
                size=height * width,
                most=limits.GRID_CELLS,
            )
        )
    return height, width


def _checked(name: str, grid: Grid, read: Callable[[Grid], Any]) -> Rows:
    def value(cell: Any, row: int, column: int) -> Any:
        try:
            return None if cells.is_blank([[cell]]) else read([[cell]])
        except InputError as refusal:
            place = _("{name}, row {row}, column {column}", name=name, row=row, column=column)
            raise InputError(join(": ", (place, refusal))) from None

    return [[value(cell, row, column) for column, cell in enumerate(line, 1)] for row, line in enumerate(grid, 1)]


def _described(values: Mapping[str, Any]) -> str:
    return join(", ", (f"{name} = " + (each if isinstance(each, str) else show(each)) for name, each in values.items()))


def _require_room(lists: Mapping[str, Grid], result: Rows, height: int, width: int) -> None:
    """Columns can stand side by side for a row of values, and rows below each other for a column."""
    if (len(result) > 1 and height > 1) or (len(result[0]) > 1 and width > 1):
        raise InputError(
            _(
                "{names}: each value gives {rows} by {columns} cells, which do not fit beside each other; it must be "
                "a single cell",
                names=", ".join(lists),
                rows=len(result),
                columns=len(result[0]),
            )
        )


def _joined(results: Mapping[tuple[int, int], Rows], height: int, width: int) -> Rows:
    rows, columns = max(map(len, results.values())), max(len(result[0]) for result in results.values())
    table: Rows = [[""] * (width * columns) for __ in range(height * rows)]
    for (top, left), result in results.items():
        for row, line in enumerate(result, top * rows):
            table[row][left * columns : left * columns + len(line)] = line
    return table
