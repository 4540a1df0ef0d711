import math
from dataclasses import replace

import numpy as np
import pytest

from xlpension.model.delayed.mechanism import RULES, Adjustment
from xlpension.model.delayed.simulation import NOMINAL_ECONOMY, simulate_delayed
from xlpension.model.monte_carlo.runner import Sampling


@pytest.fixture(scope="module")
def result():
    return simulate_delayed(years=20, returns=[np.nan, -0.2], sampling=Sampling(20_000))


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("figure", ["benefit_mean", "benefit_sd"])
def test_the_simulation_agrees_with_the_exact_moments(result, rule, figure):
    value, error = result.estimates[f"{rule}_{figure}"]
    assert value == pytest.approx(result.summary[f"{rule}_exact_{figure}"], abs=3.5 * error)
    assert error < 0.02 * value


def test_the_immediate_benefit_has_the_moments_of_a_product_of_returns(result):
    variance, drift = 0.5**2 * 1.05**2 * math.expm1(0.24**2), (1 / 1.015) ** 20
    assert result.summary["immediate_exact_benefit_mean"] == pytest.approx(100 * 1.03**20 * drift)
    sd = math.sqrt((1.03**2 + variance) ** 20 - 1.03**40)
    assert result.summary["immediate_exact_benefit_sd"] == pytest.approx(100 * sd * drift)
    assert result.summary["delayed_benefit_change_sd"] < result.summary["immediate_benefit_change_sd"] / 3


def test_the_path_takes_own_returns_and_then_y(result):
    assert result.tables["path"]["delayed_assets"][:4] == pytest.approx([100, 103, 82.4, 84.872])
    assert result.summary["equilibrium_surplus_share"] == pytest.approx(0.015 / 0.115)


def test_an_unstable_rule_is_reported():
    result = simulate_delayed(Adjustment(alpha=2.5), sampling=Sampling(50))
    assert not result.summary["equilibrium_stable"] and result.summary["delayed_overshot_share"] == 1
    assert "not stable" in result.notes[-1]


def test_a_level_benefit_is_never_cut():
    summary = simulate_delayed(w=0, economy=replace(NOMINAL_ECONOMY, r=0.015), sampling=Sampling(3)).summary
    assert (summary["delayed_benefit_mean"], summary["delayed_cut_chance"]) == (pytest.approx(100), 0)
