"""The package works away from the checkout, installed from a wheel and from a git URL."""

import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.harness.sheet_expectations import assert_matches_reference
from tests.harness.stored import stored_values

ROOT = Path(__file__).parents[1]
pytestmark = pytest.mark.packaging


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def wheel(folder):
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT, cwd=folder)
    return next(folder.glob("*-py3-none-any.whl"))


def git_url(folder):
    if not shutil.which("git") or not (ROOT / ".git").exists():
        pytest.skip("not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_build_and_the_registry_work_outside_the_checkout(source, tmp_path):
    home = tmp_path / "environment"
    venv.create(home)
    paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    python, command = (Path(paths["scripts"], name) for name in ("python", "xlpension"))
    run(sys.executable, "-m", "pip", "--python", home, "install", "--no-deps", source(tmp_path), cwd=tmp_path)
    # Borrow the dependencies. A folder named in a .pth file does not bring its own editable installs along.
    Path(paths["purelib"], "dependencies.pth").write_text(sysconfig.get_path("purelib"))

    run(command, "build", cwd=tmp_path)
    assert_matches_reference(stored_values(tmp_path / "Waarderingskader.xlsm"), "deficit")
    script = "import udf_registry as u, xlpension as x; print(u.WK_CAP(0.04, 0.25), u.__file__, x.__file__, sep='\\n')"
    cap, *files = run(python, "-c", script, cwd=tmp_path).splitlines()
    assert cap == "[[0.01]]"
    assert all(Path(file).is_relative_to(home) for file in files)
