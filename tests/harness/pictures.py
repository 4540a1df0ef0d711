"""python -m tests.harness.pictures [RECIPE...]: follow the handbook's recipes in LibreOffice, and draw their pictures.

It works on copies of the shipped workbooks and prints what each button says, to compare with the handbook.
"""

import shutil
import subprocess
import sys
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path

from PIL import Image, ImageOps

from tests.harness.calc import Calc
from tests.harness.office import import_uno, properties, running_office
from tests.harness.simulated_windows import SimulatedWindows
from tests.harness.udf_server import UdfServer
from xlpension.jobs.example import write_example

ROOT = Path(__file__).parents[2]
WIDTH = 1100
DUTCH_NUMBERS = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Setup/L10N"><prop oor:name="ooSetupSystemLocale"><value>nl-NL</value></prop></item>
</oor:items>"""


class Desk:
    """A folder with the example files, in which workbooks are opened."""

    def __init__(self, folder, desktop, server):
        self.folder, self._desktop, self._server = folder, desktop, server

    @contextmanager
    def opened(self, name):
        path, has_macros = self.folder / name, name.endswith(".xlsm")
        if has_macros:
            shutil.copy(ROOT / "workbooks" / name, path)
        with closing(Calc(self._desktop, path, SimulatedWindows(self._server) if has_macros else None)) as calc:
            yield calc

    def press(self, calc, caption, *files, warns=False):
        told = calc.press(caption, *(str(self.folder / name) for name in files))
        print(f"{caption}:", *(each.text for each in told), flush=True)
        assert any(each.is_warning for each in told) == warns

    def draw(self, calc, place, name, as_on_screen=True):
        """On screen, a sheet also shows its buttons and the names of its rows and columns."""
        cells, uno = calc.range(place), import_uno()[0]
        sheet = cells.Spreadsheet
        style = calc.document.StyleFamilies.getByName("PageStyles").getByName(sheet.PageStyle)
        style.HeaderIsOn = style.FooterIsOn = sheet.PrintTitleRows = False
        style.PrintHeaders, style.ScaleToPagesX, style.ScaleToPagesY = as_on_screen, 1, 1
        sheet.removeAllManualPageBreaks()
        for form in sheet.DrawPage.Forms:
            for index in range(form.Count):
                form.getByIndex(index).Printable = as_on_screen
        calc.document.enableAutomaticCalculation(True)  # Conditional formats need it.
        chosen = uno.Any("[]com.sun.star.beans.PropertyValue", properties(Selection=cells, ExportFormFields=False))
        pdf = self.folder / f"{name}.pdf"
        calc.document.storeToURL(pdf.as_uri(), properties(FilterName="calc_pdf_Export", FilterData=chosen))
        calc.document.enableAutomaticCalculation(False)
        subprocess.run(["pdftoppm", "-png", "-singlefile", "-r", "220", pdf, pdf.with_suffix("")], check=True)
        save_small(pdf.with_suffix(".png"), ROOT / "docs" / "pictures" / f"{name}.png")


def save_small(page, target):
    picture = Image.open(page).convert("RGB")
    picture = ImageOps.expand(picture.crop(ImageOps.invert(picture).getbbox()), 12, "white")
    picture.thumbnail((WIDTH, WIDTH), Image.Resampling.LANCZOS)
    picture.quantize(64, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(target, optimize=True)


def waarderingskader(desk):
    with desk.opened("Waarderingskader.xlsm") as calc:
        calc.recalculate()
        desk.draw(calc, "A1:S30", "waarderingskader")


def invaren(desk):
    export, mortality = "synthetic-administrator-export.csv", "synthetic-mortality.csv"
    with desk.opened("Invaren.xlsm") as calc:
        calc.recalculate()
        desk.draw(calc, "A1:J21", "invaren")
        desk.press(calc, "Sterftetafel laden", mortality, mortality)
        desk.press(calc, "Rentecurve laden", "synthetic-curve.csv")
        desk.press(calc, "Deelnemersbestand lezen", export)
        calc.type("Koppeling!D562:D563", [2000, 17018400.25])
        desk.press(calc, "Koppeling controleren")
        calc.type("Koppeling!C3", export)  # Without the temporary folder.
        desk.draw(calc, "Koppeling!A1:H264", "koppeling")
        desk.press(calc, "Bestand invaren", export, "vermogen.xlsx", "rapport.xlsx")
        theirs = "synthetic-administrator-result.csv"
        desk.press(calc, "Aansluiten", "vermogen.xlsx", theirs, "aansluiting.xlsx", warns=True)
    for name in ("rapport", "aansluiting"):
        with desk.opened(f"{name}.xlsx") as calc:
            desk.draw(calc, first_page(calc), name, as_on_screen=False)


def transitie(desk):
    with desk.opened("Transitie.xlsm") as calc:
        calc.recalculate()
        desk.draw(calc, "Plan!A1:G27", "plan")
        desk.draw(calc, "A1:M141", "samenvatting", as_on_screen=False)
        desk.draw(calc, "A202:M236", "verwachtingen", as_on_screen=False)
        desk.press(calc, "Deelnemersbestand lezen", "synthetic-fund.csv")
        desk.press(calc, "Koppeling controleren")
        desk.press(calc, "Bewaren als variant")
        calc.type("Varianten!D6", "reserve 5%")
        calc.type("Plan!C15", 0.1)
        desk.press(calc, "Rapport opslaan", "plan.xlsx")
        desk.draw(calc, "Varianten vergeleken!A1:M60", "varianten", as_on_screen=False)


def deelnemer(desk):
    with desk.opened("Transitie.xlsm") as calc:
        calc.type("Transitieoverzicht!D5", "SYN00001")
        desk.press(calc, "Overzicht maken")
        desk.draw(calc, "Transitieoverzicht!A1:H62", "transitieoverzicht")


def first_page(calc):
    sheet = calc.document.Sheets.getByIndex(0)
    cursor = sheet.createCursor()
    cursor.gotoEndOfUsedArea(False)
    end = next((each.Position for each in sheet.RowPageBreaks if each.ManualBreak), cursor.RangeAddress.EndRow + 1)
    return f"A1:N{end}"


RECIPES = {each.__name__: each for each in (waarderingskader, invaren, transitie, deelnemer)}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_example(folder)
        (folder / "user").mkdir()
        (folder / "user" / "registrymodifications.xcu").write_text(DUTCH_NUMBERS, encoding="utf-8")
        with running_office(folder) as desktop, closing(UdfServer()) as server:
            for recipe in sys.argv[1:] or RECIPES:
                RECIPES[recipe](Desk(folder, desktop, server))
