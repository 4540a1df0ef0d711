import hashlib
import shlex
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from tests.harness.stored import stored_values
from xlpension.cli.main import main
from xlpension.running import limits

DATA = Path(__file__).parents[1] / "data"
BASIS = "--mortality synthetic-mortality.csv --curve synthetic-curve.csv --date 2027-01-01"
EXAMPLE = f"convert synthetic-members.csv {BASIS}"


@pytest.fixture(autouse=True)
def example_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["example", "--members", "300"]) == 0


def run(line):
    return main(shlex.split(line))


def test_the_reference_fund_to_the_cent(public_data, capsys):
    tables = [part for path in public_data.glob("AG2024*.csv") for part in ("--mortality", str(path))]
    rest = shlex.split("--date 2027-01-01 --funding 1.2 --male-share 0.5 --payments monthly -o out.csv")
    assert (
        main(
            [
                "convert",
                str(DATA / "members.csv"),
                *tables,
                "--curve",
                str(public_data / "dnb_rts_2026-10-31.csv"),
                *rest,
            ]
        )
        == 0
    )
    found = [line.split(",")[:3] for line in Path("out.csv").read_text().splitlines()]
    assert found == [line.split(",") for line in (DATA / "members-expected.csv").read_text().splitlines()]
    assert "0.2522236231" in capsys.readouterr().out


def test_the_capital_in_the_file_adds_up_to_the_assets_less_the_reserves():
    assert run(f"{EXAMPLE} --assets 34.567.890,12 --set operational_reserve_eur=500000 -o out.csv") == 0
    assert sum(map(Decimal, pd.read_csv("out.csv", dtype=str).capital)) == Decimal("34067890.12")


def test_every_format_gives_the_same_result():
    members = pd.read_csv("synthetic-members.csv", parse_dates=["birth_date"])
    members.to_excel("members.xlsx", index=False, startrow=2)
    members.to_parquet("members.parquet")
    members.to_csv("members.txt", sep=";", decimal=",", date_format="%d-%m-%Y", index=False, encoding="utf-16")
    run(f"{EXAMPLE} --funding 110% -o out.csv")
    for source, target, read in (
        ("members.xlsx", "out.parquet", pd.read_parquet),
        ("members.parquet", "out.xlsx", lambda name: pd.read_excel(name, engine="openpyxl")),
        ("members.txt", "dutch.csv --dutch", lambda _: pd.read_csv("dutch.csv", sep=";", decimal=",")),
    ):
        assert run(f"convert {source} {BASIS} --funding 1,1 -o {target}") == 0
        pd.testing.assert_frame_equal(read(target), pd.read_csv("out.csv"), check_dtype=False)


def test_the_report(open_in_calc):
    settings = "--funding 1.02 --set own_funds=1% --set compensation=6% --lang en"
    assert run(f"{EXAMPLE} {settings} -o out.csv --report report.xlsx --explain SYN00002") == 0
    rows, calc = pd.read_csv("out.csv"), open_in_calc("report.xlsx")
    calc.recalculate()
    for values in (calc.values, stored_values("report.xlsx")):
        assert values("master_check") == [["OK"]]
        assert {row[0]: row[1] for row in values("Summary!B1:C60")}["Legal limits breached"] == 2
        assert values("output_balance")[7][0] == pytest.approx(rows.capital.sum(), abs=1e-6)
        assert values("'By age'!E22")[0][0] == pytest.approx(rows.capital[rows.age.between(25, 29.99)].sum(), abs=1e-6)
        assert values("'One member'!D7")[0][0] == pytest.approx(rows.capital[1], abs=0.01)
    assert calc.errors() == []
    assumptions = [cell for row in calc.values("Assumptions!B1:D70") for cell in row]
    assert hashlib.sha256(Path("synthetic-members.csv").read_bytes()).hexdigest() in assumptions
    calc.type("'By status'!E21", calc.value("'By status'!E21") + 0.01)
    calc.recalculate()
    assert calc.value("master_check") == "ERROR"


def test_a_report_from_cash_flows_alone_and_without_member_data():
    Path("flows.csv").write_text("id,1,2\nsecret,100,100\nother,50,0\n")
    assert run("convert --cash-flows flows.csv --rate 2% --date 2027-01-01 --funding 1.1 --report report.xlsx") == 0
    assert stored_values("report.xlsx")("master_check") == [["OK"]]
    assert not any("secret" in str(row) for sheet in openpyxl.load_workbook("report.xlsx") for row in sheet.values)


def test_an_id_like_a_formula_stays_text():
    Path("odd.csv").write_text("id,age,pension,pension_age\n=1+1,70,100,67\n007,40,100,67\n")
    line = f"convert odd.csv {BASIS} --funding 1.1 --male-share 50%"
    assert run(f"{line} -o out.xlsx --report report.xlsx --explain =1+1") == run(f"{line} -o out.csv") == 0
    ids, explained = (
        openpyxl.load_workbook("out.xlsx").active["A2:A3"],
        openpyxl.load_workbook("report.xlsx")["Eén deelnemer"]["D4"],
    )
    assert [(cell.value, cell.data_type) for cell in (ids[0][0], ids[1][0], explained)] == [
        ("=1+1", "s"),
        ("007", "s"),
        ("=1+1", "s"),
    ]
    assert pd.read_csv("out.csv", dtype=str).id.tolist() == ["'=1+1", "007"]


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("--funding 120 -o out.csv", "write 120%"),
        ("-o out.csv", "either the funding ratio or the assets"),
        ("--funding 1.2 -o synthetic-curve.csv", "would replace the input"),
        ("--funding 1.2 -o out.csv --report report.pdf", "must end in .xlsx"),
        ("--funding 1.2 -o out.csv --explain 1", "no member has the id '1'"),
        ("--funding 1.2 -o out.csv --payments weekly", "one of monthly, mid-year, advance"),
        ("--funding 1.2 -o out.xlsx --report report.xlsx", "300 rows do not fit in Excel"),
    ],
)
def test_a_refusal_writes_nothing(tmp_path, capsys, monkeypatch, rest, message):
    monkeypatch.setattr(limits, "EXCEL_ROWS", 100)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert run(f"{EXAMPLE} {rest}") == 1
    assert message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_csv_to_csv_loads_no_heavy_library():
    script = "import sys; from xlpension.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    arguments = shlex.split(f"{EXAMPLE} --funding 1.2 -o out.csv")
    loaded = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, check=True).stdout.split()
    assert Path("out.csv").exists() and not {b"pandas", b"scipy", b"xlsxwriter", b"xlwings"} & set(loaded)


def test_example_keeps_a_users_file(capsys):
    assert run("example --members 300") == 0
    Path("scenarios.csv").write_text("mine")
    assert run("example --members 300") == 1
    assert "scenarios.csv: exists" in capsys.readouterr().err and Path("scenarios.csv").read_text() == "mine"


def test_a_pool_starts_from_the_result(capsys):
    run(f"{EXAMPLE} --funding 1.2 -o out.csv")
    run("simulate collective --members out.csv --set scenarios=5 -o pool.xlsx")
    rows = pd.read_csv("out.csv")
    by_horizon = stored_values("pool.xlsx")("'Per horizon'!F5:F154")
    assert sum(cell for (cell,) in by_horizon) == pytest.approx(rows.capital[rows.age >= rows.pension_age].sum())
