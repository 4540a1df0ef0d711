"""Builds the transition workbook, or the report, from its yellow cells and its results."""

from collections.abc import Mapping

from xlpension.display.report import Report
from xlpension.functions.cells import Grid
from xlpension.messages.language import _
from xlpension.outputs.transition_report.parts import WIDTHS
from xlpension.workbook import freshness, styles
from xlpension.workbook.about import NEEDS_PYTHON, Paragraph, add_about
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.buttons import add_buttons
from xlpension.workbook.checks import MASTER_LABEL, Check, add_checks
from xlpension.workbook.conversion.buttons import LOAD_CURVE, LOAD_MORTALITY
from xlpension.workbook.conversion.template_inputs import add_curve_chart
from xlpension.workbook.report.cells import output_name
from xlpension.workbook.report.contents import add_contents, fill_contents
from xlpension.workbook.report.sheets import ReportSheets
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.transition import inputs, member_page
from xlpension.workbook.transition.buttons import (
    CALCULATE,
    CHOOSE_MEMBERS,
    KEEP_VARIANT,
    KIND,
    REPORT_KIND,
    SAVE_REPORT,
)
from xlpension.workbook.transition.input_tables import add_life_cycle_chart
from xlpension.workbook.transition.variant_cells import LABELS

_METHOD: tuple[Paragraph, ...] = (
    (
        _("Method"),
        _(
            "The fund is taken through the old scheme and the new contract on the same paths, by birth year and "
            "status. Netto profijt is the market value of benefits less contributions, under the risk-neutral measure "
            "Q (Pw 150e). Pension expectations are percentiles under the real-world measure P, in today's prices."
        ),
    ),
    (
        _("Law and convention"),
        _(
            "The law sets limits on the contracts, not formulas, so their yearly steps are conventions of xlpension. "
            "It prescribes DNB's scenario sets; generated paths follow the same model, but are not those sets."
        ),
    ),
    (
        _("Charts"),
        _(
            "The charts by status show active members, deferred members and pensioners, with straight lines between "
            "cohorts. The tables also have disabled members, partners and orphans."
        ),
    ),
)
_USE: Paragraph = (
    _("Use"),
    _(
        "Recalculating changes no exhibit; the button Calculate transition does, and Esc cancels it. As soon as a "
        "yellow cell differs from the last calculation, the exhibits say that they are out of date. The same seed "
        "gives the same results, also with 'xlpension transition --from'."
    ),
)
_BUTTON_PIXELS = 180


def transition_book(cells: Mapping[str, Grid], report: Report, language: str = "nl", live: bool = True) -> Book:
    """With `live` it has buttons and must become an .xlsm; a report ends with the yellow cells, as a record."""
    book = Book(KIND if live else REPORT_KIND, report.title, language)
    sheets = ReportSheets(book, report, live)
    (summary,) = sheets.add((page for page in report.pages if page.is_for_the_board), free_rows=int(live))
    contents = add_contents(book)
    if live:
        plan, fund, by_age = inputs.add_input_sheets(book, cells, live)
        one_member = member_page.add_member_page(book, cells)
    annex = [*sheets.add(page for page in report.pages if not page.is_for_the_board), *sheets.add_moved_charts()]
    if not live:
        plan, fund, by_age = inputs.add_input_sheets(book, cells, live)
    inputs.add_basis_sheets(book, cells, live)
    checks = _checks(sheets, summary)
    if live:
        changed = freshness.add_used_inputs(book, inputs.FORM, bool(report.named["figures"].rows))
        checks.insert(0, changed.check)
        _add_controls(summary, plan, fund, book.sheets[book.names[LABELS.name].sheet], changed)
        member_page.write_alarm(one_member, changed)
        for sheet in (by_age, *annex):
            freshness.write_alarm(sheet, changed)
    figures = book.names[output_name("figures")]
    master = figures.cell(figures.height)
    summary.write(master.shifted(columns=-3).resized(width=3), MASTER_LABEL, styles.LABEL)
    add_checks(None, master, checks, book)
    add_about(book, [*_METHOD, _USE, NEEDS_PYTHON] if live else _METHOD)
    sheets.finish()
    add_life_cycle_chart(by_age, book.names[output_name("chart_life_cycle")])
    add_curve_chart(book, _("As last calculated"), *(sheets.cells_of("chart_curve", x) for x in ("year", "rate")))
    fill_contents(contents, sheets)
    return book


def _add_controls(summary: Sheet, plan: Sheet, fund: Sheet, variants: Sheet, changed: freshness.Changed) -> None:
    state = Area.at("B3")
    for sheet, width in ((summary, len(WIDTHS)), (plan, 5), (fund, 5)):
        freshness.write_state(sheet, state.resized(width=width), changed)
    summary.book.define(freshness.STATE, summary.here(state))
    add_buttons(summary, "J1", [CALCULATE, SAVE_REPORT], _BUTTON_PIXELS)
    freshness.write_alarm(variants, changed)
    for sheet in (plan, variants):
        add_buttons(sheet, "C1", [CALCULATE, KEEP_VARIANT, SAVE_REPORT], _BUTTON_PIXELS)
    add_buttons(fund, "C1", [CHOOSE_MEMBERS, LOAD_MORTALITY, LOAD_CURVE], _BUTTON_PIXELS)


def _checks(sheets: ReportSheets, sheet: Sheet) -> list[Check]:
    def summed(*areas: Area) -> tuple[str, float]:
        values = (value or 0 for area in areas for (value,) in sheet.values(area))
        return f"SUM({','.join(map(str, areas))})", sum(values)

    def figures(*names: str) -> list[Area]:
        return [sheets.cells_of("figures", name) for name in names]

    provisions, capital, granted = (sheets.cells_of("capital", x) for x in ("provision", "capital", "compensation"))
    sides = {
        _("The cohorts' provisions less the fund's"): (summed(provisions), summed(*figures("provisions"))),
        _("The parts of the assets less the assets"): (
            summed(capital, granted, *figures("reserve", "held_back")),
            summed(*figures("assets")),
        ),
        _("The sum of all effects"): (summed(sheets.cells_of("totals", "effect_eur")), ("0", 0)),
    }
    return [
        Check(label, (f"ROUND({found[0]}-{expected[0]},0)", round(found[1] - expected[1])), ("0", 0))
        for label, (found, expected) in sides.items()
    ]
