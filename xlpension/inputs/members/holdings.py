"""Each amount in a member file as a pension: whose it is, its kind, and when it starts and ends."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlpension.inputs.mapping.roles import OWN_ROLES, PENSION_ROLES
from xlpension.inputs.members.amounts import Amounts
from xlpension.inputs.members.layout import FileColumn
from xlpension.inputs.members.people import Ages, People, Statuses
from xlpension.inputs.members.periods import Bound, Periods
from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.arrays import Bools, Floats, Ints
from xlpension.model.standard_rule import pensions as kinds
from xlpension.model.standard_rule.members import ACTIVE, DEFERRED, LIFELONG, ORPHAN, PARTNER, RETIRED, UNKNOWN

_KINDS = {
    "pension": kinds.OLD_AGE,
    "temporary_pension": kinds.TEMPORARY,
    "disability_pension": kinds.DISABILITY,
    "survivor_pension": kinds.PARTNER_IN_PAYMENT,
    "orphan_pension_in_payment": kinds.ORPHAN_IN_PAYMENT,
    "latent_partner_pension": kinds.LATENT_PARTNER,
    "latent_orphan_pension": kinds.LATENT_ORPHAN,
    "partner_pension": kinds.LATENT_PARTNER,
    "special_partner_pension": kinds.SPECIAL_PARTNER,
    "orphan_pension": kinds.LATENT_ORPHAN,
}
_YOUNG, _OLDEST_ORPHAN, _AS_GOOD_AS_LIFELONG = 50, 40, 100


@dataclass(frozen=True, eq=False)
class Holding:
    """Pensions of one kind from one column, an element for each row that has one."""

    column: FileColumn
    kind: int
    rows: Ints
    person: Ints
    euros: Floats
    start: Floats
    end: Floats


class Holdings:
    def __init__(
        self, people: People, ages: Ages, status: Statuses | None, amounts: list[Amounts], orphan_end: float
    ) -> None:
        self._people, self._fields, self._age, self._orphan_end = people, people.fields, ages.of_row, orphan_end
        self._status = np.full(len(self._age), UNKNOWN, np.int8) if status is None else status.of_row
        self._draws_all = np.zeros(len(self._age), np.bool_) if status is None else status.draws_all
        self.periods = Periods(self._fields, ages, self._status >= RETIRED)
        self._counts: Counter[str] = Counter()
        pensions = [each for each in amounts if each.meaning.role in PENSION_ROLES]
        self._has_own = people.holders(pensions, *OWN_ROLES)
        parts = [part for each in pensions for part in self._by_kind(each, pensions)]
        paid = [each for each, kind in parts if kind in (kinds.PARTNER_IN_PAYMENT, kinds.ORPHAN_IN_PAYMENT)]
        self._has_survivors_pension = people.holders(paid, *PENSION_ROLES)
        self._own = [each for each, kind in parts if kind in (kinds.OLD_AGE, kinds.TEMPORARY)]
        self.all = [self._holding(each, kind) for each, kind in parts]

    def notes(self) -> list[str]:
        counts = self._counts
        notes = {
            "early": _(
                "{count:,} retired members are below their pension age; they are valued as in payment",
                count=counts["early"],
            ),
            "late": _(
                "{count:,} active or deferred members have reached their pension age; they are valued as in payment",
                count=counts["late"],
            ),
            "young": warning(
                _(
                    "{count:,} members under 50 have reached their pension age; they are valued as in payment",
                    count=counts["young"],
                )
            ),
            "survivor": warning(
                _(
                    "{count:,} partners or orphans have a pension with a later pension age. It is taken for their "
                    "survivor's pension, in payment today; if it is their own deferred pension, give them the status "
                    "deferred",
                    count=counts["survivor"],
                )
            ),
            "waiting": warning(
                _(
                    "{count:,} pensions of retired members wait for their later pension age, since another pension of "
                    "theirs has started. If they are paid already, give the status early_retired",
                    count=counts["waiting"],
                )
            ),
            "partly": warning(
                _(
                    "{count:,} retired members have one pension that has started and one with a later pension age. "
                    "Both are valued as in payment; if the later one waits, give it a row with the status deferred",
                    count=counts["partly"],
                )
            ),
            "lone": warning(
                _(
                    "{count:,} members have only a partner pension; it is valued as latent. If it is in payment, "
                    "give them the status partner",
                    count=counts["lone"],
                )
            ),
            "deferred": _(
                "{count:,} partners or orphans also have a pension of their own, which waits for its pension age",
                count=counts["deferred"],
            ),
            "paid": _(
                "{count:,} partner pensions are on a survivor's own row; they are valued as in payment",
                count=counts["paid"],
            ),
            "disability": _(
                "{count:,} disability pensions have no end; they run until the pension age", count=counts["disability"]
            ),
        }
        return [note for name, note in notes.items() if counts[name]]

    def _by_kind(self, amounts: Amounts, pensions: list[Amounts]) -> list[tuple[Amounts, int]]:
        """A partner's or orphan's pension is latent on the member's row, and in payment on the survivor's."""
        role, kind, status = amounts.meaning.role, _KINDS[amounts.meaning.role], self._status[amounts.at]
        if kind not in kinds.LATENT_KINDS:
            return [(amounts, kind)]
        has_own = self._has_own[amounts.rows]
        if role == "orphan_pension":
            is_parent = (
                has_own | self._people.holders(pensions, *(r for r in _KINDS if "orphan" not in r))[amounts.rows]
            )
            is_child = ~is_parent & (self._age[amounts.rows] < self._orphan_end)
            is_paid, paid_kind = (
                (status == ORPHAN) | is_child | (~is_parent & (status == UNKNOWN)),
                kinds.ORPHAN_IN_PAYMENT,
            )
        else:
            paid_kind = kinds.PARTNER_IN_PAYMENT
            is_paid = (status == PARTNER) & (not role.startswith("latent"))
            is_paid &= ~has_own | amounts.is_by_code
            is_paid &= ~self._people.holders(pensions, "survivor_pension")[amounts.rows] | (
                role == "special_partner_pension"
            )
            if role == "partner_pension":
                self._doubt_survivors(amounts, ((status == UNKNOWN) | (status == RETIRED)) & ~has_own)
            self._counts["paid"] += int(is_paid.sum())
        latent = _("this column is latent; a survivor's own pension belongs under pension or survivor_pension")
        self._fields.reject(amounts.rows[(status >= PARTNER) & ~is_paid], amounts.column, latent)
        if not is_paid.any():
            return [(amounts, kind)]
        return [
            (Amounts(amounts.column, amounts.meaning, amounts.rows[chosen], amounts.euros[chosen]), its_kind)
            for chosen, its_kind in ((~is_paid, kind), (is_paid, paid_kind))
        ]

    def _doubt_survivors(self, amounts: Amounts, has_nothing_else: Bools) -> None:
        """A partner pension is latent, but a row with the code PP, or without a pension age, may be a widow's."""
        rows, start = amounts.rows[has_nothing_else], self.periods.own_start(amounts) or self.periods.member_start
        if not amounts.is_by_code:
            self._counts["lone"] += int(np.isnan(start.ages[rows]).sum()) if start else 0
            return
        self._counts["lone"] += len(rows)
        if start and start.column.role == "pension_date":
            reason = _("this partner pension has started, so give the status partner or the kind 'ingegaan PP'")
            has_started = (start.ages[rows] <= self._age[rows]) & (self._status[rows] == UNKNOWN)
            self._fields.reject(rows[has_started], start.column, reason)

    def _holding(self, amounts: Amounts, kind: int) -> Holding:
        rows, age = amounts.rows, self._age[amounts.at]
        bound = self.periods.end(amounts)
        if kind in kinds.LATENT_KINDS and bound and not bound.column.meaning.of and not amounts.is_by_code:
            bound = None  # A bare end column is about the member's own pension, not this latent one.
        end = _given(bound, rows, amounts.meaning.end_age)
        if kind in kinds.LATENT_KINDS:
            start, end = _throughout(np.nan, rows), self._latent_end(amounts, kind, end, bound)
        else:
            start, is_orphan = self._start(amounts, kind, age)
            end = self._end(amounts, kind, end, is_orphan, bound)
            ended = ((end <= age) | (end <= start)) & ~np.isnan(start) & ~np.isnan(age)
            if ended.any():
                ends = dict(zip(rows[ended].tolist(), end[ended].tolist(), strict=True))
                self._fields.reject(
                    rows[ended],
                    (bound or amounts).column,
                    lambda row: _("the pension would end at {age:g}, before it is paid", age=ends[row]),
                )
        return Holding(amounts.column, kind, rows, self._people.of(rows), amounts.euros, start, end)

    def _start(self, amounts: Amounts, kind: int, age: Floats) -> tuple[Floats, Bools]:
        """The start ages, and which pensions are an orphan's. A status of retired means that they have started."""
        rows, own = amounts.rows, self.periods.own_start(amounts)
        if kind not in (kinds.OLD_AGE, kinds.TEMPORARY):
            return np.fmax(_given(own, rows), age), np.full(len(rows), kind == kinds.ORPHAN_IN_PAYMENT)
        general, status = self.periods.member_start, self._status[amounts.at]
        start = self._stated_start(amounts)
        is_own = self._has_survivors_pension[amounts.at] & (status >= PARTNER) & ~np.isnan(start)
        started, later, reached = (status >= RETIRED) & ~is_own, start > age, start <= age
        if (early := later & (status == RETIRED)).any() and (len(self._own) > 1 or not self._people.have_one_row):
            started &= ~self._waiting(amounts, early)
        if (bound := own or general) is not None:
            needed = np.isnan(start) & ~started & self._fields.blank(bound.column)[amounts.at]
            self._fields.reject(rows[needed], bound.column, _("it must be given for a pension that has not started"))
            # Exports write a pension age of 0 for "none", and `Ingangsdatum` may be the start of membership.
            waiting = (status == ACTIVE) | (status == DEFERRED) | ((bound.column.role == "pension_date") & ~started)
            unreal = waiting & reached & (start < _YOUNG) & (amounts.meaning.pension_age is None)
            self._fields.reject(rows[unreal], bound.column, _("a member who has not retired needs a real one"))
        elif self._fields.layout.having("pension_age", "pension_date"):
            self._fields.reject(rows[np.isnan(start) & ~started], amounts.column, _("no column gives its pension age"))
        for name, counted in (
            ("early", early & started),
            ("late", reached & ((status == ACTIVE) | (status == DEFERRED))),
            ("young", reached & ~started & (age < _YOUNG)),
            ("survivor", later & started & (status >= PARTNER)),
            ("deferred", later & is_own),
        ):
            self._counts[name] += int(np.count_nonzero(counted))
        today = np.isnan(start) | (started & later)
        return np.where(today, age, start) if today.any() else start, started & (status == ORPHAN)

    def _stated_start(self, amounts: Amounts) -> Floats:
        start = _given(self.periods.own_start(amounts), amounts.rows, amounts.meaning.pension_age)
        if (general := self.periods.member_start) and (unset := np.isnan(start)).any():
            return general.ages[amounts.at] if unset.all() else np.where(unset, general.ages[amounts.at], start)
        return start

    def _waiting(self, amounts: Amounts, early: Bools) -> Bools:
        """A pension that has started as planned explains a status of retired, so a later one is not brought forward."""
        waiting = early & self._has_planned_pension[self._people.of(amounts.rows)]
        if not waiting.any():
            return waiting
        is_paid = waiting & (amounts.meaning.early | self._draws_all[amounts.at])
        self._counts["partly"] += int(is_paid.sum())
        self._counts["waiting"] += int((waiting & ~is_paid).sum())
        return waiting & ~is_paid

    @cached_property
    def _has_planned_pension(self) -> Bools:
        """By person, whether a retiree has a pension that is past its pension age, or has none."""
        has = np.zeros(self._people.size, np.bool_)
        for each in self._own:
            is_due = (self._status[each.at] == RETIRED) & ~(self._stated_start(each) > self._age[each.at])
            has[self._people.of(each.rows[is_due])] = True
        return has

    def _end(self, amounts: Amounts, kind: int, end: Floats, is_orphan: Bools, bound: Bound | None) -> Floats:
        open_ended = np.isnan(end)
        if kind == kinds.DISABILITY:
            end = np.where(open_ended, self._pension_age(amounts), end)
            self._counts["disability"] += int(open_ended.sum())
        if kind in (kinds.TEMPORARY, kinds.DISABILITY):
            self._fields.reject(amounts.rows[np.isnan(end)], (bound or amounts).column, _("this pension needs an end"))
        if kind != kinds.DISABILITY and open_ended.all() and not is_orphan.any():
            return _throughout(LIFELONG, amounts.rows)
        return np.where(np.isnan(end), np.where(is_orphan, self._orphan_end, LIFELONG), end)

    def _pension_age(self, amounts: Amounts) -> Floats:
        """That of the row, else the latest that the person has on any row or in any header."""
        general = self.periods.member_start
        latest = np.full(
            self._people.size,
            max(
                (c.meaning.pension_age or np.nan for c in self._fields.layout.having("pension")),
                default=np.nan,
                key=np.nan_to_num,
            ),
            np.float64,
        )
        if general is None:
            return latest[self._people.of_row[amounts.rows]]
        on_rows = np.full(self._people.size, np.nan)
        np.fmax.at(on_rows, self._people.of_row, general.ages)
        of_person = np.where(np.isnan(on_rows), latest, on_rows)[self._people.of_row[amounts.rows]]
        of_row = general.ages[amounts.rows]
        return np.where(of_row > self._age[amounts.rows], of_row, of_person)

    def _latent_end(self, amounts: Amounts, kind: int, end: Floats, bound: Bound | None) -> Floats:
        column = (bound or amounts).column
        if kind == kinds.LATENT_ORPHAN:
            self._fields.reject(
                amounts.rows[end > _OLDEST_ORPHAN], column, _("a latent orphan pension ends at the child's age")
            )
            return np.where(np.isnan(end), self._orphan_end, end)
        self._fields.reject(
            amounts.rows[end < _AS_GOOD_AS_LIFELONG], column, _("a latent partner pension is valued only for life")
        )
        return np.full(len(end), LIFELONG)


def _given(bound: Bound | None, rows: Ints, fixed: float | None = None) -> Floats:
    """The ages that a column gives, and where it gives none the one in the header or code."""
    if bound is None or (fixed and not bound.column.meaning.of):
        return _throughout(fixed or np.nan, rows)
    ages = bound.ages[rows]
    return np.where(np.isnan(ages), fixed, ages) if fixed else ages


def _throughout(value: float, rows: Ints) -> Floats:
    """Read-only, and without the memory that a million equal values would take."""
    return np.broadcast_to(np.float64(value), len(rows))
