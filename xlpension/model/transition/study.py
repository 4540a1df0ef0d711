"""One conversion taken through both contracts: the starting capitals, the market values and the cohorts' table."""

import datetime as dt
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlpension.law import Law, law_on
from xlpension.model.arrays import Columns, Floats
from xlpension.model.cp2022.paths import PathSource
from xlpension.model.standard_rule.rule import Conversion, apply_rule
from xlpension.model.standard_rule.terms import YES, Terms
from xlpension.model.transition.cohorts import Cohorts
from xlpension.model.transition.compensation import compensation_from_contributions, suggested_compensation, to_cohorts
from xlpension.model.transition.expectations import Expectations, expectations, expectations_together
from xlpension.model.transition.life_cycle import LifeCycle
from xlpension.model.transition.market import share
from xlpension.model.transition.plan import VBA, Plan
from xlpension.model.transition.population import Population, closed, has_same_population, population_of
from xlpension.model.transition.projection import Opening, Projection
from xlpension.model.transition.rules import Rules, rules_for
from xlpension.model.transition.values import Values, bruto_profijt, market_values, market_values_together

_CENTS = 100


@dataclass(frozen=True, eq=False)
class Study:
    """Each result is calculated when it is first asked for."""

    population: Population
    date: dt.date
    plan: Plan
    life_cycle: LifeCycle
    q_paths: PathSource
    p_paths: PathSource
    workers: int | None = None
    granted: Floats | None = None
    """Compensation by cohort, if a design sets it."""

    @property
    def law(self) -> Law:
        return law_on(self.date)

    @property
    def cohorts(self) -> Cohorts:
        return self.population.cohorts

    @property
    def by_the_rule(self) -> Conversion:
        return self.cohorts.conversion

    @cached_property
    def conversion(self) -> Conversion:
        """With the capitals that the plan's method gives."""
        conversion, cohorts = self.by_the_rule, self.cohorts
        if self.plan.method != VBA:
            return conversion
        inclusive = self._accrued_values(cohorts.total(conversion.capital)).table["old_value"][: len(cohorts)]
        capital = inclusive * conversion.balance.allocated / _CENTS / inclusive.sum()
        return replace(conversion, capital=conversion.provision * share(capital, cohorts.provision)[cohorts.of_member])

    @cached_property
    def rules(self) -> Rules:
        return rules_for(self.by_the_rule, self.plan, self.life_cycle, self.date)

    @cached_property
    def compensation(self) -> Columns:
        """By age: the suggestion for the fund's compensation depot."""
        return suggested_compensation(self.population, self.plan, self._deducted("compensation"))

    @cached_property
    def projection(self) -> Projection:
        opening = self._opening(self.cohorts.total(self.conversion.capital), self._granted())
        return Projection(self.population, opening, self.rules, self._later_compensation())

    @cached_property
    def values(self) -> Values:
        return market_values(self.projection, self.q_paths, self.workers)

    @cached_property
    def inclusive_values(self) -> Values:
        """Of the accrued pensions alone and before compensation: the test of the vba-methode."""
        return self._accrued_values(self.projection.opening.capital)

    @cached_property
    def expectations(self) -> Expectations:
        return expectations(self.projection, self.p_paths, self.workers)

    def cohort_table(self) -> Columns:
        """Today's cohorts. Euros are for the whole cohort, but pensions are per member and year, in today's prices."""
        cohorts, opening = self.cohorts, self.projection.opening
        table: Columns = {
            "age": cohorts.age,
            "status": np.array(cohorts.status_names),
            "birth_year": cohorts.birth_year,
            "members": cohorts.members,
            "pension": share(cohorts.accrued().pension, cohorts.members, np.nan),
            "pension_base": cohorts.base,
            "provision": cohorts.provision,
            "capital": opening.capital,
            "compensation": opening.compensation,
        }
        table |= {name: column[: len(cohorts)] for name, column in self._profijt.items()}
        if self.plan.method == VBA:
            inclusive = self.inclusive_values.table
            table |= {f"inclusive_{name}": inclusive[name][: len(cohorts)] for name in _INCLUSIVE}
        return table | self.expectations.by_cohort

    def entrant_table(self) -> Columns:
        members = self.population.entrants
        year = np.arange(1, len(members) + 1)
        table: Columns = {"year": year, "age": self.plan.entry_age - year, "members": members}
        return table | {name: column[len(self.cohorts) :] for name, column in self._profijt.items()}

    def under(self, terms: Terms, granted: Floats | None = None) -> "Study":
        """The same members, curve and paths under other terms."""
        cohorts = self.cohorts.under(apply_rule(self.by_the_rule.rights, self.by_the_rule.curve, terms, self.law))
        return replace(self, population=replace(self.population, cohorts=cohorts), granted=granted)

    def variant(
        self, terms: Terms | None = None, plan: Plan | None = None, life_cycle: LifeCycle | None = None
    ) -> "Study":
        """The same members, valuation and paths under another design; the plan's settings for paths are not read."""
        study, plan = self.under(terms, self.granted) if terms else self, plan or self.plan
        population = study.population if has_same_population(plan, self.plan) else population_of(study.cohorts, plan)
        return replace(study, population=population, plan=plan, life_cycle=life_cycle or self.life_cycle)

    def at_funding(self, funding: float) -> "Study":
        return self.under(replace(self.by_the_rule.terms, F=funding, assets=None), self.granted)

    def shifted(self, change: float) -> "Study":
        """With the curve `change` higher, at the same funding ratio."""
        q_paths, p_paths = self.q_paths.shifted(change), self.p_paths.shifted(change)
        terms = self.by_the_rule.terms
        if terms.F is None:
            terms = replace(terms, F=self.by_the_rule.balance.funding, assets=None)
        cohorts = Cohorts.of(apply_rule(self.by_the_rule.rights, q_paths.curve, terms, self.law), self.date)
        # The plan's compensation keeps its division over the ages, whatever another curve would suggest.
        granted = None if self.by_the_rule.compensation.any() else self.projection.opening.compensation
        population = population_of(cohorts, self.plan)
        return replace(self, population=population, q_paths=q_paths, p_paths=p_paths, granted=granted)

    @cached_property
    def _profijt(self) -> Columns:
        netto = {name: column[: self.population.size] for name, column in self.values.table.items()}
        return netto | bruto_profijt(self.projection, netto["old_value"])

    def _deducted(self, name: str) -> float:
        return self.by_the_rule.balance.deductions[name] / _CENTS

    def _granted(self) -> Floats:
        depot = self._deducted("compensation")
        if self.granted is not None:
            return self.granted * depot / self.granted.sum() if self.granted.any() else self.granted
        if (own := self.by_the_rule.members.compensation) is not None and own.any():
            return self.cohorts.total(own)
        if depot and self.plan.grant_compensation == YES:
            return to_cohorts(self.cohorts)[1] @ self.compensation["suggested"]
        return np.zeros(len(self.cohorts))

    def _later_compensation(self) -> Floats | None:
        """Its shape by age is that of the members' own compensation, or else that of the need."""
        if not self.plan.compensation_years or self.population.is_closed:
            return None
        table, own = self.compensation, self.by_the_rule.compensation
        amounts = (to_cohorts(self.cohorts)[1] > 0).T @ self.cohorts.total(own) if own.any() else table["need"]
        rates = share(amounts, table["pension_base"])
        return compensation_from_contributions(self.population.accounts, self.plan, table["age"], rates)

    def _opening(self, capital: Floats, compensation: Floats) -> Opening:
        balance = self.by_the_rule.balance
        assets = (balance.assets - balance.dc_capital - balance.guarantees) / _CENTS
        return Opening(assets, capital, compensation, self._deducted("solidarity_reserve"))

    def _accrued_values(self, capital: Floats) -> Values:
        projection = Projection(closed(self.cohorts), self._opening(capital, np.zeros(len(capital))), self.rules)
        return market_values(projection, self.q_paths, self.workers)


def run_together(studies: Sequence[Study]) -> None:
    """Calculate the `values` and `expectations` that the studies still lack, each just as it would alone.

    Studies with the same PathSource object draw its paths once. Those with equal accounts also share the prices, and
    those with the same assets and policy the old scheme.
    """
    for study in studies:
        __ = study.rules  # A plan that they refuse is refused before the long work.
    _fill(studies, "values", market_values_together, lambda study: study.q_paths)
    _fill(studies, "expectations", expectations_together, lambda study: study.p_paths)


def _fill(
    studies: Sequence[Study],
    name: str,
    calculate: Callable[[list[Projection], PathSource, int | None], Sequence[object]],
    paths_of: Callable[[Study], PathSource],
) -> None:
    lacking = [study for study in dict.fromkeys(studies) if name not in vars(study)]
    for source in dict.fromkeys(map(paths_of, lacking)):
        group = [study for study in lacking if paths_of(study) is source]
        results = calculate([study.projection for study in group], source, group[0].workers)
        for study, result in zip(group, results, strict=True):
            vars(study)[name] = result


_INCLUSIVE = ("old_value", "new_value", "effect", "effect_error")
