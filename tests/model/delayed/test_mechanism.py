"""Against the printed equations of Frijns et al. (2017), which the code does not use in this form."""

import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlpension.messages.errors import InputError
from xlpension.model.delayed.mechanism import RULES, Adjustment, balance_moments, equilibrium, project_balance

rates = st.floats(-0.02, 0.06)
rules = st.builds(Adjustment, g=rates, alpha=st.floats(0, 1), d=rates, F=st.floats(0.7, 1.5))
paths = st.lists(st.floats(-0.4, 0.5), min_size=1, max_size=30)


@given(rates, rates, paths)
def test_immediate_adjustment_follows_1_to_6(g, d, y):
    balance, y = project_balance(Adjustment(g=g, d=d), "immediate", y), np.array(y)
    np.testing.assert_allclose(balance.adjustment[1:], (y - g) * balance.liabilities[:-1], atol=1e-9)
    np.testing.assert_allclose(balance.liabilities[1:], (1 + y) * balance.liabilities[:-1])
    np.testing.assert_allclose(balance.benefit[1:], (1 + y) * (1 + g - d) / (1 + g) * balance.benefit[:-1])
    assert not balance.surplus.any()
    # What (7) leaves out.
    np.testing.assert_allclose(balance.benefit_change[1:] - (y - d), -d * (y - g) / (1 + g), atol=1e-14)


@given(rules, paths)
def test_delayed_adjustment_follows_10_and_12(rules, y):
    balance, y = project_balance(rules, "delayed", y), np.array(y)
    keeps = 1 + rules.g - rules.alpha
    surplus, share = balance.surplus, balance.surplus_share
    np.testing.assert_allclose(surplus[1:], (y - rules.g) * balance.assets[:-1] + keeps * surplus[:-1], atol=1e-8)
    np.testing.assert_allclose(share[1:], (y - rules.g + keeps * share[:-1]) / (1 + y), atol=1e-9)
    growth = 1 + rules.g + rules.alpha * surplus[:-1] / balance.liabilities[:-1]
    np.testing.assert_allclose(1 + balance.benefit_change[1:], growth * (1 + rules.g - rules.d) / (1 + rules.g))


def test_immediate_adjustment_takes_up_an_opening_surplus_in_the_first_year():
    balance = project_balance(Adjustment(g=0, d=0, F=1.2), "immediate", 0.0, years=2)
    assert balance.benefit.tolist() == [100, 120, 120]


@pytest.mark.parametrize(
    ("y", "g", "alpha", "stable"),
    [(0.04, 0.02, 0.1, True), (0.0, 0.03, 0.2, True), (0.04, 0.02, 1.9, True), (0.0, 0.04, 0.02, False),
     (0.04, 0.02, 2.2, False)],
)  # fmt: skip
def test_the_surplus_settles_exactly_when_the_equilibrium_is_stable(y, g, alpha, stable):
    found = equilibrium(y, g, alpha)
    balance = project_balance(Adjustment(g=g, alpha=alpha), "delayed", y, years=200)
    deviation = balance.surplus_share - (y - g) / (y - g + alpha)
    assert found.surplus_share == pytest.approx((y - g) / (y - g + alpha))
    assert found.stable == stable == (abs(deviation[-1]) < 1e-9)
    assert deviation[1] / deviation[0] == pytest.approx(found.root)
    if stable:
        assert balance.funding_ratio[-1] == pytest.approx(found.funding_ratio)
        assert abs(found.root) ** found.half_life == pytest.approx(0.5)
        assert balance.benefit_change[-1] == pytest.approx((1 + y) * (1 + g - 0.015) / (1 + g) - 1)
    else:
        assert math.isnan(found.half_life)


def test_there_is_no_equilibrium_on_the_boundary():
    found = equilibrium(y=0.01, g=0.03, alpha=0.02)
    assert math.isnan(found.surplus_share) and not found.stable


@given(rules, st.sampled_from(RULES))
def test_exact_moments_equal_the_average_over_all_paths(rules, rule):
    balance = project_balance(rules, rule, 0.03 + 0.1 * np.array(list(product((-1, 1), repeat=8))))
    exact = balance_moments(rules, rule, 0.03, 0.1, 8)
    for name in ("assets", "liabilities", "surplus", "benefit"):
        np.testing.assert_allclose(getattr(balance, name).mean(axis=0), exact[f"{name}_mean"], atol=1e-9)
        np.testing.assert_allclose(getattr(balance, name).std(axis=0), exact[f"{name}_sd"], atol=1e-9)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Adjustment(alpha=-0.1), r"alpha \(speed of adjustment\) is -0.1"),
        (lambda: project_balance(Adjustment(), "delayed", [0.1, -1]), "at year 2 is -1"),
        (lambda: project_balance(Adjustment(), "delayed", [0.1, 0.1], years=3), "has 2 years; it must have 3"),
        (lambda: project_balance(Adjustment(), "delayed", 0.1), "years .* is None"),
        (lambda: project_balance(Adjustment(), "never", [0.1]), "the rule is 'never'"),
    ],
)
def test_bad_input_is_refused_by_name(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()
