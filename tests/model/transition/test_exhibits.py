"""The reserve's test, the pension objective and pensions over time, against figures worked out from the paths alone."""

import numpy as np
import pytest

from tests.harness.transition import HEDGED, small_fund, study_of
from xlpension.model.standard_rule._priorities import Priorities
from xlpension.model.transition._reserve_test import reserve_test, without_reserve
from xlpension.model.transition.life_cycle import LifeCycle
from xlpension.model.transition.values import LEFT

OPEN = {"members": small_fund(is_open=True), "scenarios": 100, "years": 60}
STILL = {"life_cycle": HEDGED, "bond_cost": 0, "scenarios": 100, "N": 1, "payments": "mid-year"}
"""Each nominal pension is 120% of today's, for ever."""


def prices_by_year(study):
    inflation = study.p_paths.block(0).inflation
    return np.vstack((np.ones(inflation.shape[1]), 1 + inflation)).cumprod(axis=0)


def generation(table, year):
    (row,) = np.flatnonzero((table["born_from"] <= year) & (year <= table["born_to"]))
    return {name: column[row] for name, column in table.items()}


def test_a_hedged_pension_follows_only_prices_through_its_years():
    study = study_of(years=40, shown_age_1=50, shown_age_2=71, shown_age_3=69, shown_age_4=120, **STILL)
    table, prices = study.expectations.over_time, prices_by_year(study)
    assert list(dict.fromkeys(table["age"].tolist())) == [52, 70, 88]
    for age, pension, years in ((52, 4_000, range(16, 41)), (70, 18_000, range(31)), (88, 12_000, range(13))):
        rows = table["age"] == age
        assert table["year"][rows].tolist() == list(years) and table["age_then"][rows][0] == age + years[0]
        expected = np.quantile(1.2 * pension / prices[years], [0.05, 0.5, 0.95], axis=1)
        found = [table[f"new_{level}"][rows] for level in ("p05", "p50", "p95")]
        np.testing.assert_allclose(found, expected, rtol=1e-5)


@pytest.mark.parametrize("ahead", [3, 15])
def test_pensioners_are_measured_as_far_ahead_as_the_plan_says(ahead):
    study = study_of(years_ahead=ahead, shown_age_1=70, shown_age_2=45, **OPEN)
    cohorts, table = study.cohort_table(), study.expectations.over_time
    for age, year in ((70, ahead), (45, 23)):
        (cohort,), (row,) = (
            np.flatnonzero(cohorts["age"] == age),
            np.flatnonzero((table["age"] == age) & (table["year"] == year)),
        )
        assert cohorts["measured_in"][cohort] == year
        for name in ("old_p05", "old_p50", "new_p50", "new_p95"):
            assert table[name][row] == pytest.approx(cohorts[name][cohort], rel=1e-5)


def test_the_chance_of_the_objective_for_someone_who_saves_in_cash():
    """They join next year at 48, and buy a pension twenty years later with what their contributions have become."""
    given = {"contract": "flexible", "entry_age": 48, "contribution": 0.3, "bond_cost": 0, "objective": 0.3}
    study = study_of(life_cycle=LifeCycle([0], [0], [0]), **OPEN | given | {"years": 25})
    accounts, paths, prices = study.population.accounts, study.p_paths.block(0), prices_by_year(study)
    (row,) = np.flatnonzero(accounts.cohort == len(study.cohorts))
    capital = 0
    for year in range(1, 22):
        bonds = study.p_paths.bonds.prices(year, paths.states[year])
        flows = accounts.flows[row, year:][: len(bonds)]
        ratio = capital / (flows @ bonds[: len(flows)]) / prices[year]
        capital = (capital - ratio * prices[year] * flows[0] + 0.3 * accounts.base[row, year] * prices[year]) / bonds[1]
    found, chance = study.expectations.objective, (ratio >= 0.3).mean()
    assert 0.1 < chance < 0.9 and found["contract"].tolist() == ["old", "new"]
    assert (found["chance"][1], found["p50"][1]) == pytest.approx((chance, np.median(ratio)), rel=1e-5)
    assert found["chance_error"][1] == pytest.approx((chance * (1 - chance) / 100) ** 0.5)


