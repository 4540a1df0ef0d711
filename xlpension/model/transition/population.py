"""Everyone who is projected: today's cohorts, their future service, and those who have yet to join."""

from dataclasses import dataclass, replace

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.arrays import Bools, Floats
from xlpension.model.standard_rule.cohort_flows import by_cohort, per_unit_accrual
from xlpension.model.standard_rule.members import UNKNOWN, Members
from xlpension.model.standard_rule.rights import Entitlements
from xlpension.model.transition.accounts import Accounts
from xlpension.model.transition.cohorts import Cohorts
from xlpension.model.transition.plan import Plan


@dataclass(frozen=True, eq=False)
class Population:
    """Accounts number today's cohorts first, and then the entrants of year 1, 2, …"""

    cohorts: Cohorts
    accounts: Accounts
    entrants: Floats
    """How many join in each of those years."""
    notes: tuple[str, ...]

    @property
    def size(self) -> int:
        return len(self.cohorts) + len(self.entrants)

    @property
    def members(self) -> Floats:
        return np.append(self.cohorts.members, self.entrants)

    @property
    def is_closed(self) -> bool:
        return bool(self.accounts.is_accrued.all())

    @property
    def is_employed(self) -> Bools:
        """By account: whether its members are in service until they retire."""
        return np.pad(self.cohorts.is_employed, (0, len(self.entrants)), constant_values=True)[self.accounts.cohort]

    def in_accounts(self, capital: Floats, compensation: Floats) -> Floats:
        """Each cohort's amounts by account. Compensation is for future service, and joins that account if it exists."""
        accounts = self.accounts
        has_accrued, has_service = (
            np.isin(accounts.cohort, accounts.cohort[kind]) for kind in (accounts.is_accrued, ~accounts.is_accrued)
        )
        capital, compensation = (
            np.pad(each, (0, len(self.entrants)))[accounts.cohort] for each in (capital, compensation)
        )
        return capital * (accounts.is_accrued | ~has_accrued) + compensation * (~accounts.is_accrued | ~has_service)


def closed(cohorts: Cohorts) -> Population:
    note = _("closed fund: no pension base, so no contributions, accrual or entrants")
    return Population(cohorts, Accounts.joined(cohorts.accrued()), np.zeros(0), (note,))


def population_of(cohorts: Cohorts, plan: Plan) -> Population:
    members, rights = cohorts.conversion.members, cohorts.conversion.rights
    notes = _member_notes(cohorts)
    if not cohorts.base.any():
        population = closed(cohorts)
        return replace(population, notes=(*notes, *population.notes))
    if not isinstance(rights, Entitlements) or members.pension_age is None:
        raise InputError(_("future service needs a mortality table; with --cash-flows leave out the pension base"))
    partner = _partner_ratio(cohorts) if plan.partner_accrual is None else plan.partner_accrual
    parts, base = [cohorts.accrued(), _future_service(cohorts, rights, partner)], cohorts.base.sum()
    notes.append(
        _(
            "open fund: a pension base of {base:,.0f} pays {contribution:.2%}, and in the old scheme accrues "
            "{accrual:.3%} a year with {partner:.0%} partner pension",
            base=base,
            contribution=plan.contribution,
            accrual=plan.accrual_rate,
            partner=partner,
        )
    )
    entrants = np.zeros(0)
    if plan.entrants and plan.years > 1:
        pension_age = round(members.total(members.pension_age * cohorts.member_base) / base)
        if pension_age <= plan.entry_age:
            raise InputError(
                _(
                    "entry_age is {age}; it must be below the employees' pension age, {pension_age}",
                    age=plan.entry_age,
                    pension_age=pension_age,
                )
            )
        inflow = plan.entrants / (pension_age - plan.entry_age)
        entrants = np.full(plan.years - 1, inflow * members.total(cohorts.member_base > 0))
        parts += [
            _entrants(cohorts, rights, year, plan.entry_age, pension_age, inflow * base, partner)
            for year in range(1, plan.years)
        ]
        notes.append(_("entrants: {count:,.2f} a year, at age {age}", count=entrants[0], age=plan.entry_age))
    return Population(cohorts, Accounts.joined(*parts), entrants, tuple(notes))


