"""What the contracts are run on: the same for generated and stored paths, and under P and Q."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple, TypeVar

import numpy as np

from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.cp2022.bonds import Bonds
from xlpension.model.curve import Curve
from xlpension.model.monte_carlo._blocks import with_progress
from xlpension.model.scenarios.paths import BLOCK
from xlpension.running import limits
from xlpension.running.parallel import in_order, one_blas_thread

if TYPE_CHECKING:
    from xlpension.model.cp2022.checks import MartingaleTest

LONGEST_MATURITY = limits.OLDEST_AGE
"""So that every payment to someone born at the horizon has a price."""
T = TypeVar("T")
_SCENARIOS = _("scenarios")


class Paths(NamedTuple):
    """A block of paths. Years run down and paths across."""

    states: Floats
    """By year from 0, variable (variance, short rate, expected inflation) and path."""
    equity: Floats
    """Row t is the return from t to t + 1, as a fraction and before costs. Inflation likewise."""
    inflation: Floats
    """Dutch."""
    euro_inflation: Floats
    deflator: Floats | None
    """Under Q, by year from 0: the mean of deflator[t] × a payment at t is its market value."""


@dataclass(frozen=True, eq=False)
class PathSource:
    """`count` paths of `years` years. Path k is the same however many paths, years or cores are used."""

    measure: str
    count: int
    years: int
    bonds: Bonds
    start: Floats
    """Today's state."""
    curve: Curve
    """Today's curve. After `on_curve`, `bonds` and the deflator reproduce it exactly."""
    log_prices: Floats
    """What the paths imply today for a euro due in 0, 1, … years, up to the longest bond at the horizon."""
    draw: Callable[[int, int], Paths]
    """The first so many paths of a block, given its number. Any thread may call it."""
    is_generated: bool
    notes: tuple[str, ...]
    """The first says whether the paths are DNB's or generated; every output must show it."""
    break_even: Floats | None = None
    """The euro area's zero-coupon rates of inflation for 1, 2, … years, where they are known."""
    martingale_tests: tuple["MartingaleTest", ...] = ()
    """Of a Q set from a file."""
    is_moved: bool = False
    """Whether a set from a file stands on another curve than its own."""

    @property
    def origin(self) -> str:
        return self.notes[0]

    @property
    def block_count(self) -> int:
        return -(-self.count // BLOCK)

    def block(self, number: int) -> Paths:
        return self.draw(number, min(BLOCK, self.count - number * BLOCK))

    def map(
        self, work: Callable[[Paths], T], workers: int | None = None, unit: str = _SCENARIOS, may_fork: bool = False
    ) -> Iterator[T]:
        """`work` on each block, on all cores and in order, with progress. Only a few blocks exist at a time.

        `may_fork` has no effect: the work runs on threads, on every system.
        """
        with one_blas_thread():
            results = in_order(lambda number: work(self.block(number)), range(self.block_count), workers)
            yield from with_progress(results, unit, BLOCK, self.count)

    def on_curve(self, curve: Curve) -> "PathSource":
        """Every future rate moves by the change in today's forward rate, which keeps the paths free of arbitrage.

        Under Q equity earns the moved rates. Under P it keeps its prescribed return. Inflation stays.
        """
        longest = self.bonds.longest
        gaps = np.log(curve.discount(np.arange(len(self.log_prices)))) - self.log_prices
        windows = np.lib.stride_tricks.sliding_window_view(gaps, longest + 1)
        bonds = Bonds(self.bonds.phi + windows - windows[:, :1], self.bonds.psi)
        factors = np.exp(gaps[: self.years + 1, None])

        def draw(number: int, count: int) -> Paths:
            paths = self.draw(number, count)
            if paths.deflator is None:
                return paths
            equity = (1 + paths.equity) * (factors[:-1] / factors[1:]) - 1
            return paths._replace(equity=equity, deflator=paths.deflator * factors)

        return replace(self, bonds=bonds, curve=curve, draw=draw, log_prices=self.log_prices + gaps)

    def shifted(self, change: float) -> "PathSource":
        """The same paths with all of today's zero rates `change` higher: 0.01 is one point."""
        maturities = np.arange(1.0, len(self.log_prices))
        rates = self.curve.discount(maturities) ** (-1 / maturities) - 1
        note = _("the curve is shifted by {change:+.2%}", change=change)
        moved = self.on_curve(Curve(maturities, rates + change, self.curve.notes))
        return replace(moved, notes=(*self.notes, note), is_moved=not self.is_generated)
