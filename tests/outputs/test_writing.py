import os
import subprocess
import sys
from pathlib import Path

import pytest

from xlpension.messages.errors import InputError
from xlpension.outputs.writing import check_output, replacing, write_bytes, write_together

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links or resource limits")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_creates_folders_and_replaces(tmp_path):
    path = tmp_path / "new" / "deeper" / "out.csv"
    write_bytes(path, b"first")
    write_bytes(path, b"second")
    assert contents(path.parent) == {"out.csv": b"second"}


@posix_only
@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
def test_refuses_an_input_behind_a_link(tmp_path, link):
    source = tmp_path / "in.csv"
    source.write_bytes(b"members")
    link(tmp_path / "out.csv", source)
    with pytest.raises(InputError, match="would replace the input"):
        write_bytes(tmp_path / "out.csv", b"results", [source])
    assert source.read_bytes() == b"members"


def test_refuses_folders_and_open_workbooks(tmp_path):
    (tmp_path / "out.xlsx").touch()
    (tmp_path / "~$out.xlsx").touch()
    for path, reason in [
        (tmp_path, "is a folder"),
        (tmp_path / "out.xlsx", "open in Excel"),
        (tmp_path / "out.xlsx" / "below.csv", "must be a folder"),
    ]:
        with pytest.raises(InputError, match=reason):
            check_output(path)


@posix_only
@pytest.mark.parametrize(
    ("name", "reason"),
    [("x" * 300 + ".csv", "the name is too long"), ("new/" + "x" * 300, "the name is too long"), ("loop", "a link")],
)
def test_a_name_that_the_system_refuses_is_named_with_the_cause(tmp_path, name, reason):
    (tmp_path / "loop").symlink_to("loop")
    with pytest.raises(InputError, match=f"{name}: not written: .*{reason}"):
        check_output(tmp_path / name)


def test_refuses_one_name_for_two_outputs(tmp_path):
    with pytest.raises(InputError, match="two outputs"):
        write_together({tmp_path / "a": b"1", tmp_path / "sub" / ".." / "a": b"2"})


@posix_only
def test_a_private_file_stays_private(tmp_path):
    path = tmp_path / "out.csv"
    path.touch(mode=0o600)
    write_bytes(path, b"members")
    assert path.stat().st_mode & 0o777 == 0o600


def test_an_interrupt_leaves_the_earlier_file(tmp_path):
    write_bytes(tmp_path / "out.csv", b"earlier")
    with pytest.raises(KeyboardInterrupt), replacing(tmp_path / "out.csv") as temporary:
        temporary.write_bytes(b"half")
        raise KeyboardInterrupt
    assert contents(tmp_path) == {"out.csv": b"earlier"}


@pytest.mark.parametrize("locked", ["old.csv", "report.xlsx"])
def test_a_locked_file_undoes_the_others(tmp_path, monkeypatch, locked):
    earlier = {"old.csv": b"1", "report.xlsx": b"2"}
    write_together({tmp_path / name: data for name, data in earlier.items()})
    replace = Path.replace

    def as_windows(source, target):
        if target.name == locked:
            raise PermissionError(13, "in use")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_windows)
    with pytest.raises(InputError, match=f"{locked}: not written: it is open in Excel"):
        write_together({tmp_path / name: b"new" for name in ("new.csv", "old.csv", "report.xlsx")})
    assert contents(tmp_path) == earlier


FULL_DISK = """
import resource, sys
from pathlib import Path
import numpy as np
from xlpension.messages.errors import InputError
from xlpension.outputs.results import write_results
resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))
try:
    write_results(Path(sys.argv[1]), {"x": np.random.default_rng(1).random(int(sys.argv[2]))})
except InputError as error:
    sys.exit(str(error))
"""


@posix_only
@pytest.mark.parametrize(("name", "rows"), [("a.csv", 5000), ("a.parquet", 5000), ("a.xlsx", 5000), ("a.xlsx", 1)])
def test_a_full_disk_leaves_the_earlier_file(tmp_path, name, rows):
    path = tmp_path / name
    path.write_bytes(b"earlier")
    run = subprocess.run([sys.executable, "-B", "-c", FULL_DISK, path, str(rows)], capture_output=True, text=True)
    assert run.stderr.startswith(f"{path}: not written: the disk is full")
    assert "Traceback" not in run.stderr
    assert contents(tmp_path) == {name: b"earlier"}


HALF_WRITTEN = """
import sys
from pathlib import Path
from xlpension.outputs.writing import replacing
with replacing(Path(sys.argv[1])) as temporary:
    temporary.write_bytes(b"half")
    print("writing", flush=True)
    sys.stdin.read()
"""


def test_a_kill_leaves_nothing_that_looks_like_a_result(tmp_path):
    path = tmp_path / "out.csv"
    path.write_bytes(b"earlier")
    command = [sys.executable, "-c", HALF_WRITTEN, path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        assert writer.stdout.readline().strip() == b"writing"
        writer.kill()
        writer.wait()
    (leftover,) = set(tmp_path.iterdir()) - {path}
    assert path.read_bytes() == b"earlier"
    assert leftover.name.startswith(".") and leftover.suffix == ".tmp"
