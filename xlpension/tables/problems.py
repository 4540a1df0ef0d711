"""Bad cells are collected, so that one run names them all."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join
from xlpension.model.arrays import Bools

LISTED = 20


@dataclass(frozen=True)
class Finding:
    """The cells of a column that share a fault, and the words for the one at an index."""

    mask: Bools
    describe: Callable[[int], str]


@dataclass
class Problems:
    """The first problems of a file by row number, and the count of all."""

    place: str
    count: int = 0
    _first: list[tuple[int, str]] = field(default_factory=list)

    def add(self, row: int, message: str) -> None:
        self.count += 1
        self._first.append((row, message))

    def add_all(self, finding: Finding, row_of: Callable[[int], int]) -> None:
        indices = np.flatnonzero(finding.mask)
        for index in indices[:LISTED].tolist():
            self.add(row_of(index), finding.describe(index))
        self.count += max(len(indices) - LISTED, 0)

    def check(self) -> None:
        """Raise one refusal that lists them, if there are any."""
        first = sorted(self._first, key=lambda problem: problem[0])[:LISTED]
        lines = [_("row {row}: {problem}", row=row, problem=message) for row, message in first]
        if self.count == 1:
            raise InputError(join(": ", (self.place, lines[0])))
        if self.count > len(lines):
            lines.append(_("and {count:,} more", count=self.count - len(lines)))
        if lines:
            heading = _("{place}: {count:,} problems", place=self.place, count=self.count)
            raise InputError(join("\n  ", [heading, *lines]))
