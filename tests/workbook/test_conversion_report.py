"""The report as a board member and an administrator read it."""

import io
from dataclasses import replace

import openpyxl
import pytest

import xlpension
from tests.harness.dutch import english_in, visible_texts
from tests.workbook.test_print import SMALLEST_POINTS, font_sizes
from xlpension.messages.notes import warning
from xlpension.workbook.conversion.report import report_bytes

MEMBERS = {
    "id": ["A", "B", "C"],
    "age": [40, 60, 75],
    "pension": [10_000] * 3,
    "pension_age": [68, 68, 67],
    "partner_pension": [7000, 0, 0],
    "dc_capital": [50_000, 0, 0],
    "shift": [-2000, 2000, 0],
}
CHECKSUMS = [("fund.csv", "ab" * 32)]


def converted(members=MEMBERS, **given):
    terms = xlpension.Terms(**{"assets": 6e5, "male_share": 0.5} | given)
    return xlpension.convert(members, xlpension.synthetic_table(), 0.02, "2027-01-01", terms)


def rows_of(data):
    """By sheet, the visible rows without their blank cells."""
    return {
        sheet.title: [
            row
            for cells in sheet.iter_rows(max_col=20)
            if (row := [cell.value for cell in cells if cell.value is not None])
            and not sheet.row_dimensions[cells[0].row].hidden
        ]
        for sheet in openpyxl.load_workbook(io.BytesIO(data), data_only=True)
    }


def amounts(rows):
    return {row[0]: row[1] for row in rows if len(row) > 1}


def test_breaches_and_warnings_come_first_and_no_row_is_zero():
    fund = converted(solidarity_reserve_eur=10_000, N=5)
    sheets = rows_of(report_bytes(replace(fund, notes=(*fund.notes, warning("odd"))), CHECKSUMS, "en"))
    first = [row[0] for row in sheets["For the board"][2:5]]
    assert "bijlage 2a art. 2 breached" in first[0] and first[1] == "Warning: odd" and "not tested" in first[2]
    summary, parts = amounts(sheets["For the board"]), amounts(sheets["Summary"])
    assert (summary["Personal capital"], summary["Master check"]) == (590_000, "OK")
    assert (parts["Capital from the standard rule"], parts["DC capital outside the rule"]) == (540_000, 50_000)
    assert parts["Old-age pension"] + parts["Latent partner pension"] == pytest.approx(parts["Provisions CWvoor"])
    assert 0 not in (*summary.values(), *parts.values()) and CHECKSUMS[0] in map(tuple, sheets["Assumptions"])


def test_a_members_page_can_be_followed_by_hand():
    fund = converted(expense_loading=0.02)
    page = rows_of(report_bytes(fund, CHECKSUMS, "en", "A"))["One member"]
    found = amounts(page)
    assert found["Personal capital"] == pytest.approx(fund.conversion.capital[0] + 50_000)
    assert (found["Capital shifted"], found["DC capital outside the rule"]) == (-2000, 50_000)
    year, age, __, chance, flow, discount, q, provision, capital = next(row for row in page if row[0] == 29)
    assert (age, q, discount) == (68, 1, pytest.approx(1.02 ** (0.5 - year), rel=1e-3))
    x = found["x = (M − P − CWvoor)/CW*"]
    assert [flow, provision, capital] == pytest.approx([10_200 * chance, flow * discount, flow * discount * (1 + x)])


def test_recalculating_changes_nothing_and_each_page_is_legible(open_in_calc, tmp_path):
    fund = converted(own_funds=0.01, expense_loading=0.02, solidarity_reserve=0.7, N=15, vaste_daling=0.02)
    (path := tmp_path / "report.xlsx").write_bytes(report_bytes(fund, CHECKSUMS, "nl", "A"))
    calc = open_in_calc(path)
    calc.recalculate()
    assert calc.errors() == [] and calc.value("master_check") == "OK"
    assert all(size and size >= SMALLEST_POINTS for size in font_sizes(calc.export_pdf(tmp_path)))


def test_a_dutch_report_has_no_english():
    fund = converted(solidarity_reserve=0.2, N=5, equal_adjustment="yes", payout_spreading=2, projection_rate=0.03)
    assert english_in(visible_texts(report_bytes(fund, [], "nl", "A"))) == {}


def test_supplied_cash_flows_without_ages(tmp_path):
    (path := tmp_path / "flows.csv").write_text("id,year,amount\nA,2027,100\nA,2028,100\nB,2030,50\n")
    fund = xlpension.convert(None, None, 0, "2027-01-01", xlpension.Terms(F=1.1), cash_flows=path)
    sheets = rows_of(report_bytes(fund, CHECKSUMS, "en", "A"))
    assert amounts(sheets["Summary"])["Supplied cash flows"] == 250
    assert amounts(sheets["For the board"])["Master check"] == "OK"


def test_the_board_is_told_why_the_youngest_group_stands_apart():
    def said(members):
        page = rows_of(report_bytes(converted(members, assets=None, F=1.2), [], "en"))["For the board"]
        return [row[0] for row in page if str(row[0]).startswith("The group below age 25")]

    members = {"id": list("abc"), "age": [12, 22, 50], "pension": [2000, 500, 9000], "pension_age": [68] * 3}
    with_orphan = members | {"status": ["orphan", "active", "active"]}
    table = converted(with_orphan, assets=None, F=1.2).to_pandas()
    (sentence,) = said(with_orphan)
    assert f"at {table.capital[:2].sum() / table.provision[:2].sum():.1%} because" in sentence
    assert sentence.endswith(f"get {table.ratio[1]:.1%}.") and said(members | {"age": [21, 22, 50]}) == []


def test_the_summary_keeps_the_cells_that_other_workbooks_link_to():
    book = openpyxl.load_workbook(io.BytesIO(report_bytes(converted(N=5), CHECKSUMS, "en")), data_only=True)
    assert [book["Summary"][cell].value for cell in ("C5", "C21", "C22", "C23")] == [6e5, 5, 1, "OK"]
    places = [book.defined_names[name].attr_text for name in ("output_balance", "master_check", "xlpension_format")]
    assert places == ["Summary!$C$5:$C$17", "Summary!$C$23", "About!$C$8"]
