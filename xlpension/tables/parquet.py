"""Parquet as a grid whose first row holds the column names."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.running import limits
from xlpension.tables import arrow
from xlpension.tables.cells import Cells
from xlpension.tables.expansion import Allowance
from xlpension.tables.grid import Grid, check_size
from xlpension.tables.options import ReadOptions

_BATCH_ROWS, _CELL_BYTES = 2**16, 8


def read_parquet(path: Path, options: ReadOptions) -> Grid:
    try:
        with pa.OSFile(str(path)) as source:
            file = pyarrow.parquet.ParquetFile(source)
            about = file.metadata
            check_size(about.num_rows, about.num_columns)
            allowance = Allowance(path, limits.TEXT_FILE_BYTES)
            allowance.check(sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups)))
            allowance.take(about.num_rows * about.num_columns * _CELL_BYTES)
            columns, leaf = [], 0
            for field in file.schema_arrow:
                is_nested = field.type.num_fields or getattr(field.type, "storage_type", field.type).num_fields
                parts = [_no_values(about.num_rows)] if is_nested else _parts(source, about, leaf, allowance)
                columns.append(Cells.join([Cells.of(arrow.from_texts([field.name])), *parts]))
                leaf += _leaves(field.type)
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise InputError(_("is a damaged Parquet file ({error}); export it again", error=str(error).strip())) from None
    return Grid(str(path), columns, options, first_row=0)


def _leaves(kind: Any) -> int:
    """How many columns of the file hold a field of this type."""
    kind = getattr(kind, "storage_type", kind)
    return sum(_leaves(kind.field(at).type) for at in range(kind.num_fields)) or 1


def _parts(source: pa.NativeFile, about: Any, leaf: int, allowance: Allowance) -> Iterator[Cells]:
    """One column, whose texts are counted before they are expanded."""
    stored = [about.row_group(group).column(leaf) for group in range(about.num_row_groups)]
    encodings = {encoding for chunk in stored for encoding in chunk.encodings}
    described = about.schema.column(leaf)
    allowance.take(max(described.length, 0) * about.num_rows)
    is_text, rows = described.physical_type == "BYTE_ARRAY", _BATCH_ROWS
    is_delta = is_text and any(encoding.startswith("DELTA") for encoding in encodings)
    if is_delta:
        # These cannot be read unexpanded, but no text is longer than the part of the file that holds it.
        rows = min(max(allowance.most // max(chunk.total_uncompressed_size + 1 for chunk in stored), 1), rows)
    unexpanded = is_text and not is_delta and any("DICTIONARY" in encoding for encoding in encodings)
    file = pyarrow.parquet.ParquetFile(source, metadata=about, read_dictionary=[leaf] if unexpanded else None)
    for batch in file.reader.iter_batches(rows, range(about.num_row_groups), column_indices=[leaf]):
        column = batch.column(0)
        if is_text and pa.types.is_dictionary(column.type):
            allowance.take(pc.sum(pc.binary_length(column.dictionary).take(column.indices)).as_py() or 0)
        elif is_text:
            allowance.take(column.nbytes)
        yield _cells(column)


def _no_values(count: int) -> Cells:
    return Cells.of(pa.repeat(arrow.text_scalar("#VALUE!"), count))


def _cells(column: arrow.Array) -> Cells:
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    if pa.types.is_floating(column.type) or pa.types.is_decimal(column.type):
        if column.type != pa.float64():
            # By way of text, a decimal or single-precision 0.1 becomes the double 0.1.
            column = column.cast(pa.string()).cast(pa.float64())
        return Cells(arrow.blanks(len(column)), arrow.to_numpy(column, np.float64, np.nan))
    try:
        # Whole numbers too: a long id does not fit in a float.
        texts = column.cast(pa.string())
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):
        return _no_values(len(column))
    return Cells.of(pc.coalesce(texts, arrow.text_scalar("")))


def frame_grid(frame: Any, place: str, options: ReadOptions) -> Grid:
    """A pandas DataFrame or a mapping of columns, to be read by the same rules as a file."""
    try:
        columns = {str(name): pa.table({"column": pa.array(frame[name], from_pandas=True)})[0] for name in frame}
    except pa.ArrowException as error:
        raise InputError(
            _("{place}: each column must hold one kind of value ({error})", place=place, error=error)
        ) from None
    if len(set(map(len, columns.values()))) > 1:
        raise InputError(_("{place}: the columns must be equally long", place=place))
    cells = [Cells.join([Cells.of(arrow.from_texts([name])), _cells(column)]) for name, column in columns.items()]
    return Grid(place, cells, options, first_row=0)
