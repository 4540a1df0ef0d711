"""The layout of each simulation, and the case that a workbook's yellow cells describe."""

from collections.abc import Mapping
from typing import Any

from xlpension.functions.blocks import numbers_or_blanks
from xlpension.functions.cells import Grid
from xlpension.functions.topics.simulation import VAR_PARTS, read_var
from xlpension.model.delayed.mechanism import RETURNS
from xlpension.model.scenarios.economy import OWN_VAR
from xlpension.model.simulations import Case
from xlpension.workbook.simulation import collective, contracts, delayed, life_cycle, pool_inputs, ram
from xlpension.workbook.simulation.layout import Layout
from xlpension.workbook.yellow import input_name

LAYOUTS = {each.LAYOUT.kind: each.LAYOUT for each in (collective, delayed, ram, contracts)}


def case_from(layout: Layout, cells: Mapping[str, Grid]) -> Case:
    """Everything but the files that it names. A setting that an older format lacks takes its default."""
    settings = {name: value for name, value in layout.form.values(cells).items() if name in Case(layout.model).settings}
    tables: dict[str, Any] = {}
    if settings["source"] == OWN_VAR:
        tables["var"] = read_var(*(numbers_or_blanks(part, cells[input_name(part.name)]) for part in VAR_PARTS))
    if layout is collective.LAYOUT:
        tables |= pool_inputs.pool_from(cells)
    if layout is delayed.LAYOUT:
        tables["returns"] = numbers_or_blanks(RETURNS, cells[input_name(RETURNS.name)])[:, 0]
    if layout is contracts.LAYOUT:
        tables["life_cycle"] = life_cycle.life_cycle_from(cells)
    return Case(layout.model, settings, **tables)
