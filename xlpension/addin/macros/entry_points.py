"""The xlwings side of the exchange. The macros load at the first press, since Excel waits for this import."""

from collections.abc import Callable
from typing import Any

import xlwings as xw


def xlpension_plan(macro: str, kind: str | None, language: str | None, format_version: Any) -> Any:
    from xlpension.addin.macros import exchange

    return exchange.plan(macro, kind, language, format_version)


def xlpension_press(macro: str, workbook: str | None, language: str | None, *gathered: Any) -> Any:
    """`gathered` alternates between a label and its value."""
    from xlpension.addin.macros import exchange

    labels = [grid[0][0] for grid in gathered[::2]]
    return exchange.press(macro, workbook, language, labels, list(gathered[1::2]))


def entry_points() -> dict[str, Callable[..., Any]]:
    for function in (xlpension_plan, xlpension_press):
        # xlwings takes annotations for converters, and fails on unions.
        function.__annotations__ = {}
    return {
        "xlpension_plan": xw.sub(xlpension_plan),
        "xlpension_press": xw.arg("*gathered", ndim=2, err_to_str=True)(xw.sub(xlpension_press)),
    }
