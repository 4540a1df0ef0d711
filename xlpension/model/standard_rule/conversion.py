"""A converted fund: what the rule gave each person, and all that follows from it."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from xlpension.model.allocation import Allocation
from xlpension.model.arrays import Columns, Floats, Ints
from xlpension.model.curve import Curve
from xlpension.model.standard_rule import benefits
from xlpension.model.standard_rule._shifts import CatchUp
from xlpension.model.standard_rule.balance import Balance, apportion
from xlpension.model.standard_rule.equal_adjustment import Part, divide, quotient
from xlpension.model.standard_rule.holdings import add_up
from xlpension.model.standard_rule.members import Members
from xlpension.model.standard_rule.pensions import LATENT_PARTNER
from xlpension.model.standard_rule.rights import Entitlements, Rights
from xlpension.model.standard_rule.terms import YES, Terms
from xlpension.model.standard_rule.timing import spreading
from xlpension.model.standard_rule.traces import PARTS, PensionTrace, Tracer
from xlpension.model.standard_rule.valuation import Values, pension_bought


@dataclass(frozen=True, eq=False)
class Conversion:
    """The arrays are unrounded euros per person."""

    rights: Rights
    curve: Curve
    terms: Terms
    balance: Balance
    allocation: Allocation
    values: Values
    provision: Floats
    price: Floats
    """The capital at which the first benefit equals today's pension."""
    standard: Floats
    """The outcome of the rule."""
    capital: Floats
    """After equal adjustment and shifts."""
    settled: Members | None = None
    """The members with the shifts and compensation that they get; `rights` keeps those that they were given."""
    catch_up: CatchUp = field(default_factory=CatchUp)

    @property
    def members(self) -> Members:
        return self.settled or self.rights.members

    @property
    def x(self) -> float:
        """The long-term adjustment; positive in a surplus."""
        return self.allocation.adjustment

    @cached_property
    def row_cents(self) -> Ints:
        """Each row's capital, for all its members together. These add up to the allocated assets."""
        return apportion(self.members.weighted(self.capital), self.balance.allocated)

    @cached_property
    def cents(self) -> Ints:
        """The capital per person."""
        if self.members.count is None:
            return self.row_cents
        return np.where(self.members.count == 1, self.row_cents, np.rint(100 * self.capital).astype(np.int64))

    @cached_property
    def ratio(self) -> Floats:
        """Capital over provision; NaN without a provision."""
        return quotient(self.capital, self.provision)

    @cached_property
    def provision_by_kind(self) -> dict[str, Floats]:
        """For each of KINDS that anyone has."""
        kinds = self.values.by_kind()
        if len(kinds) == 1:
            return dict.fromkeys(kinds, self.provision)
        return {kind: values.per_person(lambda part: part.provision) for kind, values in kinds.items()}

    @cached_property
    def beside_the_rule(self) -> dict[str, Floats]:
        """The parts of the personal capital other than `capital`, as far as the fund has them."""
        members = self.members
        dc_capital = None if self.terms.dc_in_rule == YES else members.dc_capital
        parts = {"dc_capital": dc_capital, "guarantee": members.guarantee, "compensation": members.compensation}
        return {name: amounts for name, amounts in parts.items() if amounts is not None}

    @property
    def dc_outside(self) -> Floats:
        return self.beside_the_rule.get("dc_capital", np.zeros(self.rights.size))

    @property
    def guarantee(self) -> Floats:
        return self.beside_the_rule.get("guarantee", np.zeros(self.rights.size))

    @property
    def compensation(self) -> Floats:
        return self.beside_the_rule.get("compensation", np.zeros(self.rights.size))

    @cached_property
    def personal_capital(self) -> Floats:
        """The capital, DC capital outside the rule, the guarantee (annex 2a, article 4) and the compensation."""
        return sum(self.beside_the_rule.values(), self.capital)

    @cached_property
    def personal_cents(self) -> Ints:
        """The sum of its parts as they are written."""
        return sum((np.rint(100 * part).astype(np.int64) for part in self.beside_the_rule.values()), self.cents)

    @cached_property
    def _parts(self) -> tuple[Part, Part] | None:
        return divide(self.values, self.members, self.allocation, self.terms)

    @property
    def in_payment(self) -> Part | None:
        """The pensions that have started; None if it is not known which those are. A latent pension never has."""
        return None if self._parts is None else self._parts[0]

    @cached_property
    def benefit_change(self) -> Floats:
        """Capital over price: the factor by which all of a person's pensions change, if they change alike."""
        return self.ratio if self.price is self.provision else quotient(self.capital, self.price)

    @property
    def payment_change(self) -> Floats:
        """The factor by which each person's pensions in payment change; NaN for someone without any."""
        if self.in_payment is None:
            return np.full(self.rights.size, np.nan)
        return np.where(self.in_payment.price > 0, self._changes[0], np.nan)

    @cached_property
    def _changes(self) -> tuple[Floats, Floats]:
        """Of the pensions in payment and of the others. Only equal adjustment makes them differ."""
        alike = np.where(self.price > 0, self.benefit_change, 0)
        if self.terms.equal_adjustment != YES or self._parts is None:
            return alike, alike
        started, others = (np.where(part.price > 0, quotient(part.capital, part.price), alike) for part in self._parts)
        return started, others

    @cached_property
    def benefits(self) -> Columns:
        """Yearly, at the pension date; empty if the members' pensions are not known."""
        first, waiting = benefits.first_pension(self.rights, *self._changes), self.members.years_to_pension
        if first is None or waiting is None:
            return {}
        if self.beside_the_rule and isinstance(self.rights, Entitlements):
            # A guarantee is left out: it pays what was guaranteed, which the member file does not tell.
            free = self.dc_outside + self.compensation
            first = first + pension_bought(free, self.rights, self.curve, self.terms)
        return benefits.spread_around(first, waiting, self.terms)

    @property
    def partner_pension_after(self) -> Floats | None:
        return self.latent_after(LATENT_PARTNER)

    def latent_after(self, kind: int) -> Floats | None:
        """The yearly latent pension of this kind, changed as the member's capital allows; None if there is none."""
        latent = [(each.member, each.amount) for each in self.rights.holdings if each.kind == kind]
        return add_up(self.rights.size, latent) * self._changes[1] if latent else None

    def figures(self) -> dict[str, float]:
        """The reconciliation in euros, and the ratios that go with it."""
        balance = self.balance
        return balance.lines() | {
            "provisions": balance.provisions,
            "funding_ratio": balance.funding,
            "funding_ratio_after": balance.funding_after,
            "recovery_capacity": self.allocation.recovery_capacity,
            "x": self.x,
        }

    def priorities(self) -> dict[str, float]:
        """In euros, the catch-up if any is asked; and the row of the priority table, if there is one."""
        row = {f"priority_{name}": share for name, share in self.balance.priority_row.items()}
        return row | ({"catch_up": round(self.catch_up.granted, 2)} if self.catch_up.asked else {})

    def trace(self, index: int) -> Columns:
        """One member year by year. Survival is at the year's start; discount and q are means over its payments."""
        return self._tracer(index).total()

    def trace_pensions(self, index: int) -> list[PensionTrace]:
        """The same for each of the member's pensions, with its amount, ages and chances."""
        return self._tracer(index).by_pension()

    def steps_after_the_rule(self, index: int) -> dict[str, float]:
        """From one member's standard outcome to their personal capital: each of STEP_WORDS that they have."""
        shift = 0 if self.members.shift is None else self.members.shift[index]
        steps = {"equal_adjustment": self.capital[index] - self.standard[index] - shift, "shift": shift}
        steps |= {name: getattr(self, name)[index] for name in PARTS}
        noise = 1e-12 * max(1000, self.capital[index])
        return {name: float(amount) for name, amount in steps.items() if abs(amount) > noise}

    def _tracer(self, index: int) -> Tracer:
        horizons = self.rights.timing.horizons
        q = spreading(horizons, self.terms.N, self.terms.q_shape)
        return Tracer(self.rights, index, self.curve.discount(horizons), q, self.x)
