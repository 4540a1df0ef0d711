"""The yearly steps of both contracts: against plain loops, the identities, and cases worked by hand."""

import numpy as np
import pytest

from tests.harness.transition import HEDGED, benefits, on_one_path, pensioners, small_fund, study_of
from tests.harness.transition_by_hand import OnePath, new_benefits, old_benefits
from xlpension.model.standard_rule.members import Members
from xlpension.model.transition.life_cycle import LifeCycle

RESERVE = {"solidarity_reserve": 0.04, "reserve_from_contributions": 0.05, "reserve_cap": 0.06}
DESIGNS = {
    "plain": {},
    "memoryless": {**RESERVE, "reserve_from_excess_return": 0.1, "payout_spreading": 5, "projection_rate": 0.02},
    "dakpan": {**RESERVE, "spreading_method": "dakpan", "payout_spreading": 4, "vaste_daling": 0.005},
    "flexible": {**RESERVE, "contract": "flexible", "fixed_share": 0.3, "reserve_from_capital": 0.03},
    "individual": {"contract": "flexible", "payout_spreading": 2, "vaste_daling": 0.005},
}
BOUNDS = {"spreading_capital_low": -0.03, "spreading_capital_high": 0.02, "payout_spreading": 5}
VARIATIONS = {
    "flexible dakpan": {**RESERVE, "contract": "flexible", "spreading_method": "dakpan", "payout_spreading": 6},
    "flexible pool": {"contract": "flexible", "payout_pool": "collective", "payout_spreading": 4},
    "bounded": BOUNDS,
    "bounded dakpan": {**BOUNDS, "contract": "flexible", "spreading_method": "dakpan"},
    "grace": {"F": 1.4, "solidarity_reserve": 0.22, "reserve_cap": 0.14, "reserve_from_excess_return": 0.1},
}
LEVERED = LifeCycle([30, 70], [3, 1], [0, 1])


@pytest.mark.parametrize("funding", [0.85, 1.15, 1.45])
def test_the_old_scheme_pays_what_plain_loops_give(funding):
    study = study_of(small_fund(True), F=funding, years=20, scenarios=3, old_contribution=0.2)
    accounts, paths = study.population.accounts, study.q_paths.block(0)
    found = benefits(study, paths, 0.003)[0]
    for index in range(3):
        path = OnePath(accounts, study.q_paths, paths, index, 0.003)
        expected = old_benefits(accounts, path, study.plan, study.projection.opening.assets)
        np.testing.assert_allclose(found[..., index], expected, rtol=1e-9)


@pytest.mark.parametrize("design", DESIGNS | VARIATIONS)
def test_the_new_contracts_pay_what_plain_loops_give(design):
    settings = (DESIGNS | VARIATIONS)[design]
    study = study_of(small_fund(True), years=26, scenarios=2, entrants=0.5, entry_age=60, **settings)
    projection, paths = study.projection, study.q_paths.block(0)
    accounts, found = study.population.accounts, benefits(study, paths, 0.003)[1]
    for index in range(2):
        path = OnePath(accounts, study.q_paths, paths, index, 0.003)
        expected = new_benefits(accounts, path, study.rules, projection.capital, projection.opening.reserve)
        np.testing.assert_allclose(found[..., index], expected, rtol=1e-8, atol=1e-6)


