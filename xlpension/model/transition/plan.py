"""The settings of a transition, beyond those of the conversion. Their names are those of `--set`."""

import math
from dataclasses import dataclass
from typing import Any

from xlpension.law import LAW
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model._settings import NO, YES, by_group, check_settings, choice, like, named, number, settings_of, share
from xlpension.model.cp2022.generator import BREAK_EVEN, INFLATION
from xlpension.model.monte_carlo import runner
from xlpension.model.parameters import IN_YEARS, Setting
from xlpension.model.standard_rule import terms
from xlpension.running import limits

STANDARD, VBA = "standard", "vba"
WITH_TABLE = "with a priority table"
MEMORYLESS, DAKPAN = "memoryless", "dakpan"
BY_CONTRACT, COLLECTIVE, INDIVIDUAL = "by contract", "collective", "individual"
PRICES, WAGES = "prices", "wages"
FIXED, COVERED = "fixed", "covered"
FUND, PENSIONERS = "fund", "pensioners"
LEGAL_SCENARIOS = {STANDARD: LAW.q_scenarios, VBA: LAW.vba_scenarios}

CALCULATION, FUTURE_SERVICE = _("Calculation"), _("Future service")
OLD_SCHEME, NEW_SCHEME, DESIGN = _("Old scheme"), _("New scheme"), _("Sensitivities and design")
EXHIBITS = _("Exhibits")
_NO_BOUND = _("no bound")


