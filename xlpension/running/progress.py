"""How long work says how far it is, and how it is stopped.

The work calls `advance`. Whoever started it, a command or a button, listens with `watched_by`; without a listener
these calls do nothing.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Protocol


class Cancelled(BaseException):
    """Like KeyboardInterrupt, it passes the handlers that turn one failure into one line of a report."""


class Watcher(Protocol):
    """Either method may raise `Cancelled`."""

    def advance(self, unit: str, done: int, total: int) -> None: ...

    def commit(self) -> None: ...


_WATCHER: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    token = _WATCHER.set(watcher)
    try:
        yield
    finally:
        _WATCHER.reset(token)


def advance(unit: str, done: int, total: int) -> None:
    """Say that `done` of `total` are done. Call it from the thread that the job was started on."""
    if watcher := _WATCHER.get():
        watcher.advance(unit, done, total)


def commit() -> None:
    """The last moment to cancel: a file is about to be replaced, and from here the job runs to its end."""
    if watcher := _WATCHER.get():
        watcher.commit()
