"""Options that several commands share."""

import argparse
from collections.abc import Sequence

from xlpension.model.parameters import Setting, show


def add_set_option(parser: argparse.ArgumentParser, settings: Sequence[Setting]) -> None:
    """--set, with the list of its names below the help."""
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="change a setting (listed below); 95%%, 0,95 and 0.95 are the same",
    )
    parser.epilog = "settings:\n" + describe_settings(settings)


def describe_settings(settings: Sequence[Setting]) -> str:
    width = max(len(setting.name) for setting in settings)
    lines = (
        f"  {s.name:{width}}  {s.english}: {s.allowed} "
        f"(default {s.default if isinstance(s.default, str) else show(s.default)})"
        for s in settings
    )
    return "\n".join(lines)


def add_language_option(parser: argparse.ArgumentParser, default: str | None = "nl") -> None:
    parser.add_argument("--lang", choices=("nl", "en"), default=default, help="of a workbook's labels (default nl)")
