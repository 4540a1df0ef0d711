"""What follows from the design without simulating: exact moments, the life cycle, and the value of entry."""

from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from xlpension.messages.language import _
from xlpension.model.arrays import Columns, Floats
from xlpension.model.collective.design import POLICIES, Design
from xlpension.model.collective.paths import PoolPaths, project_pool
from xlpension.model.collective.pool import OPEN, Pool, Population, form_pool
from xlpension.model.parameters import Parameter

TREE_YEARS = 8
PROJECTION_SPREAD = Parameter("spread", _("projection rate above r"), 0.02, -0.1, 0.1, percent=True)


def benefit_moments(design: Design, years: int, premium: float | None = None, sigma: float | None = None) -> Columns:
    """Exact mean and standard deviation of the benefit, relative to the first, under the sustainable policy.

    With independent ε the mean is Π (1 + q_k·ω·λσ)/(1 + X_k), (17), and the second moment is
    Π ((1 + q_k·ω·λσ)² + (q_k·ω·σ)²)/(1 + X_k)². Neither depends on the pool. `premium` and `sigma` are those
    of the market, where it differs from what the design assumes.

    >>> moments = benefit_moments(Design(N=1, omega=0.5, premium=0, sigma=0.2), 1)
    >>> moments["mean"].tolist(), moments["sd"].round(12).tolist()
    ([1.0], [0.1])
    """
    exposed = design.spreading(years) * design.omega
    growth = 1 + exposed * (design.premium if premium is None else premium)
    mean = np.cumprod(growth / (1 + design.decline(years)))
    noise = exposed * (design.sigma if sigma is None else sigma) / growth
    return {"year": np.arange(1, years + 1), "mean": mean, "sd": mean * np.sqrt(np.expm1(np.log1p(noise**2).cumsum()))}


def expected_path(pool: Pool, policy: str, years: int) -> PoolPaths:
    """The one path on which every year's excess return equals the premium."""
    design = pool.design
    return project_pool(pool, policy, np.full(years, design.r + (1 + design.r) * design.premium))


def life_cycle(pool: Pool, years: int) -> Columns:
    """Λ(t), the mix w(t) and the standard deviation w·σ/Λ of next year's shock Z, along the expected path."""
    columns: Columns = {"year": np.arange(years)}
    for policy in POLICIES:
        path = expected_path(pool, policy, years)
        columns[f"{policy}_recovery_capacity"] = path.recovery_capacity[0]
        columns[f"{policy}_exposure"] = path.exposure[0]
        columns[f"{policy}_shock_sd"] = (path.exposure * pool.design.sigma / path.recovery_capacity)[0]
    return columns


class EntryValues(NamedTuple):
    """Market value per euro of capital. `entrants` is NaN if nobody enters within the years of the tree."""

    incumbents: float
    entrants: float


def entry_values(design: Design, population: Population, policy: str, spread: float = 0) -> EntryValues:
    """What today's members and entrants get for each euro; 1 means that nothing is redistributed.

    The value is that of eight years of payments and the capital then left, on all 256 paths of a risk-neutral
    tree with ε = ±σ, so there is no sampling error. `spread` raises the projection rate above r, which the law forbids.
    """
    booked = replace(design)
    # Past Design's own check, since r + spread may lie outside the range of r.
    object.__setattr__(booked, "r", design.r + PROJECTION_SPREAD.check(spread))
    pool = form_pool(booked, population, OPEN, TREE_YEARS)
    excess = design.sigma * np.array(list(product((-1, 1), repeat=TREE_YEARS)))
    paths = project_pool(pool, policy, np.maximum(design.r + (1 + design.r) * excess, -1), design.r)
    discount = (1 + design.r) ** -np.arange(1.0, TREE_YEARS + 1)

    def value(payments: Floats, capital: Floats) -> float:
        return float((payments.mean(axis=0) * discount).sum() + capital[:, -1].mean() * discount[-1])

    incumbents = value(paths.incumbent_payments, paths.incumbent_capital)
    entrants = value(paths.payments, paths.capital) - incumbents
    paid_in = float(sum(inflow.sum() * factor for inflow, factor in zip(pool.inflows, discount, strict=True)))
    return EntryValues(incumbents / float(pool.capital.sum()), entrants / paid_in if paid_in else np.nan)
