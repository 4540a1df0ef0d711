"""Transitie.xlsm as it is shipped."""

from pathlib import Path
from typing import Any

from xlpension.calculations.transition import transition_effects
from xlpension.inputs.requests.fund import FundRequest
from xlpension.inputs.requests.transition import Request, read_transition
from xlpension.inputs.transition_settings import split_settings
from xlpension.messages.language import DUTCH
from xlpension.model.curve import Curve, synthetic_curve
from xlpension.model.mortality import synthetic_table
from xlpension.model.standard_rule.synthetic import VALUATION_DATE
from xlpension.model.transition.synthetic import LIFE_CYCLE, example_fund
from xlpension.workbook.book import Book
from xlpension.workbook.transition.book import transition_book
from xlpension.workbook.transition.request_cells import cells_of, for_a_workbook, request_from

# Fewer scenarios than the law asks, which the workbook reports, so that a first press is quick.
_EXAMPLE_SETTINGS = {
    "F": 1.2, "own_funds": 0.01, "solidarity_reserve": 0.05, "compensation": 0.015, "payout_spreading": 3,
    "reserve_from_excess_return": 0.05, "entrants": 0, "scenarios": 250, "sensitivities": "yes", "reserve_test": "yes",
    "contribution": 0.22,
}  # fmt: skip
_CURVE = synthetic_curve()
"""On it that contribution pays for the accrual of a whole career, so that those in middle age lose most."""


def example_transition(language: str = DUTCH, curve: Curve | None = _CURVE, **changes: Any) -> Book:
    """The invented fund, calculated from the workbook's own cells as the button would."""
    terms, plan = split_settings(_EXAMPLE_SETTINGS | changes)
    fund = FundRequest(str(VALUATION_DATE), terms=terms, members=example_fund())
    cells = cells_of(Request(fund, plan), synthetic_table(), curve, LIFE_CYCLE, None, Path())
    request = request_from(cells, Path)
    result = transition_effects(read_transition(request))
    return transition_book(cells, for_a_workbook(request, result), language)
