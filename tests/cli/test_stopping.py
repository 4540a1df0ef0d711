"""Signals, closed pipes and folders that cannot be written. A command stands still at a chosen moment, for ever."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from xlpension.cli.main import main

pytestmark = [pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals"), pytest.mark.usefixtures("folder")]

NEVER = 300
CONVERT = "convert members.csv --mortality q.csv --rate 2% --date 2027-01-01 --funding 120% --male-share 50%"
TRANSITION = CONVERT.replace("convert", "transition") + " --set scenarios=5000 --set years=2 --workers 2"
BATCH = "batch many.csv -o out --workers 2"
COMMAND = """
import os, signal, sys, time
for number in (signal.SIGTERM, signal.SIGHUP):  # Whatever runs the tests may ignore them, and would pass that on.
    signal.signal(number, signal.SIG_DFL)
signal.signal(signal.SIGINT, signal.default_int_handler)

def stand_still(*arguments):
    os.write(1, b"still\\n")
    while True:
        time.sleep(0.01)

def in_a_library(*arguments):
    os.write(1, b"still\\n")
    __import__("hashlib").pbkdf2_hmac("sha256", b"", b"", 2**31 - 1)

{setup}
from xlpension.cli.main import main
sys.exit(main())
"""
WRITING_XLSX = "import zipfile; Part = zipfile._ZipWriteFile; "
WRITING_XLSX += "Part.writelines = lambda part, rows: (part.write(*rows), stop()); stop = "
STAGED = "from xlpension.jobs.batch.staging import Staging; add = Staging.add; "
STAGED += "Staging.add = lambda *given: (add(*given), stand_still())"
LOADING = "sys.addaudithook(lambda event, about: event == 'import' and about[0] == '{}' and not seen and "
LOADING = "seen = []; " + LOADING + "(seen.append(1), stand_still()))"


@pytest.fixture
def folder(empty_folder, monkeypatch):
    Path("members.csv").write_text("id,age,pension,pension_age\n1,45,9000,68\n2,70,18000,65\n")
    Path("q.csv").write_text("age,q\n" + "".join(f"{age},{min(1.1 ** (age - 115), 1)}\n" for age in range(121)))
    Path("many.csv").write_text("F\n" + "".join(f"{1 + row / 1000}\n" for row in range(16)))
    Path("out.xlsx").write_text("earlier")
    Path("temp").mkdir()
    monkeypatch.setenv("TMPDIR", str(Path("temp").resolve()))


def contents():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def started(arguments, setup="", **streams):
    command = [sys.executable, "-c", COMMAND.format(setup=setup), *arguments.split()]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.Popen(command, text=True, start_new_session=True, **streams)


def stopped(process, *names):
    try:
        assert process.stdout.readline() == "still\n"
        for name in names:
            os.killpg(process.pid, getattr(signal, name))
        return process.communicate(timeout=NEVER)[1]
    finally:
        process.kill()


@pytest.mark.parametrize(
    ("arguments", "setup", "signals"),
    [
        (CONVERT + " -o out.xlsx", WRITING_XLSX + "stand_still", ["SIGTERM"]),
        (CONVERT + " -o out.xlsx", WRITING_XLSX + "in_a_library", ["SIGHUP"]),
        (TRANSITION, "from xlpension.model.cp2022.paths import PathSource as S; S.block = stand_still", ["SIGINT"] * 2),
        (CONVERT, LOADING.format("argparse"), ["SIGINT"]),
        (CONVERT, LOADING.format("numpy"), ["SIGINT"]),
    ],
)
def test_a_stopped_command_says_so_and_leaves_nothing(arguments, setup, signals):
    before, process = contents(), started(arguments, setup)
    assert stopped(process, *signals) == "xlpension: interrupted\n"
    assert process.returncode == 128 + getattr(signal, signals[0]) and contents() == before


def test_a_stopped_batch_leaves_no_workbooks_and_no_workers():
    record = "import subprocess; start = subprocess.Popen.__init__; ids = open('temp/ids', 'w', 1); "
    record += "subprocess.Popen.__init__ = lambda p, *a, **k: start(p, *a, **k) or print(p.pid, file=ids); "
    process = started(BATCH, record + STAGED)
    assert "Traceback" not in stopped(process, "SIGINT", "SIGINT") and process.returncode == 130
    workers = Path("temp/ids").read_text().split()
    assert not Path("out").exists() and len(workers) == 2
    for worker in workers:
        with pytest.raises(ProcessLookupError):
            os.kill(int(worker), 0)


def test_a_kill_leaves_no_member_rows_in_the_temporary_folder():
    stopped(started(CONVERT + " -o out.xlsx", WRITING_XLSX + "stand_still"), "SIGKILL")
    assert not list(Path("temp").iterdir()) and Path("out.xlsx").read_text() == "earlier"


def test_a_signal_comes_too_late_once_files_are_being_replaced():
    setup = "import pathlib; move = pathlib.Path.replace; "
    setup += "pathlib.Path.replace = lambda *paths: (signal.raise_signal(signal.SIGINT), move(*paths))"
    process = started(CONVERT + " -o out.csv --report out.xlsx", setup)
    process.communicate(timeout=NEVER)
    assert process.returncode == 0 and Path("out.csv").exists() and Path("out.xlsx").read_bytes().startswith(b"PK")


def with_closed_pipe(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    with started(arguments, stdout=writer, stderr=writer) as process:
        os.close(writer)
        return process.wait(NEVER)


def test_a_closed_pipe_changes_neither_the_work_nor_the_status():
    Path("two.csv").write_text("F\n1.1\nwrong\n")
    assert with_closed_pipe("batch two.csv -o out") == 1 and len(list(Path("out").iterdir())) == 2
    assert main([*CONVERT.split(), "-o", "ours.csv"]) == 0
    Path("theirs.csv").write_text("id,provision,capital\n1,1,1\n2,2,2\n")
    assert with_closed_pipe("reconcile ours.csv theirs.csv") == 1
    assert with_closed_pipe("reconcile ours.csv ours.csv --json") == 0


@pytest.mark.parametrize(
    ("arguments", "place"), [("--help", "the file that the output is redirected to"), ("build -o a.xlsm", "temp")]
)
def test_a_full_disk_is_named(arguments, place):
    setup = "import resource; sys.dont_write_bytecode = True; resource.setrlimit(resource.RLIMIT_FSIZE, (99, 99))"
    with Path("printed.txt").open("w") as printed:
        process = started(arguments, setup, stdout=printed)
    assert (
        f"{place}: not written: the disk is full" in process.communicate(timeout=NEVER)[1] and process.returncode == 1
    )


@pytest.mark.parametrize(
    "arguments",
    [
        CONVERT + " -o locked/a.csv",
        CONVERT + " --report locked/new/a.xlsx",
        TRANSITION + " -o locked/a.json",
        "simulate ram -o locked/a.json",
        "scenarios -o locked/a.npz",
        "reconcile members.csv q.csv -o locked/a.xlsx",
        "inspect members.csv -o locked/a.toml",
        "batch many.csv -o locked",
        "build -o locked/a.xlsm",
        "example -o locked",
    ],
)
def test_a_read_only_folder_is_refused_before_the_work(arguments, monkeypatch, capsys):
    Path("locked").mkdir()
    Path("members.csv").write_text("not even read")
    real_open = Path.open

    def open_as_a_user(path, mode="r", *others, **named):  # The tests may run as root, who may write anywhere.
        if "locked" in path.parts and "w" in mode:
            raise PermissionError(13, "Permission denied")
        return real_open(path, mode, *others, **named)

    monkeypatch.setattr(Path, "open", open_as_a_user)
    assert main(arguments.split())
    (line,) = capsys.readouterr().err.splitlines()
    assert line.endswith(f"you may not write in the folder {Path('locked').resolve()}; choose another folder")
