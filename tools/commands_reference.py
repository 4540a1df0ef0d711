"""Writes docs/commands.md from the declarations of the commands."""

import argparse
import importlib
from collections.abc import Iterator
from pathlib import Path

from xlpension.cli.commands import COMMANDS
from xlpension.messages.language import ENGLISH, capitalised, say

PAGE = Path(__file__).parents[1] / "docs" / "commands.md"
_INTRODUCTION = """# Commands

Every option of every command, as `xlpension COMMAND --help` gives it. [The command line](command-line.md) has what they
share, and [Settings](settings.md) the names for `--set`.

`python -m tools.commands_reference` writes this page from the declarations."""


def markdown() -> str:
    sections = []
    for name, summary in COMMANDS.items():
        parser = argparse.ArgumentParser(f"xlpension {name}", add_help=False)
        importlib.import_module(f"xlpension.cli.{name}").add_arguments(parser)
        sections += [f"## {name}", f"{say(capitalised(summary), ENGLISH)}.", *_tables(parser)]
    return "\n\n".join((_INTRODUCTION, *sections)) + "\n"


def _tables(parser: argparse.ArgumentParser) -> Iterator[str]:
    """The arguments and plain options together, and then each named group."""
    positional, plain, *named = parser._action_groups
    groups = {"argument or option": [*positional._group_actions, *plain._group_actions]}
    groups |= {say(group.title or "", ENGLISH): group._group_actions for group in named}
    for title, actions in groups.items():
        if rows := [_row(action) for action in actions if action.help != argparse.SUPPRESS]:
            yield "\n".join((f"| {title} | meaning |", "|---|---|", *rows))
    # A simulation's models are subcommands with the same options.
    for action in positional._group_actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, model in action.choices.items():
                yield from (f"### {parser.prog.split()[-1]} {name}", *_tables(model))


def _row(action: argparse.Action) -> str:
    value = "" if action.nargs == 0 else action.metavar or "|".join(map(str, action.choices or [action.dest.upper()]))
    usage = " ".join(filter(None, (", ".join(action.option_strings), str(value), "..." * (action.nargs == "+"))))
    meaning = "a [setting](settings.md)" if "--set" in action.option_strings else say(action.help or "", ENGLISH)
    cells = (f"`{usage}`", " ".join((meaning % vars(action)).split()))
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


if __name__ == "__main__":
    PAGE.write_text(markdown(), encoding="utf-8", newline="\n")
