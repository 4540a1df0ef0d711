"""The report's first page: what needs attention, the outcome in words, and two charts."""

import math
from collections.abc import Iterator
from typing import Any

from xlpension.language import _, capitalised, figure, join, uncapitalised
from xlpension.model.standard_rule.legal_limits import BREACHED, MET, NOT_TESTED, legal_notes
from xlpension.model.standard_rule.rule import Conversion
from xlpension.notes import is_warning
from xlpension.outputs.converted_fund import ConvertedFund
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.band_charts import add_waterfall
from xlpension.workbook.charts import Axis, Series, add_chart
from xlpension.workbook.checks import MASTER_LABEL
from xlpension.workbook.conversion import labels
from xlpension.workbook.conversion.report_summary import added_parts
from xlpension.workbook.conversion.report_tables import euro_axis
from xlpension.workbook.paragraphs import ALARM, CAUTION, TEXT, as_paragraph, write_paragraphs
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.styles import Style

_TEXT_PIXELS, _AMOUNT_PIXELS = 630, 150
_PIXELS, _CHART_ROWS = _TEXT_PIXELS + _AMOUNT_PIXELS, 13
_CHART_SIZE = (_PIXELS, 20 * _CHART_ROWS - 10)
# More would make the page too small to read.
_MOST_WARNINGS = 4


def fill_board_page(sheet: Sheet, fund: ConvertedFund, cohorts: Area) -> Area:
    """Gives the cell with the total personal capital."""
    sheet.widths({"B": _TEXT_PIXELS, "C": _AMOUNT_PIXELS})
    sheet.raw.set_portrait()
    sheet.raw.fit_to_pages(1, 1)
    steps = _steps(fund.conversion)
    row = write_paragraphs(sheet, Area.at("B4:C4"), _attention(fund), _PIXELS).shifted(1)
    sheet.write(row, _("Outcome"), styles.SECTION)
    sentences = [*_outcome(fund.conversion, steps[-1][1], sheet.values(cohorts))]
    sentences += [capitalised(note) + "." for note in legal_notes(fund.conversion)]
    charts = write_paragraphs(sheet, row.shifted(1), ((each, TEXT) for each in sentences), _PIXELS)

    heading = charts.shifted(2 * _CHART_ROWS)
    table = heading.shifted(1).resized(len(steps))
    title = _("From assets to personal capital")
    sheet.write(heading, title + " (€)", styles.SECTION)
    sheet.write_rows(table, steps[:-1], [styles.LABEL, styles.OUTPUT | labels.EUROS])
    personal, total = table.cell(table.height - 1, 1), {"bold": True, "top": 1}
    sheet.write(personal.shifted(columns=-1), steps[-1][0], total)
    sheet.formula(personal, f"SUM({table.column(1).resized(table.height - 1)})", steps[-1][1], labels.EUROS | total)
    levels = [0, table.height - 1]
    add_waterfall(
        sheet, charts, title, table.column(0), table.column(1), levels, euro_axis(steps[0][1]), size=_CHART_SIZE
    )
    _add_ratio_chart(sheet, charts.shifted(_CHART_ROWS), cohorts)
    sheet.raw.print_area(0, 0, personal.top + 2, personal.left)
    return sheet.here(personal)


def show_master_check(sheet: Sheet, personal: Area, master: Area) -> None:
    cell = personal.on("").shifted(2)
    sheet.write(cell.shifted(columns=-1), MASTER_LABEL, styles.LABEL)
    sheet.formula(cell, str(master), sheet.value(master), styles.HEADLINE)
    sheet.flag(cell)


