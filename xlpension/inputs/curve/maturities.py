"""Maturities as markets write them: 10, `10 jaar`, `10Y`, `18M`, `1Y6M`."""

import re
from dataclasses import replace

import numpy as np

from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.running import limits
from xlpension.tables.reader import Column, Range, Table

_ALLOWED = Range(0.001, limits.HORIZON_YEARS)
MATURITY_UNITS = {"years": 1, "months": 12, "days": 365}
_PER_YEAR = {
    r"y|yrs?|years?|j|jr|jaar|jaren|": 1,
    r"m|mo|mths?|months?|mnd|maand(?:en)?": 12,
    r"w|wk|weeks?|weken": 365 / 7,
    r"d|days?|dag(?:en)?": 365,
}
_UNIT_IN_TEXT = re.compile(r"(?:looptijd|maturit|tenor|term)\w*(?: is| are| zijn|:)? (?:\(?in |\()([a-z]+)")
_PART = r"([0-9]+(?:[.,][0-9]+)?) ?([a-z]*)\.?"


def years_in(tenor: str) -> float | None:
    """A bare number is in years.

    >>> years_in("1Y6M"), years_in("6 maanden"), years_in("ON")
    (1.5, 0.5, None)
    """
    match = re.fullmatch(rf"{_PART}(?:(?<=[a-z]) ?{_PART})?", tenor.lower())
    if not match:
        return None
    years = 0.0
    for count, unit in (match.groups()[:2], match.groups()[2:]):
        per_year = next((each for words, each in _PER_YEAR.items() if re.fullmatch(words, unit or "")), None)
        if per_year is None or (count and not unit and match[3]):
            return None
        years += float((count or "0").replace(",", ".")) / per_year
    return years


def _per_year(table: Table) -> float:
    if re.search("maand|month|mnd", table.header("maturity"), re.IGNORECASE):
        return 12
    units = [
        *re.findall("[a-z]+", table.header("maturity").lower())[1:],
        *_UNIT_IN_TEXT.findall(" | ".join((*table.titles, *table.footers)).lower()),
    ]
    return next((each for unit in units for words, each in _PER_YEAR.items() if re.fullmatch(words, unit)), 1)


def maturities_in(table: Table, unit: str | None = None) -> Floats:
    """The column maturity in years. Bare numbers have this `unit`, or the one that its header or a title gives."""
    texts = table.cells("maturity").texts().to_pylist()
    years = np.array([years_in(text) if re.search("[A-Za-z]", text) else None for text in texts], np.float64)
    bare, per_year = np.isnan(years), MATURITY_UNITS[unit] if unit else _per_year(table)
    expected = Column("maturity", low=_ALLOWED.low, high=_ALLOWED.high * per_year)
    numbers = replace(table.select(bare), declared={"maturity": expected})
    years[bare] = numbers.numbers("maturity", unit_applied=bool(unit) or per_year != 1) / per_year
    table.reject(~bare & ~_ALLOWED.holds(years), "maturity", _("it must be {allowed}", allowed=_ALLOWED.allowed))
    return years
