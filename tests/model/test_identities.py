"""Each paper's identities, on every source of scenarios. Where one needs a condition, a note must say when it fails."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xlpension.messages.notes import is_warning
from xlpension.model.collective.design import POLICIES, Design
from xlpension.model.collective.simulation import simulate_pool
from xlpension.model.contracts.comparison import simulate_contracts
from xlpension.model.contracts.escalating import project_escalating
from xlpension.model.contracts.flexible import project_flexible
from xlpension.model.contracts.investment import hard_capital_growth, mixes
from xlpension.model.contracts.terms import ContractTerms
from xlpension.model.cp2022.generator import BUILT_IN, paths_as_dnb
from xlpension.model.delayed.mechanism import Adjustment
from xlpension.model.delayed.simulation import simulate_delayed
from xlpension.model.monte_carlo.runner import Sampling
from xlpension.model.ram.fund import RamFund
from xlpension.model.ram.simulation import simulate_ram
from xlpension.model.scenarios.economy import Economy
from xlpension.model.scenarios.risk_neutral import market_paths
from xlpension.model.scenarios.stored import ScenarioSet, TermStructure
from xlpension.model.scenarios.var import Var

COUNT = 2500
AGES = {"entry_age": 52, "pension_age": 64, "last_age": 74}
LIFE_CYCLE = {55: 0.8, 70: 0.2}


def stored_set(years=22):
    """A rate that returns to 3%, bonds with a term premium, and an equity premium that rises with the rate."""
    random, rate = np.random.default_rng(3), np.zeros((COUNT, years + 1))
    for year in range(years):
        rate[:, year + 1] = 0.9 * rate[:, year] + random.normal(0, 0.008, COUNT)
    tau = np.arange(1, years + 1)[:, None]
    curve = TermStructure(-tau * (0.03 + 0.0005 * tau) * np.ones(years + 1), -(1 - 0.9**tau) / 0.1, rate[None])
    equity = np.expm1(0.06 + 4 * rate[:, :-1] + random.normal(0, 0.17, (COUNT, years)))
    return ScenarioSet(equity, random.normal(0.02, 0.01, (COUNT, years)), curve)


def set_with_its_model(years=22):
    """As one of DNB's workbooks, whose first sheet has the parameters."""
    source = paths_as_dnb("p", COUNT, years, 7, BUILT_IN)
    paths, (phi, psi) = source.block(0), source.bonds
    curve = TermStructure(phi[:, 1:].T, psi[1:], paths.states.transpose(1, 2, 0))
    return ScenarioSet(paths.equity.T, paths.inflation.T, curve, calibration=BUILT_IN)


OWN_VAR = Var(
    [0.05, 0.03, 0.02, 0.025],
    [[0.3, 0.5, 0, 0], [0.01, 0.8, 0.1, 0], [0, 0, 0.6, 0], [0, 0, 0.3, 0.4]],
    [[0.04, 0.0008, 0, 0], [0.0008, 0.0001, 2e-5, 0], [0, 2e-5, 1e-4, 3e-5], [0, 0, 3e-5, 2e-4]],
)
SOURCES = {
    "lognormal": Economy("lognormal"),
    "crises": Economy("lognormal", crisis_chance=0.1),
    "cointegration": Economy("lognormal", kappa=-0.14),
    "calibrated": Economy("calibrated"),
    "own VAR": Economy(OWN_VAR),
    "stored": Economy(stored_set()),
    "stored with crises": Economy(stored_set(), crisis_chance=0.05),
    "stored with its model": Economy(set_with_its_model()),
    "stored without its parameters": Economy(replace(set_with_its_model(), calibration=None)),
    "stored equity only": Economy(ScenarioSet(stored_set().equity)),
    "cp2022": Economy("cp2022"),
    "cp2022 with crises and cointegration": Economy("cp2022", crisis_chance=0.05, kappa=-0.1),
}
INDEPENDENT = ("lognormal", "crises")
CONSTANT_RATE = (*INDEPENDENT, "cointegration", "stored equity only")
every_source = pytest.mark.parametrize("name", SOURCES)
few_examples = settings(max_examples=4)
seeds, shares = st.integers(0, 1000), st.floats(0, 1)
members = st.builds(
    ContractTerms,
    entry_age=st.integers(52, 60),
    pension_age=st.integers(61, 68),
    last_age=st.integers(69, 74),
    ambition=st.sampled_from(["prices", "wages"]),
    soft_equity=shares,
    N=st.integers(1, 10),
    life_cycle=st.dictionaries(st.integers(50, 75), st.floats(0, 0.7), min_size=1, max_size=3),
)


