"""Adding a setting or an exhibit moves no released cell, and breaks no button of a saved workbook."""

import json
import os
import re
import shutil
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pytest

from tests.harness.pressing import press_stored
from tests.harness.transition_workbook import named_rows
from tools.addresses import addresses_in
from xlpension.address_book import FORMAT_VERSION, entries
from xlpension.messages.errors import InputError
from xlpension.model.parameters import Parameter
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.transition.inputs import FORM
from xlpension.workbook.transition.settings import write_plan
from xlpension.workbook.yellow import yellow_cells

ROOT = Path(__file__).parents[2]
FROZEN = {int(folder.name[-1]): addresses_in(folder) for folder in sorted((ROOT / "tests" / "data").glob("format?"))}
FIELD = '    added_{}: float = share("added {}", 0.125, group="Added", help="For this test.")\n'
# Each is the first field of its model: the worst place if the order of the fields decided anything.
MODELS = {
    "plan": ("transition/plan.py", "Plan"),
    "terms": ("standard_rule/entitlement_terms.py", "EntitlementTerms"),
    "contract": ("contracts/terms.py", "ContractTerms"),
    "note": ("waarderingskader/inputs.py", "Inputs"),
}
EXHIBIT = """
from xlpension.display.exhibit import Exhibit, Field
from xlpension.display.report import Page

_ADDED = Exhibit("Added", [Field("One", ".0f", "one")], name="added", room=8, source=lambda result: {"one": [1]})
PLACE, PAGES = 15, [Page("Added", "Added", "", [_ADDED])]
"""


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """The workbooks of a copy of the source with four more settings and one more exhibit, and what its buttons do."""
    folder = tmp_path_factory.mktemp("extended")
    package = Path(shutil.copytree(ROOT / "xlpension", folder / "xlpension"))
    for name, (file, model) in MODELS.items():
        source = (package / "model" / file).read_text(encoding="utf-8")
        first = source.index("    # fmt: off", source.index(f"class {model}:"))
        added = source[:first] + FIELD.format(name, name) + source[first:]
        (package / "model" / file).write_text(added, encoding="utf-8")
    (package / "outputs" / "transition_report" / "added.py").write_text(EXHIBIT, encoding="utf-8")
    command = [sys.executable, "-m", "tests.harness.after_additions", folder]
    run = subprocess.run(command, cwd=folder, env=os.environ | {"PYTHONPATH": str(ROOT)}, capture_output=True)
    assert run.returncode == 0, run.stderr.decode()
    return folder, json.loads(run.stdout)


def test_the_address_book_has_the_names_of_each_frozen_format():
    for version, kinds in FROZEN.items():
        for kind, names in kinds.items():
            assert names == {x.name: (x.sheet, x.cells) for x in entries(kind).values() if x.first_format <= version}


def test_a_frozen_format_gets_no_new_names(shipped):
    for kind, names in addresses_in(shipped).items():
        assert {name: names[name] for name in entries(kind)} == {x.name: x[1:3] for x in entries(kind).values()}
        assert FORMAT_VERSION not in FROZEN or set(names) == set(entries(kind)), "raise FORMAT_VERSION"


def test_additions_move_no_released_cell_and_share_none(extended):
    now = addresses_in(extended[0])
    for kind, names in now.items():
        assert FROZEN[2][kind].items() <= names.items()
        areas = {name: Area.at(cells).on(sheet) for name, (sheet, cells) in names.items()}
        shared = [pair for pair in combinations(areas, 2) if areas[pair[0]].overlaps(areas[pair[1]])]
        assert [pair for pair in shared if re.search("added", "".join(pair))] == []


@pytest.mark.parametrize(
    ("stem", "name"),
    [
        ("Transitie", "plan"),
        ("Transitie", "terms"),
        ("Invaren", "terms"),
        ("Contracten", "contract"),
        ("Waarderingskader", "note"),
    ],
)
def test_an_added_setting_has_a_yellow_cell_with_its_default(extended, stem, name):
    assert named_rows(extended[0] / f"{stem}.xlsm")[1](f"input_added_{name}") == [[0.125]]


def test_the_buttons_of_saved_workbooks_work_without_the_additions(extended):
    """`press_stored` has already refused any name that a workbook lacks."""
    new, old = extended[1]["new"], [extended[1][name] for name in ("format1", "format2")]
    assert new["transition"][0]["output_added"] == [[1]] and new["transition"][0]["used_input_added_plan"] == [[0.125]]
    assert new["restore"][0]["input_added_note"] == new["simulate"][0]["used_input_added_contract"] == [[0.125]]
    assert "added" not in json.dumps([written for each in old for written, __ in each.values()])
    assert old[1]["simulate"][0]["output_summary"] == new["simulate"][0]["output_summary"]
    assert old[1]["transition"][0]["output_effects"] and old[0]["simulate"][0]["output_summary"]
    for name in ("format1", "format2"):
        # One member gets all the assets, which are 120% of the provision.
        header, row = (line.split(";") for line in (extended[0] / f"{name}.csv").read_text("utf-8-sig").splitlines())
        assert float(row[header.index("ratio")].replace(",", ".")) == pytest.approx(1.2)


def test_a_button_refuses_to_fill_yellow_cells_that_an_older_format_lacks(tmp_path):
    (file := tmp_path / "cycle.csv").write_text("age,equity\n30,0.8\n60,0.4\n")
    with pytest.raises(InputError, match="older format"):
        press_stored(ROOT / "tests/data/format1/Contracten.xlsm", "XlpensionLoadContractsLifeCycle", file)


def test_two_inputs_cannot_have_one_cell():
    sheet = Book("test", "Test").add_sheet("Test")
    yellow_cells(sheet, "C3:C5", Parameter("a", "a", 0, 0, 1), [0])
    with pytest.raises(ValueError, match="input_b and input_a share"):
        yellow_cells(sheet, "C5", Parameter("b", "b", 0, 0, 1), [0])


@pytest.mark.parametrize("count", [0, 9])
def test_newer_settings_make_way_for_a_long_list_of_funding_ratios(count):
    sheet = Book("transition-report", "").add_sheet("Plan")
    write_plan(sheet, FORM, {"input_other_funding": [[1.1]] * count})
    listed, newer = (sheet.book.names[f"input_{name}"] for name in ("other_funding", "spreading_capital_low"))
    assert listed.relative == f"Plan!F29:F{28 + max(count, 4)}" and newer.left == listed.left
    assert newer.top > listed.top + listed.height
