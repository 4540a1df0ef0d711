"""Placing the bundle's files, its remedies and its manual. tests/wine/test_installer.py runs the real installer."""

import hashlib
import re
import sys
from pathlib import Path

import pytest

from tests.harness.simulated_windows import FOLDER
from tools.bundle.manual import PAGES, write_manual
from xlpension import InputError
from xlpension.addin.windows.bundle_files import placed, remove_unchanged_documents
from xlpension.addin.windows.diagnosis import remedies
from xlpension.jobs.workbook_kinds import KINDS
from xlpension.messages.language import LANGUAGES, say

ROOT = Path(__file__).parents[2]
OLD = {"python/a.py": "old", "python/gone/b.py": "old", "werkmappen/A.xlsm": "old", "werkmappen/B.xlsm": "old"}
NEW = {"python/a.py": "new", "werkmappen/A.xlsm": "new", "werkmappen/B.xlsm": "new", "werkmappen/C.xlsm": "new"}
MINE = {"werkmappen/B.xlsm": "changed", "werkmappen/C.xlsm": "mine", "python/mine.txt": "mine"}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def bundle(folder, files):
    lines = (f"{hashlib.sha256(text.encode()).hexdigest()}  {name}\n" for name, text in files.items())
    return write(folder, files | {"bestanden.sha256": "".join(lines)})


def contents(folder, pattern="*"):
    files = filter(Path.is_file, folder.rglob(pattern))
    return {each.relative_to(folder).as_posix(): each.read_text("utf-8") for each in files}


@pytest.fixture
def target(tmp_path):
    return write(bundle(tmp_path / "installed", OLD), MINE)


def test_an_upgrade_replaces_what_is_ours_and_keeps_what_is_not(target, tmp_path):
    source = bundle(tmp_path / "new", NEW)
    with placed(source, target) as kept:
        assert [path.name for path in kept] == ["B (eigen versie 1).xlsm", "C (eigen versie 1).xlsm"]
    own = {f"werkmappen/{kept[0].name}": "changed", f"werkmappen/{kept[1].name}": "mine", "python/mine.txt": "mine"}
    assert contents(target) == contents(source) | own
    assert {path.name for path in target.rglob("*") if path.is_dir()} == {"python", "werkmappen"}

    (target / "werkmappen/A.xlsm").chmod(0o644)
    write(target, {"werkmappen/A.xlsm": "changed again"})
    remove_unchanged_documents(target)
    assert sorted(contents(target / "werkmappen").values()) == ["changed", "changed again", "mine"]


def test_a_failed_upgrade_leaves_the_old_version_whole(target, tmp_path):
    before = contents(target), sorted(target.rglob("*"))
    with pytest.raises(InputError), placed(bundle(tmp_path / "new", NEW | {"new/d.txt": "new"}), target):
        raise InputError("the add-in cannot be registered")
    assert (contents(target), sorted(target.rglob("*"))) == before


def test_a_workbook_that_is_open_stops_the_upgrade(target, tmp_path, monkeypatch):
    before, rename = contents(target), Path.rename

    def held_by_excel(path, to):
        if path.name == "B.xlsm":
            raise PermissionError
        return rename(path, to)

    monkeypatch.setattr(Path, "rename", held_by_excel)
    with pytest.raises(InputError, match=r"B\.xlsm: is in use"), placed(bundle(tmp_path / "new", NEW), target):
        pass
    assert contents(target) == before


@pytest.mark.parametrize("name", ["werkmappen/C.xlsm", "bestanden.sha256"])
def test_an_incomplete_download_is_refused(target, tmp_path, name):
    before, source = contents(target), bundle(tmp_path / "new", NEW)
    (source / name).unlink()
    with pytest.raises(InputError, match=f"{Path(name).name}: is missing"), placed(source, target):
        pass
    assert contents(target) == before


def test_an_unpacked_zip_can_be_installed_where_it_is(tmp_path):
    before = contents(source := bundle(tmp_path, NEW))
    with placed(source, source / ".") as kept:
        assert kept == [] and contents(source) == before


def test_no_remedy_sends_the_bundles_user_to_a_terminal(tmp_path, monkeypatch):
    def all_remedies():
        *steps, renew = remedies()
        return [say(each, language) for each in (*steps, renew("Oud.xlsm")) for language in LANGUAGES]

    terminal = re.compile(r"\bpip\b|virtu|xlpension (install|build)\b")
    assert all(map(terminal.search, all_remedies()))
    monkeypatch.setattr(sys, "prefix", str(bundle(tmp_path, NEW) / "python"))
    assert not any(map(terminal.search, all_remedies()))


def test_the_manual_takes_any_pages_and_needs_no_network(tmp_path):
    pages = {
        "index.md": "# Start\n\n[One](workbook.md#a-part-with---flags)\n",
        "workbook.md": "# One\n\n## A part with `--flags`\n\n| a | b |\n|---|---|\n| --set | 2 |\n",
        "handboek/invaren.md": "# Invaren\n",
    }
    write_manual(write(tmp_path / "docs", pages), tmp_path)
    html = contents(tmp_path / "handleiding", "*.html")
    assert 'href="workbook.html#a-part-with-flags"' in html["index.html"]
    assert "handboek/invaren.html" in html["index.html"] and "<p>--set</p>" in html["workbook.html"]
    assert not any(re.search(r"<(script|link|img)[^>]*//", text) for text in html.values())
    opened = {"conversion-nl": "handboek/invaren", "waarderingskader-nl": "workbook", "ram-en": "index"}
    assert all(f"url=../{page}.html" in html[f"open/{name}.html"] for name, page in opened.items())


def test_every_kind_of_workbook_has_a_page():
    assert set(KINDS) <= set(PAGES)
    assert [page for page, _ in PAGES.values() if not (ROOT / "docs" / f"{page}.md").exists()] == []


def test_a_workbook_opens_its_own_page_without_python(open_in_calc, shipped, windows):
    calc, pages = open_in_calc(shipped / "VertraagdeAanpassing.xlsm"), rf"{FOLDER}\handleiding\open"
    assert "installatieprogramma" in calc.press("Handleiding")[0].text
    for page in ("addin-nl.html", "delayed-nl.html"):
        windows.files.add(rf"{pages}\{page}")
        assert calc.press("Handleiding") == [] and calc.bridge.browsed.pop() == rf"{pages}\{page}"
    assert windows.started == []
