from pathlib import Path

import openpyxl
import pytest

from tests.harness.office import properties
from tests.harness.original import write_original
from tests.harness.sheet_expectations import assert_matches_reference
from tests.harness.stored import stored_values
from xlpension.cli.main import main
from xlpension.workbook.waarderingskader.yellow_cells import YELLOW_NAMES

pytestmark = pytest.mark.usefixtures("empty_folder")


@pytest.mark.parametrize("name", ["old.xls", "old.xlsx", "old.xlsm"])
def test_the_original_layout_whatever_its_sheet_is_called(tmp_path, capsys, name):
    write_original(tmp_path / name, ["Mijn blad"], C8="120%")
    assert main(["build", "--from", name, "-o", "new.xlsm"]) == 0
    assert_matches_reference(stored_values("new.xlsm"), "surplus_old_fund")
    assert "sheets that are not carried over: 'Uitleg'" in capsys.readouterr().err


@pytest.mark.parametrize("suffix", ["xlsm", "xlsx"])
def test_our_own_workbook_comes_back_the_same(capsys, suffix):
    Path("fund.csv").write_text("age,count,entitlement\n30,2.5,7\n70,3,11\n")
    settings = ["--set", "fan_age=40", "--set", "vaste_daling=1%", "--set", "b=0.0123456789012345", "--lang", "en"]
    main(["build", "--fund", "fund.csv", *settings, "-o", f"first.{suffix}"])
    assert main(["build", "--from", f"first.{suffix}", "-o", f"second.{suffix}"]) == 0
    first, second = (stored_values(f"{name}.{suffix}") for name in ("first", "second"))
    for name in (*YELLOW_NAMES, "xlpension_language"):
        assert first(name) == second(name)
    assert len([line for line in capsys.readouterr().err.splitlines() if "calculated with" not in line]) == 1


def test_after_a_user_has_worked_in_it(open_in_calc, shipped, tmp_path, capsys):
    calc = open_in_calc(shipped / "Waarderingskader.xlsx")
    calc.type("C8", "=1+0.1")
    calc.type("AS3", "mijn notitie")
    calc.type("input_N_list", [2, 3, 4, 6, 7, 8, 9, 11])
    calc.document.Sheets.insertNewByName("Eigen", 9)
    calc.recalculate()
    calc.document.storeToURL((tmp_path / "saved.xls").as_uri(), properties(FilterName="MS Excel 97"))
    calc.document.Sheets.getByIndex(0).Rows.insertByIndex(1, 2)
    calc.document.storeToURL((tmp_path / "saved.xlsx").as_uri(), properties(FilterName="Calc MS Excel 2007 XML"))
    for name, formula_at, note_at in (("saved.xls", "C8", "AS3"), ("saved.xlsx", "C10", "")):
        assert main(["build", "--from", name, "--set", "N=4", "-o", "new.xlsx"]) == 0
        values, said = stored_values("new.xlsx"), capsys.readouterr().err
        assert (values("C8"), values("C3"), values("input_N_list")[-1]) == ([[1.1]], [[4]], [11])
        assert all(part in said for part in ("'Eigen'", f"replaced by their values: {formula_at}", note_at))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"C8": 95}, "sheet 'Blad1', cell C8: F (funding ratio) is 95"),
        ({"T96": None}, "cell T96: alpha2 (quantile 2) is empty"),
        ({"C3": "=5*2"}, "cell C3"),
        ({f"B{row}": row + 4 for row in range(17, 80)}, "B17:B79 has the ages 21 to 83"),
        ({"C40": -1}, "cell C40 is -1"),
        ({"sheets": ["A", "B"]}, "'A', 'B' each have the yellow cells; choose one with --sheet"),
        ({"sheets": []}, "no sheet has the Waarderingskader's numbers"),
    ],
)
def test_what_cannot_be_read_is_refused_by_its_cell(tmp_path, capsys, changes, message):
    write_original(tmp_path / "old.xlsx", **changes)
    assert main(["build", "--from", "old.xlsx"]) == 1
    assert message in capsys.readouterr().err and not Path("Waarderingskader.xlsm").exists()


def test_a_later_format_a_summary_and_the_source_itself_are_refused(shipped, capsys):
    book = openpyxl.load_workbook(shipped / "Waarderingskader.xlsx")
    ((sheet, cell),) = book.defined_names["xlpension_format"].destinations
    book[sheet][cell] = 99
    book.save("later.xlsx")
    main(["build"])
    Path("table.csv").write_text("N\n5\n")
    main(["batch", "table.csv", "-o", "."])
    for source, message in (
        ("later.xlsx", "format version 99"),
        ("summary.xlsx", "of the kind 'summary'"),
        ("Waarderingskader.xlsm", "would replace the input"),
    ):
        assert main(["build", "--from", source, "-o", "Waarderingskader.xlsm"]) == 1
        assert message in capsys.readouterr().err
