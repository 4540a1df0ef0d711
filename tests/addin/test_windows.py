"""install, uninstall and doctor on a Windows-like profile in a temporary folder, with a registry in memory."""

import sys
from contextlib import nullcontext
from importlib.metadata import requires
from pathlib import Path

import pytest

from xlpension.addin.macro_workbook import SETTINGS
from xlpension.addin.package import pack, parts
from xlpension.addin.vba_project import modules
from xlpension.addin.windows.diagnosis import XLWINGS
from xlpension.addin.windows.profile import Profile
from xlpension.cli.main import main

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="stands in for Windows with a shell script")
VARIABLE = ("Environment", "XLPENSION_PYTHON")
SECURITY = r"Microsoft\Office\16.0\Excel\Security"


class Registry(dict):
    """The part of winreg that is used; only the user's own hive exists."""

    HKEY_CURRENT_USER, KEY_SET_VALUE, REG_SZ = "HKCU", 2, 1
    locked = False

    def OpenKey(self, hive, key, reserved=0, access=0):
        if access and self.locked:
            raise PermissionError
        return nullcontext(key)

    def QueryValueEx(self, key, name):
        if (key, name) not in self:
            raise FileNotFoundError
        return self[key, name], self.REG_SZ

    def SetValueEx(self, key, name, reserved, kind, value):
        self[key, name] = value

    def DeleteValue(self, key, name):
        del self[key, name]


def python_in(folder, script=f'exec "{sys.executable}" "$@"'):
    (folder / "Scripts").mkdir(parents=True, exist_ok=True)
    for bits in (32, 64):
        (folder / f"xlwings{bits}-{XLWINGS}.dll").touch()
    interpreter = folder / "Scripts" / "python.exe"
    interpreter.write_text(f"#!/bin/sh\n{script}\n")
    interpreter.chmod(0o755)
    return interpreter


@pytest.fixture
def profile(tmp_path, monkeypatch):
    found = Profile(tmp_path / "Roaming", tmp_path / "Local", python_in(tmp_path / "my venv"), Registry())
    for command in ("install", "uninstall", "doctor"):
        monkeypatch.setattr(f"xlpension.cli.{command}.current_profile", lambda: found)
    return found


def test_install_and_uninstall_touch_nothing_else(profile, capsys):
    profile.addin.parent.mkdir(parents=True)
    profile.addin.with_name("xlwings.xlam").write_text("theirs")
    profile.winreg["Environment", "Path"] = "theirs"
    assert main(["install"]) == main(["install", "--lang", "en"]) == main(["doctor"]) == 0
    assert profile.winreg[VARIABLE] == str(profile.interpreter)
    assert not any(b"my venv" in part for part in parts(profile.addin.read_bytes()).values())
    assert main(["uninstall"]) == main(["uninstall"]) == 0
    assert "nothing was installed" in capsys.readouterr().out
    assert [path.name for path in profile.addin.parent.iterdir()] == ["xlwings.xlam"]
    assert profile.winreg == {("Environment", "Path"): "theirs"}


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


def moved_to(name, *script):
    return lambda profile: profile.winreg.update({VARIABLE: str(python_in(profile.local / name, *script))})


@pytest.mark.parametrize(
    ("damage", "level", "finding"),
    [
        (lambda profile: profile.winreg.clear(), "PROBLEM", "XLPENSION_PYTHON is not set"),
        (lambda profile: profile.addin.unlink(), "PROBLEM", "the add-in is not in"),
        (
            lambda profile: profile.addin.write_bytes(pack({"old": b""})),
            "PROBLEM",
            "the add-in is from another version",
        ),
        (lambda profile: next(profile.interpreter.parents[1].glob("*64*")).unlink(), "PROBLEM", "xlwings64-"),
        (lambda profile: profile.interpreter.unlink(), "PROBLEM", "does not start"),
        (moved_to("bare", "echo No module named pywintypes >&2; exit 1"), "PROBLEM", "No module named pywintypes"),
        (moved_to("other", "echo 0.1.0 0.30.0"), "PROBLEM", "xlwings is 0.30.0"),
        (moved_to("older", f"echo 0.0.1 {XLWINGS}"), "PROBLEM", "would start xlpension 0.0.1"),
        (moved_to("OneDrive - Fonds"), "warning", "lies in OneDrive"),
        (moved_to("WindowsApps"), "warning", "Python comes from the Microsoft Store"),
        (moved_to("René"), "warning", "outside ASCII"),
        (
            lambda profile: (profile.local / "Packages/Microsoft.Office.Desktop_8wekyb3d8bbwe").mkdir(parents=True),
            "PROBLEM",
            "Excel comes from the Microsoft Store",
        ),
        (
            lambda profile: profile.winreg.update(
                {(rf"Software\Policies\{SECURITY}", "VBAWarnings"): 3, (rf"Software\{SECURITY}", "VBAWarnings"): 1}
            ),
            "warning",
            "signed macros only",
        ),
        (
            lambda profile: profile.winreg.update({(r"Software\Policies\Microsoft\Windows\System", "DisableCMD"): 1}),
            "PROBLEM",
            "disables cmd.exe",
        ),
    ],
)
def test_doctor_names_each_failure_with_a_remedy(profile, capsys, damage, level, finding):
    main(["install"])
    damage(profile)
    assert main(["doctor"]) == (level == "PROBLEM")
    lines = capsys.readouterr().out.splitlines()
    (at,) = [index for index, line in enumerate(lines) if line.startswith(level) and finding in line]
    assert "remedy: " in lines[at + 1]


def test_doctor_sees_a_downloaded_workbook(profile, shipped, tmp_path, capsys):
    main(["install"])
    (workbook := tmp_path / "mail.xlsm").write_bytes((shipped / "Waarderingskader.xlsm").read_bytes())
    assert main(["doctor", str(workbook)]) == 0
    Path(f"{workbook}:Zone.Identifier").write_text("[ZoneTransfer]\nZoneId=3\n")
    assert main(["doctor", str(workbook)]) == 1
    assert "tick Unblock" in capsys.readouterr().out


@pytest.mark.parametrize("command", ["install", "uninstall", "doctor"])
def test_elsewhere_they_say_what_works(capsys, command):
    assert main([command]) == 0
    assert "What works here" in capsys.readouterr().out


@pytest.mark.parametrize("addin", [False, True])
def test_what_is_assumed_of_xlwings_is_in_its_vba(addin):
    source = modules(addin)["xlwings"]
    assert f"xlwings=={XLWINGS}" in requires("xlpension") and f"xlwings64-{XLWINGS}.dll" in source
    assert all(f'GetConfig("{name}"' in source for name, _ in SETTINGS if name != "UDF MODULES")
    # The sheet goes before the user's own settings, and variables in it are expanded.
    lookup = source[source.index("Function GetConfig(") :]
    assert (
        lookup.index("GetConfigFromSheet")
        < lookup.index("ExpandEnvironmentStrings")
        < lookup.index("GetConfigFilePath()")
    )
    assert "LoadLibrary(ParentFolder(ParentFolder(PYTHON_WIN))" in source and '"cmd.exe "' in source
