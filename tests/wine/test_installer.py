"""The files that `python dev.py bundle` wrote to dist/, installed and used under Wine as a user would."""

import ast
import contextlib
import csv
import hashlib
import json
import re
import shlex
import zipfile

import pytest

from tests.harness.real_link import RealLink
from tests.harness.reference import inputs_of
from tests.harness.sheet_expectations import assert_matches_reference, retype
from tests.harness.wine import Wine, WineMissing
from tools.bundle.runtime import ROOT
from xlpension.addin.link import XLWINGS
from xlpension.cli.main import main
from xlpension.version import __version__

DIST, NAME = ROOT / "dist", f"xlpension-{__version__}"
SETUP, ARCHIVE = DIST / f"{NAME}-setup.exe", DIST / f"{NAME}-windows.zip"
FOLDER = r"C:\Renée de Vries\Mijn tools (Ø) & co"
REGISTERED = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\xlpension"
BASIS = "--mortality synthetic-mortality.csv --curve synthetic-curve.csv --date 2027-01-01 --funding 1.2"
REFUSED, CHECK_FAILED, IN_USE = 2, 3, 4


class Laptop:
    """A user's Windows, with a registry and a profile that no other test has touched."""

    def __init__(self, wine):
        self.wine = wine
        (self.profile,) = (path for path in (wine.prefix / "drive_c/users").iterdir() if path.name != "Public")
        self.addin = self.profile / "AppData/Roaming/Microsoft/Excel/XLSTART/xlpension.xlam"
        self.menu = self.profile / "AppData/Roaming/Microsoft/Windows/Start Menu/Programs/xlpension"

    def local(self, path):
        return self.wine.prefix / "drive_c" / path[3:].replace("\\", "/")

    def start(self, program, last=""):
        """NSIS takes its last argument without quotes, so that goes word by word."""
        return self.wine.run("/S", *last.split(), python=program).returncode

    def uninstall(self, folder):
        """Told where it is, the uninstaller does not hand over to a copy of itself, and so can be waited for."""
        copy = self.local(folder + r"\Verwijderen.exe").read_bytes()
        self.local(r"C:\Verwijderen.exe").write_bytes(copy)
        return self.start(r"C:\Verwijderen.exe", f"_?={folder}")

    def log(self):
        return "".join(path.read_text("cp1252") for path in self.profile.rglob("xlpension-installatie.log"))

    def registry(self, key, name):
        code = "import sys, winreg; key = winreg.OpenKey(winreg.HKEY_CURRENT_USER, sys.argv[1]); "
        code += "print(winreg.QueryValueEx(key, sys.argv[2])[0])"
        return self.wine.run("-X", "utf8", "-c", code, key.removeprefix("HKCU\\"), name).stdout.decode().strip()


@pytest.fixture(scope="module")
def laptop(tmp_path_factory, or_skip):
    with or_skip():
        if not SETUP.exists():
            raise WineMissing("run: python dev.py bundle")
        wine = Wine(tmp_path_factory.mktemp("laptop"))
    with contextlib.closing(wine):
        yield Laptop(wine)


@pytest.fixture(scope="module")
def installed(laptop):
    assert laptop.start(SETUP, f"/D={FOLDER}") == 0, laptop.log()
    return laptop.local(FOLDER)


@pytest.fixture
def windows(laptop, installed):
    with contextlib.closing(RealLink(laptop.wine, laptop.registry("Environment", "XLPENSION_PYTHON"))) as link:
        yield link


@pytest.fixture
def python(laptop, installed, tmp_path):
    def run(*arguments, code=0):
        done = laptop.wine.run("-X", "utf8", *arguments, cwd=tmp_path, python=rf"{FOLDER}\python\python.exe")
        assert done.returncode == code, done.stderr.decode(errors="replace")[-2000:]
        return done.stdout.decode()

    return run


def digest(data):
    return hashlib.sha256(data).hexdigest()


def listed(path):
    return {name: checksum for checksum, name in (line.split("  ") for line in path.read_text().splitlines())}


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def test_the_installer_registers_the_addin_fills_the_start_menu_and_checks_itself(laptop, installed):
    assert "De zelfcontrole is geslaagd" in laptop.log() and rf"{FOLDER}\python\python.exe" in laptop.log()
    assert laptop.addin.exists() and laptop.registry(REGISTERED, "DisplayVersion") == __version__
    entries = {path.stem for path in laptop.menu.iterdir()}
    assert entries >= {"Handboek", "Zelfcontrole", *(path.stem for path in ROOT.glob("workbooks/*.xlsm"))}


