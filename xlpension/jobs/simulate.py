"""Simulate: the one job behind `xlpension simulate`, the workbooks' buttons and `xlpension.simulate`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xlpension.addin.simulation_files import FORMATS, simulation_bytes
from xlpension.inputs.settings import checked_language, checked_values
from xlpension.jobs.simulation_sources import SimulationFiles, read_files
from xlpension.messages.errors import InputError
from xlpension.messages.language import DUTCH, _
from xlpension.model.arrays import Columns
from xlpension.model.monte_carlo.result import Simulation
from xlpension.model.ram.presets import PRESET, PRESETS
from xlpension.model.scenarios.economy import SOURCE
from xlpension.model.simulations import DELAYED, MODEL, MODELS, RAM, Case, Model
from xlpension.outputs.columns import ResultColumns, row_count
from xlpension.outputs.result_headers import dutch_header
from xlpension.outputs.results import check_results, save_results
from xlpension.outputs.writing import check_suffix, check_together, replacing_together

FilePath = str | Path


@dataclass(frozen=True)
class Outputs:
    record: Path | None = None
    """The summary and the tables, as JSON or as a workbook in `language`."""
    by_scenario: Path | None = None
    one_path: Path | None = None
    dutch_csv: bool = False
    language: str = DUTCH
    dutch_headers: bool = False

    @property
    def paths(self) -> list[Path]:
        return [path for path in (self.record, self.by_scenario, self.one_path) if path]


@dataclass(frozen=True)
class Request:
    case: Case
    """The settings alone; `run_simulation` adds the contents of `files`."""
    files: SimulationFiles
    outputs: Outputs
    typed: Sequence[str] = ()
    """Settings that were given for this very run. If one has no effect it is refused; others get a note."""
    workers: int | None = None


def run_simulation(request: Request) -> tuple[Case, Simulation]:
    """Check, read, calculate and write. Also gives the case as it ran, with the contents of its files."""
    _check_outputs(request)
    case = read_files(request.case, request.files)
    _refuse_idle_settings(case, request.typed)
    result = case.run(workers=request.workers) if request.workers is not None else case.run()
    _write(request, case, result)
    return case, result


def requested_case(model: Model, settings: Mapping[str, Any], preset: str, files: SimulationFiles) -> Case:
    """Checked `settings` on top of a preset, with the source that the files imply."""
    preset = PRESET.check(preset)
    if preset != PRESET.default and model is not RAM:
        raise InputError(_("only the simulation ram has presets"))
    changes = {PRESET.name: preset, **PRESETS[preset], **settings}
    if files.source and changes.setdefault(SOURCE.name, files.source) != files.source:
        raise InputError(
            _("--set source={source} contradicts the file that is given; leave it out", source=changes[SOURCE.name])
        )
    return Case(model, changes)


def simulate(
    model: str,
    files: SimulationFiles | None = None,
    *,
    preset: str = PRESET.default,
    output: FilePath | None = None,
    export: FilePath | None = None,
    export_path: FilePath | None = None,
    language: str = DUTCH,
    workers: int | None = None,
    **settings: float | str,
) -> Simulation:
    """As `xlpension simulate MODEL`; `settings` have the names of `--set`.

    >>> round(simulate("delayed", y=0.04, g="2%", alpha=0.08, scenarios=10).summary["equilibrium_surplus_share"], 9)
    0.2
    """
    chosen, files = MODELS[MODEL.check(model)], files or SimulationFiles()
    checked = checked_values(settings, chosen.settings)
    paths = [Path(each) if each else None for each in (output, export, export_path)]
    outputs = Outputs(paths[0], paths[1], paths[2], language=language)
    case = requested_case(chosen, checked, preset, files)
    __, result = run_simulation(Request(case, files, outputs, [*checked], workers))
    return result


def _check_outputs(request: Request) -> None:
    outputs, inputs = request.outputs, request.files.paths
    checked_language(outputs.language)
    if outputs.record:
        check_suffix(outputs.record, FORMATS)
    if outputs.one_path and request.case.model not in (RAM, DELAYED):
        raise InputError(_("only the simulations ram and delayed have one path to export"))
    for path in filter(None, (outputs.by_scenario, outputs.one_path)):
        check_results(path, inputs)
    check_together(outputs.paths, inputs)


def _refuse_idle_settings(case: Case, typed: Sequence[str]) -> None:
    for name, reason in case.ineffective_changes().items():
        if name in typed:
            raise InputError("--set: " + reason)


def _write(request: Request, case: Case, result: Simulation) -> None:
    outputs = request.outputs
    with replacing_together(outputs.paths, request.files.paths) as temporaries:
        temporary = dict(zip(outputs.paths, temporaries, strict=True))
        if path := outputs.record:
            data = simulation_bytes(case, result, path.suffix.lower(), outputs.language, request.files.source_files)
            temporary[path].write_bytes(data)
        if path := outputs.by_scenario:
            columns = _with_origin(result.by_scenario, result.origin)
            if outputs.dutch_headers:
                columns = {dutch_header(name): values for name, values in columns.items()}
            save_results(temporary[path], path, columns, outputs.dutch_csv)
        if path := outputs.one_path:
            # The one path of `delayed` follows the given returns, not a scenario.
            origin = result.origin if case.model is RAM else ""
            save_results(temporary[path], path, _with_origin(result.tables["path"], origin), outputs.dutch_csv)


def _with_origin(columns: Columns, origin: str) -> ResultColumns:
    """A table has no room for notes, so a last column says whether its paths are DNB's or generated."""
    return {**columns, "paths": [origin] * row_count(columns)} if origin else columns
