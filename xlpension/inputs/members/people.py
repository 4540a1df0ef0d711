"""Who the rows of a member file are. What several rows say about one person must agree."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlpension.inputs.mapping.codes import STATUS, plain_statuses
from xlpension.inputs.mapping.roles import ORPHAN_PENSIONS, OWN_ROLES, PARTNER_PENSIONS
from xlpension.inputs.members.amounts import Amounts
from xlpension.inputs.members.fields import Fields
from xlpension.inputs.members.layout import FileColumn
from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.arrays import Bools, Floats, Ints
from xlpension.model.mortality import MortalityTable
from xlpension.model.standard_rule.members import ACTIVE, AGE, DEFERRED, DISABLED, ORPHAN, PARTNER, RETIRED, UNKNOWN
from xlpension.tables import arrow
from xlpension.tables.dates import Dates

_YOUNGEST_PARTNER, _OLDEST_PARTNER = 14, 120
_UNKNOWN_CODE = 2
"""The third sex and the third marital status are "unknown"."""


class People:
    """Numbered in the order of their first rows."""

    def __init__(self, fields: Fields, id_column: FileColumn) -> None:
        self.fields, self.id_column = fields, id_column
        self.ids, self.of_row = arrow.distinct_in_runs(fields.table.text(id_column.label, allow_blank=False))
        self.size = len(self.ids)
        self.have_one_row = self.size == len(fields)

    def on_rows(self, per_person: NDArray[Any]) -> NDArray[Any]:
        return per_person if self.have_one_row else per_person[self.of_row]

    def on_people(self, per_row: NDArray[Any]) -> NDArray[Any]:
        """Of a value that a person's rows share."""
        return per_row if self.have_one_row else per_row[np.unique(self.of_row, return_index=True)[1]]

    def of(self, rows: Ints) -> Ints:
        return rows if self.have_one_row else self.of_row[rows]

    def sum(self, rows: Ints, amounts: Floats) -> Floats:
        """Each person's total of the amounts on these rows."""
        if self.have_one_row and len(rows) == self.size:
            return amounts
        return np.bincount(self.of(rows), amounts, self.size).astype(np.float64, copy=False)

    def holders(self, amounts: list[Amounts], *roles: str) -> Bools:
        """By row, whether its person has such a pension on any row."""
        holds = np.zeros(self.size, np.bool_)
        for each in amounts:
            if each.meaning.role in roles:
                holds[self.of(each.rows)] = True
        return self.on_rows(holds)

    def agreed(self, values: NDArray[Any], known: Bools, column: FileColumn, blank: float = np.nan) -> NDArray[Any]:
        """Each person's value, from any row that gives it. A row that gives another is rejected."""
        if self.have_one_row:
            return values if known.all() else np.where(known, values, blank).astype(values.dtype)
        if known.all():
            source = self._first_rows
        else:
            rows, source = np.flatnonzero(known)[::-1], np.full(self.size, -1)
            source[self.of_row[rows]] = rows  # The rows are reversed, so a person's first row is written last.
        result = np.where(source < 0, blank, values[source]).astype(values.dtype)
        table = self.fields.table

        def reason(row: int) -> str:
            other = source[self.of_row[row]]
            found = table.cells(column.label).text(other)
            return _(
                "row {row} has {other!r} for the same member", row=self.fields.layout.found.row_name(other), other=found
            )

        if (differs := known & (values != result[self.of_row])).any():
            table.reject(differs & ~self.fields.blank(self.id_column), column.label, reason)
        return result

    @cached_property
    def _first_rows(self) -> Ints:
        return np.flatnonzero(np.diff(np.maximum.accumulate(self.of_row), prepend=-1))

    def number(self, role: str, values: Floats | None = None) -> Floats | None:
        if (column := self.fields.layout.the(role)) is None:
            return None
        values = self.fields.numbers(column) if values is None else values
        return self.agreed(values, ~np.isnan(values), column)

    def code(self, role: str) -> Ints | None:
        codes, column = self.fields.codes(role), self.fields.layout.the(role)
        if codes is None or column is None:
            return None
        return self.agreed(codes, (codes >= 0) & (codes != _UNKNOWN_CODE), column, UNKNOWN).astype(np.int64)


