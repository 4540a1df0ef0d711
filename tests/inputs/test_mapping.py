"""Mappings of format 2. Nobody dies before 100 and there is no interest, so a provision is years times amount."""

import tomllib

import openpyxl
import pytest

from tests.inputs.member_tables import TERMS, UNTIL_99, converter, warnings
from xlpension.inputs.mapping.parsing import mapping_of, read_mapping
from xlpension.inputs.mapping.writing import mapping_text
from xlpension.jobs.convert import Request, convert, run
from xlpension.jobs.inspect import inspect_members
from xlpension.messages.errors import InputError
from xlpension.model.curve import Curve

TABLE = "A;B;C;D\n1;50;10;x\n2;60;20;y\n"
COLUMNS = '[columns]\nA = "id"\nB = "age"\nC = "pension"\nD = "ignore"\n'
PLAIN = f'format = 2\n[constants]\npension_age = 68\nsex = "male"\n{COLUMNS}'
YEARS = 32


@pytest.fixture
def converted(tmp_path):
    return converter(tmp_path)


def pensions(fund):
    return (fund.conversion.provision / YEARS).round(6).tolist()


def with_c(entry):
    return PLAIN.replace('C = "pension"', f'C = {{ role = "pension", {entry} }}')


@pytest.mark.parametrize("header", ["TOP 62-65 per maand", "Te bereiken (x 1000)", "Ingegaan PP in centen", "id"])
def test_the_words_of_a_header_change_no_figure(converted, header):
    fund = converted(TABLE.replace("C", header), PLAIN.replace("C =", f'"{header}" ='))
    assert pensions(fund) == [10, 20] and fund.reading.is_confirmed


def test_a_title_with_a_unit_gets_a_warning_until_the_mapping_settles_it(converted):
    text = f"Bedragen per maand\n{TABLE}"
    assert "Bedragen per maand" in warnings(converted(text, PLAIN))[0]
    assert pensions(fund := converted(text, PLAIN + '[units]\namounts = "per month"\n')) == [120, 240]
    assert not warnings(fund)


@pytest.mark.parametrize(
    ("table", "mapping", "expected"),
    [
        ("A;B;C;D\n1;50;10;0,5\n2;60;20;80%\n", with_c('times = "D"'), [5, 16]),
        ("A;B;C;D\n1;50;10;50\n2;60;0;\n", with_c('times = ["D", 0.01]'), [5, 0]),
        ("A;B;C;D\n1;50;12;4\n", with_c('per = "row"').replace('"ignore"', '"count"'), [3]),
        (TABLE, with_c('per = "row"'), [10, 20]),
        ("A;B;C;D\n1;50;12;4\n", with_c('per = "member"').replace('"ignore"', '"count"'), [12]),
        ("A;B;C;D\n1;50;10;x\n1;50;-3;y\n2;60;20;x\n", PLAIN + '[rows]\nrepeats = "add"', [7, 20]),
        (TABLE, PLAIN + '[rows]\nkeep = { D = ["Y"] }', [20]),
        ("A;B;C;D\n1;50;10;NULL\n2;60;20;y\n", PLAIN + '[rows]\ndrop = { D = ["NULL"] }', [20]),
        (
            "A;B;C;D\n1;50;10;onbekend\n",
            PLAIN.replace('"ignore"', '"end_age"') + '[source]\nempty = ["Onbekend"]',
            [10],
        ),
        (
            "A;B;C;D\n1;50;10;m\n2;60;20;j\n",
            PLAIN.replace('"ignore"', '"unit"') + '[unit_codes]\nm = "per month"\nj = "per year"',
            [120, 20],
        ),
        ("A;B;C;D\n7;50;1.500;x\n", PLAIN + '[source]\ndecimal = "comma"', [1500]),
        (
            "A;B;C;D\n7;50;10;x\n7;50;20;x\n",
            PLAIN.replace('"id"', '"ignore"').replace("sex", 'id = "row"\nsex'),
            [10, 20],
        ),
        (TABLE.removeprefix("A;B;C;D\n"), PLAIN.replace(COLUMNS, "[source]\nheader_rows = 0\n" + COLUMNS), [10, 20]),
        (
            "Titel\n;Lid;Recht;;\nA;B;C;E;D\n1;50;10;5;x\n",
            PLAIN.replace("B =", '"Lid B" =').replace("C =", '"Recht E" = "pension"\n"Recht C" =')
            + "[source]\nheader_rows = 2",
            [15],
        ),
        (TABLE, PLAIN + "[totals]\nmembers = 2\nrows = 2\npension = 30.9", [10, 20]),
        (TABLE, PLAIN + "[totals]\npension = 35\ntolerance = 5", [10, 20]),
    ],
)
def test_what_a_mapping_can_say(converted, table, mapping, expected):
    assert pensions(converted(table, mapping)) == expected


