"""The pool against a literal, member-by-member implementation of Bonekamp et al. (2016), and its identities."""

from itertools import product
from math import prod

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlpension.messages.errors import InputError
from xlpension.model.collective.cap import caps_by_age, caps_by_horizon
from xlpension.model.collective.design import POLICIES, Design, adjustments
from xlpension.model.collective.expectations import benefit_moments, entry_values, life_cycle
from xlpension.model.collective.members import PoolMembers
from xlpension.model.collective.paths import project_pool
from xlpension.model.collective.pool import POOLS, Population, form_pool
from xlpension.model.mortality import MortalityTable

DEATHS = dict(zip(range(67, 80), np.linspace(0.02, 0.5, 13).tolist(), strict=True)) | {80: 1.0}
TABLE = MortalityTable(list(DEATHS.values()), list(DEATHS.values()), first_age=67)
SMALL = Population(PoolMembers([67, 70, 78, 66], [500, 300, 50, 200], [67, 67, 67, 68]), TABLE, inflow=0.1)
EXAMPLE = Population()

designs = st.builds(
    Design,
    N=st.integers(1, 15),
    omega=st.floats(0, 1),
    r=st.floats(-0.02, 0.06),
    premium=st.floats(0, 0.08),
    daling=st.sampled_from(["flat", "capped", "uniform"]),
    vaste_daling=st.floats(-0.02, 0.03),
    paid_today=st.sampled_from([0, 0.5, 1]),
    constant_mix=st.sampled_from(["today", "w"]),
    w=st.floats(0, 1),
)


def random_returns(paths, years, sigma=0.2):
    return np.expm1(np.random.default_rng(7).normal(0.03, sigma, (paths, years)))


def every_path(design, years):
    """All paths of ε = premium ± σ: their plain average is an exact expectation."""
    excess = design.premium + design.sigma * np.array(list(product((-1, 1), repeat=years)))
    return design.r + (1 + design.r) * excess


def literal(N, omega, r, premium, policy, equity, entrants):
    """Each group keeps its own V_h. Returns Λ, the payments, and the benefit per survivor of the first group."""

    def q(h):
        return min(h, N) / N

    def alive(age, h):
        return prod(1 - DEATHS[age + k] for k in range(h))

    def join(age, capital):
        price = {
            h: alive(age, h) * prod(1 / ((1 + r) * (1 + q(i) * omega * premium)) for i in range(1, h + 1))
            for h in range(1, 81 - age)
        }
        first = capital / sum(price.values())
        return {h: first * price[h] for h in price}, first

    groups = [join(age, capital)[0] for age, capital in ((67, 500), (70, 300), (78, 50))]
    rows, w = [], None
    for t, stock in enumerate(equity, 1):
        total = sum(sum(group.values()) for group in groups)
        capacity = sum(q(h) * v for group in groups for h, v in group.items()) / total
        w = capacity * omega if policy == "sustainable" or w is None else w
        surplus = (1 + w * stock + (1 - w) * r) / (1 + r) - 1
        groups = [{h - 1: v * (1 + r) * (1 + q(h) * surplus / capacity) for h, v in g.items()} for g in groups]
        paid = [group.pop(0, 0) for group in groups]
        rows.append((capacity, sum(paid), paid[0] / alive(67, t) / join(67, 500)[1]))
        groups += [join(age, capital)[0] for age, capital in entrants(t)]
    return np.array(rows).T


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("kind", ["closed", "open"])
@pytest.mark.parametrize("N", [1, 4, 20])
def test_paths_match_a_literal_implementation(kind, policy, N):
    def entrants(t):
        return [] if kind == "closed" or t == 1 else [(68, 200 * 1.02**2)] if t == 2 else [(67, 85)]

    equity = random_returns(3, 13, 0.12)
    paths = project_pool(form_pool(Design(N, 0.4, 0.02, 0.05), SMALL, kind, 13), policy, equity)
    for row, returns in enumerate(equity):
        found = paths.recovery_capacity[row], paths.payments[row], paths.benefit[row]
        np.testing.assert_allclose(found, literal(N, 0.4, 0.02, 0.05, policy, returns, entrants), rtol=1e-12)


def test_the_first_benefit_by_hand():
    """Two certain payments, X = (1%, 2%): the products of (20) run over X_1·X_2, not X_2²."""
    population = Population(mortality=MortalityTable([0, 0, 1], [0, 0, 1], first_age=67))
    price = 1 / (1.03 * 1.01) + 1 / (1.03**2 * 1.01 * 1.02)
    for paid_today in (0, 1):
        pool = form_pool(Design(2, 0.5, 0.03, 0.04, paid_today=paid_today), population, "member")
        assert pool.first_benefit == pytest.approx(100_000 / (paid_today + price), rel=1e-14)


