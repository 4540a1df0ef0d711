"""What a capital pays from the pension date on. These amounts are nominal and stylised."""

from statistics import NormalDist

import numpy as np

from xlpension.model.arrays import Columns, Floats
from xlpension.model.curve import Curve
from xlpension.model.standard_rule.holdings import add_up
from xlpension.model.standard_rule.pensions import FROM_DC, OLD_AGE
from xlpension.model.standard_rule.rights import Entitlements, Rights
from xlpension.model.standard_rule.terms import Terms
from xlpension.model.standard_rule.valuation import is_projected, pension_bought, value
from xlpension.running.parallel import in_order

_BLOCK = 2**14


def price(rights: Rights, curve: Curve, terms: Terms, provision: Floats) -> Floats:
    """The capital that keeps each member's first benefit at today's pension."""
    return value(rights, curve, terms).per_person(lambda part: part.price) if is_projected(terms) else provision


def benefits(rights: Rights, curve: Curve, terms: Terms, change: Floats) -> Columns:
    """Yearly benefits at the pension date when all of a member's pensions change by the factor `change`."""
    factor, members = np.nan_to_num(change), rights.members
    first, waiting = first_pension(rights, factor, factor), members.years_to_pension
    if first is None or waiting is None:
        return {}
    if members.dc_capital is not None and isinstance(rights, Entitlements) and rights.dc_pension is None:
        first = first + pension_bought(members.dc_capital, rights, curve, terms)
    return spread_around(first, waiting, terms)


def first_pension(
    rights: Rights, in_payment: Floats | float = 1.0, waiting: Floats | float = 1.0, with_dc: bool = True
) -> Floats | None:
    """Today's yearly pension from the pension date on, which the first benefit replaces.

    It counts each pension on the member's own life that has not ended by then, times the member's factor for
    pensions that are `in_payment` or still `waiting`.
    """
    members, parts = rights.members, []
    for holding in rights.holdings:
        if holding.is_latent or (holding.kind == FROM_DC and not with_dc):
            continue
        factor = holding.of_members(waiting)
        if in_payment is not waiting:
            factor = np.where(holding.in_payment, holding.of_members(in_payment), factor)
        amounts = holding.amount * factor
        if holding.kind != OLD_AGE:
            amounts *= holding.end > np.maximum(holding.of_members(members.pension_age), holding.age)
        parts.append((holding.member, amounts))
    return add_up(rights.size, parts) if parts else None


def spread_around(first: Floats, waiting: Floats, terms: Terms) -> Columns:
    """The first benefit, which earns the curve's rates during the years of `waiting`, and what equities would add.

    A constant equity exposure w over T years gives a mean of exp(T·w·(μ − r)), and lognormal quantiles around it, as
    in Balter (2019). At or past the pension date the quantiles are NaN: equal to the first benefit, they would read
    as if a pensioner ran no risk.
    """
    risk, drift = terms.w * terms.sigma, terms.w * terms.premium
    scores = [NormalDist().inv_cdf(level) for level in (terms.alpha1, terms.alpha2)]
    expected, bad, good = np.empty((3, len(first)))

    def fill(start: int) -> None:
        """In blocks that stay in the processor's cache."""
        rows = slice(start, start + _BLOCK)
        years = waiting[rows]
        expected[rows] = first[rows] * np.exp(drift * years)
        median, deviation = years * (drift - risk**2 / 2), risk * np.sqrt(years)
        still_waiting = np.where(years > 0, first[rows], np.nan)
        bad[rows], good[rows] = (still_waiting * np.exp(median + score * deviation) for score in scores)

    list(in_order(fill, range(0, len(first), _BLOCK), ahead=8))
    return {
        "first_benefit": first,
        "expected_benefit": expected,
        "bad_weather_benefit": bad,
        "good_weather_benefit": good,
    }