def test_the_installer_and_the_zip_hold_the_same_files_with_their_checksums(installed):
    for name, checksum in listed(DIST / "SHA256SUMS").items():
        assert digest((DIST / name).read_bytes()) == checksum
    manifest = listed(installed / "bestanden.sha256")
    assert files_in(installed) == {*manifest, "bestanden.sha256", "Verwijderen.exe"}
    with zipfile.ZipFile(ARCHIVE) as archive:
        assert {name: digest(archive.read(f"{NAME}/{name}")) for name in manifest} == manifest
        assert len(archive.namelist()) == len(manifest) + 2
    assert ARCHIVE.stat().st_size < 100e6
    assert [name for name in manifest if re.search("xlwings/pro|xlwingslib|site-packages/pandas", name)] == []
    assert {"handleiding/index.html", "voorbeelden/synthetic-members.csv", "werkmappen/xlpension.xlam"} <= set(manifest)


def test_every_component_is_listed_with_its_licence(installed):
    with (installed / "componenten.csv").open(encoding="utf-8") as file:
        names = [row["name"] for row in csv.DictReader(file)]
    assert all(any((installed / "licenties" / name).iterdir()) for name in names)
    packages = {path.name.split("-")[0].lower() for path in installed.glob("python/Lib/site-packages/*.dist-info")}
    assert {name.lower().replace("-", "_") for name in names} > packages | {"python", "nsis", "furo"}
    assert {"xlwings", "numpy", "pywin32"} < packages


def test_the_workbook_calculates_through_the_real_dll(open_in_calc, installed, windows):
    (workbook := installed.parent / "Mijn fonds.xlsm").write_bytes(
        (installed / "werkmappen/Waarderingskader.xlsm").read_bytes()
    )
    calc = open_in_calc(workbook)
    retype(calc, inputs_of("deficit"))
    calc.recalculate()
    assert_matches_reference(calc.values, "deficit")
    assert calc.press("Zelftest")[0].text.startswith("Zelftest geslaagd")
    assert windows.evaluate(windows.attempts[-1], "__import__('xlpension').__file__").startswith(FOLDER)
    calc.press("Handleiding")
    assert calc.bridge.browsed == [rf"{FOLDER}\handleiding\open\waarderingskader-nl.html"]


def test_nothing_that_xlpension_imports_was_left_out(python, installed):
    imports = {
        ast.unparse(node)
        for path in installed.glob("python/Lib/site-packages/xlpension/**/*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Import | ast.ImportFrom)
    }
    # Only the Python API uses the first three, and the others are not for Windows or not for running.
    absent = re.compile(r"\b(pandas|matplotlib|IPython|fcntl|resource|_typeshed|__future__|__main__)\b")
    code = "import sys\nfor line in open(sys.argv[1]):\n    exec(line, {})"
    (installed.parent / "imports.txt").write_text(
        "\n".join(sorted(each for each in imports if not absent.search(each)))
    )
    assert "import pyarrow.parquet" in imports
    python("-c", code, FOLDER + r"\..\imports.txt")


def test_every_command_works_and_convert_gives_what_it_gives_here(python, installed, tmp_path, monkeypatch):
    lines = [
        "example --members 60",
        "inspect synthetic-administrator-export.csv",
        f"convert synthetic-members.csv {BASIS} -o there.csv --report report.xlsx",
        f"convert synthetic-members.csv {BASIS} -o there.parquet",
        f"convert synthetic-members.csv {BASIS} -o there.xlsx",
        "reconcile there.parquet there.xlsx",
        f"transition synthetic-fund.csv {BASIS} --set scenarios=40 --set years=20 -o transition.xlsx",
        "simulate ram --set scenarios=20 -o ram.xlsx",
        "scenarios --set scenarios=10 --set years=5 -o paths.npz",
        "build -o één.xlsm",
        "batch scenarios.csv -o batch",
    ]
    code = "import json, sys; from xlpension.cli.main import main\nfor each in json.load(open('lines.json')):\n"
    code += "    assert main(each) == 0, each"
    (tmp_path / "lines.json").write_text(json.dumps([shlex.split(line) for line in lines]))
    python("-c", code)
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(f"convert synthetic-members.csv {BASIS} -o here.csv")) == 0
    assert main(["reconcile", "here.csv", "there.csv"]) == 0


