"""`build --from` and `batch FOLDER` on every kind of workbook, with every yellow cell changed."""

import datetime as dt
import json
import shutil
from pathlib import Path

import openpyxl
import pytest

from tests.harness.office import properties
from tests.harness.scenarios import dnb_sheets, write_sheets
from tests.harness.stored import stored_values, without_blanks
from xlpension.cli.main import main
from xlpension.messages.language import in_both, option

pytestmark = pytest.mark.usefixtures("empty_folder")

FORMAT_1 = Path(__file__).parents[1] / "data" / "format1"
DEATHS = [[None, None]] * 20 + [[0.0001 * 1.1**year * trend for trend in (1, 0.9)] for year in range(91)]
MORTALITY = {"men": DEATHS, "women": [[q and q * 0.8 for q in row[:2]] for row in DEATHS], "table_year": 2025}
SCENARIOS = {
    "kappa": -0.1, "crisis_chance": 0.01, "crisis_return": -0.2, "scenarios": 60, "seed": 7, "source": "var",
    "scenario_file": "elders/dnb é.xlsx", "r": 0.021, "premium": 0.031, "sigma": 0.17, "w": 0.41,
    "var_means": [[0.0512345678901234, 0.02, 0.015, 0.025]],
    "var_coefficients": [[0.1 * (i == j) for j in range(4)] for i in range(4)],
    "var_covariance": [[(0.02, 1e-4, 1e-4, 1e-4)[i] * (i == j) for j in range(4)] for i in range(4)],
}  # fmt: skip
WAGES = {"inflation": 0.011, "wage_growth": 0.012, "wage_sd": 0.013}
DEDUCTIONS = ("own_funds", "operational_reserve", "solidarity_reserve", "compensation")
# A key with "!" is a cell that has no name in format 1.
CHANGED = {
    "Invaren": MORTALITY | dict.fromkeys(DEDUCTIONS, 0.01) | {f"{name}_eur": 100 for name in DEDUCTIONS} | {
        "date": dt.datetime(2026, 7, 2), "F": None, "assets": 2e6, "N": 7, "male_share": 0.6, "guarantees": 50,
        "N_justified": "yes", "q_shape": "linear", "payments": "advance", "mortality_year": "prorated",
        "partner_frequency": 0.8, "age_difference": 2, "orphan_end_age": 21, "equal_adjustment": "yes",
        "projection_rate": 0.02, "vaste_daling": 0, "premium": 0.031, "w": 0.41, "sigma": 0.17, "alpha1": 0.1,
        "alpha2": 0.8, "equity_parameter": 0.05, "cap_maturity": 12, "payout_spreading": 3, "member": 3,
        "Deelnemers!C5:C504": [["007"], [None], [12], ["é"]], "ages": [[40.5], [None], [70], [66]],
        "pensions": [[9000], [None], [20000], [5000]], "pension_ages": [[68], [None], [65], [65]],
        "counts": [[2], [None], [None], [3]], "partner_pensions": [[6000]], "end_ages": [[None]] * 3 + [[80]],
        "rates": [[0.01], [None], [0.02], [0.025]],
    },
    "Collectief": SCENARIOS | MORTALITY | {
        "men": [row[:1] for row in DEATHS], "women": [row[1:] for row in DEATHS], "N": 6, "omega": 0.25,
        "daling": "uniform", "vaste_daling": 0.002, "paid_today": 0.5, "constant_mix": "w", "pool": "open", "age": 66,
        "inflow": 0.5, "year": 2028, "male_share": 0.6, "years": 12, "ages": [[70], [None], [80], [60]],
        "capitals": [[1e6], [None], [2e5], [3e5]], "pension_ages": [[None], [None], [65], [67]],
        "Per horizon!C9": 0.12, "Per leeftijd!B20:B50": [[age] for age in range(60, 91)],
    },
    "VertraagdeAanpassing": SCENARIOS | {
        "y": 0.045, "g": 0.011, "alpha": 0.15, "d": 0.055, "F": 1.1, "years": 12, "returns": [[0.1], [None], [-0.2]],
    },
    "RAM": SCENARIOS | WAGES | {
        "alpha": 0.15, "theta": 1.1, "F": 1.05, "past_extra": 0.001, "contribution": 0.17, "active": 35, "retired": 18,
        "zeta": 0.9, "stress": "yes", "years": 12, "preset": "slow",
    },
    "Contracten": SCENARIOS | WAGES | {
        "entry_age": 30, "pension_age": 66, "last_age": 84, "contribution": 0.17, "ambition": "wages",
        "soft_equity": 0.7, "N": 6, "guarantee": 0.001, "payout": "fixed", "Formules!C14": -0.25,
    },
}  # fmt: skip


