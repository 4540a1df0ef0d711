"""A column of numbers: find its one decimal mark, then convert it without a Python loop over the rows."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xlpension.messages.language import _
from xlpension.model.arrays import Bools, Floats
from xlpension.model.parameters import show
from xlpension.running.parallel import in_order
from xlpension.tables import arrow
from xlpension.tables.cells import NO_STORED_VALUE, Cells
from xlpension.tables.numbers import GROUPING, MARK_NAMES, TIDYING, ambiguity, grammar, quote, readings
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.problems import Finding

_SAMPLE = 1000
_DIGITS = b"0123456789"


@dataclass(frozen=True)
class Range:
    """The values that a column can have, both ends included."""

    low: float = -math.inf
    high: float = math.inf
    whole: bool = False

    def holds(self, values: Floats) -> Bools:
        inside = (values >= self.low) & (values <= self.high)
        return inside & (values == np.floor(values)) if self.whole else inside

    @property
    def allowed(self) -> str:
        kind = _("a whole number") if self.whole else _("a number")
        low, high = show(self.low), show(self.high)
        if math.isinf(self.high):
            return kind if math.isinf(self.low) else _("{kind} of at least {low}", kind=kind, low=low)
        if math.isinf(self.low):
            return _("{kind} of at most {high}", kind=kind, high=high)
        return _("{kind} from {low} to {high}", kind=kind, low=low, high=high)


ANY_NUMBER = Range()


def parse_numbers(
    cells: Cells,
    decimal: str | None = None,
    expected: Range = ANY_NUMBER,
    file_mark: Callable[[], str | None] = lambda: None,
    delimiter: str | None = None,
    options: ReadOptions = DETECT,
) -> tuple[Floats, list[Finding]]:
    """The numbers, NaN where blank or unreadable, and what is wrong with the unreadable ones.

    The decimal mark comes from the first that tells: `decimal`, the column, the rest of the file, the
    `expected` range, the delimiter. Whether the numbers lie in that range is for the caller to check.
    `options` serve only to name the flag that settles a doubt.
    """
    tidy = arrow.map_texts(_tidy, cells.written)
    mark = decimal or _mark_shown(tidy)
    values = _convert(tidy, mark or ".")
    unreadable = np.isnan(values) & ~arrow.is_empty(cells.written)
    findings = []
    if mark is None and any(map(_has_marks, arrow.chunks(tidy))):
        with_comma = _convert(tidy, ",")
        doubtful = (values != with_comma) & ~np.isnan(values)
        if doubtful.any():
            mark = (
                file_mark()
                or _mark_in_range(values[doubtful], with_comma[doubtful], expected)
                or _mark_by_delimiter(tidy, delimiter)
            )
        if mark == ",":
            values = with_comma
        elif mark is None and doubtful.any():
            values[doubtful] = np.nan
            # One option settles all the ambiguous cells, so they are reported in one line.
            first = doubtful & (np.cumsum(doubtful) == 1)
            findings.append(
                Finding(first, lambda index: _("which {doubt}", doubt=ambiguity(cells.text(index), options)))
            )
    if cells.stored is not None:
        unreadable |= np.isinf(cells.stored)
        values = np.where(np.isfinite(cells.stored), cells.stored, values)
    flag = options.flag("decimal") if decimal else None
    findings.append(Finding(unreadable, lambda index: _fault(cells.text(index), mark, flag)))
    return values, findings


def common_mark(columns: Iterable[Cells]) -> str | None:
    """The decimal mark on which the columns that hold only numbers agree, judged by their first rows."""
    marks = set()
    for cells in columns:
        tidy = arrow.map_texts(_tidy, cells.written[:_SAMPLE])
        mark = _mark_shown(tidy)
        if mark and (arrow.matches(tidy, grammar(mark)) | arrow.is_empty(tidy)).all():
            marks.add(mark)
    return marks.pop() if len(marks) == 1 else None


def _fault(text: str, mark: str | None, flag: str | None) -> str:
    if text == NO_STORED_VALUE:
        return _("so open the workbook in Excel, let it calculate and save it")
    if not mark or not readings(text):
        return _("which is not a number")
    if flag:
        return _("but {flag} says a {mark}; write all numbers the same way", flag=flag, mark=MARK_NAMES[mark])
    return _("but other cells have a {mark}; write all numbers the same way", mark=MARK_NAMES[mark])


def shown(cells: Cells, index: int) -> str:
    """A cell as a message names it."""
    value = cells.value(index)
    if value == NO_STORED_VALUE:
        return _("a formula without a stored value")
    return _("empty") if value is None else quote(value) if isinstance(value, str) else show(value)


def _tidy(chunk: arrow.Array) -> arrow.Array:
    others = arrow.characters(chunk).translate(None, _DIGITS + b".,")
    if not others or (not others.strip(b"-") and not pc.any(pc.ends_with(chunk, "-")).as_py()):
        return chunk
    for pattern, replacement, needs in TIDYING:
        if any(character.encode() in others for character in needs):
            chunk = pc.replace_substring_regex(chunk, pattern, replacement)
            others += replacement.encode()
    return chunk


def _has_marks(chunk: arrow.Array) -> bool:
    characters = arrow.characters(chunk)
    return b"." in characters or b"," in characters


def _mark_shown(tidy: arrow.Array) -> str | None:
    """The mark of most of the first cells that can be read in one way only."""
    for part in filter(_has_marks, arrow.chunks(tidy[:_SAMPLE]) + arrow.chunks(tidy[_SAMPLE:])):
        point, comma = (arrow.matches(part, grammar(mark)) for mark in ".,")
        if (point != comma).any():
            return "." if point.sum() >= comma.sum() else ","
    return None


def _mark_in_range(with_point: Floats, with_comma: Floats, expected: Range) -> str | None:
    # Most cells must be impossible the other way: one outlier may not rescale a whole column.
    point, comma = expected.holds(with_point).mean(), expected.holds(with_comma).mean()
    if min(point, comma) < 0.5 < max(point, comma):
        return "." if point > comma else ","
    return None


def _mark_by_delimiter(tidy: arrow.Array, delimiter: str | None) -> str | None:
    """Excel writes semicolons when the comma is the decimal mark; believe it of a fixed three decimals.

    A comma as the delimiter proves nothing: Dutch LibreOffice and Google Sheets write 12.500 beside it.
    """
    fixed = arrow.matches(tidy, ",[0-9]{3}%?$")
    return "," if delimiter == ";" and fixed.sum() > 1 and (fixed | arrow.is_empty(tidy)).all() else None


def _convert(tidy: arrow.Array, mark: str) -> Floats:
    parts = list(in_order(lambda chunk: _convert_chunk(chunk, mark), arrow.chunks(tidy), ahead=8))
    values = arrow.to_numpy(pa.chunked_array(parts, pa.float64()), np.float64, np.nan)
    values[np.isinf(values)] = np.nan
    return values


def _convert_chunk(chunk: arrow.Array, mark: str) -> arrow.Array:
    others = arrow.characters(chunk).translate(None, _DIGITS + b"-" + mark.encode())
    if not others:
        with suppress(pa.ArrowInvalid):
            return _cast(arrow.null_where(chunk, arrow.is_empty(chunk)), mark)
    chunk = arrow.null_where(chunk, ~arrow.matches(chunk, grammar(mark)))
    for old, new in ((GROUPING[mark], ""), (" ", ""), ("%", "e-2")):
        if old.encode() in others:
            chunk = pc.replace_substring(chunk, old, new)
    return _cast(chunk, mark)


def _cast(chunk: arrow.Array, mark: str) -> arrow.Array:
    return (chunk if mark == "." else pc.replace_substring(chunk, ",", ".")).cast(pa.float64())
