"""The sheet Koppeling: from an awkward file to a confirmed result, with cells and buttons alone."""

import json
import shutil
from pathlib import Path

import openpyxl
import pytest

from tests.harness.dutch import english_in
from tests.harness.pressing import press_stored
from tests.harness.transition_workbook import quick_workbook
from tests.inputs.test_readings import CASES, DECISIONS, answered, assert_is_twin, converted, file_of
from xlpension.addin.macro_workbook import macro_workbook
from xlpension.cli.main import main
from xlpension.inputs.mapping.parsing import read_mapping
from xlpension.messages.errors import InputError
from xlpension.messages.language import LANGUAGES, say
from xlpension.outputs.mapping_review import Review
from xlpension.tables.options import DETECT
from xlpension.tables.workbook_outline import read_outline
from xlpension.workbook.conversion.buttons import CONVERT_FILE
from xlpension.workbook.conversion.saved import read_template
from xlpension.workbook.conversion.template import template_book
from xlpension.workbook.mapping import blocks
from xlpension.workbook.mapping.buttons import CHECK, LOAD, READ
from xlpension.workbook.mapping.cells import cells_of, mapping_in
from xlpension.workbook.saved_cells import SavedCells

COLUMNS, CODES, FILTERS, TOTALS = (each.yellow.name for each in blocks.BLOCKS[:4])
EXPORT = """Regnr;Naam;Gebdat;Sexe;Cat;OP (voltijd);Dtf;Reden
1;Jansen;19-07-1976;V;10;10000;0,8;
2;Bos;18-02-1949;M;30;18000;1;
3;Vos;27-12-1987;V;10;4000;1;overdracht
4;Dijk;14-03-1964;M;10;24000;0,5;
"""


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "Invaren.xlsm"
    path.write_bytes(macro_workbook(template_book()))
    return path


def choose(calc, name, key, column, value):
    """In the row that starts with `key`, which must be in sight. A drop-down must offer the value."""
    row = next(index for index, cells in enumerate(calc.values(name)) if cells[: len(key)] == list(key))
    cell = calc.range(name).getCellByPosition(column, row)
    assert cell.Rows.getByIndex(0).IsVisible
    if cell.Validation.Type.value == "LIST":
        offered = calc.values("Koppeling!" + cell.Validation.getFormula1().replace("$", ""))
        assert [value] in offered
    cell.setString(value) if isinstance(value, str) else cell.setValue(value)


def outcome(calc):
    return " ".join(line for (line,) in calc.values(blocks.OUTCOME))


