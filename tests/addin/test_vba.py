"""The VBA as two independent tools read it; neither is Excel."""

import pyopenvba
import pytest
import pyvbaanalysis
from pyopenvba.apps.excel import ExcelApplication

from xlpension.addin.vba_project import own_modules
from xlpension.addin.vba_text import literal, module
from xlpension.functions.catalogue import functions
from xlpension.messages.language import say


def macro_files(shipped):
    return [*shipped.glob("*.xlsm"), *shipped.glob("*.xlam")]


def test_static_analysis_finds_nothing_in_our_modules(shipped):
    for path in {path.suffix: path for path in macro_files(shipped)}.values():
        findings = pyvbaanalysis.analyze_workbook(path)
        assert findings.keys() >= own_modules().keys() and not any(findings.values()), findings


def test_packages_and_projects_are_well_formed(shipped):
    for path in macro_files(shipped):
        assert [issue for issue in pyopenvba.check_file(path).issues if issue.severity == "error"] == []
        with pyopenvba.ExcelFile(path) as file:
            assert file.validate() == []
            others = set(file.module_names()) - set(own_modules())
            assert all(name == "ThisWorkbook" or name.startswith("Sheet") for name in others)
            assert set(own_modules()) <= set(file.module_names()) - {"xlwings_udfs"}


@pytest.mark.parametrize("name", own_modules())
def test_a_parser_accepts_our_modules_and_would_notice_a_missing_end_if(name):
    source = own_modules()[name]
    assert max(map(len, source.splitlines())) < 1024
    ExcelApplication().add_module(source, name=name)
    with pytest.raises(Exception, match=r"line \d+"):
        ExcelApplication().add_module(source.replace("End If\n", "\n", 1), name=name)


def test_every_function_and_argument_has_wizard_help():
    source = own_modules()["xlpension_functions"]
    for function in functions():
        assert f"Public Function {function.name}(" in source
        assert all(
            literal(say(text, "nl")) in source for text in (function.help, *(a.help for a in function.arguments))
        )


@pytest.mark.parametrize("text", ['say "hi"', 'x" & Shell("y', "één\nΛ €", ""])
def test_text_stays_text_in_vba(text):
    application = ExcelApplication()
    application.add_module(module("Echo", f"Function Said()\nSaid = {literal(text)}\nEnd Function"), name="Echo")
    assert application.run("Said") == text


def test_wk_why_tells_apart_the_cells_of_two_refused_formulas():
    """LibreOffice does not tell who calls, so the lookup by position runs in pyOpenVBA's interpreter."""
    application = ExcelApplication()
    source = own_modules()["xlpension_functions"] + (
        "Function Found(sheet, row, column)\n"
        'Found = Concerns(Array(Array("a!b", 4, 24, 24, 25), "WK_VD", ""), Array(sheet, row, column), "=WK_VD(")\n'
        "End Function"
    )
    application.add_module(source, name="xlpension_functions")
    inside = [("a!b", 4, 24), ("a!b", 24, 25)]
    outside = [("a!b", 3, 24), ("a!b", 25, 24), ("a!b", 4, 23), ("a!b", 4, 26), ("c!b", 4, 24)]
    assert [cell for cell in inside + outside if application.run("Found", *cell)] == inside


def test_the_status_bar_shows_progress_and_is_given_back():
    application = ExcelApplication()
    source = own_modules()["xlpension_dialogs"] + "Function Shown()\nShown = Application.StatusBar\nEnd Function"
    source = source.replace("Application.EnableCancelKey", "' ").replace("DoEvents", "")  # The interpreter has neither.
    application.add_module(source, name="xlpension_dialogs")
    application.run("XlpensionProgress", "3 of 4")
    assert application.run("Shown") == "3 of 4"
    application.run("XlpensionProgress", "")
    assert application.run("Shown") is False


@pytest.mark.parametrize(("pressed", "answer"), [(6, "yes"), (7, "")], ids=["vbYes", "vbNo"])
def test_the_shipped_confirmation_dialog(pressed, answer):
    application = ExcelApplication()
    application.add_module(own_modules()["xlpension_dialogs"], name="xlpension_dialogs")
    application.answer_dialogs(pressed)
    assert application.run("XlpensionAsk", "confirm", "Sure?", "") == answer
