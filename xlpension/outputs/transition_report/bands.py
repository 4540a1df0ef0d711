"""The outcomes that the plan accepts, and the funding ratios at which it holds."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from xlpension.display.exhibit import Exhibit, Field
from xlpension.display.report import Page, Paragraph
from xlpension.messages.language import _, join
from xlpension.model.arrays import Columns, rows_of
from xlpension.model.transition import _bands
from xlpension.model.transition._bands import band_table, is_outside
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_report import parts
from xlpension.outputs.transition_report.parts import OUTSIDE, fields
from xlpension.outputs.transition_words import LEVEL_WORDS

_TITLE, _RANGE, _SIGNED = _("Bands tested"), _("Funding range"), "+.1%"
_MEASURES = {_bands.EFFECT: _("netto profijt"), **LEVEL_WORDS}
_MOST_NAMED = 4


def _says(result: Transition) -> Iterator[Paragraph]:
    if result.bands:
        yield from _on_bands(result)
    if table := result.tables.get("funding_range"):
        yield _RANGE, _on_range(table, bool(result.bands))


def _on_bands(result: Transition) -> Iterator[Paragraph]:
    table = result.tables["bands"]
    if count := result.summary["outside_bands"]:
        yield (
            OUTSIDE,
            _(
                "Cohorts outside the bands that the plan accepts: {count}. See the sheet {sheet}.",
                count=count,
                sheet=_TITLE,
            ),
        )
    elif np.isfinite(table["found"]).any():
        yield _("Bands"), _("Each cohort that could be tested is within the bands that the plan accepts.")
    if names := [
        f"'{case.name}'" if not case.is_sensitivity else case.name
        for case in result.variants
        if case.summary["outside_bands"]
    ]:
        if len(names) > _MOST_NAMED:
            names[_MOST_NAMED - 1 :] = [_("and {count:,} more", count=len(names) - _MOST_NAMED + 1)]
        yield OUTSIDE, _("Other cases with a cohort outside a band: {cases}.", cases=join("; ", names))


def _on_range(table: Columns, has_bands: bool) -> str:
    if np.isnan(table["low"][0]):
        return _("The plan holds at no funding ratio that was tried; {reason}.", reason=table["below"][0])
    ranges = join(
        _(" and "),
        (
            _("from {low:.1%} to {high:.1%}", low=low, high=high)
            if above
            else _("from {low:.1%} up to at least {high:.1%}", low=low, high=high)
            for low, high, above in zip(table["low"], table["high"], table["above"], strict=True)
        ),
    )
    if has_bands:
        return _("The limits and bands that were tested all hold at a funding ratio {ranges}.", ranges=ranges)
    return _("The limits that were tested all hold at a funding ratio {ranges}.", ranges=ranges)


def _by_band(result: Transition) -> dict[str, Any]:
    rows = []
    for band in result.bands:
        table = band_table([band], parts.cohorts(result))
        found = table["found"][np.isfinite(table["found"])]
        reach = (found.min(), found.max()) if len(found) else (None, None)
        stated = (band.status or _bands.ALL, band.from_age, band.to_age, band.measure, band.low, band.high)
        rows.append((*stated, *reach, len(found), int(is_outside(table).sum())))
    return dict(zip((each.name for each in _BY_BAND), zip(*rows, strict=True), strict=False))


def _outside(result: Transition) -> Columns | None:
    return rows_of(table, is_outside(table)) if (table := result.tables.get("bands")) else None


_STATED = [
    Field(_bands.MEASURE.words, name="measure", words=_MEASURES.get),
    *(Field(each.words, _SIGNED, each.name) for each in (_bands.LOW, _bands.HIGH)),
]
_BY_BAND = [
    *fields("status"),
    *(Field(each.words, ".0f", each.name) for each in (_bands.FROM_AGE, _bands.TO_AGE)),
    *_STATED,
    Field(_("lowest found"), _SIGNED, "lowest"),
    Field(_("highest found"), _SIGNED, "highest"),
    Field(_("cohorts tested"), ".0f", "tested"),
    Field(_("cohorts outside"), ".0f", "outside"),
]
_BANDS = [
    Exhibit(_("By band"), _BY_BAND, name="by_band", room=_bands.MOST_BANDS, source=_by_band),
    Exhibit(
        _("Cohorts outside a band"),
        [*fields("status age"), Field(_("found"), "+.2%", "found"), *_STATED],
        name="outside_bands",
        room=parts.COHORTS,
        source=_outside,
    ),
]
_RANGES = Exhibit(
    _("Where the plan holds"),
    [
        Field(_("lowest funding ratio"), ".1%", "low"),
        Field(_("highest funding ratio"), ".1%", "high"),
        Field(_("just below it"), name="below"),
        Field(_("just above it"), name="above"),
    ],
    name="funding_range",
    note=_("Tried from 85% to at least 150%. Limits are exact to 0.1 point, and bands to 0.5 point."),
    room=8,
    lines=2,
)
_NOTE = _("The outcomes that the plan accepts (Besluit 44(1)). A weather is the new pension over the old, less one.")
_RANGE_NOTE = _("The funding ratios at which no limit is breached and no cohort is outside a band.")
PLACE = 65
PAGES = [
    Page(_TITLE, _TITLE, _NOTE, _BANDS, widths=(130, 80, 90, 130, *[90] * 6), says=_says),
    Page(_RANGE, _RANGE, _RANGE_NOTE, [_RANGES], widths=(130, 130, 330, 330)),
]
