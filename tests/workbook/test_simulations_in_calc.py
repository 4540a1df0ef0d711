"""The shipped simulation workbooks in LibreOffice: recalculated, retyped, and their buttons pressed."""

import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.harness.dutch import english_in
from tests.harness.scenarios import dnb_sheets, write_sheets
from tests.harness.stored import stored_values
from xlpension.address_book import FORMAT_VERSION
from xlpension.buttons.declaration import Press
from xlpension.buttons.topics.simulation import choose_scenarios, simulate
from xlpension.cli.main import main
from xlpension.jobs.scenarios import generate_scenarios
from xlpension.jobs.simulate import simulate as simulate_job
from xlpension.jobs.simulation_sources import SimulationFiles
from xlpension.messages.language import say
from xlpension.model.curve import Curve
from xlpension.model.simulations import MODELS, Case
from xlpension.workbook.freshness import CURRENT
from xlpension.workbook.simulation.layout import OUTDATED
from xlpension.workbook.simulation.results import result_cells

FORMAT_1 = Path(__file__).parents[1] / "data" / "format1"
FILES = {
    "collective": "Collectief.xlsm",
    "delayed": "VertraagdeAanpassing.xlsm",
    "ram": "RAM.xlsm",
    "contracts": "Contracten.xlsm",
}


@pytest.fixture
def opened(open_in_calc, shipped):
    def with_inputs(model, **inputs):
        calc = open_in_calc(shipped / FILES[model])
        retype(calc, **inputs)
        return calc

    return with_inputs


def retype(calc, **inputs):
    for name, value in inputs.items():
        calc.type(f"input_{name}", value)
    calc.recalculate()


def numbers(rows):
    return np.array([[np.nan if cell == "" else cell for cell in row] for row in rows], float)


def state(calc):
    return calc.value("status"), calc.value("results_state"), calc.value("master_check")


@pytest.mark.parametrize("model", MODELS)
def test_recalculating_gives_the_stored_values(opened, shipped, model):
    calc, stored = opened(model), stored_values(shipped / FILES[model])
    assert calc.errors() == [] and state(calc) == ("OK", say(CURRENT, "nl"), "OK")
    for sheet in calc.document.Sheets:
        place = f"'{sheet.Name}'!A1:P66"
        for found, wanted in zip(calc.values(place), stored(place), strict=True):
            close = [
                cell if isinstance(cell, str | bool) else pytest.approx(cell, rel=1e-9, abs=1e-9) for cell in wanted
            ]
            assert found == close, sheet.Name


@pytest.mark.parametrize(
    ("model", "changes"),
    [
        ("collective", {"N": 5, "pool": "open", "years": 12}),
        ("delayed", {"alpha": 0.3, "years": 70}),
        ("ram", {"alpha": 0.4, "stress": "yes", "years": 25}),
        ("contracts", {"N": 5, "last_age": 80, "ambition": "wages"}),
    ],
)
def test_results_are_marked_out_of_date_until_the_button_is_pressed(opened, model, changes):
    calc = opened(model)
    before = calc.values("output_summary")
    retype(calc, scenarios=200, **changes)
    assert state(calc) == ("OK", say(OUTDATED, "nl"), "FOUT") and calc.values("output_summary") == before
    assert calc.press("Simuleren") == []
    assert state(calc) == ("OK", say(CURRENT, "nl"), "OK") and calc.errors() == []
    expected = result_cells(Case(MODELS[model], changes | {"scenarios": 200}).run())
    np.testing.assert_allclose(numbers(calc.values("output_summary")), expected["output_summary"], atol=1e-12)
    table, rows = numbers(calc.values("output_table")), len(expected["output_table"])
    np.testing.assert_allclose(table[:rows], expected["output_table"], atol=1e-12)
    assert np.isnan(table[rows:]).all()


@pytest.mark.parametrize(
    ("model", "place", "value", "reason"),
    [
        ("ram", "input_alpha", "snel", "is tekst"),
        ("ram", "input_w", None, "is leeg"),
        ("contracts", "input_spread_mix", "alles", "mix bij uitsmeren is 'alles'"),
        ("contracts", "'Life cycle'!B5", 40, "in rij 1 is leeg"),
        ("contracts", "input_last_age", 60, "hoger zijn dan de pensioenleeftijd"),
        ("delayed", "Pad!F9", -3, "in rij 3 is -3"),
        ("collective", "Deelnemers!C7", None, "in rij 3 is leeg"),
    ],
)
def test_bad_input_is_explained_by_the_status_and_by_the_button(opened, model, place, value, reason):
    calc = opened(model)
    calc.type(place, value)
    calc.recalculate()
    assert reason in calc.value("status") and state(calc)[1:] == (say(OUTDATED, "nl"), "FOUT")
    before = calc.contents()
    (message,) = calc.press("Simuleren")
    assert english_in([message.text, calc.value("status")]) == {}
    assert message.is_warning and reason in message.text and calc.contents() == before


