"""Variants, bands, and the funding ratios at which a plan holds."""

import json
from pathlib import Path

import numpy as np
import pytest

from xlpension import Band, Priorities, Variant, generate_scenarios
from xlpension.calculations.conversion import OF_CASH_FLOWS
from xlpension.inputs.requests.economy import Scenarios
from xlpension.inputs.requests.fund import FundRequest
from xlpension.inputs.requests.transition import Request
from xlpension.inputs.transition_settings import OF_WHOLE_RUN, SETTINGS, split_settings
from xlpension.jobs import transition
from xlpension.messages.errors import InputError
from xlpension.model.cp2022.paths import PathSource
from xlpension.model.mortality import synthetic_table
from xlpension.model.parameters import Choice
from xlpension.model.standard_rule.basis import ByAge
from xlpension.model.transition.life_cycle import LifeCycle
from xlpension.outputs.results import json_bytes
from xlpension.running.progress import watched_by

MEMBERS = {
    "id": ["1", "2", "3", "4", "5"],
    "age": [30, 64, 65, 70, 20],
    "status": ["active", "active", "deferred", "retired", "orphan"],
    "pension": [1500, 19000, 4000, 18000, 2000],
    "pension_age": [68, 66, 67, 65, 20],
    "partner_pension": [1000, 12000, 0, 9000, 0],
    "pension_base": [30_000, 40_000, 0, 0, 0],
    "dc_capital": [500, 0, 0, 0, 0],
}
PLAN = {"F": 1.2, "male_share": 0.5, "scenarios": 12, "years": 11, "entrants": 0, "own_funds": 0.01}
TABLE = Priorities(funding=[1.05, 1.25], solidarity_reserve=[0.02, 0.06])
_OF_FUND = ("curve", "priorities", "compensation_table")


def run(settings=(), **others):
    terms, plan = split_settings({name: x for name, x in (PLAN | dict(settings)).items() if x is not None})
    of_fund = {name: others.pop(name) for name in _OF_FUND if name in others}
    fund = FundRequest("2027-07-01", synthetic_table(), terms=terms, members=MEMBERS, **of_fund)
    return transition.run(Request(fund, plan, **others))


def assert_same(variant, own):
    close = {name: pytest.approx(x, rel=1e-9, abs=1e-9) for name, x in own.summary.items() if isinstance(x, float)}
    assert variant.summary == own.summary | close, variant.name
    assert [(x.name, x.verdict) for x in variant.limits] == [(x.name, x.verdict) for x in own.limits], variant.name
    for name, column in own.tables["cohorts"].items():
        if column.dtype.kind == "f":
            found = variant.tables["cohorts"][name]
            np.testing.assert_allclose(found, column, rtol=1e-9, atol=1e-9, err_msg=f"{variant.name}: {name}")


def first_page(result):
    return [tuple(row) for row in result.report().named["story"].rows]


def another_value(setting):
    if isinstance(setting, Choice):
        return next(each for each in reversed(setting.options) if each != setting.default)
    value = PLAN.get(setting.name, setting.default)
    step = 1 if setting.whole else min(0.01, (setting.high - setting.low) / 10) if setting.percent else 0.25
    return value + step if value + step < setting.high else value - step


def test_a_variant_of_any_setting_equals_a_run_of_its_own():
    """What cases share may depend on no setting outside its key, so all of those change at once, but for rivals."""
    given = {"compensation": 0.01, "solidarity_reserve": 0.03}
    keyed = (*OF_CASH_FLOWS, "method", "scenarios", "years", "seed", "inflation", "break_even")
    rivals = ("projection_rate", "payout_pool", "curve_shift")
    skipped = (*OF_WHOLE_RUN, *keyed, *rivals, "effect_low", "effect_high", "assets")
    others = {each.name: another_value(each) for each in SETTINGS}
    changes = [
        {name: value for name, value in others.items() if name not in skipped},
        {name: others[name] for name in rivals} | {"assets": 900_000, "F": None},
        *({name: others[name]} for name in ("payments", "orphan_end_age", "seed", "method")),
    ]
    result = run(given, variants=[Variant(str(number), each) for number, each in enumerate(changes)])
    for variant, each in zip(result.variants, changes, strict=True):
        assert_same(variant, run(given | each))


