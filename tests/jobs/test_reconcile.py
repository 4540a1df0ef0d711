import csv
import json

import openpyxl
import pytest

import xlpension
from tests.harness.dutch import english_in, visible_texts
from xlpension.cli.main import main

OURS = "id,provision,capital,age,status\n007,1000.00,1200.00,30.5,active\n8,2000.00,2300.00,30.9,deferred\n9,4000.10,4100.00,70,retired\n"  # noqa: E501
HEADER = "Deelnemersnummer;Technische voorziening (€);Invaarvermogen\n"
SAME = "9;4.000,10;4.100,00\n007;1.000,00;1.200,00\n8;2.000,00;2.300,00\n"


@pytest.fixture
def run(tmp_path, capsys):
    (tmp_path / "ours.csv").write_text(OURS)

    def reconcile(other, *options):
        (tmp_path / "other.csv").write_text(other, encoding="cp1252")
        status = main(["reconcile", str(tmp_path / "ours.csv"), str(tmp_path / "other.csv"), "--json", *options])
        out, err = capsys.readouterr()
        return status, json.loads(out) if out else err

    return reconcile


def test_a_dutch_file_in_another_order_agrees(run):
    status, found = run("Invaarrapport fonds X\n\n" + HEADER + SAME)
    assert status == 0 and found["members"] == {"agrees": 3, "differs": 0, "missing": 0, "extra": 0}
    assert found["totals"]["provision"]["theirs"] == pytest.approx(7000.10) and found["warnings"] == []


def test_differences_that_cancel_still_count(run):
    status, found = run(HEADER + SAME.replace("1.200", "1.270").replace("2.300", "2.230"))
    capital, young = found["totals"]["capital"], {name: values[0] for name, values in found["by_age"].items()}
    assert status == 1 and (capital["net_difference"], capital["absolute_difference"]) == (0, 140)
    assert (young["age"], young["differing"], young["capital_net"]) == (30, 2, 0)
    assert young["capital_absolute"] == pytest.approx(140 / 3500)
    assert found["by_status"]["capital_net"] == pytest.approx([70 / 1200, -70 / 2300, 0])


@pytest.mark.parametrize(
    ("amount", "tolerance", "status"),
    [
        ("4.000,11", (), 0),
        ("4.000,12", (), 1),
        ("4.000,11", ("--tolerance", "0"), 1),
        ("3.999,60", ("--tolerance", "0,50"), 0),
        ("3.999,59", ("--tolerance", "0.50"), 1),
        ("4.040,10", ("--tolerance", "1%"), 0),
        ("4.040,11", ("--tolerance", "1%"), 1),
    ],
)
def test_both_sides_of_the_tolerance(run, amount, tolerance, status):
    assert run(HEADER + SAME.replace("4.000,10", amount), *tolerance)[0] == status


def test_missing_and_extra_members_bridge_the_totals(run, tmp_path):
    other = HEADER + "007;1.010,00;1.200,00\n9;4.000,10;4.100,00\n=1+1;50,00;60,00\n"
    status, found = run(other, "-o", str(tmp_path / "out.csv"))
    totals = found["totals"]["provision"]
    assert status == 1 and (found["missing"], found["extra"]) == (["8"], ["=1+1"])
    assert [totals[key] for key in ("missing", "extra", "net_difference")] == [2000, 50, 10]
    assert [each["id"] for each in found["largest_differences"]] == ["007"]
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert [row["outcome"] for row in rows] == ["differs", "missing", "agrees", "extra"]
    assert rows[0]["provision_difference"] == "10.00" and not rows[3]["id"].startswith("=")


def test_ids_without_their_leading_zeros_match_with_a_note(run):
    status, found = run(HEADER + SAME.replace("007", "7"))
    assert status == 0 and "leading zeros" in found["notes"][-1]
    assert run(HEADER + SAME.replace("007", "7") + "07;1,00;1,00\n")[1]["missing"] == ["007"]


def test_a_row_for_each_kind_is_added_up_and_a_lacking_amount_is_a_warning(run):
    status, found = run("id,pensioensoort,voorziening\n007,OP,900\n007,PP,100\n8,OP,2000\n9,OP,4000.10\n")
    assert status == 0 and found["warnings"] == ["capital is not compared: one file has no such column"]


@pytest.mark.parametrize(
    "header",
    [
        "Pensioennummer;Voorziening per 31-12-2026;Kapitaal op 1 januari 2027",
        "Participant ID;Technical provisions;Capital after conversion (EUR)",
        "BSN;Totale voorziening;Totaal vermogen",
        "Relatienr.;TV oud;Vermogen WTP",
    ],
)
def test_headers_are_read_by_their_words(run, header):
    status, found = run(header + "\n" + SAME)
    assert status == 0 and found["warnings"] == []


def test_a_part_or_an_earlier_capital_is_not_taken_for_the_whole(run):
    assert run("id;Voorziening OP 31-12-2026;Vermogen oud\n" + SAME)[0] == 2


def test_the_member_number_goes_before_a_row_number_and_an_age_in_words_does_no_harm(run):
    rows = "".join(f"{at};40 jaar;{row}\n" for at, row in enumerate(SAME.split()))
    assert run("Nr;Leeftijd;" + HEADER + rows)[0] == 0


