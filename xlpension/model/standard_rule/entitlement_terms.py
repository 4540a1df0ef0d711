"""The settings that say how entitlements are valued and what goes inside the rule. `Terms` includes them."""

from dataclasses import dataclass

from xlpension.messages.language import _
from xlpension.model._settings import NO, YES, choice, named, number, settings_of, share
from xlpension.model.parameters import IN_YEARS, Setting

VALUATION = _("Valuation")


@dataclass(frozen=True, kw_only=True)
class EntitlementTerms:
    # fmt: off
    expense_loading: float = share(
        _("expense loading"), 0, high=0.25, aliases=("kostenopslag", "excassokosten"), group=VALUATION,
        help=_("The cost of paying pensions, as a share on top of all cash flows."),
    )
    dc_in_rule: str = choice(
        _("DC capital inside the rule"), NO, group=VALUATION,
        help=_("Whether DC capital shares in the surplus or deficit. The annex's own default is yes."),
    )
    use_partner_sex: str = choice(
        _("use the partner's sex"), YES, group=VALUATION,
        help=_("With no, every couple is valued with the fund's mix of men and women."),
    )
    children: float = number(
        _("children per member"), 1, 0, 10, group=VALUATION,
        help=_("The mean number of children for whom a latent orphan pension is valued."),
    )
    parent_age: float = number(
        _("member's age at a child's birth"), 30, 15, 60, unit=IN_YEARS, group=VALUATION,
        help=_("Gives the age of the children, for the latent orphan pension."),
    )
    # fmt: on


ENTITLEMENT_SETTINGS: tuple[Setting, ...] = settings_of(EntitlementTerms)
EXPENSE_LOADING, DC_IN_RULE, USE_PARTNER_SEX = named(EntitlementTerms, "expense_loading dc_in_rule use_partner_sex")
CHILDREN, PARENT_AGE = named(EntitlementTerms, "children parent_age")
