"""The files of a batch wait in a hidden folder, so that a run that is stopped has changed nothing."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from xlpension.outputs.writing import check_name, refusing
from xlpension.running.leftovers import hidden_folder


class Staging:
    def __init__(self, hidden: Path) -> None:
        self._hidden = hidden

    def add(self, target: Path, data: bytes) -> None:
        with refusing(target), (self._hidden / target.name).open("wb") as file:
            # Member data that was private stays private.
            with suppress(OSError):
                shutil.copymode(target, file.name)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())

    def put_in_place(self, target: Path, inputs: Iterable[Path]) -> None:
        check_name(target, inputs if target.exists() else ())
        with refusing(target):
            # A link stays a link: the file it points to is replaced.
            (self._hidden / target.name).replace(target.resolve())


@contextmanager
def staging_in(folder: Path) -> Iterator[Staging]:
    """Inside `folder`, since only a rename within one disk is whole or not at all."""
    with ExitStack() as stack:
        with refusing(folder):
            hidden = stack.enter_context(hidden_folder(folder))
        yield Staging(hidden)
