"""A fund's members, one element per person. Their ids stay with the file."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlpension.messages.errors import InputError
from xlpension.messages.language import _, in_context
from xlpension.model.arrays import Bools, Floats, Ints
from xlpension.model.parameters import Parameter
from xlpension.model.standard_rule.pensions import END_AGE as END_AGE
from xlpension.model.standard_rule.pensions import LARGEST, Pensions, check_known, check_lengths
from xlpension.model.standard_rule.pensions import LIFELONG as LIFELONG
from xlpension.running import limits

STATUSES = ("active", "deferred", "disabled", "retired", "partner", "orphan")
ACTIVE, DEFERRED, DISABLED, RETIRED, PARTNER, ORPHAN = range(len(STATUSES))
MAN, WOMAN = 0, 1
UNKNOWN = -1
ACCRUING = (ACTIVE, DISABLED, UNKNOWN)
"""The statuses that may get compensation."""

AGE = Parameter("age", _("age"), 0, 0, limits.OLDEST_AGE, help=_("On the valuation date, in years; 45.5 is allowed."))
PENSION = Parameter(
    "pension", in_context("members", "yearly pension"), 0, 0, LARGEST,
    help=_("Accrued old-age pension, in euros a year."),
)  # fmt: skip
PENSION_AGE = Parameter(
    "pension_age", _("pension age"), 0, 0, limits.OLDEST_AGE, help=_("The age from which it is paid, in years.")
)
PARTNER_PENSION = Parameter(
    "partner_pension", _("latent partner pension"), 0, 0, LARGEST,
    help=_("What the partner gets after the member's death, in euros a year."),
)  # fmt: skip
SURVIVOR_PENSION = Parameter("survivor_pension", _("survivor pension"), 0, 0, LARGEST)
COUNT = Parameter(
    "count", in_context("members", "number of members"), 1, 0, LARGEST,
    help=_("How many people this row stands for. Blank: 1."),
)  # fmt: skip
DC_CAPITAL = Parameter("dc_capital", _("DC capital"), 0, 0, LARGEST, help=_("Capital from a premium scheme, in euros."))
SHIFT = Parameter(
    "shift", _("capital shifted"), 0, -LARGEST, LARGEST,
    help=_("Euros added to the standard outcome, or taken from it."),
)  # fmt: skip
GUARANTEE = Parameter(
    "guarantee", _("value of the guarantee"), 0, 0, LARGEST, help=_("Kept outside the standard rule, in euros.")
)
COMPENSATION = Parameter("compensation", _("compensation"), 0, 0, LARGEST, help=_("This member's own, once, in euros."))
PENSION_BASE = Parameter(
    "pension_base", _("pension base"), 0, 0, LARGEST, help=_("Salary less the offset, in euros a year.")
)
ARREARS = Parameter(
    "arrears", _("missed indexation"), 0, 0, 1, percent=True, aliases=("indexatieachterstand",),
    help=_("As a share of the accrued pension."),
)  # fmt: skip
NUMBERS = (
    AGE, PENSION, PENSION_AGE, END_AGE, PARTNER_PENSION, SURVIVOR_PENSION, COUNT, DC_CAPITAL, SHIFT,
    GUARANTEE, COMPENSATION, PENSION_BASE,
)  # fmt: skip
PARTNER_AGE = Parameter(
    "partner_age", _("age of the partner"), 0, 0, limits.OLDEST_AGE,
    help=_("On the valuation date, in years, if known."),
)  # fmt: skip
EX_PARTNER_AGE = Parameter(
    "ex_partner_age", _("age of the ex-partner"), 0, 0, limits.OLDEST_AGE,
    help=_("On the valuation date, in years, if known."),
)  # fmt: skip
HAS_PARTNER = Parameter("has_partner", _("has a partner"), 1, 0, 1)
# In these, NaN is a value that is not known.
ABOUT_PARTNERS = (PARTNER_AGE, EX_PARTNER_AGE, HAS_PARTNER)
_PARTNER_SEX = Parameter("partner_sex", _("sex of the partner"), UNKNOWN, UNKNOWN, WOMAN, whole=True)


@dataclass(frozen=True, eq=False)
class Members:
    """Amounts are euros per person, pensions per year. None is a column that the fund does not have.

    `pension` runs from `pension_age` and `survivor_pension` from today, both for life or until `end_age`.
    `partner_pension` is latent: it starts at the member's death. `shift` is added to the rule's outcome.
    With supplied cash flows even the age, pension and pension age may be None.
    """

    age: Floats | None = None
    pension: Floats | None = None
    pension_age: Floats | None = None
    end_age: Floats | None = None
    partner_pension: Floats | None = None
    survivor_pension: Floats | None = None
    count: Floats | None = None
    dc_capital: Floats | None = None
    shift: Floats | None = None
    status: Ints | None = None
    """An index into STATUSES, or UNKNOWN. It groups the results, and tells a survivor's `pension` from an own one."""
    further: Pensions | None = None
    """Pensions that come on top of the columns above."""
    partner_age: Floats | None = None
    partner_sex: Ints | None = None
    """MAN, WOMAN or UNKNOWN. The member's own sex is not here, so that no result can depend on it."""
    has_partner: Floats | None = None
    """1 or 0. If NaN, it is 1 for a partner whose age or sex is known, and otherwise the partner frequency."""
    ex_partner_age: Floats | None = None
    guarantee: Floats | None = None
    """The value of a guarantee that stays outside the rule."""
    compensation: Floats | None = None
    pension_base: Floats | None = None
    birth_date: NDArray[np.datetime64] | None = None
    """NaT where only the age is known. It tells the birth year, and no amount depends on it."""
    arrears: Floats | None = None
    """Missed indexation as a share of the pension. NaN where it is not given; `arrears_or` fills that in."""

    def __post_init__(self) -> None:
        for parameter in (*NUMBERS, *ABOUT_PARTNERS, ARREARS):
            if (values := getattr(self, parameter.name)) is not None:
                is_complete = parameter in NUMBERS
                vars(self)[parameter.name] = (
                    parameter.check_all(values) if is_complete else check_known(parameter, values)
                )
        if self.partner_sex is not None:
            vars(self)["partner_sex"] = _PARTNER_SEX.check_all(self.partner_sex).astype(np.int64)
        if self.status is not None:
            vars(self)["status"] = np.asarray(self.status, np.int64)
        check_lengths(self._columns())
        if self.further is not None:
            size = 0 if self.age is None else len(self.age)
            if ((self.further.member < 0) | (self.further.member >= size)).any():
                raise InputError(_("each further pension must belong to a member with an age"))

    def _columns(self) -> dict[str, Any]:
        return {name: column for name, column in vars(self).items() if column is not None and name != "further"}

    def weighted(self, per_person: NDArray[Any]) -> Floats:
        return per_person if self.count is None else per_person * self.count

    def total(self, per_person: Floats | Bools | None) -> float:
        return 0.0 if per_person is None else float(self.weighted(per_person).sum())

    def arrears_or(self, default: float) -> Floats | float:
        """Each member's own arrears, and the fund's `old_arrears` for those who have none given."""
        return default if self.arrears is None else np.where(np.isnan(self.arrears), default, self.arrears)

    @property
    def years_to_pension(self) -> Floats | None:
        if self.age is None or self.pension_age is None:
            return None
        return np.maximum(self.pension_age - self.age, 0)

    @property
    def in_payment(self) -> Bools | None:
        """Who has reached their pension age. `Conversion.in_payment` tells it for each pension."""
        if self.age is not None and self.pension_age is not None:
            return self.age >= self.pension_age
        return None if self.status is None else self.status >= RETIRED
