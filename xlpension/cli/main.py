"""The `xlpension` command. It imports next to nothing until it can answer Ctrl+C without a traceback."""

import sys
from collections.abc import Sequence

from xlpension.version import __version__

INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Without `arguments` it is the whole process, and takes those of the command line."""
    try:
        if list(sys.argv[1:] if arguments is None else arguments) == ["--version"]:  # argparse would slow the start.
            print(f"xlpension {__version__}")
            return 0
        if arguments is not None:
            return _run(arguments)
        from xlpension.cli.stopping import stoppable

        with stoppable(_say_interrupted):
            _collect_less_garbage()
            return _run(sys.argv[1:])
    except KeyboardInterrupt:
        _say_interrupted()
        return INTERRUPTED


def _run(arguments: Sequence[str]) -> int:
    from xlpension.cli.commands import run

    return run(arguments)


def _say_interrupted() -> None:
    from xlpension.cli.messages import print_problem
    from xlpension.messages.language import _

    print_problem(_("interrupted"))


def _collect_less_garbage() -> None:
    """Searching the imported libraries for garbage, again and again and once more on leaving, finds next to none."""
    import atexit
    import gc

    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
