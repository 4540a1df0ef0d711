"""The shipped workbooks in LibreOffice, calculating through xlwings' real DLL and COM server under Wine.

Every command line is the one that the workbook's own VBA composes.
"""

import contextlib
from pathlib import Path

import pytest

from tests.harness.real_link import RealLink
from tests.harness.reference import CASES, inputs_of
from tests.harness.sheet_expectations import assert_matches_reference, retype
from tests.harness.simulated_windows import SimulatedWindows
from tests.harness.udf_server import PythonError

FORMAT_1 = Path(__file__).parents[1] / "data" / "format1"
BAD_N = "N (spreidingstermijn) is 2,5; het moet een geheel getal van 1 tot en met 100 zijn"
BAD_N_IN_ENGLISH = "N (spreading period) is 2.5; it must be a whole number from 1 to 100"


@pytest.fixture
def windows(wine):
    with contextlib.closing(RealLink(wine)) as link:
        yield link


@pytest.fixture
def calc(open_in_calc, shipped):
    return open_in_calc(shipped / "Waarderingskader.xlsm")


def assert_recalculates(calc, case):
    retype(calc, inputs_of(case))
    calc.recalculate()
    assert_matches_reference(calc.values, case)
    assert calc.errors() == []


def test_right_values_then_a_clean_refusal_then_a_new_python_after_a_kill(calc, windows):
    for case in CASES:
        assert_recalculates(calc, case)
    calc.type("C3", 2.5)
    calc.type("T1", "=WK_WHY(X4)")
    calc.recalculate()
    assert calc.value("status") == calc.value("T1") == BAD_N and calc.value("X4") is None
    assert calc.press("Gevoeligheid")[0].text.splitlines()[0].endswith(BAD_N)
    for case in list(CASES)[:2]:
        windows.kill_python()
        assert_recalculates(calc, case)
    assert len(set(windows.attempts)) == 3
    assert calc.press("Zelftest")[0].text.startswith("Zelftest geslaagd")


def test_format_1_gets_the_refusal_alone_too(open_in_calc):
    old = open_in_calc(FORMAT_1 / "Waarderingskader.xlsm")
    assert_recalculates(old, "deficit")
    old.type("C3", 2.5)
    old.type("T1", "=WK_WHY(X4)")
    old.recalculate()
    assert old.value("T1") == BAD_N_IN_ENGLISH
    assert old.press("Gevoeligheid")[0].text.splitlines()[0].endswith(BAD_N)


def test_nothing_in_the_current_folder_runs(calc, windows, wine, tmp_path):
    for name in ("udf_registry.py", "xlwings.py", "xlpension.py", "numpy.py", "sitecustomize.py"):
        (tmp_path / name).write_text("open(__file__ + '.ran', 'w')")
    windows.change_folder(wine.path(tmp_path))
    windows.set_variable("PYTHONPATH", ".")
    assert_recalculates(calc, "deficit")
    assert list(tmp_path.glob("*.ran")) == []
    (command_line,) = windows.attempts
    assert " -P " in command_line and "cmd" not in command_line and "prepare_sys_path" not in command_line


def test_a_python_that_cannot_start_is_tried_once_and_gives_its_cause(calc, windows, wine, tmp_path):
    windows.set_variable("XLPENSION_PYTHON", wine.copy_python(tmp_path / "bare", packages=False))
    calc.recalculate()
    assert len(windows.attempts) == 1 and calc.value("X4") is None
    assert "No module named 'xlpension'" in calc.value("status") and "\n" not in calc.value("status")

    windows.set_variable("XLPENSION_PYTHON", wine.python.replace("python.exe", "absent.exe"))
    assert "Windows heeft het niet uitgevoerd (File not found.)" in calc.press("Zelftest")[0].text
    windows.set_variable("XLPENSION_PYTHON", wine.python)
    assert calc.press("Zelftest")[0].text.startswith("Zelftest geslaagd")


def test_one_python_serves_workbooks_and_addin_also_after_a_restart(calc, open_in_calc, windows, shipped):
    calc.recalculate()
    windows.kill_python()
    calc.recalculate()
    serving = windows.python_process()
    addin = open_in_calc(shipped / "xlpension.xlam")
    addin.type("E1", "=WK_CAP(0.04;0.5)")
    addin.recalculate()
    assert addin.value("E1") == pytest.approx(0.35 * 0.04) and windows.python_process() == serving
    other = open_in_calc(shipped / "VertraagdeAanpassing.xlsm")
    other.type("input_scenarios", 20)
    assert other.press("Simuleren") == [] and other.value("master_check") == "OK"
    assert windows.python_process() == serving and len(set(windows.attempts)) == 2


def test_a_button_can_be_cancelled_and_is_not_repeated_when_python_dies(open_in_calc, windows, shipped):
    calc = open_in_calc(shipped / "VertraagdeAanpassing.xlsm")
    calc.type("input_scenarios", 1_000_000)
    before = calc.contents()
    calc.bridge.on_progress = lambda line: "escape" if "scenario" in line else None
    assert not calc.press("Simuleren")[0].is_warning and calc.contents() == before
    calc.bridge.on_progress = lambda line: windows.kill_python()
    windows.calls.clear()
    assert calc.press("Simuleren")[0].is_warning and calc.contents() == before
    assert windows.calls.count("xlpension_start") == 1


@pytest.mark.parametrize("folder", ["R&D café (x86)", "Łukasz"])
def test_python_may_be_in_a_folder_with_an_awkward_name(calc, windows, wine, tmp_path, folder):
    windows.set_variable("XLPENSION_PYTHON", wine.copy_python(tmp_path / folder))
    assert_recalculates(calc, "deficit")


def test_the_simulated_windows_fails_as_the_real_dll_does(calc, windows, udf_server):
    calc.recalculate()
    simulated, (command_line,) = SimulatedWindows(udf_server), windows.attempts
    simulated.activate(command_line)

    def failures(*call):
        for link in (windows, simulated):
            with pytest.raises(PythonError) as failure:
                link.call(command_line, "udf_registry", *call)
            yield str(failure.value)

    assert list(failures("WK_Q", (2.5,))) == [f"InputError: {BAD_N_IN_ENGLISH}"] * 2
    for traceback in failures("WK_ABSENT", ()):
        assert traceback.splitlines()[0] == "AttributeError: module 'udf_registry' has no attribute 'WK_ABSENT'"
        assert "call_udf" in traceback and "most recent call" not in traceback
    windows.kill_python()
    simulated.kill_python()
    assert len(set(failures("WK_Q", (2.0,)))) == 1
    assert windows.activate(command_line) == simulated.activate(command_line)


def test_python_gets_the_accents_that_the_dll_garbles(calc, windows, wine):
    """Wine's DLL leaves them whole, so Excel's side is given what Windows would pass on."""
    wine.run("add", r"HKCU\Environment", "/v", "OneDrive", "/d", r"C:\Daniëlle", "/f", python="reg.exe")
    windows.set_variable("OneDrive", r"C:\Dani‰lle")
    calc.press("Zelftest")
    assert windows.evaluate(windows.attempts[-1], "__import__('os').environ['OneDrive']") == r"C:\Daniëlle"