def test_ids_that_gained_decimals_match(run):
    assert run("id,provision,capital\n7.0,1000,1200\n8.0,2000,2300\n9.0,4000.1,4100\n")[0] == 0


@pytest.mark.parametrize(
    "rows",
    [
        SAME + "Totaal;7.000,10;7.600,00\n",
        SAME + "\nEindtotaal (3 deelnemers);;7.600,01\n\nBron: administratie\n",
        SAME + ";7.000,10;7.600,00\n",
        "Total;7.000,10;7.600,00\n" + SAME,
        SAME.replace("007", "Subtotaal;4.000,10;4.100,00\n007")
        + "Subtotaal;3.000,00;3.500,00\nSom;7.000,10;7.600,00\n",
    ],
)
def test_totals_that_add_up_are_no_members(run, rows):
    status, found = run(HEADER + rows)
    assert status == 0 and found["totals"]["provision"]["theirs"] == pytest.approx(7000.10)
    assert any("other.csv: totals rows" in note for note in found["notes"])


def test_personal_capital_includes_dc_capital(tmp_path):
    (tmp_path / "a.csv").write_text("id,provision,capital,dc_capital\n1,10.00,12.00,5.00\n")
    (tmp_path / "b.csv").write_text("id;voorziening;Persoonlijk pensioenvermogen\n1;10,00;17,00\n")
    found = xlpension.reconcile(tmp_path / "a.csv", tmp_path / "b.csv")
    assert found.agrees and found.to_pandas()["personal_capital_other"].tolist() == [17]
    assert "17.00" in found._repr_html_()


@pytest.mark.parametrize(
    ("other", "options", "reason"),
    [
        (HEADER + SAME + "9;1,00;1,00\n", (), "row 5"),
        (HEADER + SAME.replace("2.300,00", ""), (), "row 4"),
        (HEADER + SAME + "Totaal;7.000,20;7.600,00\n", (), "is 7,000.20, but the rows add up to 7,000.10"),
        (HEADER + SAME + ";1,00;1,00\n", (), "row 5: Deelnemersnummer is empty"),
        (HEADER + SAME.replace("2.300,00", "x") + "Totaal;7.000,10;7.600,00\n", (), "row 4"),
        ("id;bedrag x\n1;2\n", (), "'bedrag x'"),
        ("Bedragen x € 1.000\n" + HEADER + SAME, (), "give the amounts in euros"),
        (HEADER + SAME, ("--tolerance=-1",), "tolerance"),
        (HEADER + SAME, ("--tolerance", "veel"), "tolerance"),
    ],
)
def test_a_refusal_has_status_2_and_writes_nothing(run, tmp_path, other, options, reason):
    status, message = run(other, "-o", str(tmp_path / "out.xlsx"), *options)
    assert status == 2 and reason in message and not (tmp_path / "out.xlsx").exists()


def test_the_report_is_dutch_and_has_its_charts(run, tmp_path):
    run(HEADER + "007;1.010,00;1.200,00\n9;4.000,10;4.100,00\n=1+1;50,00;60,00\n", "-o", str(tmp_path / "r.xlsx"))
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert (
        book.worksheets[0]["B4"].value.startswith("De bestanden verschillen") and len(book.worksheets[0]._charts) == 2
    )
    assert (book["Extra"]["B6"].value, book["Extra"]["B6"].data_type) == ("=1+1", "s")
    assert english_in(visible_texts((tmp_path / "r.xlsx").read_bytes())) == {}


def test_the_button_obeys_the_yellow_tolerance(open_in_calc, shipped, tmp_path):
    files = [tmp_path / name for name in ("ours.csv", "other.csv", "report.xlsx")]
    files[0].write_text(OURS)
    files[1].write_text(HEADER + SAME.replace("1.200", "1.201"), encoding="utf-8")
    calc = open_in_calc(shipped / "Invaren.xlsm")
    (told,) = calc.press("Aansluiten", *files)
    assert told.is_warning and told.text.startswith("De bestanden verschillen: 1 ") and files[2].exists()
    calc.type("input_relative_tolerance", 0.001)
    assert not calc.press("Aansluiten", *files, "yes")[0].is_warning


@pytest.mark.parametrize("dutch_csv", [False, True])
def test_ids_that_look_like_formulas_survive_our_own_csv(tmp_path, dutch_csv):
    ids = ["+31", "-7", "=A1", "@home", "'t Hart", "O'-1"]
    rows = "".join(f"{each},70,F,retired,12000,67\n" for each in ids)
    (tmp_path / "members.csv").write_text("id,age,sex,status,pension,pension_age\n" + rows)
    basis = (xlpension.synthetic_table(), 0.02, "2027-01-01", xlpension.Terms(F=1.1))
    fund = xlpension.convert(tmp_path / "members.csv", *basis)
    xlpension.save_conversion(fund, tmp_path / "result.csv", dutch_csv=dutch_csv)
    xlpension.save_conversion(fund, tmp_path / "result.xlsx")
    assert "'+31" in (tmp_path / "result.csv").read_text(encoding="utf-8")
    for pair in (("result.csv", "result.xlsx"), ("result.xlsx", "result.csv")):
        found = xlpension.reconcile(*(tmp_path / name for name in pair))
        assert found.ids.to_pylist() == ids
