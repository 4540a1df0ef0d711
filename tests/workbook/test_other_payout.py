"""The formulas of the sheet for other payouts, in a spreadsheet engine."""

from dataclasses import replace

import pytest

from tests.harness.engine import Engine
from tests.harness.sheet_expectations import numbers
from xlpension import Inputs, PayoutChoice, value, waarderingskader_bytes
from xlpension.workbook.waarderingskader.saved import read_saved

SHEET = "'Andere uitkering'!"
GIVEN = Inputs(N=7, F=0.9, b=0.03, vaste_daling=0.005)
CHOICES = {
    "per horizon": PayoutChoice("by horizon", 4, [0, 0.1, None, 0.9]),
    "per leeftijd": PayoutChoice("by age", 0, [0.5]),
    "één voor allen": PayoutChoice("one for all"),
}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("payout") / "twin.xlsx"
    path.write_bytes(waarderingskader_bytes(replace(GIVEN, payout=CHOICES["per horizon"]), "xlsx"))
    return path


@pytest.fixture(params=[pytest.param("calc", marks=pytest.mark.libreoffice), "formualizer"])
def twin(request, path):
    return request.getfixturevalue("open_in_calc")(path) if request.param == "calc" else Engine(path)


def retype(twin, rule, oldest, exposures):
    twin.type(SHEET + "G5", rule)
    twin.type(SHEET + "G6", oldest)
    for row, exposure in enumerate([*exposures, *[None] * 4][:4], 16):
        twin.type(f"{SHEET}C{row}", exposure)
    twin.recalculate()


def test_retyped_cells_give_the_model_s_benefits_and_bad_ones_no_number(twin):
    for rule, choice in reversed(CHOICES.items()):
        retype(twin, rule, choice.indexed_oldest, choice.w_by_horizon)
        result = value(replace(GIVEN, payout=choice)).other_payout()
        tables = {"C41:W61": result.expected_benefits(), "C89:W109": result.quantiles(0.95)}
        for area, table in (
            tables | {"I16:I36": result.cap, "J16:J36": 1 * result.by_horizon()["breaches_cap"]}
        ).items():
            assert numbers(twin.values(SHEET + area)) == pytest.approx(table.ravel().tolist(), nan_ok=True), area
    for *typed, reason in [
        ("anders", 0, [], "Soort vaste daling"),
        ("per horizon", 1.5, [], "geheel getal"),
        ("per leeftijd", 2, [], "per horizon nodig"),
        ("per horizon", 0, [35], "200%"),
        ("per horizon", 0, ["veel"], "200%"),
    ]:
        retype(twin, *typed)
        assert reason in twin.value(SHEET + "B8")
        assert not any(isinstance(cell, int | float) for cell in twin.values(SHEET + "C41:W41")[0])


def test_the_choices_come_along_when_a_workbook_is_renewed(path):
    assert read_saved(path).inputs.payout == CHOICES["per horizon"]
