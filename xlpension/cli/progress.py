"""Progress on stderr: one line that is rewritten in a terminal, and a line for each tenth elsewhere."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress(unit: str) -> Iterator[Callable[[int, int], None]]:
    """Yields the function that takes how many of how many are done."""
    in_terminal, tenths = sys.stderr.isatty(), 0

    def report(done: int, total: int) -> None:
        nonlocal tenths
        line = f"{done:,} of {total:,} {unit}"
        if in_terminal:
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
        elif 10 * done // total > tenths:
            tenths = 10 * done // total
            print(line, file=sys.stderr)

    try:
        yield report
    finally:
        if in_terminal:
            print(f"\r{'':60}\r", end="", file=sys.stderr, flush=True)
