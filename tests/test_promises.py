"""What was released keeps working. The files of a format are never regenerated; a new format gets a new folder."""

import re
from pathlib import Path

import pytest

from tests.harness.interface import interface
from tests.harness.sheet_expectations import assert_matches_reference
from tests.harness.stored import stored_values
from xlpension.addin.package import parts
from xlpension.address_book import FORMAT_VERSION
from xlpension.cli.main import main

FORMATS = [Path(__file__).parent / "data" / f"format{version}" for version in range(1, FORMAT_VERSION + 1)]
if not FORMATS[-1].is_dir():  # The newest format is frozen when it is released.
    FORMATS.pop()
WORKBOOKS = [path for folder in FORMATS for path in sorted(folder.glob("*.xls?"))]
WITH_MACROS = [path for path in WORKBOOKS if path.suffix == ".xlsm"]


def name_of(path):
    return f"{path.parent.name}/{path.name}"


def test_no_promised_name_has_gone():
    today = set(interface())
    for folder in FORMATS:
        promised = (folder / "interface.txt").read_text(encoding="utf-8").splitlines()
        assert len(promised) > 1000 and sorted(set(promised) - today) == []


@pytest.mark.parametrize("old", WORKBOOKS, ids=name_of)
def test_defined_names_keep_their_addresses(old, shipped):
    """A LAMBDA has a formula instead of an address, which may be mended."""
    pattern = rb'<definedName name="(?!_xlnm|xlp_)(\w+)"[^>]*>((?:[^<(]+!)[^<(]+(?=<))?'
    before, now = (
        set(re.findall(pattern, parts(path.read_bytes())["xl/workbook.xml"])) for path in (old, shipped / old.name)
    )
    assert any(address for _, address in before) and before <= now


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
        calc.recalculate()
        assert calc.value("master_check") != "OK"
        told = calc.press("Transitie berekenen" if kind == "transition" else "Simuleren")
        assert calc.value("master_check") == "OK" and (told == [] or kind == "transition")


@pytest.mark.parametrize("old", [path for path in WORKBOOKS if path.stem == "Waarderingskader"], ids=name_of)
def test_a_saved_waarderingskader_can_be_rebuilt(tmp_path, old):
    assert main(["build", "--from", str(old), "-o", str(tmp_path / "new.xlsm")]) == 0
    assert_matches_reference(stored_values(tmp_path / "new.xlsm"), "deficit")


def test_the_workbooks_of_format_2_can_be_renewed(tmp_path):
    """Those of format 1 are renewed, input by input, in the tests of that job."""
    assert main(["batch", str(FORMATS[1]), "-o", str(tmp_path), "--set", "scenarios=20"]) == 0
    for old in FORMATS[1].glob("*.xlsm"):
        assert stored_values(tmp_path / old.name)("master_check") == [["OK"]]
