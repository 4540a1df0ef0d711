import csv
import io
import subprocess
import sys
from datetime import date
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.parquet
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlpension.messages.errors import InputError
from xlpension.tables import arrow, delimited
from xlpension.tables.options import ReadOptions
from xlpension.tables.reader import Column, read_grids, read_table

COLUMNS = (
    Column("id", ("nummer",)),
    Column("pension", ("pensioen",), low=0),
    Column("born", ("geboortedatum",), required=False),
)
# Enough rows to pass from the csv module to Arrow.
MANY = "".join(f"{number:04},{number}.5\n" for number in range(500))


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("reader") / "members.csv"

    def save(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


def members(path, **options):
    table = read_table(path, COLUMNS, ReadOptions(**options))
    found = table.rows.tolist(), table.text("id").to_pylist(), table.numbers("pension").tolist()
    table.dates("born")
    table.reject_duplicates("id")
    table.check()
    return found


@pytest.mark.parametrize(
    ("content", "rows"),
    [
        ("id,pension\n01,1234.5\né2,7", [2, 3]),
        ("\ufeffNummer;PENSIOEN (€)\r\n01;€ 1.234,50\r\né2;7\r\n", [2, 3]),
        ("id\tpensioen in euro's\r01\t1234,5\ré2\t7\r".encode("utf-16"), [2, 3]),
        ("id;pensioen\n01;1234,5\né2;7".encode("utf-16-be"), [2, 3]),
        ("id;pensioen\n01;€1234,5\né2;7\n\x1a".encode("cp1252"), [2, 3]),
        ("sep=|\nid|pension\n01|1234.5\né2|7\n", [3, 4]),
        ("Fonds X, 2025\n\n;id;pension;;\n;01;1234,5;;\n;;;;\n;é2;7;;note\n\nBron: eigen opgave\n", [4, 6]),
        ('id, pension\n"=""01""", "1,234.50"\n é2 , 7 \n', [2, 3]),
        ('note,id,pension\n"a\nb",01,1234.5\nc;d,é2,7\n', [2, 3]),
        ("id,pension (in procenten)\n01,1234.5\né2,7\n", [2, 3]),
        ("id,pension\n-,EUR\n01,1234.5\né2,7\n", [3, 4]),
    ],
)
def test_files_as_people_save_them(saved, content, rows):
    assert members(saved(content)) == (rows, ["01", "é2"], [1234.5, 7])


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("", "is empty"),
        ("id,pension\n", "no rows below the header"),
        ("id,amount\n1,2\n", r"no column pension \(or pensioen\); row 1 has 'id', 'amount'"),
        ("id,pension,Pensioen\n1,2,3\n", r"columns B .* and C .* each give pension"),
        ("id;pension\n1;1.234\n", "row 2: pension is '1.234', which can be 1.234 .* or 1234 .*--decimal"),
        ("id,pension\n1,12,5\n", "row 2: has more cells than the header's 2"),
        ("id,pension,\n1,12,5\n", "row 2: has more cells"),
        ("id,pension (x 1.000)\n1,12\n", "another unit"),
        ("id,pension\n-,per maand\n1,12\n", "another unit"),
        ("id,pension\n1,12\nTotaal,120\n", "row 3: this is a totals row"),
        ("id,pension\n#N/B,12\n", "row 2: id is '#N/B', which is an error"),
        ("id,pension\n1,12\n\nA7\n", "row 4: pension is empty"),
        ('pension,id\n1,"a\n2,b\n', "row 2: a quote"),
        ('pension,id\n1,"a\n2,"b"\n', "row 2: a quote"),
        ("id,pension\n" + MANY + '7,"1\n8,2\n', "row 502: a quote"),
        ("id,pension\n" + MANY + "7,1,5\n", "row 502: has more cells"),
        ("id,pension\n" + MANY + "7", "row 502: pension is empty"),
        ("id,pension\n" + MANY + "\n0007,1\n", "row 503: id is '0007', as in row 9"),
        (b"id,pension\n\x81,1\n", "line 2: byte 0x81 .* --encoding"),
        ("id,pension\né,1\n".encode() + b"\xe9,2\n", "mixes UTF-8 .* line 3"),
        (b"%PDF-1.7\n\0\0", "not a table"),
        ("<html><table>", "web page"),
        (b"PK\x03\x04 cut off", "damaged"),
        (b"PAR1\x15 cut off", "damaged Parquet"),
    ],
    ids=lambda value: repr(value[-24:]),
)
def test_refusals_name_the_file_and_the_cause(saved, content, reason):
    with pytest.raises(InputError, match=f"members.csv: .*{reason}"):
        members(saved(content))


