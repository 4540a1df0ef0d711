"""Calculates the worked example of docs/published-plan.md into that page: `python -m tools.published_plan`."""

import csv
import json
import re
import shlex
import shutil
import tempfile
from collections.abc import Iterable, Sequence
from contextlib import chdir
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from xlpension.cli.main import main

PAGE = Path(__file__).parents[1] / "docs" / "published-plan.md"
FILES = PAGE.with_suffix("")
COMMAND = """xlpension transition members.csv --mortality synthetic-mortality.csv --life-cycle life-cycle.csv \\
    --date 2025-01-01 --funding 120% --set male_share=80% --set own_funds=2% --set solidarity_reserve=0.9% \\
    --set old_equity=37% --set old_hedge=60% --set required_funding=109% --set minimum_funding=102.6% \\
    --set old_catch_up=no --set contract=flexible --set spreading_method=dakpan --set payout_spreading=3 \\
    --set reserve_from_capital=2.5% --set reserve_cap=4% --set reserve_base=pensioners \\
    --set reserve_payout_cap=30% --set scenarios=2000 -o effects.json"""
CHANGES = ("", "break_even=2.5%", "inflation=2.5%", "old_catch_up=yes", "old_catch_up=yes old_arrears=100%")
NETTO, STATUSES = "netto_profijt", ("deferred", "retired")
WEATHERS = ("pension_p05_change", "pension_p50_change", "pension_p95_change")
_GENERATED = re.compile(r"(<!-- Generated: (\w+) -->\n).*?(<!-- End -->)", re.DOTALL)


class Point(NamedTuple):
    """In percent."""

    status: str
    ages: str
    measure: str
    published: float
    ours: float


def calculated(changes: str) -> dict[str, Any]:
    command = COMMAND.replace("\\\n", "")
    for change in changes.split():
        command = re.sub(rf"--set {change.partition('=')[0]}=\S+", "", command) + f" --set {change}"
    if main(shlex.split(command)[1:]):
        raise RuntimeError(f"the worked example fails with {changes!r}")
    result: dict[str, Any] = json.loads(Path("effects.json").read_text(encoding="utf-8"))
    return result


def points(result: dict[str, Any]) -> list[Point]:
    with (FILES / "published.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return [
        Point(each["status"], each["age"], each["measure"], float(each["value"]), _ours(result, each)) for each in rows
    ]


def _ours(result: dict[str, Any], row: dict[str, str]) -> float:
    """For the cohorts of that status in that band of ages together."""
    low, high = map(int, row["age"].split("-"))
    cohorts = [each for each in result["cohorts"] if each["status"] == row["status"] and low <= each["age"] <= high]
    if row["measure"] == NETTO:
        return float(100 * sum(each["effect_eur"] for each in cohorts) / sum(each["old_value"] for each in cohorts))
    level = row["measure"].split("_")[1]
    old, new = (sum(each[f"{name}_{level}"] * each["members"] for each in cohorts) for name in ("old", "new"))
    return float(100 * (new / old - 1))


def rmse(found: Iterable[Point], measure: str, statuses: Sequence[str] = STATUSES) -> str:
    gaps = [each.ours - each.published for each in found if each.measure == measure and each.status in statuses]
    return f"{np.sqrt(np.mean(np.square(gaps))):.1f}"


def _table(*rows: Sequence[str]) -> str:
    lines = [f"| {' | '.join(row)} |\n" for row in rows]
    return "".join([lines[0], "|---" * len(rows[0]) + "|\n", *lines[1:]])


def _by_age(found: list[Point]) -> str:
    cells = {each[:3]: f"{each.published:+.1f} / {each.ours:+.1f}" for each in found}
    measures, bands = (NETTO, *WEATHERS), dict.fromkeys(each[:2] for each in found)
    return _table(
        ("status", "age", "netto profijt", "bad weather", "expected", "good weather"),
        *((*band, *(cells.get((*band, measure), "") for measure in measures)) for band in bands),
        *((status, "RMSE", *(rmse(found, measure, [status]) for measure in measures)) for status in STATUSES),
    )


def _cause(changes: str, result: dict[str, Any]) -> Sequence[str]:
    found, paid = points(result), sum(each["old_value"] for each in result["cohorts"]) / result["summary"]["assets"]
    name = ", ".join(f"`{each}`" for each in changes.split()) or "the stated rules"
    return name, f"{paid:.1%}", *(rmse(found, NETTO, [status]) for status in STATUSES), rmse(found, NETTO)


def current(page: str) -> str:
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        main(["example", "--members", "10"])
        shutil.copytree(FILES, folder, dirs_exist_ok=True)
        results = {changes: calculated(changes) for changes in CHANGES}
    heading = "run", "the old scheme pays out", "RMSE, deferred", "RMSE, pensioners", "RMSE, all"
    parts = {
        "command": f"```text\nxlpension example\n{COMMAND}\n```\n",
        "ages": _by_age(points(results[""])),
        "causes": _table(heading, *(_cause(*each) for each in results.items())),
    }
    return _GENERATED.sub(lambda part: f"{part[1]}\n{parts[part[2]]}\n{part[3]}", page)


if __name__ == "__main__":
    PAGE.write_text(current(PAGE.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
