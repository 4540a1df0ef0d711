"""Runs the examples in the manual, each page from top to bottom in an empty folder, and follows its links."""

import re
from pathlib import Path

import pytest

from tests.harness.manual import BLOCK, run_page
from tools import commands_reference, settings_reference
from xlpension.functions.reference import markdown

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(text_of(page))], ids=name_of)
def test_the_examples_run(page, tmp_path):
    run_page(page, tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", text_of(page), flags=re.DOTALL)
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.+)$", text_of(linked), flags=re.MULTILINE)
            assert anchor in [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_function_reference_is_current():
    is_current = text_of(ROOT / "docs" / "functions.md") == markdown()
    assert is_current, "run: python -m xlpension.functions.reference docs/functions.md"


def test_the_settings_reference_is_current():
    assert text_of(settings_reference.PAGE) == settings_reference.markdown(), "run: python -m tools.settings_reference"


def test_the_command_reference_is_current():
    assert text_of(commands_reference.PAGE) == commands_reference.markdown(), "run: python -m tools.commands_reference"
