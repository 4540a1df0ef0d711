"""Files as administrators deliver them, each against a twin that says the same in the roles' own names."""

import json
import re
from pathlib import Path

import pytest

from tests.inputs.member_tables import TERMS
from xlpension.cli.main import main
from xlpension.jobs.convert import convert
from xlpension.jobs.inspect import inspect_members
from xlpension.messages.errors import InputError
from xlpension.messages.notes import is_warning
from xlpension.model.mortality import synthetic_table
from xlpension.tables.options import ReadOptions

DATA = Path(__file__).parents[1] / "data"
CASES, MORTALITY = DATA / "readings", synthetic_table()
PART_TIME = '{{ role = "{}", times = "Deeltijdfactor" }}'
# For each file that needs a decision: words of its refusal, and the answers to the open questions.
DECISIONS = {
    "afd2-camel": ("gender is '2'", {}),
    "brp-unknown-day": ("unknown_day", {}),
    "in-payment-flag": ("'Ingegaan'", {}),
    "letter-codes": ("'Regnr'.*'Cat'.*'Plft'.*'A', 'G', 'S', 'N'", {}),
    "sheet-per-status": ("'Actieven', 'Slapers', 'Gepensioneerden', 'Nabestaanden'", {}),
    "two-tables": ("join them on 'Deelnemernr'", {}),
    "deceased-row": ("row 6 has a survivor's pension", {"Ingegaan partnerpensioen": '"member_deceased"'}),
    "fulltime-basis": (
        r"'OP \(voltijd\)'",
        {
            "Deeltijdfactor": '"ignore"',
            "OP (voltijd)": PART_TIME.format("pension"),
            "PP (voltijd)": PART_TIME.format("partner_pension"),
        },
    ),
    "history-rows": (
        "differ in 'Actueel'",
        {"Mutatiedatum": '"ignore"', "Actueel": '"ignore"', "[rows]": 'keep = { "Actueel" = ["J"] }'},
    ),
    "model-points": (
        "count in 'Aantal'",
        {"per": '"row"'},
    ),
    "opll-npll": ("'NPLL-I'", {"OPLL": '"pension"', "NPLL-O": '"partner_pension"', "NPLL-I": '"survivor_pension"'}),
    "partner-own-row": ("'Hoofdverzekerde'", {"Rol": '"ignore"', "Hoofdverzekerde": '"partner_of"'}),
    "two-year-ends": (
        "'OP 2025' holds.*'OP 2026' holds",
        {"OP 2025": '"ignore"', "PP 2025": '"ignore"', "OP 2026": '"pension"', "PP 2026": '"partner_pension"'},
    ),
    "flag-transferred": (
        None,
        {"Reden einde": '"ignore"', "[rows]": 'drop = { "Reden einde" = ["Uitgaande waardeoverdracht"] }'},
    ),
}


def file_of(case):
    return next(path for path in (CASES / case).iterdir() if path.name != "twin.csv")


def converted(members, **more):
    return convert(members, MORTALITY, 0.02, "2027-01-01", TERMS, **more)


def assert_is_twin(fund, case):
    twin = converted(CASES / case / "twin.csv")
    assert twin.reading.is_confirmed
    assert sorted(fund.conversion.provision) == pytest.approx(sorted(twin.conversion.provision), abs=0.005)


def answered(case, answers, folder):
    """The mapping that `inspect` writes, with every line that it offers taken over to the letter."""
    text = re.sub(r'(?m)^# (?=")', "", inspect_members(file_of(case), date="2027-01-01").mapping)
    for key, answer in answers.items():
        old, new = (
            (f"\n{key}\n", f"\n{key}\n{answer}\n") if key == "[rows]" else (f'"{key}" = "?"', f'"{key}" = {answer}')
        )
        old, new = (each.replace('"per"', "per") for each in (old, new))
        assert old in text
        text = text.replace(old, new)
    (folder / "mapping.toml").write_text(text, "utf-8")
    return folder / "mapping.toml"


@pytest.mark.parametrize("case", ["merged-kinds", "year-month", "sqlcmd", "subtotals", "null-literal", "html-as-xls"])
def test_a_file_that_needs_no_decision(case, tmp_path):
    proposed, confirmed = converted(file_of(case)), converted(file_of(case), mapping=answered(case, {}, tmp_path))
    assert (proposed.reading.word, confirmed.reading.word) == ("proposed", "confirmed")
    for fund in (proposed, confirmed):
        assert_is_twin(fund, case)