def cells_of(book, key):
    place = key if "!" in key else book.defined_names.get(key, book.defined_names.get(f"input_{key}")).attr_text
    sheet, _, address = place.rpartition("!")
    return book[sheet.strip("'")][address if ":" in address else f"{address}:{address}"]


def pairs(book, changes):
    """Each cell with its value; what a block leaves out is blank."""
    for key, value in changes.items():
        rows = value if isinstance(value, list) else [[value]]
        for i, row in enumerate(cells_of(book, key)):
            for j, cell in enumerate(row):
                yield cell, rows[i][j] if i < len(rows) and j < len(rows[i]) else None


def edited(kind, changes, path="old.xlsm", then=lambda book: None):
    book = openpyxl.load_workbook(without_blanks(FORMAT_1 / f"{kind}.xlsm"), keep_vba=True)
    for cell, value in pairs(book, changes):
        cell.value = value
    then(book)
    book.save(path)
    book.vba_archive.close()
    return path


def assert_holds(path, changes):
    stored = stored_values(path, formulas=True)
    for key, value in changes.items():
        rows = value if isinstance(value, list) else [[value]]
        for i, row in enumerate(stored(key if "!" in key or key.endswith("_source") else f"input_{key}")):
            for j, found in enumerate(row):
                expected = rows[i][j] if i < len(rows) and j < len(rows[i]) else None
                if isinstance(expected, str):
                    assert found in (expected, *in_both(option(expected))), (key, i, j)
                elif isinstance(expected, float):
                    assert found == pytest.approx(expected, rel=1e-14), (key, i, j)
                else:
                    assert found == ("" if expected is None else expected), (key, i, j)


def with_sources(kind):
    sources = {"Invaren": ("mortality_source", "curve_source"), "Collectief": ("mortality_source",)}
    return CHANGED[kind] | {name: f"my {name}" for name in sources.get(kind, ())}


@pytest.mark.parametrize("kind", CHANGED)
def test_every_input_comes_along_from_format_1_and_from_today(kind, capsys):
    changes = with_sources(kind)
    old = openpyxl.load_workbook(FORMAT_1 / f"{kind}.xlsm")
    yellow = cells_of(old, "w")[0][0].fill.fgColor.rgb
    every = {cell for sheet in old for row in sheet.iter_rows() for cell in row if cell.fill.fgColor.rgb == yellow}
    assert every <= {cell for cell, _ in pairs(old, changes)}
    assert main(["build", "--from", edited(kind, changes)]) == 0
    assert_holds(f"{kind}.xlsm", changes)
    assert stored_values(f"{kind}.xlsm")("master_check") == [["OK"]]
    assert main(["build", "--from", f"{kind}.xlsm", "--lang", "en"]) == 0
    assert stored_values(f"{kind} (2).xlsm")("xlpension_language") == [["en"]]
    assert main(["build", "--from", f"{kind} (2).xlsm", "--lang", "nl", "-o", "back.xlsm"]) == 0
    assert Path("back.xlsm").read_bytes() == Path(f"{kind}.xlsm").read_bytes()
    notes = [line for line in capsys.readouterr().err.splitlines() if not line[0].isdigit()]  # Less progress.
    assert len([line for line in notes if "calculated with" not in line]) == 3


