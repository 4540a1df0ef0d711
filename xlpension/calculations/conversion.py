"""Each member's capital by the standard rule."""

from collections.abc import Hashable
from dataclasses import fields, replace

from xlpension.inputs.requests.basis import ValuationBasis
from xlpension.inputs.requests.fund import FundInputs
from xlpension.inputs.shares_by_age import SharesFile
from xlpension.law import law_on
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.mortality import MALE_SHARE
from xlpension.model.standard_rule.assumptions import assumption_notes, year_warnings
from xlpension.model.standard_rule.basis import Basis, table_year
from xlpension.model.standard_rule.compensation import with_compensation
from xlpension.model.standard_rule.entitlement_terms import EntitlementTerms
from xlpension.model.standard_rule.legal_limits import legal_notes
from xlpension.model.standard_rule.pensions import LATENT_PARTNER, SPECIAL_PARTNER
from xlpension.model.standard_rule.rights import Entitlements, Rights
from xlpension.model.standard_rule.rule import Conversion, apply_rule
from xlpension.model.standard_rule.terms import Terms
from xlpension.outputs.converted_fund import ConvertedFund

OF_CASH_FLOWS = (
    "male_share", "payments", "mortality_year", "partner_frequency", "age_difference", "orphan_end_age",
    *(each.name for each in fields(EntitlementTerms)),
)  # fmt: skip


def converted(given: FundInputs, terms: Terms) -> ConvertedFund:
    assert given.basis.curve is not None
    law, settled = law_on(given.basis.date), terms_for(given, terms)
    conversion = apply_rule(rights_of(given, settled), given.basis.curve, settled, law)
    notes = (*conversion_notes(given, terms, conversion), *legal_notes(conversion, law))
    reading = given.file.reading
    return ConvertedFund(given.file.ids, conversion, given.basis.date, notes, reading.mapping, reading=reading)


def terms_for(given: FundInputs, terms: Terms) -> Terms:
    """With what the files add: the fund's own male share, and the priority table."""
    return _with_male_share(given, replace(terms, priorities=terms.priorities or given.priorities))[0]


def rights_of(given: FundInputs, terms: Terms) -> Rights:
    members, rates = given.file.members, given.compensation
    members = members if rates is None else with_compensation(members, rates.tables[0])
    if given.cash_flows is not None:
        return given.cash_flows.loaded(members, terms.expense_loading)
    return Entitlements(members, _assumptions(given.basis, terms, given.frequencies), terms.payments)


def valuation_key(given: FundInputs, terms: Terms) -> Hashable:
    """Conversions with the same key have the same expected cash flows."""
    return given.basis, *(getattr(terms, name) for name in OF_CASH_FLOWS)


def conversion_notes(given: FundInputs, asked: Terms, conversion: Conversion) -> tuple[str, ...]:
    """What was read and assumed."""
    basis, shares = given.basis, (given.frequencies, given.compensation)
    return (
        *given.file.notes, *basis.mortality_notes, *year_warnings(conversion.rights, basis.date, conversion.terms),
        *_with_male_share(given, asked)[1], *(note for each in shares if each for note in each.notes),
        *assumption_notes(conversion), *basis.curve_notes,
    )  # fmt: skip


def _assumptions(basis: ValuationBasis, terms: Terms, frequencies: SharesFile | None) -> Basis:
    assert basis.mortality is not None and terms.male_share is not None
    by_age = None if frequencies is None else frequencies.mixed(terms.male_share)
    return Basis.of(basis.mortality, table_year(basis.date, terms), terms, by_age)


def _with_male_share(given: FundInputs, terms: Terms) -> tuple[Terms, tuple[str, ...]]:
    """The share that was given, or else the fund's own, with a note on it."""
    file, mortality = given.file, given.basis.mortality
    if terms.male_share is not None or mortality is None:
        return terms, ()
    if (share := file.male_share) is not None:
        note = _("male share: {share:.4%}, the fund's own, weighted by pension", share=share)
        return replace(terms, male_share=share), (note,)
    members = file.members
    has_couples = members.partner_pension is not None or (
        members.further is not None and any(kind in members.further.kind for kind in (LATENT_PARTNER, SPECIAL_PARTNER))
    )
    if mortality.is_unisex and mortality.partners.is_unisex and not has_couples:
        return replace(terms, male_share=MALE_SHARE.default), ()
    raise InputError(
        _(
            "the male share is unknown, since more than a tenth of the pensions have no sex; give it, such as "
            "--male-share 50%"
        )
        if given.has_flags
        else _(
            "the male share is unknown, since more than a tenth of the pensions have no sex; fill in the yellow cell "
            "Male share"
        )
    )