@pytest.mark.parametrize("is_open", [False, True])
@pytest.mark.parametrize("design", DESIGNS)
def test_assets_follow_from_last_years_on_every_path_also_when_capitals_are_wiped_out(design, is_open):
    study = study_of(small_fund(is_open), LEVERED, scenarios=60, years=30 if is_open else 100, **DESIGNS[design])
    projection, accounts = study.projection, study.population.accounts
    expected, wiped_out = projection.opening.assets - projection.held_back, False
    walked = [year.annuity.copy() for year in projection.market(study.q_paths).walk(study.q_paths.block(0))]
    for now, __, new in projection.walk(projection.market(study.q_paths), study.q_paths.block(0)):
        t, later = now.number, now.annuity - now.payment[:, None]
        live = np.zeros((len(accounts), 1))
        live[now.live] = 1
        fixed, invested = (new.fixed * later * live).sum(axis=0), new.capital.sum(axis=0)
        collected = study.plan.contribution * accounts.base[:, t : t + 1].sum() * now.price_index
        scale = projection.opening.assets + np.abs(expected)
        assert (np.abs(new.reserve + invested + fixed - (expected + collected - new.paid)) < 1e-12 * scale).all()
        assert new.capital.min() > -1e-12 * scale.max()
        # Only a fund that has lost more than all it had carries a debt.
        assert (new.reserve[expected - (new.fixed * now.annuity * live).sum(axis=0) > 1e-3 * scale] >= 0).all()
        if t == study.plan.years:
            break
        wiped_out |= bool((new.capital[now.working][accounts.is_accrued[now.working]] == 0).any())
        equity, hedge = (each[:, None] for each in LEVERED.at(accounts.age + t))
        goes_on = (accounts.last_year > t)[:, None] * live > 0
        annuity = np.where(goes_on, walked[t + 1] / np.where(goes_on, later, 1), now.cash)
        grown = (new.capital * (now.cash + hedge * (annuity - now.cash) + equity * now.excess)).sum(axis=0)
        growth = np.where(invested > 0, grown / np.where(invested > 0, invested, 1), now.cash)
        expected = grown + new.reserve * growth + (new.fixed * walked[t + 1] * live).sum(axis=0)
    assert wiped_out


@pytest.mark.parametrize("design", [{}, {"payout_spreading": 5}, {"payout_spreading": 5, "spreading_method": "dakpan"}])
def test_a_hedged_pension_without_equity_never_changes(design):
    study = study_of(life_cycle=HEDGED, scenarios=20, years=60, **design)
    paid = benefits(study, study.q_paths.block(0))[1]
    accounts = study.population.accounts
    ratio = (study.projection.opening.capital / study.cohorts.provision)[accounts.cohort]
    np.testing.assert_allclose(paid, np.broadcast_to((accounts.flows[:, :60].T * ratio)[..., None], paid.shape), 1e-6)


def test_the_reserve_stays_within_its_cap_and_one_that_starts_above_has_until_2037():
    study = study_of(solidarity_reserve=0.25, F=1.39, reserve_payout_cap=0, reserve_from_excess_return=0.1, years=15)
    highest = study.expectations.by_year["reserve_share_p95"]
    assert highest[:10] == pytest.approx(25 / 139)
    assert highest[10:] == pytest.approx(0.15)


def test_a_reserve_that_has_been_down_to_its_cap_stays_below_it():
    study = study_of(solidarity_reserve=0.22, F=1.39, reserve_from_excess_return=0.1, years=10)
    walk = study.projection.walk(study.projection.market(study.p_paths), study.p_paths.block(0))
    shares = np.array([new.reserve_share for __, __, new in walk])
    has_been_down = np.minimum.accumulate(shares) <= 0.15
    assert shares[has_been_down].max() == pytest.approx(0.15)
    assert shares[5].max() > 0.155


@pytest.mark.parametrize("method", ["dakpan", "memoryless"])
def test_a_flexible_pool_leaves_a_new_pensioners_first_pension_alone(method):
    def first_pension(**settings):
        members = Members(np.array([60.0, 70]), np.full(2, 1e4), np.full(2, 68.0), count=np.array([1, 100]))
        table = study_of(members, years=9, payout_pool="collective", spreading_method=method, **settings).expectations
        return [table.by_cohort[name][0] for name in ("new_p05", "new_p95")]

    unspread = first_pension(contract="flexible")
    assert first_pension(contract="flexible", payout_spreading=10) == pytest.approx(unspread, rel=1e-6)
    # In the solidarity contract they do join in what is being spread (Besluit 1cc).
    assert first_pension(payout_spreading=10)[0] > 1.03 * unspread[0]


