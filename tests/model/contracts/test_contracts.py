"""Expected values are identities, Black and Scholes, or the paper's sums written out."""

import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.harness.scenarios import certain_economy
from xlpension.messages.errors import InputError
from xlpension.model.contracts.comparison import CONTRACTS, simulate_contracts
from xlpension.model.contracts.escalating import project_escalating
from xlpension.model.contracts.flexible import project_flexible
from xlpension.model.contracts.return_guarantee import guarantee_price
from xlpension.model.contracts.terms import ContractTerms
from xlpension.model.monte_carlo.runner import Sampling
from xlpension.model.scenarios.economy import Economy

SHORT = ContractTerms(entry_age=58, pension_age=64, last_age=69)


def escalating(terms, economy, count=1, mu=0.07):
    scenarios = economy.generator().draw(1, 0, count, terms.years)
    premiums = np.linspace(1, 2, terms.working_years)[:, None] * np.ones(count)
    return scenarios, premiums, project_escalating(terms, scenarios, premiums, mu)


def test_the_escalating_guarantee_matches_the_papers_sums():
    scenarios, premiums, found = escalating(SHORT, Economy(inflation=0.05))
    retire, last, earned = SHORT.working_years, SHORT.years, scenarios.equity[:, 0]
    bond = lambda t, s: scenarios.discount(t, last - t)[s - t, 0]  # noqa: E731
    rise = lambda t, v: np.diff(scenarios.expected("prices", t, last - t)[:, 0])[v - t]  # noqa: E731
    hard = lambda t: sum(bond(t, s) for s in range(max(t, retire), last + 1))  # noqa: E731

    def soft(t):
        pairs = ((s, v) for s in range(max(t, retire), last + 1) for v in range(t, s))
        return sum(rise(t, v) / 1.07 ** (v + 1 - t) * bond(t, s) / bond(t, v + 1) for s, v in pairs)

    bought = [premiums[t, 0] / (hard(t) + soft(t)) for t in range(retire)]
    for paths, is_direct in zip(found, (False, True), strict=True):
        guarantee = capital = 0
        for v in range(last):
            if v < retire:
                guarantee, capital = guarantee + bought[v], capital + premiums[v, 0] - bought[v] * hard(v)
            capital *= earned[v]
            if is_direct:
                extra = max((capital - guarantee * soft(v + 1)) / (hard(v + 1) + soft(v + 1)), 0)
            else:
                luck = [np.prod(earned[t : v + 1] / 1.07) for t in range(retire)]
                extra = sum(bought[t] * luck[t] * rise(t, v) for t in range(min(v + 1, retire)))
            guarantee, capital = guarantee + extra, capital - extra * hard(v + 1)
            now = paths.guarantee[v + 1, 0], paths.soft_capital[v + 1, 0], paths.hard_capital[v + 1, 0]
            assert now == pytest.approx((guarantee, capital, guarantee * hard(v + 1)), abs=1e-12)


@pytest.mark.parametrize(("ambition", "full"), [("prices", 0.02), ("wages", 1.02 * 1.01 - 1)])
def test_on_the_expected_path_it_indexes_fully_and_ends_without_soft_capital(ambition, full):
    _, _, both = escalating(ContractTerms(ambition=ambition), certain_economy(wage_growth=0.01), mu=1.05 * 1.02 - 1)
    for paths in both:
        assert paths.indexation[1:, 0] == pytest.approx(np.full(62, full), abs=1e-12)
        assert paths.soft_capital[-1, 0] == pytest.approx(0, abs=1e-10)


def test_guarantees_never_fall_and_only_smoothing_can_overdraw_soft_capital():
    _, _, (smoothed, direct) = escalating(ContractTerms(), Economy(inflation=0.005, crisis_chance=0.1), 300)
    for paths in (smoothed, direct):
        assert (np.diff(paths.guarantee, axis=0) >= 0).all()
    assert direct.soft_capital.min() > -1e-10 and smoothed.soft_capital.min() < -0.1


