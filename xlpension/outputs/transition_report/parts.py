"""What the pages of a transition's report share."""

from collections.abc import Callable, Iterable

import numpy as np

from xlpension.display.chart import Chart, Line, Shade
from xlpension.display.exhibit import Exhibit, Field
from xlpension.display.palette import GREEN, NAVY, ORANGE
from xlpension.display.report import Page, Paragraph
from xlpension.messages.language import _, in_context
from xlpension.model.arrays import Columns, Floats, rows_of
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_words import FIELDS, in_words

COHORTS, AGES, YEARS = 660, 151, 201
"""The room for a row by cohort, by age and by year."""
STEP = 5
"""Long tables show every so many ages or years."""
WIDTHS = (125, 88, 60, *[93] * 7)
COHORT, BY_COHORT = "status birth_year age", _("By status and birth year")
PENSIONS = "old_p05 new_p05 old_p50 new_p50 old_p95 new_p95"
GROUPS = {"active": _("Active members"), "deferred": _("Deferred members"), "retired": _("Pensioners")}
"""The statuses that the law wants reported apart (Besluit 46e(9))."""
GROUP_COLOURS = dict(zip(GROUPS, (NAVY, ORANGE, GREEN), strict=True))
CONTRACT_COLOURS = {"old": ORANGE, "new": NAVY}
ADULT_AGES, YEARS_AFTER = (20, 100), _("years after the transition")
OUTCOME, EXPECTATIONS, OUTSIDE = _("Conclusion"), _("Expectations"), _("Outside a band")
"""Headings on the first page."""


def fields(*columns: str | Field) -> list[Field]:
    """Names in `FIELDS`, with spaces between them, and fields of their own that have a name."""
    found: list[Field] = []
    for each in columns:
        found += [each] if isinstance(each, Field) else [FIELDS[x]._replace(name=x) for x in each.split()]
    return [each if each.form else each._replace(words=in_words) for each in found]


def unlabelled(names: str) -> list[Field]:
    """Columns that only a chart reads."""
    return [Field(name, ".4f", name) for name in names.split()]


def for_the_board(
    title: str, note: str, *parts: Exhibit | Chart, says: Callable[[Transition], Iterable[Paragraph]] | None = None
) -> Page:
    """These pages share the first sheet, so that printing that gives the whole set."""
    return Page(in_context("report", "Summary"), title, note, parts, widths=WIDTHS, is_for_the_board=True, says=says)


def cohorts(result: Transition) -> Columns:
    return result.tables["cohorts"]


def some_years(table: Columns) -> Columns:
    return rows_of(table, (table["year"] < 2 * STEP) | (table["year"] % STEP == 0))


def axis_labels(steps: Floats) -> Floats:
    """For an axis that gives every row a place: round numbers only, unless there are few."""
    return np.where((steps % STEP == 0) | (len(steps) <= 2 * STEP), steps, np.nan)


def mean_effect(of: Columns) -> float:
    """Of these cohorts together."""
    value = of["old_value"].sum()
    return float(np.nansum(of["effect"] * of["old_value"]) / value) if value else np.nan


def fan(name: str, colour: str, prefix: str = "") -> Line:
    """The median of the columns `name_p05`, `name_p50` and `name_p95`, with the band around it."""
    band = Shade(prefix + _("5% to 95%"), f"{name}_p05", f"{name}_p95")
    return Line(f"{name}_p50", prefix + in_context("transition", "median"), colour, shades=[band])


def by_status(title: str, column: str, form: str = "+.0%") -> Chart:
    lines = [Line(column, words, GROUP_COLOURS[status], over=f"chart_{status}") for status, words in GROUPS.items()]
    return Chart(title, lines, form, x_range=ADULT_AGES)
