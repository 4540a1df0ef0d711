"""Every result says which version calculated it."""

import json

import openpyxl
import pyarrow.parquet
import pytest

import xlpension
from tests.harness.dutch import visible_texts
from xlpension.cli.main import main

VERSION = xlpension.__version__
FUND = "synthetic-fund.csv --mortality synthetic-mortality.csv --rate 2% --date 2027-01-01 --funding 120%"
FEW = "--set scenarios=4 --set years=12"


@pytest.fixture(autouse=True)
def example(empty_folder, capsys):
    assert main(["example", "--members", "20"]) == 0
    capsys.readouterr()


def test_the_version_is_above_the_last_release():
    assert tuple(map(int, VERSION.split("."))) > (0, 1, 0)


@pytest.mark.parametrize(
    "command",
    [f"convert {FUND}", "inspect synthetic-fund.csv", f"simulate delayed {FEW}", f"scenarios -o p.npz {FEW}"],
)
def test_a_command_gives_it_in_json_and_in_its_first_note(command, capsys):
    assert main([*command.split(), "--json"]) == 0
    said = capsys.readouterr()
    assert json.loads(said.out)["version"] == VERSION
    assert said.err.partition("note: ")[2].startswith(f"calculated with xlpension {VERSION}\n")


def test_tables_of_results_carry_it():
    for name in ("capital.xlsx", "capital.parquet"):
        assert main(f"convert {FUND} -o {name}".split()) == 0
    assert openpyxl.load_workbook("capital.xlsx").properties.creator == f"xlpension {VERSION}"
    assert pyarrow.parquet.read_schema("capital.parquet").metadata[b"xlpension_version"] == VERSION.encode()


@pytest.mark.parametrize("command", [f"transition {FUND} {FEW}", f"simulate delayed {FEW}"])
def test_the_results_that_a_button_also_writes_carry_it(command, tmp_path):
    for name in ("out.xlsx", "out.json"):
        assert main([*command.split(), "-o", name]) == 0
    assert json.loads((tmp_path / "out.json").read_bytes())["version"] == VERSION
    assert any(
        f"erekend met xlpension {VERSION}" in text for text in visible_texts((tmp_path / "out.xlsx").read_bytes())
    )
