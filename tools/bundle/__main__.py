"""Writes the zip, the installer, their checksums and the list of components to dist/."""

import argparse
import shutil
import subprocess
import sys
import tempfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import files
from pathlib import Path

from tools.bundle.components import record_distribution, write_list
from tools.bundle.installer import compile_installer, record_nsis
from tools.bundle.manual import SHIPS_FILES_OF, write_manual
from tools.bundle.runtime import PACKAGES, ROOT, Runtime, built_runtime, pip_install
from xlpension.addin.bundle import EXAMPLES, MANIFEST, PYTHON, WORKBOOKS
from xlpension.jobs.example import write_example
from xlpension.tables.provenance import checksum
from xlpension.version import __version__

NAME = f"xlpension-{__version__}"
LARGEST_ZIP = 100_000_000
_LICENCES, _COMPONENTS = "licenties", "componenten.csv"
_COMMAND = f'@"%~dp0{PYTHON}\\python.exe" -m xlpension %*\r\n'


def main() -> None:
    parser = argparse.ArgumentParser(prog="python dev.py bundle", description=__doc__)
    parser.add_argument("--python", type=Path, metavar="ZIP", help="python.org's signed embeddable package")
    parser.add_argument("-o", "--output", type=Path, default=ROOT / "dist", metavar="DIR", help="default: dist")
    args = parser.parse_args()
    if args.python and not args.python.is_file():
        parser.error(f"{args.python} does not exist")
    args.output.mkdir(parents=True, exist_ok=True)
    try:
        with tempfile.TemporaryDirectory() as scratch:
            _assemble(bundle := Path(scratch, NAME), built_runtime(args.python))
            for path in _pack(bundle):
                print(f"{shutil.move(path, args.output / path.name)}")
    except subprocess.CalledProcessError as failure:
        sys.exit(f"The bundle was not built, because this failed: {' '.join(map(str, failure.cmd))}")


def _assemble(bundle: Path, runtime: Runtime) -> None:
    shutil.copytree(runtime.python, bundle / PYTHON)
    _add_xlpension(bundle / PYTHON / PACKAGES, runtime)
    shutil.copytree(ROOT / "workbooks", bundle / WORKBOOKS, ignore=shutil.ignore_patterns("~$*", ".~lock*"))
    write_example(bundle / EXAMPLES)
    write_manual(ROOT / "docs", bundle)
    (bundle / "xlpension.cmd").write_bytes(_COMMAND.encode("ascii"))
    shutil.copyfile(Path(__file__).with_name("LEESMIJ.txt"), bundle / "LEESMIJ.txt")
    _add_licences(bundle, runtime)
    (bundle / MANIFEST).write_text(_checksums(bundle, _files_in(bundle)), encoding="ascii")


def _add_xlpension(packages: Path, runtime: Runtime) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        pip_install(own := Path(scratch, packages.name), "--no-deps", ROOT)
        shutil.rmtree(own / "bin")
        for path in own.glob("*.dist-info/*"):
            if path.name in ("direct_url.json", "RECORD"):  # They name this machine's folders and scripts.
                path.unlink()
        runtime.compile(own)
        shutil.copytree(own, packages, dirs_exist_ok=True)


def _add_licences(bundle: Path, runtime: Runtime) -> None:
    licences = shutil.copytree(runtime.licences, bundle / _LICENCES)
    of_manual = [path.locate() for name in SHIPS_FILES_OF for path in files(name) or () if path.name == "METADATA"]
    for metadata in (*(bundle / PYTHON / PACKAGES).glob("*.dist-info/METADATA"), *of_manual):
        record_distribution(licences, Path(metadata).parent)
    record_nsis(licences)
    write_list(licences, bundle / _COMPONENTS)


def _pack(bundle: Path) -> list[Path]:
    archive, setup, components, sums, starter = (
        bundle.with_name(name)
        for name in (
            f"{NAME}-windows.zip",
            f"{NAME}-setup.exe",
            f"{NAME}-{_COMPONENTS}",
            "SHA256SUMS",
            "Installeren.exe",
        )
    )
    with ThreadPoolExecutor() as beside:
        compiling = beside.submit(compile_installer, bundle, setup, holds_bundle=True)
        compile_installer(bundle, starter, holds_bundle=False)
        contents = {starter.name: starter} | {path.relative_to(bundle).as_posix(): path for path in _files_in(bundle)}
        with zipfile.ZipFile(archive, "w") as file:
            for name, path in contents.items():
                entry = zipfile.ZipInfo(f"{NAME}/{name}", (2026, 1, 1, 0, 0, 0))
                entry.external_attr = 0o100755 << 16
                file.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
        compiling.result()
    if (size := archive.stat().st_size) >= LARGEST_ZIP:
        sys.exit(f"The zip has {size:,} bytes and must stay under {LARGEST_ZIP:,}; leave more out in runtime.py.")
    shutil.copyfile(bundle / _COMPONENTS, components)
    sums.write_text(_checksums(bundle.parent, [archive, setup, components]), encoding="ascii")
    return [archive, setup, components, sums]


def _files_in(folder: Path) -> list[Path]:
    return sorted(filter(Path.is_file, folder.rglob("*")))


def _checksums(folder: Path, paths: list[Path]) -> str:
    return "".join(f"{checksum(path)}  {path.relative_to(folder).as_posix()}\n" for path in paths)


if __name__ == "__main__":
    main()
