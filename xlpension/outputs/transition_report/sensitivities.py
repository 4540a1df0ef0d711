"""The same plan at other funding ratios and on other curves."""

from typing import Any

import numpy as np

from xlpension.display.chart import Cell, Chart, Line
from xlpension.display.exhibit import Exhibit, Field
from xlpension.display.report import Page
from xlpension.messages.language import _, figure
from xlpension.model.arrays import Columns, rows_of
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_report import parts
from xlpension.outputs.transition_report.chart_data import unseen
from xlpension.outputs.transition_report.parts import fields, mean_effect

# A workbook that has no sensitivities still draws this line, or the board would get two empty charts.
_PLAN = Line("plan", _("the plan"), over="chart_plan")
Case = tuple[float, float]
"""A funding ratio and a shift of the curve."""
_LINES = ("plan", "lowest_funding", "highest_funding", "lower_curve", "higher_curve")
# The name of a line that is not drawn; a chart would make one up for a blank.
_NO_CASE = "–"
_FEW_COHORTS = 30


def _cases(result: Transition) -> dict[Case, Columns]:
    """The cohorts of each case, the plan itself first."""
    if not (table := result.tables.get("sensitivities")):
        return {}
    cases = {(result.summary["funding_ratio"], 0.0): parts.cohorts(result)}
    for funding, shift in dict.fromkeys(zip(table["funding"].tolist(), table["curve_shift"].tolist(), strict=True)):
        cases.setdefault(
            (funding, shift), rows_of(table, (table["funding"] == funding) & (table["curve_shift"] == shift))
        )
    return cases


def _overview(result: Transition) -> dict[str, Any]:
    rows = [
        (*case, mean_effect(each), np.nanmin(each["effect"]), np.nanmax(each["effect"]))
        for case, each in _cases(result).items()
    ]
    return dict(zip((each.name for each in _OVERVIEW), zip(*rows, strict=True), strict=False))


def _by_cohort(result: Transition) -> Columns | None:
    table, is_small = result.tables.get("sensitivities"), len(parts.cohorts(result)["age"]) <= _FEW_COHORTS
    return rows_of(table, table["age"] % parts.STEP == 0) if table and not is_small else table


def _drawn(result: Transition) -> dict[str, Case]:
    cases = list(_cases(result))
    fundings = sorted(case for case in cases[1:] if not case[1])
    chosen = (
        cases[:1],
        fundings[:1],
        fundings[1:][-1:],
        [x for x in cases if x[1] < 0],
        [x for x in cases if x[1] > 0],
    )
    return {line: found[0] for line, found in zip(_LINES, chosen, strict=True) if found}


def _names(result: Transition) -> dict[str, list[str]]:
    def name(line: str, funding: float, shift: float) -> str:
        return _("the plan") if line == "plan" else figure(shift, "+.2%") if shift else figure(funding, ".1%")

    return {line: [_NO_CASE] for line in _LINES} | {x: [name(x, *case)] for x, case in _drawn(result).items()}


def _by_age(result: Transition) -> dict[str, Any]:
    cases, ages = _cases(result), np.unique(parts.cohorts(result)["age"])
    lines = {
        line: [mean_effect(rows_of(cases[case], cases[case]["age"] == age)) for age in ages]
        for line, case in _drawn(result).items()
    }
    return {"age": ages, **lines} if lines else {}


def _plan_by_age(result: Transition) -> dict[str, Any]:
    table = parts.cohorts(result)
    ages = np.unique(table["age"])
    return {"age": ages, "plan": [mean_effect(rows_of(table, table["age"] == age)) for age in ages]}


def _chart(title: str, *lines: str) -> Chart:
    drawn = [_PLAN, *(Line(each, Cell("chart_case_names", each)) for each in lines)]
    return Chart(title, drawn, "+.0%", over="chart_cases", x_range=parts.ADULT_AGES)


CHART_DATA = (
    Exhibit("", [Field(x, name=x) for x in _LINES], name="chart_case_names", layout="charts", room=1, source=_names),
    unseen("chart_cases", "age", " ".join(_LINES), parts.AGES, _by_age),
)
_OVERVIEW = fields("funding curve_shift effect lowest_effect highest_effect")
_CHARTS = (
    _chart(_("Effect by funding ratio"), "lowest_funding", "highest_funding"),
    _chart(_("Effect by shift of the curve"), "lower_curve", "higher_curve"),
)
_NOTE = _("The same plan at other funding ratios and on other curves, if the sheet Plan asks for them.")


def _all_members(name: str) -> Exhibit:
    note = _("The first row is the plan itself.")
    return Exhibit(_("All members together"), _OVERVIEW, name=name, note=note, room=7, source=_overview)


_BY_COHORT = Exhibit(
    _("By status and age"),
    fields("funding curve_shift status age effect effect_error old_p05 new_p05 old_p50 new_p50"),
    name="case_cohorts",
    note=_("A large fund shows every fifth age; 'xlpension transition' writes all cohorts to a .json."),
    layout="long",
    room=600,
    source=_by_cohort,
)
PLACE = 50
PAGES = [
    parts.for_the_board(_("If things turn out otherwise"), _NOTE, *_CHARTS, _all_members("board_cases")),
    Page(
        _("Sensitivities"),
        _("Sensitivities"),
        _NOTE,
        [*_CHARTS, _all_members("cases"), _BY_COHORT, unseen("chart_plan", "age", "plan", parts.AGES, _plan_by_age)],
        widths=(100, 95, 130, 70, 80, 97, *[88] * 4),
        is_on_screen=False,
    ),
]
