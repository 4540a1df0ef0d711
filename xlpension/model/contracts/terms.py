"""The member, the premiums and what each contract leaves to choose."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model._settings import check_settings, choice, like, named, number, settings_of, share
from xlpension.model.arrays import Floats, frozen
from xlpension.model.parameters import IN_YEARS, Parameter
from xlpension.model.ram import fund
from xlpension.model.waarderingskader.inputs import SPREADING as SPREADING_PERIOD
from xlpension.running import limits


def _age(words: str, default: int, symbol: str, help: str) -> Any:
    return number(words, default, 0, limits.OLDEST_AGE, whole=True, unit=IN_YEARS, aliases=(symbol,), help=help)


SUSTAINABLE = "sustainable"
CYCLE_AGES = Parameter(
    "cycle_ages", _("age in the life cycle"), 25, 0, limits.OLDEST_AGE,
    help=_("In years; the share is linear between the ages given."),
)  # fmt: skip
CYCLE_EQUITY = Parameter(
    "cycle_equity", _("equity in the life cycle"), 0.5, 0, 1, percent=True,
    help=_("The part of the capital in equity at this age, instead of w."),
)  # fmt: skip


def equity_by_age(life_cycle: Mapping[float, float] | None, w: float, ages: Floats) -> Floats:
    """Linear between the life cycle's ages and level outside them; `w` if there is none.

    >>> equity_by_age({60: 0.5, 40: 1}, 0, np.array([30, 50, 70])).tolist()
    [1.0, 0.75, 0.5]
    """
    if not life_cycle:
        return np.full(len(ages), float(w))
    given, shares = CYCLE_AGES.check_all(list(life_cycle)), CYCLE_EQUITY.check_all(list(life_cycle.values()))
    order = np.argsort(given)
    return np.interp(ages, given[order], shares[order])


@dataclass(frozen=True)
class ContractTerms:
    """Premiums and benefits fall at the start of a year; year 0 is the year of entry, with a wage of 1.

    `ambition` and `soft_equity` are for the escalating guarantee, `w` for the other contracts. `payout` says
    what the capital of the return guarantee buys: the direct flexible benefit, or a fixed nominal annuity.
    `life_cycle` gives the share in equity by age, and takes the place of `w`. With `spread_mix` "sustainable" the
    contract that spreads its shocks holds Λ times that share, (14) of Bonekamp et al.; with "same" it holds all of it.
    """

    # fmt: off
    entry_age: int = _age(
        _("entry age"), 25, "E",
        help=_("The age at which the member pays the first contribution."),
    )
    pension_age: int = _age(
        _("pension age"), 67, "P",
        help=_("The age at which the member gets the first benefit."),
    )
    last_age: int = _age(
        _("age at the last payment"), 87, "T",
        help=_("The member is sure to reach this age, and gets nothing after it."),
    )
    contribution: float = like(fund.CONTRIBUTION, default=0.15, aliases=("C",))
    ambition: str = choice(
        _("indexation ambition"), "prices", ("prices", "wages"),
        help=_("What the escalating guarantee aims to keep up with."),
    )
    soft_equity: float = share(
        _("equity in soft capital"), 1,
        help=_("The part in equity of the capital that pays for the rises of the escalating guarantee."),
    )
    w: float = like(fund.EQUITY_SHARE)
    N: int = like(
        SPREADING_PERIOD, high=50,
        help=_("The years over which a shock in the return reaches the benefits."),
    )
    guarantee: float = share(
        _("guaranteed return"), 0.01, -0.1, 0.15,
        help=_("Under the return guarantee, the contributions earn at least this much a year."),
    )
    payout: str = choice(
        _("payout after the guarantee"), "flexible", ("flexible", "fixed"),
        help=_("What the capital of the return guarantee buys: a flexible benefit, or a fixed nominal one."),
    )
    spread_mix: str = choice(
        _("mix when spreading"), SUSTAINABLE, (SUSTAINABLE, "same"),
        help=_("The contract that spreads shocks holds less equity as its horizon shortens, or the same mix."),
    )
    # fmt: on
    life_cycle: Mapping[float, float] | None = None

    def __post_init__(self) -> None:
        check_settings(self)
        for earlier, later in ((ENTRY_AGE, PENSION_AGE), (PENSION_AGE, LAST_AGE)):
            first, second = getattr(self, earlier.name), getattr(self, later.name)
            if second <= first:
                raise InputError(
                    _(
                        "{later} is {later_age}; it must be above the {earlier}, {earlier_age}",
                        later=later.title,
                        later_age=second,
                        earlier=earlier.words,
                        earlier_age=first,
                    )
                )
        self.equity_shares  # noqa: B018  Refuses a bad life cycle now.

    @cached_property
    def equity_shares(self) -> Floats:
        """ω_t, for each year from entry until the last payment."""
        return frozen(equity_by_age(self.life_cycle, self.w, np.arange(float(self.entry_age), self.last_age)))

    @property
    def payments(self) -> range:
        """The years with a benefit."""
        return range(self.working_years, self.years + 1)

    @property
    def working_years(self) -> int:
        """Also the year of the first benefit."""
        return self.pension_age - self.entry_age

    @property
    def years(self) -> int:
        """The year of the last benefit."""
        return self.last_age - self.entry_age


TERMS_SETTINGS = settings_of(ContractTerms)
ENTRY_AGE, PENSION_AGE, LAST_AGE, CONTRIBUTION = named(ContractTerms, "entry_age pension_age last_age contribution")
AMBITION, SOFT_EQUITY, EQUITY_SHARE, SPREADING = named(ContractTerms, "ambition soft_equity w N")
GUARANTEE, PAYOUT, SPREAD_MIX = named(ContractTerms, "guarantee payout spread_mix")
