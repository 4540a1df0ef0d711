"""What is to be converted: the members, the basis, and the tables by age."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from xlpension.inputs.mapping.declaration import Mapping
from xlpension.inputs.members.reading import MemberFile
from xlpension.inputs.priorities import read_priorities
from xlpension.inputs.requests.basis import BasisRequest, ValuationBasis, read_basis
from xlpension.inputs.requests.members import joined_files, member_file, require_confirmed
from xlpension.inputs.shares_by_age import SharesFile, read_compensation, read_partner_frequencies
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.standard_rule._priorities import Priorities
from xlpension.model.standard_rule.basis import ByAge
from xlpension.model.standard_rule.rights import CashFlows
from xlpension.model.standard_rule.terms import Terms
from xlpension.tables.options import DETECT, ReadOptions


@dataclass(frozen=True, kw_only=True)
class FundRequest(BasisRequest):
    """A conversion on a basis. With `cash_flows` there is no mortality, and there need be no `members`."""

    terms: Terms
    members: Any = None
    """A file, a pandas DataFrame or a mapping of columns."""
    mapping: Mapping | str | Path | None = None
    strict: bool = False
    """Whether to refuse a reading that is only proposed."""
    cash_flows: str | Path | None = None
    options: ReadOptions = DETECT
    """For the members and the cash flows."""
    partner_frequencies: ByAge | str | Path | None = None
    partner_frequencies_options: ReadOptions = DETECT
    compensation_table: ByAge | str | Path | None = None
    compensation_table_options: ReadOptions = DETECT
    priorities: Priorities | str | Path | None = None
    priorities_options: ReadOptions = DETECT
    stated: Sequence[str] = ()
    """Settings that the user typed, even if as their default. The priority table may not set them too."""
    protected: Sequence[Path] = ()
    """Other files that no output may replace."""

    @property
    def sources(self) -> tuple[Path, ...]:
        first, last = (self.members, self.cash_flows), (self.mapping, self.partner_frequencies, self.compensation_table)
        given = (*first, *joined_files(self.mapping), *super().sources, *last, self.priorities)
        return tuple(dict.fromkeys(Path(each) for each in given if isinstance(each, str | Path)))


@dataclass(frozen=True, eq=False)
class FundInputs:
    """The contents of a request's files."""

    basis: ValuationBasis
    file: MemberFile
    cash_flows: CashFlows | None
    frequencies: SharesFile | None
    compensation: SharesFile | None
    has_flags: bool
    """Whether a refusal should name a flag, rather than a cell."""
    priorities: Priorities | None = None


def read_fund(request: FundRequest, like: FundInputs | None = None) -> FundInputs:
    """`like` has the same members, which are then not read again."""
    _check(request)
    priorities = _priorities(request)
    basis = read_basis(request)
    frequencies = _shares(request.partner_frequencies, read_partner_frequencies, request.partner_frequencies_options)
    rates = _shares(request.compensation_table, read_compensation, request.compensation_table_options)
    file, cash_flows = (like.file, like.cash_flows) if like else _members(request, basis)
    if request.strict:
        require_confirmed(file.reading)
    return FundInputs(basis, file, cash_flows, frequencies, rates, request.options.flag_prefix is not None, priorities)


def with_priorities(fund: FundInputs, request: FundRequest) -> FundInputs:
    return replace(fund, priorities=_priorities(request))


def _check(request: FundRequest) -> None:
    if (request.mortality is None) == (request.cash_flows is None):
        raise InputError(_("give either a mortality table or expected cash flows, not both or neither"))
    if request.members is None and (request.cash_flows is None or request.mapping is not None):
        raise InputError(_("give a member file, or expected cash flows without a mapping"))
    if request.partner_frequencies is not None and request.cash_flows is not None:
        raise InputError(_("partner frequencies need a mortality table; supplied cash flows have none"))
    if request.partner_frequencies is not None and request.terms.partner_frequency != 1:
        raise InputError(_("give either one partner frequency or frequencies by age, not both"))


def _priorities(request: FundRequest) -> Priorities | None:
    if request.priorities and request.terms.priorities:
        raise InputError(_("give one priority table: either in the terms, or beside them"))
    given = request.priorities or request.terms.priorities
    if isinstance(given, str | Path):
        given = read_priorities(given, request.priorities_options)
    if given:
        given.refuse_any_of(request.stated)
    # The terms refuse a use that is given both ways.
    return replace(request.terms, priorities=given).priorities


def _shares(
    given: ByAge | str | Path | None, read: Callable[..., SharesFile], options: ReadOptions
) -> SharesFile | None:
    return SharesFile((given,)) if isinstance(given, ByAge) else None if given is None else read(given, options)


def _members(request: FundRequest, basis: ValuationBasis) -> tuple[MemberFile, CashFlows | None]:
    terms, options, file = request.terms, request.options, None
    if request.members is not None:
        file = member_file(request.members, basis.date, basis.mortality, terms, options, request.mapping)
    if request.cash_flows is not None:
        from xlpension.inputs.cash_flows import read_cash_flows

        return read_cash_flows(Path(request.cash_flows), file, basis.date, terms.payments, options)
    assert file is not None
    return file, None
