"""A table of results as .csv, .xlsx or .parquet, and a summary as JSON."""

import json
import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.outputs.columns import Cents, Fixed, ResultColumns, row_count
from xlpension.outputs.writing import check_output, check_suffix, replacing
from xlpension.running import limits

__all__ = ["Cents", "Fixed", "check_results", "json_bytes", "save_results", "write_results"]

FORMATS = (".csv", ".xlsx", ".parquet")


def check_results(path: Path, inputs: Iterable[Path] = (), rows: int = 0) -> None:
    """Refuse early a name, place or size that `write_results` would refuse after the work is done."""
    _check_format(path, rows)
    check_output(path, inputs)


def write_results(
    path: Path,
    columns: ResultColumns,
    inputs: Iterable[Path] = (),
    dutch: bool = False,
    sheet: str = "Results",
) -> None:
    """Write the columns in the format of the file's extension. `dutch` is CSV with `;` and a decimal comma.

    A column is a numpy or Arrow array, a list, `Cents` or `Fixed`. NaN is an empty cell.
    """
    _check_format(path, row_count(columns))
    with replacing(path, inputs) as temporary:
        save_results(temporary, path, columns, dutch, sheet)


def save_results(
    temporary: Path, path: Path, columns: ResultColumns, dutch: bool = False, sheet: str = "Results"
) -> None:
    """Fill the temporary file that `replacing_together` gave for `path`."""
    from xlpension.outputs import formats as result_formats

    _check_format(path, row_count(columns))
    match path.suffix.lower():
        case ".csv":
            result_formats.save_csv(temporary, columns, dutch)
        case ".xlsx":
            from xlpension.outputs.xlsx_table import save_xlsx

            save_xlsx(temporary, columns, sheet)
        case _:
            result_formats.save_parquet(temporary, columns)


def json_bytes(content: Any) -> bytes:
    """Strict JSON in UTF-8: numpy values as plain ones, NaN and infinity as null."""
    return (json.dumps(_plain(content), indent=2, ensure_ascii=False, allow_nan=False) + "\n").encode()


def _plain(value: Any) -> Any:
    if type(value) in (str, int) or (type(value) is float and math.isfinite(value)):
        return value
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {_plain(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value.isoformat() if hasattr(value, "isoformat") else value


def _check_format(path: Path, rows: int) -> None:
    check_suffix(path, FORMATS)
    if path.suffix.lower() == ".xlsx" and rows >= limits.EXCEL_ROWS:
        raise InputError(
            _(
                "{path}: {rows:,} rows do not fit in Excel, which holds {most:,} below a header; write .csv or "
                ".parquet instead",
                path=path,
                rows=rows,
                most=limits.EXCEL_ROWS - 1,
            )
        )
