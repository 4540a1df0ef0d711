"""A converted fund's members as cohorts by birth year and status, with their accounts."""

import datetime as dt
import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Bools, Floats, Ints
from xlpension.model.standard_rule.benefits import first_pension
from xlpension.model.standard_rule.cohort_flows import by_cohort
from xlpension.model.standard_rule.members import ACTIVE, DEFERRED, DISABLED, PARTNER, RETIRED, STATUSES, UNKNOWN
from xlpension.model.standard_rule.rule import Conversion
from xlpension.model.transition.accounts import Accounts
from xlpension.model.transition.market import share

USUAL_PENSION_AGE = 68
# Ages are whole months, so a member is on average this much older.
_HALF_A_MONTH = 1 / 24
_FIRST_NUMPY_YEAR = 1970


@dataclass(frozen=True, eq=False)
class Cohorts:
    """Today's members by status, youngest first. Vectors have one element for each cohort unless they say otherwise."""

    conversion: Conversion
    of_member: Ints
    birth_year: Ints
    age: Ints
    status: Ints

    @classmethod
    def of(cls, conversion: Conversion, date: dt.date) -> "Cohorts":
        members = conversion.members
        if members.age is None:
            raise InputError(_("a transition is reported by birth year; give each member an age or a birth date"))
        new_year, next_year = (dt.date(date.year + later, 1, 1) for later in (0, 1))
        now = date.year + (date - new_year) / (next_year - new_year) - _HALF_A_MONTH
        born = np.floor(now - members.age).astype(np.int64)
        if (dates := members.birth_date) is not None:
            born = np.where(np.isnat(dates), born, dates.astype("datetime64[Y]").astype(np.int64) + _FIRST_NUMPY_YEAR)
        span = int(date.year - born.min()) + 1
        keys = _statuses(conversion) * span + date.year - born
        occurs = np.bincount(keys) > 0
        status, years_ago = np.divmod(np.flatnonzero(occurs), span)
        of_member, birth_year = (np.cumsum(occurs) - 1)[keys], date.year - years_ago
        # On 1 January a birth year has last year's age, unless all its members have their birthday that day.
        youngest = np.full(len(status), np.inf)
        np.minimum.at(youngest, of_member, members.age)
        age = np.maximum(math.floor(now) - birth_year, youngest.astype(np.int64))
        return cls(conversion, of_member, birth_year, age, status)

    def __len__(self) -> int:
        return len(self.age)

    def total(self, per_person: Floats) -> Floats:
        return np.bincount(self.of_member, self.conversion.members.weighted(per_person), len(self)).astype(np.float64)

    @cached_property
    def members(self) -> Floats:
        return self.total(np.ones(len(self.of_member)))

    @cached_property
    def provision(self) -> Floats:
        return self.total(self.conversion.provision)

    @property
    def is_employed(self) -> Bools:
        return (self.status == ACTIVE) | (self.status == DISABLED)

    @cached_property
    def member_base(self) -> Floats:
        """Per person: the pension base of employees who have yet to reach their pension age."""
        members = self.conversion.members
        if members.pension_base is None or members.years_to_pension is None:
            return np.zeros(len(self.of_member))
        return members.pension_base * (self.is_employed[self.of_member] & (members.years_to_pension > 0))

    @cached_property
    def base(self) -> Floats:
        return self.total(self.member_base)

    @cached_property
    def flows(self) -> Floats:
        """Of the accrued pensions, by cohort and year."""
        own, survivors = self.discounted_flows
        return self.at_start_of_year(own + survivors)

    @cached_property
    def discounted_flows(self) -> tuple[Floats, Floats]:
        """Paid on the members' own lives, and to their survivors."""
        return by_cohort(self.conversion.rights, self.of_member, len(self), self.discounts)

    @property
    def discounts(self) -> Floats:
        return self.conversion.curve.discount(self.conversion.rights.timing.horizons)

    def at_start_of_year(self, values: Floats) -> Floats:
        """Payments at the start of each year that have these values today, so that provisions stay what they are."""
        return values / self.conversion.curve.discount(np.arange(values.shape[-1]))

    @cached_property
    def waiting(self) -> Floats:
        """Mean years to the pension age; weighted by pension base where there is one, and else by provision."""
        if (years := self.conversion.members.years_to_pension) is None:
            return np.argmax(self.flows >= self.flows.max(axis=1, keepdims=True) / 2, axis=1).astype(np.float64)
        by_provision = share(self.total(years * self.conversion.provision), self.provision)
        waiting = np.where(self.base > 0, share(self.total(years * self.member_base), self.base), by_provision)
        return np.where((self.status >= RETIRED) & (waiting < 0.5), 0, waiting)

    @property
    def retires(self) -> Ints:
        return np.ceil(self.waiting.round(9)).astype(np.int64)

    @property
    def life_cycle_age(self) -> Floats:
        """A survivor's pension is in payment, and is invested as a pensioner's."""
        return np.where(self.status >= PARTNER, np.maximum(self.age, USUAL_PENSION_AGE), self.age).astype(np.float64)

    def accrued(self) -> Accounts:
        pension, nothing = first_pension(self.conversion.rights), np.zeros((len(self), 1))
        return Accounts(
            cohort=np.arange(len(self)),
            is_accrued=np.ones(len(self), np.bool_),
            flows=self.flows,
            pension=self.flows.max(axis=1) if pension is None else self.total(pension),
            service=nothing,
            base=nothing,
            age=self.life_cycle_age,
            retires=self.retires,
        )

    def under(self, conversion: Conversion) -> "Cohorts":
        """The same members and curve under other terms; their cash flows are kept."""
        other = replace(self, conversion=conversion)
        vars(other).update({name: value for name, value in vars(self).items() if name != "conversion"})
        return other

    @property
    def status_names(self) -> list[str]:
        return [STATUSES[status] for status in self.status]


def _statuses(conversion: Conversion) -> Ints:
    """Without a status a member is retired from the pension age, and before it active only with a pension base."""
    members = conversion.members
    if members.status is not None and (members.status != UNKNOWN).all():
        return members.status
    has_base = (
        np.zeros(len(conversion.provision), np.bool_) if members.pension_base is None else members.pension_base > 0
    )
    inferred = np.where(has_base, ACTIVE, DEFERRED)
    if members.in_payment is not None:
        inferred[members.in_payment] = RETIRED
    return inferred if members.status is None else np.where(members.status == UNKNOWN, inferred, members.status)
