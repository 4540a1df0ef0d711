"""The old scheme under the financieel toetsingskader: the order in which a year applies the rules of `_ftk_rules`."""

import numpy as np

from xlpension.law import LAW, Law
from xlpension.model.arrays import Bools, Floats
from xlpension.model.transition import _ftk_rules as rule
from xlpension.model.transition._scheme import Books, Flows, Holding, Scheme
from xlpension.model.transition.accounts import Accounts, padded
from xlpension.model.transition.market import ANNUITY_GROWTH, Year, annuity_growth, share, summed
from xlpension.model.transition.plan import Plan

INDEXATION_FLOOR, NET_EQUITY_PARAMETER, CATCH_UP_SHARE = LAW.indexation_floor, LAW.net_equity_return, LAW.catch_up_share
RECOVERY_YEARS, READINGS_BELOW_MINIMUM = LAW.recovery_years, LAW.readings_below_minimum


class Ftk(Scheme):
    """Without `members`, all have the plan's arrears, and those with future service are the employees."""

    def __init__(
        self,
        accounts: Accounts,
        plan: Plan,
        assets: float,
        today: Year,
        ledger: Books | None = None,
        law: Law = LAW,
        members: rule.Membership | None = None,
    ) -> None:
        count, policy = today.annuity.shape[1], rule.Policy.of(plan)
        members = members or rule.Membership(np.full(len(accounts), plan.old_arrears), ~accounts.is_accrued)
        self.plan, self.policy, self.law, self.ledger = plan, policy, law, ledger
        self.accrual = policy.accrual_rate * padded(accounts.service, plan.years + 1)
        self.contributions = policy.contribution * padded(accounts.base, plan.years + 1).sum(axis=0)
        self._years_in_service = accounts.retires * members.is_employed
        self.units = np.outer(accounts.is_accrued, np.ones(count))
        """With all cuts taken in full."""
        self._fully_indexed = self.units * (1 + members.arrears[:, None])
        """The units had no indexation been missed and nothing been cut."""
        self._phasing = np.ones((policy.cut_years, count))
        """The benefits in 0, 1, … years for each unit. It exceeds 1 while a cut is being phased in."""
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
        return self.units * self._phasing[0] if self._is_phasing else self.units

    @property
    def _is_phasing(self) -> bool:
        return bool(self._phasing[0].max() > 1)

    def pay(self, now: Year) -> None:
        """Collect contributions, add the year's accrual and pay benefits."""
        self.opening_funding, rows = self.funding, now.working
        self.collected = self.contributions[now.number] * now.wage_index
        if (accrual := self.accrual[rows, now.number]).any():
            per_accrual = now.wage_index * self._covered(accrual, now)
            added = np.multiply(accrual[:, None], per_accrual, out=now.scratch[0, rows])
            self.units[rows] += added
            self._fully_indexed[rows] += added
            self.provision = self.provision + (accrual @ _annuity(now, rows, self._phasing)) * per_accrual
        self.paid = (now.payment[now.live] @ self.units[now.live]) * self._phasing[0]
        self.assets = self.assets + self.collected - self.paid
        self.provision = self.provision - self.paid

    def _covered(self, accrual: Floats, now: Year) -> Floats | float:
        if not self.policy.covers_accrual:
            return 1
        rows, rate = now.working, self.policy.premium_rate
        annuity = now.annuity[rows] if rate is None else rule.annuity_at_flat_rate(now.flows[rows], rate)
        return rule.covered_accrual(self.collected, (accrual @ annuity) * now.wage_index)

    def _invest(self, now: Year, then: Year) -> Floats:
        self._next_annuity = _annuity(then, now.live, _a_year_on(self._phasing))
        self._provision_at_market = provision = summed(self.units[now.live], self._next_annuity)
        self._assets_at_market = rule.assets_at_market(self.assets, self.provision, provision, now, self.policy)
        return self._assets_at_market - provision

    def _end_year(self, now: Year, then: Year, buffer_at_market: Floats) -> None:
        """Index or cut, and then catch up."""
        self.assets, self.provision = self._assets_at_market, self._provision_at_market
        self._phasing = _a_year_on(self._phasing)
        rows, policy, law, provision = now.live, self.policy, self.law, self.provision
        units, fully_indexed, flows = self.units[rows], self._fully_indexed[rows], then.flows[rows]
        follows_wages = self._follows_wages(now, flows.shape[1])
        forecast = rule.ambition(np.array(policy.inflation), now.real_wage_growth, follows_wages)
        sums = np.vstack((rule.lasting_cost(flows, forecast, law), flows[:, : law.recovery_years].T)) @ units
        lasting, coming = sums[0], sums[1:] * then.prices[: law.recovery_years]
        coming[: policy.cut_years] *= self._phasing

        ratio = rule.policy_ratio(self.opening_funding, self.funding)
        ambition = rule.ambition(then.price_index / now.price_index - 1, now.real_wage_growth, follows_wages[:, :1])
        granted = rule.indexation(ratio, provision, lasting, law)
        factor = (1 + granted * ambition) * self._left_by_cuts(ratio, coming, then)
        units *= factor
        if len(factor) == 1 and policy.cut_years == 1:
            self.provision = factor[0] * provision
        else:
            self.provision = summed(units, _annuity(then, rows, self._phasing))

        if policy.catches_up:
            fully_indexed *= 1 + ambition
            # Nothing is caught up while a cut is still being phased in.
            arrears = (summed(fully_indexed, then.annuity[rows]) - self.provision) * (self._phasing[0] <= 1)
            caught_up = rule.catch_up(ratio, provision, lasting, share(self.provision, provision), arrears, policy, law)
            missed = np.subtract(fully_indexed, units, out=now.scratch[0, rows])
            units += np.multiply(missed, caught_up, out=missed)
            self.provision = self.provision + caught_up * arrears

    def _follows_wages(self, now: Year, ahead: int) -> Bools:
        """In this and each later year, by live account; a single row if it is the same for all."""
        in_service, others = self.policy.follows_wages_in_service, self.policy.follows_wages
        if in_service == others or not now.real_wage_growth:
            return np.full((1, ahead), others)
        return np.where(now.number + np.arange(ahead) < self._years_in_service[now.live, None], in_service, others)

    def _left_by_cuts(self, ratio: Floats, coming: Floats, year: Year) -> Floats:
        """The recovery plan cuts; so does the minimum, if that is overdue or next year's benefits cannot be paid."""
        policy, law, funding = self.policy, self.law, self.funding
        left = 1 - rule.recovery_cut(ratio, self.assets, self.provision, coming, year, policy, law)
        readings = rule.readings_below(self.readings_below, ratio, policy)
        is_overdue, cannot_pay = rule.is_overdue(readings, funding, policy, law), self.assets < left * coming[0]
        self.readings_below = np.where(is_overdue | cannot_pay, 0, readings)
        further = np.where(is_overdue | cannot_pay, np.fmin((1 - rule.minimum_cut(funding, policy)) / left, 1), 1)
        if policy.cut_years == 1:
            return left * further
        factors = rule.phased_cut(np.where(cannot_pay, 0, 1 - further), self.provision, coming, policy.cut_years)
        self._phasing *= share(factors, factors[-1], 1)
        return left * np.where(cannot_pay, further, factors[-1])

    def _flows(self, now: Year, then: Year, buffer_at_market: Floats) -> Flows:
        rows, units = now.live, self.units[now.live]
        if self._is_phasing:
            paid = units * self._phasing[0]
            held = units * _annuity(now, rows, self._phasing) - paid * now.payment[rows, None]
            holding = Holding(held, share(units * self._next_annuity, held, 1), id(self))
        else:
            paid, held = units, np.subtract(now.annuity[rows], now.payment[rows, None], out=now.scratch[0, rows])
            holding = Holding(np.multiply(held, units, out=held), annuity_growth(now, then), ANNUITY_GROWTH)
        return Flows([(rows, paid)], [holding], self.buffer, buffer_at_market, self.opening_funding)

    def _holdings(self, year: Year) -> Floats:
        return self.units[year.live] * _annuity(year, year.live, self._phasing)


def _annuity(year: Year, rows: slice, phasing: Floats) -> Floats:
    """The value of a unit, with what it is still paid above that while a cut is being phased in."""
    if phasing[0].max() <= 1:
        return year.annuity[rows]
    return year.annuity[rows] + year.flows[rows, : len(phasing)] @ (year.prices[: len(phasing)] * (phasing - 1))


def _a_year_on(phasing: Floats) -> Floats:
    return np.vstack((phasing[1:], phasing[-1:]))
