"""What is implausible about a mortality table or a curve that could be read, and so may make the amounts wrong."""

import datetime as dt
from collections.abc import Iterator

import numpy as np

from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.curve import Curve
from xlpension.model.mortality import MortalityTable

# A table that ends at 99, as those of statistical offices do, takes nearly 1% off the provisions.
_EARLIEST_END, _FEW_SURVIVORS = 105, 0.002
# The age at which half of those aged 65 have died is between these in every real table.
_MEDIAN_AGES = (73, 97)
# The AG renews its table every two years.
_OLD_YEARS, _SHORTEST_PROJECTION = 5, 20
# DNB publishes a curve for the end of each month, some days later.
_STALE_DAYS, _AHEAD_DAYS = 45, 1
_RATES, _ALMOST_NOTHING, _SHORTEST_CURVE = (-0.015, 0.08), 0.001, 20


def mortality_warnings(table: MortalityTable, date: dt.date | None = None) -> list[str]:
    """Without the valuation `date`, only what is implausible on any date."""
    found = [*_level(table), *(_timeliness(table, date.year) if date else ())]
    return [warning(words) for words in dict.fromkeys(found)]


def curve_warnings(curve: Curve, date: dt.date | None = None) -> list[str]:
    return [warning(words) for words in (*_rates(curve), *(_staleness(curve, date) if date else ()))]


def _level(table: MortalityTable) -> Iterator[str]:
    start = min(max(65, table.first_age), table.last_age)
    men, women = (np.cumprod(1 - deaths[start - table.first_age :, 0]) for deaths in (table.men, table.women))
    for alive in (men, women):
        last = min(int(np.count_nonzero(alive)), len(alive) - 1)
        reaching = alive[last - 1] if last else 1.0
        median = start + int(np.count_nonzero(alive > 0.5))
        if start + last < _EARLIEST_END and reaching > _FEW_SURVIVORS:
            yield _(
                "the mortality table ends at age {age}, so nobody is paid beyond it and the provisions are too "
                "low; give a table that runs to 110 or more",
                age=start + last,
            )
        if (
            start == 65
            and (median < start + last or start + last >= _EARLIEST_END)
            and not _MEDIAN_AGES[0] <= median <= _MEDIAN_AGES[1]
        ):
            yield _(
                "by this mortality half of those aged 65 live to {age}, where about 85 is usual; check its unit",
                age=median,
            )
    if men.sum() > women.sum() + 0.5:
        yield _("by this mortality men outlive women; the sexes may be swapped")


def _timeliness(table: MortalityTable, year: int) -> Iterator[str]:
    if table.first_year is not None:
        last_year = table.first_year + table.men.shape[1] - 1
        if table.first_year > year:
            yield _(
                "the mortality table starts in {first}, after the valuation year {year}",
                first=table.first_year,
                year=year,
            )
        elif last_year < year + _SHORTEST_PROJECTION:
            yield _(
                "the mortality table ends in {last}; that year's mortality serves for all later ones", last=last_year
            )
    if table.edition is not None and year - table.edition > _OLD_YEARS:
        yield _(
            "the mortality table dates from {edition}, {years} years before the valuation; there may be a newer one",
            edition=table.edition,
            years=year - table.edition,
        )
    elif table.edition is not None and table.edition > year + 1:
        yield _(
            "the mortality table is that of {edition}, after the valuation year {year}",
            edition=table.edition,
            year=year,
        )


def _rates(curve: Curve) -> Iterator[str]:
    extreme = curve.rates[(curve.rates < _RATES[0]) | (curve.rates > _RATES[1])]
    is_flat_rate = len(curve.rates) == 1
    if len(extreme):
        yield _(
            "the interest rate reaches {rate:.2%}, far from any rate in euros; check its unit",
            rate=extreme[np.argmax(np.abs(extreme))],
        )
    elif 0 < (largest := np.abs(curve.rates).max()) < _ALMOST_NOTHING:
        yield _("the interest rate is nowhere above {rate:.3%}; it may have been divided by 100 twice", rate=largest)
    if not is_flat_rate and curve.maturities[-1] < _SHORTEST_CURVE:
        yield _(
            "the curve ends at {years:g} {years:year|years}; its last forward rate serves for all later payments",
            years=curve.maturities[-1],
        )


def _staleness(curve: Curve, date: dt.date) -> Iterator[str]:
    if curve.date is None:
        return
    if (date - curve.date).days > _STALE_DAYS:
        yield _("the curve is of {day}, long before the valuation date {date}", day=curve.date, date=date)
    elif ((earliest := curve.earliest_date or curve.date) - date).days > _AHEAD_DAYS:
        yield _("the curve is of {day}, after the valuation date {date}", day=earliest, date=date)
