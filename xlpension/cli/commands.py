"""From arguments to an exit status. A command's module offers `add_arguments(parser)` and `run(args)`."""

import argparse
import importlib
import sys
from collections.abc import Sequence

from xlpension.cli.help import GROUPS, Parser
from xlpension.cli.messages import print_problem
from xlpension.cli.progress import showing_progress
from xlpension.cli.stopping import is_stopping
from xlpension.cli.streams import guarded_streams
from xlpension.messages.errors import as_refusal
from xlpension.messages.language import _, capitalised
from xlpension.version import __version__

COMMANDS = {name: summary for commands in GROUPS.values() for name, summary in commands.items()}
REFUSED = 1


def run(arguments: Sequence[str]) -> int:
    refused = REFUSED
    with guarded_streams():
        try:
            try:
                args = _parser(arguments).parse_args(arguments)
                refused = getattr(args, "refused", REFUSED)
                with showing_progress():
                    return args.run(args) or 0
            finally:
                sys.stdout.flush()
        except Exception as error:
            if not is_stopping():
                print_problem(as_refusal(error))
            return refused


def _parser(arguments: Sequence[str]) -> argparse.ArgumentParser:
    parser = Parser(
        prog="xlpension", description=_("Dutch pension conversion (invaren) and variable benefits, in Excel.")
    )
    parser.add_argument("--version", action="version", version=f"xlpension {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=capitalised(summary) + ".", allow_abbrev=False)
        # Only the command that is asked for pays for its imports.
        if name in arguments[:1]:
            module = importlib.import_module(f"xlpension.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser
