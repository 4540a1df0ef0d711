"""The labels and yellow cells of the main sheet, and the totals that ordinary formulas derive from the outputs."""

import numpy as np

from xlpension.law import LAW
from xlpension.messages.language import _, in_context
from xlpension.model.parameters import Parameter
from xlpension.model.waarderingskader import inputs as model
from xlpension.model.waarderingskader.inputs import Inputs
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.checks import MASTER_LABEL
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.waarderingskader import addresses as at
from xlpension.workbook.waarderingskader.wording import worded
from xlpension.workbook.yellow import setting_label, yellow_cells, yellow_row

AGE = _("Age")
_YEARS, _PER_YEAR = _("years"), _("per year")
INPUT_ROWS: tuple[tuple[Parameter, str, str], ...] = (
    (model.SPREADING, "N", _YEARS),
    (model.PREMIUM, "μ − r", _PER_YEAR),
    (model.EXPOSURE, "w", _("of capital")),
    (model.VOLATILITY, "σ", _PER_YEAR),
    (model.RATE, "r", _("per year, continuous")),
    (model.FUNDING, "F(0)", _("of liabilities")),
    (model.OPSLAG, "b", _("on the first benefit")),
    (model.FAN_AGE, "", _YEARS),
    (model.VASTE_DALING, "(§2.1)", _PER_YEAR),
)
_HEADLINES = {
    at.X0: _("Cut x(0) in the note, = −x"),
    at.LAMBDA: _("Recovery capacity Λ(0)"),
    at.LIABILITIES: _("Liabilities"),
    at.ASSETS: _("Allocated capital"),
    at.CAP: _("Legal cap on the vaste daling"),
    at.BREACHES: _("Horizons (1–20) above the cap"),
    at.MASTER_CHECK: MASTER_LABEL,
    at.ADJUSTMENT: _("Long-term adjustment x"),
}
_OPSLAG_NOTE = _("Next year's benefit pays for b: hence the jump at h = 1.")
_ONWARD = _("The tables of vd(h) and the benefits stand to the right, from column T.")
_TYPED_OVER = _(
    "The entitlement typed at age {age} counts for all members of that age, and shifts x(0) for the whole fund."
)
_AGE_HEADERS = (
    ("", _("Number of"), _("Entitlement"), _("Capital"),
     _("Capital"), "", _("Constant"), _("Income")),
    (AGE, _("members"), _("per year"), _("before"), _("after"),
     _("Change"), "vaste daling", _("jump")),
)  # fmt: skip
_HORIZON_HEADERS = (
    "h", "vd(h)", _("Cap"), in_context("main_sheet", "Check"), _("Yearly"), "a0(h)",
    _("a0 approx."), "y(h)", "q(h)",
)  # fmt: skip
_HORIZON_NOTES = (
    _("vd(h) is the average decline over h years; 'yearly' is the decline in year h itself."),
    _("The cap is min(w, {decline_share}) × (μ − r). A breach is flagged, not clipped.", **LAW.words),
    _("a0(h) = r + vd(h). The approximation r + q(h)·x(0)/h knows no opslag."),
    _("y(h) is undefined at F(0) = 100% with b ≠ 0; all other results exist."),
    _("The oldest age gets no opslag: there is no next year to pay for it."),
)  # fmt: skip
FAN_TITLE = _("Benefit fan, from the chosen age on")
_FIRST_PAGE_ROWS, _CONTINUED = at.EXPECTED.top - 2, Area.at("B124")
FAN_HEADERS = (setting_label(model.ALPHA1), _("Expected"), setting_label(model.ALPHA2))


