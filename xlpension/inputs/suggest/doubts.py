"""Columns and codes whose words are known, but which the rest of the file leaves in doubt."""

import re

import numpy as np

from xlpension.inputs.mapping.roles import END_ROLES, IGNORE, OWN_ROLES, PENSION_ROLES, UNUSED, Meaning
from xlpension.inputs.members.layout import filled, sample
from xlpension.inputs.suggest.columns import ByStatus, Doubt, DraftColumn
from xlpension.inputs.suggest.contents import MAY_BE_AMOUNTS, numbers_in
from xlpension.inputs.suggest.draft import Draft
from xlpension.inputs.suggest.harmless import days_in
from xlpension.inputs.suggest.header_meanings import header_meaning
from xlpension.inputs.suggest.vocabulary import read_words
from xlpension.messages.language import _
from xlpension.model.arrays import Bools, Ints
from xlpension.model.standard_rule.members import DISABLED, RETIRED
from xlpension.tables import arrow

_MOST_BY_CHANCE, _FEW_ROWS, _LOWEST_PENSION = 0.1, 100, 100
_TEMPORARY = re.compile(r"(?i)^(tijdelijke?|temporary)($| (pensioen|pension|uitkering|tot|until)\b)")
LATENT_OR_PAID = Doubt(_("it may be latent or in payment, and no status tells which"))
_VAGUE = {"categorie", "category", "omschrijving", "description"}


def doubt_incomplete_pensions(draft: Draft) -> None:
    """Puts in doubt each column and code of which it is unknown when it ends, or whether it is in payment."""
    for column in draft.having(*PENSION_ROLES):
        if _may_be_incomplete(column.known):
            column.meaning = _checked(draft, column, column.known, filled(column.cells), draft.statuses())
    if (kind := draft.the("kind")) and (amount := draft.the("amount")):
        open_codes = {c: m for c, m in draft.kinds.items() if isinstance(m, Meaning) and _may_be_incomplete(m)}
        if open_codes:
            codes, index_of = kind.cells.distinct
            has_amount, spelled, status = filled(amount.cells), codes.to_pylist(), draft.statuses()
            for code, meaning in open_codes.items():
                rows = has_amount & (index_of == spelled.index(code))
                draft.kinds[code] = _checked(draft, amount, meaning, rows, status)
    _doubt_unread_kinds(draft)
    _doubt_unread_ends(draft)
    _doubt_unknown_numbers(draft)


def _doubt_unknown_numbers(draft: Draft) -> None:
    """Where the members' own pension is missing, it is probably under a header that is not known."""
    for column in draft.having(IGNORE) if not draft.having(*OWN_ROLES, "amount") else ():
        is_free = not column.is_mapped and header_meaning(column.header) is None
        if is_free and (numbers := numbers_in(column.cells)) is not None and (numbers > _LOWEST_PENSION).any():
            column.meaning = MAY_BE_AMOUNTS


def _may_be_incomplete(meaning: Meaning) -> bool:
    return isinstance(meaning, ByStatus) or (meaning.role == "temporary_pension" and meaning.end_age is None)


def _checked(draft: Draft, column: DraftColumn, meaning: Meaning, rows: Bools, status: Ints) -> Meaning | Doubt:
    plain = Meaning(**vars(meaning))
    ends = [
        end
        for end in draft.having(*END_ROLES)
        if end.known.of is None or end.known.belongs_to(meaning.role, column.label)
    ]
    if not rows.any():
        return plain
    if meaning.role == "temporary_pension" and meaning.end_age is None and not ends:
        return Doubt(_("a temporary pension needs an end age, and no column gives it"))
    if not isinstance(meaning, ByStatus):
        return plain
    if meaning.role == "disability_pension":
        has_end = np.any([~end.cells.blank() for end in ends if end.known.of or column.role == "amount"], axis=0)
        if (rows & (status != DISABLED) & (status < RETIRED) & ~has_end).any():
            reason = _("not all who have it are disabled, so it may be an insured amount and no pension in payment")
            return Doubt(reason)
    elif meaning.role in ("pension", "temporary_pension"):
        if (rows & (status < RETIRED)).any():
            return Doubt(_("it is in payment, but not all who have it are retired by their status"))
    elif (rows & (status < 0)).any() and (
        meaning.role != "orphan_pension" or _has_own_pension(draft, rows & (status < 0))
    ):
        return LATENT_OR_PAID
    return plain


