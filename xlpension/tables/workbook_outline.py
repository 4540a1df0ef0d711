"""What a workbook holds besides its values: sheets, defined names, and which cells have formulas."""

import re
import struct
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.tables.addresses import position
from xlpension.tables.sheet_survey import biff_records, biff_sheet_starts, whole_rows, xlsx_part
from xlpension.tables.sources import read_grids
from xlpension.tables.spreadsheets import xls_stream

_FORMULA_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["'](\w+)["'][^>]*(?<!/)>\s*<(?:\w+:)?f[\s>/]""")
_REFERENCE = re.compile(r"(?:'((?:[^']|'')+)'|([^'!]+))!(\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?)")
_BIFF_FORMULA = 0x06


@dataclass(frozen=True)
class Outline:
    path: Path
    visible: dict[str, bool]
    """By sheet name, in the workbook's order."""
    names: dict[str, tuple[str, str] | None] = field(default_factory=dict)
    """A defined name's sheet and address, or None if it is no block of cells. An .xls file gives no names."""

    def formula_cells(self, sheet: str) -> set[tuple[int, int]]:
        """By row and column."""
        if _is_zipped(self.path):
            with ZipFile(self.path) as archive, archive.open(xlsx_part(archive, sheet)) as part:
                return {position(cell.decode()) for rows in whole_rows(part) for cell in _FORMULA_CELL.findall(rows)}
        stream = xls_stream(self.path)
        records = biff_records(stream, biff_sheet_starts(stream)[list(self.visible).index(sheet)])
        return {struct.unpack_from("<HH", data) for kind, data in records if kind == _BIFF_FORMULA}


def read_outline(path: Path) -> Outline:
    # Reading no sheet is enough to have a missing, damaged, protected or oversized file refused.
    if read_grids(path, wanted=lambda sheet: False):
        raise InputError(_("{path}: is not an Excel workbook; it must be an .xls, .xlsx or .xlsm file", path=path))
    if _is_zipped(path):
        return _xlsx_outline(path)
    with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
        return Outline(path, {sheet.name: sheet.visible == SheetVisibleEnum.Visible for sheet in book.sheets_metadata})


def _is_zipped(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(2) == b"PK"


def _xlsx_outline(path: Path) -> Outline:
    try:
        with ZipFile(path) as archive:
            book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    except (KeyError, ElementTree.ParseError):
        raise InputError(_("{path}: is not an Excel workbook; open it and save it as .xlsx", path=path)) from None
    visible = {
        sheet.get("name", ""): sheet.get("state", "visible") == "visible" for sheet in book.iterfind(".//{*}sheet")
    }
    # A copied sheet brings names of its own, which are not the workbook's.
    names = [name for name in book.iterfind(".//{*}definedName") if "localSheetId" not in name.attrib]
    return Outline(path, visible, {name.get("name", ""): _target(name.text or "") for name in names})


def _target(reference: str) -> tuple[str, str] | None:
    match = _REFERENCE.fullmatch(reference)
    return ((match[1] or match[2]).replace("''", "'"), match[3].replace("$", "")) if match else None
