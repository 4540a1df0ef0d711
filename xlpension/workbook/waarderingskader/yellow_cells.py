"""Between the yellow cells, by defined name, and the model's inputs."""

from collections.abc import Mapping
from typing import Any

from xlpension.functions import cells
from xlpension.functions.cells import Grid
from xlpension.functions.fund_arguments import read_fund
from xlpension.messages.errors import located
from xlpension.messages.language import _
from xlpension.model.waarderingskader.inputs import (
    COUNT,
    ENTITLEMENT,
    PAYOUT_RULE,
    SETTINGS,
    Fund,
    Inputs,
    PayoutChoice,
)
from xlpension.workbook.waarderingskader.addresses import FORM, LOADED_NAME, OTHER_PAYOUT
from xlpension.workbook.yellow import input_name

_COUNTS, _ENTITLEMENTS = input_name(COUNT.name), input_name(ENTITLEMENT.name)
FUND_NAMES = (_COUNTS, _ENTITLEMENTS)
YELLOW_NAMES = (*(input_name(setting.name) for setting in SETTINGS), *FUND_NAMES, *(each.name for each in OTHER_PAYOUT))


def inputs_from(grids: Mapping[str, Grid]) -> Inputs:
    counts, entitlements = (cells.line(each.title, grids[input_name(each.name)]) for each in (COUNT, ENTITLEMENT))
    return Inputs(fund=read_fund(counts, entitlements), payout=payout_from(grids), **FORM.values(grids))


def payout_from(grids: Mapping[str, Grid]) -> PayoutChoice:
    """A workbook without that sheet has the default."""
    if any(each.name not in grids for each in OTHER_PAYOUT):
        return PayoutChoice()
    with located(_("sheet {sheet}", sheet=_("Other payout"))):
        (rule,), (oldest,), exposures = ([each.checked(row[0]) for row in grids[each.name]] for each in OTHER_PAYOUT)
        return PayoutChoice(rule, oldest, exposures)


def fund_cells(fund: Fund) -> dict[str, Any]:
    return {_COUNTS: fund.counts, _ENTITLEMENTS: fund.entitlements, LOADED_NAME: fund.entitlements}


def input_cells(inputs: Inputs) -> dict[str, Any]:
    rule, oldest, exposures = OTHER_PAYOUT
    payout = {
        rule.name: PAYOUT_RULE.shown(inputs.payout.payout_rule),
        oldest.name: inputs.payout.indexed_oldest,
        exposures.name: exposures.fitted([[each] for each in inputs.payout.w_by_horizon]),
    }
    return {input_name(s.name): getattr(inputs, s.name) for s in SETTINGS} | fund_cells(inputs.fund) | payout
