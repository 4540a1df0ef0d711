"""Invaren.xlsm's later inputs: they give what the same fund gives as a file, and the buttons obey them."""

import io
import shutil
from itertools import chain
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import xlpension
from tests.harness.dutch import english_in, visible_texts
from tests.harness.stored import stored_values
from xlpension.addin.macro_workbook import macro_workbook
from xlpension.buttons.declaration import Press
from xlpension.buttons.topics import conversion as buttons
from xlpension.cli.main import main
from xlpension.functions.topics import standard_rule as functions
from xlpension.messages.errors import InputError
from xlpension.messages.language import option, say
from xlpension.model.curve import synthetic_curve
from xlpension.model.standard_rule import terms
from xlpension.workbook.conversion.template import template_book

FORMAT_1 = Path(__file__).parents[1] / "data" / "format1" / "Invaren.xlsm"
_ = None
TYPED = {
    "ids": ["A", "B", "W", "O", "007"],
    "ages": [40, 62, 75, 15, 55],
    "pensions": [10_000, 8000, _, _, 5000],
    "pension_ages": [68, 67, _, _, 68],
    "counts": [],
    "partner_pensions": [7000, 5000],
    "member_partner_in_payment": [_, _, 6000],
    "member_orphan_in_payment": [_, _, _, 1200],
    "member_disability": [_, _, _, _, 9000],
    "member_special_partner": [_, 900],
    "member_latent_orphan": [1400],
    "member_temporary": [_, 4000],
    "member_temporary_start_age": [_, 65],
    "member_temporary_end_age": [_, 67],
    "member_dc_capital": [50_000],
    "member_guarantee": [_, 2500],
    "member_pension_base": [30_000],
    "member_partner_age": [37],
    "member_partner_sex": ["vrouw"],
    "member_has_partner": [_, "nee"],
    "member_ex_partner_age": [_, 66],
    "further_member": ["007"],
    "further_kind": ["ouderdomspensioen"],
    "further_amount": [3000],
    "further_start_age": [65],
    "experience_men": [0.8] * 121,
    "experience_women": [0.9] * 121,
    "experience_male_partners": [1.1] * 121,
    "experience_female_partners": [1.2] * 121,
    "compensation_rates": [_] * 40 + [0.1],
    "expense_loading": [0.02],
    "contract": ["flexibel"],
    "own_funds": [0.01],
    "curve_unit": ["procent"],
    "curve_date": [46_387],
    "members_sheet": ["Blad 2"],
    "relative_tolerance": [0.001],
}


def book_with(language="nl", **typed):
    typed.setdefault("male_share", [0.5])
    return template_book(language, {f"input_{name}": [[cell] for cell in cells] for name, cells in typed.items()})


def values(book, name):
    return next(iter(book.sheets.values())).values(book.names[name])


def press(book, macro, *paths, folder=None):
    """As VBA would, without LibreOffice."""
    cells = {name: values(book, name) for name in macro.names_in("conversion", 2)}
    return macro.body(Press((folder or paths[0].parent) / "Invaren.xlsm", book.language, cells, paths))


@pytest.fixture(scope="module")
def filled():
    return book_with(**TYPED)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("invaren") / "filled.xlsm"
    path.write_bytes(macro_workbook(book_with(**TYPED)))
    return path


def test_the_typed_fund_is_the_fund_that_the_model_is_given_directly(filled):
    from dataclasses import replace

    from xlpension.model.standard_rule import pensions as kinds
    from xlpension.model.standard_rule.members import WOMAN, Members
    from xlpension.model.standard_rule.rights import Basis, Entitlements
    from xlpension.model.standard_rule.rule import apply_rule

    nan, table = np.nan, xlpension.synthetic_table()
    further = [
        (2, kinds.PARTNER_IN_PAYMENT, 6000, nan, nan),
        (3, kinds.ORPHAN_IN_PAYMENT, 1200, nan, nan),
        (4, kinds.DISABILITY, 9000, nan, nan),
        (4, kinds.OLD_AGE, 3000, 65, nan),
        (1, kinds.SPECIAL_PARTNER, 900, nan, nan),
        (1, kinds.TEMPORARY, 4000, 65, 67),
        (0, kinds.LATENT_ORPHAN, 1400, nan, nan),
    ]
    members = Members(
        TYPED["ages"], [10_000, 8000, 0, 0, 5000], [68, 67, 75, 15, 68], partner_pension=[7000, 5000, 0, 0, 0],
        further=kinds.Pensions(*np.transpose(further)), dc_capital=[50_000, 0, 0, 0, 0], guarantee=[0, 2500, 0, 0, 0],
        compensation=[3000, 0, 0, 0, 0], partner_age=[37, *[nan] * 4], partner_sex=[WOMAN, -1, -1, -1, -1],
        has_partner=[nan, 0, nan, nan, nan], ex_partner_age=[nan, 66, nan, nan, nan],
    )  # fmt: skip
    mortality = replace(table.with_experience(0.8, 0.9), for_partners=table.with_experience(1.1, 1.2))
    chosen = terms.Terms(F=1.2, own_funds=0.01, expense_loading=0.02)
    expected = apply_rule(Entitlements(members, Basis.of(mortality, 2027, chosen)), synthetic_curve(), chosen)
    assert [row[0] for row in values(filled, "output_members")[:5]] == pytest.approx(expected.provision)
    personal = np.array(values(filled, "output_personal_capital")[:5])
    assert personal[:, 0] == pytest.approx(expected.capital + np.array([53_000, 2500, 0, 0, 0]), abs=0.011)
    assert values(filled, "master_check") == [["OK"]]


