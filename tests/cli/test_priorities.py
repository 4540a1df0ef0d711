"""The priority table from the command line and in both workbooks. Each must give what its row gives as settings."""

import json

import pandas as pd
import pytest

import xlpension
from tests.harness.dutch import english_in, visible_texts
from tests.harness.pressing import press_stored
from tests.harness.transition_workbook import MEMBERS, named_rows, transition
from xlpension.addin.macro_workbook import macro_workbook
from xlpension.cli.main import main
from xlpension.messages.errors import InputError
from xlpension.workbook.conversion.buttons import CONVERT_FILE
from xlpension.workbook.conversion.template import template_book

TABLE = "funding,own_funds,solidarity_reserve,compensation,catch_up\n110%,1%,4%,1%,0%\n130%,1%,6%,2%,4%\n"
ROWS = {"120%": ("5%", "1.5%", "2%"), "110%": ("4%", "1%", "0")}
YELLOW = {"priority_funding": [[1.1], [1.3]], "priority_solidarity_reserve": [[0.04], [0.06]]}
YELLOW |= {"priority_catch_up": [[0], [0.04]]}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("priorities")
    assert main(["example", "--members", "10", "-o", str(folder)]) == 0
    for name, text in {"fund": MEMBERS, "table": TABLE, "rates": "age,compensation\n30-44,1%\n45-62,3%\n"}.items():
        (folder / f"{name}.csv").write_text(text)
    return folder


def flags(folder, funding="120%", by_table=True):
    reserve, depot, catch_up = ROWS[funding]
    row = ("own_funds=1%", f"solidarity_reserve={reserve}", f"compensation={depot}", f"catch_up={catch_up}")
    return [
        str(folder / "fund.csv"), f"--mortality={folder / 'synthetic-mortality.csv'}", "--rate=2%", "--date=2027-01-01",
        f"--funding={funding}", "--set=old_arrears=10%",
        *([f"--priorities={folder / 'table.csv'}"] if by_table else (f"--set={each}" for each in row)),
    ]  # fmt: skip


def test_convert_gives_each_member_their_shift_and_a_scaled_compensation(folder, capsys):
    rates, output = f"--compensation-table={folder / 'rates.csv'}", folder / "out.csv"
    capsys.readouterr()
    assert main(["convert", *flags(folder), rates, "-o", str(output), "--json"]) == 0
    summary, table = json.loads(capsys.readouterr().out)["summary"], pd.read_csv(output)
    provisions, standard = summary["provisions"], table["capital"] - table["shift"]
    assert (summary["priority_solidarity_reserve"], summary["catch_up"]) == pytest.approx((0.05, 0.02 * provisions))
    expected = 0.02 * provisions * (table["provision"] / provisions - standard / standard.sum())
    assert table["shift"].tolist() == pytest.approx(expected.tolist(), abs=0.01) and table["shift"].iloc[-1] > 50
    shape = pd.Series([300, 1200, 1050, 0, 0, 0, 0]) / 2550
    assert table["compensation"].tolist() == pytest.approx((0.015 * provisions * shape).tolist(), abs=0.01)


@pytest.mark.parametrize("setting", ["solidarity_reserve=5%", "catch_up=0", "own_funds_eur=10"])
def test_a_setting_beside_its_column_is_refused(folder, capsys, setting):
    assert main(["convert", *flags(folder), "--set", setting]) != 0
    assert "as a setting and in the priority table" in capsys.readouterr().err


def test_each_sensitivity_has_its_own_row_and_the_report_keeps_the_table(folder):
    quick, output = ["--set=scenarios=30", "--set=years=8", "--set=entrants=0"], folder / "plan.json"
    given = [*flags(folder), *quick, "--other-funding=110%"]
    result = transition(*given, output=output)
    for funding, rows in (("120%", result["cohorts"]), ("110%", result["sensitivities"])):
        alone = transition(*flags(folder, funding, by_table=False), *quick, output=output)["cohorts"]
        assert [row["effect"] for row in rows] == pytest.approx([row["effect"] for row in alone], abs=1e-9)
    assert result["settings"]["priorities"][1]["catch_up"] == 0.04
    assert main(["transition", *given, "-o", str(folder / "plan.xlsx")]) == 0
    assert named_rows(folder / "plan.xlsx")[1]("input_priority_catch_up") == [[0], [0.04]]
    assert transition("--from", folder / "plan.xlsx", output=output)["summary"] == result["summary"]


@pytest.fixture(scope="module")
def workbook(folder):
    members = {"ids": [["A"], ["B"]], "ages": [[40], [75]], "pensions": [[9000], [9000]], "counts": []}
    members |= {"pension_ages": [[68], [67]], "member_arrears": [[0.02], [0.2]]}
    book = template_book("nl", {f"input_{name}": rows for name, rows in (YELLOW | members).items()})
    (path := folder / "Invaren.xlsm").write_bytes(macro_workbook(book))
    return path


def test_the_live_sheets_follow_the_yellow_table(workbook):
    __, rows = named_rows(workbook)
    columns = {"id": ["A", "B"], "age": [40, 75], "pension": [9000] * 2, "pension_age": [68, 67]}
    terms = xlpension.Terms(F=1.2, male_share=0.5, solidarity_reserve=0.05)
    plain = xlpension.convert(columns, xlpension.synthetic_table(), xlpension.synthetic_curve(), "2027-01-01", terms)
    provision, standard = plain.conversion.provision, plain.conversion.standard
    missed = provision * [0.02, 0.2]
    shift = 0.02 * provision.sum() * (missed / missed.sum() - standard / standard.sum())
    assert [row[0] for row in rows("output_shift")] == pytest.approx(shift)
    assert [row[1] for row in rows("output_members")] == pytest.approx(standard + shift, abs=0.01)
    assert english_in(visible_texts(workbook.read_bytes())) == {}


def test_the_button_follows_the_yellow_table_and_names_a_gap_in_it(workbook, folder):
    paths = folder / "fund.csv", folder / "button.csv", folder / "button.xlsx"
    __, message = press_stored(workbook, CONVERT_FILE.macro, *paths, old_arrears=0.1)
    table = pd.read_csv(paths[1], sep=";", decimal=",")
    assert table.iloc[:, 2].sum() == pytest.approx(1.15 * table.iloc[:, 1].sum()) and table.iloc[-1, -1] > 50, message
    with pytest.raises(InputError, match="sheet Priority table, row 7: catch_up"):
        press_stored(workbook, CONVERT_FILE.macro, *paths, priority_catch_up=[[0], [None]])
