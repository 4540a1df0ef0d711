"""The priority table and catching up. Four members have a provision of 100,000 each; the amounts follow by hand."""

from dataclasses import replace

import numpy as np
import pytest

from tests.model.standard_rule.funds import convert as convert_any
from tests.model.standard_rule.funds import random_fund
from tests.model.standard_rule.test_legal_limits import DC_INSIDE, convert, findings
from xlpension.messages.errors import InputError
from xlpension.model.standard_rule import summaries
from xlpension.model.standard_rule._priorities import Priorities
from xlpension.model.standard_rule.legal_limits import check_limits, legal_notes
from xlpension.model.standard_rule.rule import apply_rule
from xlpension.model.standard_rule.terms import Terms

TABLE = Priorities([1.25, 1.03, 1.1], [0.01] * 3, [0.01] * 3, [0.05, 0.01, 0.04], [0.02, 0, 0.02], [0.05, 0, 0])
ARREARS = {"arrears": [0, 0.1, 0.1, 0.2]}
DEDUCTED = ("own_funds", "operational_reserve", "solidarity_reserve", "compensation")


def lowered(conversion):
    return [note for note in legal_notes(conversion) if "lowered" in note]


@pytest.mark.parametrize(
    ("given", "reserve", "depot", "catch_up"),
    [
        ({"F": 0.95}, 4_000, 0, 0),
        ({"F": 1.065}, 10_000, 4_000, 0),
        ({"F": 1.19}, 18_400, 8_000, 12_000),
        ({"F": None, "assets": 476_000}, 18_400, 8_000, 12_000),
        ({"F": None, "assets": 876_000, "dc_in_rule": "no"}, 18_400, 8_000, 12_000),
        ({"F": None, "assets": 876_000, "dc_in_rule": "yes"}, 18_400, 8_000, 12_000),
        ({"F": 1.4}, 20_000, 8_000, 20_000),
    ],
)
def test_the_table_is_linear_between_its_rows_and_constant_beyond(given, reserve, depot, catch_up):
    columns = DC_INSIDE["columns"] if "dc_in_rule" in given else None
    conversion = convert(priorities=TABLE, old_arrears=0.2, columns=columns, **given)
    assert [-conversion.figures()[name] for name in DEDUCTED] == [4000, 4000, reserve, depot]
    assert conversion.catch_up.asked == catch_up


def test_own_funds_from_the_table_count_as_given():
    assert findings(priorities=TABLE)["reserves"].verdict == "met"
    assert findings(priorities=replace(TABLE, own_funds=None))["reserves"].verdict == "not tested"


@pytest.mark.parametrize("given", [{"own_funds": 0}, {"compensation_eur": 1}, {"catch_up": 0.01}])
def test_a_use_is_not_given_both_ways(given):
    with pytest.raises(InputError, match="as a setting and in the priority table"):
        Terms(F=1.2, priorities=TABLE, **given)
    assert Terms(F=1.2, priorities=Priorities([1], solidarity_reserve=[0.1]), **given)


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"funding": [1.1]}, "at least one use"),
        ({"funding": [1.1, 1.2], "catch_up": [0]}, "beside each"),
        ({"funding": [1.1, 1.2, 1.1], "catch_up": [0] * 3}, "110.00% twice"),
        ({"funding": [1.1, 120], "catch_up": [0, 0]}, "at row 2 is 120"),
        ({"funding": [1.1], "compensation": [-0.01]}, "compensation at row 1"),
    ],
)
def test_a_table_that_is_none_is_refused(columns, words):
    with pytest.raises(InputError, match=words):
        Priorities(**columns)


def test_compensation_keeps_its_shape_at_each_funding_ratio():
    low = convert(F=1.03, priorities=TABLE, columns={"compensation": [10, 30, 0, 0]})
    high = apply_rule(low.rights, low.curve, replace(low.terms, F=1.1))
    assert (low.compensation.tolist(), high.compensation.tolist()) == ([0] * 4, [2000, 6000, 0, 0])
    counted = convert(F=1.1, priorities=TABLE, columns={"compensation": [10, 30, 5, 0], "count": [3, 1, 0, 0]})
    assert counted.compensation == pytest.approx([4000 / 3, 4000, 0, 0])


