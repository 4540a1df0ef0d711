"""Bond prices in the model, and the monthly shift f of the short rate that makes them fit a curve."""

from typing import NamedTuple

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.cp2022.parameters import MONTH, STEPS, Parameters, Q
from xlpension.model.curve import Curve

LAST_LIQUID, FORWARD_FROM = 50, 30
"""After 50 years a curve continues at its forward rate from 30 to 50 years."""
SHEET_MATURITIES = 100
_EXPLODED = 1e6


class Bonds(NamedTuple):
    """ln P(t, τ) = phi[t, τ] + psi[τ] · X(t). Years t and maturities τ both count from 0."""

    phi: Floats
    psi: Floats

    @property
    def longest(self) -> int:
        return len(self.psi) - 1

    def prices(self, year: int, states: Floats, longest: int | None = None) -> Floats:
        """By maturity 0..`longest` and path, given that year's `states` by variable and path."""
        end = None if longest is None else longest + 1
        logs = self.psi[:end] @ states
        logs += self.phi[year, :end, None]
        return np.exp(logs, out=logs)


class Loadings(NamedTuple):
    """Without f, a bond of n months costs exp(constant[n] + psi[n] · X). These are φ₀ and Ψ."""

    constant: Floats
    psi: Floats

    def log_prices(self, state: Floats) -> Floats:
        return self.constant + self.psi @ state

    def monthly_weights(self) -> Floats:
        """What a unit of f does to the log price of a bond that ends 0, 1, … whole months after f's month."""
        return -MONTH * (self.psi[1:, 1] + self.psi[:-1, 1]) / 2


def loadings(parameters: Parameters, years: int, indexed: bool = False) -> Loadings:
    """Solves the Riccati equations by Runge–Kutta. An `indexed` bond pays the euro-area price index."""
    reversion, mean = parameters.drift(Q)
    (m11, m21, m31), (__, m22, m32), (__, m23, m33) = reversion.T.tolist()
    (s11, s21, s31), (__, s22, s32), (__, s23, s33) = parameters.state_loadings.T[:3].tolist()
    pull1, pull2, pull3 = (reversion @ mean).tolist()
    gamma2, gamma3 = parameters.gamma[1:3].tolist()
    index1, index2, index3 = (parameters.index_loadings[1, :3] * indexed).tolist()

    # Plain floats: arrays of three would make these thousands of steps ten times slower.
    def slope(v: float, r: float, pi: float) -> tuple[float, float, float, float]:
        s1, s2, s3 = s11 * v + s21 * r + s31 * pi, s22 * r + s32 * pi, s23 * r + s33 * pi
        c1, c2, c3 = s1 * (s1 / 2 + index1), s2 * (s2 / 2 + index2), s3 * (s3 / 2 + index3)
        return (
            c1 + gamma2 * c2 + gamma3 * c3 - m11 * v - m21 * r - m31 * pi,
            -1 - m22 * r - m32 * pi,
            indexed - m23 * r - m33 * pi,
            pull1 * v + pull2 * r + pull3 * pi + c2 + c3,
        )

    rows, half = [[0.0] * 4], MONTH / 2
    for month in range(STEPS * years):
        v, r, pi, __ = rows[-1]
        a = slope(v, r, pi)
        b = slope(v + half * a[0], r + half * a[1], pi + half * a[2])
        c = slope(v + half * b[0], r + half * b[1], pi + half * b[2])
        d = slope(v + MONTH * c[0], r + MONTH * c[1], pi + MONTH * c[2])
        rows.append([y + MONTH / 6 * (a[k] + 2 * (b[k] + c[k]) + d[k]) for k, y in enumerate(rows[-1])])
        if not abs(rows[-1][0]) < _EXPLODED:
            raise InputError(
                _("with these parameters a bond of {years} years has no finite price", years=month // STEPS + 1)
            )
    table = np.array(rows)
    return Loadings(table[:, 3], table[:, :3])


def continued(log_discounts: Floats, years: int) -> Floats:
    """Log discount factors for 0..`years`, from those for 0..50."""
    forward = (log_discounts[LAST_LIQUID] - log_discounts[FORWARD_FROM]) / (LAST_LIQUID - FORWARD_FROM)
    beyond = log_discounts[LAST_LIQUID] + forward * np.arange(1, years - LAST_LIQUID + 1)
    return np.append(log_discounts[: LAST_LIQUID + 1], beyond)[: years + 1]


def fitted_shifts(nominal: Loadings, start: Floats, curve: Curve) -> Floats:
    """f by month. As DNB does, this sums by rectangles where prices sum by trapezoids, or f would oscillate."""
    months = len(nominal.constant) - 1
    yearly = continued(np.log(curve.discount(np.arange(LAST_LIQUID + 1))), months // STEPS)
    monthly = np.interp(np.arange(months + 1) * MONTH, np.arange(len(yearly)), yearly)
    gaps = (nominal.log_prices(start) - monthly)[1:] / MONTH
    backwards, shifts = nominal.psi[:0:-1, 1].copy(), np.zeros(months)
    for month in range(months):
        shifts[month] = (gaps[month] - shifts[:month] @ backwards[months - 1 - month : -1]) / backwards[-1]
    return shifts


def bonds_with(shifts: Floats, unshifted: Loadings, years: int, longest: int) -> Bonds:
    months = STEPS * longest
    ahead = STEPS * np.arange(longest + 1)[:, None] - 1 - np.arange(months)
    weights = np.where(ahead >= 0, unshifted.monthly_weights()[np.maximum(ahead, 0)], 0)
    windows = np.lib.stride_tricks.sliding_window_view(shifts, months)[: STEPS * years + 1 : STEPS]
    whole_years = slice(0, months + 1, STEPS)
    return Bonds(unshifted.constant[whole_years] + np.einsum("tm,km->tk", windows, weights), unshifted.psi[whole_years])


def log_prices_today(shifts: Floats, unshifted: Loadings, start: Floats) -> Floats:
    """For 0, 1, 2, … years, as far as `unshifted` goes."""
    weights = unshifted.monthly_weights()
    moved = [shifts[:months] @ weights[:months][::-1] for months in range(0, len(weights) + 1, STEPS)]
    return unshifted.log_prices(start)[::STEPS] + moved


def reproduces(parameters: Parameters, psi: Floats) -> bool:
    """Whether a file's Ψ, for 1, 2, … years, follows from these parameters."""
    return np.allclose(loadings(parameters, len(psi)).psi[STEPS::STEPS], psi, rtol=1e-3, atol=1e-3)


def curve_behind(parameters: Parameters, log_prices: Floats, notes: tuple[str, ...] = ()) -> Curve:
    """The curve that f was fitted to, from a set's own log prices of today for 1, 2, … years."""
    unshifted = loadings(parameters, len(log_prices)).log_prices(parameters.start)
    last_months = unshifted[STEPS::STEPS] - unshifted[STEPS - 1 :: STEPS]
    logs = [0.0]
    for log_price, last_month in zip(log_prices, last_months, strict=True):
        logs.append((2 * STEPS * log_price - STEPS * last_month - logs[-1]) / (2 * STEPS - 1))
    return curve_of(np.array(logs), notes)


def curve_of(log_discounts: Floats, notes: tuple[str, ...] = ()) -> Curve:
    """From log discount factors for 0, 1, 2, … years."""
    maturities = np.arange(1.0, len(log_discounts))
    return Curve(maturities, np.expm1(-log_discounts[1:] / maturities), notes)
