"""One report for every renderer, and what a transition tells the board."""

import io
import json
from types import SimpleNamespace

import numpy as np
import openpyxl
import pytest

import xlpension
from tests.harness.looks import faults_in
from xlpension.display.chart import Chart, Line
from xlpension.display.exhibit import WHOLE, Exhibit, Field
from xlpension.display.report import Page, Report
from xlpension.model.simulations import MODELS, Case
from xlpension.outputs.results import json_bytes
from xlpension.workbook.book import Book
from xlpension.workbook.report.cells import report_cells
from xlpension.workbook.report.sheets import ReportSheets

MEMBERS = {
    "id": list("abcdefg"),
    "age": [12, 21, 22, 27, 30, 70, 72],
    "status": ["orphan", "deferred", "deferred", "deferred", "deferred", "retired", "retired"],
    "pension": [2000, 300, 900, 1000, 2000, 20_000, 10_000],
    "pension_age": [68] * 7,
    "count": [1, 3, 1, 2, 5, 4, 1],
}
DOUBLES = Exhibit(
    "Doubles",
    [Field("n", WHOLE, "n"), Field("who", name="who"), Field("twice", WHOLE, "twice")],
    name="doubles",
    room=3,
    source=lambda result: {"n": result.n, "who": ["=1+1"] * len(result.n), "twice": 2 * result.n},
    charts=[Chart("Twice", [Line("twice", "twice")])],
)


def doubled(*numbers):
    return Report("Test", [Page("Sheet", "Title", "", [DOUBLES])], result=SimpleNamespace(n=np.array(numbers)))


def on_a_sheet(report, live):
    sheets = ReportSheets(Book("test", "Test", "en"), report, live)
    sheets.book.add_sheet("First")
    sheets.add(report.pages)
    sheets.finish()
    return openpyxl.load_workbook(io.BytesIO(sheets.book.to_bytes()))


def test_one_declaration_gives_json_a_screen_a_chart_a_sheet_and_a_buttons_rows():
    report, rows = doubled(1, 1500), [[1, "=1+1", 2], [1500, "=1+1", 3000]]
    assert [list(row.values()) for row in report.content()["doubles"]] == rows
    assert "3.000" in report.on_screen()[0].html("nl") and report.charts()[0].lines[0].y.tolist() == [2, 3000]
    assert report_cells(report, "en")["output_doubles"] == rows
    for live, address in ((False, "B20:D21"), (True, "B20:D22")):
        book = on_a_sheet(report, live)
        assert book.defined_names["output_doubles"].attr_text.replace("$", "") == f"Sheet!{address}"
        cells = book["Sheet"]["B20:D21"]
        assert [[x.value for x in row] for row in cells] == rows and cells[0][1].data_type == "s"
        assert len(book["Sheet"]._charts) == 1


def test_rows_beyond_the_room_are_not_dropped_in_silence():
    *kept, last = report_cells(doubled(1, 2, 3, 4), "en")["output_doubles"]
    assert [row[0] for row in kept] == [1, 2] and "more than fits" in last[0]
    assert on_a_sheet(doubled(1, 2, 3, 4), live=False)["Sheet"]["D23"].value == 8


def test_an_empty_exhibit_is_left_out_of_a_report_and_hidden_until_a_button_fills_it():
    assert on_a_sheet(doubled(), live=False).sheetnames == ["First"] and doubled().on_screen() == []
    assert on_a_sheet(doubled(), live=True)["Sheet"].sheet_state == "hidden"
    assert report_cells(doubled(), "en")["output_doubles"] == [[None]]


@pytest.fixture(scope="module")
def closed(tmp_path_factory):
    path, terms = tmp_path_factory.mktemp("board") / "plan.xlsx", xlpension.Terms(F=1.2, male_share=0.5)
    plan, table = xlpension.Plan(scenarios=100, years=50), xlpension.synthetic_table()
    result = xlpension.transition(MEMBERS, table, None, "2027-01-01", terms, plan, output=path, language="en")
    return SimpleNamespace(result=result, path=path, shown=json.loads(json_bytes(result.content()))["exhibits"])


