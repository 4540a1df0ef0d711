"""Market values and pension expectations."""

from dataclasses import replace

import numpy as np
import pytest

from tests.harness.transition import HEDGED, small_fund, study_of
from xlpension.model.standard_rule.members import ACTIVE, RETIRED, Members
from xlpension.model.transition.controlled import Sums
from xlpension.model.transition.ftk import Ftk
from xlpension.model.transition.member_expectations import member_expectations
from xlpension.model.transition.study import run_together
from xlpension.model.transition.values import ENTRANTS, LEFT, MEMBERS

SHARING = {"solidarity_reserve": 0.05, "reserve_from_excess_return": 0.05, "payout_spreading": 3}


@pytest.fixture(scope="module")
def closed_fund():
    return study_of(scenarios=10_000, **SHARING)


def test_control_variates_give_the_intercept_and_error_of_least_squares():
    random = np.random.default_rng(1)
    controls = random.normal(size=(2, 400)) * [[1], [1e9]]
    series = 5 + [3, 2e-9] @ controls + random.normal(size=400)
    halves = (Sums.of(series[None, None, part], controls[:, part]) for part in (slice(150), slice(150, None)))
    found = (next(halves) + next(halves)).estimates([slice(None)])
    fit, (squares,), *__ = np.linalg.lstsq(np.vstack((np.ones(400), controls / [[1], [1e9]])).T, series, rcond=None)
    assert found.mean[0, 0] == pytest.approx(fit[0])
    assert found.error(1)[0] == pytest.approx(np.sqrt(squares / 397 / 400))


def test_at_ten_thousand_paths_each_effect_in_a_closed_fund_is_known_within_a_point(closed_fund):
    assert 0 < closed_fund.values.table["effect_error"][: len(closed_fund.cohorts)].max() < 0.01


def test_the_budget_identity_holds_without_control_variates(closed_fund):
    for budget in (closed_fund.values.old_budget, closed_fund.values.new_budget):
        assert abs(budget.gap) < 3 * budget.gap_error < 0.05 * budget.assets


def test_values_agree_with_plain_means_of_the_discounted_benefits(closed_fund):
    projection, source, accounts = closed_fund.projection, closed_fund.q_paths, closed_fund.population.accounts
    plain = np.zeros((2, len(accounts), 2500))
    for year, old, new in projection.walk(projection.market(source), source.block(1)):
        units = new.benefit_units.copy()
        units[year.working] = new.units[year.working]
        plain += np.array([old.units, units]) * year.payment[:, None] * year.deflator
    for name, sample in zip(("old_value", "new_value"), plain, strict=True):
        gap = closed_fund.values.table[name][accounts.cohort] - sample.mean(axis=1)
        assert (np.abs(gap) < 3.5 * sample.std(axis=1) / 50).all()


def test_the_standard_error_is_the_spread_over_seeds():
    tables = [study_of(scenarios=600, years=40, seed=seed).values.table for seed in range(12)]
    effects, errors = (np.array([table[name][:8] for table in tables]) for name in ("effect", "effect_error"))
    assert 0.7 < np.median(effects.std(axis=0, ddof=1) / errors.mean(axis=0)) < 1.4


@pytest.mark.parametrize("years", [15, 100])
def test_old_and_new_each_divide_exactly_the_assets(years):
    study = study_of(small_fund(True), years=years, own_funds=0.01, compensation=0.02, contribution=0.12, **SHARING)
    table, assets = study.values.table, study.projection.opening.assets
    assert study.projection.held_back == pytest.approx(0.01 * study.by_the_rule.balance.provisions)
    assert table["old_net"][[MEMBERS, ENTRANTS, LEFT]].sum() == pytest.approx(assets, rel=1e-9)
    assert table["new_net"][[MEMBERS, ENTRANTS, LEFT]].sum() + study.projection.held_back == pytest.approx(assets, 1e-9)


@pytest.mark.parametrize(
    "design", [SHARING, {"contract": "flexible", "fixed_share": 0.4, "reserve_from_capital": 0.05}]
)
def test_the_gap_in_the_budget_identity_is_nothing_but_trading_gains(design):
    values = study_of(small_fund(True), scenarios=30, years=60, own_funds=0.01, **design).values
    for budget in (values.old_budget, values.new_budget):
        assert abs(budget.residual) < 1e-11 * budget.assets < 1e-8 * abs(budget.gap)


