"""Whether a python.exe lies where Excel can use it, by the rules of `vba/link.bas`."""

import ctypes
import sys
from collections.abc import Iterator
from pathlib import Path, PureWindowsPath

from xlpension.addin.link import XLWINGS
from xlpension.addin.windows.diagnosis import PROBLEM, WARNING, Diagnosis, remedies
from xlpension.messages.language import _


def library_name(bits: int) -> str:
    return f"xlwings{bits}-{XLWINGS}.dll"


def find_library(interpreter: Path, bits: int) -> Path | None:
    places = (folder / library_name(bits) for folder in interpreter.parents[:2])
    return next(filter(Path.is_file, places), None)


def passable(path: Path) -> str:
    """A name of an existing path that survives the DLL's command line; empty if it has none."""
    if _survives(str(path)):
        return str(path)
    short = _short_name(path)
    return short if _survives(short) else ""


def _survives(text: str) -> bool:
    """The DLL takes the ANSI code page, and expands $(...)."""
    return "$(" not in text and (text.isascii() or text.encode("mbcs", "replace").decode("mbcs") == text)


def _short_name(path: Path) -> str:
    buffer = ctypes.create_unicode_buffer(32767)
    if sys.platform == "win32":
        ctypes.windll.kernel32.GetShortPathNameW(str(path), buffer, len(buffer))
    return buffer.value


def check_interpreter(interpreter: Path) -> Iterator[Diagnosis]:
    if not interpreter.is_file():
        yield Diagnosis(
            PROBLEM,
            _("{interpreter} does not exist", interpreter=interpreter),
            remedies().register,
        )
        return
    # Whether the 32-bit or the 64-bit DLL is needed depends on Excel, not on Python.
    if missing := [library_name(bits) for bits in (32, 64) if not find_library(interpreter, bits)]:
        finding = _(
            "there is no {missing} beside {interpreter} or one folder up",
            missing=", ".join(missing),
            interpreter=interpreter,
        )
        yield Diagnosis(PROBLEM, finding, remedies().mend_libraries)
    passed = passable(interpreter)
    if not passed:
        finding = _(
            "{interpreter} has characters that Excel cannot pass on, and no short name without them",
            interpreter=interpreter,
        )
        yield Diagnosis(PROBLEM, finding, remedies().move)
    elif passed != str(interpreter):
        yield Diagnosis(
            WARNING,
            _("Excel can start {interpreter} only by its short name, {passed}", interpreter=interpreter, passed=passed),
            remedies().move,
        )
    folders = [part.casefold() for part in interpreter.parts]
    # A virtual environment lies elsewhere, but still runs the Store's Python.
    if "windowsapps" in folders or "windowsapps" in PureWindowsPath(sys.base_prefix.casefold()).parts:
        finding = _("Python comes from the Microsoft Store, which hides its settings and files from Excel")
        yield Diagnosis(PROBLEM, finding, _("use xlpension's installer, or Python from python.org"))
    if any(part.startswith("onedrive") for part in folders):
        yield Diagnosis(WARNING, _("Python lies in OneDrive, which may move its files to the cloud"), remedies().move)
