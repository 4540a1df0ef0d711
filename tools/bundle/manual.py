"""The manual as HTML that works offline, made by Sphinx from whatever pages `docs/` has."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from xlpension.addin.bundle import MANUAL, PAGES_BY_KIND
from xlpension.messages.language import DUTCH, LANGUAGES
from xlpension.version import __version__

HANDBOOK = f"{PAGES_BY_KIND}/addin-{DUTCH}.html"
SHIPS_FILES_OF = ("sphinx", "furo")
"""Their scripts and styles are in the manual."""
_SIMULATIONS = ("collective", "delayed", "ram", "contracts")
PAGES = {
    "addin": ("index", "handboek/index"),
    "waarderingskader": ("workbook", "handboek/waarderingskader"),
    "conversion": ("invaren-workbook", "handboek/invaren"),
    "transition": ("transition-workbook", "handboek/transitie"),
    **dict.fromkeys(_SIMULATIONS, ("simulate", "handboek/simulaties")),
}
"""The English and the Dutch page for each kind of workbook. Where there is no Dutch page, the English one opens."""
_SETTINGS = {
    "project": "xlpension",
    "release": __version__,
    "extensions": ["myst_parser"],
    "myst_heading_anchors": 4,
    "smartquotes": False,  # It would turn --flag into a dash.
    "highlight_language": "none",
    "suppress_warnings": ["misc.highlighting_failure"],
    "html_theme": "furo",
    "html_title": f"xlpension {__version__}",
    "html_copy_source": False,
    "html_show_copyright": False,
    "html_use_index": False,
}


def write_manual(docs: Path, bundle: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        source = shutil.copytree(docs, Path(scratch, "docs"))
        (source / "conf.py").write_text("".join(f"{name} = {value!r}\n" for name, value in _SETTINGS.items()), "utf-8")
        _add_menus(source)
        command = [sys.executable, "-m", "sphinx", "--quiet", "--doctree-dir", Path(scratch, "trees")]
        subprocess.run([*command, source, bundle / MANUAL], check=True)
    for unused in (".buildinfo", "objects.inv"):
        (bundle / MANUAL / unused).unlink(missing_ok=True)
    (bundle / PAGES_BY_KIND).mkdir(exist_ok=True)
    for kind, (english, dutch) in PAGES.items():
        for language in LANGUAGES:
            wanted = (dutch, english, "index") if language == DUTCH else (english, "index")
            page = next(name for name in wanted if (docs / f"{name}.md").exists())
            (bundle / PAGES_BY_KIND / f"{kind}-{language}.html").write_text(_leading_to(f"../{page}.html"), "utf-8")


def _add_menus(source: Path) -> None:
    """A menu for each folder, with its pages in the order in which the front pages link to them."""
    front = source / "index.md"
    linked = [
        Path(os.path.normpath(index.parent / target))
        for index in (front, *sorted(source.glob("*/index.md")))
        for target in re.findall(r"\]\(([^)#\s]+\.md)", index.read_text("utf-8"))
    ]
    menus: dict[Path, list[str]] = {}
    for page in dict.fromkeys([*linked, *sorted(source.rglob("*.md"))]):
        if page != front and page.is_relative_to(source) and page.exists():
            menus.setdefault(page.parent, []).append(page.relative_to(source).as_posix())
    with front.open("a", encoding="utf-8") as file:
        for folder, pages in menus.items():
            caption = "Manual" if folder == source else folder.name.capitalize()
            print("", "```{toctree}", ":hidden:", f":caption: {caption}", "", *pages, "```", sep="\n", file=file)


def _leading_to(page: str) -> str:
    refresh = f'<meta http-equiv="refresh" content="0; url={page}">'
    return f'<!doctype html><meta charset="utf-8">{refresh}<title>xlpension</title><a href="{page}">xlpension</a>\n'
