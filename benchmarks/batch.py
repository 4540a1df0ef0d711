"""`batch`, against editing the twin with openpyxl and recalculating it in a running LibreOffice."""

import sys
import tempfile
from contextlib import closing
from pathlib import Path

import openpyxl

from benchmarks.figure import Figure, fastest, run_process
from benchmarks.recalculation import TWIN
from tests.harness.calc import Calc
from tests.harness.office import properties, running_office


def _batch(folder: Path, count: int, *options: str) -> tuple[float, float]:
    """Seconds for each workbook, start-up included, and the peak memory with that of the workers."""
    table = folder / "scenarios.csv"
    table.write_text("F\n" + "".join(f"{0.9 + row / 4000}\n" for row in range(count)))
    seconds, memory = run_process([sys.executable, "-m", "xlpension", "batch", table, "-o", folder / "out", *options])
    return seconds / count, memory


def _by_hand(folder: Path, desktop: object) -> None:
    book = openpyxl.load_workbook(TWIN)
    book.worksheets[0]["C8"] = 1.1
    book.save(folder / "edited.xlsx")
    with closing(Calc(desktop, folder / "edited.xlsx")) as calc:
        calc.recalculate()
        calc.document.storeToURL((folder / "done.xlsx").as_uri(), properties(FilterName="Calc MS Excel 2007 XML"))


def measure() -> list[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (_, few), (default, many) = _batch(folder, 100), _batch(folder, 1000)
        (twin, _), (alone, _) = _batch(folder, 300, "--format", "xlsx"), _batch(folder, 300, "--workers", "1")
        with running_office(folder / "office") as desktop:
            (office,) = fastest(lambda: _by_hand(folder, desktop), rounds=8)

    def relative(name: str, ours: float, at_least: float | None) -> Figure:
        return Figure(name, office / ours, f"{1e3 * ours:.0f} ms against {1e3 * office:.0f} ms", at_least)

    return [
        relative("`batch`, speed for each workbook relative to openpyxl and LibreOffice", default, 5),
        relative("The same for `--format xlsx`", twin, 5),
        relative("The same for `.xlsm` on one core", alone, None),
        Figure(
            "`batch`, peak memory for 1,000 workbooks relative to 100",
            many / few,
            f"{many:.2f} GB against {few:.2f} GB",
            at_most=1.5,
        ),
    ]
