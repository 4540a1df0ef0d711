"""Collective payout.

Arguments keep the order N, omega, r, premium, sigma, then the pool, the mortality and the options.
"""

from dataclasses import replace

import numpy as np

from xlpension.functions import pool_arguments as ranges
from xlpension.functions.declaration import function, scalar, vector
from xlpension.functions.headers import counted, headed
from xlpension.functions.mortality_arguments import MORTALITY, dated_mortality
from xlpension.messages.language import _
from xlpension.model._settings import named
from xlpension.model.arrays import Floats
from xlpension.model.collective import cap, design, expectations, members, pool
from xlpension.model.collective.design import Design
from xlpension.model.collective.members import PoolMembers
from xlpension.model.collective.pool import Population
from xlpension.model.parameters import Parameter
from xlpension.running import limits

N, OMEGA, R, PREMIUM, SIGMA = map(scalar, named(design.Design, "N omega r premium sigma"))
DALING = (scalar(design.DALING, optional=True), scalar(design.UNIFORM_DALING, _("Used if uniform."), optional=True))
PAID_TODAY = scalar(design.PAID_TODAY, optional=True)
POOL = (ranges.AGES, ranges.CAPITALS, *MORTALITY, ranges.PENSION_AGES, *DALING, PAID_TODAY)
CAPITAL = vector(Parameter("capital", _("capital V_h for h = 1, 2, ..."), 0, 0, 1e16))
CAPACITY = scalar(Parameter("capacity", _("recovery capacity of the pool"), 1, 0.001, 1))
REALISED = scalar(Parameter("realised", _("return of the pool"), 0, -1, 5, percent=True))
_LAST = Parameter("last_horizon", _("number of rows"), 30, 1, limits.HORIZON_YEARS, whole=True)
LAST = scalar(_LAST, optional=True)
_H = counted("h", 1)
_CAPS = [_("Cap ({equation})", equation=equation) for equation in ("21", "22")]
_HIGHEST = [
    words
    for equation in ("21", "22")
    for words in (
        _("Highest under ({equation}), in the pool", equation=equation),
        _("Highest under ({equation}), alone", equation=equation),
    )
]


def _population(
    men: Floats, women: Floats | None, male_share: float, table_year: int | None, year: float | None
) -> Population:
    mortality, first_year = dated_mortality(men, women, table_year, year)
    return Population(mortality=mortality, year=int(pool.YEAR.check(first_year)), male_share=male_share)


@headed(_H, "V_h", "p_h")
@function(
    "WK_POOL_CAPITAL",
    *(N, OMEGA, R, PREMIUM, *POOL),
    replace(LAST, default=None, help=_("The number of rows. Default: up to the last payment.")),
    chosen=Design,
    groups=ranges.read_members,
    population=_population,
)
def capital_by_horizon(chosen: Design, groups: PoolMembers, population: Population, last_horizon: int | None) -> Floats:
    """One row for each horizon h = 1, 2, ...: the capital V_h of the pool's pensioners, and their survival p_h."""
    today = pool.form_pool(chosen, replace(population, members=groups)).today
    table = np.column_stack((today.by_horizon, today.pooled_survival))
    return np.vstack((table, np.zeros((limits.HORIZON_YEARS, 2))))[: last_horizon or len(table)]


@function(
    "WK_POOL_BENEFIT", N, OMEGA, R, PREMIUM, *POOL, chosen=Design, groups=ranges.read_members, population=_population
)
def first_benefit(chosen: Design, groups: PoolMembers, population: Population) -> float:
    """The first yearly benefit that the pensioners' capital buys, all together, by (20) of Bonekamp et al."""
    return pool.form_pool(chosen, replace(population, members=groups)).first_benefit


@function("WK_POOL_LAMBDA", N, CAPITAL)
def recovery_capacity(N: int, capital: Floats) -> float:
    """Lambda(t), the recovery capacity: the mean of q_h weighted by V_h. The sustainable mix is Lambda x omega."""
    return design.recovery_capacity(capital, N)


@function("WK_POOL_DURATION", N, CAPITAL)
def n_duration(N: int, capital: Floats) -> float:
    """The N-duration: the mean of min(h, N) weighted by V_h."""
    return design.n_duration(capital, N)


@headed(_H, "Z_h")
@function("WK_POOL_Z", N, R, REALISED, CAPITAL)
def adjustments(N: int, r: float, realised: float, capital: Floats) -> Floats:
    """Z_h = q_h/Lambda x (R - r)/(1 + r): the adjustment of each horizon after a year with this return."""
    return design.adjustments(capital, N, r, realised)


@headed(_H, "X_h")
@function("WK_POOL_X", N, OMEGA, PREMIUM, *DALING, LAST, chosen=Design)
def vaste_daling(chosen: Design, last_horizon: int) -> Floats:
    """The vaste daling X_h for h = 1, 2, ...; by default q_h x omega x premium, which keeps expected benefits flat."""
    return chosen.decline(last_horizon)


@headed(_H, *_CAPS)
@function("WK_POOL_CAPS", N, OMEGA, PREMIUM, CAPACITY, LAST, chosen=Design)
def caps_by_horizon(chosen: Design, capacity: float, last_horizon: int) -> Floats:
    """One row for each horizon: the cap on X_h read as (21), on the pool's mix, and as (22), on the benefit's risk."""
    table = cap.caps_by_horizon(chosen, capacity, last_horizon)
    return np.column_stack((table["cap_21"], table["cap_22"]))


@headed(
    counted(_("Age"), unless_given="ages"),
    "Λ",
    _("Life-cycle mix"),
    _("Mean X_h"),
    *_CAPS,
    _("First benefit per 100,000"),
    *_HIGHEST,
)
@function(
    "WK_POOL_AGES",
    *(N, OMEGA, R, PREMIUM, CAPACITY, vector(members.AGES), *MORTALITY, *DALING, PAID_TODAY),
    chosen=Design,
    population=_population,
)
def by_age(chosen: Design, population: Population, capacity: float, ages: Floats) -> Floats:
    """One row per age: own Lambda, life-cycle mix, mean X_h, caps (21) and (22), first benefit per 100,000, and the
    highest first benefit under (21) in the pool and alone, and under (22) in the pool and alone."""
    table = cap.caps_by_age(chosen, population, capacity, ages)
    return np.column_stack(list(table.values())[1:])


@headed(counted(_("Year"), 1), _("Mean"), _("Standard deviation"))
@function("WK_POOL_MOMENTS", N, OMEGA, PREMIUM, SIGMA, *DALING, LAST, chosen=Design)
def moments(chosen: Design, last_horizon: int) -> Floats:
    """One row for each year: the exact mean and standard deviation of the benefit, relative to the first, under
    the sustainable policy."""
    table = expectations.benefit_moments(chosen, last_horizon)
    return np.column_stack((table["mean"], table["sd"]))
