"""The old scheme under the financieel toetsingskader: indexation, catching up, the recovery plan and cuts."""

import numpy as np

from xlpension.model.arrays import Floats
from xlpension.model.transition.accounts import Accounts, padded
from xlpension.model.transition.ledger import Ledger
from xlpension.model.transition.market import Year, share, summed
from xlpension.model.transition.plan import Plan

INDEXATION_FLOOR = 1.1
NET_EQUITY_PARAMETER = 0.052
CATCH_UP_SHARE = 0.2
RECOVERY_YEARS = 10
READINGS_BELOW_MINIMUM = 6
_SATURATED = 2


class Ftk:
    """The fund on `count` paths. Each year call `pay`, then `earn`.

    Indexation and cuts treat all accrued accounts alike, so those share one row of units. Only the accounts for future
    service, which accrue at different times, have a row each.
    """

    def __init__(
        self, accounts: Accounts, plan: Plan, assets: float, today: Year, ledger: Ledger | None = None
    ) -> None:
        count = today.annuity.shape[1]
        self.plan, self.ledger = plan, ledger
        self._is_accrued, self._service = accounts.is_accrued, np.flatnonzero(~accounts.is_accrued)
        self._rows_before = [0, *np.cumsum(~accounts.is_accrued).tolist()]
        self._row_of = np.where(accounts.is_accrued, -1, self._rows_before[:-1])
        self.accrual = plan.accrual_rate * padded(accounts.service[self._service], plan.years + 1)
        self.contributions = plan.old_contribution_rate * padded(accounts.base, plan.years + 1).sum(axis=0)
        self._units = np.zeros((len(self._service) + 1, count))
        """A row for each account for future service, and last the row of the accrued accounts."""
        self._units[-1] = 1
        self._fully_indexed = self._units * (1 + plan.old_arrears)
        """The units had no indexation been missed and nothing been cut."""
        self._bands = ledger.bands if ledger else np.ones((1, len(accounts)))
        self._annuity = np.zeros((len(self._service), count))
        self._look_up(today, today.live)
        self.assets, self.provision = np.full(count, float(assets)), self._accrued_annuity.sum(axis=0)
        self.readings_below = np.where(self.funding < plan.minimum_funding, plan.years_below_minimum + 1, 0)
        self.paid = np.zeros(count)
        self._scratch = today.scratch[0]
        self._by_account = np.zeros((len(accounts), count))
        self._credited = np.zeros_like(self._units)
        """The units at the last year end, before the adjustment."""
        self._service_credits = np.zeros_like(self._annuity)
        self._accrued_flows = accounts.flows[accounts.is_accrued]
        self._credits_by_year = np.zeros((accounts.flows.shape[1], count))
        """What the accrued accounts are credited for each euro that they are to be paid in a year."""

    @property
    def funding(self) -> Floats:
        """NaN once nothing is owed."""
        return share(self.assets, self.provision, np.nan)

    @property
    def buffer(self) -> Floats:
        return self.assets - self.provision

    @property
    def units(self) -> Floats:
        """By account."""
        return self._units[self._row_of]

    @property
    def benefit_units(self) -> Floats:
        """What the retired accounts were paid this year."""
        rows = self._retired
        np.take(self._units, self._row_of[rows], axis=0, out=self._by_account[rows], mode="wrap")
        return self._by_account

    def pay(self, now: Year) -> None:
        """Collect contributions, add the year's accrual and pay benefits."""
        self.opening_funding, self._retired = self.funding, now.retired
        rows = self._in_service(now.working)
        if (accrual := self.accrual[rows, now.number]).any():
            added = np.multiply(accrual[:, None], now.price_index, out=self._scratch[rows])
            self._units[rows] += added
            self._fully_indexed[rows] += added
        collected = self.contributions[now.number] * now.price_index
        self.paid = self._weighted(now.payment[None], now.live)[0]
        self.assets += collected - self.paid
        if self.ledger:
            self.ledger.benefits += now.deflator * self.paid
            self.ledger.contributions += now.deflator * collected

    def earn(self, now: Year, then: Year) -> None:
        """A year's return, and then the indexation or the cut."""
        rows, plan, invested = now.live, self.plan, self.assets
        if self.ledger:
            self._credit(now)
        held = self._values(rows) - self._weighted(self._bands * now.payment, rows)
        self._look_up(then, slice(min(rows.start, then.live.start), max(rows.stop, then.live.stop)))
        grown = self._values(rows)
        hedged, self.provision = held.sum(axis=0), grown.sum(axis=0)
        equity = np.where(self.provision > 0, plan.old_equity, 0)
        self.assets = invested * (now.cash + equity * now.excess - np.maximum(1 - equity, 0) * now.bond_cost)
        self.assets += plan.old_hedge * (self.provision - hedged * now.cash)
        if self.ledger:
            gains = then.deflator * grown - now.deflator * held
            on_buffer = then.deflator * self.assets - now.deflator * invested - gains.sum(axis=0)
            # The control's weight: the richer the fund, the less of a result reaches the members.
            weight = np.clip(_SATURATED - np.nan_to_num(self.opening_funding), 0, 1)
            self.ledger.book_gains(on_buffer, gains, held * (then.deflator * now.excess), weight)
        self._adjust(rows, then, np.maximum(then.price_index / now.price_index - 1, 0))

    def close(self, year: Year) -> None:
        """At the horizon, credit the last adjustment and enter all credits in the ledger."""
        if self.ledger:
            self._credit(year)
            self.ledger.credited[self._service] += self._service_credits
            self.ledger.credited[self._is_accrued] += self._accrued_flows @ self._credits_by_year

    def _in_service(self, accounts: slice) -> slice:
        """The rows of the accounts for future service among these."""
        return slice(self._rows_before[accounts.start], self._rows_before[accounts.stop])

    def _look_up(self, year: Year, accounts: slice) -> None:
        """That year's annuities: of each account for future service, and by band of the accrued accounts together."""
        rows = self._in_service(accounts)
        np.take(year.annuity, self._service[rows], axis=0, out=self._annuity[rows], mode="wrap")
        self._accrued_annuity = (self._bands * self._is_accrued) @ year.flows @ year.prices

    def _weighted(self, weights: Floats, accounts: slice) -> Floats:
        """`weights` @ `units`."""
        rows = self._in_service(accounts)
        total = np.outer(weights @ self._is_accrued, self._units[-1])
        if rows.start < rows.stop:
            total += weights[:, self._service[rows]] @ self._units[rows]
        return total

    def _values(self, accounts: slice) -> Floats:
        """By band, at the annuities that were last looked up."""
        rows, units = self._in_service(accounts), self._units
        values = self._accrued_annuity * units[-1]
        if len(values) == 1:
            return values + summed(units[rows], self._annuity[rows])
        each = np.multiply(units[rows], self._annuity[rows], out=self._scratch[rows])
        return values + self._bands[:, self._service[rows]] @ each

    def _credit(self, year: Year) -> None:
        """Credit what indexation, cuts and accrual have added since the last year end."""
        rows = self._in_service(year.live)
        added = np.subtract(self._units[rows], self._credited[rows], out=self._credited[rows])
        added *= self._annuity[rows]
        added *= year.deflator
        self._service_credits[rows] += added
        ahead = self._credits_by_year[year.number : year.number + len(year.prices)]
        ahead += year.prices[: len(ahead)] * ((self._units[-1] - self._credited[-1]) * year.deflator)
        self._credited[rows], self._credited[-1] = self._units[rows], self._units[-1]

    def _adjust(self, accounts: slice, year: Year, inflation: Floats) -> None:
        service, provision = self._in_service(accounts), self.provision
        # A fund that owes nothing has NaN for its ratios, so that no comparison holds.
        policy = (np.where(np.isnan(self.opening_funding), self.funding, self.opening_funding) + self.funding) / 2
        ahead = np.arange(year.flows.shape[1])
        weights = ((1 + max(self.plan.inflation, 0)) ** (ahead + 1) - 1) / (1 + NET_EQUITY_PARAMETER) ** ahead
        sums = self._weighted(np.vstack((year.flows @ weights, year.flows[:, :RECOVERY_YEARS].T)), accounts)
        lasting_indexation, coming = sums[0], sums[1:] * year.prices[:RECOVERY_YEARS]

        above = np.where(policy > INDEXATION_FLOOR, (policy - INDEXATION_FLOOR) * provision, 0)
        granted = np.where(above > 0, np.minimum(share(above, lasting_indexation, 1), 1), 0)
        factor = (1 + granted * inflation) * self._kept(policy, coming, year)
        units, target = self._units, self._fully_indexed
        for rows in (service, -1):
            target[rows] *= 1 + inflation

        needed = np.maximum(INDEXATION_FLOOR * provision + lasting_indexation, self.plan.required_funding * provision)
        room = np.where(above > 0, CATCH_UP_SHARE * np.maximum(policy * provision - factor * needed, 0), 0)
        if_indexed = summed(target[service], self._annuity[service]) + target[-1] * self._accrued_annuity.sum(axis=0)
        arrears = if_indexed - factor * provision
        caught_up = np.minimum(share(room, arrears), 1)

        # The new units are factor × units + caught_up × (target − factor × units).
        for rows in (service, -1):
            units[rows] *= factor * (1 - caught_up)
            units[rows] += np.multiply(target[rows], caught_up, out=self._scratch[rows])
        self.provision = factor * provision + caught_up * arrears

    def _kept(self, policy: Floats, coming: Floats, year: Year) -> Floats:
        """What the cuts leave of each pension. `coming` is the value of each of the next ten years' payments."""
        plan, funding = self.plan, self.funding
        risk_free = year.prices[RECOVERY_YEARS] ** (-1 / RECOVERY_YEARS) - 1
        growth = 1 + plan.old_equity * np.maximum(NET_EQUITY_PARAMETER - risk_free, 0)
        discounts = np.exp(np.outer(-np.arange(RECOVERY_YEARS + 1), np.log(growth)))
        at_end = plan.required_funding * (self.provision - coming.sum(axis=0))
        affordable = share(self.assets, summed(coming, discounts[:-1]) + at_end * discounts[-1], 1)
        kept = np.where(policy < plan.required_funding, 1 - np.clip(1 - affordable, 0, 1) / RECOVERY_YEARS, 1)

        self.readings_below = np.where(policy < plan.minimum_funding, self.readings_below + 1, 0)
        overdue = (self.readings_below >= READINGS_BELOW_MINIMUM) & (funding < plan.minimum_funding)
        forced = overdue | (self.assets < kept * coming[0])
        self.readings_below[forced] = 0
        return np.where(forced, np.fmin(kept, np.maximum(funding, 0) / plan.minimum_funding), kept)
