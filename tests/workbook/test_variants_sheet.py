"""Comparing three designs with cells and buttons alone."""

import re
import zipfile
from functools import cache
from pathlib import Path

import pytest

from tests.harness.pressing import press_stored
from tests.harness.transition_workbook import MEMBERS, named_rows, quick_workbook, transition
from xlpension import Plan, Terms, synthetic_table
from xlpension.cli.main import main
from xlpension.inputs.requests.fund import FundRequest
from xlpension.inputs.requests.transition import Request, read_transition
from xlpension.inputs.settings import find_setting
from xlpension.inputs.transition_settings import SETTINGS
from xlpension.messages.errors import InputError
from xlpension.messages.language import say
from xlpension.model.transition.synthetic import LIFE_CYCLE as EXAMPLE_CYCLE
from xlpension.model.transition.synthetic import example_fund
from xlpension.workbook.book import Book
from xlpension.workbook.transition import variant_cells
from xlpension.workbook.transition.buttons import KEEP_VARIANT
from xlpension.workbook.transition.design_tables import DESIGN_TABLES
from xlpension.workbook.transition.inputs import add_input_sheets
from xlpension.workbook.transition.request_cells import cells_of, request_from

LABELS = [say(variant_cells.label_of(row), "nl") for row in variant_cells.rows()]
LIFE_CYCLE, COMPENSATION, PRIORITIES = (say(each.label, "nl") for each in DESIGN_TABLES)


@pytest.fixture(scope="module")
def workbook(tmp_path_factory):
    folder = tmp_path_factory.mktemp("variants")
    (folder / "members.csv").write_text(MEMBERS)
    (path := folder / "Transitie.xlsm").write_bytes(quick_workbook())
    return path


@cache
def example_cells():
    request = Request(FundRequest("2027-01-01", terms=Terms(F=1.2), members=example_fund()), Plan(scenarios=2, years=2))
    return cells_of(request, synthetic_table(), None, EXAMPLE_CYCLE, None, Path())


def cell(column, label):
    return f"Varianten!{column}{variant_cells.FIRST.top + 1 + LABELS.index(label)}"


def column(typed):
    return [[typed.get(label)] for label in LABELS]


def test_three_designs_are_kept_compared_and_saved(open_in_calc, workbook, tmp_path):
    calc, effects = open_in_calc(workbook), []

    def calculated():
        assert calc.press("Transitie berekenen") == []
        return [row[7] for row in calc.values("output_effects") if row[0]]

    calc.type("input_member_file", str(workbook.parent / "members.csv"))
    effects.append(calculated())
    assert "Bewaard als 'Variant 1'" in calc.press("Bewaren als variant")[0].text
    assert "al bewaard, als 'Variant 1'" in calc.press("Bewaren als variant")[0].text

    # The second design differs in a setting, in one that was blank, and in two tables.
    for name, value in {"N": 5, "projection_rate": 0.01, "solidarity_reserve": 0}.items():
        calc.type(f"input_{name}", value)
    calc.type("'Tabellen per leeftijd'!C23", 0.6)
    for name, value in {"funding": 1.2, "solidarity_reserve": 0.02}.items():
        calc.range(f"input_priority_{name}").getCellByPosition(0, 0).setValue(value)
    effects.append(calculated())
    calc.press("Bewaren als variant")
    calc.type(cell("E", "Naam"), "'=kort")
    calc.type("input_N", 7)
    calc.recalculate()
    assert calc.values("Varianten!D5:F5") == [[5, 1, 0]] and calc.value("master_check") == "FOUT"

    (told,) = calc.press("Rapport opslaan", report := tmp_path / "rapport.xlsx")
    assert told.text == f"Opgeslagen: {report}" and calc.value("master_check") == "OK" and calc.errors() == []
    overview = [row for row in calc.values("output_variant_overview") if row[0]]
    assert [row[0] for row in overview] == ["het plan", "Variant 1", "'=kort"]
    assert overview[2][-1] == "spreidingstermijn: 5" and "geen invaarstaffel" in overview[1][-1]
    for name, alone in zip(("Variant 1", "'=kort"), effects, strict=True):
        beside = [row[3] for row in calc.values("output_variant_cohorts") if row[0] == name]
        assert beside == pytest.approx(alone, abs=1e-9)
    assert calc.values("output_chart_variant_names")[0][:3] == ["het plan", "Variant 1", "'=kort"]

    assert not any("vba" in name.lower() for name in zipfile.ZipFile(report).namelist())
    visible, rows = named_rows(report)
    assert "Varianten" in visible and [row[2] for row in rows("output_variant_overview")] == pytest.approx(
        [row[2] for row in overview]
    )
    again = transition(workbook.parent / "members.csv", "--from", report, output=tmp_path / "again.json")
    assert [each["summary"]["effect"] for each in again["variants"]] == pytest.approx([row[2] for row in overview[1:]])

    calc.type(cell("D", "Naam"), "lang")
    calc.recalculate()
    assert calc.value("master_check") == "FOUT"


