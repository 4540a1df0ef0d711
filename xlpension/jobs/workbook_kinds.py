"""The kinds of workbook that can be renewed. A new kind is one entry in `KINDS`, with the function that it names."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from xlpension.addin.build import waarderingskader_bytes
from xlpension.addin.macro_workbook import macro_workbook
from xlpension.inputs import transition_settings
from xlpension.jobs.simulation_sources import SimulationFiles, read_files
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _
from xlpension.model.parameters import Setting
from xlpension.model.scenarios.economy import SOURCE
from xlpension.model.waarderingskader.inputs import SETTINGS, Inputs
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.workbook_outline import Outline
from xlpension.workbook.book import Book
from xlpension.workbook.conversion import template, template_inputs
from xlpension.workbook.conversion.saved import read_template
from xlpension.workbook.saved_cells import SavedCells
from xlpension.workbook.simulation.frame import simulation_book
from xlpension.workbook.simulation.layouts import LAYOUTS, case_from
from xlpension.workbook.simulation.saved import read_simulation
from xlpension.workbook.simulation.source_files import CELL_OF_SOURCE, FILE_CELLS, names_in_use
from xlpension.workbook.transition.buttons import KIND as TRANSITION
from xlpension.workbook.waarderingskader.addresses import KIND as WAARDERINGSKADER
from xlpension.workbook.waarderingskader.saved import read_saved
from xlpension.workbook.yellow import input_name

Changes = Mapping[str, Any]
"""Checked values by the name of their setting."""


@dataclass(frozen=True)
class Request:
    """Without a `language`, a workbook keeps its own."""

    file_format: str = "xlsm"
    language: str | None = None
    options: ReadOptions = DETECT
    assignments: Sequence[str] = ()
    """NAME=VALUE as typed, since the kind decides what a name means."""
    changes: Changes = field(default_factory=dict)
    """For a Waarderingskader only, such as its fund."""
    mixed: bool = False
    """The request is for a folder of several kinds, so what does not apply to one is a remark and no refusal."""


@dataclass(frozen=True)
class Renewed:
    kind: str
    data: bytes
    remarks: tuple[str, ...]
    scenario_files: tuple[Path, ...] = ()
    """Inputs too, so no output may replace one."""
    scenario_names: tuple[str, ...] = ()
    """The scenario files in use, as the yellow cell names them: relative to the workbook."""
    inputs: Inputs | None = None
    """Of a Waarderingskader."""
    other_names: tuple[str, ...] = ()
    """Of the further files that yellow cells name, such as a member file."""

    def remarks_in(self, folder: Path) -> list[str]:
        """The remarks, and one more for each file that the new workbook would not find from `folder`."""
        lost = [name for name in self.scenario_names if not (folder / name).is_file()]
        advice = (_("copy the scenario file {name} along to the new workbook's folder", name=name) for name in lost)
        others = [name for name in self.other_names if not (folder / name).is_file()]
        along = (_("copy {name} along to the new workbook's folder", name=name) for name in others)
        return [*self.remarks, *advice, *along]


@dataclass(frozen=True)
class Kind:
    stem: str
    """The name of its file, and what a message calls it."""
    settings: Sequence[Setting]
    """What --set may change."""
    renew: Callable[[Outline, Changes, Request], Renewed]
    needs_python: bool = False
    """It has no form as an .xlsx."""


def _waarderingskader(outline: Outline, changes: Changes, request: Request) -> Renewed:
    old = read_saved(outline.path, request.options)
    with located(outline.path):
        inputs = replace(old.inputs, **request.changes, **changes)
        data = waarderingskader_bytes(inputs, request.file_format, request.language or old.language, old.lists)
    return Renewed(WAARDERINGSKADER, data, old.remarks, inputs=inputs)


def _conversion(outline: Outline, changes: Changes, request: Request) -> Renewed:
    saved = SavedCells(outline, request.options)
    cells = read_template(saved, changes)
    return _finish(saved, partial(template.template_book, given=cells), request, [template_inputs.SETTINGS])


def _simulation(kind: str, outline: Outline, changes: Changes, request: Request) -> Renewed:
    saved, layout = SavedCells(outline, request.options), LAYOUTS[kind]
    cells = read_simulation(saved, layout, changes)
    with located(saved.path):
        case = case_from(layout, cells)
    source, folder = case.settings[SOURCE.name], saved.path.parent
    names: tuple[str, ...] = ()
    if source in CELL_OF_SOURCE:
        with located(saved.place(input_name(CELL_OF_SOURCE[source].name))):
            names = names_in_use(cells, source)
            paths = [folder / name for name in names]
            _require_scenario_files(names, paths)
            case = read_files(case, SimulationFiles.of_source(source, paths, options=request.options))
    with located(saved.path):
        result = case.run()
    book = partial(simulation_book, layout, case, result, live=request.file_format == "xlsm", given=cells)
    renewed = _finish(saved, book, request)
    idle = [reason for name, reason in case.ineffective_changes().items() if name in changes]
    return replace(
        renewed,
        remarks=(*renewed.remarks, *idle),
        scenario_files=tuple(folder / name for cell in FILE_CELLS for name in cell.names(cells)),
        scenario_names=names,
    )


def _transition(outline: Outline, changes: Changes, request: Request) -> Renewed:
    from xlpension.jobs import transition_workbook

    saved = SavedCells(outline, request.options)
    again = transition_workbook.recalculated(saved, changes)
    renewed = _finish(saved, again.book_in, request)
    return replace(renewed, scenario_files=again.request.files, other_names=again.file_names)


def _simulation_kind(kind: str, stem: str) -> Kind:
    return Kind(stem, LAYOUTS[kind].model.settings, partial(_simulation, kind))


KINDS = {
    WAARDERINGSKADER: Kind("Waarderingskader", SETTINGS, _waarderingskader),
    template.KIND: Kind("Invaren", template_inputs.YELLOW_SETTINGS, _conversion, needs_python=True),
    TRANSITION: Kind("Transitie", transition_settings.SETTINGS, _transition, needs_python=True),
    "collective": _simulation_kind("collective", "Collectief"),
    "delayed": _simulation_kind("delayed", "VertraagdeAanpassing"),
    "ram": _simulation_kind("ram", "RAM"),
    "contracts": _simulation_kind("contracts", "Contracten"),
}
"""By the stamp on the About sheet."""


def _require_scenario_files(names: Sequence[str], paths: Sequence[Path]) -> None:
    for name, path in zip(names, paths, strict=True):
        if not path.is_file():
            raise InputError(
                _(
                    "the scenario file {name} is missing; put it back, or choose another source with --set source=...",
                    name=name,
                )
            )


def _finish(
    saved: SavedCells, book_in: Callable[[str], Book], request: Request, also_carried: Sequence[str] = ()
) -> Renewed:
    """`book_in` builds the new workbook in a language."""
    with located(saved.path):
        book = book_in(request.language or saved.language)
    alike = book if book.language == saved.language else book_in(saved.language)
    remarks = tuple(saved.left_behind(alike, also_carried))
    return Renewed(book.kind, macro_workbook(book) if request.file_format == "xlsm" else book.to_bytes(), remarks)
