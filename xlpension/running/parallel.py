"""The one way to work on several cores. It is the same on Windows and Linux, and inside Excel or a notebook."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sized
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from typing import TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")
_MOST_THREADS = 8
# On Windows, Ctrl+C is not noticed during a wait.
_LONGEST_WAIT_SECONDS = 0.1


def thread_count() -> int:
    return min(os.cpu_count() or 1, _MOST_THREADS)


def in_order(
    run: Callable[[Task], Result],
    tasks: Iterable[Task],
    workers: int | None = None,
    *,
    ahead: int = 1,
    in_processes: bool = False,
) -> Generator[Result, None, None]:
    """As `map`, on `workers` threads. Each is at most `ahead` tasks in front of the reader, so memory stays flat.

    Threads suffice where numpy or Arrow does the work. For plain Python, `in_processes` gives each thread a process
    of its own; `run`, the tasks and the results must then be picklable.
    """
    workers = workers or thread_count()
    if isinstance(tasks, Sized):
        workers = min(workers, len(tasks))
    if workers < 2:
        yield from map(run, tasks)
        return
    with ExitStack() as stack:
        if in_processes:
            from xlpension.running.processes import in_worker_processes

            run = stack.enter_context(in_worker_processes(run, workers))
        threads = ThreadPoolExecutor(workers)
        # Whoever stops early does not wait for the tasks that have begun.
        stack.callback(threads.shutdown, wait=False, cancel_futures=True)
        pending: deque[Future[Result]] = deque()
        for task in tasks:
            pending.append(threads.submit(run, task))
            if len(pending) > ahead * workers:
                yield _result(pending.popleft())
        while pending:
            yield _result(pending.popleft())


def _result(future: Future[Result]) -> Result:
    while not future.done():
        wait([future], _LONGEST_WAIT_SECONDS)
    return future.result()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """For work on our own threads: numpy's would compete with them, and their number affects the rounding."""
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1, user_api="blas"):
        yield
