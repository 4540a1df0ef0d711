"""A simulation's results as the rows of named ranges. The builder and the button both write these."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np

from xlpension.language import ENGLISH, _, capitalised, say
from xlpension.model.monte_carlo.presentation import Figure, View
from xlpension.model.monte_carlo.result import Simulation
from xlpension.notes import CALCULATED_WITH, is_warning, warnings_first

SUMMARY, TABLE, NOTES = "output_summary", "output_table", "output_notes"
LATER_SUMMARY, PATH, ORIGIN = "output_summary_2", "output_path", "output_origin"
NOTE_ROWS, _NOTE_WIDTH = 12, 155
WARNING_INDENT = "    "
"""Starts the later lines of a warning, so that the sheet can colour those too."""


def result_cells(result: Simulation, language: str = ENGLISH) -> dict[str, list[list[Any]]]:
    shown = result.presentation
    cells = {
        SUMMARY: _summary(result, shown.figures),
        TABLE: _table(result, shown.view),
        NOTES: [[line] for line in _note_lines(result.notes, language)],
    }
    cells[ORIGIN] = [[say(result.origin_in_words, language)]]
    if shown.later_figures:
        cells[LATER_SUMMARY] = _summary(result, shown.later_figures)
    if shown.path:
        cells[PATH] = _table(result, shown.path)
    return cells


def _summary(result: Simulation, figures: Sequence[Figure]) -> list[list[Any]]:
    return [[part for estimate in result.by_variant(each) for part in estimate] for each in figures]


def _table(result: Simulation, view: View) -> list[list[Any]]:
    table = result.tables[view.table]
    blank = np.full(len(table[view.columns[0].name]), np.nan)
    return list(np.column_stack([table.get(column.name, blank) for column in view.columns]).tolist())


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
