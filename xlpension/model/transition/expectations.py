"""What happens under P: real pensions at the pension age, falls in benefit, and the reserve and funding ratio."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlpension.law import LAW
from xlpension.messages.language import _
from xlpension.model.arrays import Columns, Floats, Ints
from xlpension.model.cp2022.paths import Paths, PathSource
from xlpension.model.monte_carlo._blocks import quantile_columns
from xlpension.model.transition._followed import Followed, chance_of_objective
from xlpension.model.transition._scheme import Scheme
from xlpension.model.transition._together import Lineup, lineups, over_paths
from xlpension.model.transition.accounts import Accounts
from xlpension.model.transition.ftk import Ftk
from xlpension.model.transition.market import Year, share
from xlpension.model.transition.plan import Plan
from xlpension.model.transition.premium_scheme import PremiumScheme
from xlpension.model.transition.projection import Projection

LEVELS = {"p05": LAW.bad_weather, "p50": LAW.expected_weather, "p95": LAW.good_weather}
CONTRACTS = ("old", "new")
YEARS_AHEAD = LAW.pensioners_years_ahead
"""Falls are counted over so many years of payment. By default pensioners' expectations are measured as far ahead."""
SMALLEST_FALL = 1e-6


@dataclass(frozen=True, eq=False)
class Expectations:
    by_cohort: Columns
    by_year: Columns
    accounts: Ints
    """Those of today's cohorts."""
    real_units: NDArray[np.float32]
    """Their units in today's prices, in the year of measurement: by contract, account and path."""
    over_time: Columns = field(default_factory=dict)
    """The pension of the plan's chosen ages in each year of payment."""
    objective: Columns = field(default_factory=dict)
    """By contract, an entrant's chance of the pension objective; empty if no entrant retires within the horizon."""


@dataclass(frozen=True, eq=False)
class _Watched(Lineup):
    """Its projections all ask for the same pensions to be looked at."""

    when: Ints
    """By account, the year of measurement."""
    followed: Followed


class _Falls:
    """Counts the years in which a nominal benefit is lower than the year before, and adds up by how much."""

    def __init__(self, accounts: Accounts, years: int, count: int) -> None:
        self.accounts = accounts
        self.by_account = np.zeros((3, len(accounts)))
        self.by_year = np.zeros((3, years + 1))
        self._if_unchanged: Floats | None = None
        self._last_year = np.zeros((len(accounts), count))
        """The units of a year ago, of the recently retired."""

    def watch(self, year: Year, units: Floats) -> None:
        accounts, number, last_year = self.accounts, year.number, self._last_year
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
        fell = kept < 1 - SMALLEST_FALL
        falls = np.count_nonzero(fell, axis=-1)
        return np.array([np.count_nonzero(before > 0, axis=-1), falls, falls - np.einsum("...p,...p", kept, fell)])


def measured_in(accounts: Accounts, years_ahead: int = YEARS_AHEAD) -> Ints:
    """The first year of the pension; for pensioners `years_ahead`, or their last year if that is sooner."""
    return np.where(accounts.retires > 0, accounts.retires, np.minimum(years_ahead, accounts.last_year))


def expectations(projection: Projection, source: PathSource, workers: int | None = None) -> Expectations:
    return expectations_together([projection], source, workers)[0]


def expectations_together(
    projections: Sequence[Projection], source: PathSource, workers: int | None = None
) -> list[Expectations]:
    """Each as if it were calculated alone, in one pass over the paths."""
    groups = list(_watched(projections, source))
    # By lineup and scheme, what was seen on each piece. It is let go of as soon as it has been summed up.
    seen: list[list[list[_Seen]]] = [[[] for __ in lineup.starts] for lineup, __ in groups]
    for piece in over_paths(_observe, [lineup for lineup, __ in groups], source, workers, _("scenarios under P")):
        for earlier, schemes in zip(seen, piece, strict=True):
            for pieces, each in zip(earlier, schemes, strict=True):
                pieces.append(each)
    found: dict[int, Expectations] = {}
    for (lineup, places), of_lineup in zip(groups, seen, strict=True):
        old: dict[int, _Summary] = {}
        for place, (plan, old_place, new_place) in zip(places, lineup.cases, strict=True):
            members = projections[place].population.members
            if old_place not in old:
                old[old_place] = _summary("old", lineup, members, of_lineup[old_place])
            new = _summary("new", lineup, members, of_lineup[new_place])
            found[place] = _joined(lineup, plan, old[old_place], new)
    return [found[place] for place in range(len(projections))]


def _watched(projections: Sequence[Projection], source: PathSource) -> Iterator[tuple[_Watched, list[int]]]:
    wishes = [(each.rules.plan.years_ahead, each.rules.plan.shown_ages) for each in projections]
    for wish in dict.fromkeys(wishes):
        alike = [place for place, each in enumerate(wishes) if each == wish]
        for lineup, places in lineups([projections[place] for place in alike], source, costs=True):
            first = projections[alike[places[0]]]
            when, followed = measured_in(lineup.accounts, wish[0]), Followed.of(first.population, first.rules.plan)
            yield _Watched(**vars(lineup), when=when, followed=followed), [alike[place] for place in places]


