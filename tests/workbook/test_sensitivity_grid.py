"""The live grid of the Waarderingskader, and a table of the user's own beside it."""

import openpyxl
import pytest

from tests.harness.stored import stored_values
from xlpension.cli.main import main

SHEET, X0 = "Gevoeligheidsraster", 0.06247016730360537
"""x(0) at F = 95% and N = 10, by the reference. It is proportional to 1 − F."""


def test_the_grid_follows_its_yellow_cells_without_a_button(open_in_calc, shipped):
    calc = open_in_calc(shipped / "Waarderingskader.xlsm")
    fundings = [0.05, *(0.81 + i / 100 for i in range(39))]
    calc.type("input_grid_F", fundings)
    calc.type(f"{SHEET}!V7", 10)
    calc.recalculate()
    infeasible, *cuts = (row[-1] for row in calc.values("sensitivity_grid"))
    assert cuts == pytest.approx([X0 * (1 - F) / 0.05 for F in fundings[1:]], abs=1e-12) and infeasible == "kan niet"
    calc.type("input_grid_age", 86)
    calc.recalculate()
    # Of two payments, the second is cut by x(0)/10.
    assert calc.value(f"{SHEET}!V23") == pytest.approx(-X0 / 10 / (1 + 1.010050167084168))
    assert calc.value(f"{SHEET}!B6").endswith(" 86") and calc.errors() == []

    calc.type(f"{SHEET}!X1", "=WK_VD_SHORT($Waarderingskader.B3:C11;$Waarderingskader.C17:C79;input_entitlements;10)")
    calc.type(f"{SHEET}!X2", "=WK_WHY(X1)")
    calc.recalculate()
    assert calc.values(f"{SHEET}!X1:X2") == [[pytest.approx(0.0064507, abs=1e-7)], [""]]


def test_renewing_keeps_the_grids_yellow_cells(shipped, tmp_path):
    book = openpyxl.load_workbook(shipped / "Waarderingskader.xlsm", data_only=True)
    book[SHEET]["B47"], book[SHEET]["V7"] = 0.9, 10
    book.save(tmp_path / "old.xlsx")
    assert main(["build", "--from", str(tmp_path / "old.xlsx"), "-o", str(tmp_path / "new.xlsm")]) == 0
    assert stored_values(tmp_path / "new.xlsm")("sensitivity_grid")[-1][-1] == pytest.approx(2 * X0)
