"""The report of a reconciliation as a workbook."""

from collections.abc import Sequence

from xlpension.messages.language import _
from xlpension.outputs.reconciliation import Reconciliation
from xlpension.workbook.about import add_about
from xlpension.workbook.book import Book
from xlpension.workbook.report.sheets import ReportSheets

_READING = (
    _("Reading the patterns"),
    _(
        "A difference is the other file less the result. One that grows towards young ages points to the curve, "
        "mortality or the pension age; one in capital alone, to the funding ratio, the reserves or the spreading "
        "period; one in a single status, to a kind of pension. Where the net difference is small but that without "
        "sign is not, differences cancel: look at sex, partners and rounded ages."
    ),
)


def report_bytes(found: Reconciliation, checksums: Sequence[str], language: str) -> bytes:
    report = found.report()
    book = Book("reconciliation", report.title, language)
    sheets = ReportSheets(book, report)
    sheets.add(report.pages)
    sheets.finish()
    files = [(name, f"SHA-256 {digest}") for name, digest in zip(found.files, checksums, strict=True)]
    add_about(book, [_READING, *files, *((_("Note"), note) for note in found.notes)])
    return book.to_bytes()
