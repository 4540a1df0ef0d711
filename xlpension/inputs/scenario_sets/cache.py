"""Keeps what was parsed from a large scenario file, under the checksum of its content.

The cache only saves time: whatever goes wrong with it, the file is parsed again.
"""

import hashlib
import os
import re
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np

from xlpension.inputs.scenario_sets.layout import Arrays
from xlpension.version import __version__

VARIABLE = "XLPENSION_CACHE"
"""Another folder, or `off`."""
SMALLEST_FILE_BYTES = 2**18
MOST_BYTES = 2 * 2**30
_OFF = ("off", "0", "no", "none", "false")
# Raise it when the readers give other arrays for the same file.
_FORMAT = 2
_OURS = re.compile(r"scenarios-[0-9a-f]{64}\.(npz|\w+\.tmp)")
_ABANDONED_SECONDS = 3600


def cache_folder() -> Path | None:
    chosen = os.environ.get(VARIABLE, "").strip()
    if chosen:
        return None if chosen.lower() in _OFF else Path(chosen).expanduser()
    import platformdirs

    return platformdirs.user_cache_path("xlpension", appauthor=False)


def cached(path: Path, key: str, parse: Callable[[], Arrays]) -> Arrays:
    """`key` holds the file's checksum and all else that decides how it is read."""
    folder, before = cache_folder(), path.stat()
    if folder is None or before.st_size < SMALLEST_FILE_BYTES:
        return parse()
    digest = hashlib.sha256(f"{_FORMAT} {__version__} {key}".encode()).hexdigest()
    entry = folder / f"scenarios-{digest}.npz"
    if (arrays := _load(entry)) is None:
        arrays = parse()
        with suppress(OSError):
            if path.stat().st_mtime_ns == before.st_mtime_ns:
                _store(entry, arrays)
    return arrays


def _load(entry: Path) -> Arrays | None:
    """The archive's own checksums reveal damaged numbers, and the index a damaged or exchanged list of contents."""
    try:
        with entry.open("rb") as file, np.load(file) as archive:
            arrays = dict(archive)
        if arrays.pop("index").tolist() != _index(entry, arrays):
            return None
    except Exception:  # Damage shows as any error of zip or numpy.
        return None
    with suppress(OSError):
        os.utime(entry)
    return arrays


def _index(entry: Path, arrays: Arrays) -> list[str]:
    return [entry.name, *(f"{name} {array.dtype} {array.shape}" for name, array in arrays.items())]


def _store(entry: Path, arrays: Arrays) -> None:
    size = sum(array.nbytes for array in arrays.values())
    if size > MOST_BYTES:
        return
    entry.parent.mkdir(parents=True, exist_ok=True)
    _make_room(entry.parent, MOST_BYTES - size)
    handle, name = tempfile.mkstemp(".tmp", f"{entry.stem}.", entry.parent)
    try:
        with os.fdopen(handle, "wb") as file:
            np.savez(file, index=np.array(_index(entry, arrays)), **arrays)  # type: ignore[arg-type]
        Path(name).replace(entry)
    finally:
        Path(name).unlink(missing_ok=True)


def _make_room(folder: Path, room: int) -> None:
    """Keeps the entries that were used last. Other files in the folder are left alone."""
    entries = [(path, path.stat()) for path in folder.iterdir() if _OURS.fullmatch(path.name)]
    for path, status in sorted(entries, key=lambda entry: -entry[1].st_mtime):
        if path.suffix == ".tmp":
            is_unwanted = time.time() - status.st_mtime > _ABANDONED_SECONDS
        else:
            room -= status.st_size
            is_unwanted = room < 0
        if is_unwanted:
            path.unlink(missing_ok=True)
