"""Oversized input is refused before it is loaded: each case runs with less memory than loading would take."""

import subprocess
import sys
import zipfile

import pyarrow as pa
import pyarrow.parquet
import pytest
import xlsxwriter
import xlwt

from tests.harness.xlsb import write_xlsb
from xlpension.running import limits
from xlpension.tables.reader import read_grids

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="caps memory with Linux's RLIMIT_DATA")

CAPPED = """
import resource, sys
from pathlib import Path
from xlpension.messages.errors import InputError
from xlpension.tables import parquet
from xlpension.tables import spreadsheets
from xlpension.tables.reader import read_grids
status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
cap = int(status["VmData"].split()[0]) * 1024 + 150 * 2**20
resource.setrlimit(resource.RLIMIT_DATA, (cap, cap))
try:
    read_grids(Path(sys.argv[1]))
except InputError as error:
    print(error)
"""


def many_rows(path):
    path.write_bytes(b"a\n" * (limits.TABLE_ROWS + 1))


def many_columns(path):
    path.write_text("a," * limits.TABLE_COLUMNS + "a\n")


def many_cells(path):
    path.write_text("a," * (limits.TABLE_COLUMNS - 1) + "a" + "\n" * 1_000_000)


def one_long_line(path):
    path.write_bytes(b"a" * 2**20)


def many_bytes(path):
    with path.open("wb") as file:
        file.truncate(limits.TEXT_FILE_BYTES + 1)


def stray_cell(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)


def large_unpacked(path):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("xl/worksheets/sheet1.xml", "")
        archive.filelist[0].file_size = limits.WORKBOOK_UNPACKED_BYTES + 1


def many_parquet_rows(path):
    pyarrow.parquet.write_table(pa.table({"a": pa.nulls(limits.TABLE_ROWS + 1)}), path)


LONG, TIMES = "x" * 32_000, 10_000


def repeated_in_xlsx(path, times=TIMES, sheets=1):
    with xlsxwriter.Workbook(path) as book:
        for __ in range(sheets):
            book.add_worksheet().write_column("A1", ["id", *[LONG] * times])


def repeated_in_xlsb(path, times=TIMES):
    write_xlsb(path, {"S": [[(0,)], *[[(1,)]] * times]}, shared=["id", LONG])


def repeated_in_xls(path, times=TIMES):
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    # The long text comes after wide and formatted ones that run on from record to record.
    sheet.write(0, 1, "€" * 9000)
    sheet.write_rich_text(1, 1, [("é" * 5000, xlwt.Font()), ("b" * 5000, xlwt.Font())])
    for row, text in enumerate(["id", *[LONG] * times]):
        sheet.write(row, 0, text)
    book.save(path)


def repeated_in_ods(path, times=TIMES, text=LONG):
    spaces = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"' for each in ("office", "table", "text")
    )
    rows = "".join(
        f'<table:table-row table:number-rows-repeated="{count}"><table:table-cell office:value-type="string">'
        f"<text:p>{content}</text:p></table:table-cell></table:table-row>"
        for count, content in ((1, "id"), (times, text))
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="S">{rows}</table:table></office:spreadsheet></office:body>'
            "</office:document-content>",
        )


def spaces_in_ods(path):
    repeated_in_ods(path, 1, '<text:s text:c="1000000000"/>')


def repeated_in_parquet(path, times=TIMES):
    column = pa.DictionaryArray.from_arrays([0] * times, [LONG])
    pyarrow.parquet.write_table(pa.table({"id": column}), path, store_schema=False)


