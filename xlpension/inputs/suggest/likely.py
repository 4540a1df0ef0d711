"""Roles that no header names, from what the cells look like. The user must confirm each."""

import datetime as dt
import re
from collections.abc import Callable

import numpy as np

from xlpension.inputs.mapping.codes import SEX, codes_in
from xlpension.inputs.mapping.roles import AMOUNT_ROLES, BIRTH_ROLES, IGNORE, OWN_ROLES, START_ROLES, Meaning
from xlpension.inputs.members.layout import Layout, sample
from xlpension.inputs.suggest.code_words import recognised, statuses_starting_with
from xlpension.inputs.suggest.columns import Doubt, DraftColumn
from xlpension.inputs.suggest.contents import numbers_in
from xlpension.inputs.suggest.doubts import LATENT_OR_PAID
from xlpension.inputs.suggest.draft import Draft
from xlpension.inputs.suggest.harmless import days_in
from xlpension.inputs.suggest.header_meanings import header_meaning
from xlpension.messages.language import _
from xlpension.model.arrays import Bools
from xlpension.tables import arrow
from xlpension.tables.cells import Cells

_MOST_STATUSES, _MOST_KINDS = 8, 40
_ADULT_DAYS, _OLD_DAYS = 18 * 365, 60 * 365
_ISO_5218 = {"1": "male", "2": "female", "0": "unknown", "9": "unknown"}


def offer_likely_roles(draft: Draft, date: dt.date) -> None:
    """A role is offered only if no column has it, and exactly one of those with an unknown header fits it."""

    def offer(role: str, rivals: tuple[str, ...], fits: Callable[[DraftColumn], bool]) -> bool:
        if draft.having(*rivals) or not draft.given.constants.keys().isdisjoint(rivals):
            return False
        free = (
            each
            for each in draft.columns
            if each.role in (None, IGNORE) and not each.is_mapped and not draft.likely(each)
        )
        if len(fitting := [each for each in free if header_meaning(each.header) is None and fits(each)]) == 1:
            fitting[0].meaning = Doubt(
                _("its cells look like the {role}", role=Meaning(role).described()), Meaning(role)
            )
        return len(fitting) == 1

    offer("id", ("id",), lambda column: column is draft.columns[0] and _are_ids(column))
    offer("birth_date", BIRTH_ROLES, lambda column: _are_birth_dates(column, date))
    offer(
        "sex", ("sex",), lambda column: {recognised(SEX, text) for text in sample(column.cells)} >= {"male", "female"}
    )
    offer("pension_age", tuple(START_ROLES), _are_pension_ages)
    if offer("status", ("status",), _are_initials):
        for column in (each for each in draft.columns if each.meaning is LATENT_OR_PAID):
            if isinstance(meaning := header_meaning(column.header), Meaning):
                column.meaning = Doubt(LATENT_OR_PAID.reason, Meaning(**vars(meaning)))
    ids = draft.the("id") or next((each for each in draft.columns if draft.likely(each) == Meaning("id")), None)
    if ids and len(draft.having(*AMOUNT_ROLES)) < 2 and not arrow.surely_distinct(ids.cells.texts()):
        offer("kind", ("kind",), lambda column: _tells_rows_apart(column, ids))
    if any(draft.likely(each) == Meaning("kind") for each in draft.columns):
        amounts = draft.having(*AMOUNT_ROLES) or [
            each
            for each in draft.columns
            if each.role is None and not draft.likely(each) and numbers_in(each.cells) is not None
        ]
        if len(amounts) == 1 and not amounts[0].is_mapped:
            amounts[0].meaning = Doubt(
                _("it is the only column of amounts"), Meaning("amount", unit=amounts[0].known.unit)
            )


def _are_ids(column: DraftColumn) -> bool:
    return not column.cells.blank().any() and all(
        re.fullmatch(r"[A-Za-z_-]*[0-9]+\w*", text) for text in sample(column.cells)
    )


def _are_birth_dates(column: DraftColumn, date: dt.date) -> bool:
    ago = (np.datetime64(date) - days_in(column)) / np.timedelta64(1, "D")
    return bool(not np.isnan(ago).any() and np.median(ago) > 2 * _ADULT_DAYS and ago.max() > _OLD_DAYS)


def _are_pension_ages(column: DraftColumn) -> bool:
    ages = numbers_in(column.cells)
    return ages is not None and 2 * ((ages >= 60) & (ages <= 70)).sum() > len(ages) and not (ages > 70).any()


def _are_initials(column: DraftColumn) -> bool:
    codes = codes_in(column.cells)
    return 2 < len(codes) <= _MOST_STATUSES and all(map(statuses_starting_with, codes))


def _tells_rows_apart(column: DraftColumn, ids: DraftColumn) -> bool:
    (codes, code_of), person = column.cells.distinct, ids.cells.distinct[1].astype(np.int64)
    if not 1 < len(codes) <= _MOST_KINDS or column.cells.blank().any():
        return False
    return 2 * len(np.unique(person * len(codes) + code_of)) > len(person) + len(ids.cells.distinct[0])


def likely_sexes(codes: list[str]) -> dict[str, str]:
    """By ISO 5218, which Dutch registers follow."""
    return _ISO_5218 if {"1", "2"} <= set(codes) <= set(_ISO_5218) else {}


def likely_statuses(layout: Layout, cells: Cells, has_reached_pension_age: Bools) -> dict[str, str]:
    """For a code that starts the word for a status, if its rows bear that out. `G` is gewezen or gepensioneerd."""
    has_own, (texts, index_of), likely = layout.rows_with(*OWN_ROLES), cells.distinct, {}
    for index, code in enumerate(texts[:_MOST_STATUSES].to_pylist() if has_own.any() else ()):
        own, reached = has_own[index_of == index], has_reached_pension_age[index_of == index]
        fits = (
            ["partner"]
            if not own.any()
            else ["retired"]
            if reached.mean() > 0.8
            else ["active", "deferred"]
            if reached.mean() < 0.2
            else []
        )
        if len(statuses := [each for each in statuses_starting_with(code) if each in fits]) == 1:
            likely[code] = statuses[0]
    return likely
