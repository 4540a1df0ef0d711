"""Turns a declaration into the plain function that xlwings calls."""

import inspect
from collections.abc import Callable
from itertools import chain
from typing import Any

import xlwings as xw

from xlpension.functions.boundary import ExactCells, answer, fitted
from xlpension.functions.catalogue import find
from xlpension.functions.declaration import CATEGORY, Function
from xlpension.messages.errors import InputError
from xlpension.messages.language import Text, _, say


def exposed(function: Function) -> Callable[..., Any]:
    """The xlwings UDF: every argument arrives as rows of cells, with error values as text."""
    signature = inspect.Signature(
        [
            inspect.Parameter(
                argument.name,
                inspect.Parameter.POSITIONAL_OR_KEYWORD,
                default=None if argument.optional else inspect.Parameter.empty,
            )
            for argument in function.arguments
        ]
    )

    def udf(*given: Any, **named: Any) -> list[list[Any]]:
        if named:
            bound = signature.bind(*given, **named)
            bound.apply_defaults()
            given = bound.args
        return fitted(answer(function, *given))

    udf.__name__ = udf.__qualname__ = function.name
    udf.__doc__ = function.help
    vars(udf)["__signature__"] = signature
    registered = xw.ret(ExactCells)(xw.func(category=CATEGORY)(udf))
    for argument in function.arguments:
        registered = xw.arg(argument.name, ExactCells, doc=argument.help)(registered)
    return registered


def xlpension_call(name: str, language: str, *given: Any) -> list[list[Any]]:
    """How VBA calls a worksheet function, so that its words and refusals are in the workbook's language.

    Workbooks of format 1 call each function by its own name, and get English.
    """
    return fitted(answer(_call, name, language, given, language=language))


def _call(name: str, language: str, given: tuple[Any, ...]) -> list[list[Any]]:
    if (function := find(name)) is None:
        raise InputError(_("the installed xlpension has no function {name}; upgrade it", name=name))
    rows = function(*given)
    if Text not in set(map(type, chain.from_iterable(rows))):
        return rows
    return [[say(cell, language) if type(cell) is Text else cell for cell in row] for row in rows]


def call_entry_point() -> Callable[..., Any]:
    call = xw.ret(ExactCells)(with_cells(xlpension_call, "*given"))
    for constant in ("name", "language"):
        call = xw.arg(constant, "raw")(call)
    return call


def with_cells(entry_point: Callable[..., Any], argument: str = "") -> Callable[..., Any]:
    """Register a function for VBA; its `argument`, if any, arrives as rows of cells."""
    # xlwings takes annotations for converters, and fails on unions.
    entry_point.__annotations__ = {}
    registered = xw.sub(entry_point)
    return xw.arg(argument, ExactCells)(registered) if argument else registered
