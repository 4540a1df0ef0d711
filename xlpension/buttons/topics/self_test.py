"""The self-test: does the whole chain from cell to Python and back work on this machine?"""

import math
from collections.abc import Iterator
from typing import Any

from xlpension.buttons.declaration import Outcome, Press, macro
from xlpension.functions.cells import Grid, is_error, not_a_number, to_cells
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, figure, join
from xlpension.model.waarderingskader.valuation import value
from xlpension.version import __version__
from xlpension.workbook.waarderingskader.addresses import KIND
from xlpension.workbook.waarderingskader.buttons import SELF_TEST
from xlpension.workbook.waarderingskader.yellow_cells import YELLOW_NAMES, inputs_from

_ERROR, _BAD_PERIOD = "#VALUE!", "N = 2.5"
# The results of the button's probes, by a separate implementation at 50 digits.
_STORED: dict[str, Grid] = {
    "WK_X0": [[0.06247016730360537]],
    "WK_VD": [[0.04701297073007044], [0.016286370080010368]],
    "WK_QUANTILE": [[102.02013400267558, 100.0], [87.75663406524387, ""]],
    _BAD_PERIOD: [[_ERROR]],
}
_OUTPUTS: dict[str, str] = {
    "x_0": "x(0)",
    "Lambda_0": "Λ(0)",
    "output_vd": "vd(h)",
    "output_expected": _("expected benefit"),
    "output_quantile1": _("quantile 1"),
    "output_quantile2": _("quantile 2"),
}
"""The defined names that are compared, and what a message calls them."""
_LISTED_DIFFERENCES = 8


@macro(SELF_TEST, KIND, (*YELLOW_NAMES, *_OUTPUTS), works_anywhere=True)
def self_test(press: Press) -> Outcome:
    wanted = dict(_STORED)
    scope: str = _("the functions")
    if _OUTPUTS.keys() <= press.cells.keys():
        wanted |= _sheet_outputs(press)
        scope = _("the functions and the recalculated sheet")
    differences = [line for label, rows in wanted.items() for line in _differences(label, press.cells[label], rows)]
    if differences:
        heading = _("Self-test FAILED. Differences: {count}", count=len(differences))
        return Outcome(join("\n", (heading, *differences[:_LISTED_DIFFERENCES])), failed=True)
    count = sum(len(row) for rows in wanted.values() for row in rows)
    return Outcome(
        _(
            "Self-test passed: all {count} results of {tested} are right (xlpension {version}).",
            count=count,
            tested=scope,
            version=__version__,
        )
    )


def _sheet_outputs(press: Press) -> dict[str, Grid]:
    try:
        result = value(inputs_from(press.cells))
    except InputError as refusal:
        raise InputError(_("Python was reached, but the sheet cannot be tested: {refusal}", refusal=refusal)) from None
    tables = (
        result.x_0,
        result.Lambda_0,
        result.by_horizon()["vaste_daling"],
        result.expected_benefits(),
        result.quantiles(result.inputs.alpha1),
        result.quantiles(result.inputs.alpha2),
    )
    return dict(zip(_OUTPUTS, map(to_cells, tables), strict=True))


def _differences(label: str, live: Grid, wanted: Grid) -> Iterator[str]:
    if (len(live), len(live[0])) != (len(wanted), len(wanted[0])):
        yield _("{name}: {found} cells instead of {wanted}", name=_name(label), found=_size(live), wanted=_size(wanted))
        return
    for row, (live_row, wanted_row) in enumerate(zip(live, wanted, strict=True), 1):
        for column, (found, expected) in enumerate(zip(live_row, wanted_row, strict=True), 1):
            if not _agree(found, expected):
                yield _(
                    "{name}, row {row}, column {column}: {found} instead of {wanted}",
                    name=_name(label),
                    row=row,
                    column=column,
                    found=_shown(found),
                    wanted=_shown(expected),
                )


def _name(label: str) -> str:
    return "N = " + figure(2.5, "g") if label == _BAD_PERIOD else _OUTPUTS.get(label, label)


def _size(grid: Grid) -> str:
    return f"{len(grid)} x {len(grid[0])}"


def _shown(cell: Any) -> str:
    return not_a_number(cell) or figure(float(cell), ".15g")


def _agree(found: Any, expected: Any) -> bool:
    if expected == _ERROR:
        # LibreOffice holds an error value as NaN.
        return is_error(found) or (isinstance(found, float) and math.isnan(found))
    if expected == "":
        return found is None
    return not_a_number(found) is None and math.isclose(found, expected, rel_tol=1e-9, abs_tol=1e-9)
