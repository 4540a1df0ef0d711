"""Python for Windows with xlpension's dependencies, laid out as python.org's embeddable package is.

The bundle ships it and the Wine tests run it. It is kept in a cache that checkouts share.
"""

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from tools.bundle.components import record_conda_package, record_embeddable

ROOT = Path(__file__).resolve().parents[2]
VERSION, STEM = "3.12", "python312"
PACKAGES = "Lib/site-packages"
SEARCH_PATH = (PACKAGES, f"{PACKAGES}/zipped.zip", f"{PACKAGES}/win32", f"{PACKAGES}/win32/lib")
_CONSTRAINTS = Path(__file__).with_name("constraints.txt")
# pip evaluates markers for the machine it runs on, whatever --platform says.
_WINDOWS_ONLY = ("pywin32", "tzdata", "colorama")
_LEFT_OUT = ("pandas",)
"""Only `to_pandas` in the Python API needs it."""
_FROM_CONDA = {
    "python": ("python.exe", "python3.dll", f"{STEM}.dll", "DLLs/*.pyd"),
    "vc14_runtime": ("vcruntime140.dll", "vcruntime140_1.dll", "msvcp140.dll"),
    "libzlib": ("zlib.dll",),
    "bzip2": ("Library/bin/libbz2.dll",),
    "libexpat": ("Library/bin/libexpat.dll",),
    "libffi": ("Library/bin/ffi-8.dll",),
    "liblzma": ("Library/bin/liblzma.dll",),
    "openssl": ("Library/bin/libcrypto-3-x64.dll",),
}
# Without _wmi, `platform` asks Windows in a way that cannot hang. xlpension makes no network call, so needs no TLS.
_UNUSED_PROGRAMS = "*_test*.pyd _test*.pyd xx*.pyd _msi.pyd _tkinter.pyd _wmi.pyd _ssl.pyd libssl* *sqlite3.*"
_UNUSED_LIBRARY = "site-packages test idlelib tkinter turtle.py turtledemo ensurepip venv lib2to3 msilib sqlite3"
_UNUSED_PACKAGES = """
    xlwings/pro xlwings/xlwingslib* xlwings-*/licenses/LICENSE_PRO.txt
    xlwings/addin xlwings/html xlwings/js xlwings/rest xlwings/*.xl?m xlwings/*mac*.py
    bin *.whl *.chm *.pth adodbapi isapi pythonwin win32comext win32/Demos win32/scripts win32/*.exe win32com/demos
    win32com/HTML *.dist-info/RECORD numpy/_pyinstaller
    pyarrow/src pyarrow/includes pyarrow/*flight* pyarrow/*substrait* pyarrow/*azure* pyarrow/*gcs* pyarrow/*s3*
    pyarrow/*_tests* scipy/cluster scipy/datasets scipy/fftpack scipy/io scipy/misc scipy/odr scipy/signal
    **/tests **/test **/include **/*.lib **/*.a **/*.h **/*.pxd **/*.pxi **/*.pyx numpy/**/*.pyi scipy/**/*.pyi
"""
"""The first line is not under xlwings' BSD licence, and may not be shipped."""
_ZIPPED = "et_xmlfile markdown_it mdurl openpyxl packaging pygments rich tzdata xlsxwriter"
"""Packages that work from a zip. The time that installing takes, and a virus scanner's, goes by the number of files."""


@dataclass(frozen=True)
class Runtime:
    folder: Path

    @property
    def python(self) -> Path:
        return self.folder / "python"

    @property
    def licences(self) -> Path:
        """Of Python and its libraries. The packages have theirs in their metadata."""
        return self.folder / "licences"

    @property
    def conda(self) -> Path:
        """All of conda-forge's Python for Windows."""
        return self.folder / "windows"

    def compile(self, folder: Path, *options: str) -> None:
        """Excel starts Python with -B, so only shipped bytecode saves it from compiling at every start."""
        compiler = [self.folder / "linux/bin/python", "-I", "-W", "ignore", "-m", "compileall", "-q", "-f", "-j", "2"]
        unchecked = ["--invalidation-mode", "unchecked-hash", "-s", folder.parent]
        subprocess.run([*compiler, *unchecked, *options, folder], check=True)


def cache_folder(name: str, *inputs: bytes) -> Path:
    """Named by what goes into it, so that checkouts which differ do not rebuild each other's."""
    default = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "xlpension-build"
    stamp = hashlib.sha256(b"\0".join(inputs)).hexdigest()[:16]
    return Path(os.environ.get("XLPENSION_BUILD") or default).resolve() / f"{name}-{stamp}"


def is_complete(folder: Path) -> bool:
    return (folder / "complete").exists()


def fill_once(folder: Path, fill: Callable[[], None]) -> None:
    import fcntl  # Not on Windows, where the tests still import this module.

    folder.parent.mkdir(parents=True, exist_ok=True)
    with folder.with_suffix(".lock").open("wb") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not is_complete(folder):
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            fill()
            (folder / "complete").touch()