def test_without_reserve_and_pool_each_cohort_gets_its_own_capital_and_contributions():
    table = study_of(small_fund(True), contract="flexible", fixed_share=0.4, years=50).cohort_table()
    assert table["new_contributions"].max() > 0
    # The floor under the capitals still moves a little.
    np.testing.assert_allclose(table["new_value"], table["capital"] + table["new_contributions"], rtol=1e-4)


def test_the_old_value_does_not_depend_on_the_new_design():
    first, second = (study_of(scenarios=600, years=30, **design).values.table for design in ({}, SHARING))
    np.testing.assert_array_equal(first["old_value"], second["old_value"])


def test_a_seed_gives_the_same_result_on_any_number_of_cores():
    one, three = (study_of(scenarios=5100, years=8, workers=workers).cohort_table() for workers in (1, 3))
    for name in one:
        np.testing.assert_array_equal(one[name], three[name])


def test_studies_that_run_together_share_the_old_scheme_and_each_equal_their_own_run(monkeypatch):
    base = study_of(small_fund(True), scenarios=60, years=12, **SHARING)
    terms, plan = base.by_the_rule.terms, base.plan

    def variants():
        return [
            base.variant(),
            base.variant(replace(terms, payout_spreading=12), replace(plan, spreading_method="dakpan")),
            base.variant(plan=replace(plan, reserve_from_excess_return=0.1)),
            base.variant(life_cycle=HEDGED),
            base.variant(plan=replace(plan, bond_cost=0.01)),
            base.variant(plan=replace(plan, old_hedge=0.2)),
            base.variant(plan=replace(plan, entrants=2)),
            base.at_funding(1.1),
            base.shifted(0.01),
        ]

    started, start = [], Ftk.__init__
    monkeypatch.setattr(Ftk, "__init__", lambda *given, **named: started.append(start(*given, **named)))
    run_together(together := variants())
    # Four have an old scheme of their own. The cost of bonds makes another under P only.
    assert len(started) == 5 + 6
    for found, alone in zip(together, variants(), strict=True):
        mine, theirs = (each.cohort_table() | each.expectations.by_year for each in (found, alone))
        for name in mine.keys() - {"status"}:
            np.testing.assert_allclose(mine[name], theirs[name], rtol=1e-9, err_msg=name)


def test_the_plain_effect_is_that_of_the_mean_discounted_benefits():
    study = study_of(scenarios=30, years=130, **SHARING)
    projection, paid = study.projection, np.zeros((2, len(study.population.accounts)))
    for year, old, new in projection.walk(projection.market(study.q_paths), study.q_paths.block(0)):
        units = new.benefit_units.copy()
        units[year.working] = new.units[year.working]
        paid += np.array([old.units, units]) @ year.deflator * year.payment
    found = study.values.plain_effect[study.population.accounts.cohort]
    assert found == pytest.approx(paid[1] / paid[0] - 1, rel=1e-9)


def test_a_hedged_pension_is_its_first_benefit_over_each_paths_prices():
    study = study_of(life_cycle=HEDGED, years=45, bond_cost=0)
    table, prices = study.cohort_table(), np.cumprod(1 + study.p_paths.block(0).inflation, axis=0)
    assert table["measured_in"].tolist() == [41, 23, 4, 16, 10, 10, 10, 5]
    for row, year in enumerate(table["measured_in"]):
        first = table["pension"][row] * table["capital"][row] / table["provision"][row]
        found = [table[f"new_{level}"][row] for level in ("p05", "p50", "p95")]
        assert found == pytest.approx(np.quantile(first / prices[year - 1], [0.05, 0.5, 0.95]), rel=1e-5)
    assert np.nanmax(table["new_fall_chance"]) == 0


def test_the_cost_of_bonds_lowers_expectations_and_no_market_value():
    free, costly = (study_of(life_cycle=HEDGED, years=12, **each) for each in ({"bond_cost": 0}, {}))
    kept = costly.expectations.by_cohort["new_p50"] / free.expectations.by_cohort["new_p50"]
    assert kept[4] == pytest.approx((1 - 0.002 / 1.025) ** 10, abs=5e-4)
    assert (costly.expectations.by_year["old_funding_p50"] < free.expectations.by_year["old_funding_p50"])[1:3].all()
    np.testing.assert_array_equal(costly.values.table["effect"], free.values.table["effect"])


