"""How often and how far pensions in payment fall, and the buffers that stand against that."""

from collections.abc import Iterator

import numpy as np

from xlpension.display.chart import Chart, Line
from xlpension.display.exhibit import Exhibit
from xlpension.display.report import Page, Paragraph
from xlpension.messages.language import _, in_context
from xlpension.model.arrays import Columns, rows_of
from xlpension.model.transition.expectations import YEARS_AHEAD
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_report import parts
from xlpension.outputs.transition_report.chart_data import CHART_YEARS
from xlpension.outputs.transition_report.parts import CONTRACT_COLOURS, YEARS_AFTER, fields
from xlpension.outputs.transition_words import CONTRACT_WORDS

_SHOWN_YEARS = (1, 2, 5, 10, 20, 30)
# The ratio of a fund that has almost run off says nothing, and would flatten the years that matter.
_HIGHEST_FUNDING, _HIGHEST_DRAWN = 10, 3
_FALL = _("A fall is a nominal pension that is lower than the year before.")


def _says(result: Transition) -> Iterator[Paragraph]:
    years = rows_of(result.tables["years"], slice(1, YEARS_AHEAD + 1))
    known = rows_of(years, np.isfinite(years["old_fall_chance"]) & np.isfinite(years["new_fall_chance"]))
    if len(known["year"]):
        sentence = _(
            "Up to year {years}, the yearly chance that pensions in payment fall is {new} in the new scheme and {old} "
            "in the old.",
            years=len(years["year"]),
            new=_chance_and_size(known, "new"),
            old=_chance_and_size(known, "old"),
        )
        yield parts.EXPECTATIONS, sentence


def _chance_and_size(years: Columns, contract: str) -> str:
    """The size is the mean over all falls, so a year counts as often as it has one."""
    chances, sizes = years[f"{contract}_fall_chance"], years[f"{contract}_fall_size"]
    if not chances.any():
        return _("nil")
    size = np.nansum(chances * sizes) / chances.sum()
    return _("{chance:.1%} (by {size:.1%} on average)", chance=chances.mean(), size=size)


def _falls(title: str, name: str) -> Chart:
    lines = [Line(f"{each}_{name}", CONTRACT_WORDS[each], colour) for each, colour in CONTRACT_COLOURS.items()]
    return Chart(title, lines, ".1%", 0, over="chart_falls", x_label=YEARS_AFTER, x_range=(0, CHART_YEARS))


def _path(title: str, name: str, contract: str, highest: float | None = None) -> Chart:
    line = parts.fan(name, CONTRACT_COLOURS[contract])
    return Chart(title, [line], ".0%", 0, highest, "chart_years", x_label=YEARS_AFTER)


def _buffers(result: Transition) -> Columns:
    years = result.tables["years"]
    funding = {name: np.where(x < _HIGHEST_FUNDING, x, np.nan) for name, x in years.items() if "old_funding" in name}
    return parts.some_years(years | funding)


_FALLS = (
    _falls(_("Chance of a fall in a year"), "fall_chance"),
    _falls(_("Mean size of a fall"), "fall_size"),
)
_PATHS = (
    _path(_("Old funding ratio, up to {most:.0%}", most=_HIGHEST_DRAWN), "old_funding", "old", _HIGHEST_DRAWN),
    _path(_("Reserve as a share of assets"), "reserve_share", "new"),
)
_BOARD = parts.for_the_board(
    _("Cuts and buffers"),
    _FALL,
    *_FALLS,
    Exhibit(
        _("Falls in the pensioners' nominal benefits"),
        fields("year old_fall_chance old_fall_size new_fall_chance new_fall_size"),
        name="board_falls",
        room=len(_SHOWN_YEARS),
        source=lambda result: rows_of(years := result.tables["years"], np.isin(years["year"], _SHOWN_YEARS)),
    ),
    *_PATHS,
    says=_says,
)
_BY_COHORT = Page(
    in_context("transition", "Falls"),
    _("Chance and size of a fall"),
    _FALL,
    [
        *_FALLS,
        Exhibit(
            parts.BY_COHORT,
            fields(parts.COHORT, "old_fall_chance new_fall_chance old_fall_size new_fall_size"),
            name="falls",
            note=_("Over a cohort's first {years} years of payment after the transition.", years=YEARS_AHEAD),
            layout="long",
            room=parts.COHORTS,
            source=parts.cohorts,
        ),
    ],
    widths=(130, 100, 70, *[155] * 4),
    is_on_screen=False,
)
_RESERVE = Page(
    in_context("transition", "Reserve"),
    _("The path of the reserve"),
    _("The solidarity or risk-sharing reserve at the start of each year, beside the old scheme's funding ratio."),
    [
        *_PATHS,
        Exhibit(
            _("Percentiles by year"),
            fields("year", *(f"{x}_p05 {x}_p50 {x}_p95" for x in ("reserve", "reserve_share", "old_funding"))),
            name="reserve",
            note=_("Euros are nominal. A funding ratio above 1000% is left blank."),
            layout="long",
            room=parts.YEARS,
            source=_buffers,
        ),
    ],
    widths=(45, *[96] * 6, *[100] * 3),
)
PLACE, PAGES = 30, [_BOARD, _BY_COHORT, _RESERVE]
