"""A simulation's results as the rows of named ranges. The builder and the button both write these."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np

from xlpension.display.report import Page, Report
from xlpension.messages.language import ENGLISH, _, capitalised, join, say
from xlpension.messages.notes import CALCULATED_WITH, is_warning, warnings_first
from xlpension.model.monte_carlo.presentation import Figure
from xlpension.model.monte_carlo.result import Simulation
from xlpension.running import limits
from xlpension.workbook.report.cells import output_name

SUMMARY, TABLE, NOTES = "output_summary", "output_table", "output_notes"
LATER_SUMMARY, PATH, ORIGIN = "output_summary_2", "output_path", "output_origin"
CONCLUSION, VARIANTS = "output_conclusion", "output_variants"
NOTE_ROWS, _NOTE_WIDTH, CONCLUSION_ROWS, _CONCLUSION_WIDTH, _PATH_CHART_ROWS = 12, 155, 3, 140, 13
WARNING_INDENT = "    "
"""Starts the later lines of a warning, so that the sheet can colour those too."""


def sheets_of(result: Simulation) -> Report:
    """The tables that have a sheet of their own."""
    shown, room = result.presentation, limits.HORIZON_YEARS + 1
    pages = [Page("", "", "", [shown.view.exhibit(result.tables, "table", layout="long", room=room)])]
    if shown.path:
        path = shown.path._replace(charts=[each._replace(rows=_PATH_CHART_ROWS) for each in shown.path.charts])
        note = _("The first scenario of the last simulation; another seed gives another. The paper follows 120 years.")
        parts, title = [path.exhibit(result.tables, "path", room=room)], _("One scenario, as in Figure 2")
        pages.append(Page(_("One path"), title, note, parts, widths=(60, *[120] * (len(path.columns) - 1))))
    if shown.compared:
        note = _("Means of these inputs and of the experiments that the yellow cells Variant 1 and 2 name.")
        parts, title = [shown.compared.exhibit(result.tables, "variants", room=room)], _("Variants, as in Figure 4")
        pages.append(Page(_("Variants"), title, note, parts, widths=(50, *[76] * (len(shown.compared.columns) - 1))))
    return Report(shown.title, pages)


def result_cells(result: Simulation, language: str = ENGLISH) -> dict[str, list[list[Any]]]:
    shown = result.presentation
    conclusion = textwrap.wrap(say(join(" ", result.conclusions), language), _CONCLUSION_WIDTH) or [""]
    return {
        SUMMARY: _summary(result, shown.figures),
        **({LATER_SUMMARY: _summary(result, shown.later_figures)} if shown.later_figures else {}),
        **{
            output_name(name): np.array(each.rows or [[None]], float).tolist()
            for name, each in sheets_of(result).named.items()
        },
        CONCLUSION: [[line] for line in conclusion],
        NOTES: [[line] for line in _note_lines(result.notes, language)],
        ORIGIN: [[say(result.origin_in_words, language)]],
    }


def _summary(result: Simulation, figures: Sequence[Figure]) -> list[list[Any]]:
    return [[part for estimate in result.by_variant(each) for part in estimate] for each in figures]


def _note_lines(notes: Sequence[str], language: str) -> list[str]:
    lines = []
    for note in warnings_first([CALCULATED_WITH, *notes]):
        words, indent = (
            (_("WARNING: {note}", note=note), WARNING_INDENT) if is_warning(note) else (capitalised(note), "")
        )
        lines += textwrap.wrap(say(words, language) + ".", _NOTE_WIDTH, subsequent_indent=indent)
    if len(lines) > NOTE_ROWS:
        lines[NOTE_ROWS - 1 :] = [
            say(_("There are more notes than fit here; 'xlpension simulate' shows all."), language)
        ]
    return lines
