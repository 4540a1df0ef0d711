"""The escalating guarantee (§2): a hard nominal pension, raised out of soft capital."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlpension.model.arrays import Floats
from xlpension.model.contracts.terms import ContractTerms
from xlpension.model.scenarios.paths import Scenarios


class Prices(NamedTuple):
    """Of a guarantee of 1 a year. `raises[k − 1]` is its intended rise k years from now."""

    hard: Floats
    """H^N of (2)."""
    soft: Floats
    """H^R − H^N."""
    raises: Floats


def guarantee_prices(discount: Floats, index: Floats, wait: int, soft_return: float) -> Prices:
    """(1), for payments from `wait` years ahead to the last row. Rows are the horizons 0, 1, …

    `index` is the expected price or wage level. A year in which it is expected to fall counts as no rise.

    >>> prices = guarantee_prices(np.array([[1.0], [0.8]]), np.array([[1.0], [1.1]]), 1, soft_return=1.0)
    >>> prices.hard.tolist(), prices.soft.round(12).tolist()
    ([0.8], [0.05])
    """
    paying = (np.arange(len(discount)) >= wait)[:, None]
    from_each_horizon = np.cumsum((discount * paying)[::-1], axis=0)[::-1]
    raises = np.diff(np.cumprod(np.maximum(index[1:] / index[:-1], 1), axis=0), axis=0, prepend=1)
    soft_discount = (1 + soft_return) ** -np.arange(1.0, len(discount))[:, None]
    transfers = raises * from_each_horizon[1:] / discount[1:]
    return Prices(from_each_horizon[0], (transfers * soft_discount).sum(axis=0), raises)


@dataclass(frozen=True, eq=False)
class EscalatingPaths:
    """At the start of the years 0, 1, …, before that year's premium or benefit; scenarios across."""

    guarantee: Floats
    hard_capital: Floats
    soft_capital: Floats
    indexation: Floats
    """f·π: the rise that has just been given."""


def project_escalating(
    terms: ContractTerms, scenarios: Scenarios, premiums: Floats, soft_return: float
) -> tuple[EscalatingPaths, EscalatingPaths]:
    """With smoothed indexation, (3), and with direct indexation. `soft_return` is the expected return μ."""
    last, count = terms.years, premiums.shape[1]
    earned = scenarios.portfolio(terms.soft_equity)
    guarantee, hard, soft, indexation = np.zeros((4, last + 1, 2, count))
    # The rises intended for each year, per unit of `luck`: the soft return so far relative to μ.
    intended, luck = np.zeros((last + 1, count)), np.ones(count)

    def prices_in(year: int) -> Prices:
        index = scenarios.expected(terms.ambition, year, last - year)
        return guarantee_prices(scenarios.discount(year, last - year), index, terms.working_years - year, soft_return)

    prices = prices_in(0)
    for t in range(last):
        built, capital = guarantee[t], soft[t]
        if t < terms.working_years:
            bought = premiums[t] / (prices.hard + prices.soft)
            built, capital = built + bought, capital + bought * prices.soft
            intended[t + 1 :] += prices.raises * (bought / luck)
        capital, luck = capital * earned[t], luck * earned[t] / (1 + soft_return)
        prices = prices_in(t + 1)
        smoothed = intended[t + 1] * luck
        direct = np.maximum(capital[1] - built[1] * prices.soft, 0) / (prices.hard + prices.soft)
        rise = np.array([smoothed, direct])
        guarantee[t + 1], indexation[t + 1] = built + rise, rise / built
        hard[t + 1], soft[t + 1] = guarantee[t + 1] * prices.hard, capital - rise * prices.hard
    smooth, prompt = (EscalatingPaths(guarantee[:, i], hard[:, i], soft[:, i], indexation[:, i]) for i in range(2))
    return smooth, prompt
