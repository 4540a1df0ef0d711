"""Ctrl+C, SIGTERM and a closed terminal end a command within two seconds, and leave nothing behind.

The first signal unwinds the work, and later ones are ignored. Python notices a signal only between the calls of a
library, so if the work has not unwound in time, another thread cleans up and ends the process.
"""

import _thread
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

from xlpension.running.leftovers import clean_all

_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
_UNWINDING_SECONDS, _FAREWELL_SECONDS = 1.0, 0.3
_CLOSE_EVENT = 2  # Windows: the console is being closed. Logging off and shutting down have higher numbers.
_ending = _thread.allocate_lock()
_received: list[int] = []
_is_postponed = False
_farewells: list[Callable[[], None]] = []


@contextmanager
def stoppable(farewell: Callable[[], None]) -> Iterator[None]:
    """For the whole of a process. After a signal it calls `farewell`, and ends with 128 + the signal's number."""
    _farewells.append(farewell)
    heard = [number for number in _SIGNALS if signal.getsignal(number) != signal.SIG_IGN]  # As under nohup.
    try:
        for number in heard:
            signal.signal(number, _unwind)
        with _watched():
            yield
    finally:
        # Also after another exception: a library that is interrupted while it loads raises an ImportError.
        if _received:
            _end(_received[0])
        for number in heard:
            signal.signal(number, signal.SIG_DFL)


def is_stopping() -> bool:
    return bool(_received)


def postpone(is_postponed: bool) -> None:
    """While files are being replaced, a signal comes too late: the command then ends as usual."""
    global _is_postponed
    if is_postponed and _received:  # A library has swallowed the first KeyboardInterrupt.
        raise KeyboardInterrupt
    _is_postponed = is_postponed


def _unwind(number: int, frame: object) -> None:
    if not _received and not _is_postponed:
        _received.append(number)
        sys.unraisablehook = lambda unraisable: None
        raise KeyboardInterrupt


def _end_soon(number: int) -> None:
    if not _is_postponed:
        time.sleep(_UNWINDING_SECONDS)
    if not _is_postponed:
        _end(_received[0] if _received else number)


def _end(number: int) -> NoReturn:
    """Without waiting for threads, or for a reader of stderr that does not read."""
    _ending.acquire()
    clean_all()
    said = _thread.allocate_lock()
    said.acquire()

    def say() -> None:
        with suppress(Exception):
            _farewells[-1]()
        said.release()

    _thread.start_new_thread(say, ())
    said.acquire(timeout=_FAREWELL_SECONDS)
    clean_all()
    os._exit(128 + number)


if sys.platform == "win32":

    @contextmanager
    def _watched() -> Iterator[None]:
        """Windows calls this handler on a thread of its own, and ends a closed console's process when it returns."""
        import ctypes

        @ctypes.WINFUNCTYPE(ctypes.c_int, ctypes.c_uint)
        def on_event(event: int) -> bool:
            if event < _CLOSE_EVENT:
                _thread.start_new_thread(_end_soon, (signal.SIGINT,))
            else:
                signal.raise_signal(signal.SIGTERM)
                _end_soon(signal.SIGTERM)
                time.sleep(4 * _UNWINDING_SECONDS)  # For the files that are being replaced.
            return False

        ctypes.windll.kernel32.SetConsoleCtrlHandler(on_event, True)
        try:
            yield
        finally:
            ctypes.windll.kernel32.SetConsoleCtrlHandler(on_event, False)

else:

    @contextmanager
    def _watched() -> Iterator[None]:
        """The number of each signal is written to a pipe at once, whatever the main thread is doing."""
        numbers, wake_up = os.pipe()
        os.set_blocking(wake_up, False)

        def watch() -> None:
            while number := os.read(numbers, 1):
                _end_soon(number[0])

        _thread.start_new_thread(watch, ())
        signal.set_wakeup_fd(wake_up, warn_on_full_buffer=False)
        yield
