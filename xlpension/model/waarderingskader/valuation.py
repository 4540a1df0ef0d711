"""The whole note for one set of inputs."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from xlpension.display.result import Displayed
from xlpension.model.allocation import spreading_fractions
from xlpension.model.arrays import Columns, Floats
from xlpension.model.legal_cap import vaste_daling_cap
from xlpension.model.waarderingskader import benefits
from xlpension.model.waarderingskader._other_payout import OtherPayout
from xlpension.model.waarderingskader.capital import Capital, allocate_capital
from xlpension.model.waarderingskader.constant_daling import constant_vaste_daling, income_jump
from xlpension.model.waarderingskader.inputs import Inputs
from xlpension.model.waarderingskader.payout import Payout, checked_horizons, design_payout

if TYPE_CHECKING:
    from xlpension.display.report import Report


@dataclass(frozen=True, eq=False)
class Valuation(Displayed):
    """The results of the Waarderingskader. `by_age`, `by_horizon` and `fan` go straight into a DataFrame."""

    inputs: Inputs
    capital: Capital
    payout: Payout

    @property
    def x_0(self) -> float:
        return self.capital.cut

    @property
    def Lambda_0(self) -> float:
        return self.capital.recovery_capacity

    @property
    def cap(self) -> float:
        return vaste_daling_cap(self.inputs.premium, self.inputs.w)

    def summary(self) -> dict[str, float]:
        """The headline figures of the workbook."""
        return {
            "funding": self.inputs.F,
            "x_0": self.x_0,
            "Lambda_0": self.Lambda_0,
            "liabilities": self.capital.liabilities,
            "capital": float(self.inputs.fund.counts @ self.capital.after),
            "cap": self.cap,
            "horizons_above_cap": int(self.by_horizon()["breaches_cap"].sum()),
        }

    def reserved_capital(self, ages: ArrayLike | None = None, horizons: ArrayLike | None = None) -> Floats:
        """W0(h), horizons down and ages across."""
        return benefits.reserved_capital(self.payout, ages, horizons)

    def expected_benefits(self, ages: ArrayLike | None = None, horizons: ArrayLike | None = None) -> Floats:
        """Horizons down and ages across; NaN where nothing is paid."""
        return benefits.expected_benefits(self.payout, self.inputs.premium, self.inputs.w, ages, horizons)

    def quantiles(self, level: float, ages: ArrayLike | None = None, horizons: ArrayLike | None = None) -> Floats:
        """The `level`-quantile of each benefit, shaped as `expected_benefits`."""
        given = self.inputs
        return benefits.benefit_quantiles(self.payout, given.premium, given.w, given.sigma, level, ages, horizons)

    def other_payout(self) -> OtherPayout:
        """The pensioners' capital and benefits under `inputs.payout`."""
        return OtherPayout(self.inputs, self.capital)

    def by_age(self) -> Columns:
        fund = self.inputs.fund
        return {
            "age": fund.ages,
            "count": fund.counts,
            "entitlement": fund.entitlements,
            "capital_before": self.capital.before,
            "capital_after": self.capital.after,
            "capital_change": self.capital.change,
            "first_benefit": benefits.first_benefit(self.payout),
            "constant_vaste_daling": constant_vaste_daling(self.capital, self.inputs.b),
            "income_jump": income_jump(self.capital, self.inputs.vaste_daling),
        }

    def by_horizon(self, horizons: ArrayLike | None = None) -> Columns:
        years = checked_horizons(self.inputs.fund, horizons)
        return {
            "horizon": years,
            "q": spreading_fractions(years, self.inputs.N),
            "vaste_daling": self.payout.vaste_daling[years],
            "breaches_cap": self.payout.breaches_cap(self.inputs.premium, self.inputs.w)[years],
            "yearly_decline": self.payout.yearly_decline[years],
            "a0": self.payout.projection_rate[years],
            "a0_approximate": self.payout.approximate_projection_rate[years],
            "y": self.payout.exponent[years],
        }

    def fan(self, age: int | None = None) -> Columns:
        """One member's benefit at each age from the pension age on; NaN for ages already passed."""
        fund, given = self.inputs.fund, self.inputs
        age = given.fan_age if age is None else age
        levels = (given.alpha1, given.alpha2)
        low, mean, high = benefits.benefit_fan(self.payout, given.premium, given.w, given.sigma, levels, age).T
        paid_at = np.arange(fund.pension_age, fund.last_age + 1)
        return {"age": paid_at, "quantile1": low, "expected": mean, "quantile2": high}

    def report(self) -> "Report":
        from xlpension.model.waarderingskader import display

        return display.report(self.inputs, self.summary(), self.by_age(), self.by_horizon(), self.fan())


def value(inputs: Inputs | None = None) -> Valuation:
    """Run the Waarderingskader; without inputs, on the example.

    >>> round(value(Inputs(F=0.95)).x_0, 4)
    0.0625
    """
    inputs = inputs or Inputs()
    capital = allocate_capital(inputs.fund, inputs.N, inputs.r, inputs.F)
    return Valuation(inputs, capital, design_payout(capital, inputs.b))
