"""Draws a scenario set from the CP2022 model, tests it and writes it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from pathlib import Path

from xlpension.inputs.scenario_sets.layout import stamp
from xlpension.inputs.settings import checked_language
from xlpension.messages.language import DUTCH, _
from xlpension.model.arrays import Floats
from xlpension.model.cp2022.checks import Observations, observe
from xlpension.model.cp2022.generator import BREAK_EVEN, BUILT_IN, INFLATION, MEASURE, Calibration, paths_as_dnb
from xlpension.model.cp2022.paths import Paths, PathSource
from xlpension.model.cp2022.result import GeneratedSet
from xlpension.model.curve import Curve
from xlpension.model.monte_carlo import runner
from xlpension.outputs import scenario_files
from xlpension.outputs.scenario_files import Contents, Series
from xlpension.outputs.writing import check_output, replacing
from xlpension.tables.options import DETECT, ReadOptions

# The size of DNB's workbook.
SCENARIOS, YEARS = replace(runner.SCENARIOS, default=20_000), replace(runner.YEARS, default=100)
SETTINGS = (SCENARIOS, YEARS, runner.SEED, INFLATION, BREAK_EVEN)


def generate_scenarios(
    output: str | Path | None = None,
    *,
    measure: str = MEASURE.default,
    scenarios: int = int(SCENARIOS.default),
    years: int = int(YEARS.default),
    seed: int = int(runner.SEED.default),
    parameters: str | Path | None = None,
    curve: Curve | str | Path | None = None,
    inflation: float | Sequence[float] = INFLATION.default,
    break_even: float | Sequence[float] | None = None,
    language: str = DUTCH,
    workers: int | None = None,
    options: ReadOptions = DETECT,
    keep: Sequence[Path] = (),
) -> GeneratedSet:
    """`output` ends in .xlsx or .npz; without it nothing is written. It may not replace an input, nor a file in `keep`.

    `parameters` is DNB's workbook, by default that of 2024Q1. `curve` replaces the curve that comes with it, and
    `break_even` that of its real bond prices, or 2% where it has none.
    """
    measure, seed = MEASURE.check(measure), int(runner.SEED.check(seed))
    scenarios, years = int(SCENARIOS.check(scenarios)), int(YEARS.check(years))
    workers = None if workers is None else int(runner.WORKERS.check(workers))
    checked_language(language)
    inputs = [*keep, *(Path(each) for each in (parameters, curve) if isinstance(each, str | Path))]
    if output is not None:
        check_output(Path(output), inputs)
        scenario_files.check_size(Path(output), measure, scenarios, years)

    calibration = replace(_read(parameters, curve, options), inflation=inflation)
    calibration = calibration if break_even is None else replace(calibration, break_even=break_even)
    source = paths_as_dnb(measure, scenarios, years, seed, calibration)
    if output is None:
        return GeneratedSet(source, seed, _draw(source, calibration, {}, workers))

    with replacing(Path(output), inputs) as temporary, scenario_files.empty_series(source, temporary.parent) as series:
        result = GeneratedSet(source, seed, _draw(source, calibration, series, workers))
        bonds = scenario_files.bond_sheets(source)
        contents = Contents(series, bonds, calibration.parameters, stamp(measure, seed), result.notes)
        if Path(output).suffix.lower() == scenario_files.NPZ:
            scenario_files.save_npz(temporary, contents)
        else:
            from xlpension.outputs.scenario_workbook import save_workbook

            save_workbook(temporary, contents, result.exhibits(), language)
    return result


def _read(parameters: str | Path | None, curve: Curve | str | Path | None, options: ReadOptions) -> Calibration:
    if parameters is None and curve is None:
        return BUILT_IN
    from xlpension.inputs.basis_warnings import curve_warnings
    from xlpension.inputs.curve import read_curve
    from xlpension.inputs.scenario_sets.paths import read_calibration

    curve = read_curve(curve, options) if isinstance(curve, str | Path) else curve
    if curve:
        tail = _("as in DNB's sets, the curve continues after 50 years at its forward rate from 30 to 50 years")
        curve = replace(curve, notes=tuple(dict.fromkeys((*curve.notes, *curve_warnings(curve), tail))))
    return read_calibration(parameters, curve, options)


def _draw(source: PathSource, calibration: Calibration, series: dict[str, Series], workers: int | None) -> Observations:
    """Each block is observed, and appended to `series`."""
    break_even_index = calibration.break_even_index(source.years)

    def work(paths: Paths) -> tuple[Observations, dict[str, Floats]]:
        return observe(source, break_even_index, paths), scenario_files.by_scenario(paths) if series else {}

    blocks = []
    for observed, rows in source.map(work, workers):
        blocks.append(observed)
        for name, values in rows.items():
            series[name].file.write(values.tobytes())
    return reduce(Observations.plus, blocks)
