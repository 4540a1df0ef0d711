"""Compiles `installer.nsi` for a finished bundle."""

import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path, PureWindowsPath

from tools.bundle.components import record
from tools.bundle.manual import HANDBOOK
from xlpension.addin.bundle import EXAMPLES, MANIFEST, PYTHON, WORKBOOKS
from xlpension.addin.windows.bundle_files import DOCUMENTS, read_manifest
from xlpension.version import __version__

_DEBIANS_LICENCE = Path("/usr/share/doc/nsis-common/copyright")


def record_nsis(licences: Path) -> None:
    """The installers start with NSIS's own code."""
    version = subprocess.run(["makensis", "-VERSION"], capture_output=True, text=True, check=True).stdout.strip(" v\n")
    texts = {"copyright.txt": _DEBIANS_LICENCE} if _DEBIANS_LICENCE.exists() else {}
    record(licences, ("NSIS", version, "Zlib", "Debian"), texts)


def compile_installer(bundle: Path, output: Path, holds_bundle: bool) -> None:
    names = [*read_manifest(bundle), MANIFEST]
    with tempfile.TemporaryDirectory() as folder:
        (lists := Path(folder, "lists.nsh")).write_text(_lists(bundle, names), encoding="utf-8")
        defined = {
            "VERSION": __version__,
            "OUTPUT": output.resolve(),
            "LISTS": lists,
            "PYTHON": PYTHON,
            "HANDBOOK": PureWindowsPath(HANDBOOK),
            "KILOBYTES": sum((bundle / name).stat().st_size for name in names) // 1024,
        } | ({"PAYLOAD": bundle.resolve()} if holds_bundle else {})
        options = ["-V2", "-WX", "-INPUTCHARSET", "UTF8", *(f"-D{name}={value}" for name, value in defined.items())]
        subprocess.run(["makensis", *options, Path(__file__).with_suffix(".nsi")], check=True)


def _lists(bundle: Path, names: list[str]) -> str:
    shortcuts = {f'"${{MENU}}\\{label}.lnk"': target for label, target in _shortcuts(bundle).items()}
    program = [name for name in names if not name.startswith(DOCUMENTS)]
    folders = sorted({str(parent) for name in program for parent in PureWindowsPath(name).parents[:-1]}, reverse=True)
    libraries = [name for name in names if PureWindowsPath(name).match(f"{PYTHON}/xlwings*.dll")]
    macros: dict[str, Iterable[str]] = {
        "AddShortcuts": (f"CreateShortcut {link} {target}" for link, target in shortcuts.items()),
        "RemoveShortcuts": (f"Delete {link}" for link in shortcuts),
        "FindLibraryInUse": (f"!insertmacro FindInUse {_installed(name)}" for name in libraries),
        "RemoveProgram": [
            *(f"Delete {_installed(name)}" for name in program),
            *(f"RMDir {_installed(name)}" for name in folders),
        ],
    }
    return "".join("\n".join((f"!macro {name}", *lines, "!macroend\n")) for name, lines in macros.items())


def _shortcuts(bundle: Path) -> dict[str, str]:
    """The target and its arguments, by the label in the Start menu."""
    workbooks = {
        path.stem + " (zonder Python)" * (path.suffix == ".xlsx"): _installed(f"{WORKBOOKS}/{path.name}")
        for path in sorted((bundle / WORKBOOKS).glob("*.xls[xm]"))
    }
    return workbooks | {
        "Voorbeeldbestanden": _installed(EXAMPLES),
        "Handboek": _installed(HANDBOOK),
        "Zelfcontrole": _installed(f"{PYTHON}/python.exe") + ' "${STEP} show-check"',
    }


def _installed(name: str) -> str:
    return f'"$INSTDIR\\{PureWindowsPath(name)}"'
