"""The small tables that a simulation can take: a VAR, a path of returns, and the members of a pool.

Each reader adds to `notes` the titles and columns that it did not use.
"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _, join
from xlpension.model.arrays import Floats
from xlpension.model.collective.members import PoolMembers
from xlpension.model.scenarios.var import VARIABLE_WORDS, VARIABLES, Var
from xlpension.running import limits
from xlpension.tables.leftovers import leftover_notes, refuse_other_units
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.provenance import without_folders
from xlpension.tables.reader import Column, Table, read_table

_SPELLINGS = {
    "equity": ("aandelen", "aandelenrendement", "equity return"),
    "rate": ("rente", "korte rente", "short rate"),
    "inflation": ("inflatie",),
    "wages": ("lonen", "loongroei", "wage growth"),
}
_VAR_COLUMNS = (
    Column("variable", ("variabele",)),
    Column("mean", ("gemiddelde",), low=-0.9, high=0.9),
    *(Column(f"lag_{v}", tuple(f"lag {name}" for name in _SPELLINGS[v]), low=-100, high=100) for v in VARIABLES),
    *(Column(f"cov_{v}", tuple(f"cov {name}" for name in _SPELLINGS[v]), low=-10, high=10) for v in VARIABLES),
)
_YEAR = Column("year", ("jaar",), low=1, high=limits.HORIZON_YEARS, whole=True)
_RETURN = Column("return", ("rendement", "y"), low=-0.999999, high=0.999999)
_MEMBER_COLUMNS = (
    Column("age", ("leeftijd",), low=0, high=limits.OLDEST_AGE),
    Column("capital", ("vermogen", "kapitaal"), low=0, high=1e13),
    Column("pension_age", ("pensioenleeftijd",), required=False, low=0, high=limits.OLDEST_AGE),
    Column("count", ("aantal",), required=False, low=0, high=1e9),
    Column("dc_capital", ("dc-kapitaal",), required=False, low=0, high=1e13),
)


def read_var(path: str | Path, options: ReadOptions = DETECT, notes: list[str] | None = None) -> Var:
    """One row for each variable, in any order: its mean, its coefficients and its covariances."""
    table = _table(path, _VAR_COLUMNS, options, notes)
    order = table.choices("variable", _SPELLINGS, shown=lambda name: VARIABLE_WORDS[VARIABLES.index(name)])
    table.reject_duplicates("variable", np.where(order < 0, np.nan, order))
    numbers = np.column_stack([_fractions(table, column.name) for column in _VAR_COLUMNS[1:]])
    table.check()
    with located(table.place):
        if missing := [name for index, name in enumerate(VARIABLE_WORDS) if index not in order]:
            raise InputError(_("has no row for {missing}", missing=join(", ", missing)))
        numbers = numbers[np.argsort(order)]
        return Var(numbers[:, 0], numbers[:, 1:5], numbers[:, 5:])


def read_returns(path: str | Path, options: ReadOptions = DETECT, notes: list[str] | None = None) -> Floats:
    """The return of the years 1, 2, …; NaN for a year that is left out."""
    table = _table(path, (_YEAR, _RETURN), options, notes)
    years, given = table.numbers("year"), _fractions(table, "return")
    table.reject_duplicates("year", years)
    table.check()
    returns = np.full(int(years.max()), np.nan)
    returns[years.astype(np.int64) - 1] = given
    return returns


def read_pool_members(path: str | Path, options: ReadOptions = DETECT, notes: list[str] | None = None) -> PoolMembers:
    """Such as the result of `convert`. Capital is per person; DC capital is added to it."""
    table = _table(path, _MEMBER_COLUMNS, options, notes)
    ages, capitals, pension_ages, counts, dc_capitals = (table.numbers(column.name) for column in _MEMBER_COLUMNS)
    table.check()
    capitals = (capitals + np.nan_to_num(dc_capitals)) * np.nan_to_num(counts, nan=1)
    with located(table.place):
        return PoolMembers.grouped(ages, capitals, np.where(np.isnan(pension_ages), ages, pension_ages))


def _table(path: str | Path, columns: Sequence[Column], options: ReadOptions, notes: list[str] | None) -> Table:
    table = read_table(Path(path), columns, options)
    refuse_other_units(table)
    if notes is not None:
        notes += without_folders(leftover_notes(table), Path(path))
    return table


def _fractions(table: Table, name: str) -> Floats:
    if table.unit(name) == "%" and not all("%" in text for text in table.cells(name).texts().to_pylist()):
        raise InputError(
            _(
                "{place}: column {name!r} is in percent; write 0.03 or 3% in the cells, and take the unit out of the "
                "header",
                place=table.place,
                name=table.header(name),
            )
        )
    return table.numbers(name)
