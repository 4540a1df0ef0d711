"""Whether the reserve serves every generation (Pw 10d(3), 10e(3), Besluit 1h(2), (3))."""

from collections.abc import Iterator

import numpy as np

from xlpension.display.chart import Chart, Line
from xlpension.display.exhibit import WHOLE, Exhibit, Field
from xlpension.display.palette import GREEN, NAVY, ORANGE
from xlpension.display.report import BREACH, Page, Paragraph
from xlpension.law.limits import NOT_TESTED
from xlpension.messages.language import _, in_context, join
from xlpension.model._settings import named
from xlpension.model.arrays import Columns, rows_of
from xlpension.model.transition import _reserve_test as test
from xlpension.model.transition.market import share
from xlpension.model.transition.plan import Plan
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_report.chart_data import unseen
from xlpension.outputs.transition_report.limits import UNTESTED
from xlpension.outputs.transition_report.parts import EXPECTATIONS, fields

_NAME, _ROOM = "reserve_test", 72
_VERDICTS = {
    test.PASSES: in_context("reserve's test", "passes"),
    test.NO_BETTER: _("not steadier or higher"),
    test.ONLY_PAYS: _("only pays"),
    test.ONLY_GAINS: _("only gains"),
    test.TOO_LATE: NOT_TESTED,
}
_CASES = {"with": _("with the reserve"), "without": _("without it")}
_BORN = (Field(_("born from"), ".0f", "born_from"), Field(_("born up to"), ".0f", "born_to"))
_PAID_IN, _RECEIVED = Field(_("paid in"), WHOLE, "paid_in"), Field(_("received"), WHOLE, "received")
_LEVELS = {"p05": _("pension in bad weather"), "p50": _("expected pension")}
_MEASURES = {
    **{level: (words, WHOLE) for level, words in _LEVELS.items()},
    "fall_chance": (_("yearly chance of a fall"), ".1%"),
    "fall_size": (_("mean size of a fall"), ".1%"),
}


def _says(result: Transition) -> Iterator[Paragraph]:
    if (table := result.tables.get(_NAME)) is None:
        if result.summary["reserve"] or (result.tables["years"]["reserve_p95"] > 0).any():
            sentence = _(
                "Whether the reserve serves all generations (Pw 10d(3), 10e(3)); the setting {setting} tests that.",
                setting=named(Plan, _NAME)[0].title,
            )
            yield UNTESTED, sentence
        return
    for verdict in test.FAILING:
        if (rows := table["verdict"] == verdict).any():
            sentence = _(
                "The reserve's test (Pw 10d(3), 10e(3), Besluit 1h; our reading), born in {years}: {verdict}.",
                years=_birth_years(rows_of(table, rows)),
                verdict=_VERDICTS[verdict],
            )
            yield BREACH, sentence
    passing, tested = (table["verdict"] == test.PASSES).sum(), (table["verdict"] != test.TOO_LATE).sum()
    yield (
        EXPECTATIONS,
        _("{passing} of {tested} tested generations pass the reserve's test.", passing=passing, tested=tested),
    )


def _birth_years(table: Columns) -> str:
    """Adjoining generations make one span."""
    firsts, lasts = table["born_from"], table["born_to"]
    spans = zip(firsts[~np.isin(firsts - 1, lasts)], lasts[~np.isin(lasts + 1, firsts)], strict=True)
    return join(", ", (f"{first}–{last}" for first, last in spans))


def _drawn(result: Transition) -> Columns | None:
    if (table := result.tables.get(_NAME)) is None:
        return None
    table = rows_of(table, table["verdict"] != test.TOO_LATE)
    per_member = {name: share(table[name], table["members"], np.nan) for name in ("paid_in", "received")}
    changes = {level: share(table[f"with_{level}"], table[f"without_{level}"], np.nan) - 1 for level in _LEVELS}
    return {"birth_year": (table["born_from"] + table["born_to"]) / 2, **per_member, **changes}


_CHARTS = (
    Chart(
        _("Market value per member, in euros"),
        [Line("paid_in", _PAID_IN.header, ORANGE), Line("received", _RECEIVED.header, NAVY)],
        ",.0f",
        over="chart_reserve_test",
    ),
    Chart(
        _("What the reserve changes"),
        [Line("p05", _LEVELS["p05"], GREEN), Line("p50", _LEVELS["p50"], NAVY)],
        "+.1%",
        over="chart_reserve_test",
    ),
)
_TABLE = Exhibit(
    _("By generation, entrants included"),
    [
        *_BORN,
        Field(_("verdict"), name="verdict", words=_VERDICTS.get),
        *fields("members", _PAID_IN, _RECEIVED, Field(_("standard error of their difference"), WHOLE, "net_error")),
        *(
            Field(words + ", " + case_words, form, f"{case}_{name}")
            for name, (words, form) in _MEASURES.items()
            for case, case_words in _CASES.items()
        ),
    ],
    tones={words: "bad" if each in test.FAILING else "good" for each, words in _VERDICTS.items()}
    | {NOT_TESTED: "quiet"},
    name=_NAME,
    note=_(
        "Paid in and received are market values for the whole generation. A pension is per member and in today's "
        "prices, as a mean over the years of payment, weighted by survival."
    ),
    room=_ROOM,
)
_PAGE = Page(
    _("Reserve test"),
    _("The reserve's test by generation"),
    _("The plan beside the same plan without opening reserve and levies, if the sheet Plan asks for it."),
    [*_CHARTS, _TABLE, unseen("chart_reserve_test", "birth_year", "paid_in received p05 p50", _ROOM, _drawn)],
    widths=(70, 70, 150, 85, *[95] * 11),
    says=_says,
)
PLACE, PAGES = 35, [_PAGE]
