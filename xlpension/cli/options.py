"""Options that several commands share."""

import argparse
from collections.abc import Sequence

from xlpension.model.parameters import Setting, show


def add_set_option(
    parser: argparse.ArgumentParser, settings: Sequence[Setting], no_default: Sequence[Setting] = ()
) -> None:
    """--set, with the list of its names below the help."""
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="change a setting (listed below); 95%%, 0,95 and 0.95 are the same",
    )
    parser.epilog = "settings:\n" + _describe(settings, no_default)


def _describe(settings: Sequence[Setting], no_default: Sequence[Setting]) -> str:
    def default(setting: Setting) -> str:
        value = setting.default if isinstance(setting.default, str) else show(setting.default)
        return "" if setting in no_default else f" (default {value})"

    width = max(len(setting.name) for setting in settings)
    lines = (f"  {each.name:{width}}  {each.english}: {each.allowed}{default(each)}" for each in settings)
    return "\n".join(lines)


def add_language_option(parser: argparse.ArgumentParser, default: str | None = "nl") -> None:
    parser.add_argument("--lang", choices=("nl", "en"), default=default, help="of a workbook's labels (default nl)")
