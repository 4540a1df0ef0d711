"""What other funding ratios and spreading periods would give."""

from collections.abc import Iterator

import numpy as np

from xlpension.display.chart import Chart, Line
from xlpension.display.exhibit import PERCENT, Exhibit, Field
from xlpension.display.report import Page
from xlpension.messages.language import _, figure
from xlpension.model.standard_rule import summaries
from xlpension.outputs.conversion_report import words
from xlpension.outputs.conversion_report.groups import CHART_ROWS, by_age
from xlpension.outputs.converted_fund import ConvertedFund

_FUNDINGS, _PERIODS = (0.9, 1.0, 1.1, 1.2, 1.3), (1, 5, 10, 15, 20)
# The columns by spreading period start at the same place, however many funding ratios there are.
_FUNDING_COLUMNS = 7


def _parts(fund: ConvertedFund) -> Iterator[Exhibit]:
    conversion, present = fund.conversion, fund.by_cohort["members"] > 0
    funding, period = conversion.balance.funding, conversion.terms.N
    fundings = sorted([funding, *(each for each in _FUNDINGS if abs(each - funding) > 5e-4)])
    results = {n: summaries.alternatives(conversion, n, fundings) for n in sorted({period, *_PERIODS})}
    names = [figure(each, ".1%") for each in fundings]
    by_funding = dict(zip(names, results[period][1][present].T, strict=True))
    by_period = {f"N = {n}": ratios[present, fundings.index(funding)] for n, (__, ratios) in results.items()}
    titles = _("By funding ratio, at N = {period}", period=period), _("By spreading period, at today's funding")
    charts = []
    for title, ratios in zip(titles, (by_funding, by_period), strict=True):
        lowest = float(np.floor(10 * np.nanmin(list(ratios.values()))) / 10)
        charts.append(Chart(title, [Line(x, x) for x in ratios], minimum=lowest, kind="line", rows=CHART_ROWS))
    fields = [Field(words.AGE, name="group", words=words.group_name), *(Field(x, ".1%", x) for x in by_funding)]
    fields += [Field("", ".1%")] * (_FUNDING_COLUMNS - len(by_funding)) + [Field(x, ".1%", x) for x in by_period]
    for first, title in zip((1, 1 + _FUNDING_COLUMNS), titles, strict=True):
        fields[first] = fields[first]._replace(group=title)
    columns = {"group": by_age(fund)["group"], **by_funding, **by_period}
    yield Exhibit(words.RATIO, fields, name="alternatives", charts=charts).holding(columns)
    rows = [[name, *adjustments] for name, (adjustments, __) in zip(by_period, results.values(), strict=True)]
    yield Exhibit(words.FIGURES["x"].header, [Field(""), *(Field(each, PERCENT) for each in names)], rows)


_TITLE = _("Alternatives")
_NOTE = _("By the rule and any catch-up, with the same deductions or the priority table's. Blank: no outcome.")
PLACE, PAGES = 40, [Page(_TITLE, _TITLE, _NOTE, (), widths=(150, *[68] * 13), is_on_screen=False, parts_for=_parts)]
