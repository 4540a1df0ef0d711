"""The fund's own rules: each against plain loops, with the books closed, and in a case worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from tests.harness.transition import benefits, on_one_path, pensioners, small_fund, study_of
from tests.harness.transition_by_hand import OnePath, new_benefits, old_benefits
from xlpension.messages.errors import InputError
from xlpension.model.standard_rule.members import ACTIVE, DEFERRED, Members
from xlpension.model.transition.notes import study_notes
from xlpension.model.transition.values import ENTRANTS, LEFT, MEMBERS

GROWTH, POOR = {"real_wage_growth": 0.01}, {"F": 0.85, "years_below_minimum": 4}
RESERVE = {"solidarity_reserve": 0.02, "reserve_from_contributions": 0.1, "reserve_cap": 0.04}
EXTRA = {"compensation_years": 6, "compensation_contribution": 0.03}
# Each rule, and the plan to which it is added.
OLD_RULES = {
    "real wage growth": (GROWTH, {}),
    "wages": ({"old_indexation": "wages"}, GROWTH),
    "wages in service": ({"old_indexation_active": "wages"}, GROWTH),
    "prices in service": ({"old_indexation_active": "prices"}, {"old_indexation": "wages", **GROWTH}),
    "no catching up": ({"old_catch_up": "no"}, {"F": 1.7, "old_arrears": 0.1}),
    "covered": ({"old_accrual": "covered"}, {"old_contribution": 0.15, **GROWTH}),
    "flat rate": ({"old_premium_rate": 0.035}, {"old_accrual": "covered", "old_contribution": 0.12}),
    "spread cuts": ({"old_cut_years": 10}, POOR),
}
NEW_RULES = {
    "real wage growth": (GROWTH, RESERVE),
    "pensioners": ({"reserve_base": "pensioners"}, RESERVE),
    "pensioners above the cap": ({"reserve_base": "pensioners"}, {**RESERVE, "F": 1.4, "solidarity_reserve": 0.25}),
    "compensation": (EXTRA, {**RESERVE, **GROWTH}),
}
ALL_RULES = {
    **POOR, **RESERVE, **GROWTH, **EXTRA, "old_indexation_active": "wages", "old_accrual": "covered",
    "old_cut_years": 7, "reserve_base": "pensioners", "old_contribution": 0.2,
}  # fmt: skip


def short_study(members=None, **settings):
    defaults = {"F": 1.3, "years": 14, "scenarios": 2, "entry_age": 58, "entrants": 0.3}
    return study_of(members or small_fund(True), **defaults | settings)


def paths_by_hand(study):
    paths = study.q_paths.block(0)
    return [
        OnePath(study.population.accounts, study.q_paths, paths, at, 0, study.plan.real_wage_growth) for at in (0, 1)
    ]


def paid(study):
    return benefits(study, study.q_paths.block(0))


@pytest.mark.parametrize(("rule", "others"), OLD_RULES.values(), ids=OLD_RULES)
def test_the_old_scheme_pays_what_plain_loops_give(rule, others):
    study = short_study(**others | rule)
    accounts, found = study.population.accounts, paid(study)[0]
    is_employed = [cohort < 3 or cohort >= len(study.cohorts) for cohort in accounts.cohort]
    for index, path in enumerate(paths_by_hand(study)):
        expected = old_benefits(accounts, path, study.plan, study.projection.opening.assets, None, is_employed)
        np.testing.assert_allclose(found[..., index], expected, rtol=1e-9)
    assert not np.allclose(found, paid(short_study(**others))[0], rtol=1e-4)


@pytest.mark.parametrize(("rule", "others"), NEW_RULES.values(), ids=NEW_RULES)
def test_the_new_contract_pays_what_plain_loops_give(rule, others):
    # The members' own compensation is 10%, 30% and 0% of the pension base, at the ages 27, 45 and 63.
    members = replace(small_fund(True), compensation=np.array([2500.0, 12_000, 0, 0, 0, 0, 0, 0]))
    study = short_study(members, **others | rule)
    projection, found = study.projection, paid(study)[1]
    for index, path in enumerate(paths_by_hand(study)):
        start = study.population.accounts, path, study.rules, projection.capital, projection.opening.reserve
        expected = new_benefits(*start, lambda age: np.interp(age, [27, 45, 63], [0.1, 0.3, 0]))
        np.testing.assert_allclose(found[..., index], expected, rtol=1e-8, atol=1e-6)
    assert not np.allclose(found, paid(short_study(members, **others))[1], rtol=1e-4)


def test_members_own_arrears_count_by_provision_and_a_blank_is_the_funds():
    age, pension = np.array([70.0, 70, 80]), np.array([1e4, 3e4, 2e4])
    members = Members(age, pension, np.full(3, 67.0), arrears=np.array([0.3, np.nan, 0]))
    study = short_study(members, F=2, old_arrears=0.1)
    accounts = study.population.accounts
    arrears = [[(0.3 + 3 * 0.1) / 4, 0][cohort] for cohort in accounts.cohort]
    for index, path in enumerate(paths_by_hand(study)):
        expected = old_benefits(accounts, path, study.plan, study.projection.opening.assets, arrears)
        np.testing.assert_allclose(paid(study)[0][..., index], expected, rtol=1e-9)


@pytest.mark.parametrize("design", [{}, {"contract": "flexible", "spreading_method": "dakpan", "payout_spreading": 3}])
def test_with_all_rules_each_scheme_still_divides_exactly_the_assets(design):
    study = study_of(small_fund(True), years=40, scenarios=60, **ALL_RULES, **design)
    values, assets = study.values, study.projection.opening.assets
    for name, budget in (("old_net", values.old_budget), ("new_net", values.new_budget)):
        assert values.table[name][[MEMBERS, ENTRANTS, LEFT]].sum() == pytest.approx(assets, rel=1e-9)
        assert abs(budget.residual) < 1e-11 * assets


def test_a_spread_cut_is_booked_at_once_and_reaches_benefits_in_equal_steps():
    study = pensioners(F=0.9, old_equity=1.5, required_funding=1.04, years_below_minimum=4, old_cut_years=4)
    funding, levels = np.array(
        [(old.opening_funding[0], old.benefit_units[0, 0]) for __, old, __ in on_one_path(study)]
    ).T
    assert funding[1] == pytest.approx(1.04)
    steps = np.diff(levels[1:6])
    assert steps[:3] == pytest.approx(steps[0]) and steps[0] < -0.03
    assert steps[3] == pytest.approx(0, abs=1e-12)


def test_a_rich_fund_follows_wages_in_service_and_prices_after_it():
    members = Members(np.full(2, 65.0), np.full(2, 1e4), np.full(2, 68.0), status=np.array([ACTIVE, DEFERRED]))
    study = study_of(members, F=2, years=6, old_indexation_active="wages", **GROWTH)
    *__, (__, old, __) = on_one_path(study, inflation=0.02, measure="q")
    found = old.units[np.argsort(study.population.accounts.cohort), 0]
    assert found == pytest.approx([1.02**6 * 1.01**3, 1.02**6])


def test_covered_accrual_is_worth_the_contributions():
    study = short_study(old_accrual="covered", contribution=0.05, years=1, scenarios=20)
    employees = study.compensation
    for __, old, __ in on_one_path(study):
        opening = study.by_the_rule.balance.provisions
        assert old.provision + old.paid - opening == pytest.approx(0.05 * study.cohorts.base.sum(), rel=1e-4)
        break
    whole_careers = study_of(small_fund(True), old_accrual="covered", contribution=0.05, entrants=0).compensation
    assert whole_careers["accrual_value"].sum() == pytest.approx(employees["contribution_value"].sum())


def test_real_wage_growth_moves_market_values_and_no_expectation():
    flat, growing = (short_study(old_indexation="wages", scenarios=30, **each) for each in ({}, GROWTH))
    np.testing.assert_array_equal(flat.expectations.real_units, growing.expectations.real_units)
    assert (growing.values.table["new_contributions"] > flat.values.table["new_contributions"])[:3].all()


def test_the_extra_contribution_is_paid_by_all_and_reaches_entrants_too():
    settings = {"contract": "flexible", "scenarios": 60, "entry_age": 44, "entrants": 1}
    without, found = (short_study(**settings | each).values.table for each in ({}, EXTRA))
    received, paid_in = (found[name] - without[name] for name in ("new_value", "new_contributions"))
    assert received[[MEMBERS, ENTRANTS]].sum() == pytest.approx(paid_in[[MEMBERS, ENTRANTS]].sum(), rel=0.02)
    assert received[ENTRANTS] > 0 and paid_in[ENTRANTS] > 0
    need = short_study(**settings).compensation
    rates, change = need["need"] / need["pension_base"], found["effect"] - without["effect"]
    assert change[np.argmin(rates)] < 0 < change[np.argmax(rates)]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({**EXTRA, "compensation_years": 11}, "31 December 2036 at the latest .* at most 10 years"),
        ({"compensation_years": 5}, "give both"),
        ({"compensation_contribution": 0.02}, "give both"),
        ({"old_cut_years": 11}, "from 1 to 10"),
    ],
)
def test_a_rule_that_cannot_be_is_refused(settings, message):
    with pytest.raises(InputError, match=message):
        short_study(**settings).projection  # noqa: B018


@pytest.mark.parametrize(
    ("idle", "with_effect"),
    [
        ({"wage_growth": 0.03}, {"compensation": 0.01}),
        ({"old_indexation": "wages"}, GROWTH),
        ({"old_premium_rate": 0.02}, {"old_accrual": "covered"}),
    ],
)
def test_a_setting_that_changes_no_effect_gets_a_warning(idle, with_effect):
    def warned(settings):
        return [note.split()[0] for note in study_notes(short_study(years=2, **settings)) if "no effect" in note]

    assert warned(idle) == list(idle)
    assert warned(idle | with_effect) == []