def test_libreoffice_calculates_the_same(open_in_calc, saved, filled):
    calc = open_in_calc(saved)
    calc.recalculate()
    assert calc.errors() == [] and calc.value("master_check") == "OK"
    assert np.array(calc.values("output_personal_capital")[:5]) == pytest.approx(
        np.array(values(filled, "output_personal_capital")[:5])
    )
    calc.type("input_solidarity_reserve", 0.05)
    for own_funds, verdict, untested in ((None, "niet getoetst", 1), (0, "voldoet", 0)):
        calc.type("input_own_funds", own_funds)
        calc.recalculate()
        assert (calc.values("output_limits")[5][0], calc.value("G4")) == (verdict, untested)
    calc.type("Extra pensioenen!C5", "7")
    calc.recalculate()
    assert "'7' in rij 1" in calc.value("status") and english_in([calc.value("status")]) == {}


def test_renewing_keeps_every_input_also_into_the_other_language(saved, filled, tmp_path, capsys):
    assert main(["build", "--from", str(saved), "--lang", "en", "-o", str(tmp_path / "new.xlsm")]) == 0
    new = stored_values(tmp_path / "new.xlsm")
    assert "not carried over" not in capsys.readouterr().err
    assert np.array(new("output_personal_capital")[:5]) == pytest.approx(
        np.array(values(filled, "output_personal_capital")[:5])
    )
    old = stored_values(saved)
    for name in (name for name in filled.names if name.startswith("input_") and name != "input_settings"):
        for before, after in zip(chain(*old(name)), chain(*new(name)), strict=True):
            assert before == after or before == say(option(after), "nl"), name
    kept = ("contract", "curve_unit", "members_sheet", "relative_tolerance", "further_member")
    assert "2026-12-31" in str(new("input_curve_date")[0][0])
    assert [new(f"input_{name}")[0][0] for name in kept] == ["flexible", "percent", "Blad 2", 0.001, "007"]


def test_renewing_format_1_does_not_take_its_prefilled_own_funds_as_stated(tmp_path, capsys):
    arguments = ["--set", "solidarity_reserve=5%", "-o", str(tmp_path / "new.xlsm")]
    assert main(["build", "--from", str(FORMAT_1), *arguments]) == 0
    assert stored_values(tmp_path / "new.xlsm")("output_limits")[5][0] == "niet getoetst"
    assert "own funds of 0 are left blank" in capsys.readouterr().err


def test_a_dutch_workbook_has_no_english(saved):
    assert english_in(visible_texts(saved.read_bytes())) == {}


def limits(settings):
    deaths = xlpension.synthetic_table().men[:, :1].tolist()
    return functions.limits_of_the_law(10, 1.2, 70, 100, 67, 0.03, deaths, *[None] * 7, settings)


@pytest.mark.parametrize(
    "typed",
    [
        {"own_funds": [4]},
        {"contract": ["iets"]},
        {"assets": [1e6]},
        {"projection_rate": [0.02], "vaste_daling": [0.01]},
        {"member_shift": [5]},
        {"member_temporary": [5]},
        {"member_partner_sex": ["x"]},
        {"experience_men": [0.9]},
        {"further_member": ["SYN23"], "further_amount": [5]},
        {"member_guarantee": [500], "guarantees": [1]},
    ],
)
def test_bad_input_is_refused_in_dutch(typed):
    with pytest.raises(InputError) as refusal:
        book_with(**typed)
    words = say(refusal.value, "nl")
    assert english_in([words]) == {} and "_" not in words


def test_twelve_rows_still_show_a_breach_in_a_later_one():
    rows = limits([["yes", "equal_adjustment"], [3, "payout_spreading"], [0.031, "projection_rate"]])
    assert np.shape(rows) == (12, 4) and rows[9] == ["breached", 0.031, pytest.approx(0.03), "Besluit 1ca(2)"]


def test_own_funds_left_out_blank_stated_as_0_and_prefilled_by_format_1():
    reserve = [0.05, "solidarity_reserve"]
    block = stored_values(Path(__file__).parents[1] / "data" / "format1" / "Invaren.xlsm")("input_settings")
    prefilled = {name: value for value, name in block if name}
    format_1 = [[value, name] for name, value in (prefilled | {"solidarity_reserve": 0.05}).items()]
    blocks = [reserve], [reserve, [None, "own_funds"]], [reserve, [0, "own_funds"]], format_1
    assert [limits(each)[5][0] for each in blocks] == ["not tested", "not tested", "met", "not tested"]


