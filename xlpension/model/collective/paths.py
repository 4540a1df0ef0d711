"""A pool through time on given returns: the mechanism (4) to (16), path by path."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Bools, Floats
from xlpension.model.collective.design import POLICIES, SUSTAINABLE, growth_factors
from xlpension.model.collective.pool import Pool


@dataclass(frozen=True, eq=False)
class PoolPaths:
    """Rows are paths. Column t is the year from t to t + 1; a year without members is NaN."""

    recovery_capacity: Floats
    """Λ(t), at the start of the year."""
    exposure: Floats
    shock: Floats
    """Z(t + 1) of (12): the adjustment of the horizons from N on."""
    benefit: Floats
    """What a survivor among today's members gets at the end of the year, relative to the first benefit."""
    payments: Floats
    """V_0(t + 1), to today's members and entrants together."""
    incumbent_payments: Floats
    capital: Floats
    """Σ V_h(t + 1), after the payment and with the new entrants."""
    incumbent_capital: Floats
    assets: Floats
    """The same moment, counted from the other side: returns plus inflow less payments."""
    emptied: Bools
    """The loss was so large that a horizon lost everything."""

    @property
    def budget_gap(self) -> Floats:
        """For each path the largest gap between assets and reserves, relative to the most it ever held."""
        most = (self.capital + self.payments).max(axis=1)
        return np.abs(self.assets - self.capital).max(axis=1) / np.maximum(most, np.finfo(np.float64).tiny)

    @property
    def benefit_change(self) -> Floats:
        before = np.column_stack((np.ones(len(self.benefit)), self.benefit[:, :-1]))
        return self.benefit / np.where(before > 0, before, np.nan) - 1


def project_pool(pool: Pool, policy: str, equity: ArrayLike, safe: ArrayLike | None = None) -> PoolPaths:
    """Follow the pool under the "sustainable" or "constant" policy.

    `equity` holds the yearly returns of the risky asset, one row for each path. The rest earns `safe`, by
    default the projection rate r.
    """
    design = pool.design
    if policy not in POLICIES:
        raise InputError(
            _("the policy is {policy!r}; it must be one of {policies}", policy=policy, policies=", ".join(POLICIES))
        )
    risky = _returns(equity, _("the equity returns"))
    riskless = np.broadcast_to(_returns(design.r if safe is None else safe, _("the safe returns")), risky.shape)
    count, years = risky.shape
    inflows = pool.inflows[:years]
    own = len(pool.capital)
    dates = max(own, *(year + len(inflow) for year, inflow in enumerate(inflows, 1)), years)
    q = design.spreading(dates)

    # Row k is for the payment at date k + 1, discounted to today, so that ageing moves nothing.
    reserves = np.zeros((dates, count))
    reserves[:own] = pool.capital[:, None]
    index = np.ones((own, count))
    assets = np.full(count, pool.capital.sum())
    names = [name for name in PoolPaths.__annotations__ if name != "emptied"]
    out = {name: np.full((years, count), np.nan) for name in names}
    emptied = np.zeros((years, count), np.bool_)
    planned = 1 / np.cumprod(1 + design.decline(own))

    for t in range(years):
        ahead, accrued = reserves[t:], (1 + design.r) ** (t + 1)
        spreading = q[: len(ahead)]
        total = ahead.sum(axis=0)
        alive = total > 0
        capacity = np.einsum("h,hp->p", spreading, ahead) / np.where(alive, total, np.nan)
        exposure = capacity * design.omega if policy == SUSTAINABLE else np.where(alive, pool.constant_exposure, np.nan)
        earned = riskless[:, t] + exposure * (risky[:, t] - riskless[:, t])
        shock = (earned - design.r) / (1 + design.r) / capacity
        growth = growth_factors(ahead, spreading, np.where(alive, shock, 0))
        if not growth[-1].all():
            emptied[t] = ((growth == 0) & (ahead > 0)).any(axis=0)
        ahead *= growth
        index[t:] *= growth[: max(own - t, 0)]

        payments = ahead[0] * accrued
        assets = assets * (1 + np.where(alive, earned, 0)) - payments
        if t < len(inflows):
            ahead[1 : 1 + len(inflows[t])] += inflows[t][:, None] / accrued
            assets += inflows[t].sum()
        out["recovery_capacity"][t], out["exposure"][t], out["shock"][t] = capacity, exposure, shock
        out["payments"][t], out["assets"][t], out["capital"][t] = payments, assets, ahead[1:].sum(axis=0) * accrued
        out["incumbent_capital"][t] = np.einsum("h,hp->p", pool.capital[t + 1 :], index[t + 1 :]) * accrued
        out["incumbent_payments"][t] = pool.capital[t] * index[t] * accrued if t < own else 0
        if t < own:
            out["benefit"][t] = index[t] * planned[t]
    return PoolPaths(**{name: values.T for name, values in out.items()}, emptied=emptied.T)


def _returns(given: ArrayLike, which: str) -> Floats:
    returns = np.atleast_2d(np.asarray(given, np.float64))
    if returns.ndim != 2 or not returns.size or not (np.isfinite(returns) & (returns >= -1)).all():
        raise InputError(_("{returns} must be fractions of -1 or more, by path and year", returns=which))
    return returns