def is_about(values, expected, errors=4):
    return abs(np.mean(values) - expected) <= errors * np.std(values) / np.sqrt(len(values)) + 1e-9


def says(result, words):
    return any(words in note for note in result.notes)


@every_source
def test_risk_neutral_paths_price_bonds_equity_and_the_annuity(name):
    source, payments = SOURCES[name].generator(), range(12, 23)
    market, curve = market_paths(source, 1, 0, COUNT, payments), source.today().discount(0, 22)[:, 0]
    assert is_about(market.deflators[-1], curve[12]) and is_about(market.annuity[-1], curve[12:].sum())
    assert is_about(market.equity.prod(axis=0), 1) and market.bond[-1] == pytest.approx(market.deflators[-1])
    # No strategy gains on average, not even one that buys after a rise of equity, of the annuity or of the rate.
    annuity, rate = market.annuity[1:] / market.annuity[:-1], market.deflators[:-1] / market.deflators[1:]
    for asset in (market.equity, annuity, market.bond[1:] / market.bond[:-1]):
        for signal in (market.equity, annuity, rate):
            assert is_about(((signal[:-1] > np.median(signal)) * (asset[1:] - 1)).sum(axis=0), 0)


def test_years_of_high_volatility_earn_no_premium_either():
    source = SOURCES["stored without its parameters"].generator()
    market, variance = market_paths(source, 1, 0, COUNT, range(20, 23)), source.draw(1, 0, COUNT, 20).states[:-1, 0]
    assert is_about(((variance - variance.mean()) * (market.equity - 1)).sum(axis=0), 0, errors=2)


@every_source
def test_the_guarantees_price_pays_for_it_on_other_paths(name):
    terms, economy = ContractTerms(**AGES, life_cycle=LIFE_CYCLE, guarantee=0.0), SOURCES[name]
    result = simulate_contracts(terms, economy, Sampling(2, seed=5))
    g, error = result.estimates["return_guarantee_price"]
    market = market_paths(economy.generator(), 6, 0, COUNT, terms.payments)
    wage, capital, owed, charged = 1, 0, 0, 0
    for t, w in enumerate(np.interp(range(52, 64), [55, 70], [0.8, 0.2])):
        value = wage * market.deflators[t]
        capital = (capital + (1 - g) * value) * (
            w * market.equity[t] + (1 - w) * market.annuity[t + 1] / market.annuity[t]
        )
        owed, charged, wage = owed + wage, charged + g * value, wage * market.wages[t]
    assert g > 0.01 and 0 < error < 0.1 * g
    assert is_about(np.maximum(market.deflators[-1] * owed - capital, 0) - charged, 0, errors=5)
    has_model = name.startswith("cp2022") or name.endswith("its model")
    assert says(result, "priced on paths generated from the CP2022 model under Q") == has_model
    assert says(result, "priced on the set's own shocks") == (name.startswith("stored") and not has_model)


@every_source
def test_without_equity_each_premium_buys_the_annuity_of_its_day(name):
    terms, economy = ContractTerms(**AGES, w=0, payout="fixed", guarantee=-0.1), SOURCES[name]
    result, paths = simulate_contracts(terms, economy, Sampling(20)), economy.generator().draw(1, 0, 20, 22)
    wages = np.vstack((np.ones(20), paths.wages.cumprod(axis=0)))
    bought = sum(0.15 * wages[t] / paths.discount(t, 22 - t)[12 - t :].sum(axis=0) for t in range(12))
    expected = (1 - result.summary["return_guarantee_price"]) * bought / wages[11] / paths.prices[11]
    assert result.by_scenario["return_guarantee_replacement_ratio"] == pytest.approx(expected, rel=1e-10)


@every_source
@few_examples
@given(members, seeds)
def test_each_contract_pays_out_what_its_premiums_have_earned(name, terms, seed):
    source, working = SOURCES[name].generator(), terms.working_years
    paths, premiums = source.draw(seed, 0, 20, terms.years), np.ones((working, 20))
    hard = hard_capital_growth(paths, terms.payments)
    for mix, period in zip(mixes(terms, source, 20), (1, terms.N), strict=True):
        growth = mix.growth(paths.equity, hard) / paths.prices
        benefit = project_flexible(premiums, growth, working, mix.real_return, period).benefit
        discount = 1 / np.vstack((np.ones(20), growth.cumprod(axis=0)))
        assert (benefit * discount)[working:].sum(axis=0) == pytest.approx(discount[:working].sum(axis=0), rel=1e-10)
    for each in project_escalating(terms, paths, premiums, soft_return=0.05):
        for t in range(terms.years):
            bought = each.guarantee[t + 1] / (1 + each.indexation[t + 1]) - each.guarantee[t]
            to_hard = bought * paths.annuity(t, terms.payments)
            in_hard = each.hard_capital[t] + to_hard - (t >= working) * each.guarantee[t]
            in_soft = each.soft_capital[t] + (t < working) - to_hard
            earned = in_hard * hard[t] + in_soft * paths.portfolio(terms.soft_equity)[t]
            assert each.hard_capital[t + 1] + each.soft_capital[t + 1] == pytest.approx(earned, rel=1e-10)


