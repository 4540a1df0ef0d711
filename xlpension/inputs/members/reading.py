"""A member file. Every bad row is reported and none is dropped, since each changes everybody's capital."""

import copy
import datetime as dt
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from xlpension.inputs.mapping.declaration import ADD, Mapping
from xlpension.inputs.mapping.found import Found
from xlpension.inputs.mapping.roles import AMOUNT_ROLES, CAPITALS, KIND_ROLES, START_ROLES
from xlpension.inputs.members import plausibility
from xlpension.inputs.members.amounts import Amounts, in_euros, multiplied, read_amounts
from xlpension.inputs.members.assembly import pension_columns
from xlpension.inputs.members.birth_dates import complete_birth_dates
from xlpension.inputs.members.controls import checked_totals, totals_of
from xlpension.inputs.members.fields import Fields
from xlpension.inputs.members.gaps import gaps
from xlpension.inputs.members.holdings import Holdings
from xlpension.inputs.members.layout import Layout, kept_and_dropped, lay_out
from xlpension.inputs.members.own_pensions import end_of_capital, own_pensions, reject_blank_pensions, start_of_capital
from xlpension.inputs.members.people import Ages, People, read_ages, read_partners, read_statuses
from xlpension.inputs.members.relatives import put_relatives_in_place
from xlpension.inputs.members.repeats import netted, repeating
from xlpension.inputs.reading import Reading
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join
from xlpension.model.arrays import Floats, Ints
from xlpension.model.mortality import MortalityTable
from xlpension.model.standard_rule import pensions as kinds
from xlpension.model.standard_rule.members import MAN, RETIRED, WOMAN, Members
from xlpension.model.standard_rule.terms import Terms
from xlpension.tables import arrow

