"""Dutch pension conversion (invaren) and variable benefits. See docs/python.md.

Each name loads when it is first used, because Excel and the command line wait for this import.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from xlpension.errors import InputError as InputError
from xlpension.version import __version__ as __version__

if TYPE_CHECKING:
    from xlpension.addin.build import waarderingskader_bytes as waarderingskader_bytes
    from xlpension.addin.conversion_files import save_conversion as save_conversion
    from xlpension.files.converted_fund import ConvertedFund as ConvertedFund
    from xlpension.files.converted_fund import convert as convert
    from xlpension.files.curve import read_curve as read_curve
    from xlpension.files.experience import with_experience as with_experience
    from xlpension.files.fund import read_fund as read_fund
    from xlpension.files.mortality import read_mortality as read_mortality
    from xlpension.files.options import ReadOptions as ReadOptions
    from xlpension.files.scenario_set import read_scenario_set as read_scenario_set
    from xlpension.files.simulation_inputs import read_pool_members as read_pool_members
    from xlpension.files.simulation_inputs import read_var as read_var
    from xlpension.model.collective.cap import caps_by_age as caps_by_age
    from xlpension.model.collective.cap import caps_by_horizon as caps_by_horizon
    from xlpension.model.collective.design import Design as Design
    from xlpension.model.collective.expectations import benefit_moments as benefit_moments
    from xlpension.model.collective.expectations import life_cycle as life_cycle
    from xlpension.model.collective.members import PoolMembers as PoolMembers
    from xlpension.model.collective.pool import Population as Population
    from xlpension.model.collective.pool import form_pool as form_pool
    from xlpension.model.collective.simulation import simulate_pool as simulate_pool
    from xlpension.model.contracts.comparison import simulate_contracts as simulate_contracts
    from xlpension.model.contracts.return_guarantee import guarantee_price as guarantee_price
    from xlpension.model.contracts.terms import ContractTerms as ContractTerms
    from xlpension.model.curve import Curve as Curve
    from xlpension.model.curve import synthetic_curve as synthetic_curve
    from xlpension.model.delayed.mechanism import Adjustment as Adjustment
    from xlpension.model.delayed.mechanism import equilibrium as equilibrium
    from xlpension.model.delayed.mechanism import project_balance as project_balance
    from xlpension.model.delayed.simulation import simulate_delayed as simulate_delayed
    from xlpension.model.monte_carlo.result import Simulation as Simulation
    from xlpension.model.monte_carlo.runner import Sampling as Sampling
    from xlpension.model.mortality import MortalityTable as MortalityTable
    from xlpension.model.mortality import synthetic_table as synthetic_table
    from xlpension.model.ram.fund import RamFund as RamFund
    from xlpension.model.ram.impulse import impulse_response as impulse_response
    from xlpension.model.ram.presets import ram_preset as ram_preset
    from xlpension.model.ram.simulation import simulate_ram as simulate_ram
    from xlpension.model.scenarios.economy import Economy as Economy
    from xlpension.model.scenarios.stored import ScenarioSet as ScenarioSet
    from xlpension.model.scenarios.var import Var as Var
    from xlpension.model.standard_rule.terms import Terms as Terms
    from xlpension.model.waarderingskader.inputs import Fund as Fund
    from xlpension.model.waarderingskader.inputs import Inputs as Inputs
    from xlpension.model.waarderingskader.valuation import Valuation as Valuation
    from xlpension.model.waarderingskader.valuation import value as value

_NAMES = {
    "addin.build": "waarderingskader_bytes",
    "addin.conversion_files": "save_conversion",
    "files.converted_fund": "ConvertedFund convert",
    "files.curve": "read_curve",
    "files.experience": "with_experience",
    "files.fund": "read_fund",
    "files.mortality": "read_mortality",
    "files.options": "ReadOptions",
    "files.scenario_set": "read_scenario_set",
    "files.simulation_inputs": "read_pool_members read_var",
    "model.collective.cap": "caps_by_age caps_by_horizon",
    "model.collective.design": "Design",
    "model.collective.expectations": "benefit_moments life_cycle",
    "model.collective.members": "PoolMembers",
    "model.collective.pool": "Population form_pool",
    "model.collective.simulation": "simulate_pool",
    "model.contracts.comparison": "simulate_contracts",
    "model.contracts.return_guarantee": "guarantee_price",
    "model.contracts.terms": "ContractTerms",
    "model.curve": "Curve synthetic_curve",
    "model.delayed.mechanism": "Adjustment equilibrium project_balance",
    "model.delayed.simulation": "simulate_delayed",
    "model.monte_carlo.result": "Simulation",
    "model.monte_carlo.runner": "Sampling",
    "model.mortality": "MortalityTable synthetic_table",
    "model.ram.fund": "RamFund",
    "model.ram.impulse": "impulse_response",
    "model.ram.presets": "ram_preset",
    "model.ram.simulation": "simulate_ram",
    "model.scenarios.economy": "Economy",
    "model.scenarios.stored": "ScenarioSet",
    "model.scenarios.var": "Var",
    "model.standard_rule.terms": "Terms",
    "model.waarderingskader.inputs": "Fund Inputs",
    "model.waarderingskader.valuation": "Valuation value",
}
_HOMES = {name: module for module, names in _NAMES.items() for name in names.split()}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'xlpension' has no attribute {name!r}")
    return getattr(import_module(f"xlpension.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(("InputError", "__version__", *_HOMES))
