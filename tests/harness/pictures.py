"""python -m tests.harness.pictures: follow both tutorials, and draw their pictures anew in LibreOffice."""

import os
import tempfile
from contextlib import closing
from pathlib import Path

from PIL import Image, ImageOps

from tests.harness.calc import Calc
from tests.harness.manual import run_page
from tests.harness.office import running_office

DOCS = Path(__file__).parents[2] / "docs"
TUTORIALS = {"en": "tutorial.md", "nl": "tutorial-nl.md"}
LOCALES = {"en": "en_GB.UTF-8", "nl": "nl_NL.UTF-8"}
# The workbook in each language, the number of the page from 0, and the part of it to keep.
PICTURES = {
    "reconciliation": ({"en": "reconciliation.xlsx", "nl": "aansluiting.xlsx"}, 0, 0.93),
    "report": ({"en": "report.xlsx", "nl": "rapport.xlsx"}, 0, 0.93),
    "effects": ({"en": "plan.xlsx", "nl": "plan.xlsx"}, 0, 0.93),
    "expectations": ({"en": "plan.xlsx", "nl": "plan.xlsx"}, 2, 0.93),
}


def save_trimmed(page, part, target):
    picture = Image.open(page).convert("RGB")
    picture = picture.crop((0, 0, picture.width, int(part * picture.height)))
    picture = ImageOps.expand(picture.crop(ImageOps.invert(picture).getbbox()), 12, "white")
    picture.quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(target, optimize=True)


def draw(language, folder):
    run_page(DOCS / TUTORIALS[language], folder)
    os.environ["LC_ALL"] = LOCALES[language]  # For the decimal mark in cells.
    with running_office(folder) as desktop:
        for name, (workbooks, page, part) in PICTURES.items():
            with closing(Calc(desktop, folder / workbooks[language], None)) as calc:
                calc.recalculate()
                save_trimmed(calc.render(folder, dpi=110)[page], part, DOCS / "pictures" / f"{name}-{language}.png")


if __name__ == "__main__":
    for language in TUTORIALS:
        with tempfile.TemporaryDirectory() as folder:
            draw(language, Path(folder))
