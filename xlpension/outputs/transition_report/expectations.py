"""The pensions that people may expect, old beside new."""

from collections.abc import Iterator

import numpy as np

from xlpension.display.chart import Chart
from xlpension.display.exhibit import Exhibit
from xlpension.display.report import Page, Paragraph
from xlpension.messages.language import _, join
from xlpension.model.arrays import Floats
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_report import age_groups, parts
from xlpension.outputs.transition_report.parts import GROUPS, cohorts, fields
from xlpension.outputs.transition_words import CONTRACT_WORDS

# The good weather of the young is many times the old pension, and would flatten all else.
_HIGHEST_DRAWN = 3
_TITLE = _("Pension expectations, old beside new")
_WHEN = _("In today's prices, at the pension age or for pensioners as many years ahead as the plan says.")
_LEVELS = _("Euros per member and year. Bad weather, expected and good weather are the percentiles 5, 50 and 95.")


def _says(result: Transition) -> Iterator[Paragraph]:
    table = cohorts(result)
    later = _("Pensioners, in {years} {years:year|years}", years=result.plan.years_ahead)
    for status, words in (GROUPS | {"retired": later}).items():
        rows = (table["status"] == status) & (table["old_p05"] > 0) & np.isfinite(table["new_p50"])
        if rows.any():
            expected, bad = (_span(age_groups.change(table, level)[rows]) for level in ("p50", "p05"))
            yield (
                parts.EXPECTATIONS,
                _(
                    "{group}: the expected pension changes by {expected}, and that in bad weather by {bad}.",
                    group=words,
                    expected=expected,
                    bad=bad,
                ),
            )


def _span(changes: Floats) -> str:
    low, high = changes.min(), changes.max()
    if round(low, 2) == round(high, 2):
        return _("{change:+.0%}", change=high)
    return _("{low:+.0%} to {high:+.0%}", low=low, high=high)


def _fans(status: str, suffix: str, unit: str, form: str) -> Chart:
    colours = parts.CONTRACT_COLOURS.items()
    lines = [parts.fan(name + suffix, colour, CONTRACT_WORDS[name] + ", ") for name, colour in colours]
    highest = _HIGHEST_DRAWN if suffix and status != "retired" else None
    return Chart(join(": ", (GROUPS[status], unit)), lines, form, 0, highest, f"chart_{status}", rows=19)


_IN_EUROS = [_fans(status, "", _("euros a year"), ",.0f") for status in GROUPS]
_RELATIVE = [_fans(status, "_relative", _("old expected pension = 100%"), ".0%") for status in GROUPS]
_BOARD = parts.for_the_board(
    _("The pension to expect"),
    join(" ", (_WHEN, _("The charts stop at {most:.0%}.", most=_HIGHEST_DRAWN))),
    *(each._replace(rows=16) for each in _RELATIVE),
    Exhibit(
        _("By status and age"),
        fields(*age_groups.FIELDS, "members", parts.PENSIONS),
        name="board_expectations",
        note=_LEVELS,
        room=age_groups.ROOM,
        source=age_groups.table,
    ),
    says=_says,
)
_ANNEX = Page(
    _("Expectations"),
    _TITLE,
    _WHEN,
    [
        *(chart for pair in zip(_IN_EUROS, _RELATIVE, strict=True) for chart in pair),
        Exhibit(
            parts.BY_COHORT,
            fields(parts.COHORT, "pension", parts.PENSIONS),
            name="expectations",
            note=_LEVELS,
            layout="long",
            room=parts.COHORTS,
            source=cohorts,
        ),
    ],
    widths=parts.WIDTHS,
    is_on_screen=False,
)
PLACE, PAGES = 20, [_BOARD, _ANNEX]
