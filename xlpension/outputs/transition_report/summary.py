"""The first page: what is wrong, the conclusions of all pages in sentences, and the key figures."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlpension.display.exhibit import WHOLE, Exhibit, Field
from xlpension.display.report import BREACH, INVENTED, PROSE, WARNING, Paragraph, as_columns, conclusions
from xlpension.messages.language import _, capitalised
from xlpension.outputs.converted_fund import is_invented
from xlpension.outputs.reading_page import MARK, warnings_for_the_board
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_report import chart_data, sensitivities
from xlpension.outputs.transition_report.limits import UNTESTED
from xlpension.outputs.transition_report.parts import EXPECTATIONS, OUTCOME, OUTSIDE, by_status, fields, for_the_board
from xlpension.outputs.transition_words import FIELDS

BASIS, _SCENARIOS = _("Basis"), _("Scenarios")
_FIRST, _LAST = (BREACH, OUTSIDE, BASIS, OUTCOME, EXPECTATIONS), (UNTESTED, WARNING, _SCENARIOS)
"""The order of the headings. Any others come in between."""
# More would push the board's set beyond six pages.
_MOST_WARNINGS = 6


def marks(result: Transition) -> Iterator[str]:
    """They stand beside the title of each page for the board."""
    return (mark for mark, __ in _basis(result))


def _basis(result: Transition) -> Iterator[tuple[str, str]]:
    """Each mark, with the sentence that explains it."""
    if is_invented(result.notes):
        yield INVENTED, _("The members, the mortality table or the curve are invented: not for decisions.")
    if not result.reading.is_confirmed:
        yield MARK, capitalised(result.reading.headline)
    if result.summary["fund"] == "closed":
        yield (
            _("Closed fund"),
            _("The fund is taken as closed, since no member has a pension base: only accrued pensions are compared."),
        )
    elif not len(result.tables["entrants"]["year"]):
        yield _("No entrants"), _("Today's employees go on accruing, but the fund is taken as closed to new members.")


def _story(result: Transition) -> dict[str, Sequence[str]]:
    def rank(paragraph: Paragraph) -> tuple[int, int]:
        heading = paragraph[0]
        if heading in _FIRST:
            return 0, _FIRST.index(heading)
        return (2, _LAST.index(heading)) if heading in _LAST else (1, 0)

    return as_columns(sorted(conclusions(__package__, result), key=rank))


def _says(result: Transition) -> Iterator[Paragraph]:
    yield from ((BASIS, sentence) for __, sentence in _basis(result))
    warnings = [note for note in warnings_for_the_board(result.notes, result.reading) if not is_invented([note])]
    yield from ((WARNING, capitalised(note) + ".") for note in warnings[:_MOST_WARNINGS])
    if more := len(warnings[_MOST_WARNINGS:]):
        yield WARNING, _("Further warnings on the sheet Assumptions: {count}.", count=more)
    summary, generated, of_dnb = result.summary, _("generated, not DNB's set"), _("from DNB's set")
    q, p = (generated if summary[name] == "generated" else of_dnb for name in ("q_paths", "p_paths"))
    yield _SCENARIOS, _("Market values: {count:,} risk-neutral paths, {source}.", count=summary["scenarios"], source=q)
    count = summary["p_scenarios"]
    yield _SCENARIOS, _("Pension expectations: {count:,} real-world paths, {source}.", count=count, source=p)


_STORY = Exhibit(
    "",
    PROSE,
    tones={BREACH: "bad", OUTSIDE: "bad", BASIS: "doubt", WARNING: "doubt", UNTESTED: "doubt"},
    name="story",
    layout="prose",
    room=120,
    source=_story,
)
_FIGURES = Exhibit(
    _("Key figures"),
    fields(
        "members provisions funding_ratio assets",
        Field(_("of the assets: personal capital"), WHOLE, "capital"),
        Field(_("of the assets: compensation"), WHOLE, "compensation"),
        Field(_("of the assets: reserve"), WHOLE, "reserve"),
        Field(_("of the assets: held back"), WHOLE, "held_back"),
        Field(_("effect for all members together"), FIELDS["effect"].form, "effect"),
        "effect_error lowest_effect highest_effect largest_effect_error limits_breached",
    ),
    name="figures",
    layout="figures",
    charts=[by_status(_("Effect on netto profijt"), "effect")],
    source=lambda result: {name: [value] for name, value in result.summary.items()},
)
_PAGE = for_the_board(
    _("Effects of the transition"),
    _("The old scheme against the new. These figures inform a transition plan; they do not certify it."),
    _STORY,
    _FIGURES,
    # The released order of the hidden sheet; the chart data of other pages come after these.
    *chart_data.BY_AGE_AND_YEAR,
    *sensitivities.CHART_DATA,
    chart_data.LIFE_CYCLE,
    says=_says,
)
_NOTHING_YET = [(WARNING, _("Nothing has been calculated yet. Press Calculate transition."))]
NOT_CALCULATED = replace(_PAGE, parts=[replace(_STORY, rows=_NOTHING_YET), *_PAGE.parts[1:]])
PLACE, PAGES = 0, [_PAGE]
