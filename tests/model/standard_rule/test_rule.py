"""Expected values come from pyliferisk, from plain loops, or from the Waarderingskader's reference."""

import math

import numpy as np
import pyliferisk
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.harness.reference import CASES
from xlpension.messages.errors import InputError
from xlpension.model.curve import Curve, synthetic_curve
from xlpension.model.mortality import MortalityTable, synthetic_table
from xlpension.model.standard_rule import summaries
from xlpension.model.standard_rule.balance import apportion
from xlpension.model.standard_rule.members import Members
from xlpension.model.standard_rule.rights import Basis, CashFlows, Entitlements
from xlpension.model.standard_rule.rule import apply_rule
from xlpension.model.standard_rule.terms import Terms
from xlpension.model.standard_rule.timing import spreading

TABLE, CURVE = synthetic_table(), synthetic_curve()
FUND = {"age": [30, 50.5, 66.75, 70, 85], "pension": [2e3, 12e3, 20e3, 18e3, 9e3], "pension_age": [68, 68, 67, 67, 65]}


def convert(members=FUND, table=TABLE, curve=CURVE, **given):
    terms = Terms(**({} if "assets" in given else {"F": 1.2}) | given)
    basis = Basis(table, 2027, terms.male_share or 0.5, terms.partner_frequency, terms.age_difference)
    return apply_rule(Entitlements(Members(**members), basis, terms.payments), curve, terms)


@pytest.mark.parametrize(("name", "N", "r", "F"), [("deficit", 10, 0.01, 0.95), ("surplus_old_fund", 5, 0.03, 1.2)])
def test_with_the_notes_assumptions_the_rule_is_the_waarderingskader(name, N, r, F):
    ages, expected = np.arange(25.0, 88), CASES[name]["expected"]
    members = {"age": ages, "pension": np.minimum(100 * (ages - 25) / 42, 100), "pension_age": np.full(63, 67)}
    members["count"] = np.broadcast_to(CASES[name]["inputs"]["counts"], 63)
    until_87 = MortalityTable(np.zeros(88), np.zeros(88))
    result = convert(members, until_87, Curve.flat(math.expm1(r)), F=F, N=N, payments="advance", q_shape="linear")
    assert result.x == pytest.approx(-expected["x_0"], rel=1e-10)
    assert result.capital == pytest.approx(list(expected["capital_per_member"].values()), rel=1e-10)


def test_annual_annuities_agree_with_pyliferisk():
    deaths, ages = TABLE.men[:, 7].copy(), np.arange(20, 110)
    deaths[-1] = 1
    theirs = pyliferisk.Actuarial(qx=(1000 * deaths).tolist(), i=0.025)
    members = {"age": ages, "pension": np.ones(90), "pension_age": np.full(90, 68)}
    ours = convert(members, MortalityTable(deaths, deaths), Curve.flat(0.025), payments="advance")
    assert ours.provision == pytest.approx([pyliferisk.taax(theirs, age, max(68 - age, 0)) for age in ages], rel=1e-11)
    temporary = convert(
        members | {"pension_age": ages, "end_age": ages + 5},
        MortalityTable(deaths, deaths),
        Curve.flat(0.025),
        payments="advance",
    )
    assert temporary.provision == pytest.approx([pyliferisk.aaxn(theirs, age, 5) for age in ages], rel=1e-11)


def alive(deaths, age, h):
    """Along the cohort, linear within a year."""
    chance = 1.0
    for k in range(math.floor(h) + 1):
        q = 1 if age + k >= 120 else deaths[age + k, min(7 + k, deaths.shape[1] - 1)]
        chance *= 1 - q * min(h - k, 1)
    return chance


@pytest.mark.parametrize("age", [35, 64, 88])
@pytest.mark.parametrize(("payments", "per_year"), [("monthly", 12), ("mid-year", 1)])
def test_old_age_and_partner_pension_against_a_plain_loop(age, payments, per_year):
    members = {"age": [age], "pension": [1000], "pension_age": [67], "partner_pension": [700]}
    result = convert(members, curve=Curve.flat(0.02), male_share=0.6, partner_frequency=0.8, payments=payments)
    provision = spread = 0
    for k in range((124 - age) * per_year):
        h = (k + 0.5) / per_year
        man, woman = alive(TABLE.men, age, h), alive(TABLE.women, age, h)
        widowed = 0.6 * (1 - man) * alive(TABLE.women, age - 3, h) + 0.4 * (1 - woman) * alive(TABLE.men, age + 3, h)
        value = (1000 * (0.6 * man + 0.4 * woman) * (age + h > 67) + 700 * 0.8 * widowed) / per_year / 1.02**h
        provision, spread = provision + value, spread + value * min((math.floor(h) + 1) / 10, 1)
    assert (result.provision[0], result.x) == pytest.approx((provision, 0.2 * provision / spread), rel=1e-11)


def test_q_steps_up_on_each_whole_year():
    """Annex 2a, article 2, rounds h down and adds one, so the payment after exactly a year has the second step."""
    horizons = [0, 1e-9, 0.999, 1, 1.001, 2, 8, 8.999, 9, 10, 11]
    assert spreading(horizons, 10) == pytest.approx([0, 0.1, 0.1, 0.2, 0.2, 0.3, 0.9, 0.9, 1, 1, 1])
    assert spreading([0, 0.5, 1, 2], 1).tolist() == [0, 1, 1, 1]


def test_payments_on_whole_years_by_hand():
    """At h = 0, 1 and 2, q is 0, 2/4 and 3/4. So 30 is spread over 125."""
    flows = CashFlows(Members(), 3, np.arange(3), np.arange(3), np.full(3, 100.0), "advance")
    result = apply_rule(flows, Curve.flat(0), Terms(assets=330, N=4, payments="advance"))
    assert result.x == pytest.approx(0.24) and result.cents.tolist() == [10000, 11200, 11800]


