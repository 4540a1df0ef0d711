"""What a result says about the files it came from."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

from xlpension.messages.language import Text, say
from xlpension.messages.notes import is_warning, warning


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def without_folder(text: str, path: Path, shown: str = "") -> str:
    """A note that goes into a workbook must not tell colleagues where its author keeps files."""
    bare = Text(_without_folder, text, path, shown or path.name)
    return warning(bare) if is_warning(text) else bare


def without_folders(notes: Iterable[str], *paths: Path) -> tuple[str, ...]:
    """The notes as `without_folder` gives them, each once."""
    for path in paths:
        notes = [without_folder(note, path) for note in notes]
    return tuple(dict.fromkeys(notes))


def _without_folder(language: str, text: str, path: Path, shown: str) -> str:
    return say(text, language).replace(str(path), shown)
