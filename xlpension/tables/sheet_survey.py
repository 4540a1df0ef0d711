"""What calamine does not tell about a sheet, read from the file itself.

It gives error cells and formulas without a stored value as blanks, and it reserves memory for the whole
rectangle around the filled cells, so that one stray cell can end the process. It also copies a shared text
into every cell that refers to it.
"""

import posixpath
import re
import struct
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, dropwhile, pairwise, takewhile
from typing import IO
from xml.etree import ElementTree
from zipfile import ZipFile

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.running import limits
from xlpension.tables.addresses import address, position
from xlpension.tables.cells import NO_STORED_VALUE
from xlpension.tables.grid import check_size

# calamine takes 32 bytes for each cell of the rectangle.
SHEET_CELLS = limits.WORKBOOK_UNPACKED_BYTES // 32
_SPARSE_CELLS = 20 * limits.RANGE_CELLS

_CELL = rb"<(?:\w+:)?c\s"
_FILLED = re.compile(_CELL + rb"""[^>]*?\br=["']([A-Z]+)([0-9]+)["'][^>]*(?<!/)>""")
_WHOLE_CELL = re.compile(rb"<(?:\w+:)?c(\s[^>]*)?(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_FORMULA = re.compile(rb"[<:]f[\s>/]")
_ERROR_TYPE = re.compile(rb"""t=["']e["']""")
_VALUE = re.compile(rb"[<:]v(?:\s[^>]*)?>([^<]+)<")
_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si[\s>/]")
_SHARED_CELL = re.compile(
    rb"""t\s*=\s*["']s["'][^>]*(?<!/)>\s*(?:</?(?:\w+:)?f\b[^>]*>[^<]*)*<(?:\w+:)?v\b[^>]*>\s*([0-9]+)"""
)
_BIFF_TEXTS, _BIFF_CONTINUED, _BIFF_SHARED_CELL = 0xFC, 0x3C, 0xFD
ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


@dataclass
class Survey:
    rows: int = 0
    columns: int = 0
    filled: int = 0
    # The bytes of text that the file holds once and the cells repeat.
    repeated: int = 0
    # The text to show for each cell, by row and column, that must not pass for a blank.
    faults: dict[tuple[int, int], str] = field(default_factory=dict)

    def include(self, rows: int, columns: int, filled: int) -> None:
        self.rows, self.columns = max(self.rows, rows), max(self.columns, columns)
        self.filled += filled

    def check(self) -> None:
        if self.rows * self.columns > max(_SPARSE_CELLS, 20 * self.filled):
            raise InputError(
                _(
                    "reaches to {cell} with only {filled:,} cells filled; delete the stray cells far below or beside "
                    "the table",
                    cell=address(self.rows - 1, self.columns - 1),
                    filled=self.filled,
                )
            )
        check_size(self.rows, self.columns, SHEET_CELLS)


def xlsx_text_sizes(archive: ZipFile) -> list[int]:
    """Of each shared text, with its markup."""
    data = optional_part(archive, "xl/sharedStrings.xml")
    return [end - start for start, end in pairwise([*(m.start() for m in _SHARED_TEXT.finditer(data)), len(data)])]


def survey_xlsx(archive: ZipFile, sheet: str, text_sizes: Sequence[int]) -> Survey:
    survey = Survey()
    with archive.open(xlsx_part(archive, sheet)) as part:
        for block in whole_rows(part):
            if cells := _FILLED.findall(block):
                letters = max({column for column, __ in cells}, key=lambda column: (len(column), column))
                row, column = position(f"{letters.decode()}{max(int(row) for __, row in cells)}")
                survey.include(row + 1, column + 1, len(cells))
            if text_sizes:
                survey.repeated += sum(map(text_sizes.__getitem__, map(int, _SHARED_CELL.findall(block))))
            if _FORMULA.search(block) or _ERROR_TYPE.search(block):
                survey.faults.update(_xlsx_faults(block))
    return survey


def xlsx_part(archive: ZipFile, sheet: str) -> str:
    book = ElementTree.fromstring(archive.read(_part_named(archive, "xl/workbook.xml")))
    entry = {entry.get("name"): entry for entry in book.iterfind(".//{*}sheet")}[sheet]
    return linked_part(archive, "xl/workbook.xml", _attributes(entry)["id"])


def linked_part(archive: ZipFile, workbook: str, link_id: str) -> str:
    """The name in the archive of the part that the `workbook` part refers to by this id."""
    links = ElementTree.fromstring(archive.read(_part_named(archive, f"xl/_rels/{posixpath.basename(workbook)}.rels")))
    target = {link.get("Id"): link.get("Target", "") for link in links}[link_id]
    return _part_named(archive, posixpath.normpath(posixpath.join("/xl", target)).lstrip("/"))


def optional_part(archive: ZipFile, name: str) -> bytes:
    try:
        return archive.read(_part_named(archive, name))
    except KeyError:
        return b""


def _part_named(archive: ZipFile, name: str) -> str:
    return {each.lower().replace("\\", "/"): each for each in archive.namelist()}[name.lower()]


def whole_rows(part: IO[bytes]) -> Iterator[bytes]:
    rest = b""
    while block := part.read(2**20):
        rows, end, rest = (rest + block).rpartition(b"row>")
        if len(rest) > 2**26:
            raise InputError(_("has a row of more than 64 MB; a table has none"))
        yield rows + end
    yield rest


def _xlsx_faults(block: bytes) -> Iterator[tuple[tuple[int, int], str]]:
    for attributes, content in _WHOLE_CELL.findall(block):
        value = _VALUE.search(content)
        if _ERROR_TYPE.search(attributes):
            fault = value[1].decode() if value else "#ERROR"
        elif not value and _FORMULA.search(content) and not _is_empty_text(attributes, content):
            fault = NO_STORED_VALUE
        else:
            continue
        reference = re.search(rb"""\br=["'](\w+)""", attributes)
        if not reference:
            raise InputError(_("has a cell with {fault}; mend it in Excel and save the workbook", fault=fault))
        yield position(reference[1].decode()), fault


def _is_empty_text(attributes: bytes, content: bytes) -> bool:
    """Whether a formula has been calculated and gave ""."""
    return b"inlineStr" in attributes or (b"str" in attributes and bool(re.search(rb"[<:]v\b", content)))


def survey_ods(archive: ZipFile) -> dict[str, Survey]:
    surveys: dict[str, Survey] = {}
    survey, row = Survey(), 0
    with archive.open("content.xml") as part:
        for __, element in ElementTree.iterparse(part):
            if element.tag.endswith("}table-row"):
                repeats = int(_attributes(element).get("number-rows-repeated", 1))
                _survey_ods_row(element, survey, range(row, row + repeats))
                row += repeats
                element.clear()
            elif element.tag.endswith("}table"):
                surveys[_attributes(element).get("name", "")] = survey
                survey, row = Survey(), 0
    return surveys


def _survey_ods_row(element: ElementTree.Element, survey: Survey, rows: range) -> None:
    column = 0
    for cell in element:
        attributes = _attributes(cell)
        columns = range(column, column + int(attributes.get("number-columns-repeated", 1)))
        column = columns.stop
        if "value-type" not in attributes and "formula" not in attributes:
            continue
        # A repeated cell counts once: a few bytes may not claim gigabytes.
        survey.include(rows.stop, columns.stop, 1)
        survey.repeated += len(rows) * len(columns) * _ods_text_size(cell)
        is_error = any(key.endswith("}value-type") and kind == "error" for key, kind in cell.items())
        if is_error or ("value-type" not in attributes and len(cell) == 0):
            survey.check()
            fault = "".join(cell.itertext()).strip() or "#ERROR" if is_error else NO_STORED_VALUE
            survey.faults.update({(r, c): fault for r in rows for c in columns})


def _ods_text_size(cell: ElementTree.Element) -> int:
    """A run of spaces is stored as its count."""
    spaces = sum(max(int(_attributes(each).get("c", 1)), 0) for each in cell.iter() if each.tag.endswith("}s"))
    return spaces + len("".join([*cell.itertext(), _attributes(cell).get("string-value", "")]).encode())


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.items()}


