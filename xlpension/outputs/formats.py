"""A table of results as CSV or Parquet."""

import codecs
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from xlpension.outputs import csv_lines
from xlpension.outputs.batches import batches, values_of
from xlpension.outputs.columns import Cents, Fixed, ResultColumns, row_count
from xlpension.running.parallel import in_order
from xlpension.tables import arrow
from xlpension.version import __version__

_CSV_ROWS, _PARQUET_ROWS = 2**14, 2**20
_MOST_PADDED_BYTES = 2**24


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
        file.writelines(in_order(lines, batches(columns, _CSV_ROWS), ahead=4))


def _csv_fields(column: Any, rows: slice, decimal: str) -> arrow.Array:
    values = values_of(column, rows)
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
            [values_of(column, rows) for column in columns.values()], list(columns), metadata=stamp
        )

    parts = batches(columns, _PARQUET_ROWS) if row_count(columns) else [slice(0, 0)]
    with path.open("wb") as file, pyarrow.parquet.ParquetWriter(file, table(slice(0, 1)).schema) as writer:
        for rows in parts:
            writer.write_table(table(rows))
