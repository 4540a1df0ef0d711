"""What calamine does not tell about a binary workbook, from its records as [MS-XLSB] numbers them."""

import datetime as dt
import struct
from collections.abc import Iterator, Sequence
from zipfile import ZipFile

from xlpension.tables.day_numbers import DAY_ZERO_1900, DAY_ZERO_1904
from xlpension.tables.sheet_survey import ERROR_CODES, Survey, linked_part, optional_part

WORKBOOK_PART = "xl/workbook.bin"
_ROW, _ERROR, _FORMULA_ERROR, _END_OF_CELLS, _PROPERTIES, _SHEET = 0, 3, 11, 146, 153, 156
_SHARED_CELL, _SHARED_TEXT = 7, 19
_FILLED_CELLS = range(2, 12)


def xlsb_day_zero(archive: ZipFile) -> dt.date:
    data = archive.read(WORKBOOK_PART)
    from_1904 = any(kind == _PROPERTIES and data[start] & 1 for kind, start in _records(data))
    return DAY_ZERO_1904 if from_1904 else DAY_ZERO_1900


def xlsb_text_sizes(archive: ZipFile) -> list[int]:
    data = optional_part(archive, "xl/sharedStrings.bin")
    return [len(_text(data, start + 1)[0].encode()) for kind, start in _records(data) if kind == _SHARED_TEXT]


def survey_xlsb(archive: ZipFile, sheet: str, text_sizes: Sequence[int]) -> Survey:
    data = archive.read(linked_part(archive, WORKBOOK_PART, _links(archive.read(WORKBOOK_PART))[sheet]))
    survey, row, last_row, last_column, filled = Survey(), 0, -1, -1, 0
    for kind, start in _records(data):
        if kind == _END_OF_CELLS:
            break
        if kind == _ROW:
            (row,) = struct.unpack_from("<I", data, start)
        elif kind in _FILLED_CELLS:
            (column,) = struct.unpack_from("<I", data, start)
            last_row, last_column, filled = max(row, last_row), max(column, last_column), filled + 1
            if kind == _SHARED_CELL:
                survey.repeated += text_sizes[struct.unpack_from("<I", data, start + 8)[0]]
            elif kind in (_ERROR, _FORMULA_ERROR):
                survey.faults[row, column] = ERROR_CODES.get(data[start + 8], "#ERROR")
    survey.include(last_row + 1, last_column + 1, filled)
    return survey


def _links(workbook: bytes) -> dict[str, str]:
    """The id of each sheet's part, by the sheet's name."""
    links = {}
    for kind, start in _records(workbook):
        if kind == _SHEET:
            link, end = _text(workbook, start + 8)
            links[_text(workbook, end)[0]] = link
    return links


def _text(data: bytes, start: int) -> tuple[str, int]:
    """A counted UTF-16 text, and where it ends. A count of −1 means no text."""
    end = start + 4 + 2 * max(struct.unpack_from("<i", data, start)[0], 0)
    return data[start + 4 : end].decode("utf-16-le", "replace"), end


def _records(data: bytes) -> Iterator[tuple[int, int]]:
    """The kind of each record, and where its content starts."""
    offset = 0
    while offset < len(data):
        kind, offset = _varint(data, offset)
        size, offset = _varint(data, offset)
        yield kind, offset
        offset += size


def _varint(data: bytes, offset: int) -> tuple[int, int]:
    """Seven bits a byte, lowest first; the eighth says that another byte follows."""
    value = 0
    for shift in (0, 7, 14, 21):
        byte, offset = data[offset], offset + 1
        value |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return value, offset
