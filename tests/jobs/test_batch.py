import json
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.harness.original import write_original
from tests.harness.reference import CASES
from tests.harness.scenarios import dnb_sheets, write_sheets
from tests.harness.sheet_expectations import assert_matches_reference
from tests.harness.stored import stored_values
from xlpension.cli.main import main
from xlpension.jobs.batch.names import file_stems
from xlpension.jobs.batch.run import run_batch
from xlpension.running import progress

pytestmark = pytest.mark.usefixtures("empty_folder")


def names(folder="out"):
    return sorted(path.name for path in Path(folder).iterdir())


def many_scenarios(count):
    Path("many.csv").write_text("F\n" + "".join(f"{1 + row / 1000}\n" for row in range(count)))


@pytest.mark.parametrize("suffix", ["xlsm", "xlsx"])
def test_a_dutch_table_with_a_fund_file(suffix):
    Path("in").mkdir()
    Path("in/oud.csv").write_text("age,count\n" + "".join(f"{age},{10 * (age - 24)}\n" for age in range(25, 88)))
    table = "Mijn varianten\n\nNaam;Dekkingsgraad;N;Rente;Fonds\ntekort;;;;\néén;120%;5;0,03;oud.csv\n"
    Path("in/tabel.csv").write_text(table, encoding="cp1252")
    assert main(["batch", "in/tabel.csv", "-o", "out", "--format", suffix]) == 0
    assert names() == ["summary.xlsx", f"tekort.{suffix}", f"één.{suffix}"]
    rows = stored_values("out/summary.xlsx")("comparison_table")
    for row, name, case in zip(rows, ("tekort", "één"), ("deficit", "surplus_old_fund"), strict=True):
        assert_matches_reference(stored_values(f"out/{name}.{suffix}"), case)
        assert (row[0], row[14]) == (name, pytest.approx(CASES[case]["expected"]["x_0"]))


def test_bad_rows_and_awkward_names(capsys):
    rows = [["name", "F"], ["../up", 1], ["a", 1], ["A", 1], ["NUL", 1], ["summary", 1], ["=1+1", 1], ["low", 0.1]]
    write_sheets("table.xlsx", {"Sheet": [*rows[:6], ["text", "high"], rows[7]]})
    Path("table.csv").write_text("name,F\n=1+1,1\n")
    assert main(["batch", "table.xlsx", "-o", "out"]) == 1
    assert names() == ["A (2).xlsm", "_._up.xlsm", "_NUL.xlsm", "a.xlsm", "summary (2).xlsm", "summary.xlsx"]
    said = capsys.readouterr()
    assert "row 7: F (funding ratio) is 'high'" in said.err and "row 8: F (funding ratio) is 0.1" in said.err
    assert "5 written, 2 failed" in said.out
    assert [row[0] for row in stored_values("out/summary.xlsx")("comparison_failures")] == ["text", "low"]
    assert main(["batch", "table.csv", "-o", "out"]) == 0
    assert stored_values("out/summary.xlsx")("comparison_table")[0][0] == "=1+1"


@given(st.lists(st.text(max_size=200) | st.sampled_from(["a", "A", "a (2)", "con.x", ".", ".."]), max_size=12))
def test_any_names_become_distinct_files_in_the_folder(given_names):
    stems = list(file_stems(given_names))
    assert len({stem.casefold() for stem in stems} - {"summary"}) == len(given_names)
    assert all(Path(stem).name == stem and stem[0] != "." and len(stem.encode()) < 200 for stem in stems)


def test_a_misspelt_setting_is_not_passed_over(capsys):
    Path("table.csv").write_text("name,dekkingsgrad\na,1.1\n")
    assert main(["batch", "table.csv", "-o", "out"]) == 1
    assert "'dekkingsgrad' is unknown" in capsys.readouterr().err and not Path("out").exists()


def test_what_is_no_scenario(shipped, capsys):
    Path("table.csv").write_text("name,N\na,5\nTotaal,5\n")
    assert main(["batch", "table.csv", "-o", "out"]) == main(["batch", str(shipped / "RAM.xlsm"), "-o", "out"]) == 1
    assert all(
        part in said for said in [capsys.readouterr().err] for part in ("row 3: this is a totals", "build --from")
    )


