"""The transitieoverzicht, from Python, the command line and the buttons."""

import csv
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest

import xlpension as xp
from tests.harness.dutch import english_in, visible_texts
from xlpension.cli.main import main

MEMBERS = pd.DataFrame(
    {
        "id": ["007", "b", "c", "d", "e"],
        "age": [40.5, 55.5, 55.5, 72.5, 90.5],
        "status": ["active", "active", "deferred", "retired", "retired"],
        "pension": [6000, 15000, 4000, 20000, 9000],
        "pension_age": [68, 68, 68, 65, 65],
        "pension_base": [30000, 50000, 0, 0, 0],
        "partner_pension": [4200, 0, 2800, 14000, 0],
    }
)
TERMS = xp.Terms(F=1.2, male_share=0.5, solidarity_reserve=0.03, compensation=0.01)
BASIS = (xp.synthetic_table(), None, "2027-01-01", TERMS, xp.Plan(scenarios=40, years=45, contribution=0.12))
WEATHERS = [f"{contract}_{level}" for contract in ("old", "new") for level in ("p05", "p50", "p95")]
COMMAND = "member m.csv --mortality q.csv --date 2027-01-01 --funding 120% --male-share 50% --set scenarios=6 "


@pytest.fixture(scope="module")
def everybody():
    return xp.member_overview(MEMBERS, *BASIS).to_pandas().set_index("id")


def test_a_member_who_is_a_cohort_has_the_transition_s_figures(everybody):
    cohorts = xp.transition(MEMBERS, *BASIS).to_pandas()
    names = [*WEATHERS, "provision", "capital", "compensation", "measured_in"]
    assert everybody[names].to_numpy() == pytest.approx(cohorts[names].to_numpy(), rel=5e-3)
    assert everybody.compensation.sum() == pytest.approx(0.01 * everybody.provision.sum())


def test_today_s_pensions_change_as_the_capital_does(everybody):
    ratio = (everybody.capital / everybody.provision).to_numpy()
    for name in ("pension", "partner_pension"):
        assert everybody[f"old_{name}"].tolist() == MEMBERS[name].tolist()
        assert everybody[f"new_{name}"].to_numpy() == pytest.approx(MEMBERS[name] * ratio)


def test_later_is_ten_years_after_the_start_and_pensioners_have_weathers(everybody):
    assert everybody.measured_in.tolist() == [28, 13, 13, 10, 10]
    assert everybody.later_measured_in.tolist() == [38, 23, 23, 10, 10]
    pensioner = everybody.loc["d"]
    assert pensioner.new_p05 < pensioner.new_p50 < pensioner.new_p95 == pensioner.later_new_p95


def test_later_is_what_the_transition_follows_over_time(everybody):
    plan = xp.Plan(scenarios=40, years=45, contribution=0.12, shown_age_1=40)
    followed = xp.transition(MEMBERS, *BASIS[:-1], plan).to_pandas("over_time").query("age == 40 and year == 38")
    later = everybody.loc["007", [f"later_{name}" for name in WEATHERS]].to_numpy(float)
    assert later == pytest.approx(followed[WEATHERS].to_numpy()[0], rel=5e-3)


def test_a_typed_member_gets_what_their_twin_in_the_file_gets(everybody):
    typed = xp.TypedMember(40.5, "active", 6000, pension_base=30000, partner_pension=4200)
    found, twin = xp.member_overview(MEMBERS, *BASIS, member=typed).member, everybody.loc["007"]
    assert (found.pop("id"), found.pop("status")) == (None, "active")
    assert found == pytest.approx(twin.drop("status").to_dict(), rel=1e-5)


def test_a_typed_member_without_peers_lies_between_their_neighbours():
    def per_euro(age):
        found = xp.member_overview(MEMBERS, *BASIS, member=xp.TypedMember(age, "retired", 1000)).member
        return found["capital"] / found["provision"], found["new_p50"] / 1000

    (older, _), (between, pension), (younger, _) = map(per_euro, (90.5, 80.5, 72.5))
    assert older < between < younger and 0.7 < pension < 1.5


def test_amounts_beyond_the_horizon_are_blank_and_said_to_be():
    result = xp.member_overview(MEMBERS, *BASIS[:-1], xp.Plan(scenarios=4, years=30), member="007")
    assert np.isfinite(result.member["new_p50"]) and np.isnan(result.member["later_new_p50"])
    assert "beyond the horizon of 30 years" in result._repr_html_()
    assert list(result.plots()[0].lines[1].y)[1] == round(result.member["new_p50"])


@pytest.fixture
def folder(empty_folder, tmp_path):
    MEMBERS.to_csv("m.csv", index=False)
    MEMBERS[3:].to_csv("old.csv", index=False)
    (tmp_path / "q.csv").write_text("age,q\n" + "".join(f"{age},{min(1.1 ** (age - 115), 1)}\n" for age in range(121)))
    return tmp_path


def test_the_page_has_the_amounts_of_the_json_in_dutch(folder, capsys):
    assert main((COMMAND + "--id 007 -o page.xlsx --json").split()) == 0
    member = json.loads(capsys.readouterr().out)["member"]
    rows = {row[1:3]: row[3:5] for row in openpyxl.load_workbook("page.xlsx").worksheets[0].values}
    assert rows["Op de pensioendatum", "Bij slecht weer"] == (round(member["old_p05"]), round(member["new_p05"]))
    assert english_in(visible_texts((folder / "page.xlsx").read_bytes())) == {}


def test_all_members_are_a_table(folder):
    assert main((COMMAND + "-o all.csv --dutch --dutch-headers").split()) == 0
    rows = list(csv.DictReader((folder / "all.csv").read_text("utf-8-sig").splitlines(), delimiter=";"))
    assert [row["deelnemersnummer"] for row in rows] == MEMBERS.id.tolist()
    assert (rows[3]["status"], rows[3]["oud_pensioen"]) == ("gepensioneerd", "20000,00")


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("--id 7", "no member has the id '7'"),
        ("--id b --age 50", "either an id"),
        ("--age 50", "also needs --status, --pension"),
        ("--age 50 --status gepensioneerd --pension 1 --pension-base 5", "only a member in service"),
        ("--age 50 --status actief --pension veel", "--pension: "),
        ("--id b -o page.csv", "must end in .xlsx or .json"),
        ("", "or -o for a table"),
    ],
)
def test_refusals(folder, capsys, arguments, reason):
    assert main((COMMAND + arguments).split()) == 1 and reason in capsys.readouterr().err


def test_a_member_far_younger_than_a_closed_fund_is_refused(folder, capsys):
    command = COMMAND.replace("m.csv", "old.csv") + "--age 30 --status deferred --pension 100"
    assert main(command.split()) == 1 and "youngest member is 72" in capsys.readouterr().err
