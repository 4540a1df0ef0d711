"""Puts the bundle's files in a folder, and takes them out again, without losing a file of the user's."""

import itertools
import os
import shutil
import stat
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from xlpension.addin.bundle import EXAMPLES, MANIFEST, WORKBOOKS
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.tables.provenance import checksum

DOCUMENTS = (f"{WORKBOOKS}/", f"{EXAMPLES}/")
"""These files are read-only, so that Excel saves changes under another name. One that changed anyway is the user's."""
_BACKUP = "xlpension-vorige"


def read_manifest(folder: Path) -> dict[str, str]:
    """The checksums by relative name; empty if the folder holds no bundle."""
    path = folder / MANIFEST
    lines = path.read_text("utf-8", "replace").splitlines() if path.is_file() else []
    return {name: digest for digest, __, name in (line.partition("  ") for line in lines) if name}


@contextmanager
def placed(source: Path, target: Path) -> Iterator[list[Path]]:
    """Replace any earlier version in `target`, and undo all of that if the block fails.

    Yields the new names of the user's files that stood in the way.
    """
    new, old = _verified(source), read_manifest(target)
    target.mkdir(parents=True, exist_ok=True)
    if source.samefile(target):
        yield []
        return
    old[MANIFEST], new[MANIFEST] = "", checksum(source / MANIFEST)
    kept, backup = [], target / _BACKUP
    _discard(backup)
    # A link saves time for what the installer has just unpacked. A copy sheds the mark of a download.
    may_link = source.parent.samefile(target)
    with ExitStack() as undo:
        undo.callback(_remove_empty_folders, target, [*new, f"{_BACKUP}/*"])
        backup.mkdir(exist_ok=True)
        # The manifest comes last, so that an upgrade that was cut off can simply be run again.
        for number, name in enumerate(sorted(old | new, key=lambda name: name == MANIFEST)):
            path, is_document = target / name, name.startswith(DOCUMENTS)
            if path.is_file():
                if (found := checksum(path)) == new.get(name):
                    continue
                if name in old and (found == old[name] or not is_document):
                    _move(path, backup / str(number), undo)
                elif name in new:
                    kept.append(_free_name(path))
                    _move(path, kept[-1], undo)
            if name in new:
                undo.callback(_delete, path)
                _put(source / name, path, may_link and not is_document)
                if is_document:
                    path.chmod(stat.S_IREAD)
        yield kept
        undo.pop_all()
    _discard(backup)
    _remove_empty_folders(target, old.keys() - new.keys())


def remove_unchanged_documents(folder: Path) -> None:
    """The workbooks and examples. The uninstaller removes the program, since a running Python cannot."""
    documents = {name: digest for name, digest in read_manifest(folder).items() if name.startswith(DOCUMENTS)}
    for name, digest in documents.items():
        with suppress(OSError):
            if checksum(folder / name) == digest:
                _delete(folder / name)
    _remove_empty_folders(folder, documents)


def _verified(source: Path) -> dict[str, str]:
    listed = read_manifest(source)
    for name, digest in (listed or {MANIFEST: ""}).items():
        if not (source / name).is_file() or checksum(source / name) != digest:
            raise InputError(
                _("{path}: is missing or has been changed; download and unpack xlpension again", path=source / name)
            )
    return listed


def _free_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem} (eigen versie {number})") for number in itertools.count(1))
    return next(itertools.filterfalse(Path.exists, names))


def _move(path: Path, to: Path, undo: ExitStack) -> None:
    try:
        path.rename(to)
    except PermissionError:
        raise InputError(_("{path}: is in use; close Excel and try again", path=path)) from None
    undo.callback(to.rename, path)


def _put(source: Path, path: Path, may_link: bool) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    if may_link:
        with suppress(OSError):
            os.link(source, path)
            return
    shutil.copyfile(source, path)


def _delete(path: Path) -> None:
    with suppress(OSError):
        if path.is_file():
            path.chmod(stat.S_IREAD | stat.S_IWRITE)  # Windows does not delete a read-only file.
            path.unlink()


def _discard(backup: Path) -> None:
    for path in list(backup.glob("*")):
        _delete(path)
    with suppress(OSError):
        backup.rmdir()


def _remove_empty_folders(root: Path, names: Iterable[str]) -> None:
    for folder in sorted({parent for name in names for parent in Path(name).parents[:-1]}, reverse=True):
        with suppress(OSError):
            (root / folder).rmdir()