def _has_own_pension(draft: Draft, rows: Bools) -> bool:
    return any((filled(column.cells) & rows).any() for column in draft.having("pension", "survivor_pension"))


def _doubt_unread_ends(draft: Draft) -> None:
    """The end of a pension that has no column, and a duration that only some pensions in payment have."""
    held = [(each.known.role, each.label) for each in draft.having(*PENSION_ROLES, "amount")]
    held += [(each.role, "") for each in draft.kinds.values() if isinstance(each, Meaning)]
    is_settled = all(each.role for each in draft.columns) and not draft.kinds
    for column in draft.having(*END_ROLES) if is_settled else ():
        is_stray = column.known.of and not any(column.known.belongs_to(*each) for each in held)
        if is_stray and not column.is_mapped and filled(column.cells).any():
            reason = _("it ends a kind of pension that has no column of its own")
            column.meaning = Doubt(reason)
    status = draft.the("status")
    for column in draft.having(IGNORE) if status and not draft.having(*END_ROLES) else ():
        words = read_words(column.header)
        if not status or column.is_mapped or words.has("context", "pay", "cost"):
            continue
        is_duration = words.has("year", "month") and words.only("year", "month", "count")
        if not is_duration and not any(map(_TEMPORARY.match, sample(column.cells, is_thorough=False))):
            continue
        rows = filled(column.cells) if is_duration else arrow.matches(column.cells.written, _TEMPORARY.pattern)
        if rows.any() and not rows.all() and (draft.statuses()[rows] >= RETIRED).all():
            column.meaning = Doubt(_("it may say how long a pension runs; give an end age or an end date"))


def _doubt_unread_kinds(draft: Draft) -> None:
    """Where people have several rows, a column `Soort` with codes probably tells their pensions apart."""
    ids = draft.the("id")
    for column in draft.having(IGNORE) if ids and not draft.kinds else ():
        words = read_words(column.header)
        if column.is_mapped or not words.has("sort", "code") or not words.only("sort", "code", "pension", "amount"):
            continue
        amounts = [read_words(each.header) for each in draft.having(*PENSION_ROLES)]
        is_plain = len(amounts) == 1 and amounts[0].only("amount") and _VAGUE.isdisjoint(words.spelled)
        if not ids or len(sample(column.cells)) < 2:
            continue
        is_telling = is_plain and (not words.only("code") or _neighbours_share_ages(draft))
        is_unnamed = len(amounts) == 1 and amounts[0].only("pension", "amount")
        if is_telling or (is_unnamed and _pairs_up(draft, column)) or not arrow.surely_distinct(ids.cells.texts()):
            column.meaning = Doubt(_("it may say something about a pension's kind or unit"), Meaning("kind"))


def _pairs_up(draft: Draft, column: DraftColumn) -> bool:
    """Whether neighbours often share a birth date and differ in this column, and not because many rows are sorted."""
    if (born := draft.the("birth_date")) is None:
        return False
    is_pair = (np.diff(born.cells.distinct[1]) == 0) & (np.diff(column.cells.distinct[1]) != 0)
    if is_pair.mean() <= 2 * _MOST_BY_CHANCE or len(born.cells.distinct[0]) < 2:
        return False
    steps = np.diff(days_in(born).view(np.int64))
    return len(steps) < _FEW_ROWS or bool((steps > 0).any() and (steps < 0).any())


def _neighbours_share_ages(draft: Draft) -> bool:
    """As one person's rows do, when each has a number of its own."""
    column = draft.the("birth_date") or draft.the("age")
    return column is not None and (np.diff(column.cells.distinct[1]) == 0).mean() > _MOST_BY_CHANCE


def forget_doubts(draft: Draft) -> None:
    """Beside supplied cash flows the pensions only describe the members."""
    for column in draft.columns:
        column.meaning = column.known
    draft.kinds = {code: meaning if isinstance(meaning, Meaning) else UNUSED for code, meaning in draft.kinds.items()}
    draft.doubts = []
