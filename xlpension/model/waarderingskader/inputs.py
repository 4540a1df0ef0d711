"""The yellow cells: the assumptions and the fund's composition."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model._settings import check_settings, choice, named, number, settings_of, share
from xlpension.model.arrays import Floats, Ints, frozen
from xlpension.model.parameters import IN_YEARS, Parameter, at_position
from xlpension.running import limits

ALPHA = Parameter(
    "alpha", _("quantile level"), 0.05, 0, 1, percent=True, exclusive=True,
    help=_("The chance that the benefit is lower."),
)  # fmt: skip
COUNT = Parameter("counts", _("number of members"), 100, 0, 1e9, help=_("How many people this row stands for."))
ENTITLEMENT = Parameter(
    "entitlements", _("yearly pension"), 100, 0, 1e9,
    help=_("The accrued yearly pension of all members of this age. Changing it shifts x(0) for the whole fund."),
)  # fmt: skip
EXPOSURE_BY_HORIZON = Parameter(
    "w_by_horizon", _("exposure by horizon"), 0.35, 0, 2, percent=True, blank=_("the equity exposure w"),
    help=_("The part in equity of the capital that is set aside for this horizon."),
)  # fmt: skip
BY_HORIZON, BY_AGE, ONE_FOR_ALL = "by horizon", "by age", "one for all"
NEEDS_HORIZON_RULE = _("Redistribution to the oldest needs a vaste daling by horizon.")
PENSION_AGE = Parameter(
    "pension_age", _("pension age"), 67, 0, limits.OLDEST_AGE, whole=True,
    help=_("The age at the first payment, in years."),
)  # fmt: skip
LAST_AGE = Parameter(
    "last_age", _("last age"), 87, 1, limits.OLDEST_AGE, whole=True, help=_("The age at the last payment, in years.")
)
YOUNGEST_AGE = Parameter(
    "youngest_age", _("youngest age"), 25, 0, limits.OLDEST_AGE, whole=True,
    help=_("The age in the first row, in years."),
)  # fmt: skip
AGE_UNIT = _("age")
"""How a refusal names a place in a list by age."""


@dataclass(frozen=True, eq=False, init=False)
class Fund:
    """Members and their yearly entitlement for each age from `youngest_age` to `last_age`.

    The defaults are the example of Balter (2019), with 100 members of every age: an entitlement of 100
    from the pension age, accrued in equal steps from the youngest age.
    """

    counts: Floats
    entitlements: Floats
    pension_age: int
    last_age: int
    youngest_age: int

    def __init__(
        self,
        counts: ArrayLike | None = None,
        entitlements: ArrayLike | None = None,
        pension_age: int = 67,
        last_age: int = 87,
        youngest_age: int = 25,
    ) -> None:
        pension = int(PENSION_AGE.check(pension_age))
        last = int(LAST_AGE.check(last_age))
        youngest = int(YOUNGEST_AGE.check(youngest_age))
        if not youngest <= pension <= last:
            raise InputError(
                _(
                    "pension age is {pension}; it must lie from the youngest age ({youngest}) to the last age ({last})",
                    pension=pension,
                    youngest=youngest,
                    last=last,
                )
            )
        ages = np.arange(youngest, last + 1)
        if counts is None:
            counts = np.full(len(ages), COUNT.default)
        if entitlements is None:
            accrued = ENTITLEMENT.default * (ages - youngest) / max(pension - youngest, 1)
            entitlements = np.where(ages < pension, accrued, ENTITLEMENT.default)
        vars(self).update(
            counts=_by_age(COUNT, counts, ages),
            entitlements=_by_age(ENTITLEMENT, entitlements, ages),
            pension_age=pension,
            last_age=last,
            youngest_age=youngest,
        )

    @property
    def ages(self) -> Ints:
        return np.arange(self.youngest_age, self.last_age + 1)


def _by_age(parameter: Parameter, values: ArrayLike, ages: Ints) -> Floats:
    numbers = parameter.check_all(values, AGE_UNIT, int(ages[0]))
    if len(numbers) != len(ages):
        raise InputError(
            _(
                "{name} has {count} {count:value|values}; it must have {needed}, one for each age "
                "from {youngest} to {last}",
                name=parameter.title,
                count=len(numbers),
                needed=len(ages),
                youngest=ages[0],
                last=ages[-1],
            )
        )
    return frozen(numbers)


@dataclass(frozen=True)
class PayoutChoice:
    """The note's other choices for the payout. They apply to `Valuation.other_payout` alone."""

    # fmt: off
    payout_rule: str = choice(
        _("kind of vaste daling"), BY_HORIZON, (BY_HORIZON, BY_AGE, ONE_FOR_ALL),
        help=_("Whether the vaste daling differs by horizon, is constant for each age, or is the same for all."),
    )
    indexed_oldest: int = number(
        _("oldest ages with redistribution, k"), 0, 0, 20, whole=True,
        help=_("So many of the oldest ages get the opslag although they cannot repay it; all members pay for that."),
    )
    # fmt: on
    w_by_horizon: Sequence[float | None] = ()
    """w(h) from h = 0. Where it has None or has ended, w applies."""

    def __post_init__(self) -> None:
        check_settings(self)
        exposures = [
            None if each is None else EXPOSURE_BY_HORIZON.check(each, at_position(_("horizon"), horizon))
            for horizon, each in enumerate(self.w_by_horizon)
        ]
        while exposures and exposures[-1] is None:
            exposures.pop()
        object.__setattr__(self, "w_by_horizon", tuple(exposures))
        if self.indexed_oldest and self.payout_rule != BY_HORIZON:
            raise InputError(NEEDS_HORIZON_RULE)


