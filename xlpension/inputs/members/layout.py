"""A table with its mapping put on it: the rows that count, and a meaning for each column."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from xlpension.inputs.mapping.codes import CODE_LISTS, code_indices, codes_in, key_of, plain_statuses
from xlpension.inputs.mapping.declaration import SHEET_COLUMN, Mapping
from xlpension.inputs.mapping.found import Found, repeated, replaced
from xlpension.inputs.mapping.roles import (
    AMOUNT_ROLES,
    IGNORE,
    KIND_ROLES,
    OPEN,
    UNDECIDED,
    UNUSED,
    Meaning,
)
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join
from xlpension.messages.notes import warning
from xlpension.model.arrays import Bools, Ints
from xlpension.model.standard_rule.members import UNKNOWN
from xlpension.tables import arrow
from xlpension.tables.cells import Cells
from xlpension.tables.numbers import quote

NOTHING = r"(?i)^(?:[-€ 0.,]*|n\.?v\.?t\.?|n/?a|null|none|geen|nee|no|n|false|onwaar)$"
_LISTED, _SAMPLE = 12, 200


@dataclass(eq=False)
class FileColumn:
    label: str
    """Unique in its file; a mapping and a message call the column so."""
    cells: Cells
    meaning: Meaning
    position: int | None = None
    """None for a column that the mapping makes."""

    @property
    def role(self) -> str:
        return self.meaning.role


@dataclass(eq=False)
class Layout:
    found: Found
    mapping: Mapping
    columns: list[FileColumn]
    notes: list[str] = field(default_factory=list)
    rejections: list[tuple[Bools, FileColumn, str]] = field(default_factory=list)
    """Bad rows that show before any cell is read as a number."""

    def __len__(self) -> int:
        return len(self.found.table)

    def having(self, *roles: str) -> list[FileColumn]:
        return [column for column in self.columns if column.role in roles]

    def the(self, role: str) -> FileColumn | None:
        return next(iter(self.having(role)), None)

    def called(self, label: str) -> FileColumn:
        return next(column for column in self.columns if column.label == label)

    @property
    def kinds(self) -> dict[str, Meaning]:
        """By code in the kind column. Where the mapping lists none, they must be the roles' own names."""
        given = {role: Meaning(role) for role in KIND_ROLES} if self.mapping.kinds is None else self.mapping.kinds
        listed, column = {key_of(code): meaning for code, meaning in given.items()}, self.the("kind")
        return {code: listed.get(key_of(code), UNDECIDED) for code in codes_in(column.cells)} if column else {}

    def codes(self, role: str) -> Ints:
        """For each row its place among the values of that role's `CodeList`, or -1."""
        column, known = self.the(role), CODE_LISTS[role]
        if column is None:
            return np.full(len(self), UNKNOWN, np.int8)
        return code_indices(column.cells, known, self.mapping.codes.get(known.section))

    def says(self, role: str, *values: str) -> Bools:
        if self.the(role) is None:
            return np.zeros(len(self), np.bool_)
        return np.isin(self.codes(role), CODE_LISTS[role].index(*values))

    def statuses(self) -> Ints:
        return plain_statuses(self.codes("status"))

    def rows_with(self, *roles: str) -> Bools:
        """Those that have an amount of one of these roles."""
        rows = np.zeros(len(self), np.bool_)
        for column in self.having(*roles):
            rows |= filled(column.cells)
        for amount in self.having("amount") if (kind := self.the("kind")) else ():
            assert kind is not None
            (codes, index_of), kinds = kind.cells.distinct, self.kinds
            fits = np.array([kinds.get(code, UNUSED).role in roles for code in codes.to_pylist()])
            rows |= fits[index_of] & filled(amount.cells)
        return rows


def filled(cells: Cells) -> Bools:
    """The cells that say more than nothing or zero."""
    written = ~arrow.matches(cells.written, NOTHING)
    return written if cells.stored is None else written | (np.nan_to_num(cells.stored) != 0)


