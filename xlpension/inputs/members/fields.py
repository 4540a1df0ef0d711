"""The cells of a member file as numbers, ages and codes. Bad cells are noted in the table, for one refusal."""

import copy
import datetime as dt
import math
import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from xlpension.inputs.mapping import units
from xlpension.inputs.mapping.codes import CODE_LISTS, UNIT_CODES
from xlpension.inputs.mapping.found import replaced
from xlpension.inputs.mapping.roles import AMOUNT_ROLES, END_ROLES, IGNORE, OPEN, START_ROLES
from xlpension.inputs.members.birth_dates import LACKS_A_DAY
from xlpension.inputs.members.layout import FileColumn, Layout, sample
from xlpension.messages.language import _, join
from xlpension.model.arrays import Bools, Floats, Ints
from xlpension.model.standard_rule import members
from xlpension.tables import arrow
from xlpension.tables.cells import Cells
from xlpension.tables.dates import Dates
from xlpension.tables.headers import Column
from xlpension.tables.options import ReadOptions

_AGES = ("age", "pension_age", "end_age", "partner_age", "ex_partner_age")
_RANGES = {each.name: (each.low, each.high) for each in (*members.NUMBERS, *members.ABOUT_PARTNERS, members.ARREARS)}
_RANGES["pension_base"] = (-math.inf, members.PENSION_BASE.high)  # Pay below the franchise gives a negative one.
_RANGES["pension_age_months"] = (0, 12 * members.PENSION_AGE.high)
_YEARS_AND_MONTHS = re.compile(
    r"([0-9]{1,3}(?:[.,][0-9]{1,2})?) ?(?:(?:jaar|jaren|jr|j|years?|yrs?|y)\.?|(?=\+|en |and ))"
    r"(?:(?: ?(?:en|and|[,+&]))? ?([0-9]{1,2}) ?(?:maanden|maand|mnd|mn|m|months?|mths?|mos?)?\.?)?",
    re.IGNORECASE,
)
_DAY_AND_MONTH = re.compile(r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.](?:19|20)[0-9]{2}")
_FRACTION = re.compile(r"([0-9]{2}) ([0-9]{1,2})/(2|3|4|6|12)(?: jaar| years)?")
_TWO_NUMBERS = re.compile(r"([0-9]{2}) ?([-/:;.,]) ?(0?[0-9]|1[01])")
# Systems write "never" as a date far ahead.
_NEVER = r"(?i)^(levenslang|lifelong|life|for life|onbepaald|n\.?v\.?t\.?|999?)$|(^|[-/. ])[29]999($|[-/. T]|1231$)"
_NOT_APPLICABLE = (
    r"(?i)^(n\.?v\.?t\.?|n/a|geen|onbekend|unknown|[-/.0]*0000[-/.0]*|1900-?01-?01|0?1[-/.]0?1[-/.]1900)$|(^|[-/.])9999"
)
_NO_START = r"(?i)^(-|n\.?v\.?t\.?|n/a|null|ingegaan|in payment|(bij|na) overlijden|on death)$"
# Cells without any of these cannot match, which saves trying.
_IN_NEVER, _IN_NOT_APPLICABLE = (b"l", b"n", b"99"), (b"n", b"0000", b"1900", b"9999")


