"""A column of cells, whichever kind of file it came from."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from xlpension.model.arrays import Bools, Floats
from xlpension.tables import arrow
from xlpension.tables.numbers import SPACES

NO_STORED_VALUE = "#formula without a stored value"
# Excel's errors in English and Dutch, LibreOffice's, and the marks of a column that was too narrow.
ERROR_PATTERN = rf"^(?:#[A-Z][A-Z/_.0-9]*[!?]|#N/[AB]|#N/?B|#ERROR|###+|(?:Err|Fout):5\d\d|{NO_STORED_VALUE})$"
# What databases and pivot tables write for an empty cell.
EMPTY_MARK = r"^(?:NULL|null|\\N|[(<\[](?:NULL|[Nn]ull|[Ll]eeg|[Bb]lank)[)>\]])$"
_IN_EMPTY_MARKS = ((b"U", b"NULL"), (b"u", b"ull"), (b"\\", b"\\N"), (b"(", b"("), (b"<", b"<"), (b"[", b"["))


@dataclass(frozen=True, eq=False)
class Cells:
    """`written` is trimmed Arrow text without nulls; dates are in it as 1960-02-01.

    Workbooks and Parquet also hold true numbers, which need no decimal mark. Those are in `stored`,
    which is NaN elsewhere, and their `written` is empty.
    """

    written: arrow.Array
    stored: Floats | None = None

    @classmethod
    def of(cls, texts: arrow.Array, stored: Floats | None = None) -> "Cells":
        return cls(arrow.map_texts(_trim, texts), stored)

    @classmethod
    def join(cls, parts: Sequence["Cells"]) -> "Cells":
        written = pa.chunked_array([c for part in parts for c in arrow.chunks(part.written)], pa.string())
        if all(part.stored is None for part in parts):
            return cls(written)
        stored = [np.full(len(part), np.nan) if part.stored is None else part.stored for part in parts]
        return cls(written, np.concatenate(stored))

    def __len__(self) -> int:
        return len(self.written)

    def __getitem__(self, rows: slice | Bools) -> "Cells":
        written = self.written[rows] if isinstance(rows, slice) else arrow.select(self.written, rows)
        return Cells(written, None if self.stored is None else self.stored[rows])

    def value(self, index: int) -> float | str | None:
        if self.stored is not None and not np.isnan(self.stored[index]):
            return float(self.stored[index])
        return self.written[int(index)].as_py() or None

    def text(self, index: int) -> str:
        value = self.value(index)
        return repr(value).removesuffix(".0") if isinstance(value, float) else value or ""

    def texts(self) -> arrow.Array:
        """Every cell as text; a stored 12.0 is `12`."""
        if self.stored is None:
            return self.written
        is_number = ~np.isnan(self.stored)
        whole = (np.abs(self.stored) < 2**63) & (self.stored == np.floor(self.stored))
        shown = arrow.from_numpy(np.where(whole, self.stored, 0).astype(np.int64)).cast(pa.string())
        if (is_number & ~whole).any():
            shown = pc.if_else(arrow.from_numpy(whole), shown, arrow.from_numpy(self.stored).cast(pa.string()))
        return pc.if_else(arrow.from_numpy(is_number), shown, self.written)

    @cached_property
    def distinct(self) -> tuple[arrow.Array, NDArray[np.int32]]:
        """The different texts in order of appearance, and the index of each cell among them."""
        return arrow.distinct(self.texts())

    def blank(self) -> Bools:
        empty = arrow.is_empty(self.written)
        return empty if self.stored is None else empty & np.isnan(self.stored)

    def errors(self) -> Bools:
        return arrow.matches(self.written, ERROR_PATTERN, needs=b"#:")


def _trim(chunk: arrow.Array) -> arrow.Array:
    characters = arrow.characters(chunk)
    # As signed bytes, spaces and everything outside ASCII are at most 32.
    if characters and np.frombuffer(characters, np.int8).min() <= 32:
        chunk = pc.utf8_trim(chunk, SPACES)
        if b"\xa0" in characters:
            chunk = pc.replace_substring(chunk, "\u00a0", " ")
    if b'"' in characters:
        # Exports write ="0001" to keep Excel from dropping the zeros.
        chunk = pc.replace_substring_regex(chunk, r'^="([^"]*)"$', r"\1")
    # One letter is found much faster than a word.
    if any(letter in characters and word in characters for letter, word in _IN_EMPTY_MARKS):
        chunk = pc.replace_substring_regex(chunk, EMPTY_MARK, "")
    if b"'" in characters:
        # Exports, ours too, write '+31 to keep Excel from seeing a formula. Excel keeps the mark when it saves.
        chunk = pc.replace_substring_regex(chunk, r"^'+[ \t\r]*([-=+@])", r"\1")
    return chunk
