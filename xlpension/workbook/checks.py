"""A sheet of identities, each side worked out in the workbook, and the master check that sums them up."""

from collections.abc import Sequence
from typing import NamedTuple

from xlpension.functions.declaration import STATUS_OK
from xlpension.messages.language import _
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book

FAILED = _("ERROR")
MASTER_LABEL = _("Master check")
TOLERANCE = 1e-9


class Check(NamedTuple):
    """Two sides that must agree, each as a formula and its value."""

    label: str
    found: tuple[str, float]
    expected: tuple[str, float]


def add_checks(status: Area | None, master: Area, checks: Sequence[Check], book: Book) -> None:
    """`status` and `master` carry their sheet; the master check is OK only if the status and all checks are."""
    sheet, failed = book.add_sheet(_("Checks")), book.say(FAILED)
    sheet.widths({"A": 10, "B": 440, "C:D": 190, "E": 80})
    sheet.title(_("Checks"))
    headers = [_("Check"), _("Found"), _("Expected"), ""]
    sheet.write_rows("B3", [headers], [styles.HEADER_LEFT, *[styles.HEADER] * 3])
    verdicts = Area.at("E4").resized(len(checks) + bool(status))
    tolerance = verdicts.cell(verdicts.height + 1, -2)
    sheet.write(tolerance.shifted(columns=-1), _("Relative tolerance"), styles.NOTE)
    sheet.write(tolerance, TOLERANCE, {"num_format": "0E+00"})

    def verdict(cell: Area, condition: str, holds: bool) -> None:
        formula = f'IF(IFERROR({condition},FALSE),"{STATUS_OK}","{failed}")'
        book.sheets[cell.sheet].formula(cell, formula, STATUS_OK if holds else failed, styles.HEADLINE)

    if status:
        sheet.write("B4:D4", _("The inputs are valid"), styles.LABEL)
        verdict(sheet.here(verdicts.cell()), f'{status}="{STATUS_OK}"', sheet.value(status) == STATUS_OK)
    for row, check in enumerate(checks, bool(status)):
        label, found, expected = (verdicts.cell(row, column) for column in (-3, -2, -1))
        sheet.write(label, check.label, styles.LABEL)
        sheet.formula(found, *check.found, styles.OUTPUT | styles.number(6))
        sheet.formula(expected, *check.expected, styles.OUTPUT | styles.number(6))
        verdict(
            sheet.here(verdicts.cell(row)),
            f"ABS({found.relative}-{expected.relative})<={tolerance}*MAX(1,ABS({expected.relative}))",
            abs(check.found[1] - check.expected[1]) <= TOLERANCE * max(1, abs(check.expected[1])),
        )
    sheet.flag(verdicts)
    all_verdicts = sheet.here(verdicts)
    all_hold = all(row == [STATUS_OK] for row in sheet.values(verdicts))
    verdict(master, f'COUNTIF({all_verdicts},"{STATUS_OK}")=ROWS({all_verdicts})', all_hold)
    book.sheets[master.sheet].flag(master.on(""))
    book.define("master_check", master)
