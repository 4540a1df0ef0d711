"""The commands on Windows Python, with Wine's registry and code page 1252."""

import shlex
import shutil
from pathlib import Path

import pytest

from tests.harness.sheet_expectations import assert_matches_reference
from tests.harness.stored import stored_values
from tools.bundle.runtime import ROOT
from xlpension.addin.link import XLWINGS
from xlpension.cli.main import main

# Any file of ours that is opened in the ANSI code page by default makes the command fail.
# lazy_loader opens our stubs that way, so those must stay ASCII.
STRICT = ("-X", "warn_default_encoding", "-W", "error::EncodingWarning", "-W", "ignore::EncodingWarning:lazy_loader")
CONVERT = (
    "convert synthetic-members.csv --mortality synthetic-mortality.csv --curve synthetic-curve.csv "
    "--date 2027-01-01 --funding 1.2"
)
DEFENDER = r"HKLM\SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
RULE = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A"


@pytest.fixture
def xlpension(wine, tmp_path, monkeypatch):
    """Runs a command line, checks its exit code, and gives all that it printed."""
    monkeypatch.chdir(tmp_path)

    def run(line, code=0, python=None):
        done = wine.run(*STRICT, "-m", "xlpension", *shlex.split(line), cwd=tmp_path, python=python)
        text = (done.stdout + done.stderr).decode("utf-8").replace("\r\n", "\n")
        assert done.returncode == code, text
        return text

    return run


@pytest.fixture
def reg(wine):
    return lambda *arguments: wine.run(*arguments, python="reg.exe")


def link_finding(wine, python, seconds=150):
    """Doctor's trial call alone, which saves the time of its other checks."""
    code = (
        "import pathlib, sys; from xlpension.addin.windows.link_check import check_link; "
        "print(check_link(pathlib.Path(sys.argv[1]), float(sys.argv[2])))"
    )
    done = wine.run("-X", "utf8", "-c", code, python, str(seconds))
    assert done.returncode == 0, done.stderr
    return done.stdout.decode()


def python_serving(wine, folder, body):
    """A Python whose xlpension server is damaged: `body` runs in place of it."""
    python = wine.copy_python(folder)
    server = folder / "Lib/site-packages/damaged.py"
    server.write_text(f"import sys, time\ndef serve(class_id):\n    {body}\n")
    patch = "import sys, damaged; sys.modules['xlpension.addin.server'] = damaged\n"
    server.with_suffix(".pth").write_text(patch)
    return python


def serving(result):
    return f"from xlwings import com_server; com_server.call_udf = lambda *_: [[{result}]]; com_server.serve(class_id)"


def test_a_copy_of_python_runs_this_checkout(wine, tmp_path):
    python = wine.copy_python(folder := tmp_path / "René & co", venv=True)
    code = "import locale, sys, xlpension; print(sys.prefix, xlpension.__file__, locale.getencoding(), sep='|', end='')"
    done = wine.run("-E", "-P", "-c", code, python=python)
    expected = [wine.path(folder), wine.path(ROOT / "xlpension/__init__.py"), "cp1252"]
    assert done.stdout.decode("cp1252").split("|") == expected, done.stderr


def test_build_and_batch_give_the_reference_values(xlpension):
    xlpension("build -o één.xlsm")
    assert_matches_reference(stored_values("één.xlsm"), "deficit")
    Path("table.csv").write_text("Naam;N\nΛ één;10\nkort;5\n", encoding="utf-8")
    xlpension("batch table.csv -o out")
    assert_matches_reference(stored_values("out/Λ één.xlsm"), "deficit")
    assert Path("out/kort.xlsm").exists()


def test_convert_gives_what_it_gives_here_and_its_output_arrives_whole(xlpension, capsys):
    assert main(["example", "--members", "100"]) == main([*shlex.split(CONVERT), "-o", "here.csv"]) == 0
    checks = [line for line in capsys.readouterr().out.splitlines() if "−" in line]
    printed = xlpension(f"{CONVERT} -o there.csv")
    assert checks and printed.count("−") == "".join(checks).count("−")
    here, there = (Path(name).read_text("utf-8-sig").splitlines() for name in ("here.csv", "there.csv"))
    assert [line.split(",")[:3] for line in there] == [line.split(",")[:3] for line in here]


def test_the_stubs_read_the_same_in_every_code_page():
    assert {path.read_bytes().isascii() for path in ROOT.glob("xlpension/**/*.pyi")} == {True}