def test_the_users_own_python_settings_do_not_reach_it(laptop, python, tmp_path):
    site = laptop.profile / "AppData/Roaming/Python/Python312/site-packages"
    site.mkdir(parents=True)
    (site / "mine.pth").write_text("import sys; sys.exit(7)\n")
    ordinary = laptop.wine.run("-c", "pass")
    try:
        search_path = json.loads(python("-c", "import json, sys; print(json.dumps(sys.path))"))
    finally:
        (site / "mine.pth").unlink()
    assert ordinary.returncode and all(each.startswith(FOLDER) for each in search_path)
    done = laptop.wine.run("/c", "xlpension.cmd", "--version", cwd=laptop.local(FOLDER), python="cmd.exe")
    assert done.stdout.decode().strip() == f"xlpension {__version__}"


def test_it_is_neither_upgraded_nor_removed_while_excel_holds_it(laptop, installed, windows):
    before = files_in(installed)
    assert windows.load_library(rf"{FOLDER}\python\xlwings64-{XLWINGS}.dll")
    assert laptop.start(SETUP) == IN_USE and "Sluit Excel" in laptop.log()
    assert laptop.uninstall(FOLDER) == IN_USE and "Sluit Excel" in laptop.log()
    assert files_in(installed) == before and laptop.addin.exists()


def test_the_zip_upgrades_an_older_version_and_uninstalling_leaves_the_users_files(laptop, installed, tmp_path):
    """The last test, since it takes the installation away."""
    with zipfile.ZipFile(ARCHIVE) as archive:
        archive.extractall(tmp_path / "Één map & meer")
    starter = tmp_path / "Één map & meer" / NAME / "Installeren.exe"
    (alone := tmp_path / starter.name).write_bytes(starter.read_bytes())
    assert laptop.start(alone) == REFUSED and "Pak eerst het hele zipbestand uit" in laptop.log()

    package = "python/Lib/site-packages/xlpension"
    older = {f"{package}/gone/module.py": b"# only in the older version", f"{package}/version.py": b"__version__='0'"}
    mine = {"werkmappen/RAM.xlsm": b"changed", "werkmappen/Mijn fonds.xlsm": b"mine", "python/notities.txt": b"mine"}
    for name, content in (older | mine).items():
        (installed / name).parent.mkdir(exist_ok=True)
        (installed / name).unlink(missing_ok=True)
        (installed / name).write_bytes(content)
    manifest = listed(installed / "bestanden.sha256")
    lines = (
        f"{checksum}  {name}\n" for name, checksum in (manifest | {k: digest(v) for k, v in older.items()}).items()
    )
    (installed / "bestanden.sha256").write_text("".join(lines))
    laptop.addin.write_bytes(b"older")
    (laptop.profile / "AppData/Local/Packages/Microsoft.Office.Desktop_8wekyb3d8bbwe").mkdir(parents=True)

    assert laptop.start(starter) == CHECK_FAILED and "Excel komt uit de Microsoft Store" in laptop.log()
    assert "de invoegtoepassing is geplaatst en actueel" in laptop.log() and "pip" not in laptop.log().split()
    mine["werkmappen/RAM (eigen versie 1).xlsm"] = mine.pop("werkmappen/RAM.xlsm")
    assert files_in(installed) == {*manifest, *mine, "bestanden.sha256", "Verwijderen.exe"}
    assert all(digest((installed / name).read_bytes()) == manifest[name] for name in manifest)

    assert laptop.uninstall(FOLDER) == 0, laptop.log()
    assert {name: (installed / name).read_bytes() for name in files_in(installed)} == mine
    assert {path.name for path in installed.rglob("*") if path.is_dir()} == {"werkmappen", "python"}
    assert not laptop.addin.exists() and not laptop.menu.exists()
    assert not (laptop.profile / "AppData/Local/xlpension/gen_py").exists()
    assert laptop.registry("Environment", "XLPENSION_PYTHON") == laptop.registry(REGISTERED, "DisplayName") == ""
