"""The refusal that every layer raises and every front end shows without a traceback."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the value and what is allowed."""


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` (a file, a row, a cell) in front of any refusal raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def in_words(error: OSError) -> str:
    return f"{error.filename}: {error.strerror}" if error.filename else str(error)
