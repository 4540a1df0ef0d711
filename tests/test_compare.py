"""The comparison with a release notices what it is for."""

import json

import openpyxl
from openpyxl.workbook.defined_name import DefinedName

from tools.compare import differences, record_of


def outputs(folder, cell, capital, verdict, label, **more):
    folder.mkdir()
    book = openpyxl.Workbook()
    book.active[cell], book.active["A1"] = 1.2, label
    book.defined_names["input_F"] = DefinedName("input_F", attr_text=f"Sheet!{cell}")
    book.save(folder / "a.xlsx")
    (folder / "b.csv").write_text(f"id,capital\nx,{capital}\n")
    (folder / "c.json").write_text(json.dumps({"limits": [{"name": "floor", "verdict": verdict}], **more}))
    (folder / "d.txt").write_text(f"provisions   {capital:,.2f}\n")
    return record_of(folder)


def test_moved_cells_other_figures_and_lost_keys_differ_but_additions_do_not(tmp_path):
    before = outputs(tmp_path / "before", "C3", 1000.0, "met", "F", x=1)
    assert list(differences(before, outputs(tmp_path / "more", "C3", 1000.0, "met", "F", x=1, y=2))) == []
    assert set(differences(before, outputs(tmp_path / "other", "C4", 1000.01, "breached", "Funding"))) == {
        ("changed", "a.xlsx: defined names: input_F"),
        ("reworded", "a.xlsx: Sheet: A1"),
        ("gone", "a.xlsx: Sheet: C3"),
        ("changed", "b.csv: capital: values"),
        ("changed", "c.json: limits: [floor].verdict"),
        ("gone", "c.json: x: "),
        ("changed", "d.txt: lines: provisions #"),
    }
