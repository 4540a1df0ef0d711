"""The members' columns and further pensions, sorted by kind and with every start and end filled in.

From here on it no longer matters in which column or row a pension was given.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Bools, Floats, Ints
from xlpension.model.standard_rule import pensions as kinds
from xlpension.model.standard_rule.members import ORPHAN, PARTNER, UNKNOWN, Members
from xlpension.model.standard_rule.pensions import LIFELONG, Pensions
from xlpension.model.standard_rule.terms import ORPHAN_END_AGE


@dataclass(frozen=True, eq=False)
class Holding:
    """Pensions of one kind. `age` is the member's; `start` and `end` are ages of whoever receives the pension."""

    kind: int
    member: Ints | None
    """Whose each pension is; None if there is one for every member, in their order."""
    amount: Floats
    age: Floats
    start: Floats | float = 0.0
    end: Floats | float = LIFELONG
    beneficiary_age: Floats | None = None

    @property
    def is_latent(self) -> bool:
        return self.kind in kinds.LATENT_KINDS

    @property
    def in_payment(self) -> Bools:
        return np.zeros(len(self.age), np.bool_) if self.is_latent else self.age >= self.start

    def of_members(self, per_person: Any) -> Any:
        """A column of `Members`, for each of these pensions."""
        return per_person if self.member is None else among(per_person, self.member)

    def where(self, keep: Bools) -> "Holding":
        if keep.all():
            return self
        rows = np.flatnonzero(keep)
        columns = {name: among(column, rows) for name, column in vars(self).items()}
        columns["member"] = rows if self.member is None else self.member[rows]
        return Holding(**columns)


def among(column: Any, rows: Ints | Bools | int) -> Any:
    """Those rows of a column. One value for all rows, or None, stays as it is."""
    return column[rows] if isinstance(column, np.ndarray) else column


def add_up(size: int, parts: list[tuple[Ints | None, Floats]]) -> Floats:
    """Per person, from amounts that each come with the `member` of their holding."""
    sums: list[Any] = [values if member is None else np.bincount(member, values, size) for member, values in parts]
    return sum(sums[1:], sums[0]) if sums else np.zeros(size)


def holdings_of(members: Members, orphan_end_age: float = ORPHAN_END_AGE.default) -> list[Holding]:
    if members.age is None or members.pension is None or members.pension_age is None or not len(members.age):
        raise InputError(_("there must be members, each with an age, a pension and a pension age"))
    end = LIFELONG if members.end_age is None else members.end_age
    found = list(
        _by_status(members, Holding(kinds.OLD_AGE, None, members.pension, members.age, members.pension_age, end))
    )
    if members.survivor_pension is not None:
        survivors = Holding(kinds.PARTNER_IN_PAYMENT, None, members.survivor_pension, members.age, end=end)
        status = UNKNOWN if members.status is None else members.status
        # Without a status, only its early end tells an orphan pension from a partner pension.
        is_orphan = np.equal(status, ORPHAN) | (np.not_equal(status, PARTNER) & np.less_equal(end, ORPHAN_END_AGE.high))
        found += _split(survivors.kind + is_orphan, survivors)
    if members.partner_pension is not None:
        found.append(Holding(kinds.LATENT_PARTNER, None, members.partner_pension, members.age))
    if members.further is not None:
        found += _further(members.further, members.age, members.pension_age, orphan_end_age)
    return found


def _by_status(members: Members, own: Holding) -> Iterator[Holding]:
    """`pension` is a survivor's pension for a partner or orphan who has no other, and temporary if it ends."""
    if members.status is None and members.end_age is None:
        yield own
        return
    kind = np.where(np.less(own.end, LIFELONG), kinds.TEMPORARY, np.full(len(own.age), kinds.OLD_AGE))
    if members.status is not None:
        inherited = own.in_payment
        if members.survivor_pension is not None:
            inherited &= members.survivor_pension == 0
        if (further := members.further) is not None:
            is_survivor = np.isin(further.kind, (kinds.PARTNER_IN_PAYMENT, kinds.ORPHAN_IN_PAYMENT))
            inherited[further.member[is_survivor & (further.amount > 0)]] = False
        kind[inherited & (members.status == PARTNER)] = kinds.PARTNER_IN_PAYMENT
        kind[inherited & (members.status == ORPHAN)] = kinds.ORPHAN_IN_PAYMENT
    # Most pensions are old-age pensions; leaving them in place saves copying them.
    is_old_age = kind == kinds.OLD_AGE
    yield replace(own, amount=own.amount * is_old_age)
    yield from _split(kind, replace(own, amount=own.amount * ~is_old_age))


def _split(kind: Ints, holding: Holding) -> Iterator[Holding]:
    """One holding for each kind that has an amount."""
    kind = np.where(holding.amount > 0, kind, len(kinds.KINDS))
    for each in np.flatnonzero(np.bincount(kind)[: len(kinds.KINDS)]):
        yield replace(holding.where(kind == each), kind=int(each))


def _further(table: Pensions, ages: Floats, pension_ages: Floats, orphan_end_age: float) -> Iterator[Holding]:
    start, end = (np.nan if column is None else column for column in (table.start_age, table.end_age))
    kind = np.where((table.kind == kinds.OLD_AGE) & np.less(end, LIFELONG), kinds.TEMPORARY, table.kind)
    given = Holding(kinds.OLD_AGE, table.member, table.amount, ages[table.member], start, end, table.beneficiary_age)
    for holding in _split(kind, given):
        pension_age = holding.of_members(pension_ages)
        default_end = {
            kinds.TEMPORARY: np.nan,
            kinds.DISABILITY: np.where(pension_age > holding.age, pension_age, np.nan),
            kinds.ORPHAN_IN_PAYMENT: orphan_end_age,
            kinds.LATENT_ORPHAN: orphan_end_age,
        }.get(holding.kind, LIFELONG)
        end = _filled(holding.end, default_end)
        if holding.kind == kinds.LATENT_ORPHAN:
            end = np.where(np.less(end, LIFELONG), end, np.full(len(holding.age), orphan_end_age))
        if (endless := np.broadcast_to(np.isnan(end), len(holding.age))).any():
            raise InputError(
                _(
                    "the {kind} of member number {number} needs an end age",
                    kind=kinds.KIND_WORDS[kinds.KINDS[holding.kind]],
                    number=int(holding.of_members(np.arange(len(ages)))[endless][0]) + 1,
                )
            )
        default_start = pension_age if holding.kind in (kinds.OLD_AGE, kinds.TEMPORARY) else 0.0
        yield replace(holding, start=0.0 if holding.is_latent else _filled(holding.start, default_start), end=end)


def _filled(given: Any, default: Any) -> Any:
    unknown = np.isnan(given)
    return default if unknown.all() else np.where(unknown, default, given)
