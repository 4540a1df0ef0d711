"""Lines that the writing program adds to a table: rulers, a repeated header, a row count and a closing record."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Bools
from xlpension.tables import arrow
from xlpension.tables.grid import Grid
from xlpension.tables.numbers import quote, readings
from xlpension.tables.table import Table
from xlpension.tables.totals import column_numbers, differs

_RULER = r"^[-=_+:| ]*$"
_RULER_OPENINGS = (b"--", b"==", b"__", b"+-", b"+=", b":-", b"|-")
_LAST_LINES = 12
_ROWS = r"(?:data ?)?(?:rows?|row\(s\)|records?|record\(s\)|lines?|rij(?:en|\(en\))?|regels?|regel\(s\))"
_COUNT = r"(?P<count>[0-9]{1,3}(?:[., ][0-9]{3})+|[0-9]{1,12})"
_NUMBER_OF = r"(?:(?:totaal )?aantal|(?:total )?number of|tota?al|no\.? of|#)"
_ROW_COUNTS = (
    re.compile(rf"[-(\[* ]*(?:tota?al:? )?{_COUNT} {_ROWS}(?: [^\W\d]+){{0,3}}(?: \([\d., ]+\w+\))?[-)\].* ]*", re.I),
    re.compile(rf"(?:{_NUMBER_OF} ?{_ROWS}|{_ROWS}(?: ?count)?)(?: [^\W\d]+)? ?[:= ] ?{_COUNT}\.?", re.I),
)
# `Aantal deelnemers: 7` may count persons that have several rows each.
_OTHER_COUNT = re.compile(rf"(?:(?:totaal )?aantal|(?:total )?number of) [^\W\d]+ ?[:= ] ?{_COUNT}\.?", re.I)
_CLOSING = re.compile(
    r"[#*<\[ ]*(?:trailer|trlr?|eof|end|einde?|footer|(?:sluit|staart|slot|eind|controle|trailer ?)(?:record|regel)"
    r"|end of (?:file|data)|einde bestand)[#*>\]: ]*",
    re.I,
)
# These may as well be the id or the code of an ordinary row.
_CLOSING_CODE = re.compile(r"[TZ]|ZZ+|9+")
_STAMP = re.compile(r"(?:19|20)\d\d[01]\d[0-3]\d(?:\d{4}|\d{6})?")
_AFTERWORD = re.compile(r"(?:completion time|voltooiingstijd|elapsed|verstreken|time|tijd) ?:.*|[-=_+| ]*", re.I)


def ruled_or_repeated(grid: Grid, header_row: int) -> Bools:
    """Which rows below the header are a line of dashes, or the header again, as on each page of a report."""
    headers, found = grid.row(header_row), np.zeros(grid.height - header_row - 1, np.bool_)
    body, first = [cells[header_row + 1 :] for cells in grid.columns], next((i for i, h in enumerate(headers) if h), 0)
    suspects = found.copy()
    for cells in body[: first + 2]:
        suspects |= arrow.opens_with(cells.written, _RULER_OPENINGS, "^[-=_+:| ]{2,}$", b"-=_")
    if suspects.any():
        found[suspects] = np.all([arrow.matches(cells[suspects].texts(), _RULER) for cells in body], axis=0)
    if sum(map(bool, headers)) > 1 and (suspects := _equal(body[first].written, headers[first])).any():
        found[suspects] |= np.all([_equal(c[suspects].texts(), h) for c, h in zip(body, headers, strict=True)], axis=0)
    return found


def _equal(texts: arrow.Array, text: str) -> Bools:
    return arrow.to_numpy(pc.equal(texts, arrow.text_scalar(text)), np.bool_)


@dataclass(frozen=True)
class ClosingRecord:
    """The line with which a program ends its output, and the figures by which it vouches for the rows."""

    row: int
    texts: Sequence[str]
    count: int | None = None
    """If the line is nothing but a count."""
    counts_rows: bool = True


def closing_record(grid: Grid, header_row: int, end: int) -> ClosingRecord | None:
    """The last line before `end`, where the footer starts, or one in that footer."""
    for row in range(grid.height - 1, max(min(end, grid.height) - _LAST_LINES, header_row), -1):
        texts = [text for text in grid.row(row) if text]
        line = " ".join(texts)
        for pattern in (*_ROW_COUNTS, _OTHER_COUNT):
            if match := pattern.fullmatch(line):
                return ClosingRecord(row, texts, int(re.sub(r"\D", "", match["count"])), pattern is not _OTHER_COUNT)
        if texts and row > header_row + 1 and _closes(grid, header_row, row, texts):
            return ClosingRecord(row, texts)
        if row < end and not _AFTERWORD.fullmatch(line):
            break
    return None


def _closes(grid: Grid, header_row: int, row: int, texts: list[str]) -> bool:
    """A closing record is shorter than the row before it, unless it counts the rows."""
    is_shorter = len(texts) < sum(map(bool, grid.row(row - 1))) or not any(grid.row(row - 1))
    counts_rows = str(row - header_row - 1) in (text.lstrip("0") for text in texts[1:])
    if _CLOSING.fullmatch(texts[0]):
        return is_shorter or counts_rows
    return bool(_CLOSING_CODE.fullmatch(texts[0])) and is_shorter and counts_rows and len(texts) <= grid.width - 2


def check_closing_record(record: ClosingRecord, table: Table, grid: Grid, totals_rows: int) -> None:
    """A file that was cut short or filtered afterwards no longer agrees with it."""
    counts = {len(table), len(table) + totals_rows}
    if record.count is None:
        fault = _wrong_figure(record, table, {*counts, record.row + 1})
    elif record.count in counts or (not record.counts_rows and _counts_something(record.count, table)):
        return
    else:
        fault = str(record.count)
    if fault:
        raise InputError(
            _(
                "{place}: row {row}: the closing line {line} says {figure}, which is neither the number of rows, "
                "{count:,}, nor the sum of a column; rows may be missing, so export the file again or delete that line",
                place=grid.place,
                row=record.row + grid.first_row,
                line=quote(" ".join(record.texts)),
                figure=fault,
                count=len(table),
            )
        )


def _counts_something(count: int, table: Table) -> bool:
    return any(len(cells.distinct[0]) == count for cells in table.columns) or _is_a_sum([count], table)


def _wrong_figure(record: ClosingRecord, table: Table, counts: set[int]) -> str | None:
    for text in record.texts[1:]:
        values = list(readings(text).values())
        if values and counts.isdisjoint(values) and not _STAMP.fullmatch(text) and not _is_a_sum(values, table):
            return text
    return None


def _is_a_sum(values: Sequence[float], table: Table) -> bool:
    """Of any column, also in cents."""
    totals = np.array([*values, *(value / 100 for value in values)])
    columns = (np.nan_to_num(column_numbers(table, at))[:, None] for at in range(len(table.columns)))
    return any(column.any() and not differs(totals, column).all() for column in columns)
