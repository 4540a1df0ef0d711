"""What comes out of the printer, as LibreOffice lays it out."""

import io
import re
import statistics
import subprocess
from pathlib import Path

import pytest

from tests.harness.looks import faults_in
from xlpension.addin.shipped import WORKBOOKS
from xlpension.workbook.area import Area
from xlpension.workbook.band_charts import add_band_chart, add_waterfall
from xlpension.workbook.book import Book
from xlpension.workbook.charts import Axis, Series, add_chart
from xlpension.workbook.tables import WRAPPED_HEADER

SMALLEST_POINTS = 6
ZOOM = 3  # pdftohtml gives whole sizes, and zooms no further.


def font_sizes(pdf):
    """The usual size on each page, without its footer."""
    command = ["pdftohtml", "-xml", "-stdout", "-i", "-zoom", str(ZOOM), pdf]
    xml = subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout
    sizes = dict(re.findall(r'<fontspec id="(\d+)" size="(\d+)"', xml))
    pages = [re.findall(r'<text [^>]*font="(\d+)"', page)[:-2] for page in xml.split("<page ")[1:]]
    return [statistics.median(int(sizes[font]) / ZOOM for font in page) if page else None for page in pages]


@pytest.mark.parametrize("name", [name for name in WORKBOOKS if not name.endswith(".xlam")])
def test_every_page_can_be_read_and_none_is_empty(open_in_calc, shipped, tmp_path, name):
    pdf = open_in_calc(shipped / name, macros=False).export_pdf(tmp_path)
    if name == "Transitie.xlsm":
        text = subprocess.run(["pdftotext", pdf, "-"], capture_output=True, check=True, encoding="utf-8").stdout
        for_the_board = [page for page in text.split("\f") if "Transitie.xlsm, Samenvatting" in page]
        assert 4 < len(for_the_board) <= 6 and all("Verzonnen gegevens" in page for page in for_the_board)
    sizes = font_sizes(pdf)
    assert {page: size for page, size in enumerate(sizes, 1) if not size or size < SMALLEST_POINTS} == {}


@pytest.mark.parametrize("name", [name for name in WORKBOOKS if not name.endswith(".xlam")])
def test_no_word_is_broken_or_cut_off_and_no_chart_covers_a_cell(shipped, name):
    assert faults_in(shipped / name) == []


def test_those_faults_are_found_and_a_narrow_header_is_widened():
    book = Book("test", "test")
    sheet = book.add_sheet("Test")
    sheet.widths({"A:C": 50})
    sheet.write_rows("A1", [["Pensioenvermogen"]], WRAPPED_HEADER)
    sheet.write_rows("B2", [["a label that is too long", 1]], {})
    sheet.write("F5", 1)
    add_chart(sheet, "E4", "chart", [Series("line", Area.at("C2"), Area.at("C2"))], Axis(), Axis())
    found = faults_in(io.BytesIO(book.to_bytes()))
    assert found == ["Test: B2 cuts off 'a label that is too long'", "Test: a chart covers F5"]
    released = faults_in(Path(__file__).parents[1] / "data" / "format2" / "Transitie.xlsm")
    assert any("breaks a word of 'Pensioenvermogen'" in each for each in released)


def test_bands_and_a_waterfall_stack_up_to_their_figures(open_in_calc, tmp_path):
    book = Book("test", "test")
    sheet = book.add_sheet("Test")
    sheet.write_rows("A2", [[1, -3, -1, 0, 2, 7], [2, 1, 2, 3, 5, 8]])
    year, low, lower, middle, upper, high = map(Area.at("A2:F3").column, range(6))
    fan = Series("median", year, middle, bands=[("wide", low, high), ("narrow", lower, upper)])
    add_band_chart(sheet, "H1", "bands", [fan], Axis(), Axis())
    sheet.write_rows("A6", [["assets", 120], ["reserve", -15], ["DC", 20], ["total", 125]])
    add_waterfall(sheet, "H20", "waterfall", Area.at("A6:A9"), Area.at("B6:B9"), [0, 3], Axis())
    (tmp_path / "test.xlsx").write_bytes(book.to_bytes())
    calc = open_in_calc(tmp_path / "test.xlsx")
    calc.type("F3", 9)
    calc.recalculate()
    # On the lowest line: up to the highest, back down to the lower, and up to the upper.
    assert calc.values("JA2:JC3") == [[10, -8, 3], [8, -7, 3]]
    assert calc.values("JD6:JG9") == [["", 120, "", ""], [105, "", 15, 0], [105, "", 0, 20], ["", 125, "", ""]]


def test_a_fan_has_labels_only_at_its_steps():
    sheet = Book("test", "test").add_sheet("Test")
    sheet.write_rows("A2", [[age, 1, 2, 3] for age in range(67, 74)])
    age, low, middle, high = map(Area.at("A2:D8").column, range(4))
    add_band_chart(
        sheet, "H1", "bands", [Series("median", age, middle, bands=[("all", low, high)])], Axis(step=5), Axis()
    )
    assert [label for (label,) in sheet.values(Area.at("JA2:JA8"))] == [67, "", "", "", "", 72, ""]


def test_no_page_has_a_title_that_is_cut_off(open_in_calc, shipped, tmp_path):
    pdf = open_in_calc(shipped / "Invaren.xlsm", macros=False).export_pdf(tmp_path)
    text = subprocess.run(["pdftotext", "-layout", pdf, "-"], capture_output=True, check=True, encoding="utf-8").stdout
    (by_kind,) = (page for page in text.split("\f") if "Voorziening per soort" in page)
    assert by_kind.split()[:3] == ["Voorziening", "per", "soort"] and "SYN23" in by_kind
