"""A conversion by age cohort and status, and what other funding ratios and spreading periods would give."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np

from xlpension.law import LAW
from xlpension.messages.errors import InputError
from xlpension.model.allocation import allocate
from xlpension.model.arrays import Columns, Floats, Ints
from xlpension.model.standard_rule._shifts import catch_up, missed_indexation
from xlpension.model.standard_rule.balance import Balance, settle
from xlpension.model.standard_rule.benefits import first_pension
from xlpension.model.standard_rule.members import STATUSES, UNKNOWN
from xlpension.model.standard_rule.rule import Conversion, quotient
from xlpension.model.standard_rule.timing import spreading

_BOUNDS = range(25, 91, 5)
NO_AGE = "all"
COHORTS = (f"<{_BOUNDS[0]}", *(f"{low}–{high - 1}" for low, high in pairwise(_BOUNDS)), f"{_BOUNDS[-1]}+")
# For members without a status.
GROUPS = (*STATUSES, "not yet in payment", "in payment", "unknown")


def by_cohort(conversion: Conversion) -> Columns:
    """Totals for each of COHORTS; one row if the ages are not known."""
    return _totals(conversion, *_cohorts(conversion))


def by_status(conversion: Conversion) -> Columns:
    """Totals for each of GROUPS."""
    members = conversion.members
    in_payment = members.in_payment
    codes = len(STATUSES) + (np.full(len(conversion.provision), 2) if in_payment is None else in_payment.astype(int))
    if members.status is not None:
        codes = np.where(members.status == UNKNOWN, codes, members.status)
    return _totals(conversion, GROUPS, codes)


def alternatives(conversion: Conversion, period: int, fundings: Sequence[float]) -> tuple[Floats, Floats]:
    """x for each funding ratio before deductions, and capital over provision with the cohorts down.

    It is the rule with its catch-up, and with the same deductions in euros unless a priority table sets them. NaN
    where distant benefits would turn negative.
    """
    labels, codes = _cohorts(conversion)
    horizons, balance, terms = conversion.rights.timing.horizons, conversion.balance, conversion.terms
    members, provision = conversion.members, conversion.provision
    q = spreading(horizons, period, terms.q_shape)
    (spread,) = conversion.rights.values((q * conversion.curve.discount(horizons))[None])
    provisions, spreads = (_sums(conversion, values, codes, len(labels)) for values in (provision, spread))
    adjustments, caught_up = np.full(len(fundings), np.nan), np.zeros((len(labels), len(fundings)))
    for index, funding in enumerate(fundings):
        with suppress(InputError):
            own = balance if terms.priorities is None else _balance_at(conversion, funding)
            after = funding - (own.funding - own.funding_after)
            allocation = allocate(balance.provisions, spreads.sum(), after, q[-1])
            adjustments[index] = allocation.adjustment
            if own.catch_up:
                missed, standard = missed_indexation(members, provision, terms), allocation.capital(provision, spread)
                moved, __ = catch_up(members, own.catch_up / 100, missed, standard, standard, LAW)
                caught_up[:, index] = quotient(_sums(conversion, moved, codes, len(labels)), provisions)
    return adjustments, 1 + np.outer(quotient(spreads, provisions), adjustments) + caught_up


def _balance_at(conversion: Conversion, funding: float) -> Balance:
    balance = conversion.balance
    assets = funding * balance.provisions + (balance.dc_capital + balance.guarantees) / 100
    return settle(replace(conversion.terms, F=None, assets=assets), balance.provisions, conversion.members)[1]


def _cohorts(conversion: Conversion) -> tuple[Sequence[str], Ints]:
    if conversion.members.age is None:
        return (NO_AGE,), np.zeros(len(conversion.provision), np.int64)
    return COHORTS, np.searchsorted(np.array(_BOUNDS), conversion.members.age, side="right")


def _sums(conversion: Conversion, per_person: Floats, codes: Ints, size: int) -> Floats:
    weighted = conversion.members.weighted(per_person)
    # Not bincount: its running sum loses cents in a large fund.
    return np.array([weighted[codes == code].sum() for code in range(size)])


def _totals(conversion: Conversion, labels: Sequence[str], codes: Ints) -> Columns:
    """Each benefit is relative to today's pensions of those who have that benefit."""

    def sums(per_person: Floats) -> Floats:
        return _sums(conversion, per_person, codes, len(labels))

    provision, pension = sums(conversion.provision), first_pension(conversion.rights, with_dc=False)
    capital = np.bincount(codes, conversion.row_cents, len(labels)) / 100
    totals: Columns = {
        "group": np.array(labels),
        "members": sums(np.ones(len(codes))),
        "provision": provision,
        "capital": capital,
        "ratio": quotient(capital, provision),
        "personal_capital": sum(map(sums, conversion.beside_the_rule.values()), capital),
    }
    if pension is not None:
        for name, values in conversion.benefits.items():
            totals[name] = quotient(sums(np.nan_to_num(values)), sums(pension * ~np.isnan(values)))
    return totals
