"""A button replaces only a file that the user was asked about, and writes nothing once its macro has stopped."""

import threading
import time
from pathlib import Path

import pytest

from xlpension import InputError
from xlpension.buttons import background, exchange
from xlpension.buttons.background import Task
from xlpension.buttons.catalogue import macros
from xlpension.buttons.location import output_path
from xlpension.outputs.writing import write_bytes
from xlpension.running import progress

MINE = "https://x-my.sharepoint.com/personal/me/Documents"
SAVING = [name for name, macro in macros().items() if any(each.dialog == "save" for each in macro.questions)]
DATA = Path(__file__).parents[1] / "data"


@pytest.fixture
def drive(tmp_path, monkeypatch):
    (tmp_path / "Mijn fonds").mkdir()
    (tmp_path / "Mijn fonds" / "oud.xlsx").write_bytes(b"earlier")
    monkeypatch.setenv("OneDriveCommercial", str(tmp_path))
    monkeypatch.setattr("xlwings.utils.get_url_to_mount", lambda: {f"{MINE}/": tmp_path})
    return tmp_path


@pytest.mark.parametrize(
    ("address", "verb", "file"),
    [
        ("Mijn fonds/oud.xlsx", "replace", "Mijn fonds/oud.xlsx"),
        ("Mijn%20fonds/oud.xlsx", "replace", "Mijn fonds/oud.xlsx"),
        ("Mijn fonds/nieuw.xlsx", "create", "Mijn fonds/nieuw.xlsx"),
        ("Mijn%20fonds/%C3%A9%C3%A9n.xlsx", "create", "Mijn fonds/één.xlsx"),
        ("nieuw%20plan.xlsx", "create", "nieuw plan.xlsx"),
        ("korting 5%25.xlsx", "create", "korting 5%25.xlsx"),
        ("5%daling.xlsx", "create", "5%daling.xlsx"),
    ],
)
def test_a_web_address_is_saved_in_the_synced_folder(drive, address, verb, file):
    assert exchange.target(f"{MINE}/{address}", "en")[0][:2] == [verb, str(drive / file)]


@pytest.mark.parametrize("folder", [f"{MINE}/elders", MINE.replace("/me/", "/colleague/"), "https://fund.example"])
def test_a_folder_that_is_not_synced_is_refused(drive, folder):
    with pytest.raises(InputError, match="is a web address"):
        exchange.target(f"{folder}/nieuw.xlsx", "en")


@pytest.mark.parametrize("name", SAVING)
def test_no_button_of_an_older_workbook_replaces_a_file_in_onedrive(drive, name):
    with pytest.raises(InputError, match="you were not asked"):
        exchange.press(name, "", "en", [[["save"]], [[f"{MINE}/Mijn fonds/oud.xlsx"]]])


def test_a_file_is_replaced_only_after_the_question(drive):
    existing = drive / "Mijn fonds" / "oud.xlsx"
    assert output_path("replace", str(existing)) == output_path("save", str(existing)) == existing
    assert output_path("save", f"{MINE}/nieuw.xlsx") == drive / "nieuw.xlsx"
    with pytest.raises(InputError, match="you were not asked"):
        output_path("create", str(existing))


def test_the_button_asks_before_it_replaces(open_in_calc, shipped, tmp_path):
    calc, copy = open_in_calc(shipped / "Waarderingskader.xlsm"), tmp_path / "kopie.xlsx"
    copy.write_bytes(b"earlier")
    assert calc.press("Kopie zonder Python", copy, "") == [] and copy.read_bytes() == b"earlier"
    (told,) = calc.press("Kopie zonder Python", copy, "yes")
    assert not told.is_warning and copy.read_bytes().startswith(b"PK")


@pytest.mark.parametrize("folder", [DATA / "format2", DATA.parents[1] / "workbooks"], ids=["format 2", "current"])
def test_nothing_is_written_after_an_error_in_the_macro(open_in_calc, folder, tmp_path):
    calc = open_in_calc(folder / "VertraagdeAanpassing.xlsm")
    calc.type("input_scenarios", 20_000)
    calc.bridge.on_progress = lambda line: "error"
    (told,) = calc.press("Export per scenario", tmp_path / "stopped.csv")
    assert told.is_warning and told.text.endswith("De werkmap is niet gewijzigd.")
    # The same work, started later, gives the first the time that it would need.
    calc.bridge.on_progress = lambda line: None
    calc.press("Export per scenario", tmp_path / "finished.csv")
    assert [path.name for path in tmp_path.glob("*.csv")] == ["finished.csv"]


def test_files_wait_for_excel_and_are_dropped_if_it_never_asks(tmp_path, monkeypatch):
    monkeypatch.setattr(background, "PATIENCE_SECONDS", 0.01)
    ended = threading.Event()

    def work():
        try:
            write_bytes(tmp_path / "result", b"1")
        finally:
            ended.set()

    task = Task(work)
    assert ended.wait(60) and task.has_ended(60) and list(tmp_path.iterdir()) == []
    with pytest.raises(progress.Cancelled):
        task.result()


def test_cancelling_in_time_writes_nothing(tmp_path):
    task = Task(lambda: write_bytes(tmp_path / "result", b"1"))
    task.cancel()
    assert task.has_ended(60) and list(tmp_path.iterdir()) == []
    with pytest.raises(progress.Cancelled):
        task.result()


def test_once_a_file_is_replaced_the_work_ends_and_excel_hears_of_it(tmp_path, monkeypatch):
    def press(*arguments):
        write_bytes(tmp_path / "first", b"1")
        time.sleep(0.3)  # Longer than one poll.
        write_bytes(tmp_path / "second", b"2")
        return [["tell", "done"]]

    monkeypatch.setattr(exchange, "press", press)
    ticket = exchange.start("any", "", "en", [])
    while (steps := exchange.poll(ticket, False, "en"))[0][0] == "busy":
        assert not (tmp_path / "first").exists()
    assert steps == exchange.poll(ticket, True, "en") == [["saved", ""], ["tell", "done"]]
    assert (tmp_path / "second").exists()
