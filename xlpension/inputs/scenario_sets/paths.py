"""What the transition and `scenarios` take from DNB's files: a quarter's calibration, or its paths."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from xlpension.inputs.scenario_sets.files import Files, ScenarioFiles, read_files, read_model_sheets
from xlpension.inputs.scenario_sets.layout import RETURNS, SHEETS, STATES
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _, join
from xlpension.messages.notes import warning
from xlpension.model.arrays import Floats
from xlpension.model.cp2022 import _discounting
from xlpension.model.cp2022.bonds import LAST_LIQUID, curve_behind, reproduces
from xlpension.model.cp2022.checks import tested
from xlpension.model.cp2022.generator import BUILT_IN, MEASURE, Calibration, RealCurves
from xlpension.model.cp2022.parameters import P, Parameters
from xlpension.model.cp2022.paths import Paths, PathSource
from xlpension.model.cp2022.stored_paths import stored_paths
from xlpension.model.curve import Curve
from xlpension.model.monte_carlo.runner import SCENARIOS, YEARS
from xlpension.model.parameters import Parameter
from xlpension.model.scenarios.stored import TermStructure, check_enough
from xlpension.tables.options import DETECT, ReadOptions


def read_calibration(path: str | Path | None, curve: Curve | None = None, options: ReadOptions = DETECT) -> Calibration:
    """Without `path`, the built-in parameters. Without `curve`, the curve that the parameters came with."""
    if path is None:
        return replace(BUILT_IN, curve=curve or BUILT_IN.curve)
    files = read_model_sheets(Path(path), options)
    values = files.parameter_values()
    with located(path):
        parameters = Parameters(values, files.checksums)
    calibration = Calibration(parameters, curve or _own_curve(files, parameters))
    if (break_even := files.break_even(parameters.start)) is None:
        return calibration
    dutch = files.break_even(parameters.start, "dutch_real_phi")
    return replace(calibration, break_even=break_even.tolist(), real_curves=RealCurves(files.name, break_even, dutch))


def _own_curve(files: ScenarioFiles, parameters: Parameters) -> Curve:
    if "phi" not in files.arrays or "psi" not in files.arrays or len(files.arrays["phi"]) < LAST_LIQUID:
        raise InputError(
            _(
                "{name}: has no curve, which takes the sheets {phi} and {psi} with at least {count} rows; give a curve",
                name=files.name,
                phi=SHEETS["phi"],
                psi=SHEETS["psi"],
                count=LAST_LIQUID,
            )
        )
    phi, psi = files.bonds()
    notes = [_("curve: recovered from the bond prices in {name}", name=files.name)]
    with located(files.name):
        if not reproduces(parameters, psi):
            doubt = _("the bond prices in {name} do not belong to its parameters; check the curve", name=files.name)
            notes.append(warning(doubt))
        return curve_behind(parameters, phi[:, 0] + psi @ parameters.start, tuple(notes))


def read_paths(
    paths: Files, measure: str, scenarios: int | None = None, years: int | None = None, options: ReadOptions = DETECT
) -> PathSource:
    """The first `scenarios` and `years` of a complete set, or all of them, on the curve that the set was fitted to."""
    measure = MEASURE.check(measure)
    for setting, value in ((SCENARIOS, scenarios), (YEARS, years)):
        if value is not None:
            setting.check(value)
    files = read_files(paths, options, None if scenarios is None else max(int(scenarios), _discounting.SAMPLE))
    files.require((*STATES, *RETURNS, "phi", "psi"))
    rates = files.term_structure()
    count, length = _size(files, rates)
    if measure == P:
        files.check_real_world(rates)
    else:
        _check_risk_neutral(files, rates)
    count = _at_most(files, SCENARIOS, scenarios, count, _("scenarios"))
    length = _at_most(files, YEARS, years, length, _("years"))
    equity, euro, dutch = (files.arrays[name][:count, :length].T for name in RETURNS)
    deflator, discounting = (None, ()) if measure == P else _deflator(files, rates, count, length)
    whole = Paths(rates.states[:, :count, : length + 1].transpose(2, 0, 1), equity, dutch, euro, deflator)
    notes = (files.origin, *files.checksums, *discounting)
    break_even = files.break_even(rates.states[:, 0, 0])
    with located(files.name):
        source = stored_paths(whole, rates, files.parameters(), bool(files.stamp), notes)
    return tested(replace(source, break_even=break_even))


def _check_risk_neutral(files: ScenarioFiles, rates: TermStructure) -> None:
    # A set with such a block is refused later, if at all, with what was tried.
    if not files.sign_of_q(rates) and (files.stamp or not files.discount_blocks()):
        raise InputError(
            _(
                "{name}: is a real-world (P) set, or too small to tell; a risk-neutral (Q) set is needed here",
                name=files.name,
            )
        )


def _deflator(files: ScenarioFiles, rates: TermStructure, count: int, years: int) -> tuple[Floats, tuple[str, ...]]:
    """By year and path, with notes on how it was found."""
    if files.stamp:
        files.require(["deflator"])
        return files.arrays["deflator"][:count, : years + 1].T, ()
    blocks = files.discount_blocks()
    tried = _discounting.trials(blocks, rates)
    if (best := _discounting.best_of(tried)) is None:
        raise InputError(_no_discount_factor(files, tried))
    deflator = _discounting.deflators(blocks[best.block][:count], best.reading, rates, years)
    for row, year in np.argwhere(~np.isfinite(deflator))[:1]:
        fault = _(
            "{name}: {block}: scenario {row:,} has no discount factor in year {year}",
            name=files.name,
            block=best.block,
            row=row + 1,
            year=year,
        )
        raise InputError(fault)
    found = _("discount factor: {trial}", trial=best.words)
    return deflator.T, (
        found,
        _("the layout of DNB's Q set was not tried on a real file, so check the martingale tests"),
    )


def _no_discount_factor(files: ScenarioFiles, tried: list[_discounting.Trial]) -> str:
    years = files.arrays["equity"].shape[1]
    opening = _("{name}: has no discount factor that gives back its own bond prices", name=files.name)
    nothing = _(
        "besides DNB's known sheets, nothing has a row for each scenario and {years} numbers a row", years=years
    )
    remedy = _("Give the whole Q set, or give DNB's workbook as the parameters, to generate Q paths for its quarter.")
    lines = [_("tried: {trial}", trial=each.words) for each in tried] or [nothing]
    return join("\n  ", [opening, *lines, remedy])


def _size(files: ScenarioFiles, rates: TermStructure) -> tuple[int, int]:
    count, years = files.arrays["equity"].shape
    shapes = dict.fromkeys(RETURNS, (count, years)) | dict.fromkeys(STATES, (count, years + 1))
    shapes |= {"deflator": (count, years + 1)} if files.stamp else {}
    for name, shape in shapes.items():
        if name in files.arrays and files.arrays[name].shape != shape:
            raise InputError(
                _(
                    "{name}: the sheet {sheet} must have {rows:,} rows and {columns} columns, as equity implies",
                    name=files.name,
                    sheet=SHEETS[name],
                    rows=shape[0],
                    columns=shape[1],
                )
            )
    if np.ptp(rates.states[:, :, 0], axis=1).max() > 1e-9:
        raise InputError(_("{name}: the state variables must start from one value in all scenarios", name=files.name))
    return count, min(years, rates.phi.shape[1] - 1)


def _at_most(files: ScenarioFiles, setting: Parameter, wanted: int | None, present: int, unit: str) -> int:
    with located(files.name):
        needed = int(setting.check(min(present, setting.high) if wanted is None else wanted))
    check_enough(files.name, present, needed, unit)
    return needed