@given(designs)
def test_todays_identities(design):
    pool = form_pool(design, SMALL)
    assert pool.capital.sum() + design.paid_today * pool.first_benefit == pytest.approx(850, rel=1e-13)
    assert pool.recovery_capacity == pytest.approx(pool.n_duration / design.N, rel=1e-13)
    assert 1 / design.N - 1e-15 <= pool.recovery_capacity <= 1 + 1e-15
    table = pool.by_horizon()
    points = pool.first_benefit / np.cumprod(1 + table["vaste_daling"])
    np.testing.assert_allclose(table["capital"], table["survival"] * points / (1 + design.r) ** table["horizon"])


@given(designs, st.sampled_from(POOLS), st.sampled_from(POLICIES), st.booleans())
def test_the_budget_holds_on_every_path(design, kind, policy, cash):
    equity = random_returns(30, 20, 0.5)
    safe = random_returns(30, 20, 0.02)[::-1] if cash else design.r
    pool = form_pool(design, SMALL, kind, 20)
    paths = project_pool(pool, policy, equity, safe)
    earned = np.nan_to_num(paths.exposure * equity + (1 - paths.exposure) * safe)
    before = np.column_stack((np.full(30, pool.capital.sum()), paths.capital[:, :-1]))
    inflow = [each.sum() for each in pool.inflows] or 0
    np.testing.assert_allclose(paths.capital + paths.payments, before * (1 + earned) + inflow, rtol=1e-11, atol=1e-12)
    assert paths.budget_gap.max() < 1e-11
    assert (paths.payments >= 0).all()


def test_a_loss_too_large_for_the_far_horizons_moves_to_the_near_ones():
    # Λ = 0.55, so (11) would give Z = (−0.636, −1.273) for a loss of 70.
    np.testing.assert_allclose(adjustments([90, 10], 2, 0, -0.7), [-60 / 90, -1])
    pool = form_pool(Design(constant_mix="w", w=1), SMALL)
    paths = project_pool(pool, "constant", [[-0.6, 0.1], [-0.1, 0.1]])
    assert paths.emptied.tolist() == [[True, False], [False, False]]


@given(designs, st.sampled_from(POOLS))
def test_exact_moments_equal_the_average_over_all_paths(design, kind):
    paths = project_pool(form_pool(design, SMALL, kind, 8), "sustainable", every_path(design, 8))
    exact = benefit_moments(design, 8)
    np.testing.assert_allclose(paths.benefit.mean(axis=0), exact["mean"], rtol=1e-12)
    np.testing.assert_allclose(paths.benefit.std(axis=0), exact["sd"], rtol=1e-9, atol=1e-13)
    np.testing.assert_allclose(paths.shock.std(axis=0), design.omega * design.sigma, atol=1e-13)
    if design.daling == "flat":
        np.testing.assert_allclose(paths.benefit.mean(axis=0), 1, rtol=1e-12)


def test_without_spreading_the_policies_coincide():
    pool = form_pool(Design(N=1), EXAMPLE, "open", 30)
    sustainable, constant = (project_pool(pool, policy, random_returns(5, 30)) for policy in POLICIES)
    np.testing.assert_allclose(constant.recovery_capacity, 1, rtol=1e-14)
    np.testing.assert_allclose(constant.benefit, sustainable.benefit, rtol=1e-12)


def test_one_member_is_the_individual_case():
    """Every horizon is its own account with the exposure q_h·ω; no Λ is needed."""
    design, equity = Design(N=5), random_returns(1, 12)[0]
    excess = (equity - design.r) / (1 + design.r)
    accounts = [
        prod((1 + min(h - k, 5) / 5 * 0.35 * excess[k]) / (1 + min(k + 1, 5) / 5 * 0.35 * 0.04) for k in range(h))
        for h in range(1, 13)
    ]
    benefit = project_pool(form_pool(design, SMALL, "member"), "sustainable", equity).benefit[0]
    np.testing.assert_allclose(benefit, accounts, rtol=1e-13)


def test_only_the_sustainable_benefit_is_the_same_in_every_pool():
    equity = random_returns(20, 40)
    for policy, same in (("sustainable", True), ("constant", False)):
        member, closed, opened = (
            project_pool(form_pool(Design(), EXAMPLE, kind, 40), policy, equity).benefit for kind in POOLS
        )
        assert np.allclose(member, closed, rtol=1e-12) == np.allclose(closed, opened, rtol=1e-12) == same


