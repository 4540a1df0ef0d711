"""`xlpension transition` as it is typed."""

import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from xlpension.cli.main import main

MEMBERS = """id,age,pension,pension_age,status,pension_base
1,28,1500,68,active,30000
2,45,9000,68,active,40000
3,45,2000,68,deferred,0
4,70,18000,65,retired,0
"""
PROMISED = {"age", "status", "members", "provision", "capital", "old_value", "new_value", "effect", "effect_error"} | {
    f"{contract}_{level}" for contract in ("old", "new") for level in ("p05", "p50", "p95")
}
FUND = "members.csv --mortality mortality.csv --date 2027-01-01 --male-share 50% --funding 115%"
SMALL = "--set scenarios=400 --set years=12"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("members.csv").write_text(MEMBERS)
    rates = np.minimum(0.00002 * 1.1 ** np.arange(121), 1)
    Path("mortality.csv").write_text("age,q\n" + "".join(f"{age},{rate:.8f}\n" for age, rate in enumerate(rates)))


def status(options):
    return main(shlex.split(f"transition {FUND} {options}"))


def result(options=""):
    assert status(f"{SMALL} {options} -o out.json") == 0
    return json.loads(Path("out.json").read_text())


def column(content, name):
    return np.array([each[name] for each in content["cohorts"]], float)


def test_the_json_has_what_is_promised_and_stdout_says_the_same(capsys):
    content = result()
    said = capsys.readouterr()
    assert [(each["age"], each["status"]) for each in content["cohorts"]] == [
        (28, "active"), (45, "active"), (45, "deferred"), (70, "retired"),
    ]  # fmt: skip
    assert all(set(each) >= PROMISED for each in content["cohorts"])
    assert column(content, "capital").sum() == pytest.approx(1.15 * column(content, "provision").sum())
    lines = [line.split() for line in said.out.splitlines()]
    assert ["q_paths", "generated"] in lines
    assert ["old_budget_gap", f"{content['summary']['old_budget_gap']:.6f}"] in lines
    assert "not DNB's scenario set" in said.err
    assert status(f"{SMALL} --json") == 0
    assert json.loads(capsys.readouterr().out)["cohorts"] == content["cohorts"]


@pytest.mark.parametrize(
    ("setting", "changes"),
    [
        ("contract=flexible", "new"),
        ("method=vba", "new"),
        ("contribution=10%", "old new"),
        ("accrual_rate=1%", "old"),
        ("old_equity=20%", "old"),
        ("old_hedge=100%", "old"),
        ("required_funding=150%", "old"),
        ("reserve_cap=5%", "new"),
        ("reserve_from_contributions=10%", "new"),
        ("reserve_from_excess_return=10%", "new"),
        ("reserve_payout_cap=0", "new"),
    ],
)
def test_each_promised_setting_changes_its_own_contract_only(setting, changes):
    settings = {"solidarity_reserve": "5%", "reserve_from_excess_return": "5%"}
    before, after = (
        result(" ".join(f"--set {name}={value}" for name, value in each.items()))
        for each in (settings, settings | dict([setting.split("=")]))
    )
    changed = [c for c in ("old", "new") if not np.allclose(*(column(x, f"{c}_value") for x in (before, after)), 1e-6)]
    assert changed == changes.split()


def test_a_life_cycle_without_equity_and_with_a_full_hedge_never_falls():
    Path("cycle.csv").write_text("age,equity,hedge\n20,0%,100%\n90,0%,100%\n")
    assert result()["cohorts"][-1]["new_fall_chance"] > 0.1
    assert result("--life-cycle cycle.csv --set bond_cost=0")["cohorts"][-1]["new_fall_chance"] == 0


def test_a_flat_rate_replaces_the_curve_of_the_parameters():
    alive = np.cumprod(1 - np.loadtxt("mortality.csv", delimiter=",", skiprows=1)[70:, 1])
    annuity = 1 + alive @ 1.03 ** -np.arange(1.0, len(alive) + 1)
    assert result("--rate 3% --payments advance")["cohorts"][-1]["provision"] == pytest.approx(18_000 * annuity)


def _write_sets(suffix):
    for measure in "pq":
        assert main(shlex.split(f"scenarios --measure {measure} {SMALL} --seed 4 -o {measure}.{suffix}")) == 0


def test_files_that_scenarios_wrote_give_the_result_of_the_same_seed():
    _write_sets("npz")
    drawn, read = result("--seed 4"), result("--scenario-file p.npz --q-file q.npz")
    for name in ("provision", "old_value", "new_value", "old_p05", "new_p95"):
        np.testing.assert_allclose(column(read, name), column(drawn, name), rtol=1e-5)
    assert (read["summary"]["p_paths"], read["summary"]["q_paths"]) == ("generated", "generated")
    assert not any("moved" in note for note in read["notes"])
    assert any("moved" in note for note in result("--q-file q.npz --rate 1%")["notes"])


