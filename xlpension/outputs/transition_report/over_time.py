"""The pension of some chosen ages through its years of payment, and an entrant's chance of the pension objective."""

from collections.abc import Iterator
from functools import partial

from xlpension.display.chart import Cell, Chart
from xlpension.display.exhibit import PERCENT, Exhibit, Field
from xlpension.display.report import Page, Paragraph
from xlpension.messages.language import _
from xlpension.model.arrays import Columns, rows_of
from xlpension.model.standard_rule.terms import SOLIDARITY
from xlpension.model.transition._followed import YEARS_FOLLOWED
from xlpension.model.transition.plan import Plan
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_report import parts
from xlpension.outputs.transition_report.chart_data import unseen
from xlpension.outputs.transition_report.limits import UNTESTED
from xlpension.outputs.transition_report.parts import CONTRACT_COLOURS, fields
from xlpension.outputs.transition_words import CONTRACT_WORDS, LEVEL_WORDS, in_words

_SLOTS, _ROOM = range(len(Plan().shown_ages)), YEARS_FOLLOWED + 1
_DRAWN = f"label {parts.PENSIONS}"


def _of_slot(slot: int, result: Transition) -> Columns | None:
    if not (table := result.tables.get("over_time")):
        return None
    cohorts = list(dict.fromkeys(zip(table["age"].tolist(), table["status"].tolist(), strict=True)))
    if slot >= len(cohorts):
        return None
    rows = rows_of(table, (table["age"] == cohorts[slot][0]) & (table["status"] == cohorts[slot][1]))
    return rows | {"label": parts.axis_labels(rows["age_then"])}


def _names(result: Transition) -> dict[str, list[str]]:
    """A chart's title cannot follow the result, so its legend tells whose pension it is."""
    names = {}
    for slot in _SLOTS:
        rows = _of_slot(slot, result)
        for contract, words in CONTRACT_WORDS.items():
            name = rows and _(
                "{contract}: {status}, now {age}",
                contract=words,
                status=in_words(str(rows["status"][0])),
                age=rows["age"][0],
            )
            names[f"{contract}_{slot}"] = [name or "–"]
    return names


def _chart(slot: int) -> Chart:
    lines = [
        parts.fan(contract, colour, CONTRACT_WORDS[contract] + ", ")._replace(
            label=Cell(_NAMES.name, f"{contract}_{slot}")
        )
        for contract, colour in CONTRACT_COLOURS.items()
    ]
    title = _("Chosen age {number}: euros a year", number=slot + 1)
    return Chart(title, lines, ",.0f", 0, over=f"chart_over_time_{slot + 1}", rows=17)


def _says(result: Transition) -> Iterator[Paragraph]:
    if table := result.tables.get("objective"):
        old, new = (dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True))
        sentence = _(
            "Someone who joins at {age} reaches a first pension of {objective:.0%} of the mean pension base with a "
            "chance of {chance:.1%} (standard error {chance_error:.1%}; {old:.1%} in the old scheme). The median is "
            "{p50:.0%}.",
            age=result.plan.entry_age,
            old=old["chance"],
            **new,
        )
        yield parts.EXPECTATIONS, sentence
    elif result.summary["contract"] == SOLIDARITY and result.summary["fund"] == "open":
        yield (
            UNTESTED,
            _("The chance of the pension objective (Pw 10a(1)) needs entrants who retire within the horizon."),
        )


_NAMES = Exhibit(
    "",
    [Field(name, name=name) for name in (f"{contract}_{slot}" for slot in _SLOTS for contract in CONTRACT_WORDS)],
    name="chart_over_time_names",
    layout="charts",
    room=1,
    source=_names,
)
_OVER_TIME = Page(
    _("Over time"),
    _("Pensions over time, old beside new"),
    _(
        "Per member and in today's prices: the median, and the band from bad to good weather. The plan chooses the "
        "ages."
    ),
    [
        *map(_chart, _SLOTS),
        Exhibit(
            _("By year of payment"),
            fields("status age year age_then", parts.PENSIONS),
            name="over_time",
            layout="long",
            room=len(_SLOTS) * _ROOM,
        ),
        _NAMES,
        *(unseen(f"chart_over_time_{slot + 1}", "age_then", _DRAWN, _ROOM, partial(_of_slot, slot)) for slot in _SLOTS),
    ],
    widths=parts.WIDTHS,
)
_OBJECTIVE = Page(
    _("Objective"),
    _("The chance of the pension objective"),
    _("For someone who joins at the age of entry: the first pension in today's prices, over the mean pension base."),
    [
        Exhibit(
            _("Old beside new (Pw 10a(1), Besluit 1c(1))"),
            fields(
                "contract",
                Field(_("pension objective"), ".1%", "objective"),
                Field(_("chance of reaching it"), ".1%", "chance"),
                Field(_("standard error"), PERCENT, "chance_error"),
                *(Field(words, ".1%", level) for level, words in LEVEL_WORDS.items()),
            ),
            name="objective",
            room=len(CONTRACT_WORDS),
        )
    ],
    widths=[120] * 7,
    says=_says,
)
PLACE, PAGES = 25, [_OVER_TIME, _OBJECTIVE]
