"""A simulation's results as the rows of three named ranges. The builder and the button both write these."""

import textwrap
from typing import Any

import numpy as np

from xlpension.model.monte_carlo.estimates import MISSING
from xlpension.model.monte_carlo.result import Simulation
from xlpension.workbook.simulation.layout import Layout

SUMMARY, TABLE, NOTES = "output_summary", "output_table", "output_notes"
NOTE_ROWS, _NOTE_WIDTH = 12, 150


def summary_names(layout: Layout, result: Simulation) -> list[list[str | None]]:
    """By figure and variant, the name in the summary; None where that variant has no such figure."""

    def name(figure: str, variant: str) -> str | None:
        is_first = variant == next(iter(layout.variants))
        candidates = (f"{variant}_{figure}", *([figure] if is_first else []))
        return next((each for each in candidates if each in result.estimates), None)

    return [[name(figure.name, variant) for variant in layout.variants] for figure in layout.figures]


def result_cells(layout: Layout, result: Simulation) -> dict[str, list[list[Any]]]:
    summary = [
        [part for name in row for part in (result.estimates[name] if name else MISSING)]
        for row in summary_names(layout, result)
    ]
    table = result.tables[layout.table]
    blank = np.full(len(table[layout.columns[0].name]), np.nan)
    columns = np.column_stack([table.get(column.name, blank) for column in layout.columns])
    notes = [line for note in result.notes for line in textwrap.wrap(note[0].upper() + note[1:] + ".", _NOTE_WIDTH)]
    return {SUMMARY: summary, TABLE: columns.tolist(), NOTES: [[line] for line in notes[:NOTE_ROWS]] or [[""]]}
