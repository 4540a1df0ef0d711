"""The solidaire and the flexibele premieregeling: the order in which a year applies the rules of `_premium_rules`."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from xlpension.model.arrays import Floats
from xlpension.model.transition import _premium_rules as rule
from xlpension.model.transition._scheme import Books, Flows, Holding, Scheme
from xlpension.model.transition.accounts import Accounts, padded
from xlpension.model.transition.market import ANNUITY_GROWTH, Year, annuity_growth, share, summed, total
from xlpension.model.transition.payout import Dakpan, Memoryless
from xlpension.model.transition.plan import DAKPAN, PENSIONERS
from xlpension.model.transition.rules import Rules


class _Cap(NamedTuple):
    level: float
    is_of_pensioners: bool
    during_grace: Floats
    """By path. It starts at the reserve's opening share, if that is higher."""


def _caps(rules: Rules, reserve: float, capital: Floats, accounts: Accounts, count: int) -> list[_Cap]:
    """The fund's own cap and, where that does not imply it, the law's on all capital."""
    own, is_of_pensioners = rules.plan.reserve_cap, rules.plan.reserve_base == PENSIONERS
    caps = [(own, is_of_pensioners)]
    if is_of_pensioners or own < rules.law.reserve_cap:
        caps.append((max(own, rules.law.reserve_cap), False))
    return [
        _Cap(level, whose, np.full(count, max(level, opening_share(reserve, capital, accounts, whose))))
        for level, whose in caps
    ]


def opening_share(reserve: float, capital: Floats, accounts: Accounts, is_of_pensioners: bool = False) -> float:
    """Of the reserve in itself and the `capital` of all accounts, or of those of the pensioners."""
    held = capital[accounts.retires == 0] if is_of_pensioners else capital
    return reserve / (reserve + float(held.sum())) if reserve else 0.0


