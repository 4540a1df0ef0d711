"""The files that a simulation can take, and the case with their contents."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.monte_carlo.runner import SCENARIOS
from xlpension.model.scenarios.economy import CP2022, FILE, OWN_VAR
from xlpension.model.simulations import COLLECTIVE, CONTRACTS, DELAYED, Case
from xlpension.running import limits
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.provenance import checksum

FilePath = str | Path
_ONLY_FOR = {"members": COLLECTIVE, "mortality": COLLECTIVE, "returns": DELAYED, "life_cycle": CONTRACTS}


@dataclass(frozen=True)
class SimulationFiles:
    """As the flags of `xlpension simulate`; `scenarios` is --scenario-file."""

    var: FilePath | None = None
    scenarios: Sequence[FilePath] = ()
    members: FilePath | None = None
    mortality: Sequence[FilePath] = ()
    returns: FilePath | None = None
    life_cycle: FilePath | None = None
    parameters: FilePath | None = None
    """DNB's workbook with the parameters of the source cp2022."""
    options: ReadOptions = DETECT
    mortality_options: Sequence[ReadOptions] = ()
    """One for each table; by default `options`."""
    workbook: Path | None = None
    """The one whose button was pressed, which no output may replace either."""

    def __post_init__(self) -> None:
        for name in ("scenarios", "mortality"):
            if isinstance(one := getattr(self, name), str | Path):
                object.__setattr__(self, name, (one,))
        if sum(map(bool, (self.var, self.scenarios, self.parameters))) > 1:
            raise InputError(_("give one source of scenarios, not several"))

    @classmethod
    def of_source(cls, source: str, paths: Sequence[Path], **others: Any) -> "SimulationFiles":
        """`paths` are the scenario files or the parameter file, as the setting `source` has it."""
        if source == CP2022 and paths:
            return cls(parameters=paths[0], **others)
        return cls(scenarios=paths, **others)

    @property
    def source(self) -> str | None:
        """The setting `source` that these files imply."""
        return OWN_VAR if self.var else FILE if self.scenarios else CP2022 if self.parameters else None

    @property
    def small_tables(self) -> list[Path]:
        paths = [Path(each) for each in (self.var, self.members, self.returns, self.life_cycle) if each]
        if self.mortality:
            from xlpension.inputs.mortality import mortality_path

            paths += map(mortality_path, self.mortality)
        return paths + [path for each in self.mortality_options for path in each.mapping_files]

    @property
    def source_files(self) -> list[Path]:
        return [Path(each) for each in (*self.scenarios, self.parameters) if each]

    @property
    def paths(self) -> list[Path]:
        return [*self.small_tables, *self.source_files, *filter(None, [self.workbook])]


def read_files(case: Case, files: SimulationFiles) -> Case:
    """A scenario set is used whole, unless the case has its own number of scenarios."""
    for name, model in _ONLY_FOR.items():
        if getattr(files, name) and case.model is not model:
            raise InputError(_("only the simulation {model} takes the file {name}", model=model.name, name=name))
    if files.small_tables:
        remarks: list[str] = []
        tables = _small_tables(files, remarks)
        read = (_("read {file}, SHA-256 {sum}", file=path.name, sum=checksum(path)) for path in files.small_tables)
        case = replace(case, notes=(*case.notes, *read, *remarks), **tables)
    if files.parameters:
        from xlpension.inputs.scenario_sets.paths import read_calibration

        case = replace(case, calibration=read_calibration(Path(files.parameters), None, files.options))
    if files.scenarios:
        from xlpension.inputs.scenario_sets.simulation import read_scenario_set

        stored = read_scenario_set(files.scenarios, files.options)
        changes = {SCENARIOS.name: min(stored.count, limits.SCENARIOS), **case.changes}
        case = replace(case, scenario_set=stored, changes=changes)
    return case


def _small_tables(files: SimulationFiles, remarks: list[str]) -> dict[str, Any]:
    from xlpension.inputs import simulation_inputs
    from xlpension.inputs.life_cycle import read_equity_by_age
    from xlpension.inputs.mortality import read_mortality

    readers = {
        "var": simulation_inputs.read_var,
        "members": simulation_inputs.read_pool_members,
        "returns": simulation_inputs.read_returns,
        "life_cycle": read_equity_by_age,
    }
    tables: dict[str, Any] = {
        name: read(path, files.options, remarks) for name, read in readers.items() if (path := getattr(files, name))
    }
    if files.mortality:
        tables["mortality"] = read_mortality(files.mortality, files.mortality_options or files.options)
    return tables