def test_the_convert_button_of_format_1(open_in_calc, tmp_path):
    (tmp_path / "m.csv").write_text("id,age,pension,pension_age\nA,70,100,67\n")
    calc = open_in_calc(shutil.copy(FORMAT_1, tmp_path))
    for name, value in {"equal_adjustment": "yes", "payout_spreading": 3, "projection_rate": 0.033}.items():
        calc.type(f"input_{name}", value)
    calc.recalculate()
    assert calc.value("G3") == 1
    (message,) = calc.press("Bestand invaren", *(tmp_path / name for name in ("m.csv", "out.csv", "r.xlsx")))
    assert message.is_warning and "Besluit 1ca(2) voldoet niet" in message.text
    (tmp_path / "curve.csv").write_text("maturity,rate\n1,3%\n100,3%\n")
    calc.press("Rentecurve laden", tmp_path / "curve.csv")
    assert calc.values("input_rates")[0] == [0.03]


@pytest.mark.parametrize(
    ("content", "cell", "choice"),
    [
        ("id,age,pension,pension_age\nA,70,12.500,67\n", "C6", {"members_decimal": ["komma"]}),
        (
            "id,birth_date,pension,pension_age\nA,01/02/1950,12500,67\n",
            "C8",
            {"members_date_order": ["dag-maand-jaar"]},
        ),
    ],
)
def test_an_ambiguous_member_file_points_to_its_cell(tmp_path, content, cell, choice):
    paths = [tmp_path / name for name in ("m.csv", "out.xlsx", "r.xlsx")]
    paths[0].write_text(content)
    with pytest.raises(InputError) as refusal:
        press(book_with(), buttons.convert_file, *paths)
    words = say(refusal.value, "nl")
    assert f"gele cel {cell} op het blad Bestanden" in words and "--" not in words
    assert "Synthetic data" in press(book_with(**choice), buttons.convert_file, *paths).message
    assert pd.read_excel(paths[1], engine="openpyxl")["provision"][0] > 100_000


def test_the_sheet_and_unit_of_a_curve_can_be_chosen(tmp_path):
    path = tmp_path / "curve.xlsx"
    with pd.ExcelWriter(path) as writer:
        for sheet, rate in (("x", 0.1), ("y", 0.2)):
            pd.DataFrame({"maturity": range(1, 101), "rate": rate}).to_excel(writer, sheet_name=sheet, index=False)
    for chosen, cell in (({}, "F5"), ({"curve_sheet": ["y"]}, "F9")):
        with pytest.raises(InputError, match=f"choose the .* in the yellow cell {cell} on the sheet Files"):
            press(book_with("en", **chosen), buttons.load_curve, path)
    outcome = press(book_with("en", curve_sheet=["y"], curve_unit=["percent"]), buttons.load_curve, path)
    assert outcome.writes["input_rates"][0] == [pytest.approx(0.002)]


def test_a_loaded_curve_keeps_its_date_and_the_convert_button_warns_of_a_doubtful_basis(open_in_calc, saved, tmp_path):
    files = [tmp_path / name for name in ("m.csv", "out.csv", "r.xlsx")]
    files[0].write_text("id,age,pension,pension_age,pension_base\nA,40,10000,68,30000\n")
    (tmp_path / "old.csv").write_text("period,maturity,rate\n2025-12-31,1,2\n2025-12-31,100,3\n")
    (tmp_path / "undated.csv").write_text("maturity,rate\n1,2\n100,3\n")
    calc = open_in_calc(shutil.copy(saved, tmp_path))
    calc.type("input_members_sheet", None)
    calc.press("Rentecurve laden", tmp_path / "old.csv")
    (message,) = calc.press("Bestand invaren", *files)
    assert message.is_warning and message.text.startswith("LET OP") and "2025" in message.text.splitlines()[0]
    assert openpyxl.load_workbook(files[2]).worksheets[0]["B4"].value.startswith("Let op")
    assert english_in([message.text.replace(str(tmp_path), "")]) == {}
    calc.press("Rentecurve laden", tmp_path / "undated.csv")
    assert not calc.press("Bestand invaren", *files[:2], "yes", files[2], "yes")[0].is_warning


def test_the_convert_button_takes_the_mapping_and_the_tables_and_warns_first(tmp_path):
    paths = [tmp_path / name for name in ("m.csv", "out.xlsx", "r.xlsx")]
    paths[0].write_text("id,age,pension,pension_age,pension_base\nA,40,10000,68,30000\n")
    assert main(["inspect", str(paths[0]), "-o", str(tmp_path / "fund.toml")]) == 0
    typed = {name: TYPED[name] for name in ("compensation_rates", "experience_men", "experience_women")}
    late = {"date": [46_568], "mortality_year": ["calendar"]}
    outcome = press(book_with("en", mapping=['"fund.toml"'], **typed, **late), buttons.convert_file, *paths)
    assert outcome.failed and outcome.message.startswith("WARNING") and "experience factors" in outcome.message
    assert pd.read_excel(paths[1], engine="openpyxl")["compensation"].tolist() == [3000]
    report = openpyxl.load_workbook(io.BytesIO(paths[2].read_bytes()))
    assert "fund.toml" in [cell.value for cell in report["Assumptions"]["B"]]
