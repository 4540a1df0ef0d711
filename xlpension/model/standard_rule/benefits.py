"""What a capital pays from the pension date on."""

from dataclasses import replace
from statistics import NormalDist

import numpy as np

from xlpension.model.arrays import Columns, Floats
from xlpension.model.curve import Curve
from xlpension.model.standard_rule.members import Members
from xlpension.model.standard_rule.rights import Entitlements, Rights
from xlpension.model.standard_rule.terms import Terms


def price(rights: Rights, curve: Curve, terms: Terms, provision: Floats) -> Floats:
    """The capital that keeps the first benefit at today's pension.

    KS is discounted on the curve up to the pension date, and from there at the projection rate, or on the
    curve plus the vaste daling. With neither, the price is the provision.
    """
    if terms.projection_rate is None and not terms.vaste_daling:
        return provision

    def projected(years: Floats) -> Floats:
        if terms.projection_rate is None:
            return curve.discount(years) * np.exp(-terms.vaste_daling * years)
        return (1 + terms.projection_rate) ** -years

    horizons, waiting = rights.timing.horizons, rights.members.years_to_pension
    (whole,) = rights.values(projected(horizons)[None])
    if waiting is None:
        return whole
    before, projected_before = rights.values(np.array([curve.discount(horizons), projected(horizons)]), True)
    return before + (whole - projected_before) * curve.discount(waiting) / projected(waiting)


def first_pension(members: Members) -> Floats | None:
    """Today's yearly pension at the pension date, which the first benefit replaces."""
    if members.pension is None or members.survivor_pension is None:
        return members.pension
    running = members.end_age is None or members.pension_age is None or members.end_age > members.pension_age
    return members.pension + members.survivor_pension * running


def benefits(rights: Rights, curve: Curve, terms: Terms, change: Floats) -> Columns:
    """Yearly benefits at the pension date when all pensions change by the factor `change`.

    The first benefit earns the curve's rates until then. The others add a constant equity exposure w over
    those T years: a mean of exp(T·w·(μ − r)), and lognormal quantiles around it, as in Balter (2019).
    """
    pension, waiting = first_pension(rights.members), rights.members.years_to_pension
    if pension is None or waiting is None:
        return {}
    first = pension * np.nan_to_num(change)
    if rights.members.dc_capital is not None and isinstance(rights, Entitlements):
        first += _bought_with(rights.members.dc_capital, rights, curve, terms)
    risk, drift = terms.w * terms.sigma, terms.w * terms.premium
    median, deviation = waiting * (drift - risk**2 / 2), risk * np.sqrt(waiting)
    bad, good = (np.exp(median + NormalDist().inv_cdf(level) * deviation) for level in (terms.alpha1, terms.alpha2))
    return {
        "first_benefit": first,
        "expected_benefit": first * np.exp(drift * waiting),
        "bad_weather_benefit": first * bad,
        "good_weather_benefit": first * good,
    }


def _bought_with(dc_capital: Floats, rights: Entitlements, curve: Curve, terms: Terms) -> Floats:
    """DC capital buys a pension on the member's own life."""
    given = rights.members
    unit = replace(rights, members=Members(given.age, np.ones(len(dc_capital)), given.pension_age, given.end_age))
    cost = price(unit, curve, terms, unit.values(curve.discount(unit.timing.horizons)[None])[0])
    return np.divide(dc_capital, cost, out=np.zeros(len(cost)), where=cost > 0)
