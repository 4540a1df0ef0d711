"""Result columns a part at a time, so that a writer's memory does not grow with the table."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from xlpension.messages.language import _
from xlpension.outputs.columns import Cents, Fixed, ResultColumns, row_count
from xlpension.running.progress import advance
from xlpension.tables import arrow


def batches(columns: ResultColumns, size: int) -> Iterator[slice]:
    total = row_count(columns)
    for start in range(0, total, size):
        advance(_("rows written"), start, total)
        yield slice(start, min(start + size, total))


def values_of(column: Any, rows: slice) -> arrow.Array:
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