def test_from_an_awkward_export_to_a_confirmed_conversion(open_in_calc, template, tmp_path, capsys):
    calc = open_in_calc(template)
    members, result, report = (tmp_path / name for name in ("export.csv", "uit.csv", "rapport.xlsx"))
    members.write_text(EXPORT)
    (refusal,) = calc.press("Bestand invaren", str(members), str(result), str(report))
    assert "Koppeling" in refusal.text and "Deelnemersbestand lezen" in refusal.text

    assert calc.press("Deelnemersbestand lezen", str(members)) == []
    assert "vragen open" in outcome(calc)
    assert [row[2] for row in calc.values(COLUMNS)[:4]] == [
        "deelnemersnummer",
        "niet gebruikt",
        "geboortedatum",
        "geslacht",
    ]
    assert "Jansen" not in str(calc.values(COLUMNS))
    for header, role in (
        ("Cat", "status"),
        ("OP (voltijd)", "ouderdomspensioen"),
        ("Dtf", "niet gebruikt"),
        ("Reden", "niet gebruikt"),
    ):
        choose(calc, COLUMNS, [header], 2, role)
    choose(calc, COLUMNS, ["OP (voltijd)"], 7, "Dtf")
    choose(calc, FILTERS, ["Reden", "overdracht"], 2, "deze vervallen")
    choose(calc, blocks.CONSTANTS.yellow.name, [""], 2, "68")
    choose(calc, blocks.CONSTANTS.yellow.name, [""], 0, "pensioenleeftijd")
    calc.press("Koppeling controleren")
    choose(calc, CODES, ["Cat", "10"], 2, "status: actief")
    choose(calc, CODES, ["Cat", "30"], 2, "status: gepensioneerd")
    choose(calc, TOTALS, ["ouderdomspensioen"], 2, 52_000)
    calc.press("Koppeling controleren")
    assert "52.000,00 volgens het controletotaal, 38.000,00 in het bestand" in outcome(calc)
    choose(calc, TOTALS, ["ouderdomspensioen"], 2, 8000 + 18_000 + 12_000)
    calc.press("Koppeling controleren")
    assert "3 deelnemers" in outcome(calc) and "De controletotalen kloppen" in outcome(calc)
    assert english_in(cell for row in calc.values("Koppeling!B4:L700") for cell in row) == {}

    (told,) = calc.press("Bestand invaren", str(members), str(result), str(report))
    assert "de lezing is bevestigd door het blad Koppeling, met 1 controletotaal" in told.text
    assert len(result.read_text("utf-8-sig").splitlines()) == 4
    cells = {cell for sheet in openpyxl.load_workbook(report) for row in sheet.values for cell in row}
    assert "1, met 4.000,00 euro aan ouderdomspensioen" in cells

    calc.press("Koppeling opslaan", str(tmp_path / "koppeling.toml"))
    assert read_mapping(tmp_path / "koppeling.toml").checksum in cells
    assert main(["inspect", str(members), "--mapping", str(tmp_path / "koppeling.toml"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["reading"] == "confirmed"
    answers = [row[2] for row in calc.values(COLUMNS)]
    calc.press("Koppeling wissen", "yes")
    assert not any(cell for row in calc.values(COLUMNS) for cell in row)
    calc.press("Koppeling laden", str(tmp_path / "koppeling.toml"))
    assert [row[2] for row in calc.values(COLUMNS)] == answers


def test_the_transition_workbook_reads_its_members_by_the_sheet(open_in_calc, tmp_path):
    (tmp_path / "Transitie.xlsm").write_bytes(quick_workbook())
    calc = open_in_calc(tmp_path / "Transitie.xlsm")
    calc.press("Deelnemersbestand kiezen", str(file_of("flag-transferred")))
    calc.press("Transitie berekenen")
    assert "Voorgestelde lezing" in calc.value("output_marks")
    assert calc.values("output_at_stake")[0][:3] == ["Reden einde", "wordt weggelaten", 9500 + 6650]

    calc.press("Koppeling controleren")
    choose(calc, COLUMNS, ["Reden einde"], 2, "niet gebruikt")
    choose(calc, FILTERS, ["Reden einde", ""], 2, "alleen deze tellen mee")
    calc.recalculate()
    assert calc.value("master_check") == "FOUT"
    assert calc.press("Transitie berekenen") == []
    calc.recalculate()
    assert calc.value("master_check") == "OK" and calc.value("output_figures") == 7
    assert "Voorgestelde" not in calc.value("output_marks")


@pytest.mark.parametrize("case", DECISIONS)
def test_the_sheet_holds_all_that_a_mapping_file_says(case, tmp_path):
    given = read_mapping(answered(case, DECISIONS[case][1], tmp_path))
    for language in LANGUAGES:
        written = cells_of(Review(given), language)
        cells = {
            name: [[say(x, language) if isinstance(x, str) else x for x in row] for row in rows]
            for name, rows in written.items()
        }
        held = mapping_in(cells, tmp_path.joinpath)
        assert held.checksum == given.checksum
    assert_is_twin(converted(file_of(case), mapping=held), case)


def test_no_two_choices_in_a_drop_down_read_the_same():
    for part in (*blocks.SETTINGS, *(part for block in blocks.BLOCKS for part in block.parts)):
        for language in LANGUAGES:
            assert [part.value(say(words, language)) for words in part.options.values()] == list(part.options)


def test_the_sheet_survives_renewal_into_the_other_language(tmp_path):
    given = read_mapping(answered("two-tables", {}, tmp_path))
    cells = cells_of(Review(given), "nl")
    for language in ("nl", "en"):
        (path := tmp_path / f"{language}.xlsx").write_bytes(template_book(language, cells).to_bytes())
        cells = read_template(SavedCells(read_outline(path), DETECT), {})
    assert cells[COLUMNS][0][2] == "member number" and mapping_in(cells, Path).checksum == given.checksum


def typed(written):
    return {name.removeprefix("input_"): rows for name, rows in written.items() if name.startswith("input_")}


def test_the_next_file_keeps_the_answers_and_asks_only_what_is_new(template, tmp_path):
    (tmp_path / "old.toml").write_text(
        '[columns]\n"Cat" = "status"\n"Regnr" = "id"\n"Plft" = "pension_age"\n[status]\nA = "active"'
    )
    first = shutil.copy(file_of("letter-codes"), tmp_path)
    answers = typed(press_stored(template, LOAD.macro, tmp_path / "old.toml", mapping_source=first)[0])
    assert answers["mapping_columns"][3][2] == "status"
    second = tmp_path / "next.csv"
    second.write_text("Regnr;Gebdat;Sexe;Cat;OP;Qx\n1;19-07-1976;V;A;100;500\n2;19-07-1956;V;Z;100;900\n")
    written = press_stored(template, READ.macro, second, **answers)[0]
    assert [row[0] for row in written[COLUMNS] if not row[2]] == ["Qx"]
    assert [row[1] for row in written[CODES] if not row[2]] == ["Z"]
    assert "kolom 'Plft', dus" in str(written[blocks.OUTCOME])


def test_a_bad_cell_is_refused_by_its_row_and_an_old_workbook_is_told_to_renew(template, tmp_path):
    with pytest.raises(InputError, match=f"row {blocks.COLUMNS.area.top + 1}: Role is 'pensioentje'"):
        press_stored(
            template,
            CHECK.macro,
            mapping_source=str(file_of("year-month")),
            mapping_columns=[["OP", "", "pensioentje"]],
        )
    with pytest.raises(InputError, match="Regenerate"):
        press_stored(CASES.parent / "format2" / "Invaren.xlsm", READ.macro, file_of("year-month"))
    outputs = tmp_path / "out.csv", tmp_path / "report.xlsx"
    with pytest.raises(InputError, match="older than that sheet"):
        press_stored(CASES.parent / "format2" / "Invaren.xlsm", CONVERT_FILE.macro, file_of("history-rows"), *outputs)
