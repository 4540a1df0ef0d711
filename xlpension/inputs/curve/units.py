"""Whether a curve's rates are fractions, percentages or basis points."""

import re
from dataclasses import replace

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Bools, Floats, Ints
from xlpension.model.curve import RATE
from xlpension.tables import arrow
from xlpension.tables.ambiguity import AmbiguityError
from xlpension.tables.numbers import readings
from xlpension.tables.reader import Column, Table

FRACTION, PERCENT = UNITS = ("fraction", "percent")
BASIS_POINTS = "basis points"
IN_WORDS = {FRACTION: _("fractions"), PERCENT: _("percent"), BASIS_POINTS: _("basis points")}
DIVISORS = {FRACTION: 1, PERCENT: 100, BASIS_POINTS: 10_000}
_SAYS_PERCENT = re.compile(r"(?<![0-9])(?<![0-9] )%|procent|per ?cent", re.IGNORECASE)
_SAYS_BASIS_POINTS = re.compile(r"(?<![0-9] )\b(bps?|basis ?(punten|points))\b", re.IGNORECASE)
# No real curve stays below 0.1% along its whole length.
_SURELY_FRACTIONS = 0.1
_SPIKE = 0.02


def rates_in(table: Table, order: Ints, given: str | None) -> tuple[Floats, str]:
    """The column rate as fractions, and the unit that it had. `order` sorts the rows by maturity."""
    if given not in (None, *DIVISORS):
        raise InputError(_("the curve's unit is {given!r}; it must be fraction or percent", given=given))
    in_points = given == BASIS_POINTS if given else _is_in_basis_points(table)
    largest = RATE.high * DIVISORS[BASIS_POINTS if in_points else PERCENT]
    table = replace(table, declared={"rate": Column("rate", low=-largest, high=largest)})
    rates = table.numbers("rate")
    table.check()
    unit = BASIS_POINTS if in_points else _unit(table, rates, given)
    if not given and _are_discount_factors(rates[order]):
        raise InputError(
            _(
                "{place}: {header!r} falls from about 1 as discount factors do; give zero rates",
                place=table.place,
                header=table.header("rate"),
            )
        )
    fractions = rates / DIVISORS[unit]
    table.reject(
        np.abs(fractions) > RATE.high, "rate", _("read as a fraction it must be {allowed}", allowed=RATE.allowed)
    )
    if not given:
        reason = _("it lies far from both its neighbours")
        if flag := table.options.flag("unit"):
            reason = _("{reason}; if it is right, give {flag}", reason=reason, flag=flag)
        table.reject(_spikes(fractions, order), "rate", reason)
    table.check()
    return fractions, unit


def _is_in_basis_points(table: Table) -> bool:
    """A title may as well be about a spread, so it counts only where the rates are too large for percent."""
    if _SAYS_BASIS_POINTS.search(table.header("rate")):
        return True
    if not _SAYS_BASIS_POINTS.search(" ".join((*table.titles, *table.footers))):
        return False
    sizes = [min(map(abs, readings(text).values()), default=0) for text in table.cells("rate").texts().to_pylist()]
    return bool(np.median(sizes) > 100 * RATE.high)


def _are_discount_factors(values: Floats) -> bool:
    return len(values) > 3 and 0.9 < values[0] <= 1.05 and values[-1] > 0 and bool((np.diff(values) < 0).mean() > 0.7)


def _unit(table: Table, rates: Floats, given: str | None) -> str:
    has_sign = arrow.matches(table.cells("rate").written, "%")
    if has_sign.any():
        table.reject(~has_sign & (rates != 0), "rate", _("other rates have a % sign, so this one must too"))
        table.check()
        return FRACTION
    if given:
        return given
    # By most of the rates, so that one slip cannot rescale the rest.
    if (np.abs(rates) > RATE.high).mean() > 0.5:
        return PERCENT
    largest = np.abs(rates).max()
    if largest == 0 or (largest <= _SURELY_FRACTIONS and not _SAYS_PERCENT.search(table.header("rate"))):
        return FRACTION
    flag = table.options.flag("unit")
    message = _(
        "{place}: row {row}: the largest rate, {rate:g}, can be {rate:g}% or {percent:g}%; mend it, or {remedy}",
        place=table.place,
        row=table.rows[np.argmax(np.abs(rates))],
        rate=largest,
        percent=100 * largest,
        remedy=_("give {flag} percent or {flag} fraction", flag=flag) if flag else _("write a % sign after each rate"),
    )
    raise AmbiguityError(message, "unit", UNITS)


def _spikes(fractions: Floats, order: Ints) -> Bools:
    steps = np.diff(fractions[order])
    spikes = np.zeros(len(order), np.bool_)
    spikes[order[1:-1]] = (steps[:-1] * steps[1:] < 0) & (np.minimum(np.abs(steps[:-1]), np.abs(steps[1:])) > _SPIKE)
    return spikes
