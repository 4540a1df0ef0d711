"""What was released keeps working. The files of a format are never regenerated; a new format gets a new folder."""

import re
from pathlib import Path

import pytest

from tests.harness.interface import interface
from tests.harness.sheet_expectations import assert_matches_reference
from tests.harness.stored import stored_values
from xlpension.addin.package import parts
from xlpension.cli.main import main

FORMAT_1 = Path(__file__).parent / "data" / "format1"
WORKBOOKS = sorted(FORMAT_1.glob("*.xls?"))
WITH_MACROS = [path for path in WORKBOOKS if path.suffix == ".xlsm"]


def name_of(path):
    return path.name


def test_no_promised_name_has_gone():
    promised = (FORMAT_1 / "interface.txt").read_text(encoding="utf-8").splitlines()
    assert len(promised) > 1000 and sorted(set(promised) - set(interface())) == []


@pytest.mark.parametrize("old", WORKBOOKS, ids=name_of)
def test_defined_names_keep_their_addresses(old, shipped):
    pattern = rb'<definedName name="(?!_xlnm)(\w+)">([^<]+)'
    before, now = (
        set(re.findall(pattern, parts(path.read_bytes())["xl/workbook.xml"])) for path in (old, shipped / old.name)
    )
    assert before and before <= now


@pytest.mark.parametrize("old", WITH_MACROS, ids=name_of)
def test_a_saved_workbook_calculates_and_its_buttons_work(open_in_calc, old):
    calc = open_in_calc(old)
    calc.recalculate()
    assert calc.errors() == [] and calc.value("master_check") == "OK"
    kind = calc.value("xlpension_kind")
    if kind == "waarderingskader":
        assert calc.press("Gevoeligheid") == [] and calc.press("Zelftest")[0].text.startswith("Zelftest geslaagd")
    elif kind != "conversion":
        calc.type("input_scenarios", 20)
        assert calc.press("Simuleren") == [] and calc.value("master_check") == "OK"


@pytest.mark.parametrize("suffix", ["xlsm", "xlsx"])
def test_a_saved_waarderingskader_can_be_rebuilt(tmp_path, suffix):
    assert (
        main(["build", "--from", str(FORMAT_1 / f"Waarderingskader.{suffix}"), "-o", str(tmp_path / "new.xlsm")]) == 0
    )
    assert_matches_reference(stored_values(tmp_path / "new.xlsm"), "deficit")
