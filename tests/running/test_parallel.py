import os
import pickle
import threading
from contextlib import closing

import pytest

from xlpension.messages.errors import InputError
from xlpension.messages.language import say
from xlpension.running.parallel import in_order


@pytest.mark.parametrize("workers", [1, 3])
def test_results_come_in_order_and_few_tasks_run_ahead(workers):
    taken = []
    tasks = (taken.append(number) or number for number in range(50))
    for index, square in enumerate(in_order(lambda number: number**2, tasks, workers)):
        assert square == index**2 and len(taken) <= index + workers + 1
    assert len(taken) == 50


def test_stopping_does_not_wait_for_a_task_that_has_begun():
    let_go = threading.Event()
    with closing(in_order(lambda number: number and let_go.wait(), range(9), 2)) as results:
        assert next(results) == 0
    let_go.set()


# The tasks are source text for `eval`, since a worker cannot import a test module.
OWN_ID = "__import__('os').getpid()"
HALF_AN_ANSWER = pickle.dumps((bytes(1000), None))[:500]


def in_processes(*tasks):
    return in_order(eval, tasks, 2, in_processes=True)


@pytest.mark.skipif(os.name != "posix", reason="looks a process up with a POSIX signal")
def test_processes_answer_in_order_and_end_with_the_work():
    *numbers, worker = in_processes("print('stray') or 1", "2", "3", OWN_ID)
    assert numbers == [1, 2, 3] and worker != os.getpid()
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)


@pytest.mark.parametrize("last_words", [b"", HALF_AN_ANSWER])
def test_a_worker_that_dies_is_a_refusal_also_halfway_through_its_result(last_words):
    pipe = "__import__('sys')._getframe(1).f_locals['results']"
    with pytest.raises(InputError, match="a worker process has died"):
        list(in_processes("1", f"({pipe}.write({last_words!r}), {pipe}.flush(), __import__('os')._exit(9))", "3"))


def test_a_refusal_in_a_worker_keeps_its_dutch():
    with pytest.raises(InputError) as refusal:
        list(in_processes("1", "open('no-such-file.csv')"))
    assert str(refusal.value) == "no-such-file.csv: No such file or directory" != say(refusal.value, "nl")
