"""The model as the source `cp2022` of the simulations."""

from functools import lru_cache

import numpy as np

from xlpension.model.arrays import Floats
from xlpension.model.cp2022.generator import Calibration, paths_as_dnb
from xlpension.model.cp2022.parameters import P, Q
from xlpension.model.cp2022.paths import PathSource
from xlpension.model.scenarios.paths import BLOCK, Forecast, Outlook, Scenarios, Source, TypicalYear
from xlpension.running import limits

_TYPICAL_YEARS = 60


class Cp2022Source(Source):
    """A seed gives the paths that `xlpension scenarios` writes for it. Expected inflation is the forecast."""

    def __init__(self, calibration: Calibration, wage_growth: float) -> None:
        self._calibration, self._wage_growth = calibration, wage_growth
        inflation = np.log1p(calibration.forecast(limits.HORIZON_YEARS))
        self._prices, self._wages = (Forecast.certain(inflation + np.log1p(real), 3) for real in (0, wage_growth))

    def draw(self, seed: int, block: int, count: int, years: int) -> Scenarios:
        return self._draw(P, seed, block, count, years)[0]

    def draw_risk_neutral(self, seed: int, block: int, count: int, years: int) -> tuple[Scenarios, Floats]:
        """With the deflators, by year from 0."""
        scenarios, deflator = self._draw(Q, seed, block, count, years)
        assert deflator is not None
        return scenarios, deflator

    def typical_year(self) -> TypicalYear:
        return _typical_year(self._calibration, self._wage_growth)

    def _draw(self, measure: str, seed: int, block: int, count: int, years: int) -> tuple[Scenarios, Floats | None]:
        source = _paths(measure, years, seed, self._calibration)
        paths, (phi, psi) = source.draw(block, count), source.bonds
        safe, prices = np.exp(-phi[:-1, 1:2] - psi[1] @ paths.states[:-1]), 1 + paths.inflation
        outlook = Outlook(Forecast(-phi[:, 1:], -psi[1:]), self._prices, self._wages)
        wages = prices * (1 + self._wage_growth)
        return Scenarios(1 + paths.equity, safe, prices, wages, paths.states, outlook), paths.deflator


@lru_cache(maxsize=8)
def _paths(measure: str, years: int, seed: int, calibration: Calibration) -> PathSource:
    return paths_as_dnb(measure, BLOCK, years, seed, calibration)


@lru_cache(maxsize=2)
def _typical_year(calibration: Calibration, wage_growth: float) -> TypicalYear:
    """A fixed sample, since the model has no closed form for it."""
    drawn = Cp2022Source(calibration, wage_growth).draw(0, 0, BLOCK, _TYPICAL_YEARS)
    equity, safe, prices, wages = (each.ravel() for each in (drawn.equity, drawn.safe, drawn.prices, drawn.wages))
    return TypicalYear(equity, safe, prices, wages, np.ones(len(equity)))
