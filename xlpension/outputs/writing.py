"""Every output is written whole or not at all, and never over one of the run's inputs."""

import errno
import os
import stat
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from xlpension.messages.errors import InputError, reason_of
from xlpension.messages.language import _
from xlpension.running import progress
from xlpension.running.leftovers import cleaned_up

_LONGEST_NAME = 255
_NOT_ON_WINDOWS = set('<>:"|?*') if os.name == "nt" else set()


def check_suffix(path: Path, suffixes: Sequence[str]) -> None:
    """Refuse an output whose name ends in none of `suffixes`, such as ".csv"."""
    if path.suffix.lower() not in suffixes:
        *others, last = suffixes
        raise InputError(
            _("{path}: the name must end in {formats} or {last}", path=path, formats=", ".join(others), last=last)
            if others
            else _("{output}: the name must end in {formats}", output=path, formats=last)
        )


def check_output(path: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuse an output that cannot or may not be written, before any work is done for it."""
    check_name(path, inputs)
    with refusing(path):
        _try_folder(path)


def check_together(paths: Sequence[Path], inputs: Iterable[Path] = ()) -> None:
    sources = list(inputs)
    for index, path in enumerate(paths):
        check_output(path, sources)
        if any(_same_file(path, earlier) for earlier in paths[:index]):
            raise InputError(_("{path}: is named for two outputs; give each its own name", path=path))


def _try_folder(path: Path) -> None:
    """Only writing a file shows whether it is allowed: rights on Windows and on shares cannot be looked up."""
    target = Path(os.path.realpath(path))
    with suppress(FileNotFoundError):
        target.stat()  # Fails for a name that the system refuses.
    folder = next((each for each in target.parents if each.exists()), None)
    if folder is None:
        raise InputError(_("{path}: there is no such drive or share", path=path))
    if any(len(name) > _LONGEST_NAME for name in target.relative_to(folder).parts):
        raise OSError(errno.ENAMETOOLONG, "")
    trial = _hidden_sibling(folder / target.name)
    try:
        with cleaned_up(trial.unlink):
            trial.write_bytes(b"?")
    except (PermissionError, FileNotFoundError):
        raise InputError(
            _("{path}: you may not write in the folder {folder}; choose another folder", path=path, folder=folder)
        ) from None


def check_name(path: Path, inputs: Iterable[Path] = ()) -> None:
    """As `check_output`, in a folder that is known to be writable."""
    if wrong := sorted(_NOT_ON_WINDOWS & set(str(path).removeprefix(path.anchor))):
        raise InputError(_("{path}: Windows allows no {characters} in a name", path=path, characters=" ".join(wrong)))
    with refusing(path):
        if path.is_dir():
            raise InputError(_("{path}: is a folder; give the name of a file", path=path))
        for parent in path.parents:
            if parent.exists() and not parent.is_dir():
                raise InputError(_("{path}: {parent} is a file; it must be a folder", path=path, parent=parent))
        for source in inputs:
            if _same_file(path, source):
                raise InputError(
                    _("{path}: this would replace the input {source}; choose another name", path=path, source=source)
                )
        if not path.exists():
            return
        if not path.is_file():
            raise InputError(_("{path}: is not an ordinary file; give the name of a file", path=path))
        if not os.access(path, os.W_OK):
            raise InputError(_("{path}: is read-only; choose another name or allow writing to it", path=path))
        for owner in (f"~${path.name}", f".~lock.{path.name}#"):
            # os.path, because it answers False to a name that has become too long.
            if os.path.exists(path.with_name(owner)):  # noqa: PTH110
                raise InputError(
                    _(
                        "{path}: is open in Excel or LibreOffice; close it or choose another name (if it is not open, "
                        "delete the hidden file {owner} beside it)",
                        path=path,
                        owner=owner,
                    )
                )


def write_bytes(path: Path, data: bytes, inputs: Iterable[Path] = ()) -> None:
    with replacing(path, inputs) as temporary:
        temporary.write_bytes(data)


def write_together(contents: Mapping[Path, bytes], inputs: Iterable[Path] = ()) -> None:
    """Write all of these files or none."""
    with replacing_together(list(contents), inputs) as temporaries:
        for temporary, data in zip(temporaries, contents.values(), strict=True):
            temporary.write_bytes(data)


@contextmanager
def replacing(path: Path, inputs: Iterable[Path] = ()) -> Iterator[Path]:
    """Yield an empty temporary file that takes the place of `path` if the block ends well.

    Its name ends in `.tmp`, so the writer must not infer a format from it.
    """
    with replacing_together([path], inputs) as (temporary,):
        yield temporary


@contextmanager
def replacing_together(paths: Sequence[Path], inputs: Iterable[Path] = ()) -> Iterator[list[Path]]:
    """As `replacing`, for outputs that belong together: none is replaced until all are complete."""
    check_together(paths, inputs)
    # A link stays a link: the file it points to is replaced.
    targets = [Path(os.path.realpath(path)) for path in paths]
    temporaries = [_hidden_sibling(target) for target in targets]
    with refusing(", ".join(map(str, paths))), ExitStack() as stack:
        for temporary in temporaries:
            stack.enter_context(cleaned_up(temporary.unlink))
            temporary.parent.mkdir(parents=True, exist_ok=True)
            temporary.touch(exist_ok=False)
        for temporary, target in zip(temporaries, targets, strict=True):
            # Member data that was private stays private.
            with suppress(OSError):
                temporary.chmod(stat.S_IMODE(target.stat().st_mode))
        yield temporaries
        for temporary in temporaries:
            with temporary.open("r+b") as file:
                os.fsync(file.fileno())
        progress.commit()
        _swap(temporaries, targets)


def _swap(temporaries: Sequence[Path], targets: Sequence[Path]) -> None:
    """Rename each file into place, and put the earlier ones back if a later one is refused."""
    done: list[tuple[Path, Path | None]] = []
    try:
        for temporary, target in zip(temporaries, targets, strict=True):
            if target is not targets[-1]:
                backup = _hidden_sibling(target) if target.exists() else None
                done.append((target, backup))
                if backup:
                    _keep(target, backup)
            with refusing(target):
                temporary.replace(target)
    except BaseException:
        for target, backup in done:
            with suppress(OSError):
                backup.replace(target) if backup else target.unlink()
        raise
    finally:
        for backup in filter(None, dict(done).values()):
            with suppress(OSError):
                backup.unlink()


def _keep(target: Path, backup: Path) -> None:
    try:
        backup.hardlink_to(target)
    except OSError:  # FAT and some network shares have no links.
        target.replace(backup)


def _hidden_sibling(path: Path) -> Path:
    return path.with_name(f".{path.name[:40]}.{os.urandom(4).hex()}.tmp")


def _same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:
        return os.path.realpath(first) == os.path.realpath(second)


@contextmanager
def refusing(place: object) -> Iterator[None]:
    """A failure to write becomes a refusal that names `place` and the cause."""
    try:
        yield
    except OSError as error:
        in_use = _("it is open in Excel or you may not write there; close it or choose another name")
        reason = in_use if isinstance(error, PermissionError) else reason_of(error)
        raise InputError(_("{place}: not written: {reason}", place=place, reason=reason)) from None
