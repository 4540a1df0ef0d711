"""A long table as an .xlsx file.

XlsxWriter makes the workbook with its header row. It takes twenty times as long over a cell as the CSV writer, so
Arrow makes the XML of the other rows, a batch at a time, and that goes straight into the zip file.
"""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.outputs.batches import batches, values_of
from xlpension.outputs.columns import Cents, Fixed, ResultColumns, row_count
from xlpension.tables import arrow
from xlpension.version import __version__

_SHEET, _END_OF_ROWS = "xl/worksheets/sheet1.xml", b"</sheetData>"
_CELLS_IN_A_BATCH, _SURVEY_ROWS = 2**16, 2**16
_LONGEST_TEXT = 32_767
_DAY_NUMBER_OF_1970 = 25_569
_MOST_MARKUP, _MOST_BYTES_FOR_A_CHARACTER = 90, 7
_NEEDS_ESCAPE = r"[\x00-\x08\x0b-\x1f\x{fffe}\x{ffff}&<>]|_x[0-9a-fA-F]{4}_"
# XML cannot hold these characters, so Excel writes _x000D_ for one, and escapes a text that looks like that.
_CODED = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}[_\x00-\x08\x0b-\x1f\ufffe\uffff])")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


class _Survey(NamedTuple):
    number_format: str
    longest: int
    """In characters, as Excel shows a value."""
    most_bytes: int


def save_xlsx(path: Path, columns: ResultColumns, sheet_name: str) -> None:
    surveys = {name: _survey(name, column) for name, column in columns.items()}
    frame, styles = _frame(surveys, row_count(columns), sheet_name)
    # Only a sheet that needs the extension for large files gets it, as with XlsxWriter itself.
    is_huge = sum(each.most_bytes for each in surveys.values()) > zipfile.ZIP64_LIMIT

    def rows_xml(rows: slice) -> bytes:
        return _rows_xml([values_of(column, rows) for column in columns.values()], styles, rows)

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in frame.namelist():
            # Opened by name, a part has a fixed date, so equal results are equal bytes.
            with archive.open(name, "w", force_zip64=is_huge and name == _SHEET) as part:
                before, end, after = frame.read(name).partition(_END_OF_ROWS)
                part.write(before)
                if name == _SHEET:
                    part.writelines(map(rows_xml, batches(columns, -(-_CELLS_IN_A_BATCH // len(columns)))))
                part.write(end + after)


def _survey(name: str, column: Any) -> _Survey:
    kind, longest, characters = values_of(column, slice(0, 1)).type, 0, 0
    for start in range(0, len(column), _SURVEY_ROWS):
        values = values_of(column, slice(start, start + _SURVEY_ROWS))
        if isinstance(column, Cents | Fixed):
            largest = max(abs(bound or 0) for bound in pc.min_max(values).as_py().values())
            length = len(f"-{largest:,.{column.decimals}f}")
        else:
            length = pc.max(pc.utf8_length(values.cast(pa.string()))).as_py() or 0
        longest = max(longest, length)
        characters += len(values) * length * pa.types.is_string(kind)
    if longest > _LONGEST_TEXT:
        raise InputError(_("{name} has a text too long for an Excel cell; write .csv or .parquet instead", name=name))
    most_bytes = _MOST_MARKUP * len(column) + _MOST_BYTES_FOR_A_CHARACTER * characters
    return _Survey(_number_format(column, kind), longest, most_bytes)


def _number_format(column: Any, kind: Any) -> str:
    if isinstance(column, Cents | Fixed):
        return ("#,##0." + "0" * column.decimals).rstrip(".")
    if pa.types.is_string(kind):
        return "@"
    return "yyyy-mm-dd" if pa.types.is_temporal(kind) else "0" if pa.types.is_integer(kind) else "General"


def _frame(surveys: dict[str, _Survey], rows: int, sheet_name: str) -> tuple[zipfile.ZipFile, list[int]]:
    """The workbook without its rows, and the number of each column's style."""
    buffer, styles = io.BytesIO(), []
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"author": f"xlpension {__version__}", "created": datetime.datetime(2000, 1, 1)})
        sheet = book.add_worksheet(sheet_name)
        for index, (name, survey) in enumerate(surveys.items()):
            styles.append(book.add_format({"num_format": survey.number_format}))
            sheet.set_column(index, index, min(max(len(name) + 5, survey.longest + 2), 60), styles[-1])
            # The indent keeps a header clear of its filter button.
            alignment = {} if survey.number_format == "@" else {"align": "right", "indent": 2}
            sheet.write_string(0, index, name, book.add_format({"bold": True, "bottom": 1, **alignment}))
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.fit_to_pages(1, 0)
        sheet.autofilter(0, 0, rows, len(surveys) - 1)
        sheet.dim_rowmax = rows  # Readers trust the stated size of a sheet.
        numbers = [style._get_xf_index() for style in styles]
    return zipfile.ZipFile(buffer), numbers


def _rows_xml(columns: list[arrow.Array], styles: list[int], rows: slice) -> bytes:
    numbers = arrow.from_numpy(np.arange(rows.start, rows.stop) + 2).cast(pa.string())
    cells = _cells(columns, styles, numbers)
    return arrow.characters(_joined('<row r="', numbers, '">', *cells, "</row>", null_handling="replace"))


def _cells(columns: list[arrow.Array], styles: list[int], row_numbers: arrow.Array) -> Iterator[arrow.Array]:
    """Null where a cell is empty."""
    for index, (values, style) in enumerate(zip(columns, styles, strict=True)):
        if pa.types.is_string(values.type):
            opening, content, closing = ' t="inlineStr"><is><t xml:space="preserve">', _escaped(values), "</t></is></c>"
        else:
            opening = ' t="b"><v>' if pa.types.is_boolean(values.type) else "><v>"
            content, closing = _as_number(values).cast(pa.string()), "</v></c>"
        yield _joined(f'<c r="{xl_col_to_name(index)}', row_numbers, f'" s="{style}"{opening}', content, closing)


def _as_number(values: arrow.Array) -> arrow.Array:
    if pa.types.is_temporal(values.type):
        days = values.cast(pa.date32(), safe=False).view(pa.int32())
        return pc.add(days, arrow.from_numpy(np.array([_DAY_NUMBER_OF_1970]))[0])
    return values.cast(pa.int8()) if pa.types.is_boolean(values.type) else values


def _escaped(texts: arrow.Array) -> arrow.Array:
    texts = texts.fill_null(arrow.text_scalar(""))
    if arrow.matches(texts, _NEEDS_ESCAPE).any():
        coded = (_CODED.sub(lambda found: f"_x{ord(found[0]):04X}_", text) for text in texts.to_pylist())
        texts = arrow.from_texts([text.translate(_ENTITIES) for text in coded])
    return arrow.null_where(texts, arrow.is_empty(texts))


def _joined(*parts: str | arrow.Array, null_handling: str = "emit_null") -> arrow.Array:
    given = (arrow.text_scalar(part) if isinstance(part, str) else part for part in (*parts, ""))
    return pc.binary_join_element_wise(*given, null_handling=null_handling)
