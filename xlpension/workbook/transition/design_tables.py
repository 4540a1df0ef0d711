"""The tables that belong to a design, each as one line of text, so that a variant fits in one column.

Semicolons separate the rows and slashes the columns: "35 / 100% / 25%; 68 / 35% / 100%". A dash is a blank.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from xlpension.functions.cells import Grid, is_blank, number
from xlpension.inputs.settings import parse_setting
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, figure, in_context, join
from xlpension.model.parameters import Parameter
from xlpension.workbook.priority_table import PRIORITY_TABLE, priorities_from, priority_cells
from xlpension.workbook.saved_cells import Cells
from xlpension.workbook.transition import input_tables
from xlpension.workbook.transition.input_tables import compensation_cells, life_cycle_cells
from xlpension.workbook.yellow import input_name

NONE = in_context("variants", "none")
"""In a variant, what the plan has and this design does not."""
_DASH = "-"


class DesignTable(NamedTuple):
    field: str
    """Of a `Variant`."""
    label: str
    columns: Mapping[str, Any]
    """The parameter of each, by the defined name of the plan's own cells."""
    read: Callable[[Mapping[str, Grid]], Any]
    write: Callable[[Any], Cells]

    @property
    def help(self) -> str:
        order = join(" / ", (each.words for each in self.columns.values()))
        return _("Rows of {order}, with ; between them.", order=order)

    def text(self, cells: Mapping[str, Grid]) -> str:
        """Of the table that these cells hold."""
        columns = ([row[0] for row in cells.get(name, ())] for name in self.columns)
        rows = [row for row in zip_longest(*columns) if not is_blank([row])]
        return join("; ", (join(" / ", map(_shown, self.columns.values(), row)) for row in rows)) if rows else NONE

    def cells(self, text: str) -> Cells:
        """The reverse."""
        rows = [self._row(line) for line in text.split(";") if line.strip()]
        return {name: [[row[index]] for row in rows] for index, name in enumerate(self.columns)}

    def _row(self, line: str) -> Sequence[Any]:
        parts = [each.strip() for each in line.split("/")]
        if len(parts) != len(self.columns):
            raise InputError(
                _(
                    "'{row}' must have {count} numbers with / between them. {help}",
                    row=line.strip(),
                    count=len(self.columns),
                    help=self.help,
                )
            )
        pairs = zip(self.columns.values(), parts, strict=True)
        return [None if part == _DASH else parse_setting(column, part) for column, part in pairs]


def _shown(column: Parameter, cell: Any) -> str:
    if is_blank([[cell]]):
        return _DASH
    value = number(column, cell)
    return figure(100 * value, ".14g") + "%" if column.percent else figure(value, ".14g")


def _by_name(columns: Sequence[Parameter]) -> dict[str, Parameter]:
    return {input_name(each.name): each for each in columns}


DESIGN_TABLES = (
    DesignTable(
        "life_cycle",
        input_tables.LIFE_CYCLE_TITLE,
        _by_name(input_tables.LIFE_CYCLE),
        input_tables.life_cycle_from,
        life_cycle_cells,
    ),
    DesignTable(
        "compensation_table",
        input_tables.COMPENSATION_TITLE,
        _by_name(input_tables.COMPENSATION),
        input_tables.compensation_from,
        compensation_cells,
    ),
    DesignTable(
        "priorities",
        PRIORITY_TABLE.title,
        {each.name: each.setting for each in PRIORITY_TABLE.inputs.values()},
        priorities_from,
        priority_cells,
    ),
)
