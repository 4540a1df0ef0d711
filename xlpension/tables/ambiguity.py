"""The refusal of a file that can be read in several ways, with those ways as data for a front that offers a choice."""

from collections.abc import Iterable
from typing import Any

from xlpension.messages.errors import InputError


class AmbiguityError(InputError):
    """Reading the file again with `option` set to one of the `alternatives` settles it.

    `option` is `sheet`, a field of ReadOptions, or `unit`, `period` or `column`, arguments of the reader.
    """

    def __init__(self, message: str, option: str, alternatives: Iterable[str]) -> None:
        super().__init__(message)
        self.option, self.alternatives = option, tuple(alternatives)

    def __reduce__(self) -> tuple[Any, ...]:
        return AmbiguityError, (self.args[0], self.option, self.alternatives)
