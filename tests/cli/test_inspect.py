"""`inspect`, and the mapping that it writes for `convert`."""

import json
import re
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from tests.inputs.member_tables import FUND, converter, text_of
from xlpension.cli.main import main
from xlpension.jobs.inspect import inspect_members
from xlpension.messages.errors import InputError

DATA = Path(__file__).parents[1] / "data"
UNCLEAR = DATA / "member_files" / "abbreviations.csv"
BASIS = ["--mortality", DATA / "basis" / "mortality.csv", "--rate", "2%", "--date", "2027-01-01", "--funding", "110%"]
CODED = (
    "Bedragen per maand\nK1;K2;K3;K4;K5;K6;K7;K8\n"
    "a;1977-01-01;1;10;100;1000;68;17\na;1977-01-01;1;10;110;500;62;18\na;1977-01-01;1;10;999;700;;19\n"
    "b;1957-01-01;2;30;100;2000;65;20\n"
)
MAPPING = """
[columns]
K1 = "id"
K2 = "birth_date"
K3 = "sex"
K4 = "status"
K5 = "kind"
K6 = "amount"
K7 = "pension_age"
K8 = "ignore"
[kinds]
100 = "pension"
110 = { role = "temporary_pension", end_age = 67 }
999 = "ignore"
[status]
10 = "active"
30 = "gepensioneerd"
[sex]
1 = "male"
2 = "female"
[units]
amounts = "cents per month"
"""


@pytest.fixture
def run(capsys):
    def output(*arguments):
        assert main(list(map(str, arguments))) == 0, capsys.readouterr().err
        return capsys.readouterr().out

    return output


def test_counts_totals_and_ranges_by_status(run):
    found = json.loads(run("inspect", DATA / "member_files" / "long-format.csv", "--date", "2027-01-01", "--json"))
    assert (found["rows"], found["readable"]) == (7, True)
    assert [each["role"] for each in found["columns"]] == [
        "id", "birth_date", "sex", "status", "kind", "amount", "pension_age",
    ]  # fmt: skip
    assert found["statuses"][2] == {"status": "retired", "members": 2, "youngest": 65 + 11 / 12, "oldest": 74.5}
    amounts = {(each.pop("status"), each.pop("kind")): list(each.values()) for each in found["amounts"]}
    assert amounts["retired", "old_age"] == [2, 30_000, 12_000, 18_000]
    assert amounts["all", "latent_partner"] == [3, 23_100, 4_200, 12_600]


def test_a_refused_file_is_shown_and_settled_by_its_mapping(run, capsys, tmp_path):
    mapping, report = tmp_path / "mapping.toml", tmp_path / "report.xlsx"
    shown = run("inspect", UNCLEAR, "-o", mapping)
    assert re.search(r"TOP +not clear +4 +0 to 2,500", shown) and "retired   old-age pension" in shown
    command = ["convert", UNCLEAR, *BASIS, "--mapping", mapping, "-o", tmp_path / "out.csv"]
    assert main(list(map(str, command))) == 1 and "'TOP'" in capsys.readouterr().err

    text = mapping.read_text("utf-8").replace('# "TOP" = "?"', "")
    decided = '"AOP" = "ignore"\n"TOP" = { role = "temporary_pension", pension_age = 62, end_age = 67 }'
    mapping.write_text(text.replace('# "AOP" = "?"', decided), "utf-8")
    run(*command, "--report", report, "--lang", "en")
    assert (pd.read_csv(tmp_path / "out.csv").provision_temporary > 0).tolist() == [False, True, False, False]
    rows = [set(row) for sheet in openpyxl.load_workbook(report) for row in sheet.iter_rows(values_only=True)]
    assert any({"TOP", "temporary or bridging pension from age 62 until age 67"} <= row for row in rows)


@pytest.mark.parametrize("language", ["nl", "en"])
def test_the_written_mapping_changes_no_result(tmp_path, language):
    converted = converter(tmp_path)
    texts = [path.read_text("utf-8") for path in sorted(UNCLEAR.parent.glob("*.csv")) if path != UNCLEAR]
    texts.append(text_of(FUND | {'Naam "x" \\': "a", "has_partner": "1|0|0|1", "OP 62-65": "5|0|0|0", "Leeg": ""}))
    for text in texts:
        plain = converted(text).to_pandas()
        mapping = inspect_members(tmp_path / "members.csv", language=language).mapping
        fund = converted(text, mapping.replace('# "OP (te bereiken)" = "?"', '"OP (te bereiken)" = "ignore"'))
        pd.testing.assert_frame_equal(fund.to_pandas(), plain)
        assert fund.reading.is_confirmed


def test_a_mapping_gives_columns_codes_and_units(tmp_path):
    fund = converter(tmp_path)(CODED, MAPPING)
    assert fund.conversion.provision.tolist() == pytest.approx([120 * 32 + 60 * 5, 240 * 30])
    assert any("left out: '999'" in note for note in fund.notes)


def test_a_file_of_which_nothing_is_understood_still_gets_a_mapping(tmp_path):
    (tmp_path / "coded.csv").write_text(CODED)
    found = inspect_members(tmp_path / "coded.csv")
    assert not found.is_readable and "no column id" in found.problems[0]
    assert all(f'"K{number}" = ' in found.mapping for number in range(1, 9))


def test_bad_rows_and_unknown_codes_are_listed():
    members = {
        "id": ["a", "b"],
        "age": [50, 60],
        "status": ["actief", "<b>"],
        "OP": ["10", "x"],
        "pension_age": [68, 68],
    }
    found = inspect_members(members)
    assert "'<b>'" in found.problems[0] and "'x'" in found.problems[0]
    assert [(each.code, each.value) for each in found.codes] == [("actief", "active"), ("<b>", None)]
    assert "&lt;b&gt;" in found._repr_html_() and found.members_by_age[50] == 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"birth_date"', '"birthdate"', "K2.*Did you mean birth_date"),
        ("K1 =", "K9 =", "has no column 'K9'"),
        ('"sex"', '"id"', "'K1', 'K3' each have the role id"),
        ("[status]", "[statuses]", "unknown section 'statuses'"),
        ('"active"', '"dood"', "unknown value 'dood'"),
        ("end_age = 67", 'end_age = "67"', "without quotes"),
        ("cents per month", "per week", "the unit is 'per week'"),
        ('K1 = "id"', "K1 = id", "no valid TOML"),
        ('999 = "ignore"', "", "'999' in column 'K5'"),
        ('10 = "active"', "", r"row 3: K4 is '10'.*\[status\]"),
    ],
)
def test_a_faulty_mapping_is_refused(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        converter(tmp_path)(CODED, MAPPING.replace(old, new))


def test_only_a_toml_file_is_written(tmp_path):
    with pytest.raises(InputError, match=r"must end in \.toml"):
        inspect_members(UNCLEAR, tmp_path / "members.csv")
    assert list(tmp_path.iterdir()) == []
