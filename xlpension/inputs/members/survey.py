"""What a member file holds, in rows for `inspect`. Columns in doubt and bad cells do not stop it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from xlpension.inputs.mapping.codes import CODE_LISTS, STATUS_WORDS, key_of
from xlpension.inputs.mapping.roles import AMOUNT_ROLES, OPEN, ROLES, UNCLEAR
from xlpension.inputs.members.layout import FileColumn, Layout
from xlpension.inputs.members.reading import Gathered
from xlpension.messages.language import in_context
from xlpension.model.arrays import Floats, Ints
from xlpension.model.standard_rule.members import UNKNOWN
from xlpension.model.standard_rule.pensions import KIND_WORDS, KINDS
from xlpension.tables.addresses import column_letters
from xlpension.tables.number_columns import parse_numbers

STATUS_NAMES = STATUS_WORDS | {"unknown": in_context("members", "unknown"), "all": in_context("members", "all")}
AMOUNT_NAMES = KIND_WORDS | ROLES
_EXAMPLES, _MOST_CODES = 3, 60


@dataclass(frozen=True)
class ColumnRow:
    """`role` is None for a column in doubt. The figures are the file's own, in whatever unit it has."""

    letter: str
    header: str
    role: str | None
    taken_for: str
    filled: int
    lowest: float | None
    highest: float | None
    total: float | None
    examples: tuple[str, ...]


@dataclass(frozen=True)
class CodeRow:
    """`value` is None for a code that is not understood."""

    header: str
    code: str
    rows: int
    value: str | None
    taken_for: str


@dataclass(frozen=True)
class StatusRow:
    status: str
    members: float
    youngest: float | None
    oldest: float | None


@dataclass(frozen=True)
class AmountRow:
    """Euros, and for pensions per year. The range is per person."""

    status: str
    kind: str
    members: float
    total: float
    lowest: float
    highest: float


def column_rows(layout: Layout, unsettled: Collection[str] = ()) -> Iterator[ColumnRow]:
    """`unsettled` are the labels of columns whose role is no more than likely."""
    table = layout.found.table
    for column in layout.columns:
        if column.position is None:
            continue
        cells, is_open = column.cells, column.role == OPEN or column.label in unsettled
        numbers = parse_numbers(cells, table.options.decimal, delimiter=table.delimiter)[0]
        numbers, filled = numbers[~np.isnan(numbers)], int((~cells.blank()).sum())
        is_numeric = 2 * len(numbers) > filled and column.role != "id" and not column.role.endswith("date")
        is_summed = is_numeric and column.role in (OPEN, "count", "pension_base", *AMOUNT_ROLES)
        examples = [text for text in cells.distinct[0][: _EXAMPLES + 1].to_pylist() if text]
        yield ColumnRow(
            column_letters(column.position),
            column.label,
            None if is_open else column.role,
            UNCLEAR if is_open else column.meaning.described_in_full(),
            filled,
            float(numbers.min()) if is_numeric else None,
            float(numbers.max()) if is_numeric else None,
            float(numbers.sum()) if is_summed else None,
            tuple(examples[:_EXAMPLES]),
        )


def code_rows(layout: Layout) -> Iterator[CodeRow]:
    for column in layout.having("kind", *CODE_LISTS):
        texts, index_of = column.cells.distinct
        for code, rows in zip(texts[:_MOST_CODES].to_pylist(), np.bincount(index_of).tolist(), strict=False):
            if code:
                yield CodeRow(column.label, code, rows, *_code_meaning(layout, column, code))


def _code_meaning(layout: Layout, column: FileColumn, code: str) -> tuple[str | None, str]:
    if column.role == "kind":
        meaning = layout.kinds[code]
        return None if meaning.role == OPEN else meaning.role, meaning.described_in_full()
    known = CODE_LISTS[column.role]
    value = known.lookup(layout.mapping.codes.get(known.section)).get(key_of(code))
    return value, known.values[value] if value else UNCLEAR


def count_members(gathered: Gathered | None) -> tuple[list[StatusRow], list[AmountRow], list[float]]:
    """By status, by status and kind, and by whole age. A bad cell counts as an empty one."""
    if gathered is None:
        return [], [], []
    people, ages, count, statuses = gathered.people, gathered.ages, gathered.count, gathered.statuses
    holdings = sorted(gathered.holdings.all, key=lambda each: each.kind) if gathered.holdings else []
    parts = [(KINDS[each.kind], each.rows, each.euros) for each in holdings]
    others = gathered.capitals if gathered.holdings else gathered.amounts
    parts += [(each.meaning.role, each.rows, each.euros) for each in others]
    by_kind: dict[str, Floats] = {}
    for kind, rows, euros in parts:
        by_kind[kind] = by_kind.get(kind, 0.0) + people.sum(rows, euros)
    age = np.full(people.size, np.nan) if ages is None else ages.of_person
    count = np.ones(people.size) if count is None else np.nan_to_num(count)
    by_age = np.bincount(age[age >= 0].astype(np.int64), count[age >= 0]).tolist()
    status = np.full(people.size, UNKNOWN) if statuses is None else statuses.of_person
    return *_by_status(status, age, count, by_kind), by_age


def _by_status(
    status: Ints, age: Floats, count: Floats, by_kind: dict[str, Floats]
) -> tuple[list[StatusRow], list[AmountRow]]:
    groups = {name: status == code for code, name in (*enumerate(STATUS_WORDS), (UNKNOWN, "unknown"))}
    groups = {name: chosen for name, chosen in groups.items() if chosen.any()} if (status != UNKNOWN).any() else {}
    statuses, amounts = [], []
    for name, chosen in (groups | {"all": np.ones(len(status), np.bool_)}).items():
        known = age[chosen & ~np.isnan(age)]
        youngest, oldest = (float(known.min()), float(known.max())) if len(known) else (None, None)
        statuses.append(StatusRow(name, float(count[chosen].sum()), youngest, oldest))
        for kind, euros in by_kind.items():
            if (holders := chosen & (euros != 0)).any():
                held, weights = euros[holders], count[holders]
                figures = (weights.sum(), round(held @ weights, 2), held.min(), held.max())
                amounts.append(AmountRow(name, kind, *map(float, figures)))
    return statuses, amounts
