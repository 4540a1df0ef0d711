"""The reserve's test, the objective and what is left to nobody, as a user meets them in a transition's result."""

import pytest

from tests.harness.dutch import english_in
from tests.harness.pressing import press_stored
from tests.harness.transition_workbook import named_rows, quick_workbook, transition
from tests.jobs.test_transition import OPEN, run, warnings_of
from xlpension.messages.language import say


def story(result):
    return [(row["heading"], row["sentence"]) for row in result.content()["exhibits"]["story"]]


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """Only contributions fill the reserve, so today's pensioners pay nothing for it."""
    path = tmp_path_factory.mktemp("exhibits") / "plan.xlsx"
    given = {"reserve_from_contributions": 0.1, "reserve_test": "yes", "objective": 0.7, "scenarios": 50}
    return run(OPEN, output=path, **given), named_rows(path)[1]


def test_generations_that_fail_stand_first_on_the_first_page(report):
    result, rows = report
    table = result.to_pandas("reserve_test").set_index("born_from")
    assert table["verdict"][[1925, 1955, 1960]].tolist() == ["only_gains"] * 3
    assert result.summary["failing_generations"] == 3 and result.summary["limits_breached"] == 0
    heading, sentence = story(result)[0]
    assert heading == "Breached" and sentence.endswith("born in 1925–1929, 1955–1964: only gains.")
    assert [row[4] for row in rows("output_reserve_test")] == pytest.approx(table["paid_in"].tolist())
    assert english_in([say(sentence, "nl") for __, sentence in story(result)]) == {}


def test_the_objective_and_the_pensions_over_time_are_in_every_output(report):
    result, rows = report
    content = result.content()
    old, new = content["objective"]
    # Fully indexed, 43 years at 1.75% give 75.25% of the base; deflation, which lowers no pension, adds a little.
    assert old["p95"] == pytest.approx(43 * 0.0175, abs=0.02) and old["objective"] == 0.7
    assert (result.summary["objective_chance"], result.summary["objective_median"]) == (new["chance"], new["p50"])
    assert [row[2] for row in rows("output_objective")] == [old["chance"], new["chance"]]
    assert [row[7] for row in rows("output_over_time")] == pytest.approx([x["new_p50"] for x in content["over_time"]])


def test_what_a_closed_old_scheme_leaves_stands_beside_the_headline():
    """Both schemes then divide the same assets, so sharing the remainder takes away all of the effect."""
    result = run(F=1.6, years=95, scenarios=50, own_funds=0)
    summary, sentences = result.summary, [sentence for __, sentence in story(result)]
    assert summary["effect"] > 0.05 and summary["old_left_share"] == pytest.approx(
        summary["effect"] / (1 + summary["effect"]), abs=1e-3
    )
    assert summary["effect_if_shared"] == pytest.approx(0, abs=1e-3)
    (headline,) = (at for at, each in enumerate(sentences) if each.startswith("Against staying"))
    assert "to nobody" in sentences[headline + 1]


def test_the_button_tests_the_reserve_as_the_command_line_does(tmp_path):
    (book := tmp_path / "Transitie.xlsm").write_bytes(quick_workbook())
    pressed, __ = press_stored(book, "XlpensionCalculateTransition", reserve_test="ja", reserve_from_contributions=0.1)
    flags = "--set=reserve_test=yes", "--set=reserve_from_contributions=0.1"
    result = transition("--from", book, *flags, output=tmp_path / "out.json")
    paid = [row["paid_in"] for row in result["reserve_test"]]
    assert any(paid) and [row[4] for row in pressed["output_reserve_test"]] == pytest.approx(paid)
    medians = [row["new_p50"] for row in result["over_time"]]
    assert medians and [row[7] for row in pressed["output_over_time"]] == pytest.approx(medians)


def test_a_plan_says_what_it_has_not_tested():
    quick = {"years": 3, "scenarios": 20, "F": 1.0, "old_equity": 0, "old_hedge": 1}
    quick |= {"required_funding": 1, "minimum_funding": 1}
    with_reserve, without = run(OPEN, solidarity_reserve=0.02, **quick), run(reserve_test="yes", **quick)
    untested = " ".join(sentence for heading, sentence in story(with_reserve) if heading == "Not tested")
    assert "reserve_test" in untested and "needs entrants who retire" in untested
    assert "no reserve to test" in warnings_of(without) and "reserve_test" not in without.tables
    assert "effect_if_shared" not in without.summary