def test_with_a_constant_rate_smoothing_leaves_no_soft_capital_on_any_path():
    _, _, (smoothed, _) = escalating(ContractTerms(), Economy("lognormal"), 100)
    assert smoothed.soft_capital.min() > -1e-8
    assert smoothed.soft_capital[-1] == pytest.approx(np.zeros(100), abs=1e-8)


def flexible(N, seed=0, sd=0.12):
    returns = 1.03 * np.exp(np.random.default_rng(seed).normal(0, sd, (30, 5)))
    return returns, project_flexible(np.ones((18, 5)), returns, 18, 0.03, N)


@settings(max_examples=15)
@given(st.integers(1, 40), st.integers(0, 1000))
def test_the_flexible_contract_balances_at_all_times_and_pays_out_everything(N, seed):
    returns, paths = flexible(N, seed)
    assert paths.capital == pytest.approx(paths.income * paths.annuity_factor, rel=1e-11)
    discount = 1 / np.vstack((np.ones(5), returns.cumprod(axis=0)))
    assert (paths.benefit * discount)[18:].sum(axis=0) == pytest.approx(discount[:18].sum(axis=0), rel=1e-11)


def test_direct_processing_passes_each_surprise_on_at_once():
    returns, paths = flexible(1)
    assert paths.benefit[19:] / paths.benefit[18:-1] == pytest.approx(returns[18:] / 1.03)


def test_one_shock_is_taken_in_n_equal_steps():
    returns = np.full((30, 1), 1.03)
    returns[12] *= 0.8
    benefit = project_flexible(np.ones((10, 1)), returns, 10, 0.03, 4).benefit[10:, 0]
    steps = benefit[1:] / benefit[:-1]
    assert steps[2] < 0.8**0.25
    assert steps == pytest.approx([1, 1, *[steps[2]] * 4, *[1] * 14])


@settings(max_examples=8)
@given(st.integers(1, 45), st.floats(-0.02, 0.025), st.floats(0.05, 0.35))
def test_a_single_premium_pays_for_a_black_scholes_put(years, guarantee, sigma):
    premiums, discount = np.eye(years)[0], 1.03 ** -np.arange(years + 1.0)
    g = guarantee_price(premiums, discount, guarantee, 1, sigma)
    spot, strike, spread = 1 - g, (1 + guarantee) ** years * discount[-1], sigma * math.sqrt(years)
    d = math.log(spot / strike) / spread
    assert g == pytest.approx(
        strike * NormalDist().cdf(spread / 2 - d) - spot * NormalDist().cdf(-spread / 2 - d), abs=1e-7
    )


def test_with_yearly_premiums_the_price_satisfies_no_arbitrage_in_a_risk_neutral_simulation():
    premiums, rates = 1.02 ** np.arange(30), np.linspace(0.01, 0.04, 30)
    discount = np.append(1, 1 / np.cumprod(1 + rates))
    g, capital = guarantee_price(premiums, discount, 0.015, 0.6, 0.2), np.zeros(200_000)
    for premium, rate, shock in zip(premiums, rates, np.random.default_rng(1).normal(size=(30, 200_000)), strict=True):
        capital = (capital + (1 - g) * premium) * (1 + rate) * (0.4 + 0.6 * np.exp(0.2 * shock - 0.02))
    owed = sum(premium * 1.015 ** (30 - t) for t, premium in enumerate(premiums))
    payoff = discount[-1] * np.maximum(owed - capital, 0)
    assert g * premiums @ discount[:-1] == pytest.approx(payoff.mean(), abs=3 * payoff.std() / math.sqrt(len(payoff)))


@pytest.mark.parametrize("guarantee", [0.03, 0.05])
def test_a_guarantee_worth_the_premiums_has_no_price(guarantee):
    with pytest.raises(InputError, match=rf"guarantee .* is {guarantee} and cannot be financed.* below 3.0%"):
        guarantee_price(np.ones(10), 1.03 ** -np.arange(11.0), guarantee, 0.5, 0.2)


