"""A zero curve from one row or column."""

from dataclasses import replace

import numpy as np

from xlpension.functions.blocks import list_with_blanks
from xlpension.functions.cells import BLANK, Grid
from xlpension.messages.language import _
from xlpension.model.curve import RATE, Curve

ZERO_RATES = replace(
    RATE,
    name="rates",
    words=_("zero rates"),
    help=_("Annually compounded, for this maturity. Blanks are interpolated."),
)
_LIST = list_with_blanks(
    ZERO_RATES,
    _(
        "Annually compounded zero rates for 1, 2, ... years: a row or column. Blanks are interpolated, and the last "
        "forward rate continues, so one cell is a flat curve."
    ),
)


def read_rates(grid: Grid) -> Curve:
    rates = _LIST.read(grid)
    known = np.flatnonzero(np.isfinite(rates))
    if not len(known):
        raise ZERO_RATES.refusal(BLANK)
    return Curve((known + 1).astype(np.float64), rates[known])


RATES = replace(_LIST, read=read_rates)
