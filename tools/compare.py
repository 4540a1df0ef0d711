"""python -m tools.compare [JOB...]: run every job on a released commit and on this tree, and list what differs.

Whatever the release gave must still be there: figures, lines of output, JSON keys, columns, cells and defined names.
Additions are fine, and other wording is counted but allowed. The exit status is 1 if anything else differs.
"""

import argparse
import csv
import io
import json
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import openpyxl

ROOT = Path(__file__).parents[1]
RELEASE = "1ce05af"
Record = dict[str, Any]
"""Each value of a job's outputs, under a key of the form "file: part: place"."""

_BASIS = "--mortality ../synthetic-mortality.csv --date 2027-01-01"
_CONVERT = f"convert ../synthetic-members.csv {_BASIS} --curve ../synthetic-curve.csv"
_TRANSITION = (
    f"transition ../synthetic-fund.csv {_BASIS} --set scenarios=60 --set own_funds=1% --set solidarity_reserve=4%"
)
_NUMBER = re.compile(r"[-+]?\d[\d,]*\.?\d*(?:e[-+]?\d+)?")
_RELATIVE, _ABSOLUTE = 1e-6, 1e-6  # A transition keeps its quantiles in single precision.


class Job(NamedTuple):
    command: str
    for_old_figures: str = ""
    """The settings of the upgrade table, which only this tree gets."""


_AS_RELEASED = "--set bond_cost=0"
JOBS = {
    "build": Job("build -o out.xlsm --set F=120% --set b=2%"),
    "build-plain": Job("build -o out.xlsx --set F=90%"),
    "batch": Job("batch ../scenarios.csv -o out --workers 1 --json"),
    "inspect": Job("inspect ../synthetic-administrator-export.csv --date 2027-01-01 --json"),
    "convert": Job(f"{_CONVERT} --funding 120% -o out.csv --report out.xlsx --explain SYN00001 --json"),
    "convert-lines": Job(f"{_CONVERT} --funding 97% --set own_funds=1% -o out.xlsx"),
    "reconcile": Job("reconcile ../capital.csv ../synthetic-administrator-result.csv -o out.xlsx --json"),
    "transition": Job(f"{_TRANSITION} --funding 120% --sensitivities -o out.xlsx --json", _AS_RELEASED),
    "transition-flexible": Job(f"{_TRANSITION} --funding 108% --set contract=flexible --json", _AS_RELEASED),
    "transition-vba": Job(f"{_TRANSITION} --funding 115% --set method=vba", _AS_RELEASED),
    "scenarios": Job("scenarios -o out.xlsx --measure q --set scenarios=6 --set years=12 --json"),
    **{
        model: Job(f"simulate {model} --set scenarios=40 -o out.xlsm --export out.csv --json")
        for model in ("collective", "delayed", "ram", "contracts")
    },
}
SHIPPED = "workbooks"
"""Not a command: the ready-made workbooks as they stand in each tree."""


def unpack(commit: str, folder: Path, *parts: str) -> None:
    """Raises CalledProcessError in a clone that lacks that commit."""
    command = ["git", "archive", "--format=zip", commit, "xlpension", "udf_registry.py", *parts]
    archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)


def differences(before: Record, now: Record) -> Iterator[tuple[str, str]]:
    """The kind of each difference ("gone", "changed" or "reworded") and its key."""
    for key, old in before.items():
        if key not in now:
            yield "gone", key
        elif isinstance(old, str) and isinstance(now[key], str) and ": defined names: " not in key:
            if old != now[key]:
                yield "reworded", key
        elif not _same(old, now[key]):
            yield "changed", key


def _same(old: Any, new: Any) -> bool:
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(_same, old, new))
    if isinstance(old, int | float) and isinstance(new, int | float):
        return math.isclose(old, new, rel_tol=_RELATIVE, abs_tol=_ABSOLUTE)
    return bool(old == new)


def record_of(folder: Path) -> Record:
    readers = {".json": _json, ".csv": _csv, ".txt": _lines, ".xlsx": _workbook, ".xlsm": _workbook}
    return {
        f"{path.relative_to(folder).as_posix()}: {key}": value
        for path in sorted(folder.rglob("*.*"))
        if path.suffix in readers
        for key, value in readers[path.suffix](path)
    }


def _json(path: Path) -> Iterator[tuple[str, Any]]:
    def leaves(value: Any, place: str) -> Iterator[tuple[str, Any]]:
        if isinstance(value, dict):
            for name, item in value.items():
                yield from leaves(item, f"{place}.{name}")
        elif isinstance(value, list):
            for index, item in enumerate(value):
                yield from leaves(item, f"{place}[{item.get('name', index) if isinstance(item, dict) else index}]")
        else:
            yield place, [value] if place.endswith(".verdict") else value  # In a list it is no mere wording.

    for part, content in json.loads(path.read_bytes()).items():
        if part not in ("notes", "warnings"):
            yield from ((f"{part}: {place}", value) for place, value in leaves(content, ""))


