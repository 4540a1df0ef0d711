"""A sheet or text file as it stands, for layouts that are not a table with a header."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.running import limits
from xlpension.tables import arrow
from xlpension.tables.addresses import address, position
from xlpension.tables.cells import Cells
from xlpension.tables.number_columns import ANY_NUMBER, Range, common_mark, parse_numbers, shown
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.problems import Finding, Problems

ALL = slice(None)
# A cell takes about 8 bytes in memory even if the file spends none on it.
TABLE_CELLS = limits.TEXT_FILE_BYTES // 8


@dataclass(frozen=True, eq=False)
class Grid:
    """Cells by row and column, both counted from 0: A1 is (0, 0). Cells beyond the edge are blank."""

    place: str
    columns: Sequence[Cells]
    options: ReadOptions = DETECT
    sheet: str | None = None
    hidden: bool = False
    # Of a text file: its delimiter, and how many fields each of its first rows has.
    delimiter: str | None = None
    field_counts: Sequence[int] = ()
    # The number by which a user knows row 0. In Parquet that row holds the names and is not counted.
    first_row: int = 1
    # The date from which a workbook counts its days.
    day_zero: dt.date | None = None

    @property
    def height(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    @property
    def width(self) -> int:
        return len(self.columns)

    def value(self, row: int, column: int) -> float | str | None:
        """A float where a workbook stores a number, None for a blank, otherwise text (also `#N/A`)."""
        return self.columns[column].value(row) if row < self.height and column < self.width else None

    def at(self, address: str) -> float | str | None:
        """The value at an address such as `B3`."""
        return self.value(*position(address))

    def row(self, row: int) -> list[str]:
        """One row as text."""
        return [cells.text(row) if row < self.height else "" for cells in self.columns]

    def lines(self, rows: Iterable[int]) -> tuple[str, ...]:
        """Those of these rows that are not empty, each as one line of text."""
        lines = (" ".join(" ".join(self.row(row)).split()) for row in rows)
        return tuple(filter(None, lines))

    def block(self, rows: slice = ALL, columns: slice = ALL) -> list[Cells]:
        """The columns of a rectangle, filled up with blanks where it passes the edge."""
        down, across = _span(rows, self.height), _span(columns, self.width)
        inside = [self.columns[c][down.start : down.stop] for c in across if c < self.width]
        inside += [Cells.join([])] * (len(across) - len(inside))
        return [Cells.join([cells, Cells(arrow.blanks(len(down) - len(cells)))]) for cells in inside]

    def numbers(
        self, rows: slice = ALL, columns: slice = ALL, expected: Range = ANY_NUMBER, allow_blank: bool = False
    ) -> Floats:
        """A rectangle as a matrix, blanks as NaN. Its bad cells are refused together, by address."""
        down, across = _span(rows, self.height), _span(columns, self.width)
        cells = Cells.join(self.block(rows, columns))
        values, findings = parse_numbers(
            cells, self.options.decimal, expected, lambda: common_mark(self.block(rows)), self.delimiter, self.options
        )
        outside = ~np.isnan(values) & ~expected.holds(values)
        if not allow_blank:
            outside |= cells.blank()
        problems = Problems(self.place)
        out_of_range = Finding(outside, lambda index: _("but it must be {allowed}", allowed=expected.allowed))
        for finding in [*findings, out_of_range]:

            def describe(index: int, finding: Finding = finding) -> str:
                column, row = divmod(index, len(down))
                cell = address(down[row], across[column])
                return _(
                    "cell {cell} is {found}, {fault}",
                    cell=cell,
                    found=shown(cells, index),
                    fault=finding.describe(index),
                )

            problems.add_all(Finding(finding.mask, describe), lambda i: down[i % len(down)] + self.first_row)
        problems.check()
        return values.reshape(len(across), len(down)).T

    def number(self, row: int, column: int, expected: Range = ANY_NUMBER) -> float:
        return float(self.numbers(slice(row, row + 1), slice(column, column + 1), expected)[0, 0])


def check_size(rows: int, columns: int, most_cells: int = TABLE_CELLS) -> None:
    for count, most, unit in (
        (rows, limits.TABLE_ROWS, _("rows")),
        (columns, limits.TABLE_COLUMNS, _("columns")),
        (rows * columns, most_cells, _("cells")),
    ):
        if count > most:
            raise InputError(_("has {count:,} {unit}; at most {most:,} can be read", count=count, unit=unit, most=most))


def _span(part: slice, size: int) -> range:
    return range(part.start or 0, size if part.stop is None else part.stop)
