"""A small transition workbook, and the files to try it on."""

import io
import json
import zipfile
from functools import cache

from xlpension.addin.macro_workbook import macro_workbook
from xlpension.addin.transition_file import example_transition
from xlpension.cli.main import main
from xlpension.tables.options import DETECT
from xlpension.tables.workbook_outline import read_outline
from xlpension.workbook.saved_cells import SavedCells

QUICK = {"scenarios": 40, "years": 12, "sensitivities": "no", "reserve_test": "no"}
MEMBERS = """id,age,sex,status,pension,pension_age,pension_base
a,30,M,active,3000,68,30000
b,45,F,active,12000,68,40000
c,62,M,active,25000,68,35000
d,50,F,deferred,6000,68,0
e,60,M,deferred,9000,68,0
f,70,F,retired,20000,67,0
g,85,M,retired,14000,67,0
"""


@cache
def quick_workbook(language="nl"):
    return macro_workbook(example_transition(language, curve=None, contribution=0.25, **QUICK))


def transition(*arguments, output):
    """The JSON of a run that must succeed."""
    assert main(["transition", *map(str, arguments), "-o", str(output)]) == 0
    return json.loads(output.read_text(encoding="utf-8"))


def named_rows(path):
    """The sheets' names, and for each defined name its stored rows, without the blank ones at the end."""
    saved = SavedCells(read_outline(path), DETECT)

    def rows(name):
        area = saved.areas[name]
        grid, columns = saved.grids[area.sheet], range(area.left, area.left + area.width)
        found = [[grid.value(row, column) for column in columns] for row in range(area.top, area.top + area.height)]
        while found and all(cell in (None, "") for cell in found[-1]):
            found.pop()
        return found

    return list(saved.outline.visible), rows


def retyped(data, old, new):
    """A workbook's bytes with another text in the cells that have the text `old`."""
    changed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(changed, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(f"<t>{old}</t>".encode(), f"<t>{new}</t>".encode()))
    return changed.getvalue()