@pytest.mark.parametrize(
    ("table", "mapping", "words"),
    [
        ("A;B;C;D;E;F\n1;50;10;x;1;2\n", PLAIN, "column 'E' has no role.*column 'F' has no role"),
        (TABLE, PLAIN.replace('"ignore"', '"status"') + '[status]\nx = "active"', "'y' in column 'D'"),
        ("A;B;C;D\n1;50;10;actief\n", PLAIN.replace('"ignore"', '"status"'), "'actief' in column 'D'"),
        (TABLE, PLAIN.replace('"ignore"', '{ role = "ignore", empty = true }'), "'D' is left out as empty"),
        (TABLE, PLAIN + '[rows]\nkeep = { D = ["x"] }\ndrop = { D = ["z"] }', "neither keeps nor drops 'y'"),
        (TABLE, PLAIN + '[rows]\nkeep = { D = ["z"] }', "keeps no row"),
        (TABLE + "1;50;5;z\n", PLAIN, "row 4: .*the same pension as in row 2"),
        (TABLE + "1;50;-11;z\n", PLAIN + '[rows]\nrepeats = "add"', "row 2: .*less than nothing"),
        (TABLE + "3;50;-1;z\n", PLAIN, "row 4: C is '-1'"),
        ("A;B;C;D\n1;50;10;\n", with_c('times = "D"'), "row 2: D is empty"),
        (TABLE, with_c('times = "E"'), "no column 'E'"),
        (TABLE, PLAIN.replace('"pension"', '"amount"'), "needs a column with the role kind"),
        (
            TABLE,
            PLAIN + "[totals]\nmembers = 3\npension = 360",
            "members: 3 by .* 2 in the file.*360.00 by .* 30.00 in",
        ),
        (TABLE, PLAIN + "[totals]\npartner_pension = 21", "partner_pension: 21.00 by the control total, 0.00"),
        (TABLE, PLAIN + '[totals]\npension = "30"', "without quotes"),
        (TABLE, PLAIN + '[units]\namounts = "?"', "unit of the amounts is still to be chosen"),
        (TABLE, PLAIN.replace("format = 2", ""), r"\[constants\] needs the line format = 2"),
        (TABLE, PLAIN + '[source]\nsheets = ["Leden"]', "has no sheet 'Leden'"),
    ],
)
def test_what_a_mapping_does_not_cover_is_refused(converted, table, mapping, words):
    with pytest.raises(InputError, match=f"(?s){words}"):
        converted(table, mapping)


def test_a_filter_that_finds_nothing_gets_a_warning(converted):
    assert (
        "'overdracht', which no row has"
        in warnings(converted(TABLE, PLAIN + '[rows]\ndrop = { D = ["Overdracht"] }'))[0]
    )


def test_a_flag_says_row_by_row_what_is_in_payment(converted):
    table = "A;B;C;D;E\n1;60;10;OP;J\n1;60;0;PP;N\n2;60;10;OP;N\n2;60;7;PP;J\n3;60;10;OP;\n"
    mapping = PLAIN.replace('"pension"', '"amount"').replace('"ignore"', '"kind"\nE = "in_payment"')
    mapping += '[kinds]\nOP = "pension"\nPP = "partner_pension"\n[in_payment]\nJ = "yes"\nN = "no"'
    assert converted(table, mapping).conversion.provision.tolist() == [400, 320 + 280, 320]


@pytest.mark.parametrize(
    ("cell", "born"),
    [("19580300", "1958-03-16"), ("00-03-1958", "1958-03-16"), ("1958", "1958-07-01"), ("1958-03-04", "1958-03-04")],
)
def test_a_birth_date_without_its_day(converted, cell, born):
    mapping = PLAIN.replace('"age"', '{ role = "birth_date", unknown_day = 16 }')
    assert str(converted(f"A;B;C;D\n1;{cell};10;x\n", mapping).conversion.members.birth_date[0]) == born


@pytest.mark.parametrize("header", ["arrears", "Indexatieachterstand"])
def test_missed_indexation_is_a_share_of_the_pension(converted, header):
    members = converted(f"id;age;sex;pension;pension_age;{header}\n1;50;M;10;68;8%\n2;50;M;10;68;\n").conversion.members
    assert members.arrears_or(0.03).tolist() == [0.08, 0.03]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def by_mapping(members, text):
    (members.parent / "mapping.toml").write_text(text)
    return convert(members, UNTIL_99, 0, "2027-01-01", TERMS, mapping=members.parent / "mapping.toml")


