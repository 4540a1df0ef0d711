"""What the program that wrote a file adds to its table has one meaning. Damage is refused with its place."""

from datetime import date

import openpyxl
import pytest

from xlpension.messages.errors import InputError
from xlpension.tables.reader import Column, read_table

COLUMNS = (Column("id"), Column("born"), Column("group"), Column("pension"), Column("extra", required=False))
HEADER = "id;born;group;pension;extra\n"
A, B, C = "11;1976-07-19;x;1000,50;\n", "12;1949-02-11;x;2000,25;70\n", "13;1987-12-27;y;400;30\n"
ROWS = A + B + C
BORN = [date(1976, 7, 19), date(1949, 2, 11), date(1987, 12, 27)]
PRINTOUT = """\
id   born                    group pension   extra
---- ----------------------- ----- --------- -----
  11 1976-07-19 00:00:00.000 x x   1000.5000  NULL
  12 1949-02-11 00:00:00.000 x     2000.2500    70
  13 1987-12-27 00:00:00.000 y      400.0000    30
"""


def as_html(text, cell="<td>{}</td>"):
    return "".join("<tr>" + "".join(map(cell.format, line.split(";"))) + "\n" for line in text.splitlines())


def as_xml(text):
    def cell(at, value):
        kind = "DateTime" if "-" in value else "Number" if value[0].isdigit() else "String"
        value = value + "T00:00:00.000" if kind == "DateTime" else value.replace(",", ".")
        return f'<Cell ss:Index="{at}"><Data ss:Type="{kind}">{value}</Data></Cell>'

    rows = ("".join(cell(at, v) for at, v in enumerate(line.split(";"), 2) if v) for line in text.splitlines())
    space = '"urn:schemas-microsoft-com:office:spreadsheet"'
    table = "".join(f"<Row>{row}</Row>" for row in rows)
    return (
        f'<?xml version="1.0"?><Workbook xmlns={space} xmlns:ss={space}>'
        f'<Worksheet ss:Name="S"><Table>{table}</Table></Worksheet></Workbook>'
    )


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "export.xls"
        path.write_text(content, encoding="utf-8") if isinstance(content, str) else content.save(path)
        table = read_table(path, COLUMNS)
        found = table.dates("born").tolist(), table.numbers("pension").tolist(), table.numbers("extra")
        table.text("id")
        table.check()
        return table, *found

    return read


