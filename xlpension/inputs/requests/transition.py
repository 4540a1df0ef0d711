"""All that a transition is calculated from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

import numpy as np

from xlpension.inputs.bands import read_bands
from xlpension.inputs.life_cycle import read_life_cycle
from xlpension.inputs.mortality import mortality_path
from xlpension.inputs.requests.economy import Economy, Scenarios, read_economy
from xlpension.inputs.requests.fund import FundInputs, FundRequest, read_fund
from xlpension.inputs.settings import checked_language
from xlpension.inputs.variants import read_variants
from xlpension.messages.language import DUTCH
from xlpension.model.monte_carlo.runner import WORKERS
from xlpension.model.standard_rule.terms import FUNDING
from xlpension.model.transition._bands import Band
from xlpension.model.transition._variants import Variant
from xlpension.model.transition.life_cycle import DEFAULT, LifeCycle
from xlpension.model.transition.plan import Plan
from xlpension.tables.options import DETECT, ReadOptions

T = TypeVar("T")


@dataclass(frozen=True)
class Request:
    """`fund` says what to convert; without a curve it takes that of the scenarios."""

    fund: FundRequest
    plan: Plan = field(default_factory=Plan)
    life_cycle: LifeCycle | str | Path | None = None
    life_cycle_options: ReadOptions = DETECT
    scenarios: Scenarios = field(default_factory=Scenarios)
    fundings: Sequence[float] = ()
    """Other funding ratios to calculate, instead of the plan's step."""
    workers: int | None = None
    """The number of cores; it does not change the result."""
    output: Path | None = None
    language: str = DUTCH
    """Of a workbook."""
    variants: Sequence[Variant] | str | Path = ()
    variants_options: ReadOptions = DETECT
    bands: Sequence[Band] | str | Path = ()
    bands_options: ReadOptions = DETECT
    further_files: Sequence[Path] = ()
    """A settings file; and once they have been read, those of the variants and the bands."""

    def __post_init__(self) -> None:
        """The catch-up repays the same arrears that the old scheme has, and that scheme expects the same inflation."""
        if np.size(by_year := self.scenarios.inflation):
            vars(self)["plan"] = replace(self.plan, inflation=float(np.ravel(by_year)[-1]))
        if self.fund.terms.old_arrears != self.plan.old_arrears:
            vars(self)["fund"] = replace(self.fund, terms=replace(self.fund.terms, old_arrears=self.plan.old_arrears))

    @property
    def files(self) -> tuple[Path, ...]:
        """Those that will be read."""
        varied = () if isinstance(self.variants, str | Path) else (x for each in self.variants for x in _files(each))
        tables = (Path(each) for each in (self.life_cycle, self.variants, self.bands) if isinstance(each, str | Path))
        return tuple(
            dict.fromkeys((*self.fund.sources, *tables, *self.scenarios.sources, *self.further_files, *varied))
        )

    @property
    def sources(self) -> tuple[Path, ...]:
        """The files that no output may replace."""
        return (*self.files, *self.fund.protected)


@dataclass(frozen=True, eq=False)
class TransitionInputs:
    """A request with the contents of its files."""

    request: Request
    fund: FundInputs
    life_cycle: LifeCycle
    economy: Economy
    variants: Sequence[tuple[Variant, "TransitionInputs"]] = ()
    bands: Sequence[Band] = ()
    notes: Sequence[str] = ()
    """On reading the variants and the bands."""
    variants_file: Path | None = None


def _files(variant: Variant) -> Iterator[Path]:
    for name, given in variant.files.items():
        for each in given if isinstance(given, list | tuple) else [given]:
            if isinstance(each, str | Path):
                yield mortality_path(each) if name == "mortality" else Path(each)


def life_cycle_of(request: Request) -> LifeCycle:
    given = request.life_cycle or DEFAULT
    return given if isinstance(given, LifeCycle) else read_life_cycle(given, request.life_cycle_options)


def read_transition(request: Request) -> TransitionInputs:
    """The small files first, so that a slip in one does not wait for the members or the scenarios."""
    from xlpension.inputs.requests.variants import variant_inputs

    checked_language(request.language)
    FUNDING.check_all(request.fundings)
    if request.workers is not None:
        WORKERS.check(request.workers)
    variants, variant_notes = _listed(request.variants, read_variants, request.variants_options)
    bands, band_notes = _listed(request.bands, read_bands, request.bands_options)
    life_cycle, fund = life_cycle_of(request), read_fund(request.fund)
    file = Path(request.variants) if isinstance(request.variants, str | Path) else None
    plan = TransitionInputs(request, fund, life_cycle, read_economy(request.scenarios, request.plan, fund.basis.curve))
    varied = list(variant_inputs(plan, variants))
    request = replace(request, variants=[each for each, __ in varied], bands=bands, further_files=request.files)
    return replace(
        plan, request=request, variants=varied, bands=bands, notes=(*variant_notes, *band_notes), variants_file=file
    )


def _listed(
    given: Sequence[T] | str | Path,
    read: Callable[[Path, ReadOptions], tuple[list[T], list[str]]],
    options: ReadOptions,
) -> tuple[list[T], list[str]]:
    return read(Path(given), options) if isinstance(given, str | Path) else (list(given), [])