def test_catching_up_by_hand():
    """C is 8,000. Each pays a quarter of it, and the arrears share it as 0 : 1 : 1 : 2."""
    conversion = convert(catch_up=0.02, columns=ARREARS)
    assert conversion.members.shift == pytest.approx([-2000, 0, 0, 2000], abs=1e-8) and not lowered(conversion)
    assert (conversion.cents / 100).tolist() == [118_000, 120_000, 120_000, 122_000]
    assert conversion.steps_after_the_rule(3) == {"shift": pytest.approx(2000)}
    blank = convert(catch_up=0.02, old_arrears=0.1, columns={"arrears": [0, np.nan, np.nan, 0.2]})
    assert blank.cents.tolist() == conversion.cents.tolist()


@pytest.mark.parametrize(
    ("given", "granted", "words"),
    [
        # The first may lose 5% of 120,000, and pays a quarter of C.
        ({"columns": ARREARS}, 24_000, "below 95%"),
        ({"columns": ARREARS, "shift": [-1000, 1000, 0, 0]}, 20_000, "below 95%"),
        ({"columns": {"arrears": [0, 0.01, 0.01, 0.02]}}, 4000, "all the missed indexation"),
        ({}, 0, "nobody has missed"),
    ],
)
def test_the_catch_up_is_lowered_with_a_note(given, granted, words):
    conversion = convert(catch_up=0.1, **given)
    (note,) = lowered(conversion)
    assert words in note and f"from 40,000.00 to {granted:,.2f}" in note
    assert conversion.capital[0] == pytest.approx(120_000 + given.get("shift", [0])[0] - granted / 4)
    assert "breached" not in {each.verdict for each in check_limits(conversion) if each.name in ("shifts", "floor")}


def test_catching_up_is_a_shift_for_the_law():
    assert findings(F=1.04, catch_up=0.01, columns={"arrears": [0.1, 0, 0, 0]})["shifts"].verdict == "breached"


@pytest.mark.parametrize("seed", range(4))
def test_a_result_can_be_run_again_with_its_shifts_in_cents(seed):
    random = np.random.default_rng(seed)
    members = replace(random_fund(seed), arrears=random.uniform(0, 0.6, 24) ** 2, count=random.integers(1, 900, 24))
    first = convert_any(members, catch_up=0.2)
    a, v, s, n = members.arrears, first.provision, first.standard, members.count
    assert first.members.shift == pytest.approx(first.catch_up.granted * (a * v / (n @ (a * v)) - s / (n @ s)))
    assert (first.capital / s).min() == pytest.approx(0.95)
    again = convert_any(replace(members, shift=first.members.shift.round(2)))
    assert again.capital == pytest.approx(first.capital, abs=0.02)
    assert n @ again.capital == pytest.approx(n @ s, abs=0.01)
    assert {each.name: each.verdict for each in check_limits(again)}["shifts"] == "met"


def test_shifts_may_be_off_by_no_more_than_their_rounding():
    assert convert(shift=[100, -33.33, -33.33, -33.32]).cents.sum() == 48_000_000
    with pytest.raises(InputError, match="must add up to 0"):
        convert(shift=[100, -33.33, -33.32, -33.32])


def test_each_alternative_of_the_report_has_its_own_row():
    given = {"priorities": TABLE, "columns": ARREARS, "N": 10}
    x, ratios = summaries.alternatives(convert(**given), 5, [1.05, 1.25])
    for column, funding in enumerate([1.05, 1.25]):
        alone = convert(**given | {"N": 5, "F": funding})
        assert x[column] == pytest.approx(alone.x)
        assert ratios[np.isfinite(ratios[:, column]), column] == pytest.approx(alone.ratio)
