"""The result of any simulation."""

from collections.abc import Mapping
from dataclasses import dataclass

from xlpension.model.arrays import Columns
from xlpension.model.monte_carlo.estimates import Estimate


@dataclass(frozen=True, eq=False)
class Simulation:
    """`pandas.DataFrame` takes each of `tables`, and `by_scenario`, from which the sampled figures follow."""

    estimates: Mapping[str, Estimate]
    tables: Mapping[str, Columns]
    by_scenario: Columns
    notes: tuple[str, ...] = ()

    @property
    def summary(self) -> dict[str, float]:
        return {name: estimate.value for name, estimate in self.estimates.items()}

    @property
    def standard_errors(self) -> dict[str, float]:
        return {name: estimate.standard_error for name, estimate in self.estimates.items()}
