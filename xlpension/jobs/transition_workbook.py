"""The transition workbook: as a saved one asks to be calculated, and renewed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from xlpension.inputs.requests.transition import Request
from xlpension.jobs import transition
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _, in_both
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_report import report_of
from xlpension.tables.options import DETECT
from xlpension.tables.workbook_outline import read_outline
from xlpension.workbook.book import Book
from xlpension.workbook.saved_cells import Cells, SavedCells, stated_kind
from xlpension.workbook.saved_mortality import MORTALITY_INPUTS
from xlpension.workbook.transition import settings
from xlpension.workbook.transition.book import transition_book
from xlpension.workbook.transition.buttons import KIND, REPORT_KIND
from xlpension.workbook.transition.inputs import RATES, read_inputs
from xlpension.workbook.transition.request_cells import for_a_workbook, request_from


@dataclass(frozen=True)
class Calculated:
    """Without a `result` the workbook has its inputs alone."""

    cells: Cells
    request: Request
    result: Transition | None

    def book_in(self, language: str) -> Book:
        report = for_a_workbook(self.request, self.result) if self.result else report_of(None)
        return transition_book(self.cells, report, language)

    @property
    def file_names(self) -> tuple[str, ...]:
        names = (name for key in settings.FILES for name in settings.file_names(self.cells, key))
        return tuple(name for name in names if name.casefold() not in in_both(settings.EXAMPLE))


def saved_request(
    path: Path, changes: Mapping[str, Any], *, with_mortality: bool = True, with_curve: bool = True
) -> Request:
    """What a workbook or a report asks for, with these settings changed. Its file names start from its folder."""
    outline = read_outline(path)
    if (kind := stated_kind(outline, DETECT)) not in (KIND, REPORT_KIND):
        raise InputError(
            _(
                "{path}: is no transition workbook; give Transitie.xlsm, or a result of 'xlpension transition'",
                path=path,
            )
        )
    saved, unread = SavedCells(outline, DETECT), [] if with_mortality else [each.name for each in MORTALITY_INPUTS]
    cells = read_inputs(
        saved, changes, {name: [[None]] for name in [*unread, *[RATES] * (not with_curve)]}, kind == KIND
    )
    return _request(saved, {name: grid for name, grid in cells.items() if name not in unread})


def recalculated(saved: SavedCells, changes: Mapping[str, Any]) -> Calculated:
    """A file that is missing costs the results, but none of the inputs."""
    cells = read_inputs(saved, changes, {})
    request = _request(saved, cells)
    if missing := [path for path in request.files if not path.is_file()]:
        saved.remarks.append(_("{name} is missing, so the exhibits are left empty", name=missing[0].name))
        return Calculated(cells, request, None)
    with located(saved.path):
        return Calculated(cells, request, transition.run(request))


def _request(saved: SavedCells, cells: Cells) -> Request:
    with located(saved.path):
        request = request_from(cells, lambda name: saved.path.parent / name.replace("\\", "/"))
    return replace(request, fund=replace(request.fund, protected=[saved.path]), language=saved.language)