def sentence(closed, exhibit, start):
    (found,) = (row["sentence"] for row in closed.shown[exhibit] if row["sentence"].startswith(start))
    return found


def test_invented_data_and_a_closed_fund_are_marked_on_each_page_for_the_board(closed):
    sheet = openpyxl.load_workbook(closed.path, data_only=True).worksheets[0]
    for row in (1, *(each.id + 1 for each in sheet.row_breaks.brk)):
        assert any(str(cell.value).startswith("Invented data · Closed fund") for cell in sheet[row])
    headings = [row["heading"] for row in closed.shown["story"]]
    assert headings.index("Basis") < headings.index("Conclusion") < headings.index("Warning")
    assert faults_in(closed.path) == []


def test_the_size_of_a_cut_stands_beside_its_chance(closed):
    years = closed.result.to_pandas("years").iloc[1:11].query("new_fall_chance > 0")
    size = np.average(years.new_fall_size, weights=years.new_fall_chance)
    chance = years.new_fall_chance.sum() / 10
    assert f"is {chance:.1%} (by {size:.1%} on average) in the new" in sentence(closed, "story", "Up to year 10")


def test_a_loss_beside_a_higher_pension_and_the_dip_of_the_young_are_explained_with_their_figures(closed):
    young = closed.result.to_pandas().query("status == 'deferred' and age < 25")
    youngest, explained = young.iloc[0], sentence(closed, "explanations", "So an effect")
    assert youngest.effect < 0 < (gain := youngest.new_p50 / youngest.old_p50 - 1)
    assert f"{youngest.effect:+.1%}" in explained and f"expected pension of {gain:+.0%}" in explained
    old, new = (young[each].sum() / young.provision.sum() for each in ("old_value", "new_value"))
    assert f"{old:.0%} of their provision, against {new:.0%}" in sentence(closed, "explanations", "The effect dips")


def test_a_group_for_the_board_weighs_its_cohorts(closed):
    group = closed.result.to_pandas().query("25 <= age < 35")
    (effects,), (pensions,) = (
        [row for row in closed.shown[name] if row["ages"] == "27–30"]
        for name in ("board_effects", "board_expectations")
    )
    assert effects["members"] == 7 and effects["effect"] == pytest.approx(
        group.effect_eur.sum() / group.old_value.sum()
    )
    assert pensions["new_p50"] == pytest.approx(np.average(group.new_p50, weights=[2, 5]))


def test_the_contents_link_to_every_sheet_and_long_tables_are_frozen_and_filtered(closed):
    book = openpyxl.load_workbook(closed.path)
    links = [cell.hyperlink.location for cell in book["Contents"]["B"] if cell.hyperlink]
    visible = {sheet.title for sheet in book if sheet.sheet_state == "visible"} - {"Contents"}
    assert {each.rpartition("!")[0].strip("'") for each in links} == visible
    for name in ("effects", "expectations", "falls", "capital", "reserve", "limits"):
        ((title, cells),) = book.defined_names[f"output_{name}"].destinations
        sheet, first = book[title], book[title][cells][0][0].row
        assert sheet.freeze_panes == f"A{first}" and sheet.auto_filter.ref.startswith(f"B{first - 1}:")
        assert sum(not sheet.row_dimensions[row].hidden for row in range(1, first)) <= 6


@pytest.mark.parametrize(
    ("model", "figure", "form"),
    [
        ("collective", "sustainable_last_change_sd", ".1%"),
        ("delayed", "delayed_benefit_mean", ",.0f"),
        ("ram", "individual_replacement_ratio", ".0%"),
        ("contracts", "escalating_smoothed_replacement_ratio_p05", ".0%"),
    ],
)
def test_each_simulation_states_its_conclusion_without_figures_that_it_lacks(model, figure, form):
    result, single = (Case(MODELS[model], {"scenarios": count}).run() for count in (200, 1))
    assert format(result.summary[figure], form) in " ".join(result.conclusions)
    assert result.exhibits()[0].title == "Conclusion" and "nan" not in " ".join(single.conclusions)