class _Seen(NamedTuple):
    """One scheme on some paths."""

    real_units: NDArray[np.float32]
    series: dict[str, NDArray[np.float32]]
    """By year and path."""
    falls_by_account: Floats
    falls_by_year: Floats
    followed: NDArray[np.float32]


class _Watcher:
    def __init__(self, lineup: _Watched, count: int) -> None:
        self._kept, self._years = _of_today(lineup), lineup.market.years
        self._when, self._followed = lineup.when[self._kept], lineup.followed
        self._pensions = np.empty((len(lineup.followed.year), count), np.float32)
        self._real_units = np.full((len(self._kept), count), np.nan, np.float32)
        self._series: dict[str, list[Floats]] = {}
        self._falls = _Falls(lineup.accounts, self._years, count)

    def watch(self, year: Year, scheme: Scheme) -> None:
        """Just after the year's payments."""
        units, due = scheme.benefit_units, self._when == year.number
        self._real_units[due] = units[self._kept[due]] / year.price_index
        self._falls.watch(year, units)
        self._followed.watch(year, units, self._pensions)
        for name, value in _series(scheme).items():
            self._series.setdefault(name, []).append(value)

    def seen(self) -> _Seen:
        series = {name: np.array(rows, np.float32) for name, rows in self._series.items()}
        return _Seen(self._real_units, series, self._falls.by_account, self._falls.by_year, self._pensions)


def _series(scheme: Scheme) -> dict[str, Floats]:
    if isinstance(scheme, Ftk):
        return {"old_funding": scheme.opening_funding}
    assert isinstance(scheme, PremiumScheme)
    return {"reserve": scheme.opening_reserve, "reserve_share": scheme.reserve_share}


def _of_today(lineup: Lineup) -> Ints:
    return np.flatnonzero(lineup.accounts.cohort < lineup.cohorts)


def _observe(lineup: _Watched, paths: Paths) -> list[_Seen]:
    watchers = [_Watcher(lineup, paths.equity.shape[1]) for __ in lineup.starts]
    for year, place, scheme in lineup.walk(paths):
        watchers[place].watch(year, scheme)
    return [watcher.seen() for watcher in watchers]


class _Summary(NamedTuple):
    """One scheme on all paths."""

    real_units: NDArray[np.float32]
    pensions: Columns
    series: Columns
    falls_by_cohort: Columns
    falls_by_year: Columns
    over_time: Columns
    entrant: NDArray[np.float32]
    """One row of first pensions over the pension base, or none."""


def _summary(contract: str, lineup: _Watched, members: Floats, pieces: list[_Seen]) -> _Summary:
    """It empties `pieces`."""
    accounts, kept = lineup.accounts, _of_today(lineup)
    real_units = np.hstack([each.real_units for each in pieces])
    weights = share(accounts.pension, members[accounts.cohort])[kept]
    own = (accounts.cohort[kept] == cohort for cohort in range(lineup.cohorts))
    pensions = quantile_columns(contract, (weights[rows] @ real_units[rows] for rows in own), LEVELS)
    series: Columns = {}
    for name in pieces[0].series:
        series |= quantile_columns(name, np.hstack([each.series[name] for each in pieces]), LEVELS)
    by_cohort = _total(each.falls_by_account for each in pieces) @ accounts.by_cohort(lineup.cohorts).T
    by_year = _total(each.falls_by_year for each in pieces)
    chosen, entrant = lineup.followed.split(np.hstack([each.followed for each in pieces]))
    pieces.clear()
    falls = _fall_columns(contract, by_cohort), _fall_columns(contract, by_year)
    return _Summary(real_units, pensions, series, *falls, quantile_columns(contract, chosen, LEVELS), entrant.copy())


def _total(tables: Iterable[Floats]) -> Floats:
    total: Floats = np.sum(list(tables), axis=0)
    return total


def _joined(lineup: _Watched, plan: Plan, old: _Summary, new: _Summary) -> Expectations:
    accounts = lineup.accounts
    when = (accounts.by_cohort(lineup.cohorts) * lineup.when).max(axis=1).astype(np.int64)
    by_cohort = {"measured_in": when, **old.pensions, **new.pensions, **old.falls_by_cohort, **new.falls_by_cohort}
    years = np.arange(lineup.market.years + 1)
    by_year = {"year": years, **old.series, **new.series, **old.falls_by_year, **new.falls_by_year}
    over_time, objective = {**lineup.followed.labels, **old.over_time, **new.over_time}, {}
    if len(entrants := np.vstack((old.entrant, new.entrant))):
        objective = {"contract": np.array(CONTRACTS), **chance_of_objective(entrants, plan.objective)}
        objective |= dict(
            zip(LEVELS, np.quantile(entrants.astype(np.float64), [*LEVELS.values()], axis=1), strict=True)
        )
    real_units = np.array([old.real_units, new.real_units])
    return Expectations(by_cohort, by_year, _of_today(lineup), real_units, over_time, objective)


def _fall_columns(contract: str, tallies: Floats) -> Columns:
    seen, falls, total = tallies
    return {f"{contract}_fall_chance": share(falls, seen, np.nan), f"{contract}_fall_size": share(total, falls, np.nan)}
