"""The short form of a function with many arguments: one block of names and values stands for all single cells."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from xlpension.functions import cells, member_arguments, rule_settings
from xlpension.functions.cells import Grid
from xlpension.functions.declaration import SHORT_SUFFIX, Argument, Function
from xlpension.functions.headed_tables import cells_by_header
from xlpension.inputs.settings import find_setting
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join
from xlpension.model.parameters import Choice, Setting

MANY_ARGUMENTS = 10
_BLOCK = Argument(
    "settings",
    _(
        "Two columns: the names of the settings, in Dutch or English, and their values. One block may serve many "
        "functions."
    ),
    lambda grid: grid,
)
_MEMBERS = Argument(
    "members",
    _("A header row, then a row for each member: age, pension, pension age and any other column of Invaren.xlsm."),
    lambda grid: grid,
)
_ID = Choice("id", "id", "", ())
_MEMBER_COLUMNS = (*member_arguments.REQUIRED_COLUMNS, *member_arguments.OPTIONAL_COLUMNS)
_IN_MEMBERS = {*(each.name for each in _MEMBER_COLUMNS), member_arguments.DETAILS.name, member_arguments.IDS.name}
_IN_BLOCK = {rule_settings.SETTINGS.name, rule_settings.MORE_SETTINGS.name}
_SYMBOL_AFTER_LABEL = re.compile(r"(\s+(?!\d+(\s|$))(?!\S*[^\W\d]{2})\S+)+$")
"""As in the label "Dekkingsgraad F(0)": last words that are no number and have no two letters in a row."""


def short_forms(topic: Sequence[Function]) -> Iterator[Function]:
    """A block may also hold the settings of the topic's other functions, which are passed over."""
    known = [each for function in topic for each in _settings_of(function)]
    return (_short_form(function, known) for function in topic if len(function.arguments) >= MANY_ARGUMENTS)


def _settings_of(function: Function) -> list[Setting]:
    own = [each.setting for each in function.arguments if each.setting]
    return own + list(rule_settings.BY_NAME.values()) * (rule_settings.SETTINGS in function.arguments)


def _short_form(function: Function, of_topic: Sequence[Setting]) -> Function:
    has_members = member_arguments.DETAILS in function.arguments
    merged = _IN_BLOCK | _IN_MEMBERS if has_members else set()
    ranges = [each for each in function.arguments if not each.setting and each.name not in merged]
    own = _settings_of(function)
    singles = {each.name for each in function.arguments if each.setting}

    @lru_cache(maxsize=256)
    def meaning(label: str) -> Setting | None:
        others = list({each.name: each for each in of_topic}.values())
        spellings = (label, _SYMBOL_AFTER_LABEL.sub("", label))
        return next(filter(None, (find_setting(each, known) for each in spellings for known in (own, others))), None)

    def body(settings: Grid, members: Grid | None = None, **given: Any) -> Any:
        found: dict[str, Any] = {}
        for label, value in _pairs(settings, meaning):
            setting = meaning(label)
            if setting is None or setting.name in found:
                raise InputError(
                    _(
                        "settings has the name {name!r}; it must have each of these at most once: {names}",
                        name=label,
                        names=join(", ", (each.title for each in own)),
                    )
                )
            if setting in own:
                found[setting.name] = value
        given |= {name: [[found.pop(name, None)]] for name in singles}
        if members is not None:
            given |= _member_ranges(members)
            given[rule_settings.MORE_SETTINGS.name] = [[value, name] for name, value in found.items()] or None
        return function(*(given.get(each.name) for each in function.arguments))

    passed_on = (replace(each, read=lambda grid: grid, default=None) for each in ranges)
    return Function(
        function.name + SHORT_SUFFIX,
        _("{name}, with its single values in one block of names and values.", name=function.name),
        (_BLOCK, *[_MEMBERS] * has_members, *passed_on),
        body,
        function.reports_status,
    )


def _pairs(grid: Grid, meaning: Callable[[str], Setting | None]) -> list[tuple[str, Any]]:
    """Names and values, in two columns or two rows and in either order. A name without a value is a heading."""

    def recognised(pairs: Sequence[Sequence[Any]]) -> int:
        return sum(isinstance(name, str) and meaning(name.strip()) is not None for name, __ in pairs)

    shapes = [lines for lines in (grid, list(zip(*grid, strict=True))) if len(lines[0]) == 2]
    if not shapes:
        raise InputError(_("settings must have two columns: the names, and beside them the values"))
    best = max((pairs for lines in shapes for pairs in (lines, [line[::-1] for line in lines])), key=recognised)
    return [(member_arguments.as_text(name), value) for name, value in best if not cells.is_blank([[value]])]


def _member_ranges(table: Grid) -> dict[str, Grid]:
    """The long form's arguments for the members."""
    singular = [replace(each, name=each.name.removesuffix("s")) for each in _MEMBER_COLUMNS]
    found = cells_by_header(table, (_ID, *singular, *member_arguments.DETAIL_COLUMNS))
    blank = [None] * max(len(table) - 1, 1)
    names: dict[Setting, str] = {one: many.name for one, many in zip(singular, _MEMBER_COLUMNS, strict=True)}
    names[_ID] = member_arguments.IDS.name
    ranges = {name: [[cell] for cell in found.pop(column, blank)] for column, name in names.items()}
    details = [list(row) for row in zip(*([column.name, *below] for column, below in found.items()), strict=True)]
    return ranges | ({member_arguments.DETAILS.name: details} if details else {})
