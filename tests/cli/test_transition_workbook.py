"""`transition -o OUT.xlsx`, `transition --from`, and the renewal of Transitie.xlsm."""

import io
import json
import re
import zipfile

import openpyxl
import pytest

from tests.harness.dutch import english_in, visible_texts
from tests.harness.transition_workbook import MEMBERS, named_rows, quick_workbook, retyped, transition
from xlpension.cli.main import main

SETTINGS = ["scenarios=40", "years=12", "solidarity_reserve=20%", "own_funds=1%", "entrants=0.5"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """With a report and its JSON, from files of which some leave room for doubt."""
    folder = tmp_path_factory.mktemp("transition")
    assert main(["example", "--members", "10", "-o", str(folder)]) == 0
    (folder / "fund.csv").write_text(MEMBERS.replace(",", ";").replace("25000", "25,125"))
    (folder / "rates.csv").write_text("age,compensation\n44,2%\n45,2%\n46,3%\n")
    (folder / "Transitie.xlsm").write_bytes(quick_workbook())
    files = {
        "--mortality": "synthetic-mortality.csv",
        "--curve": "synthetic-curve.csv",
        "--compensation-table": "rates.csv",
    }
    flags = [f"{flag}={folder / name}" for flag, name in (files | {"--life-cycle": "synthetic-life-cycle.csv"}).items()]
    flags += ["--date=2027-01-01", "--funding=115%", "--other-funding=130%", "--decimal=comma", "--seed=7"]
    flags += [str(folder / "fund.csv"), *(f"--set={each}" for each in SETTINGS)]
    assert main(["transition", *flags, "-o", str(folder / "out" / "plan.xlsx")]) == 0
    transition(*flags, output=folder / "plan.json")
    return folder


@pytest.fixture(scope="module")
def result(folder):
    return json.loads((folder / "plan.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def report(folder):
    return named_rows(folder / "out" / "plan.xlsx")


def figures(rows, *names):
    return [pytest.approx([row[name] for name in names]) for row in rows]


def test_the_report_has_the_figures_of_the_json(report, result):
    __, rows = report
    cohorts = result["cohorts"]
    assert [row[7:9] for row in rows("output_effects")] == figures(cohorts, "effect", "effect_error")
    assert [row[6:8] for row in rows("output_expectations")] == figures(cohorts, "old_p50", "new_p50")
    assert [row[1:4] for row in rows("output_totals")] == figures(result["totals"], "old_net", "new_net", "effect_eur")
    assert [row[0] for row in rows("output_cases")] == pytest.approx([1.15, 1.3])
    # 2% of the 45-year-old's pension base.
    assert sum(row[7] for row in rows("output_compensation")) == pytest.approx(800)
    assert rows("master_check") == [["OK"]]


def test_a_band_is_two_standard_errors_wide_and_ages_between_cohorts_are_filled_in(report, result):
    young, older = [row for row in result["cohorts"] if row["status"] == "deferred"]
    drawn = {row[0]: row[2:5] for row in report[1]("output_chart_deferred")}
    assert list(drawn) == list(range(young["age"], older["age"] + 1))
    effect, error = young["effect"], young["effect_error"]
    assert drawn[young["age"]] == pytest.approx([effect, effect - 2 * error, effect + 2 * error])
    assert drawn[young["age"] + 5][0] == pytest.approx((effect + older["effect"]) / 2)


def test_the_opening_page_starts_with_the_breach_and_says_whose_paths_they_are(report):
    sheets, rows = report
    story = rows("output_story")
    assert sheets[0] == "Samenvatting"
    # A reserve of 20% is not to be had from a funding ratio of 115%.
    assert story[0][0] == "Voldoet niet" and any("Pw 150n(7)" in line for __, line in story[:6] if line)
    assert all("niet de set van DNB" in line for __, line in story[-2:])


def test_the_report_is_dutch_and_names_no_folder(folder):
    data = (folder / "out" / "plan.xlsx").read_bytes()
    assert english_in(re.sub("[0-9a-f]{64}", "", text) for text in visible_texts(data)) == {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        assert not any(folder.name.encode() in archive.read(name) for name in archive.namelist())


def test_a_report_is_calculated_again_with_the_same_figures(folder, result, tmp_path):
    again = transition("--from", folder / "out" / "plan.xlsx", output=tmp_path / "again.json")
    for table in ("summary", "cohorts", "sensitivities", "life_cycle", "limits"):
        assert again[table] == result[table]


def test_a_report_records_scenario_files_and_a_table_without_the_young_ages(folder, tmp_path):
    (tmp_path / "adults.csv").write_text(
        "age,qx\n" + "".join(f"{x},{min(1.1**x / 2e4, 1):.6f}\n" for x in range(15, 111))
    )
    flags = [folder / "fund.csv", "--mortality", tmp_path / "adults.csv", "--decimal=comma", "--date=2027-01-01"]
    for measure, flag in (("p", "--scenario-file"), ("q", "--q-file")):
        file = tmp_path / f"{measure}.xlsx"
        assert main(["scenarios", "--measure", measure, "--set=scenarios=30", "--set=years=5", "-o", str(file)]) == 0
        flags += [flag, file]
    flags += ["--funding=120%", "--set=years=5", "--lang=en"]
    assert main(["transition", *map(str, flags), "-o", str(tmp_path / "plan.xlsx")]) == 0
    __, rows = named_rows(tmp_path / "plan.xlsx")
    assert (rows("input_p_files"), rows("input_q_files")) == ([["p.xlsx"]], [["q.xlsx"]])
    again = transition(folder / "fund.csv", "--from", tmp_path / "plan.xlsx", output=tmp_path / "again.json")
    assert again["summary"]["scenarios"] == 30
    assert [row[7:9] for row in rows("output_effects")] == figures(again["cohorts"], "effect", "effect_error")


def test_flags_and_members_beside_a_workbook_overrule_it(folder, tmp_path):
    (tmp_path / "two.csv").write_text("id,age,sex,pension,pension_age\na,40,M,1000,68\nb,70,F,2000,67\n")
    flags = ["--assets=50000", "--rate=3%", "--date=2028-01-01", "--set=N=5"]
    found = transition(tmp_path / "two.csv", "--from", folder / "Transitie.xlsm", *flags, output=tmp_path / "a.json")
    summary, settings = found["summary"], found["settings"]
    assert (summary["members"], summary["assets"], summary["date"]) == (2, 50_000, "2028-01-01")
    assert (settings["N"], settings["F"], settings["payout_spreading"], summary["scenarios"]) == (5, None, 3, 40)
    assert any("flat at 3%" in note for note in found["notes"])
    assert any("synthetic" in note for note in found["warnings"]), "the workbook's invented mortality"
    assert not any("invented example" in note for note in found["warnings"])


def test_what_cannot_be_calculated_from_is_refused(folder, tmp_path, capsys):
    def refusal(*arguments):
        assert main(["transition", *map(str, arguments)]) == 1
        return capsys.readouterr().err

    report = folder / "out" / "plan.xlsx"
    assert "--from" in refusal(folder / "fund.csv", "--funding=120%")
    openpyxl.Workbook().save(tmp_path / "other.xlsx")
    assert "is no transition workbook" in refusal("--from", tmp_path / "other.xlsx")
    before = report.read_bytes()
    assert "input" in refusal("--from", report, "-o", report) and report.read_bytes() == before
    (tmp_path / "typed.xlsx").write_bytes(retyped(before, "solidair", "solitair"))
    assert "sheet 'Plan', cell F6: contract" in refusal("--from", tmp_path / "typed.xlsx")


def test_renewal_keeps_the_inputs_and_calculates_in_the_other_language(folder, tmp_path):
    new = tmp_path / "new.xlsm"
    flags = ["--lang=en", "--set=reserve_cap=10%", "--set=effect_low=-90%"]
    assert main(["build", "--from", str(folder / "Transitie.xlsm"), *flags, "-o", str(new)]) == 0
    sheets, rows = named_rows(new)
    assert sheets[:3] == ["Summary", "Contents", "Plan"] and rows("master_check") == [["OK"]]
    assert [rows(f"input_{name}") for name in ("reserve_cap", "scenarios")] == [[[0.1]], [[40]]]
    assert rows("input_cycle_age") == [[35], [50], [60], [68]] and rows("input_member_file") == [["example"]]
    # Any design meets so wide a band, so the cheapest has no compensation.
    assert "10 years and € 0 of" in " ".join(line for __, line in rows("output_design_story"))


def test_renewal_without_the_member_file_keeps_its_name_and_says_so(tmp_path, capsys):
    (tmp_path / "old").mkdir()
    (tmp_path / "old" / "plan.xlsm").write_bytes(retyped(quick_workbook(), "voorbeeld", "elders.csv"))
    assert main(["batch", str(tmp_path / "old"), "-o", str(tmp_path / "new")]) == 0
    assert "elders.csv is missing" in "".join(capsys.readouterr())
    __, rows = named_rows(tmp_path / "new" / "plan.xlsm")
    assert rows("input_member_file") == [["elders.csv"]] and rows("output_effects") == []
    assert rows("results_state")[0][0].startswith("VEROUDERD") and rows("master_check") == [["FOUT"]]