@every_source
def test_the_flexible_benefit_is_flat_or_a_note_says_why_not(name):
    terms, economy = ContractTerms(**AGES, life_cycle=LIFE_CYCLE), SOURCES[name]
    if name in INDEPENDENT:
        paths, (mix, __) = economy.generator().draw(1, 0, COUNT, 22), mixes(terms, economy.generator(), COUNT)
        growth = mix.growth(paths.equity, hard_capital_growth(paths, terms.payments)) / paths.prices
        benefit = project_flexible(np.ones((12, COUNT)), growth, 12, mix.real_return, 1).benefit
        assert is_about(benefit[-1] / benefit[12], 1)
    result = simulate_contracts(ContractTerms(**AGES, guarantee=0.15), economy, Sampling(300))
    assert says(result, "need not be flat") == (name not in INDEPENDENT)
    assert says(result, "overdraws") == (result.summary["escalating_smoothed_soft_capital_negative"] > 0)
    assert result.summary["escalating_direct_soft_capital_negative"] == 0


@every_source
def test_the_pool_keeps_its_budget_and_is_flat_or_says_why_not(name):
    """The design takes the scenarios' own means, so that only dependence or a moving rate can be the cause."""
    economy = SOURCES[name]
    year = economy.generator().typical_year()
    design = Design(r=year.mean(year.safe) - 1, premium=year.mean(year.equity / year.safe) - 1)
    result = simulate_pool(design, pool="open", years=20, economy=economy, sampling=Sampling(1000))
    assert max(result.summary[f"{policy}_budget_gap"] for policy in POLICIES) < 1e-12
    warned = [note for note in result.notes if is_warning(note) and "is not flat" in note]
    if name in INDEPENDENT:
        assert not warned and is_about(result.by_scenario["sustainable_benefit"], 1)
    else:
        assert ("cointegration" in warned[0]) == bool(economy.kappa)
        assert ("the short rate moves" in warned[0]) == (name not in CONSTANT_RATE)
    assert says(result, "values of entry are for a constant rate") == (name not in CONSTANT_RATE)


@every_source
@few_examples
@given(st.integers(1, 15), shares, st.sampled_from(["member", "closed", "open"]), st.sampled_from([0, 0.5, 1]), seeds)
def test_any_pool_keeps_its_budget(name, N, omega, pool, paid_today, seed):
    design = Design(N=N, omega=omega, paid_today=paid_today)
    result = simulate_pool(design, pool=pool, years=15, economy=SOURCES[name], sampling=Sampling(20, seed))
    assert max(result.summary[f"{policy}_budget_gap"] for policy in POLICIES) < 1e-12


@every_source
@few_examples
@given(st.floats(0.2, 1), shares, seeds)
def test_the_ram_fund_keeps_its_budget(name, alpha, w, seed):
    economy = SOURCES[name]
    path = simulate_ram(RamFund(alpha, w, years=20), economy, Sampling(1, seed)).tables["path"]
    one = economy.generator().draw(seed, 0, 1, 20)
    earned = ((w * one.equity + (1 - w) * one.safe) / one.prices)[:, 0]
    wages = np.append(1, (one.wages / one.prices).cumprod())
    assert path["assets"][1:] == pytest.approx(earned * (path["assets"] + 4 * wages - path["payments"])[:-1], rel=1e-11)


@every_source
def test_delaying_moves_no_assets_and_exact_moments_are_given_only_where_they_hold(name):
    result = simulate_delayed(Adjustment(), years=15, economy=SOURCES[name], sampling=Sampling(1000))
    rows = result.by_scenario
    assert rows["delayed_liabilities"] + rows["delayed_surplus"] == pytest.approx(rows["immediate_liabilities"])
    if name in INDEPENDENT:
        assert is_about(rows["delayed_benefit"], result.summary["delayed_exact_benefit_mean"])
    else:
        assert "delayed_exact_benefit_mean" not in result.summary and says(result, "no exact moments")