def sample(cells: Cells, is_thorough: bool = True) -> list[str]:
    """Different texts from all over the column. Unless thorough, a rare one may be missed."""
    if not is_thorough and len(cells) > 10 * _SAMPLE:
        cells = cells[np.arange(len(cells)) % (len(cells) // (5 * _SAMPLE) | 1) == 0]
    different = cells.distinct[0]
    step = max(len(different) // _SAMPLE, 1)
    return [text for index in range(0, len(different), step) if (text := different[index].as_py())]


def meanings_by_label(found: Found, mapping: Mapping) -> dict[str, Meaning]:
    """A column to leave out may as well be absent: next year's export need not have it."""
    lacking: list[str] = []

    def label_of(header: str) -> str:
        if (label := found.label_of(header)) is None:
            lacking.append(header)
        return label or header

    meanings = {
        label_of(header): replace(
            meaning,
            of=label_of(meaning.of) if meaning.of and meaning.of not in AMOUNT_ROLES else meaning.of,
            times=tuple(label_of(each) if isinstance(each, str) else each for each in meaning.times),
        )
        for header, meaning in mapping.columns.items()
        if meaning.role not in (IGNORE, OPEN) or found.label_of(header)
    }
    for meaning in (mapping.kinds or {}).values():
        lacking += [each for each in meaning.times if isinstance(each, str) and each not in found.columns]
    if lacking:
        raise InputError(join(": ", (mapping.name, found.lacks(*dict.fromkeys(lacking)))))
    return meanings


def kept_and_dropped(found: Found, mapping: Mapping) -> tuple[Found, Found | None]:
    """By the mapping's row filters. A column that is in both `keep` and `drop` may have no other code."""
    if not mapping.keep and not mapping.drop:
        return found, None
    is_kept, notes = np.ones(len(found.table), np.bool_), list(found.notes)
    for header in {**mapping.keep, **mapping.drop}:
        texts, index_of = found.cells(header).distinct
        keys = list(map(key_of, texts.to_pylist()))
        keep, drop = (set(map(key_of, each.get(header, ()))) for each in (mapping.keep, mapping.drop))
        is_kept &= np.array([key not in drop and (key in keep or header not in mapping.keep) for key in keys])[index_of]
        if header in mapping.keep and header in mapping.drop:
            if unlisted := [text for text, key in zip(texts.to_pylist(), keys, strict=True) if key not in keep | drop]:
                refusal = _(
                    "[rows] neither keeps nor drops {codes} in column {header!r}", codes=listed(unlisted), header=header
                )
                raise InputError(join(": ", (mapping.name, refusal)))
        elif absent := sorted((keep | drop) - set(keys)):
            words = _(
                "[rows] names {absent}, which no row has in column {header!r}; it has {codes}",
                absent=listed(absent),
                header=header,
                codes=listed(texts[: _LISTED + 1].to_pylist()),
            )
            notes.append(warning(words))
    if not is_kept.any():
        raise InputError(join(": ", (mapping.name, join("; ", [_("[rows] keeps no row"), *notes[len(found.notes) :]]))))
    kept = replace(found, table=found.table.select(is_kept), notes=notes)
    return kept, None if is_kept.all() else replace(found, table=found.table.select(~is_kept))


def listed(texts: list[str]) -> str:
    return ", ".join([*map(quote, texts[:_LISTED]), *["…"] * (len(texts) > _LISTED)])


def lay_out(found: Found, mapping: Mapping) -> Layout:
    """A column that the mapping does not list is open."""
    given = meanings_by_label(found, mapping)
    default = {SHEET_COLUMN: UNUSED} if found.sheets else {}
    columns = [
        FileColumn(label, cells, given.get(label) or default.get(label, UNDECIDED), found.labels.index(label))
        for label, cells in (found.columns | {label: found.cells(label) for label in given}).items()
    ]
    layout = Layout(found, mapping, columns, list(found.notes))
    if len(found.sheets) > 1:
        _merge_stacked(layout)
    layout.mapping = _with_constant_codes(mapping)
    for role, value in mapping.constants.items():
        cells = (
            Cells(arrow.from_texts(list(map(found.row_name, range(len(layout))))))
            if role == "id"
            else repeated(value, len(layout))
        )
        if column := next((each for each in layout.having(role) if not each.meaning.of), None):
            column.cells = replaced(column.cells, column.cells.blank(), cells)
        else:
            columns.append(FileColumn(f"[constants] {role}", cells, Meaning(role)))
    return layout


def _with_constant_codes(mapping: Mapping) -> Mapping:
    """A constant is a value's own name, which a closed list of codes need not repeat."""
    codes, kinds = dict(mapping.codes), mapping.kinds
    for role, value in mapping.constants.items():
        if role in CODE_LISTS and (section := CODE_LISTS[role].section) in codes:
            codes[section] = {str(value): str(value)} | codes[section]
        elif role == "kind" and kinds is not None:
            kinds = {str(value): Meaning(str(value))} | kinds
    return replace(mapping, codes=codes, kinds=kinds)


def _merge_stacked(layout: Layout) -> None:
    """Each sheet may have its own header for one thing, such as `Nr` and `Nummer`."""
    firsts: dict[tuple[str, str | None], FileColumn] = {}
    for column in [each for each in layout.columns if each.role not in (*AMOUNT_ROLES, IGNORE, OPEN)]:
        if (first := firsts.setdefault((column.role, column.meaning.of), column)) is column:
            continue
        is_given = ~column.cells.blank()
        if (is_given & ~first.cells.blank()).any() or first.meaning != column.meaning:
            headers = f"{first.label!r}, {column.label!r}"
            refusal = _("the columns {headers} each have the role {role}; keep one", headers=headers, role=column.role)
            raise InputError(join(": ", (layout.mapping.name, refusal)))
        first.cells = replaced(first.cells, is_given, column.cells)
        first.label, column.meaning = f"{first.label} / {column.label}", UNUSED


def unlisted_codes(layout: Layout) -> Iterator[tuple[str, FileColumn, list[str]]]:
    """The section, the column, and those of its codes to which the mapping gives no meaning."""
    for column in layout.having("kind", *CODE_LISTS):
        if column.role == "kind":
            section, codes = "kinds", [code for code, meaning in layout.kinds.items() if meaning.role == OPEN]
        else:
            section = CODE_LISTS[column.role].section
            lookup = CODE_LISTS[column.role].lookup(layout.mapping.codes.get(section))
            codes = [code for code in codes_in(column.cells) if key_of(code) not in lookup]
        if codes:
            yield section, column, codes
