"""From a fund's files to each member's capital, and its result and report, written both or neither."""

import datetime as dt
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from xlpension.errors import InputError
from xlpension.inputs.mapping import MemberMapping
from xlpension.inputs.members import MemberFile, read_members
from xlpension.inputs.settings import checked_language
from xlpension.inputs.shares_by_age import SharesFile, read_compensation, read_partner_frequencies
from xlpension.jobs.basis import BasisRequest, ValuationBasis, read_basis
from xlpension.language import DUTCH, _
from xlpension.model.curve import Curve
from xlpension.model.mortality import MALE_SHARE, MortalityTable
from xlpension.model.standard_rule.assumptions import assumption_notes, year_warnings
from xlpension.model.standard_rule.basis import Basis, ByAge, table_year
from xlpension.model.standard_rule.compensation import with_compensation
from xlpension.model.standard_rule.legal_limits import legal_notes
from xlpension.model.standard_rule.pensions import LATENT_PARTNER, SPECIAL_PARTNER
from xlpension.model.standard_rule.rights import CashFlows, Entitlements, Rights
from xlpension.model.standard_rule.rule import apply_rule
from xlpension.model.standard_rule.terms import Terms
from xlpension.outputs.converted_fund import ConvertedFund
from xlpension.outputs.results import check_results, save_results
from xlpension.outputs.writing import check_together, replacing_together
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.provenance import checksum


@dataclass(frozen=True, kw_only=True)
class Request(BasisRequest):
    """A conversion on a basis. With `cash_flows` there is no mortality, and there need be no `members`."""

    terms: Terms
    members: Any = None
    """A file, a pandas DataFrame or a mapping of columns."""
    mapping: MemberMapping | str | Path | None = None
    cash_flows: str | Path | None = None
    options: ReadOptions = DETECT
    """For the members and the cash flows."""
    partner_frequencies: ByAge | str | Path | None = None
    partner_frequencies_options: ReadOptions = DETECT
    compensation_table: ByAge | str | Path | None = None
    compensation_table_options: ReadOptions = DETECT
    expectations: Callable[[ConvertedFund], ConvertedFund] | None = None
    """Adds columns to the result; see `transition.with_expectations`."""
    further_sources: Sequence[Path] = ()
    """The files that `expectations` reads."""
    output: Path | None = None
    report: Path | None = None
    language: str = DUTCH
    """Of the report."""
    dutch_csv: bool = False
    dutch_headers: bool = False
    explained: str | None = None
    """The id of a member for the report to follow year by year."""
    protected: Sequence[Path] = ()
    """Other files that no output may replace."""

    @property
    def sources(self) -> tuple[Path, ...]:
        first, last = (self.members, self.cash_flows), (self.mapping, self.partner_frequencies, self.compensation_table)
        given = (*first, *super().sources, *last, *self.further_sources)
        return tuple(dict.fromkeys(Path(each) for each in given if isinstance(each, str | Path)))


def run(request: Request) -> ConvertedFund:
    """Read, check, calculate, and write the outputs that the request names."""
    _check_request(request)
    check_outputs(request.output, request.report, [*request.sources, *request.protected])

    basis = read_basis(request)
    frequencies = _shares(request.partner_frequencies, read_partner_frequencies, request.partner_frequencies_options)
    rates = _shares(request.compensation_table, read_compensation, request.compensation_table_options)
    file, cash_flows = _read_fund(request, basis)

    members = file.members if rates is None else with_compensation(file.members, rates.tables[0])
    terms, share_notes = _with_male_share(request, file, basis.mortality)
    if cash_flows is not None:
        rights: Rights = cash_flows.loaded(members, terms.expense_loading)
    else:
        rights = Entitlements(members, _assumptions(basis, terms, frequencies), terms.payments)
    assert basis.curve is not None
    conversion = apply_rule(rights, basis.curve, terms)
    notes = (
        *file.notes, *basis.mortality_notes, *year_warnings(rights, basis.date, terms), *share_notes,
        *(note for shares in (frequencies, rates) if shares for note in shares.notes),
        *assumption_notes(conversion), *basis.curve_notes, *legal_notes(conversion),
    )  # fmt: skip
    fund = ConvertedFund(file.ids, conversion, basis.date, notes, file.mapping)
    if request.explained is not None:
        fund.index_of(request.explained)  # Refuses an unknown id before the long part of the work.
    if request.output:
        check_results(request.output, rows=len(fund.ids))
    if request.expectations is not None:
        fund = request.expectations(fund)

    save_conversion(
        fund,
        request.output,
        request.report,
        sources=request.sources,
        language=request.language,
        dutch_csv=request.dutch_csv,
        explained=request.explained,
        dutch_headers=request.dutch_headers,
    )
    return fund


