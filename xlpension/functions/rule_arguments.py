"""The arguments that the WK_RULE_ functions share, and the conversion that they describe."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from xlpension.functions import cells, member_arguments
from xlpension.functions.age_arguments import BY_AGE, AgeTables
from xlpension.functions.curve_arguments import RATES
from xlpension.functions.declaration import scalar
from xlpension.functions.member_arguments import TypedMembers, typed_members
from xlpension.functions.mortality_arguments import MORTALITY, dated_mortality
from xlpension.functions.rule_settings import MORE_SETTINGS, SETTINGS, combined
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.curve import Curve
from xlpension.model.parameters import Setting
from xlpension.model.standard_rule import terms
from xlpension.model.standard_rule._priorities import Priorities
from xlpension.model.standard_rule.compensation import with_compensation
from xlpension.model.standard_rule.rights import Basis, Entitlements
from xlpension.model.standard_rule.rule import Conversion, apply_rule

N, _FUNDING = scalar(terms.SPREADING), scalar(terms.FUNDING, _("Blank if settings has the assets."))
_F = replace(_FUNDING, read=lambda grid: None if cells.is_blank(grid) else _FUNDING.read(grid))
FUND = (N, _F, *member_arguments.REQUIRED, RATES, *MORTALITY, *member_arguments.OPTIONAL, SETTINGS)
MORE = (MORE_SETTINGS, member_arguments.DETAILS, member_arguments.FURTHER, member_arguments.IDS, BY_AGE)
"""These follow a function's own arguments, so that formulas without them keep working."""


@dataclass(frozen=True, eq=False)
class TypedFund:
    conversion: Conversion
    typed: TypedMembers


def converted(
    N: int,
    F: float | None,
    ages: Floats,
    pensions: Floats,
    pension_ages: Floats,
    rates: Curve,
    men: Floats,
    women: Floats | None,
    male_share: float,
    table_year: int | None,
    year: float | None,
    counts: Floats | None,
    partner_pensions: Floats | None,
    end_ages: Floats | None,
    settings: dict[str, Any],
    more_settings: dict[str, Any] | None,
    details: Mapping[str, Floats],
    further: Mapping[Setting, Sequence[Any]],
    ids: Sequence[str] | None,
    by_age: AgeTables,
    priorities: Priorities | None,
) -> TypedFund:
    typed = typed_members((ages, pensions, pension_ages, counts, partner_pensions, end_ages), details, further, ids)
    chosen = terms.Terms(F=F, N=N, male_share=male_share, priorities=priorities, **combined(settings, more_settings))
    if by_age.frequencies is not None and chosen.partner_frequency != 1:
        raise InputError(_("give either one partner frequency or frequencies by age, not both"))
    members = typed.members
    # The table also serves the button, for a file that has pension bases where these rows have none.
    if by_age.compensation is not None and members.pension_base is not None:
        members = with_compensation(members, by_age.compensation)
    mortality, today = dated_mortality(men, women, table_year, year)
    basis = Basis.of(by_age.applied_to(mortality), today, chosen, by_age.frequencies)
    return TypedFund(apply_rule(Entitlements(members, basis, chosen.payments), rates, chosen), typed)