def test_either_spelling_of_a_choice_is_the_same_input(opened):
    calc = opened("contracts", ambition="wages", wage_growth=0.01, scenarios=20)
    assert calc.press("Simuleren") == []
    for spelling, expected in (("lonen", CURRENT), ("Wages", CURRENT), ("prices", OUTDATED), ("prijzen", OUTDATED)):
        retype(calc, ambition=spelling)
        assert calc.value("results_state") == say(expected, "nl")
        assert calc.value("Formules!C7") == pytest.approx(1.01 * 1.02 - 1 if expected == CURRENT else 0.02)


def test_a_life_cycle_in_the_workbook(opened, tmp_path):
    (tmp_path / "cycle.csv").write_text("age,equity\n20,0.9\n70,0.4\n")
    calc = opened("contracts", scenarios=20)
    calc.press("Simuleren")
    calc.press("Life cycle laden", tmp_path / "cycle.csv")
    assert calc.value("results_state") == say(OUTDATED, "nl") and calc.value("'Life cycle'!F10") == pytest.approx(0.8)
    assert calc.press("Simuleren") == [] and calc.value("master_check") == "OK"
    expected = Case(MODELS["contracts"], {"scenarios": 20}, life_cycle={20: 0.9, 70: 0.4}).run().summary
    assert calc.values("output_summary")[0][4] == pytest.approx(expected["flexible_direct_replacement_ratio_mean"])


def test_a_guarantee_without_a_price_leaves_the_other_contracts(opened):
    calc = opened("contracts", guarantee=0.05, scenarios=20)
    assert calc.press("Simuleren") == [] and "niet te financieren" in calc.value("status")
    assert "rendementsgarantie is weggelaten" in calc.value("output_notes")
    assert [cell == "" for cell in calc.values("output_summary")[0][::2]] == [False] * 4 + [True]


def test_a_preset_and_the_export(opened, tmp_path):
    calc = opened("ram", preset="crisis-theta-100", scenarios=100, w=0.1)
    calc.press("Experiment laden", "yes")
    assert [calc.value(f"input_{name}") for name in ("theta", "premium", "w", "scenarios")] == [1, 0.06, 0.5, 100]
    assert (calc.value("input_stress"), calc.value("input_source")) == ("ja", "gekalibreerd")
    calc.press("Export per scenario", tmp_path / "rijen.csv")
    rows = pd.read_csv(tmp_path / "rijen.csv", sep=";", decimal=",")
    assert len(rows) == 100 and calc.values("output_summary")[3][0] == pytest.approx(rows.indexatie.mean())
    assert state(calc) == ("OK", say(CURRENT, "nl"), "OK")


def test_the_users_own_var(opened):
    calc = opened("ram", source="var", scenarios=20, w=0)
    calc.range("input_var_coefficients").setDataArray(((0.0,) * 4,) * 4)
    calc.range("input_var_covariance").setDataArray(((0.01,) * 4,) * 4)
    calc.recalculate()
    assert "niet positief definiet" in calc.value("status")
    calc.range("input_var_covariance").setDataArray(((0.0,) * 4,) * 4)
    calc.range("input_var_means").setDataArray(((0.0, 0.05, 0.02, 0.02),))
    calc.press("Simuleren")
    assert calc.values("output_summary")[3][0] == pytest.approx(0.03)
    calc.range("input_var_means").setDataArray(((0.0, 0.02, 0.05, 0.02),))
    calc.recalculate()
    assert calc.value("results_state") == say(OUTDATED, "nl")


def test_a_scenario_file(opened, tmp_path):
    calc, path = opened("contracts"), write_sheets(tmp_path / "set.xlsx", dnb_sheets())
    calc.press("Scenarioset kiezen", path)
    assert [calc.value(f"input_{name}") for name in ("scenario_file", "source", "scenarios")] == [
        str(path),
        "bestand",
        6,
    ]
    assert calc.press("Simuleren") == []
    assert "set.xlsx" in str(calc.values("output_notes")) and calc.value("master_check") == "OK"


