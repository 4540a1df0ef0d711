"""Runs a model on blocks of scenarios, on all cores, and keeps only what is reported."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from xlpension.messages.language import _
from xlpension.model._settings import like
from xlpension.model.arrays import Columns, Floats
from xlpension.model.monte_carlo._blocks import quantile_columns, with_progress
from xlpension.model.monte_carlo.moments import Moments
from xlpension.model.parameters import Parameter, check_fields
from xlpension.model.scenarios.paths import BLOCK, Scenarios, Source
from xlpension.running import limits
from xlpension.running.parallel import in_order, thread_count

SCENARIOS = Parameter(
    "scenarios", _("number of scenarios"), 10_000, 2, limits.SCENARIOS, whole=True,
    help=_("More scenarios take longer; four times as many halve the standard errors."),
)  # fmt: skip
SCENARIOS_OR_ONE = replace(SCENARIOS, low=1)
SEED = Parameter(
    "seed", _("random seed"), 1, 0, 2**32 - 1, whole=True,
    help=_("The same seed gives the same scenarios, and so the same results."),
)  # fmt: skip
WORKERS = Parameter("workers", _("number of cores"), 1, 1, 256, whole=True)
YEARS = Parameter(
    "years", _("number of years"), 40, 1, limits.HORIZON_YEARS, whole=True, help=_("How far ahead each scenario runs.")
)
QUANTILES = {"p05": 0.05, "p25": 0.25, "median": 0.5, "p75": 0.75, "p95": 0.95}
FAN_SCENARIOS = 10 * BLOCK
"""Quantiles by year need whole paths, so they rest on at most this many scenarios."""
T = TypeVar("T")


@dataclass(frozen=True)
class Sampling:
    """The result does not depend on `workers`. `progress` is told how many scenarios of how many are done."""

    scenarios: int = like(SCENARIOS_OR_ONE)
    seed: int = like(SEED)
    workers: int = field(default_factory=thread_count)
    progress: Callable[[int, int], None] | None = None

    def __post_init__(self) -> None:
        check_fields(self, (SCENARIOS_OR_ONE, SEED, WORKERS))


@dataclass(frozen=True)
class Observed:
    """What a model reports of one block. Paths have years down; they are kept as moments or as quantiles."""

    by_scenario: Columns
    moments: Mapping[str, Floats] = field(default_factory=dict)
    fans: Mapping[str, Floats] = field(default_factory=dict)


@dataclass(frozen=True)
class Collected:
    by_scenario: Columns
    moments: Mapping[str, Moments]
    fans: Columns
    """`name_p05`, `name_median` and so on, by year."""

    def by_year(self) -> Columns:
        """The fans, then `name_mean` and `name_sd` of each series of moments."""
        pairs = ((name, part) for name in self.moments for part in ("mean", "sd"))
        return self.fans | {f"{name}_{part}": getattr(self.moments[name], part) for name, part in pairs}


def collect(observe: Callable[[Scenarios], Observed], source: Source, years: int, sampling: Sampling) -> Collected:
    total = sampling.scenarios

    def run(start: int) -> tuple[Columns, dict[str, Moments], Mapping[str, Floats]]:
        seen = observe(source.draw(sampling.seed, start // BLOCK, min(BLOCK, total - start), years))
        return seen.by_scenario, {name: Moments.of(paths) for name, paths in seen.moments.items()}, seen.fans

    by_scenario: Columns = {"scenario": np.arange(1, total + 1)}
    moments: dict[str, Moments] = {}
    kept: dict[str, list[Floats]] = {}
    starts = range(0, total, BLOCK)
    blocks = with_progress(in_order(run, starts, sampling.workers), _("scenarios"), BLOCK, total)
    for start, (values, block_moments, fans) in zip(starts, blocks, strict=True):
        for name, column in values.items():
            if name not in by_scenario:
                by_scenario[name] = np.empty(total)
            by_scenario[name][start : start + BLOCK] = column
        moments = {name: moments[name] + part if moments else part for name, part in block_moments.items()}
        for name, paths in fans.items() if start < FAN_SCENARIOS else ():
            kept.setdefault(name, []).append(paths)
        if sampling.progress:
            sampling.progress(min(start + BLOCK, total), total)
    quantiles: Columns = {}
    for name, parts in kept.items():
        quantiles |= quantile_columns(name, np.hstack(parts), QUANTILES)
    return Collected(by_scenario, moments, quantiles)


def on_threads(run: Callable[[int], T], starts: range, workers: int) -> Iterator[T]:
    return in_order(run, starts, workers)
