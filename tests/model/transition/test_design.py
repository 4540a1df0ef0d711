"""Legal limits, the vba-methode, sensitivities and solving for a design."""

from dataclasses import replace

import numpy as np
import pytest

from tests.harness.transition import small_fund, study_of
from xlpension.inputs.requests.economy import _fitted
from xlpension.messages.errors import InputError
from xlpension.model.curve import Curve
from xlpension.model.transition.design import solve_design
from xlpension.model.transition.findings import check_transition
from xlpension.model.transition.life_cycle import LifeCycle
from xlpension.model.transition.plan import Plan
from xlpension.model.transition.sensitivities import sensitivities

FLEXIBLE = {"contract": "flexible"}
PRESCRIBED = {"q_scenarios", "p_scenarios", "horizon", "dnb_paths"}


def breaches(study, verdict="breached"):
    return {each.name: each for each in check_transition(study) if each.verdict == verdict}


def effects(study):
    return study.values.table["effect"][: len(study.cohorts)]


@pytest.mark.parametrize(
    ("settings", "article", "margin"),
    [
        ({"reserve_cap": 0.2}, "Pw 10d(1)", -0.05),
        ({"reserve_cap": 0.2, **FLEXIBLE}, "Pw 10e(1)", -0.05),
        ({"reserve_from_contributions": 0.12}, "Pw 10d(2)", -0.02),
        ({"reserve_from_excess_return": 0.15}, "Pw 10d(2)", -0.05),
        ({"reserve_from_contributions": 0.06, "reserve_from_capital": 0.06, **FLEXIBLE}, "Pw 10e(2)", -0.02),
        ({"compulsory_fund": "yes", **FLEXIBLE}, "Pw 10b(2)", -1),
        ({"investment_choice": "yes", "solidarity_reserve": 0.02, **FLEXIBLE}, "Pw 10e(4)", -0.25),
        ({"payout_pool": "collective", "payout_spreading": 3, **FLEXIBLE}, "Pw 63a(5)", -3),
        ({"payout_spreading": 12, "spreading_method": "dakpan"}, "Pw 63a(8)", -2),
        # 1 − (5/6)^5 is 59.8%, and 1 − (4/5)^5 is 67.2%.
        ({"payout_spreading": 6}, "Pw 63a(8), Besluit 1ca(7)", -1),
        ({"payout_spreading": 10, "payout_pool": "individual"}, "Pw 63a(8)", -5),
        ({"payout_spreading": 10, **FLEXIBLE}, "Pw 63a(5), (7)", -5),
        ({"payout_spreading": 3, "vaste_daling": 0.002}, "Besluit 1ca(2)", -0.002),
        ({"life_cycle": LifeCycle([30, 68], [1.6, 0.3], [0, 1])}, "Pw 135(1)(d)", -0.1),
    ],
)
def test_a_design_outside_a_limit_is_reported_with_its_article(settings, article, margin):
    (found,) = breaches(study_of(years=5, **settings)).values()
    assert found.limit.article.startswith(article)
    assert found.margin == pytest.approx(margin)


def test_a_design_on_its_limits_is_lawful_and_a_trial_run_leaves_the_prescribed_one_untested():
    on_limits = {"reserve_from_contributions": 0.1, "reserve_from_excess_return": 0.1, "payout_spreading": 5}
    assert not breaches(study_of(years=5, **on_limits))
    assert not breaches(study_of(years=5, payout_spreading=10, spreading_method="dakpan"))
    assert set(breaches(study_of(years=5, **on_limits), "not tested")) == PRESCRIBED
    assert set(breaches(study_of(scenarios=10_000), "not tested")) == {"dnb_paths"}
    assert breaches(study_of(scenarios=9_999), "not tested")["p_scenarios"].bound == 10_000


def test_given_sets_on_another_curve_than_their_own_are_not_the_prescribed_ones():
    study = study_of(years=5)
    given = replace(study.q_paths, is_generated=False, curve=Curve.flat(0.01))

    def is_untested(source):
        return "dnb_paths" in breaches(replace(study, q_paths=source, p_paths=source), "not tested")

    assert not is_untested(_fitted(given, Curve.flat(0.01)))
    assert is_untested(_fitted(given, Curve.flat(0.02))) and is_untested(given.shifted(0.01))


