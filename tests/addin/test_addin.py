from xml.etree import ElementTree

import pyopenvba
import pytest

from xlpension.addin.package import ADDIN, parts
from xlpension.buttons.catalogue import macros
from xlpension.workbook.waarderingskader.buttons import BUTTONS


@pytest.fixture
def addin(shipped):
    return shipped / "xlpension.xlam"


def test_it_is_an_addin_that_reads_no_settings_and_opens_no_workbook(addin):
    contents = parts(addin.read_bytes())
    assert ADDIN.encode() in contents["[Content_Types].xml"]
    assert b"customUI/customUI.xml" in contents["_rels/.rels"]
    assert b".conf" not in contents["xl/workbook.xml"]
    with pyopenvba.ExcelFile(addin) as file:
        source = "".join(file.vba_modules().values())
        assert "host_WorkbookActivate" in file.get_module("ThisWorkbook")
        assert 'VB_Base = "0{00020819' in file.get_module("ThisWorkbook")
    assert "Workbooks.Add" not in source


def test_every_macro_is_on_the_ribbon_with_a_callback(addin):
    buttons = ElementTree.fromstring(parts(addin.read_bytes())["customUI/customUI.xml"]).findall(".//{*}button")
    assert (
        {button.get("id") for button in buttons}
        == {*macros(), "XlpensionManual"}
        >= {button.macro for button in BUTTONS}
    )
    with pyopenvba.ExcelFile(addin) as file:
        source = file.get_module("xlpension_buttons")
    assert all(f"Sub {button.get('onAction')}(control As Object)" in source for button in buttons)


def test_its_functions_calculate_in_a_sheet_without_a_model(open_in_calc, addin):
    calc = open_in_calc(addin)
    calc.type("E1", "=WK_CAP(0.04;0.5)")
    calc.recalculate()
    assert calc.value("E1") == pytest.approx(0.014)


def test_ribbon_callbacks_outside_a_waarderingskader(open_in_calc, addin):
    calc = open_in_calc(addin)
    for macro in ("XlpensionSelfTest", "XlpensionLoadFund"):
        calc.run(f"xlpension_buttons.{macro}FromRibbon", calc.document)
    passed, refused = calc.bridge.told
    assert passed.text.startswith("Zelftest geslaagd: alle 8 uitkomsten van de functies")
    assert "open die eerst" in refused.text
