"""A pool as capital by horizon: today's, and what entrants will bring."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model._settings import check_settings, like, named, number, settings_of, share
from xlpension.model.arrays import Columns, Floats
from xlpension.model.collective.design import Design, n_duration, payment_prices, recovery_capacity
from xlpension.model.collective.members import PoolMembers, example_members
from xlpension.model.mortality import MALE_SHARE, MortalityTable, synthetic_table
from xlpension.model.parameters import IN_YEARS, Choice, show
from xlpension.running import limits

MEMBER, CLOSED, OPEN = POOLS = ("member", "closed", "open")
POOL = Choice(
    "pool", _("kind of pool"), CLOSED, POOLS,
    help=_("One member alone, today's members without entrants, or a pool that keeps taking in entrants."),
)  # fmt: skip
MEMBER_CAPITAL = 100_000.0


@dataclass(frozen=True, eq=False)
class Population:
    """The members and how long they live.

    An open pool first takes in the members who have yet to retire. From the year after the last of them it
    takes in entrants aged `age`, each year with `inflow` times the capital that the pensioners have today.
    """

    members: PoolMembers = field(default_factory=example_members)
    mortality: MortalityTable = field(default_factory=synthetic_table)
    # fmt: off
    age: int = number(
        _("age of one member and entrants"), 67, 0, limits.OLDEST_AGE, whole=True, unit=IN_YEARS,
        help=_("The age of the single member, and the age at which entrants join an open pool."),
    )
    inflow: float = share(
        _("yearly inflow"), 0.08, high=10, aliases=("instroom",),
        help=_("The capital that entrants bring each year, relative to that of today's pensioners."),
    )
    year: int = number(
        _("first calendar year"), 2027, 1900, 2300, whole=True, aliases=("jaar",),
        help=_("The year of the mortality table in which the simulation starts."),
    )
    male_share: float = like(MALE_SHARE)
    # fmt: on

    def __post_init__(self) -> None:
        check_settings(self)

    def survival(self, ages: Floats, years_ahead: int = 0) -> Floats:
        """One row for each age, for the horizons h = 1, 2, …"""
        alive = self.mortality.survival(ages, self.year + years_ahead, self.male_share)[:, 1:]
        if not alive[:, 0].all():
            raise InputError(
                _(
                    "age is {age}, at which nobody in the mortality table lives another year; a member of the pool "
                    "must have a payment ahead",
                    age=show(ages[np.argmin(alive[:, 0])]),
                )
            )
        return alive[:, : np.count_nonzero(alive.any(axis=0))]

    def entrants(self, years_ahead: int, r: float) -> tuple[Floats, Floats]:
        """The ages and capitals of those who join that year. Until then capital earns r and stays in its group."""
        members = self.members
        waits = np.where(members.capitals > 0, members.pension_ages - members.ages, 0)
        if years_ahead > waits.max() and self.inflow:
            return np.array([float(self.age)]), np.array([self.inflow * members.capitals[members.retired].sum()])
        joining = waits == years_ahead
        return members.pension_ages[joining], members.capitals[joining] * (1 + r) ** years_ahead


POPULATION_SETTINGS = settings_of(Population)
ENTRY_AGE, INFLOW, YEAR = named(Population, "age inflow year")


@dataclass(frozen=True, eq=False)
class Cohorts:
    """Groups that join at one moment. Rows are groups; columns are the horizons h = 1, 2, …"""

    design: Design
    ages: Floats
    capitals: Floats
    survival: Floats

    @cached_property
    def prices(self) -> Floats:
        return payment_prices(self.survival, self.design.r, self.design.decline(self.survival.shape[1]))

    @cached_property
    def first_benefits(self) -> Floats:
        """The yearly benefit that each group's capital buys, (20)."""
        return self.capitals / (self.design.paid_today + self.prices.sum(axis=1))

    @cached_property
    def by_horizon(self) -> Floats:
        """V_h of all groups together, (2)."""
        return (self.first_benefits[:, None] * self.prices).sum(axis=0)

    @property
    def pooled_survival(self) -> Floats:
        """p_h of (2′), weighted by benefit so that every group's reserves add up to its own capital."""
        return np.average(self.survival, axis=0, weights=self.first_benefits)


@dataclass(frozen=True, eq=False)
class Pool:
    """`inflows[t]` is the capital by horizon that entrants bring t + 1 years from now."""

    today: Cohorts
    inflows: tuple[Floats, ...] = ()

    @property
    def design(self) -> Design:
        return self.today.design

    @property
    def capital(self) -> Floats:
        """V_h(0) for h = 1, 2, …"""
        return self.today.by_horizon

    @property
    def first_benefit(self) -> float:
        return float(self.today.first_benefits.sum())

    @cached_property
    def recovery_capacity(self) -> float:
        return recovery_capacity(self.capital, self.design.N)

    @property
    def n_duration(self) -> float:
        return n_duration(self.capital, self.design.N)

    @property
    def exposure(self) -> float:
        """Today's sustainable mix w = Λω, (14)."""
        return self.recovery_capacity * self.design.omega

    @property
    def constant_exposure(self) -> float:
        return self.design.w if self.design.constant_mix == "w" else self.exposure

    def by_horizon(self) -> Columns:
        last = len(self.capital)
        return {
            "horizon": np.arange(1, last + 1),
            "q": self.design.spreading(last),
            "survival": self.today.pooled_survival,
            "vaste_daling": self.design.decline(last),
            "capital": self.capital,
        }


def form_pool(design: Design, population: Population, kind: str = CLOSED, years: int = 0) -> Pool:
    """One `member` with a capital of 100,000, the `closed` pool of pensioners, or that pool `open` for `years`.

    >>> two_payments = MortalityTable([0, 0, 1], [0, 0, 1], first_age=67)
    >>> pool = form_pool(Design(N=2, r=0, omega=0), Population(mortality=two_payments), "member")
    >>> pool.first_benefit, pool.recovery_capacity
    (50000.0, 0.75)
    """
    if kind not in POOLS:
        raise InputError(_("the pool is {kind!r}; it must be one of {pools}", kind=kind, pools=", ".join(POOLS)))
    if kind == MEMBER:
        population = replace(population, members=PoolMembers([population.age], [MEMBER_CAPITAL]))
    members = population.members
    present = members.retired & (members.capitals > 0)

    def cohorts(ages: Floats, capitals: Floats, years_ahead: int) -> Cohorts:
        return Cohorts(design, ages, capitals, population.survival(ages, years_ahead))

    def inflow(years_ahead: int) -> Floats:
        ages, capitals = population.entrants(years_ahead, design.r)
        return cohorts(ages, capitals, years_ahead).by_horizon if len(ages) else np.zeros(0)

    inflows = tuple(map(inflow, range(1, years + 1))) if kind == OPEN else ()
    return Pool(cohorts(members.ages[present], members.capitals[present], 0), inflows)