@pytest.mark.parametrize(
    ("typed", "refusal"),
    [
        ({"Dekkingsgraad": 112}, "blad Varianten, cel D8: F .* is 112; .*112%"),
        ({"Spreidingstermijn": "geen"}, "blad Varianten, cel D..: N .* is tekst"),
        ({"Invaren": 1}, "cel D7: deze rij heeft geen instelling"),
        ({LIFE_CYCLE: "35 / 100%"}, "'35 / 100%' moet 3 getallen hebben"),
        ({LIFE_CYCLE: "geen"}, "elk ontwerp heeft een life cycle nodig"),
        ({COMPENSATION: "50 / 40 / 2%"}, "blad Varianten, kolom D: .*50"),
        ({"Projectierendement": 0.01, "Vaste daling": 0.01}, "blad Varianten, kolom D: "),
    ],
)
def test_a_slip_in_a_column_is_refused_by_its_place(typed, refusal):
    with pytest.raises(InputError) as raised:
        read_transition(request_from(example_cells() | {"input_variant_1": column(typed)}, Path))
    assert re.search(refusal, say(raised.value, "nl"))


def test_no_two_rows_have_one_label_since_that_is_how_they_are_known():
    for language in ("nl", "en"):
        said = [(say(variant_cells.label_of(row), language), isinstance(row, str)) for row in variant_cells.rows()]
        labels = [words for words, is_heading in said if not is_heading]
        assert len(set(labels)) == len(labels) and len(said) <= variant_cells.ROOM
        assert [words for words, is_heading in said if is_heading and find_setting(words, SETTINGS)] == []


def test_a_table_survives_its_text_in_either_language():
    table, cells = (
        DESIGN_TABLES[0],
        {"input_cycle_age": [[35.125]], "input_cycle_equity": [[0.01125]], "input_cycle_hedge": [[1]]},
    )
    assert say(table.text(cells), "nl") == "35,125 / 1,125% / 100%"
    for language in ("nl", "en"):
        assert table.cells(say(table.text(cells), language)) == {
            x: [[pytest.approx(y[0][0])]] for x, y in cells.items()
        }


def test_a_report_names_the_file_of_its_variants_and_a_renewal_translates_the_columns(workbook, tmp_path):
    (file := workbook.parent / "designs.csv").write_text("name,N\nshort,3\n")
    arguments = ["transition", workbook.parent / "members.csv", "--from", workbook, "--variants", file]
    assert main(list(map(str, [*arguments, "-o", report := workbook.parent / "report.xlsx"]))) == 0
    assert [each["name"] for each in transition("--from", report, output=tmp_path / "o.json")["variants"]] == ["short"]

    typed = {
        "Naam": "A",
        "Soort premieregeling": "flexibel",
        "Projectierendement": "geen",
        LIFE_CYCLE: "40 / 62,5% / 1",
    }
    cells = example_cells() | {
        "variant_labels": [[each] for each in reversed(LABELS)],
        "input_variant_2": column(typed)[::-1],
    }
    book = Book("transition", "", "en")
    add_input_sheets(book, cells, live=True)
    written = [value for (value,) in book.sheets["Variants"].values(book.names["input_variant_2"]) if value]
    assert written == ["A", "flexible", "none", "40 / 62.5% / 100%"]


def test_a_workbook_without_that_sheet_is_told_so():
    with pytest.raises(InputError, match="older format"):
        press_stored(Path(__file__).parents[1] / "data/format2/Transitie.xlsm", KEEP_VARIANT.macro)
