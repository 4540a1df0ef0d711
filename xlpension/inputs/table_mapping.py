"""The mapping of a mortality table, a curve or a file to reconcile, and the table that it describes.

Without [columns] the layout is recognised as usual, and only the sheet and the units are as stated.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from xlpension.inputs.mapping.codes import key_of
from xlpension.inputs.mapping.found import first_rows
from xlpension.inputs.toml_files import check_words, read_toml
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _
from xlpension.tables import arrow
from xlpension.tables.addresses import column_letters
from xlpension.tables.cells import Cells
from xlpension.tables.delimited import HeaderScore
from xlpension.tables.headers import labels_of
from xlpension.tables.leftovers import listed
from xlpension.tables.options import ReadOptions, chosen_sheets
from xlpension.tables.provenance import checksum
from xlpension.tables.reader import Column, Grid, Table, read_grids, table_at

FORMAT, IGNORE, OPEN = 2, "ignore", "?"
SEX_CODES = ("male", "female", "unisex")
_RANGE = re.compile(r"([0-9]{1,4})\.\.([0-9]{1,4})")


@dataclass(frozen=True)
class Kind:
    """What the mapping of one kind of file may say."""

    name: str
    roles: Sequence[str]
    units: dict[str, Sequence[str]]


@dataclass(frozen=True)
class TableMapping:
    kind: Kind
    sheets: tuple[str, ...] = ()
    has_header: bool = True
    columns: dict[str, str] = field(default_factory=dict)
    """The role of each header. `2020..2100` stands for the headers that are those numbers."""
    units: dict[str, str] = field(default_factory=dict)
    keep: dict[str, tuple[str, ...]] = field(default_factory=dict)
    drop: dict[str, tuple[str, ...]] = field(default_factory=dict)
    adds_repeats: bool = False
    sexes: dict[str, str] = field(default_factory=dict)
    """By the code in a column, or by the name of a sheet."""
    notes: tuple[str, ...] = ()

    def content(self) -> dict[str, Any]:
        """By section, as a mapping file has it."""
        source = {"sheets": self.sheets} | ({} if self.has_header else {"header_rows": 0})
        rows = {"keep": self.keep, "drop": self.drop, "repeats": "add" if self.adds_repeats else ()}
        sections: dict[str, Any] = {
            "source": source,
            "rows": rows,
            "units": self.units,
            "sex": self.sexes,
            "columns": self.columns,
        }
        return {name: {k: v for k, v in entries.items() if v or v == 0} for name, entries in sections.items()}

    def entry_for(self, label: str) -> str | None:
        """The key in `columns` that covers a header."""
        number = int(label.removeprefix("X")) if re.fullmatch("X?[0-9]{1,4}", label) else -1
        same = (key for key in self.columns if key_of(key) == key_of(label))
        spans = (key for key in self.columns if (m := _RANGE.fullmatch(key)) and int(m[1]) <= number <= int(m[2]))
        return next(same, None) or next(spans, None)


def is_range(key: str) -> bool:
    return bool(_RANGE.fullmatch(key))


def mapping_content(path: str | Path) -> dict[str, Any]:
    with located(path):
        return read_toml(Path(path), _('write each line as "Header" = "role", in straight quotes'))


def read_table_mapping(given: "TableMapping | str | Path | None", kind: Kind) -> TableMapping:
    """An empty one for None."""
    if not isinstance(given, str | Path):
        return given or TableMapping(kind)
    content = mapping_content(given)
    with located(given):
        if content.pop("kind", kind.name) != kind.name or content.pop("format", FORMAT) != FORMAT:
            raise InputError(_('must start with format = 2 and kind = "{kind}"', kind=kind.name))
        has_sexes, has_ids = "sex" in kind.roles, "id" in kind.roles
        check_words(_("section"), content, ("source", "rows", "units", "columns", *["sex"] * has_sexes))
        source = _section(content, "source", ("sheets", "header_rows"))
        rows = _section(content, "rows", ("keep", "drop", *["repeats"] * has_ids))
        check_words("repeats", [rows.get("repeats", "refuse")], ("refuse", "add"))
        check_words("header_rows", [str(source.get("header_rows", 1))], ("0", "1"))
        units = _section(content, "units", tuple(kind.units))
        if OPEN in _texts(source.get("sheets", [])):
            raise InputError(_("[source] 'sheets': is still open; give the name of the sheet"))
        note = _("mapping: {name}, SHA-256 {checksum}", name=Path(given).name, checksum=checksum(Path(given)))
        mapping = TableMapping(
            kind,
            _texts(source.get("sheets", [])),
            str(source.get("header_rows")) != "0",
            {
                key: _word("columns", key, role, (*kind.roles, IGNORE))
                for key, role in _section(content, "columns").items()
            },
            {key: _word("units", key, unit, kind.units[key]) for key, unit in units.items()},
            {key: _texts(codes) for key, codes in _section(rows, "keep").items()},
            {key: _texts(codes) for key, codes in _section(rows, "drop").items()},
            rows.get("repeats") == "add",
            {key_of(key): _word("sex", key, sex, SEX_CODES) for key, sex in _section(content, "sex").items()},
            (note,),
        )
        if not mapping.columns and (rows or mapping.sexes or not mapping.has_header):
            raise InputError(_("[rows], [sex] and header_rows need a section [columns]"))
        return mapping


def _section(content: dict[str, Any], name: str, keys: Sequence[str] | None = None) -> dict[str, Any]:
    entries = content.get(name, {})
    if not isinstance(entries, dict):
        raise InputError(_("{section} must be a section, written as [{section}]", section=name))
    if keys is not None:
        with located(f"[{name}]"):
            check_words(_("key"), entries, keys)
    return entries


def _word(section: str, key: str, word: Any, allowed: Sequence[str]) -> str:
    with located(f"[{section}] {key!r}"):
        if word == OPEN:
            raise InputError(_("is still open; choose one of {all}", all=", ".join(allowed)))
        check_words(_("value"), [word], allowed)
    return str(word)


def _texts(value: Any) -> tuple[str, ...]:
    return tuple(map(str, value if isinstance(value, list) else [value]))


@dataclass(frozen=True, eq=False)
class Mapped:
    """One sheet, with the place of its header and the role of each column."""

    grid: Grid
    row: int
    labels: list[str]
    roles: list[str]
    mapping: TableMapping

    def positions(self, *roles: str) -> list[int]:
        return [at for at, role in enumerate(self.roles) if role in roles]

    def table(self, columns: Sequence[Column], others: dict[str, int] | None = None) -> Table:
        """The rows that are kept. Each of `columns` is named after its role, or has its place in `others`."""
        positions = dict(others or {})
        for column in (each for each in columns if each.name not in positions):
            found = self.positions(column.name)
            if len(found) > 1 or (column.required and not found):
                words = _(
                    "{place}: the mapping must give one column the role {role}", place=self.grid.place, role=column.name
                )
                raise InputError(words)
            positions |= {column.name: found[0]} if found else {}
        table = table_at(self.grid, self.row, columns, positions)
        table = replace(
            table, headers=[header or label for header, label in zip(table.headers, self.labels, strict=True)]
        )
        kept = np.ones(len(table), np.bool_)
        for is_kept, filters in ((True, self.mapping.keep), (False, self.mapping.drop)):
            for header, codes in filters.items():
                if key_of(header) not in (keys := list(map(key_of, self.labels))):
                    raise InputError(_lacks(self.grid, self.labels, [header]))
                texts, index_of = table.columns[keys.index(key_of(header))].distinct
                is_listed = np.array([key_of(text) in map(key_of, codes) for text in texts.to_pylist()])
                kept &= is_listed[index_of] == is_kept
        if kept.all():
            return table
        if not kept.any():
            raise InputError(_("{place}: [rows] in the mapping leaves no row", place=table.place))
        note = _("{place}: rows that the mapping leaves out: {count:,}", place=table.place, count=int((~kept).sum()))
        return replace(table.select(kept), notes=[*table.notes, note])

    def sex_of(self, code: str) -> str | None:
        return self.mapping.sexes.get(key_of(code))


def listed_grids(path: Path, options: ReadOptions, mapping: TableMapping, score: HeaderScore | None) -> list[Grid]:
    """The sheets that the options name, else those of the mapping, else the visible ones."""
    if options.sheet or not mapping.sheets:
        grids = read_grids(path, options, header_score=score)
        return [grid for grid in grids if not grid.hidden] or grids
    titles: list[str] = []

    def is_listed(title: str) -> bool:
        titles.append(title)
        return key_of(title) in map(key_of, mapping.sheets)

    grids = read_grids(path, options, is_listed, score)
    with located(path):
        for sheet in mapping.sheets if titles else ():
            chosen_sheets(titles, sheet)  # Called for its refusal.
    return grids


def mapped_sheets(path: Path, options: ReadOptions, mapping: TableMapping) -> list[Mapped]:
    """A mapping is closed: a header that it does not list is refused, and so is one that the file lacks."""

    def score(texts: Sequence[str]) -> int:
        return len({mapping.entry_for(label) for label in labels_of(texts) if not label.startswith("[")} - {None})

    grids = listed_grids(path, options, mapping, score if mapping.has_header else None)
    if len(grids) != 1 and not mapping.sheets:
        sheets = listed(repr(grid.sheet) for grid in grids)
        raise InputError(
            _("{path}: has the sheets {sheets}; list yours under [source] in the mapping", path=path, sheets=sheets)
        )
    found = []
    for grid in grids if mapping.has_header else map(with_empty_header, grids):
        rows = first_rows(grid) or [()]
        row = max(range(len(rows)), key=lambda at: score(rows[at])) if mapping.has_header else 0
        labels = labels_of(rows[row])
        entries = [mapping.entry_for(label) for label in labels]
        if missing := [key for key, role in mapping.columns.items() if key not in entries and role != IGNORE]:
            raise InputError(_lacks(grid, labels, missing))
        used = [at for at, cells in enumerate(grid.columns) if not cells[row:].blank().all()]
        if unknown := [labels[at] for at in used if entries[at] is None]:
            words = _(
                "{place}: the mapping does not list {headers}; give each a role, or ignore",
                place=grid.place,
                headers=listed(map(repr, unknown)),
            )
            raise InputError(words)
        found.append(Mapped(grid, row, labels, [mapping.columns.get(key or "", IGNORE) for key in entries], mapping))
    return found


def mapped_sheet(path: Path, options: ReadOptions, mapping: TableMapping) -> Mapped:
    first, *others = mapped_sheets(path, options, mapping)
    if others:
        raise InputError(_("{path}: the mapping lists several sheets; keep one", path=path))
    return first


def _lacks(grid: Grid, labels: Sequence[str], headers: Sequence[str]) -> str:
    return _(
        "{place}: has no column {headers}, which the mapping names; it has {labels}",
        place=grid.place,
        headers=listed(map(repr, headers)),
        labels=listed(map(repr, labels)),
    )


def with_empty_header(grid: Grid) -> Grid:
    """The rows keep their numbers."""
    headers = [f"[{column_letters(at)}]" for at in range(grid.width)]
    columns = [
        Cells.join([Cells(arrow.from_texts([text])), cells]) for text, cells in zip(headers, grid.columns, strict=True)
    ]
    counts = [*grid.field_counts[:1], *grid.field_counts]
    return replace(grid, columns=columns, first_row=grid.first_row - 1, field_counts=counts)
