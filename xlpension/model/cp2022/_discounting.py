"""Which block of a Q set is its discount factor, and how it is to be read. DNB's names do not tell, so the data do."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from xlpension.messages.language import _, figure, join
from xlpension.model.arrays import Floats
from xlpension.model.scenarios.stored import TermStructure

SAMPLE = 2000
"""The paths that decide, so that the choice does not depend on how many are used."""
_TESTED_YEARS = (5, 10, 20)
_STANDARD_ERRORS, _STEP_ERROR = 4, 0.005
# A reading that explodes has a standard error that would excuse anything.
_WIDEST_SPREAD = 5
_LEAST_CORRELATION = 0.5


class Reading(NamedTuple):
    words: str
    log_factors: Callable[[Floats], Floats]
    """From the block to the log of the discount factor since today, both by path and year from 1."""


READINGS = (
    Reading(_("cumulative factors"), np.log),
    Reading(_("yearly factors"), lambda block: np.log(block).cumsum(axis=1)),
    Reading(_("yearly rates, compounded continuously"), lambda block: -block.cumsum(axis=1)),
    Reading(_("yearly rates"), lambda block: -np.log1p(block).cumsum(axis=1)),
    Reading(_("logarithms of cumulative factors"), np.array),
)


class Trial(NamedTuple):
    """One block in one reading, against the prices of today's bonds in the same set."""

    block: str
    reading: Reading
    years: list[int]
    gaps: Floats
    """The mean discount factor over the bond's price, less 1."""
    errors: Floats
    follows_rates: bool
    drift: float
    """How far a year's factor is from the one-year bond's price on average. It tells close readings apart."""

    @property
    def fits_prices(self) -> bool:
        return bool((np.abs(self.gaps) <= _STANDARD_ERRORS * self.errors + _STEP_ERROR).all())

    @property
    def words(self) -> str:
        gaps = join(", ", (figure(min(gap, 9.99), "+.1%") for gap in self.gaps))
        words = _(
            "{block} as {reading}, whose mean differs by {gaps} from the bond prices at {years} years",
            block=self.block,
            reading=self.reading.words,
            gaps=gaps,
            years=", ".join(map(str, self.years)),
        )
        is_foreign = self.fits_prices and not self.follows_rates
        return words + _(", but which does not move with the rates of these paths") if is_foreign else words


def trials(blocks: Mapping[str, Floats], rates: TermStructure) -> list[Trial]:
    """Of each reading that gives numbers at all. A block has a row for each path."""
    found = []
    for name, block in blocks.items():
        for reading in READINGS:
            with np.errstate(all="ignore"):
                logs = _log_factors(block[:SAMPLE], reading)
                if logs.size and np.isfinite(logs).all():
                    found.append(_trial(name, reading, logs, rates))
    return found


def best_of(tried: list[Trial]) -> Trial | None:
    return min(
        (each for each in tried if each.fits_prices and each.follows_rates), key=lambda each: each.drift, default=None
    )


def deflators(block: Floats, reading: Reading, rates: TermStructure, years: int) -> Floats:
    """By path and year from 0. A block of T columns that starts with today lacks year T; the one-year bond gives it."""
    found = np.zeros((len(block), years + 1))
    for top in range(0, len(block), SAMPLE):
        rows = slice(top, top + SAMPLE)
        with np.errstate(all="ignore"):
            logs = _log_factors(block[rows], reading, _starts_today(block))[:, :years]
        found[rows, 1 : logs.shape[1] + 1] = logs
        if logs.shape[1] < years:
            found[rows, -1] = (
                found[rows, -2]
                + rates.phi[0, years - 1]
                + rates.psi[0] @ rates.states[:, rows, years - 1][:, : len(logs)]
            )
    return np.exp(found, out=found)


def _starts_today(block: Floats) -> bool:
    return bool((block[:, 0] == 1).all() or (block[:, 0] == 0).all())


def _log_factors(block: Floats, reading: Reading, starts_today: bool | None = None) -> Floats:
    return reading.log_factors(block[:, int(_starts_today(block) if starts_today is None else starts_today) :])


def _trial(name: str, reading: Reading, logs: Floats, rates: TermStructure) -> Trial:
    count, length = len(logs), min(logs.shape[1], len(rates.phi), rates.phi.shape[1], max(_TESTED_YEARS))
    years = sorted({min(year, length) for year in _TESTED_YEARS})
    at = np.array(years) - 1
    ratios = np.exp(np.minimum(logs[:, at] - rates.phi[at, 0] - rates.psi[at] @ rates.states[:, 0, 0], 50))
    errors = np.minimum(ratios.std(axis=0), _WIDEST_SPREAD) / np.sqrt(count)
    yearly = np.diff(logs[:, :length], prepend=0)
    bonds = rates.phi[0, :length] + np.tensordot(rates.psi[0], rates.states[:, :count, :length], 1)
    own, theirs = ((each - each.mean(axis=0)).ravel() for each in (yearly, bonds))
    follows = theirs.std() < 1e-12 or own @ theirs > _LEAST_CORRELATION * np.sqrt((own @ own) * (theirs @ theirs))
    drift = abs(float(np.expm1(np.minimum(yearly - bonds, 50)).mean()))
    return Trial(name, reading, years, ratios.mean(axis=0) - 1, errors, bool(follows), drift)
