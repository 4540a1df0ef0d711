"""The solidaire and the flexibele premieregeling. They take the same yearly step, with different `Rules`."""

import math
from typing import Any

import numpy as np

from xlpension.model.arrays import Floats
from xlpension.model.standard_rule.legal_limits.division import RESERVE_CAP
from xlpension.model.transition.accounts import Accounts, padded
from xlpension.model.transition.ledger import Ledger
from xlpension.model.transition.market import Year, share, summed
from xlpension.model.transition.payout import Dakpan, Memoryless
from xlpension.model.transition.plan import DAKPAN
from xlpension.model.transition.rules import Rules

_FADING_YEARS = 25


class PremiumScheme:
    """The fund on some paths, from each account's `capital`. Each year call `pay`, then `earn`."""

    def __init__(
        self,
        accounts: Accounts,
        rules: Rules,
        capital: Floats,
        reserve: float,
        today: Year,
        ledger: Ledger | None = None,
    ) -> None:
        count, plan = today.annuity.shape[1], rules.plan
        self.accounts, self.rules, self.plan, self.ledger = accounts, rules, plan, ledger
        self.contributions = plan.contribution * padded(accounts.base, plan.years + 1)
        self.capital = np.repeat(capital[:, None], count, axis=1)
        self.reserve = np.full(count, float(reserve))
        self.opening_share = reserve / (reserve + capital.sum()) if reserve else 0.0
        self.reserve_share = np.full(count, self.opening_share)
        """At the last year end."""
        self._ceiling = np.maximum(self.reserve_share, plan.reserve_cap)
        """The cap on each path during the years of grace."""
        self.units = np.zeros_like(self.capital)
        """The variable pensions, before any top-up."""
        self.topped_up = np.zeros_like(self.capital)
        self.fixed = np.zeros_like(self.capital)
        self.paid = np.zeros(count)
        self._scratch = today.scratch
        fills = plan.reserve_from_contributions or plan.reserve_from_excess_return or plan.reserve_from_capital
        self._tops_up = bool(plan.reserve_payout_cap and (reserve or fills))
        joins = None if rules.joins_earlier_results else accounts.retires
        self.payout = (
            Dakpan(rules.spreading, rules.margin, count, plan.coverage_bounds, joins)
            if plan.spreading_method == DAKPAN
            else Memoryless(rules.spreading, rules.margin, rules.is_pooled, plan.coverage_bounds, joins)
        )
        if ledger:
            ledger.credit(slice(None), self.capital.copy(), today.deflator)
        self._retire(today, today.retired)

    @property
    def buffer(self) -> Floats:
        return self.reserve

    @property
    def benefit_units(self) -> Floats:
        """What the retired accounts were paid this year."""
        variable = self.topped_up if self._tops_up else self.units
        return variable + self.fixed if self.plan.fixed_share else variable

    def assets(self, year: Year) -> Floats:
        """Before that year's `pay`."""
        return self.reserve + self.capital.sum(axis=0) + summed(self.fixed[year.live], year.annuity[year.live])

    def pay(self, now: Year) -> None:
        """Pay benefits, collect contributions and top up."""
        rows, working, payment = now.live, now.working, now.payment
        self.opening_reserve = self.reserve.copy()
        # Before retirement only survivors are paid, at what the capital buys that year.
        np.divide(self.capital[working], now.annuity[working], out=self.units[working])
        self.capital[rows] -= np.multiply(self.units[rows], payment[rows, None], out=self._scratch[0, rows])
        self.paid = payment[rows] @ self.units[rows]
        if self.payout.is_pooled and self.rules.spreading > 1:
            self._settle_pool(now)
        if self.plan.fixed_share:
            self.paid += payment[now.retired] @ self.fixed[now.retired]
        if (contributions := self.contributions[working, now.number]).any():
            levy, collected = self.plan.reserve_from_contributions, contributions.sum() * now.price_index
            own = (1 - levy) * contributions[:, None]
            self.capital[working] += np.multiply(own, now.price_index, out=self._scratch[0, working])
            self.reserve += levy * collected
            if self.ledger:
                self.ledger.credit(working, self._scratch[0, working], now.deflator)
                self.ledger.contributions += now.deflator * collected
        if self._tops_up:
            self._top_up(now)
        if self.ledger:
            self.ledger.benefits += now.deflator * self.paid

    def earn(self, now: Year, then: Year) -> None:
        """Allocate a year's return, keep the reserve within its bounds, and set next year's benefits."""
        rows, capital = now.live, self.capital[now.live]
        equity, hedge = self.rules.life_cycle.at(self.accounts.age[rows] + now.number)
        skimmed = self.plan.reserve_from_excess_return * np.maximum(now.excess, 0)
        bands = self.ledger.bands[:, rows] if self.ledger else np.ones((1, len(equity)))
        sums = np.vstack((bands, equity)) @ capital
        held, invested, taken = sums[:-1], sums[:-1].sum(axis=0), sums[-1] * skimmed
        growth = self._growth(now, then, equity, hedge, now.excess - skimmed)
        if self.ledger:
            at_market = self._scratch[1, rows]
            if self.plan.reserve_from_excess_return:
                np.multiply(equity[:, None], skimmed, out=at_market)
                at_market += growth
                at_market *= capital
            else:
                np.multiply(growth, capital, out=at_market)
        capital *= growth
        grown = bands @ at_market if self.ledger else bands @ capital + taken
        # The reserve is invested like all capital together, and in cash once there is none.
        in_cash = now.cash - now.bond_cost
        reserve_at_market = self.reserve * np.where(invested > 0, share(grown.sum(axis=0), invested), in_cash)
        if self.ledger:
            self._book_gains(self.ledger, now, then, held, grown, reserve_at_market)
        self.reserve = reserve_at_market + taken
        self._release_ended(now)
        self._floor(now)
        self._cap(now)
        self.payout.adjust(then, now.retired, self.units[now.retired], self.capital[now.retired])
        if self.ledger:
            self.ledger.credit(rows, np.subtract(capital, at_market, out=at_market), then.deflator)
        self._retire(then, slice(self.accounts.retired(now.number), self.accounts.retired(then.number)))

    def _growth(self, now: Year, then: Year, equity: Floats, hedge: Floats, excess: Floats) -> Floats:
        """1 + R0 + β(RA − R0) + w × `excess` − (1 − w) × the cost of bonds."""
        rows, (growth, other) = now.live, self._scratch[:, now.live]
        has_ended = self.accounts.last_year[rows] <= now.number
        hedge = np.where(has_ended, 0, hedge)
        # An account without later payments has no annuity to follow; the 1 keeps its divisor from zero.
        np.subtract(now.annuity[rows], (now.payment[rows] - has_ended)[:, None], out=other)
        np.divide(then.annuity[rows], other, out=growth)
        growth *= hedge[:, None]
        weights = np.column_stack((1 - hedge, equity, np.maximum(1 - equity, 0)))
        growth += np.matmul(weights, np.vstack((now.cash, excess, np.full(len(excess), -now.bond_cost))), out=other)
        return growth

    def _book_gains(self, ledger: Ledger, now: Year, then: Year, held: Floats, grown: Floats, reserve: Floats) -> None:
        own = then.deflator * grown - now.deflator * held
        if self.plan.fixed_share:
            rows = now.retired
            per_unit = then.deflator * then.annuity[rows] - now.deflator * (now.annuity[rows] - now.payment[rows, None])
            own += ledger.bands[:, rows] @ (self.fixed[rows] * per_unit)
        on_buffer = then.deflator * reserve - now.deflator * self.reserve
        # The control's weight fades with time: an early result has longer to reach members through the reserve.
        ledger.book_gains(on_buffer, own, held * (then.deflator * now.excess), math.exp(-now.number / _FADING_YEARS))

    def _settle_pool(self, now: Year) -> None:
        """While a loss is being spread, the very old are paid more than they hold. The pool bears that."""
        capital = self.capital[now.retired]
        if not len(overdrawn := np.flatnonzero(capital.min(axis=1) < 0)):
            return
        rows = slice(now.retired.start, now.retired.start + overdrawn[-1] + 1)
        refill = np.maximum(-self.capital[rows], 0)
        self.capital[rows] += refill
        held = capital.sum(axis=0)
        kept = share(np.maximum(held - refill.sum(axis=0), 0), held)
        if self.ledger:
            self.ledger.credit(rows, refill, now.deflator)
            taken = np.multiply(capital, (kept - 1) * now.deflator, out=self._scratch[0, now.retired])
            self.ledger.credited[now.retired] += taken
        capital *= kept

    def _top_up(self, now: Year) -> None:
        rows, payment = now.retired, now.payment[now.retired]
        fall = np.subtract(self.topped_up[rows], self.units[rows], out=self._scratch[0, rows])
        np.maximum(fall, np.zeros(len(self.reserve)), out=fall)  # A row of zeros is quicker than the scalar 0.
        needed = payment @ fall
        spent = np.minimum(needed, self.plan.reserve_payout_cap * np.maximum(self.reserve, 0))
        fall *= share(spent, needed)
        np.add(self.units[rows], fall, out=self.topped_up[rows])
        self.reserve -= spent
        self.paid += spent
        if self.ledger:
            self.ledger.credit(rows, np.multiply(fall, payment[:, None], out=fall), now.deflator)

    def _release_ended(self, now: Year) -> None:
        """Capital that nobody is left to receive stays in the pool or, without one, goes to the reserve."""
        rows = now.retired
        if self.payout.is_pooled:
            goes_on = self.accounts.last_year[rows] > now.number
            if goes_on[-1:].any() and self.units[rows.stop - 1].min() > 0:  # As usual, the youngest settles it.
                return
            is_empty = goes_on @ self.units[rows] <= 0
            ended: Any = rows, np.flatnonzero(is_empty)
            self.reserve[is_empty] += self.capital[ended].sum(axis=0)
        else:
            ended = rows.start + np.flatnonzero(self.accounts.last_year[rows] <= now.number)
            self.reserve += self.capital[ended].sum(axis=0)
        self.capital[ended] = 0

    def _floor(self, now: Year) -> None:
        """Negative capital is refilled from the reserve, and then from the others."""
        if (capital := self.capital[now.live]).min(initial=0) < 0:
            self.reserve += np.minimum(capital, 0).sum(axis=0)
            np.maximum(capital, 0, out=capital)
        if self.reserve.min() < 0:
            self._hand_out(now, np.minimum(self.reserve, 0), capital.sum(axis=0))

    def _cap(self, now: Year) -> None:
        """A reserve that started above a cap is bound by it for good once it has been down to it (Pw 150n(9))."""
        own = self.plan.reserve_cap
        if not self.reserve.any():
            self.reserve_share, self._ceiling[:] = np.zeros(len(self.reserve)), own
            return
        held = self.capital[now.live].sum(axis=0)
        total = self.reserve + held
        for level in (max(own, RESERVE_CAP), own):
            np.minimum(self._ceiling, level, out=self._ceiling, where=self.reserve <= level * total)
        cap = self._ceiling if now.number < self.rules.years_of_grace else own
        if (excess := np.maximum(self.reserve - cap * np.maximum(total, 0), 0)).any():
            self._hand_out(now, excess, held)
        self.reserve_share = np.where(total > self.reserve, share(self.reserve, total), np.nan)

    def _hand_out(self, now: Year, amount: Floats, total: Floats) -> None:
        """From the reserve, in proportion to the `total` capital; a negative amount takes no more than there is."""
        amount = np.where(total > 0, np.maximum(amount, -total), 0)
        self.capital[now.live] *= 1 + share(amount, total)
        self.reserve -= amount

    def _retire(self, year: Year, rows: slice) -> None:
        capital, plan = self.capital[rows], self.plan
        if plan.fixed_share:
            self.fixed[rows] = share(plan.fixed_share * capital, year.annuity[rows])
            capital *= 1 - plan.fixed_share
        if plan.reserve_from_capital and year.number:
            levied = plan.reserve_from_capital * capital
            capital -= levied
            self.reserve += levied.sum(axis=0)
            if self.ledger:
                self.ledger.credit(rows, -levied, year.deflator)
        self.units[rows] = share(capital, self.payout.entry_price(year, rows))
