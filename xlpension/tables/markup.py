"""What reporting tools save as .xls though it is none: a web page with a table, or an XML spreadsheet of 2003."""

import io
import re
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.tables import arrow
from xlpension.tables.cells import NO_STORED_VALUE, Cells
from xlpension.tables.decoding import Encoded
from xlpension.tables.grid import Grid, check_size
from xlpension.tables.options import ReadOptions, chosen_sheets
from xlpension.tables.sheet_survey import Survey

_SPREADSHEET = "{urn:schemas-microsoft-com:office:spreadsheet}"
_BLOCKS = {"p", "div", "br", "h1", "h2", "h3", "h4", "h5", "h6", "li", "caption", "table", "tr", "body"}
_UNSEEN = {"script", "style", "title", "xml"}
_Filled = dict[int, dict[int, str | float]]
"""By column and row."""


def read_markup(path: Path, encoded: Encoded, options: ReadOptions) -> list[Grid]:
    with path.open("rb") as binary:
        binary.seek(encoded.start)
        file = io.TextIOWrapper(binary, encoded.encoding)
        text = file.read(2**20)
        if re.search(r"<(\w+:)?Workbook\b", text) and _SPREADSHEET[1:-1] in text:
            return _sheets(path, io.StringIO((text + file.read()).lstrip()), options)
        page = _Page()
        while text:
            page.feed(text)
            text = file.read(2**20)
    page.close()
    if not page.has_cells:
        raise InputError(_("is a web page or XML without a table; open it in Excel and save it as .xlsx"))
    if page.open_tables:
        raise InputError(_("row {row}: the web page stops before its table ends; export it again", row=page.row + 1))
    return [Grid(str(path), _columns(page.filled), options)]


class _Page(HTMLParser):
    """Lays a page out as Excel does: a row for each line of text, and tables below each other."""

    def __init__(self) -> None:
        super().__init__()
        self.filled: _Filled = {}
        self.row, self.open_tables, self.has_cells = -1, 0, False
        self._column, self._width, self._in_cell, self._unseen = 0, 1, False, False
        self._parts: list[str] = []
        self._merged_until: dict[int, int] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th"):
            self._finish()
            while self._merged_until.get(self._column, -1) >= self.row:
                self._column += 1
            spans = {name: int(value) for name, value in attrs if value and re.fullmatch("[1-9][0-9]{0,6}", value)}
            self._width, self._in_cell, self.has_cells = spans.get("colspan", 1), True, True
            if "rowspan" in spans:
                check_size(0, self._column + self._width)
                for column in range(self._column, self._column + self._width):
                    self._merged_until[column] = self.row + spans["rowspan"] - 1
        elif tag in ("tr", "table"):
            self._finish()
            self.open_tables += tag == "table"
            self.row, self._column = self.row + (tag == "tr"), 0
        else:
            self._unseen |= tag in _UNSEEN
            self._break(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self._finish()
            if tag == "table":
                self.open_tables, self._merged_until = max(self.open_tables - 1, 0), {}
        else:
            self._unseen &= tag not in _UNSEEN
            self._break(tag)

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self._parts.append(data)

    def close(self) -> None:
        super().close()
        self._finish()

    def _break(self, tag: str) -> None:
        if tag in _BLOCKS and self._in_cell:
            self._parts.append(" ")
        elif tag in _BLOCKS:
            self._finish()

    def _finish(self) -> None:
        text, self._parts = " ".join("".join(self._parts).split()), []
        if self._in_cell:
            if text:
                self.filled.setdefault(self._column, {})[max(self.row, 0)] = text
            self._column, self._in_cell = self._column + self._width, False
        elif text:
            # An empty row sets text below a table apart from it, as a footer.
            self.row += 1 + self.has_cells
            self.filled.setdefault(0, {})[self.row] = text


def _sheets(path: Path, file: io.StringIO, options: ReadOptions) -> list[Grid]:
    grids, row = [], -1
    filled: _Filled = {}
    try:
        for __, element in ElementTree.iterparse(file):
            if element.tag == f"{_SPREADSHEET}Row":
                row, column = int(element.get(f"{_SPREADSHEET}Index", row + 2)) - 1, -1
                for cell in element.iterfind(f"{_SPREADSHEET}Cell"):
                    column = int(cell.get(f"{_SPREADSHEET}Index", column + 2)) - 1
                    if (value := _value(cell)) != "":
                        filled.setdefault(column, {})[row] = value
                    column += int(cell.get(f"{_SPREADSHEET}MergeAcross", 0))
                row += int(element.get(f"{_SPREADSHEET}Span", 0))
                element.clear()
            elif element.tag == f"{_SPREADSHEET}Worksheet":
                name = element.get(f"{_SPREADSHEET}Name", "")
                hidden = "Hidden" in element.findtext(".//{*}Visible", "")
                place = _("{path}, sheet {sheet!r}", path=path, sheet=name)
                grids.append(Grid(place, _columns(filled), options, name, hidden))
                filled, row = {}, -1
    except InputError:
        raise
    except (ElementTree.ParseError, ValueError, IndexError) as error:
        raise InputError(
            _("is damaged or not a workbook ({error}); open it in Excel and save it as .xlsx", error=error)
        ) from None
    names = chosen_sheets([grid.sheet or "" for grid in grids], options.sheet)
    return [grid for grid in grids if grid.sheet in names]


def _value(cell: ElementTree.Element) -> str | float:
    data = cell.find(f"{_SPREADSHEET}Data")
    text = "" if data is None else "".join(data.itertext())
    if data is None or not text:
        return NO_STORED_VALUE if data is None and f"{_SPREADSHEET}Formula" in cell.attrib else ""
    kind = data.get(f"{_SPREADSHEET}Type")
    return float(text) if kind == "Number" else text.removesuffix("T00:00:00.000") if kind == "DateTime" else text


def _columns(filled: _Filled) -> list[Cells]:
    height, width = max(map(max, filled.values()), default=-1) + 1, max(filled, default=-1) + 1
    Survey(height, width, sum(map(len, filled.values()))).check()
    columns = []
    for column in range(width):
        texts, stored = [""] * height, np.full(height, np.nan)
        for row, value in filled.get(column, {}).items():
            if isinstance(value, str):
                texts[row] = value
            else:
                stored[row] = value
        columns.append(Cells.of(arrow.from_texts(texts), None if np.isnan(stored).all() else stored))
    return columns
