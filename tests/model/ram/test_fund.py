"""Expected values are the paper's, or come from a literal loop over the cohorts."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import fsolve

from tests.harness.scenarios import certain_economy
from xlpension.messages.errors import InputError
from xlpension.model.monte_carlo.runner import Sampling
from xlpension.model.ram.fund import RamFund, Start
from xlpension.model.ram.impulse import impulse_response
from xlpension.model.ram.paths import individual_replacement_ratio, project_fund
from xlpension.model.ram.presets import PRESETS, ram_preset
from xlpension.model.ram.simulation import simulate_ram
from xlpension.model.scenarios.economy import Economy

FUNDS = st.builds(
    RamFund,
    alpha=st.floats(0.15, 1),
    theta=st.sampled_from([0, 1]),
    F=st.sampled_from([0, 0.9]),
    past_extra=st.sampled_from([0, 0.01]),
    active=st.integers(1, 40),
    retired=st.integers(1, 20),
    zeta=st.floats(0.9, 1),
)


def literal(start, returns, wage_growth, own_account=False):
    """(7) to (13) for one scenario, after enough years of constant indexation to fill every cohort."""
    fund, past = start.fund, math.exp(start.past_indexation)
    capital, mean, assets, rows = {}, past, None, []
    wage = last_wage = math.exp(-start.wage_growth * (fund.active + fund.retired))
    for t in range(-fund.active - fund.retired, len(returns) + 1):
        liabilities = sum(capital.values())
        assets = start.funding_ratio * liabilities if t == 0 else assets
        paid = {
            tau: held * (1 - 1 / mean) / (1 - mean ** -(tau + fund.retired - t))
            for tau, held in capital.items()
            if tau <= t
        }
        indexation = past if t < 0 else (assets / (start.theta * liabilities)) ** fund.alpha
        if t >= 0:
            spread = max(paid.values()) / min(paid.values())
            rows.append([assets, assets / liabilities, indexation, sum(paid.values()), paid[t] / last_wage, spread])
            if t == len(returns):
                return np.log(rows)
            assets = returns[t] * (assets + fund.active * fund.contribution * wage - sum(paid.values()))
            if own_account:
                indexation, assets = returns[t], 1
        capital = {
            tau: indexation * (capital.get(tau, 0) + (fund.contribution * wage if tau > t else -paid.get(tau, 0)))
            for tau in range(t - fund.retired + 2, t + fund.active + 1)
        }
        mean = mean**fund.zeta * indexation ** (1 - fund.zeta)
        last_wage, wage = wage, wage * (math.exp(start.wage_growth) if t < 0 else wage_growth[t])
    raise AssertionError


@given(FUNDS, st.sampled_from([0, 0.01]), st.integers(0, 1000))
def test_the_fund_and_the_individual_match_a_literal_implementation(fund, growth, seed):
    start = Start(fund, 0.022, growth)
    returns, wages = np.exp(np.random.default_rng(seed).normal([[[0.022]], [[0]]], [[[0.06]], [[0.016]]], (2, 70, 1)))
    found = np.hstack(list(vars(project_fund(start, returns, wages)).values()))
    assert found == pytest.approx(literal(start, returns[:, 0], wages[:, 0]), abs=1e-8)
    alone = literal(start, returns[:, 0], wages[:, 0], own_account=True)[:, 4]
    assert individual_replacement_ratio(start, returns, wages)[:, 0] == pytest.approx(alone, abs=1e-8)


@pytest.mark.parametrize("real_return", [0.03, 0])
def test_without_risk_the_fund_stays_where_it_starts(real_return):
    table = simulate_ram(RamFund(w=0), certain_economy(r=real_return), Sampling(2)).tables["by_year"]
    growth = 1 + real_return
    annuity = 0.1 * sum(growth**j for j in range(1, 41)) / sum(growth**-j for j in range(20))
    for name, value in {
        "funding_ratio": 1,
        "indexation": math.log(growth),
        "inequality": 1,
        "payments": 20 * annuity,
        "replacement_ratio": annuity,
        "individual_replacement_ratio": annuity,
    }.items():
        assert table[name] == pytest.approx(np.full(61, value), abs=1e-10), name


def test_table_1():
    summary = simulate_ram(sampling=Sampling(2)).summary
    assert (round(summary["initial_indexation"], 3), round(summary["theta"], 2)) == (0.022, 0.90)


def run(preset, scenarios=5000):
    return simulate_ram(*ram_preset(preset), Sampling(scenarios))


@pytest.mark.parametrize(("preset", "paper"), [("slow", 0.95), ("base", 0.887), ("fast", 0.732)])
def test_the_autocorrelations_of_the_paper(preset, paper):
    assert run(preset).summary["indexation_autocorrelation"] == pytest.approx(paper, abs=0.025)


@pytest.mark.parametrize(("alpha", "reference"), [(0.1, 0.92), (0.2, 0.82), (0.4, 0.62)])
def test_independent_returns_agree_with_a_separate_plain_simulation(alpha, reference):
    result = simulate_ram(RamFund(alpha), Economy("lognormal"), Sampling(10_000))
    assert result.summary["indexation_autocorrelation"] == pytest.approx(reference, abs=0.02)


def test_the_claims_of_section_4():
    base = run("base").summary
    assert run("theta-100").summary["initial_funding_ratio"] == pytest.approx(1.12, abs=0.005)
    assert run("no-equity").summary["indexation_sd"] == pytest.approx(0.0175, abs=0.003)
    tied = run("cointegration").summary
    assert tied["replacement_ratio_log_sd"] < 0.6 * base["replacement_ratio_log_sd"]
    assert tied["indexation_sd"] < base["indexation_sd"]
    assert run("underfunded").tables["by_year"]["indexation"][0] == pytest.approx(
        base["initial_indexation"] - 0.02, abs=0.002
    )


def test_the_crisis_of_section_5():
    result = run("crisis-theta-100")
    funding = result.tables["by_year"]["funding_ratio"]
    assert funding[0] == pytest.approx(1.16, abs=0.005)
    assert funding[1] / funding[0] == pytest.approx(0.74, abs=0.03)
    assert result.summary["years_of_cuts"] == pytest.approx(5, abs=1)
    assert 14 <= result.summary["years_to_recover"] <= 24


def test_scenarios_whose_assets_run_out_are_counted_and_stay_in_the_export():
    result = simulate_ram(RamFund(alpha=0.03, w=1), Economy("lognormal"), Sampling(3000))
    year, solvent = result.by_scenario["exhausted_in_year"], result.tables["by_year"]["solvent_scenarios"]
    assert len(year) == 3000 and 0 < result.summary["exhausted_scenarios"] == np.isfinite(year).sum()
    assert solvent.tolist() == [3000 - (year <= t).sum() for t in range(61)]
    assert (np.isnan(result.by_scenario["replacement_ratio"]) == np.isfinite(year)).all()
    assert f"run out in {np.isfinite(year).sum():,} of 3,000" in result.notes[-1]


@pytest.mark.parametrize("preset", PRESETS)
def test_every_preset_differs_from_the_base_and_runs(preset):
    assert (ram_preset(preset) == (RamFund(), Economy())) == (preset == "base")
    assert 0.2 < run(preset, 500).summary["replacement_ratio"] < 1


@pytest.mark.parametrize("alpha", [0.1, 0.4, 1])
@pytest.mark.parametrize("valuation", ["book_value", "market_value"])
def test_the_impulse_response_is_the_slope_of_the_nonlinear_three_generation_fund(alpha, valuation):
    growth, shock, periods = math.exp(0.03), 1e-6, 40

    def errors(logs):
        index = np.exp(np.concatenate(([0.03] * 3, logs, logs[-1:])))
        assets, found = (growth + growth**2 + growth**3) * math.exp(shock), []
        for t in range(periods):
            oldest, older, last, now, coming = index[t : t + 5]
            paid = oldest * older * last
            working = older * last + last
            if valuation == "market_value":
                working = older * last * now / growth + last * now * coming / growth**2
            found.append(math.log(now) - 0.03 - alpha * math.log(assets / (paid + working)))
            assets = growth * (assets + 1 - paid)
        return found

    slopes = (fsolve(errors, np.full(periods, 0.03), xtol=1e-12) - 0.03) / shock
    assert impulse_response(alpha, 0.03)[valuation] == pytest.approx(slopes[:21], abs=1e-5)


def test_market_value_adjusts_more_slowly():
    response = impulse_response(0.2, 0.022)
    ahead = response["book_value"] - response["market_value"]
    assert ahead[0] > 0 > ahead[-1]


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: RamFund(alpha=0), r"alpha \(smoothing parameter\) is 0"),
        (lambda: RamFund(F=90), r"F \(funding ratio today\) is 90"),
        (lambda: RamFund(theta=0.009), "at least 10%, or 0"),
        (lambda: ram_preset("slower"), "one of base, theta-100"),
    ],
)
def test_bad_input_is_refused_by_name(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()


def test_two_centuries_of_high_returns_lose_no_digits():
    table = simulate_ram(RamFund(w=1, years=200), certain_economy(r=0.05, premium=0.15), Sampling(2)).tables["by_year"]
    annuity = 0.1 * sum(1.2**j for j in range(1, 41)) / sum(1.2**-j for j in range(20))
    assert [table[name][-1] for name in ("replacement_ratio", "individual_replacement_ratio")] == pytest.approx(
        [annuity] * 2
    )


def test_the_papers_decline_takes_a_return_below_the_one_that_the_fund_expects():
    """§4.3.5: assets, funding and payments fall, the payments to the base case's level by year 60."""
    base, high, missed = (
        simulate_ram(*ram_preset(name), Sampling(2500)).tables["by_year"]
        for name in ("base", "high-premium", "high-premium-missed")
    )
    assert missed["payments"][0] == pytest.approx(high["payments"][0], rel=0.01)
    assert all(missed[name][-1] < 0.98 * missed[name][0] for name in ("assets", "funding_ratio", "payments"))
    assert missed["payments"][-1] == pytest.approx(base["payments"][-1], rel=0.04)
    assert high["payments"][-1] > 1.2 * base["payments"][-1]
