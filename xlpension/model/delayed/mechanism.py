"""Assets, liabilities and benefits under both rules, the equilibrium, and exact moments."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model._settings import check_settings, named, settings_of, share
from xlpension.model.arrays import Columns, Floats
from xlpension.model.monte_carlo.runner import YEARS
from xlpension.model.parameters import Parameter
from xlpension.running import limits

IMMEDIATE, DELAYED = RULES = ("immediate", "delayed")
START = 100.0
"""Today's liabilities and today's benefit."""

RETURN = Parameter(
    "y", _("return on assets"), 0.03, -1, 10, percent=True, exclusive=True,
    help=_("The yearly return on the single path and in the equilibrium. The scenarios draw their own."),
)  # fmt: skip
RETURNS = replace(
    RETURN, name="returns", help=_("The return in this year of the single path, instead of the constant one.")
)
# Growth of the surplus share and of the assets are sums of percentages, equal only up to rounding.
_ROUNDING = 1e-14


@dataclass(frozen=True)
class Adjustment:
    """Liabilities grow with `g` and take up `alpha` of last year's surplus; promised benefits grow with g − d."""

    # fmt: off
    g: float = share(
        _("discount rate"), 0.015, -0.25, 0.25,
        help=_("The liabilities grow with this rate each year, before any adjustment."),
    )
    alpha: float = share(
        _("speed of adjustment"), 0.1, high=3, aliases=("α",),
        help=_("The part of last year's surplus or deficit that the liabilities take up in a year."),
    )
    d: float = share(
        _("yearly deduction"), 0.015, -0.25, 0.25,
        help=_("The promised benefits grow with the discount rate less this."),
    )
    F: float = share(
        _("funding ratio today"), 1, high=5, exclusive=True, aliases=("dekkingsgraad", "funding"),
        help=_("The assets over the liabilities at the start."),
    )
    # fmt: on

    def __post_init__(self) -> None:
        check_settings(self)

    @property
    def benefit_drift(self) -> float:
        """(1 + g − d)/(1 + g), (5): the growth of the benefit relative to that of the liabilities."""
        return (1 + self.g - self.d) / (1 + self.g)


RULE_SETTINGS = settings_of(Adjustment)
DISCOUNT_RATE, SPEED, DECLINE, FUNDING = named(Adjustment, "g alpha d F")


@dataclass(frozen=True, eq=False)
class Balance:
    """The last axis is the year, from 0; any axis before it is the path."""

    assets: Floats
    liabilities: Floats
    adjustment: Floats
    """L_a: what the liabilities get beyond the discount rate."""
    benefit: Floats

    @property
    def surplus(self) -> Floats:
        return self.assets - self.liabilities

    @property
    def surplus_share(self) -> Floats:
        return self.surplus / self.assets

    @property
    def funding_ratio(self) -> Floats:
        """NaN where overshooting has left no liabilities."""
        return self.assets / np.where(self.liabilities > 0, self.liabilities, np.nan)

    @property
    def benefit_change(self) -> Floats:
        before = np.concatenate((np.full_like(self.benefit[..., :1], np.nan), self.benefit[..., :-1]), axis=-1)
        return self.benefit / np.where(before > 0, before, np.nan) - 1

    def columns(self) -> Columns:
        """One path as a table."""
        return {"year": np.arange(self.assets.shape[-1])} | {name: getattr(self, name) for name in SERIES}


SERIES = (
    "assets", "liabilities", "surplus", "surplus_share", "funding_ratio", "adjustment", "benefit", "benefit_change",
)  # fmt: skip


def project_balance(rules: Adjustment, rule: str, y: ArrayLike, years: int | None = None) -> Balance:
    """The "immediate" or "delayed" rule on a path of returns, on rows of paths, or on a constant for `years`.

    >>> project_balance(Adjustment(g=0, alpha=0.5, d=0), "delayed", [0.2, 0, 0]).liabilities.tolist()
    [100.0, 100.0, 110.0, 115.0]
    """
    if rule not in RULES:
        raise InputError(_("the rule is {rule!r}; it must be one of {rules}", rule=rule, rules=", ".join(RULES)))
    returns = _path(y, years)
    last = returns.shape[-1]
    assets = START * rules.F * np.cumprod(np.insert(1 + returns, 0, 1, axis=-1), axis=-1)
    liabilities, adjustment = np.full_like(assets, START), np.zeros_like(assets)
    for t in range(1, last + 1):
        accrued = (1 + rules.g) * liabilities[..., t - 1]
        if rule == IMMEDIATE:
            adjustment[..., t], liabilities[..., t] = assets[..., t] - accrued, assets[..., t]
        else:
            adjustment[..., t] = rules.alpha * (assets[..., t - 1] - liabilities[..., t - 1])
            liabilities[..., t] = accrued + adjustment[..., t]
    return Balance(assets, liabilities, adjustment, liabilities * rules.benefit_drift ** np.arange(last + 1))


