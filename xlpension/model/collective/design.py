"""What a fund chooses for its payout phase, and the formulas that need nothing but those choices."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model._settings import check_settings, choice, like, named, number, settings_of, share
from xlpension.model.allocation import spreading_fractions
from xlpension.model.arrays import Floats
from xlpension.model.legal_cap import vaste_daling_cap
from xlpension.model.waarderingskader import inputs as shared

SUSTAINABLE, CONSTANT = POLICIES = ("sustainable", "constant")


@dataclass(frozen=True)
class Design:
    """Rates are fractions, compounded annually. `premium` is λσ, the mean of ε = (equity return − r)/(1 + r).

    `daling` is "flat" for (18), "capped" for (18) held to the cap (22), or "uniform" for `vaste_daling` at
    every horizon. `paid_today` is 0 in the paper, 1 for payment in advance and about 0.5 for monthly payment.
    The constant policy keeps today's sustainable mix, or holds `w` if `constant_mix` is "w".
    """

    # fmt: off
    N: int = like(
        shared.SPREADING,
        help=_("The years over which a shock in the return reaches the benefits."),
    )
    omega: float = share(
        _("long-term exposure"), 0.35, aliases=("ω",),
        help=_("The exposure to equity of the payments that are N years or more away."),
    )
    r: float = like(
        shared.RATE, low=-0.05, high=0.1,
        help=_("One yearly rate for all maturities, compounded annually."),
    )
    premium: float = like(shared.PREMIUM, low=0, high=0.125)
    sigma: float = like(shared.VOLATILITY, high=0.5)
    daling: str = choice(
        _("rule for the vaste daling"), "flat", ("flat", "capped", "uniform"),
        help=_("Keep the expected benefit level, do so within the legal cap, or take one vaste daling for all."),
    )
    vaste_daling: float = like(shared.VASTE_DALING)
    paid_today: float = number(
        _("part of a year paid today"), 0, 0, 1,
        help=_("0 for payment in arrears, as in the paper; 1 for payment in advance; about 0.5 for monthly."),
    )
    constant_mix: str = choice(
        _("level of the constant mix"), "today", ("today", "w"),
        help=_("The constant policy keeps today's sustainable mix, or holds the equity exposure w."),
    )
    w: float = like(shared.EXPOSURE, high=1)
    # fmt: on

    def __post_init__(self) -> None:
        check_settings(self)

    def spreading(self, last_horizon: int) -> Floats:
        """q_h for h = 1..`last_horizon`, (5)."""
        return spreading_fractions(np.arange(1, last_horizon + 1), self.N)

    def decline(self, last_horizon: int) -> Floats:
        """The vaste daling X_h for h = 1..`last_horizon`; q_h·ω·λσ keeps the expected benefit flat, (18).

        >>> Design(N=2, omega=0.5, premium=0.04).decline(3).tolist()
        [0.01, 0.02, 0.02]
        """
        if self.daling == "uniform":
            return np.full(last_horizon, self.vaste_daling)
        long_term = self.omega * self.premium if self.daling == "flat" else vaste_daling_cap(self.premium, self.omega)
        return self.spreading(last_horizon) * long_term


DESIGN_SETTINGS = settings_of(Design)
SPREADING, OMEGA, RATE, PREMIUM, VOLATILITY, EXPOSURE = named(Design, "N omega r premium sigma w")
DALING, UNIFORM_DALING, PAID_TODAY, CONSTANT_MIX = named(Design, "daling vaste_daling paid_today constant_mix")


def payment_prices(survival: Floats, r: float, decline: Floats) -> Floats:
    """p_h / Π_(i≤h) (1 + r)(1 + X_i): the capital for horizon h = 1, 2, … per unit of first benefit, (1) and (2).

    >>> payment_prices(np.array([1.0, 0.5]), 0.25, np.array([0.0, 0.25])).tolist()
    [0.8, 0.256]
    """
    return survival / np.cumprod((1 + r) * (1 + decline))


def recovery_capacity(capital: ArrayLike, N: int) -> float:
    """Λ = Σ q_h·V_h/V for the capital V_h of the horizons h = 1, 2, …, (8).

    >>> recovery_capacity([1, 1, 2], 2)
    0.875
    """
    by_horizon = _capital(capital)
    return float(np.average(spreading_fractions(np.arange(1, len(by_horizon) + 1), N), weights=by_horizon))


def n_duration(capital: ArrayLike, N: int) -> float:
    """D^N = Σ min(h, N)·V_h/V, (10).

    >>> n_duration([1, 1, 2], 2)
    1.75
    """
    by_horizon = _capital(capital)
    return float(np.average(np.minimum(np.arange(1, len(by_horizon) + 1), N), weights=by_horizon))


def adjustments(capital: ArrayLike, N: int, r: float, realised: float) -> Floats:
    """Z_h = q_h/Λ · (R − r)/(1 + r) after a year in which the pool earned R = `realised`, (11).

    A horizon never loses more than it has; see `growth_factors`.

    >>> adjustments([1, 1, 2], 2, 0.0, -0.175).round(12).tolist()
    [-0.1, -0.2, -0.2]
    """
    by_horizon = _capital(capital)
    q = spreading_fractions(np.arange(1, len(by_horizon) + 1), N)
    shock = (realised - r) / (1 + r) / recovery_capacity(by_horizon, N)
    return growth_factors(by_horizon[:, None], q, np.array([shock]))[:, 0] - 1


def growth_factors(capital: Floats, q: Floats, shock: Floats) -> Floats:
    """1 + q_h·Z by horizon (down) and path (across), for the shock Z of (12).

    Where that would be negative the horizon is emptied, and the shorter ones share the rest of the loss in
    proportion to q, so that the budget (7) still holds.
    """
    growth = 1 + q[:, None] * shock
    for path in np.flatnonzero(growth[-1] < 0):
        held = capital[:, path]
        loss = -shock[path] * (q * held).sum()
        # The cut per unit of q if every horizon after h is emptied; the true one is the largest of these.
        emptied = np.append(np.cumsum(held[:0:-1])[::-1], 0)
        sharing = np.cumsum(q * held)
        cut = ((loss - emptied)[sharing > 0] / sharing[sharing > 0]).max()
        growth[:, path] = np.maximum(1 - q * cut, 0)
    return growth


def _capital(capital: ArrayLike) -> Floats:
    by_horizon = np.asarray(capital, np.float64).ravel()
    if not (np.isfinite(by_horizon).all() and (by_horizon >= 0).all() and by_horizon.sum() > 0):
        raise InputError(_("the capital by horizon must be amounts of 0 or more, and not all 0"))
    return by_horizon
