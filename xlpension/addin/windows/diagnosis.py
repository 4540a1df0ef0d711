"""The known reasons why Excel cannot reach Python, each with its remedy."""

import re
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from zipfile import BadZipFile

from xlpension.addin.build import addin_bytes
from xlpension.addin.macro_workbook import INTERPRETER_VARIABLE
from xlpension.addin.package import parts
from xlpension.addin.windows.profile import ENVIRONMENT, Profile
from xlpension.version import __version__
from xlpension.workbook.language import LANGUAGES

OK, WARNING, PROBLEM = "ok", "warning", "PROBLEM"
XLWINGS = "0.37.8"
_PROBE = """
import udf_registry, xlwings, xlpension.version
udf_registry.WK_CAP(0, 0)
print(xlpension.version.__version__, xlwings.__version__)
"""
_INSTALL = "close Excel and run 'xlpension install'"
_MACRO_KEYS = (
    r"Software\Policies\Microsoft\Office\16.0\Excel\Security",
    r"Software\Microsoft\Office\16.0\Excel\Security",
)
_MACRO_SETTINGS = {3: "Excel runs signed macros only", 4: "Excel disables all macros without asking"}


class Diagnosis(NamedTuple):
    level: str
    finding: str
    remedy: str = ""


def check_python(interpreter: Path) -> Diagnosis:
    """Starts it as Excel would: on its own, away from this folder."""
    try:
        with tempfile.TemporaryDirectory() as folder:
            done = subprocess.run(
                [interpreter, "-c", _PROBE], cwd=folder, capture_output=True, timeout=120, check=False
            )
    except (OSError, subprocess.TimeoutExpired) as error:
        return Diagnosis(PROBLEM, f"{interpreter} does not start: {error}", f"{_INSTALL} from a Python that does")
    if done.returncode:
        reason = (done.stderr.decode(errors="replace").strip().splitlines() or ["it gave no reason"])[-1]
        remedy = "install xlpension again with pip, in a virtual environment; Excel does not activate conda"
        return Diagnosis(PROBLEM, f"{interpreter} cannot load the worksheet functions: {reason}", remedy)
    *_, ours, theirs = done.stdout.decode(errors="replace").split()
    if theirs != XLWINGS:
        return Diagnosis(
            PROBLEM, f"xlwings is {theirs}; the workbooks need {XLWINGS}", f"pip install xlwings=={XLWINGS}"
        )
    if ours != __version__:
        return Diagnosis(PROBLEM, f"Excel would start xlpension {ours}, not this {__version__}", _INSTALL)
    return Diagnosis(OK, f"{interpreter} loads the functions of xlpension {ours} with xlwings {theirs}")


def check_profile(profile: Profile) -> Iterator[Diagnosis]:
    chosen = profile.read(ENVIRONMENT, INTERPRETER_VARIABLE)
    interpreter = Path(chosen) if chosen else profile.interpreter
    if not chosen:
        yield Diagnosis(PROBLEM, f"{INTERPRETER_VARIABLE} is not set, so no workbook can find Python", _INSTALL)
    elif interpreter != profile.interpreter:
        yield Diagnosis(WARNING, f"Excel starts {interpreter}, not this {profile.interpreter}", _INSTALL)
    yield check_python(interpreter)
    yield from _check_location(interpreter)
    yield _check_addin(profile.addin)
    yield from _check_excel(profile)


def _check_location(interpreter: Path) -> Iterator[Diagnosis]:
    # The two folders in which xlwings' VBA looks.
    for library in (f"xlwings{bits}-{XLWINGS}.dll" for bits in (32, 64)):
        if not any((folder / library).exists() for folder in interpreter.parents[:2]):
            remedy = "install xlpension in a virtual environment, not with 'pip install --user'"
            yield Diagnosis(PROBLEM, f"{library} is not beside {interpreter} or one folder up", remedy)
    elsewhere = r"make the virtual environment in a plain local folder, such as C:\Users\Public\xlpension"
    folders = [part.casefold() for part in interpreter.parts]
    if "windowsapps" in folders:
        yield Diagnosis(WARNING, "Python comes from the Microsoft Store", "use Python from python.org")
    if any(part.startswith("onedrive") for part in folders):
        yield Diagnosis(WARNING, "Python lies in OneDrive, which may move its files to the cloud", elsewhere)
    if not str(interpreter).isascii():
        yield Diagnosis(WARNING, "Python's path has letters outside ASCII, which xlwings may not pass on", elsewhere)


def _check_addin(path: Path) -> Diagnosis:
    if not path.exists():
        return Diagnosis(PROBLEM, f"the add-in is not in {path.parent}", _INSTALL)
    with suppress(BadZipFile):
        if any(parts(path.read_bytes()) == parts(addin_bytes(language)) for language in LANGUAGES):
            return Diagnosis(OK, f"the add-in is in place and current: {path}")
    return Diagnosis(PROBLEM, "the add-in is from another version, or has been changed", _INSTALL)


def _check_excel(profile: Profile) -> Iterator[Diagnosis]:
    without_python = "or use the formula-only workbook"
    if any((profile.local / "Packages").glob("Microsoft.Office.Desktop*")):
        remedy = f"install Office from office.com instead, {without_python}"
        yield Diagnosis(PROBLEM, "Excel comes from the Microsoft Store: 'Could not activate Python COM server'", remedy)
    # A policy overrules the user's own choice.
    setting = next(filter(None, (profile.read(key, "VBAWarnings") for key in _MACRO_KEYS)), None)
    if setting in _MACRO_SETTINGS:
        remedy = f"keep the workbooks in a trusted location (File > Options > Trust Center), {without_python}"
        yield Diagnosis(WARNING, _MACRO_SETTINGS[setting], remedy)
    if profile.read(r"Software\Policies\Microsoft\Windows\System", "DisableCMD"):
        finding = "a policy disables cmd.exe, through which xlwings starts Python"
        yield Diagnosis(PROBLEM, finding, f"ask your administrator, {without_python}")


def check_workbook(path: Path) -> Iterator[Diagnosis]:
    from pyopenvba import ExcelFile

    from xlpension.files.workbook_outline import read_outline

    outline = read_outline(path)
    with suppress(OSError):
        if re.search(r"ZoneId=[34]", Path(f"{path}:Zone.Identifier").read_text(errors="replace")):
            remedy = "right-click the file, choose Properties and tick Unblock"
            yield Diagnosis(PROBLEM, f"{path.name} was downloaded, so Excel blocks its macros", remedy)
    if "xlwings.conf" not in outline.visible or path.suffix.lower() != ".xlsm":
        yield Diagnosis(OK, f"{path.name} has no Python functions of its own; any WK_ function in it needs the add-in")
        return
    with ExcelFile(path) as file:
        found = re.search(r"xlwings64-([0-9.]+)\.dll", "".join(file.vba_modules().values()))
    if found and found[1] == XLWINGS:
        yield Diagnosis(OK, f"{path.name} carries the VBA for xlwings {XLWINGS}")
    else:
        remedy = f"xlpension build --from {path.name} -o NEW.xlsm"
        yield Diagnosis(PROBLEM, f"{path.name} lacks the VBA for xlwings {XLWINGS}", remedy)