class PremiumScheme(Scheme):
    """Both contracts take the same yearly step, with different `Rules`, from each account's `capital`."""

    def __init__(
        self,
        accounts: Accounts,
        rules: Rules,
        capital: Floats,
        reserve: float,
        today: Year,
        ledger: Books | None = None,
        compensation: Floats | None = None,
    ) -> None:
        count, plan = today.annuity.shape[1], rules.plan
        self.accounts, self.rules, self.plan, self.ledger = accounts, rules, plan, ledger
        self.contributions = plan.contribution * padded(accounts.base, plan.years + 1)
        self.compensation = padded(accounts.base[:, :0] if compensation is None else compensation, plan.years + 1)
        self.capital = np.repeat(capital[:, None], count, axis=1)
        self.reserve = np.full(count, float(reserve))
        self.opening_share = opening_share(reserve, capital, accounts)
        self.reserve_share = np.full(count, self.opening_share)
        """At the last year end."""
        self._caps = _caps(rules, reserve, capital, accounts, count)
        self.units, self.topped_up, self.fixed = (np.zeros(self.capital.shape) for __ in range(3))
        """The variable pensions before and after the top-up, and the fixed pensions."""
        self.paid = self.collected = np.zeros(count)
        fills = plan.reserve_from_contributions or plan.reserve_from_excess_return or plan.reserve_from_capital
        self._tops_up = bool(plan.reserve_payout_cap and (reserve or fills))
        joins = None if rules.joins_earlier_results else accounts.retires
        self.payout = (
            Dakpan(rules.spreading, rules.margin, count, plan.coverage_bounds, joins)
            if plan.spreading_method == DAKPAN
            else Memoryless(rules.spreading, rules.margin, rules.is_pooled, plan.coverage_bounds, joins)
        )
        self._retire(today, today.retired)

    @property
    def buffer(self) -> Floats:
        return self.reserve

    @property
    def benefit_units(self) -> Floats:
        return self._variable_units + self.fixed if self.plan.fixed_share else self._variable_units

    @property
    def _variable_units(self) -> Floats:
        return self.topped_up if self._tops_up else self.units

    def assets(self, year: Year) -> Floats:
        """Before that year's `pay`."""
        return self.reserve + self._holdings(year).sum(axis=0)

    def pay(self, now: Year) -> None:
        """Pay benefits, collect contributions and top up."""
        rows, working, retired, payment, plan = now.live, now.working, now.retired, now.payment, self.plan
        self.opening_reserve = self.reserve
        # Before retirement only survivors are paid, at what the capital buys that year.
        np.divide(self.capital[working], now.annuity[working], out=self.units[working])
        self.capital[rows] -= np.multiply(self.units[rows], payment[rows, None], out=now.scratch[0, rows])
        self.paid = payment[rows] @ self.units[rows]
        if self.payout.is_pooled and self.rules.spreading > 1:
            rule.bear_overdrafts(self.capital[retired])
        if plan.fixed_share:
            self.paid += payment[retired] @ self.fixed[retired]

        contributions, compensation = (each[working, now.number] for each in (self.contributions, self.compensation))
        self.collected = (contributions + compensation).sum() * now.wage_index
        if self.collected.any():
            levy = rule.levy_on_contributions(contributions, plan.reserve_from_contributions)
            own = contributions - levy + compensation
            self.capital[working] += np.multiply(own[:, None], now.wage_index, out=now.scratch[0, working])
            self.reserve = self.reserve + levy.sum() * now.wage_index

        if self._tops_up:
            available = plan.reserve_payout_cap * np.maximum(self.reserve, 0)
            spent = rule.top_up(self.topped_up[retired], self.units[retired], payment[retired], available)
            self.reserve, self.paid = self.reserve - spent, self.paid + spent

    def _invest(self, now: Year, then: Year) -> Floats:
        """The reserve is invested like all capital together, and in cash once there is none."""
        life_cycle, capital = self.rules.life_cycle, self.capital[now.live]
        equity, hedge = life_cycle.at(self.accounts.age[now.live] + now.number)
        self._equity, self._mix = equity, (equity.tobytes(), hedge.tobytes())
        self._growth = now.once(self._mix, partial(rule.capital_growth, now, then, equity, hedge))
        invested, self._in_equity = total(capital), equity @ capital
        if not self.reserve.any():
            return self.reserve
        mean_growth = share(summed(capital, self._growth), invested)
        return self.reserve * np.where(invested > 0, mean_growth, now.cash - now.bond_cost)

    def _end_year(self, now: Year, then: Year, buffer_at_market: Floats) -> None:
        """Allocate the return, keep the capitals and the reserve within their bounds, and set next year's benefits."""
        capital, rate = self.capital[now.live], self.plan.reserve_from_excess_return
        levy = rule.levy_on_excess_return(now, rate)
        capital *= now.once((self._mix, rate), partial(self._growth_after, levy)) if rate else self._growth
        self.reserve = buffer_at_market + levy * self._in_equity
        self._release_ended(now)
        # Negative capital is refilled from the reserve, and then from the others.
        if capital.min(initial=0) < 0:
            self.reserve -= rule.refill_negative(capital)
        if self.reserve.min() < 0:
            self.reserve -= rule.hand_out(capital, np.minimum(self.reserve, 0), total(capital))
        self._cap(now)
        self.payout.adjust(then, now.retired, self.units[now.retired], self.capital[now.retired])
        self._retire(then, slice(self.accounts.retired(now.number), self.accounts.retired(then.number)))

    def _growth_after(self, levy: Floats, out: Floats) -> None:
        np.subtract(self._growth, np.multiply(self._equity[:, None], levy, out=out), out=out)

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

    def _cap(self, now: Year) -> None:
        if not self.reserve.any():
            self.reserve_share = np.zeros(len(self.reserve))
            for cap in self._caps:
                cap.during_grace[:] = cap.level
            return
        all_held = total(self.capital[now.live])
        for level, is_of_pensioners, during_grace in self._caps:
            capital = self.capital[now.retired if is_of_pensioners else now.live]
            held = total(capital) if is_of_pensioners else all_held
            during_grace[:] = rule.cap_during_grace(during_grace, self.reserve, held, level)
            excess = rule.above_cap(
                self.reserve, held, during_grace if now.number < self.rules.years_of_grace else level
            )
            if excess.any():
                handed_out = rule.hand_out(capital, excess, held)
                self.reserve, all_held = self.reserve - handed_out, all_held + handed_out
        self.reserve_share = np.where(all_held > 0, share(self.reserve, self.reserve + all_held), np.nan)

    def _retire(self, year: Year, rows: slice) -> None:
        capital, plan = self.capital[rows], self.plan
        if plan.fixed_share:
            self.fixed[rows] = rule.fixed_pension(capital, year.annuity[rows], plan.fixed_share)
        if plan.reserve_from_capital and year.number:
            self.reserve += rule.levy_on_capital(capital, plan.reserve_from_capital)
        self.units[rows] = share(capital, self.payout.entry_price(year, rows))

    def _flows(self, now: Year, then: Year, buffer_at_market: Floats) -> Flows:
        working, retired = now.working, now.retired
        paid = [(working, self.units[working]), (retired, self._variable_units[retired])]
        holdings = [Holding(self.capital[now.live], self._growth, self._mix)]
        if self.plan.fixed_share:
            held = self.fixed[now.live] * (now.annuity[now.live] - now.payment[now.live, None])
            paid.append((retired, self.fixed[retired]))
            holdings.append(Holding(held, annuity_growth(now, then), ANNUITY_GROWTH))
        return Flows(paid, holdings, self.reserve, buffer_at_market)

    def _holdings(self, year: Year) -> Floats:
        return self.capital[year.live] + self.fixed[year.live] * year.annuity[year.live]