def cached_runtime(embeddable: Path | None = None) -> Runtime:
    """Where it is, or will be."""
    recipe = [Path(__file__), Path(__file__).with_name("components.py"), _CONSTRAINTS, *filter(None, [embeddable])]
    return Runtime(cache_folder("python", repr(_requirements()).encode(), *(each.read_bytes() for each in recipe)))


def built_runtime(embeddable: Path | None = None) -> Runtime:
    """With conda-forge's Python, or with the one in python.org's `embeddable` zip."""
    runtime = cached_runtime(embeddable)

    def fill() -> None:
        _conda(runtime.folder / "linux")
        if embeddable:
            _unpack_embeddable(runtime, embeddable)
        else:
            _take_from_conda(runtime)
        _remove(runtime.python, _UNUSED_PROGRAMS)
        _install_packages(runtime)
        # Without "import site" in this file, nothing in the user's profile or environment decides what Python loads.
        search_path = "\n".join((f"{STEM}.zip", ".", *SEARCH_PATH)).replace("/", "\\")
        (runtime.python / f"{STEM}._pth").write_text(search_path + "\n", encoding="ascii")

    fill_once(runtime.folder, fill)
    return runtime


def pip_install(target: Path, *arguments: str | Path) -> None:
    options = ["--quiet", "--disable-pip-version-check", "--no-compile", "--no-warn-conflicts", "--target", target]
    subprocess.run([sys.executable, "-m", "pip", "install", *options, *arguments], check=True)


def _requirements() -> list[str]:
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    return [*(each for each in declared if re.split(r"[^\w-]", each)[0] not in _LEFT_OUT), *_WINDOWS_ONLY]


def _conda(prefix: Path, *options: str) -> None:
    command = ["micromamba", "create", "--quiet", "--yes", "--no-pyc", "--override-channels", "--channel=conda-forge"]
    variables = os.environ | {"CONDA_OVERRIDE_WIN": "10"}
    subprocess.run([*command, "--prefix", prefix, *options, f"python={VERSION}"], env=variables, check=True)


def _take_from_conda(runtime: Runtime) -> None:
    _conda(runtime.conda, "--platform=win-64")
    runtime.python.mkdir()
    records = [json.loads(path.read_bytes()) for path in (runtime.conda / "conda-meta").glob("*.json")]
    by_name = {record["name"]: record for record in records}
    for name, patterns in _FROM_CONDA.items():
        record_conda_package(runtime.licences, by_name[name])
        for pattern in patterns:
            for file in list(runtime.conda.glob(pattern)) or [runtime.conda / pattern]:
                shutil.copyfile(file, runtime.python / file.name)
    library = runtime.conda / "Lib"
    _remove(library, f"{_UNUSED_LIBRARY} **/__pycache__")
    _to_bytecode(runtime, library)
    _zip(runtime.python / f"{STEM}.zip", library, library.rglob("*.pyc"))


def _unpack_embeddable(runtime: Runtime, embeddable: Path) -> None:
    found = re.fullmatch(rf"python-({re.escape(VERSION)}\.\d+)-embed-amd64\.zip", embeddable.name)
    if not found or not zipfile.is_zipfile(embeddable):
        sys.exit(f"{embeddable}: must be python.org's python-{VERSION}.N-embed-amd64.zip")
    shutil.unpack_archive(embeddable, runtime.python)
    record_embeddable(runtime.licences, found[1], runtime.python / "LICENSE.txt")


def _install_packages(runtime: Runtime) -> None:
    packages = runtime.python / PACKAGES
    windows = ["--platform=win_amd64", f"--python-version={VERSION}", "--only-binary=:all:"]
    pip_install(packages, *windows, "--constraint", _CONSTRAINTS, *_requirements())
    for library in [*packages.glob("xlwings*.dll"), *packages.glob("pywin32_system32/*.dll")]:
        library.rename(runtime.python / library.name)
    _remove(packages, f"{_UNUSED_PACKAGES} pywin32_system32")
    _to_bytecode(runtime, packages)
    zipped = [path for name in _ZIPPED.split() for path in (packages / name).rglob("*") if path.is_file()]
    _zip(packages / "zipped.zip", packages, zipped)
    _remove(packages, _ZIPPED)


def _to_bytecode(runtime: Runtime, folder: Path) -> None:
    runtime.compile(folder, "-b")
    _remove(folder, "**/*.py")


def _zip(path: Path, parent: Path, files: Iterable[Path]) -> None:
    """Uncompressed and without dates, so that it is quick to import from and the same in every build."""
    with zipfile.ZipFile(path, "w") as archive:
        for file in sorted(files):
            archive.writestr(zipfile.ZipInfo(file.relative_to(parent).as_posix()), file.read_bytes())


def _remove(folder: Path, patterns: str) -> None:
    for pattern in patterns.split():
        for path in list(folder.glob(pattern)):
            shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)
