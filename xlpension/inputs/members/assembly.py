"""The pensions of a member file as the model's columns. The order and the splitting of rows leave no trace."""

from typing import Any

import numpy as np

from xlpension.inputs.members.holdings import Holding
from xlpension.model.arrays import Floats, Ints
from xlpension.model.standard_rule import pensions as kinds
from xlpension.model.standard_rule.members import LIFELONG
from xlpension.tables import arrow

_PARTS = ("person", "euros", "start", "end")


def pension_columns(
    holdings: list[Holding], pension_age: Floats, end_age: Floats, ex_partner_age: Floats | None
) -> dict[str, Any]:
    """The two ages hold for those without an own pension. `ex_partner_age` is by row."""
    size = len(pension_age)
    columns: dict[str, Any] = {"pension": np.zeros(size), "pension_age": pension_age}
    further: list[tuple[Any, ...]] = []
    if own := [each for each in holdings if each.kind in (kinds.OLD_AGE, kinds.TEMPORARY)]:
        main, others = _main_and_others(own)
        if len(main[0]) == size:
            columns["pension"], columns["pension_age"], end_age = main[1:]
        else:
            columns["pension_age"], end_age = pension_age.copy(), end_age.copy()
            for column, values in zip((columns["pension"], columns["pension_age"], end_age), main[1:], strict=True):
                column[main[0]] = values
        further.append((np.where(others[3] < LIFELONG, kinds.TEMPORARY, kinds.OLD_AGE), *others, np.nan))
    for each in holdings:
        if each.kind == kinds.LATENT_PARTNER:
            columns["partner_pension"] = columns.get("partner_pension", 0) + np.bincount(each.person, each.euros, size)
            continue
        if each.kind in (kinds.OLD_AGE, kinds.TEMPORARY):
            continue
        is_special = each.kind == kinds.SPECIAL_PARTNER and ex_partner_age is not None
        beneficiary = ex_partner_age[each.rows] if ex_partner_age is not None and is_special else np.nan
        further.append((each.kind, *(getattr(each, name) for name in _PARTS), beneficiary))
    if (end_age < LIFELONG).any():
        columns["end_age"] = end_age
    if further := [each for each in further if len(each[1])]:
        kind, person, euros, start, end, beneficiary = (
            np.concatenate([np.broadcast_to(each[part], len(each[1])) for each in further]) for part in range(6)
        )
        columns["further"] = kinds.Pensions(person, kind, euros, start, end, beneficiary)
    return columns


def _main_and_others(own: list[Holding]) -> tuple[list[Any], list[Any]]:
    """A person's main pension is the largest lifelong one, after adding up those with the same start and end."""
    parts = [
        getattr(own[0], name) if len(own) == 1 else np.concatenate([getattr(each, name) for each in own])
        for name in _PARTS
    ]
    if (parts[0][1:] > parts[0][:-1]).all():
        return parts, [part[:0] for part in parts]
    person, euros, __, end = merged = _added_up(*parts)
    opens = np.append(True, person[1:] != person[:-1])
    merit = np.round(euros, 2) + (end == LIFELONG) * (euros.max() + 1)
    best = np.flatnonzero(merit == np.maximum.reduceat(merit, np.flatnonzero(opens))[np.cumsum(opens) - 1])
    is_main = np.zeros(len(person), np.bool_)
    is_main[best[np.append(np.diff(person[best]) != 0, True)]] = True
    return [each[is_main] for each in merged], [each[~is_main] for each in merged]


def _added_up(person: Ints, euros: Floats, start: Floats, end: Floats) -> tuple[Ints, Floats, Floats, Floats]:
    """In the order of person, start and end."""
    (starts, start_rank), (ends, end_rank) = _ranks(start), _ranks(end)
    if (int(person.max()) + 1) * starts * ends < 2**63:  # One key sorts several times faster than three.
        order = np.argsort((person * starts + start_rank) * ends + end_rank, kind="stable")
    else:
        order = np.lexsort((end, start, person))
    person, euros, start, end = person[order], euros[order], start[order], end[order]
    is_new = (person[1:] != person[:-1]) | (start[1:] != start[:-1]) | (end[1:] != end[:-1])
    firsts = np.flatnonzero(np.append(True, is_new))
    return person[firsts], np.add.reduceat(euros, firsts), start[firsts], end[firsts]


def _ranks(ages: Floats) -> tuple[int, Ints]:
    """The number of different ages, and the place of each among them."""
    different, index_of = arrow.distinct(arrow.from_numpy(ages))
    return len(different), np.argsort(np.argsort(arrow.to_numpy(different, np.float64)))[index_of]
