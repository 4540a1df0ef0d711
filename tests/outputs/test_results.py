import contextlib
import csv
import io
import json
import re
import zipfile
from decimal import Decimal
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pyarrow as pa
import pyarrow.parquet
import pytest
from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from xlpension.messages.errors import InputError
from xlpension.outputs.results import Cents, Fixed, json_bytes, write_results
from xlpension.running import limits

COLUMNS = {
    "id": pa.chunked_array([["0001"], ["=1+1", 'é;"b"']]),
    "capital": Cents(np.array([123450, -5, 0])),
    "ratio": Fixed(np.array([0.95, np.nan, -0.00001]), 4),
    "age": np.array([28, 45, 67]),
    "q": np.array([0.5, np.nan, 2]),
}


def test_csv(tmp_path):
    write_results(tmp_path / "out.csv", COLUMNS)
    expected = 'id,capital,ratio,age,q\n0001,1234.50,0.9500,28,0.5\n\'=1+1,-0.05,,45,\n"é;""b""",0.00,0.0000,67,2\n'
    assert (tmp_path / "out.csv").read_bytes() == expected.encode()


def test_dutch_csv(tmp_path):
    write_results(tmp_path / "out.CSV", COLUMNS, dutch=True)
    lines = (tmp_path / "out.CSV").read_text("utf-8").splitlines()
    assert lines[:2] == ["\ufeffid;capital;ratio;age;q", "0001;1234,50;0,9500;28;0,5"]


def test_batches_keep_their_order(tmp_path):
    write_results(tmp_path / "out.csv", {"n": np.arange(700_000)})
    assert (tmp_path / "out.csv").read_text().split() == ["n", *map(str, range(700_000))]


@given(st.lists(st.tuples(st.text('a0é=+-@\t\r\n,;"'), st.integers(-(10**17), 10**17))))
def test_csv_holds_any_text_and_amount_and_no_formula(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "property.csv"
    ids, cents = pa.array([text for text, _ in rows], pa.string()), np.array([c for _, c in rows], np.int64)
    write_results(path, {"id": ids, "euros": Cents(cents)})
    _, *read = csv.reader(io.StringIO(path.read_bytes().decode(), newline=""))
    guarded = ["'" + text if text.startswith(tuple("=+-@\t\r")) else text for text, _ in rows]
    assert read == [[text, f"{Decimal(c) / 100:.2f}"] for text, (_, c) in zip(guarded, rows, strict=True)]


def test_xlsx_keeps_text_and_repeats_its_bytes(tmp_path):
    columns = {**COLUMNS, "note": ["{=A1}", "<r>&</r>", "http://example.invalid"]}
    for name in ("a.xlsx", "b.xlsx"):
        write_results(tmp_path / name, columns)
    assert (tmp_path / "a.xlsx").read_bytes() == (tmp_path / "b.xlsx").read_bytes()
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    with zipfile.ZipFile(tmp_path / "a.xlsx") as archive:
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}
    assert book.properties.created.year == book.properties.modified.year == 2000
    sheet = book.active
    assert [cell.value for cell in sheet[3]] == ["=1+1", -0.05, None, 45, None, "<r>&</r>"]
    assert {cell.data_type for cell in sheet["A"] + sheet["F"]} == {"s"}
    assert sheet["B2"].number_format == "#,##0.00"