def _levels(study, contract, **path):
    return np.array([each[contract].benefit_units[0, 0] for each in on_one_path(study, **path)])


def _after_a_loss_of_a_tenth(**settings):
    study = pensioners(F=1, life_cycle=LifeCycle([0], [1], [1]), **settings)
    growth = 1 / study.by_the_rule.curve.discount(1)
    return _levels(study, 2, excess=[-0.1 * growth])


def test_dakpan_takes_a_loss_in_equal_steps_and_then_stops():
    steps = np.diff(_after_a_loss_of_a_tenth(spreading_method="dakpan", payout_spreading=4))
    assert steps[:4] == pytest.approx(steps[0])
    assert -0.1 / 3 < steps[0] < -0.1 / 4
    assert steps[4:] == pytest.approx(0, abs=1e-12)


def test_memoryless_spreading_takes_one_nth_of_the_gap_and_outlasts_its_period():
    levels = _after_a_loss_of_a_tenth(payout_spreading=4)
    assert levels[1] == pytest.approx(1 - 0.1 / 4)
    assert (np.diff(levels[:8]) < -1e-4).all()


@pytest.mark.parametrize("method", ["dakpan", "memoryless"])
def test_a_loss_beyond_the_bound_on_the_spreading_capital_is_taken_at_once(method):
    levels = _after_a_loss_of_a_tenth(spreading_method=method, payout_spreading=5, spreading_capital_low=-0.04)
    assert levels[1] == pytest.approx(0.9 / 0.96)


def test_a_vaste_daling_lowers_a_hedged_benefit_by_that_rate():
    levels = _levels(pensioners(F=1, life_cycle=HEDGED, contract="flexible", vaste_daling=0.005), 2)
    assert levels[0] > 1.03
    assert levels[1:] / levels[:-1] == pytest.approx(np.exp(-0.005))


def test_the_old_scheme_indexes_fully_when_rich_and_not_at_all_below_110_percent():
    rich, thin = (pensioners(F=funding, old_equity=0, required_funding=1.04) for funding in (1.6, 1.05))
    assert _levels(rich, 1, inflation=0.03)[:6] == pytest.approx(1.03 ** np.arange(6))
    assert _levels(thin, 1, inflation=0.03)[:6] == pytest.approx(1)


def test_the_sixth_reading_below_the_minimum_cuts_back_to_it():
    study = pensioners(F=0.95, old_equity=1.5, required_funding=1.04)
    funding = [float(old.opening_funding[0]) for __, old, __ in on_one_path(study)]
    assert max(funding[:5]) < 1
    assert funding[5] == pytest.approx(1.04)


def test_readings_before_today_bring_the_cut_forward():
    study = pensioners(F=0.95, old_equity=1.5, required_funding=1.04, years_below_minimum=3)
    funding = [float(old.opening_funding[0]) for __, old, __ in on_one_path(study)]
    assert funding[1] < 1
    assert funding[2] == pytest.approx(1.04)


def test_the_room_for_catching_up_follows_the_policy_ratio():
    study = pensioners(F=1.3, old_equity=1, old_hedge=0, old_arrears=0.5, inflation=0)
    growth = 1 / study.by_the_rule.curve.discount(1)
    paid = study.cohorts.flows[0, 0] / study.cohorts.provision[0]
    closing = 1.4 * (1.3 - paid) / (1 - paid)
    assert _levels(study, 1, excess=[0.4 * growth])[1] == pytest.approx(1 + ((1.3 + closing) / 2 - 1.2) / 5)


def test_a_rich_fund_catches_up_earlier_arrears_and_no_more():
    levels = _levels(pensioners(F=2, old_equity=0, old_arrears=0.2), 1)
    assert 1.05 < levels[1] < 1.2
    assert levels[5:10] == pytest.approx(1.2)
