"""A file with a provision and capital for each member: a result of `convert`, or an administrator's."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from xlpension.inputs.converted.headers import AMOUNT_NAMES, CAPITAL, DC_CAPITAL, HEADERS, PERSONAL_CAPITAL, PROVISION
from xlpension.inputs.mapping.codes import STATUS, code_indices, codes_in
from xlpension.inputs.suggest.code_words import status_named
from xlpension.inputs.table_mapping import Kind, listed_grids, mapped_sheet, read_table_mapping
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats, Ints
from xlpension.tables import arrow
from xlpension.tables.headers import rescales
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.problems import Problems
from xlpension.tables.provenance import without_folders
from xlpension.tables.reader import table_among
from xlpension.tables.table import Table

EUROS = {"euros": 1, "thousands": 1000, "cents": 0.01}
AMOUNTS = Kind("amounts", [column.name for column in HEADERS.columns], {"amounts": tuple(EUROS)})


@dataclass(frozen=True, eq=False)
class ConvertedAmounts:
    """One element per member. `headers` says which column each of the `amounts` came from."""

    path: Path
    ids: arrow.Array
    amounts: dict[str, Floats]
    headers: dict[str, str]
    age: Floats
    status: Ints
    count: Floats
    unused: tuple[str, ...]
    notes: tuple[str, ...]
    sheet: str | None = None


def read_converted_amounts(path: Path, options: ReadOptions = DETECT) -> ConvertedAmounts:
    """A file with a row for each kind of pension is added up by member."""
    mapping = read_table_mapping(options.mapping, AMOUNTS)
    if mapping.columns:
        table = mapped_sheet(path, options, mapping).table(HEADERS.columns)
    else:
        table = table_among(listed_grids(path, options, mapping, HEADERS.score), HEADERS, path)
    unit, adds_up = mapping.units.get("amounts"), "kind" in table or mapping.adds_repeats
    unused = tuple(each.header for each in table.unused if each.header)
    _check_headers(table, unused, unit)
    names = [name for name in AMOUNT_NAMES if name in table]
    ids = table.text("id")
    amounts = {name: table.numbers(name, name == DC_CAPITAL, bool(unit)) * EUROS.get(unit or "", 1) for name in names}
    age, count, status = _ages(table), table.numbers("count"), _statuses(table)
    if not adds_up:
        table.reject_duplicates("id")
    table.check()
    notes = [*mapping.notes, *without_folders(table.notes, path)]
    if adds_up:
        ids, member = arrow.distinct(ids)
        first = np.unique(member, return_index=True)[1]
        amounts = {
            name: np.bincount(member, np.nan_to_num(values)).astype(np.float64) for name, values in amounts.items()
        }
        age, count, status = age[first], count[first], status[first]
        notes.append(_("{file}: the rows of each member are added up", file=path.name))
    headers = {name: table.header(name) for name in amounts}
    return ConvertedAmounts(
        path, ids, amounts, headers, age, status, np.nan_to_num(count, nan=1), unused, tuple(notes), table.sheet
    )


def _check_headers(table: Table, unused: tuple[str, ...], unit: str | None) -> None:
    if not any(name in table for name in (PROVISION, CAPITAL, PERSONAL_CAPITAL)):
        raise InputError(
            _(
                "{place}: has no column provision (or voorziening) or capital (or vermogen); its others are {headers}",
                place=table.place,
                headers=", ".join(map(repr, unused[:20])) or "-",
            )
        )
    for title in () if unit else table.titles:
        if rescales(title) and any(sign in title.casefold() for sign in ("bedrag", "amount", "€", "eur")):
            raise InputError(
                _("{place}: the title says {title!r}; give the amounts in euros", place=table.place, title=title)
            )


def _ages(table: Table) -> Floats:
    """An age only groups the differences, so one that is not understood is unknown rather than refused."""
    return replace(table, problems=Problems(table.place)).numbers("age")


def _statuses(table: Table) -> Ints:
    """A status only groups the differences, so one that is not understood is unknown rather than refused."""
    cells = table.cells("status")
    named = {code: status for code in codes_in(cells) if (status := status_named(code))}
    return code_indices(cells, STATUS, named).astype(np.int64)