def _shown_age(place: int, default: int) -> Any:
    words = _("age {number} to follow over time", number=place)
    help = _("Today's age of a cohort whose pension is shown year by year; the nearest cohort is taken.")
    return number(words, default, 0, limits.OLDEST_AGE, whole=True, unit=IN_YEARS, group=EXHIBITS, help=help)


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Rates are fractions. The contract type, the projection rate and the spreading of benefits are in `Terms`."""

    # fmt: off
    method: str = choice(
        _("conversion method"), STANDARD, (STANDARD, VBA), group=CALCULATION,
        help=_("Divide the assets by the standard rule, or by each cohort's market value in the old scheme (vba)."),
    )
    # Quantiles need each cohort's pension on each path; this many stay well within 1 GB.
    scenarios: int | None = like(
        runner.SCENARIOS, high=100_000, group=CALCULATION, blank=_("all of a given set, or as many as the law asks"),
    )
    years: int = like(runner.YEARS, default=100, group=CALCULATION)
    seed: int = like(runner.SEED, group=CALCULATION)
    inflation: float = like(INFLATION, default=LAW.price_inflation, group=CALCULATION)
    break_even: float | None = like(
        BREAK_EVEN, group=CALCULATION, blank=_("that of DNB's real bond prices, or else 2%"),
    )
    equity_cost: float = share(
        _("cost of investing in equity"), LAW.equity_cost, high=0.05, group=CALCULATION,
        help=_("Taken off the yearly return on equity on the real-world paths (P)."),
    )
    bond_cost: float = share(
        _("cost of investing in bonds"), LAW.bond_cost, high=0.05, group=CALCULATION,
        help=_("Taken off the yearly return on bonds on the real-world paths (P)."),
    )
    wage_growth: float = share(
        _("wage growth for bruto profijt"), LAW.wage_inflation, high=0.1, group=CALCULATION,
        help=_("The fixed yearly rise of wages in bruto profijt and in the suggested compensation."),
    )
    real_wage_growth: float = share(
        _("real wage growth"), 0, -0.05, 0.05, group=CALCULATION,
        help=_("How much faster wages rise than prices, for market values. Expectations keep wages at prices."),
    )
    contribution: float = share(
        _("contribution rate net of costs"), 0.25, group=FUTURE_SERVICE,
        help=_("What the new contract invests each year, as a share of the pension base, at all ages."),
    )
    old_contribution: float | None = share(
        _("contribution rate in the old scheme"), 0.25, group=FUTURE_SERVICE, blank=_("as in the new contract"),
        help=_("What the old scheme would receive each year net of costs, as a share of the pension base."),
    )
    accrual_rate: float = share(
        _("accrual rate"), 0.0175, high=0.05, group=FUTURE_SERVICE,
        help=_("The yearly pension that a year of service adds in the old scheme, as a share of the pension base."),
    )
    partner_accrual: float | None = share(
        _("partner pension per euro of future accrual"), 0.7, group=FUTURE_SERVICE, blank=_("as accrued so far"),
        help=_("The partner pension that comes with the old-age pension that is still to be accrued."),
    )
    entrants: float = share(
        _("entrants, relative to a stable workforce"), 1, high=5, group=FUTURE_SERVICE,
        help=_("100% keeps the number of employees stable; 0 is a closed fund."),
    )
    entry_age: int = number(
        _("age at entry"), 25, 15, 65, whole=True, unit=IN_YEARS, group=FUTURE_SERVICE,
        help=_("The age at which future employees join."),
    )
    old_equity: float = share(
        _("equity share in the old scheme"), 0.45, high=1.5, group=OLD_SCHEME,
        help=_("The part of the assets that the old scheme would hold in equity."),
    )
    old_hedge: float = share(
        _("interest hedge in the old scheme"), 0.6, high=1.5, group=OLD_SCHEME,
        help=_("The part of the provisions' interest risk that the old scheme would hedge."),
    )
    required_funding: float = share(
        _("required funding ratio"), 1.2, 1, 2, group=OLD_SCHEME,
        help=_("The funding ratio with the required own funds (VEV), to which the old scheme must recover."),
    )
    minimum_funding: float = share(
        _("minimum funding ratio"), 1.04, 1, 2, group=OLD_SCHEME,
        help=_("The funding ratio with the minimum own funds (MVEV). Too long below it, the old scheme cuts."),
    )
    old_indexation: str = choice(
        _("ambition for indexation"), PRICES, (PRICES, WAGES), group=OLD_SCHEME,
        help=_("What the old scheme aims to follow for deferred members and pensioners."),
    )
    old_indexation_active: str | None = choice(
        _("ambition for indexation in service"), PRICES, (PRICES, WAGES), group=OLD_SCHEME,
        blank=_("as for the other members"), help=_("What the old scheme aims to follow for active members."),
    )
    old_catch_up: str = choice(
        _("catching up in the old scheme"), YES, group=OLD_SCHEME,
        help=_("Whether the old scheme makes good missed indexation and cuts when it is rich enough."),
    )
    old_arrears: float = like(
        terms.OLD_ARREARS, group=OLD_SCHEME,
        help=_("Today's arrears in the old scheme, as a share of the pension, of members without their own."),
    )
    old_accrual: str = choice(
        _("accrual in the old scheme"), FIXED, (FIXED, COVERED), group=OLD_SCHEME,
        help=_("Covered accrual falls in a year when the contribution does not pay for it."),
    )
    old_premium_rate: float | None = share(
        _("interest rate for the cost of accrual"), 0.02, -0.05, 0.2, group=OLD_SCHEME, blank=_("that year's curve"),
        help=_("The flat rate at which covered accrual is tested against the contribution."),
    )
    old_cut_years: int = number(
        _("years over which a cut is spread"), 1, 1, LAW.recovery_years, whole=True, unit=IN_YEARS, group=OLD_SCHEME,
        help=_("A cut to the minimum is booked at once, and reaches benefits in this many equal steps."),
    )
    years_below_minimum: int = number(
        _("earlier readings below the minimum"), 0, 0, 4, whole=True, group=OLD_SCHEME,
        help=_("Consecutive yearly readings before today's; they count only if today's is below the minimum too."),
    )
    reserve_cap: float = share(
        _("cap on the reserve"), LAW.reserve_cap, high=0.5, group=NEW_SCHEME,
        help=_("The most that the reserve may hold, as a share of the pension assets with the reserve."),
    )
    reserve_base: str = choice(
        _("base of the cap on the reserve"), FUND, (FUND, PENSIONERS), group=NEW_SCHEME,
        help=_("Whose capital the cap is a share of, and who receives what the reserve has above it."),
    )
    reserve_from_contributions: float = share(
        _("share of contributions for the reserve"), 0, group=NEW_SCHEME,
        help=_("The part of each contribution that fills the reserve."),
    )
    reserve_from_excess_return: float = share(
        _("share of overrendement for the reserve"), 0, group=NEW_SCHEME,
        help=_("The part of a positive overrendement that fills the reserve, in the solidarity contract."),
    )
    reserve_from_capital: float = share(
        _("share of capital for the reserve at retirement"), 0, high=0.5, group=NEW_SCHEME,
        help=_("The part of the capital entering the variable payout that fills the reserve, in the flexible "
               "contract."),
    )
    reserve_payout_cap: float = share(
        _("most of the reserve spent in a year"), 0.25, group=NEW_SCHEME,
        help=_("The largest part of the reserve that tops up falling benefits in one year."),
    )
    spreading_method: str = choice(
        _("way of spreading results"), MEMORYLESS, (MEMORYLESS, DAKPAN), group=NEW_SCHEME,
        help=_("Pass on a fixed part of all that is outstanding each year, or each year's result in equal parts."),
    )
    spreading_capital_low: float | None = share(
        _("lowest spreading capital"), -0.5, -0.5, 0, group=NEW_SCHEME, blank=_NO_BOUND,
        help=_("The largest loss that may still have to be spread, as a share of the value of the benefits."),
    )
    spreading_capital_high: float | None = share(
        _("highest spreading capital"), 1, group=NEW_SCHEME, blank=_NO_BOUND,
        help=_("The largest gain that may still have to be spread, as a share of the value of the benefits."),
    )
    payout_pool: str = choice(
        _("adjustment of benefits"), BY_CONTRACT, (BY_CONTRACT, COLLECTIVE, INDIVIDUAL), group=NEW_SCHEME,
        help=_("Whether pensioners share one adjustment or each have their own. The solidarity contract shares."),
    )
    fixed_share: float = share(
        _("share that chooses a fixed pension"), 0, group=NEW_SCHEME,
        help=_("The part of the capital that buys a fixed pension, in the flexible contract."),
    )
    investment_choice: str = choice(
        _("members choose their investments"), NO, group=NEW_SCHEME,
        help=_("Counts only for the legal limits on the risicodelingsreserve."),
    )
    compulsory_fund: str = choice(
        _("compulsory industry fund"), NO, group=NEW_SCHEME,
        help=_("Counts only for the legal limits on the risicodelingsreserve."),
    )
    grant_compensation: str = choice(
        _("grant the compensation depot as suggested"), YES, group=NEW_SCHEME,
        help=_("Yes hands out the depot at once, by each age's need; no holds it back."),
    )
    compensation_contribution: float = share(
        _("extra contribution for compensation"), 0, high=0.5, group=NEW_SCHEME,
        help=_("A share of every pension base, which is handed out by age to that year's employees."),
    )
    compensation_years: int = number(
        _("years of compensation"), 0, 0, 20, whole=True, unit=IN_YEARS, group=NEW_SCHEME,
        help=_("For how many years the extra contribution for compensation is paid."),
    )
    reserve_test: str = choice(
        _("test the reserve by generation"), NO, group=EXHIBITS,
        help=_("Whether the plan is also calculated without its reserve, to see what each generation has from it."),
    )
    objective: float = share(
        _("pension objective"), 0.8, high=3, group=EXHIBITS,
        help=_("The first pension that an entrant should reach, as a share of their mean pension base."),
    )
    years_ahead: int = number(
        _("years ahead for pensioners"), LAW.pensioners_years_ahead, 1, 50, whole=True, group=EXHIBITS,
        help=_("Pensioners' expectations are measured so many years after the transition."),
    )
    shown_age_1: int = _shown_age(1, 30)
    shown_age_2: int = _shown_age(2, 45)
    shown_age_3: int = _shown_age(3, 60)
    shown_age_4: int = _shown_age(4, 75)
    sensitivities: str = choice(
        _("calculate sensitivities"), NO, group=DESIGN,
        help=_("Whether the plan is also calculated at a lower and a higher funding ratio and curve."),
    )
    funding_step: float = share(
        _("step in the funding ratio for sensitivities"), 0.1, low=0.001, group=DESIGN,
        help=_("How many percentage points lower and higher the funding ratio is taken."),
    )
    curve_step: float = share(
        _("step in the curve for sensitivities"), 0.01, 0.0001, 0.05, group=DESIGN,
        help=_("How many percentage points lower and higher the whole curve is taken."),
    )
    effect_low: float | None = share(
        _("lowest effect to solve for"), -0.05, -1, 10, group=DESIGN, blank=_NO_BOUND,
        help=_("The spreading period and the compensation are solved so that no cohort's effect is lower."),
    )
    effect_high: float | None = share(
        _("highest effect to solve for"), 0.25, -1, 10, group=DESIGN, blank=_NO_BOUND,
        help=_("The spreading period and the compensation are solved so that no cohort's effect is higher."),
    )
    curve_shift: float = share(
        _("shift of the curve"), 0, -0.05, 0.05, group=DESIGN,
        help=_("How many percentage points higher all zero rates are taken, on the same scenarios."),
    )
    funding_follows_curve: str = choice(
        _("funding ratio follows the curve"), NO, group=DESIGN,
        help=_("Whether a shifted curve changes the funding ratio as far as the old scheme has not hedged it."),
    )
    funding_range: str = choice(
        _("find the range of funding ratios"), WITH_TABLE, (WITH_TABLE, NO, YES), group=DESIGN,
        help=_("Whether to find the funding ratios at which all limits and bands hold; with bands that takes long."),
    )
    # fmt: on

    def __post_init__(self) -> None:
        check_settings(self)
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
        if bool(self.compensation_contribution) != bool(self.compensation_years):
            raise InputError(_("give both compensation_contribution and compensation_years, or neither"))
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
    def shown_ages(self) -> tuple[int, ...]:
        return self.shown_age_1, self.shown_age_2, self.shown_age_3, self.shown_age_4

    @property
    def coverage_bounds(self) -> tuple[float, float]:
        """On the pensioners' capital over the value of their benefits."""
        low, high = self.spreading_capital_low, self.spreading_capital_high
        return 0.0 if low is None else 1 + low, math.inf if high is None else 1 + high

    @property
    def old_contribution_rate(self) -> float:
        return self.contribution if self.old_contribution is None else self.old_contribution


