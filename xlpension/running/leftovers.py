"""Temporary files and worker processes go, also when the program ends without unwinding the work that made them."""

import atexit
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pathlib import Path

_pending: dict[object, Callable[[], object]] = {}


@contextmanager
def cleaned_up(clean: Callable[[], object]) -> Iterator[None]:
    """Calls `clean` after the block, or when the program ends inside it. Calling it twice must do no harm."""
    _pending[key := object()] = clean
    try:
        yield
    finally:
        with suppress(OSError):
            clean()
        del _pending[key]


@atexit.register  # Excel may close while a button's thread is writing.
def clean_all() -> None:
    for clean in reversed(list(_pending.values())):
        with suppress(OSError):
            clean()


@contextmanager
def hidden_folder(parent: "Path", mode: int = 0o777) -> Iterator["Path"]:
    """A temporary folder inside `parent`. A `parent` that was made for it goes too, if it stays empty."""
    import shutil

    folder = parent / f".xlpension-{os.urandom(4).hex()}.tmp"
    made = [each for each in folder.parents if not each.exists()]

    def remove() -> None:
        # Under another name first, so that a thread that is still at work can add nothing to it.
        with suppress(OSError):
            shutil.rmtree(folder.rename(folder.with_suffix(".old.tmp")))
        shutil.rmtree(folder, ignore_errors=True)
        for each in made:
            each.rmdir()

    with cleaned_up(remove):
        folder.mkdir(mode, parents=True)
        yield folder
