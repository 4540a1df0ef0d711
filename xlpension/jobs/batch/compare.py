"""Runs a scenario table into rows of the comparison sheet, without writing workbooks."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xlpension.jobs.batch.plan import from_table
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.waarderingskader.inputs import Inputs
from xlpension.running import progress
from xlpension.tables.options import ReadOptions
from xlpension.workbook.waarderingskader.comparison import BUTTON_ROWS, comparison_row


@dataclass(frozen=True)
class Comparison:
    rows: list[list[Any]]
    failures: list[tuple[str, str]]
    """A name and the reason."""
    remarks: list[str]


def compare_scenarios(table: Path, base: Inputs, options: ReadOptions) -> Comparison:
    """`base` fills in what a row leaves blank."""
    plan = from_table(table, {}, _("the yellow cells"), options, most=BUTTON_ROWS)
    found = Comparison([], [], plan.remarks)
    for done, order in enumerate(plan.orders):
        progress.advance(_("scenarios"), done, len(plan.orders))
        try:
            found.rows.append(comparison_row(order.name, order.fund_source, order.valued(base)))
        except InputError as refusal:
            found.failures.append((order.name, str(refusal)))
    return found
