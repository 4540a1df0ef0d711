"""Which encoding a text file has, found in one pass that also counts its lines."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join
from xlpension.running import limits
from xlpension.tables import remedies
from xlpension.tables.options import ReadOptions

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_WITHOUT_MARK = {"utf-8-sig": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}
# An accented letter or € in UTF-8, as it looks in cp1252.
_UTF8_AS_CP1252 = re.compile("Ã[\u00a0-\u00bf]|â‚¬")


@dataclass(frozen=True)
class Encoded:
    """A text file whose bytes from `start` on are all valid in `encoding`."""

    encoding: str
    start: int
    lines: int


def detect_encoding(path: Path, options: ReadOptions) -> Encoded:
    try:
        return _detect(path, options.encoding)
    except _UndecodableError as error:
        raise InputError(join("; ", (error, remedies.for_encoding(options)))) from None


def _detect(path: Path, chosen: str | None) -> Encoded:
    """A byte-order mark decides, then the user's choice, then UTF-8 if it fits, then cp1252."""
    if (size := path.stat().st_size) > limits.TEXT_FILE_BYTES:
        raise InputError(
            _(
                "has {size:,} bytes; at most {most:,} can be read",
                size=size,
                most=limits.TEXT_FILE_BYTES,
            )
        )
    with path.open("rb") as file:
        head = file.read(4096)
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return _verify(path, encoding, len(mark))
    if chosen:
        name = codecs.lookup(chosen).name
        return _verify(path, _WITHOUT_MARK.get(name, name))
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2:
            return _verify(path, encoding)
    try:
        return _verify(path, "utf-8")
    except _UndecodableError as not_utf8:
        return _verify(path, "cp1252", instead_of=not_utf8)


def _blocks(path: Path, start: int) -> Iterator[bytes]:
    with path.open("rb") as file:
        file.seek(start)
        while block := file.read(2**18):
            yield block


class _UndecodableError(InputError):
    pass


def _verify(path: Path, encoding: str, start: int = 0, instead_of: InputError | None = None) -> Encoded:
    decoder = codecs.getincrementaldecoder(encoding)()
    feeds = returns = 0
    try:
        for block in _blocks(path, start):
            text = decoder.decode(block)
            if "\0" in text:
                line = feeds + text.count("\n", 0, text.index("\0")) + 1
                raise InputError(
                    _(
                        "line {line}: has a zero byte, so the file is damaged or not a table; it must be CSV or "
                        "other text, xlsx, xls, ods or Parquet",
                        line=line,
                    )
                )
            if instead_of and _UTF8_AS_CP1252.search(text):
                raise _UndecodableError(_("mixes UTF-8 with another encoding: {fault}", fault=instead_of))
            codes = np.frombuffer(block, np.uint8)
            feeds += int(np.count_nonzero(codes == ord("\n")))
            returns += int(np.count_nonzero(codes == ord("\r")))
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        line = feeds + error.object.count(b"\n", 0, error.start) + 1
        tried = _("utf-8 or cp1252") if instead_of else encoding
        byte = error.object[error.start]
        raise _UndecodableError(
            _("line {line}: byte 0x{byte:02X} is not {encoding} text", line=line, byte=byte, encoding=tried)
        ) from None
    return Encoded(encoding, start, max(feeds, returns))
