"""The one table that the [source] of a mapping makes of a file: its sheets stacked, and other tables joined to it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow.compute as pc

from xlpension.inputs.mapping.codes import key_of
from xlpension.inputs.mapping.declaration import SHEET_COLUMN, Join, Mapping
from xlpension.inputs.mapping.found import (
    SHEET_STEP,
    Found,
    Locator,
    first_rows,
    headers_of,
    repeated,
    replaced,
    table_of,
)
from xlpension.inputs.mapping.joining import joined
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _, join
from xlpension.tables import arrow
from xlpension.tables.cells import Cells
from xlpension.tables.headers import fold, split_unit
from xlpension.tables.options import ReadOptions
from xlpension.tables.problems import Problems
from xlpension.tables.reader import Grid, read_grids

Score = Callable[[Sequence[str]], int]
"""Higher for a row that is more likely the header."""
_OPTIONS = ("decimal", "encoding", "date_order", "latest_year")


@dataclass(frozen=True, eq=False)
class Sheets:
    """All of a file, read once, and the means to find the header in each sheet."""

    grids: Sequence[Grid]
    options: ReadOptions
    score: Score
    locate: Locator
    needs_amounts: bool = True

    @classmethod
    def of(
        cls, source: Any, options: ReadOptions, score: Score, locate: Locator, needs_amounts: bool = True
    ) -> "Sheets":
        """`source` is a file, a pandas DataFrame or a mapping of columns."""
        if not isinstance(source, str | Path):
            from xlpension.tables.parquet import frame_grid

            return cls([frame_grid(source, "members", options)], options, score, locate, needs_amounts)
        try:
            grids = read_grids(Path(source), replace(options, sheet=None), header_score=score)
        except InputError:
            if options.sheet is None:
                raise
            grids = read_grids(Path(source), options, header_score=score)  # The fault may be in another sheet.
        if not grids:
            raise InputError(_("{path}: has no worksheet", path=source))
        return cls(grids, options, score, locate, needs_amounts)

    def named(self, sheet: str) -> Grid:
        for grid in self.grids:
            if grid.sheet is not None and key_of(grid.sheet) == key_of(sheet):
                return grid
        sheets = ", ".join(repr(grid.sheet) for grid in self.grids if grid.sheet is not None)
        lack = _("has no sheet {sheet!r}; its sheets are {sheets}", sheet=sheet, sheets=sheets or _("none"))
        raise InputError(join(": ", (self.place, lack)))

    @property
    def place(self) -> str:
        """The file, without a sheet."""
        first = self.grids[0]
        return first.place.removesuffix(_("{path}, sheet {sheet!r}", path="", sheet=first.sheet))

    @property
    def chosen(self) -> Grid | None:
        """The sheet that an option names. A text file has no sheets to choose from."""
        return self.named(self.options.sheet) if self.options.sheet and self.grids[0].sheet else None

    def merit(self, grid: Grid, mapping: Mapping) -> int:
        return self.locate(headers_of(grid, mapping.source.header_rows, mapping.columns))[1]

    def best(self, mapping: Mapping, passed_over: Sequence[str] = ()) -> Grid:
        names = set(map(key_of, passed_over))
        grids = [grid for grid in self.grids if key_of(grid.sheet or "") not in names] or self.grids
        return max(grids, key=lambda grid: (not grid.hidden, self.merit(grid, mapping), grid.height))

    def table(self, grid: Grid, mapping: Mapping) -> Found:
        found = table_of(grid, self.locate, mapping.source.header_rows, mapping.columns, self.needs_amounts)
        return _emptied(found, mapping.source.empty)

    def assembled(self, mapping: Mapping) -> Found:
        source = mapping.source
        set_aside = [*source.ignore_sheets, *(each.sheet for each in source.join if each.sheet and not each.file)]
        grids = [self.named(sheet) for sheet in source.sheets] or [self.chosen or self.best(mapping, set_aside)]
        if self.chosen and grids != [self.chosen]:
            raise InputError(
                _(
                    "{mapping} says which sheets are read, so do not also choose {sheet!r}",
                    mapping=mapping.name,
                    sheet=self.options.sheet,
                )
            )
        parts = [self.table(grid, mapping) for grid in grids]
        has_name = len(parts) > 1 or (SHEET_COLUMN in mapping.columns and not parts[0].label_of(SHEET_COLUMN))
        found = _stacked(parts, self.place) if has_name and grids[0].sheet else parts[0]
        for each in source.join:
            found = joined(found, self._second_table(each, mapping), each, mapping)
        listed = set(map(key_of, set_aside))
        others = [grid for grid in self.grids if grid not in grids and key_of(grid.sheet or "") not in listed]
        return replace(found, others=[grid for grid in others if grid.height])

    def _second_table(self, second: Join, mapping: Mapping) -> Found:
        sheets = self
        if second.file:
            options = replace(self.options, sheet=None)
            sheets = Sheets.of(mapping.folder / second.file, options, self.score, self.locate)
        grid = sheets.named(second.sheet) if second.sheet else sheets.best(mapping)
        found = sheets.table(grid, mapping)
        if mapping.source.header_rows > 1 and not found.label_of(second.on[1]):  # Its own header has one row.
            found = sheets.table(grid, replace(mapping, source=replace(mapping.source, header_rows=1)))
        if (
            sheets is not self
            and (others := [each for each in sheets.grids if each is not grid and has_table(each)])
            and not second.sheet
        ):
            with located(sheets.place):
                raise InputError(_("has a table on sheet {sheet!r} too; give the join a sheet", sheet=others[0].sheet))
        return found


def options_for(mapping: Mapping, options: ReadOptions) -> ReadOptions:
    """An option that is given goes before the mapping's."""
    return replace(options, **{name: getattr(options, name) or getattr(mapping.source, name) for name in _OPTIONS})


