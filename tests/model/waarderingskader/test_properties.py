import math
from dataclasses import replace
from decimal import Decimal, localcontext

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from xlpension.messages.errors import InputError
from xlpension.model.waarderingskader.benefits import first_benefit
from xlpension.model.waarderingskader.inputs import Fund, Inputs
from xlpension.model.waarderingskader.valuation import value


@st.composite
def valuations(draw):
    youngest, pension, last = draw(st.integers(15, 40)), draw(st.integers(55, 70)), draw(st.integers(75, 110))
    random = np.random.default_rng(draw(st.integers(0, 1000)))
    size = last - youngest + 1
    inputs = Inputs(
        N=draw(st.integers(1, 40)),
        r=draw(st.floats(-0.03, 0.1)),
        F=draw(st.floats(0.75, 2)),
        b=draw(st.floats(-0.1, 0.2)),
        vaste_daling=draw(st.floats(-0.05, 0.05)),
        fund=Fund(random.integers(0, 500, size), random.uniform(1, 5e4, size), pension, last, youngest),
    )
    try:
        return value(inputs)
    except InputError:
        assume(False)


def payment_horizons(fund, age):
    return range(max(fund.pension_age - age, 0), fund.last_age - age + 1)


@given(valuations())
def test_capital_adds_up_to_funding_times_liabilities(result):
    fund, r = result.inputs.fund, result.inputs.r
    liabilities = sum(
        count * entitlement * math.exp(-h * r)
        for age, count, entitlement in zip(fund.ages, fund.counts, fund.entitlements, strict=True)
        for h in payment_horizons(fund, age)
    )
    assert fund.counts @ result.capital.after == pytest.approx(result.inputs.F * liabilities, rel=1e-12)


@given(valuations())
def test_first_benefit_is_the_indexed_entitlement_except_at_the_oldest_age(result):
    fund = result.inputs.fund
    retired = fund.ages >= fund.pension_age
    expected = fund.entitlements[retired] * np.where(fund.ages[retired] < fund.last_age, math.exp(result.inputs.b), 1)
    assert result.expected_benefits()[0] == pytest.approx(expected, rel=1e-12)
    assert first_benefit(result.payout)[retired] == pytest.approx(expected, rel=1e-12)


@given(valuations())
def test_reserves_add_up_to_capital_at_every_age(result):
    reserves = result.reserved_capital(result.inputs.fund.ages)
    assert np.nansum(reserves, axis=0) == pytest.approx(result.capital.after, rel=1e-12)


@given(valuations())
def test_closed_form_equals_the_recursion(result):
    assume(abs(result.x_0) > 1e-6)
    with localcontext(prec=40):
        x, r, b, period = map(Decimal, (result.x_0, result.inputs.r, result.inputs.b, result.inputs.N))
        g = [1 - min(h, period) / period * x for h in range(13)]
        y = [Decimal(1)]
        for i in range(1, 13):
            available = sum(g[p] * (-p * r - b).exp() for p in range(i + 1))
            spent = sum(g[p] ** y[p] * (-p * r).exp() for p in range(i))
            y.append(((available - spent).ln() + i * r) / g[i].ln())
    assert result.payout.exponent[:13] == pytest.approx([float(v) for v in y], rel=1e-9, abs=1e-9)


@pytest.mark.parametrize("opslag", [0, 0.02, -0.02])
@pytest.mark.parametrize("step", [-1e-12, 1e-12])
def test_results_are_continuous_through_full_funding(opslag, step):
    at, near = value(Inputs(F=1, b=opslag)), value(Inputs(F=1 + step, b=opslag))
    ages = range(25, 88)
    np.testing.assert_allclose(near.payout.projection_rate, at.payout.projection_rate, atol=1e-11)
    np.testing.assert_allclose(near.quantiles(0.05, ages), at.quantiles(0.05, ages), rtol=1e-10)
    for name, column in at.by_age().items():
        np.testing.assert_allclose(near.by_age()[name], column, rtol=1e-10, atol=1e-10)


@pytest.mark.parametrize(("age", "horizon"), [(67, 1), (70, 12), (45, 25)])
def test_a_rebalanced_portfolio_reproduces_mean_and_quantiles(age, horizon):
    inputs = Inputs(b=0.02, w=0.6)
    result, paths, step = value(inputs), 20_000, 1 / 12
    random = np.random.default_rng(1)
    wealth = np.full(paths, result.reserved_capital(age, horizon).item())
    for _ in range(horizon * 12):
        shock = inputs.sigma * math.sqrt(step) * random.standard_normal(paths)
        equity = np.exp((inputs.r + inputs.premium - inputs.sigma**2 / 2) * step + shock)
        wealth *= inputs.w * equity + (1 - inputs.w) * math.exp(inputs.r * step)
    error = wealth.std() / math.sqrt(paths)
    assert wealth.mean() == pytest.approx(result.expected_benefits(age, horizon).item(), abs=4 * error)
    for level in (0.05, 0.5, 0.95):
        below = np.mean(wealth <= result.quantiles(level, age, horizon).item())
        assert below == pytest.approx(level, abs=4 * math.sqrt(level * (1 - level) / paths))


