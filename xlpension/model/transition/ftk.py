"""The old scheme under the financieel toetsingskader: the order in which a year applies the rules of `_ftk_rules`."""

import numpy as np

from xlpension.law import LAW, Law
from xlpension.model.arrays import Floats
from xlpension.model.transition import _ftk_rules as rule
from xlpension.model.transition._scheme import Books, Flows, Holding, Scheme
from xlpension.model.transition.accounts import Accounts, padded
from xlpension.model.transition.market import ANNUITY_GROWTH, Year, annuity_growth, share, summed
from xlpension.model.transition.plan import Plan

INDEXATION_FLOOR, NET_EQUITY_PARAMETER, CATCH_UP_SHARE = LAW.indexation_floor, LAW.net_equity_return, LAW.catch_up_share
RECOVERY_YEARS, READINGS_BELOW_MINIMUM = LAW.recovery_years, LAW.readings_below_minimum


class Ftk(Scheme):
    def __init__(
        self, accounts: Accounts, plan: Plan, assets: float, today: Year, ledger: Books | None = None, law: Law = LAW
    ) -> None:
        count, policy = today.annuity.shape[1], rule.Policy.of(plan)
        self.plan, self.policy, self.law, self.ledger = plan, policy, law, ledger
        self.accrual = policy.accrual_rate * padded(accounts.service, plan.years + 1)
        self.contributions = policy.contribution * padded(accounts.base, plan.years + 1).sum(axis=0)
        self.units = np.outer(accounts.is_accrued, np.ones(count))
        self._fully_indexed = self.units * (1 + policy.arrears)
        """The units had no indexation been missed and nothing been cut."""
        self.assets = np.full(count, float(assets))
        self.provision = summed(self.units[today.live], today.annuity[today.live])
        self.readings_below = np.where(self.funding < policy.minimum_funding, policy.years_below_minimum + 1, 0)
        self.paid = self.collected = np.zeros(count)

    @property
    def funding(self) -> Floats:
        """NaN once nothing is owed."""
        return share(self.assets, self.provision, np.nan)

    @property
    def buffer(self) -> Floats:
        return self.assets - self.provision

    @property
    def benefit_units(self) -> Floats:
        return self.units

    def pay(self, now: Year) -> None:
        """Collect contributions, add the year's accrual and pay benefits."""
        self.opening_funding, rows = self.funding, now.working
        self.collected = self.contributions[now.number] * now.price_index
        if (accrual := self.accrual[rows, now.number]).any():
            added = np.multiply(accrual[:, None], now.price_index, out=now.scratch[0, rows])
            self.units[rows] += added
            self._fully_indexed[rows] += added
            self.provision = self.provision + (accrual @ now.annuity[rows]) * now.price_index
        self.paid = now.payment[now.live] @ self.units[now.live]
        self.assets = self.assets + self.collected - self.paid
        self.provision = self.provision - self.paid

    def _invest(self, now: Year, then: Year) -> Floats:
        self._provision_at_market = provision = summed(self.units[now.live], then.annuity[now.live])
        self._assets_at_market = rule.assets_at_market(self.assets, self.provision, provision, now, self.policy)
        return self._assets_at_market - provision

    def _end_year(self, now: Year, then: Year, buffer_at_market: Floats) -> None:
        """Index or cut, and then catch up."""
        self.assets, self.provision = self._assets_at_market, self._provision_at_market
        rows, policy, law, provision = now.live, self.policy, self.law, self.provision
        units, fully_indexed, flows = self.units[rows], self._fully_indexed[rows], then.flows[rows]
        ratio = rule.policy_ratio(self.opening_funding, self.funding)
        sums = np.vstack((rule.lasting_cost(flows, policy.inflation, law), flows[:, : law.recovery_years].T)) @ units
        lasting, coming = sums[0], sums[1:] * then.prices[: law.recovery_years]

        ambition = np.maximum(then.price_index / now.price_index - 1, 0)
        granted = rule.indexation(ratio, provision, lasting, law)
        factor = (1 + granted * ambition) * (1 - self._cut(ratio, coming, then))
        fully_indexed *= 1 + ambition

        arrears = summed(fully_indexed, then.annuity[rows]) - factor * provision
        caught_up = rule.catch_up(ratio, provision, lasting, factor, arrears, policy, law)
        # The new units are factor × units + caught_up × (fully indexed − factor × units).
        units *= factor * (1 - caught_up)
        units += np.multiply(fully_indexed, caught_up, out=now.scratch[0, rows])
        self.provision = factor * provision + caught_up * arrears

    def _cut(self, ratio: Floats, coming: Floats, year: Year) -> Floats:
        """That of the recovery plan, or that to the minimum if it is overdue or next year's benefits cannot be paid."""
        policy, law, funding = self.policy, self.law, self.funding
        cut = rule.recovery_cut(ratio, self.assets, self.provision, coming, year, policy, law)
        readings = rule.readings_below(self.readings_below, ratio, policy)
        is_forced = rule.is_overdue(readings, funding, policy, law) | (self.assets < (1 - cut) * coming[0])
        self.readings_below = np.where(is_forced, 0, readings)
        return np.where(is_forced, np.fmax(cut, rule.minimum_cut(funding, policy)), cut)

    def _flows(self, now: Year, then: Year, buffer_at_market: Floats) -> Flows:
        rows = now.live
        held = np.subtract(now.annuity[rows], now.payment[rows, None], out=now.scratch[0, rows])
        held *= self.units[rows]
        holding = Holding(held, annuity_growth(now, then), ANNUITY_GROWTH)
        return Flows([(rows, self.units[rows])], [holding], self.buffer, buffer_at_market, self.opening_funding)

    def _holdings(self, year: Year) -> Floats:
        return self.units[year.live] * year.annuity[year.live]
