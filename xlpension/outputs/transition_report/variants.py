"""The plan beside its variants, and the limits that any case breaches."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from xlpension.display.chart import Cell, Chart, Line
from xlpension.display.exhibit import Exhibit, Field
from xlpension.display.report import BREACH, Page, Paragraph
from xlpension.inputs.transition_settings import SETTINGS
from xlpension.law.limits import BREACHED
from xlpension.messages.language import _, figure, in_context, join
from xlpension.model.arrays import Columns, rows_of
from xlpension.model.parameters import Parameter, show
from xlpension.model.transition._cases import further_breaches
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_report import parts
from xlpension.outputs.transition_report.chart_data import unseen
from xlpension.outputs.transition_report.parts import fields, mean_effect

_PLAN, _TITLE = _("the plan"), _("Variants compared")
_LINES = ("plan", *(f"variant_{number}" for number in range(1, 7)))
# The name of a line that is not drawn; a chart would make one up for a blank.
_NO_VARIANT = "–"
_ROOM, _MOST_NAMED, _FEW_COHORTS = 25, 4, 30
_TABLES = {
    "life_cycle": _("life cycle"),
    "compensation_table": _("compensation by age"),
    "priorities": _("priority table"),
}
_SETTINGS = {each.name: each for each in SETTINGS}


def _designs(result: Transition) -> dict[str, Transition]:
    """By name, the plan first; nothing without variants."""
    variants = [each for each in result.variants if not each.is_sensitivity]
    return {_PLAN: result} | {each.name: each for each in variants} if variants else {}


def _says(result: Transition) -> Iterator[Paragraph]:
    by_limit: dict[tuple[str, str], list[str]] = {}
    for case in result.variants:
        for each in further_breaches(case.limits, result.limits):
            by_limit.setdefault((each.limit.article, each.limit.words), []).append(_called(case))
    for (article, words), names in by_limit.items():
        if len(names) > _MOST_NAMED:
            names[_MOST_NAMED - 1 :] = [_("and {count:,} more", count=len(names) - _MOST_NAMED + 1)]
        yield (
            BREACH,
            _("{article} is breached {cases}: {words}.", article=article, words=words, cases=join("; ", names)),
        )
    if designs := _designs(result):
        effects, lowest = ([each.summary[name] for each in designs.values()] for name in ("effect", "lowest_effect"))
        sentence = _(
            "Over the plan and its variants, the effect for all members together lies from {low:+.1%} to {high:+.1%}, "
            "and that of the cohort that is worst off from {worst:+.1%} to {least:+.1%}. See the sheet {sheet}.",
            low=min(effects), high=max(effects), worst=min(lowest), least=max(lowest), sheet=_TITLE,
        )  # fmt: skip
        yield _("Variants"), sentence


def _called(case: Transition) -> str:
    return case.name if case.is_sensitivity else _("in variant '{name}'", name=case.name)


def _change(name: str, value: Any) -> str:
    if (setting := _SETTINGS.get(name)) is None:
        if isinstance(value, float):
            return _("flat rate: {rate:.2%}", rate=value)
        if value is False:
            return _("no {table}", table=_TABLES[name])
        return _("its own {table}", table=_TABLES.get(name, name)) if value is None else str(value)
    if value is None:
        value = setting.blank
    elif isinstance(setting, Parameter):
        value = figure(100 * value, ".6g") + "%" if setting.percent else show(value)
    return join(": ", (setting.words, setting.shown(value)))


def _overview(result: Transition) -> dict[str, Any]:
    if not (designs := _designs(result)):
        return {}
    figures = (each.name for each in _OVERVIEW[1:-1])
    return {name: [each.summary.get(name) for each in designs.values()] for name in figures} | {
        "name": list(designs),
        "changes": [join("; ", (_change(*pair) for pair in each.changes.items())) for each in designs.values()],
    }


def _breaches(result: Transition) -> dict[str, Any]:
    rows = [
        (case.name, each.limit.article, join(": ", (each.limit.words, each.figures)))
        for case in result.variants
        for each in case.limits
        if each.verdict == BREACHED
    ]
    return dict(zip(("name", "article", "limit"), zip(*rows, strict=True), strict=False))


def _by_cohort(result: Transition) -> Columns | None:
    if not (designs := _designs(result)):
        return None
    table = result.tables["variants"]
    is_shown = (table["age"] % parts.STEP == 0) | (len(parts.cohorts(result)["age"]) <= _FEW_COHORTS)
    return rows_of(table, is_shown & np.array([name in designs for name in table["name"]]))


def _pension_change(level: str, cohorts: Columns) -> float:
    """Of these cohorts' pensions together."""
    old, new = (np.nansum(cohorts[f"{contract}_{level}"] * cohorts["members"]) for contract in ("old", "new"))
    return float(new / old - 1) if old else np.nan


