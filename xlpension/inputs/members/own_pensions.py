"""The pensions on a member's own life, and what holds for someone who has none."""

from typing import Any

import numpy as np

from xlpension.inputs.members.holdings import Holdings
from xlpension.inputs.members.people import Ages, People
from xlpension.messages.language import _
from xlpension.model.arrays import Floats, Ints
from xlpension.model.standard_rule import pensions as kinds
from xlpension.model.standard_rule.members import LIFELONG, ORPHAN, RETIRED


def own_pensions(people: People, holdings: Holdings) -> Floats:
    """Each person's yearly pensions on their own life."""
    own = [people.sum(each.rows, each.euros) for each in holdings.all if each.kind not in kinds.LATENT_KINDS]
    return sum(own[1:], own[0]) if own else np.zeros(people.size)


def reject_blank_pensions(people: People, holdings: Holdings, given: dict[str, Any]) -> None:
    """A blank is 0 only for someone who has another pension of their own, or DC capital."""
    fields, columns = people.fields, people.fields.layout.having("pension")
    if not columns or not (blank := np.all([fields.blank(column) for column in columns], axis=0)).any():
        return
    has_more = own_pensions(people, holdings) + given.get("dc_capital", 0) > 0
    has_more[people.of_row[~blank]] = True
    fields.table.reject(
        blank & ~people.on_rows(has_more), columns[0].label, _("it must be an amount; write 0 for none")
    )


def start_of_capital(
    people: People, ages: Ages, status: Ints | None, holdings: Holdings, given: dict[str, Any]
) -> Floats:
    """For someone with no old-age pension: when DC capital starts to pay, and today for a survivor."""
    has = {kind: np.zeros(people.size, np.bool_) for kind in ("pension", "survivor")}
    for each in holdings.all:
        if each.kind in (kinds.OLD_AGE, kinds.TEMPORARY, kinds.PARTNER_IN_PAYMENT, kinds.ORPHAN_IN_PAYMENT):
            has["pension" if each.kind <= kinds.TEMPORARY else "survivor"][each.person] = True
    if has["pension"].all():
        return np.broadcast_to(np.nan, people.size)
    age, start = ages.of_person, np.full(people.size, np.nan)
    started = has["survivor"] | (False if status is None else status >= RETIRED)
    if bound := holdings.periods.member_start:
        np.fmax.at(start, people.of_row, bound.ages)
    if "dc_capital" in given and (column := bound.column if bound else people.fields.layout.the("dc_capital")):
        needed = np.isnan(start) & ~started & ~has["pension"] & (given["dc_capital"] > 0)
        reason = (
            _("it must be given for a pension that has not started") if bound else _("no column gives its pension age")
        )
        people.fields.table.reject(people.on_rows(needed), column.label, reason)
    return np.where(np.isnan(start) | (started & (start > age)), age, start)


def end_of_capital(
    people: People, status: Ints | None, holdings: Holdings, given: dict[str, Any], orphan_end_age: float
) -> Floats:
    """For someone with no old-age pension: until when DC capital pays."""
    if "dc_capital" not in given or not people.have_one_row:
        return np.broadcast_to(float(LIFELONG), people.size)
    end = np.full(people.size, LIFELONG, np.float64)
    end[False if status is None else status == ORPHAN] = orphan_end_age
    for each in holdings.all:
        if each.kind == kinds.ORPHAN_IN_PAYMENT:
            end[each.person] = each.end
    if bound := holdings.periods.ends.get(None):
        end = np.where(np.isnan(bound.ages), end, bound.ages)
    end[given["dc_capital"] == 0] = LIFELONG
    return end
