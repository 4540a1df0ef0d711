"""What the Dutch handbook names exists in the shipped workbooks that its page names. test_docs follows its links.

A **button** is bold, a *sheet* or the text of a cell is in italics, a cell is `Sheet!C6`, and a message is ‘quoted’.
In *Label* (`Sheet!C6`), that cell is yellow and has that label.
"""

import functools
import re
import zipfile
from html import unescape
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook
from xlsxwriter.utility import xl_cell_to_rowcol

from tools.bundle.manual import PAGES as OPENED_BY_WORKBOOKS
from tools.catalogue import translations
from xlpension.jobs.example import write_example

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = sorted((DOCS / "handboek").glob("*.md"))
BUTTON = r"\*\*([^*.:]+)\*\*"  # A bold sentence is no button.
NAME = r"(?<!\*)\*([^*]+)\*(?!\*)"
CELL = r"`([^`!]+)!([A-Z]+\d+)(?::[A-Z]+\d+)?`"


class Shipped:
    def __init__(self, name):
        book = CalamineWorkbook.from_path(ROOT / "workbooks" / name)
        self.sheets = {each: book.get_sheet_by_name(each).to_python(skip_empty_area=False) for each in book.sheet_names}
        self.names = {*self.sheets, *(cell for rows in self.sheets.values() for row in rows for cell in row)}
        with zipfile.ZipFile(ROOT / "workbooks" / name) as package:
            drawn = "".join(package.read(part).decode() for part in package.namelist() if part.endswith(".vml"))
            defined = re.findall(r'name="input_[^>]*>([^<]*)', package.read("xl/workbook.xml").decode())
        self.buttons = {unescape(each) for each in re.findall(r"<font[^>]*>([^<]*)", drawn)}
        self.yellow = {re.sub(r"['$]|:.*", "", each) for each in defined}

    def up_to(self, sheet, cell):
        """The row of a cell, ending with that cell."""
        row, column = xl_cell_to_rowcol(cell)
        return self.sheets[sheet][row][: column + 1]

    def has(self, sheet, cell):
        return sheet in self.sheets and (f"{sheet}!{cell}" in self.yellow or self.up_to(sheet, cell)[-1] != "")

    def has_input(self, label, sheet, cell):
        return f"{sheet}!{cell}" in self.yellow and label in self.up_to(sheet, cell)[-3:-1]


shipped_workbook = functools.cache(Shipped)
messages = functools.cache(lambda: "\n".join(translations().values()).casefold())


def unknown_in(text):
    text = " ".join(text.split())
    books = [shipped_workbook(name) for name in set(re.findall(r"`(\w+\.xlsm)`", text))]
    return [
        *(each for each in re.findall(BUTTON, text) if not any(each in book.buttons for book in books)),
        *(each for each in re.findall(NAME, text) if not any(each in book.names for book in books)),
        *(each for each in re.findall(CELL, text) if not any(book.has(*each) for book in books)),
        *(each for each in re.findall(rf"{NAME} \({CELL}\)", text) if not any(book.has_input(*each) for book in books)),
        *(each for each in re.findall(r"‘([^’]+)’", text) if each.casefold() not in messages()),
    ]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_button_sheet_cell_and_message_exists(page):
    assert unknown_in(page.read_text(encoding="utf-8")) == []


def test_a_wrong_name_is_noticed():
    text = "`Invaren.xlsm`: **Aansluiten**, **Simuleren**, *Plan*, `Invaren!C4`, *Peildatum* (`Invaren!C7`), ‘Hoera’"
    assert unknown_in(text) == ["Simuleren", "Plan", ("Invaren", "C4"), ("Peildatum", "Invaren", "C7"), "Hoera"]


def test_the_files_to_practise_with_exist(tmp_path):
    named = {name for page in PAGES for name in re.findall(r"`(synthetic-\S+)`", page.read_text(encoding="utf-8"))}
    assert named and named <= {path.name for path in write_example(tmp_path, 20)}


def test_each_workbook_opens_a_page_of_the_handbook_and_the_front_page_starts_with_it():
    assert {DOCS / f"{dutch}.md" for __, dutch in OPENED_BY_WORKBOOKS.values()} <= set(PAGES)
    linked = re.findall(r"\]\(([^)#]+)", (DOCS / "index.md").read_text(encoding="utf-8"))
    assert sorted(DOCS / each for each in linked[: len(PAGES)]) == PAGES


def test_every_picture_is_on_a_page():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert {path.name for path in (DOCS / "pictures").iterdir()} == set(re.findall(r"\(\.\./pictures/([^)]+)", text))