@pytest.mark.parametrize("given", [{"members": None}, {"entrants": 0}, {"years": 30}])
def test_without_an_entrant_who_retires_there_is_no_chance_to_give(given):
    assert not study_of(**OPEN | {"scenarios": 5} | given).expectations.objective


def test_a_reserve_that_never_pays_out_only_costs():
    study = study_of(solidarity_reserve=0.06, reserve_payout_cap=0, reserve_cap=0.5, years=20, **STILL)
    table, cohorts = reserve_test(study), study.cohorts
    (cohort,) = np.flatnonzero(cohorts.age == 70)
    row, flows = generation(table, cohorts.birth_year[cohort]), cohorts.flows[cohort, :21]
    assert (row["verdict"], row["received"]) == ("only_pays", 0)
    assert row["paid_in"] == pytest.approx(0.06 * cohorts.provision[cohort])
    real = 18_000 * flows @ (1 / prices_by_year(study)) / flows.sum()
    for case, kept in (("with", 1.14), ("without", 1.2)):
        assert (row[f"{case}_p05"], row[f"{case}_p50"]) == pytest.approx(kept * np.quantile(real, [0.05, 0.5]))
        assert row[f"{case}_fall_chance"] == 0
    assert generation(table, 1999)["verdict"] == "not_tested"


def test_a_vaste_daling_is_a_fall_each_year_unless_the_reserve_makes_it_good():
    given = {"contract": "flexible", "vaste_daling": 0.004, "solidarity_reserve": 0.1, "reserve_payout_cap": 1}
    row = generation(reserve_test(study_of(years=12, **STILL | given)), 1956)
    # The hedge is that of a level pension, so a little interest risk remains.
    assert (row["without_fall_chance"], row["without_fall_size"]) == pytest.approx((1, 0.004), rel=0.05)
    assert (row["with_fall_chance"], row["verdict"]) == (0, "passes")


def test_pensioners_only_gain_from_a_reserve_that_contributions_fill():
    study = study_of(reserve_from_contributions=0.1, **OPEN | {"scenarios": 300})
    table = reserve_test(study)
    assert [generation(table, year)["verdict"] for year in (1938, 1956)] == ["only_gains"] * 2
    # Today's youngest employees and the entrants of the next years are one generation each.
    assert table["members"].sum() == pytest.approx(study.population.members.sum())
    cohorts = study.cohort_table()
    (row,) = np.flatnonzero(cohorts["age"] == 63)
    assert generation(table, 1963)["paid_in"] == pytest.approx(0.1 * cohorts["new_contributions"][row], rel=0.02)


@pytest.mark.parametrize(
    "given",
    [
        {"reserve_from_excess_return": 0.1, "reserve_from_contributions": 0.05, "reserve_cap": 0.06},
        {"contract": "flexible", "reserve_from_capital": 0.08, "fixed_share": 0.2, "reserve_cap": 0.06},
    ],
)
def test_what_generations_net_from_the_reserve_is_what_it_changes_in_their_market_value(given):
    """The ledger values both plans without looking at any flow of the reserve."""
    given |= {"scenarios": 1000, "years": 25, "entrants": 0, "payout_pool": "individual", "solidarity_reserve": 0.05}
    study = study_of(**OPEN | given)
    table, values = reserve_test(study), study.values.table
    change = values["new_net"] - without_reserve(study).values.table["new_net"]
    net, error = table["received"] - table["paid_in"], table["net_error"]
    expected = np.bincount(np.searchsorted(table["born_to"], study.cohorts.birth_year), change[: len(study.cohorts)])
    assert (np.abs(net - expected) < 4 * error).all() and (error < 0.1 * (table["paid_in"] + table["received"])).all()
    assert -net.sum() == pytest.approx(change[LEFT], abs=4 * error.sum())


def test_a_reserve_from_the_priority_table_is_handed_out_too():
    table = Priorities([1.1, 1.3], solidarity_reserve=[0.02, 0.06], operational_reserve=[0.01, 0.01])
    study = study_of(priorities=table, years=2, scenarios=2)
    opening, provisions = without_reserve(study).projection.opening, study.by_the_rule.balance.provisions
    assert (opening.reserve, opening.capital.sum()) == pytest.approx((0, 1.19 * provisions))