@pytest.mark.parametrize("footer", ["Bron: bestuursbureau, december 2026", "Opgesteld door het bestuur;", "Versie 3"])
def test_a_footer_is_no_scenario(capsys, footer):
    Path("table.csv").write_text(f"naam;dekkingsgraad\ntekort;95%\noverschot;120%\n\n{footer}\n")
    assert main(["batch", "table.csv", "-o", "out", "--format", "xlsx"]) == 0
    said = capsys.readouterr()
    assert said.out.splitlines() == ["2 written, 0 failed", str(Path("out", "summary.xlsx"))]
    assert f"note: table.csv: text around the table: '{footer.rstrip(';')}'" in said.err


def test_json_has_the_results_and_the_failures(capsys):
    Path("table.csv").write_text("name,F\ntekort,95%\nlow,10%\n")
    assert main(["batch", "table.csv", "-o", "out", "--json"]) == 1
    said = json.loads(capsys.readouterr().out)
    assert said["written"] == [str(Path("out", "tekort.xlsm"))]
    assert [each["name"] for each in said["failed"]] == ["low"]
    assert [each["x_0"] for each in said["scenarios"]] == [pytest.approx(CASES["deficit"]["expected"]["x_0"])]


def test_a_folder(tmp_path, capsys):
    (folder := tmp_path / "in").mkdir()
    for name in ("fund.xls", "fund.xlsx", "open.xlsx"):
        write_original(folder / name)
    main(["build", "-o", "in/ours.v2.xlsx", "--lang", "en"])
    write_sheets(folder / "dnb.xlsx", dnb_sheets())
    for name in ("~$fund.xlsx", "broken.xlsx", "notes.txt", "binary.xlsb"):
        (folder / name).write_bytes(b"PK\x03\x04 not a workbook")
    Path("out").mkdir()
    for name in ("open.xlsm", "~$open.xlsm"):
        Path("out", name).write_text("in use")
    assert main(["batch", "in", "-o", "out"]) == 1
    assert names() == ["fund (2).xlsm", "fund.xlsm", "open.xlsm", "ours.v2.xlsm", "summary.xlsx", "~$open.xlsm"]
    assert_matches_reference(stored_values("out/fund.xlsm"), "surplus_old_fund")
    assert stored_values("out/ours.v2.xlsm")("xlpension_language") == [["en"]]
    failures = dict(stored_values("out/summary.xlsx")("comparison_failures"))
    assert failures.keys() == {"binary", "broken", "open"} and "is geopend in Excel" in failures["open"]
    assert Path("out/open.xlsm").read_text() == "in use" and "passed over: dnb.xlsx" in capsys.readouterr().err
    assert main(["batch", "in", "-o", "in/../in"]) == 1
    assert "choose another folder" in capsys.readouterr().err


def test_the_same_bytes_on_any_number_of_cores():
    many_scenarios(16)
    for workers in "12":
        command = [sys.executable, "-m", "xlpension", "batch", "many.csv", "-o", workers, "--workers", workers]
        done = subprocess.run(command, check=True, capture_output=True, text=True)
    assert "16 of 16 workbooks" in done.stderr and len(names("1")) == 17
    assert all(Path("1", name).read_bytes() == Path("2", name).read_bytes() for name in names("1"))


class Watcher:
    def __init__(self, cancel_at):
        self.cancel_at, self.heard = cancel_at, []

    def advance(self, *said):
        self.heard.append(said)
        if said == self.cancel_at:
            raise progress.Cancelled

    def commit(self):
        self.advance("commit")


def contents():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


@pytest.mark.parametrize("output", ["out", "new/folder"])
@pytest.mark.parametrize("moment", [("workbooks", 1, 2), ("workbooks", 2, 2), ("commit",)])
def test_a_cancelled_run_changes_nothing(output, moment):
    many_scenarios(2)
    Path("out").mkdir()
    for name in ("scenario 1.xlsm", "summary.xlsx"):
        Path("out", name).write_text("earlier")
    before = contents()
    with progress.watched_by(Watcher(moment)), pytest.raises(progress.Cancelled):
        run_batch("many.csv", output)
    assert contents() == before


def test_a_run_tells_its_progress_and_commits_once():
    many_scenarios(2)
    with progress.watched_by(watcher := Watcher(None)):
        run_batch("many.csv", "out")
    assert watcher.heard == [("workbooks", 0, 2), ("workbooks", 1, 2), ("workbooks", 2, 2), ("commit",)]
    assert names() == ["scenario 1.xlsm", "scenario 2.xlsm", "summary.xlsx"]
