"""What each generation pays into the reserve and receives from it after the transition, at market value."""

from collections import deque
from dataclasses import replace
from functools import partial, reduce
from operator import add
from typing import Any

import numpy as np

from xlpension.messages.language import _
from xlpension.model.arrays import Columns, Floats
from xlpension.model.cp2022.paths import Paths
from xlpension.model.transition._premium_rules import levy_on_excess_return
from xlpension.model.transition._together import Lineup, lineups, over_paths
from xlpension.model.transition.controlled import Sums
from xlpension.model.transition.market import Year, share
from xlpension.model.transition.premium_scheme import PremiumScheme
from xlpension.model.transition.study import Study


class _Recorded(PremiumScheme):
    """The new contract, which also writes down by account and path each euro that enters or leaves its reserve."""

    def __init__(
        self, accounts: Any, rules: Any, capital: Floats, reserve: float, today: Year, *rest: Any, **more: Any
    ) -> None:
        self.paid_in, self.received = np.zeros((2, len(accounts), len(today.deflator)))
        super().__init__(accounts, rules, capital, reserve, today, *rest, **more)

    def pay(self, now: Year) -> None:
        super().pay(now)
        rows = now.retired
        top_ups = (self._variable_units[rows] - self.units[rows]) * now.payment[rows, None]
        self.received[rows] += top_ups * now.deflator
        if self.plan.reserve_from_contributions:
            levied = self.reserve - self.opening_reserve + top_ups.sum(axis=0)
            self._levy(now.working, self.contributions[now.working, now.number, None], levied * now.deflator)

    def _end_year(self, now: Year, then: Year, buffer_at_market: Floats) -> None:
        if rate := self.plan.reserve_from_excess_return:
            in_equity = self._equity[:, None] * self.capital[now.live]
            self.paid_in[now.live] += in_equity * (levy_on_excess_return(now, rate) * then.deflator)
        self._deflator = then.deflator
        super()._end_year(now, then, buffer_at_market)

    def _release_ended(self, now: Year) -> None:
        super()._release_ended(now)
        self._before_the_bounds = self.capital[now.live].copy()

    def _cap(self, now: Year) -> None:
        """With it end the steps in which the reserve refills capital, is refilled, and hands out its excess."""
        super()._cap(now)
        change = (self.capital[now.live] - self._before_the_bounds) * self._deflator
        self.received[now.live] += np.maximum(change, 0)
        self.paid_in[now.live] -= np.minimum(change, 0)

    def _retire(self, year: Year, rows: slice) -> None:
        before = self.reserve.copy()
        super()._retire(year, rows)
        self._levy(rows, self.capital[rows], (self.reserve - before) * year.deflator)

    def _levy(self, rows: slice, weights: Floats, total: Floats) -> None:
        self.paid_in[rows] += share(weights, weights.sum(axis=0)) * total


def paid_and_received(study: Study, groups: Floats) -> Columns:
    """For each row of `groups`, which adds accounts up. They are plain means under Q."""
    ((lineup, __),) = lineups([study.projection], study.q_paths, costs=False)
    start, unit = study.projection.new_scheme, _("scenarios under Q, for the reserve's test")
    lineup = replace(lineup, starts=[partial(_Recorded, *start.args, **start.keywords)])
    pieces = over_paths(partial(_observe, groups), [lineup], study.q_paths, study.workers, unit)
    estimates = reduce(add, (sums for (sums,) in pieces)).estimates([])
    return {"paid_in": estimates.mean[0], "received": estimates.mean[1], "net_error": estimates.error(-1, 1)}


def _observe(groups: Floats, lineup: Lineup, paths: Paths) -> Sums:
    scheme = deque(lineup.walk(paths), maxlen=1)[0][-1]
    assert isinstance(scheme, _Recorded)
    flows = np.array([groups @ scheme.paid_in, groups @ scheme.received])
    return Sums.of(flows, np.empty((0, flows.shape[-1])))