SAME = {
    "sqlcmd": HEADER + "--;----;-----;-------;-\n" + ROWS + "\n(3 rows affected)\n",
    "ssms": HEADER + ROWS + "\n(3 row(s) affected)\n\nCompletion time: 2027-01-05T10:00:00\n",
    "dutch count": HEADER + ROWS + "(3 rijen betrokken)\n",
    "count in cells": HEADER + ROWS + "Aantal records;3;;;\n",
    "count of persons": HEADER + ROWS + "Aantal groepen: 2\n",
    "psql": (HEADER + "----+------+---\n" + ROWS).replace(";", " | ") + "(3 rows)\n",
    "mysql": "+--+--+\n|{}|\n+--+--+\n|{}|\n|{}|\n|{}|\n+--+--+\n3 rows in set (0.00 sec)\n".format(
        *(HEADER + ROWS).replace(";", "|").splitlines()
    ),
    "printout": PRINTOUT + "\n(3 rows affected)\n",
    "sqlplus": PRINTOUT + "\n3 rows selected.\n",
    "pages": HEADER + A + "=====\n" + HEADER + B + C,
    **{mark: HEADER + ROWS.replace(";\n", f";{mark}\n") for mark in ("NULL", r"\N", "(null)", "(leeg)", "(blank)")},
    "trailer": "HDR;20261231\n" + HEADER + ROWS + "TRAILER;3;3400,75;20261231\n",
    "trailer in cents": HEADER + ROWS + "99;0000003;340075\n",
    "trailer counts all lines": HEADER + ROWS + "Sluitrecord;5\n",
    "eof": HEADER + ROWS + "EOF\n",
    "subtotals": HEADER + A + B + "Subtotaal x;;;3000,75;70\n" + C + "Subtotaal y;;;400;30\nTotaal;;;3400,75;100\n",
    "subtotals on top": HEADER + "Totaal;;;3400,75;\nTotaal x;;;3000,75;\n" + A + B + "Totaal y;;;400;\n" + C,
    "label beside": HEADER + A + B + "Totaal;;x;3000,75;\n" + C + ";;Totaal y;400;\n",
    "count and mean": HEADER + ROWS + "3;Totaal;;3400,75;50\n",
    "pivot": HEADER + A + B + ";;x Totaal;3000,75;70\n" + C + ";;y Totaal;400;30\n(leeg);;;;\nEindtotaal;;;3400,75;\n",
    "bare subtotals": HEADER + A + B + ";;;3000,75;70\n" + C + "\n;;;3400,75;100\n",
    "a remark": HEADER + ROWS.replace(";y;", ";in totaal;"),
    "a cell of two lines": HEADER + ROWS.replace(";y;", ';"one; two\nthree";'),
    "html": f"<html><style>td {{}}</style><h1>Fund</h1><table>{as_html(HEADER + ROWS)}</table><p>Made by us</html>",
    "bare html": f"<TABLE>{as_html(HEADER + ROWS, '<TD><b>{}</b>&nbsp;')}</TABLE>",
    "merged html": f"<table><tr><td rowspan=5><td colspan=5>Title{as_html(HEADER + ROWS)}</table>",
    "xml": as_xml(HEADER + ROWS),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_the_marks_of_a_program_change_nothing(read, content):
    __, born, pension, extra = read(content)
    assert (born, pension, extra[1:].tolist()) == (BORN, [1000.5, 2000.25, 400], [70, 30])
    assert extra[0] != extra[0]


def test_subtotals_of_each_member_within_those_of_groups(read):
    member = "{0};1960-01-01;x;10,10;\n{0};1960-01-01;x;20;\n{0} Total;;;30,10;\n"
    group = "".join(map(member.format, range(1200))) + "Totaal x;;;36120;\n"
    table, __, pension, __ = read(HEADER + 2 * group + "Eindtotaal;;;72240;\n")
    assert sum(pension) == pytest.approx(72240) and "left out: 2,403" in table.notes[0]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (HEADER + A + B + "\n(3 rows affected)\n", "row 5: the closing line .* says 3, .* number of rows, 2"),
        (HEADER + ROWS + "Aantal deelnemers: 8\n", "row 5: .* says 8"),
        (HEADER + ROWS + "TRAILER;3;3900,75\n", "row 5: .* says 3900,75"),
        (HEADER + A + "Subtotaal;;;3000,75;\n" + C + "Subtotaal;;;400;\n", "xls: row 3: .* 3,000.75, but .* 1,000.50"),
        (HEADER + A + B + "Subtotaal;;;3000,75;100\n" + C, "row 4: .* extra is 100.00, but"),
        (HEADER + A + A.replace("11", "Som"), "row 3: this is a totals row"),
        (HEADER + A + ";;;1000,50;\n", "row 3: id is empty"),
        (HEADER + ROWS + "14;1960-01-01;x;NULL;\n", "row 5: pension is empty"),
        (HEADER + A.replace("x", '"t') + B + C.replace("y", 'y"'), "row 2: a quote .* up to row 4"),
        (HEADER + ROWS * 100 + A.replace("x", '"t') + B.replace("70", '7"') + C, "row 302: a quote .* row 303"),
        (HEADER + A + B.replace("x", '"') + C.replace("y", '"'), "row 3: a quote"),
        (f"<table>{as_html(HEADER + ROWS)}", "row 4: the web page stops"),
        ("<html><p>Log in first</html>", "without a table"),
        (as_xml(HEADER + ROWS)[:-50], "damaged"),
    ],
    ids=range(14),
)
def test_damage_is_refused_with_its_place(read, content, reason):
    with pytest.raises(InputError, match=reason):
        read(content)


def with_dates(dates):
    book = openpyxl.Workbook()
    for row in (HEADER.strip().split(";"), *([at, born, "x", 100] for at, born in enumerate(dates))):
        book.active.append(row)
    return book


@pytest.mark.parametrize(
    "dates",
    [
        ["19-07-1976", date(1949, 11, 2), "27-12-1987", date(1964, 12, 1)],
        ["07/19/1976", 18204, "12/27/1987", 23712],
        ["19-07-1976", "1949-11-02", "27-12-1987", "1964-12-01"],
    ],
)
def test_dates_that_excel_swapped_up_to_the_twelfth_are_refused(read, dates):
    with pytest.raises(InputError, match=r"row 3: born .* swapped day and month"):
        read(with_dates(dates))


@pytest.mark.parametrize(
    ("dates", "second"),
    [
        (["19-07-1976", date(1949, 11, 2), "07-12-1987", date(1964, 12, 1)], date(1949, 11, 2)),
        (["19-07-1976", date(1949, 11, 2), "27-12-1987", date(1964, 12, 21)], date(1949, 11, 2)),
        (["19-07-1976", date(1949, 11, 1), "27-12-1987", date(1964, 12, 1)], date(1949, 11, 1)),
        (["1976-07", "1949-11"], date(1949, 11, 1)),
        ([197607, 194911], date(1949, 11, 1)),
        (["7-1976", "11/1949"], date(1949, 11, 1)),
    ],
)
def test_other_mixed_dates_and_months_are_read(read, dates, second):
    assert read(with_dates(dates))[1][1] == second
