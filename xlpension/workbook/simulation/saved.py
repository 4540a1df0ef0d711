"""The yellow cells of a saved simulation."""

from collections.abc import Mapping
from typing import Any

from xlpension.model.simulations import Case
from xlpension.workbook.mortality_sheets import mortality_cells
from xlpension.workbook.saved_cells import Cells, SavedCells
from xlpension.workbook.simulation import collective, contracts, pool_design, pool_inputs
from xlpension.workbook.simulation.layout import Layout
from xlpension.workbook.simulation.var_sheet import var_cells
from xlpension.workbook.yellow import Yellow, input_name

_WHAT_IFS = {collective.LAYOUT.kind: pool_design.WHAT_IFS, contracts.LAYOUT.kind: contracts.WHAT_IFS}


def read_simulation(saved: SavedCells, layout: Layout, changes: Mapping[str, Any]) -> Cells:
    """For `case_from` and `simulation_book`; `changes` overrule the settings."""
    example, inputs = Case(layout.model), list(layout.form.inputs)
    tables = var_cells(example)
    if layout is contracts.LAYOUT:
        saved.check_aligned(layout.own_tables)
    if layout is collective.LAYOUT:
        saved.check_aligned(pool_inputs.MEMBER_INPUTS)
        tables |= mortality_cells(example.mortality)
    defaults = {each.name: tables.get(each.name) or each.fitted(each.default) for each in inputs}
    for setting, label, beside in _WHAT_IFS.get(layout.kind, ()):
        saved.find_unnamed(input_name(setting.name), label, beside)
        inputs.append(Yellow(input_name(setting.name), setting, beside.height, may_be_blank=False))
    return defaults | saved.read(inputs, changes)