def test_a_missing_file_and_a_folder(tmp_path):
    for path, reason in [(tmp_path / "absent.csv", "no such file"), (tmp_path, "is a folder")]:
        with pytest.raises(InputError, match=reason):
            members(path)


def test_options_settle_doubt(saved):
    path = saved("id;pension\nü;1.234\n".encode("cp850"))
    assert members(path, decimal=",", encoding="cp850") == ([2], ["ü"], [1234])


def test_another_column_settles_the_decimal_mark(saved):
    table = read_table(saved("a;b\n1.234;0,5\n"), [Column("a"), Column("b")])
    assert table.numbers("a").tolist() == [1234]


def test_problems_come_together_in_row_order_with_a_count(saved):
    content = "id,pension,born\n1,x,\n1,-2,31-02-1960\n" + "".join(f"a{n},,\n" for n in range(30))
    with pytest.raises(InputError) as refusal:
        members(saved(content))
    head, *lines, tail = str(refusal.value).split("\n  ")
    assert head.endswith("34 problems") and tail == "and 14 more"
    assert lines[:2] == [
        "row 2: pension is 'x', which is not a number",
        "row 3: pension is '-2'; it must be a number of at least 0",
    ]
    assert [line.split(":")[0] for line in lines[2:5]] == ["row 3", "row 3", "row 4"]


def test_optional_columns_choices_and_other_headers(saved):
    columns = [*COLUMNS, Column("sex", required=False)]
    table = read_table(saved("id,pension [EUR],sex,naam\n1,2,Vrouw,a\n2,2,M,b\n3,2,,c\n4,2,?,d\n"), columns)
    assert list(table.unrecognised) == ["naam"]
    assert table.unit("pension") == "EUR"
    assert "born" not in table and np.isnat(table.dates("born")).all()
    assert table.choices("sex", {"m": ("man",), "f": ("vrouw",)}).tolist() == [1, 0, -1, -1]
    with pytest.raises(InputError, match=r"row 5: sex is '\?'; it must be one of m, f$"):
        table.check()


def test_parquet(tmp_path):
    columns = {
        "id": [2**53 + 1, 2],
        "pension": [Decimal("1.234"), Decimal("0.100")],
        "born": pa.array([date(1960, 2, 1), None]).cast(pa.timestamp("ns")),
        "tags": [[1], []],
    }
    pyarrow.parquet.write_table(pa.table(columns), tmp_path / "m.parquet")
    assert members(tmp_path / "m.parquet") == ([1, 2], ["9007199254740993", "2"], [1.234, 0.1])
    assert read_table(tmp_path / "m.parquet", COLUMNS).dates("born").tolist() == [date(1960, 2, 1), None]


def test_a_grid_without_a_header(saved):
    (grid,) = read_grids(saved("0,5;1.000\n2;x\n3\n"))
    assert (grid.height, grid.width, grid.at("B2"), grid.at("Z99")) == (3, 2, "x", None)
    assert grid.numbers(slice(0, 1)).tolist() == [[0.5, 1000]]
    np.testing.assert_array_equal(grid.numbers(slice(2, 4), allow_blank=True), [[3, np.nan], [np.nan] * 2])
    with pytest.raises(InputError, match=r"(?s)cell B2 is 'x', which is not a number.*cell B3 is empty"):
        grid.numbers()


