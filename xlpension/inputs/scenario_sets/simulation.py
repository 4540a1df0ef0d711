"""A scenario file, whole or in parts, as a source for the simulations."""

import numpy as np

from xlpension.inputs.scenario_sets.files import Files, ScenarioFiles, read_files
from xlpension.inputs.scenario_sets.layout import SHEETS, STATES
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.cp2022.bonds import LAST_LIQUID, curve_behind, reproduces
from xlpension.model.cp2022.generator import INFLATION, Calibration
from xlpension.model.scenarios.stored import DNB_PATHS, GENERATED_PATHS, ScenarioSet, TermStructure
from xlpension.tables.options import DETECT, ReadOptions

EQUITY = SHEETS["equity"]
_TODAY = slice(-len(STATES), None)


def read_scenario_set(paths: Files, options: ReadOptions = DETECT) -> ScenarioSet:
    """A real-world (P) set. The sheets may be spread over several workbooks. Only the equity returns must be there."""
    files = read_files(paths, options)
    if "equity" not in files.arrays:
        raise InputError(
            _(
                "{name}: has no sheet {sheet}; give the workbook with the equity returns too",
                name=files.name,
                sheet=EQUITY,
            )
        )
    rates = _rates(files)
    files.check_real_world(rates if isinstance(rates, TermStructure) else None)
    notes, origin = (*files.checksums, files.origin), GENERATED_PATHS if files.stamp else DNB_PATHS
    model = _model(files, rates) if isinstance(rates, TermStructure) else None
    return ScenarioSet(files.arrays["equity"], files.arrays.get("inflation"), rates, files.name, notes, origin, model)


def _model(files: ScenarioFiles, rates: TermStructure) -> Calibration | None:
    """That of the sheet with parameters, if the set's bond prices belong to it."""
    parameters = files.parameters()
    if not parameters or "inflation" not in files.arrays:
        return None
    if len(rates.psi) < LAST_LIQUID or not reproduces(parameters, rates.psi):
        return None
    forecast = np.expm1(np.log1p(files.arrays["inflation"]).mean(axis=0)).clip(INFLATION.low, INFLATION.high)
    with located(files.name):
        curve = curve_behind(parameters, rates.phi[:, 0] + rates.psi @ rates.states[:, 0, 0], ())
    return Calibration(parameters, curve, forecast.tolist())


def _rates(files: ScenarioFiles) -> TermStructure | Floats | None:
    arrays = files.arrays
    has_states = any(name in arrays for name in STATES)
    if not has_states and "phi" not in arrays and "psi" not in arrays:
        return None
    needed = ("phi", "psi", *(STATES if has_states else ["parameters"]))
    if missing := [SHEETS[name] for name in needed if name not in arrays]:
        raise InputError(
            _("{name}: the interest rates also need the sheet {sheets}", name=files.name, sheets=", ".join(missing))
        )
    if has_states:
        return files.term_structure()
    phi, psi = files.bonds()
    return phi[:, 0] + psi @ files.parameter_values(_TODAY)