def test_without_risk_or_premium_every_contract_is_the_same_real_annuity():
    summary = simulate_contracts(economy=certain_economy(premium=0), sampling=Sampling(2)).summary
    annuity = 0.15 * sum(1.01**j for j in range(1, 43)) / sum(1.01**-j for j in range(21))
    for contract in CONTRACTS:
        assert summary[f"{contract}_replacement_ratio_median"] == pytest.approx(annuity, rel=1e-10)
        assert summary[f"{contract}_purchasing_power_p05"] == pytest.approx(1)
        assert summary[f"{contract}_any_cut_chance"] == 0
    assert summary["return_guarantee_price"] == 0


def test_the_comparison_with_risk():
    result = simulate_contracts(economy=Economy("lognormal"), sampling=Sampling(4000))
    summary, rows = result.summary, result.by_scenario
    assert summary["escalating_smoothed_any_cut_chance"] == summary["escalating_direct_any_cut_chance"] == 0
    # A nominal cut needs a real return below 1.03/1.02, so real equity below this.
    equity = NormalDist(math.log(1.05) - 0.24**2 / 2, 0.24).cdf(math.log(2 * 1.03 / 1.02 - 1.01))
    assert summary["flexible_direct_yearly_cut_chance"] == pytest.approx(equity, abs=0.006)
    assert summary["flexible_spread_mean_cut"] < summary["flexible_direct_mean_cut"]
    share = rows["return_guarantee_replacement_ratio"] / rows["flexible_direct_replacement_ratio"]
    pays, kept = rows["return_guarantee_pays_out"] == 1, 1 - summary["return_guarantee_price"]
    assert pays.any() and (share[pays] > kept).all() and share[~pays] == pytest.approx(kept)


def test_a_fixed_payout_after_the_return_guarantee_is_never_cut_and_loses_purchasing_power():
    summary = simulate_contracts(ContractTerms(payout="fixed"), Economy("lognormal"), Sampling(50)).summary
    assert summary["return_guarantee_any_cut_chance"] == 0
    assert summary["return_guarantee_purchasing_power_median"] == pytest.approx(1.02**-20)


def test_ages_must_be_in_order():
    with pytest.raises(InputError, match="pension age is 25; it must be above the entry age, 25"):
        ContractTerms(pension_age=25)


def test_the_spreading_contract_holds_less_equity_as_fewer_payments_are_left():
    """Without any return Λ is the plain mean of min(h, N)/N over the payments left."""
    mix = simulate_contracts(replace(SHORT, N=4), certain_economy(r=0, premium=0), Sampling(2)).tables["mix"]
    capacity = [1, 1, 1, 23 / 24, 21 / 24, 18 / 24, 14 / 20, 10 / 16, 6 / 12, 3 / 8, 1 / 4]
    assert mix["spread_equity"] == pytest.approx(0.5 * np.array(capacity)) and (mix["equity"] == 0.5).all()


def test_on_the_expected_path_a_life_cycle_keeps_the_flexible_benefits_flat():
    terms = replace(SHORT, life_cycle={58: 1, 69: 0})
    summary = simulate_contracts(terms, certain_economy(), Sampling(2)).summary
    growth = 1.01 + 0.04 * (1 - np.arange(11) / 11)
    saved, factor = sum(growth[t:6].prod() for t in range(6)), sum(1 / growth[6:t].prod() for t in range(6, 12))
    assert summary["flexible_direct_replacement_ratio_mean"] == pytest.approx(0.15 * saved / factor)
    assert [summary[f"flexible_{how}_purchasing_power_p05"] for how in ("direct", "spread")] == pytest.approx([1, 1])


def test_with_the_sustainable_mix_spreading_no_longer_makes_bad_weather_worse():
    def bad_weather(spread_mix):
        summary = simulate_contracts(ContractTerms(spread_mix=spread_mix, guarantee=0.1), None, Sampling(2000)).summary
        return summary["flexible_spread_purchasing_power_p05"] / summary["flexible_direct_purchasing_power_p05"]

    assert bad_weather("same") < 0.6 and bad_weather("sustainable") > 1
