"""Transitie.xlsm in LibreOffice, with its buttons pressed."""

import datetime as dt
from decimal import Decimal

import pytest

from tests.harness.dutch import english_in
from tests.harness.transition_workbook import MEMBERS, QUICK, quick_workbook, transition
from xlpension.addin.transition_file import example_transition
from xlpension.buttons.declaration import Press
from xlpension.buttons.topics.transition import calculate_transition, choose_members
from xlpension.cli.main import main
from xlpension.messages.errors import InputError
from xlpension.messages.language import say
from xlpension.running.progress import Cancelled, watched_by
from xlpension.workbook import freshness
from xlpension.workbook.transition import inputs

CALCULATE = "Transitie berekenen"
CURRENT, OUTDATED = (say(freshness.CURRENT, "nl"), "OK"), (say(inputs.FORM.outdated, "nl"), "FOUT")


@pytest.fixture
def calc(open_in_calc, tmp_path):
    (tmp_path / "Transitie.xlsm").write_bytes(quick_workbook())
    return open_in_calc(tmp_path / "Transitie.xlsm")


def state(calc):
    calc.recalculate()
    return calc.value("results_state"), calc.value("master_check")


def filled(calc, name):
    return [row for row in calc.values(name) if any(cell != "" for cell in row)]


def test_the_shipped_workbook_is_filled_in(open_in_calc, shipped):
    calc = open_in_calc(shipped / "Transitie.xlsm", macros=False)
    assert state(calc) == CURRENT and calc.errors() == []
    assert len(filled(calc, "output_effects")) > 100 and len(filled(calc, "output_cases")) == 5


def test_the_button_gives_what_the_command_gives_for_the_same_files(calc, tmp_path):
    assert main(["example", "--members", "10", "-o", str(tmp_path)]) == 0
    members, curve = calc.path.parent / "fonds.csv", tmp_path / "synthetic-curve.csv"
    members.write_text(MEMBERS)
    calc.press("Deelnemersbestand kiezen", str(members))
    calc.press("Rentecurve laden", str(curve))
    calc.type("input_contract", "flexibel")
    calc.type("input_reserve_from_excess_return", 0)
    assert calc.value("input_member_file") == str(members) and state(calc) == OUTDATED

    assert calc.press(CALCULATE) == []
    assert state(calc) == CURRENT and calc.errors() == []
    settings = [*(f"{name}={value}" for name, value in QUICK.items()), "contract=flexible", "payout_spreading=3"]
    settings += ["own_funds=1%", "solidarity_reserve=5%", "compensation=1.5%", "entrants=0"]
    files = ["--mortality", tmp_path / "synthetic-mortality.csv", "--life-cycle", tmp_path / "synthetic-life-cycle.csv"]
    flags = ["--curve", curve, "--date=2027-01-01", "--funding=120%", *(f"--set={each}" for each in settings)]
    cohorts = transition(members, *files, *flags, output=tmp_path / "plan.json")["cohorts"]
    wanted = [pytest.approx([row["age"], row["effect"], row["effect_error"]], rel=1e-9) for row in cohorts]
    assert [[row[2], *row[7:9]] for row in filled(calc, "output_effects")] == wanted
    rows = calc.range("output_effects").Rows
    assert [rows.getByIndex(index).IsVisible for index in (6, 7)] == [True, False]
    assert (
        english_in(cell for name in ("output_story", "output_notes") for row in filled(calc, name) for cell in row)
        == {}
    )


def test_each_kind_of_change_is_noticed_and_bad_input_changes_nothing(calc):
    for place, value in (("input_effect_low", 0), ("input_date", 46_400), ("input_q_files", "q.csv")):
        before = calc.value(place)
        calc.type(place, value)
        assert state(calc) == OUTDATED, place
        calc.type(place, None if before == "" else before)
    assert state(calc) == CURRENT
    calc.range("input_compensation_rates").getCellByPosition(0, 0).setValue(0)
    assert state(calc) == OUTDATED
    before = calc.contents()
    ((message, __),) = calc.press(CALCULATE)
    assert message.startswith("Transitie.xlsm: Compensatie per leeftijd: vanaf leeftijd in rij 1 is leeg")
    assert english_in([message]) == {} and calc.contents() == before


@pytest.fixture(scope="module")
def cells():
    book = example_transition(**QUICK)
    sheet = next(iter(book.sheets.values()))
    return {name: sheet.values(book.names[name]) for name in inputs.FORM.names}


def press(cells, folder, **changes):
    changed = {
        f"input_{name}": [[each] for each in value] + cells[f"input_{name}"][len(value) :]
        if isinstance(value, list)
        else [[value]]
        for name, value in changes.items()
    }
    return calculate_transition.body(Press(folder / "Transitie.xlsm", "nl", cells | changed))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"N": "tien"}, "blad Plan: N (spreidingstermijn) is tekst"),
        ({"scenarios": 2.5}, "blad Fonds"),
        ({"contract": "#N/A"}, "foutwaarde"),
        ({"assets": 1e6}, "dekkingsgraad"),
        ({"date": "morgen"}, "datum"),
        ({"member_file": None}, "Deelnemersbestand kiezen"),
        ({"member_file": "weg.csv"}, "weg.csv"),
        ({"p_files": "weg.xlsx; ook.xlsx"}, "weg.xlsx"),
        ({"rates": ["drie"]}, "blad Rentecurve"),
        ({"cycle_age": [50.0]}, "oplopende leeftijden"),
        ({"cycle_equity": [35.0]}, "rij 1"),
        ({f"cycle_{name}": [None] * 4 for name in ("age", "equity", "hedge")}, "life cycle"),
        (
            {"compensation_from": [40.0, 45.0], "compensation_to": [45.0, 50.0], "compensation_rates": [0.1, 0.1]},
            "45 tot",
        ),
        ({"required_funding": 1.0}, "104"),
        ({"method": "vba", "effect_low": 0.0}, "vba"),
    ],
)
def test_bad_input_gets_one_dutch_sentence(cells, tmp_path, changes, words):
    with pytest.raises(InputError) as refusal:
        press(cells, tmp_path, **changes)
    message = say(refusal.value, "nl").replace(str(tmp_path), "")
    assert words in message and "\n" not in message and english_in([message]) == {}


def test_a_member_file_beside_the_workbook_goes_by_its_name(cells, tmp_path):
    (tmp_path / "fonds.csv").write_text(MEMBERS)
    chosen = choose_members.body(Press(tmp_path / "Transitie.xlsm", "nl", {}, [tmp_path / "fonds.csv"]))
    assert chosen.writes == {"input_member_file": [["fonds.csv"]]}
    writes = press(cells, tmp_path, member_file='"fonds.csv"').writes
    assert len(writes["output_effects"]) == 7 and writes["output_cases"] == [[None]]
    assert not any(str(tmp_path) in line for __, line in writes["output_notes"])


def test_excels_dates_and_currencies_are_recorded_as_the_formulas_see_them(cells):
    as_excel = cells | {"input_date": [[dt.datetime(2027, 1, 1)]], "input_F": [[Decimal("1.2")]]}
    assert freshness.used_inputs(inputs.FORM, as_excel) == freshness.used_inputs(inputs.FORM, cells)


def test_the_button_shows_its_progress_and_stops_when_asked(cells, tmp_path):
    class Impatient:
        def advance(self, unit, done, total):
            if unit.startswith("scenarios"):
                raise Cancelled

    with watched_by(Impatient()), pytest.raises(Cancelled):
        press(cells, tmp_path)
    assert list(tmp_path.iterdir()) == []
