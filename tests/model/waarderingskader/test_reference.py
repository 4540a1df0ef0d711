import numpy as np
import pytest
from openpyxl.utils.cell import coordinate_to_tuple

from tests.harness.reference import CASES, inputs_of
from xlpension.model.waarderingskader.valuation import value


def close(expected):
    return pytest.approx(expected, rel=1e-12, abs=1e-12)


@pytest.mark.parametrize("case", CASES)
def test_headline_figures_capital_and_exponent(case):
    result, expected = value(inputs_of(case)), CASES[case]["expected"]
    assert result.Lambda_0 == close(expected["Lambda_0"])
    assert result.x_0 == close(expected["x_0"])
    assert result.capital.after == close([expected["capital_per_member"][str(age)] for age in range(25, 88)])
    if expected["y"] is None:
        assert np.isnan(result.payout.exponent).all()
    else:
        assert result.payout.exponent[[int(h) for h in expected["y"]]] == close(list(expected["y"].values()))


@pytest.mark.parametrize("case", CASES)
def test_every_output_cell(case):
    inputs = inputs_of(case)
    result = value(inputs)
    sheet = np.full((119, 42), np.nan)
    sheet[4:25, 24] = result.by_horizon()["vaste_daling"]
    sheet[52:73, 21:] = result.expected_benefits()
    sheet[75:96, 21:] = result.quantiles(inputs.alpha1)
    sheet[98:119, 21:] = result.quantiles(inputs.alpha2)
    cells = CASES[case]["expected"]["cells"]
    assert {address: sheet[coordinate_to_tuple(address)] for address in cells} == close(cells)
    assert np.isfinite(sheet).sum() == len(cells.keys() | {"X4"})
