"""Progress on stderr: bars in a terminal, and elsewhere a line for each tenth."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from xlpension.cli import stopping
from xlpension.messages.language import _, command_line_language, say
from xlpension.running.progress import watched_by

# Work that is done within this time shows nothing, and does not wait for rich to load.
_QUIET_SECONDS = 0.5
_REDRAW_SECONDS = 0.1
# Progress in these units is printed however short the run, since scripts may read it.
_ALWAYS_SHOWN = ("scenarios", "workbooks")


class _Shown:
    def __init__(self) -> None:
        self._started: dict[str, float] = {}
        self._bars: Any = None
        self._drawn = 0.0
        self._tasks: dict[str, Any] = {}
        self._tenths: dict[str, int] = {}

    def advance(self, unit: str, done: int, total: int) -> None:
        now = time.monotonic()
        is_long = now - self._started.setdefault(unit, now) > _QUIET_SECONDS
        if sys.stderr.isatty():
            if is_long:
                self._draw(say(unit, command_line_language()), done, total)
        elif is_long or unit in _ALWAYS_SHOWN:
            tenths, earlier = 10 * done // max(total, 1), self._tenths.get(unit, 0)
            self._tenths[unit] = tenths
            if tenths > earlier:
                line = _("{done:,} of {total:,} {unit}", done=done, total=total, unit=unit)
                print(say(line, command_line_language()), file=sys.stderr)

    def commit(self) -> None:
        stopping.postpone(True)

    def finish(self) -> None:
        stopping.postpone(False)
        if self._bars:
            self._bars.stop()
        self._bars, self._tasks = None, {}

    def _draw(self, unit: str, done: int, total: int) -> None:
        if self._bars is None:
            from rich import progress
            from rich.console import Console

            columns = (progress.BarColumn(), progress.MofNCompleteColumn(), progress.TextColumn("{task.description}"))
            self._bars = progress.Progress(
                *columns,
                progress.TimeRemainingColumn(),
                console=Console(stderr=True),
                transient=True,
                auto_refresh=False,
                redirect_stdout=sys.stdout.isatty(),
            )
            self._bars.start()
        if is_due := done == total or time.monotonic() - self._drawn > _REDRAW_SECONDS:
            self._drawn = time.monotonic()
        if unit not in self._tasks:
            self._tasks[unit] = self._bars.add_task(unit)
        self._bars.update(self._tasks[unit], completed=done, total=total, refresh=is_due)


_shown: list[_Shown] = []


@contextmanager
def showing_progress() -> Iterator[None]:
    _shown.append(_Shown())
    try:
        with watched_by(_shown[-1]):
            yield
    finally:
        _shown.pop().finish()


def finish() -> None:
    """The work is over: take the bars away before anything else is printed."""
    for each in _shown:
        each.finish()
