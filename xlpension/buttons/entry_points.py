"""The xlwings side of the exchange. The macros load at the first press, since Excel waits for this import."""

from collections.abc import Callable
from typing import Any

from xlpension.functions.boundary import answer
from xlpension.functions.registration import with_cells
from xlpension.messages.language import known


def xlpension_plan(macro: str, kind: str | None, language: str | None, format_version: Any) -> Any:
    return answer(_exchange, "plan", macro, kind, known(language), format_version, language=known(language))


def xlpension_target(chosen: str, language: str | None) -> Any:
    return answer(_exchange, "target", chosen, known(language), language=known(language))


def xlpension_start(macro: str, workbook: str | None, language: str | None, *gathered: Any) -> Any:
    return answer(_exchange, "start", macro, workbook, known(language), gathered, language=known(language))


def xlpension_poll(ticket: str, is_cancelled: bool, language: str | None) -> Any:
    return answer(_exchange, "poll", ticket, is_cancelled, known(language), language=known(language))


def xlpension_press(macro: str, workbook: str | None, language: str | None, *gathered: Any) -> Any:
    """Workbooks of format 1 call this instead of start and poll, and wait."""
    return answer(_exchange, "press", macro, workbook, known(language), gathered, language=known(language))


def _exchange(step: str, *arguments: Any) -> Any:
    from xlpension.buttons import exchange

    return getattr(exchange, step)(*arguments)


def entry_points() -> dict[str, Callable[..., Any]]:
    plain = {each.__name__: with_cells(each) for each in (xlpension_plan, xlpension_target, xlpension_poll)}
    return plain | {each.__name__: with_cells(each, "*gathered") for each in (xlpension_start, xlpension_press)}
