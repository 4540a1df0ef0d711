"""The report's record of all that the result depends on."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from xlpension.address_book import first_format
from xlpension.display.exhibit import EUROS, PERCENT, Amount, Exhibit, Field
from xlpension.display.report import Page, sentences, toned
from xlpension.messages.language import ENGLISH, _, capitalised
from xlpension.messages.notes import warnings_first
from xlpension.model.arrays import Floats
from xlpension.model.parameters import Parameter, Setting
from xlpension.model.standard_rule import terms
from xlpension.model.standard_rule.rights import Entitlements
from xlpension.model.standard_rule.rule import Conversion
from xlpension.outputs.converted_fund import ConvertedFund
from xlpension.workbook.yellow import input_name, setting_label

Checksums = Sequence[tuple[str, str]]
# These are listed even when they were not given, since a legal limit may then go untested.
_MISSED = (terms.CONTRACT, terms.OWN_FUNDS)
_FIRST_SETTINGS = [each for each in terms.SETTINGS if first_format("conversion", input_name(each.name)) <= 2]
"""Newer ones come last on the page, so that they move no other row."""


def assumptions(fund: ConvertedFund, checksums: Checksums, language: str) -> Page:
    curve, mapping, reading = fund.conversion.curve, fund.mapping, fund.reading
    # These have places of their own, so that the rows of this sheet stay where formulas may expect them.
    apart = (reading.headline, *(each.note for each in reading.stakes))
    rates = [(_("Maturity {years}", years=x), Amount(curve.zero_rate(x), ".3%")) for x in (1, 5, 10, 20, 30, 50)]
    checks = [(reading.word, capitalised(reading.headline)), *reading.checks()]
    newer = list(_settings(fund, language, [each for each in terms.SETTINGS if each not in _FIRST_SETTINGS]))
    sections: dict[str, Iterable[Sequence[Any]]] = {
        _("Input files and their SHA-256"): checksums,
        _("SHA-256 of the figures as they were used"): _used(fund.conversion),
        **({_("Mapping of the member file: {name}", name=mapping.name): mapping.lines()} if mapping else {}),
        _("Settings"): [(_("Valuation date"), str(fund.date)), *_settings(fund, language, _FIRST_SETTINGS)],
        _("Zero rate"): rates,
        capitalised(_("reading of the member file")): checks,
        **({_("More settings"): newer} if newer else {}),
    }
    read = sentences(_("What was read"), map(toned, warnings_first(note for note in fund.notes if note not in apart)))
    tables = (Exhibit(title, [Field(""), Field("")], list(rows), lines=2) for title, rows in sections.items())
    title, note = _("Assumptions"), _("All that the result depends on. A setting that is not listed is 0.")
    return Page(title, title, note, [read, *tables], widths=(340, 460))


def _settings(fund: ConvertedFund, language: str, settings: Sequence[Setting]) -> Iterator[tuple[str, Any]]:
    chosen = fund.conversion.terms
    for setting in settings:
        value, label = chosen.given(setting), setting_label(setting)
        label += f" ({setting.name})" if language == ENGLISH else ""
        if value or (value is not None and setting in terms.OPTIONAL):
            yield label, _shown(setting, value)
        elif setting in _MISSED and not (setting is terms.OWN_FUNDS and chosen.own_funds_given):
            yield label, _("not given")


def _shown(setting: Setting, value: Any) -> Any:
    if not isinstance(setting, Parameter) or setting.whole:
        return setting.shown(value)
    return Amount(value, PERCENT if setting.percent else EUROS if setting.high > 1e6 else "g")


def _used(conversion: Conversion) -> Iterator[tuple[str, str]]:
    """A curve or table that was typed into a workbook has no file, but can still be told from another."""
    yield _("Curve"), _fingerprint(conversion.curve.maturities, conversion.curve.rates)
    if isinstance(conversion.rights, Entitlements):
        table = conversion.rights.basis.mortality
        start = np.array([table.first_age, table.first_year or 0], np.float64)
        deaths = (table.men, table.women, table.partners.men, table.partners.women)
        yield _("Mortality, with any experience factors"), _fingerprint(start, *deaths)


def _fingerprint(*arrays: Floats) -> str:
    return hashlib.sha256(b"".join(each.astype("<f8").tobytes() for each in arrays)).hexdigest()
