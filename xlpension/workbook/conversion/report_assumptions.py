"""The report's record of all that the result depends on."""

import hashlib
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from xlpension.language import ENGLISH, _
from xlpension.model.arrays import Floats
from xlpension.model.standard_rule import terms
from xlpension.model.standard_rule.rights import Entitlements
from xlpension.model.standard_rule.rule import Conversion
from xlpension.notes import warnings_first
from xlpension.outputs.converted_fund import ConvertedFund
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.conversion import labels
from xlpension.workbook.paragraphs import as_paragraph, height_of, write_paragraphs
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.tables import titled_sheet
from xlpension.workbook.yellow import setting_label

Checksums = Sequence[tuple[str, str]]
_LEFT_PIXELS, _RIGHT_PIXELS = 340, 450
_PIXELS = _LEFT_PIXELS + _RIGHT_PIXELS
# These are listed even when they were not given, since a legal limit may then go untested.
_MISSED = (terms.CONTRACT, terms.OWN_FUNDS)


def add_assumptions(book: Book, fund: ConvertedFund, checksums: Checksums) -> None:
    title = _("Assumptions")
    sheet = titled_sheet(book, title, title, _("All that the result depends on. A setting that is not listed is 0."))
    sheet.widths({"B": _LEFT_PIXELS, "C": _RIGHT_PIXELS})
    sheet.raw.set_portrait()
    sheet.write(row := Area.at("B4:C4"), _("What was read"), styles.SECTION)
    row = write_paragraphs(sheet, row.shifted(1), map(as_paragraph, warnings_first(fund.notes)), _PIXELS)
    row = _write_section(sheet, row, _("Input files and their SHA-256"), [(*each, {}) for each in checksums])
    row = _write_section(sheet, row, _("SHA-256 of the figures as they were used"), list(_used(fund.conversion)))
    if fund.mapping is not None:
        heading = _("Mapping of the member file: {name}", name=fund.mapping.name)
        row = _write_section(sheet, row, heading, [(*line, {}) for line in fund.mapping.lines()])
    row = _write_section(sheet, row, _("Settings"), list(_settings(fund, book.language)))
    rates = [
        (_("Maturity {years}", years=years), fund.conversion.curve.zero_rate(years), styles.percent(3))
        for years in (1, 5, 10, 20, 30, 50)
    ]
    _write_section(sheet, row, _("Zero rate"), rates)


def _write_section(sheet: Sheet, above: Area, title: str, rows: Sequence[tuple[str, Any, styles.Style]]) -> Area:
    """Leaves the row `above` blank, and gives the row below the section."""
    if not rows:
        return above
    sheet.write(row := above.shifted(1), title, styles.SECTION)
    cell = styles.LABEL | styles.WRAPPED | {"align": "left"}
    for label, value, look in rows:
        sheet.write_rows(row := row.shifted(1), [[label, value]], [cell, cell | look])
        heights = height_of(sheet.book.say(label), _LEFT_PIXELS), height_of(sheet.book.say(value), _RIGHT_PIXELS)
        sheet.raw.set_row_pixels(row.top, max(heights))
    return row.shifted(1)


def _settings(fund: ConvertedFund, language: str) -> Iterator[tuple[str, Any, styles.Style]]:
    chosen = fund.conversion.terms
    yield _("Valuation date"), str(fund.date), {}
    for setting in terms.SETTINGS:
        value, label = chosen.given(setting), setting_label(setting)
        label += f" ({setting.name})" if language == ENGLISH else ""
        if value or (value is not None and setting in terms.OPTIONAL):
            yield label, setting.shown(value), labels.setting_style(setting)
        elif setting in _MISSED and not (setting is terms.OWN_FUNDS and chosen.own_funds_given):
            yield label, _("not given"), {}


def _used(conversion: Conversion) -> Iterator[tuple[str, str, styles.Style]]:
    """A curve or table that was typed into a workbook has no file, but can still be told from another."""
    yield _("Curve"), _fingerprint(conversion.curve.maturities, conversion.curve.rates), {}
    if isinstance(conversion.rights, Entitlements):
        table = conversion.rights.basis.mortality
        start = np.array([table.first_age, table.first_year or 0], np.float64)
        deaths = (table.men, table.women, table.partners.men, table.partners.women)
        yield _("Mortality, with any experience factors"), _fingerprint(start, *deaths), {}


def _fingerprint(*arrays: Floats) -> str:
    return hashlib.sha256(b"".join(each.astype("<f8").tobytes() for each in arrays)).hexdigest()
