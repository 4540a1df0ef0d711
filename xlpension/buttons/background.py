"""A button's work on a thread of its own, so that Excel can show its progress and cancel it."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Generic, TypeVar

from xlpension.running.progress import Cancelled, watched_by

Result = TypeVar("Result")
PATIENCE_SECONDS = 120.0
"""How long finished files wait for Excel, which does not ask for the result while it shows a dialog."""


class Task(Generic[Result]):
    """Files are replaced only while Excel is waiting in `has_ended`.

    A macro that has stopped on an error may never get to cancel, and has told the user that nothing changed.
    """

    def __init__(self, work: Callable[[], Result]) -> None:
        self.progress: tuple[str, int, int] | None = None
        """The unit, how many are done, and of how many."""
        self.is_collected = self.has_saved = False
        self._future: Future[Result] = Future()
        self._state = threading.Condition()
        self._is_cancelled = self._is_awaited = False
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def advance(self, unit: str, done: int, total: int) -> None:
        self.progress = (unit, done, total)
        if self._is_cancelled:
            raise Cancelled

    def commit(self) -> None:
        with self._state:
            is_answered = self._state.wait_for(lambda: self._is_awaited or self._is_cancelled, PATIENCE_SECONDS)
            if self._is_cancelled or not is_answered:
                raise Cancelled
            self.has_saved = True

    def cancel(self) -> None:
        """Too late once a file has been replaced: the work then ends as usual."""
        with self._state:
            self._is_cancelled = not self.has_saved
            self._state.notify_all()

    def has_ended(self, within_seconds: float) -> bool:
        """Work that has replaced a file is waited for to its end, so that Excel always hears of that."""
        with self._state:
            self._is_awaited = True
            self._state.notify_all()
        wait([self._future], within_seconds)
        with self._state:
            self._is_awaited = self.has_saved
        return bool(wait([self._future], None if self.has_saved else 0).done)

    def result(self) -> Result:
        """Raises what the work raised, or `Cancelled`."""
        self.is_collected = True
        if self._is_cancelled:
            raise Cancelled
        return self._future.result()

    def _run(self, work: Callable[[], Result]) -> None:
        try:
            with watched_by(self):
                self._future.set_result(work())
        except BaseException as error:
            self._future.set_exception(error)
