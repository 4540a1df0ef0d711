"""install, uninstall and doctor on a Windows-like profile in a temporary folder, with a registry in memory.

The call through the DLL is left out here; tests/wine/test_commands.py makes it.
"""

import sys
from contextlib import nullcontext
from importlib.metadata import requires
from pathlib import Path

import pytest

from xlpension.addin.link import XLWINGS
from xlpension.addin.package import pack, parts
from xlpension.addin.windows.diagnosis import OK, Diagnosis
from xlpension.addin.windows.profile import Profile
from xlpension.cli.main import main

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="stands in for Windows")
FORMAT_1 = Path(__file__).parents[1] / "data/format1"
VARIABLE = (r"HKCU\Environment", "XLPENSION_PYTHON")
OWN_SECURITY = r"HKCU\Software\Microsoft\Office\16.0\Excel\Security"
POLICY_SECURITY = r"HKCU\Software\Policies\Microsoft\Office\16.0\Excel\Security"
INTERNET = (POLICY_SECURITY, "BlockContentExecutionFromInternet")
POLICY = r"HKLM\SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
LOCAL = POLICY.replace("\\Policies", "")
INTUNE = r"HKLM\SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"
RULE, WIN32_RULE = "d4f940ab-401b-4efc-aadc-ad5f3c50688a", "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"


class Registry(dict):
    """The part of winreg that is used."""

    HKEY_CURRENT_USER, HKEY_LOCAL_MACHINE = "HKCU", "HKLM"
    KEY_SET_VALUE, KEY_READ, KEY_WOW64_64KEY, REG_SZ, REG_EXPAND_SZ = 2, 0x20019, 0x100, 1, 2
    locked, hidden = False, None

    def OpenKey(self, hive, key, reserved, access):
        if (access & self.KEY_SET_VALUE and self.locked) or rf"{hive}\{key}" == self.hidden:
            raise PermissionError
        return nullcontext(rf"{hive}\{key}")

    def QueryValueEx(self, key, name):
        if (key, name) not in self:
            raise FileNotFoundError
        return self[key, name], self.REG_SZ

    def QueryInfoKey(self, key):
        return 0, sum(each == key for each, _ in self), 0

    def EnumValue(self, key, index):
        return [(name, value, self.REG_SZ) for (each, name), value in self.items() if each == key][index]

    def SetValueEx(self, key, name, reserved, kind, value):
        self[key, name] = value

    def DeleteValue(self, key, name):
        del self[key, name]


def python_in(folder):
    (folder / "Scripts").mkdir(parents=True)
    for name in (f"xlwings32-{XLWINGS}.dll", f"xlwings64-{XLWINGS}.dll", "Scripts/python.exe"):
        (folder / name).touch()
    return folder / "Scripts/python.exe"


def downloaded(path):
    Path(f"{path}:Zone.Identifier").write_text("[ZoneTransfer]\nZoneId=3\n")


@pytest.fixture
def profile(tmp_path, monkeypatch):
    found = Profile(tmp_path / "Roaming", tmp_path / "Local", python_in(tmp_path / "my venv"), Registry())
    for command in ("install", "uninstall", "doctor"):
        monkeypatch.setattr(f"xlpension.cli.{command}.current_profile", lambda: found)
    monkeypatch.setattr("xlpension.addin.windows.setup_check.check_link", lambda _: Diagnosis(OK, "not tried"))
    return found


@pytest.fixture
def doctor(profile, capsys):
    """After an install. Gives the level of the one line with the finding, once its remedy and exit code are checked."""
    assert main(["install"]) == 0

    def level_of(finding, *arguments):
        capsys.readouterr()
        code = main(["doctor", *map(str, arguments)])
        lines = capsys.readouterr().out.splitlines()
        (at,) = [index for index, line in enumerate(lines) if finding in line and not line.startswith(" ")]
        level = lines[at].split()[0]
        assert code == (level == "PROBLEM") and ("remedy: " in lines[at + 1]) == (level != "ok")
        return level

    return level_of