def test_a_workbook_without_our_mark_counts_as_dnbs(capsys):
    _write_sets("xlsx")
    for name in ("p.xlsx", "q.xlsx"):
        theirs = openpyxl.Workbook(write_only=True)
        for sheet in openpyxl.load_workbook(name):
            if sheet.title[0].isdigit():
                copy = theirs.create_sheet(sheet.title)
                for row in sheet.values:
                    copy.append([None if "xlpension" in str(cell) else cell for cell in row])
        theirs.save(f"dnb-{name}")
    mixed = result("--scenario-file dnb-p.xlsx --seed 4")
    assert (mixed["summary"]["p_paths"], mixed["summary"]["q_paths"]) == ("DNB", "generated")
    assert any(note.startswith("under Q: the paths are generated") for note in mixed["notes"])
    assert mixed["limits"][-1]["verdict"] == "not tested"
    read = result("--scenario-file dnb-p.xlsx --q-file q.xlsx")
    np.testing.assert_allclose(column(read, "effect"), column(mixed, "effect"), atol=1e-4)
    assert status(f"{SMALL} --q-file dnb-q.xlsx") == 1
    assert "Give the whole Q set" in capsys.readouterr().err


def test_a_seed_gives_the_same_bytes_on_one_core_and_on_several():
    outputs = []
    for cores in ("1", "3"):
        options = f"transition {FUND} --set scenarios=5100 --set years=6 --seed 2 --workers {cores} --json"
        environment = os.environ | {"OPENBLAS_NUM_THREADS": cores}
        command = [sys.executable, "-m", "xlpension", *shlex.split(options)]
        outputs.append(subprocess.run(command, env=environment, capture_output=True, check=True).stdout)
    assert outputs[0] == outputs[1]
    assert result("--seed 2")["cohorts"] != result("--seed 3")["cohorts"]


def test_a_breach_is_printed_with_its_article_and_a_lawful_design_has_none(capsys):
    assert result("--set own_funds=1% --set solidarity_reserve=3%")["summary"]["limits_breached"] == 0
    assert "\nbreached" not in capsys.readouterr().out
    assert result("--set reserve_from_contributions=12%")["summary"]["limits_breached"] == 1
    (line,) = (line for line in capsys.readouterr().out.splitlines() if line.startswith("breached"))
    assert "Pw 10d(2)" in line


def test_sensitivities_run_in_one_go():
    cases = {(row["funding"], row["curve_shift"]) for row in result("--sensitivities")["sensitivities"]}
    assert sorted(cases) == pytest.approx(np.array([(1.05, 0), (1.15, -0.01), (1.15, 0.01), (1.25, 0)]))


def test_a_terminal_gets_tables_that_fit(capsys, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("TERM", "dumb")
    assert status(f"{SMALL} --set solidarity_reserve=5% --set contribution=10%") == 0
    shown = capsys.readouterr().out
    for words in (
        "generated, not DNB's",
        "Pensioners, in 10 years",
        "Falls",
        "reserve",
        "budget",
        "Compensation by age",
    ):
        assert words in shown
    assert max(map(len, shown.splitlines()[1:])) <= 80  # The terminal itself wraps the line on the reading.


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--set scenarios=1e9", "100000"),
        ("--set scenarios=1", "scenarios"),
        ("--set years=500", "200"),
        ("--set contract=other", "flexible"),
        ("--set old_equity=45", "old_equity"),
        ("--set reserve_kap=5%", "reserve_cap"),
        ("--workers 0", "cores"),
        ("--q-file absent.xlsx", "absent.xlsx"),
        ("--life-cycle members.csv", "equity"),
    ],
)
def test_a_refusal_says_why_and_writes_nothing(options, words, capsys):
    assert status(f"{options} -o out.json") == 1
    said = capsys.readouterr()
    assert words in said.err
    assert "scenarios under" not in said.err
    assert not said.out and not Path("out.json").exists()


def test_a_solved_design_gives_the_same_effects_as_a_plain_plan():
    plan = "--set own_funds=1% --set contribution=10% --set old_contribution=10% --set entrants=0"
    Path("members.csv").write_text(MEMBERS.replace("3,45,2000,68,deferred,0\n", ""))
    lowest = result(f"{plan} --set N=30 --set N_justified=yes")["summary"]["lowest_effect"]
    solved = result(f"{plan} --set effect_low={lowest + 0.02:.4f}")
    assert solved["summary"]["design_found"]
    assert solved["summary"]["design_cost"] > 0
    rows = (f"{each['age']},{each['compensation_rate']}\n" for each in solved["design"])
    Path("table.csv").write_text("age,compensation\n" + "".join(rows))
    period = f"--set N={solved['summary']['design_N']} --set N_justified=yes"
    plain = result(f"{plan} {period} --compensation-table table.csv")
    np.testing.assert_allclose(column(plain, "effect"), column(solved, "effect"), atol=1e-6)
