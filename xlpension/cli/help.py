"""The list of commands, and help in the command line's language."""

import argparse
import sys
from typing import Any, NoReturn, cast

from xlpension.cli.messages import print_problem, words
from xlpension.messages.language import _

GROUPS = {
    _("A real fund"): {
        "inspect": _("show how a member file is read, and write that as a mapping file"),
        "convert": _("apply the statutory standard rule to a member file"),
        "reconcile": _("compare a conversion with the administrator's, member by member"),
        "transition": _("compare the old and the new contract by birth year: netto profijt and expected pensions"),
        "member": _("show one member's pension with and without the transition, or write that for all members"),
    },
    _("Workbooks"): {
        "build": _("write the Waarderingskader workbook, its formula-only twin or the add-in, or renew any workbook"),
        "batch": _("write one workbook for each scenario of a table, or for each workbook of a folder"),
    },
    _("Scenarios"): {
        "scenarios": _("generate economic scenarios with the model of the Commissie Parameters 2022"),
        "simulate": _("simulate a payout pool, a fund or a set of contracts"),
    },
    _("Getting started"): {
        "example": _("write a synthetic fund, mortality table and yield curve to try things on"),
        "install": _("set Excel up for this user, without administrator rights"),
        "uninstall": _("undo install"),
        "doctor": _("find out why Excel cannot reach Python, and what to do about it"),
    },
}
_MISUSED = 2
# argparse's own messages, which Python does not ship in Dutch.
_OF_ARGPARSE: dict[str | None, str] = {
    text: text
    for text in (
        _("usage: "),
        _("positional arguments"),
        _("options"),
        _("show this help message and exit"),
        _("the following arguments are required: %s"),
        _("one of the arguments %s is required"),
        _("unrecognized arguments: %s"),
        _("not allowed with argument %s"),
        _("expected one argument"),
        _("invalid choice: %(value)r (choose from %(choices)s)"),
        _("invalid %(type)s value: %(value)r"),
    )
}


class Parser(argparse.ArgumentParser):
    """argparse makes each command's parser of this class too."""

    def __init__(self, *arguments: Any, **named: Any) -> None:
        vars(argparse)["_"] = lambda text: words(_OF_ARGPARSE[text]) if text in _OF_ARGPARSE else text
        super().__init__(*arguments, **named)

    def error(self, message: str) -> NoReturn:
        """One line, like any refusal: the usage of a large command would bury it."""
        print_problem(_("{problem}; see '{command} --help'", problem=message, command=self.prog))
        raise SystemExit(_MISUSED)

    def format_help(self) -> str:
        self._translate()
        self.usage = self._short_usage()
        self.formatter_class = argparse.RawDescriptionHelpFormatter
        if sys.stdout.isatty():
            from rich_argparse import RawDescriptionRichHelpFormatter

            plain = {"help_markup": False, "text_markup": False, "group_name_formatter": str}
            self.formatter_class = cast(Any, type("Formatter", (RawDescriptionRichHelpFormatter,), plain))
        return self._overview() if self.prog == "xlpension" else super().format_help()

    def _short_usage(self) -> str:
        """What must be given. The rest stands below it, in groups."""
        groups = [group for group in self._mutually_exclusive_groups if group.required]
        choices = [action for group in groups for action in group._group_actions]
        needed = [each for each in self._actions if each.required or not each.option_strings or each in choices]
        formatter = argparse.HelpFormatter(self.prog)
        formatter.add_usage(None, needed, groups, " " * len(words(_("usage: "))))
        return f"{formatter.format_help().strip().removesuffix(' ...')} {words(_('[OPTIONS]'))}".replace("%", "%%")

    def _overview(self) -> str:
        formatter = self._get_formatter()
        formatter.add_usage(self.usage, self._actions, [])
        formatter.add_text(self.description)
        for title, commands in GROUPS.items():
            formatter.start_section(words(title))
            formatter.add_arguments(argparse.Action([], name, help=words(text)) for name, text in commands.items())
            formatter.end_section()
        formatter.add_text(words(_("'xlpension COMMAND --help' gives a command's options.")))
        return formatter.format_help()

    def _translate(self) -> None:
        listed = [choice for action in self._actions for choice in getattr(action, "_choices_actions", ())]
        holders: list[Any] = [self, *self._action_groups, *self._actions, *listed]
        for holder in holders:
            for name in ("title", "description", "epilog", "help"):
                if (text := getattr(holder, name, None)) and text is not argparse.SUPPRESS:
                    setattr(holder, name, words(text))
