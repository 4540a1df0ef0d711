"""Delayed adjustment.

Arguments keep the order y, g, alpha, d, F. Amounts start from liabilities and a benefit of 100.
"""

import numpy as np

from xlpension.functions.blocks import list_with_blanks
from xlpension.functions.declaration import function, scalar
from xlpension.functions.headers import counted, headed, listed
from xlpension.messages.language import _
from xlpension.model._settings import named
from xlpension.model.arrays import Floats
from xlpension.model.delayed import mechanism
from xlpension.model.delayed.mechanism import Adjustment
from xlpension.model.monte_carlo import runner
from xlpension.model.parameters import Choice, Parameter

Y, G, ALPHA, D, F = map(scalar, (mechanism.RETURN, *named(mechanism.Adjustment, "g alpha d F")))
RULE = scalar(Choice("rule", _("rule of adjustment"), mechanism.DELAYED, mechanism.RULES), optional=True)
YEARS = scalar(runner.YEARS, optional=True)
RETURNS = list_with_blanks(
    mechanism.RETURNS, _("The return of year 1, 2, ...: a row or column. A blank or later year gets y."), optional=True
)
SD = scalar(Parameter("sd", _("standard deviation of the return"), 0, 0, 1, percent=True))
_YEAR, _BALANCE = counted(_("Year")), (_("Assets"), _("Liabilities"), _("Surplus"), _("Benefit"))


@headed(_YEAR, *_BALANCE[:3], _("Surplus / assets"), _BALANCE[3])
@function("WK_DELAYED_PATH", Y, G, ALPHA, D, F, RULE, YEARS, RETURNS, rules=Adjustment)
def path(y: float, rules: Adjustment, rule: str, years: int, returns: Floats | None) -> Floats:
    """One row for each year from 0: assets, liabilities, surplus, surplus over assets, and the benefit."""
    earned = mechanism.return_path(y, years, () if returns is None else returns)
    balance = mechanism.project_balance(rules, rule, earned)
    columns = balance.assets, balance.liabilities, balance.surplus, balance.surplus_share, balance.benefit
    return np.column_stack(columns)


@headed(
    listed(
        _("Equilibrium"),
        _("Surplus / assets"),
        _("Funding ratio"),
        "(1 + g − α)/(1 + y)",
        _("Stable"),
        _("Half-life in years"),
    ),
    _("Value"),
)
@function("WK_DELAYED_EQUILIBRIUM", Y, G, ALPHA)
def equilibrium(y: float, g: float, alpha: float) -> Floats:
    """A column: the equilibrium surplus over assets, its funding ratio, the root (1 + g - alpha)/(1 + y), 1 if that
    is stable and 0 if not, and the half-life in years. What does not exist is blank."""
    return np.array(list(vars(mechanism.equilibrium(y, g, alpha)).values()), np.float64)


@headed(_YEAR, *(each + ": " + moment for each in _BALANCE for moment in (_("mean"), _("standard deviation"))))
@function("WK_DELAYED_MOMENTS", Y, G, ALPHA, D, F, SD, RULE, YEARS, rules=Adjustment)
def moments(y: float, rules: Adjustment, sd: float, rule: str, years: int) -> Floats:
    """One row for each year from 0: the exact mean and standard deviation of assets, liabilities, surplus and the
    benefit, when returns are independent with mean y."""
    return np.column_stack(list(mechanism.balance_moments(rules, rule, y, sd, years).values())[1:])
