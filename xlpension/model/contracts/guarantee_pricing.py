"""The price of the return guarantee in any economy: g·E[Σ M·C·I] = E[M·max(0, G − W)], by risk-neutral simulation."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.contracts.hedge import hedge_gains
from xlpension.model.contracts.return_guarantee import (
    HIGHEST_PRICE,
    UnfinanceableError,
    check_financeable,
    guaranteed_amount,
    put_on_savings,
    savings,
)
from xlpension.model.contracts.terms import ContractTerms
from xlpension.model.monte_carlo.estimates import Estimate
from xlpension.model.monte_carlo.runner import Sampling, on_threads
from xlpension.model.parameters import show
from xlpension.model.scenarios.paths import BLOCK, Source, levels
from xlpension.model.scenarios.risk_neutral import market_paths
from xlpension.running.progress import advance

_PATHS_PER_SCENARIO, _FEWEST_PATHS, _MOST_PATHS = 2, 2 * BLOCK, 100 * BLOCK
_PATHS_FOR_CONTROLS = 200


class _Values(NamedTuple):
    """In today's money, by path, for a first premium of 1."""

    premiums: Floats
    guaranteed: Floats
    saved: Floats
    """W if g were 0."""
    saved_if_certain: Floats
    """The same with this path's equity, but certain rates and wages. The put on it is known exactly."""
    deflator: Floats
    """M on the pension date."""
    hedge_gains: Floats
    """Several rows, each with mean 0."""


def pricing_paths(scenarios: int) -> int:
    """The number of paths for a run of so many scenarios: whole blocks, and enough even for a small run."""
    return min(max(math.ceil(_PATHS_PER_SCENARIO * scenarios / BLOCK) * BLOCK, _FEWEST_PATHS), _MOST_PATHS)


def fair_price(terms: ContractTerms, source: Source, sampling: Sampling) -> Estimate:
    """g and its standard error, on `sampling.scenarios` paths. Raises `UnfinanceableError` if there is no such g."""
    from scipy.optimize import brentq

    working, today = terms.working_years, source.today()
    discount, wages = today.discount(0, working)[:, 0], today.expected("wages", 0, working - 1)[:, 0]
    check_financeable(wages, discount, terms.guarantee)
    deposits, strike = wages * discount[:-1], float(guaranteed_amount(wages, terms.guarantee) * discount[-1])
    values, equity_sd = _sample(terms, source, sampling, deposits)
    exact_put = put_on_savings(deposits, terms.equity_shares[:working], equity_sd) if equity_sd else None

    def shortage(g: float) -> Floats:
        """By path, the payout less its price, without the noise that quantities with a known mean of 0 explain."""
        raw = np.maximum(values.guaranteed - (1 - g) * values.saved, 0) - g * values.premiums
        if len(raw) < _PATHS_FOR_CONTROLS:
            return raw
        controls = [values.saved - values.premiums, values.deflator - discount[-1], *values.hedge_gains]
        if exact_put:
            known = (1 - g) * exact_put(np.array([strike / (1 - g)]))
            controls.append(np.maximum(strike - (1 - g) * values.saved_if_certain, 0) - known)
        return _without_noise(raw, np.column_stack(controls))

    if not (values.guaranteed > values.saved).any():
        return Estimate(0.0, 0.0)
    if shortage(HIGHEST_PRICE).mean() >= 0:
        raise UnfinanceableError(
            _(
                "guarantee (guaranteed return) is {guarantee} and cannot be financed: in these scenarios it is worth "
                "as much as the premiums",
                guarantee=show(terms.guarantee),
            )
        )
    g = float(brentq(lambda g: shortage(g).mean(), 0, HIGHEST_PRICE, xtol=1e-12)) if shortage(0).mean() > 0 else 0.0
    slope = (values.premiums - values.saved * (values.guaranteed > (1 - g) * values.saved)).mean()
    count = len(values.saved)
    return Estimate(g, abs(float(shortage(g).std(ddof=1) / slope)) / math.sqrt(count) if count > 1 else math.nan)


def _sample(terms: ContractTerms, source: Source, sampling: Sampling, deposits: Floats) -> tuple[_Values, float | None]:
    total, blocks = sampling.scenarios, []
    for block in on_threads(
        partial(_block, terms, source, sampling, deposits), range(0, total, BLOCK), sampling.workers
    ):
        blocks.append(block)
        advance(_("paths for the guarantee's price"), min(len(blocks) * BLOCK, total), total)
    return _Values._make(map(np.hstack, zip(*(values for values, __ in blocks), strict=True))), blocks[0][1]


def _block(
    terms: ContractTerms, source: Source, sampling: Sampling, deposits: Floats, start: int
) -> tuple[_Values, float | None]:
    count = min(BLOCK, sampling.scenarios - start)
    market = market_paths(source, sampling.seed, start // BLOCK, count, terms.payments)
    wages, w = levels(market.wages)[:-1], terms.equity_shares[: terms.working_years, None]
    premiums, hard = wages * market.deflators[:-1], market.annuity[1:] / market.annuity[:-1]
    growth = (1 - w) * hard + w * market.equity
    values = _Values(
        premiums.sum(axis=0),
        guaranteed_amount(wages, terms.guarantee) * market.deflators[-1],
        savings(premiums, growth),
        savings(deposits[:, None], 1 - w + w * market.equity),
        market.deflators[-1],
        hedge_gains(wages, premiums, growth, market.bond, terms.guarantee),
    )
    return values, market.equity_sd


def _without_noise(values: Floats, controls: Floats) -> Floats:
    """Control variates: less the part that a regression attributes to `controls`, whose true means are 0."""
    moving = controls[:, controls.std(axis=0) > 1e-9]
    slopes = np.linalg.lstsq(moving - moving.mean(axis=0), values - values.mean(), rcond=None)[0]
    return values - moving @ slopes
