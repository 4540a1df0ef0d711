"""The report's page on one member. Its amounts are formulas, so that an administrator can follow each by hand."""

import numpy as np

from xlpension.messages.language import _, capitalised
from xlpension.model.arrays import Columns
from xlpension.model.standard_rule.conversion import Conversion
from xlpension.model.standard_rule.rule import HALF_CENT
from xlpension.model.standard_rule.traces import AMOUNT, COLUMN_WORDS, FREQUENCY, LOADING, STEP_WORDS, PensionTrace
from xlpension.outputs.converted_fund import ConvertedFund
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.checks import Check
from xlpension.workbook.conversion import labels
from xlpension.workbook.conversion.labels import EUROS
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.styles import Style, number, percent
from xlpension.workbook.tables import WRAPPED_HEADER, titled_sheet

_WIDTH, _LABEL_WIDTH = len(COLUMN_WORDS), 6
_OUTCOME = Area.at("D4:D8")
_LOOKS = {"year": number(0), "age": number(2), "cash_flow": EUROS, "q": number(4), "provision": EUROS, "capital": EUROS}
# The facts that make a cash flow of the payment per euro.
_FACTORS = {AMOUNT: "{}", FREQUENCY: "{}", LOADING: "(1+{})"}
_FACT = {"num_format": "#,##0.00####"}
_HOW = (
    _("Cash flow = yearly amount × frequency × (1 + expense loading) × expected payment per euro."),
    _("Provision = cash flow × discount factor; capital = provision × (1 + x·q)."),
    _("The chances of being alive are at the year's start; the discount factor and q are means over its payments."),
    _("Years that add less than half a cent are not shown."),
)


class _Lines:
    """Writes a label with an amount on each next row."""

    def __init__(self, sheet: Sheet, first: Area) -> None:
        self.sheet, self.row = sheet, first

    def heading(self, title: str) -> None:
        self.sheet.write(self.row.shifted(1).resized(width=_WIDTH), title, styles.SECTION)
        self.row = self.row.shifted(2)

    def add(self, label: str, value: float | str, look: Style = EUROS, formula: str = "") -> Area:
        """Gives the cell of the amount."""
        cell, self.row = self.row.cell(0, _LABEL_WIDTH), self.row.shifted(1)
        self.sheet.write(cell.cell(0, -_LABEL_WIDTH).resized(width=_LABEL_WIDTH), label, styles.LABEL | _bold(look))
        if formula:
            self.sheet.formula(cell, formula, value, styles.OUTPUT | look)
        else:
            self.sheet.write(cell, value, styles.OUTPUT | look)
        return cell


def _bold(look: Style) -> Style:
    return {"bold": True} if look.get("bold") else {}


def add_member(book: Book, fund: ConvertedFund, member: str) -> list[Check]:
    """Gives the checks that the page arrives at the member's amounts in the result."""
    title, index, conversion = _("One member"), fund.index_of(member), fund.conversion
    sheet = titled_sheet(book, title, title, _("Amounts in euros for one person."))
    sheet.widths({"B": 50, "C": 70, "D:G": 95, "H": 125, "I": 60, "J:K": 90})
    sheet.raw.set_portrait()
    lines = _Lines(sheet, _OUTCOME.cell(_OUTCOME.height, -2))
    x = _write_adjustment(lines, conversion)

    pensions = conversion.trace_pensions(index) or [PensionTrace("", [], conversion.trace(index))]
    steps = conversion.steps_after_the_rule(index)
    details = _Lines(sheet, lines.row.shifted(2 + len(pensions) + len(steps) + 2))
    details.heading(_("How each year is worked out"))
    sheet.write_column(details.row, _HOW, styles.PLAIN)
    details.row = details.row.shifted(len(_HOW))
    totals = [_write_pension(details, each, x) for each in pensions]
    _write_outcome(sheet, fund, member, x, totals)

    lines.heading(_("From provision to personal capital"))
    first = lines.row.cell(0, _LABEL_WIDTH)
    for pension, (provision, __) in zip(pensions, totals, strict=True):
        lines.add(_("Provision for {kind}", kind=pension.title), sheet.value(provision), formula=str(provision))
    provisions = first.resized(len(pensions))
    gain = sum(sheet.value(capital) - sheet.value(provision) for provision, capital in totals)
    formula = f"{'+'.join(str(capital) for __, capital in totals)}-SUM({provisions})"
    lines.add(_("Share in the surplus or deficit, by the rule"), gain, formula=formula)
    for name, amount in steps.items():
        lines.add(STEP_WORDS[name], amount)
    above = first.resized(lines.row.top - first.top)
    summed = sum(value for (value,) in sheet.values(above))
    personal = lines.add(labels.PERSONAL_CAPITAL, summed, EUROS | {"bold": True}, f"SUM({above})")
    expected = conversion.personal_capital[index]
    return [
        Check(
            _("One member's page gives their capital"),
            (str(sheet.here(personal)), summed),
            (f"{expected:.17g}", expected),
        )
    ]


