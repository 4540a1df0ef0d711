"""Crises and cointegration (De Jong and Schotman, §4.3.4 and §4.3.5), on top of any source."""

import math
from dataclasses import replace

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Bools, Floats
from xlpension.model.parameters import show
from xlpension.model.scenarios.paths import BLOCK, Scenarios, Source, TypicalYear, random_stream


class WithCrises(Source):
    """In a crisis real equity grows by e^`log_return`. Other years are raised, so the arithmetic mean stays."""

    def __init__(self, base: Source, chance: float, log_return: float, in_first_year: bool = False) -> None:
        self.base, self._chance, self._in_first_year = base, chance, in_first_year
        self._crash = math.exp(log_return)
        year = base.typical_year()
        self._real_rate = year.mean(year.safe / year.prices)
        self._lift = (1 - chance * self._crash / year.mean(year.equity / year.prices)) / (1 - chance)
        if self._lift <= 0:
            raise InputError(
                _(
                    "crisis_return is {found}; it must lie below the mean return on equity",
                    found=show(log_return),
                )
            )

    def draw(self, seed: int, block: int, count: int, years: int) -> Scenarios:
        base = self.base.draw(seed, block, count, years)
        hit = self._crises(seed, block, years, count)
        hit[0] |= self._in_first_year
        return replace(base, equity=np.where(hit, self._crash * base.prices, self._lift * base.equity))

    def with_fair_crises(self, deflated: Floats, seed: int, block: int) -> Floats:
        """Crises in deflated equity growth, whose mean stays 1. Pricing takes their chance as it is."""
        crash = self._crash / self._real_rate
        hit = self._crises(seed, block, *deflated.shape)
        return np.where(hit, crash, deflated * (1 - self._chance * crash) / (1 - self._chance))

    def _crises(self, seed: int, block: int, years: int, count: int) -> Bools:
        return random_stream(seed, block, purpose=1).random((years, BLOCK))[:, :count] < self._chance

    def typical_year(self) -> TypicalYear:
        year = self.base.typical_year()
        return TypicalYear(
            np.append(self._lift * year.equity, self._crash * year.prices),
            np.tile(year.safe, 2),
            np.tile(year.prices, 2),
            np.tile(year.wages, 2),
            np.append((1 - self._chance) * year.weights, self._chance * year.weights),
        )


class Cointegrated(Source):
    """Each year's log equity return gets `kappa` times the lead that equity has on wages, beyond their trends."""

    def __init__(self, base: Source, kappa: float) -> None:
        self.base, self._kappa = base, kappa
        year = base.typical_year()
        self._trend = year.mean(np.log(year.equity / year.wages))

    def draw(self, seed: int, block: int, count: int, years: int) -> Scenarios:
        base = self.base.draw(seed, block, count, years)
        surprises = np.log(base.equity / base.wages) - self._trend
        corrections, lead = np.empty_like(surprises), np.zeros(count)
        for year, surprise in enumerate(surprises):
            corrections[year] = self._kappa * lead
            lead += surprise + corrections[year]
        return replace(base, equity=base.equity * np.exp(corrections))

    def typical_year(self) -> TypicalYear:
        """That of the base: the correction averages zero, and its small effect on the variance is left out."""
        return self.base.typical_year()
