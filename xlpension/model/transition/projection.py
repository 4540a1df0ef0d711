"""The old and the new contract side by side, from the same assets and on the same paths."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial

from xlpension.model.arrays import Floats
from xlpension.model.cp2022.paths import Paths, PathSource
from xlpension.model.transition.ftk import Ftk
from xlpension.model.transition.ledger import Ledger
from xlpension.model.transition.market import Market, Year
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

    @cached_property
    def capital(self) -> Floats:
        """By account."""
        return self.population.in_accounts(self.opening.capital, self.opening.compensation)

    @property
    def held_back(self) -> float:
        """Own funds, the operational reserve and compensation that is not granted."""
        return self.opening.assets - self.opening.reserve - float(self.capital.sum())

    @property
    def old_scheme(self) -> partial[Ftk]:
        """Starts it, given today's prices and a ledger or None."""
        return partial(Ftk, self.population.accounts, self.rules.plan, self.opening.assets, law=self.rules.law)

    @property
    def new_scheme(self) -> partial[PremiumScheme]:
        return partial(PremiumScheme, self.population.accounts, self.rules, self.capital, self.opening.reserve)

    @property
    def near(self) -> int:
        """The number of years ahead that either scheme looks at one by one."""
        return max(self.rules.law.recovery_years, self.rules.spreading)

    def market(self, source: PathSource, equity_cost: float = 0, bond_cost: float = 0) -> Market:
        return Market(self.population.accounts, source.bonds, self.rules.plan.years, self.near, equity_cost, bond_cost)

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
