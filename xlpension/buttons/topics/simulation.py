"""The buttons of the simulations' workbooks."""

from typing import Any

from xlpension.buttons.declaration import TABLE_FILES, Outcome, Press, Question, macro
from xlpension.buttons.location import beside
from xlpension.jobs.simulate import Outputs, Request, run_simulation
from xlpension.jobs.simulation_sources import SimulationFiles
from xlpension.messages.errors import located
from xlpension.messages.language import DUTCH, _
from xlpension.model.monte_carlo.runner import SCENARIOS, SEED
from xlpension.model.parameters import Setting
from xlpension.model.ram._variants import VARIANT_SETTINGS
from xlpension.model.ram.presets import PRESET, PRESETS
from xlpension.model.scenarios.economy import CP2022, FILE, SOURCE
from xlpension.model.simulations import COLLECTIVE, CONTRACTS, RAM, Case
from xlpension.running import limits
from xlpension.tables.options import WITHOUT_FLAGS
from xlpension.workbook.about import KIND_NAME
from xlpension.workbook.freshness import used_inputs
from xlpension.workbook.simulation import buttons, life_cycle, pool_inputs
from xlpension.workbook.simulation.layouts import LAYOUTS, case_from
from xlpension.workbook.simulation.results import PATH, TABLE, VARIANTS, result_cells
from xlpension.workbook.simulation.source_files import names_in_use, naming
from xlpension.workbook.yellow import input_name

_READS = {kind: layout.form.names for kind, layout in LAYOUTS.items()}
_ANY = "simulation"


def _simulated(press: Press, outputs: Outputs, message: str = "") -> Outcome:
    layout, version = LAYOUTS[press.cells[KIND_NAME][0][0]], press.format_version
    with located(press.workbook.name):
        case = case_from(layout, press.cells)
        source = case.settings[SOURCE.name]
        names = names_in_use(press.cells, source)
    paths = [beside(press.workbook, name) for name in names]
    files = SimulationFiles.of_source(source, paths, options=WITHOUT_FLAGS, workbook=press.workbook)
    __, result = run_simulation(Request(case, files, outputs))
    writes = {**result_cells(result, press.language), **used_inputs(layout.form, press.cells, translated=version > 1)}
    reveal = [VARIANTS] if "variants" in result.tables else []
    return Outcome(message, writes, trim=(TABLE, PATH, VARIANTS) if version > 1 else (), reveal=reveal)


def _choosing(press: Press, source: str) -> dict[str, Any]:
    """The yellow cells that make the chosen file the source."""
    (path,) = press.paths
    return naming(source, [press.name_for_cell(path)]) | _yellow(press, SOURCE, source)


def _yellow(press: Press, setting: Setting, value: Any) -> dict[str, Any]:
    """In format 1 the lists of choices are English, whatever the workbook's language."""
    return {input_name(setting.name): [[setting.shown(value) if press.format_version > 1 else value]]}


@macro(buttons.SIMULATE, _ANY, reads_by_kind=_READS)
def simulate(press: Press) -> Outcome:
    return _simulated(press, Outputs())


@macro(
    buttons.EXPORT,
    _ANY,
    questions=[Question("save", _("Save results by scenario as"), "*.xlsx;*.csv")],
    reads_by_kind=_READS,
)
def export(press: Press) -> Outcome:
    (path,) = press.paths
    outputs = Outputs(by_scenario=path, dutch_csv=press.language == DUTCH, dutch_headers=press.writes_dutch_headers)
    return _simulated(press, outputs, _("Saved: {path}", path=path))


@macro(
    buttons.CHOOSE_SCENARIOS,
    _ANY,
    questions=[Question("open", _("DNB scenario workbook"), "*.xlsx;*.csv;*.npz")],
    reads_by_kind=dict.fromkeys(LAYOUTS, ()),
)
def choose_scenarios(press: Press) -> Outcome:
    from xlpension.inputs.scenario_sets.simulation import read_scenario_set

    (path,) = press.paths
    found = read_scenario_set([path], WITHOUT_FLAGS)
    writes = _choosing(press, FILE) | _yellow(press, SCENARIOS, min(found.count, limits.SCENARIOS))
    message = _(
        "{path} has {count} {count:scenario|scenarios} of {years} {years:year|years}. Now press Simulate.",
        path=path.name,
        count=found.count,
        years=found.years,
    )
    return Outcome(message, writes)


@macro(
    buttons.CHOOSE_PARAMETERS,
    _ANY,
    questions=[Question("open", _("DNB workbook with parameters"), "*.xlsx;*.npz")],
    reads_by_kind=dict.fromkeys(LAYOUTS, ()),
)
def choose_parameters(press: Press) -> Outcome:
    from xlpension.inputs.scenario_sets.paths import read_calibration

    (path,) = press.paths
    read_calibration(path, None, WITHOUT_FLAGS)
    message = _("The paths will be generated from the parameters in {path}. Now press Simulate.", path=path.name)
    return Outcome(message, _choosing(press, CP2022))


@macro(
    buttons.LOAD_PRESET,
    RAM.name,
    [input_name(PRESET.name)],
    [Question("confirm", _("Replace the yellow cells by the experiment?"))],
)
def load_preset(press: Press) -> Outcome:
    settings = Case(RAM, PRESETS[press.settings([PRESET])[PRESET.name]]).settings
    writes: dict[str, Any] = {}
    for each in RAM.settings:
        if each.name not in (SCENARIOS.name, SEED.name) and each not in VARIANT_SETTINGS:
            writes |= _yellow(press, each, settings[each.name])
    return Outcome(writes=writes)


@macro(
    buttons.LOAD_LIFE_CYCLE, CONTRACTS.name, questions=[Question("open", _("File with age and equity"), TABLE_FILES)]
)
def load_life_cycle(press: Press) -> Outcome:
    from xlpension.inputs.life_cycle import read_equity_by_age

    (path,) = press.paths
    shares = read_equity_by_age(path, WITHOUT_FLAGS)
    message = _("Loaded {count} {count:age|ages} from {path}.", count=len(shares), path=path.name)
    return Outcome(message, life_cycle.life_cycle_cells(shares))


@macro(
    buttons.LOAD_POOL,
    COLLECTIVE.name,
    questions=[Question("open", _("File with age and capital"), TABLE_FILES)],
)
def load_pool(press: Press) -> Outcome:
    from xlpension.inputs.simulation_inputs import read_pool_members

    (path,) = press.paths
    members = read_pool_members(path, WITHOUT_FLAGS)
    count = len(members.ages)
    message = _("Loaded {count} {count:group|groups} from {path}.", count=count, path=path.name)
    return Outcome(message, pool_inputs.member_cells(members))
