"""The old and the new contract side by side, from the same assets and on the same paths."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from xlpension.model.arrays import Floats
from xlpension.model.cp2022.parameters import Q
from xlpension.model.cp2022.paths import Paths, PathSource
from xlpension.model.transition._ftk_rules import Membership, Policy
from xlpension.model.transition.ftk import Ftk
from xlpension.model.transition.ledger import Ledger
from xlpension.model.transition.market import Market, Year, share
from xlpension.model.transition.population import Population
from xlpension.model.transition.premium_scheme import PremiumScheme
from xlpension.model.transition.rules import Rules


@dataclass(frozen=True, eq=False)
class Opening:
    """The assets on the day of the transition, and where the new contract puts them. Vectors are by cohort."""

    assets: float
    capital: Floats
    compensation: Floats
    reserve: float


@dataclass(frozen=True, eq=False)
class Projection:
    population: Population
    opening: Opening
    rules: Rules
    later_compensation: Floats | None = None
    """What the extra contribution gives each account in each of its years, in today's wages."""

    @cached_property
    def capital(self) -> Floats:
        """By account."""
        return self.population.in_accounts(self.opening.capital, self.opening.compensation)

    @cached_property
    def arrears(self) -> Floats:
        """By account: the members' missed indexation, weighted by their provisions."""
        cohorts, accounts = self.population.cohorts, self.population.accounts
        conversion, usual = cohorts.conversion, self.rules.plan.old_arrears
        if conversion.members.arrears is None:
            return np.where(accounts.is_accrued, usual, 0.0)
        own = share(cohorts.total(conversion.provision * conversion.members.arrears_or(usual)), cohorts.provision)
        return np.pad(own, (0, len(self.population.entrants)))[accounts.cohort] * accounts.is_accrued

    @property
    def held_back(self) -> float:
        """Own funds, the operational reserve and compensation that is not granted."""
        return self.opening.assets - self.opening.reserve - float(self.capital.sum())

    @property
    def old_scheme(self) -> partial[Ftk]:
        """Starts it, given today's prices and a ledger or None."""
        population, rules = self.population, self.rules
        members = Membership(self.arrears, population.is_employed)
        return partial(Ftk, population.accounts, rules.plan, self.opening.assets, law=rules.law, members=members)

    @property
    def old_scheme_key(self) -> Hashable:
        """On the same accounts, projections with the same key have the same old scheme."""
        members = self.arrears.tobytes(), self.population.is_employed.tobytes()
        return Policy.of(self.rules.plan), self.opening.assets, id(self.rules.law), members

    @property
    def new_scheme(self) -> partial[PremiumScheme]:
        start = self.population.accounts, self.rules, self.capital, self.opening.reserve
        return partial(PremiumScheme, *start, compensation=self.later_compensation)

    @property
    def near(self) -> int:
        """The number of years ahead that either scheme looks at one by one."""
        return max(self.rules.law.recovery_years, self.rules.spreading)

    def market(self, source: PathSource, equity_cost: float = 0, bond_cost: float = 0) -> Market:
        """Under P wages follow prices, as the uniform method asks (Regeling Pw 14a–14e)."""
        plan = self.rules.plan
        rates = equity_cost, bond_cost, plan.real_wage_growth if source.measure == Q else 0
        return Market(self.population.accounts, source.bonds, plan.years, self.near, *rates)

    def walk(
        self, market: Market, paths: Paths, ledgers: tuple[Ledger, Ledger] | tuple[None, None] = (None, None)
    ) -> Iterator[tuple[Year, Ftk, PremiumScheme]]:
        """Both contracts just after each year's payments. With ledgers, the year at the horizon is not paid."""
        years = market.walk(paths)
        now = next(years)
        old, new = self.old_scheme(now, ledgers[0]), self.new_scheme(now, ledgers[1])
        for then in years:
            old.pay(now)
            new.pay(now)
            yield now, old, new
            old.earn(now, then)
            new.earn(now, then)
            now = then
        if ledgers[0] is None:
            old.pay(now)
            new.pay(now)
        old.close(now)
        new.close(now)
        yield now, old, new
