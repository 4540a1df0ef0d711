"""A workbook under construction. The same content always gives the same bytes."""

import datetime as dt
import io
from typing import Any, NamedTuple

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell_fast
from xlsxwriter.worksheet import CellBlankTuple, Worksheet

from xlpension.address_book import FORMAT_VERSION
from xlpension.messages.language import say
from xlpension.version import __version__
from xlpension.workbook import styles
from xlpension.workbook.contents import Contents
from xlpension.workbook.sheet import Sheet

_CREATED = dt.datetime(2026, 1, 1)
# With an older id, or a request to calculate on load, Excel replaces the stored values by #NAME? when
# macros are off.
_CURRENT_EXCEL_CALCULATION_ID = 191029


class _EmptyText(str):
    """Escapes XlsxWriter's test for "", which stores that result as a missing number instead of as text."""

    def __eq__(self, other: object) -> bool:
        return self is other

    __hash__ = str.__hash__


class _SpilledText(NamedTuple):
    text: str
    format: Any


class _Worksheet(Worksheet):  # type: ignore[misc]
    def write_spilled_text(self, row: int, col: int, text: str, cell_format: Any) -> None:
        """Text that a dynamic array has spilled. Stored as a constant, it would stand in that array's way."""
        self.table[row][col] = _SpilledText(text, cell_format)

    def _write_cell(self, row: int, col: int, cell: Any) -> None:
        if type(cell) is CellBlankTuple and cell.format:  # Most cells are empty yellow ones.
            self.fh.write(f'<c r="{xl_rowcol_to_cell_fast(row, col)}" s="{cell.format._get_xf_index()}"/>')
            return
        if type(cell) is _SpilledText:
            self._xml_start_tag(
                "c", [("r", xl_rowcol_to_cell_fast(row, col)), ("s", cell.format._get_xf_index()), ("t", "str")]
            )
            self._xml_data_element("v", cell.text)
            self._xml_end_tag("c")
            return
        is_blank_result = getattr(cell, "value", None) == ""
        super()._write_cell(row, col, cell._replace(value=_EmptyText()) if is_blank_result else cell)


class Book(Contents):
    """`kind` names the layout, so that a button or a later release can tell what it has been given."""

    def __init__(self, kind: str, title: str, language: str = "nl") -> None:
        self._buffer = io.BytesIO()
        options = {"in_memory": True, "default_format_properties": styles.FONT}
        super().__init__(xlsxwriter.Workbook(self._buffer, options), language)
        self.kind, self.title = kind, say(title, language)
        self.sheets: dict[str, Sheet] = {}
        self.raw.set_calc_mode("auto", _CURRENT_EXCEL_CALCULATION_ID)
        self.raw.calc_on_load = False
        self.raw.set_size(1400, 820)
        self.raw.set_properties({"title": self.title, "author": f"xlpension {__version__}", "created": _CREATED})
        self.raw.set_custom_property("xlpension_format", FORMAT_VERSION)

    def add_sheet(self, name: str) -> Sheet:
        worksheet = self.raw.add_worksheet(self.say(name), _Worksheet)
        sheet = self.sheets[worksheet.name] = Sheet(self, worksheet)
        return sheet

    def to_bytes(self, vba_project: bytes | None = None) -> bytes:
        """Finish the file; with a VBA project it is macro-enabled."""
        for sheet in self.sheets.values():
            sheet.lay_out_pages()
        if vba_project is not None:
            self.raw.add_vba_project(io.BytesIO(vba_project), is_stream=True)
            self.raw.set_vba_name("ThisWorkbook")
            for number, sheet in enumerate(self.sheets.values(), 1):
                sheet.raw.set_vba_name(f"Sheet{number}")
        self.raw.close()
        return self._buffer.getvalue()