class Fields:
    """The table of a layout, in which a column goes by its label."""

    def __init__(self, layout: Layout, date: dt.date, allows_negative: bool = False) -> None:
        """With `allows_negative` an amount is a booking, of which only the sum must be a pension."""
        self.layout, self.date = layout, date
        factors = {each for column in layout.columns for each in column.meaning.times}
        factors |= {each for meaning in layout.kinds.values() for each in meaning.times}
        used = [column for column in layout.columns if column.role not in (IGNORE, OPEN) or column.label in factors]
        table = layout.found.table
        self.table = replace(
            table,
            options=_with_date_order(table.options, used),
            headers=[column.label for column in used],
            columns=list(map(_tidied, used)),
            problems=copy.deepcopy(table.problems),
            notes=list(table.notes),
            declared={column.label: _declared(column, allows_negative) for column in used},
            positions={column.label: position for position, column in enumerate(used)},
        )
        for rows, column, reason in layout.rejections:
            self.table.reject(rows, column.label, reason)

    def __len__(self) -> int:
        return len(self.table)

    def numbers(self, column: FileColumn, allow_blank: bool = True) -> Floats:
        if column.role in AMOUNT_ROLES:
            self.table.reject(
                arrow.matches(column.cells.written, "%", needs=b"%"), column.label, _("it must be in euros")
            )
        elif column.meaning.unit == units.YEARS_AND_MONTHS:
            is_unclear = arrow.matches(column.cells.texts(), "[.,]1$")
            self.table.reject(
                is_unclear, column.label, _("that can be 1 month or 10; write such as 67 jaar 10 maanden")
            )
        earlier, values = self.table.problems.count, self.table.numbers(column.label, allow_blank, unit_applied=True)
        if self.table.problems.count > earlier and column.role == "amount" and not self.layout.mapping.has_bookings:
            advice = _("bookings may be negative if a mapping says that repeats are added up")
            self._advise(column, "^-[0-9]", advice)
        return values

    def _advise(self, column: FileColumn, pattern: str, advice: str) -> None:
        """Once, beside the first cell of that pattern."""
        for index in np.flatnonzero(arrow.matches(self.table.cells(column.label).texts(), pattern))[:1]:
            self.table.problems.add(int(self.table.rows[index]), advice)

    def blank(self, column: FileColumn) -> Bools:
        return self.table.cells(column.label).blank()

    def reject(self, rows: Ints, column: FileColumn, reason: str | Callable[[int], str]) -> None:
        if len(rows):
            bad = np.zeros(len(self), np.bool_)
            bad[rows] = True
            self.table.reject(bad, column.label, reason)

    def codes(self, role: str) -> Ints | None:
        if (column := self.layout.the(role)) is None:
            return None
        known, indices = CODE_LISTS[role], self.layout.codes(role)
        if (unlisted := (indices < 0) & ~self.blank(column)).any():
            # The first row of each code, so that one refusal shows them all.
            rows = np.flatnonzero(unlisted)
            reason = _(
                "it must be one of {values}, or stand under [{section}] in a mapping",
                values=join(", ", known.values),
                section=known.section,
            )
            self.reject(rows[np.unique(column.cells.distinct[1][rows], return_index=True)[1]], column, reason)
        return indices

    def ages(self, whose: str = "") -> tuple[Floats, Dates | None] | None:
        """From a birth date or an age, which must agree if both are given. `whose` is such as `partner_`."""
        dated, stated = self.layout.the(f"{whose}birth_date"), self.layout.the(f"{whose}age")
        if dated is None:
            return None if stated is None else (self.numbers(stated), None)
        born = self._birth_dates(dated)
        ages = _months_until(born, self.date) / 12
        self.table.reject(ages < 0, dated.label, _("it must not be after the valuation date, {date}", date=self.date))
        if stated is not None:
            given = self.numbers(stated)
            self.table.reject(
                np.abs(given - ages) > 1,
                stated.label,
                lambda row: _("the birth date makes it {age:.2f} on {date}", age=ages[row], date=self.date),
            )
            ages = np.where(self.blank(dated), given, ages)
        return ages, born

    def _birth_dates(self, column: FileColumn) -> Dates:
        earlier, born = self.table.problems.count, self.table.dates(column.label, allow_blank=True)
        if self.table.problems.count > earlier:
            advice = _("a mapping can say which day to take for a birth date without one, with unknown_day")
            self._advise(column, LACKS_A_DAY, advice)
        return born

    def age_at(self, column: FileColumn, age: Floats, born: Dates | None) -> Floats:
        """A column of dates as each row's age on that date, in whole months."""
        days = self.table.dates(column.label, allow_blank=True)
        if column.role in END_ROLES:  # A pension until 31 January runs as long as one until 1 February.
            days = days + (days.astype("datetime64[M]") != (days + 1).astype("datetime64[M]"))
        ahead = (days - np.datetime64(self.date)) / np.timedelta64(1, "D")
        ages = age + np.round(ahead * 12 / 365.25) / 12
        if born is not None:
            ages = np.where(np.isnat(born), ages, whole_months(born, days) / 12)
        self.table.reject(ages < 0, column.label, _("it must not be before the birth date"))
        return np.minimum(ages, members.LIFELONG if column.role in END_ROLES else members.PENSION_AGE.high)

    def unit_scales(self, is_yearly: bool, *outer: str | None) -> Floats | None:
        """For each row what the unit column makes of an amount; `outer` are the units that count where it is silent."""
        if (indices := self.codes("unit")) is None:
            return None
        return np.array([units.scale(unit, *outer, is_yearly=is_yearly) for unit in (*UNIT_CODES.values, None)])[
            indices
        ]


