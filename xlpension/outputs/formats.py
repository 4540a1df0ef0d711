"""The writers behind `results`. They work in batches, so that memory does not grow with the table."""

import codecs
import datetime
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xlpension.errors import InputError
from xlpension.language import _
from xlpension.outputs import csv_lines
from xlpension.outputs.columns import Cents, Fixed, ResultColumns, row_count
from xlpension.progress import advance
from xlpension.running.leftovers import hidden_folder
from xlpension.running.parallel import in_order
from xlpension.tables import arrow
from xlpension.version import __version__

_BATCH_ROWS = 2**16
_CSV_ROWS = 2**14
_MOST_PADDED_BYTES = 2**24
_LONGEST_EXCEL_TEXT = 32_767


def save_csv(path: Path, columns: ResultColumns, dutch: bool) -> None:
    delimiter, decimal = (";", ",") if dutch else (",", ".")
    endings = [*delimiter * (len(columns) - 1), "\n"]

    def lines(rows: slice) -> bytes:
        texts = {
            name: _csv_fields(column, rows, decimal)
            for name, column in columns.items()
            if not isinstance(column, Cents | Fixed)
        }
        # Every text is padded to the longest, so one very long text must not stay in a large batch.
        padded = sum(len(each) * (pc.max(pc.binary_length(each)).as_py() or 0) for each in texts.values())
        if padded > _MOST_PADDED_BYTES and (middle := (rows.start + rows.stop) // 2) > rows.start:
            return lines(slice(rows.start, middle)) + lines(slice(middle, rows.stop))
        fields, numbers = [], {}
        for (name, column), ending in zip(columns.items(), endings, strict=True):
            if name in texts:
                fields.append(csv_lines.text_words(texts[name], ending))
                continue
            # Two columns may hold the very same amounts, such as a provision and its only kind.
            if (key := (id(column.values), type(column), column.decimals, ending)) not in numbers:
                units, valid = column.units(rows)
                numbers[key] = csv_lines.number_words(units, valid, column.decimals, decimal, ending)
            fields.append(numbers[key])
        return csv_lines.lines(fields)

    header = delimiter.join(_csv_text(arrow.from_texts(list(columns))).to_pylist())
    with path.open("wb") as file:
        # Without the mark, Excel reads UTF-8 as cp1252.
        file.write((codecs.BOM_UTF8 if dutch else b"") + header.encode() + b"\n")
        file.writelines(in_order(lines, _batches(columns, _CSV_ROWS), ahead=4))


def _csv_fields(column: Any, rows: slice, decimal: str) -> arrow.Array:
    values = _values(column, rows)
    if pa.types.is_string(values.type):
        return _csv_text(values)
    fields = values.cast(pa.string())
    return fields if decimal == "." else pc.replace_substring(fields, ".", decimal)


def _csv_text(texts: arrow.Array) -> arrow.Array:
    """Keep text from becoming a formula, and quote it only if it could be split."""
    characters = arrow.characters(texts)
    if any(map(characters.__contains__, b"=+-@\t\r")):
        texts = pc.replace_substring_regex(texts, r"^( *[-=+@\t\r])", r"'\1")
    # Both delimiters: which of them a spreadsheet splits on depends on its regional settings.
    if any(map(characters.__contains__, b',;"\t\r\n')):
        doubled = pc.replace_substring(texts, '"', '""')
        texts = pc.replace_substring_regex(doubled, r'(?s)^(.*[,;"\t\r\n].*)$', r'"\1"')
    return texts


def save_parquet(path: Path, columns: ResultColumns) -> None:
    import pyarrow.parquet

    stamp = {"xlpension_version": __version__}

    def table(rows: slice) -> Any:
        return pa.Table.from_arrays(
            [_values(column, rows) for column in columns.values()], list(columns), metadata=stamp
        )

    batches = _batches(columns, 16 * _BATCH_ROWS) if row_count(columns) else [slice(0, 0)]
    with path.open("wb") as file, pyarrow.parquet.ParquetWriter(file, table(slice(0, 1)).schema) as writer:
        for rows in batches:
            writer.write_table(table(rows))


def save_xlsx(path: Path, columns: ResultColumns, sheet_name: str) -> None:
    import xlsxwriter
    from xlsxwriter.exceptions import FileCreateError

    # Beside the output: even after a kill, member rows lie only where the user meant them to go.
    with hidden_folder(path.parent, mode=0o700) as scratch:
        book = xlsxwriter.Workbook(str(path), {"constant_memory": True, "tmpdir": str(scratch), "use_zip64": True})
        # A fixed date makes equal results equal bytes.
        book.set_properties({"author": f"xlpension {__version__}", "created": datetime.datetime(2000, 1, 1)})
        sheet = book.add_worksheet(sheet_name)
        try:
            _fill_sheet(book, sheet, columns)
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
        finally:
            sheet.row_data_fh.close()


def _fill_sheet(book: Any, sheet: Any, columns: ResultColumns) -> None:
    for index, (name, column) in enumerate(columns.items()):
        values = _values(column, slice(None))
        is_text = pa.types.is_string(values.type)
        longest = pc.max(pc.utf8_length(values.cast(pa.string()))).as_py() or 0
        if longest > _LONGEST_EXCEL_TEXT:
            raise InputError(
                _("{name} has a text too long for an Excel cell; write .csv or .parquet instead", name=name)
            )
        code = "@" if is_text else "yyyy-mm-dd" if pa.types.is_temporal(values.type) else "General"
        if isinstance(column, Cents | Fixed):
            code = ("#,##0." + "0" * column.decimals).rstrip(".")
            largest = max(abs(bound or 0) for bound in pc.min_max(values).as_py().values())
            longest = len(f"-{largest:,.{column.decimals}f}")
        elif pa.types.is_integer(values.type):
            code = "0"
        width = min(max(len(name) + 5, longest + 2), 60)
        sheet.set_column(index, index, width, book.add_format({"num_format": code}))
        # The indent keeps a header clear of its filter button.
        alignment = {} if is_text else {"align": "right", "indent": 2}
        sheet.write_string(0, index, name, book.add_format({"bold": True, "bottom": 1, **alignment}))
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.fit_to_pages(1, 0)
    sheet.autofilter(0, 0, row_count(columns), len(columns) - 1)
    for rows in _batches(columns):
        lists = [_values(column, rows).to_pylist() for column in columns.values()]
        for row, record in enumerate(zip(*lists, strict=True), rows.start + 1):
            for index, value in enumerate(record):
                if isinstance(value, str):
                    _write_text(sheet, row, index, value)
                elif value is not None:
                    sheet.write(row, index, value)


def _write_text(sheet: Any, row: int, column: int, text: str) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy such a text into the sheet as XML.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    elif text:
        sheet.write_string(row, column, text)


def _batches(columns: ResultColumns, size: int = _BATCH_ROWS) -> Iterator[slice]:
    total = row_count(columns)
    for start in range(0, total, size):
        advance(_("rows written"), start, total)
        yield slice(start, min(start + size, total))


def _values(column: Any, rows: slice) -> arrow.Array:
    """Part of a column as one Arrow array, with null for NaN."""
    if isinstance(column, Cents | Fixed):
        units, valid = column.units(rows)
        return arrow.from_numpy(units / 10.0**column.decimals, valid)
    part = column[rows]
    if isinstance(part, pa.ChunkedArray):
        part = pa.concat_arrays(part.chunks or [pa.nulls(0, part.type)])
    if isinstance(part, pa.Array):
        if pa.types.is_dictionary(part.type):
            part = part.dictionary_decode()
        if not pa.types.is_floating(part.type):
            return part.cast(pa.string()) if pa.types.is_large_string(part.type) else part
        part = arrow.to_numpy(part, np.float64, np.nan)
    values = np.asarray(part)
    if values.dtype.kind in "UOT":
        return arrow.from_texts(["" if value is None else str(value) for value in values.tolist()])
    return arrow.from_numpy(values, np.isfinite(values) if values.dtype.kind == "f" else None)
