"""Columns that seem to give the same thing. Only where it is plain which one counts are the others left out."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np

from xlpension.inputs.mapping import units
from xlpension.inputs.mapping.roles import AMOUNT_ROLES, END_ROLES, SINGLE_ROLES, START_ROLES, UNUSED, Meaning
from xlpension.inputs.members.layout import filled, sample
from xlpension.inputs.suggest.columns import ByStatus, Doubt, DraftColumn
from xlpension.inputs.suggest.header_meanings import NOT_ACCRUED, accrued_twin, id_rank, is_scheme_age
from xlpension.inputs.suggest.parts import part_named
from xlpension.inputs.suggest.vocabulary import read_words
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.tables.headers import split_unit
from xlpension.tables.number_columns import parse_numbers

_OF_PARTNER = ("partner_pension", "latent_partner_pension")


def settle_rivals(columns: list[DraftColumn]) -> list[str]:
    """Changes the meanings of the columns, and gives notes."""
    _pair_by_number(columns)
    notes = _drop_projections(columns) + _drop_totals(columns)
    _doubt_projections(columns)
    groups: dict[object, list[DraftColumn]] = defaultdict(list)
    for column in columns:
        if column.role in AMOUNT_ROLES:
            is_paired = any(other.known.of == column.label for other in columns)
            role = _plain(column.known.role, has_kinds=any(other.role == "kind" for other in columns))
            age = column.known.pension_age or _scheme_age(column)
            groups[role, age, column.known.end_age, is_paired and column.label, part_named(column.header)].append(
                column
            )
        elif column.role in (*SINGLE_ROLES, *START_ROLES, *END_ROLES):
            groups[column.role, column.known.of].append(column)
    for rivals in groups.values():
        if _are_numbered_parts(rivals):
            headers = ", ".join(repr(column.label) for column in rivals)
            notes.append(_("the columns {headers} are added up", headers=headers))
        elif len(rivals) > 1:
            _settle(_without_row_id(rivals) if ("kind", None) in groups else rivals)
    return notes


def _are_numbered_parts(rivals: list[DraftColumn]) -> bool:
    """`PP1` and `PP2`, unless one is a copy of the other."""
    if len(rivals) < 2 or rivals[0].role not in ("pension", *_OF_PARTNER):
        return False
    is_series = {_serial_number(column) for column in rivals} == set(range(1, len(rivals) + 1))
    is_alike = len({read_words(column.header).spelled for column in rivals}) == 1
    return is_series and is_alike and not any(_agree(_yearly(rivals[0]), _yearly(other)) for other in rivals[1:])


def _doubt_projections(columns: list[DraftColumn]) -> None:
    """`Pensioen op 68` is no second pension if it is never below `Opgebouwd OP`, but what that will grow to."""
    own = [each for each in columns if each.role in ("pension", "amount") and not each.is_mapped]
    accrued = [each for each in own if read_words(each.header).has("accrued")]
    if len(accrued) != 1 or accrued[0].known.pension_age:
        return
    for column in (each for each in own if each.known.pension_age):
        so_far, later = _yearly(accrued[0]), _yearly(column)
        growth = (later - so_far)[(so_far > 0) & (later > 0)]
        is_worded_so = re.search(r"(?i).\b(op|bij|at) [0-9]", column.header)
        if len(growth) and (growth.min() == 0 or (growth.min() > 0 and is_worded_so)):
            reason = _("it may be what {header!r} will grow to, and no second pension", header=accrued[0].label)
            column.meaning = Doubt(reason)


def _scheme_age(column: DraftColumn) -> float | None:
    words = read_words(column.header)
    return words.numbers[0] if column.known.role.endswith("partner_pension") and is_scheme_age(words) else None


def _without_row_id(rivals: list[DraftColumn]) -> list[DraftColumn]:
    """In a long file with a member number, a column `id` numbers the rows."""
    if rivals[0].role == "id" and any(id_rank(column.header) in (1, 2, 3) for column in rivals):
        for column in rivals:
            if not column.is_mapped and id_rank(column.header) == 0:
                column.meaning = UNUSED
    return [column for column in rivals if column.meaning is not UNUSED]


def _plain(role: str, has_kinds: bool) -> str:
    return "pension" if role == "amount" and not has_kinds else role.removeprefix("latent_")


def _serial_number(column: DraftColumn) -> float | None:
    numbers = read_words(column.header).numbers
    return numbers[0] if len(numbers) == 1 and numbers[0] < 100 and not column.is_mapped else None


def _pair_by_number(columns: list[DraftColumn]) -> None:
    """`Pensioenleeftijd 2` belongs to `OP 2`, and `Ingangsdatum OP65` to `OP65`."""
    for column in columns:
        if column.role in (*START_ROLES, *END_ROLES) and (number := _serial_number(column)) is not None:
            kinds = (column.known.of,) if column.known.of else ("pension", "amount")
            owners = [other for other in columns if other.role in kinds and _serial_number(other) == number]
            if len(owners) == 1:
                column.meaning = replace(column.known, of=owners[0].label)


def _drop_projections(columns: list[DraftColumn]) -> list[str]:
    notes: list[str] = []
    for column in columns:
        if column.meaning is NOT_ACCRUED and (role := accrued_twin(column.header)):
            twin = Meaning(role, of=role)
            if any(other.role == "amount" or twin.belongs_to(other.known.role, "") for other in columns):
                column.meaning = UNUSED
                notes.append(
                    _("column {header!r} is left out: it is not the pension accrued so far", header=column.label)
                )
    return notes


def _drop_totals(columns: list[DraftColumn]) -> list[str]:
    """`Totaal OP` beside `OP65` and `OP67` would double them."""
    notes: list[str] = []
    for column in columns:
        is_of_partner = column.role in _OF_PARTNER
        if not (is_of_partner or column.role in ("pension", "amount")) or column.is_mapped:
            continue
        if column.known.pension_age or _scheme_age(column):
            continue
        others = [other for other in columns if other is not column and other.role in AMOUNT_ROLES]
        if is_of_partner:
            others = [other for other in others if other.role in (*_OF_PARTNER, "special_partner_pension")]
        parts = [other for other in others if other.role in (_OF_PARTNER if is_of_partner else ("pension",))]
        is_total = read_words(column.header).has("total")
        candidates = [each for each in (parts, others if is_total else []) if len(each) > 1 - is_total]
        if any(_agree(_yearly(column), sum(map(_yearly, each), np.zeros(1))) for each in candidates):
            column.meaning = UNUSED
            notes.append(_("column {header!r} is left out: it is the sum of other columns", header=column.label))
        elif is_total and (parts or (others and column.role != "pension")):
            column.meaning = Doubt(_("it may be a total of other columns"))
    return notes


def _settle(rivals: list[DraftColumn]) -> None:
    is_amount = rivals[0].role in AMOUNT_ROLES
    if all(column.is_mapped for column in rivals) and is_amount:
        return
    first, *others = sorted(rivals, key=_rank)
    unsettled = []
    for column in others:
        if column.is_mapped and is_amount:
            continue
        if is_amount and (paid := _paid_beside_accrued(first, column)) and len(rivals) == 2:
            paid.meaning = ByStatus(**vars(paid.known))
            continue
        if is_amount:
            # The same pension in another unit, or nothing at all.
            is_same = column.known.unit != first.known.unit and _agree(_yearly(first), _yearly(column))
            is_idle = is_same or not filled(column.cells).any()
        else:
            is_idle = _rank(column) > _rank(first) and (column.role in SINGLE_ROLES or first.is_mapped)
            is_idle = is_idle or column.cells.texts().equals(first.cells.texts())
            is_idle = is_idle or (column.role in ("id", "status", "kind") and _group_alike(first, column))
            # Which of two kind or unit columns counts decides amounts.
            is_idle = is_idle and (column.role != "unit" or first.is_mapped)
        if is_idle:
            column.meaning = UNUSED
        else:
            unsettled.append(column)
    # Each side is asked about, or the one that stays would be preselected.
    for column, other in [*((each, first) for each in unsettled), *((first, each) for each in unsettled[:1])]:
        if not column.is_mapped:
            reason = _(
                "it gives {what}, and so does {other!r}; say which counts",
                what=column.known.described(),
                other=other.label,
            )
            column.meaning = Doubt(reason)


def _paid_beside_accrued(first: DraftColumn, second: DraftColumn) -> DraftColumn | None:
    """The second of `Opgebouwd OP` and `Ingegaan OP`, if nobody has both."""
    paid = [each for each in (first, second) if re.search("(?i)ingega|uitk|payment|lopend", each.header)]
    is_own = {first.role, second.role} <= {"pension", "amount"}
    return paid[0] if len(paid) == 1 and is_own and not (filled(first.cells) & filled(second.cells)).any() else None


def _group_alike(first: DraftColumn, second: DraftColumn) -> bool:
    """As a code and its description do, or two numbers of the same person."""
    return np.array_equal(first.cells.distinct[1], second.cells.distinct[1])


def _rank(column: DraftColumn) -> tuple[int, ...]:
    words = read_words(column.header)
    if column.role in AMOUNT_ROLES:
        return not column.is_mapped, not filled(column.cells).any(), units.scale(column.known.unit) != 1
    if column.role == "id":
        # Under a bare `Deelnemer` may stand names, which two people can share.
        has_names = words.only("member") and not re.search("[0-9]", "".join(sample(column.cells, is_thorough=False)))
        return not column.is_mapped, has_names, id_rank(column.header)
    # Of a code and its description, the description can be read without a mapping.
    is_coded = column.cells.stored is not None or column.cells.text(0).isdigit()
    is_about_codes = column.role in ("status", "kind", "sex", "marital_status")
    is_named = words.has("status", "marital") or (column.role == "kind" and words.has("sort"))
    is_remarked = bool(split_unit(column.header)[1])
    return not column.is_mapped, is_about_codes and is_coded, not is_named, words.has("code"), is_remarked


def _yearly(column: DraftColumn) -> Floats:
    return np.nan_to_num(parse_numbers(column.cells, delimiter=";")[0]) * units.scale(column.known.unit)


def _agree(first: Floats, second: Floats) -> bool:
    """Up to the rounding of monthly amounts to whole euros."""
    return bool(first.any() and (np.abs(first - second) <= np.minimum(6.01, 0.01 * np.abs(first) + 0.1)).all())