def _with_date_order(options: ReadOptions, columns: list[FileColumn]) -> ReadOptions:
    """Pension dates are all on the first of a month, so the birth dates must tell day from month."""
    dated = [column for column in columns if column.role.endswith("date")]
    if options.date_order or len(dated) < 2:
        return options
    shown: list[set[str]] = []
    for column in dated:
        if pairs := [
            match for text in sample(column.cells, is_thorough=False) if (match := _DAY_AND_MONTH.match(text))
        ]:
            shown.append({order for pair in pairs for order, day in (("dmy", 1), ("mdy", 2)) if int(pair[day]) > 12})
    orders = set().union(*shown)
    return replace(options, date_order=orders.pop()) if len(orders) == 1 and not all(shown) else options


def _declared(column: FileColumn, allows_negative: bool) -> Column:
    low, high = _RANGES.get(column.role, _RANGES["pension"] if column.role in AMOUNT_ROLES else (-math.inf, math.inf))
    if column.role in AMOUNT_ROLES and allows_negative:
        low = -high
    elif column.role == IGNORE or (column.role == "arrears" and column.meaning.times):  # A factor, or percentages.
        low, high = 0, math.inf
    return Column(column.label, required=False, low=low, high=high)


def _tidied(column: FileColumn) -> Cells:
    """With `67 jaar en 3 maanden` as a number, and `levenslang` as a blank."""
    cells, role = column.cells, column.role
    if role in END_ROLES or role.endswith(("partner_age", "partner_birth_date")):
        pattern, words = (_NEVER, _IN_NEVER) if role in END_ROLES else (_NOT_APPLICABLE, _IN_NOT_APPLICABLE)
        nothing = arrow.matches(cells.written, pattern, words=words)
        for mark in "-" if role in END_ROLES else "-0":
            nothing |= arrow.to_numpy(pc.equal(cells.written, arrow.text_scalar(mark)), np.bool_)
        stored = cells.stored
        if stored is not None and role in END_ROLES:
            stored = np.where(np.isin(stored, (99, 999, 99991231, 2958465)), np.nan, stored)
        cells = replaced(Cells(cells.written, stored), nothing)
    if role in START_ROLES:
        cells = replaced(cells, _has_no_start(cells, role))
    if role not in _AGES:
        return cells
    has_months = column.meaning.unit == units.YEARS_AND_MONTHS
    pattern = "[.,/:;jJyYmM+-]" if has_months else "[/:;jJyYmM+-]"
    written = cells.texts() if has_months else cells.written
    if (worded := arrow.matches(written, pattern, needs=pattern[1:-1].encode())).any():
        texts, index_of = arrow.distinct(written)
        ages = np.array([_age(text, has_months) for text in texts.to_pylist()])[index_of]
        worded &= ~np.isnan(ages)
        cells = replaced(cells, worded, Cells(arrow.blanks(len(cells)), ages))
    return cells


def _has_no_start(cells: Cells, role: str) -> Bools:
    if role != "pension_date":
        return arrow.matches(cells.written, _NO_START, needs=b"nN-")
    is_dash = arrow.to_numpy(pc.equal(cells.written, arrow.text_scalar("-")), np.bool_)
    return is_dash | arrow.matches(cells.written, _NO_START, needs=b"nN")


def _age(text: str, has_months: bool) -> float:
    if (pair := _TWO_NUMBERS.fullmatch(text)) and (has_months or pair[2] not in ".,"):
        return int(pair[1]) + int(pair[3]) / 12
    if (fraction := _FRACTION.fullmatch(text)) and int(fraction[2]) < int(fraction[3]):
        return int(fraction[1]) + int(fraction[2]) / int(fraction[3])
    if months := re.fullmatch(r"(?i)([6-9][0-9]{2}) ?(maanden|mnd|months)", text):
        return int(months[1]) / 12
    match = _YEARS_AND_MONTHS.fullmatch(text)
    if not match or (match[2] and (int(match[2]) > 11 or not match[1].isdigit())):
        return math.nan
    return float(match[1].replace(",", ".")) + int(match[2] or 0) / 12


def _months_until(born: Dates, date: dt.date) -> Floats:
    known = ~np.isnat(born)
    if not known.any():
        return np.full(len(born), np.nan)
    # Calendar arithmetic is slow, and there are far fewer days than members.
    numbers = born.view(np.int64)
    first = numbers.min(where=known, initial=numbers.max())
    months = whole_months(np.arange(first, numbers.max() + 1).view("datetime64[D]"), np.array([date], "datetime64[D]"))
    found = months.take(numbers - first, mode="clip")
    found[~known] = np.nan
    return found


def whole_months(born: Dates, days: Dates) -> Floats:
    """Someone born on the 31st completes a month on the last day of a shorter one."""
    first, last = born.astype("datetime64[M]"), days.astype("datetime64[M]")
    is_short = ((born - first) > (days - last)) & ((days + 1).astype("datetime64[M]") == last)
    return (last - first) / np.timedelta64(1, "M") - is_short