def _attention(fund: ConvertedFund) -> Iterator[tuple[str, Style]]:
    breached, untested, met = (
        [each for each in fund.limits if each.verdict == verdict] for verdict in (BREACHED, NOT_TESTED, MET)
    )
    warnings = [note for note in fund.notes if is_warning(note)]
    yield from ((each.sentence, ALARM) for each in breached)
    yield from map(as_paragraph, warnings[:_MOST_WARNINGS])
    if more := len(warnings[_MOST_WARNINGS:]):
        yield _("Further warnings on the sheet Assumptions: {count}.", count=more), CAUTION
    yield from ((each.sentence, CAUTION) for each in untested)
    if fund.is_synthetic:
        yield labels.SYNTHETIC, CAUTION
    if not breached and not untested:
        yield _("All {count} tested legal limits that apply are met.", count=len(met)), TEXT | styles.GOOD


def _steps(conversion: Conversion) -> list[tuple[str, float]]:
    """The assets, all that goes to nobody's personal capital, and what is left."""
    lines, parts = conversion.balance.lines(), added_parts(conversion)
    kept = [(labels.FIGURES[name][0], lines[name]) for name in ("own_funds", "operational_reserve")]
    kept += [
        (labels.FIGURES["solidarity_reserve"][0], lines["solidarity_reserve"]),
        (_("Compensation not yet granted"), round(lines["compensation"] + parts["compensation"], 2)),
        (_("Guarantees not given by member"), round(lines["guarantees"] + parts["guarantee"], 2)),
    ]
    steps = [(_("Assets"), lines["assets"]), *(step for step in kept if step[1])]
    return [*steps, (labels.PERSONAL_CAPITAL, round(sum(amount for __, amount in steps), 2))]


def _outcome(conversion: Conversion, personal: float, cohorts: list[list[Any]]) -> Iterator[str]:
    balance, members = conversion.balance, sum(row[1] for row in cohorts)
    yield _(
        "The fund has assets of € {assets:,.0f} and a funding ratio of {funding:.1%}, on provisions of "
        "€ {provisions:,.0f}. Of these assets € {personal:,.0f} becomes the personal capital of "
        "{members:,.0f} members.",
        assets=balance.assets / 100,
        funding=balance.funding,
        provisions=balance.provisions,
        personal=personal,
        members=members,
    )
    by_rule = _(
        "The standard rule divides € {capital:,.0f}, which is {ratio:.1%} of the provisions. Its spreading period is "
        "{period} years.",
        capital=balance.allocated / 100,
        ratio=balance.funding_after,
        period=conversion.terms.N,
    )
    ratios = sorted((row[4], row[0]) for row in cohorts if row[4] != "")
    if figure(ratios[0][0], ".1%") == figure(ratios[-1][0], ".1%"):
        yield by_rule
    else:
        (low, least), (high, most) = ratios[0], ratios[-1]
        by_age = _(
            "The age group {most} gets the most, {high:.1%} of its provision, and the group {least} the least, "
            "{low:.1%}.",
            most=most,
            high=high,
            least=least,
            low=low,
        )
        yield join(" ", (by_rule, by_age))
    added = [
        _("{part} of € {amount:,.0f}", part=uncapitalised(labels.PARTS[name]), amount=amount)
        for name, amount in added_parts(conversion).items()
        if amount
    ]
    if added:
        yield _("The personal capital also includes: {parts}.", parts=join("; ", added))


def _add_ratio_chart(sheet: Sheet, place: Area, cohorts: Area) -> None:
    """A line, since columns on an axis that does not start at 0 would exaggerate."""
    ratios = [ratio for (ratio,) in sheet.values(cohorts.column(4)) if ratio != ""]
    low, high = min(ratios), max(ratios)
    step = next((each for each in (0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5) if high - low <= 5 * each), 1.0)
    bounds = step * math.floor(low / step - 0.2), step * math.ceil(high / step + 0.2)
    is_line = len(ratios) > 1
    y = Axis("", "0.0%", *bounds, step) if is_line else Axis("", "0%", minimum=0)
    series = [Series(labels.RATIO, cohorts.column(0), cohorts.column(4))]
    title = _("Capital from the rule / provision, by age")
    add_chart(sheet, place, title, series, Axis(labels.AGE), y, "line" if is_line else "column", _CHART_SIZE)
