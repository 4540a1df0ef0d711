"""The transition from files to its result."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from xlpension.inputs.requests.economy import Scenarios
from xlpension.inputs.requests.transition import Request
from xlpension.inputs.transition_settings import split_settings
from xlpension.jobs import convert, transition
from xlpension.messages.errors import InputError
from xlpension.messages.language import DUTCH, say
from xlpension.messages.notes import is_warning
from xlpension.model.cp2022.paths import PathSource
from xlpension.model.curve import Curve
from xlpension.model.mortality import synthetic_table
from xlpension.running.progress import watched_by

CLOSED = {
    "id": ["1", "2", "3", "4", "5"],
    "age": [28, 45, 66, 70, 97],
    "pension": [1500, 9000, 24000, 18000, 6000],
    "pension_age": [68, 68, 67, 65, 65],
}
OPEN = CLOSED | {"pension_base": [30_000, 40_000, 0, 0, 0]}
RESERVE = {"solidarity_reserve": 0.05, "reserve_from_excess_return": 0.05, "own_funds": 0.01}


def fund_request(members, terms, curve=None):
    return convert.Request("2027-01-01", synthetic_table(), curve, terms=terms, members=members)


def run(members=CLOSED, curve=None, given=None, fundings=(), output=None, **settings):
    terms, plan = split_settings({"F": 1.2, "male_share": 0.5, "scenarios": 100, "years": 45} | settings)
    fund = fund_request(members, terms, curve)
    return transition.run(
        Request(fund, plan, scenarios=given or Scenarios(), fundings=fundings, output=output and Path(output))
    )


def with_expectations(terms, plan):
    return transition.run_expectations(Request(fund_request(OPEN, terms, Curve.flat(0.025)), plan), convert.Outputs())


def warnings_of(result):
    return " ".join(filter(is_warning, result.notes))


@pytest.fixture(scope="module")
def open_fund():
    return run(OPEN, compensation=0.01, contribution=0.2, old_contribution=0.25, **RESERVE)


def test_the_starting_capitals_are_those_of_convert():
    curve, (terms, __) = Curve.flat(0.025), split_settings({"F": 1.2, "male_share": 0.5, "N": 5, **RESERVE})
    converted = convert.run(fund_request(CLOSED, terms, curve)).to_pandas()
    cohorts = run(curve=curve, N=5, years=2, **RESERVE).to_pandas()
    assert cohorts["age"].tolist() == CLOSED["age"]
    np.testing.assert_allclose(cohorts[["provision", "capital"]], converted[["provision", "capital"]], atol=0.011)


def test_all_effects_with_the_entrants_and_what_is_left_add_up_to_zero(open_fund):
    summary, tables = open_fund.summary, open_fund.tables
    gained = tables["cohorts"]["effect_eur"].sum() + tables["entrants"]["effect_eur"].sum()
    assert abs(gained) > 1000
    assert gained == pytest.approx(summary["old_left"] - summary["new_left"] - summary["held_back"], abs=0.02)
    assert summary["held_back"] == pytest.approx(0.01 * summary["provisions"], abs=0.01)
    assert (summary["sum_of_effects"], summary["old_budget_residual"], summary["new_budget_residual"]) == (0, 0, 0)


def test_the_effect_is_the_change_in_benefits_less_contributions_over_the_old_benefits(open_fund):
    table = open_fund.to_pandas()
    change = table.new_value - table.new_contributions - table.old_value + table.old_contributions
    np.testing.assert_allclose(table.effect, change / table.old_value)
    np.testing.assert_allclose(table.new_contributions, table.old_contributions * 0.2 / 0.25)
    assert table.compensation.sum() == pytest.approx(0.01 * table.provision.sum(), abs=0.01)
    assert (table.compensation[table.status != "active"] == 0).all()


def test_every_view_of_a_result_says_that_the_paths_are_generated(open_fund):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    pyplot.switch_backend("agg")
    figure = open_fund.plot(annex=True)
    assert "generated, not DNB's" in figure.get_supxlabel()
    assert any("Reserve" in each.get_title() for each in figure.axes)
    pyplot.close(figure)
    assert "generated, not DNB" in open_fund._repr_html_()
    assert open_fund.to_pandas("years").attrs == {"q_paths": "generated", "p_paths": "generated"}
    assert any("not DNB's scenario set" in note for note in open_fund.content()["notes"])


def test_the_exhibits_have_their_dutch(open_fund):
    words = " ".join(each.html(DUTCH) for each in open_fund.exhibits()) + " ".join(
        say(n, DUTCH) for n in open_fund.notes
    )
    assert not re.findall(r"\b(?:the|and|with|old|new|age|year)\b", re.sub("<[^>]*>", " ", words))


def test_a_birth_on_new_years_day_stays_in_its_own_year():
    born = ["1980-01-01", "1980-12-31", "1979-12-31", "1960-01-01"]
    members = {"id": list("abcd"), "birth_date": born, "pension": [1000] * 4, "pension_age": [68] * 4}
    cohorts = run(members, years=2).to_pandas()
    assert cohorts[["birth_year", "age", "members"]].to_numpy().tolist() == [
        [1980, 46, 2],
        [1979, 47, 1],
        [1960, 67, 1],
    ]


@pytest.mark.parametrize("age", [20, 70, 119, 120])
@pytest.mark.parametrize("funding", [0.5, 3])
def test_a_single_member_gets_all_the_assets(age, funding):
    members = {"id": ["1"], "age": [age], "pension": [1000], "pension_age": [67]}
    result = run(members, F=funding, scenarios=20, years=50)
    (cohort,) = result.content()["cohorts"]
    assert result.summary["sum_of_effects"] == 0
    assert cohort["new_value"] == pytest.approx(funding * cohort["provision"], rel=1e-5)
    assert 0 < cohort["new_p05"] <= cohort["new_p50"] <= cohort["new_p95"]
    assert 0 <= cohort["old_p05"] <= cohort["old_p50"] <= cohort["old_p95"]


def test_a_cohort_without_a_pension_has_no_effect_and_the_json_stays_valid(tmp_path):
    run(CLOSED | {"pension": [0, 9000, 24000, 18000, 6000]}, years=5, output=tmp_path / "out.json")
    content = json.loads((tmp_path / "out.json").read_text(), parse_constant=pytest.fail)
    assert [each["effect"] is None for each in content["cohorts"]] == [True, False, False, False, False]


@pytest.mark.parametrize(
    ("members", "settings", "words"),
    [
        (OPEN, {"compensation": 0.15, "accrual_rate": 0.001, "contribution": 0}, "exceeds the"),
        (CLOSED, {"compensation": 0.01}, "granted to nobody"),
        (CLOSED | {"shift": [100, -100, 0, 0, 0]}, {"method": "vba"}, "ignores them"),
        (CLOSED, {"fixed_share": 0.5}, "other contract type"),
        (CLOSED, {}, "measured after the last year"),
        (CLOSED, {}, "a trial run"),
        (CLOSED | {"age": [88, 89, 90, 91, 97]}, {"payout_spreading": 10}, "last survivors"),
    ],
)
def test_what_may_mislead_gets_a_warning(members, settings, words):
    assert words in warnings_of(run(members, scenarios=10, years=3, **settings))


def test_more_funding_raises_each_capital_in_the_sensitivities():
    result = run(fundings=[1, 1.4], scenarios=20, years=5)
    cases = result.to_pandas("sensitivities").pivot_table(index="age", columns="funding", values="capital")
    cohorts = result.to_pandas().set_index("age")
    np.testing.assert_allclose(cases[1.0], cohorts.provision)
    assert (cases[1.4] > cohorts.capital).all()


def test_a_solved_design_is_the_result_that_is_reported():
    worst = run(years=60).summary["lowest_effect"]
    result = run(years=60, effect_low=worst + 0.03)
    assert result.summary["design_found"]
    assert result.terms.N == result.summary["design_N"] > 10
    assert result.summary["lowest_effect"] == pytest.approx(run(years=60, N=result.terms.N).summary["lowest_effect"])
    assert run(years=60, N=result.terms.N - 1).summary["lowest_effect"] < worst + 0.03 + 1e-4


def test_progress_is_reported_for_both_measures():
    class Watcher(list):
        def advance(self, *step):
            self.append(step)

    with watched_by(seen := Watcher([None])):
        run(scenarios=2600, years=1)
    assert {("scenarios under Q", 2500, 2600), ("scenarios under P", 2600, 2600)} <= set(seen)


@pytest.mark.parametrize(
    ("members", "settings", "words"),
    [
        (OPEN | {"pension_age": [60, 60, 67, 65, 65]}, {"entry_age": 62}, "entry_age is 62"),
        (CLOSED, {"F": 0.85, "effect_low": 0}, "no design is lawful"),
        (CLOSED, {"fundings": [-1]}, "funding"),
        (CLOSED, {"fundings": [1.1, 0.04], **RESERVE}, "other funding ratio 4.0%: "),
        (CLOSED, {"output": "x" * 300 + "/out.json"}, "out.json: not written: the name is too long"),
        (CLOSED, {"output": "out.txt"}, "must end in"),
    ],
)
def test_what_is_impossible_is_refused_before_a_path_is_drawn(members, settings, words, monkeypatch):
    monkeypatch.setattr(PathSource, "block", lambda *_: pytest.fail("a path was drawn"))
    with pytest.raises(InputError, match=words):
        run(members, **settings)


def test_each_members_expectations_are_their_cohorts_when_they_are_alone_in_it():
    terms, plan = split_settings({"F": 1.2, "male_share": 0.5, "scenarios": 100, "years": 45, **RESERVE})
    found = with_expectations(terms, plan)
    members, cohorts = pd.DataFrame(found.expectations), run(OPEN, Curve.flat(0.025), **RESERVE).to_pandas()
    assert (members.pop("paths_by") == "xlpension").all()
    np.testing.assert_allclose(members, cohorts[members.columns], rtol=4e-3)
    assert any("not DNB's scenario set" in note for note in found.notes)
    with pytest.raises(InputError, match="need xlpension transition"):
        with_expectations(*split_settings({"F": 1, "method": "vba"}))


@pytest.mark.parametrize(("method", "verdict"), [("memoryless", "breached"), ("dakpan", "met")])
def test_a_conversion_with_expectations_is_judged_on_the_payout_that_it_projects(method, verdict):
    given = {"F": 1.2, "male_share": 0.5, "scenarios": 10, "years": 12, "payout_spreading": 10}
    terms, plan = split_settings(given | {"spreading_method": method})
    fund = with_expectations(terms, plan)
    assert {each.name: each.verdict for each in fund.limits}["payout_spreading"] == verdict
