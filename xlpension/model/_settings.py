"""A setting is one field of a dataclass, whose metadata holds its default, bounds, group, words and help.

Its check, its name in `--set`, its yellow cell with the prompt, and its row in docs/settings.md follow from that.

>>> from dataclasses import dataclass
>>> @dataclass(frozen=True)
... class Loan:
...     rate: float = share("interest", 0.02, high=0.1, help="What the lender gets each year.")
...     def __post_init__(self):
...         check_settings(self)
>>> Loan(0.5)  # doctest: +ELLIPSIS
Traceback (most recent call last):
xlpension.messages.errors.InputError: rate (interest) is 0.5; it must be a fraction from 0% to 10% ...
"""

from collections.abc import Iterable
from dataclasses import field, fields, replace
from functools import cache
from typing import Any

from xlpension.model.parameters import Choice, Parameter, Setting, check_fields

YES, NO = "yes", "no"
_KEY = "setting"


def like(setting: Setting, unset: Any = None, **changes: Any) -> Any:
    """A field for this setting, under the field's own name. One that may be `blank` starts as `unset`."""
    declared = replace(setting, **changes)
    default = int(declared.default) if isinstance(declared, Parameter) and declared.whole else declared.default
    return field(default=unset if declared.blank else default, metadata={_KEY: declared})


def number(words: str, default: float, low: float, high: float, *, help: str, **details: Any) -> Any:
    """`details` are further fields of `Parameter`, such as `group`, `unit`, `whole` and `blank`."""
    return like(Parameter("", words, default, low, high, help=help, **details))


def share(words: str, default: float, low: float = 0, high: float = 1, *, help: str, **details: Any) -> Any:
    """A fraction, shown as a percentage."""
    return number(words, default, low, high, help=help, percent=True, **details)


def choice(words: str, default: str, options: tuple[str, ...] = (NO, YES), *, help: str, **details: Any) -> Any:
    return like(Choice("", words, default, options, help=help, **details))


@cache
def settings_of(model: Any) -> tuple[Any, ...]:
    """The settings among the fields of this dataclass, in their order."""
    return tuple(replace(each.metadata[_KEY], name=each.name) for each in fields(model) if _KEY in each.metadata)


def named(model: Any, names: str) -> tuple[Any, ...]:
    """Those of its settings that have these names, which spaces separate."""
    by_name = {each.name: each for each in settings_of(model)}
    return tuple(by_name[name] for name in names.split())


def by_group(settings: Iterable[Setting]) -> dict[str, tuple[Setting, ...]]:
    groups: dict[str, tuple[Setting, ...]] = {}
    for each in settings:
        groups[each.group] = (*groups.get(each.group, ()), each)
    return groups


def check_settings(instance: Any) -> None:
    """For `__post_init__`: each setting gets its checked value, unless it may be blank and is None."""
    settings = settings_of(instance.__class__)
    check_fields(instance, (each for each in settings if not (each.blank and getattr(instance, each.name) is None)))
