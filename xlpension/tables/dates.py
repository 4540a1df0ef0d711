"""Dates as people type them. Millions of members share few birthdays, so each text is parsed once."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, timedelta

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Bools
from xlpension.running.parallel import in_order
from xlpension.tables import arrow, remedies
from xlpension.tables.cells import Cells
from xlpension.tables.day_numbers import day_numbers
from xlpension.tables.numbers import quote
from xlpension.tables.options import DATE_ORDERS, DETECT, ReadOptions
from xlpension.tables.problems import Finding

Dates = NDArray[np.datetime64]

FIRST_YEAR, LAST_YEAR = 1850, 2200
_NOT_A_DATE = np.iinfo(np.int64).min
_EPOCH = date(1970, 1, 1).toordinal()
_MONTH_NAMES = (
    "januari january", "februari february", "maart march mrt", "april", "mei may", "juni june",
    "juli july", "augustus august", "september sept", "oktober october", "november", "december",
)  # fmt: skip
MONTHS = {
    spelling: str(number)
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for spelling in (name, name[:3])
}
_TIME = r"[ T]+[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)? ?(?:[AaPp][Mm])?(?:Z|[-+][0-9]{2}:?[0-9]{2})?$"
# Dutch midnight, exported in universal time, falls on the day before.
_LATE_UNIVERSAL_TIME = r"[ T]2[23]:[0-9:.]+(?:Z|\+00:?00)$"
_PART = r"([0-9]{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?"
_THREE_PARTS = re.compile(rf"(?:[a-z]+,? )??{_PART}[-/., \u00a0\u2013]+{_PART}[-/., \u00a0\u2013]+([0-9]{{1,4}})")
_YEAR_AND_MONTH = (
    (r"^((?:18|19|20|21)[0-9]{2})[-/M]?(0[1-9]|1[0-2])$", r"\1-\2-01"),
    (r"^((?:18|19|20|21)[0-9]{2})[-/](0?[1-9]|1[0-2])$", r"\1-\2-01"),
    (r"^(0?[1-9]|1[0-2])[-/]((?:18|19|20|21)[0-9]{2})$", r"\2-\1-01"),
)
_HALF_SWAPPED = _(
    "in which Excel has probably swapped day and month: all dates up to the 12th are real dates, and all later ones "
    "are text; import the original file again with this column as text"
)


def parse_date(text: str, options: ReadOptions = DETECT) -> date:
    """One date, by the rules for a column."""
    days, findings = parse_dates(Cells.of(arrow.from_texts([text])), options)
    for finding in findings:
        if finding.mask[0]:
            raise InputError(_("the date is {text}, {fault}", text=quote(text), fault=finding.describe(0)))
    if np.isnat(days[0]):
        raise InputError(_("the date is empty; write it as 1960-02-01"))
    return days[0].item()


def parse_dates(
    cells: Cells,
    options: ReadOptions = DETECT,
    day_zero: date | None = None,
    on_day_number: Callable[[str, date], None] = lambda text, day: None,
) -> tuple[Dates, list[Finding]]:
    """The dates, NaT where blank or unreadable, and what is wrong with the unreadable ones.

    With a `day_zero`, day numbers count from it, and `on_day_number` hears of the first.
    """
    texts = arrow.map_texts(_without_time, cells.texts())
    if (iso := _all_iso(texts)) is not None:
        return iso, []
    different, index_of = arrow.distinct(texts)
    spelled = different.to_pylist()
    orders = [options.date_order] if options.date_order else list(DATE_ORDERS)
    by_order = np.array([_days(text, orders, options.latest_year) for text in spelled], np.int64)
    by_order = by_order.reshape(len(spelled), len(orders))
    if day_zero and (counted := day_numbers(spelled)):
        by_order[list(counted)] = np.array(list(counted.values()))[:, None] + day_zero.toordinal() - _EPOCH
        index, number = next(iter(counted.items()))
        on_day_number(spelled[index], day_zero + timedelta(number))
    # An order of day, month and year stays possible unless another order reads more of the dates.
    readable = (by_order != _NOT_A_DATE).sum(axis=0)
    candidates = by_order[:, readable == readable.max()]
    days = candidates[:, 0]
    doubtful = ((candidates != days[:, None]).any(axis=1) & (candidates != _NOT_A_DATE).all(axis=1))[index_of]
    unreadable = (candidates == _NOT_A_DATE).any(axis=1)[index_of] & ~cells.blank()
    dates = np.where(doubtful | unreadable, _NOT_A_DATE, days[index_of]).view("datetime64[D]")
    swapped = _half_swapped(spelled, days)[index_of]
    either = _("which can be day-month or month-day; {remedy}", remedy=remedies.for_date_order(options))
    return dates, [
        Finding(doubtful & (np.cumsum(doubtful) == 1), lambda index: either),
        Finding(swapped & (np.cumsum(swapped) == 1), lambda index: _HALF_SWAPPED),
        Finding(unreadable, lambda index: _fault(spelled[index_of[index]], options)),
    ]


def _half_swapped(spelled: list[str], days: NDArray[np.int64]) -> Bools:
    """Excel turns text in a foreign order into dates only where it can swap day and month, and leaves the rest."""
    is_date, none = days != _NOT_A_DATE, np.zeros(len(days), np.bool_)
    dates = np.where(is_date, days, 0).view("datetime64[D]")
    day = (dates - dates.astype("datetime64[M]")).astype(np.int64) + 1
    early, late = is_date & (day <= 12), is_date & (day > 12)
    by_chance = 0.4 ** early.sum() * 0.6 ** late.sum()
    # Dates on the first of the month are real: swapped, they would all be of January.
    if not late.any() or by_chance > 0.1 or (early.sum() > 1 and (day[early] == 1).all()):
        return none

    def is_text(index: np.intp) -> bool:
        parts, own_order = _split(spelled[index])
        return bool(parts) and not own_order

    if not all(map(is_text, np.flatnonzero(late))) or any(map(is_text, np.flatnonzero(early))):
        return none
    return early & (day != dates.astype("datetime64[M]").astype(np.int64) % 12 + 1)


def first_days_of_months(cells: Cells) -> Cells | None:
    """If every date of a column is a year and a month, such as 1960-02, 196002 or 2-1960."""
    for pattern, replacement in _YEAR_AND_MONTH:
        if all((arrow.matches(some.texts(), pattern) | some.blank()).all() for some in (cells[:20], cells)):
            return (
                None if cells.blank().all() else Cells(pc.replace_substring_regex(cells.texts(), pattern, replacement))
            )
    return None


def _without_time(chunk: arrow.Array) -> arrow.Array:
    if b":" not in arrow.characters(chunk):
        return chunk
    late = pc.match_substring_regex(chunk, _LATE_UNIVERSAL_TIME)
    return pc.if_else(late, chunk, pc.replace_substring_regex(chunk, _TIME, ""))


def _all_iso(texts: arrow.Array) -> Dates | None:
    with suppress(pa.ArrowInvalid):
        # Chunk by chunk, because a cast that fails is slow.
        parts = in_order(
            lambda c: arrow.null_where(c, arrow.is_empty(c)).cast(pa.date32()), arrow.chunks(texts), ahead=8
        )
        days = arrow.to_numpy(pa.chunked_array(list(parts), pa.date32()), np.int64, _NOT_A_DATE)
        dates = days.view("datetime64[D]")
        early, late = np.datetime64(f"{FIRST_YEAR}-01-01"), np.datetime64(f"{LAST_YEAR}-12-31")
        if not ((dates < early) | (dates > late)).any():
            return dates
    return None


def _days(text: str, orders: list[str], latest_year: int | None) -> list[int]:
    """The day since 1970 that `text` is in each order."""
    parts, own_order = _split(text)
    if not parts:
        return [_NOT_A_DATE] * len(orders)
    if own_order:
        return [_day(parts, own_order, latest_year)] * len(orders)
    return [_day(parts, order, latest_year) for order in orders]


def _split(text: str) -> tuple[tuple[str, ...], str | None]:
    """Three numbers, and their order if the text itself shows it."""
    if re.fullmatch("[0-9]{8}", text):
        if int(text[4:6]) <= 12:
            return (text[:4], text[4:6], text[6:]), "ymd"
        return (text[:2], text[2:4], text[4:]), None
    match = _THREE_PARTS.fullmatch(text.lower())
    if not match:
        return (), None
    first, second, third = match.groups()
    order = "mdy" if first in MONTHS else "ymd" if len(first) == 4 else "dmy" if second in MONTHS else None
    return (MONTHS.get(first, first), MONTHS.get(second, second), third), order


def _day(parts: tuple[str, ...], order: str, latest_year: int | None) -> int:
    year_text, month, day = parts[order.index("y")], parts[order.index("m")], parts[order.index("d")]
    try:
        year = int(year_text)
        if len(year_text) == 2 and latest_year:
            year = latest_year - (latest_year - year) % 100
        if FIRST_YEAR <= year <= LAST_YEAR:
            return date(year, int(month), int(day)).toordinal() - _EPOCH
    except ValueError:
        pass
    return _NOT_A_DATE


def _fault(text: str, options: ReadOptions) -> str:
    def exists(latest_year: int | None) -> bool:
        return max(_days(text, list(DATE_ORDERS), latest_year)) != _NOT_A_DATE

    if exists(options.latest_year):
        source = _("--date-order is {order}", order=options.date_order) if options.date_order else _("other dates")
        return _("which has day and month in another order than {source}; write all dates the same way", source=source)
    if exists(2000):
        return _("whose century is unknown; {remedy}", remedy=remedies.for_century(options))
    if re.fullmatch("[0-9]{5}", text):
        return _("which may be Excel's day number; format the column as dates and save it again")
    if re.search(_LATE_UNIVERSAL_TIME, text):
        return _("which is the next day in the Netherlands; export dates without a time")
    return _(
        "which is not a date from {first} to {last}, such as 1960-12-31 or 31-12-1960", first=FIRST_YEAR, last=LAST_YEAR
    )