def has_same_population(first: Plan, second: Plan) -> bool:
    """Whether they agree on all that `population_of` reads."""
    names = ("years", "entrants", "entry_age", "partner_accrual", "contribution", "accrual_rate")
    return all(getattr(first, name) == getattr(second, name) for name in names)


def _member_notes(cohorts: Cohorts) -> list[str]:
    members = cohorts.conversion.members
    notes: list[str] = []
    if members.status is None or (members.status == UNKNOWN).any():
        notes.append(_("members without a status count as retired, as active with a pension base, or else as deferred"))
    if members.pension_base is not None and (idle := members.total(members.pension_base > cohorts.member_base)):
        words = _(
            "{count:,.0f} {count:member has|members have} a pension base but {count:is|are} not in "
            "service; it is ignored",
            count=idle,
        )
        notes.append(warning(words))
    return notes


def _partner_ratio(cohorts: Cohorts) -> float:
    """Latent partner pension per euro of pension, by value, among those with a pension base."""
    rights = cohorts.conversion.rights
    if rights.members.pension is None or not (survivors := cohorts.discounted_flows[1][cohorts.base > 0].sum()):
        return 0.0
    __, if_equal = per_unit_accrual(rights, cohorts.of_member, len(cohorts), rights.members.pension, cohorts.discounts)
    return float(survivors / max(if_equal[cohorts.base > 0].sum(), survivors))


def _service(years_to_go: Floats, width: int) -> Floats:
    return np.clip(years_to_go[:, None] - np.arange(width), 0, 1)


def _future_service(cohorts: Cohorts, rights: Entitlements, partner: float) -> Accounts:
    own, survivors = per_unit_accrual(rights, cohorts.of_member, len(cohorts), cohorts.member_base, cohorts.discounts)
    rows, basis = np.flatnonzero(cohorts.base), rights.basis
    assert rights.members.age is not None
    ages = cohorts.total(rights.members.age * cohorts.member_base)[rows] / cohorts.base[rows]
    alive = basis.mortality.survival(ages, basis.year, basis.male_share)
    service = _service(cohorts.waiting[rows], alive.shape[1])
    return Accounts(
        cohort=rows,
        is_accrued=np.zeros(len(rows), np.bool_),
        flows=cohorts.at_start_of_year(own + partner * survivors)[rows],
        pension=cohorts.base[rows],
        service=service,
        base=cohorts.base[rows, None] * service * alive,
        age=cohorts.life_cycle_age[rows],
        retires=cohorts.retires[rows],
    )


def _entrants(
    cohorts: Cohorts, rights: Entitlements, year: int, age: int, pension_age: int, base: float, partner: float
) -> Accounts:
    """Those who join in `year`, with the mortality of that year."""
    basis, one = replace(rights.basis, year=rights.basis.year + year), np.ones(1)
    member = Members(
        age * one, base * one, pension_age * one, partner_pension=partner * base * one if partner else None
    )
    joined = Entitlements(member, basis, rights.payments)
    discounts = cohorts.conversion.curve.discount(year + joined.timing.horizons)
    own, survivors = by_cohort(joined, np.zeros(1, np.int64), 1, discounts)
    alive = basis.mortality.survival(age * one, basis.year, basis.male_share)
    service = _service((pension_age - age) * one, alive.shape[1])

    def later(table: Floats) -> Floats:
        return np.pad(table, ((0, 0), (year, 0)))

    return Accounts(
        cohort=np.array([len(cohorts) + year - 1]),
        is_accrued=np.zeros(1, np.bool_),
        flows=cohorts.at_start_of_year(later(own + survivors)),
        pension=base * one,
        service=later(service),
        base=later(base * service * alive),
        age=(age - year) * one,
        retires=np.array([year + pension_age - age]),
    )
