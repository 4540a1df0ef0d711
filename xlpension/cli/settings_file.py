"""`--settings FILE`: a command's options and settings as TOML. What the command line gives goes first."""

import argparse
import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xlpension.inputs.settings import checked_value, find_setting
from xlpension.inputs.toml_files import read_toml
from xlpension.inputs.variants import file_beside
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _, join
from xlpension.model.parameters import Choice, Setting
from xlpension.model.standard_rule.terms import NO, YES
from xlpension.tables.numbers import quote

_SECTIONS = ("set", "settings")
_ADVICE = _('write one option on a line, such as funding = "120%", and a path with / or in single quotes')
_LONGEST_TEXT = 1000

Given = dict[argparse.Action | Setting, tuple[str, Any]]
"""For each option or setting, its key and its value as the file has them."""


@dataclass(frozen=True)
class SettingsFile:
    """What a command's file may hold. Options are named by their `dest`."""

    parser: argparse.ArgumentParser
    settings: Sequence[Setting]
    flags: Mapping[str, str]
    """The options that stand for a setting, with its name."""
    numbers: Mapping[str, Setting]
    """The other options that are numbers, with what they allow."""

    def fill_in(self, args: argparse.Namespace, path: Path) -> dict[str, Any]:
        """Gives `args` the file's options where it has none, and returns the file's settings."""
        typed = {each for each in self.parser._actions if getattr(args, each.dest, each.default) != each.default}
        with located(path):
            given = self._given(read_toml(path, _ADVICE))
            stated = {each.name: key for each, (key, __) in given.items() if not isinstance(each, argparse.Action)}
            for group in self.parser._mutually_exclusive_groups:
                keys = (
                    given[x][0] if x in given else stated.get(self.flags.get(x.dest, "")) for x in group._group_actions
                )
                if len(rivals := [quote(key) for key in keys if key]) > 1:
                    raise InputError(_("{names} exclude each other; give one of them", names=join(_(" and "), rivals)))
                if typed.intersection(group._group_actions):
                    typed.update(group._group_actions)
            values = {}
            # In the order of the flags, since the options for a mortality table go by the tables before them.
            for each in (
                each for each in (*self.parser._actions, *self.settings) if each in given and each not in typed
            ):
                key, value = given[each]
                with located(quote(key)):
                    if isinstance(each, argparse.Action):
                        self._apply(each, args, value, path.parent)
                    else:
                        values[each.name] = _checked(each, value, args.decimal)
        return values

    def _given(self, content: Mapping[str, Any]) -> Given:
        options = (each for each in self.parser._actions if each.dest not in ("help", *_SECTIONS, *self.flags))
        actions = {_folded(name): each for each in options for name in (*each.option_strings[-1:], each.dest)}
        given: Given = {}
        for key, value, may_be_option in _entries(content):
            with located(quote(key)):
                action = actions.get(_folded(key)) if may_be_option else None
                # One rate of inflation is a setting, and a list of them is the option of the same name.
                action = None if action and action.nargs == "+" and not isinstance(value, list) else action
                meant = action or find_setting(self.flags.get(_folded(key), key), self.settings)
                if meant is None:
                    raise InputError(_("is no option or setting; see '{command} --help'", command=self.parser.prog))
                if meant in given:
                    raise InputError(_("is given twice"))
                given[meant] = key, value
        return given

    def _apply(self, action: argparse.Action, args: argparse.Namespace, value: Any, folder: Path) -> None:
        if action.nargs == 0:
            if not isinstance(value, bool):
                raise InputError(_("must be true or false"))
            setattr(args, action.dest, value)
            return
        if action.nargs == "+":
            setattr(args, action.dest, list(map(_text, value)))
            return
        may_repeat = isinstance(value, list) and not isinstance(action, argparse._StoreAction)
        for each in value if may_repeat else [value]:
            action(self.parser, args, self._parsed(action, each, folder, args.decimal))

    def _parsed(self, action: argparse.Action, value: Any, folder: Path, decimal: str | None) -> Any:
        text = _text(value)
        if action.dest in self.numbers:
            return repr(_checked(self.numbers[action.dest], value, decimal))
        if action.dest == "output":
            return folder / text.replace("\\", "/")
        if action.dest == "mortality":
            return str(file_beside(folder, text, may_name_sex=True))
        if action.type is Path:
            return file_beside(folder, text)
        try:
            self.parser._check_value(action, parsed := self.parser._get_value(action, text))
        except argparse.ArgumentError as error:
            raise InputError(error.message) from None
        return parsed


def _folded(name: str) -> str:
    return name.lstrip("-").replace("-", "_").lower()


def _entries(content: Mapping[str, Any]) -> Iterator[tuple[str, Any, bool]]:
    """Settings stand among the options, in a section [set], or in a list `set` of NAME=VALUE."""
    for key, value in content.items():
        if key in _SECTIONS and isinstance(value, dict):
            yield from ((name, each, False) for name, each in value.items())
        elif key in _SECTIONS and isinstance(value, list):
            yield from ((name, each, False) for name, __, each in (str(x).partition("=") for x in value))
        else:
            yield key, value, True


def _checked(setting: Setting, value: Any, decimal: str | None) -> Any:
    if isinstance(value, bool) and isinstance(setting, Choice):
        value = YES if value else NO
    _text(value)
    return checked_value(setting, value, decimal)


def _text(value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float | dt.date) or len(str(value)) > _LONGEST_TEXT:
        raise InputError(_("must be one number, one date, or a short text in quotes"))
    if any(character < " " for character in str(value)):
        raise InputError(_("has a backslash in double quotes; write a path with / or in single quotes"))
    return str(value)
