"""A member who is not in the file: an age, a status and a pension."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model._settings import check_settings, choice, number, settings_of
from xlpension.model.parameters import IN_EUROS, IN_YEARS
from xlpension.model.standard_rule.members import ABOUT_PARTNERS, ACTIVE, DISABLED, RETIRED, STATUSES, UNKNOWN, Members
from xlpension.model.standard_rule.pensions import LARGEST, LIFELONG
from xlpension.model.transition.cohorts import USUAL_PENSION_AGE

WEIGHT = 1e-9
"""They count as this much of a member, so that they share in the fund's results and change none of them."""
_MOST_YEARS_YOUNGER = 5


@dataclass(frozen=True)
class TypedMember:
    # fmt: off
    age: float = number(_("age"), 50, 15, 110, unit=IN_YEARS, help=_("The age on the valuation date."))
    status: str = choice(
        _("status"), STATUSES[ACTIVE], STATUSES[:-1], help=_("In service, a former employee, or drawing a pension."),
    )
    pension: float = number(
        _("pension"), 0, 0, LARGEST, unit=IN_EUROS,
        help=_("The yearly pension that has been accrued, or that is paid."),
    )
    pension_age: float | None = number(
        _("pension age"), USUAL_PENSION_AGE, 50, 75, unit=IN_YEARS, help=_("The age at which the pension starts."),
        blank=_("{age}, or now for a pensioner", age=USUAL_PENSION_AGE),
    )
    pension_base: float | None = number(
        _("pension base"), 0, 0, LARGEST, unit=IN_EUROS, help=_("The pensionable salary less the franchise."),
        blank=_("no further accrual"),
    )
    partner_pension: float | None = number(
        _("latent partner pension"), 0, 0, LARGEST, unit=IN_EUROS, blank=_("no partner pension"),
        help=_("The yearly pension that has been accrued for a partner."),
    )
    # fmt: on

    def __post_init__(self) -> None:
        check_settings(self)
        status = STATUSES.index(self.status)
        if not self.pension and not self.pension_base:
            raise InputError(_("give the member a pension, or a pension base"))
        if self.pension_base and (status not in (ACTIVE, DISABLED) or self.starts_at <= self.age):
            raise InputError(_("only a member in service who is below the pension age has a pension base"))
        if status >= RETIRED and self.starts_at > self.age:
            raise InputError(_("the pension of a pensioner has started; leave the pension age blank"))

    @property
    def starts_at(self) -> float:
        if self.pension_age is not None:
            return self.pension_age
        return self.age if STATUSES.index(self.status) >= RETIRED else USUAL_PENSION_AGE

    def added_to(self, members: Members) -> Members:
        """As the last row."""
        if members.age is None or members.pension_age is None:
            raise InputError(_("pension expectations per member need each member's pension and pension age"))
        # After the last real member such a weightless one would inherit all that the fund has left.
        if not members.total(members.pension_base) and self.age < members.age.min() - _MOST_YEARS_YOUNGER:
            raise InputError(
                _(
                    "the age is {age:g}, but this closed fund's youngest member is {youngest:.0f}; "
                    "it would have ended long before that member's pension does",
                    age=self.age,
                    youngest=members.age.min(),
                )
            )
        size = len(members.age)
        own = {name: value for name, value in vars(self).items() if value is not None}
        own |= {"pension_age": self.starts_at, "status": STATUSES.index(self.status), "count": WEIGHT}
        columns: dict[str, Any] = {}
        for name in (each.name for each in fields(members) if each.name != "further"):
            if (column := getattr(members, name)) is not None or name in own:
                blank = _BLANK.get(name, 0.0)
                columns[name] = np.append(np.full(size, blank) if column is None else column, own.get(name, blank))
        return replace(members, **columns)


SETTINGS = settings_of(TypedMember)
_BLANK = {
    **{each.name: np.nan for each in ABOUT_PARTNERS},
    "arrears": np.nan,
    "count": 1.0,
    "end_age": LIFELONG,
    "status": UNKNOWN,
    "partner_sex": UNKNOWN,
    "birth_date": np.datetime64("NaT", "D"),
}