@pytest.mark.parametrize("kind", ["Invaren", "Collectief", "Contracten"])
def test_saved_by_libreoffice_with_a_formula_and_moved_cells(kind, open_in_calc, tmp_path, capsys):
    changes = with_sources(kind)
    calc = open_in_calc(tmp_path / edited(kind, changes))
    calc.type("input_w", "=0.4+0.01")
    for sheet in calc.document.Sheets:
        sheet.Rows.insertByIndex(0, 2)
    calc.recalculate()
    calc.document.Sheets.getByIndex(0).Name = "Anders"
    calc.document.Sheets.insertNewByName("Eigen", 20)
    calc.document.storeToURL((tmp_path / "saved.xlsx").as_uri(), properties(FilterName="Calc MS Excel 2007 XML"))
    assert main(["build", "--from", "saved.xlsx", "-o", "new.xlsm"]) == 0
    assert_holds("new.xlsm", changes)
    said = capsys.readouterr().err
    assert "formulas on the sheet 'Anders'" in said and "carried over: 'Eigen'\n" in said
    calc.document.storeToURL((tmp_path / "saved.xls").as_uri(), properties(FilterName="MS Excel 97"))
    assert main(["build", "--from", "saved.xls"]) == 1 and "save it as .xlsm" in capsys.readouterr().err


def test_the_stored_results_of_a_conversion_are_what_its_formulas_give(open_in_calc, tmp_path):
    assert main(["build", "--from", edited("Invaren", CHANGED["Invaren"]), "-o", "new.xlsm"]) == 0
    stored, calc = stored_values("new.xlsm"), open_in_calc(tmp_path / "new.xlsm")
    calc.recalculate()
    assert stored("G20") == [[pytest.approx(2026 + 182 / 365)]] and calc.value("master_check") == "OK"
    for name in ("output_balance", "output_members"):
        for ours, theirs in zip(stored(name)[:13], calc.values(name), strict=False):
            assert ours == pytest.approx(list(theirs))


def test_a_simulation_is_run_again_also_from_its_xlsx():
    settings = ["--set", "scenarios=50", "--set", "years=9"]
    main(["simulate", "ram", *settings, "-o", "first.xlsx"])
    main(["simulate", "ram", *settings, "--set", "w=30%", "-o", "expected.json"])
    expected = json.loads(Path("expected.json").read_text())["summary"]["mean_indexation"]
    for name in ("new.xlsx", "new.xlsm"):
        assert main(["build", "--from", "first.xlsx", "--set", "w=30%", "-o", name]) == 0
        assert stored_values(name)("output_summary")[3][0] == pytest.approx(expected)
    assert stored_values("first.xlsx")("output_summary")[3][0] != pytest.approx(expected)


@pytest.mark.parametrize(
    ("kind", "changes", "arguments", "message"),
    [
        ("RAM", {"w": 41}, [], "sheet 'RAM-fonds', cell C7: w"),
        ("RAM", {"w": None}, [], "cell C7: w (share in equity) is blank"),
        ("RAM", {"w": "=1/4"}, [], "cell C7: is a formula without a stored value"),
        ("RAM", {"stress": "maybe"}, [], "cell C15"),
        ("RAM", {"var_means": [[0, "#N/A"]]}, [], "sheet 'VAR', cell D6: has the error value #N/A"),
        ("RAM", {"source": "file"}, [], "cell C34: the source is file, but"),
        ("RAM", {}, ["--set", "omega=1%"], "there is no setting 'omega'"),
        ("RAM", {}, ["--fund", "fund.csv"], "--fund does not apply to the kind RAM"),
        ("RAM", {}, ["-o", "old.xlsm"], "would replace the input"),
        ("Invaren", {"pensions": [[1], ["veel"]]}, [], "sheet 'Deelnemers', cell E6"),
        ("Invaren", {"date": "morgen"}, [], "cell C6: the valuation date is text"),
        ("Invaren", {"member": 400}, [], "cell D4: No member has this id or row"),
        ("Invaren", {}, ["-o", "new.xlsx"], "can only be an .xlsm"),
    ],
)
def test_a_refusal_names_the_cell_and_writes_nothing(kind, changes, arguments, message, capsys):
    Path("fund.csv").write_text("age,count\n30,1\n")
    assert main(["build", "--from", edited(kind, changes), *arguments]) == 1
    assert message in capsys.readouterr().err
    assert sorted(path.name for path in Path().iterdir()) == ["fund.csv", "old.xlsm"]


