"""The simulations by name, on one flat list of settings each: what the command and the buttons share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import partial
from typing import Any, TypeVar

from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.collective import simulation as collective
from xlpension.model.collective.design import DESIGN_SETTINGS, Design
from xlpension.model.collective.members import PoolMembers, example_members
from xlpension.model.collective.pool import POOL, POPULATION_SETTINGS, Population
from xlpension.model.contracts.comparison import simulate_contracts
from xlpension.model.contracts.terms import TERMS_SETTINGS, ContractTerms
from xlpension.model.cp2022.generator import Calibration
from xlpension.model.delayed import simulation as delayed
from xlpension.model.delayed.mechanism import RETURN, RULE_SETTINGS, Adjustment
from xlpension.model.monte_carlo.result import Simulation
from xlpension.model.monte_carlo.runner import SCENARIOS, SEED, YEARS, Sampling
from xlpension.model.mortality import MortalityTable, synthetic_table
from xlpension.model.parameters import Choice, Setting
from xlpension.model.ram import _variants as ram_variants
from xlpension.model.ram.fund import FUND_SETTINGS, RamFund
from xlpension.model.ram.simulation import RAM_SCENARIOS
from xlpension.model.scenarios import economy
from xlpension.model.scenarios.built_in import Levels
from xlpension.model.scenarios.economy import ECONOMY_SETTINGS, VARIANT_SETTINGS, Economy
from xlpension.model.scenarios.stored import ScenarioSet
from xlpension.model.scenarios.var import Var

T = TypeVar("T")


@dataclass(frozen=True)
class Model:
    name: str
    description: str
    own_settings: tuple[Setting, ...]
    scenario_settings: tuple[Setting, ...]
    prepare: Callable[["Case"], Callable[..., Simulation]]
    """Checks the settings together, and gives the run that lacks only its `sampling`."""

    @property
    def settings(self) -> tuple[Setting, ...]:
        return (*self.own_settings, *self.scenario_settings)


@dataclass(frozen=True, eq=False)
class Case:
    """All that a run depends on. `var` and `scenario_set` count only if the setting `source` chooses them."""

    model: Model
    changes: Mapping[str, Any] = field(default_factory=dict)
    var: Var | None = None
    scenario_set: ScenarioSet | None = None
    members: PoolMembers = field(default_factory=example_members)
    mortality: MortalityTable = field(default_factory=synthetic_table)
    returns: Floats | tuple[()] = ()
    notes: tuple[str, ...] = ()
    life_cycle: Mapping[float, float] | None = None
    calibration: Calibration | None = None
    """Of the source cp2022; by default the built-in one."""

    @property
    def settings(self) -> dict[str, Any]:
        return {setting.name: self.changes.get(setting.name, setting.default) for setting in self.model.settings}

    def make(self, kind: type[T], **others: Any) -> T:
        """The dataclass `kind`, with the settings that it has a field for."""
        names = {each.name for each in fields(kind)}  # type: ignore[arg-type]
        return kind(**{name: value for name, value in self.settings.items() if name in names} | others)

    def economy(self, base: Economy) -> Economy:
        chosen = {setting.name: self.settings[setting.name] for setting in self.model.scenario_settings}
        given = {economy.OWN_VAR: self.var, economy.FILE: self.scenario_set, economy.CP2022: self.calibration}
        chosen["source"] = given.get(chosen["source"]) or chosen["source"]
        return replace(base, **{name: value for name, value in chosen.items() if hasattr(base, name)})

    def run(self, **how: Any) -> Simulation:
        """`how` may give the `workers` and the `progress` of `Sampling`."""
        result = self.model.prepare(self)(sampling=self.make(Sampling, **how))
        return replace(result, notes=(*result.notes, *self.notes, *self.ineffective_changes().values()))

    def idle_settings(self) -> dict[str, str]:
        """The settings that play no part in this run, each with the reason."""
        given, stored = self.settings, self.scenario_set
        own_scenarios = {each.name for each in self.model.scenario_settings}
        source, has_crises = given["source"], given["crisis_chance"] or given.get("stress") == "yes"
        rules = (
            (source == economy.OWN_VAR, own_scenarios.intersection(Levels._fields), _("with your own VAR")),
            (source == economy.FILE, own_scenarios & {"premium", "sigma", "wage_sd"}, _("with a scenario file")),
            (
                source == economy.CP2022,
                own_scenarios & {*Levels._fields} - {"wage_growth"},
                _("with the source cp2022"),
            ),
            (stored and stored.rates is not None, own_scenarios & {"r"}, _("since the scenario file has rates")),
            (stored and stored.inflation is not None, {"inflation"}, _("since the scenario file has inflation")),
            (not has_crises, {"crisis_return"}, _("without crises")),
            (given.get("daling", "uniform") != "uniform", {"vaste_daling"}, _("unless daling is uniform")),
            (given.get("constant_mix", "w") != "w", {"w"}, _("unless constant_mix is w")),
            (given.get("pool") == "closed", {"age"}, _("on the benefits of a closed pool")),
            (given.get("pool", "open") != "open", {"inflow"}, _("on the benefits unless the pool is open")),
            (self.life_cycle, {"w"}, _("with a life cycle")),
        )
        return {name: reason for applies, names, reason in rules if applies for name in names if name in given}

    def ineffective_changes(self) -> dict[str, str]:
        """Words for each idle setting that has been changed from its default."""
        idle, given = self.idle_settings(), self.settings
        changed = (each for each in self.model.settings if each.name in idle and given[each.name] != each.default)
        return {each.name: _("{name} has no effect {why}", name=each.title, why=idle[each.name]) for each in changed}


def _collective(case: Case) -> Callable[..., Simulation]:
    design, population = case.make(Design), case.make(Population, members=case.members, mortality=case.mortality)
    market = case.economy(collective.assumed_economy(design))
    return partial(collective.simulate_pool, design, population, case.settings["pool"], case.settings["years"], market)


def _delayed(case: Case) -> Callable[..., Simulation]:
    y, w, years = (case.settings[name] for name in ("y", "w", "years"))
    market = case.economy(delayed.NOMINAL_ECONOMY)
    return partial(delayed.simulate_delayed, case.make(Adjustment), y, case.returns, w, years, market)


def _contracts(case: Case) -> Callable[..., Simulation]:
    return partial(simulate_contracts, case.make(ContractTerms, life_cycle=case.life_cycle), case.economy(Economy()))


_LOGNORMAL = replace(economy.SOURCE, default="lognormal")
COLLECTIVE = Model(
    "collective",
    _("a payout pool under a sustainable and a constant investment policy (Bonekamp et al. 2016)"),
    (*DESIGN_SETTINGS, POOL, *POPULATION_SETTINGS, collective.YEARS),
    (_LOGNORMAL, *VARIANT_SETTINGS, SCENARIOS, SEED),
    _collective,
)
DELAYED = Model(
    "delayed",
    _("immediate against delayed adjustment of the liabilities (Frijns et al. 2017)"),
    (RETURN, *RULE_SETTINGS, delayed.EQUITY_SHARE, YEARS),
    (_LOGNORMAL, delayed.SHORT_RATE, economy.PREMIUM, economy.VOLATILITY, *VARIANT_SETTINGS, SCENARIOS, SEED),
    _delayed,
)
RAM = Model(
    "ram",
    _("a fund that indexes by its funding ratio (De Jong and Schotman)"),
    (*FUND_SETTINGS, *ram_variants.VARIANT_SETTINGS),
    (*ECONOMY_SETTINGS, RAM_SCENARIOS, SEED),
    lambda case: partial(
        ram_variants.with_variants, case.make(RamFund), case.economy(Economy()), case.make(ram_variants.Variants)
    ),
)
CONTRACTS = Model(
    "contracts",
    _("escalating guarantees, the flexible contract and a return guarantee (Van Bilsen et al. 2013)"),
    TERMS_SETTINGS,
    (_LOGNORMAL, *economy.LEVEL_SETTINGS, *VARIANT_SETTINGS, SCENARIOS, SEED),
    _contracts,
)
MODELS = {model.name: model for model in (COLLECTIVE, DELAYED, RAM, CONTRACTS)}
MODEL = Choice("model", _("simulation"), RAM.name, tuple(MODELS))