def survey_xls(stream: bytes) -> list[Survey]:
    """The error cells of each sheet, in order, from the BIFF records of the Workbook stream."""
    starts = biff_sheet_starts(stream)
    surveys, text_sizes = [Survey() for __ in starts], _xls_text_sizes(stream)
    for survey, start in zip(surveys, starts, strict=True):
        for kind, data in biff_records(stream, start):
            if kind == _BIFF_SHARED_CELL:
                survey.repeated += text_sizes[struct.unpack_from("<I", data, 6)[0]]
            constant = kind == 0x205 and data[7] == 1
            formula = kind == 0x06 and data[6] == 2 and data[12:14] == b"\xff\xff"
            if constant or formula:
                row, column = struct.unpack_from("<HH", data)
                survey.faults[row, column] = ERROR_CODES.get(data[6 if constant else 8], "#ERROR")
                survey.include(row + 1, column + 1, 1)
    return surveys


def _xls_text_sizes(stream: bytes) -> list[int]:
    """Of each shared text. A text that runs on into the next record says again whether its characters are wide."""
    records = dropwhile(lambda record: record[0] != _BIFF_TEXTS, biff_records(stream, 0))
    parts = [data for __, data in takewhile(lambda record: record[0] in (_BIFF_TEXTS, _BIFF_CONTINUED), records)]
    data, ends = b"".join(parts), list(accumulate(map(len, parts)))
    sizes, at = [], 8
    while at + 3 <= len(data):
        left, flags = struct.unpack_from("<HB", data, at)
        sizes.append(left * (1 + (flags & 1)))
        has_runs, has_phonetics = bool(flags & 8), bool(flags & 4)
        trailer = 4 * struct.unpack_from("<H", data, at + 3)[0] if has_runs else 0
        trailer += struct.unpack_from("<I", data, at + 3 + 2 * has_runs)[0] if has_phonetics else 0
        at += 3 + 2 * has_runs + 4 * has_phonetics
        while left:
            end, width = ends[bisect_left(ends, at)], 1 + (flags & 1)
            taken = min(left, (end - at) // width)
            at, left = at + taken * width, left - taken
            if left:
                flags, at = data[end], end + 1
        at += trailer
    return sizes


def biff_sheet_starts(stream: bytes) -> list[int]:
    return [struct.unpack_from("<I", data)[0] for kind, data in biff_records(stream, 0) if kind == 0x85]


def biff_records(stream: bytes, offset: int) -> Iterator[tuple[int, bytes]]:
    """The records from one BOF to its EOF."""
    depth = 0
    while offset + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, offset)
        depth += (kind == 0x809) - (kind == 0x0A)
        if depth <= 0:
            return
        yield kind, stream[offset + 4 : offset + 4 + size]
        offset += 4 + size
