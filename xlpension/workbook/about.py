"""The About sheet that every workbook ends with. It carries the stamp that tells what the file is."""

import math
from collections.abc import Sequence

from xlpension.address_book import FORMAT_VERSION
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, in_context
from xlpension.version import __version__
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.sheet import Sheet

KIND_NAME, LANGUAGE_NAME, FORMAT_NAME = "xlpension_kind", "xlpension_language", "xlpension_format"
SHEET = _("About")

Paragraph = tuple[str, str]
NEEDS_PYTHON: Paragraph = (
    _("Recalculating"),
    _(
        "The WK_ functions and the buttons calculate in Python. They need Excel for Windows, enabled macros "
        "and xlpension installed. Zelfcontrole in the Start menu, or 'xlpension doctor', finds out what is missing. "
        "With macros off the workbook shows its stored results. =WK_WHY(cell) gives the reason for an error value."
    ),
)
_DISCLAIMER: Paragraph = (
    _("Disclaimer"),
    _("This tool informs; it does not certify. It is not a product of Netspar or of the authors."),
)
_CHARACTERS_PER_LINE = 115


def check_format(stamp: object) -> None:
    """Refuse a workbook from a later release, whose cells may mean something else."""
    if stamp not in range(1, FORMAT_VERSION + 1):
        raise InputError(
            _(
                "the workbook has format version {stamp}; this xlpension reads up to {newest}, so upgrade it",
                stamp=stamp,
                newest=FORMAT_VERSION,
            )
        )


def add_about(book: Book, paragraphs: Sequence[Paragraph], below: Sequence[Paragraph] = ()) -> None:
    """The stamp's cells keep their addresses, so a paragraph that a released workbook lacks goes `below` them."""
    sheet = book.add_sheet(SHEET)
    sheet.widths({"A": 12, "B": 170, "C": 760})
    sheet.title(book.title)
    at = _write_paragraphs(sheet, Area.at("B3"), [*paragraphs, _DISCLAIMER])
    stamps = (
        ("xlpension_version", _("xlpension version"), __version__),
        (FORMAT_NAME, _("Format version"), FORMAT_VERSION),
        (KIND_NAME, _("Kind of workbook"), book.kind),
        (LANGUAGE_NAME, _("Language"), book.language),
    )
    for row, (name, label, value) in enumerate(stamps, 1):
        # Programs read the codes; people see words.
        words = {KIND_NAME: book.title, LANGUAGE_NAME: book.say(in_context("the language of this workbook", "English"))}
        shown = {"num_format": f';;;"{words[name]}"'} if name in words else {}
        sheet.write_rows(at.shifted(row), [[label, value]], [styles.NOTE, {"align": "left"} | shown])
        book.define(name, sheet.here(at.cell(row, 1)))
    _write_paragraphs(sheet, at.shifted(len(stamps) + 2), below)


def _write_paragraphs(sheet: Sheet, at: Area, paragraphs: Sequence[Paragraph]) -> Area:
    """Gives the row below them."""
    for heading, text in paragraphs:
        lines = math.ceil(len(sheet.book.say(text)) / _CHARACTERS_PER_LINE)
        sheet.raw.set_row_pixels(at.top, 17 * lines + 10)
        row_styles = [styles.LABEL | styles.WRAPPED | {"bold": True}, styles.LABEL | styles.WRAPPED]
        sheet.write_rows(at, [[heading, text]], row_styles)
        at = at.shifted(1)
    return at
