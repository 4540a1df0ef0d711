"""Each member's capital by the standard rule."""

from dataclasses import replace

from xlpension.errors import InputError
from xlpension.inputs.requests.basis import ValuationBasis
from xlpension.inputs.requests.fund import FundInputs
from xlpension.inputs.shares_by_age import SharesFile
from xlpension.language import _
from xlpension.law import law_on
from xlpension.model.mortality import MALE_SHARE
from xlpension.model.standard_rule.assumptions import assumption_notes, year_warnings
from xlpension.model.standard_rule.basis import Basis, table_year
from xlpension.model.standard_rule.compensation import with_compensation
from xlpension.model.standard_rule.legal_limits import legal_notes
from xlpension.model.standard_rule.pensions import LATENT_PARTNER, SPECIAL_PARTNER
from xlpension.model.standard_rule.rights import Entitlements, Rights
from xlpension.model.standard_rule.rule import apply_rule
from xlpension.model.standard_rule.terms import Terms
from xlpension.outputs.converted_fund import ConvertedFund


def converted(given: FundInputs, terms: Terms) -> ConvertedFund:
    basis, file, frequencies, rates = given.basis, given.file, given.frequencies, given.compensation
    members = file.members if rates is None else with_compensation(file.members, rates.tables[0])
    terms, share_notes = _with_male_share(given, replace(terms, priorities=terms.priorities or given.priorities))
    if given.cash_flows is not None:
        rights: Rights = given.cash_flows.loaded(members, terms.expense_loading)
    else:
        rights = Entitlements(members, _assumptions(basis, terms, frequencies), terms.payments)
    assert basis.curve is not None
    law = law_on(basis.date)
    conversion = apply_rule(rights, basis.curve, terms, law)
    notes = (
        *file.notes, *basis.mortality_notes, *year_warnings(rights, basis.date, terms), *share_notes,
        *(note for shares in (frequencies, rates) if shares for note in shares.notes),
        *assumption_notes(conversion), *basis.curve_notes, *legal_notes(conversion, law),
    )  # fmt: skip
    return ConvertedFund(file.ids, conversion, basis.date, notes, file.reading.mapping, reading=file.reading)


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
            "the male share is unknown, since more than a tenth of the pensions have no sex; fill in its yellow cell"
        )
    )