def convert(
    members: Any,
    mortality: MortalityTable | None,
    curve: Curve | float,
    date: dt.date | str,
    terms: Terms,
    *,
    cash_flows: str | Path | None = None,
    options: ReadOptions = DETECT,
    mapping: MemberMapping | str | Path | None = None,
    partner_frequencies: ByAge | str | Path | None = None,
    compensation_table: ByAge | str | Path | None = None,
) -> ConvertedFund:
    """Apply the standard rule. `members` is a file, a pandas DataFrame or a mapping of columns.

    `curve` may be one flat rate. With `cash_flows` there is no `mortality`, and `members` may be None.
    """
    if not isinstance(mortality, MortalityTable | None) or not isinstance(cash_flows, str | Path | None):
        raise InputError(
            _("mortality must be a table, such as read_mortality gives, and cash_flows the path of a file")
        )
    request = Request(
        date,
        mortality,
        curve if isinstance(curve, Curve) else Curve.flat(curve),
        terms=terms,
        members=members,
        cash_flows=cash_flows,
        options=options,
        mapping=mapping,
        partner_frequencies=partner_frequencies,
        compensation_table=compensation_table,
    )
    return run(request)


def save_conversion(
    fund: ConvertedFund,
    output: str | Path | None = None,
    report: str | Path | None = None,
    *,
    sources: Sequence[str | Path] = (),
    language: str = DUTCH,
    dutch_csv: bool = False,
    explained: str | None = None,
    dutch_headers: bool = False,
) -> None:
    """The report gives the checksum of each of `sources`, and the years of the member with the id `explained`."""
    inputs = list(dict.fromkeys(map(Path, sources)))
    result, summary = (Path(path) if path else None for path in (output, report))
    checked_language(language)
    check_outputs(result, summary, inputs)
    if explained is not None:
        fund.index_of(explained)  # Refuses an unknown id before anything is written.
    if not (paths := [path for path in (result, summary) if path]):
        return
    with replacing_together(paths, inputs) as temporaries:
        if result:
            save_results(temporaries[0], result, fund.columns(dutch_headers), dutch_csv, fund.sheet_name(dutch_headers))
        if summary:
            from xlpension.workbook.conversion.report import report_bytes

            checksums = [(path.name, checksum(path)) for path in inputs]
            temporaries[-1].write_bytes(report_bytes(fund, checksums, language, explained))


def check_outputs(output: Path | None, report: Path | None, sources: Sequence[Path]) -> None:
    """Refuse before the work what would be refused after it."""
    if output:
        check_results(output, inputs=sources)
    if report and report.suffix.lower() != ".xlsx":
        raise InputError(_("{report}: the name of the report must end in .xlsx", report=report))
    check_together([path for path in (output, report) if path], sources)


def _check_request(request: Request) -> None:
    if (request.mortality is None) == (request.cash_flows is None):
        raise InputError(_("give either a mortality table or expected cash flows, not both or neither"))
    if request.members is None and (request.cash_flows is None or request.mapping is not None):
        raise InputError(_("give a member file, or expected cash flows without a mapping"))
    if request.curve is None:
        raise InputError(_("give a curve, or one flat rate"))
    if request.partner_frequencies is not None and request.cash_flows is not None:
        raise InputError(_("partner frequencies need a mortality table; supplied cash flows have none"))
    if request.partner_frequencies is not None and request.terms.partner_frequency != 1:
        raise InputError(_("give either one partner frequency or frequencies by age, not both"))


def _shares(
    given: ByAge | str | Path | None, read: Callable[..., SharesFile], options: ReadOptions
) -> SharesFile | None:
    return SharesFile((given,)) if isinstance(given, ByAge) else None if given is None else read(given, options)


def _read_fund(request: Request, basis: ValuationBasis) -> tuple[MemberFile, CashFlows | None]:
    terms, options, file = request.terms, request.options, None
    if request.members is not None:
        file = read_members(request.members, basis.date, basis.mortality, terms, options, request.mapping)
    if request.cash_flows is not None:
        from xlpension.inputs.cash_flows import read_cash_flows

        return read_cash_flows(Path(request.cash_flows), file, basis.date, terms.payments, options)
    assert file is not None
    return file, None


def _assumptions(basis: ValuationBasis, terms: Terms, frequencies: SharesFile | None) -> Basis:
    assert basis.mortality is not None and terms.male_share is not None
    by_age = None if frequencies is None else frequencies.mixed(terms.male_share)
    return Basis.of(basis.mortality, table_year(basis.date, terms), terms, by_age)


def _with_male_share(
    request: Request, file: MemberFile, mortality: MortalityTable | None
) -> tuple[Terms, tuple[str, ...]]:
    """The share that was given, or else the fund's own, with a note on it."""
    terms, has_flags = request.terms, request.options.flag_prefix is not None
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
        if has_flags
        else _(
            "the male share is unknown, since more than a tenth of the pensions have no sex; fill in its yellow cell"
        )
    )
