"""Each limit on both sides of its boundary. The boundaries are the statute's; the amounts follow from them by hand."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import xlpension
from tests.harness.dutch import english_in
from xlpension.messages.language import say
from xlpension.messages.notes import is_warning
from xlpension.model.curve import Curve
from xlpension.model.mortality import MortalityTable
from xlpension.model.standard_rule.assumptions import assumption_notes
from xlpension.model.standard_rule.legal_limits import (
    BREACHED,
    MET,
    NOT_APPLICABLE,
    NOT_TESTED,
    check_limits,
    legal_notes,
)
from xlpension.model.standard_rule.legal_limits.payout import payout_duration
from xlpension.model.standard_rule.members import Members
from xlpension.model.standard_rule.rights import Basis, CashFlows, Entitlements
from xlpension.model.standard_rule.rule import apply_rule
from xlpension.model.standard_rule.terms import Terms

CASES = Path(__file__).parents[2] / "data" / "legal"
# Everybody dies at 79½ on average and money earns nothing, so each of these four has a provision of 100,000.
UNTIL_79 = MortalityTable(np.zeros(80), np.zeros(80))
FUND = {"age": [40, 60, 70, 75], "pension": [1e5 / 9.5] * 3 + [1e5 / 4.5], "pension_age": [70] * 4}
RATE = Curve.flat(0.024)
CAP = 0.35 * (0.054 - 0.024)
SPREAD_EQUALLY = {"equal_adjustment": "yes", "payout_spreading": 3, "curve": RATE}
THIN = {"F": 1.0, "own_funds": 0.1}
"""Everybody has 90,000 by the rule."""
DC = {"columns": {"dc_capital": [400_000, 0, 0, 0]}}
DC_INSIDE = DC | {"dc_in_rule": "yes"}


def convert(F=1.2, curve=None, shift=None, columns=None, **given):
    """With N = 1 the rule gives everyone the same share of their provision."""
    terms = Terms(F=F, **{"N": 1, "payments": "mid-year"} | given)
    members = Members(**FUND | (columns or {}), shift=shift)
    return apply_rule(Entitlements(members, Basis(UNTIL_79, 2027), "mid-year"), curve or Curve.flat(0), terms)


def findings(**given):
    return {each.name: each for each in check_limits(convert(**given))}


def between_the_young(amount):
    return [amount, -amount, 0, 0]


def to_pensioners(amount):
    return [-amount, -amount, amount, amount]


BOUNDARIES = [
    # The limit, what is common, and what makes it just met and just breached.
    ("period", {}, {"N": 10}, {"N": 9}),
    ("period", {"N": 11}, {"N_justified": "yes"}, {}),
    ("longer_period", {"N": 11, "own_funds": 0.02}, {"F": 1.02001}, {"F": 1.02}),
    ("funding", {}, {"F": 0.9}, {"F": 0.89999}),
    ("funding", DC_INSIDE, {"F": 0.9}, {"F": 0.89999}),
    ("reserves_when_thin", DC_INSIDE | {"F": 1.02}, {"compensation": 0.05}, {"compensation": 0.05001}),
    ("shifts", DC | {"F": 1.08}, {"shift": between_the_young(21_600)}, {"shift": between_the_young(21_600.05)}),
    ("floor", {}, {"shift": between_the_young(20_000)}, {"shift": between_the_young(20_000.05)}),
    ("floor", {"F": 1}, {"shift": between_the_young(5000)}, {"shift": between_the_young(5000.05)}),
    ("no_gain_beside_loss", {"F": 0.98}, {"shift": to_pensioners(2000)}, {"shift": to_pensioners(2000.05)}),
    ("reserves", {"F": 1.1, "own_funds": 0.01}, {"solidarity_reserve": 0.09}, {"solidarity_reserve": 0.09001}),
    ("reserves", {"F": 1.1, "own_funds_eur": 4000, "solidarity_reserve": 0.05}, {"compensation_eur": 16_000},
     {"compensation_eur": 16_000.05}),
    ("reserves", {"F": 1.06, "solidarity_reserve": 0.06}, {"own_funds": 0}, {"own_funds_eur": 1}),
    ("reserves", {"F": 1.1, "own_funds": 0.01, "operational_reserve": 0.05}, {"compensation": 0.09},
     {"compensation": 0.09001}),
    ("reserves", {"F": 1.1, "own_funds": 0.01}, {"columns": {"compensation": [36_000, 0, 0, 0]}},
     {"columns": {"compensation": [36_000, 1, 0, 0]}}),
    ("reserves_when_thin", {"F": 1.02, "operational_reserve": 0.02}, {"compensation": 0.05}, {"compensation": 0.05001}),
    ("reserves_when_thin", THIN | {"solidarity_reserve": 0.04}, {"shift": to_pensioners(2000)},
     {"shift": to_pensioners(2000.05)}),
    ("reserves_when_thin", {"F": 0.98}, {"shift": to_pensioners(2000)}, {"shift": to_pensioners(2000.05)}),
    ("equal_adjustment", {"equal_adjustment": "yes"}, {"shift": to_pensioners(500)}, {"shift": [0, 0, 1, -1]}),
    ("shifts", {"F": 1.2}, {"shift": between_the_young(6000)}, {"shift": between_the_young(6000.05)}),
    ("shifts", {"F": 1.08}, {"shift": between_the_young(21_600)}, {"shift": between_the_young(21_600.05)}),
    ("shifts", {"shift": between_the_young(10), "solidarity_reserve": 0.05}, {"F": 1.1}, {"F": 1.09999}),
    ("shifts", {"shift": between_the_young(10), "F": 1.1}, {"operational_reserve": 0.06}, {"compensation": 0.06}),
    ("shifts", {"shift": between_the_young(8000), "compensation": 0.05}, {"F": 1.15}, {"F": 1.15001}),
    # Too little is left for the band, so only the ratio before the reserve opens a route.
    ("shifts", {"shift": between_the_young(10), "solidarity_reserve": 0.06}, {"F": 1.10001}, {"F": 1.1}),
    ("shifts", {"F": 1.12, "solidarity_reserve": 0.055, "compensation": 0.024}, {"shift": between_the_young(5205)},
     {"shift": between_the_young(5205.05)}),
    # Inside the band and above 110%: the young lose more than 5%, so the band's 5% of 448,000 decides.
    ("shifts", {"F": 1.12, "solidarity_reserve": 0.05}, {"shift": between_the_young(22_400)},
     {"shift": between_the_young(22_400.05)}),
    ("vaste_daling", {"curve": RATE}, {"vaste_daling": CAP}, {"vaste_daling": CAP + 1e-7}),
    ("vaste_daling", {"curve": RATE, "contract": "solidarity"}, {"projection_rate": 0.024 + CAP},
     {"projection_rate": 0.0240001 + CAP}),
    ("investment_policy", {"w": 0.2}, {"vaste_daling": 0.008}, {"vaste_daling": 0.0080001}),
    ("payout_spreading", {}, {"payout_spreading": 10}, {"payout_spreading": 11}),
    ("equal_and_spread", SPREAD_EQUALLY, {"projection_rate": 0.024}, {"projection_rate": 0.0240001}),
    ("equal_and_spread", SPREAD_EQUALLY | {"contract": "solidarity"}, {}, {"vaste_daling": 0.0001}),
    ("flexible_projection", {"curve": RATE, "contract": "flexible"}, {"projection_rate": 0.024},
     {"projection_rate": 0.0241}),
    ("flexible_projection", {"curve": RATE, "contract": "flexible"}, {"projection_rate": 0.024},
     {"projection_rate": 0.0239}),
]  # fmt: skip


@pytest.mark.parametrize(("limit", "common", "inside", "outside"), BOUNDARIES)
def test_each_limit_on_both_sides(limit, common, inside, outside):
    met, breached = (findings(**common | side)[limit] for side in (inside, outside))
    assert (met.verdict, breached.verdict) == (MET, BREACHED)
    assert met.margin >= 0 >= breached.margin
    assert abs(breached.margin) == pytest.approx(abs(breached.found - breached.bound), abs=1e-7)
    assert all("found" in each.line() and "margin" in each.line() for each in (met, breached))
    assert english_in([say(each.sentence, "nl") for each in (met, breached)]) == {}


@pytest.mark.parametrize(
    ("given", "verdicts"),
    [
        ({"F": 1.05, "own_funds": 0.01, "compensation": 0.045}, {"reserves": BREACHED, "reserves_when_thin": None}),
        ({"F": 1.04999, "own_funds": 0.01, "compensation": 0.045}, {"reserves": None, "reserves_when_thin": MET}),
        # With the DC capital on both sides the funding ratio would be 104%, and the exception would apply.
        (DC_INSIDE | {"F": 1.08, "own_funds": 0.04, "compensation": 0.05}, {"reserves": BREACHED}),
        # No own funds could make this fit.
        ({"F": 1.06, "compensation": 0.061}, {"reserves": BREACHED}),
        ({"F": 1.04, "compensation": 0.03}, {"reserves": NOT_TESTED, "reserves_when_thin": MET}),
        ({"own_funds": 0.01, "operational_reserve": 0.3}, {"reserves": None, "reserves_when_thin": None}),
        # A top-up does not carry an ordinary shift through with it.
        (THIN | {"shift": [-1100, 100, 1000, 0]}, {"reserves_when_thin": MET, "shifts": BREACHED}),
        ({"F": 1.04, "shift": to_pensioners(10)}, {"reserves_when_thin": None, "shifts": BREACHED}),
        (THIN | {"F": 1.05, "shift": to_pensioners(10)}, {"reserves_when_thin": None, "shifts": MET}),
        (THIN | {"F": 1.05, "compensation": 0.01, "shift": to_pensioners(10)}, {"shifts": BREACHED}),
        (THIN | {"shift": to_pensioners(4600)}, {"reserves_when_thin": MET, "shifts": None, "floor": BREACHED}),
        ({"equal_adjustment": "yes", "F": 1.04, "shift": between_the_young(1)}, {"shifts": BREACHED}),
        ({"F": 0.97, "columns": {"compensation": [10_000, 0, 0, 0]}}, {"no_gain_beside_loss": MET}),
        (SPREAD_EQUALLY | {"vaste_daling": 0.001}, {"equal_and_spread": NOT_TESTED, "vaste_daling": MET}),
        (SPREAD_EQUALLY | {"vaste_daling": 0.001, "contract": "flexible"}, {"equal_and_spread": None}),
        (SPREAD_EQUALLY | {"payout_spreading": 1, "projection_rate": 0.03}, {"equal_and_spread": None}),
        (SPREAD_EQUALLY | {"equal_adjustment": "no", "projection_rate": 0.03}, {"equal_and_spread": None}),
        ({"contract": "flexible", "projection_rate": 0.001}, {"vaste_daling": None, "flexible_projection": BREACHED}),
    ],
)
def test_combinations(given, verdicts):
    found = findings(**given)
    assert {name: found[name].verdict for name in verdicts} == {
        name: verdict or NOT_APPLICABLE for name, verdict in verdicts.items()
    }


@pytest.mark.parametrize(
    ("contract", "articles"),
    [("solidarity", ["Pw 63a(3)", "Pw 63a(8)"]), ("flexible", ["Pw 63a(2)", "Pw 63a(5), (7)"])],
)
def test_each_contract_has_its_own_articles(contract, articles):
    found = findings(contract=contract, vaste_daling=0.001, payout_spreading=2)
    assert [found[name].limit.article for name in ("vaste_daling", "payout_spreading")] == articles


def test_own_funds_that_were_left_out_stay_so_in_a_copy():
    terms = Terms(F=1.1)
    assert terms.own_funds == 0 and not replace(terms, N=5).own_funds_given
    assert replace(terms, own_funds=0).own_funds_given and not Terms(F=1.1, own_funds=None).own_funds_given


@pytest.mark.parametrize(
    ("words", "without", "with_it"),
    [
        ("taken as 0", {"own_funds": 0}, {}),
        ("fully insured", {"own_funds": 0.01}, {"own_funds": 0}),
        ("1 January 2037", {"solidarity_reserve": 0.18}, {"solidarity_reserve": 0.18001}),
        ("operational reserve alone", {"operational_reserve": 0.2}, {"operational_reserve": 0.20001}),
        ("operational reserve alone", {"F": 0.99999, "operational_reserve": 0.1}, {"F": 1, "operational_reserve": 0.1}),
        ("transition plan", {"shift": to_pensioners(10)}, THIN | {"shift": to_pensioners(10)}),
        ("no longer accrue", {"columns": {"status": [0, 1, 3, 3], "compensation": [9, 0, 0, 0]}},
         {"columns": {"status": [0, 1, 3, 3], "compensation": [9, 0, 1, 0]}}),
        ("not the standard rule", {}, {"q_shape": "linear"}),
        ("no contract", {"projection_rate": 0, "contract": "solidarity"}, {"projection_rate": 0}),
        ("curve plus 0.100%", {"vaste_daling": 0.001}, {"vaste_daling": 0.001, "contract": "solidarity"}),
    ],
)  # fmt: skip
def test_each_note_on_both_sides(words, without, with_it):
    assert not any(words in note for note in legal_notes(convert(**without)))
    (note,) = (note for note in legal_notes(convert(**with_it)) if words in note)
    assert english_in([say(note, "nl")]) == {}


@pytest.mark.parametrize("seed", range(12))
def test_where_dc_capital_goes_changes_no_verdict_on_the_funds_means(seed):
    random = np.random.default_rng(seed)
    given = {name: random.uniform(0, 0.06) for name in ("own_funds", "solidarity_reserve", "compensation")}
    given |= {"F": random.uniform(0.85, 1.2), "shift": between_the_young(100)}
    none, outside, inside = (findings(**given | where) for where in ({}, DC, DC_INSIDE))
    for name in ("funding", "reserves", "reserves_when_thin", "shifts"):
        assert none[name].verdict == outside[name].verdict == inside[name].verdict
    assert inside["funding"].found == pytest.approx(given["F"])


def test_the_floor_tells_the_least_room_in_euros():
    assert "€ -500.00" in findings(shift=between_the_young(20_500))["floor"].remark


@pytest.mark.parametrize(
    ("given", "short"),
    [
        # Before the reserve everyone would have 99,000, of which 95% is 94,050.
        ({"solidarity_reserve": 0.0495}, 0),
        ({"solidarity_reserve": 0.05}, 4),
        ({"solidarity_reserve": 0.03, "compensation": 0.02, "columns": {"count": [1000, 200, 30, 4]}}, "1,234"),
        ({"solidarity_reserve": 0.04, "shift": between_the_young(1000)}, 1),
        ({"solidarity_reserve": 0.1, "F": 1.11}, 0),
    ],
)
def test_the_floor_counts_who_would_fall_short_before_the_reserves_are_filled(given, short):
    floor = findings(**{"F": 1, "own_funds": 0.01} | given)["floor"]
    assert floor.verdict == MET
    members = "member" if short == 1 else "members"
    assert f"; {short} {members} would fall short" in floor.remark if short else "fall short" not in floor.remark


@pytest.mark.parametrize(
    ("status", "shift", "verdicts"),
    [
        (None, 2, (NOT_APPLICABLE, NOT_TESTED)),
        (None, 2.05, (NOT_APPLICABLE, BREACHED)),
        ([3, 0], 2, (MET, NOT_APPLICABLE)),
        ([0, 3], 2, (NOT_APPLICABLE, BREACHED)),
    ],
)
def test_a_top_up_needs_to_know_the_pensioners(status, shift, verdicts):
    members = Members(shift=[shift, -shift], status=status)
    flows = CashFlows(members, 2, np.array([0, 1]), np.array([1, 1]), np.array([100.0, 100]))
    found = {each.name: each for each in check_limits(apply_rule(flows, Curve.flat(0), Terms(F=0.98)))}
    assert (found["reserves_when_thin"].verdict, found["shifts"].verdict) == verdicts


@pytest.mark.parametrize(
    ("columns", "verdict"), [({}, MET), ({"survivor_pension": [5, 0]}, NOT_TESTED), ({"status": [4, 3]}, NOT_TESTED)]
)
def test_supplied_cash_flows_may_hide_a_pension_in_payment(columns, verdict):
    members = Members([60, 85], [10, 10], [67, 67], **columns)
    flows = CashFlows(members, 2, np.array([0, 1]), np.array([1, 1]), np.array([100.0, 100]))
    conversion = apply_rule(flows, Curve.flat(0), Terms(F=1.2, equal_adjustment="yes"))
    assert {each.name: each.verdict for each in check_limits(conversion)}["equal_adjustment"] == verdict
    assert any(map(is_warning, assumption_notes(conversion))) == (verdict == NOT_TESTED)


def test_the_duration_by_hand():
    paid = [1] * 9 + [0.5]
    assert payout_duration(convert()) == pytest.approx(np.average(np.arange(10) + 0.5, weights=paid))


@pytest.mark.parametrize(("decline", "verdict"), [(0.008, MET), (0.01, NOT_TESTED), (0.012, BREACHED)])
def test_without_a_life_table_only_a_clear_verdict_stands(decline, verdict):
    """From 5 to 20 years the rate rises from 2% to 3%, so the cap falls from 1.19% to 0.84%."""
    flows = CashFlows(Members(), 1, np.array([0]), np.array([5]), np.array([100.0]))
    conversion = apply_rule(flows, Curve([5, 20], [0.02, 0.03]), Terms(F=1, vaste_daling=decline))
    (finding,) = (each for each in check_limits(conversion) if each.name == "vaste_daling")
    assert (finding.verdict, finding.missing) == (verdict, "cap_maturity" if verdict == NOT_TESTED else "")


@pytest.fixture
def case(public_data):
    mortality = xlpension.read_mortality(sorted(public_data.glob("AG2024*.csv")))
    curve = xlpension.read_curve(public_data / "dnb_rts_2026-10-31.csv")

    def run(name, **given):
        fund = xlpension.convert(CASES / f"{name}.csv", mortality, curve, "2027-01-01", Terms(male_share=0.5, **given))
        return {each.name: each for each in fund.limits}, " ".join(fund.notes)

    return run


def test_the_band_for_shifts_is_measured_after_the_reserve(case):
    assert case("shift", F=1.08, solidarity_reserve=0.05)[0]["shifts"].verdict == BREACHED
    found, __ = case("large-shift", F=1.12, solidarity_reserve=0.05)
    assert (found["shifts"].verdict, found["floor"].verdict) == (MET, MET)
    assert found["shifts"].found == pytest.approx(7000 / (1.12 * 353_155.50))


def test_a_projection_rate_with_equal_adjustment_and_spreading(case):
    found, __ = case("members", F=1.2, equal_adjustment="yes", payout_spreading=3, projection_rate=0.038)
    assert found["equal_and_spread"].line().startswith("breached        Besluit 1ca(2)                 A solidarity")


def test_no_minimum_own_funds_given(case):
    found, notes = case("members", F=1.06, solidarity_reserve=0.06)
    assert (found["reserves"].verdict, found["reserves"].missing) == (NOT_TESTED, "own_funds")
    assert "own_funds" in found["reserves"].line() and math.isnan(found["reserves"].margin) and "taken as 0" in notes


def test_the_operational_reserve_is_not_counted(case):
    found, __ = case("members", F=1.04, own_funds=0.01, operational_reserve=0.015, solidarity_reserve=0.04)
    assert (found["reserves"].verdict, found["reserves_when_thin"].verdict) == (NOT_APPLICABLE, MET)
    assert found["reserves_when_thin"].found == pytest.approx(0.04)


def test_topping_up_pensioners(case):
    found, notes = case("top-up", F=1, own_funds=0.01)
    assert (found["shifts"].verdict, found["reserves_when_thin"].verdict) == (NOT_APPLICABLE, MET)
    assert found["reserves_when_thin"].found == pytest.approx(1429 / 353_155.50) and "transition plan" in notes


def test_a_reserve_above_the_cap_is_a_note(case):
    found, notes = case("members", F=1.4, own_funds=0.01, solidarity_reserve=0.25)
    assert BREACHED not in {each.verdict for each in found.values()} and "88,288.87 is 18.0%" in notes


def test_the_cap_on_the_vaste_daling_takes_the_rate_by_duration(case):
    by_duration, at_ten = (
        case("members", F=1, vaste_daling=0.00685, cap_maturity=maturity)[0]["vaste_daling"] for maturity in (None, 10)
    )
    assert (by_duration.verdict, at_ten.verdict) == (MET, BREACHED) and "9.63 years" in by_duration.remark
    assert (by_duration.bound, at_ten.bound) == pytest.approx((0.006861, 0.006839), abs=5e-7)
