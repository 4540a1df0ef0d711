"""The assumptions and choices of a conversion. Their names are those of `--set`."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from xlpension.law import LAW
from xlpension.messages.errors import InputError
from xlpension.messages.language import ENGLISH, Text, _, say
from xlpension.model._settings import NO as NO
from xlpension.model._settings import YES as YES
from xlpension.model._settings import by_group, choice, like, named, number, settings_of, share
from xlpension.model.mortality import MALE_SHARE
from xlpension.model.parameters import IN_EUROS, IN_YEARS, Parameter, Setting, check_fields
from xlpension.model.standard_rule.entitlement_terms import ENTITLEMENT_SETTINGS, VALUATION, EntitlementTerms
from xlpension.model.waarderingskader import inputs as note

if TYPE_CHECKING:
    from xlpension.model.standard_rule._priorities import Priorities

LARGEST_AMOUNT = 1e13
SOLIDARITY, FLEXIBLE = "solidarity", "flexible"

CONVERSION, BENEFITS = _("Conversion"), _("Contract and benefits")
DEDUCTED, DEDUCTED_IN_EUROS = _("Deductions, as a share of the provisions"), _("Deductions in euros")
MISSED = _("Missed indexation")
STYLISED = _("For the legal limits and the stylised benefits")
_OWN_FUNDS, _OPERATIONAL = _("minimum own funds"), _("operational reserve")
_RESERVE, _COMPENSATION = _("solidarity or risk-sharing reserve"), _("compensation")
_UNTESTED = _("0, and Pw 150n(7) is not tested")


class _Share(Parameter):
    @property
    def allowed(self) -> str:
        other = Text(_name_in_euros, self.name, self.words)
        return _("{allowed} of the provisions; {other} takes euros", allowed=super().allowed, other=other)


def _name_in_euros(language: str, name: str, words: str) -> str:
    """The name of the setting in euros: its code name in English, and its label in Dutch."""
    return f"{name}_eur" if language == ENGLISH else say(_("{amount} in euros", amount=words), language)


class _NotGiven(float):
    """An amount that counts as 0, but that the legal limits can tell from a stated 0."""


_NOT_GIVEN = _NotGiven()


def _deduction(words: str, **details: Any) -> Any:
    return like(_Share("", words, 0, 0, 1, percent=True, group=DEDUCTED, **details), _NOT_GIVEN)


def _in_euros(words: str, **details: Any) -> Any:
    """Each deduction is a share of the provisions plus an amount."""
    amount = Parameter("", _("{amount} in euros", amount=words), 0, 0, LARGEST_AMOUNT, unit=IN_EUROS, **details)
    help = _("An amount that is deducted on top of the share of the provisions.")
    return like(amount, _NOT_GIVEN, group=DEDUCTED_IN_EUROS, help=help)


@dataclass(frozen=True)
class Terms(EntitlementTerms):
    """Give either the funding ratio `F` or the `assets`, both before deductions. Rates are fractions.

    Without `cap_maturity`, the risk-free rate is the zero rate at the duration of a level pension.
    """

    # fmt: off
    F: float | None = like(
        note.FUNDING, group=CONVERSION, blank=_("it follows from the assets"),
        help=_("The assets over the provisions, before deductions. Give this or the assets."),
    )
    assets: float | None = number(
        _("assets"), 0, 0, LARGEST_AMOUNT, exclusive=True, unit=IN_EUROS, group=CONVERSION,
        blank=_("they follow from the funding ratio"),
        help=_("The fund's assets before deductions. Give these or the funding ratio."),
    )
    male_share: float | None = like(MALE_SHARE, group=VALUATION, blank=_("that of the member file"))
    projection_rate: float | None = share(
        _("projection rate"), 0, -0.25, 0.25, group=BENEFITS, blank=_("the curve"),
        help=_("The yearly return that the first benefit counts on. Give this or a vaste daling."),
    )
    N: int = like(note.SPREADING, default=LAW.standard_period, group=CONVERSION)
    N_justified: str = choice(
        _("another N is justified"), NO, group=CONVERSION,
        help=_("Whether the fund has justified a spreading period other than the standard one."),
    )
    q_shape: str = choice(
        _("shape of q"), "statutory", ("statutory", "linear"), group=VALUATION,
        help=_("How the share q in the surplus grows: in yearly steps as in the annex, or as h/N."),
    )
    payments: str = choice(
        _("payment timing"), "monthly", ("monthly", "mid-year", "advance"), group=VALUATION,
        help=_("When a year's pension is paid: each month, in the middle of the year, or at its start."),
    )
    mortality_year: str = choice(
        _("year in the table"), "prorated", ("calendar", "prorated"), group=VALUATION,
        help=_("Give the whole first year the mortality of the valuation date's year, or mix two calendar years."),
    )
    partner_frequency: float = share(
        _("partner frequency"), 1, group=VALUATION,
        help=_("The share of members that has a partner, where the member file does not tell."),
    )
    age_difference: float = number(
        _("years a man is older"), 3, -20, 20, unit=IN_YEARS, group=VALUATION,
        help=_("The difference in age within a couple, where the member file lacks the partner's age."),
    )
    orphan_end_age: float = number(
        _("end age of orphan pension"), 25, 1, 40, unit=IN_YEARS, group=VALUATION,
        help=_("The child's age at which an orphan pension stops."),
    )
    own_funds: float = _deduction(
        _OWN_FUNDS, aliases=("mvev",), blank=_UNTESTED,
        help=_("The minimum required own funds (MVEV), which the fund keeps."),
    )
    operational_reserve: float = _deduction(
        _OPERATIONAL,
        help=_("What the fund keeps for operational risks."),
    )
    solidarity_reserve: float = _deduction(
        _RESERVE, aliases=("solidariteitsreserve", "risicodelingsreserve", "risk_sharing_reserve"),
        help=_("The opening reserve of either contract."),
    )
    compensation: float = _deduction(
        _COMPENSATION,
        help=_("The depot that compensates employees for the end of uniform accrual."),
    )
    own_funds_eur: float = _in_euros(_OWN_FUNDS, blank=_("0; give this or the share to have Pw 150n(7) tested"))
    operational_reserve_eur: float = _in_euros(_OPERATIONAL)
    solidarity_reserve_eur: float = _in_euros(_RESERVE)
    compensation_eur: float = _in_euros(_COMPENSATION)
    guarantees: float = number(
        _("guarantees outside the rule"), 0, 0, LARGEST_AMOUNT, unit=IN_EUROS, group=VALUATION,
        help=_("Assets that are kept outside the standard rule for guarantees."),
    )
    equal_adjustment: str = choice(
        _("equal adjustment for pensioners"), NO, group=CONVERSION,
        help=_("Whether all pensions in payment change by one factor, by shifts among the pensioners."),
    )
    vaste_daling: float = like(
        note.VASTE_DALING, words=_("vaste daling"), group=BENEFITS,
        help=_("The planned yearly fall of the benefit, which raises the first. Give this or a projection rate."),
    )
    premium: float = like(note.PREMIUM, group=STYLISED)
    w: float = like(note.EXPOSURE, group=STYLISED)
    sigma: float = like(note.VOLATILITY, group=STYLISED)
    alpha1: float = like(
        note.ALPHA1, words=_("bad-weather quantile"), high=0.5, group=STYLISED,
        help=_("The chance of a stylised benefit below that in bad weather."),
    )
    alpha2: float = like(
        note.ALPHA2, words=_("good-weather quantile"), low=0.5, group=STYLISED,
        help=_("The chance of a stylised benefit below that in good weather."),
    )
    equity_parameter: float = share(
        _("equity parameter"), LAW.equity_return, high=0.25, group=STYLISED,
        help=_("The prescribed gross return on equity, from which the cap on the projection rate follows."),
    )
    cap_maturity: float | None = number(
        _("maturity of the risk-free rate"), 10, 1, 100, unit=IN_YEARS, group=STYLISED,
        blank=_("the duration of a level pension"),
        help=_("The point on the curve that the limits on the payout take as the risk-free rate."),
    )
    payout_spreading: int = number(
        _("spreading of payout shocks"), 1, 1, 100, whole=True, unit=IN_YEARS, group=BENEFITS,
        help=_("The years over which results reach the benefits under the new contract; 1 is at once."),
    )
    contract: str | None = choice(
        _("contract type"), SOLIDARITY, (SOLIDARITY, FLEXIBLE), aliases=("premieregeling",), group=BENEFITS,
        blank=_("it follows from the payout settings"),
        help=_("The new contract, which selects the legal limits that apply."),
    )
    catch_up: float = share(
        _("catch-up of missed indexation"), 0, group=MISSED, aliases=("inhaalindexatie",),
        help=_("The share of the provisions that is shifted to members in proportion to their missed indexation."),
    )
    old_arrears: float = share(
        _("missed indexation that may still be caught up"), 0, group=MISSED,
        help=_("Today's arrears in the old scheme, as a share of each accrued pension."),
    )
    # fmt: on
    priorities: "Priorities | None" = None
    """It gives some of the deductions and the catch-up, at whatever the funding ratio turns out to be."""

    def __post_init__(self) -> None:
        for each in (OWN_FUNDS, OWN_FUNDS_IN_EUROS):
            if getattr(self, each.name) is None:
                object.__setattr__(self, each.name, _NOT_GIVEN)
        check_fields(self, (*WITH_DEFAULT, *(each for each in OPTIONAL if self.given(each) is not None)))
        if (self.F is None) == (self.assets is None):
            raise InputError(_("give either the funding ratio or the assets, not both or neither"))
        if self.projection_rate is not None and self.vaste_daling:
            raise InputError(_("projection_rate and vaste_daling each set the first benefit; give one of them"))
        if self.priorities is not None:
            # A workbook cannot tell a stated 0 from its default, except where a blank has a meaning of its own.
            values = {each: self.given(each) for each in (*DEDUCTIONS, *DEDUCTIONS_IN_EUROS, CATCH_UP)}
            stated = [each.name for each, value in values.items() if value or (each.blank and value is not None)]
            self.priorities.refuse_any_of(stated)

    def at_funding(self, funding: float) -> "Terms":
        """At this funding ratio before deductions, with the priority table's row for it as plain settings."""
        row: dict[str, Any] = {} if self.priorities is None else self.priorities.at(funding)
        return replace(self, F=funding, assets=None, priorities=None, **row)

    def sets_by_table(self, name: str) -> bool:
        return self.priorities is not None and getattr(self.priorities, name) is not None

    def given(self, setting: Setting) -> Any:
        """Its value, or None if it was left out."""
        value = getattr(self, setting.name)
        return None if isinstance(value, _NotGiven) else value

    @property
    def own_funds_given(self) -> bool:
        is_stated = self.given(OWN_FUNDS) is not None or self.given(OWN_FUNDS_IN_EUROS) is not None
        return is_stated or self.sets_by_table(OWN_FUNDS.name)


