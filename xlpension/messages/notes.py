"""Notes say what was read and assumed. A warning is a note about something that may make the amounts wrong."""

from collections.abc import Iterable

from xlpension.messages.language import Text, _, say
from xlpension.version import __version__

CALCULATED_WITH = _("calculated with xlpension {version}", version=__version__)
"""A workbook's own stamp says what built it, but a later release may answer its buttons."""


def warning(words: str) -> Text:
    """It travels among the routine notes; whoever shows those lets it stand out."""
    return Text(_warning, words)


def is_warning(note: str) -> bool:
    return isinstance(note, Text) and note.made_by(_warning)


def warnings_first(notes: Iterable[str]) -> list[str]:
    return sorted(notes, key=lambda note: not is_warning(note))


def _warning(language: str, words: str) -> str:
    return say(words, language)
