"""The note's other choices, against its own conditions and sums written out."""

import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest

from tests.harness.reference import CASES, inputs_of
from xlpension import Fund, InputError, Inputs, PayoutChoice, value

RANDOM = np.random.default_rng(3)
UNEVEN = Inputs(N=7, F=0.9, b=0.03, r=0.02, fund=Fund(RANDOM.integers(1, 900, 63), RANDOM.uniform(1, 40_000, 63)))
ENTITLED = UNEVEN.fund.entitlements[42:]


def other(inputs, **choice):
    return value(replace(inputs, payout=PayoutChoice(**choice))).other_payout()


@pytest.mark.parametrize("case", CASES)
def test_without_a_choice_it_is_the_main_result(case):
    main = value(inputs_of(case))
    np.testing.assert_allclose(main.other_payout().expected_benefits(), main.expected_benefits(), rtol=1e-12)
    np.testing.assert_allclose(main.other_payout().quantiles(0.1), main.quantiles(0.1), rtol=1e-12)


@pytest.mark.parametrize("oldest", [1, 2, 9, 20])
def test_with_redistribution_every_pensioner_is_indexed_and_the_budget_holds(oldest):
    result, fund = other(UNEVEN, indexed_oldest=oldest), UNEVEN.fund
    assert result.expected_benefits()[0] == pytest.approx(ENTITLED * math.exp(0.03), rel=1e-12)

    def worth(age, x):
        years = range(max(67 - age, 0), 88 - age)
        return fund.entitlements[age - 25] * sum((1 - min(h, 7) / 7 * x) * math.exp(-0.02 * h) for h in years)

    liabilities = sum(fund.counts[age - 25] * worth(age, 0) for age in range(25, 88))
    workers = sum(fund.counts[age - 25] * worth(age, result.cut) for age in range(25, 67))
    assert workers + fund.counts[42:] @ np.nansum(result.reserved_capital(), 0) == pytest.approx(0.9 * liabilities)
    by_the_rule = [worth(age, result.cut) for age in range(67, 88)]
    assert (result.capital > np.multiply(by_the_rule, 1 + 1e-12)).tolist() == [False] * (21 - oldest) + [True] * oldest


def test_more_redistribution_makes_the_dip_shallower():
    dips = [other(UNEVEN, indexed_oldest=oldest).expected_benefits()[1, 0] for oldest in (1, 2, 5)]
    assert dips[0] < dips[1] < dips[2]


@pytest.mark.parametrize("rule", ["by age", "one for all"])
def test_a_constant_vaste_daling_declines_evenly_and_uses_up_the_capital(rule):
    inputs = replace(UNEVEN, vaste_daling=0.01, w=0)
    benefits, main = other(inputs, payout_rule=rule).expected_benefits(), value(inputs)
    assert np.nansum(benefits * np.exp(-0.02 * np.arange(21))[:, None], 0) == pytest.approx(main.capital.after[42:])
    yearly = benefits[1:11, :10] / benefits[:10, :10]
    assert yearly == pytest.approx(np.broadcast_to(yearly[0] if rule == "by age" else math.exp(-0.01), (10, 10)))
    if rule == "by age":
        assert benefits[0, :-1] == pytest.approx(ENTITLED[:-1] * math.exp(0.03))


def test_each_horizon_has_its_own_exposure_and_cap():
    result = other(Inputs(F=1, b=0), w_by_horizon=[0, 0, 0.1, None, 0.8])
    assert result.expected_benefits()[:6, 0] == pytest.approx(
        [100, 100, *(100 * math.exp(h * w * 0.04) for h, w in ((2, 0.1), (3, 0.35), (4, 0.8), (5, 0.35)))]
    )
    log_benefit = NormalDist(4 * (0.8 * 0.04 - 0.16**2 / 2), 2 * 0.16)
    assert result.quantiles(0.05)[4, 0] == pytest.approx(100 * math.exp(log_benefit.inv_cdf(0.05)))
    assert result.cap[:5] == pytest.approx([0, 0, 0.004, 0.014, 0.014])
    # vd(h) is about 0.63% in the example, so only the horizons with little equity breach their cap.
    breaches = other(Inputs(), w_by_horizon=[0, 0, 0.1]).by_horizon()["breaches_cap"]
    assert np.flatnonzero(breaches).tolist() == [1, 2]


@pytest.mark.parametrize(
    ("choice", "reason"),
    [
        ({"payout_rule": "by age", "indexed_oldest": 1}, "needs a vaste daling by horizon"),
        ({"w_by_horizon": [0.1, 35]}, "at horizon 1 is 35"),
        ({"indexed_oldest": 1.5}, "whole number"),
    ],
)
def test_refusals(choice, reason):
    with pytest.raises(InputError, match=reason):
        PayoutChoice(**choice)
