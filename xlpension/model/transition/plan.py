"""The settings of a transition, beyond those of the conversion. Their names are those of `--set`."""

import math
from dataclasses import dataclass, replace

from xlpension.errors import InputError
from xlpension.language import _
from xlpension.model.cp2022.generator import BREAK_EVEN, INFLATION
from xlpension.model.monte_carlo import runner
from xlpension.model.parameters import Choice, Parameter, Setting, check_fields
from xlpension.model.standard_rule.terms import NO, YES

STANDARD, VBA = "standard", "vba"
MEMORYLESS, DAKPAN = "memoryless", "dakpan"
BY_CONTRACT, COLLECTIVE, INDIVIDUAL = "by contract", "collective", "individual"
LEGAL_SCENARIOS = {STANDARD: 10_000, VBA: 20_000}


def _share(name: str, words: str, default: float, high: float = 1, low: float = 0) -> Parameter:
    return Parameter(name, words, default, low, high, percent=True)


METHOD = Choice("method", _("conversion method"), STANDARD, (STANDARD, VBA))
# Quantiles need each cohort's pension on each path; this many stay well within 1 GB.
SCENARIOS = replace(runner.SCENARIOS, high=100_000)
YEARS = replace(runner.YEARS, default=100)
SEED = runner.SEED
EQUITY_COST = _share("equity_cost", _("cost of investing in equity"), 0.002, 0.05)
BOND_COST = _share("bond_cost", _("cost of investing in bonds"), 0.002, 0.05)
WAGE_GROWTH = _share("wage_growth", _("wage growth for bruto profijt"), 0.024, 0.1)

CONTRIBUTION = _share("contribution", _("contribution rate net of costs"), 0.25)
OLD_CONTRIBUTION = _share("old_contribution", _("contribution rate in the old scheme"), 0.25)
ACCRUAL_RATE = _share("accrual_rate", _("accrual rate"), 0.0175, 0.05)
PARTNER_ACCRUAL = _share("partner_accrual", _("partner pension per euro of future accrual"), 0.7)
ENTRANTS = _share("entrants", _("entrants, relative to a stable workforce"), 1, 5)
ENTRY_AGE = Parameter("entry_age", _("age at entry"), 25, 15, 65, whole=True)

OLD_EQUITY = _share("old_equity", _("equity share in the old scheme"), 0.45, 1.5)
OLD_HEDGE = _share("old_hedge", _("interest hedge in the old scheme"), 0.6, 1.5)
REQUIRED_FUNDING = _share("required_funding", _("required funding ratio"), 1.2, 2, 1)
MINIMUM_FUNDING = _share("minimum_funding", _("minimum funding ratio"), 1.04, 2, 1)
OLD_ARREARS = _share("old_arrears", _("missed indexation that may still be caught up"), 0)
YEARS_BELOW_MINIMUM = Parameter("years_below_minimum", _("earlier readings below the minimum"), 0, 0, 4, whole=True)

RESERVE_CAP = _share("reserve_cap", _("cap on the reserve"), 0.15, 0.5)
RESERVE_FROM_CONTRIBUTIONS = _share("reserve_from_contributions", _("share of contributions for the reserve"), 0)
RESERVE_FROM_EXCESS_RETURN = _share("reserve_from_excess_return", _("share of overrendement for the reserve"), 0)
RESERVE_FROM_CAPITAL = _share("reserve_from_capital", _("share of capital for the reserve at retirement"), 0, 0.5)
RESERVE_PAYOUT_CAP = _share("reserve_payout_cap", _("most of the reserve spent in a year"), 0.25)
SPREADING_METHOD = Choice("spreading_method", _("way of spreading results"), MEMORYLESS, (MEMORYLESS, DAKPAN))
SPREADING_CAPITAL_LOW = _share("spreading_capital_low", _("lowest spreading capital"), -0.5, 0, -0.5)
SPREADING_CAPITAL_HIGH = _share("spreading_capital_high", _("highest spreading capital"), 1)
PAYOUT_POOL = Choice("payout_pool", _("adjustment of benefits"), BY_CONTRACT, (BY_CONTRACT, COLLECTIVE, INDIVIDUAL))
FIXED_SHARE = _share("fixed_share", _("share that chooses a fixed pension"), 0)
INVESTMENT_CHOICE = Choice("investment_choice", _("members choose their investments"), NO, (NO, YES))
COMPULSORY_FUND = Choice("compulsory_fund", _("compulsory industry fund"), NO, (NO, YES))
GRANT_COMPENSATION = Choice("grant_compensation", _("grant the compensation depot as suggested"), YES, (NO, YES))

SENSITIVITIES = Choice("sensitivities", _("calculate sensitivities"), NO, (NO, YES))
FUNDING_STEP = _share("funding_step", _("step in the funding ratio for sensitivities"), 0.1, 1, 0.001)
CURVE_STEP = _share("curve_step", _("step in the curve for sensitivities"), 0.01, 0.05, 0.0001)
EFFECT_LOW = _share("effect_low", _("lowest effect to solve for"), -0.05, 10, -1)
EFFECT_HIGH = _share("effect_high", _("highest effect to solve for"), 0.25, 10, -1)