FUNDING, ASSETS, SPREADING, JUSTIFIED, EQUAL_ADJUSTMENT = named(Terms, "F assets N N_justified equal_adjustment")
Q_SHAPE, PAYMENTS, MORTALITY_YEAR, GUARANTEES = named(Terms, "q_shape payments mortality_year guarantees")
PARTNER_FREQUENCY, AGE_DIFFERENCE, ORPHAN_END_AGE = named(Terms, "partner_frequency age_difference orphan_end_age")
OWN_FUNDS, OWN_FUNDS_IN_EUROS, CONTRACT = named(Terms, "own_funds own_funds_eur contract")
VASTE_DALING, PROJECTION_RATE, PAYOUT_SPREADING = named(Terms, "vaste_daling projection_rate payout_spreading")
BAD_WEATHER, GOOD_WEATHER, EQUITY_PARAMETER, CAP_MATURITY = named(Terms, "alpha1 alpha2 equity_parameter cap_maturity")
CATCH_UP, OLD_ARREARS = named(Terms, "catch_up old_arrears")
DEDUCTIONS, DEDUCTIONS_IN_EUROS = (by_group(settings_of(Terms))[group] for group in (DEDUCTED, DEDUCTED_IN_EUROS))

# The help and the reports list them in this order.
_FIRST = named(Terms, "F assets male_share projection_rate contract")
OPTIONAL: tuple[Setting, ...] = (*_FIRST, *(each for each in settings_of(Terms) if each.blank and each not in _FIRST))
WITH_DEFAULT: tuple[Setting, ...] = tuple(
    sorted((each for each in settings_of(Terms) if not each.blank), key=ENTITLEMENT_SETTINGS.__contains__)
)
SETTINGS = (*OPTIONAL, *WITH_DEFAULT)
