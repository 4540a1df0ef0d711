"""Columns that the other columns explain: parts of one pension, the months of a pension age, and the code WP."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from xlpension.inputs.mapping.roles import END_ROLES, PENSION_ROLES, START_ROLES, Meaning
from xlpension.inputs.members.layout import filled, sample
from xlpension.inputs.suggest.columns import Doubt, DraftColumn
from xlpension.inputs.suggest.header_meanings import header_meaning
from xlpension.inputs.suggest.vocabulary import read_words
from xlpension.messages.language import _
from xlpension.messages.notes import warning

_SCHEME = "(?:regeling|reglement|scheme|plan)"
_PART = re.compile(
    rf"\b(?:(?:oude?|nieuwe?|vorige?|old|new|previous) ?{_SCHEME}|{_SCHEME} (?:[a-e1-9]|(?:19|20)[0-9]{{2}})"
    rf"|excedent{_SCHEME}?)\b"
)
_MONTHS = re.compile(r"(?i)(en |and |\+ ?|extra )?(maanden|mnd\.?|months|mths)")
_PARTS_OF = ("pension", "partner_pension", "latent_partner_pension")


def part_named(header: str) -> str | None:
    """Such as the `oude regeling` of `OP oude regeling`."""
    match = _PART.search(_plain(header))
    return match[0] if match else None


def without_part(header: str) -> str:
    return _PART.sub(" ", _plain(header).replace("excedentpensioen", "excedent pensioen")).strip()


def read_parts(columns: list[DraftColumn]) -> list[str]:
    """Changes the meanings of the columns, and gives notes."""
    notes: list[str] = []
    named = [(each, part) for each in columns if not each.is_mapped and (part := part_named(each.header))]
    bare = {each: header_meaning(without_part(each.header)) for each, __ in named}
    for column, part in named:
        meaning = bare[column]
        if not isinstance(column.meaning, Doubt) or not isinstance(meaning, Meaning) or meaning.role not in _PARTS_OF:
            continue
        column.meaning, has_start = meaning, meaning.pension_age is not None
        if meaning.role != "pension":
            continue
        for other in (other for other, its_part in named if its_part == part):
            if isinstance(bound := bare[other], Meaning) and bound.role in (*START_ROLES, *END_ROLES) and not bound.of:
                other.meaning, has_start = replace(bound, of=column.label), has_start or bound.role in START_ROLES
        if not has_start:
            words = _(
                "column {header!r} counts in full, from the member's pension age. If it has another pension age, or "
                "is part of another column, say so with a mapping",
                header=column.label,
            )
            notes.append(warning(words))
    _read_months(columns)
    return notes


def _plain(header: str) -> str:
    return header.lower().replace("_", " ")


def _read_months(columns: list[DraftColumn]) -> None:
    """A bare `Maanden` with 0 to 11 belongs to the years before it, which may as well be years of service."""
    for before, column in pairwise(columns):
        if column.is_mapped or not _MONTHS.fullmatch(column.header) or not filled(column.cells).any():
            continue
        if not all(re.fullmatch("0?[0-9]|1[01]", text) for text in sample(column.cells)):
            continue
        if before.role == "pension_age":
            column.meaning = Meaning("pension_age_months", of=before.known.of)
        elif not read_words(before.header).has("year", "context") and before.role != "age":
            column.meaning = Doubt(_("it may be the start or end of a pension"))


def is_wp(text: str) -> bool:
    words = read_words(text)
    return words.unknown == ("wp",) and words.ideas <= {"accrued", "latent", "in_payment"}


def spelled_out_wp(text: str, others: Iterable[Meaning | Doubt]) -> str | None:
    """WP is wezenpensioen beside a partner pension, and weduwenpensioen beside an orphan pension."""
    roles = {each.role for each in others if isinstance(each, Meaning) and each.role in PENSION_ROLES}
    has_orphan = any("orphan" in role for role in roles)
    has_partner = not roles.isdisjoint(("partner_pension", "latent_partner_pension", "survivor_pension"))
    return None if has_orphan == has_partner else re.sub("(?i)wp", "PP" if has_orphan else "WzP", text)