def test_names_that_are_absent_deleted_or_too_large(capsys):
    def pointing(name, target):
        return lambda book: setattr(book.defined_names[name], "attr_text", target)

    for kind, default in (("RAM", 0.5), ("Waarderingskader", 0.35)):
        assert stored_values(FORMAT_1 / f"{kind}.xlsm")("input_w") == [[default]]
        edited(
            kind,
            {"w": 0.11} | ({"scenarios": 20} if kind == "RAM" else {}),
            then=lambda book: book.defined_names.pop("input_w"),
        )
        assert main(["build", "--from", "old.xlsm", "-o", "new.xlsm"]) == 0
        assert stored_values("new.xlsm")("input_w") == [[default]]
    for changes, then, message in (
        ({}, pointing("input_w", "#REF!"), "Share in equity (input_w) have been deleted"),
        ({"Pad!F67": 0.1}, pointing("input_returns", "Pad!$F$7:$F$67"), "cell F67: does not fit"),
    ):
        assert main(["build", "--from", edited("VertraagdeAanpassing", changes, then=then)]) == 1
        assert message in capsys.readouterr().err


def test_a_bad_sensitivity_list_is_refused_by_its_cell(capsys):
    assert main(["build", "--from", edited("Waarderingskader", {"N_list": [[5], [2.5]]})]) == 1
    assert "sheet 'Gevoeligheid', cell D7" in capsys.readouterr().err


def test_assets_replace_the_funding_ratio_and_an_added_column_is_named(capsys):
    assert main(["build", "--from", edited("Invaren", {"Deelnemers!R5": "naam"}), "--set", "assets=2e8"]) == 0
    assert_holds("Invaren.xlsm", {"assets": 2e8, "F": None})
    assert "cells on the sheet 'Deelnemers' that are not carried over: R5\n" in capsys.readouterr().err


def test_the_scenario_file(capsys):
    Path("in").mkdir()
    changes = {"source": "file", "scenario_file": "dnb.xlsx", "scenarios": 6, "years": 9}
    command = ["build", "--from", edited("RAM", changes, "in/old.xlsm"), "-o"]
    assert main([*command, "new.xlsm"]) == 1
    assert "cell C34: the scenario file dnb.xlsx is missing" in capsys.readouterr().err
    assert main([*command, "new.xlsm", "--set", "source=lognormal"]) == 0
    assert_holds("new.xlsm", changes | {"source": "lognormal"})
    write_sheets("in/dnb.xlsx", dnb_sheets())
    assert main([*command, "in/dnb.xlsx"]) == 1 and "would replace the input" in capsys.readouterr().err
    assert main([*command, "new.xlsm"]) == 0 and "copy the scenario file dnb.xlsx" in capsys.readouterr().err
    assert_holds("new.xlsm", changes)
    assert "dnb.xlsx, SHA-256" in str(stored_values("new.xlsm")("output_notes"))


def test_a_folder_of_every_kind(capsys):
    shutil.copytree(FORMAT_1, "in")
    assert main(["batch", "in", "-o", "out", "--set", "scenarios=40", "--set", "w=0.3", "--lang", "en"]) == 0
    said = capsys.readouterr()
    assert "7 written, 0 failed" in said.out and "Invaren: --set scenarios=40 does not apply" in said.err
    assert "not carried over:" not in said.err
    for kind in (*CHANGED, "Waarderingskader"):
        new = stored_values(f"out/{kind}.xlsm")
        assert (new("input_w"), new("xlpension_language"), new("master_check")) == ([[0.3]], [["en"]], [["OK"]])
    assert main(["batch", "out", "-o", "plain", "--format", "xlsx"]) == 1
    assert [name for name, _ in stored_values("plain/summary.xlsx")("comparison_failures")] == ["Invaren"]
    for bad in ("omgea=1", "w=41"):
        assert main(["batch", "in", "-o", "none", "--set", bad]) == 1 and not Path("none").exists()
