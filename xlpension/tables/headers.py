"""The columns that a reader looks for, and the headers that people give them."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from xlpension.messages.language import _
from xlpension.tables.addresses import column_letters
from xlpension.tables.number_columns import Range

_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_TRAILING_UNIT = re.compile(r"(?:[\s_]+in)?[\s_]*(€|%|(?<=[\s_])(?:eur|euro'?s?|jaren|years))$", re.IGNORECASE)
_RESCALING = re.compile(
    r"1[., ]?000|\b000|\bk ?(€|eur)|€ ?[km]\b|\b(mln|mld|mio|dzd|k|p[./ ]?m|mnd)\b|miljoen|million|duizend"
    r"|thousand|\b(euro)?cent(en|s)?\b|maand|month|kwartaal|quarter|week",
    re.IGNORECASE,
)

_REMARK = re.compile("(remark|note|comment|description|opmerking|toelichting|omschrijving).*|id|nr|no|nummer|unnamed0")
_UNIT = re.compile(
    r"[(\[]?(?:(?:in|per|x ?1[., ]?000|k?€|k?eur(?:o'?s?)?|%|#|-|ja(?:ar|ren)|y(?:ea)?rs?|maand|month"
    r"|mnd|p[./]? ?[mj]\.?|kwartaal|quarter|week|(?:euro)?cent(?:en|s)?|bruto|gross|‰|bps?"
    r"|personen|persons|aantal|number|te[xk]s?t|dat(?:e|um)|[dmyj]{2,4})[ /-]?){1,4}[)\]]?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Column:
    """A column to look for under its `name` or any of its `aliases`.

    Case, accents, spaces, punctuation and a unit in brackets do not matter. A `required` column must be
    there and have no blanks. Numbers must lie from `low` to `high`, which also helps to read `3.236`.
    """

    name: str
    aliases: tuple[str, ...] = ()
    required: bool = True
    low: float = -math.inf
    high: float = math.inf
    whole: bool = False

    @property
    def range(self) -> Range:
        return Range(self.low, self.high, self.whole)

    @property
    def title(self) -> str:
        return (
            _("{name} (or {aliases})", name=self.name, aliases=", ".join(self.aliases[:3]))
            if self.aliases
            else self.name
        )


class HeaderMatcher:
    def __init__(self, columns: Sequence[Column]) -> None:
        self.columns = columns
        self._exact = {column.name: column for column in columns}
        self._folded = {fold(alias): column for column in columns for alias in column.aliases}
        self._folded |= {fold(column.name): column for column in columns}
        self._folded.pop("", None)

    def match(self, row: Sequence[str]) -> dict[str, list[int]]:
        """Where each column stands in `row`. A whole header goes before one that has more in brackets."""
        whole: dict[str, list[int]] = {}
        partly: dict[str, list[int]] = {}
        for index, header in enumerate(row):
            if not header or len(header) > 100 or (header[0].isdigit() and header[-1].isdigit()):
                continue
            if column := self._exact.get(header) or self._folded.get(fold(header)):
                whole.setdefault(column.name, []).append(index)
            elif column := self._folded.get(fold(split_unit(header)[0])):
                partly.setdefault(column.name, []).append(index)
        return partly | whole

    def missing(self, row: Sequence[str]) -> list[Column]:
        found = self.match(row)
        return [column for column in self.columns if column.required and column.name not in found]

    def score(self, row: Sequence[str]) -> int:
        """Higher for a likelier header: required columns count first, then the others."""
        found = self.match(row)
        return sum(len(self.columns) if c.required else 1 for c in self.columns if c.name in found)


def fold(text: str) -> str:
    """Only the letters and digits, in lower case and without accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def labels_of(headers: Sequence[str]) -> list[str]:
    """By position: the header, with the column's letter if that alone is empty or not unique."""
    names = [" ".join(header.split()) for header in headers]
    repeats = Counter(name.casefold() for name in names)
    return [
        name if name and repeats[name.casefold()] == 1 else f"{name} [{column_letters(position)}]".strip()
        for position, name in enumerate(names)
    ]


def is_remark(header: str) -> bool:
    """Whether a column says by its header that it holds nothing to calculate with."""
    return bool(_REMARK.fullmatch(fold(header)))


def split_unit(header: str) -> tuple[str, str]:
    """`Pensioen (€)` as `Pensioen` and `€`."""
    units = _BRACKETED.findall(header)
    name = _BRACKETED.sub(" ", header).strip()
    if trailing := _TRAILING_UNIT.search(name):
        name, units = name[: trailing.start()], [trailing[1], *units]
    return name, " ".join(units).strip()


def is_unit_row(row: Sequence[str]) -> bool:
    """Whether a row below the header holds only units, such as `jaar` and `EUR`."""
    units = [text for text in row if text]
    return bool(units) and all(map(_UNIT.fullmatch, units))


def rescales(unit: str) -> bool:
    """Whether ignoring this unit, such as `x 1000` or `per maand`, would misread the numbers."""
    return bool(_RESCALING.search(unit))
