"""What happens under P: real pensions at the pension age, falls in benefit, and the reserve and funding ratio."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from xlpension.language import _
from xlpension.model.arrays import Columns, Floats, Ints
from xlpension.model.cp2022.paths import Paths, PathSource
from xlpension.model.transition.accounts import Accounts
from xlpension.model.transition.market import Market, Year, in_pieces, share
from xlpension.model.transition.projection import Projection

LEVELS = {"p05": 0.05, "p50": 0.5, "p95": 0.95}
CONTRACTS = ("old", "new")
YEARS_AHEAD = 10
"""Pensioners' expectations are measured this far ahead, and falls are counted over as many years of payment."""
_SMALLEST_FALL = 1e-6
_SERIES = ("old_funding", "reserve", "reserve_share")


@dataclass(frozen=True, eq=False)
class Expectations:
    by_cohort: Columns
    by_year: Columns
    accounts: Ints
    """Those of today's cohorts."""
    real_units: NDArray[np.float32]
    """Their units in today's prices, in the year of measurement: by contract, account and path."""


class _Falls:
    """Counts the years in which a nominal benefit is lower than the year before, and adds up by how much."""

    def __init__(self, accounts: Accounts, years: int) -> None:
        self.accounts = accounts
        self.by_account = np.zeros((3, len(accounts)))
        self.by_year = np.zeros((3, years + 1))
        self._if_unchanged: Floats | None = None

    def watch(self, year: Year, units: Floats, last_year: Floats) -> None:
        """`last_year` has the units of a year ago, and is brought up to date for the recently retired."""
        accounts, number = self.accounts, year.number
        rows = slice(year.retired.start, accounts.retired(number - 1))
        if rows.start < rows.stop and self._if_unchanged is not None:
            self.by_year[:, number] += self._tally(year.payment[rows] @ units[rows], self._if_unchanged)
            rows = slice(max(rows.start, accounts.retired(number - 1 - YEARS_AHEAD)), rows.stop)
            self.by_account[:, rows] += self._tally(units[rows], last_year[rows]) * (year.payment[rows] > 0)
        recent = slice(max(year.retired.start, accounts.retired(number - YEARS_AHEAD)), year.retired.stop)
        last_year[recent] = units[recent]
        self._if_unchanged = year.flows[year.retired, 1] @ units[year.retired]

    @staticmethod
    def _tally(now: Floats, before: Floats) -> Floats:
        kept = share(now, before, 1)
        fell = kept < 1 - _SMALLEST_FALL
        falls = np.count_nonzero(fell, axis=-1)
        return np.array([np.count_nonzero(before > 0, axis=-1), falls, falls - np.einsum("...p,...p", kept, fell)])


def measured_in(accounts: Accounts) -> Ints:
    """The first year of the pension; for pensioners ten years ahead, or their last year if that is sooner."""
    return np.where(accounts.retires > 0, accounts.retires, np.minimum(YEARS_AHEAD, accounts.last_year))


def expectations(projection: Projection, source: PathSource, workers: int | None = None) -> Expectations:
    population, plan = projection.population, projection.rules.plan
    accounts, market = population.accounts, projection.market(source, plan.equity_cost, plan.bond_cost)
    kept = np.flatnonzero(accounts.cohort < len(population.cohorts))
    real_units = np.empty((len(CONTRACTS), len(kept), source.count), np.float32)
    series = np.empty((len(_SERIES), plan.years + 1, source.count), np.float32)
    by_account, by_year, done = np.zeros((2, 3, len(accounts))), np.zeros((2, 3, plan.years + 1)), 0
    of_block = partial(in_pieces, partial(_observe, projection, market, kept))
    for block in source.map(of_block, workers, _("scenarios under P")):
        for units, paths, falls in block:
            columns = slice(done, done := done + units.shape[-1])
            real_units[..., columns], series[..., columns] = units, paths
            by_account += [each.by_account for each in falls]
            by_year += [each.by_year for each in falls]

    today = len(population.cohorts)
    to_cohorts = accounts.by_cohort(today)
    table: Columns = {"measured_in": (to_cohorts * measured_in(accounts)).max(axis=1).astype(np.int64)}
    weights = share(accounts.pension, population.members[accounts.cohort])[kept]
    for contract, real in zip(CONTRACTS, real_units, strict=True):
        own = (accounts.cohort[kept] == cohort for cohort in range(today))
        table |= _quantiles(contract, (weights[rows] @ real[rows] for rows in own))
    years: Columns = {"year": np.arange(plan.years + 1)}
    for name, by_path in zip(_SERIES, series, strict=True):
        years |= _quantiles(name, (row[~np.isnan(row)] for row in by_path))
    for contract, of_accounts, of_years in zip(CONTRACTS, by_account, by_year, strict=True):
        table |= _fall_columns(contract, of_accounts @ to_cohorts.T)
        years |= _fall_columns(contract, of_years)
    return Expectations(table, years, kept, real_units)


def _observe(projection: Projection, market: Market, kept: Ints, paths: Paths) -> tuple[Floats, Floats, list[_Falls]]:
    accounts, count = projection.population.accounts, paths.equity.shape[1]
    when = measured_in(accounts)[kept]
    real_units = np.full((len(CONTRACTS), len(kept), count), np.nan)
    series = np.empty((len(_SERIES), market.years + 1, count))
    falls = [_Falls(accounts, market.years) for __ in CONTRACTS]
    last_year = np.zeros((len(CONTRACTS), len(accounts), count))
    for year, old, new in projection.walk(market, paths):
        due = when == year.number
        for index, units in enumerate((old.benefit_units, new.benefit_units)):
            real_units[index, due] = units[kept[due]] / year.price_index
            falls[index].watch(year, units, last_year[index])
        series[:, year.number] = old.opening_funding, new.opening_reserve, new.reserve_share
    return real_units, series, falls


def _quantiles(name: str, samples: Iterable[NDArray[np.floating]]) -> Columns:
    levels = list(LEVELS.values())
    table = np.array([np.quantile(row, levels) if len(row) else np.full(len(levels), np.nan) for row in samples])
    return {f"{name}_{suffix}": column.astype(np.float64) for suffix, column in zip(LEVELS, table.T, strict=True)}


def _fall_columns(contract: str, tallies: Floats) -> Columns:
    seen, falls, total = tallies
    return {f"{contract}_fall_chance": share(falls, seen, np.nan), f"{contract}_fall_size": share(total, falls, np.nan)}
