"""Proposes the mapping of a mortality table, a curve or a file to reconcile, and tells which of those a file is."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from xlpension.inputs.converted.amounts import AMOUNTS
from xlpension.inputs.converted.headers import AMOUNT_NAMES, PROVISION
from xlpension.inputs.converted.headers import HEADERS as AMOUNT_HEADERS
from xlpension.inputs.curve.layouts import find_layout
from xlpension.inputs.curve.layouts.layout import HEADERS as CURVE_HEADERS
from xlpension.inputs.curve.mapped import CURVE
from xlpension.inputs.mapping.found import first_rows
from xlpension.inputs.mapping.roles import Meaning
from xlpension.inputs.mortality.layouts import find_mortality
from xlpension.inputs.mortality.layouts.ages_down import KEYS
from xlpension.inputs.mortality.layouts.series import DEATHS
from xlpension.inputs.mortality.layouts.values_in_columns import described_by
from xlpension.inputs.mortality.mapped import MORTALITY, VALUE_ROLES
from xlpension.inputs.suggest.header_meanings import header_meaning
from xlpension.inputs.table_mapping import IGNORE, OPEN, Kind, TableMapping, with_empty_header
from xlpension.messages.errors import InputError
from xlpension.model.arrays import Floats
from xlpension.tables.cells import Cells
from xlpension.tables.headers import labels_of
from xlpension.tables.number_columns import parse_numbers
from xlpension.tables.numbers import readings
from xlpension.tables.options import ReadOptions
from xlpension.tables.reader import Grid, read_grids
from xlpension.tables.stacked_headers import labels_above

KINDS = {kind.name: kind for kind in (MORTALITY, CURVE, AMOUNTS)}
_SAMPLE, _FEWEST_NUMBERED, _TITLE_ROWS, _WIDEST_LIST = 5000, 3, 30, 100
_MATCHERS = {MORTALITY.name: KEYS, CURVE.name: CURVE_HEADERS, AMOUNTS.name: AMOUNT_HEADERS}


def visible_grids(path: Path, options: ReadOptions) -> list[Grid]:
    grids = read_grids(path, options, header_score=lambda row: max(each.score(row) for each in _MATCHERS.values()))
    return [grid for grid in grids if grid.height and not grid.hidden] or grids


def likely_kind(grids: Sequence[Grid]) -> Kind | None:
    """None for anything else, such as a member file."""
    rows = [row for grid in grids for row in first_rows(grid)[:_TITLE_ROWS] if len(row) <= _WIDEST_LIST]
    for row in rows:
        if "id" in (named := AMOUNT_HEADERS.match(row)) and not named.keys().isdisjoint(AMOUNT_NAMES):
            roles = {each.role for each in map(header_meaning, row) if isinstance(each, Meaning)}
            of_members = roles & {"birth_date", "pension", *(() if PROVISION in named else ["age"])}
            return None if of_members else AMOUNTS
    for grid in grids:
        try:
            if find_mortality(grid):
                return MORTALITY
        except InputError:
            return MORTALITY
    has_ages = any("age" in KEYS.match(row) for row in rows)
    return CURVE if not has_ages and any(map(find_layout, grids)) else None


@dataclass(frozen=True, eq=False)
class Sheet:
    """A sheet as it looks to someone who knows nothing of its words: a header, and mostly numbers below it."""

    grid: Grid
    row: int
    has_header: bool

    @classmethod
    def of(cls, grid: Grid, kind: Kind) -> "Sheet":
        rows = first_rows(grid)
        scores = [_MATCHERS[kind.name].score(row) * (sum(map(bool, row)) > 1) for row in rows]
        is_data = [sum(bool(readings(text)) for text in row) >= max(sum(map(bool, row)) / 2, 1) for row in rows]
        first = next((at for at in range(len(rows)) if all(is_data[at : at + 3])), 0)
        if rows and not any(is_data[first:]):
            first = 1
        if max(scores[: first + 1], default=0):
            return cls(grid, max(range(first + 1), key=lambda at: (scores[at], at)), True)
        if rows and _numbered(rows[first][1:]):
            return cls(grid, first, True)
        above = [at for at in range(first) if sum(map(bool, rows[at])) > 1]
        return cls(grid, above[-1], True) if above else cls(with_empty_header(grid), 0, False)

    @cached_property
    def labels(self) -> list[str]:
        return labels_of(self.grid.row(self.row))

    def cells(self, at: int) -> Cells:
        return self.grid.columns[at][self.row + 1 :]

    @cached_property
    def used(self) -> list[int]:
        return [at for at, cells in enumerate(self.grid.columns) if not cells[self.row :].blank().all()]

    @cached_property
    def numbers(self) -> dict[int, Floats]:
        """Of the columns that hold mostly numbers."""
        found = {}
        for at in self.used:
            cells = self.cells(at)[:_SAMPLE]
            values = parse_numbers(cells, self.grid.options.decimal, delimiter=self.grid.delimiter)[0]
            texts = [text for text in cells[:20].texts().to_pylist() if text]
            if sum(bool(readings(text)) for text in texts) > len(texts) / 2:
                found[at] = values[~np.isnan(values)]
        return found

    def rising(self) -> int | None:
        """The first column of numbers, if it counts up as ages and maturities do."""
        at = next(iter(self.numbers), None)
        return (
            at if at is not None and len(self.numbers[at]) > 2 and (np.diff(self.numbers[at][:20]) > 0).all() else None
        )


def _numbered(labels: Sequence[str]) -> list[int]:
    """The places of headers that count up by one, as years and ages do."""
    numbers = {at: int(text.lstrip("X")) for at, text in enumerate(labels) if re.fullmatch("X?[0-9]{1,4}", text)}
    counts_up = len(numbers) >= _FEWEST_NUMBERED and bool((np.diff(list(numbers.values())) == 1).all())
    return list(numbers) if counts_up else []


def proposed_columns(sheet: Sheet, kind: Kind) -> dict[str, str]:
    """A column of numbers whose meaning is not plain is left open."""
    found = _MATCHERS[kind.name].match(sheet.grid.row(sheet.row))
    roles = {at: role if len(places) == 1 else OPEN for role, places in found.items() for at in places}
    keys = dict(enumerate(sheet.labels))
    if kind is MORTALITY:
        if numbered := _numbered(sheet.labels):
            span = "..".join(sheet.labels[at].lstrip("X") for at in (numbered[0], numbered[-1]))
            keys |= dict.fromkeys(numbered, span)
            roles |= dict.fromkeys(numbered, DEATHS)
        roles = _mortality_roles(sheet) | roles
    key = {MORTALITY.name: "age", CURVE.name: "maturity"}.get(kind.name)
    if key and key not in found and (at := sheet.rising()) is not None:
        roles.setdefault(at, "year" if key == "age" and sheet.numbers[at][0] > 1800 else key)
    has_values = not set(roles.values()).isdisjoint((*VALUE_ROLES, "rate", *AMOUNT_NAMES))
    has_id = kind is not AMOUNTS or "id" in found
    is_open = {
        at: (at in sheet.numbers and not has_values) or (not has_id and at == sheet.used[0]) for at in sheet.used
    }
    return {keys[at]: roles.get(at, OPEN if is_open[at] else IGNORE) for at in sheet.used}


def _mortality_roles(sheet: Sheet) -> dict[int, str]:
    """Of two columns for one sex neither is preferred, except that q goes before survivors, which are rounded."""
    above, headers = labels_above(sheet.grid, sheet.row, 1), sheet.grid.row(sheet.row)
    named = {at: (said[0] or DEATHS, said[1]) for at in sheet.numbers if (said := described_by(headers[at], above[at]))}
    named = {at: each for at, each in named.items() if each[0] == DEATHS or (DEATHS, each[1]) not in named.values()}
    role_of, counts = {meaning: role for role, meaning in VALUE_ROLES.items()}, Counter(named.values())
    return {at: role_of.get(each, each[0]) if counts[each] == 1 else OPEN for at, each in named.items()}


def first_that_gives(
    wanted: Floats, drafts: Sequence[TableMapping], read: Callable[[TableMapping], Floats]
) -> TableMapping:
    """A proposal must give the figures that the file gives without it. The last draft is the fallback."""
    for draft in drafts[:-1]:
        with suppress(InputError):
            if (found := read(draft)).shape == wanted.shape and np.allclose(found, wanted, 1e-12, 0, equal_nan=True):
                return draft
    return drafts[-1]


def without_columns(draft: TableMapping) -> TableMapping:
    return replace(draft, columns={}, has_header=True)