def test_a_variant_of_a_file_equals_a_run_of_its_own(tmp_path):
    q_file, cycle, rates = tmp_path / "q.npz", LifeCycle([0], [0.2], [0.5]), ByAge(25, np.full(40, 0.05))
    generate_scenarios(q_file, measure="q", scenarios=12, years=11, seed=5)
    files = [{"life_cycle": cycle}, {"curve": 0.01}, {"priorities": TABLE}, {"compensation_table": rates}]
    variants = [Variant(str(each), **each) for each in (*files, {"q_file": q_file})]
    result = run(variants=variants)
    owns = [*(run(**each) for each in files), run(scenarios=Scenarios(q_files=q_file))]
    for variant, own in zip(result.variants, owns, strict=True):
        assert_same(variant, own)
    assert (
        len(
            {
                np.nansum(each.tables["cohorts"]["new_p50"]) + each.summary["effect"]
                for each in (result, *result.variants)
            }
        )
        == 6
    )


def test_one_rate_of_inflation_replaces_the_plans_rates_by_year():
    result = run(scenarios=Scenarios(inflation=np.array([0.05, 0.02])), variants=[Variant("3%", {"inflation": 0.03})])
    assert_same(result.variants[0], run({"inflation": 0.03}))


def test_cases_share_their_paths_and_report_progress_together(monkeypatch):
    drawn, block = [], PathSource.block
    monkeypatch.setattr(
        PathSource, "block", lambda source, number: drawn.append(source.measure) or block(source, number)
    )

    class Watcher(list):
        def advance(self, *step):
            self.append(step)

    designs = [{"contract": "flexible"}, {"F": "130%"}, {"curve_shift": 0.01}, {"curve_shift": 0.01, "w": 0.2}]
    with watched_by(seen := Watcher([None])):
        run({"sensitivities": "yes"}, variants=[Variant(str(each), each) for each in designs])
    # The plan's curve, and one on either side.
    assert sorted(drawn) == [*"pppqqq"]
    assert [step[1:] for step in seen[1:] if step[0] == "cases"] == [(0, 9), (5, 9), (8, 9), (9, 9)]


def test_sensitivities_are_variants_at_their_own_row_of_the_priority_table():
    variants = [Variant("poorer", {"F": 1.1}), Variant("higher", {"curve_shift": 0.01})]
    result = run({"sensitivities": "yes", "funding_range": "no"}, priorities=TABLE, variants=variants)
    poorer, higher, *sensitivities = result.variants
    shares = [each.summary["reserve"] / each.summary["provisions"] for each in sensitivities]
    assert shares == pytest.approx([0.03, 0.06, 0.05, 0.05])
    assert_same(poorer, sensitivities[0])
    assert_same(higher, sensitivities[3])
    assert result.tables["sensitivities"]["effect"][:5].tolist() == poorer.tables["cohorts"]["effect"].tolist()


def test_the_funding_ratio_follows_the_curve_as_far_as_it_is_not_hedged():
    follows = {"curve_shift": -0.01, "funding_follows_curve": "yes"}
    variants = [Variant("60%", follows), Variant("0%", follows | {"old_hedge": 0})]
    result = run(variants=variants)
    plan, hedged, bare = (each.summary for each in (result, *result.variants))
    rise = hedged["provisions"] - plan["provisions"]
    assert rise > 0 and bare["assets"] == pytest.approx(plan["assets"])
    assert hedged["assets"] == pytest.approx(plan["assets"] + 0.6 * rise)


@pytest.mark.parametrize(
    "cases", [{"fundings": [0.85]}, {"variants": [Variant("fine"), Variant("thin", {"F": 0.85})]}], ids=list
)
def test_a_breach_in_any_case_opens_the_first_page(cases):
    result = run(**cases)
    (heading, sentence), *others = first_page(result)
    assert (result.summary["limits_breached"], result.summary["cases_with_breach"]) == (0, 1)
    assert heading == "Breached" and "Pw 150o(1)" in sentence and result.variants[-1].name in sentence
    assert not any("None of the limits" in sentence for __, sentence in others)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("b,4%,,", r"row 3 \('funding'\): "),
        ("b,,individual,", r"row 3 \('payout_pool'\): spreading_method=dakpan needs a pool"),
        ("b,,,variants.csv", r"row 3 \('life_cycle'\): .*no column age"),
    ],
)
def test_a_row_that_cannot_be_calculated_is_refused_before_a_path_is_drawn(row, words, tmp_path, monkeypatch):
    (path := tmp_path / "variants.csv").write_text(f"name,funding,payout_pool,life_cycle\na,110%,,\n{row}\n")
    monkeypatch.setattr(PathSource, "block", lambda *_: pytest.fail("a path was drawn"))
    with pytest.raises(InputError, match=words):
        run({"spreading_method": "dakpan", "solidarity_reserve": 0.05, "effect_low": -1}, variants=path)


