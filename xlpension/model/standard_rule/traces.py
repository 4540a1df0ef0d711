"""One member year by year, in enough detail to check their capital by hand."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlpension.messages.language import _, join
from xlpension.model.arrays import Columns, Floats
from xlpension.model.standard_rule.holdings import among
from xlpension.model.standard_rule.members import MAN, WOMAN
from xlpension.model.standard_rule.pensions import KIND_WORDS, KINDS, LATENT_ORPHAN, LIFELONG
from xlpension.model.standard_rule.reversions import Reversion
from xlpension.model.standard_rule.rights import Entitlements, Rights
from xlpension.model.standard_rule.streams import Annuity

COLUMN_WORDS = {
    "year": _("Year"),
    "age": _("Age"),
    "survival": _("Member alive"),
    "partner_survival": _("Beneficiary alive"),
    "chance": _("Payment per euro"),
    "cash_flow": _("Cash flow"),
    "discount": _("Discount factor"),
    "q": "q",
    "provision": _("Provision"),
    "capital": _("Capital"),
}
PARTS = {
    "dc_outside": _("DC capital outside the rule"),
    "guarantee": _("Guarantees outside the rule"),
    "compensation": _("Compensation"),
}
"""What is added to the capital from the rule, by its attribute of `Conversion`."""
STEP_WORDS = {"equal_adjustment": _("Equal adjustment"), "shift": _("Capital shifted"), **PARTS}
AMOUNT, FREQUENCY, LOADING = _("Yearly amount"), _("Frequency"), _("Expense loading")
_PARTNERS = {MAN: _("male partner"), WOMAN: _("female partner")}
_SEXES = {MAN: _("male"), WOMAN: _("female")}


@dataclass(frozen=True, eq=False)
class PensionTrace:
    """One pension, or one couple in the mix that stands for a partner of unknown sex.

    A year's cash flow is amount × frequency × (1 + expense loading) × `chance`. That is the mean, over the year's
    payments, of the chance that the payment is made; the survival columns are those at the year's start.
    """

    kind: str
    """One of KINDS."""
    facts: list[tuple[str, float | str]]
    """Labels with their values."""
    years: Columns
    distinction: str = ""
    """What tells it from another pension of its kind."""

    @property
    def title(self) -> str:
        words = KIND_WORDS.get(self.kind, _("supplied cash flows"))
        return join(", ", (words, self.distinction)) if self.distinction else words


@dataclass(frozen=True, eq=False)
class Tracer:
    """`discount` and `q` are for each payment date."""

    rights: Rights
    index: int
    discount: Floats
    q: Floats
    x: float

    def total(self) -> Columns:
        """All the member's pensions together."""
        rights, timing = self.rights, self.rights.timing
        survival = np.full(timing.years, np.nan)
        if isinstance(rights, Entitlements):
            survival = timing.at_year_starts(rights.basis.survival(np.array([self._age])))[0, :-1]
            flows = sum((pension.flows for pension in self._pensions), np.zeros(len(timing.horizons)))
        else:
            alone = (np.arange(rights.size) == self.index).astype(np.float64)
            (yearly,) = rights.streams[0].by_cohort(np.zeros(rights.size, np.int64), 1, alone, np.ones(len(self.q)))
            flows = np.repeat(yearly / timing.per_year, timing.per_year)
        return self._years(flows, {"survival": survival})

    def by_pension(self) -> list[PensionTrace]:
        """Supplied cash flows do not tell their pensions apart, and give none."""
        return [
            PensionTrace(each.kind, each.facts, self._years(each.flows, each.chances), each.distinction)
            for each in self._pensions
        ]

    @property
    def _age(self) -> float:
        ages = self.rights.members.age
        return np.nan if ages is None else float(ages[self.index])

    @cached_property
    def _pensions(self) -> list["_Pension"]:
        found = []
        for stream in self.rights.streams:
            if isinstance(stream, Annuity | Reversion):
                rows = [self.index] if stream.member is None else np.flatnonzero(stream.member == self.index)
                found += [_pension(stream, int(row)) for row in rows if stream.holding.amount[row]]
        return sorted(found, key=lambda pension: KINDS.index(pension.kind))

    def _years(self, flows: Floats, chances: Columns) -> Columns:
        """Until the last payment. The discount factor and q are means over each year's payments."""
        timing = self.rights.timing
        paid, years = timing.by_year(flows), np.arange(timing.years)
        weights = np.where(np.repeat(paid > 0, timing.per_year), flows, 1)
        discount = timing.by_year(weights * self.discount) / timing.by_year(weights)
        q = timing.by_year(weights * self.discount * self.q) / timing.by_year(weights * self.discount)
        columns: Columns = {
            "year": years + 1,
            "age": years + self._age,
            **chances,
            "cash_flow": paid,
            "discount": discount,
            "q": q,
            "provision": paid * discount,
            "capital": paid * discount * (1 + self.x * q),
        }
        last = int(np.flatnonzero(paid).max(initial=0))
        return {name: column[: last + 1] for name, column in columns.items()}


@dataclass(frozen=True, eq=False)
class _Pension:
    kind: str
    facts: list[tuple[str, float | str]]
    chances: Columns
    flows: Floats
    """At each payment date."""
    distinction: str


def _pension(stream: Annuity | Reversion, row: int) -> _Pension:
    keep, timing = np.arange(len(stream.holding.age)) == row, stream.timing
    one = stream.where(keep) if isinstance(stream, Reversion) else replace(stream, holding=stream.holding.where(keep))
    holding, loading = one.holding, stream.basis.expense_loading
    amount, age, start, end = (
        float(among(each, 0)) for each in (holding.amount, holding.age, holding.start, holding.end)
    )
    facts: list[tuple[str, float | str]] = [(AMOUNT, amount)]
    if isinstance(one, Reversion):
        other_age = one.beneficiary_ages(holding.age, holding.beneficiary_age)
        own, other = one.member_survival(holding.age), one.beneficiary_survival(other_age)
        due = timing.share_between(0, float(among(one.years_payable, 0)))
        chance = due * (1 - timing.between_years(own)[0]) * timing.between_years(other)[0]
        frequency = float(among(one.frequency, 0))
        facts += [(FREQUENCY, frequency), (_("Member's mortality"), _SEXES.get(one.member_sex, _("unisex")))]
        if holding.kind != LATENT_ORPHAN:
            facts.append((_("Beneficiary's mortality"), _SEXES[one.beneficiary_sex]))
        distinction = _PARTNERS.get(one.beneficiary_sex, "")
        is_given = holding.beneficiary_age is not None
        facts.append((_("Beneficiary's age") if is_given else _("Beneficiary's assumed age"), float(other_age[0])))
    else:
        own, other = timing.at_year_starts(one.survival(holding.age)), np.full((1, timing.years + 1), np.nan)
        frequency, chance = 1, timing.share_between(start - age, end - age) * timing.between_years(own)[0]
        facts.append((_("From age"), max(start, age)))
        distinction = _("from age {age:.4g}", age=start) if start > age else ""
    facts.append((_("Until age"), end if end < LIFELONG else _("lifelong")))
    facts += [(LOADING, loading)] if loading else []
    chance /= timing.per_year
    chances = {"survival": own[0, :-1], "partner_survival": other[0, :-1], "chance": timing.by_year(chance)}
    return _Pension(KINDS[holding.kind], facts, chances, amount * frequency * (1 + loading) * chance, distinction)