def test_install_and_uninstall_touch_nothing_else(profile, capsys):
    profile.addin.parent.mkdir(parents=True)
    profile.addin.with_name("xlwings.xlam").write_text("theirs")
    profile.winreg[VARIABLE[0], "Path"] = "theirs"
    assert main(["install"]) == main(["install", "--lang", "en"]) == main(["doctor"]) == 0
    assert profile.winreg[VARIABLE] == str(profile.interpreter)
    assert not any(b"my venv" in part for part in parts(profile.addin.read_bytes()).values())
    assert main(["uninstall"]) == main(["uninstall"]) == 0
    assert "nothing was installed" in capsys.readouterr().out
    assert [path.name for path in profile.addin.parent.iterdir()] == ["xlwings.xlam"]
    assert profile.winreg == {(VARIABLE[0], "Path"): "theirs"}


def test_a_failed_install_leaves_nothing(profile, capsys, monkeypatch):
    profile.winreg.locked = True
    assert main(["install"]) == 1
    assert "ask your administrator" in capsys.readouterr().err and not profile.addin.exists()

    def in_use(*_):
        raise PermissionError

    profile.winreg.locked = False
    monkeypatch.setattr(Path, "replace", in_use)
    assert main(["install"]) == 1
    assert "open in Excel" in capsys.readouterr().err and profile.winreg == {}


def test_install_refuses_a_python_without_the_dll(profile, capsys):
    next(profile.interpreter.parents[1].glob("xlwings64*")).unlink()
    assert main(["install"]) == 1
    assert "there is no xlwings64-" in capsys.readouterr().err
    assert profile.winreg == {} and not profile.addin.exists()