def test_a_public_mortality_table_as_a_grid(public_data):
    path = public_data / "AG2024DefinitiefGevalideerd_male.csv"
    expected = np.loadtxt(path, delimiter=",", skiprows=1, encoding="utf-8-sig")
    np.testing.assert_array_equal(read_grids(path)[0].numbers(slice(1, None)), expected)


@given(
    st.lists(st.tuples(st.text('ab0é€ ,;"\n', max_size=6), st.integers(0, 10**9)), min_size=1, max_size=8),
    st.sampled_from([0, delimited.HEAD_ROWS]),
    st.sampled_from(";,\t"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(".,"),
    st.integers(0, 3),
)
def test_any_written_table_comes_back(saved, drawn, filler, delimiter, encoding, ending, quoting, mark, titles):
    records = [(f"<{n}{text}>", cents) for n, (text, cents) in enumerate([("", 1)] * filler + drawn)]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator=ending, quoting=quoting)
    writer.writerows([["Fonds Zoë, 2025"]] * titles + [["ID", "Pensioen"]])
    writer.writerows((name, f"{cents // 100}{mark}{cents % 100:02}") for name, cents in records)
    rows, ids, pensions = members(saved(text.getvalue().encode(encoding)))
    assert rows == list(range(titles + 2, titles + 2 + len(records)))
    assert list(zip(ids, pensions, strict=True)) == [(name, cents / 100) for name, cents in records]


@given(st.sampled_from([b"", b"id,pension\n", b"\xff\xfe", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"]), st.binary())
def test_any_bytes_are_read_or_refused(saved, start, rest):
    path = saved(start + rest)
    try:
        assert members(path)[0]
    except InputError as error:
        assert str(error).startswith(str(path))


@given(st.lists(st.text("ab", max_size=18)), st.data())
def test_the_quick_proof_never_hides_a_duplicate(texts, data):
    if texts:
        texts.insert(data.draw(st.integers(0, len(texts))), data.draw(st.sampled_from(texts)))
    assert arrow.surely_distinct(arrow.from_texts(["x", *texts])[1:]) == (not texts)


def test_regular_rows_do_not_pass_through_python(saved, monkeypatch):
    batches, columns = [], delimited._columns
    monkeypatch.setattr(delimited, "_columns", lambda rows, *rest: batches.append(len(rows)) or columns(rows, *rest))
    assert len(members(saved(f"Title\n\nid,pension\n{MANY}\n\n".encode("utf-16")))[0]) == 500
    assert batches == [delimited.HEAD_ROWS, 2]  # And the two empty lines at the end.


WITHOUT_PANDAS = """
import sys
from pathlib import Path
from xlpension.tables.reader import Column, read_table
from xlpension.outputs.results import Fixed, write_results
path = Path(sys.argv[1])
for suffix in (".parquet", ".xlsx", ".csv"):
    table = read_table(path, [Column("id"), Column("pension"), Column("born")])
    pensions = Fixed(table.numbers("pension"))
    columns = {"id": table.text("id"), "pension": pensions, "born": table.dates("born")}
    table.reject_duplicates("id")
    table.check()
    write_results(path := path.with_name("out" + suffix), columns)
print("pandas" in sys.modules, path.read_text().splitlines()[-1])
"""


def test_pandas_is_never_imported(saved):
    path = saved("id;pension;born\n" + "".join(f"{n:04};€ 1.000,50;13-2-1960\n" for n in range(300)))
    run = subprocess.run([sys.executable, "-c", WITHOUT_PANDAS, path], capture_output=True, text=True)
    assert (run.stdout, run.stderr) == ("False 0299,1000.50,1960-02-13\n", "")
