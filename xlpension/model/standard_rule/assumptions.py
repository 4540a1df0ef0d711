"""Notes on what a conversion assumed where the member file and the law are silent."""

import datetime as dt
from collections.abc import Iterator

import numpy as np

from xlpension.messages.language import _, figure, join
from xlpension.messages.notes import warning
from xlpension.model.standard_rule.basis import ByAge
from xlpension.model.standard_rule.conversion import Conversion
from xlpension.model.standard_rule.members import RETIRED
from xlpension.model.standard_rule.pensions import LATENT_ORPHAN, LATENT_PARTNER, SPECIAL_PARTNER
from xlpension.model.standard_rule.reversions import Reversion
from xlpension.model.standard_rule.rights import Entitlements, Rights
from xlpension.model.standard_rule.terms import YES, Terms

STYLISED = _(
    "the benefits are nominal and stylised: a constant equity exposure, no inflation and no new contributions. The "
    "expected benefit is a mean, not the real median that the law prescribes"
)


def assumption_notes(conversion: Conversion) -> list[str]:
    rights, terms = conversion.rights, conversion.terms
    notes = list(_about_beneficiaries(rights)) if isinstance(rights, Entitlements) else []
    if terms.expense_loading:
        notes.append(_("all cash flows include an expense loading of {share:.2%}", share=terms.expense_loading))
    if terms.equal_adjustment == YES and not isinstance(rights, Entitlements):
        condition = _(
            "equal adjustment takes all supplied cash flows of pensioners, and none of anyone else; give a pension "
            "in payment an id of its own if that person has other pensions too"
        )
        notes.append(warning(condition) if has_hidden_pensions(conversion) else condition)
    notes += (*_about_priorities(conversion), *_about_capital(conversion))
    return [*notes, STYLISED] if rights.holdings else notes


def has_hidden_pensions(conversion: Conversion) -> bool:
    """Whether supplied cash flows hold a pension in payment of someone who does not count as a pensioner."""
    rights, members = conversion.rights, conversion.members
    if isinstance(rights, Entitlements) or (is_pensioner := members.in_payment) is None:
        return False
    if members.status is not None and (~is_pensioner & (members.status >= RETIRED)).any():
        return True
    return any((each.in_payment & (each.amount > 0) & ~each.of_members(is_pensioner)).any() for each in rights.holdings)


def year_warnings(rights: Rights, date: dt.date, terms: Terms) -> list[str]:
    """A whole calendar year of the table does not fit a date that lies well into that year."""
    is_cohort_table = isinstance(rights, Entitlements) and rights.basis.mortality.first_year is not None
    if not is_cohort_table or terms.mortality_year != "calendar" or date.month == 1:
        return []
    doubt = _(
        "the whole first year has the mortality of {year}, though the valuation date is {date}; setting "
        "mortality_year to prorated follows the date",
        year=date.year,
        date=date,
    )
    return [warning(doubt)]


def _about_beneficiaries(rights: Entitlements) -> Iterator[str]:
    basis, members = rights.basis, rights.members
    latent = [each for each in rights.streams if isinstance(each, Reversion) and each.holding.amount.any()]
    kinds = {each.holding.kind for each in latent}
    assumed = {each.holding.kind for each in latent if each.holding.beneficiary_age is None}
    described = (members.partner_age, members.partner_sex, members.has_partner)
    if LATENT_PARTNER in kinds and any(column is not None for column in described):
        yield _(
            "latent partner pension: what the member file tells of a partner goes before the assumptions; the "
            "member's own sex is not used"
        )
    if LATENT_PARTNER in assumed and isinstance(basis.partner_frequency, ByAge):
        yield _("latent partner pension: the man is {years:g} {years:year|years} older", years=basis.age_difference)
    elif LATENT_PARTNER in assumed:
        yield _(
            "latent partner pension: {percent:g}% have a partner, and the man is {years:g} {years:year|years} older",
            percent=100 * float(np.mean(basis.frequency_at(np.zeros(1)))),
            years=basis.age_difference,
        )
    if SPECIAL_PARTNER in assumed:
        yield _(
            "special partner pension: where the ex-partner's age is unknown, the man is {years:g} "
            "{years:year|years} older",
            years=basis.age_difference,
        )
    if LATENT_ORPHAN in assumed:
        yield _(
            "latent orphan pension: children per member: {children:g}, born when the member was {age:g}",
            children=basis.children,
            age=basis.parent_age,
        )


def _about_priorities(conversion: Conversion) -> Iterator[str]:
    if (table := conversion.terms.priorities) is None:
        return
    row = conversion.balance.priority_row
    yield _(
        "priority table: at a funding ratio of {funding:.2%} it gives, as shares of the provisions: {shares}",
        funding=row["funding"],
        shares=join("; ", (each.words + " " + figure(row[each.name], ".3%") for each in table.uses)),
    )
    if table.compensation is not None and conversion.members.total(conversion.rights.members.compensation):
        yield _(
            "priority table: the members' compensation keeps its proportions, and is scaled to {euros:,.2f}",
            euros=conversion.balance.deductions["compensation"] / 100,
        )


def _about_capital(conversion: Conversion) -> Iterator[str]:
    members, balance = conversion.members, conversion.balance
    if members.total(members.dc_capital):
        if conversion.terms.dc_in_rule == YES:
            yield _("DC capital is inside the rule, as a pension worth that capital; provision and capital include it")
        else:
            yield _(
                "DC capital is kept outside the rule. By default annex 2a puts it inside, where it shares in a surplus "
                "or deficit; the setting dc_in_rule does that"
            )
    totals = (
        (_("guarantees"), balance.guarantees, members.guarantee),
        (_("compensation"), balance.deductions["compensation"], members.compensation),
    )
    for words, cents, amounts in totals:
        if (left := cents - round(100 * members.total(amounts))) > 0:
            yield _(
                "{what}: {euros:,.2f} is not assigned to members, and is in nobody's personal capital",
                what=words,
                euros=left / 100,
            )
