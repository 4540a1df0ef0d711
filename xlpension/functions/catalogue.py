"""Every worksheet function: the declarations in the modules of `topics`."""

import importlib
import pkgutil
from functools import cache
from types import ModuleType

from xlpension.functions import topics
from xlpension.functions.declaration import SHORT_SUFFIX, Function

_MOST_USED = ("waarderingskader", "standard_rule")


@cache
def by_topic() -> dict[str, tuple[Function, ...]]:
    """The functions under the first line of their module's docstring."""
    return {(_module(name).__doc__ or name).splitlines()[0].rstrip("."): _declared(name) for name in _topic_names()}


@cache
def functions() -> tuple[Function, ...]:
    """Those of the topics, and their short forms."""
    from xlpension.functions.excel_rules import problems

    declared = tuple(function for topic in _topic_names() for function in (*_declared(topic), *_short_forms(topic)))
    if found := list(problems(declared)):
        raise TypeError("Excel cannot take these declarations:\n" + "\n".join(found))
    return declared


@cache
def find(name: str) -> Function | None:
    """Loads no more topics than it must, since the first formula waits for this."""
    of_topic = _short_forms if name.endswith(SHORT_SUFFIX) else _declared
    in_turn = dict.fromkeys((*_MOST_USED, *_topic_names()))
    return next((function for topic in in_turn for function in of_topic(topic) if function.name == name), None)


def _topic_names() -> list[str]:
    return [entry.name for entry in pkgutil.iter_modules(topics.__path__)]


def _module(topic: str) -> ModuleType:
    return importlib.import_module(f"{topics.__name__}.{topic}")


def _declared(topic: str) -> tuple[Function, ...]:
    module = _module(topic)
    found = (value for value in vars(module).values() if isinstance(value, Function))
    return tuple(function for function in found if function.body.__module__ == module.__name__)


@cache
def _short_forms(topic: str) -> tuple[Function, ...]:
    from xlpension.functions.short_forms import short_forms

    return tuple(short_forms(_declared(topic)))
