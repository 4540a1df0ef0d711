"""What a layout of curves is asked and what it gives, and the choice among the curves of one sheet."""

import datetime as dt
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.tables import arrow, remedies
from xlpension.tables.ambiguity import AmbiguityError
from xlpension.tables.cells import Cells
from xlpension.tables.dates import parse_dates
from xlpension.tables.day_numbers import DAY_ZERO_1900
from xlpension.tables.headers import HeaderMatcher, fold
from xlpension.tables.leftovers import listed
from xlpension.tables.mentions import Span, mentioned_date
from xlpension.tables.reader import Column, Grid, Table

MATURITY = Column(
    "maturity",
    (
        "looptijd", "looptijd in jaren", "term", "tenor", "termijn", "jaar", "year", "years", "maturity years",
        "maturities", "looptijden", "time to maturity", "looptijd jaar", "looptijd jr", "looptijd in maanden",
        "looptijd maanden", "maturity in years", "maturity in months", "maturity months", "term months", "months",
        "maanden",
    ),
)  # fmt: skip
RATE = Column(
    "rate",
    (
        "rente", "zero_rate", "zero", "zero coupon", "spot", "spot rate", "rts", "yield", "waarde", "value",
        "rates", "interest rate", "zero coupon rate", "zero rente", "spotrente", "rentevoet", "rentepercentage",
        "nominale rente", "rente in procenten", "obs value",
    ),
)  # fmt: skip
PERIOD = Column(
    "period",
    ("periode", "perioden", "date", "datum", "peildatum", "time period", "reference date", "as of", "ultimo"),
    required=False,
)
_VAGUE = HeaderMatcher(
    [
        Column(MATURITY.name, ("t", "n", "jaren", "duur", "duration")),
        Column(RATE.name, ("r", "i", "percentage", "interest", "mid", "disconteringsvoet", "discontovoet")),
    ]
)


class _Headers(HeaderMatcher):
    """A vague header such as `t` counts only where no other column can be meant."""

    def match(self, row: Sequence[str]) -> dict[str, list[int]]:
        found, vague = super().match(row), _VAGUE.match(row)
        if sum(map(bool, row)) > 2 + (PERIOD.name in found):
            vague.pop(RATE.name, None)
        return vague | found


HEADERS = _Headers([MATURITY, RATE, PERIOD])


@dataclass(frozen=True)
class Wanted:
    """Which of a file's curves to take."""

    date: dt.date | None = None
    period: str | None = None
    column: str | None = None


@dataclass(frozen=True, eq=False)
class Quotes:
    """One curve, as the columns maturity and rate of a table."""

    table: Table
    choice: str = ""
    """Which of the sheet's curves this is, in words."""
    dated: Span | None = None
    notes: Sequence[str] | None = None
    """On the rest of the sheet, if the table's unused columns and titles do not say it well."""
    unit: str | None = None
    is_continuous: bool = False


@dataclass(frozen=True)
class Layout:
    is_header: Callable[[Sequence[str]], bool]
    read: Callable[[Grid, int, Wanted], Quotes]
    usual_sheet: str | None = None
    """The one to take if a workbook has several sheets in this layout."""


def period_dates(periods: Sequence[str], grid: Grid) -> list[Span | None]:
    """Read together, so that one day above 12 settles the order of day and month for all."""
    days, __ = parse_dates(Cells.of(arrow.from_texts(periods)), grid.options, grid.day_zero or DAY_ZERO_1900)
    return [Span(day, day) if day else mentioned_date(text) for text, day in zip(periods, days.tolist(), strict=True)]


def choose_period(periods: Sequence[str], grid: Grid, wanted: Wanted) -> tuple[int, Span | None]:
    """The period that is asked for, else the only one, else that which ends on the valuation date or just before."""
    spans = period_dates(periods, grid)
    ends = [span and span.last for span in spans]
    if wanted.period:
        asked = period_dates([wanted.period], grid)[0]
        fitting = [i for i, text in enumerate(periods) if text == wanted.period]
        fitting = fitting or [i for i, end in enumerate(ends) if asked and end == asked.last]
    elif len(periods) == 1:
        fitting = [0]
    else:
        days = [day for day in (_days_for(wanted.date) if wanted.date else ()) if day in ends]
        fitting = [i for i, end in enumerate(ends) if days and end == days[0]]
    if len(fitting) == 1:
        return fitting[0], spans[fitting[0]]
    if fitting:
        raise InputError(
            _("{place}: has several curves for {period}; keep one", place=grid.place, period=periods[fitting[0]])
        )
    message = _(
        "{place}: has no curve for {wanted}, but for {periods}; {remedy}",
        place=grid.place,
        wanted=wanted.period or wanted.date or _("one period alone"),
        periods=", ".join(periods if len(periods) < 5 else [periods[0], "...", *periods[-2:]]),
        remedy=remedies.for_choice(grid.options, "period"),
    )
    raise AmbiguityError(message, "period", periods)


def choose_column(headers: dict[int, str], grid: Grid, wanted: str | None) -> int:
    fitting = [at for at, header in headers.items() if wanted and fold(header) == fold(wanted)]
    if len(fitting) == 1:
        return fitting[0]
    message = _(
        "{place}: no column {wanted}; it has {columns}; {remedy}",
        place=grid.place,
        wanted=repr(wanted) if wanted else RATE.title,
        columns=listed(map(repr, headers.values())),
        remedy=remedies.for_choice(grid.options, "column"),
    )
    raise AmbiguityError(message, "column", headers.values())


def is_period(header: str) -> bool:
    return bool(re.fullmatch("[3-6][0-9]{4}", header) or mentioned_date(header))


def _days_for(date: dt.date) -> list[dt.date]:
    """The date, the day before, and the Friday before if either falls in a weekend."""
    before = date - dt.timedelta(1)
    return [date, before, before - dt.timedelta(max(before.weekday() - 4, 0))]
