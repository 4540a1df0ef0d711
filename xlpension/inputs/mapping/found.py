"""The table of one sheet or text file, with a label for each column."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
import pyarrow.compute as pc

from xlpension.inputs.mapping.codes import key_of
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Bools
from xlpension.tables import arrow
from xlpension.tables.addresses import column_letters
from xlpension.tables.cells import Cells
from xlpension.tables.headers import Column, HeaderMatcher, fold, labels_of, split_unit
from xlpension.tables.numbers import quote
from xlpension.tables.reader import Grid, Table, find_table

Locator = Callable[[Sequence[Sequence[str]]], tuple[int, int]]
"""Which of a sheet's first rows is the header, and a score to compare sheets by."""
SHEET_STEP = 10**8
"""In stacked sheets, row 7 of the third sheet has the number 2 * SHEET_STEP + 7."""
_TITLE_ROWS, _LISTED = 100, 40


@dataclass(frozen=True, eq=False)
class Found:
    table: Table
    labels: list[str]
    """By position: the header, with the column's letter if that alone is empty or not unique."""
    lines: list[str]
    """The titles, the footnotes and the names of the sheets."""
    notes: Sequence[str] = ()
    sheets: Sequence[str] = ()
    """Those that are stacked."""
    others: Sequence[Grid] = field(default=())
    """The sheets that are neither read nor listed."""

    def label_of(self, header: str) -> str | None:
        """Capitals, spaces and punctuation may differ, as long as one column fits."""
        for form in (str, key_of, fold):
            if len(labels := [label for label in self.labels if form(label) == form(header)]) == 1:
                return labels[0]
        return None

    def cells(self, header: str) -> Cells:
        if (label := self.label_of(header)) is None:
            raise InputError(self.lacks(header))
        return self.table.columns[self.labels.index(label)]

    def lacks(self, *headers: str) -> str:
        return _(
            "{place} has no column {headers}; it has {labels}",
            place=self.table.place,
            headers=", ".join(map(repr, headers)),
            labels=", ".join(map(quote, self.labels[:_LISTED])),
        )

    def row_name(self, index: int) -> str:
        """What follows the word `row` in a message."""
        sheet, row = divmod(int(self.table.rows[index]), SHEET_STEP)
        return _("{row} of sheet {sheet!r}", row=row, sheet=self.sheets[sheet]) if self.sheets else str(row)

    def with_columns(self, columns: dict[str, Cells]) -> "Found":
        """These in place of its own."""
        table = replace(self.table, headers=list(columns), columns=list(columns.values()), positions={}, above=())
        return replace(self, table=table, labels=list(columns))

    @property
    def columns(self) -> dict[str, Cells]:
        """By label, without those that have neither a header nor a cell."""
        return {
            label: cells
            for label, header, cells in zip(self.labels, self.table.headers, self.table.columns, strict=True)
            if header or not cells.blank().all()
        }


def first_rows(grid: Grid) -> list[Sequence[str]]:
    return list(zip(*(cells[:_TITLE_ROWS].texts().to_pylist() for cells in grid.columns), strict=True))


def headers_of(grid: Grid, header_rows: int, known: Collection[str] = ()) -> list[Sequence[str]]:
    """For each of the first rows, the headers that it gives if it is the last header row."""
    rows = first_rows(grid)
    if header_rows < 2:
        return rows
    folded = set(map(fold, known))
    blocks = (rows[last - header_rows + 1 : last + 1] for last in range(header_rows - 1, len(rows)))
    return [*[()] * (header_rows - 1), *(_joined(block, folded) if any(block[0][1:]) else () for block in blocks)]


