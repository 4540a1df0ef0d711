"""The formula-only twin, retyped and recalculated in two engines that know nothing of Python."""

import re

import numpy as np
import openpyxl
import pytest

from tests.harness.engine import Engine
from tests.harness.reference import CASES, inputs_of
from tests.harness.sheet_expectations import (
    BAD_INPUTS,
    BAD_INPUTS_IN_DUTCH,
    assert_matches_model,
    assert_matches_reference,
    retype,
)
from tests.harness.stored import stored_values
from xlpension.addin.build import waarderingskader_bytes
from xlpension.addin.package import parts
from xlpension.model.waarderingskader.inputs import Fund, Inputs
from xlpension.model.waarderingskader.valuation import value

RANDOM = np.random.default_rng(7)
UNEVEN = Fund(RANDOM.integers(0, 9000, 63), RANDOM.uniform(0, 40_000, 63))
EDGES = [
    Inputs(F=1, b=0.02),
    Inputs(F=1, b=-0.02, r=0),
    Inputs(r=-0.01, N=1, fan_age=25, vaste_daling=0.01),
    Inputs(N=30, F=1.4, b=0.05, fan_age=87, fund=UNEVEN),
    Inputs(N=100, F=0.8, w=0, alpha1=0.5, fan_age=73),
    Inputs(F=0.21, r=0.01, w=1.2, sigma=0.4, premium=-0.01),
    Inputs(b=0.68, vaste_daling=-0.01),
]
EXCEL_2016_FUNCTIONS = """
    ABS AND COUNT COUNTA COUNTIF EXP IF IFERROR INDEX INT ISERROR ISLOGICAL ISNUMBER LN MATCH MAX MIN NA NORMSINV
    ROUND ROUNDDOWN ROUNDUP ROWS SERIESSUM SQRT SUBSTITUTE SUM SUMIFS SUMPRODUCT
"""


@pytest.fixture(params=[pytest.param("calc", marks=pytest.mark.libreoffice), "formualizer"])
def opened(request):
    return request.getfixturevalue("open_in_calc") if request.param == "calc" else Engine


@pytest.fixture
def twin(opened, shipped):
    return opened(shipped / "Waarderingskader.xlsx")


def test_retyped_cells_give_the_reference(twin):
    for case in reversed(CASES):
        retype(twin, inputs_of(case))
        twin.recalculate()
        assert_matches_reference(twin.values, case)


def test_it_agrees_with_the_model_at_the_edges(twin):
    for inputs in EDGES:
        retype(twin, inputs)
        twin.recalculate()
        assert_matches_model(twin.values, value(inputs))


@pytest.mark.parametrize(
    ("language", "cases", "failed"), [("nl", BAD_INPUTS_IN_DUTCH, "FOUT"), ("en", BAD_INPUTS, "ERROR")]
)
def test_bad_input_shows_the_same_reasons_and_no_number(opened, tmp_path, language, cases, failed):
    (path := tmp_path / "twin.xlsx").write_bytes(waarderingskader_bytes(Inputs(), "xlsx", language))
    twin = opened(path)
    for typed, reason in cases:
        retype(twin, Inputs())
        for address, content in typed.items():
            twin.type(address, content)
        twin.recalculate()
        assert (twin.value("B12"), twin.value("I9")) == (reason, failed)
        shown = {cell for area in ("X4:X24", "U52:AO72", "U98:AO118") for row in twin.values(area) for cell in row}
        assert shown <= {None, ""}, reason


@pytest.mark.parametrize("language", ["nl", "en"])
def test_every_stored_value_is_what_its_formula_gives(opened, tmp_path, language):
    path = tmp_path / "twin.xlsx"
    path.write_bytes(waarderingskader_bytes(Inputs(N=7, F=1.1, b=0.03, fan_age=70, fund=UNEVEN), "xlsx", language))
    stored, live = stored_values(path), opened(path)
    live.recalculate()
    for sheet in openpyxl.load_workbook(path):
        place = f"'{sheet.title}'!{sheet.dimensions}"
        for stored_row, live_row in zip(stored(place), live.values(place), strict=True):
            assert live_row == [v if isinstance(v, str) else pytest.approx(v, rel=1e-9, abs=1e-9) for v in stored_row]


def test_it_has_only_ordinary_formulas_and_the_layout_of_the_macro_workbook(shipped):
    twin, original = (openpyxl.load_workbook(shipped / f"Waarderingskader.{kind}") for kind in ("xlsx", "xlsm"))
    formulas = [cell.value for sheet in twin for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
    used = {name for text in formulas for name in re.findall(r"([A-Z_.0-9]+)\(", re.sub('"[^"]*"', "", text))}
    assert used <= set(EXCEL_2016_FUNCTIONS.split())
    assert set(original.sheetnames) <= set(twin.sheetnames)
    assert {n: d.attr_text for n, d in twin.defined_names.items()} == {
        n: d.attr_text for n, d in original.defined_names.items()
    }
    assert len(twin.worksheets[0]._charts) == 3
    assert "xl/vbaProject.bin" not in parts((shipped / "Waarderingskader.xlsx").read_bytes())