@dataclass(frozen=True, eq=False)
class Statuses:
    of_person: Ints
    of_row: Ints
    draws_all: Bools
    """By row: a retired member draws each pension on it, whatever its pension age."""


def read_statuses(people: People, amounts: list[Amounts]) -> Statuses | None:
    """Beside their main status a person may have a deferred or a partner pension, or be partly disabled or retired."""
    fields, layout = people.fields, people.fields.layout
    if (column := layout.the("status") or layout.the("in_payment")) is None:
        return None
    if (stated := fields.codes("status")) is None:
        stated = layout.codes("status")
    codes, draws_all = plain_statuses(stated), np.isin(stated, STATUS.index("early_retired", "in_payment"))
    _mark_survivors(people, column, codes, np.isin(stated, STATUS.index("beneficiary", "in_payment")), amounts)
    if fields.codes("in_payment") is None:
        return Statuses(*_of_person_and_row(people, column, codes, amounts), draws_all)
    is_paid, waits = layout.says("in_payment", "yes"), layout.says("in_payment", "no")
    # The flag is about the row's own pension, and about a survivor's only where the row has nothing else.
    for roles, status in ((ORPHAN_PENSIONS, ORPHAN), ((*PARTNER_PENSIONS, "survivor_pension"), PARTNER)):
        codes[is_paid & layout.rows_with(*roles)] = status
    codes[is_paid & layout.rows_with("pension", "temporary_pension")] = RETIRED
    codes[is_paid & layout.rows_with("disability_pension")] = DISABLED
    of_person, of_row = _of_person_and_row(
        people, column, np.where(waits & (codes >= RETIRED), UNKNOWN, codes), amounts
    )
    return Statuses(of_person, np.where(waits & (of_row >= RETIRED), DEFERRED, of_row), draws_all | is_paid)


def _of_person_and_row(people: People, column: FileColumn, codes: Ints, amounts: list[Amounts]) -> tuple[Ints, Ints]:
    fields = people.fields
    if people.have_one_row:
        return codes.astype(np.int64), codes
    is_retired = np.zeros(people.size, np.bool_)
    is_retired[people.of_row[codes == RETIRED]] = True
    is_survivors = (codes == PARTNER) & bool(fields.layout.the("kind"))
    is_apart = is_survivors | ((codes == DEFERRED) & people.on_rows(is_retired))
    has_not_retired = (codes >= 0) & (codes < RETIRED)
    if (still_works := has_not_retired & ~is_apart & people.on_rows(is_retired)).any():
        is_apart |= _retired_in_part(people, codes, still_works, amounts)
    of_person = people.agreed(np.where(has_not_retired, DEFERRED, codes), (codes >= 0) & ~is_apart, column, UNKNOWN)
    for status in (ACTIVE, DISABLED):
        of_person[people.of_row[codes == status]] = status
    survivors = people.of_row[is_survivors]
    of_person[survivors[of_person[survivors] == UNKNOWN]] = PARTNER
    return of_person.astype(np.int64), np.where(codes < 0, people.on_rows(of_person), codes)


def _mark_survivors(people: People, column: FileColumn, codes: Ints, rows: Bools, amounts: list[Amounts]) -> None:
    """With a status such as `ingegaan` and no pension of their own, what is paid is a survivor's pension."""
    if not rows.any():
        return
    rows &= ~people.holders(amounts, *OWN_ROLES, "survivor_pension", "dc_capital")
    of_partners = rows & people.holders(amounts, "partner_pension", "special_partner_pension")
    codes[of_partners] = PARTNER
    if of_partners.any():
        words = _(
            "{count:,} members have only a partner pension, and a status such as {status!r}; it is valued as in "
            "payment. If it is latent, give them the status retired",
            count=len(np.unique(people.of_row[of_partners])),
            status=column.cells.text(int(of_partners.argmax())),
        )
        people.fields.layout.notes.append(warning(words))