def _by_age(measure: Callable[[Columns], float], result: Transition) -> dict[str, Any]:
    ages, tables = np.unique(parts.cohorts(result)["age"]), map(parts.cohorts, _designs(result).values())
    lines = {
        line: [measure(rows_of(table, table["age"] == age)) for age in ages]
        for line, table in zip(_LINES, tables, strict=False)
    }
    return {"age": ages, **lines} if lines else {}


def _names(result: Transition) -> dict[str, list[str]]:
    names = dict(zip(_LINES, _designs(result), strict=False))
    return {line: [names.get(line, _NO_VARIANT)] for line in _LINES} if names else {}


_MEASURES: dict[str, tuple[str, Callable[[Columns], float]]] = {
    "effect": (_("Effect on netto profijt"), mean_effect),
    "p50": (_("Change in the expected pension"), partial(_pension_change, "p50")),
    "p05": (_("Change in the pension in bad weather"), partial(_pension_change, "p05")),
    "p95": (_("Change in the pension in good weather"), partial(_pension_change, "p95")),
}
_DRAWN = [Line(each, Cell("chart_variant_names", each)) for each in _LINES]
_NAME = Field(_("variant"), name="name")
_OVERVIEW = [
    _NAME,
    *fields("funding_ratio effect lowest_effect highest_effect limits_breached outside_bands"),
    Field(_("differs from the plan in"), name="changes"),
]
_COMPARED: list[Exhibit | Chart] = [
    Exhibit(_("All members together"), _OVERVIEW, name="variant_overview", room=_ROOM, lines=3, source=_overview),
    *(
        Chart(title, _DRAWN, "+.0%", over=f"chart_variants_{name}", x_range=parts.ADULT_AGES)
        for name, (title, __) in _MEASURES.items()
    ),
    Exhibit("", [Field(x, name=x) for x in _LINES], name="chart_variant_names", layout="charts", room=1, source=_names),
    *(
        unseen(f"chart_variants_{name}", "age", " ".join(_LINES), parts.AGES, partial(_by_age, measure))
        for name, (__, measure) in _MEASURES.items()
    ),
]
_BY_COHORT = Exhibit(
    _("By status and age"),
    [_NAME, *fields("status age effect effect_error", parts.PENSIONS)],
    name="variant_cohorts",
    note=_("A large fund shows every fifth age; 'xlpension transition' writes all cohorts to a .json."),
    layout="long",
    room=600,
    source=_by_cohort,
)
_BREACHES = Exhibit(
    _("In the variants and sensitivities"),
    [
        Field(in_context("transition", "case"), name="name"),
        Field(_("article"), name="article"),
        Field(_("limit"), name="limit"),
    ],
    name="case_breaches",
    room=60,
    lines=3,
    source=_breaches,
)
_SHEET_OF_COHORTS, _SHEET_OF_BREACHES = _("Variants by age"), _("Breaches by case")
PLACE = 55
PAGES = [
    Page(
        _TITLE,
        _TITLE,
        _("All on the same scenarios. The charts show the first six variants, with all statuses of an age together."),
        _COMPARED,
        widths=(150, *[88] * 6, 330),
        says=_says,
    ),
    Page(_SHEET_OF_COHORTS, _SHEET_OF_COHORTS, "", [_BY_COHORT], widths=(150, 130, 60, *[84] * 8), is_on_screen=False),
    Page(_SHEET_OF_BREACHES, _SHEET_OF_BREACHES, "", [_BREACHES], widths=(230, 150, 580), is_on_screen=False),
]