def test_falls_are_counted_as_in_the_paths_themselves():
    members = Members(np.array([70.0]), np.array([1e4]), np.array([67.0]), status=np.array([RETIRED]))
    study = study_of(members, years=12, equity_cost=0, bond_cost=0)
    walk = study.projection.walk(study.projection.market(study.p_paths), study.p_paths.block(0))
    levels = np.array([new.benefit_units[0].copy() for __, __, new in walk])
    falls = 1 - levels[1:11] / levels[:10]
    table = study.expectations.by_cohort
    assert table["new_fall_chance"][0] == pytest.approx((falls > 1e-6).mean())
    assert table["new_fall_size"][0] == pytest.approx(falls[falls > 1e-6].mean())
    assert study.expectations.by_year["new_fall_chance"][3] == pytest.approx((falls[2] > 1e-6).mean())


def test_bruto_profijt_and_the_need_for_compensation_by_hand():
    one = np.ones(1)
    members = Members(66 * one, 2e4 * one, 68 * one, status=ACTIVE * one, pension_base=4e4 * one)
    study = study_of(members, years=5, contribution=0.1, old_contribution=0.3, entrants=0, compensation_eur=1000)
    conversion, table = study.by_the_rule, study.cohort_table()
    alive = conversion.rights.basis.mortality.survival(66 * one, 2027, 0.5)[0, 1]
    base = 4e4 * (1 + 1.024 * alive * conversion.curve.discount(1))
    assert (table["old_gross"][0], table["new_gross"][0]) == pytest.approx((0.3 * base, 0.1 * base))
    accrual = 0.0175 * 4e4 * (1 + 1.024) * conversion.provision[0] / 2e4
    assert study.compensation["need"][0] == pytest.approx(accrual - 0.1 * base)
    assert study.compensation["suggested"][0] == table["compensation"][0] == pytest.approx(1000)


def test_a_members_expectations_are_those_of_a_fund_of_their_own():
    """Without reserve and pool the others do not matter in the new contract."""
    rows = np.array([[40, 1e3, 68, 5e4], [40, 9e3, 68, 1e4]])

    def fund(some):
        age, pension, pension_age, base = some.T
        return Members(age, pension, pension_age, pension_base=base)

    settings = {"contract": "flexible", "F": 1, "years": 30, "entrants": 0, "scenarios": 500}
    found = member_expectations(study_of(fund(rows), **settings))
    for index in range(2):
        alone = study_of(fund(rows[[index]]), **settings).expectations.by_cohort
        for name in ("new_p05", "new_p50", "new_p95"):
            assert found[name][index] == pytest.approx(alone[name][0], rel=2e-3)


def test_cohorts_are_by_birth_year_and_status_and_keep_the_provisions():
    ages = np.array([45, 45.9167, 46, 45.5, 70])
    members = Members(ages, np.full(5, 1e3), np.full(5, 68.0), pension_base=np.array([1, 1, 1, 0, 0.0]))
    study = study_of(members, years=5)
    cohorts = study.cohorts
    assert list(zip(cohorts.birth_year, cohorts.age, cohorts.status_names, cohorts.members, strict=True)) == [
        (1981, 45, "active", 2), (1980, 46, "active", 1), (1981, 45, "deferred", 1), (1956, 70, "retired", 1),
    ]  # fmt: skip
    discount = study.by_the_rule.curve.discount(np.arange(cohorts.flows.shape[1]))
    assert cohorts.flows @ discount == pytest.approx(cohorts.provision)


def test_a_control_that_is_only_rounding_moves_no_mean():
    control, noise, rest = np.random.default_rng(1).standard_normal((3, 100))
    series = (5 + control + rest)[None, None]
    alone = Sums.of(series, 1e6 * control[None]).estimates([slice(None)])
    beside = Sums.of(series, np.array([1e-8 * noise, 1e6 * control])).estimates([slice(None)])
    assert beside.mean == pytest.approx(alone.mean, rel=1e-12)
