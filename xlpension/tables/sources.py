"""Any supported file as grids. The content decides the format, not the file's name."""

import re
from collections.abc import Callable
from pathlib import Path

from xlpension.messages.errors import InputError, located, reason_of
from xlpension.messages.language import _
from xlpension.tables.decoding import detect_encoding
from xlpension.tables.delimited import HeaderScore, read_delimited
from xlpension.tables.grid import Grid
from xlpension.tables.options import DETECT, ReadOptions

_MARKUP = re.compile(
    r"\s*<(\?xml|!doctype|!--|(html|head|body|meta|link|style|table|div|font|center|workbook|h[1-6]|p|br?)[\s>/])",
    re.IGNORECASE,
)


def read_grids(
    path: Path,
    options: ReadOptions = DETECT,
    wanted: Callable[[str], bool] = lambda sheet: True,
    header_score: HeaderScore | None = None,
) -> list[Grid]:
    """One grid for a text or Parquet file; for a workbook, one for each `wanted` sheet, hidden ones too.

    `options.sheet` narrows a workbook to that sheet. `header_score` helps to choose a delimiter.
    """
    with located(path):
        try:
            return _read(path, options, wanted, header_score)
        except PermissionError:
            raise InputError(_("cannot be read; close it in other programs and check your rights")) from None
        except OSError as error:
            raise InputError(_("cannot be read: {reason}", reason=reason_of(error))) from None
        except MemoryError:
            raise InputError(_("does not fit in memory; remove the columns that are not needed")) from None


def _read(
    path: Path, options: ReadOptions, wanted: Callable[[str], bool], header_score: HeaderScore | None
) -> list[Grid]:
    if not path.is_file():
        raise InputError(_("is a folder or device; it must be a file") if path.exists() else _("no such file"))
    with path.open("rb") as file:
        magic = file.read(8)
    zipped = magic.startswith(b"PK\x03\x04")
    if zipped or magic.startswith(b"\xd0\xcf\x11\xe0"):
        from xlpension.tables.spreadsheets import read_sheets

        return read_sheets(path, options, wanted, zipped)
    if magic.startswith(b"PAR1\x15") or (magic.startswith(b"PAR1") and path.suffix.lower() == ".parquet"):
        from xlpension.tables.parquet import read_parquet

        return [read_parquet(path, options)]
    if magic.startswith(b"\x1f\x8b"):
        raise InputError(_("is compressed; unpack it first"))
    encoded = detect_encoding(path, options)
    with path.open("rb") as file:
        file.seek(encoded.start)
        if _MARKUP.match(file.read(4096).decode(encoded.encoding, "ignore")):
            from xlpension.tables.markup import read_markup

            return [grid for grid in read_markup(path, encoded, options) if not grid.sheet or wanted(grid.sheet)]
    return [read_delimited(path, encoded, options, header_score)]
