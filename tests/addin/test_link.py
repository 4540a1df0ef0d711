"""The shipped link module and button runner in LibreOffice, on a simulated Windows."""

import shutil

import pytest

from tests.harness.simulated_windows import FOLDER
from xlpension.addin.link import command_line

PYTHON, START_LOG = rf"{FOLDER}\Scripts\python.exe", r"C:\Temp\xlpension-start.log"


@pytest.fixture
def calc(open_in_calc, shipped):
    return open_in_calc(shipped / "Waarderingskader.xlsm")


@pytest.fixture
def simulation(open_in_calc, shipped):
    return open_in_calc(shipped / "VertraagdeAanpassing.xlsm")


@pytest.mark.parametrize("bits", [32, 64])
def test_it_loads_the_dll_of_this_excel_and_starts_python_as_doctor_does(windows, open_in_calc, shipped, bits):
    windows.bits = bits
    open_in_calc(shipped / "Waarderingskader.xlsm").recalculate()
    assert windows.loaded == [rf"{folder}\xlwings{bits}-0.37.8.dll" for folder in (rf"{FOLDER}\Scripts", FOLDER)]
    assert windows.started == [command_line(PYTHON, START_LOG)]


@pytest.mark.parametrize(
    ("value", "reason"),
    [
        ("", "XLPENSION_PYTHON is niet ingesteld; sluit Excel en voer het installatieprogramma van xlpension uit"),
        ("python.exe", "het volledige pad van python.exe"),
        (r"C:python.exe", "het volledige pad van python.exe"),
        (r"..\venv\python.exe", "het volledige pad van python.exe"),
        (rf"{FOLDER}\python.bat", "het volledige pad van python.exe"),
        (r"D:\elsewhere\python.exe", "xlwings64-0.37.8.dll kan niet worden geladen"),
        (r"D:\python.exe", "xlwings64-0.37.8.dll kan niet worden geladen"),
        (rf"{FOLDER}\Łukasz\python.exe", "een map met een eenvoudige naam"),
        (rf"{FOLDER}\$(x)\python.exe", "een map met een eenvoudige naam"),
    ],
)
def test_an_unusable_variable_says_what_to_do_and_starts_nothing(calc, windows, value, reason):
    windows.variables["XLPENSION_PYTHON"] = value
    calc.recalculate()
    assert reason in calc.value("status") and calc.value("X4") is None
    assert reason in calc.press("Zelftest")[0].text
    assert windows.started == [] and all(path[1:3] == ":\\" for path in windows.loaded)


def test_quotes_around_the_path_and_a_temp_that_cannot_be_passed_do_no_harm(calc, windows):
    windows.variables = {"XLPENSION_PYTHON": f' "{PYTHON}"', "TEMP": r"C:\Users\Łukasz\Temp"}
    calc.recalculate()
    assert calc.value("status") == "OK" and windows.started == [command_line(PYTHON, "nul")]


def test_a_function_that_keeps_killing_python_is_given_up_for_this_recalculation(calc, windows):
    windows.before_call = lambda name: windows.kill_python()
    calc.recalculate()
    assert len(windows.started) == 2 and calc.value("status").startswith("Python is twee keer achter elkaar gestopt")


@pytest.mark.parametrize("fatal", ["xlpension_start", "xlpension_poll"])
def test_a_button_is_not_run_again_when_python_dies(simulation, windows, fatal):
    before, calls = simulation.contents(), []
    windows.before_call = lambda name: (calls.append(name), name == fatal and windows.kill_python())
    (told,) = simulation.press("Simuleren")
    assert told.text.startswith("Python is tijdens het werk gestopt") and told.is_warning
    assert calls.count("xlpension_start") == 1 and simulation.contents() == before


def test_a_button_after_python_has_died_runs_once_on_a_new_one(simulation, windows, udf_server):
    simulation.recalculate()
    windows.kill_python()
    udf_server.calls.clear()
    simulation.type("input_scenarios", 20)
    assert simulation.press("Simuleren") == [] and udf_server.calls.count("xlpension_start") == 1
    assert len(windows.started) == 2 and simulation.value("master_check") == "OK"


@pytest.mark.parametrize(("action", "answers"), [("escape", ()), ("click", ("yes",))])
def test_a_long_button_shows_progress_and_can_be_cancelled(simulation, tmp_path, action, answers):
    simulation.type("input_scenarios", 1_000_000)
    before, actions = simulation.contents(), [action]
    simulation.bridge.on_progress = lambda line: actions.pop() if actions and "1.000.000 scenario's" in line else None
    (told,) = simulation.press("Export per scenario", tmp_path / "out.csv", *answers)
    assert told == ("Geannuleerd. Er is niets gewijzigd of geschreven.", False)
    assert simulation.contents() == before and list(tmp_path.iterdir()) == []


def test_a_currency_format_does_not_round_an_input(simulation):
    formats = simulation.document.NumberFormats
    simulation.range("input_alpha").NumberFormat = formats.getStandardFormat(8, simulation.document.CharLocale)
    simulation.type("input_alpha", 0.123456789)
    simulation.type("input_scenarios", 20)
    assert simulation.press("Simuleren") == [] and simulation.value("master_check") == "OK"


def test_a_relative_scenario_file_is_found_in_the_folder_that_onedrive_syncs(tmp_path, monkeypatch, shipped):
    from xlpension import InputError
    from xlpension.buttons.location import beside, workbook_path

    (tmp_path / "Mijn fonds").mkdir()
    local = shutil.copy(shipped / "RAM.xlsm", tmp_path / "Mijn fonds")
    monkeypatch.setenv("OneDriveCommercial", str(tmp_path))
    monkeypatch.setattr("xlwings.utils.get_url_to_mount", lambda: {"https://x.sharepoint.com/sites/a/b/": tmp_path})
    for start in ("https://x-my.sharepoint.com/personal/me/Documents", "https://x.sharepoint.com/sites/a/b"):
        for folder in ("Mijn fonds", "Mijn%20fonds"):
            workbook = workbook_path(f"{start}/{folder}/RAM.xlsm")
            assert workbook.samefile(local) and beside(workbook, "dnb.xlsx") == tmp_path / "Mijn fonds" / "dnb.xlsx"
    for full_name in ("https://x.sharepoint.com/sites/other/b/Mijn fonds/RAM.xlsm", "Map1"):
        with pytest.raises(InputError, match="no folder on this computer"):
            beside(workbook_path(full_name), "dnb.xlsx")
        assert beside(workbook_path(full_name), str(tmp_path / "dnb.xlsx")) == tmp_path / "dnb.xlsx"
