"""The layout of each simulation, and the case that a workbook's yellow cells describe."""

from collections.abc import Mapping
from typing import Any

from xlpension.functions.blocks import numbers_or_blanks
from xlpension.functions.cells import Grid, setting_value
from xlpension.functions.topics.simulation import VAR_PARTS, read_var
from xlpension.model.delayed.mechanism import RETURNS
from xlpension.model.scenarios.economy import OWN_VAR
from xlpension.model.simulations import Case
from xlpension.workbook import mortality_sheets
from xlpension.workbook.simulation import collective, contracts, delayed, pool_inputs, ram
from xlpension.workbook.simulation.freshness import block_names, cell_names
from xlpension.workbook.simulation.layout import Layout
from xlpension.workbook.yellow import input_name

LAYOUTS = {each.LAYOUT.kind: each.LAYOUT for each in (collective, delayed, ram, contracts)}


def yellow_names(layout: Layout) -> list[str]:
    labels = [mortality_sheets.SOURCE] if layout is collective.LAYOUT else []
    return [*map(input_name, (*cell_names(layout), *block_names(layout))), *labels]


def case_from(layout: Layout, cells: Mapping[str, Grid]) -> Case:
    """Everything but the scenario file."""
    settings = {each.name: setting_value(each, cells[input_name(each.name)][0][0]) for each in layout.model.settings}
    tables: dict[str, Any] = {}
    if settings["source"] == OWN_VAR:
        tables["var"] = read_var(*(numbers_or_blanks(part, cells[input_name(part.name)]) for part in VAR_PARTS))
    if layout is collective.LAYOUT:
        tables |= pool_inputs.pool_from(cells)
    if layout is delayed.LAYOUT:
        tables["returns"] = numbers_or_blanks(RETURNS, cells[input_name(RETURNS.name)])[:, 0]
    return Case(layout.model, settings, **tables)