def table_by(source: Any, options: ReadOptions, mapping: Mapping, needs_amounts: bool = True) -> Found:
    """The header is the first row with the most of the mapping's headers in it."""
    headers = (*mapping.columns, *(each.on[1] for each in mapping.source.join))
    known = {fold(form) for header in headers for form in (header, split_unit(header)[0])} - {""}

    def score(row: Sequence[str]) -> int:
        return len(known.intersection(map(fold, row)))

    def locate(rows: Sequence[Sequence[str]]) -> tuple[int, int]:
        scores = list(map(score, rows)) or [0]
        return scores.index(max(scores)), max(scores)

    return Sheets.of(source, options_for(mapping, options), score, locate, needs_amounts).assembled(mapping)


def has_table(grid: Grid) -> bool:
    """A sheet with mere lines of explanation has none."""
    return sum(sum(map(bool, row)) > 1 for row in first_rows(grid)) > 1


def _emptied(found: Found, texts: Sequence[str]) -> Found:
    def emptied(cells: Cells) -> Cells:
        is_empty = pc.is_in(pc.utf8_lower(cells.texts()), value_set=arrow.from_texts([each.lower() for each in texts]))
        return replaced(cells, arrow.to_numpy(is_empty, np.bool_))

    return (
        replace(found, table=replace(found.table, columns=list(map(emptied, found.table.columns)))) if texts else found
    )


@dataclass
class _ProblemsOfSheets(Problems):
    sheets: Sequence[str] = ()

    def add(self, row: int, message: str) -> None:
        sheet, row = divmod(row, SHEET_STEP)
        super().add(row, _("on sheet {sheet!r}, {problem}", sheet=self.sheets[sheet], problem=message))


def _stacked(parts: list[Found], place: str) -> Found:
    """A column that a sheet lacks is empty there."""
    for each in parts:
        each.table.problems.check()
    sheets, sizes = [str(each.table.sheet) for each in parts], [len(each.table) for each in parts]
    by_key = [{key_of(label): cells for label, cells in each.columns.items()} for each in parts]
    labels: dict[str, str] = {}
    for label in (label for each in parts for label in each.columns):
        labels.setdefault(key_of(label), label)
    columns = {
        label: Cells.join([own.get(key) or repeated("", size) for own, size in zip(by_key, sizes, strict=True)])
        for key, label in labels.items()
    }
    if SHEET_COLUMN not in labels:
        columns[SHEET_COLUMN] = Cells.join(list(map(repeated, sheets, sizes)))
    table = replace(
        parts[0].table,
        place=place,
        rows=np.concatenate([each.table.rows + SHEET_STEP * at for at, each in enumerate(parts)]),
        headers=list(columns),
        columns=list(columns.values()),
        positions={},
        above=(),
        problems=_ProblemsOfSheets(place, sheets=sheets),
        totals_faults={
            row + SHEET_STEP * at: fault
            for at, each in enumerate(parts)
            for row, fault in each.table.totals_faults.items()
        },
        notes=[note for each in parts for note in each.table.notes],
    )
    return Found(table, list(columns), [line for each in parts for line in each.lines], sheets=sheets)