def write_frame(sheet: Sheet, inputs: Inputs) -> None:
    """Everything that is not calculated."""
    # Real entitlements run into the tens of thousands, and totals into the hundreds of billions.
    sheet.widths({"A": 10, "B": 178, "C:D": 76, "E:H": 80, "I": 112, "J": 14, "K:R": 63, "S": 14})
    sheet.widths({"T:Z": 69, "AA": 78, "AB": 69, "AC": 78, "AD:AO": 69})
    sheet.title("Waarderingskader")
    sheet.write("B2:E2", _("Inputs (yellow cells)"), styles.SECTION)
    for setting, symbol, unit in INPUT_ROWS:
        yellow_row(sheet, at.SETTINGS[setting.name], setting, getattr(inputs, setting.name), symbol, unit)
    sheet.write("F2:I2", _("Results"), styles.SECTION)
    for cell, label in _HEADLINES.items():
        sheet.write(cell.shifted(columns=-3).resized(width=3), label, styles.LABEL)
    note = sheet.book.say(_OPSLAG_NOTE)
    sheet.formula("F11", f'IF(IFERROR({at.SETTINGS["b"]}=0,TRUE),"","{note}")', note if inputs.b else "", styles.NOTE)
    sheet.flag(at.STATUS.resized(width=8))
    _write_fund(sheet, inputs)
    _watch_entitlements(sheet, inputs)
    _write_tables(sheet, inputs)
    for name, area in at.NAMES.items():
        sheet.book.define(name, sheet.here(area))
    _set_pages(sheet)


def _set_pages(sheet: Sheet) -> None:
    """Landscape, so that a table of benefits fits across; no break runs through a chart or such a table."""
    sheet.raw.set_h_pagebreaks([table.top - 2 for table in (at.EXPECTED, at.QUANTILE2)])
    continued = _CONTINUED.cell(-3, -1).resized(at.AGES.corners[2] - _FIRST_PAGE_ROWS + 4, 9)
    sheet.print_areas(f"A1:R{_FIRST_PAGE_ROWS}", continued, "T1:AO118")


def write_second_page(sheet: Sheet) -> None:
    """A copy of the later ages under their headers. Repeating those would repeat rows of the tables on the right."""
    later = Area(_FIRST_PAGE_ROWS, at.AGES.left, at.AGES.corners[2] + 1 - _FIRST_PAGE_ROWS, len(_AGE_HEADERS[0]))
    sheet.write(_CONTINUED.cell(-3).resized(width=later.width), _("The table by age, continued"), styles.SECTION)
    sheet.write_rows(_CONTINUED.cell(-2), _AGE_HEADERS, styles.HEADER)
    forms = (".0f", ",.0f", ",.2f", ",.2f", ",.2f", ".2%", ".3%", ".2%")
    looks = [styles.OUTPUT | styles.of_form(each) for each in forms]
    copy = _CONTINUED.resized(later.height, later.width)
    sheet.formulas(copy, lambda row, column: later.cell(row, column).relative, sheet.values(later), looks)


def _write_fund(sheet: Sheet, inputs: Inputs) -> None:
    sheet.write("B14:D14", _("Fund composition"), styles.SECTION)
    sheet.write("E14:G14", _("Uitvaren, per member (§1)"), styles.SECTION)
    sheet.write("H14:I14", _("Constant decline (§2.1)"), styles.SECTION)
    sheet.write_rows("B15", _AGE_HEADERS, styles.HEADER)
    sheet.write_column(at.AGES, inputs.fund.ages, styles.INDEX)
    yellow_cells(sheet, at.COUNTS, model.COUNT, inputs.fund.counts.tolist())
    yellow_cells(sheet, at.ENTITLEMENTS, model.ENTITLEMENT, inputs.fund.entitlements.tolist(), styles.number())


