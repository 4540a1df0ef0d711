"""The VBA as two independent tools read it; neither is Excel."""

import pyopenvba
import pytest
import pyvbaanalysis
from pyopenvba.apps.excel import ExcelApplication

from xlpension.addin.vba_project import own_modules
from xlpension.addin.vba_text import literal, module
from xlpension.functions.catalogue import functions


def macro_files(shipped):
    return [*shipped.glob("*.xlsm"), *shipped.glob("*.xlam")]


def test_static_analysis_finds_nothing_in_our_modules(shipped):
    for path in {path.suffix: path for path in macro_files(shipped)}.values():
        findings = pyvbaanalysis.analyze_workbook(path)
        assert {name: findings[name] for name in own_modules()} == {name: [] for name in own_modules()}


def test_packages_and_projects_are_well_formed(shipped):
    for path in macro_files(shipped):
        assert [issue for issue in pyopenvba.check_file(path).issues if issue.severity == "error"] == []
        with pyopenvba.ExcelFile(path) as file:
            assert file.validate() == []
            assert {"xlwings", "Dictionary", *own_modules()} <= set(file.module_names())
            assert "Zoomer Analytics" in file.get_module("xlwings")


@pytest.mark.parametrize("name", own_modules())
def test_a_parser_accepts_our_modules_and_would_notice_a_missing_end_if(name):
    source = own_modules()[name]
    assert max(map(len, source.splitlines())) < 1024
    ExcelApplication().add_module(source, name=name)
    with pytest.raises(Exception, match=r"line \d+"):
        ExcelApplication().add_module(source.replace("End If\n", "\n", 1), name=name)


def test_every_function_and_argument_has_wizard_help():
    source = own_modules()["xlwings_udfs"]
    for function in functions():
        assert f"Public Function {function.name}(" in source
        assert all(literal(text) in source for text in (function.help, *(a.help for a in function.arguments)))


@pytest.mark.parametrize("text", ['say "hi"', 'x" & Shell("y', "één\nΛ €", ""])
def test_text_stays_text_in_vba(text):
    application = ExcelApplication()
    application.add_module(module("Echo", f"Function Said()\nSaid = {literal(text)}\nEnd Function"), name="Echo")
    assert application.run("Said") == text


def test_a_failure_to_start_python_points_to_doctor():
    application = ExcelApplication()
    application.add_module(own_modules()["xlwings_udfs"], name="xlwings_udfs")
    reason = application.run("XlpensionReason", "Could not activate Python COM server")
    assert "xlpension doctor" in reason
    assert reason.endswith("Could not activate Python COM server")


@pytest.mark.parametrize(("pressed", "answer"), [(6, "yes"), (7, "")], ids=["vbYes", "vbNo"])
def test_the_shipped_confirmation_dialog(pressed, answer):
    application = ExcelApplication()
    application.add_module(own_modules()["xlpension_dialogs"], name="xlpension_dialogs")
    application.answer_dialogs(pressed)
    assert application.run("XlpensionAsk", "confirm", "Sure?", "") == answer
