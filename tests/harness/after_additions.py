"""Run by test_address_book.py on a copy of the package to which it has added settings and an exhibit."""

import json
import sys
from pathlib import Path

from tests.harness.pressing import press_stored
from tests.harness.transition_workbook import QUICK, quick_workbook
from xlpension.addin.build import waarderingskader_bytes
from xlpension.addin.macro_workbook import macro_workbook
from xlpension.addin.simulation_files import example_workbook
from xlpension.model.waarderingskader.inputs import Inputs
from xlpension.workbook.conversion.template import template_book

DATA, folder = Path(__file__).parents[1] / "data", Path(sys.argv[1])
built = {
    "Transitie": quick_workbook(),
    "Invaren": macro_workbook(template_book()),
    "Contracten": example_workbook("contracts"),
    "Waarderingskader": waarderingskader_bytes(Inputs()),
}
for stem, data in built.items():
    (folder / f"{stem}.xlsm").write_bytes(data)
(members := folder / "members.csv").write_text("id,age,sex,pension,pension_age\nA,70,M,100,67\n")

(folder / "reports").mkdir()
pressed = {}
for age, source in {"new": folder, "format1": DATA / "format1", "format2": DATA / "format2"}.items():
    outputs = folder / f"{age}.csv", folder / "reports" / f"{age}.xlsx"
    pressed[age] = {
        "simulate": press_stored(source / "Contracten.xlsm", "XlpensionSimulate", scenarios=20),
        "convert": press_stored(source / "Invaren.xlsm", "XlpensionConvertFile", members, *outputs),
        "restore": press_stored(source / "Waarderingskader.xlsm", "XlpensionRestoreExample", "yes"),
    }
    if age != "format1":
        pressed[age]["transition"] = press_stored(source / "Transitie.xlsm", "XlpensionCalculateTransition", **QUICK)
print(json.dumps(pressed))
