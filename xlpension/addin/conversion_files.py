"""A conversion's result and report, written both or neither."""

from collections.abc import Sequence
from pathlib import Path

from xlpension.errors import InputError
from xlpension.files.converted_fund import ConvertedFund
from xlpension.files.output import check_output, replacing_together
from xlpension.files.provenance import checksum
from xlpension.files.results import check_results, save_results


def check_outputs(output: Path | None, report: Path | None, sources: Sequence[Path]) -> None:
    """Refuse before the work what would be refused after it."""
    if output:
        check_results(output, inputs=sources)
    if report:
        if report.suffix.lower() != ".xlsx":
            raise InputError(f"{report}: the name of the report must end in .xlsx")
        check_output(report, sources)


def save_conversion(
    fund: ConvertedFund,
    output: str | Path | None = None,
    report: str | Path | None = None,
    *,
    sources: Sequence[str | Path] = (),
    language: str = "nl",
    dutch_csv: bool = False,
    explained: str | None = None,
) -> None:
    """The report gives the checksum of each of `sources`, and the years of the member with the id `explained`."""
    inputs = list(dict.fromkeys(map(Path, sources)))
    result, summary = (Path(path) if path else None for path in (output, report))
    check_outputs(result, summary, inputs)
    with replacing_together([path for path in (result, summary) if path], inputs) as temporaries:
        if result:
            save_results(temporaries[0], result, fund.columns(), dutch_csv)
        if summary:
            from xlpension.workbook.conversion.report import report_bytes

            checksums = [(path.name, checksum(path)) for path in inputs]
            temporaries[-1].write_bytes(report_bytes(fund, checksums, language, explained))
