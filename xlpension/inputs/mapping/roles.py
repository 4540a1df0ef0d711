"""What a column of a member file can hold. The names of the roles are those of a mapping file."""

from dataclasses import dataclass

from xlpension.inputs.mapping import units
from xlpension.messages.language import _, figure, in_context, join
from xlpension.model.standard_rule import members, pensions

IGNORE = "ignore"
OPEN = "?"
"""In place of any role or value: the user has still to choose."""
# On the row of a member the last three are latent, and on a survivor's own row they are in payment.
PENSION_ROLES = {
    "pension": pensions.KIND_WORDS["old_age"],
    "temporary_pension": pensions.KIND_WORDS["temporary"],
    "disability_pension": pensions.KIND_WORDS["disability"],
    "survivor_pension": pensions.KIND_WORDS["partner_in_payment"],
    "orphan_pension_in_payment": pensions.KIND_WORDS["orphan_in_payment"],
    "latent_partner_pension": pensions.KIND_WORDS["latent_partner"],
    "latent_orphan_pension": pensions.KIND_WORDS["latent_orphan"],
    "partner_pension": _("partner pension"),
    "special_partner_pension": pensions.KIND_WORDS["special_partner"],
    "orphan_pension": _("orphan pension"),
}
OWN_ROLES = ("pension", "temporary_pension", "disability_pension")
CAPITALS = {each.name: each for each in (members.DC_CAPITAL, members.SHIFT, members.GUARANTEE, members.COMPENSATION)}
KIND_ROLES = PENSION_ROLES | {name: each.words for name, each in CAPITALS.items()}
"""What a code in the kind column can stand for."""
AMOUNT_ROLES = KIND_ROLES | {"amount": _("amount of the row's kind")}
START_ROLES = {
    "pension_age": members.PENSION_AGE.words,
    "pension_age_months": _("months of the pension age"),
    "pension_date": _("pension date"),
}
END_ROLES = {"end_age": members.END_AGE.words, "end_date": _("end date")}
SINGLE_ROLES = {
    "id": _("member number"),
    "birth_date": _("birth date"),
    "birth_year": _("year of birth"),
    "birth_month": _("month of birth"),
    "age": members.AGE.words,
    "sex": in_context("members", "sex"),
    "status": in_context("members", "status"),
    "in_payment": _("whether the pension is in payment"),
    "count": members.COUNT.words,
    "kind": _("kind of pension"),
    "unit": _("unit of the amounts"),
    "reference_date": _("reference date"),
    "pension_base": members.PENSION_BASE.words,
    "arrears": members.ARREARS.words,
    "marital_status": _("marital status"),
    "partner_of": _("number of the member whose partner this is"),
    "partner_birth_date": _("birth date of the partner"),
    "partner_age": members.PARTNER_AGE.words,
    "partner_sex": _("sex of the partner"),
    "ex_partner_birth_date": _("birth date of the ex-partner"),
    "ex_partner_age": members.EX_PARTNER_AGE.words,
}
ROLES = SINGLE_ROLES | AMOUNT_ROLES | START_ROLES | END_ROLES | {IGNORE: _("not used")}
BIRTH_ROLES = ("birth_date", "birth_year", "age")
PARTNER_PENSIONS = ("partner_pension", "latent_partner_pension", "special_partner_pension")
ORPHAN_PENSIONS = ("orphan_pension", "latent_orphan_pension", "orphan_pension_in_payment")
PER_ROW, PER_MEMBER = "row", "member"
UNCLEAR = _("not clear")
_FAMILIES = (
    {"partner_pension", "latent_partner_pension", "survivor_pension"},
    set(ORPHAN_PENSIONS),
)


@dataclass(frozen=True)
class Meaning:
    """What a column, or a code in the kind column, stands for."""

    role: str
    pension_age: float | None = None
    end_age: float | None = None
    of: str | None = None
    """For a start or end: the role or header of the amounts that it belongs to. None is all of them."""
    unit: str | None = None
    """Such as `cents per month`; None is the unit of the file. An age may be in `years and months`."""
    times: tuple[str | float, ...] = ()
    """The headers and numbers by which each cell is multiplied."""
    per: str | None = None
    """Beside a head count: `row` for the amount of all its members together, or else `member`."""
    early: bool = False
    """A retired member draws this pension already, even before its pension age."""
    unknown_day: int | None = None
    """The day of the month for a birth date without one. Without a month too, it is 1 July."""
    with_sex: bool = False
    """Of `partner_of`: the sex on a partner's row counts, as a column `partner_sex` would."""
    empty: bool = False
    """A column that is left out only for as long as it has nothing in it."""

    def described(self) -> str:
        parts = [ROLES.get(self.role, UNCLEAR)]
        if self.pension_age is not None:
            parts.append(_("from age {age:g}", age=self.pension_age))
        if self.end_age is not None:
            parts.append(_("until age {age:g}", age=self.end_age))
        if self.of:
            parts.append(_("of {amounts}", amounts=ROLES.get(self.of, self.of)))
        return join(" ", parts)

    def described_in_full(self) -> str:
        details = (
            self.unit and units.shown(self.unit),
            self.times and _("times {factors}", factors=join(" × ", map(_factor, self.times))),
            self.per == PER_ROW and _("for all members of the row together"),
            self.unknown_day and _("an unknown day is day {day}", day=self.unknown_day),
        )
        return join(", ", [self.described(), *filter(None, details)])

    def belongs_to(self, role: str, header: str) -> bool:
        return self.of in (role, header) or any({self.of, role} <= family for family in _FAMILIES)


def _factor(factor: str | float) -> str:
    return repr(factor) if isinstance(factor, str) else figure(factor, "g")


UNUSED, UNDECIDED = Meaning(IGNORE), Meaning(OPEN)
