"""Sets up .venv with nothing but Python and pip, and runs one job in it.

python dev.py build [OPTIONS]   install xlpension and write Waarderingskader.xlsm
python dev.py test [OPTIONS]    install the development tools too and run pytest
python dev.py lint              run ruff, mypy and the import rules
python dev.py bundle [OPTIONS]  write the installer and the zip for Windows to dist/ (Debian)
python dev.py wine [OPTIONS]    test the link to Excel and the files in dist/ under Wine (Debian)
python dev.py lowest [OPTIONS]  run the main jobs and the table tests on the lowest version of every dependency
"""

import re
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if sys.platform == "win32" else "bin")
PYTEST = ["pytest", "--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile", "--no-loadscope-reorder"]
JOBS = {
    "build": [["xlpension", "build"]],
    "test": [[*PYTEST, "--ignore=tests/wine"]],
    "lint": [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"]],
    "bundle": [["python", "-m", "tools.bundle"]],
    "wine": [["python", "-m", "tests.harness.wine_setup"], [*PYTEST, "tests/wine"]],
}
EXTRAS = {"build": "", "bundle": "[bundle]"}
MICROMAMBA = "micromamba, from the Mamba project or conda-forge, on the PATH"
PROGRAMS = {
    "bundle": {"makensis": "the Debian package nsis", "micromamba": MICROMAMBA},
    "wine": {
        "/usr/lib/wine/wine64": "the Debian packages wine and wine64",
        "x86_64-w64-mingw32-gcc": "the Debian package gcc-mingw-w64-x86-64-win32",
        "micromamba": MICROMAMBA,
    },
}
LOWEST_ENVIRONMENT = ROOT / ".venv-lowest"
LOWEST_TOOLS = ("pytest", "hypothesis", "xlwt", "Babel")
LOWEST_TESTS = (
    "tests/test_docs.py::test_the_examples_run[README.md]",
    "tests/test_dependencies.py",
    "tests/cli/test_help.py",
    "tests/jobs/test_reconcile.py",
    "tests/outputs/test_results.py",
    "tests/tables",
)


def lowest_versions() -> list[str]:
    """Every dependency, the optional ones too, pinned to its lower bound in pyproject.toml; and the test tools."""
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    del extras["bundle"]
    pins = [each for each in extras.pop("dev") if each.partition("==")[0] in LOWEST_TOOLS]
    for requirement in (*project["dependencies"], *(each for extra in extras.values() for each in extra)):
        bound = re.fullmatch(r"([\w.-]+)[>=]=([\w.]+)[^;]*(;.*)?", requirement)
        if not bound:
            sys.exit(f"pyproject.toml: {requirement} must start with a lower bound, as in name>=1.2")
        pins.append(f"{bound[1]}=={bound[2]}{bound[3] or ''}")
    return pins


def lowest(*options: str) -> None:
    venv.create(LOWEST_ENVIRONMENT, with_pip=not LOWEST_ENVIRONMENT.exists(), symlinks=sys.platform != "win32")
    python = LOWEST_ENVIRONMENT / SCRIPTS.name / "python"
    install = ["install", "--quiet", "--no-compile", "--editable", ROOT, *lowest_versions()]
    subprocess.run([python, "-m", "pip", *install], check=True)
    subprocess.run([python, "-m", "pytest", "-m", "not libreoffice", *LOWEST_TESTS, *options], check=True, cwd=ROOT)


def main(job: str, *options: str) -> None:
    if job == "lowest":
        lowest(*options)
        return
    if missing := [source for program, source in PROGRAMS.get(job, {}).items() if not shutil.which(program)]:
        sys.exit(f"'{job}' runs on Debian, and needs " + "; and ".join(missing))
    if not (SCRIPTS / "pip").exists() and not (SCRIPTS / "pip.exe").exists():
        venv.create(ENVIRONMENT, with_pip=True)
    package = f"{ROOT}{EXTRAS.get(job, '[dev,bundle]')}"
    subprocess.run([SCRIPTS / "python", "-m", "pip", "install", "--quiet", "--editable", package], check=True)
    for tool, *arguments in JOBS[job]:
        subprocess.run([SCRIPTS / tool, *arguments, *options], check=True, cwd=None if job == "build" else ROOT)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("xlpension needs Python 3.11 or later")
    if len(sys.argv) < 2 or sys.argv[1] not in (*JOBS, "lowest"):
        sys.exit(__doc__)
    try:
        main(*sys.argv[1:])
    except subprocess.CalledProcessError as failure:
        sys.exit(failure.returncode)