def test_a_refusal_arrives_whole(xlpension):
    assert "Λ−é.xlsm" in xlpension("doctor Λ−é.xlsm", code=1)


def test_install_doctor_uninstall(wine, xlpension, reg, shipped, tmp_path):
    python = wine.copy_python(tmp_path / "Λ René & co", venv=True)
    assert "only by its short name" in xlpension("install", python=python)
    (addin,) = (wine.prefix / "drive_c/users").glob("*/AppData/Roaming/Microsoft/Excel/XLSTART/xlpension.xlam")
    assert b"Scripts\\python.exe" in reg("query", r"HKCU\Environment", "/v", "XLPENSION_PYTHON").stdout
    healthy = xlpension(f"doctor '{wine.path(shipped / 'Waarderingskader.xlsm')}'", python=python)
    assert f"{python} gives the right value" in healthy and "carries the VBA" in healthy

    (tmp_path / "Λ René & co" / f"xlwings64-{XLWINGS}.dll").unlink()
    reg("add", rf"{DEFENDER}\Rules", "/v", RULE, "/d", "1", "/f")
    broken = xlpension("doctor", code=1)
    assert "PROBLEM there is no xlwings64-" in broken and "(Group Policy) blocks" in broken
    reg("add", rf"{DEFENDER}\ASROnlyExclusions", "/v", wine.path(tmp_path), "/d", "0", "/f")
    assert "with an exclusion" in xlpension("doctor", code=1)
    reg("delete", DEFENDER, "/f")

    assert "removed XLPENSION_PYTHON" in xlpension("uninstall")
    assert "could not use this Python" in xlpension("install", code=1, python=python)
    assert not addin.exists() and reg("query", r"HKCU\Environment", "/v", "XLPENSION_PYTHON").returncode


@pytest.mark.parametrize(
    ("damaged", "finding"),
    [
        (f"xlwings64-{XLWINGS}.dll", "cannot be loaded"),
        ("python.exe", "cannot create a process"),
        ("python312.zip", "exits before it serves Excel: it left no message"),
        ("unused.txt", "exits before it serves Excel: ModuleNotFoundError: No module named 'xlpension'"),
    ],
)
def test_doctor_names_the_step_at_which_a_start_fails(wine, tmp_path, damaged, finding):
    python = wine.copy_python(tmp_path, packages=False)
    (tmp_path / damaged).write_bytes(b"")
    assert finding in link_finding(wine, python)


@pytest.mark.parametrize(
    ("body", "seconds", "finding"),
    [
        ("time.sleep(100)", 8, "starting Python took more than 8 seconds"),
        ("from xlwings import com_server as s; s.XLPython = None; s.serve(class_id)", 60, "COM activation fails"),
        (serving("1 / 0"), 150, "the call of WK_X0 fails: ZeroDivisionError"),
        ("from xlwings import com_server as s; s.XLPython.GetAttr = None; s.serve(class_id)", 150, "cannot take cells"),
        (serving("0.0625"), 150, "gives a wrong value: 0.0625"),
    ],
    ids=["hangs", "no object", "raises", "no cells", "wrong"],
)
def test_doctor_names_the_step_at_which_a_server_fails(wine, tmp_path, body, seconds, finding):
    assert finding in link_finding(wine, python_serving(wine, tmp_path, body), seconds)


def test_a_cleaned_com_cache_breaks_xlwings_own_server_but_not_ours(wine, tmp_path):
    """Wine has no Excel, so the cache is that of the object which doctor passes."""
    generate = "from win32com.client import gencache; gencache.EnsureDispatch('Scripting.Dictionary')"
    own = "from xlpension.addin.windows.com_cache import use_own_cache; use_own_cache(); "
    for code in (generate, own + generate):
        assert wine.run("-c", code).returncode == 0
    caches = list((wine.prefix / "drive_c/users").glob("**/gen_py/3.12"))
    assert len(caches) == 2
    for file in (file for cache in caches for file in cache.glob("*x*x*x*/*.py")):
        file.unlink()
    stock = python_serving(wine, tmp_path, "import xlwings; xlwings.serve(class_id)")
    assert "no attribute 'CLSIDToClassMap'" in link_finding(wine, stock)
    assert "gives the right value" in link_finding(wine, wine.python)
    for cache in caches:
        shutil.rmtree(cache)
