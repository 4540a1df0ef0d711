"""What the Waarderingskader sheet must show. The addresses are spelled out: they are promised to users."""

import numpy as np
import pytest
from openpyxl.utils.cell import rows_from_range

from tests.harness.reference import CASES

YELLOW = {
    "N": "C3", "premium": "C4", "w": "C5", "sigma": "C6", "r": "C7", "F": "C8", "b": "C9",
    "alpha1": "T73", "alpha2": "T96", "fan_age": "C10", "vaste_daling": "C11",
}  # fmt: skip
TABLE_1_OUTPUTS = ("X4:X24", "U52:AO72", "U75:AO95", "U98:AO118")
BAD_INPUTS = [
    ({"C3": 2.5}, "N (spreading period) is 2.5; it must be a whole number from 1 to 100"),
    ({"C8": 95}, "F (funding ratio) is 95; it must be a fraction above 0% and below 500% "
                 "(for a percentage, write 95%)"),
    ({"C7": None}, "r (risk-free rate) is blank; it must be a fraction from -25% to 25%"),
    ({"C8": "high"}, "F (funding ratio) is text; it must be a fraction above 0% and below 500%"),
    ({"C9": "=1/0"}, "b (opslag) is an error value; it must be a fraction from -100% to 100%"),
    ({"C27": -3, "C30": "x"}, "counts (number of members) at age 35 is -3; it must be a number from 0 to 1000000000"),
    ({"D79": None}, "entitlements (yearly pension) at age 87 is blank; it must be a number from 0 to 1000000000"),
    ({"C17:C79": [0] * 63}, "the fund is empty; at least one member must have an entitlement"),
    ({"C17:C78": [0] * 62}, "the fund has no payments after today, so a surplus or deficit cannot be spread"),
    # 1 − Λ(0) of the reference case "deficit", and ln(1 + (1 − x(0)/10)·exp(−1%)).
    ({"C8": 0.1}, "F (funding ratio) is 0.1; with this fund and N it must be above 19.97%, "
                  "or distant benefits turn negative"),
    ({"C9": 0.9}, "b (opslag) is 0.9; with this fund it must be below 68.5%, since next year's benefit pays for it"),
]  # fmt: skip
BAD_INPUTS_IN_DUTCH = list(zip((typed for typed, __ in BAD_INPUTS), [
    "N (spreidingstermijn) is 2,5; het moet een geheel getal van 1 tot en met 100 zijn",
    "F (dekkingsgraad) is 95; het moet een fractie boven 0% en onder 500% zijn (schrijf 95% voor een percentage)",
    "r (risicovrije rente) is leeg; het moet een fractie van -25% tot en met 25% zijn",
    "F (dekkingsgraad) is tekst; het moet een fractie boven 0% en onder 500% zijn",
    "b (opslag) is een foutwaarde; het moet een fractie van -100% tot en met 100% zijn",
    "aantal deelnemers bij leeftijd 35 is -3; het moet een getal van 0 tot en met 1000000000 zijn",
    "aanspraak bij leeftijd 87 is leeg; het moet een getal van 0 tot en met 1000000000 zijn",
    "het fonds is leeg; minstens één deelnemer moet een aanspraak hebben",
    "het fonds heeft na vandaag geen uitkeringen, dus een overschot of tekort kan niet worden gespreid",
    "F (dekkingsgraad) is 0,1; bij dit fonds en deze N moet die boven 19,97% liggen, "
    "anders worden verre uitkeringen negatief",
    "b (opslag) is 0,9; bij dit fonds moet die onder 68,5% liggen, want de uitkering van volgend jaar betaalt ervoor",
], strict=True))  # fmt: skip


def numbers(rows):
    """The cells in one list, with NaN for those that are meant to be empty."""
    return [np.nan if cell in ("", "n.v.t.", "n/a") else cell for row in rows for cell in row]


def retype(sheet, inputs):
    for name, address in YELLOW.items():
        sheet.type(address, getattr(inputs, name))
    sheet.type("C17:C79", inputs.fund.counts.tolist())
    sheet.type("D17:D79", inputs.fund.entitlements.tolist())


def assert_matches_reference(values, case):
    """`values` gives the rows of an address."""
    expected = CASES[case]["expected"]
    for area in TABLE_1_OUTPUTS:
        wanted = [({"X4": 0} | expected["cells"]).get(cell, np.nan) for row in rows_from_range(area) for cell in row]
        assert numbers(values(area)) == pytest.approx(wanted, rel=1e-10, abs=1e-10, nan_ok=True)
    assert np.ravel(values("I3:I4")) == pytest.approx([expected["x_0"], expected["Lambda_0"]], abs=1e-10)
    assert np.ravel(values("F17:F79")) == pytest.approx(list(expected["capital_per_member"].values()), rel=1e-10)
    y = [row[0] for row in values("AD5:AD24")]
    assert y == (
        pytest.approx([expected["y"][str(h)] for h in range(1, 21)], rel=1e-10) if expected["y"] else ["n.v.t."] * 20
    )
    assert values("B12") == values("I9") == [["OK"]]


def assert_matches_model(values, result, tolerance=1e-9):
    age, horizon, fan, given = result.by_age(), result.by_horizon(), result.fan(), result.inputs
    by_age = ("capital_before", "capital_after", "capital_change", "constant_vaste_daling", "income_jump")
    by_horizon = ("breaches_cap", "yearly_decline", "a0", "a0_approximate", "y", "q")
    totals = [given.fund.counts @ age[name] for name in ("capital_before", "capital_after")]
    blocks = {
        "I3:I8": np.array([result.x_0, result.Lambda_0, *totals, result.cap, horizon["breaches_cap"].sum()]),
        "E17:I79": np.column_stack([age[name] for name in by_age]),
        "X4:AE24": np.column_stack([horizon["vaste_daling"], [result.cap] * 21, *(horizon[n] for n in by_horizon)]),
        "W28:Z48": np.column_stack(list(fan.values())),
        "U52:AO72": result.expected_benefits(),
        "U75:AO95": result.quantiles(given.alpha1),
        "U98:AO118": result.quantiles(given.alpha2),
    }
    for area, table in blocks.items():
        found = numbers(values(area))
        assert found == pytest.approx(table.ravel().tolist(), rel=tolerance, abs=tolerance, nan_ok=True), area
    assert values("B12") == values("I9") == [["OK"]]
