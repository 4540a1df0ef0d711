"""Options that several commands share."""

import argparse
from collections.abc import Sequence

from xlpension.messages.language import DUTCH, LANGUAGES, _, join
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
        help=_("change a setting (listed below); 95%%, 0,95 and 0.95 are the same"),
    )
    parser.epilog = _("settings:") + "\n" + _describe(settings, no_default)


def _describe(settings: Sequence[Setting], no_default: Sequence[Setting]) -> str:
    def default(setting: Setting) -> str:
        value = setting.shown(setting.default) if isinstance(setting.default, str) else show(setting.default)
        return "" if setting in no_default else " " + _("(default {value})", value=value)

    width = max(len(setting.name) for setting in settings)
    return join(
        "\n", (f"  {each.name:{width}}  " + each.words + ": " + each.allowed + default(each) for each in settings)
    )


def add_language_option(parser: argparse.ArgumentParser, default: str | None = DUTCH) -> None:
    parser.add_argument("--lang", choices=LANGUAGES, default=default, help=_("of a workbook (default nl)"))


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help=_("print the result as JSON"))
