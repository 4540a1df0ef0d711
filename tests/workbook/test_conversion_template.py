"""The shipped template in LibreOffice, and its functions through xlwings' conversion."""

import csv
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.harness.stored import stored_values
from tests.harness.udf_server import MISSING, PythonError, column
from xlpension.cli.main import main
from xlpension.outputs.result_headers import DUTCH_HEADERS

DATA = Path(__file__).parents[1] / "data"


@pytest.fixture
def calc(open_in_calc, shipped):
    return open_in_calc(shipped / "Invaren.xlsm")


def test_recalculating_gives_the_stored_values(calc, shipped):
    calc.recalculate()
    assert calc.errors() == [] and calc.value("master_check") == "OK"
    stored = stored_values(shipped / "Invaren.xlsm")
    for found, expected in zip(calc.values("output_members")[:15], stored("output_members"), strict=False):
        assert found == pytest.approx(expected)


def test_the_reference_fund_typed_in_with_loaded_tables(calc, public_data):
    calc.press("Sterftetafel laden", *sorted(public_data.glob("AG2024*.csv")))
    calc.press("Rentecurve laden", public_data / "dnb_rts_2026-10-31.csv")
    calc.type("Deelnemers!C5:I30", None)
    members = np.loadtxt(DATA / "members.csv", delimiter=",", skiprows=1)[:, 1:]
    calc.range("Deelnemers!D6:F12").setDataArray(tuple(map(tuple, members.tolist())))
    calc.type("input_member", 3)
    calc.recalculate()
    expected = np.loadtxt(DATA / "members-expected.csv", delimiter=",", skiprows=1)[:, 1:]
    assert np.array(calc.values("Deelnemers!J6:K12")) == pytest.approx(expected, abs=0.005)
    assert calc.values("output_balance")[-1][0] == pytest.approx(0.2522236231, abs=1e-10)
    assert calc.value("master_check") == "OK"


def test_one_member_is_found_by_id_or_row_and_an_unknown_one_is_said(calc):
    for typed, row in ((" syn28", 2), ("3", 3), (400, 0)):
        calc.type("input_member", typed)
        calc.recalculate()
        shown = [cell for (cell,) in calc.values("'Eén deelnemer'!L5:L12")]
        assert calc.errors() == [] and calc.value("master_check") == "OK" and shown[0] == row
        assert bool(calc.value("'Eén deelnemer'!E4")) == (row == 0)
        age = 18 + 5 * row
        outcome = [f"SYN{age}", age, 68, 400 * (age - 22), "", *calc.values("output_members")[row - 1][:2]]
        assert shown[1:] == (outcome if row else [""] * 7)


def test_settings_reach_the_results_and_bad_input_is_explained(calc):
    for name, value in {"F": None, "assets": 5e7, "compensation_eur": 4e6, "N": 12}.items():
        calc.type(f"input_{name}", value)
    calc.recalculate()
    assert (calc.values("output_balance")[7], calc.value("G3"), calc.value("master_check")) == ([46e6], 4, "OK")
    calc.type("Deelnemers!E7", -1)
    calc.recalculate()
    assert "pensioen in rij 3 is -1" in calc.value("status")
    assert calc.value("output_members") is None and calc.value("master_check") == "FOUT"


def test_the_button_converts_a_file_as_the_command_does(calc, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    main(["example", "--members", "50"])
    basis = ["--mortality", "synthetic-mortality.csv", "--curve", "synthetic-curve.csv", "--date", "2027-01-01"]
    main(["convert", "synthetic-members.csv", *basis, "--funding", "1.2", "--set", "own_funds=1%", "-o", "command.csv"])
    calc.type("input_own_funds", 0.01)
    (message,) = calc.press(
        "Bestand invaren", *(tmp_path / name for name in ("synthetic-members.csv", "b.xlsx", "r.xlsx"))
    )
    assert message.text.startswith("50 rijen ingevaren")
    pd.testing.assert_frame_equal(
        pd.read_excel("b.xlsx", engine="openpyxl").drop(columns="status"),
        pd.read_csv("command.csv").drop(columns="status").rename(columns=DUTCH_HEADERS),
        check_dtype=False,
    )
    assert stored_values("r.xlsx")("master_check") == [["OK"]]

    with Path("synthetic-members.csv").open("a", newline="") as file:
        csv.writer(file).writerow(["SYN00001", "1960-01-01", "M", "retired", 5, 67, 0])
    (message,) = calc.press(
        "Bestand invaren", *(tmp_path / name for name in ("synthetic-members.csv", "c.xlsx", "s.xlsx"))
    )
    assert message.is_warning and "rij 52" in message.text and not Path("c.xlsx").exists()


def test_the_small_functions_by_hand(udf_server):
    assert udf_server.call("WK_RULE_Q", 4.0, ((0.0, 0.5, 1.5, 9.0),)) == [[0], [0.25], [0.5], [1]]
    assert udf_server.call("WK_DISCOUNT", 0.25, 2.0) == [[pytest.approx(0.64)]]
    deaths, left_out = column([0.0, 0.5, 1.0]), [MISSING] * 4
    found = udf_server.call("WK_ANNUITY", column([0.0, 1.0]), 1.0, 0.25, deaths, *left_out, "advance")
    assert np.ravel(found) == pytest.approx([0.8 + 0.32, 1.4])
    fund = (2.0, 1.5, 0.0, 100.0, 0.0, 0.0, deaths, *left_out, *[MISSING] * 3)
    assert udf_server.call("WK_RULE_X", *fund, (("advance", "payments"),)) == [[pytest.approx(0.5 * 250 / 150)]]
    with pytest.raises(PythonError, match="settings has the name 'betaling'"):
        udf_server.call("WK_RULE_X", *fund, (("advance", "betaling"),))
