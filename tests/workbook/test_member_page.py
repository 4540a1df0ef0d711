"""The sheet and the buttons of the transitieoverzicht."""

import pandas as pd

from tests.harness.pressing import press_stored
from xlpension.outputs.member_overview import PAGE
from xlpension.workbook.paragraphs import LETTER_PIXELS


def test_the_buttons_fill_the_page_and_save_the_table(shipped, tmp_path):
    book, few = shipped / "Transitie.xlsm", {"scenarios": 4, "years": 30}
    written, _ = press_stored(book, "XlpensionMemberOverview", overview_id="SYN00002", **few)
    assert written["output_overview_story"][0][1].startswith("SYN00002, gepensioneerd")
    labels = [row[1] for row in (*written["output_overview_today"], *written["output_overview_expected"])]
    assert max(map(len, labels)) * LETTER_PIXELS <= PAGE.widths[1], "the amount beside a label would cut it off"
    press_stored(book, "XlpensionOverviewOfAll", tmp_path / "all.xlsx", **few)
    table = pd.read_excel(tmp_path / "all.xlsx", engine="calamine").set_index("deelnemersnummer")
    assert written["output_overview_expected"][1][-3] == round(table.loc["SYN00002", "nieuw_verwacht"])


def test_a_typed_member_in_the_workbook(open_in_calc, shipped):
    calc = open_in_calc(shipped / "Transitie.xlsm")
    typed = {"overview_age": 70, "overview_status": "gepensioneerd", "overview_pension": 12000}
    for name, value in (typed | {"scenarios": 4, "years": 12}).items():
        calc.type(f"input_{name}", value)
    assert calc.press("Overzicht maken") == []
    assert 12000 in calc.values("output_overview_today")[0]