def test_survival_from_between_two_birthdays():
    table = MortalityTable([0.2, 0.5, 1], [0.2, 0.5, 1])
    assert table.survival([0.5], 2027, 0.5)[0] == pytest.approx([1, 0.6 / 0.9, 0.2 / 0.9, 0])


def test_the_curve_is_log_linear_and_continues_its_last_forward_rate():
    first, third = 1 / 1.01, 1.03**-3
    assert Curve([1, 3], [0.01, 0.03]).discount([0.5, 2, 5]) == pytest.approx(
        [first**0.5, (first * third) ** 0.5, third**2 / first]
    )


@given(st.floats(0.9, 1.5), st.integers(1, 25), st.integers(0, 99), st.sampled_from(["no", "yes"]))
def test_capital_adds_up_to_the_cent(F, N, seed, equal):
    random = np.random.default_rng(seed)
    members = {
        name: random.uniform(*span, 300)
        for name, span in {"age": (20, 100), "pension": (0, 5e4), "dc_capital": (0, 1e4)}.items()
    }
    members |= {"pension_age": np.full(300, 67), "count": random.integers(0, 4, 300)}
    assets = round(F * convert(members).balance.provisions + members["dc_capital"] @ members["count"], 2)
    result = convert(members, assets=assets, N=N, own_funds=0.01, compensation_eur=12_345.67, equal_adjustment=equal)
    outside = (
        round(members["dc_capital"] @ members["count"], 2) + round(0.01 * result.balance.provisions, 2) + 12_345.67
    )
    assert result.row_cents.sum() == round(100 * (assets - outside))
    assert np.abs(result.row_cents - 100 * result.capital * members["count"]).max() < 1.001


@given(st.lists(st.floats(0, 1e7), min_size=1, max_size=40))
def test_apportioning_moves_no_amount_by_a_cent_or_more(euros):
    cents = apportion(np.array(euros), total := round(100 * math.fsum(euros)))
    assert cents.sum() == total and np.abs(cents - 100 * np.array(euros)).max() < 1 + 1e-5


def test_a_count_is_that_many_members():
    counted = convert(FUND | {"count": [1, 3, 1, 2, 1]})
    repeated = convert({name: np.repeat(column, [1, 3, 1, 2, 1]) for name, column in FUND.items()})
    assert counted.x == pytest.approx(repeated.x, rel=1e-13)


def test_supplied_cash_flows_by_hand():
    flows = CashFlows(Members(), 2, np.array([0, 1, 1]), np.array([0, 0, 2]), np.array([100.0, 50, 50]), "mid-year")
    result = apply_rule(flows, Curve.flat(0), Terms(assets=225, N=2))
    assert result.x == pytest.approx(25 / 125)
    assert result.cents.tolist() == [11000, 11500]


def test_equal_adjustment_moves_capital_among_pensioners_only():
    plain, equal = convert(vaste_daling=0.005), convert(vaste_daling=0.005, equal_adjustment="yes")
    assert equal.capital[:3] == pytest.approx(plain.capital[:3]) and equal.capital[3] < plain.capital[3]
    first = equal.benefits["first_benefit"]
    assert first[3] / 18e3 == pytest.approx(first[4] / 9e3)


@pytest.mark.parametrize(
    ("choice", "yearly"), [({"projection_rate": 0.04}, 1.04), ({"vaste_daling": 0.01}, 1.02 * math.exp(0.01))]
)
def test_benefits_at_the_pension_date(choice, yearly):
    members = {"age": [63], "pension": [100], "pension_age": [67], "dc_capital": [50]}
    result = convert(
        members, MortalityTable(np.zeros(69), np.zeros(69)), Curve.flat(0.02), payments="advance", **choice
    )
    first = (1.2 * 100 * (1 + 1 / 1.02) + 50 * 1.02**4) / (1 + 1 / yearly)
    expected, spread = first * math.exp(4 * 0.35 * 0.04), 0.35 * 0.2 * 2
    wanted = [first, expected, *(expected * math.exp(side * 1.6448536 * spread - spread**2 / 2) for side in (-1, 1))]
    assert [column[0] for column in result.benefits.values()] == pytest.approx(wanted)


@pytest.mark.parametrize("payments", ["monthly", "mid-year", "advance"])
def test_a_members_years_multiply_out_to_their_capital(payments):
    result = convert(FUND | {"partner_pension": [1e3] * 5, "end_age": [151, 70.25, 151, 151, 90]}, payments=payments)
    for index in range(5):
        year = result.trace(index)
        capital = year["cash_flow"] * year["discount"] * (1 + result.x * year["q"])
        assert capital.sum() == pytest.approx(result.capital[index], rel=1e-11)


def test_an_alternative_is_the_conversion_with_those_choices():
    (x,), ratios = summaries.alternatives(convert(own_funds=0.01), 5, [0.95])
    other = convert(F=0.95, N=5, own_funds=0.01)
    assert x == pytest.approx(other.x) and ratios[np.isfinite(ratios)] == pytest.approx(other.ratio)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"F": 0.1}, "distant benefits turn negative"),
        ({"F": 0.9, "compensation": 0.8}, "after the deductions"),
        ({"assets": 1e9}, "give a funding ratio of"),
        ({"F": 1, "assets": 1e6}, "not both or neither"),
        ({"vaste_daling": 0.01, "projection_rate": 0.03}, "give one of them"),
        ({"members": FUND | {"pension": [0] * 5}}, "the fund is empty"),
        ({"members": FUND | {"shift": [1, 0, 0, 0, 0]}}, "must add up to 0"),
    ],
)
def test_what_cannot_be_converted_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        convert(**given)
