"""The flexible real contract (§3): shocks reach the pension at once, or spread over N years."""

from dataclasses import dataclass

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats

_NEWTON_STEPS, _TOLERANCE = 100, 1e-13


@dataclass(frozen=True, eq=False)
class FlexiblePaths:
    """Real amounts at the start of the years 0, 1, …, before that year's premium or benefit. W = Y·F, (4)."""

    capital: Floats
    income: Floats
    annuity_factor: Floats
    benefit: Floats
    """The income after that year's adjustment; it is paid from the pension date on."""


def payment_weights(wait: int, last: int, rho: float | Floats, N: int) -> Floats:
    """The present value of the payments `wait`..`last` years ahead that get 1, 2, …, N of the coming adjustments.

    `rho` is one discount rate, or one for each of the coming years.

    >>> payment_weights(wait=1, last=3, rho=1.0, N=3).tolist()
    [0.0, 0.5, 0.375]
    """
    horizons = np.arange(max(wait, 0), last + 1)
    discount = np.append(1, 1 / np.cumprod(1 + np.broadcast_to(rho, last)))
    return np.bincount(np.minimum(horizons, N - 1), discount[horizons]).astype(np.float64)


def balancing_change(planned: Floats, weights: Floats, factor: Floats) -> Floats:
    """The Δg that, added to each planned adjustment (down), makes the annuity factor equal `factor`.

    >>> balancing_change(np.zeros((2, 1)), np.array([0, 10.0]), np.array([12.1])).round(12).tolist()
    [0.1]
    """
    growth = 1 + planned[: len(weights)]
    # The factor is convex and rising in Δg, so Newton's steps approach from above after the first.
    change = np.zeros_like(factor)
    for __ in range(_NEWTON_STEPS):
        level, slope = np.zeros_like(factor), np.zeros_like(factor)
        for weight, step in zip(weights[::-1], growth[::-1] + change, strict=True):
            level += weight
            slope = slope * step + level
            level *= step
        if (np.abs(level - factor) <= _TOLERANCE * factor).all() and (growth + change > 0).all():
            return change
        change -= np.maximum((level - factor) / slope, -0.5)
    raise InputError(_("a loss is so large that it cannot be spread over N years; lower N or w"))


def project_flexible(
    premiums: Floats, returns: Floats, first_benefit_year: int, rho: float | Floats, N: int
) -> FlexiblePaths:
    """Real `premiums` and real growth factors `returns`, years down; `rho` is the expected real return, by year.

    N = 1 is direct processing. A premium buys income at the factor that includes the planned adjustments.
    """
    last, count = returns.shape
    capital, income, factor, benefit = np.zeros((4, last + 1, count))
    planned = np.zeros((N, count))
    for t in range(last + 1):
        weights = payment_weights(first_benefit_year - t, last - t, np.broadcast_to(rho, last)[t:], N)
        if t:
            planned += balancing_change(planned, weights, capital[t] / income[t])
        factor[t] = weights @ np.cumprod(1 + planned[: len(weights)], axis=0)
        benefit[t] = income[t] * (1 + planned[0])
        if t == last:
            break
        premium = premiums[t] if t < first_benefit_year else 0
        income[t + 1] = (income[t] + premium / factor[t]) * (1 + planned[0])
        capital[t + 1] = (capital[t] + (premium if t < first_benefit_year else -benefit[t])) * returns[t]
        planned = np.vstack((planned[1:], np.zeros(count)))
    return FlexiblePaths(capital, income, factor, benefit)
