"""Expected prices come from a separate simulation of the Gaussian model, with its convexity terms written out."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from xlpension.messages.notes import is_warning
from xlpension.model.contracts.comparison import CONTRACTS, simulate_contracts
from xlpension.model.contracts.guarantee_pricing import fair_price
from xlpension.model.contracts.terms import ContractTerms
from xlpension.model.monte_carlo.runner import Sampling
from xlpension.model.scenarios.economy import Economy
from xlpension.model.scenarios.stored import ScenarioSet

SHORT = {"entry_age": 52, "pension_age": 64, "last_age": 74}


def gaussian_price(var, shares, last, guarantee, count=60_000):
    """Hull and White in discrete time: the short rate is shifted so that E M is today's curve."""
    powers = [np.linalg.matrix_power(var.coefficients, n)[1] for n in range(last)]
    loadings = np.vstack((np.zeros(4), np.cumsum(powers, axis=0)))
    convexity = np.append(0, np.einsum("ni,ij,nj->n", loadings, var.covariance, loadings).cumsum()) / 2
    dates, random = np.arange(len(shares), last + 1), np.random.default_rng(0)

    def annuity(t, state):
        fixed = var.means[1] * (dates - t) + convexity[dates] - convexity[t] - convexity[dates - t]
        return np.exp(-fixed[:, None] - loadings[dates - t] @ state).sum(axis=0)

    state, deflator, wage, saved, owed, paid = np.zeros((4, count)), 1, 1, 0, 0, 0
    for t, w in enumerate(shares):
        shock = random.multivariate_normal(np.zeros(4), var.covariance, count // 2).T
        shock = np.hstack((shock, -shock))
        safe = np.exp(var.means[1] + state[1] + convexity[t + 1] - convexity[t])
        equity, following = safe * np.exp(shock[0] - var.covariance[0, 0] / 2), var.coefficients @ state + shock
        saved = (saved + wage) * (w * equity + (1 - w) * annuity(t + 1, following) / annuity(t, state))
        owed, paid = (owed + wage) * (1 + guarantee), paid + deflator * wage
        state, deflator, wage = following, deflator / safe, wage * np.exp(var.means[3] + following[3])
    return brentq(lambda g: np.mean(deflator * np.maximum(owed - (1 - g) * saved, 0) - g * paid), 0, 0.9)


@pytest.mark.parametrize("life_cycle", [{0: 0.0}, {0: 0.5}, {52: 1.0, 63: 0.0}])
def test_the_price_is_that_of_a_separate_simulation(life_cycle):
    var, terms = Economy("calibrated").generator(), ContractTerms(**SHORT, guarantee=0.02, life_cycle=life_cycle)
    expected = gaussian_price(var, np.interp(range(52, 64), *zip(*life_cycle.items(), strict=True)), 22, 0.02)
    assert fair_price(terms, var, Sampling(20_000)).value == pytest.approx(expected, rel=0.04)


@pytest.mark.parametrize(
    ("source", "w", "expected", "margin"),
    [("calibrated", 0.5, 0.052, 0.001), ("calibrated", 0, 0.0003, 0.00015), ("lognormal", 0.5, 0.0397, 0.0002)],
)
def test_the_default_members_price(source, w, expected, margin):
    """From a separate implementation of the paper, which gives them to within 0.1 point."""
    price = fair_price(ContractTerms(w=w), Economy(source).generator(), Sampling(20_000))
    assert price.value == pytest.approx(expected, abs=margin) and 0 < price.standard_error < margin / 2


def test_the_standard_error_is_the_spread_over_seeds():
    source = Economy("calibrated").generator()
    prices = np.array([fair_price(ContractTerms(**SHORT), source, Sampling(1000, seed)) for seed in range(25)])
    assert 0.6 < prices[:, 0].std(ddof=1) / prices[:, 1].mean() < 1.4


def test_a_price_on_few_paths_is_called_rough():
    equity = np.random.default_rng(1).normal(0.06, 0.15, (30, 22))
    result = simulate_contracts(ContractTerms(**SHORT), Economy(ScenarioSet(equity)), Sampling(30))
    assert any(is_warning(note) and "only 30 paths" in note for note in result.notes)


def test_a_guarantee_that_cannot_be_financed_leaves_the_other_contracts():
    result = simulate_contracts(economy=Economy("calibrated", inflation=0), sampling=Sampling(20))
    for name, value in result.summary.items():
        assert math.isnan(value) == name.startswith("return_guarantee") or name.endswith("mean_cut"), name
    assert np.isnan(result.by_scenario[f"{CONTRACTS[-1]}_cuts"]).all()
    assert any(is_warning(note) and "worth 100.9% of the premiums" in note for note in result.notes)