SETTINGS: tuple[Setting, ...] = settings_of(Plan)
GROUPS = by_group(SETTINGS)
OPTIONAL = tuple(each for each in SETTINGS if each.blank)

# Released names. A new setting needs none: `named` gives it to code that must speak of it.
METHOD, SCENARIOS, YEARS, SEED = named(Plan, "method scenarios years seed")
EQUITY_COST, WAGE_GROWTH, ENTRANTS, ENTRY_AGE = named(Plan, "equity_cost wage_growth entrants entry_age")
CONTRIBUTION, OLD_CONTRIBUTION = named(Plan, "contribution old_contribution")
ACCRUAL_RATE, PARTNER_ACCRUAL, OLD_EQUITY, OLD_HEDGE = named(Plan, "accrual_rate partner_accrual old_equity old_hedge")
REQUIRED_FUNDING, MINIMUM_FUNDING, OLD_ARREARS = named(Plan, "required_funding minimum_funding old_arrears")
YEARS_BELOW_MINIMUM, RESERVE_CAP, RESERVE_PAYOUT_CAP = named(Plan, "years_below_minimum reserve_cap reserve_payout_cap")
RESERVE_FROM_CONTRIBUTIONS, RESERVE_FROM_CAPITAL = named(Plan, "reserve_from_contributions reserve_from_capital")
RESERVE_FROM_EXCESS_RETURN, SPREADING_METHOD = named(Plan, "reserve_from_excess_return spreading_method")
PAYOUT_POOL, FIXED_SHARE, INVESTMENT_CHOICE = named(Plan, "payout_pool fixed_share investment_choice")
COMPULSORY_FUND, GRANT_COMPENSATION, SENSITIVITIES = named(Plan, "compulsory_fund grant_compensation sensitivities")
FUNDING_STEP, CURVE_STEP, EFFECT_LOW, EFFECT_HIGH = named(Plan, "funding_step curve_step effect_low effect_high")
