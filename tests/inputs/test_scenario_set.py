import numpy as np
import pytest

from tests.harness.scenarios import dnb_sheets, write_sheets
from xlpension.inputs.scenario_sets.simulation import read_scenario_set
from xlpension.messages.errors import InputError
from xlpension.model.scenarios.economy import Economy

EQUITY = "4_Aandelenrendement"


def test_a_whole_workbook(tmp_path):
    sheets = dnb_sheets()
    economy = Economy(read_scenario_set([write_sheets(tmp_path / "set.xlsx", sheets)]), wage_growth=0.004)
    drawn = economy.generator().draw(1, 0, 6, 70)
    rates = 0.02 + 0.0001 * np.arange(71) + sheets["1_Toestandsvariabele_1"]
    assert pytest.approx(1 + sheets[EQUITY]) == drawn.equity.T
    assert pytest.approx(1 + sheets["6_Prijsinflatie_NL"]) == drawn.prices.T
    assert drawn.wages == pytest.approx(1.004 * drawn.prices)
    assert pytest.approx(np.exp(rates[:, :70])) == drawn.safe.T
    assert drawn.discount(9, 5)[5] == pytest.approx(np.exp(-5 * rates[:, 9]))
    assert drawn.expected("prices", 9, 2)[2, 0] == pytest.approx(drawn.prices[9:11].mean(axis=1).prod())
    assert "SHA-256" in economy.notes[0] and "taken to be DNB's" in economy.notes[1] and len(economy.notes) == 3


def test_dnbs_partial_files_together_give_todays_curve(public_data, monkeypatch):
    monkeypatch.setenv("XLPENSION_CACHE", "off")
    files = sorted(public_data.glob("cp2022-*.xlsx"))
    economy = Economy(read_scenario_set(files))
    maturities, rates = np.loadtxt(public_data / "rts_derived_from_cp2022_2024q1.csv", delimiter=",", skiprows=1).T
    drawn = economy.generator().draw(1, 0, 100, 100)
    assert drawn.discount(0, 100)[1:, 0] ** (-1 / maturities) - 1 == pytest.approx(rates, abs=6e-7)
    assert drawn.safe[:, 0].prod() == pytest.approx((1 + rates[-1]) ** 100, rel=1e-4)
    assert drawn.equity[0, 0] == pytest.approx(1.14178018558)
    assert any("no state variables" in note for note in economy.notes)


def test_a_title_and_empty_rows_and_columns_are_passed_over(tmp_path):
    path = write_sheets(tmp_path / "set.xlsx", {EQUITY: [["Scenarioset"], [], [None, 0.1, 0.2], [], [None, 0.3, 0.4]]})
    assert read_scenario_set(path).equity.tolist() == [[0.1, 0.2], [0.3, 0.4]]


def without(*prefixes):
    return {name: rows for name, rows in dnb_sheets().items() if not name.startswith(prefixes)}


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        (without("4"), "has no sheet 4_Aandelenrendement"),
        (without("2"), "also need the sheet 2_Toestandsvariabele_2"),
        (without("0", "1", "2", "3"), "also need the sheet 0_Parameters"),
        ({"Blad1": [[1]]}, "is not a workbook with DNB's scenario sheets"),
        ({EQUITY: [[0.1, 0.2], [0.1, "n.b."]]}, "cell B2 is 'n.b.'"),
        ({EQUITY: [[0.1, 0.2], [0.1]]}, "cell B2"),
        ({EQUITY: [[0.1, -14.2]]}, "cell B1 is -14.2"),
        ({EQUITY: [[1, 2, 3], [0.1, 0.1, 0.1]]}, "row 1 numbers the years"),
        ({EQUITY: []}, "is empty"),
        (dnb_sheets() | {EQUITY: np.zeros((3, 70))}, "3 for equity, 6 for inflation"),
    ],
)
def test_a_broken_set_is_refused_with_its_place(tmp_path, sheets, message):
    with pytest.raises(InputError, match=message) as refusal:
        read_scenario_set([write_sheets(tmp_path / "set.xlsx", sheets)])
    assert "set.xlsx" in str(refusal.value)


def test_a_set_shows_itself_with_its_origin(tmp_path):
    found = read_scenario_set(write_sheets(tmp_path / "set.xlsx", {EQUITY: [[0.21, 0], [0, 0.21]]}))
    assert "10.00%" in found._repr_html_() and "taken to be DNB" in found._repr_html_()
    assert found.plots()[0].curves[0].y == pytest.approx([0.105, 0.105])
