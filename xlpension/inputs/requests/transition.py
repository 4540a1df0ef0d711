"""All that a transition is calculated from."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from xlpension.inputs.life_cycle import read_life_cycle
from xlpension.inputs.requests.economy import Economy, Scenarios, read_economy
from xlpension.inputs.requests.fund import FundInputs, FundRequest, read_fund
from xlpension.inputs.settings import checked_language
from xlpension.language import DUTCH
from xlpension.model.monte_carlo.runner import WORKERS
from xlpension.model.standard_rule.terms import FUNDING
from xlpension.model.transition.life_cycle import DEFAULT, LifeCycle
from xlpension.model.transition.plan import Plan
from xlpension.tables.options import DETECT, ReadOptions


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

    def __post_init__(self) -> None:
        """The catch-up repays the same arrears that the old scheme has."""
        if self.fund.terms.old_arrears != self.plan.old_arrears:
            vars(self)["fund"] = replace(self.fund, terms=replace(self.fund.terms, old_arrears=self.plan.old_arrears))

    @property
    def files(self) -> tuple[Path, ...]:
        """Those that will be read."""
        life_cycle = [Path(self.life_cycle)] if isinstance(self.life_cycle, str | Path) else []
        return tuple(dict.fromkeys((*self.fund.sources, *life_cycle, *self.scenarios.sources)))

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


def read_transition(request: Request) -> TransitionInputs:
    checked_language(request.language)
    FUNDING.check_all(request.fundings)
    if request.workers is not None:
        WORKERS.check(request.workers)
    given = request.life_cycle or DEFAULT
    life_cycle = given if isinstance(given, LifeCycle) else read_life_cycle(given, request.life_cycle_options)
    fund = read_fund(request.fund)
    return TransitionInputs(request, fund, life_cycle, read_economy(request.scenarios, request.plan, fund.basis.curve))
