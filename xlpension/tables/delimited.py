"""CSV and other delimited text.

Python's csv module reads the first rows, where titles and the header are. Arrow reads the rest on all
cores if it is regular; rows of unequal length and line breaks inside cells send it back to the csv module.
"""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest
from pathlib import Path
from typing import TextIO

import pyarrow as pa
import pyarrow.csv

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.tables import arrow
from xlpension.tables.aligned import aligned_header, aligned_rows, ruled_rows
from xlpension.tables.cells import Cells
from xlpension.tables.decoding import Encoded
from xlpension.tables.grid import Grid, check_size
from xlpension.tables.options import ReadOptions

# How well a row of texts serves as the header that the caller is looking for.
HeaderScore = Callable[[Sequence[str]], int]

HEAD_ROWS = 200
_LONGEST_LINE, _CLOSING_BYTES = 2**18, 2**13
# The comma comes last, because it also stands inside numbers and titles.
_DELIMITERS = "\t;|,"


def read_delimited(path: Path, encoded: Encoded, options: ReadOptions, header_score: HeaderScore | None) -> Grid:
    check_size(encoded.lines, 1)
    # The csv module has one limit for the whole process, which is only raised here.
    csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_LINE))
    with path.open("rb") as binary:
        binary.seek(encoded.start)
        file = io.TextIOWrapper(binary, encoded.encoding, newline="")
        lines = _lines(file)
        first = list(islice(lines, HEAD_ROWS))
        if (ruled := ruled_rows(first, lines)) is not None:
            return Grid(str(path), _columns(ruled, encoded), options)
        delimiter = _delimiter(first, options, header_score)
        if header_score and (header := _aligned_header(first, delimiter, header_score)) is not None:
            return Grid(str(path), _columns(aligned_rows(chain(first, lines), header), encoded), options)
        records = _records(chain(first, lines), delimiter)
        head = list(islice(records, HEAD_ROWS))
        rows = [fields for fields, __ in head]
        if rows and _declared_delimiter(first[0]):
            rows[0] = []
        parts = [_columns(rows, encoded)]
        if len(head) == HEAD_ROWS:
            consumed = "".join(source for __, source in head)
            width = next((len(fields) for fields in reversed(rows) if fields), 1)
            rest = _read_regular(path, encoded, consumed, delimiter, width)
            parts += rest or []
            while rest is None and (batch := [fields for fields, __ in islice(records, 10_000)]):
                parts.append(_columns(batch, encoded))
    return Grid(str(path), _stack(parts), options, delimiter=delimiter, field_counts=list(map(len, rows)))


def _lines(file: TextIO) -> Iterator[str]:
    for number, line in enumerate(iter(lambda: file.readline(_LONGEST_LINE + 1), ""), 1):
        if len(line) >= _LONGEST_LINE and len(line.rstrip("\r\n")) >= _LONGEST_LINE:
            raise InputError(
                _(
                    "line {number} is too long; it must have under {most:,} characters",
                    number=number,
                    most=_LONGEST_LINE,
                )
            )
        yield line


def _declared_delimiter(line: str) -> str | None:
    match = re.fullmatch(r'"?sep=([\t!#-/:-@|~^])"?[;,\t ]*', line.rstrip("\r\n"), re.IGNORECASE)
    return match[1] if match else None


def _delimiter(lines: list[str], options: ReadOptions, header_score: HeaderScore | None) -> str:
    """The declared one, else the one that reveals the header, else the first that splits most lines."""
    if lines and (declared := _declared_delimiter(lines[0])):
        return declared
    bare = [re.sub('"[^"]*"', "", line) for line in lines if line.strip()]

    def merit(delimiter: str) -> tuple[int, bool, int]:
        score = _best_score(lines, delimiter, header_score) if header_score else 0
        split = 0 if delimiter == options.decimal else sum(delimiter in line for line in bare)
        most = split > len(bare) / 2
        return score, most, 0 if most else split

    best = max(_DELIMITERS, key=merit)
    only_commas = best not in "".join(bare) and any(re.search(r",\D|\D,|,.*,", line) for line in bare)
    return "," if only_commas and not header_score else best


