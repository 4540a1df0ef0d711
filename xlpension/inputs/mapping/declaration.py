"""The type that covers one whole member file."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from xlpension.inputs.mapping import units
from xlpension.inputs.mapping.codes import SECTIONS
from xlpension.inputs.mapping.roles import OPEN, ROLES, UNCLEAR, Meaning
from xlpension.messages.language import _, figure, join
from xlpension.tables.numbers import quote

FORMAT = 2
ADD, REFUSE = "add", "refuse"
SHEET_COLUMN = "sheet"
ROW_NUMBER = "row"
"""As the constant `id`: each row is a member of its own."""
TOLERANCE = 1.0
COUNTED = {"members": _("number of members"), "rows": _("number of rows")}
"""The control totals that are no euros."""


@dataclass(frozen=True)
class Join:
    """A second table, from a sheet of the member file, from another `file`, or from a sheet of that file."""

    on: tuple[str, str]
    """The header of the key in the member file, and in the second table."""
    sheet: str | None = None
    file: str | None = None
    optional: bool = False
    """Whether a member may be absent from it, as in a table of partners."""


@dataclass(frozen=True)
class Source:
    sheets: tuple[str, ...] = ()
    ignore_sheets: tuple[str, ...] = ()
    header_rows: int = 1
    empty: tuple[str, ...] = ()
    """Texts that stand for an empty cell."""
    join: tuple[Join, ...] = ()
    decimal: str | None = None
    encoding: str | None = None
    date_order: str | None = None
    latest_year: int | None = None


@dataclass(frozen=True)
class Mapping:
    """In format 2 it is closed. What one of format 1 leaves out is proposed."""

    name: str = ""
    columns: dict[str, Meaning] = field(default_factory=dict)
    kinds: dict[str, Meaning] | None = None
    codes: dict[str, dict[str, str]] = field(default_factory=dict)
    """By section, such as `status`."""
    unit: str | None = None
    """Of all amounts that have none of their own."""
    format: int = FORMAT
    source: Source = Source()
    keep: dict[str, tuple[str, ...]] = field(default_factory=dict)
    drop: dict[str, tuple[str, ...]] = field(default_factory=dict)
    repeats: str = REFUSE
    constants: dict[str, str | float] = field(default_factory=dict)
    totals: dict[str, float] = field(default_factory=dict)
    tolerance: float = TOLERANCE
    folder: Path = field(default=Path(), compare=False)
    """Where a joined file is looked for."""

    @property
    def joined_files(self) -> list[Path]:
        return [self.folder / each.file for each in self.source.join if each.file]

    @property
    def has_bookings(self) -> bool:
        """Whether the user has said that repeats are added up, so that one of them may be negative."""
        return self.repeats == ADD and self.format == FORMAT

    @property
    def checksum(self) -> str:
        """Of what it says, so that comments, the order of the lines and the place where it is kept do not count."""
        return hashlib.sha256(json.dumps(self.content(), sort_keys=True).encode()).hexdigest()

    def content(self) -> dict[str, Any]:
        """By section, as a mapping file has it."""
        joins = [_given(each) | {"on": _one_or_all(tuple(dict.fromkeys(each.on)))} for each in self.source.join]
        rows = {"keep": self.keep, "drop": self.drop, "repeats": self.repeats != REFUSE and self.repeats}
        return {
            "format": self.format,
            "source": _given(self.source) | ({"join": _one_or_all(joins)} if joins else {}),
            "rows": {key: value for key, value in rows.items() if value},
            "columns": {header: _entry(meaning) for header, meaning in self.columns.items()},
            **({} if self.kinds is None else {"kinds": {code: _entry(each) for code, each in self.kinds.items()}}),
            **self.codes,
            "constants": self.constants,
            "units": {"amounts": self.unit} if self.unit else {},
            "totals": self.totals | ({} if self.tolerance == TOLERANCE else {"tolerance": self.tolerance}),
        }

    def lines(self) -> list[tuple[str, str]]:
        """What it says, for a report: a header, code or setting, and its meaning."""
        meanings = (*self.columns.items(), *(self.kinds or {}).items())
        lines = [*self._source_lines(), *((text, meaning.described_in_full()) for text, meaning in meanings)]
        for section, codes in self.codes.items():
            lines += [(code, SECTIONS[section].values.get(value, UNCLEAR)) for code, value in codes.items()]
        for role, value in self.constants.items():
            words = _("{role}, where no column gives it", role=ROLES[role])
            lines.append((words, value if isinstance(value, str) else figure(value, "g")))
        if self.unit and self.unit != OPEN:
            lines.append((_("unit of the amounts"), units.shown(self.unit)))
        return lines

    def _source_lines(self) -> Iterator[tuple[str, str]]:
        source = self.source
        for words, texts in (
            (_("sheets that are read"), source.sheets),
            (_("sheets that are left out"), source.ignore_sheets),
            (_("texts that stand for an empty cell"), source.empty),
            *((_("rows that are kept, by {header!r}", header=header), codes) for header, codes in self.keep.items()),
            *((_("rows that are dropped, by {header!r}", header=header), codes) for header, codes in self.drop.items()),
        ):
            if texts:
                yield words, ", ".join(map(quote, texts))
        for each in source.join:
            yield _("joined on {header!r}", header=each.on[0]), join(", ", filter(None, (each.file, each.sheet)))
        if self.repeats == ADD:
            yield _("rows of one person, kind and start"), _("are added up")


@dataclass(frozen=True)
class Question:
    """An entry of a proposed mapping that the user must decide."""

    section: str
    key: str
    reason: str
    is_likely: bool = False
    """The mapping holds an answer that the file supports. Otherwise no answer is offered."""
    blocks: bool = True
    """False if a proposed reading goes on with a warning, and only a confirmed one needs the answer."""


def _given(part: Any) -> dict[str, Any]:
    """The fields that differ from their defaults."""
    return {each.name: value for each in fields(part) if (value := getattr(part, each.name)) != each.default}


def _one_or_all(values: Any) -> Any:
    return values[0] if len(values) == 1 else list(values)


def _entry(meaning: Meaning) -> str | dict[str, Any]:
    given = _given(meaning) | ({"times": _one_or_all(meaning.times)} if meaning.times else {})
    return given if len(given) > 1 else meaning.role