def _watch_entitlements(sheet: Sheet, inputs: Inputs) -> None:
    """Someone who types one member's pension into the table must hear that it changes everybody's result."""
    sheet.write(at.LOADED.cell(-1), _("Entitlements as loaded"), styles.NOTE)
    sheet.write_column(at.LOADED, inputs.fund.entitlements.tolist(), styles.SPARE | styles.number())
    differs, line = f"({at.ENTITLEMENTS}<>{at.LOADED})", Area.at("B13")
    warning = worded(sheet, _TYPED_OVER, age=f"SUMPRODUCT(MAX({differs}*{at.AGES}))")
    onward = sheet.book.say(_ONWARD)
    sheet.formula(line, f'IFERROR(IF(SUMPRODUCT(--{differs})>0,{warning},"{onward}"),"{onward}")', onward, styles.NOTE)
    sheet.highlight(line.resized(width=8), f'{line}<>"{onward}"', styles.BAD)
    sheet.highlight(at.ENTITLEMENTS, f"{at.ENTITLEMENTS.cell().relative}<>{at.LOADED.cell().relative}", styles.BAD)


def _write_tables(sheet: Sheet, inputs: Inputs) -> None:
    retired_ages = list(range(inputs.fund.pension_age, inputs.fund.last_age + 1))
    horizons = range(len(retired_ages))
    heading = _("Horizon-dependent vaste daling (§2.2)")
    sheet.write(at.HORIZONS.cell(-2).resized(width=len(_HORIZON_HEADERS)), heading, styles.SECTION)
    sheet.write_rows(at.HORIZONS.cell(-1), [_HORIZON_HEADERS], styles.HEADER)
    sheet.write_column(at.HORIZONS, horizons, styles.INDEX)
    sheet.write_column(at.Q.cell(0, 2), _HORIZON_NOTES, styles.NOTE)
    sheet.highlight(at.BREACH, f"{at.BREACH.cell().relative}=1", styles.BAD)
    sheet.highlight(at.BREACHES, f"{at.BREACHES}>0", styles.BAD)

    sheet.write(at.FAN_AGES.cell(-2).resized(width=4), FAN_TITLE, styles.SECTION)
    sheet.write_rows(at.FAN_AGES.cell(-1), [[AGE, *FAN_HEADERS]], styles.HEADER)
    sheet.write_column(at.FAN_AGES, retired_ages, styles.INDEX)

    _heading(sheet, at.EXPECTED, _("First (h = 0) and expected benefit (§3)"))
    sheet.write(at.EXPECTED.cell(-2, -1), None, styles.SECTION)
    for table, setting, symbol in ((at.QUANTILE1, model.ALPHA1, "α1"), (at.QUANTILE2, model.ALPHA2, "α2")):
        yellow_cells(sheet, at.SETTINGS[setting.name], setting, [getattr(inputs, setting.name)])
        _heading(sheet, table, _("Quantile {symbol} of the benefit", symbol=symbol))
    for table in (at.EXPECTED, at.QUANTILE1, at.QUANTILE2):
        sheet.write_rows(table.cell(-1, -1), [[_("h \\ age"), *retired_ages]], styles.HEADER)
        sheet.write_column(table.column(-1), horizons, styles.INDEX)


def _heading(sheet: Sheet, table: Area, label: str) -> None:
    sheet.write(table.row(-2), label, styles.SECTION)


def write_totals(sheet: Sheet) -> None:
    counts = np.ravel(sheet.values(at.COUNTS))
    for cell, capital in ((at.LIABILITIES, at.BEFORE), (at.ASSETS, at.AFTER)):
        total = (counts * np.ravel(sheet.values(capital))).sum()
        sheet.formula(cell, f"SUMPRODUCT({at.COUNTS},{capital})", total, styles.HEADLINE | styles.number(0))
    sheet.formula(at.ADJUSTMENT, f"-{at.X0}", -sheet.value(at.X0), styles.HEADLINE | styles.percent(3))
    sheet.formula(at.BREACHES, f"SUM({at.BREACH})", np.sum(sheet.values(at.BREACH)), styles.HEADLINE)
    caps = [[sheet.value(at.CAP)]] * at.CAP_LINE.height
    sheet.formulas(at.CAP_LINE, lambda _row, _column: str(at.CAP), caps, styles.OUTPUT | styles.percent(3))
