"""The allocation core: a surplus or deficit is shared in proportion to spread-weighted value.

The Waarderingskader and the statutory standard rule differ only in their cash flows and in q.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.parameters import show

NO_LIABILITIES = _("the fund is empty; at least one member must have an entitlement")
NOTHING_TO_SPREAD = _("the fund has no payments after today, so a surplus or deficit cannot be spread")


def funding_too_low(funding: str, lowest: str) -> str:
    """Both figures come as they are to be shown."""
    return _(
        "F (funding ratio) is {funding}; with this fund and N it must be above {lowest}%, or distant benefits turn "
        "negative",
        funding=funding,
        lowest=lowest,
    )


FUNDING_TOO_LOW = funding_too_low("{funding}", "{lowest}")


def spreading_fractions(horizons: ArrayLike, period: int) -> Floats:
    """q(h) = min(h, N)/N: the part of an adjustment that reaches a payment h years ahead.

    >>> spreading_fractions([0, 1, 4, 9], 4).tolist()
    [0.0, 0.25, 1.0, 1.0]
    """
    return np.minimum(np.asarray(horizons, dtype=np.float64), period) / period


@dataclass(frozen=True)
class Allocation:
    """How a fund's surplus is shared. A deficit makes `adjustment` negative."""

    liabilities: float
    recovery_capacity: float
    adjustment: float

    def capital(self, value: Floats, spread_value: Floats) -> Floats:
        """PV(KS·(1 + x·q)) from PV(KS) and PV(q·KS)."""
        return value + self.adjustment * spread_value


def allocate(liabilities: float, spread_liabilities: float, funding: float, largest_q: float = 1) -> Allocation:
    """Solve for the long-term adjustment x = (F − 1)/Λ, where Λ = PV(q·KS)/PV(KS) over the whole fund.

    Refused where 1 + x·q would reach zero for `largest_q`, the q of the most distant payment.

    >>> allocate(liabilities=100, spread_liabilities=50, funding=1.25).adjustment
    0.5
    """
    if not liabilities > 0:
        raise InputError(NO_LIABILITIES)
    if not spread_liabilities > 0:
        raise InputError(NOTHING_TO_SPREAD)
    recovery_capacity = spread_liabilities / liabilities
    adjustment = (funding - 1) / recovery_capacity
    if not 1 + adjustment * largest_q > 0:
        lowest = math.ceil((1 - recovery_capacity / largest_q) * 10_000) / 100
        raise InputError(funding_too_low(show(round(funding, 6)), show(lowest)))
    return Allocation(liabilities, recovery_capacity, adjustment)