def test_stacked_sheets_may_differ_in_their_columns_and_are_closed(tmp_path):
    sheets = {
        "Een": [list("ABCD"), [1, 50, 10, "x"]],
        "Twee": [["Titel"], ["C", "Nr", "B"], [20, 2, 60]],
        "Uitleg": [["Lees dit"]],
    }
    mapping = PLAIN + 'Nr = "id"\n[source]\nsheets = ["Een", "Twee"]\n'
    assert pensions(by_mapping(workbook(tmp_path / "a.xlsx", **sheets), mapping)) == [10, 20]
    path = workbook(tmp_path / "b.xlsx", **sheets, Drie=[list("ABCD"), [3, 50, "tien", "x"]])
    with pytest.raises(InputError, match="sheet 'Drie' is not listed"):
        by_mapping(path, mapping)
    assert pensions(by_mapping(path, mapping + 'ignore_sheets = ["Drie"]')) == [10, 20]
    with pytest.raises(InputError, match="row 2: on sheet 'Drie', C is 'tien'"):
        by_mapping(path, mapping.replace('"Twee"', '"Twee", "Drie"'))


@pytest.mark.parametrize(
    ("rights", "people", "outcome"),
    [
        ("A;C\n1;10\n2;5\n2;15\n", "Nr;B;D\n2;60;y\n1;50;x\n", [10, 20]),
        ("A;B;D\n2;60;y\n1;50;x\n", "Nr;C\n1;10\n2;5\n2;15\n", [10, 20]),
        ("A;C\n1;10\n2;20\n", "Nr;B;D\n1;50;x\n3;60;y\n", "row 3: the key is '2'.*has no row for it"),
        ("A;C\n1;10\n1;20\n", "Nr;B;D\n1;50;x\n1;60;y\n", "row 3: the key is '1'; it stands on an earlier row"),
        ("A;B;D\n1;50;x\n", "Nr;C\n1;10\n2;20\n", "amounts in 'C' would be lost"),
    ],
)
def test_a_join_with_another_file(tmp_path, converted, rights, people, outcome):
    (tmp_path / "second.csv").write_text(people)
    mapping = PLAIN + '[rows]\nrepeats = "add"\n[source]\njoin = { file = "second.csv", on = ["A", "Nr"] }'
    if isinstance(outcome, str):
        with pytest.raises(InputError, match=outcome):
            converted(rights, mapping)
        return
    assert pensions(converted(rights, mapping)) == outcome
    paths = {
        "members": tmp_path / "members.csv",
        "mapping": tmp_path / "mapping.toml",
        "output": tmp_path / "second.csv",
    }
    with pytest.raises(InputError, match=r"second\.csv"):
        run(Request("2027-01-01", UNTIL_99, Curve.flat(0), terms=TERMS, **paths))
    assert (tmp_path / "second.csv").read_text() == people


def test_a_mapping_survives_being_written_and_its_checksum_ignores_comments(tmp_path):
    text = with_c('times = ["D", 0.5], per = "row", early = true') + (
        '"É \\" x" = { role = "end_age", of = "C", unit = "years and months" }\n[status]\n[sex]\n"" = "unknown"\n'
        '[source]\nsheets = ["a", "b"]\njoin = [{ file = "p.csv", on = "A" },'
        '{ sheet = "q", on = ["A", "Z"], optional = true }]\n'
        '[rows]\nkeep = { "a b" = ["J"] }\nrepeats = "add"\n[totals]\npension = 12345678.9\ntolerance = 2\n'
    )  # fmt: skip
    (tmp_path / "m.toml").write_text(text, "utf-8")
    mapping = read_mapping(tmp_path / "m.toml")
    again = mapping_of(tomllib.loads(mapping_text(mapping, "nl")), "m.toml", tmp_path)
    assert again == mapping and again.checksum == mapping.checksum
    assert mapping_of(tomllib.loads(text.replace("0.5", "0.6")), "m.toml", tmp_path).checksum != mapping.checksum


def test_a_joined_table_may_have_one_header_row_beside_two(tmp_path):
    (tmp_path / "rights.csv").write_text("Nr;Recht;\n;OP;PP\n1;10;5\n2;20;0\n")
    (tmp_path / "people.csv").write_text("Nr;Leeftijd;Geslacht\n1;50;male\n2;60;male\n")
    (tmp_path / "mapping.toml").write_text(
        'format = 2\n[source]\nheader_rows = 2\njoin = { file = "people.csv", on = "Nr" }\n[constants]\n'
        'pension_age = 68\n[columns]\nNr = "id"\n"Recht OP" = "pension"\n"Recht PP" = "partner_pension"\n'
        'Leeftijd = "age"\nGeslacht = "sex"\n'
    )
    found = inspect_members(tmp_path / "rights.csv", mapping=tmp_path / "mapping.toml", date="2027-01-01")
    assert found.is_readable and found.reading.is_confirmed
