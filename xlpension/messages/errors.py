"""The refusal that every layer raises and every front end shows without a traceback."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager

from xlpension.messages.language import _, join

REFUSAL = "InputError: "
"""In front of every message that VBA may show as it is. Saved workbooks look for it."""

_NO_ROOM = _("the disk is full or the file is too large for it; free some space or choose another folder")
_NO_ANSWER = _("the disk or the network does not answer; check the connection, or use a local folder")
_OS_REASONS: dict[int | None, str] = {
    errno.ENOENT: _("No such file or directory"),
    **dict.fromkeys((errno.EACCES, errno.EPERM), _("Permission denied")),
    errno.EISDIR: _("Is a directory"),
    errno.ENOTDIR: _("Not a directory"),
    **dict.fromkeys((errno.ENOSPC, errno.EFBIG, errno.EDQUOT), _NO_ROOM),
    **dict.fromkeys((errno.EIO, errno.ESTALE, errno.ETIMEDOUT), _NO_ANSWER),
    errno.EROFS: _("the disk is read-only; choose another folder"),
    errno.ENAMETOOLONG: _("the name is too long; choose a shorter name or folder"),
    errno.ELOOP: _("it is a link that leads back to itself"),
    errno.EINVAL: _(
        "the system refuses it: the name has a character that is not allowed, it is no ordinary file or folder, or it "
        "is in a cloud folder that is not connected"
    ),
}


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the value and what is allowed."""


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` (a file, a row, a cell) in front of any refusal raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(join(": ", (place, error))) from None


def reason_of(error: OSError) -> str:
    """Why a file could not be read or written, in the user's words."""
    return _OS_REASONS.get(error.errno) or error.strerror or str(error)


def as_refusal(error: Exception) -> InputError:
    """Any failure as something to show the user."""
    if isinstance(error, InputError):
        return error
    if isinstance(error, OSError):
        return InputError(join(": ", (error.filename or _("a file could not be read or written"), reason_of(error))))
    if isinstance(error, MemoryError):
        return InputError(_("not enough memory; close other programs or use a smaller input"))
    from xlpension.messages.failures import report_unexpected

    return InputError(report_unexpected(error))
