"""A study for the plan and for each of its variants, which share whatever is the same for them."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace

from xlpension.calculations.conversion import rights_of, terms_for, valuation_key
from xlpension.inputs.requests.transition import TransitionInputs
from xlpension.law import law_on
from xlpension.model.standard_rule.rule import Conversion, apply_rule
from xlpension.model.standard_rule.terms import CONTRACT
from xlpension.model.transition._cases import Shifts
from xlpension.model.transition.cohorts import Cohorts
from xlpension.model.transition.population import population_of
from xlpension.model.transition.study import Study


@dataclass
class Studies:
    shifts: Shifts = field(default_factory=Shifts)
    _first: dict[Hashable, Study] = field(default_factory=dict)

    def of(self, given: TransitionInputs) -> Study:
        """Converted, so that what is impossible is refused; no path has been drawn yet."""
        plan, economy = given.request.plan, given.economy
        terms = terms_for(given.fund, given.request.fund.terms)
        terms = replace(terms, contract=terms.contract or CONTRACT.default)
        key = (valuation_key(given.fund, terms), economy.q_paths, economy.p_paths)
        if first := self._first.get(key):
            # Terms that are equal may still differ in whether the own funds were left out or are 0.
            known = first.by_the_rule.terms
            is_same = (terms, terms.own_funds_given) == (known, known.own_funds_given)
            study = first.variant(None if is_same else terms, plan, given.life_cycle)
        else:
            conversion = apply_rule(rights_of(given.fund, terms), economy.curve, terms, law_on(given.fund.basis.date))
            study = self._first[key] = study_of(conversion, given)
        return self.shifts.moved(study, plan.curve_shift)


def study_of(conversion: Conversion, given: TransitionInputs) -> Study:
    plan, economy, date = given.request.plan, given.economy, given.fund.basis.date
    population = population_of(Cohorts.of(conversion, date), plan)
    return Study(population, date, plan, given.life_cycle, economy.q_paths, economy.p_paths, given.request.workers)
