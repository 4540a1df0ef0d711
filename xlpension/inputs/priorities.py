"""The priority table (invaarstaffel): a row for each funding ratio, and a column for each use of the assets."""

from pathlib import Path

import numpy as np

from xlpension.inputs.settings import spellings
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join
from xlpension.model.arrays import Floats
from xlpension.model.parameters import Parameter
from xlpension.model.standard_rule._priorities import FUNDING, USES, Priorities
from xlpension.tables import arrow
from xlpension.tables.headers import Column, is_remark
from xlpension.tables.leftovers import says_percent
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.reader import read_table
from xlpension.tables.table import Table

_HEADERS = {
    "funding": ("dekkingsgraad", "invaardekkingsgraad", "F", "DG"),
    "solidarity_reserve": ("reserve",),
    "compensation": ("compensatiedepot",),
}
_COLUMNS = tuple(
    Column(each.name, (*_HEADERS.get(each.name, ()), *spellings(each)[1:]), each is FUNDING, 0, 100 * each.high)
    for each in (FUNDING, *USES)
)


def read_priorities(path: str | Path, options: ReadOptions = DETECT) -> Priorities:
    """The columns are funding and any of own_funds, operational_reserve, solidarity_reserve, compensation, catch_up."""
    table = read_table(Path(path), _COLUMNS, options)
    names = join(", ", (each.name for each in USES))
    for column in table.unused:
        if not is_remark(column.header):
            raise InputError(
                _(
                    "{place}: column {letter}, {header!r}, would not be used; beside funding, each of {names} may "
                    "occur once",
                    place=table.place,
                    letter=column.letter,
                    header=column.header,
                    names=names,
                )
            )
    # As in the workbooks, a column that is blank throughout is left to its setting.
    if not (uses := [each for each in USES if not table.cells(each.name).blank().all()]):
        raise InputError(_("{place}: beside funding it must have one of {names}", place=table.place, names=names))
    numbers = {each: table.numbers(each.name, allow_blank=False) for each in (FUNDING, *uses)}
    # No fund has a ratio of 500% or gives one use all its provisions, so such a bare number shows the table's unit.
    in_points = any((values[_is_bare(table, each)] >= each.high).any() for each, values in numbers.items())
    columns = {each.name: _fractions(table, each, values, in_points) for each, values in numbers.items()}
    table.reject_duplicates(FUNDING.name, columns[FUNDING.name])
    table.check()
    return Priorities(**columns)


def _is_bare(table: Table, column: Parameter) -> np.ndarray:
    return ~arrow.matches(table.text(column.name, allow_blank=True), "%")


def _fractions(table: Table, column: Parameter, values: Floats, in_points: bool) -> Floats:
    """Bare numbers are fractions, unless the header or a title says percent and the table is in points."""
    is_bare = _is_bare(table, column)
    if says_percent(table, column.name):
        values = np.where(is_bare & in_points, np.round(values / 100, 14), values)
    elif in_points or not is_bare.all():
        # Beside 103 or 1%, a bare 0.5 may be half a percent or a half.
        table.reject(is_bare & (values > 0), column.name, _("write a % after it, or (%) in the header"))
    is_wrong = (values >= column.high) | ((values <= 0) & column.exclusive)
    table.reject(is_wrong, column.name, _("it must be {allowed}", allowed=column.allowed))
    return values
