"""The totals by age and by status."""

from collections.abc import Iterator

import numpy as np

from xlpension.display.chart import Chart, Line, Shade
from xlpension.display.exhibit import EUROS, PERCENT, WHOLE, Exhibit, Field
from xlpension.display.palette import ORANGE
from xlpension.display.report import Page
from xlpension.messages.language import _
from xlpension.model.arrays import Columns, rows_of
from xlpension.model.standard_rule import summaries
from xlpension.outputs.conversion_report import words
from xlpension.outputs.converted_fund import ConvertedFund

CHART_ROWS = 16
_BENEFIT = _("Nominal benefit / today's pension")
_NOTE = _("Any benefits are at the pension date, nominal and stylised: not the legal scenario amounts.")


def by_age(fund: ConvertedFund) -> Columns:
    """The groups that have members."""
    return rows_of(fund.by_cohort, fund.by_cohort["members"] > 0)


def _table(name: str, heading: str, totals: Columns, *charts: Chart) -> Exhibit:
    fields = {
        "group": Field(heading, words=words.group_name),
        "members": Field(words.MEMBERS, WHOLE),
        "provision": Field(words.PROVISION, EUROS),
        "capital": Field(words.CAPITAL, EUROS),
        "ratio": Field(words.RATIO, PERCENT),
        **{each: Field(label, ".1%") for each, label in words.BENEFITS.items() if each in totals},
    }
    if abs(totals["personal_capital"].sum() - totals["capital"].sum()) >= 0.005:
        fields["personal_capital"] = Field(words.PERSONAL_CAPITAL, EUROS)
    sums = {each: float(totals[each].sum()) for each, field in fields.items() if field.form in (WHOLE, EUROS)}
    total = {"group": _("Total"), "ratio": sums["capital"] / sums["provision"], **sums}
    amounts = [Line(each, fields[each].header) for each in ("provision", "capital")]
    charts = (Chart(_("Provision and capital"), amounts, WHOLE, 0, kind="column", rows=CHART_ROWS), *charts)
    return Exhibit.of_columns("", totals, fields, name=name, charts=charts, total=list(map(total.get, fields)))


def _benefits(totals: Columns) -> Chart:
    lines = [Line(name, label) for name, label in words.BENEFITS.items() if name in totals]
    return Chart(
        _BENEFIT if lines else words.RATIO, lines or [Line("ratio", words.RATIO)], kind="line", rows=CHART_ROWS
    )


def _ages(fund: ConvertedFund) -> Iterator[Exhibit]:
    """Only the ages before the pension date have bad and good weather, and so a band."""
    totals, chart = by_age(fund), _benefits(by_age(fund))
    rows = np.flatnonzero(np.isfinite(totals.get("bad_weather_benefit", np.zeros(0))))
    if len(rows) > 1 and rows[-1] - rows[0] < len(rows):
        band = Shade(_("Bad to good weather"), "bad_weather_benefit", "good_weather_benefit")
        lines = [Line("expected_benefit", _("Mean"), shades=[band]), Line("first_benefit", _("First benefit"), ORANGE)]
        chart = chart._replace(lines=lines)
    yield _table("by_age", words.AGE, totals, chart)


def _statuses(fund: ConvertedFund) -> Iterator[Exhibit]:
    totals = summaries.by_status(fund.conversion)
    totals = rows_of(totals, totals["members"] > 0)
    yield _table("by_status", _("Status"), totals, _benefits(totals)._replace(kind="column", minimum=0))


_WIDTHS = (130, 90, 125, 125, *[105] * 4, 135)
PLACE = 30
PAGES = [
    Page(_("By age"), _("By age"), _NOTE, (), widths=_WIDTHS, parts_for=_ages),
    Page(_("By status"), _("By status"), _NOTE, (), widths=_WIDTHS, parts_for=_statuses, is_on_screen=False),
]
