"""From a fund's files to each member's capital, and its result and report, written both or neither."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xlpension.calculations.conversion import converted
from xlpension.inputs.mapping.declaration import Mapping
from xlpension.inputs.requests.fund import FundRequest, read_fund
from xlpension.inputs.settings import checked_language
from xlpension.messages.errors import InputError
from xlpension.messages.language import DUTCH, _
from xlpension.model.curve import Curve
from xlpension.model.mortality import MortalityTable
from xlpension.model.standard_rule._priorities import Priorities
from xlpension.model.standard_rule.basis import ByAge
from xlpension.model.standard_rule.terms import Terms
from xlpension.outputs.converted_fund import ConvertedFund
from xlpension.outputs.results import check_results, save_results
from xlpension.outputs.writing import check_together, replacing_together
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.provenance import checksum


@dataclass(frozen=True, kw_only=True)
class Outputs:
    output: Path | None = None
    report: Path | None = None
    language: str = DUTCH
    """Of the report."""
    dutch_csv: bool = False
    dutch_headers: bool = False
    explained: str | None = None
    """The id of a member for the report to follow year by year."""

    @property
    def paths(self) -> list[Path]:
        return [path for path in (self.output, self.report) if path]

    def check(self, inputs: Sequence[Path]) -> None:
        """Refuse before the work what would be refused after it."""
        checked_language(self.language)
        if self.output:
            check_results(self.output, inputs)
        if self.report and self.report.suffix.lower() != ".xlsx":
            raise InputError(_("{report}: the name of the report must end in .xlsx", report=self.report))
        check_together(self.paths, inputs)

    def check_members(self, fund: ConvertedFund) -> None:
        """Refuse an unknown id, or more rows than the format holds."""
        if self.explained is not None:
            fund.index_of(self.explained)
        if self.output:
            check_results(self.output, rows=len(fund.ids))

    def write(self, fund: ConvertedFund, inputs: Sequence[Path]) -> None:
        """The report gives the checksum of each of `inputs`."""
        if not self.paths:
            return
        with replacing_together(self.paths, inputs) as temporaries:
            if self.output:
                columns, sheet = fund.columns(self.dutch_headers), fund.sheet_name(self.dutch_headers)
                save_results(temporaries[0], self.output, columns, self.dutch_csv, sheet)
            if self.report:
                from xlpension.workbook.conversion.report import report_bytes

                checksums = [(path.name, checksum(path)) for path in inputs]
                temporaries[-1].write_bytes(report_bytes(fund, checksums, self.language, self.explained))


@dataclass(frozen=True, kw_only=True)
class Request(FundRequest, Outputs):
    """What to convert, and where the result goes."""


def run(request: Request) -> ConvertedFund:
    if request.curve is None:
        raise InputError(_("give a curve, or one flat rate"))
    request.check([*request.sources, *request.protected])
    fund = converted(read_fund(request), request.terms)
    request.check_members(fund)
    request.write(fund, request.sources)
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
    mapping: Mapping | str | Path | None = None,
    strict: bool = False,
    partner_frequencies: ByAge | str | Path | None = None,
    compensation_table: ByAge | str | Path | None = None,
    priorities: Priorities | str | Path | None = None,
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
        strict=strict,
        partner_frequencies=partner_frequencies,
        compensation_table=compensation_table,
        priorities=priorities,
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
    outputs = Outputs(
        output=result, report=summary, language=language, dutch_csv=dutch_csv, dutch_headers=dutch_headers,
        explained=explained,
    )  # fmt: skip
    outputs.check(inputs)
    outputs.check_members(fund)
    outputs.write(fund, inputs)