def first_benefit_per_unit(result, position, vaste_daling):
    fund, r = result.inputs.fund, result.inputs.r
    horizons = payment_horizons(fund, fund.ages[position])
    price = sum(math.exp(-h * r - (h - horizons[0]) * vaste_daling) for h in horizons)
    return result.capital.after[position] / price / fund.entitlements[position]


@given(valuations())
def test_constant_vaste_daling_buys_the_indexed_entitlement(result):
    *daling, oldest = result.by_age()["constant_vaste_daling"]
    assert math.isnan(oldest)
    bought = [first_benefit_per_unit(result, position, vd) for position, vd in enumerate(daling)]
    assert bought == pytest.approx([math.exp(result.inputs.b)] * len(bought), rel=1e-12)


@pytest.mark.parametrize("changes", [{"b": 0.68}, {"b": -1, "F": 4.9, "r": 0.25}, {"F": 0.21}, {"r": -0.25}])
def test_constant_vaste_daling_converges_at_the_edges(changes):
    result = value(Inputs(fund=Fund(entitlements=np.ones(63)), **changes))
    daling = result.by_age()["constant_vaste_daling"]
    assert np.isfinite(daling[42:62]).all()
    for position in np.flatnonzero(np.isfinite(daling)):
        bought = first_benefit_per_unit(result, position, daling[position])
        assert bought == pytest.approx(math.exp(result.inputs.b), rel=1e-12)


@given(valuations())
def test_income_jump_follows_from_the_annuity_price(result):
    jumps = result.by_age()["income_jump"]
    daling = result.inputs.vaste_daling
    assert jumps == pytest.approx([first_benefit_per_unit(result, i, daling) - 1 for i in range(len(jumps))], abs=1e-11)


@given(valuations())
def test_vaste_daling_is_the_average_yearly_decline(result):
    table = result.by_horizon()
    average = np.cumsum(table["yearly_decline"])[1:] / table["horizon"][1:]
    assert table["vaste_daling"][1:] == pytest.approx(average, abs=1e-13)


def test_the_approximation_errs_in_the_second_order():
    result = value(Inputs(F=0.99))
    table = result.by_horizon(range(1, 21))
    second_order = (table["q"] * result.x_0) ** 2 / 2 / table["horizon"]
    assert table["a0"] - table["a0_approximate"] == pytest.approx(second_order, rel=0.01)


def test_a_worker_expects_the_cut_entitlement_plus_the_risk_premium():
    result = value(Inputs(b=0.03))
    expected = 50 * (1 - result.x_0) * math.exp(21 * 0.35 * 0.04)
    assert result.fan(46)["expected"][0] == pytest.approx(expected, rel=1e-12)
    assert np.isnan(result.expected_benefits(46)[:21]).all()
    assert np.isnan(result.fan(70)["expected"][:3]).all()


def test_the_cap_counts_at_most_35_percent_and_flags_without_clipping():
    inputs = Inputs(b=0.02, w=0.8)
    result = value(inputs)
    assert result.cap == pytest.approx(0.014)
    assert np.flatnonzero(result.by_horizon()["breaches_cap"]).tolist() == [1, 2]
    assert result.payout.vaste_daling[1] > 0.047
    assert value(replace(inputs, w=0.1)).cap == pytest.approx(0.004)


@pytest.mark.parametrize(("name", "step", "inside"), [("F", -2e-4, 0.1), ("b", 2e-4, 0.9)])
def test_an_infeasible_value_is_refused_with_the_bound_that_works(name, step, inside):
    with pytest.raises(InputError, match=rf"^{name} ") as refusal:
        value(Inputs(**{name: inside}))
    bound = float(str(refusal.value).split("%")[0].split()[-1]) / 100
    value(Inputs(**{name: bound}))
    with pytest.raises(InputError):
        value(Inputs(**{name: bound + step}))


@pytest.mark.parametrize(
    ("build", "reason"),
    [
        (lambda: Inputs(N=2.5), r"N \(spreading period\) is 2.5; it must be a whole number from 1 to 100"),
        (lambda: Inputs(F=95), r"F \(funding ratio\) is 95; it must be a fraction above 0% and below 500%"),
        (lambda: Inputs(r=math.nan), "r .* is nan"),
        (lambda: Inputs(w="0.3"), "w .* is '0.3'"),
        (lambda: Inputs(alpha1=1), "alpha1"),
        (lambda: Fund([1] * 10 + [-1] + [1] * 52), "at age 35 is -1"),
        (lambda: Fund([1] * 62), "has 62 values; it must have 63"),
        (lambda: Fund(pension_age=90), "pension age is 90"),
        (lambda: value(Inputs(fund=Fund([0] * 63))), "the fund is empty"),
        (lambda: value(Inputs(fund=Fund([0] * 62 + [5]))), "no payments after today"),
        (lambda: value().expected_benefits(ages=[88]), "ages .* is 88"),
    ],
)
def test_bad_input_is_refused_by_name(build, reason):
    with pytest.raises(InputError, match=reason):
        build()
