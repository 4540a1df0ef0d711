"""Several projections in one pass over the paths. Paths, prices and schemes that they share are calculated once."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from xlpension.model.cp2022.paths import Paths, PathSource
from xlpension.model.monte_carlo._blocks import with_progress
from xlpension.model.scenarios.paths import BLOCK
from xlpension.model.transition._scheme import Books, Scheme
from xlpension.model.transition.accounts import Accounts
from xlpension.model.transition.market import PIECE, Market, Year, in_pieces, pieces_of
from xlpension.model.transition.plan import Plan
from xlpension.model.transition.projection import Projection
from xlpension.running.parallel import in_order, one_blas_thread, thread_count

T = TypeVar("T")
L = TypeVar("L", bound="Lineup")
Start = Callable[[Year, Books | None], Scheme]
_MOST_AT_ONCE = 16
"""Projections that take each year in turn. More would only cost memory."""
_MOST_SCHEMES_IN_MEMORY = 40
"""Over all workers together; in a large open fund each takes some 20 MB."""


@dataclass(frozen=True, eq=False)
class Lineup:
    """The schemes of some projections that have the same accounts and prices. It holds no member's data."""

    accounts: Accounts
    market: Market
    cohorts: int
    """How many of today's there are; `size` adds the entrants."""
    size: int
    starts: list[Start]
    cases: list[tuple[Plan, int, int]]
    """For each projection its plan, and the places of its old and its new scheme in `starts`."""

    def walk(self, paths: Paths, ledgers: Sequence[Books] = ()) -> Iterator[tuple[Year, int, Scheme]]:
        """Each scheme and its place, just after each year's payments. With ledgers, the horizon's year is not paid."""
        years = self.market.walk(paths)
        now = next(years)
        schemes = [start(now, ledgers[place] if ledgers else None) for place, start in enumerate(self.starts)]
        for then in years:
            for place, scheme in enumerate(schemes):
                scheme.pay(now)
                yield now, place, scheme
                scheme.earn(now, then)
            now = then
        for place, scheme in enumerate(schemes):
            if ledgers:
                scheme.close(now)
            else:
                scheme.pay(now)
            yield now, place, scheme


def lineups(projections: Sequence[Projection], source: PathSource, costs: bool) -> list[tuple[Lineup, list[int]]]:
    """Each with the places of its projections in the given list. Investing has `costs` only under P."""
    groups: dict[Hashable, list[int]] = {}
    for place, each in enumerate(projections):
        plan, population = each.rules.plan, each.population
        rates = (plan.equity_cost, plan.bond_cost) if costs else plan.real_wage_growth
        key = population.accounts.fingerprint, len(population.cohorts), population.members.tobytes(), plan.years, rates
        groups.setdefault(key, []).append(place)
    batches = [all_[at : at + _MOST_AT_ONCE] for all_ in groups.values() for at in range(0, len(all_), _MOST_AT_ONCE)]
    return [(_lineup([projections[place] for place in batch], source, costs), batch) for batch in batches]


def _lineup(projections: Sequence[Projection], source: PathSource, costs: bool) -> Lineup:
    starts: list[Start] = []
    old: dict[Hashable, int] = {}
    cases = []
    for each in projections:
        if (key := each.old_scheme_key) not in old:
            old[key] = len(starts)
            starts.append(each.old_scheme)
        cases.append((each.rules.plan, old[key], len(starts)))
        starts.append(each.new_scheme)
    farthest = max(projections, key=lambda each: each.near)
    plan, population = farthest.rules.plan, farthest.population
    market = farthest.market(source, *((plan.equity_cost, plan.bond_cost) if costs else ()))
    return Lineup(population.accounts, market, len(population.cohorts), population.size, starts, cases)


def over_paths(
    observe: Callable[[L, Paths], T], all_: Sequence[L], source: PathSource, workers: int | None, unit: str
) -> Iterator[list[T]]:
    """What `observe` makes of each lineup, on each piece of the paths in order. It and its results must be picklable.

    A year is hundreds of short numpy calls, between which threads would wait for each other. Processes do not, but
    starting them pays only for more than one block.
    """
    schemes = max(len(lineup.starts) for lineup in all_)
    most = min(-(-source.count // PIECE), max(_MOST_SCHEMES_IN_MEMORY // schemes, 2)) if source.count > BLOCK else 1
    workers = min(workers or thread_count(), most)
    with one_blas_thread():
        blocks = in_order(source.block, range(source.block_count), min(workers, 2))
        pieces = (piece for block in blocks for piece in pieces_of(block))
        results = in_order(partial(_on_piece, observe, all_), pieces, workers, in_processes=True)
        yield from with_progress(results, unit, PIECE, source.count)


def _on_piece(observe: Callable[[L, Paths], T], all_: Sequence[L], piece: Paths) -> list[T]:
    with one_blas_thread():
        return [in_pieces(partial(observe, lineup), piece)[0] for lineup in all_]
