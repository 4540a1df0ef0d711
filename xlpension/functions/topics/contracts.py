"""Contracts.

Premiums and benefits fall at the start of a year; the last benefit is paid at the last age.
"""

from dataclasses import replace

import numpy as np

from xlpension.functions.blocks import filled_rows, list_with_blanks
from xlpension.functions.curve_arguments import RATES
from xlpension.functions.declaration import function, scalar, vector
from xlpension.functions.headers import counted, headed
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.contracts import escalating, flexible, return_guarantee, terms
from xlpension.model.curve import Curve
from xlpension.model.parameters import Parameter, show
from xlpension.model.scenarios import economy
from xlpension.running import limits


def _rate(name: str, words: str) -> Parameter:
    return Parameter(name, words, 0, -0.25, 0.5, percent=True)


AGES = vector(replace(terms.ENTRY_AGE, name="ages", words=_("ages today")))
LIFE = (AGES, scalar(terms.PENSION_AGE), scalar(terms.LAST_AGE))
RHO = scalar(_rate("rho", _("expected real return")))
GUARANTEE = scalar(terms.GUARANTEE)
SAVING = (
    scalar(Parameter("years", _("years until the pension date"), 42, 1, limits.OLDEST_AGE, whole=True)),
    scalar(_rate("growth", _("yearly growth of a premium of 1")), optional=True),
    vector(
        Parameter("premiums", _("premiums of the first years"), 0, 0, 1e13),
        _("They replace growth; one cell is a single premium."),
        optional=True,
    ),
)
_AGE = counted(_("Age"), unless_given="ages")


def _horizons(ages: Floats, pension_age: int, last_age: int) -> list[tuple[int, int]]:
    """For each age the years until the first and the last payment."""
    for name, age in ((_("pension_age"), pension_age), (_("an age"), ages.max())):
        if age > last_age:
            raise InputError(
                _(
                    "{name} is {age}; it must be at most last_age, {last_age}",
                    name=name,
                    age=show(age),
                    last_age=last_age,
                )
            )
    return [(int(pension_age - age), int(last_age - age)) for age in ages]


def _premiums(years: int, growth: float, premiums: Floats | None) -> Floats:
    if premiums is None:
        return np.power(1 + growth, np.arange(years), dtype=np.float64)
    if len(premiums) > years or not premiums.any():
        raise InputError(_("premiums must be at most {years} amounts, one for each year, and not all 0", years=years))
    return np.pad(premiums, (0, years - len(premiums)))


@headed(_AGE, _("Part to hard capital"), _("Guaranteed pension"))
@function(
    "WK_EG_PURCHASE",
    *(*LIFE, RATES),
    scalar(_rate("ambition", _("expected yearly indexation"))),
    scalar(_rate("mu", _("expected return on soft capital"))),
)
def purchase(ages: Floats, pension_age: int, last_age: int, rates: Curve, ambition: float, mu: float) -> Floats:
    """One row per age, for the escalating guarantee: the part of a premium that goes to hard capital, and the
    guaranteed pension that a premium of 1 buys."""
    rows = []
    for wait, last in _horizons(ages, pension_age, last_age):
        index = np.geomspace(1, (1 + ambition) ** last, last + 1)
        hard, soft, __ = escalating.guarantee_prices(rates.discount(range(last + 1))[:, None], index[:, None], wait, mu)
        rows.append(np.append(hard, 1) / (hard + soft))
    return np.array(rows)


@headed(_AGE, "F")
@function("WK_FLEX_ANNUITY", *LIFE, RHO)
def annuity_factor(ages: Floats, pension_age: int, last_age: int, rho: float) -> Floats:
    """F for each age, in the flexible contract: the capital that a real pension of 1 takes."""
    return np.array([flexible.payment_weights(*span, rho, 1)[0] for span in _horizons(ages, pension_age, last_age)])


@headed(_AGE, "Δg")
@function(
    "WK_FLEX_SPREAD",
    *(*LIFE, RHO, scalar(terms.SPREADING)),
    scalar(Parameter("shock", _("unexpected change in capital"), 0, -0.9, 5, percent=True)),
)
def spread(ages: Floats, pension_age: int, last_age: int, rho: float, N: int, shock: float) -> Floats:
    """Delta g for each age: the adjustment in each of the next N years that absorbs this shock."""
    weights = (flexible.payment_weights(*span, rho, N) for span in _horizons(ages, pension_age, last_age))
    return np.array(
        [flexible.balancing_change(np.zeros((N, 1)), w, (1 + shock) * w.sum(keepdims=True)) for w in weights]
    )


@function("WK_GUARANTEE_AMOUNT", GUARANTEE, *SAVING)
def guaranteed_amount(guarantee: float, years: int, growth: float, premiums: Floats | None) -> float:
    """G: the premiums with the guaranteed return until the pension date."""
    return float(return_guarantee.guaranteed_amount(_premiums(years, growth, premiums), guarantee))


@function("WK_GUARANTEE_PRICE", GUARANTEE, scalar(terms.EQUITY_SHARE), scalar(economy.VOLATILITY), RATES, *SAVING)
def guarantee_price(
    guarantee: float, w: float, sigma: float, rates: Curve, years: int, growth: float, premiums: Floats | None
) -> float:
    """g: the part of each premium that pays for the return guarantee without arbitrage, if rates and premiums are
    certain. Refused if the guarantee is worth as much as the premiums."""
    paid = _premiums(years, growth, premiums)
    return return_guarantee.guarantee_price(paid, rates.discount(range(years + 1)), guarantee, w, sigma)


def read_life_cycle(cycle_ages: Floats, cycle_equity: Floats) -> dict[float, float]:
    """Blank rows are passed over."""
    used = filled_rows({terms.CYCLE_AGES: cycle_ages, terms.CYCLE_EQUITY: cycle_equity}, {})
    ages, counts = np.unique(cycle_ages[used], return_counts=True)
    for age in ages[counts > 1]:
        raise InputError(_("the life cycle has the age {age} twice; give each age once", age=show(age)))
    return dict(zip(cycle_ages[used].tolist(), cycle_equity[used].tolist(), strict=True))


@headed(_AGE, _("Share in equity"))
@function(
    "WK_FLEX_EQUITY",
    *(AGES, scalar(terms.EQUITY_SHARE)),
    list_with_blanks(terms.CYCLE_AGES, _("The ages of the life cycle: a row or column. Blanks are passed over.")),
    list_with_blanks(terms.CYCLE_EQUITY, _("The share in equity at each of those ages.")),
    life_cycle=read_life_cycle,
)
def equity_by_age(ages: Floats, w: float, life_cycle: dict[float, float]) -> Floats:
    """The share in equity at each age: linear between the ages of the life cycle, level outside them, and w if the
    life cycle is blank."""
    return terms.equity_by_age(life_cycle, w, ages)