def _best_score(lines: list[str], delimiter: str, header_score: HeaderScore) -> int:
    rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        return max(map(header_score, islice(rows, HEAD_ROWS // 2)), default=0)
    except csv.Error:
        return 0


def _aligned_header(lines: list[str], delimiter: str, header_score: HeaderScore) -> int | None:
    """Spaces set columns apart only if the delimiter does not. A comma may be a decimal mark."""
    separator = r"(?<!\d),|,(?!\d)" if delimiter == "," else re.escape(delimiter)
    if sum(bool(re.search(separator, line)) for line in lines) > len(lines) / 2:
        return None
    return aligned_header(lines, header_score, _best_score(lines, delimiter, header_score))


def _records(lines: Iterable[str], delimiter: str) -> Iterator[tuple[list[str], str]]:
    """The fields of each row, and the text they were read from."""
    held: list[str] = []

    def holding() -> Iterator[str]:
        for line in lines:
            held.append(line)
            yield line

    rows_read = width = 0
    try:
        for fields in csv.reader(holding(), delimiter=delimiter, skipinitialspace=True):
            if len(held) > 1:
                if _are_records(held, delimiter, width or len(fields)):
                    raise InputError(
                        _(
                            'row {row}: a quote (") opens a cell that swallows the rows up to row {last}; remove that '
                            'quote and the one that closes it, or double them ("")',
                            row=rows_read + 1,
                            last=rows_read + len(held),
                        )
                    )
                # A stray quote swallows the rows after it; only strict reading notices.
                list(csv.reader(held, delimiter=delimiter, skipinitialspace=True, strict=True))
            yield fields, "".join(held)
            held.clear()
            rows_read, width = rows_read + 1, len(fields) if len(fields) > 1 else width
    except csv.Error:
        raise InputError(
            _(
                'row {row}: a quote (") is not closed, or a cell is far too long; a quote inside a cell must '
                'be doubled ("")',
                row=rows_read + 1,
            )
        ) from None


def _are_records(lines: list[str], delimiter: str, width: int) -> bool:
    """Whether the lines of one row look like rows themselves. A comma in a sentence has a space after it.

    With two columns that proves nothing, and a swallowed row then spoils a number or an id that is checked.
    """
    counts = [line.count(delimiter) - (line.count(", ") if width < 4 and delimiter == "," else 0) for line in lines]
    return width > 2 and sum(count >= width - 1 for count in counts) > 1


def _columns(rows: list[list[str]], encoded: Encoded) -> list[Cells]:
    check_size(encoded.lines, max(map(len, rows), default=0))
    columns = list(zip_longest(*rows, fillvalue="")) or [("",) * len(rows)]
    return [Cells.of(arrow.from_texts(column)) for column in columns]


def _read_regular(path: Path, encoded: Encoded, head: str, delimiter: str, width: int) -> list[list[Cells]] | None:
    """The rows after `head`, or None unless each is one line of `width` fields. Closing lines may be shorter."""
    names = list(map(str, range(width)))
    try:
        with _as_utf8(path, encoded.encoding, encoded.start + len(head.encode(encoded.encoding))) as source:
            start = source.tell()
            closing = _closing_lines(source, delimiter, width)
            table = pyarrow.csv.read_csv(
                source.get_stream(start, source.size() - start - len(closing)),
                pyarrow.csv.ReadOptions(column_names=names),
                pyarrow.csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
                pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
            )
    except pa.ArrowInvalid:
        return None
    for column in table.columns:
        for characters in map(arrow.characters, arrow.chunks(column)):
            # Arrow does not see a quote that follows a space as opening a cell.
            if b"\n" in characters or b"\r" in characters or (b'"' in characters and b' "' in characters):
                return None
    closing_rows = list(
        csv.reader(io.StringIO(closing.decode(), newline=""), delimiter=delimiter, skipinitialspace=True)
    )
    return [[Cells.of(column) for column in table.columns], *([_columns(closing_rows, encoded)] if closing else [])]


def _closing_lines(source: pa.NativeFile, delimiter: str, width: int) -> bytes:
    """The last lines that have too few fields, so that `Bron: CBS` does not cost a long file its speed."""
    size = min(source.size() - source.tell(), _CLOSING_BYTES)
    lines = source.read_at(size, source.size() - size).splitlines(keepends=True)[1:]
    closing: list[bytes] = []
    for line in reversed(lines):
        if line.count(delimiter.encode()) >= width - 1 or line.count(b'"') % 2:
            break
        closing.insert(0, line)
    return b"".join(closing)


def _as_utf8(path: Path, encoding: str, start: int) -> pa.NativeFile:
    if encoding == "utf-8":
        source = pa.OSFile(str(path))
        source.seek(start)
        return source
    recoded = pa.BufferOutputStream()
    with path.open("rb") as binary:
        binary.seek(start)
        file = io.TextIOWrapper(binary, encoding, newline="")
        while text := file.read(2**20):
            recoded.write(text.encode())
    return pa.BufferReader(recoded.getvalue())


def _stack(parts: list[list[Cells]]) -> list[Cells]:
    width = max(map(len, parts))
    filled = [part + [Cells(arrow.blanks(len(part[0])))] * (width - len(part)) for part in parts]
    return [Cells.join(pieces) for pieces in zip(*filled, strict=True)]
