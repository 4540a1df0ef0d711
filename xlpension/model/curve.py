"""A zero curve, annually compounded."""

import datetime as dt
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats, frozen
from xlpension.model.parameters import Parameter, show

RATE = Parameter("rate", _("interest rate"), 0.02, -0.25, 0.25, percent=True)
SYNTHETIC = _("synthetic curve, for trying things out only")


@dataclass(frozen=True, eq=False)
class Curve:
    """Zero rates, as fractions, at rising maturities in years. `notes` say where they came from."""

    maturities: Floats
    rates: Floats
    notes: tuple[str, ...] = ()
    date: dt.date | None = None
    """The day of these rates, if their file tells; the last day, if it tells only a month or a year."""
    earliest_date: dt.date | None = None
    """The first day of that month or year."""

    def __post_init__(self) -> None:
        maturities, rates = frozen(self.maturities), frozen(RATE.check_all(self.rates))
        if maturities.shape != rates.shape or not len(rates) or not (np.diff(maturities, prepend=0) > 0).all():
            raise InputError(_("a curve must have one rate for each maturity, and maturities that rise from above 0"))
        vars(self).update(maturities=maturities, rates=rates)

    @classmethod
    def flat(cls, rate: float) -> "Curve":
        checked = RATE.check(rate)
        return cls(np.ones(1), np.array([checked]), (_("curve: flat at {rate}% a year", rate=show(100 * checked)),))

    def discount(self, horizons: ArrayLike) -> Floats:
        """Discount factors: log-linear between maturities, and at the last forward rate beyond them.

        >>> Curve([1, 2], [0.25, 0.25]).discount([0, 1, 3]).round(6).tolist()
        [1.0, 0.8, 0.512]
        """
        years = np.asarray(horizons, np.float64)
        knots = np.append(0, self.maturities)
        logs = -knots * np.log1p(np.append(0, self.rates))
        last_slope = (logs[-1] - logs[-2]) / (knots[-1] - knots[-2])
        return np.exp(np.interp(years, knots, logs) + last_slope * np.maximum(years - knots[-1], 0))

    def zero_rate(self, maturity: float) -> float:
        return float(self.discount(maturity) ** (-1 / maturity) - 1)


def synthetic_curve() -> Curve:
    """An invented curve with a hump, for maturities 1 to 100. Not for real valuations."""
    years = np.arange(1.0, 101)
    return Curve(years, np.round(0.021 + 0.0015 * years * np.exp(-years / 15), 5), (SYNTHETIC,))