@pytest.mark.parametrize("case", ["stray-quotes", "half-swapped-dates"])
def test_a_damaged_file_is_refused(case):
    with pytest.raises(InputError, match="row"):
        converted(file_of(case))


@pytest.mark.parametrize("case", DECISIONS)
def test_a_file_that_needs_a_decision(case, tmp_path):
    words, answers = DECISIONS[case]
    if words:
        with pytest.raises(InputError, match=f"(?s){words}"):
            converted(file_of(case))
    if answers:  # No hint has chosen for the user.
        with pytest.raises(InputError):
            converted(file_of(case), mapping=answered(case, {}, tmp_path))
    assert_is_twin(converted(file_of(case), mapping=answered(case, answers, tmp_path), strict=True), case)


def test_flagged_rows_get_a_warning_and_dropped_rows_are_counted(tmp_path):
    case = "flag-transferred"
    (stake,) = converted(file_of(case)).reading.stakes
    assert (stake.column, stake.euros) == ("Reden einde", 9500 + 6650)
    assert "'Uitgaande waardeoverdracht' has 1 member and 9,500.00" in stake.note and is_warning(stake.note)
    reading = converted(file_of(case), mapping=answered(case, DECISIONS[case][1], tmp_path)).reading
    assert reading.dropped == "1, with 9,500.00 euros of old-age pension, 6,650.00 euros of partner pension"


def test_the_sex_on_a_partners_row_counts_on_request(tmp_path):
    answers = {"Rol": '"ignore"', "Hoofdverzekerde": '{ role = "partner_of", with_sex = true }'}
    fund = converted(file_of("partner-own-row"), mapping=answered("partner-own-row", answers, tmp_path))
    assert fund.conversion.members.partner_sex.tolist() == [0, 1, -1, 1, -1, -1, 0]


@pytest.mark.parametrize("case", DECISIONS)
def test_inspect_takes_a_refused_member_file_for_no_other_table(case, capsys):
    assert main(["inspect", str(file_of(case)), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["reading"] == "proposed"


def test_one_chosen_sheet_names_the_others_and_keeps_its_status():
    fund = converted(file_of("sheet-per-status"), options=ReadOptions(sheet="Nabestaanden"))
    assert list(fund.conversion.provision_by_kind) == ["partner_in_payment"]
    warnings = " ".join(filter(is_warning, fund.notes))
    assert all(repr(sheet) in warnings for sheet in ("Actieven", "Slapers", "Gepensioneerden"))


def test_a_mapping_of_format_1_for_both_year_ends_is_refused(tmp_path):
    roles = {"OP": "pension", "PP": "partner_pension"}
    lines = [f'"{kind} {year}" = "{role}"' for kind, role in roles.items() for year in (2025, 2026)]
    (tmp_path / "old.toml").write_text("\n".join(["[columns]", *lines]))
    with pytest.raises(InputError, match="nearly the same as 'OP 2026'"):
        converted(file_of("two-year-ends"), mapping=tmp_path / "old.toml")


@pytest.mark.parametrize("command", [["convert"], ["transition", "--set=scenarios=20"]])
def test_the_command_line_says_the_reading_and_strict_refuses_a_proposed_one(command, capsys, tmp_path):
    basis = [
        "--mortality",
        tmp_path / "synthetic-mortality.csv",
        "--rate",
        "2%",
        "--date",
        "2027-01-01",
        "--funding",
        "110%",
    ]
    members = file_of("year-month")
    assert main(["example", "-o", str(tmp_path)]) == 0
    capsys.readouterr()
    arguments = list(map(str, [command[0], members, *basis, "--json", *command[1:]]))
    assert main([*arguments, "--strict"]) == 1
    assert "proposed" in capsys.readouterr().err
    assert main([*arguments, "--strict", "--mapping", str(answered("year-month", {}, tmp_path))]) == 0
    assert json.loads(capsys.readouterr().out)["summary"]["reading"] == "confirmed"
    assert main(arguments) == 0
    assert json.loads(capsys.readouterr().out)["summary"]["reading"] == "proposed"
