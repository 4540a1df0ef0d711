"""Every worksheet function: the declarations in the modules of `topics`."""

import importlib
import pkgutil
from functools import cache

from xlpension.functions import excel_rules, topics
from xlpension.functions.declaration import Function
from xlpension.functions.short_forms import short_forms


@cache
def by_topic() -> dict[str, tuple[Function, ...]]:
    """The functions under the first line of their module's docstring."""
    found = {}
    for entry in pkgutil.iter_modules(topics.__path__, f"{topics.__name__}."):
        module = importlib.import_module(entry.name)
        declared = tuple(
            value
            for value in vars(module).values()
            if isinstance(value, Function) and value.body.__module__ == entry.name
        )
        found[(module.__doc__ or entry.name).splitlines()[0].rstrip(".")] = declared
    return found


@cache
def functions() -> tuple[Function, ...]:
    """Those of the topics, and their short forms."""
    declared = tuple(function for topic in by_topic().values() for function in (*topic, *short_forms(topic)))
    if problems := list(excel_rules.problems(declared)):
        raise TypeError("Excel cannot take these declarations:\n" + "\n".join(problems))
    return declared
