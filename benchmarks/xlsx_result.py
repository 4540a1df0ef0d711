"""`convert` with an .xlsx result against the same with a CSV, and the memory that the writer takes."""

import resource
import sys
import tempfile
from pathlib import Path

from benchmarks.figure import Figure, run_process

MEMBERS = 200_000


def _cpu_and_memory(command: list) -> tuple[float, float]:
    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    before = used()
    __, memory = run_process(command)
    return used() - before, memory


def _both(folder: Path, members: int, rounds: int) -> list[tuple[float, float]]:
    program = [sys.executable, "-m", "xlpension"]
    run_process([*program, "example", "-o", folder, "--members", str(members)])
    command = [*program, "convert", folder / "synthetic-members.csv", "--mortality", folder / "synthetic-mortality.csv"]
    command += ["--rate", "2%", "--date", "2027-01-01", "--funding", "120%", "-o"]
    return [min(_cpu_and_memory([*command, folder / name]) for __ in range(rounds)) for name in ("a.csv", "a.xlsx")]


def measure() -> list[Figure]:
    with tempfile.TemporaryDirectory() as name:
        (csv, csv_memory), (xlsx, xlsx_memory) = _both(Path(name, "usual"), MEMBERS, 3)
        (__, csv_large), (__, xlsx_large) = _both(Path(name, "large"), 5 * MEMBERS, 1)
    return [
        Figure(
            "`convert`, 200,000 members, CPU time with an xlsx result relative to CSV",
            xlsx / csv,
            f"{xlsx:.1f} s against {csv:.1f} s",
            at_most=4,
        ),
        Figure(
            "The same, growth of peak memory from 200,000 to 1 million members, relative to CSV",
            (xlsx_large - xlsx_memory) / (csv_large - csv_memory),
            f"{xlsx_large:.2f} GB against {csv_large:.2f} GB for 1 million",
            at_most=1.1,
        ),
    ]