def return_path(y: float, years: int, returns: ArrayLike = ()) -> Floats:
    """The given `returns` first, then `y` up to `years`. NaN stands for `y` too.

    >>> return_path(0.03, 3, [np.nan, -0.2]).tolist()
    [0.03, -0.2, 0.03]
    """
    given = np.asarray(returns, np.float64).ravel()
    path = np.append(given, np.full(max(int(YEARS.check(years)) - len(given), 0), np.nan))
    return np.where(np.isnan(path), RETURN.check(y), path)


def _path(y: ArrayLike, years: int | None) -> Floats:
    if np.ndim(y) == 0:
        y = np.full(int(YEARS.check(years)), RETURN.check(np.asarray(y).item()))
    returns = np.asarray(y, np.float64)
    if not 1 <= returns.shape[-1] <= limits.HORIZON_YEARS or years not in (None, returns.shape[-1]):
        wanted = years or _("1 to {most}", most=limits.HORIZON_YEARS)
        raise InputError(
            _(
                "{name} has {found} {found:year|years}; it must have {wanted}",
                name=RETURN.title,
                found=returns.shape[-1],
                wanted=wanted,
            )
        )
    if returns.ndim == 1:
        return RETURN.check_all(returns, _("year"))
    if not (np.isfinite(returns) & (returns > -1)).all():
        raise InputError(_("{name} must be a fraction above -100% in every year of every path", name=RETURN.title))
    return returns


@dataclass(frozen=True)
class Equilibrium:
    """NaN stands for a figure that does not exist."""

    surplus_share: float
    """(S/A)* = (y − g)/(y − g + α), (13)."""
    funding_ratio: float
    root: float
    """(1 + g − α)/(1 + y): the part of a deviation that is left after a year, (12)."""
    stable: bool
    half_life: float


def equilibrium(y: float, g: float, alpha: float) -> Equilibrium:
    """Where the surplus settles under a constant return. Stable if the root lies between −1 and 1.

    >>> round(equilibrium(y=0.04, g=0.02, alpha=0.08).surplus_share, 12)
    0.2
    """
    y, g, alpha = RETURN.check(y), DISCOUNT_RATE.check(g), SPEED.check(alpha)
    root, pull = (1 + g - alpha) / (1 + y), y - g + alpha
    exists, stable = abs(pull) > _ROUNDING, abs(root) < 1 - _ROUNDING
    return Equilibrium(
        surplus_share=(y - g) / pull if exists else math.nan,
        funding_ratio=pull / alpha if pull > _ROUNDING and alpha > 0 else math.nan,
        root=root,
        stable=stable,
        half_life=math.nan if not stable else math.log(0.5) / math.log(abs(root)) if root else 0.0,
    )


def balance_moments(rules: Adjustment, rule: str, mean: float, sd: float, years: int) -> Columns:
    """Exact means and standard deviations when returns are independent with this `mean` and `sd`.

    (A, L) moves linearly, so its covariance follows a recursion of its own.
    """
    expected = project_balance(rules, rule, mean, years)
    follows = [1 + mean, 0] if rule == IMMEDIATE else [rules.alpha, 1 + rules.g - rules.alpha]
    step = np.array([[1 + mean, 0], follows])
    shocked = np.array([1.0, rule == IMMEDIATE])
    covariance = np.zeros((years + 1, 2, 2))
    for t in range(years):
        noise = sd**2 * (covariance[t, 0, 0] + expected.assets[t] ** 2)
        covariance[t + 1] = step @ covariance[t] @ step.T + noise * np.outer(shocked, shocked)
    of_assets, of_liabilities, shared = covariance[:, 0, 0], covariance[:, 1, 1], covariance[:, 0, 1]
    variances = {
        "assets": of_assets,
        "liabilities": of_liabilities,
        "surplus": np.maximum(of_assets + of_liabilities - 2 * shared, 0),
        "benefit": of_liabilities * rules.benefit_drift ** (2 * np.arange(years + 1)),
    }
    columns: Columns = {"year": np.arange(years + 1)}
    for name, variance in variances.items():
        columns |= {f"{name}_mean": getattr(expected, name), f"{name}_sd": np.sqrt(variance)}
    return columns
