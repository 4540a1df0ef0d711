"""Every yellow cell says what goes in it, and a refusal or a result speaks the workbook's language."""

import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from tests.harness.pressing import press_stored
from tests.harness.stored import stored_values
from tests.harness.transition_workbook import named_rows
from xlpension import Terms, convert, synthetic_table
from xlpension.jobs.workbook_kinds import KINDS
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, say
from xlpension.model.curve import synthetic_curve
from xlpension.model.simulations import MODELS, Case
from xlpension.model.waarderingskader.inputs import FUNDING
from xlpension.outputs.result_headers import dutch_header
from xlpension.workbook.area import Area

ROOT = Path(__file__).parents[2]
MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"


def yellow_cells_and_validations(path):
    """For each sheet, as the file has them."""
    with zipfile.ZipFile(path) as package:
        styles = ElementTree.fromstring(package.read("xl/styles.xml"))
        fills = ["FFFF99" in ElementTree.tostring(fill, "unicode") for fill in styles.find(f"{MAIN}fills")]
        yellow = [index for index, each in enumerate(styles.find(f"{MAIN}cellXfs")) if fills[int(each.get("fillId"))]]
        for name in filter(re.compile(r"xl/worksheets/\w+\.xml").fullmatch, package.namelist()):
            xml = package.read(name).decode()
            cells = re.findall(rf'<c r="(\w+)" s="(?:{"|".join(map(str, yellow))})"', xml)
            rules = re.findall(r"<dataValidation .*?(?:/>|</dataValidation>)", xml, re.DOTALL)
            yield cells[:400] + cells[-400:], [ElementTree.fromstring(each).attrib for each in rules]


@pytest.mark.parametrize("path", sorted((ROOT / "workbooks").glob("*.xls[xm]")), ids=lambda path: path.name)
def test_every_yellow_cell_has_a_whole_prompt_within_excels_limits(path):
    counted = 0
    for cells, rules in yellow_cells_and_validations(path):
        for rule in rules:
            assert len(rule.get("promptTitle", "")) <= 32 and len(rule.get("error", "")) <= 255
            words = rule["prompt"]
            assert len(words) <= 255 and "…" not in words, words
            assert "error" not in rule or re.search(r"\. Een|\. Eén", words), f"no meaning before the range: {words}"
        areas = [Area.at(each) for rule in rules for each in rule["sqref"].split()]
        assert [cell for cell in cells if not any(map(Area.at(cell).overlaps, areas))] == []
        counted += len(cells)
    assert counted > 10


def test_a_prompt_has_the_meaning_the_unit_and_the_range(shipped):
    __, rules = next(yellow_cells_and_validations(shipped / "Invaren.xlsm"))
    prompts = {rule["sqref"]: rule["prompt"] for rule in rules}
    assert prompts["C8"].endswith("een eerdere deels. Een geheel getal van 1 tot en met 100, in jaren.")
    assert prompts["C12"].endswith("Een getal boven 0, in euro's. Leeg: volgt uit de dekkingsgraad.")


def test_every_setting_has_help_and_the_spreading_period_has_one_name():
    settings = [each for kind in KINDS.values() for each in kind.settings]
    assert [each.name for each in settings if not each.help] == []
    assert {each.dutch for each in settings if each.name == "N"} == {"spreidingstermijn"}


def test_a_percentage_without_its_sign_gets_a_suggestion():
    with pytest.raises(InputError, match=r"is 112; .*write 112%"):
        FUNDING.check(112)
    with pytest.raises(InputError, match=r"position 2 is 97.5; .*write 97.5%"):
        FUNDING.check_all([1, 97.5])
    with pytest.raises(InputError, match=r"below 500%$"):
        FUNDING.check(11200)


def test_one_is_singular():
    loaded = [_("Loaded {count} {count:age|ages} from {path}.", count=count, path="a") for count in np.array([1, 2])]
    assert loaded[0] == "Loaded 1 age from a." and loaded[1] == "Loaded 2 ages from a."
    assert [say(each, "nl") for each in loaded] == ["1 leeftijd geladen uit a.", "2 leeftijden geladen uit a."]


def test_every_column_by_scenario_has_its_own_dutch_header():
    for model in MODELS.values():
        __, *names = Case(model, {"scenarios": 2, "stress": "yes"}).run().by_scenario
        assert len(set(map(dutch_header, names)) - set(names)) == len(names)


def test_a_new_dutch_workbook_exports_dutch_headers_and_a_saved_one_keeps_its_own(shipped, tmp_path):
    for folder, header in ((shipped, "dekkingsgraad"), (ROOT / "tests/data/format2", "funding_ratio")):
        press_stored(folder / "RAM.xlsm", "XlpensionExportScenarios", out := tmp_path / f"{header}.csv", scenarios=2)
        assert out.read_text(encoding="utf-8-sig").split(";")[2] == header


def test_converting_a_file_takes_its_own_male_share_and_shows_its_own_figures(open_in_calc, shipped, tmp_path):
    (members := tmp_path / "m.csv").write_text("id,age,sex,pension,pension_age\nA,70,V,1000,67\n")
    calc, result = open_in_calc(shipped / "Invaren.xlsm"), tmp_path / "uit.csv"
    assert calc.value("F19") == "Verzonnen voorbeelddeelnemers."
    (told,) = calc.press("Bestand invaren", str(members), str(result), str(tmp_path / "verslag.xlsx"))
    header, row = (line.split(";") for line in result.read_text(encoding="utf-8-sig").splitlines())
    provision = float(row[header.index("voorziening")].replace(",", "."))
    assert "1 rij ingevaren" in told.text
    of_women = convert(members, synthetic_table(), synthetic_curve(), "2027-01-01", Terms(F=1.2, male_share=0))
    assert provision == pytest.approx(of_women.conversion.figures()["provisions"], abs=0.02)
    assert calc.value("output_file") == "m.csv" and calc.range("output_file").Spreadsheet.IsVisible
    assert calc.value("output_file_balance") == pytest.approx(1.2 * provision, abs=0.03)
    assert calc.value("F19").endswith("Niet uw bestand: zie het blad Ingevaren bestand.")
    members.write_text("id,age,pension,pension_age\nA,70,1000,67\n")
    (told,) = calc.press("Bestand invaren", str(members), str(tmp_path / "2.csv"), str(tmp_path / "2.xlsx"))
    assert "vul de gele cel Aandeel mannen in" in told.text


def test_typing_one_pension_into_the_waarderingskader_does_not_pass_without_a_word(open_in_calc, shipped):
    calc = open_in_calc(shipped / "Waarderingskader.xlsx")
    quiet, cut = calc.value("B13"), calc.value("x_0")
    assert calc.value("I10") == -cut < 0  # A deficit is negative, as in Invaren.xlsm.
    calc.type("D50", 24_000)
    calc.recalculate()
    assert calc.value("x_0") != cut and re.search(r"leeftijd 58 .* verschuift x\(0\)", calc.value("B13"))
    calc.type("D50", stored_values(shipped / "Waarderingskader.xlsx")("D50")[0][0])
    calc.type("input_F", 112)
    calc.recalculate()
    assert calc.value("B13") == quiet and "112%" in calc.value("status")


def test_the_compensation_of_the_example_peaks_in_middle_age(shipped):
    rows = named_rows(shipped / "Transitie.xlsm")[1]("output_compensation")
    assert 40 <= max(rows, key=lambda row: row[-1] or 0)[0] <= 58