GROUPS: dict[str, tuple[Setting, ...]] = {
    _("Calculation"): (METHOD, SCENARIOS, YEARS, SEED, INFLATION, BREAK_EVEN, EQUITY_COST, WAGE_GROWTH),
    _("Future service"): (CONTRIBUTION, OLD_CONTRIBUTION, ACCRUAL_RATE, PARTNER_ACCRUAL, ENTRANTS, ENTRY_AGE),
    _("Old scheme"): (OLD_EQUITY, OLD_HEDGE, REQUIRED_FUNDING, MINIMUM_FUNDING, OLD_ARREARS, YEARS_BELOW_MINIMUM),
    _("New scheme"): (
        RESERVE_CAP, RESERVE_FROM_CONTRIBUTIONS, RESERVE_FROM_EXCESS_RETURN, RESERVE_FROM_CAPITAL, RESERVE_PAYOUT_CAP,
        SPREADING_METHOD, PAYOUT_POOL, FIXED_SHARE, INVESTMENT_CHOICE, COMPULSORY_FUND, GRANT_COMPENSATION,
    ),
    _("Sensitivities and design"): (SENSITIVITIES, FUNDING_STEP, CURVE_STEP, EFFECT_LOW, EFFECT_HIGH),
}  # fmt: skip
WITHOUT_CELLS: tuple[Setting, ...] = (BOND_COST, SPREADING_CAPITAL_LOW, SPREADING_CAPITAL_HIGH)
"""In GROUPS these would move the released cells of a workbook."""
SETTINGS = (*(setting for group in GROUPS.values() for setting in group), *WITHOUT_CELLS)
OPTIONAL: tuple[Parameter, ...] = (
    SCENARIOS, OLD_CONTRIBUTION, PARTNER_ACCRUAL, EFFECT_LOW, EFFECT_HIGH, SPREADING_CAPITAL_LOW, SPREADING_CAPITAL_HIGH
)  # fmt: skip
"""These may be left out; `Plan` says what then applies."""


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Rates are fractions. The contract type, the projection rate and the spreading of benefits are in `Terms`."""

    method: str = METHOD.default
    scenarios: int | None = None
    """Under P and under Q each. If None: all of a given set, or else as many as the law asks."""
    years: int = int(YEARS.default)
    seed: int = int(SEED.default)
    inflation: float = INFLATION.default
    break_even: float = BREAK_EVEN.default
    equity_cost: float = EQUITY_COST.default
    bond_cost: float = BOND_COST.default
    wage_growth: float = WAGE_GROWTH.default
    contribution: float = CONTRIBUTION.default
    old_contribution: float | None = None
    """If None, the same as `contribution`."""
    accrual_rate: float = ACCRUAL_RATE.default
    partner_accrual: float | None = None
    """If None, as in the pensions that the employees have accrued."""
    entrants: float = ENTRANTS.default
    entry_age: int = int(ENTRY_AGE.default)
    old_equity: float = OLD_EQUITY.default
    old_hedge: float = OLD_HEDGE.default
    required_funding: float = REQUIRED_FUNDING.default
    minimum_funding: float = MINIMUM_FUNDING.default
    old_arrears: float = OLD_ARREARS.default
    """As a share of each accrued pension."""
    years_below_minimum: int = int(YEARS_BELOW_MINIMUM.default)
    """Consecutive yearly readings before today's; they count only if today's is below the minimum too."""
    reserve_cap: float = RESERVE_CAP.default
    reserve_from_contributions: float = RESERVE_FROM_CONTRIBUTIONS.default
    reserve_from_excess_return: float = RESERVE_FROM_EXCESS_RETURN.default
    reserve_from_capital: float = RESERVE_FROM_CAPITAL.default
    reserve_payout_cap: float = RESERVE_PAYOUT_CAP.default
    spreading_method: str = SPREADING_METHOD.default
    spreading_capital_low: float | None = None
    spreading_capital_high: float | None = None
    """Bounds on what is yet to be spread, as a share of the value of the benefits. If None, the fund sets none."""
    payout_pool: str = PAYOUT_POOL.default
    fixed_share: float = FIXED_SHARE.default
    investment_choice: str = INVESTMENT_CHOICE.default
    compulsory_fund: str = COMPULSORY_FUND.default
    grant_compensation: str = GRANT_COMPENSATION.default
    sensitivities: str = SENSITIVITIES.default
    funding_step: float = FUNDING_STEP.default
    curve_step: float = CURVE_STEP.default
    effect_low: float | None = None
    effect_high: float | None = None
    """With either bound, the spreading period N and the compensation are solved for."""

    def __post_init__(self) -> None:
        check_fields(self, (each for each in SETTINGS if each not in OPTIONAL or getattr(self, each.name) is not None))
        if self.required_funding < self.minimum_funding:
            raise InputError(
                _(
                    "required_funding is {required:.1%}; it must be at least minimum_funding, {minimum:.1%}",
                    required=self.required_funding,
                    minimum=self.minimum_funding,
                )
            )
        if self.spreading_method == DAKPAN and self.payout_pool == INDIVIDUAL:
            raise InputError(_("spreading_method=dakpan needs a pool; leave out payout_pool=individual"))
        if self.band and self.band[0] >= self.band[1]:
            raise InputError(_("effect_low must be below effect_high"))
        if self.band and self.method == VBA:
            raise InputError(_("a design is solved under the standard rule; leave out method=vba or the band"))

    @property
    def band(self) -> tuple[float, float] | None:
        low, high = self.effect_low, self.effect_high
        if low is None and high is None:
            return None
        return -math.inf if low is None else low, math.inf if high is None else high

    @property
    def coverage_bounds(self) -> tuple[float, float]:
        """On the pensioners' capital over the value of their benefits."""
        low, high = self.spreading_capital_low, self.spreading_capital_high
        return 0.0 if low is None else 1 + low, math.inf if high is None else 1 + high

    @property
    def old_contribution_rate(self) -> float:
        return self.contribution if self.old_contribution is None else self.old_contribution
