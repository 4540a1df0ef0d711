"""What a set of paths says about itself: its mean returns and, under Q, whether it gives back today's prices."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.arrays import Columns, Floats
from xlpension.model.cp2022.generator import price_index
from xlpension.model.cp2022.parameters import Q
from xlpension.model.cp2022.paths import Paths, PathSource
from xlpension.model.monte_carlo.moments import Moments

ASSETS = {
    "bond": _("bond that matures then"),
    "long_bond": _("bond with ten years left"),
    "equity": _("equity"),
    "inflation": _("price index"),
}
SERIES = {
    "equity_return": _("equity return, before costs"),
    "inflation": _("Dutch inflation"),
    "euro_inflation": _("euro-area inflation"),
}
TOLERANCE = 3
"""Standard errors."""
ALARMING = 5
"""One of two dozen tests falls outside three standard errors now and then; this far out is no chance."""
# What DNB's monthly steps add to the price of equity.
_STEP_ERROR = 0.005
_TESTED_YEARS = (1, 5, 10, 20, 30, 50)
_LONG_BOND = 10


class MartingaleTest(NamedTuple):
    """The mean of deflator × an asset's value in `year`, over its price today. It should be 1."""

    asset: str
    year: int
    ratio: float
    standard_error: float

    @property
    def holds(self) -> bool:
        return abs(self.ratio - 1) <= TOLERANCE * self.standard_error


class Observations(NamedTuple):
    """Of one block, or of several added up."""

    log_growth: Moments
    """Of each of `SERIES`, a year over the whole horizon."""
    ten_year_rate: Moments
    log_equity: Moments
    ratios: Moments
    """By asset and tested year; empty under P."""

    def plus(self, other: "Observations") -> "Observations":
        return Observations._make(mine + theirs for mine, theirs in zip(self, other, strict=True))

    def geometric_means(self) -> Iterator[tuple[str, float, float]]:
        """Each of `SERIES`, with its standard error."""
        for name, mean, error in zip(SERIES, self.log_growth.mean, self.log_growth.standard_error, strict=True):
            yield name, float(np.expm1(mean)), float(np.exp(mean) * error)

    def by_year(self) -> Columns:
        columns: Columns = {"year": np.arange(1, len(self.log_equity.mean) + 1)}
        for name, moments in (("ten_year_rate", self.ten_year_rate), ("log_equity_return", self.log_equity)):
            columns |= {f"{name}_mean": moments.mean, f"{name}_sd": moments.sd}
        return columns

    def martingale_tests(self) -> list[MartingaleTest]:
        cases = [(asset, year) for asset in ASSETS for year in tested_years(len(self.log_equity.mean))]
        figures = zip(cases, self.ratios.mean.tolist(), self.ratios.standard_error.tolist(), strict=False)
        return [MartingaleTest(*case, ratio, error) for case, ratio, error in figures]


def tested_years(years: int) -> list[int]:
    """Later, a few paths carry nearly all value, and a sample no longer shows its own error."""
    return sorted({min(year, years) for year in _TESTED_YEARS})


def observe(source: PathSource, break_even_index: Floats, paths: Paths) -> Observations:
    logs = [np.log1p(each) for each in (paths.equity, paths.inflation, paths.euro_inflation)]
    phi, psi = source.bonds
    log_long_bonds = phi[:, _LONG_BOND, None] + np.einsum("v,yvp->yp", psi[_LONG_BOND], paths.states)
    ratios = np.empty((0, paths.equity.shape[1]))
    if paths.deflator is not None:
        years = np.array(tested_years(source.years))
        today, today_long = source.log_prices[years, None], source.log_prices[years + _LONG_BOND, None]
        equity, prices = (np.cumsum(logs[index][: years[-1]], axis=0)[years - 1] for index in (0, 2))
        growth = (
            np.broadcast_to(-today, equity.shape),
            log_long_bonds[years] - today_long,
            equity,
            prices - today - np.log(break_even_index[years, None]),
        )
        ratios = np.vstack([paths.deflator[years] * np.exp(each) for each in growth])
    means, ten_year_rates = np.array([each.mean(axis=0) for each in logs]), np.expm1(-log_long_bonds[1:] / _LONG_BOND)
    return Observations._make(map(Moments.of, (means, ten_year_rates, logs[0], ratios)))


def tested(source: PathSource) -> PathSource:
    """A Q set from a file, with its martingale tests and a note on them. Without real bonds, prices are not tested."""
    if source.measure != Q:
        return source
    index = price_index(0 if source.break_even is None else source.break_even, source.years)
    observed = reduce(Observations.plus, source.map(partial(observe, source, index), unit=_("scenarios tested")))
    tests = [each for each in observed.martingale_tests() if each.asset != "inflation" or source.break_even is not None]
    note = _(
        "martingale tests of the Q set: {count} of {total} lie within {errors} standard errors",
        count=sum(each.holds for each in tests),
        total=len(tests),
        errors=TOLERANCE,
    )
    worst = max(tests, key=lambda each: abs(each.ratio - 1) - ALARMING * each.standard_error)
    if abs(worst.ratio - 1) > ALARMING * worst.standard_error + _STEP_ERROR:
        note = warning(
            note
            + _(
                "; the furthest off is '{asset}' in year {year}, by {gap:+.1%}, so compare the effect with the "
                "plain effect",
                asset=ASSETS[worst.asset],
                year=worst.year,
                gap=worst.ratio - 1,
            )
        )
    return replace(source, martingale_tests=tuple(tests), notes=(*source.notes, note))