def _csv(path: Path) -> Iterator[tuple[str, Any]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        for position, (name, *cells) in enumerate(zip(*csv.reader(file), strict=True), 1):
            yield f"{name}: position", position
            yield f"{name}: values", [float(cell) if _NUMBER.fullmatch(cell) else cell for cell in cells]


def _lines(path: Path) -> Iterator[tuple[str, Any]]:
    """A line is known by its words, and holds its numbers."""
    found = defaultdict(list)
    for line in path.read_text("utf-8").splitlines():
        words = " ".join(_NUMBER.sub("#", line).split())
        found[f"lines: {words}"] += [float(each.replace(",", "")) for each in _NUMBER.findall(line)]
    yield from found.items()


def _workbook(path: Path) -> Iterator[tuple[str, Any]]:
    book = openpyxl.load_workbook(path, data_only=True)
    for name, defined in book.defined_names.items():
        # A table may grow at its end.
        yield f"defined names: {name}", "a formula" if "(" in defined.value else defined.value.partition(":")[0]
    for sheet in book:
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value not in (None, "")):
            value = cell.value if isinstance(cell.value, int | float | str) else [str(cell.value)]
            yield f"{sheet.title}: {cell.coordinate}", value


def _run(tree: Path, folder: Path, command: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    environment = os.environ | {"PYTHONPATH": str(tree), "XLPENSION_CACHE": "off", "XLPENSION_LANG": "en"}
    arguments = [sys.executable, "-m", "xlpension", *command.split()]
    done = subprocess.run(arguments, cwd=folder, env=environment, capture_output=True, check=False)
    if not done.stdout:
        sys.exit(f"xlpension {command}\n{done.stderr.decode()}")
    (folder / ("stdout.json" if "--json" in command else "stdout.txt")).write_bytes(done.stdout)


def _record(name: str, tree: Path, inputs: Path) -> Record:
    if name == SHIPPED:
        return record_of(tree / SHIPPED)
    job = JOBS[name]
    with tempfile.TemporaryDirectory(dir=inputs) as folder:
        _run(tree, Path(folder), f"{job.command} {job.for_old_figures * (tree == ROOT)}")
        return record_of(Path(folder))


def _released(commit: str) -> Path:
    """That commit's source and example files, kept under `build` with the records made from them."""
    kept = ROOT / "build" / "compare" / commit
    if not (kept / "inputs" / "capital.csv").exists():
        shutil.rmtree(kept, ignore_errors=True)
        unpack(commit, kept, SHIPPED)
        _run(kept, kept / "inputs", "example --members 120")
        _run(kept, kept / "inputs", f"{_CONVERT.replace('../', '')} --funding 120% -o capital.csv")
    return kept


def _print(name: str, before: Record, now: Record, most: int) -> bool:
    """Whether all is as promised."""
    groups = defaultdict(list)
    for kind, key in differences(before, now):
        groups[kind, ": ".join(key.split(": ")[:2])].append(key)
    reworded = sum(len(keys) for (kind, __), keys in groups.items() if kind == "reworded")
    broken = {group: keys for group, keys in groups.items() if group[0] != "reworded"}
    print(f"{name}: {len(before):,} values, {sum(map(len, broken.values())):,} differ, {reworded:,} reworded")
    for (kind, part), keys in broken.items():
        print(f"  {len(keys):,} {kind} in {part}")
        for key in keys[:most]:
            print(f"    {key.removeprefix(part + ': ')}: {before[key]!r:.60} -> {now.get(key)!r:.60}")
    return not broken


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"default: all of {', '.join([*JOBS, SHIPPED])}")
    parser.add_argument("--against", default=RELEASE, metavar="COMMIT", help="default: the last release")
    parser.add_argument("--show", type=int, default=2, metavar="N", help="examples for each sheet or key")
    args = parser.parse_args()
    if unknown := set(args.jobs) - {*JOBS, SHIPPED}:
        parser.error(f"no such job: {', '.join(sorted(unknown))}")
    commit = subprocess.check_output(["git", "rev-parse", "--short", args.against], cwd=ROOT, text=True).strip()
    kept, agreed = _released(commit), []
    for name in args.jobs or [*JOBS, SHIPPED]:
        if not (recorded := kept / f"{name}.json").exists():
            recorded.write_text(json.dumps(_record(name, kept, kept / "inputs")))
        agreed.append(_print(name, json.loads(recorded.read_text()), _record(name, ROOT, kept / "inputs"), args.show))
    return int(not all(agreed))


if __name__ == "__main__":
    sys.exit(main())