def _write_outcome(sheet: Sheet, fund: ConvertedFund, member: str, x: Area, totals: list[tuple[Area, Area]]) -> None:
    """What the page arrives at, and what the result file has."""
    conversion, index = fund.conversion, fund.index_of(member)
    age = "" if conversion.members.age is None else _(
        "aged {age:.4f} on {date}", age=conversion.members.age[index], date=fund.date
    )  # fmt: skip
    rows = [
        (_("Id"), age),
        ("x", _("the long-term adjustment, the same for all members")),
        (labels.PROVISION, _("the sum of the years below")),
        (_("By the rule"), _("the sum of the years below")),
        (_("Allocated"), _("the capital in the result: after any shifts, and rounded so that the fund adds up")),
    ]
    for row, (label, remark) in enumerate(rows):
        sheet.write(_OUTCOME.cell(row, -2).resized(width=2), label, styles.LABEL)
        sheet.write(_OUTCOME.cell(row, 1), remark, styles.UNIT)
    sheet.write(_OUTCOME.cell(0), member, styles.HEADLINE)
    sheet.formula(_OUTCOME.cell(1), str(x), conversion.x, styles.OUTPUT | percent(6))
    for row, cells in enumerate(zip(*totals, strict=True), 2):
        sheet.formula(
            _OUTCOME.cell(row), "+".join(map(str, cells)), sum(map(sheet.value, cells)), styles.OUTPUT | EUROS
        )
    sheet.write(_OUTCOME.cell(4), conversion.cents[index] / 100, styles.HEADLINE | EUROS)


def _write_adjustment(lines: _Lines, conversion: Conversion) -> Area:
    """Gives the cell of x."""
    balance = conversion.balance
    spread = conversion.allocation.recovery_capacity * balance.provisions
    lines.heading(_("The whole fund"))
    capital = lines.add(labels.FIGURES["capital"][0], balance.funding_after * balance.provisions)
    provisions = lines.add(labels.FIGURES["provisions"][0], balance.provisions)
    weighted = lines.add(_("Provisions weighted by q, CW*"), spread)
    formula = f"({capital}-{provisions})/{weighted}" if spread else ""
    return lines.add("x = (M − P − CWvoor)/CW*", conversion.x, percent(8) | {"bold": True}, formula)


def _write_pension(lines: _Lines, pension: PensionTrace, x: Area) -> tuple[Area, Area]:
    """Gives the cells of its provision and its capital."""
    sheet = lines.sheet
    lines.heading(capitalised(pension.title))
    facts = {label: lines.add(label, value, _FACT) for label, value in pension.facts}
    factors = [form.format(facts[label]) for label, form in _FACTORS.items() if label in facts]
    years = _paid_years(pension.years)
    table = lines.row.shifted(2).resized(len(years["year"]), _WIDTH)
    column = {name: table.column(at) for at, name in enumerate(COLUMN_WORDS)}
    sheet.raw.set_row_pixels(table.top - 1, 38)
    sheet.write_rows(table.row(-1), [list(COLUMN_WORDS.values())], WRAPPED_HEADER)
    if not sheet.raw.repeat_row_range:
        sheet.repeat_on_pages(table.top)
    for name, area in column.items():
        look = styles.OUTPUT | _LOOKS.get(name, number(6))
        sheet.write_column(area, years.get(name, [None] * table.height), look)
    for row in range(table.height):
        flow, discount, q, provision, capital = (
            column[name].cell(row) for name in ("cash_flow", "discount", "q", "provision", "capital")
        )
        look = styles.OUTPUT | EUROS
        if factors:
            product = "*".join((*factors, column["chance"].cell(row).relative))
            sheet.formula(flow, product, years["cash_flow"][row], look)
        if row and max(years["provision"][row], years["capital"][row]) < HALF_CENT:
            sheet.raw.set_row(table.top + row, options={"hidden": True})
        sheet.formula(provision, f"{flow.relative}*{discount.relative}", years["provision"][row], look)
        sheet.formula(capital, f"{provision.relative}*(1+{x}*{q.relative})", years["capital"][row], look)
    sheet.write(table.row(table.height), _("Total"), styles.HEADER_LEFT)
    provision, capital = (column[name].cell(table.height) for name in ("provision", "capital"))
    for cell, name in ((provision, "provision"), (capital, "capital")):
        sheet.formula(cell, f"SUM({column[name]})", years[name].sum(), styles.HEADER | EUROS)
    lines.row = table.cell(table.height + 1)
    return provision, capital


def _paid_years(years: Columns) -> Columns:
    """Without the columns that do not apply. Someone without any payment keeps one row."""
    paid = np.flatnonzero(years["cash_flow"]) if years["cash_flow"].any() else [0]
    return {name: column[paid] for name, column in years.items() if not np.isnan(column).all()}
