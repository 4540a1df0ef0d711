"""A command does all of its work and gives its true exit status, whether or not anyone reads what it prints."""

import errno
import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO

from xlpension.messages.errors import InputError, reason_of
from xlpension.messages.language import _

# The reader, such as `head` or `more`, has seen enough. Windows calls that an invalid argument.
_READER_GONE = {errno.EPIPE, errno.ECONNRESET, *[errno.EINVAL] * (sys.platform == "win32")}


class _Stream:
    """After a failure the rest goes nowhere. Only a result that is lost, as on a full disk, is refused."""

    def __init__(self, stream: TextIO | None, holds_result: bool) -> None:
        self._stream, self._holds_result = stream or io.StringIO(), holds_result
        if isinstance(stream, io.TextIOWrapper):
            # Windows redirects in the ANSI code page, which has no Greek and no minus sign.
            encoding = stream.encoding if os.environ.get("PYTHONIOENCODING") or stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
            if isinstance(stream.buffer, io.FileIO):  # Unbuffered, Python ignores a write that succeeds only in part.
                self._stream = open(stream.fileno(), "w", 1, encoding, stream.errors, closefd=False)  # noqa: SIM115

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        self._try(self._stream.write, text)
        return len(text)

    def flush(self) -> None:
        self._try(self._stream.flush)

    def _try(self, action: Callable[..., object], *arguments: str) -> None:
        try:
            action(*arguments)
        except OSError as error:
            # Python flushes once more on leaving, which must not fail again.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self._stream.fileno())
            if self._holds_result and error.errno not in _READER_GONE:
                place = _("the file that the output is redirected to")
                raise InputError(_("{place}: not written: {reason}", place=place, reason=reason_of(error))) from None


@contextmanager
def guarded_streams() -> Iterator[None]:
    results: Any = _Stream(sys.stdout, holds_result=True)
    asides: Any = _Stream(sys.stderr, holds_result=False)
    with redirect_stdout(results), redirect_stderr(asides):
        yield
