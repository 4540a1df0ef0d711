"""Text whose columns are set apart by spaces, as statistical programs print them."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import chain

from xlpension.messages.errors import InputError
from xlpension.messages.language import _

_ROW_COUNT = re.compile(r"\s*\(?\d+ (row|record|rij)")


def ruled_rows(first: Sequence[str], rest: Iterable[str]) -> list[list[str]] | None:
    """The rows of a database's printout, in which dashes below the header mark each column. None for other text."""
    at = next((at for at, line in enumerate(first) if at and re.fullmatch(r" *-+( +-+)+\s*", line)), None)
    if at is None:
        return None
    starts = [0, *(gap.end() for gap in re.finditer("- +(?=-)", first[at]))]

    def fits(line: str) -> bool:
        return len(line.rstrip()) > starts[1] and all(not line[start - 1 : start].strip() for start in starts[1:])

    def cells(line: str) -> list[str]:
        if not fits(line) or _ROW_COUNT.match(line):
            return [" ".join(line.split())]
        return [line[start:end].strip() for start, end in zip(starts, [*starts[1:], None], strict=True)]

    if not all(map(fits, first[at - 1 : at + 2])):
        return None
    return [*([" ".join(line.split())] for line in first[: at - 1]), *map(cells, chain(first[at - 1 :], rest))]


def aligned_header(lines: Sequence[str], header_score: Callable[[Sequence[str]], int], to_beat: int) -> int | None:
    """The line that scores above `to_beat` as a header, and has as many words as most lines."""
    rows = [line.split() for line in lines]
    widths = Counter(len(row) for row in rows if row)
    width, count = widths.most_common(1)[0] if widths else (0, 0)
    if width < 2 or count <= widths.total() / 2:
        return None
    return next((at for at, row in enumerate(rows) if len(row) == width and header_score(row) > to_beat), None)


def aligned_rows(lines: Iterable[str], header: int) -> list[list[str]]:
    """A title or a footer stays one cell."""
    rows: list[list[str]] = []
    for at, line in enumerate(lines):
        words = line.split()
        if at == header or (at > header and len(words) == len(rows[header]) and any(w[-1].isdigit() for w in words)):
            rows.append(words)
        elif at > header and words and words[0][0].isdigit() and not _ROW_COUNT.match(line):
            # Spaces do not show which of the cells is the empty one.
            raise InputError(
                _(
                    "row {row}: has {count} {count:value|values}, but the header has {width}; "
                    "between spaces no cell may be empty",
                    row=at + 1,
                    count=len(words),
                    width=len(rows[header]),
                )
            )
        else:
            rows.append([" ".join(words)])
    return rows
