import zipfile
from datetime import date

import openpyxl
import pytest
import xlsxwriter
import xlwt

from xlpension.messages.errors import InputError
from xlpension.tables.options import ReadOptions
from xlpension.tables.reader import Column, read_grids, read_table

COLUMNS = (Column("id"), Column("pension", required=False), Column("born", required=False))


def workbook(path, hidden=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_stored_and_typed_values_in_a_table_that_is_not_at_a1(tmp_path):
    rows = [
        [],
        [None, "Title"],
        [None, "id", "pension", "born"],
        [None, "0001", 1.234, date(1960, 2, 1)],
        [],
        [None, 123456789012, "€ 1.234,50", "13-02-1960"],
    ]
    table = read_table(workbook(tmp_path / "named.csv", Notes=[["read me"]], Members=rows), COLUMNS)
    assert (table.sheet, table.rows.tolist()) == ("Members", [4, 6])
    assert table.text("id").to_pylist() == ["0001", "123456789012"]
    assert table.numbers("pension").tolist() == [1.234, 1234.5]
    assert table.dates("born").tolist() == [date(1960, 2, 1), date(1960, 2, 13)]


def test_choosing_a_sheet(tmp_path):
    path = workbook(tmp_path / "m.xlsx", A=[["id"], ["a"]], B=[["id"], ["b"]], Empty=[])
    with pytest.raises(InputError, match=r"'A', 'B' each .* --sheet"):
        read_table(path, COLUMNS)
    with pytest.raises(InputError, match="no sheet 'C'; its sheets are 'A', 'B'"):
        read_table(path, COLUMNS, ReadOptions(sheet="C"))
    assert read_table(path, COLUMNS, ReadOptions(sheet="b")).sheet == "B"
    assert [grid.sheet for grid in read_grids(path, wanted=lambda name: name != "A")] == ["B", "Empty"]
    assert read_table(workbook(path, ["A"], A=[["id"], ["a"]], B=[["id"], ["b"]]), COLUMNS).sheet == "B"


def test_errors_and_uncalculated_formulas_are_not_blanks(tmp_path):
    path = workbook(tmp_path / "m.xlsx", S=[["id", "pension"], ["a", "#DIV/0!"], ["b", "=1+1"], ["c", True]])
    table = read_table(path, COLUMNS)
    table.numbers("pension")
    with pytest.raises(InputError) as refusal:
        table.check()
    for part in (
        "row 2: pension is '#DIV/0!'",
        "row 3: pension is a formula without",
        "row 4: pension is 'TRUE'",
    ):
        assert part in str(refusal.value)


def test_calculated_formulas_and_formatted_blanks(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "m.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_formula("B2", "=1+1", None, 2)
        sheet.write_formula("C2", "=NA()", None, "#N/A")
        sheet.write_blank("XFD1048576", None, book.add_format({"bold": True}))
    (grid,) = read_grids(tmp_path / "m.xlsx")
    assert (grid.height, grid.row(1)) == (2, ["", "2", "#N/A"])


def test_xls(tmp_path):
    book = xlwt.Workbook()
    book.add_sheet("First").write(0, 0, "title")
    sheet = book.add_sheet("Second")
    sheet.write(2, 1, 0.95)
    sheet.write(2, 2, date(1960, 2, 1), xlwt.easyxf(num_format_str="dd-mm-yyyy"))
    sheet.row(3).set_cell_error(3, "#REF!")
    book.save(str(tmp_path / "old.xls"))
    _, grid = read_grids(tmp_path / "old.xls")
    assert [grid.at(cell) for cell in ("A1", "B3", "C3", "D4")] == [None, 0.95, "1960-02-01", "#REF!"]


def ods(path, rows):
    spaces = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text", "calcext"))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="S">'
            f"{rows}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return path


def test_ods(tmp_path):
    rows = (
        '<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>'
        '<table:table-row><table:table-cell table:number-columns-repeated="2"/>'
        '<table:table-cell office:value-type="float" office:value="1.5"/>'
        '<table:table-cell table:formula="of:=1/0" office:value-type="string" office:string-value="" '
        'calcext:value-type="error"><text:p>#DIV/0!</text:p></table:table-cell></table:table-row>'
    )
    (grid,) = read_grids(ods(tmp_path / "m.ods", rows))
    assert grid.row(2) == ["", "", "1.5", "#DIV/0!"]


def test_ods_repeats_are_refused_before_they_are_expanded(tmp_path):
    rows = (
        '<table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value-type="float" '
        'office:value="1" table:number-columns-repeated="1000"/></table:table-row>'
    )
    with pytest.raises(InputError, match="reaches to ALL1000000"):
        read_grids(ods(tmp_path / "m.ods", rows))