def test_install_refuses_a_virtual_environment_of_the_stores_python(profile, capsys, monkeypatch):
    monkeypatch.setattr(sys, "base_prefix", r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.12_x64")
    assert main(["install"]) == 1
    assert "Microsoft Store" in capsys.readouterr().err and profile.winreg == {} and not profile.addin.exists()


def moved_to(name):
    return lambda profile: profile.winreg.update({VARIABLE: str(python_in(profile.local / name))})


def having(values):
    return lambda profile: profile.winreg.update(values)


@pytest.mark.parametrize(
    ("damage", "level", "finding"),
    [
        (lambda profile: profile.winreg.clear(), "PROBLEM", "XLPENSION_PYTHON is not set"),
        (having({VARIABLE: "python.exe"}), "PROBLEM", "must be the full path"),
        (having({VARIABLE: "/python.bat"}), "PROBLEM", "must be the full path"),
        (lambda profile: profile.addin.unlink(), "PROBLEM", "the add-in is not in"),
        (lambda profile: profile.addin.write_bytes(pack({"old": b""})), "PROBLEM", "is from another version"),
        (lambda profile: downloaded(profile.addin), "PROBLEM", "xlpension.xlam was downloaded"),
        (lambda profile: next(profile.interpreter.parents[1].glob("*32*")).unlink(), "PROBLEM", "no xlwings32-"),
        (lambda profile: profile.interpreter.unlink(), "PROBLEM", "does not exist"),
        (moved_to("$(x)"), "PROBLEM", "cannot pass on"),
        (moved_to("OneDrive - Fonds"), "warning", "lies in OneDrive"),
        (moved_to("WindowsApps"), "PROBLEM", "Python comes from the Microsoft Store"),
        (
            lambda profile: (profile.local / "Packages/Microsoft.Office.Desktop_8wekyb3d8bbwe").mkdir(parents=True),
            "PROBLEM",
            "Excel comes from the Microsoft Store",
        ),
        (having({(POLICY_SECURITY, "VBAWarnings"): 3, (OWN_SECURITY, "VBAWarnings"): 1}), "warning", "signed macros"),
        (having({INTERNET: 1}), "warning", "a policy blocks macros"),
        (having({(rf"{POLICY}\Rules", RULE): "1"}), "PROBLEM", "child processes' (Group Policy) blocks"),
        (having({(rf"{LOCAL}\Rules", RULE): 6}), "warning", "(set locally) blocks with a warning"),
        (having({(INTUNE, "ASRRules"): f"{WIN32_RULE}=0|{RULE.upper()}=1"}), "PROBLEM", "(Intune) blocks"),
        (having({(INTUNE, "ASRRules"): f"{RULE}=1", (rf"{POLICY}\Rules", RULE): "2"}), "ok", "only audits"),
        (having({(INTUNE, "ASRRules"): f"{WIN32_RULE}=1"}), "PROBLEM", "Win32 API calls"),
    ],
)
def test_doctor_names_each_failure_with_a_remedy(profile, doctor, damage, level, finding):
    damage(profile)
    assert doctor(finding) == level


@pytest.mark.parametrize(
    ("ending", "level"),
    [("MY VENV\\", "ok"), (r"*\Scripts\python.ex?", "ok"), ("my", "PROBLEM"), (r"*\python.exe", "PROBLEM")],
)
def test_an_exclusion_counts_if_it_covers_python(profile, doctor, tmp_path, ending, level):
    exclusion = rf"{tmp_path}\{ending}"
    profile.winreg.update({(rf"{LOCAL}\Rules", RULE): 1, (INTUNE, "ASROnlyExclusions"): rf"C:\other|{exclusion}"})
    assert doctor("child processes") == level


def test_exclusions_may_be_hidden_from_the_user(profile, doctor):
    key = rf"{LOCAL}\ASROnlyExclusions"
    profile.winreg.update({(rf"{LOCAL}\Rules", RULE): 1, (key, str(profile.interpreter)): 0})
    assert doctor("with an exclusion") == "ok"
    profile.winreg.hidden = key
    assert doctor("cannot read") == "PROBLEM"


def test_doctor_sees_a_downloaded_workbook(profile, doctor, shipped, tmp_path):
    for suffix in (".xlsx", ".xlsm"):
        (workbook := tmp_path / f"mail{suffix}").write_bytes((shipped / f"Waarderingskader{suffix}").read_bytes())
    assert doctor("carries the VBA", workbook) == "ok"
    downloaded(workbook)
    downloaded(twin := workbook.with_suffix(".xlsx"))
    assert doctor("blocks its macros", workbook) == "PROBLEM"
    assert doctor("no Python functions", twin) == "ok"
    profile.winreg[INTERNET] = 0
    assert doctor("Protected View", workbook) == "warning"


def test_only_format_1_needs_an_upgrade_and_cmd(profile, doctor, shipped, capsys):
    assert doctor("has format 1", FORMAT_1 / "RAM.xlsm") == "warning"
    main(["doctor", str(FORMAT_1 / "RAM.xlsm")])
    assert 'xlpension build --from "RAM.xlsm"' in capsys.readouterr().out
    profile.winreg[r"HKCU\Software\Policies\Microsoft\Windows\System", "DisableCMD"] = 1
    assert doctor("disables cmd.exe", FORMAT_1 / "RAM.xlsm") == "PROBLEM"
    assert doctor("carries the VBA", shipped / "RAM.xlsm") == "ok"


def test_doctor_sees_a_workbook_that_lost_its_vba(doctor, shipped, tmp_path):
    (workbook := tmp_path / "bare.xlsm").write_bytes((shipped / "Waarderingskader.xlsx").read_bytes())
    assert doctor("lacks the VBA", workbook) == "PROBLEM"


def test_an_unexpected_failure_is_one_line(profile, capsys, monkeypatch, tmp_path):
    monkeypatch.setattr("xlpension.messages.failures.log_path", lambda: tmp_path / "failures.log")
    monkeypatch.setattr("xlpension.cli.uninstall.uninstall", lambda _: int("Jansen"))
    assert main(["uninstall"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert str(tmp_path / "failures.log") in line and "Jansen" not in line


@pytest.mark.parametrize("command", ["install", "uninstall", "doctor"])
def test_elsewhere_they_say_what_works(capsys, command):
    assert main([command]) == 0
    assert "What works here" in capsys.readouterr().out


def test_the_dll_that_is_looked_for_is_the_one_that_pip_installs():
    assert f"xlwings=={XLWINGS}" in requires("xlpension")