def test_cp2022_with_the_built_in_parameters_and_with_a_file(opened, tmp_path):
    calc, path = opened("delayed", source="cp2022", scenarios=20, years=10), tmp_path / "quarter.npz"
    assert calc.press("Simuleren") == [] and calc.value("Uitkomsten!C3").startswith("Gegenereerde paden")
    generate_scenarios(path, curve=Curve.flat(0.03), scenarios=2, years=2)
    calc.press("Parameters kiezen", path)
    assert calc.value("input_parameter_file") == str(path) and calc.value("Uitkomsten!C3") == say(OUTDATED, "nl")
    assert calc.press("Simuleren") == [] and calc.value("master_check") == "OK"
    expected = simulate_job("delayed", SimulationFiles(parameters=path), scenarios=20, years=10)
    assert calc.value("output_summary") == pytest.approx(expected.summary["immediate_benefit_mean"])
    retype(calc, source="lognormaal")
    assert calc.press("Simuleren") == [] and calc.value("output_origin") == ""


def test_a_workbook_of_format_1_takes_cp2022_and_says_so(open_in_calc):
    calc = open_in_calc(FORMAT_1 / "Contracten.xlsm")
    retype(calc, source="cp2022", scenarios=20, entry_age=55)
    assert calc.press("Simuleren") == [] and calc.value("master_check") == "OK"
    assert "niet de scenarioset van DNB" in str(calc.values("output_notes"))


def test_the_other_buttons_of_format_1(open_in_calc, tmp_path):
    calc = open_in_calc(FORMAT_1 / "RAM.xlsm")
    retype(calc, preset="crisis")
    calc.press("Experiment laden", "yes")
    calc.press("Scenarioset kiezen", write_sheets(tmp_path / "set.xlsx", dnb_sheets()))
    assert [calc.value(f"input_{name}") for name in ("stress", "source", "scenarios")] == ["yes", "file", 6]
    calc.press("Export per scenario", tmp_path / "rijen.csv")
    assert len(pd.read_csv(tmp_path / "rijen.csv", sep=";")) == 6 and calc.value("master_check") == "OK"


def test_a_scenario_file_beside_the_workbook_is_known_by_its_name(shipped, tmp_path):
    """Not in LibreOffice, which does not tell a macro the workbook's folder."""
    workbook, stored = tmp_path / "RAM.xlsm", stored_values(shipped / "RAM.xlsm")
    chosen = choose_scenarios.body(
        Press(workbook, "nl", {}, [write_sheets(tmp_path / "set.xlsx", dnb_sheets())])
    ).writes
    assert chosen["input_scenario_file"] == [["set.xlsx"]]
    cells = {name: stored(name) for name in simulate.names_in("ram", FORMAT_VERSION)} | chosen
    assert "set.xlsx" in str(simulate.body(Press(workbook, "nl", cells)).writes["output_notes"])


def test_a_pool_and_a_table_from_files(opened, tmp_path):
    (tmp_path / "pool.csv").write_text("age,capital\n68,300\n")
    (tmp_path / "q.csv").write_text("age,q\n" + "".join(f"{a},{(a == 69) / 2 + (a == 70)}\n" for a in range(60, 71)))
    calc = opened("collective", N=2, r=0, premium=0, scenarios=10)
    calc.press("Kring laden", tmp_path / "pool.csv")
    calc.press("Sterftetafel laden", tmp_path / "q.csv", tmp_path / "q.csv")
    calc.type("'Per leeftijd'!B20:B50", [68] * 31)
    calc.press("Simuleren")
    assert [row[0] for row in calc.values("'Per horizon'!C5:C8")] == pytest.approx([2 / 3, 4 / 3, 0.35 * 2 / 3, 200])
    assert calc.value("output_summary") == pytest.approx(200) and state(calc) == ("OK", say(CURRENT, "nl"), "OK")


def test_the_path_and_the_closed_forms_follow_at_once(opened):
    calc = opened("delayed", y=0.04, g=0.02, alpha=0.08)
    calc.type("Pad!F7", 0.1)
    calc.recalculate()
    assert calc.value("Pad!C6") == pytest.approx(0.2)
    assert calc.values("Pad!L8:N8") == [pytest.approx([114.4, 104.68, 9.72])]
    calc = opened("ram", w=1, alpha=0.5)
    assert calc.value("Formules!C6") == pytest.approx(math.exp(-2 * (math.log(1.05) - 0.0288)))


def test_a_record_without_macros_also_shows_that_it_is_out_of_date(open_in_calc, tmp_path):
    main(["simulate", "collective", "--set", "scenarios=20", "--lang", "en", "-o", str(tmp_path / "run.xlsx")])
    calc = open_in_calc(tmp_path / "run.xlsx")
    calc.recalculate()
    assert state(calc) == ("OK", say(CURRENT, "en"), "OK")
    calc.type("'Mortality women'!K90", calc.value("'Mortality women'!K90") + 1e-6)
    calc.recalculate()
    assert calc.value("results_state") == say(OUTDATED, "en")