@pytest.mark.parametrize(
    "settings",
    [
        {"scenarios": 10**6},
        {"years": 0},
        {"required_funding": 1.01},
        {"spreading_method": "dakpan", "payout_pool": "individual"},
        {"effect_low": 0.1, "effect_high": 0},
        {"effect_low": 0, "method": "vba"},
    ],
)
def test_impossible_settings_are_refused(settings):
    with pytest.raises(InputError, match=next(iter(settings)) if "method" not in settings else "vba"):
        Plan(**settings)


def test_vba_divides_the_same_assets_in_proportion_to_the_old_values():
    study = study_of(method="vba", **FLEXIBLE)
    table = study.cohort_table()
    assert table["capital"].sum() == pytest.approx(1.2 * table["provision"].sum())
    assert table["capital"] / table["old_value"] == pytest.approx(table["capital"].sum() / table["old_value"].sum())
    assert "inclusive_value" not in breaches(study)
    assert breaches(study, "not tested")["q_scenarios"].bound == 20_000
    assert "inclusive_value" in breaches(study_of(method="vba", operational_reserve=0.15, **FLEXIBLE))


def test_under_vba_the_reserve_need_not_come_from_above_the_provisions():
    """Pw 150n(7)(a) is for the standard method; the vba-methode has (b) instead."""
    given = {"F": 1.06, "solidarity_reserve": 0.08, "years": 5, "scenarios": 50}
    assert "reserves" in breaches(study_of(**given))
    assert "reserves" in breaches(study_of(method="vba", **given), "not applicable")


def test_a_sensitivity_is_the_run_that_one_would_do_by_hand():
    table, notes = sensitivities(study_of(years=30, F=0.95, sensitivities="yes"))
    cases = list(dict.fromkeys(zip(table["funding"].tolist(), table["curve_shift"].tolist(), strict=True)))
    assert cases == [(0.85, 0), (1.05, 0), (0.95, -0.01), (0.95, 0.01)]
    assert table["effect"][8:16] == pytest.approx(effects(study_of(years=30, F=1.05)))
    lower, higher = table["provision"][16:].reshape(2, 8)
    assert (lower > table["provision"][:8]).all()
    assert (higher < table["provision"][:8]).all()
    assert ["150o(1)" in note for note in notes] == [True]


@pytest.fixture(scope="module")
def given():
    return study_of(small_fund(True), years=45, entrants=0, contribution=0.15, solidarity_reserve=0.02, own_funds=0.01)


def test_the_solved_design_holds_in_a_run_of_its_own_and_nothing_cheaper_does(given):
    low = float(effects(given).min()) + 0.04
    design = solve_design(given, (low, 1))
    terms = design.study.by_the_rule.terms
    assert design.is_found
    assert terms.compensation_eur == pytest.approx(design.amounts.sum())
    assert terms.compensation_eur > 0
    assert not breaches(design.study)

    def worst(period, part):
        cheaper = replace(terms, N=period, compensation_eur=part * terms.compensation_eur)
        return effects(given.under(cheaper, design.study.granted)).min()

    assert low <= worst(terms.N, 1) < low + 0.001
    assert max(worst(terms.N, 0.95), worst(terms.N - 1, 0.99), worst(10, 0.99)) < low


def test_a_band_that_holds_already_costs_nothing_and_keeps_ten_years(given):
    design = solve_design(given, (-1, 1))
    assert (design.is_found, design.amounts.sum(), design.study.by_the_rule.terms.N) == (True, 0, 10)


def test_cohorts_that_no_design_can_help_are_named(given):
    design = solve_design(given, (0.3, np.inf))
    assert not design.is_found
    assert {"retired", "orphan"} <= set(design.outside["status"][design.outside["beyond_reach"]])
    assert (design.outside["effect"] < 0.3).all()
    assert not breaches(design.study)


def test_the_nearest_design_compensates_nobody_beyond_the_band(given):
    design = solve_design(given, (-0.2, -0.05))
    compensated = design.study.projection.opening.compensation > 0
    assert not design.is_found
    assert (effects(design.study)[compensated] < -0.049).all()


def test_another_curve_keeps_the_plans_compensation_by_age():
    study = study_of(small_fund(True), years=2, compensation=0.02)
    higher = study.shifted(0.01)
    before, after = (
        each.projection.opening.compensation / each.by_the_rule.balance.provisions for each in (study, higher)
    )
    assert after == pytest.approx(before)
    assert higher.compensation["suggested"] / higher.compensation["suggested"].sum() != pytest.approx(before[:3] / 0.02)