def _joined(rows: Sequence[Sequence[str]], known: set[str]) -> list[str]:
    """A merged heading is stored in its first cell only. It runs on to the next, unless the mapping shows its end."""
    headers, headings = [], [""] * len(rows)
    for texts in zip(*rows, strict=True):
        first = next((level for level, text in enumerate(texts) if text), len(texts))
        filled = [*headings[:first], *texts[first:]] if any(texts) else list(texts)
        whole, own = (" ".join(filter(None, each)) for each in (filled, texts))
        ends_here = fold(whole) not in known and fold(own) in known
        # A heading with nothing below it is merged downwards, and so covers no other column.
        headings = list(texts) if ends_here else filled
        headings = [text if any(headings[level + 1 :]) else "" for level, text in enumerate(headings)]
        headers.append(own if ends_here else whole)
    return headers


def interlock(rows: Sequence[Sequence[str]], upper: int) -> bool:
    """Whether two rows of words each fill gaps in the other, as a header with merged cells does."""
    if not 0 <= upper < len(rows) - 2 or any(text[:1].isdigit() and len(text) != 4 for text in rows[upper + 1]):
        return False
    pairs = list(zip(rows[upper], rows[upper + 1], strict=True))
    has_merged = any(first[0] and first[1] and not second[0] and second[1] for first, second in pairwise(pairs))
    return has_merged and any(above and not below for above, below in pairs[1:])


def table_of(
    grid: Grid, locate: Locator, header_rows: int, known: Collection[str] = (), needs_amounts: bool = True
) -> Found:
    """`known` are the headers that a mapping lists."""
    if header_rows:
        candidates = headers_of(grid, header_rows, known)
        row = locate(candidates)[0]
        if header_rows > 1 and row < len(candidates) and candidates[row]:
            grid = _with_header(grid, row - header_rows + 1, row + 1, candidates[row])
    else:
        grid, row = _with_header(grid, 0, 0, [f"[{column_letters(at)}]" for at in range(grid.width)]), 0
    headers = grid.row(row)
    counts = Counter(fold(split_unit(header)[0]) for header in headers)
    unique = [header for header in headers if not header_rows or counts[fold(split_unit(header)[0])] == 1]
    landmarks = [Column(header) for header in unique if HeaderMatcher([Column(header)]).match([header])]
    if not needs_amounts:  # Beside supplied cash flows a row may hold just an id; it is no footnote.
        landmarks[1:] = [replace(column, required=False) for column in landmarks[1:]]
    if (table := find_table(grid, landmarks) if landmarks else None) is None:
        raise InputError(_("{place}: is empty or has no header row, such as id, birth_date, pension", place=grid.place))
    return Found(
        table, labels_of(table.headers), [line for line in (*table.titles, *table.footers, grid.sheet) if line]
    )


def _with_header(grid: Grid, start: int, stop: int, headers: Sequence[str]) -> Grid:
    """With one header row in place of the rows from `start` to `stop`. The rows below keep their numbers."""
    padding = [""] * max(stop - start - 1, 0)
    columns = [
        Cells.join([cells[:start], Cells.of(arrow.from_texts([*padding, header])), cells[stop:]])
        for cells, header in zip(grid.columns, headers, strict=True)
    ]
    if stop > start:
        return replace(grid, columns=columns)
    counts = [*grid.field_counts[:1], *grid.field_counts]
    return replace(grid, columns=columns, first_row=grid.first_row - 1, field_counts=counts)


def repeated(value: str | float, length: int) -> Cells:
    if isinstance(value, str):
        return Cells(arrow.from_texts([value]).take(arrow.from_numpy(np.zeros(length, np.int8))))
    return Cells(arrow.blanks(length), np.full(length, value))


def replaced(cells: Cells, rows: Bools, other: Cells | None = None) -> Cells:
    """With the `other` cells on these rows, or else with nothing there."""
    if not rows.any():
        return cells
    texts = arrow.text_scalar("") if other is None else other.written
    written = pc.if_else(arrow.from_numpy(rows), texts, cells.written)
    stored = [None if each is None else each.stored for each in (other, cells)]
    if all(each is None for each in stored):
        return Cells(written)
    return Cells(written, np.where(rows, *(np.nan if each is None else each for each in stored)))