def repeated_in_parquet_of_fixed_width(path):
    column = pa.chunked_array([pa.array([LONG] * 100, pa.binary(len(LONG)))] * (TIMES // 100))
    pyarrow.parquet.write_table(pa.table({"id": column}), path)


def one_number_in_parquet(path):
    column = pa.chunked_array([pa.repeat(1.0, 10**6)] * 20)
    pyarrow.parquet.write_table(pa.table({"a": column}), path)


@pytest.mark.parametrize(
    "make", [repeated_in_xlsx, repeated_in_xlsb, repeated_in_xls, repeated_in_ods, repeated_in_parquet]
)
def test_a_long_text_may_be_repeated_a_few_times(tmp_path, make):
    make(path := tmp_path / "input", 3)
    assert read_grids(path)[0].columns[0].texts().to_pylist() == ["id", LONG, LONG, LONG]


def delta_parquet(path):
    column = pa.chunked_array([pa.array([LONG] * 10)] * 10)
    encoding = {"id": "DELTA_BYTE_ARRAY"}
    pyarrow.parquet.write_table(pa.table({"id": column}), path, use_dictionary=False, column_encoding=encoding)


@pytest.mark.parametrize("make", [lambda path: repeated_in_xlsx(path, 20, sheets=5), delta_parquet])
def test_the_parts_of_a_file_count_together(tmp_path, monkeypatch, make):
    make(path := tmp_path / "input")
    assert sum(grid.height - 1 for grid in read_grids(path)) == 100
    monkeypatch.setattr(limits, "SMALL_UNPACKED_BYTES", 50 * len(LONG))
    monkeypatch.setattr(limits, "UNPACKED_TIMES", 1)
    with pytest.raises(ValueError, match="unpacks to"):
        read_grids(path)


def test_lists_and_records_in_parquet_are_not_read(tmp_path):
    columns = {"a": [{"x": 1, "y": ["p"]}], "id": ["7"], "b": [["q"]], "age": [50.5]}
    pyarrow.parquet.write_table(pa.table(columns), path := tmp_path / "input")
    assert read_grids(path)[0].row(1) == ["#VALUE!", "7", "#VALUE!", "50.5"]


@pytest.mark.parametrize("row", [1, 300])
@pytest.mark.parametrize("quote", ["", '"'])
def test_a_line_of_the_longest_length_is_read(tmp_path, row, quote):
    cell = "é" * (2**18 - 1 - len("a,") - 2 * len(quote))
    lines = ["id,remark", *["a,b"] * (row - 1), f"a,{quote}{cell}{quote}", "c,d"]
    (path := tmp_path / "input").write_text("\r\n".join(lines), encoding="utf-8", newline="")
    (grid,) = read_grids(path)
    assert (grid.row(row), grid.row(row + 1)) == (["a", cell], ["c", "d"])


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (many_rows, f"rows; at most {limits.TABLE_ROWS:,}"),
        (many_columns, f"columns; at most {limits.TABLE_COLUMNS:,}"),
        (many_cells, "cells; at most"),
        (one_long_line, "line 1 is too long"),
        (many_bytes, f"bytes; at most {limits.TEXT_FILE_BYTES:,}"),
        (stray_cell, "reaches to XFD1048576"),
        (large_unpacked, "unpacks to"),
        (repeated_in_xlsx, "unpacks to"),
        (repeated_in_xlsb, "unpacks to"),
        (repeated_in_xls, "unpacks to"),
        (repeated_in_ods, "unpacks to"),
        (spaces_in_ods, "unpacks to"),
        (repeated_in_parquet, "unpacks to"),
        (repeated_in_parquet_of_fixed_width, "unpacks to"),
        (one_number_in_parquet, "unpacks to"),
        (many_parquet_rows, f"rows; at most {limits.TABLE_ROWS:,}"),
    ],
)
def test_refused_under_a_memory_cap(tmp_path, make, reason):
    make(path := tmp_path / "input")
    run = subprocess.run([sys.executable, "-c", CAPPED, path], capture_output=True, text=True)
    path.unlink()
    assert reason in run.stdout, run.stderr


@pytest.mark.parametrize(
    ("attempt", "reason"),
    [
        ("x.simulate_ram(sampling=x.Sampling(10**9))", f"to {limits.SCENARIOS}"),
        ("x.simulate_delayed(years=10**9)", f"to {limits.HORIZON_YEARS}"),
        ("x.value().by_horizon([10**9])", "from 0 to 62"),
        ("udf_registry.WK_Q(10, [[1.0]] * 2**20)", f"more than {limits.RANGE_CELLS}"),
        ("udf_registry.WK_ANNUITY(70, 67, 0.02, [[0.1]] * 2**20)", f"more than {limits.RANGE_CELLS}"),
    ],
)
def test_a_run_or_a_range_beyond_the_limits_under_a_memory_cap(attempt, reason):
    script = "import udf_registry, xlpension as x\n" + CAPPED.replace("read_grids(Path(sys.argv[1]))", attempt)
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert reason in run.stdout, run.stderr
