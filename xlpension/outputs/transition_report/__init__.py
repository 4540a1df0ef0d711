"""The report on a transition. Each module here that has `PAGES` adds them, in the order of its `PLACE`."""

import importlib
from typing import TYPE_CHECKING

from xlpension.display.report import Report, declared_in
from xlpension.messages.language import _

if TYPE_CHECKING:
    from xlpension.outputs.transition import Transition

TITLE = _("Transition")


def report_of(result: "Transition | None") -> Report:
    """Without a result the exhibits are empty, and the first page says so."""
    summary, pages = importlib.import_module(f"{__name__}.summary"), declared_in(__name__)
    if result is None:
        return Report(TITLE, [summary.NOT_CALCULATED, *pages[1:]])
    return Report(TITLE, pages, list(summary.marks(result)), result)