@given(
    st.lists(
        st.lists(st.sampled_from([*' =aé<&>"\t\n\r\x00\x1b\uffff😀_', "x000D", "_x0041_"])).map("".join), min_size=1
    )
)
def test_xlsx_holds_any_text(tmp_path_factory, texts):
    """Read as ECMA-376 part 1, 22.9.2.19 prescribes."""
    path = tmp_path_factory.getbasetemp() / "property.xlsx"
    write_results(path, {"id": pa.array(texts)})
    with zipfile.ZipFile(path) as archive:
        _, *rows = ElementTree.fromstring(archive.read("xl/worksheets/sheet1.xml")).iterfind(".//{*}row")
    stored = ("".join(row.itertext()) for row in rows)
    assert [re.sub("_x([0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), text) for text in stored] == texts


def test_xlsx_of_several_batches_reads_back_with_every_kind_of_value(tmp_path):
    count = np.arange(30_000)
    days = np.datetime64("1950-01-31") + count
    columns = {"n": count, "euros": Cents(count * 1001), "even": count % 2 == 0, "day": days, "none": pa.nulls(30_000)}
    write_results(tmp_path / "out.xlsx", columns)
    header, *rows = CalamineWorkbook.from_path(tmp_path / "out.xlsx").get_sheet_by_index(0).to_python()
    assert header == list(columns)
    assert rows == [[n, n * 1001 / 100, n % 2 == 0, day, ""] for n, day in enumerate(days.tolist())]
    with contextlib.closing(openpyxl.load_workbook(tmp_path / "out.xlsx", read_only=True)) as book:
        assert book.active.calculate_dimension() == "A1:E30001"


def test_xlsx_without_rows_has_its_header(tmp_path):
    write_results(tmp_path / "out.xlsx", {"id": pa.array([], pa.string()), "euros": Fixed(np.zeros(0))})
    assert list(openpyxl.load_workbook(tmp_path / "out.xlsx").active.values) == [("id", "euros")]


def test_xlsx_opens_in_a_spreadsheet(tmp_path, open_in_calc):
    write_results(tmp_path / "out.xlsx", COLUMNS)
    sheet = open_in_calc(tmp_path / "out.xlsx").document.Sheets.getByIndex(0)
    assert sheet.getCellRangeByName("A2:C3").getDataArray() == (("0001", 1234.5, 0.95), ("=1+1", -0.05, ""))


def test_parquet(tmp_path):
    write_results(tmp_path / "out.parquet", COLUMNS)
    rows = pyarrow.parquet.read_table(tmp_path / "out.parquet").to_pylist()
    assert rows[1] == {"id": "=1+1", "capital": -0.05, "ratio": None, "age": 45, "q": None}


@pytest.mark.parametrize(("name", "reason"), [("out.xlsx", "write .csv or .parquet"), ("out.txt", "must end in")])
def test_refusals_write_nothing(tmp_path, name, reason):
    with pytest.raises(InputError, match=reason):
        write_results(tmp_path / name, {"n": np.zeros(limits.EXCEL_ROWS)})
    assert not list(tmp_path.iterdir())


def test_json():
    written = json_bytes({"summary": {"é": np.array([1.5, np.nan]), "n": np.int64(3), "x": np.inf}})
    assert json.loads(written) == {"summary": {"é": [1.5, None], "n": 3, "x": None}}


@pytest.mark.parametrize("decimals", range(9))
def test_csv_numbers_are_those_that_python_formats(tmp_path, decimals):
    random = np.random.default_rng(decimals)
    for largest in (0, 3, 14 - decimals):
        values = np.round(random.uniform(-1, 1, 300) * 10.0 ** random.integers(-2, largest + 1, 300), decimals) + 0.0
        values[:4] = np.nan, 0, 10_000 * (largest > 3), 10**largest
        names = ["é" * length for length in random.integers(0, 9, 300)]
        write_results(tmp_path / "out.csv", {"a": Fixed(values, decimals), "b": names, "c": Fixed(values, decimals)})
        shown = [f"{value:.{decimals}f}".replace("nan", "") for value in values]
        expected = [f"{number},{name},{number}" for number, name in zip(shown, names, strict=True)]
        assert (tmp_path / "out.csv").read_text(encoding="utf-8").splitlines()[1:] == expected


def test_one_very_long_text_among_many_rows(tmp_path):
    names = ["x" * 30_000, *map(str, range(2_000))]
    write_results(tmp_path / "out.csv", {"id": names})
    assert (tmp_path / "out.csv").read_text().split() == ["id", *names]
