"""Two tables with a key in common, such as people and their entitlements, as one."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xlpension.inputs.mapping.codes import key_of
from xlpension.inputs.mapping.declaration import Join, Mapping
from xlpension.inputs.mapping.found import Found
from xlpension.inputs.mapping.roles import AMOUNT_ROLES
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.arrays import Bools, Ints
from xlpension.tables import arrow
from xlpension.tables.cells import Cells
from xlpension.tables.problems import Finding


def joined(first: Found, second: Found, join: Join, mapping: Mapping) -> Found:
    """One of the two has each key once, and its cells go to every row of the other with that key."""
    (key, other_key), name = join.on, join.sheet or join.file
    clashing = {key_of(label) for label in first.labels}
    own = {
        f"{label} [{name}]" if key_of(label) in clashing else label: cells
        for label, cells in second.columns.items()
        if label != second.label_of(other_key)
    }
    keys, other_keys = first.cells(key), second.cells(other_key)
    is_turned = _repeats(other_keys).any() and not join.optional and not _repeats(keys).any()
    many, one = (second, first) if is_turned else (first, second)
    keys, other_keys = (other_keys, keys) if is_turned else (keys, other_keys)
    _reject(one, _repeats(other_keys), other_keys, _("it stands on an earlier row too, so the tables cannot be joined"))
    one.table.problems.check()

    at = arrow.to_numpy(pc.index_in(keys.texts(), value_set=other_keys.texts()), np.int64, -1)
    at[keys.blank()] = -1
    if not join.optional:
        _reject(many, (at < 0) & ~many.table.totals_rows, keys, _("{place} has no row for it", place=one.table.place))
    notes = [*first.notes, *second.notes, *_unmatched(one, at, other_keys, mapping)]
    if is_turned:
        columns = {label: _taken(cells, at) for label, cells in first.columns.items()} | own
    else:
        columns = first.columns | {label: _taken(cells, at) for label, cells in own.items()}
    place = _("{first}, joined with {second}", first=many.table.place, second=one.table.place)
    whole = many.with_columns(columns)
    whole.table.place = whole.table.problems.place = place
    whole.table.notes = [*first.table.notes, *second.table.notes]
    return replace(whole, lines=[*first.lines, *second.lines], notes=notes)


def _repeats(keys: Cells) -> Bools:
    if arrow.surely_distinct(keys.texts()):
        return np.zeros(len(keys), np.bool_)
    return (np.diff(np.maximum.accumulate(keys.distinct[1]), prepend=-1) == 0) & ~keys.blank()


def _reject(found: Found, rows: Bools, keys: Cells, reason: str) -> None:
    finding = Finding(rows, lambda index: _("the key is {key!r}; {reason}", key=keys.text(index), reason=reason))
    found.table.problems.add_all(finding, lambda index: int(found.table.rows[index]))


def _unmatched(one: Found, at: Ints, keys: Cells, mapping: Mapping) -> list[str]:
    """People without entitlements are left out with a warning, but amounts never are."""
    is_left = np.bincount(at[at >= 0], minlength=len(keys)) == 0
    if not is_left.any():
        return []
    words = _(
        "{place}: {count:,} {count:row|rows}, such as {key!r}, {count:has|have} a key that the other table lacks",
        place=one.table.place,
        count=is_left.sum(),
        key=keys.text(int(is_left.argmax())),
    )
    for header, meaning in mapping.columns.items():
        if meaning.role in AMOUNT_ROLES and one.label_of(header) and not one.cells(header).blank()[is_left].all():
            raise InputError(words + _("; their amounts in {header!r} would be lost", header=header))
    return [warning(words + _("; they are left out"))]


def _taken(cells: Cells, at: Ints) -> Cells:
    written = pc.coalesce(cells.written.take(arrow.from_numpy(at, at >= 0)), arrow.text_scalar(""))
    stored = None if cells.stored is None else np.where(at < 0, np.nan, cells.stored[at])
    return Cells(pa.chunked_array(arrow.chunks(written), pa.string()), stored)
