"""Amounts that a person has on more than one row: parts to add up, or a row that should not be there?"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlpension.inputs.mapping.roles import END_ROLES, START_ROLES
from xlpension.inputs.members.amounts import Amounts
from xlpension.inputs.members.holdings import Holding
from xlpension.inputs.members.layout import FileColumn
from xlpension.inputs.members.people import People
from xlpension.messages.language import _
from xlpension.model.arrays import Floats, Ints
from xlpension.model.standard_rule.pensions import LATENT_KINDS

Keys = Sequence[NDArray[Any]]
_HALF_A_CENT = 0.005


@dataclass(frozen=True, eq=False)
class Series:
    """The amounts of one kind in one column. Two of a person's are the same pension if all their keys are equal."""

    people: People
    column: FileColumn
    rows: Ints
    euros: Floats
    starts: Ints | Floats
    """The start as the row states it: a pensioner's OP65 and OP67 both start today, yet they are two pensions."""
    keys: Keys
    is_own: bool
    """False for a latent pension or a capital, which an export may copy to each row of a member."""

    def repeats(self, *columns: FileColumn, only_copies: bool = False) -> tuple[Ints, Ints]:
        """Where it repeats an earlier amount, and where that stands. Rows that differ in `columns` do not count."""
        keys = [*self.keys, *(column.cells.distinct[1][self.rows] for column in columns)]
        found = [] if only_copies else [_repeats(self.people, self.rows, [*keys, self.starts])]
        found += [] if self.is_own else [_repeats(self.people, self.rows, [*keys, self.euros])]
        later, earlier = (np.concatenate(each) for each in zip(*found, strict=True))
        later, first = np.unique(later, return_index=True)
        return later, earlier[first]

    def reject(self, later: Ints, earlier: Ints, remedy: str) -> None:
        people, repeated = self.people, dict(zip(self.rows[later].tolist(), self.rows[earlier].tolist(), strict=True))
        people.fields.reject(
            self.rows[later][~people.fields.blank(people.id_column)[self.rows[later]]],
            people.id_column,
            lambda row: _(
                "the same pension as in row {row}; {remedy}",
                row=people.fields.layout.found.row_name(repeated[row]),
                remedy=remedy,
            ),
        )


def repeating(
    people: People, holdings: list[Holding], capitals: list[Amounts], beneficiary: Floats | None
) -> list[Series]:
    """The series in which a person has the same pension or capital twice."""
    if people.have_one_row:
        return []
    if not holdings and not capitals:
        people.fields.table.reject_duplicates(people.id_column.label)
    return [each for each in _series(people, holdings, capitals, beneficiary) if len(each.repeats()[0])]


def _series(
    people: People, holdings: list[Holding], capitals: list[Amounts], beneficiary: Floats | None
) -> Iterator[Series]:
    layout = people.fields.layout
    for column, kind in dict.fromkeys((each.column, each.kind) for each in holdings):
        parts = [each for each in holdings if each.column is column and each.kind == kind]
        rows, euros, end = (
            np.concatenate([getattr(each, name) for each in parts]) for name in ("rows", "euros", "end")
        )
        keys = [end, *([] if beneficiary is None else [np.nan_to_num(beneficiary[rows])])]
        keys += [each.cells.distinct[1][rows] for each in layout.having("kind")]
        starts = _combined(layout.having("pension_age", "pension_age_months", "pension_date", "in_payment"), rows)
        yield Series(people, column, rows, euros, starts, keys, kind not in LATENT_KINDS)
    for each in capitals:
        yield Series(people, each.column, each.rows, each.euros, np.zeros(len(each.rows)), [], is_own=False)


def netted(people: People, amounts: Amounts) -> Amounts:
    """With a person's bookings on one pension as their sum, if some are negative."""
    if amounts.meaning.role == "shift" or not (amounts.euros < 0).any():
        return amounts
    periods = _combined(people.fields.layout.having(*START_ROLES, *END_ROLES), amounts.rows)
    keys = np.column_stack([people.of_row[amounts.rows], periods])
    first, group = np.unique(keys, axis=0, return_index=True, return_inverse=True)[1:]
    order = np.argsort(first)
    rows, sums = amounts.rows[first][order], np.bincount(group.ravel(), amounts.euros)[order].astype(np.float64)
    reason = _("the bookings on this pension add up to less than nothing")
    people.fields.reject(rows[sums < -_HALF_A_CENT], amounts.column, reason)
    return Amounts(amounts.column, amounts.meaning, rows[sums > _HALF_A_CENT], sums[sums > _HALF_A_CENT])


def _combined(columns: list[FileColumn], rows: Ints) -> Floats:
    """Equal for rows that have the same text in each of the columns."""
    key = np.zeros(len(rows))
    for column in columns:
        texts, index_of = column.cells.distinct
        key = key * len(texts) + index_of[rows]
    return key


def _surely_differ(keys: Keys) -> bool:
    """Sorting one fingerprint for each row is many times faster than sorting by every key."""
    prints = np.zeros(len(keys[0]), np.uint64)
    for key in keys:
        prints ^= key.astype(np.float64, copy=False).view(np.uint64)
        prints ^= prints >> np.uint64(32)
        prints *= np.uint64(0x9E3779B97F4A7C15)
    prints.sort()
    return bool((prints[1:] != prints[:-1]).all())


def _repeats(people: People, rows: Ints, keys: Keys) -> tuple[Ints, Ints]:
    """The places in `rows` that have the person and the keys of an earlier row, and those of the earlier rows."""
    person = people.of_row[rows]
    several = np.flatnonzero(np.bincount(person, minlength=people.size)[person] > 1)
    if not len(several) or _surely_differ([*keys, person]):
        return several[:0], several[:0]
    columns = [key[several] for key in (*keys, person)]
    order = np.lexsort([rows[several], *columns])
    is_repeat = np.all([key[order][1:] == key[order][:-1] for key in columns], axis=0)
    return several[order][1:][is_repeat], several[order][:-1][is_repeat]