def _retired_in_part(people: People, codes: Ints, still_works: Bools, amounts: list[Amounts]) -> Bools:
    """The retired rows of those who still accrue. Without a pension on such a row, the statuses contradict."""
    works, draws = np.zeros((2, people.size), np.bool_)
    works[people.of_row[still_works]] = True
    for each in amounts:
        if each.meaning.role in OWN_ROLES:
            draws[people.of_row[each.rows[codes[each.rows] == RETIRED]]] = True
    if (both := works & draws).any():
        words = _(
            "{count:,} members have rows as retired and as still accruing, such as {id!r}. They are taken to be partly "
            "retired, and all their rows count; delete any row that is out of date",
            count=both.sum(),
            id=people.ids[int(both.argmax())].as_py(),
        )
        people.fields.layout.notes.append(warning(words))
    return (codes == RETIRED) & people.on_rows(both)


@dataclass(frozen=True, eq=False)
class Ages:
    of_person: Floats
    of_row: Floats
    born: Dates | None
    """By row."""


def read_ages(people: People, mortality: MortalityTable | None) -> Ages | None:
    fields, layout = people.fields, people.fields.layout
    column = layout.the("birth_date") or layout.the("age")
    if column is None or (read := fields.ages()) is None:
        return None
    ages, born = read
    if born is not None and not people.have_one_row:
        days = people.agreed(born.view(np.int64), ~np.isnat(born), column, np.iinfo(np.int64).min)
        born = people.on_rows(days).view("datetime64[D]")
    of_person = people.agreed(ages, ~np.isnan(ages), column)
    of_row = people.on_rows(of_person)
    if np.isnan(of_person).any():
        blank = np.all([fields.blank(each) for each in layout.having("birth_date", "age")], axis=0)
        fields.table.reject(np.isnan(of_row) & blank, column.label, _("a member must have an age or a birth date"))
    first, last = (mortality.first_age, mortality.last_age) if mortality else (0, int(AGE.high) - 1)
    reason = _("the mortality table has the ages {first} to {last}", first=first, last=last)
    fields.table.reject((ages < first) | (ages >= last + 1), column.label, reason)
    return Ages(of_person, of_row, born)


def read_partners(people: People, of_ex_partner: Bools) -> tuple[dict[str, Any], Floats | None]:
    """The partner columns of `Members`, and by row the age of the ex-partner.

    `of_ex_partner` are the rows that hold only a special partner pension: the partner named there is the ex-partner.
    """
    fields, layout = people.fields, people.fields.layout
    given: dict[str, Any] = {}
    ex_partner = ex[0] if (ex := fields.ages("ex_partner_")) else None
    if (column := layout.the("partner_birth_date") or layout.the("partner_age")) and (read := fields.ages("partner_")):
        ages = read[0]
        fields.table.reject(
            ages > _OLDEST_PARTNER, column.label, _("no partner is that old; leave it empty if unknown")
        )
        fields.table.reject(
            ages < _YOUNGEST_PARTNER, column.label, _("no partner is that young; leave it empty if unknown")
        )
        partner = people.agreed(ages, ~np.isnan(ages) & ~of_ex_partner, column)
        # An export that repeats the present partner on every row says nothing about the former one.
        named = np.where(of_ex_partner & (ages != people.on_rows(partner)), ages, np.nan)
        ex_partner = named if ex_partner is None else np.where(np.isnan(ex_partner), named, ex_partner)
        given["partner_age"] = partner
    if (column := layout.the("partner_sex")) and (sexes := fields.codes("partner_sex")) is not None:
        given["partner_sex"] = people.agreed(
            sexes, (sexes >= 0) & (sexes != _UNKNOWN_CODE) & ~of_ex_partner, column, UNKNOWN
        )
    if (marital := people.code("marital_status")) is not None:
        given["has_partner"] = np.where(marital < 0, np.nan, marital == 0)
        # The actual partner goes first: someone who is not married may well live with a registered partner.
        if (unmarried := (marital == 1) & ~np.isnan(given.get("partner_age", np.nan))).any():
            given["has_partner"][unmarried] = 1
            words = _(
                "{count:,} members are single by their marital status, yet have a partner's birth date or age; "
                "that partner is counted",
                count=unmarried.sum(),
            )
            layout.notes.append(warning(words))
    return given, ex_partner
