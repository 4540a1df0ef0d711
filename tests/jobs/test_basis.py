"""Files of the basis through `convert`. The totals come with the files, as sums of provisions rounded to the cent."""

import csv
import shlex
from pathlib import Path

import pytest

from xlpension.cli.main import main
from xlpension.inputs.fund import read_fund, read_fund_with_notes
from xlpension.inputs.scenario_table import read_scenarios
from xlpension.messages.errors import InputError
from xlpension.messages.notes import is_warning
from xlpension.tables.options import WITHOUT_FLAGS

FILES = Path(__file__).parents[1] / "data" / "basis"
BASE = 594_028.58
MEN, WOMEN = (f"--mortality-sheet 'qx {sex} 2026'" for sex in ("mannen", "vrouwen"))


@pytest.fixture
def convert(tmp_path, monkeypatch, capsys):
    """Gives the total provision, or None after a refusal, and stderr."""
    monkeypatch.chdir(FILES)

    def run(flags):
        defaults = {"--mortality": "mortality.csv", "--curve": "curve.csv", "--date": "2027-01-01"}
        given = shlex.split(flags)
        given += [word for flag, value in defaults.items() if flag not in given for word in (flag, value)]
        if main(["convert", "members.csv", "--funding", "110%", "-o", str(tmp_path / "out.csv"), *given]):
            return None, capsys.readouterr().err
        rows = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
        return round(sum(float(row["provision"]) for row in rows), 2), capsys.readouterr().err

    return run


@pytest.mark.parametrize(
    ("flags", "total"),
    [
        (f"--mortality male=two-sheets.xlsx {MEN} --mortality female=two-sheets.xlsx {WOMEN}", BASE),
        (f"--mortality two-sheets.xlsx --mortality two-sheets.xlsx {WOMEN} {MEN}", BASE),
        (f"--mortality two-sheets.xlsx {MEN} {WOMEN}", BASE),
        (f"--mortality male=two-sheets.xlsx {MEN} --mortality female=mortality.csv", BASE),
        ("--mortality two-sheets.xlsx", BASE),
        ("--mortality select-table.csv", 537_875.85),
        ("--mortality lx-unequal-ends.csv", 593_981.91),
        ("--mortality blank-tail.csv", BASE),
        ("--experience experience.csv", 597_576.16),
        ("--experience experience-sex-column.csv", 597_576.16),
        ("--curve curve-dnb-api.csv", BASE),
        ("--curve curve-wide.csv", BASE),
        ("--curve curve-tenors.csv", BASE),
    ],
)
def test_ordinary_files(convert, flags, total):
    found, messages = convert(flags)
    assert found == pytest.approx(total, abs=0.011), messages
    assert "WARNING: the" not in messages


@pytest.mark.parametrize(
    ("flags", "warning"),
    [
        ("--mortality table-ends-at-80.csv", "age 80"),
        ("--experience experience-partners.csv", "'partner man', 'partner vrouw'"),
        ("--curve curve-year-old.csv", "2025-12-31, long before"),
    ],
)
def test_a_warning_stands_out(convert, flags, warning):
    assert any(line.startswith("WARNING") and warning in line for line in convert(flags)[1].splitlines())


@pytest.mark.parametrize("labels", [("male=", "female="), ("", "")])
def test_one_sheet_never_serves_both_sexes(convert, labels):
    total, message = convert("".join(f"--mortality {label}two-sheets.xlsx " for label in labels) + WOMEN)
    assert total is None
    assert "--mortality-sheet after each" in message


@pytest.mark.parametrize(
    ("name", "content", "option", "value"),
    [
        ("curve", b"maturity,rate,naam\n30,2.1,\x81\n", "encoding", "cp850"),
        ("experience", b"age,factor,naam\n65,0.9,\x81\n", "encoding", "cp850"),
        (
            "mortality",
            b"age,lx\n40,100.000\n" + b"".join(b"%d,%d.500\n" % (a, 130 - a) for a in range(41, 110)),
            "decimal",
            "comma",
        ),
    ],
    ids=["curve", "experience", "mortality"],
)
def test_the_flag_that_a_refusal_names_works(convert, tmp_path, name, content, option, value):
    (tmp_path / "t.csv").write_bytes(content)
    flags = f"--{name} '{tmp_path / 't.csv'}'"
    assert f"--{name}-{option}" in convert(flags)[1]
    assert convert(f"{flags} --{name}-{option} {value}")[0] > 0


@pytest.mark.parametrize(
    ("flags", "total", "margin"),
    [
        # The total is that of the CSV copies, which round the workbook's q to six decimals.
        ("--mortality {}/AG2022DefinitiefGevalideerd.xlsx", 622_379.27, 0.2),
        ("--mortality {}/Oxylo_AG0409.xlsx", 513_367.59, 0.011),
        ("--mortality {}/Oxylo_AEG2011.xlsx", 636_732.30, 0.011),
        ("--mortality {}/CBS_StatLine_37360ned_2021-2026.csv", 571_553.44, 0.011),
        ("--mortality {0}/HMD_USA_mltper_1x1.txt --mortality {0}/HMD_USA_fltper_1x1.txt", 563_638.11, 0.011),
        ("--curve {}/EIOPA_RFR_20241231_Term_Structures.xlsx --date 2025-01-01", 637_452.00, 0.011),
    ],
)
def test_the_publishers_own_files(convert, public_data, flags, total, margin):
    assert convert(flags.format(shlex.quote(str(public_data))))[0] == pytest.approx(total, abs=margin)


@pytest.mark.parametrize("footer", [None, "Bron: bureau", "\nVastgesteld door het bestuur", "\n* voorlopig\nVersie: 3"])
def test_a_footer_is_no_scenario(tmp_path, footer):
    path = FILES / "batch-footer.csv"
    if footer:
        path = tmp_path / "t.csv"
        path.write_text((FILES / "batch-footer.twin.csv").read_text() + footer)
    table = read_scenarios(path)
    assert [(each.name, each.changes) for each in table.scenarios] == [
        ("tekort", {"F": 0.95}),
        ("overschot", {"F": 1.2}),
    ]
    assert "text around the table" in table.notes[0]


def test_a_name_alone_is_a_scenario(tmp_path):
    (tmp_path / "t.csv").write_text("naam;F\ntekort;95%\nbasis zonder enige wijziging\n\nhuidig beleid\n")
    assert len(read_scenarios(tmp_path / "t.csv").scenarios) == 3


def test_a_fund_file_is_accounted_for(tmp_path):
    path = tmp_path / "t.csv"
    path.write_text("leeftijd;aantal;aanspraak;partnerpensioen\n40;1;100;70\n")
    assert ["partnerpensioen" in note for note in read_fund_with_notes(path)[1] if is_warning(note)] == [True]
    path.write_text("Bedragen per maand\nleeftijd;aantal;aanspraak\n40;1;100\n")
    with pytest.raises(InputError, match="per maand"):
        read_fund(path)
    path.write_text("leeftijd;aantal\n40;1\n20;1\n")
    with pytest.raises(InputError, match=r"delete the row$"):
        read_fund(path, WITHOUT_FLAGS)
