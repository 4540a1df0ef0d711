"""Titles, footers, unused columns, day numbers, binary workbooks, aligned text, and the flags that refusals name."""

import datetime as dt
import pickle
from pathlib import Path

import pytest
import xlsxwriter

from tests.harness.dutch import english_in
from tests.harness.scenarios import write_sheets
from tests.harness.xlsb import FORMULA_NOT_AVAILABLE, NOT_AVAILABLE, write_xlsb
from xlpension.messages.errors import InputError
from xlpension.messages.language import say
from xlpension.tables import delimited
from xlpension.tables.ambiguity import AmbiguityError
from xlpension.tables.mentions import mentioned_date
from xlpension.tables.options import DETECT, WITHOUT_FLAGS
from xlpension.tables.reader import Column, read_table

pytestmark = pytest.mark.usefixtures("empty_folder")

COLUMNS = [Column("id"), Column("bedrag"), Column("geboren", required=False)]
BORN = dt.date(1982, 4, 1)


def table_of(text, options=DETECT):
    Path("t.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return read_table(Path("t.csv"), COLUMNS, options)


def test_every_line_and_column_is_given():
    table = table_of("Fonds X;2026\n\nid;bedrag;naam;naam;\n;EUR;;;\nA;1;p;q;r\n\nBron: bureau\n")
    assert (table.titles, table.footers, table.unit_row[1]) == (("Fonds X 2026",), ("Bron: bureau",), "EUR")
    assert [(each.header, each.letter, each.cells.text(0)) for each in table.unused] == [
        ("naam", "C", "p"),
        ("naam", "D", "q"),
        ("", "E", "r"),
    ]


@pytest.mark.parametrize(
    "footer",
    [
        "Bron: CBS",
        "Source:,DNB",
        "Bron:\nDNB\n2026-12-31",
        "* voorlopige cijfers",
        "\nVastgesteld door het bestuur",
        "\nAlle bedragen zijn bruto, tenzij anders vermeld, en voorlopig",
        "Aangemaakt op 1-1-2027\n\nPagina 1 van 1",
    ],
)
@pytest.mark.parametrize("rows", [2, 300])
def test_footers_are_no_rows(footer, rows):
    table = table_of("id,bedrag\n" + "".join(f"A{n},{n}\n" for n in range(rows)) + footer + "\n")
    assert table.numbers("bedrag").tolist() == list(range(rows))
    table.check()
    assert table.footers


@pytest.mark.parametrize("last", ["Bron: CBS,5", "A 7,", "\nB7,"])
def test_what_may_be_a_row_stays_one(last):
    assert len(table_of(f"id,bedrag\nA,1\n{last}\n")) == 2


def test_a_footer_does_not_send_a_long_file_down_the_slow_path(monkeypatch):
    sizes, columns = [], delimited._columns
    monkeypatch.setattr(delimited, "_columns", lambda rows, encoded: sizes.append(len(rows)) or columns(rows, encoded))
    assert len(table_of("id;bedrag\r\n" + "A;1\r\n" * 5000 + "\r\nBron: CBS\r\n")) == 5000
    assert sum(sizes) == delimited.HEAD_ROWS + 2


@pytest.mark.parametrize("number", ["30042", "30042.0", "30042,5"])
def test_day_numbers_in_text_count_from_1900(number):
    table = table_of(f"id;bedrag;geboren\nA;1;{number}\nB;1;9863\nC;1;21-3-1960\n")
    assert table.dates("geboren").tolist() == [BORN, dt.date(1927, 1, 1), dt.date(1960, 3, 21)]
    assert "1982-04-01, counted from 1900" in table.notes[0]


@pytest.mark.parametrize("cells", [("1960", "1982"), ("1960", "30042"), ("3112", "2503"), ("10260", "311260")])
def test_years_and_short_dates_are_no_day_numbers(cells):
    table = table_of("id;bedrag;geboren\n" + "".join(f"A;1;{cell}\n" for cell in cells))
    table.dates("geboren")
    with pytest.raises(InputError, match="not a date"):
        table.check()


@pytest.mark.parametrize(("from_1904", "number"), [(False, 30042), (True, 28580)])
def test_a_workbook_says_how_it_counts_days(from_1904, number):
    rows = [["id", "bedrag", "geboren"], ["A", 1.5, number], ["B", 2, BORN]]
    with xlsxwriter.Workbook("t.xlsx", {"date_1904": from_1904, "default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
    for name in ("t.xlsx", write_xlsb("t.xlsb", {"Uitleg": [["Tekst"]], "Bestand": rows}, from_1904)):
        table = read_table(Path(name), COLUMNS)
        assert (table.dates("geboren").tolist(), table.numbers("bedrag").tolist()) == ([BORN, BORN], [1.5, 2])
        assert "as its workbook counts" in table.notes[0]


def test_the_case_of_1904():
    born = Column("Geboortedatum")
    table = read_table(Path(__file__).parents[1] / "data/basis/day-numbers-1904.xlsx", [born, Column("Nummer")])
    assert table.dates(born.name)[0] == BORN


@pytest.mark.parametrize("error", [NOT_AVAILABLE, FORMULA_NOT_AVAILABLE])
def test_an_error_in_a_binary_workbook_is_no_blank(error):
    table = read_table(Path(write_xlsb("t.xlsb", {"B": [["id", "bedrag"], ["A", 1], ["B", error]]})), COLUMNS)
    table.numbers("bedrag", allow_blank=True)
    with pytest.raises(InputError, match="row 3: bedrag is '#N/A'"):
        table.check()


def test_columns_between_spaces():
    text = "Een titel, met komma\n\n  id   bedrag\n   A      1,5\n   B     20,25\n   C  3\n"
    assert table_of(text).numbers("bedrag").tolist() == [1.5, 20.25, 3]
    with pytest.raises(InputError, match="row 7: has 1 value,"):
        table_of(text + "          4\n")


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        ("id,bedrag\nA,1.250\n", "--curve-decimal"),
        (b"id,bedrag\n\x81,1\n", "--curve-encoding"),
        ("id,bedrag,geboren\nA,1,01/02/1960\n", None),
        ("id,bedrag,geboren\nA,1,21/02/60\n", None),
    ],
)
def test_a_refusal_names_only_flags_that_the_file_has(text, flag):
    def refusal(options):
        with pytest.raises(InputError) as caught:
            table = table_of(text, options)
            table.numbers("bedrag"), table.dates("geboren")
            table.check()
        return str(caught.value)

    assert "--" in refusal(DETECT)
    assert flag in refusal(DETECT.for_file("curve")) if flag else "--" not in refusal(DETECT.for_file("curve"))
    assert "--" not in refusal(WITHOUT_FLAGS)
    assert not english_in([say(refusal(WITHOUT_FLAGS), "nl")])


def test_an_ambiguity_carries_its_alternatives():
    rows = [["id", "bedrag"], ["A", 1]]
    with pytest.raises(AmbiguityError) as caught:
        read_table(Path(write_sheets("t.xlsx", {"Een": rows, "Twee": rows})), COLUMNS)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.option, copy.alternatives) == ("sheet", ("Een", "Twee"))


@pytest.mark.parametrize(
    "text",
    [
        "RTS per 31-12-2025",
        "rts_20251231",
        "EUR_31_12_2025_SWP_LLP_20",
        "curve 31122025",
        "as of December 31, 2025",
        "12/31/2025",
        "31dec2025",
        "ultimo december 2025",
        "rts dec-25",
        "2025M12",
        "cp2022_2025q4",
        "ultimo 2025",
        "afgedrukt 05-01-2027, stand 31-12-2025",
    ],
)
def test_a_date_in_running_text(text):
    assert mentioned_date(text).last == dt.date(2025, 12, 31)


@pytest.mark.parametrize("text", ["curve", "UFR 2019", "cp2022", "100 jaar", "marge 3"])
def test_text_without_a_date(text):
    assert mentioned_date(text) is None
