import io
import re

import openpyxl
import pytest

from tests.harness.engine import Engine
from tests.harness.reference import CASES, inputs_of
from tests.harness.sheet_expectations import YELLOW, assert_matches_model, assert_matches_reference, retype
from tests.harness.stored import stored_values
from xlpension.addin.build import waarderingskader_bytes
from xlpension.addin.package import parts
from xlpension.messages.errors import InputError
from xlpension.model.waarderingskader.inputs import Fund, Inputs
from xlpension.model.waarderingskader.valuation import value


@pytest.mark.parametrize("case", CASES)
def test_stored_values_are_the_reference(case):
    assert_matches_reference(stored_values(waarderingskader_bytes(inputs_of(case))), case)


@pytest.mark.parametrize("case", CASES)
def test_a_second_engine_recalculates_the_shipped_file(shipped, udf_server, case):
    engine = Engine(shipped / "Waarderingskader.xlsm", udf_server)
    retype(engine, inputs_of(case))
    engine.recalculate()
    assert_matches_reference(engine.values, case)


def test_english_changes_labels_only():
    inputs = Inputs(F=1.1, b=0.01, fan_age=75)
    values = stored_values(waarderingskader_bytes(inputs, language="en"))
    assert_matches_model(values, value(inputs))
    assert values("B8") == [["Funding ratio F(0)"]]
    assert values("xlpension_language") == [["en"]]


def test_inputs_are_yellow_and_validated_and_names_are_defined(shipped):
    book = openpyxl.load_workbook(shipped / "Waarderingskader.xlsm")
    sheet = book["Waarderingskader"]
    yellow = {cell.coordinate for row in sheet.iter_rows() for cell in row if cell.fill.fgColor.rgb == "FFFFFF99"}
    assert yellow == {*YELLOW.values(), *(f"{column}{row}" for column in "CD" for row in range(17, 80))}
    assert all(any(cell in rule.sqref for rule in sheet.data_validations.dataValidation) for cell in yellow)
    assert book.defined_names["x_0"].attr_text == "Waarderingskader!$I$3"
    assert book.defined_names["Lambda_0"].attr_text == "Waarderingskader!$I$4"
    assert len(sheet._charts) == 3
    assert not sheet.merged_cells.ranges
    assert stored_values(shipped / "Waarderingskader.xlsm")("xlpension_format") == [[3]]


def test_excel_has_no_cause_to_drop_the_stored_values():
    contents = parts(waarderingskader_bytes(Inputs(fan_age=80)))
    assert b"fullCalcOnLoad" not in contents["xl/workbook.xml"]
    blank_result = re.search(rb'<c r="X28"[^>]*>', contents["xl/worksheets/sheet1.xml"])[0]
    assert b't="str"' in blank_result


def test_the_workbook_has_format_3_and_no_settings_that_choose_a_program():
    book = openpyxl.load_workbook(io.BytesIO(waarderingskader_bytes(Inputs())))
    ((sheet, cell),) = book.defined_names["xlpension_format"].destinations
    assert book[sheet][cell].value == 3 and not [name for name in book.sheetnames if name.endswith(".conf")]


def test_other_ages_do_not_fit_the_layout():
    with pytest.raises(InputError, match="layout fixes"):
        waarderingskader_bytes(Inputs(fund=Fund(pension_age=68)))