PAYOUT_RULE, INDEXED_OLDEST = named(PayoutChoice, "payout_rule indexed_oldest")


@dataclass(frozen=True)
class Inputs:
    """Everything that is yellow in the workbook. The names are those of `--set`; rates are fractions."""

    # fmt: off
    N: int = number(
        _("spreading period"), 10, 1, 100, whole=True, unit=IN_YEARS,
        aliases=("spreidingshorizon", "spreidingsperiode", "uitsmeerperiode", "spreiding", "spreading"),
        help=_("A payment due in N years or later shares fully in a surplus or deficit; an earlier one in part."),
    )
    premium: float = share(
        _("equity premium"), 0.04, -0.25, 0.25, aliases=("mu-r", "μ-r", "μ−r", "aandelenpremie"),
        help=_("The expected yearly return on equity above the risk-free rate."),
    )
    w: float = share(
        _("equity exposure"), 0.35, high=2, aliases=("exposure",),
        help=_("The part of the capital that is invested in equity."),
    )
    sigma: float = share(
        _("volatility"), 0.2, aliases=("σ",),
        help=_("The standard deviation of the yearly return on equity."),
    )
    r: float = share(
        _("risk-free rate"), 0.01, -0.25, 0.25, aliases=("rente", "rate"),
        help=_("One yearly rate for all maturities, compounded continuously."),
    )
    F: float = share(
        _("funding ratio"), 0.95, high=5, exclusive=True, aliases=("F(0)", "funding"),
        help=_("The assets over the liabilities."),
    )
    b: float = share(
        _("opslag"), 0, low=-1,
        help=_("Raises the first benefit, at the cost of next year's."),
    )
    alpha1: float = share(
        _("quantile 1"), 0.05, exclusive=True, aliases=("α1",),
        help=_("The chance that the benefit is lower than the first table of quantiles shows."),
    )
    alpha2: float = share(
        _("quantile 2"), 0.95, exclusive=True, aliases=("α2",),
        help=_("The chance that the benefit is lower than the second table of quantiles shows."),
    )
    fan_age: int = number(
        _("age in the fan chart"), 67, 25, 87, whole=True, unit=IN_YEARS,
        help=_("Today's age of the member whose benefits the fan chart shows."),
    )
    vaste_daling: float = share(
        _("one vaste daling for all"), 0, -0.25, 0.25,
        help=_("The same planned yearly fall of the benefit for everybody, which raises the first benefit."),
    )
    # fmt: on
    fund: Fund = field(default_factory=Fund)
    payout: PayoutChoice = field(default_factory=PayoutChoice)

    def __post_init__(self) -> None:
        check_settings(self)


SETTINGS: tuple[Parameter, ...] = settings_of(Inputs)
SPREADING, PREMIUM, EXPOSURE, VOLATILITY, RATE, FUNDING, OPSLAG = named(Inputs, "N premium w sigma r F b")
ALPHA1, ALPHA2, FAN_AGE, VASTE_DALING = named(Inputs, "alpha1 alpha2 fan_age vaste_daling")
