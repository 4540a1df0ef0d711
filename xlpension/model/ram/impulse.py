"""The three-generation fund of §3.2, linearised in logarithms around I = R and A = L."""

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Columns, Floats
from xlpension.model.parameters import Parameter
from xlpension.model.ram.fund import ALPHA, YEARS

LOG_RETURN = Parameter("i0", _("expected log return"), 0.022, -0.1, 0.25, percent=True)


def impulse_response(alpha: float, i0: float, periods: int = 20) -> Columns:
    """The indexation in the periods 0..`periods` after a return shock of 1, at book and at market value.

    The state is (a, i₋₁, i₋₂, i₋₃), in deviations. Market value adds the indexation that the two working
    generations will still get, as everyone foresees it, discounted at R; future contributions do not count.

    >>> float(impulse_response(0.2, 0.022)["book_value"][0])
    0.2
    """
    alpha, growth, periods = ALPHA.check(alpha), np.exp(LOG_RETURN.check(i0)), int(YEARS.check(periods))
    youngest, middle, oldest = growth ** np.arange(1, 4) / (growth + growth**2 + growth**3)
    step = np.eye(4, k=-1)
    step[0], step[1] = (growth, *[-growth * oldest] * 3), 0
    book_rule = alpha * np.array([1, -1, -(middle + oldest), -oldest])

    market_rule = book_rule
    for __ in range(10_000):
        # i = book rule − α·((youngest + middle)·i + youngest·i₊₁), with i₊₁ from last round's rule.
        feedback = 1 + alpha * (youngest + middle + youngest * market_rule[1])
        earlier, market_rule = market_rule, (book_rule - alpha * youngest * market_rule @ step) / feedback
        if np.abs(market_rule - earlier).max() < 1e-15:
            break
    else:
        raise InputError(_("the market value has no solution for this alpha and i0"))

    def response(rule: Floats) -> Floats:
        state, path = np.array([1.0, 0, 0, 0]), np.empty(periods + 1)
        for period in range(periods + 1):
            path[period] = rule @ state
            state = step @ state + (0, path[period], 0, 0)
        return path

    return {"period": np.arange(periods + 1), "book_value": response(book_rule), "market_value": response(market_rule)}
