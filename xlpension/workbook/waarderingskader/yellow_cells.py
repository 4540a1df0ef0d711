"""Between the yellow cells, by defined name, and the model's inputs."""

from collections.abc import Mapping
from typing import Any

from xlpension.functions import cells
from xlpension.functions.cells import Grid
from xlpension.functions.fund_arguments import read_fund
from xlpension.model.waarderingskader.inputs import COUNT, ENTITLEMENT, SETTINGS, Fund, Inputs
from xlpension.workbook.waarderingskader.addresses import FORM
from xlpension.workbook.yellow import input_name

_COUNTS, _ENTITLEMENTS = input_name(COUNT.name), input_name(ENTITLEMENT.name)
FUND_NAMES = (_COUNTS, _ENTITLEMENTS)
YELLOW_NAMES = (*(input_name(setting.name) for setting in SETTINGS), *FUND_NAMES)


def inputs_from(grids: Mapping[str, Grid]) -> Inputs:
    counts, entitlements = (cells.line(each.title, grids[input_name(each.name)]) for each in (COUNT, ENTITLEMENT))
    return Inputs(fund=read_fund(counts, entitlements), **FORM.values(grids))


def fund_cells(fund: Fund) -> dict[str, Any]:
    return {_COUNTS: fund.counts, _ENTITLEMENTS: fund.entitlements}


def input_cells(inputs: Inputs) -> dict[str, Any]:
    return {input_name(s.name): getattr(inputs, s.name) for s in SETTINGS} | fund_cells(inputs.fund)
