"""One measured figure, and the clocks that measure it."""

import os
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Figure:
    """`value` is a ratio unless `unit` says otherwise; `detail` gives the measurements behind it."""

    name: str
    value: float
    detail: str
    at_least: float | None = None
    at_most: float | None = None
    unit: str = "×"

    @property
    def target(self) -> str:
        if self.at_least is not None:
            return f"≥ {self.at_least:g}{self.unit}"
        return "" if self.at_most is None else f"≤ {self.at_most:g}{self.unit}"

    @property
    def met(self) -> bool:
        return (self.at_least is None or self.value >= self.at_least) and (
            self.at_most is None or self.value <= self.at_most
        )


def fastest(*jobs: Callable[[], object], rounds: int = 5) -> list[float]:
    """Each job's shortest time in seconds. The jobs take turns, so that a busy spell hits them alike."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for index, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def run_process(command: Sequence[str | os.PathLike[str]]) -> tuple[float, float]:
    """The seconds and the peak memory in GB of a whole process, with that of its workers. Linux only."""
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
        ended, sums = threading.Event(), [0]
        threading.Thread(target=_add_up_memory, args=(process.pid, ended, sums)).start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        ended.set()
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            errors.seek(0)
            raise RuntimeError(f"{command} failed: {errors.read().decode()}")
    return seconds, max(usage.ru_maxrss * 1024, *sums) / 1e9


def _add_up_memory(process: int, ended: threading.Event, sums: list[int]) -> None:
    """The system keeps only the peak of the largest process, so the sum over the workers is sampled."""
    while not ended.wait(0.2):
        with suppress(OSError):
            lists = (path.read_text().split() for path in Path(f"/proc/{process}/task").glob("*/children"))
            family = [process, *(child for children in lists for child in children)]
            pages = sum(int(Path(f"/proc/{each}/statm").read_text().split()[1]) for each in family)
            sums.append(pages * os.sysconf("SC_PAGE_SIZE"))