def test_an_output_replaces_no_file_of_a_variant(empty_folder):
    Path("cycle.json").write_text("age,equity,hedge\n40,1,0\n")
    Path("variants.csv").write_text("name,life_cycle\na,cycle.json\n")
    with pytest.raises(InputError, match="would replace the input"):
        run(variants="variants.csv", output=Path("cycle.json"))


def test_bands_test_each_cohort_of_the_plan_and_of_its_variants():
    cohorts = run().to_pandas().set_index("age")
    effect, change = cohorts.effect[70], cohorts.new_p50[64] / cohorts.old_p50[64] - 1
    bands = [
        Band("effect", low=effect, status="retired"),
        Band("p50", high=change - 1e-6, status="active", from_age=30, to_age=64),
        Band("p95", low=0, from_age=100),
    ]
    result = run(bands=bands, variants=[Variant("poorer", {"F": 1})])
    content = json.loads(json_bytes(result.content()))
    row = {"status": "active", "measure": "p50", "low": None, "high": change - 1e-6}
    assert content["bands"] == [
        {
            "age": 70,
            "status": "retired",
            "measure": "effect",
            "found": effect,
            "low": effect,
            "high": None,
            "inside": True,
        },
        row | {"age": 30, "found": None, "inside": None},  # That pension starts after the last year.
        row | {"age": 64, "found": pytest.approx(change), "inside": False},
    ]
    assert content["summary"]["outside_bands"] == 1 and content["variants"][0]["bands"][0]["inside"] is False
    assert {"name", "summary", "cohorts", "limits", "bands"} <= set(content["variants"][0])
    assert sum("band" in note for note in content["warnings"]) == 2


def test_a_solved_design_keeps_the_bands_on_the_effect():
    settings = {"years": 60, "scenarios": 30}
    low = run(settings).to_pandas().set_index("age").effect[30] + 0.05
    bands, variants = [Band("effect", low, to_age=40, status="active")], [Variant("solved", {"effect_low": -1})]
    given = run(settings, bands=bands, variants=variants)
    (solved,) = given.variants
    assert [each.tables["bands"]["inside"].tolist() for each in (given, solved)] == [[False], [True]]
    assert solved.summary["design_found"] and solved.summary["design_cost"] > 0


def ranges(result):
    return result.to_pandas("funding_range")[["low", "high"]].to_numpy().round(6).tolist()


def test_the_range_of_a_priority_table_follows_from_the_law():
    # Pw 150n(8) allows 5% below 105%. From there Pw 150n(7) asks 100% + 1% own funds + 5% reserve.
    result = run(priorities=Priorities(funding=[1], solidarity_reserve=[0.05]))
    assert ranges(result) == [[0.9, 1.049], [1.06, 1.5]]
    assert (
        "150o(1)" in result.tables["funding_range"]["below"][0]
        and "150n(7)" in result.tables["funding_range"]["below"][1]
    )
    assert any("106.0%" in sentence for __, sentence in first_page(result))
    assert "funding_range" not in run().tables


def test_the_range_ends_where_a_band_does():
    def change(funding):
        retired = run({"F": funding}).to_pandas().set_index("age").loc[70]
        return retired.new_p50 / retired.old_p50 - 1

    bands = [Band("p50", low=change(1.4), status="retired")]
    ((low, high),) = ranges(run({"funding_range": "yes"}, bands=bands))[-1:]
    assert change(low) >= bands[0].low > change(low - 0.005) and low <= 1.4 <= high


def test_a_plan_that_holds_nowhere_says_why():
    result = run({"funding_range": "yes", "reserve_cap": 0.2})
    assert np.isnan(ranges(result)).all() and "10d(1)" in result.tables["funding_range"]["below"][0]
