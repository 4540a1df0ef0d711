"""Dates that have lost their format, and show as the number of days that a spreadsheet counts."""

import datetime as dt
import re
import struct
from collections.abc import Sequence
from typing import TYPE_CHECKING

from xlpension.messages.language import _

if TYPE_CHECKING:
    from zipfile import ZipFile

# Excel takes 1900 for a leap year, so from March 1900 on its day 0 is 30 December 1899.
DAY_ZERO_1900, DAY_ZERO_1904 = dt.date(1899, 12, 30), dt.date(1904, 1, 1)
_NUMBER = re.compile(r"([1-9][0-9]{3,4})(?:[.,](?:0*|[0-9]{1,2}|[0-9]{4,}))?")
_LAST_YEAR_LOOKALIKE = 2200
_BIFF_DATE_MODE = 0x22


def day_numbers(texts: Sequence[str]) -> dict[int, int]:
    """By index, the texts that are day numbers. 1960 is a year, and 3112 counts only beside numbers of five digits."""
    found = {index: int(match[1]) for index, text in enumerate(texts) if (match := _NUMBER.fullmatch(text))}
    if max(found.values(), default=0) < 10_000:
        return {}
    return {index: number for index, number in found.items() if number > _LAST_YEAR_LOOKALIKE}


def day_number_note(header: str, text: str, day: dt.date, day_zero: dt.date | None) -> str:
    values = {"header": header, "number": text, "day": day}
    if day_zero:
        return _("{header} has Excel's day numbers: {number} is read as {day}, as its workbook counts", **values)
    return _(
        "{header} has Excel's day numbers: {number} is read as {day}, counted from 1900; if the source counted "
        "from 1904, as Excel for Mac once did, export real dates",
        **values,
    )


def xlsx_day_zero(archive: "ZipFile") -> dt.date:
    from xml.etree import ElementTree  # Imported here, so that reading a CSV file does not wait for it.

    part = next(name for name in archive.namelist() if name.lower().replace("\\", "/") == "xl/workbook.xml")
    properties = ElementTree.fromstring(archive.read(part)).iterfind("{*}workbookPr")
    return DAY_ZERO_1904 if any(each.get("date1904") in ("1", "true") for each in properties) else DAY_ZERO_1900


def ods_day_zero(archive: "ZipFile") -> dt.date:
    from xml.etree import ElementTree

    with archive.open("content.xml") as part:
        for __, element in ElementTree.iterparse(part, ("start",)):
            if element.tag.endswith("}null-date"):
                given = [value for key, value in element.items() if key.endswith("}date-value")]
                return dt.date.fromisoformat(given[0][:10]) if given else DAY_ZERO_1900
            if element.tag.endswith("}table"):
                break
    return DAY_ZERO_1900


def xls_day_zero(records: Sequence[tuple[int, bytes]]) -> dt.date:
    from_1904 = any(kind == _BIFF_DATE_MODE and struct.unpack_from("<H", data)[0] for kind, data in records)
    return DAY_ZERO_1904 if from_1904 else DAY_ZERO_1900