_MOST_WITHOUT_SEX = 0.1
_PARTNER_ROLES = (
    "marital_status", "partner_birth_date", "partner_age", "partner_sex", "ex_partner_birth_date", "ex_partner_age",
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class MemberFile:
    """One id for each person, in the order of their first rows."""

    ids: arrow.Array
    members: Members
    male_share: float | None = None
    """Weighted by pension; None if the sex of too many is unknown."""
    notes: tuple[str, ...] = ()
    reading: Reading = field(default_factory=Reading)


def read_members(
    found: Found,
    mapping: Mapping,
    date: dt.date,
    mortality: MortalityTable | None,
    terms: Terms,
    needs_amounts: bool = True,
) -> MemberFile:
    """The members of a table, by a mapping that covers all of it.

    `mortality` bounds the ages. Where the cash flows come from elsewhere, the table needs no amounts but only ids.
    """
    layout, dropped = prepared(found, mapping)
    if lines := gaps(layout, needs_amounts):
        heading = _("{place}: {mapping} does not cover this file", place=found.table.place, mapping=mapping.name)
        raise InputError(join("\n  ", [heading, *lines]))
    return Gathered(layout, date, mortality, terms, needs_amounts).members(dropped)


def prepared(found: Found, mapping: Mapping) -> tuple[Layout, Layout | None]:
    """The rows that count, and those that the mapping drops."""
    kept, dropped = kept_and_dropped(found, mapping)
    return lay_out(kept, mapping), lay_out(dropped, mapping) if dropped else None


class Gathered:
    """All that the rows of a layout say. Bad cells are noted and count as empty, until `members` refuses them."""

    def __init__(
        self, layout: Layout, date: dt.date, mortality: MortalityTable | None, terms: Terms, needs_amounts: bool
    ) -> None:
        self.layout = layout = replace(
            layout, columns=list(map(copy.copy, layout.columns)), notes=list(layout.notes), rejections=[]
        )
        self._terms, self._needs_amounts = terms, needs_amounts
        complete_birth_dates(layout)
        put_relatives_in_place(layout)
        self.fields = Fields(layout, date, allows_negative=layout.mapping.has_bookings)
        self.people = people = People(self.fields, layout.having("id")[0])
        self.ages, self.count = read_ages(people, mortality), _count(people)
        self._row_count = None if self.count is None else people.on_rows(self.count)
        self.amounts = [netted(people, each) for each in read_amounts(self.fields, self._row_count)]
        self.statuses = read_statuses(people, self.amounts)
        self.capitals = [each for each in self.amounts if each.meaning.role in CAPITALS]
        has_pensions = needs_amounts or (layout.having(*START_ROLES) and len(self.amounts) > len(self.capitals))
        self.holdings, self.repeats = None, []
        if self.ages is not None and has_pensions:
            self.holdings = Holdings(people, self.ages, self.statuses, self.amounts, terms.orphan_end_age)
            self._partners = _partners(people, self.holdings)
            ex_partner_age = self._partners and self._partners[1]
            self.repeats = repeating(people, self.holdings.all, self.capitals, ex_partner_age)

    def members(self, dropped: Layout | None = None) -> MemberFile:
        layout, people, ages = self.layout, self.people, self.ages
        status = None if self.statuses is None else self.statuses.of_person
        given = _capitals(people, self.capitals) | self._personal_figures()
        notes: list[str] = []
        if self.holdings is None:
            given |= _described_pensions(people, self.amounts, ages, status)
            sexes, own, idle_roles = None, np.zeros(0), tuple[str, ...]()
            self.fields.table.check()
        else:
            sexes = people.code("sex") if self._needs_amounts and self._terms.male_share is None else None
            given |= self._pensions(self.holdings, status, given)
            own, idle_roles = own_pensions(people, self.holdings), () if self._partners else _PARTNER_ROLES
            notes += self.holdings.notes()
        totals = totals_of(people, self.amounts, self.count, given.get("pension_base")) if layout.mapping.totals else {}
        controls = checked_totals(people, totals)
        is_sized = layout.mapping.unit or not set(AMOUNT_ROLES).isdisjoint(layout.mapping.totals)
        if ages is not None and self.holdings and self._needs_amounts and not (is_sized and layout.mapping.name):
            notes += plausibility.size_warnings(ages.of_person, own, status, self.holdings.all)
        if ages is not None and ages.born is not None:
            given["birth_date"] = people.on_people(ages.born)
        members = Members(age=None if ages is None else ages.of_person, status=status, **given)
        male_share = None if sexes is None else _male_share(members, own, sexes, notes)
        if not people.have_one_row:
            notes.insert(0, _("{rows:,} rows are {people:,} members", rows=len(layout), people=people.size))
        reading = Reading(True, layout.mapping, controls, self._described(dropped) if dropped else "")
        notes += [
            *([_("rows that are dropped") + ": " + reading.dropped] if dropped else []),
            *self.fields.table.notes,
            *layout.notes,
            *plausibility.unit_warnings(layout),
            *plausibility.column_notes(layout, idle_roles),
        ]
        return MemberFile(people.ids, members, male_share, tuple(dict.fromkeys(notes)), reading)

    def _pensions(self, holdings: Holdings, status: Ints | None, given: dict[str, Any]) -> dict[str, Any]:
        people, (partners, ex_partner_age) = self.people, self._partners or ({}, None)
        assert self.ages is not None
        for series in self.repeats if self.layout.mapping.repeats != ADD else ():
            series.reject(*series.repeats(), _("say under [rows] which rows count, or whether repeats are added up"))
        reject_blank_pensions(people, holdings, given)
        pension_age = start_of_capital(people, self.ages, status, holdings, given)
        self.fields.table.check()
        end_age = end_of_capital(people, status, holdings, given, self._terms.orphan_end_age)
        return partners | pension_columns(holdings.all, pension_age, end_age, ex_partner_age)

    def _personal_figures(self) -> dict[str, Any]:
        fields, given = self.fields, {} if self.count is None else {"count": self.count}
        if column := self.layout.the("pension_base"):
            base = in_euros(fields, column, column.meaning, fields.numbers(column), self._row_count)
            given["pension_base"] = self.people.agreed(base, base > 0, column, 0)
        if column := self.layout.the("arrears"):
            shares = multiplied(fields, column.meaning, fields.numbers(column))
            fields.table.reject(shares > 1, column.label, _("it must be a share of the pension, such as 0.08 or 8%"))
            given["arrears"] = self.people.agreed(shares, ~np.isnan(shares), column)
        return given

    def _described(self, dropped: Layout) -> str:
        fields = Fields(dropped, self.fields.date, allows_negative=True)
        people = People(fields, dropped.having("id")[0])
        count = people.number("count")
        totals = totals_of(people, read_amounts(fields, None if count is None else people.on_rows(count)), count)
        amounts = [
            _("{euros:,.2f} euros of {kind}", euros=totals[role], kind=words)
            for role, words in KIND_ROLES.items()
            if totals.get(role)
        ]
        return _("{rows:,}, with {amounts}", rows=len(dropped), amounts=join(", ", amounts or [_("no amounts")]))


def _capitals(people: People, capitals: list[Amounts]) -> dict[str, Any]:
    given: dict[str, Any] = {}
    for each in capitals:
        total = people.sum(each.rows, each.euros)
        given[each.meaning.role] = given.get(each.meaning.role, 0.0) + total
    return given


def _count(people: People) -> Floats | None:
    fields = people.fields
    if (column := fields.layout.the("count")) is None or (count := people.number("count")) is None:
        return None
    fields.table.reject(np.isnan(people.on_rows(count)) & fields.blank(column), column.label, _("it must be a number"))
    return count


def _partners(people: People, holdings: Holdings) -> tuple[dict[str, Any], Floats | None] | None:
    """Without a latent partner pension the partner does not matter, however those columns are filled in."""
    if not any(each.kind in (kinds.LATENT_PARTNER, kinds.SPECIAL_PARTNER) and len(each.rows) for each in holdings.all):
        return None
    of_ex_partner = np.zeros(len(people.fields), np.bool_)
    for each in holdings.all:
        if each.kind == kinds.SPECIAL_PARTNER and each.column.role == "amount":
            of_ex_partner[each.rows] = True
    return read_partners(people, of_ex_partner)


def _described_pensions(
    people: People, amounts: list[Amounts], ages: Ages | None, status: Ints | None
) -> dict[str, Any]:
    """Beside supplied cash flows a file may have pensions without ages, or pension ages without pensions."""
    fields = people.fields
    given: dict[str, Any] = {}
    if not fields.layout.the("kind") and not fields.layout.mapping.has_bookings:
        fields.table.reject_duplicates(people.id_column.label)
    for each in amounts:
        if (role := each.meaning.role) in ("pension", "partner_pension", "survivor_pension"):
            given[role] = given.get(role, 0.0) + people.sum(each.rows, each.euros)
    if ages is not None and (start := people.number("pension_age")) is not None:
        started = False if status is None else status >= RETIRED
        given["pension_age"] = np.where(np.isnan(start) | (started & (start > ages.of_person)), ages.of_person, start)
    return given


def _male_share(members: Members, pension: Floats, sexes: Ints, notes: list[str]) -> float | None:
    men, women, everybody = (members.total(pension * chosen) for chosen in (sexes == MAN, sexes == WOMAN, True))
    if men + women <= (1 - _MOST_WITHOUT_SEX) * everybody:
        return None
    if (unknown := 1 - (men + women) / everybody) > 1e-9:
        notes.append(_("{share:.2%} of the pensions have no sex, and do not count for the male share", share=unknown))
    return men / (men + women)
