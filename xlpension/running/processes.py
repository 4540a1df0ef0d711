"""The worker processes behind `parallel.in_order`.

Each has its own pipes, so its death is the end of a file for the one thread that reads it. In the standard library's
pool they share one, which hangs if a worker dies halfway through a result. That pool also runs the caller's script
again in every worker.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from xlpension.messages.errors import InputError, as_refusal
from xlpension.messages.language import _
from xlpension.running.leftovers import cleaned_up

_START = f"import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); from {__name__} import serve; serve()"


class _Worker:
    def __init__(self, run: bytes) -> None:
        self._unsent = pickle.dumps(sys.path) + run
        flags = ["-P", *["-B"] * sys.dont_write_bytecode, *["-E"] * sys.flags.ignore_environment]
        # Away from the terminal, so that Ctrl+C is left to the parent. A warning could quote member data.
        self._process = subprocess.Popen(
            [sys.executable, *flags, "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )

    def run(self, task: Any) -> Any:
        assert self._process.stdin and self._process.stdout
        message, self._unsent = self._unsent + pickle.dumps(task), b""
        try:
            self._process.stdin.write(message)
            self._process.stdin.flush()
            result, refusal = pickle.load(self._process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            raise InputError(_("a worker process has died, perhaps for lack of memory; try --workers 1")) from None
        if refusal:
            raise refusal
        return result

    def end(self) -> None:
        self._process.kill()
        # This closes the pipes, and waits until the process has gone.
        with suppress(OSError), self._process:
            pass


@contextmanager
def in_worker_processes(run: Callable[[Any], Any], count: int) -> Iterator[Callable[[Any], Any]]:
    """Gives `run` for at most `count` threads, each of which gets a process. They all end with the block."""
    pickled, own = pickle.dumps(run), threading.local()
    with ExitStack() as stack:
        free = []
        for __ in range(count):
            free.append(_Worker(pickled))
            stack.enter_context(cleaned_up(free[-1].end))

        def run_in_own_process(task: Any) -> Any:
            if not hasattr(own, "worker"):
                own.worker = free.pop()
            return own.worker.run(task)

        yield run_in_own_process


def serve() -> None:
    """In a worker. If the parent is killed, its pipes close, which ends this loop."""
    tasks, results = sys.stdin.buffer, os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # A stray print must not end up in a result.
    run = pickle.load(tasks)
    while tasks.peek():  # type: ignore[union-attr]
        try:
            answer = pickle.dumps((run(pickle.load(tasks)), None))
        except Exception as error:
            answer = pickle.dumps((None, as_refusal(error)))
        results.write(answer)
        results.flush()
