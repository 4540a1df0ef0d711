"""Rectangles of cells, so that an address is stated once and everything else is derived from it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from xlpension.tables.addresses import column_letters, position


@dataclass(frozen=True)
class Area:
    """Rows and columns count from 0. With a `sheet`, the references name it; see `Sheet.here`."""

    top: int
    left: int
    height: int = 1
    width: int = 1
    sheet: str = ""

    @classmethod
    def at(cls, address: str) -> "Area":
        """From "C3" or "C17:C79"."""
        first, _, last = address.partition(":")
        for corner in (first, last or first):
            if not re.fullmatch("[A-Z]{1,3}[1-9][0-9]*", corner):
                raise ValueError(f"{corner} is not a cell address")
        (top, left), (bottom, right) = position(first), position(last or first)
        return cls(top, left, bottom - top + 1, right - left + 1)

    def on(self, sheet: str) -> "Area":
        return replace(self, sheet=sheet)

    def cell(self, row: int = 0, column: int = 0) -> "Area":
        """The cell at this offset from the top left; it may lie outside the area."""
        return Area(self.top + row, self.left + column, 1, 1, self.sheet)

    def row(self, index: int) -> "Area":
        return Area(self.top + index, self.left, 1, self.width, self.sheet)

    def column(self, index: int) -> "Area":
        return Area(self.top, self.left + index, self.height, 1, self.sheet)

    def shifted(self, rows: int = 0, columns: int = 0) -> "Area":
        return replace(self, top=self.top + rows, left=self.left + columns)

    def resized(self, height: int | None = None, width: int | None = None) -> "Area":
        return replace(self, height=height or self.height, width=width or self.width)

    def overlaps(self, other: "Area") -> bool:
        (top, left, bottom, right), (low, first, high, last) = self.corners, other.corners
        return self.sheet == other.sheet and top <= high and low <= bottom and left <= last and first <= right

    def offsets(self) -> Iterator[tuple[int, int]]:
        return ((row, column) for row in range(self.height) for column in range(self.width))

    @property
    def corners(self) -> tuple[int, int, int, int]:
        return self.top, self.left, self.top + self.height - 1, self.left + self.width - 1

    def _reference(self, column_mark: str, row_mark: str) -> str:
        top, left, bottom, right = self.corners
        address = f"{column_mark}{column_letters(left)}{row_mark}{top + 1}"
        if (top, left) != (bottom, right):
            address += f":{column_mark}{column_letters(right)}{row_mark}{bottom + 1}"
        if not self.sheet:
            return address
        quoted = self.sheet if re.fullmatch("[A-Za-z]{2,}", self.sheet) else f"'{self.sheet}'"
        return f"{quoted}!{address}"

    @property
    def relative(self) -> str:
        return self._reference("", "")

    @property
    def fixed_column(self) -> str:
        return self._reference("$", "")

    @property
    def fixed_row(self) -> str:
        return self._reference("", "$")

    def __str__(self) -> str:
        """The absolute reference, for use in a formula."""
        return self._reference("$", "$")


def as_area(place: Area | str) -> Area:
    return Area.at(place) if isinstance(place, str) else place