def test_a_constant_mix_pushes_risk_to_the_last_years_unless_entrants_keep_coming():
    cycles = {kind: life_cycle(form_pool(Design(), EXAMPLE, kind, 40), 40) for kind in POOLS}
    for kind, cycle in cycles.items():
        np.testing.assert_allclose(cycle["sustainable_shock_sd"], 0.35 * 0.2)
        risk = cycle["constant_shock_sd"]
        if kind == "open":
            assert np.abs(risk / risk[0] - 1).max() < 0.1
        else:
            assert (np.diff(risk) > 0).all() and risk[-1] > 2.5 * risk[0]
            assert (np.diff(cycle["sustainable_exposure"]) < 0).all()


def test_with_one_payment_left_the_whole_shock_lands_on_it():
    cycle = life_cycle(form_pool(Design(), SMALL, "member"), 15)
    assert cycle["sustainable_exposure"][12] == pytest.approx(0.35 / 10)
    assert np.isnan(cycle["sustainable_exposure"][13:]).all()


def test_the_life_cycle_is_the_mix_of_a_new_member_of_each_age():
    by_age = caps_by_age(Design(), SMALL, 0.5, range(67, 80))
    cycle = life_cycle(form_pool(Design(), SMALL, "member"), 13)
    np.testing.assert_allclose(cycle["sustainable_exposure"], by_age["exposure"], rtol=1e-13)


@given(designs, st.sampled_from(POLICIES))
def test_entry_redistributes_nothing(design, policy):
    population = Population(inflow=0.3)
    assert entry_values(design, population, policy) == pytest.approx((1, 1), rel=1e-12)


@pytest.mark.parametrize("policy", POLICIES)
def test_a_higher_projection_rate_moves_value_from_entrants_to_older_members(policy):
    incumbents, entrants = entry_values(Design(), EXAMPLE, policy, spread=0.02)
    assert incumbents > 1.001 and entrants < 0.999


def test_the_flat_vaste_daling_meets_cap_22_exactly_and_breaches_cap_21_at_long_horizons():
    table = caps_by_horizon(Design(), 0.65, 12)
    np.testing.assert_allclose(table["cap_21"], 0.65 * 0.35 * 0.04)
    np.testing.assert_allclose(table["cap_22"], np.minimum(np.arange(1, 13), 10) * 0.0014)
    assert table["breaches_21"].tolist() == [False] * 6 + [True] * 6
    assert not table["breaches_22"].any()
    assert caps_by_horizon(Design(omega=0.6), 0.65, 12)["breaches_22"].all()
    assert not caps_by_horizon(Design(omega=0.6, daling="capped"), 0.65, 12)["breaches_22"].any()


def test_only_cap_22_gives_a_level_playing_field():
    table = caps_by_age(Design(), EXAMPLE, form_pool(Design(), EXAMPLE).recovery_capacity, [67, 95])
    np.testing.assert_allclose(table["highest_22_pool"], table["highest_22_alone"], rtol=1e-13)
    np.testing.assert_allclose(table["highest_22_pool"], table["first_benefit"], rtol=1e-13)
    np.testing.assert_allclose(table["vaste_daling"], table["exposure"] * 0.04, rtol=1e-13)
    assert (table["highest_21_pool"] > table["highest_21_alone"]).tolist() == [False, True]


def test_persons_are_grouped_without_losing_capital():
    members = PoolMembers.grouped([69.8, 70.3, 66.9, 40.2, 67.0], [1, 2, 4, 8, 16], [67, 65, 67, 68.25, 67])
    assert list(zip(members.ages, members.pension_ages, members.capitals, strict=True)) == [
        (40, 68, 8), (66, 67, 4), (67, 67, 16), (70, 70, 3),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Design(N=0), r"N \(spreading period\) is 0"),
        (lambda: Design(omega=1.5), r"omega .* is 1.5"),
        (lambda: Design(daling="steep"), "daling .* one of flat, capped, uniform"),
        (lambda: Population(inflow=-1), "inflow"),
        (lambda: PoolMembers([60], [1], [67]), "the pool is empty"),
        (lambda: PoolMembers([70, 71], [1]), "2 ages, 1 capitals"),
        (lambda: PoolMembers([70, 71], [1, -1]), "at group 2 is -1"),
        (lambda: form_pool(Design(), Population(mortality=TABLE, age=80), "member"), "age is 80"),
        (lambda: form_pool(Design(), Population(mortality=TABLE)), "age 81 is not in the mortality table"),
        (lambda: form_pool(Design(), SMALL, "half"), "the pool is 'half'"),
        (lambda: project_pool(form_pool(Design(), SMALL), "bold", [0.1]), "the policy is 'bold'"),
        (lambda: project_pool(form_pool(Design(), SMALL), "constant", [-1.5]), "equity returns"),
    ],
)
def test_bad_input_is_refused_by_name(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()
