"""What happens with a failure that is our fault: one line for the user, and the details in a file."""

import datetime as dt
import platform
import traceback
from pathlib import Path

from xlpension.messages.language import _
from xlpension.version import __version__

_MOST_BYTES = 1_000_000


def log_path() -> Path:
    import platformdirs

    return platformdirs.user_log_path("xlpension", appauthor=False) / "failures.log"


def report_unexpected(error: BaseException) -> str:
    """Append the details to the log, and give the line to show."""
    kind, path = type(error).__name__, log_path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        is_full = path.exists() and path.stat().st_size > _MOST_BYTES
        with path.open("w" if is_full else "a", encoding="utf-8") as log:
            log.write(_details(error))
    except OSError:
        return _(
            "xlpension failed unexpectedly ({kind}), and could not write the details to {path}", kind=kind, path=path
        )
    return _(
        "xlpension failed unexpectedly ({kind}); the details, without member data, are in {path}", kind=kind, path=path
    )


def _details(error: BaseException) -> str:
    """Kinds of exception and lines of source only: an exception's own message may quote a member's row."""
    now = dt.datetime.now().isoformat(" ", "seconds")
    lines = [f"{now}, xlpension {__version__}, Python {platform.python_version()} on {platform.system()}\n"]
    seen: list[BaseException] = []
    link: BaseException | None = error
    while link is not None and link not in seen:
        lines += [f"{'after ' if seen else ''}{type(link).__name__}\n", *traceback.format_tb(link.__traceback__)]
        seen.append(link)
        link = link.__cause__ or link.__context__
    return "".join(lines) + "\n"
