"""The return guarantee (§4) and its exact price when rates and wages are certain."""

import math
from collections.abc import Callable

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.parameters import show

_GRID_POINTS, _QUADRATURE_POINTS, _GRID_WIDTH_IN_SD = 1200, 64, 7
HIGHEST_PRICE = 1 - 1e-12
Put = Callable[[Floats], Floats]


class UnfinanceableError(InputError):
    """The guarantee is worth as much as the premiums, so no part of them can pay for it."""


def savings(premiums: Floats, growth: Floats) -> Floats:
    """W a year after the last premium; both have years down.

    >>> savings(np.array([[1.0], [1.0]]), np.array([[2.0], [3.0]])).tolist()
    [9.0]
    """
    return np.asarray((premiums * np.cumprod(growth[::-1], axis=0)[::-1]).sum(axis=0))


def guaranteed_amount(premiums: Floats, guarantee: float) -> Floats:
    """G: the premiums (down), each with the guaranteed return until a year after the last.

    >>> float(guaranteed_amount(np.array([1.0, 1.0]), 0.5))
    3.75
    """
    return (1 + guarantee) ** np.arange(len(premiums), 0.0, -1) @ premiums


def guarantee_price(premiums: Floats, discount: Floats, guarantee: float, w: float, sigma: float) -> float:
    """g: the part of each premium that pays for the put on the rest, with strike G.

    Premiums and rates are certain; `discount` has the bond prices for 0..len(`premiums`) years. Equity is
    lognormal with volatility `sigma` and is reset to the share `w` each year. Nothing is sampled.
    """
    from scipy.optimize import brentq

    strike, values = check_financeable(premiums, discount, guarantee), premiums * discount[:-1]
    put = put_on_savings(values / values.sum(), np.full(len(values), w), sigma)
    if put is None:
        return 0.0

    def shortage(g: float) -> float:
        return (1 - g) * float(put(np.array([strike / (1 - g)]))[0]) - g

    return float(brentq(shortage, 0, HIGHEST_PRICE, xtol=1e-14)) if shortage(0) > 0 else 0.0


def check_financeable(premiums: Floats, discount: Floats, guarantee: float) -> float:
    """The present value of G over that of the premiums, which must be below 1."""
    from scipy.optimize import brentq

    def worth(rate: float) -> float:
        return float(guaranteed_amount(premiums, rate) * discount[-1] / (premiums @ discount[:-1]))

    if worth(guarantee) > HIGHEST_PRICE:
        highest = brentq(lambda rate: worth(rate) - 1, -0.99, 1)
        raise UnfinanceableError(
            _(
                "guarantee (guaranteed return) is {guarantee} and cannot be financed: it is worth {worth:.1%} of "
                "the premiums; with these interest rates it must be below {highest}%",
                guarantee=show(guarantee),
                worth=worth(guarantee),
                highest=math.floor(highest * 1e4 + 1e-6) / 100,
            )
        )
    return worth(guarantee)


def put_on_savings(deposits: Floats, shares: Floats, sigma: float) -> Put | None:
    """K → E max(K − W, 0), in today's money, so that each year's growth R has mean 1. None if there is no risk.

    `shares` are in lognormal equity, by year. W′ = (W + c)·R gives P′(K) = E[R·P(K/R − c)]. The first year with risk
    is Black and Scholes; later ones are splines.
    """
    at_risk = np.flatnonzero((shares * sigma >= 1e-6) & (np.cumsum(deposits) > 0))
    if not len(at_risk):
        return None
    first = int(at_risk[0])
    nodes, weights = np.polynomial.hermite_e.hermegauss(_QUADRATURE_POINTS)
    excess, weights = np.expm1(sigma * nodes - sigma**2 / 2), weights / weights.sum()
    mean, second_moments = float(deposits[: first + 1].sum()), 1 + shares**2 * math.expm1(sigma**2)

    def first_year(strikes: Floats, held: float = mean) -> Floats:
        from scipy.special import ndtr  # Not at the top: Excel waits for this module at start-up.

        risky, rest = shares[first] * held, np.maximum(strikes - (1 - shares[first]) * held, 1e-300)
        d = np.log(risky / rest) / sigma
        return np.asarray(rest * ndtr(sigma / 2 - d) - risky * ndtr(-sigma / 2 - d))

    put: Put = first_year
    square = mean**2 * second_moments[first]
    for year in range(first + 1, len(deposits)):
        deposit, growth = deposits[year], 1 + shares[year] * excess
        square, mean = (square + 2 * mean * deposit + deposit**2) * second_moments[year], mean + deposit
        width = _GRID_WIDTH_IN_SD * math.sqrt(math.log(square / mean**2))
        strikes = mean * np.exp(np.linspace(-width, width, _GRID_POINTS))
        put = _spline(strikes, put(strikes[:, None] / growth - deposit) @ (growth * weights), mean)
    return put


def _spline(strikes: Floats, values: Floats, mean: float) -> Put:
    from scipy.interpolate import CubicSpline

    inside = CubicSpline(np.log(strikes), values)

    def put(at: Floats) -> Floats:
        between = inside(np.log(np.clip(at, strikes[0], strikes[-1])))
        return np.where(at < strikes[0], 0, np.where(at > strikes[-1], at - mean, between))

    return put
