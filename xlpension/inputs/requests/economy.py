"""The paths that a transition runs on, under P and under Q: from files where given, and else generated."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from xlpension.inputs.scenario_sets.paths import read_calibration, read_paths
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.cp2022.bonds import LAST_LIQUID
from xlpension.model.cp2022.generator import BREAK_EVEN, Calibration, RealCurves, generated_paths
from xlpension.model.cp2022.parameters import P, Q
from xlpension.model.cp2022.paths import PathSource
from xlpension.model.curve import Curve
from xlpension.model.transition.plan import LEGAL_SCENARIOS, SCENARIOS, Plan

Files = str | Path | Sequence[str | Path]
_SAME_CURVE = 1e-6


@dataclass(frozen=True)
class Scenarios:
    """With nothing given, paths are generated from the built-in parameters."""

    parameters: Calibration | str | Path | None = None
    """DNB's workbook, or its parameters at hand."""
    p_files: Files = ()
    q_files: Files = ()
    inflation: Sequence[float] = ()
    """For generated paths, the forecast of Dutch inflation in year 1, 2, …, in place of the plan's one rate."""
    break_even: Sequence[float] = ()
    """Likewise the zero-coupon rates of inflation for 1, 2, … years. In both, the last continues."""

    @property
    def sources(self) -> tuple[Path, ...]:
        parameters = _listed(self.parameters) if isinstance(self.parameters, str | Path) else []
        return (*parameters, *_listed(self.p_files), *_listed(self.q_files))


class Economy(NamedTuple):
    curve: Curve
    q_paths: PathSource
    p_paths: PathSource


def economy_key(plan: Plan) -> Hashable:
    """All that `read_economy` takes from a plan."""
    return plan.method, plan.scenarios, plan.years, plan.seed, plan.inflation, plan.break_even


def read_economy(scenarios: Scenarios, plan: Plan, curve: Curve | None) -> Economy:
    """Both sets on one curve: `curve`, or else that of the parameters, or else that of a given set."""
    if np.size(scenarios.break_even) and plan.break_even is not None:
        raise InputError(_("the break-even inflation is given both as one rate and by year; leave one of them out"))
    files = {Q: _listed(scenarios.q_files), P: _listed(scenarios.p_files)}
    stored = {
        measure: read_paths(paths, measure, plan.scenarios, plan.years) for measure, paths in files.items() if paths
    }
    given = scenarios.parameters
    if given is None and stored:
        curve = curve or next(iter(stored.values())).curve
        # The other set must be of the same quarter. A CSV has no parameters, and then the built-in ones serve.
        given = next((path for path in (*files[Q], *files[P]) if _has_parameters(path, curve)), None)
    if isinstance(given, Calibration):
        calibration = replace(given, curve=curve or given.curve)
    else:
        calibration = replace(read_calibration(given, curve), inflation=plan.inflation)
        if (
            scenarios.parameters is None
            and not calibration.real_curves
            and P in stored
            and stored[P].break_even is not None
        ):
            real = RealCurves(files[P][0].name, np.asarray(stored[P].break_even))
            calibration = replace(calibration, break_even=real.euro_area.tolist(), real_curves=real)
        calibration = calibration if plan.break_even is None else replace(calibration, break_even=plan.break_even)
    own = {name: rates for name in ("inflation", "break_even") if np.size(rates := getattr(scenarios, name))}
    calibration = replace(calibration, **own)
    if Q in stored and (own or plan.break_even not in (None, BREAK_EVEN.default)):
        unused = warning(_("the Q set has its own inflation, so the given inflation does not change its paths"))
        stored[Q] = replace(stored[Q], notes=(*stored[Q].notes, unused))
    count = plan.scenarios or LEGAL_SCENARIOS[plan.method]
    q_paths, p_paths = (
        _fitted(stored[measure], calibration.curve)
        if measure in stored
        else generated_paths(measure, count, plan.years, plan.seed, calibration)
        for measure in (Q, P)
    )
    return Economy(calibration.curve, q_paths, p_paths)


def _has_parameters(path: Path, curve: Curve) -> bool:
    with suppress(InputError):
        return bool(read_calibration(path, curve))
    return False


def _fitted(source: PathSource, curve: Curve) -> PathSource:
    source = replace(source, count=min(source.count, int(SCENARIOS.high)))
    if source.curve is curve:
        return source
    moved, years = source.on_curve(curve), np.arange(LAST_LIQUID + 1)
    if np.allclose(source.curve.discount(years), curve.discount(years), rtol=_SAME_CURVE, atol=0):
        return moved
    note = _("the given scenarios are moved to the curve of this calculation")
    return replace(moved, notes=(*source.notes, note), is_moved=True)


def _listed(files: Files) -> list[Path]:
    return [Path(each) for each in ([files] if isinstance(files, str | Path) else files)]
