"""A table that was found in a file: typed columns, with every bad cell kept for one report."""

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join
from xlpension.model.arrays import Bools, Floats, Ints
from xlpension.tables import arrow
from xlpension.tables.addresses import column_letters
from xlpension.tables.cells import Cells
from xlpension.tables.dates import Dates, first_days_of_months, parse_dates
from xlpension.tables.day_numbers import DAY_ZERO_1900, day_number_note
from xlpension.tables.headers import Column, fold, rescales, split_unit
from xlpension.tables.number_columns import common_mark, parse_numbers, shown
from xlpension.tables.options import ReadOptions
from xlpension.tables.problems import Finding, Problems

TOTAL = r"^(?:(?:sub|eind|grand )?tota?al(?:en|s)?|som|sum)"
_TOTALS_ROW = rf"(?i)(?:{TOTAL}|^gemiddelde?|^average)(?:[ :]|$)"
_TOTALS_OPENINGS = (b"su", b"ei", b"gr", b"to", b"so", b"ge", b"av")


@dataclass(frozen=True, eq=False)
class UnusedColumn:
    header: str
    """Empty if it has none."""
    position: int
    cells: Cells

    @property
    def letter(self) -> str:
        return column_letters(self.position)


@dataclass(eq=False)
class Table:
    """Read the columns you need, `reject` what else is wrong, then call `check` before using any value.

    A bad cell comes back as a blank does: NaN, NaT or -1. An optional column that is absent is all blank.
    """

    place: str
    sheet: str | None
    options: ReadOptions
    delimiter: str | None
    # The number of each row in the file, as a spreadsheet shows it.
    rows: Ints
    headers: Sequence[str]
    columns: Sequence[Cells]
    declared: Mapping[str, Column]
    positions: Mapping[str, int]
    problems: Problems
    # The lines above the header and below the last row, each with its cells joined by spaces.
    titles: Sequence[str] = ()
    footers: Sequence[str] = ()
    # The row just above the header, cell by cell, for headers of two rows.
    above: Sequence[str] = ()
    # The row of units below the header, if any. Each is also in its header, in brackets.
    unit_row: Sequence[str] = ()
    day_zero: dt.date | None = None
    # What was assumed in reading the columns so far; show it to the user.
    notes: list[str] = field(default_factory=list)
    # Columns in which `Total` is an ordinary value, and marks no totals row.
    with_totals: Sequence[str] = ()
    # By row number, why a totals row could not be left out.
    totals_faults: Mapping[int, str] = field(default_factory=dict)
    _reported: dict[str, Bools] = field(init=False, default_factory=dict)

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        return name in self.positions

    @cached_property
    def totals_rows(self) -> Bools:
        """Those with a word such as `Totaal`, which `check` refuses."""
        found = np.zeros(len(self), np.bool_)
        for position in (at for name, at in self.positions.items() if name not in self.with_totals):
            found |= arrow.opens_with(self.columns[position].written, _TOTALS_OPENINGS, _TOTALS_ROW, b"lLsSvV")
        return found

    @property
    def unrecognised(self) -> dict[str, Cells]:
        """The columns that were not asked for, by header."""
        known = set(self.positions.values())
        return {header: self.columns[i] for i, header in enumerate(self.headers) if header and i not in known}

    @property
    def unused(self) -> list[UnusedColumn]:
        """Every column that was not asked for: also one whose header repeats, or that has cells and no header."""
        known = set(self.positions.values())
        return [
            UnusedColumn(" ".join(header.split()), position, cells)
            for position, (header, cells) in enumerate(zip(self.headers, self.columns, strict=True))
            if position not in known and (header or not cells.blank().all())
        ]

    def header(self, name: str) -> str:
        """The header as the file has it."""
        return " ".join(self.headers[self.positions[name]].split()) if name in self else name

    def unit(self, name: str) -> str:
        """The unit in the header, such as `%`. It is not applied to the numbers."""
        return split_unit(self.header(name))[1]

    def cells(self, name: str) -> Cells:
        if name in self:
            return self.columns[self.positions[name]]
        return Cells.of(arrow.blanks(len(self))) if name in self.declared else self.unrecognised[name]

    def select(self, keep: Bools) -> "Table":
        """The rows where `keep` holds, sharing this table's problems."""
        return replace(self, rows=self.rows[keep], columns=[cells[keep] for cells in self.columns])

    def numbers(self, name: str, allow_blank: bool | None = None, unit_applied: bool = False) -> Floats:
        """The column's numbers, within its declared range. Blanks are allowed if it is optional.

        A header with a unit such as `x 1000` is refused, unless the caller says that it applies the unit itself.
        """
        if not unit_applied and rescales(self.unit(name)):
            raise InputError(
                _(
                    "{place}: column {name!r} is in another unit; give whole euros, persons and years, and amounts "
                    "per year, and take the unit out of the header",
                    place=self.place,
                    name=self.header(name),
                )
            )
        expected = self._column(name).range
        known = [self.columns[position] for position in self.positions.values()]
        values, findings = parse_numbers(
            self.cells(name), self.options.decimal, expected, lambda: common_mark(known), self.delimiter, self.options
        )
        self._report(name, findings, allow_blank, expected.allowed)
        outside = ~expected.holds(values) & ~np.isnan(values)
        self.reject(outside, name, _must_be(expected.allowed))
        values[outside] = np.nan
        return values

    def dates(self, name: str, allow_blank: bool | None = None) -> Dates:
        """The column as datetime64[D]. Excel's day numbers are read too, with a line in `notes`."""

        def note_day_number(text: str, day: dt.date) -> None:
            if (note := day_number_note(self.header(name), text, day, self.day_zero)) not in self.notes:
                self.notes.append(note)

        if (months := first_days_of_months(self.cells(name))) is not None:
            note = _("{header} has a year and a month only; the first of the month is taken", header=self.header(name))
            self.notes += [note] * (note not in self.notes)
        values, findings = parse_dates(
            months or self.cells(name), self.options, self.day_zero or DAY_ZERO_1900, note_day_number
        )
        self._report(name, findings, allow_blank, _("a date"))
        return values

    def text(self, name: str, allow_blank: bool | None = None) -> arrow.Array:
        """The column as trimmed Arrow text, leading zeros and all; a blank is ""."""
        cells = self.cells(name)
        self._report(name, [Finding(cells.errors(), lambda index: _("which is an error"))], allow_blank, _("filled in"))
        return cells.texts()

    def choices(
        self,
        name: str,
        spellings: Mapping[str, Sequence[str]],
        allow_blank: bool | None = None,
        shown: Callable[[str], str] = str,
    ) -> Ints:
        """For each row the index of the key in `spellings` that it spells, in any case. `shown` translates a key."""
        codes = {fold(word): code for code, key in enumerate(spellings) for word in (key, *spellings[key])}
        cells = self.cells(name)
        words, index_of = arrow.distinct(cells.texts())
        values = np.array([codes.get(fold(word), -1) for word in words.to_pylist()], np.int64)[index_of]
        allowed = _("one of {words}", words=join(", ", map(shown, spellings)))
        self.reject((values < 0) & ~cells.blank(), name, _must_be(allowed))
        self._report(name, [], allow_blank, allowed)
        return values

    def reject(self, bad: Bools, name: str, reason: str | Callable[[int], str]) -> None:
        """Note `row 7: <header> is <cell>; <reason>` for each bad row. A cell is reported only once."""
        self._note(name, bad, lambda index: "; " + (reason if isinstance(reason, str) else reason(index)))

    def reject_duplicates(self, name: str, values: Floats | None = None, remedy: str = "") -> None:
        """Note each row that repeats the text, or else the `values`, of an earlier one."""
        cells = self.cells(name)
        keys = cells.texts() if values is None else arrow.from_numpy(values)
        if values is None and arrow.surely_distinct(keys):
            return
        different, index_of = arrow.distinct(keys)
        if len(different) == len(self):
            return
        # Values are numbered as they appear, so a new one raises the highest number so far.
        is_new = np.diff(np.maximum.accumulate(index_of), prepend=-1) > 0
        first_rows = self.rows[is_new]
        repeated = ~is_new & ~(cells.blank() if values is None else np.isnan(values))
        remedy = remedy or _("each may occur once")
        self._note(
            name,
            repeated,
            lambda index: _(", as in row {row}; {remedy}", row=first_rows[index_of[index]], remedy=remedy),
        )

    def check(self) -> None:
        """Raise one refusal for everything noted so far, if anything is."""
        if "" not in self._reported:
            totals = self._reported[""] = self.totals_rows
            wrong = totals & np.isin(self.rows, list(self.totals_faults)) if self.totals_faults else totals
            plain = _("this is a totals row; delete it")
            finding = Finding(wrong if wrong.any() else totals, lambda at: self.totals_faults.get(self._row(at), plain))
            self.problems.add_all(finding, self._row)
        self.problems.check()

    def _column(self, name: str) -> Column:
        return self.declared.get(name) or Column(name, required=False)

    def _report(self, name: str, findings: list[Finding], allow_blank: bool | None, allowed: str) -> None:
        for finding in findings:
            self._note(name, finding.mask, lambda index, f=finding: ", " + f.describe(index))  # type: ignore[misc]
        if self._column(name).required if allow_blank is None else not allow_blank:
            self.reject(self.cells(name).blank(), name, _must_be(allowed))

    def _note(self, name: str, bad: Bools, ending: Callable[[int], str]) -> None:
        if not bad.any():
            return
        earlier = self._reported.get(name, self.totals_rows)
        self._reported[name] = earlier | bad
        cells, header = self.cells(name), self.header(name)
        finding = Finding(
            bad & ~earlier,
            lambda index: _("{header} is {found}", header=header, found=shown(cells, index)) + ending(index),
        )
        self.problems.add_all(finding, self._row)

    def _row(self, index: int) -> int:
        return int(self.rows[index])


def _must_be(allowed: str) -> str:
    return _("it must be {allowed}", allowed=allowed)
