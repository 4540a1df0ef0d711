"""The legal limits."""

from collections.abc import Iterator

from xlpension.display.exhibit import Exhibit, Field
from xlpension.display.report import BREACH, Page, Paragraph
from xlpension.law.limits import BREACHED, NOT_TESTED, WORST_FIRST
from xlpension.messages.language import _, capitalised, in_context, join
from xlpension.outputs.conversion_report.limits import NOTE, TITLE
from xlpension.outputs.conversion_report.words import VERDICT_TONES
from xlpension.outputs.transition import Transition

UNTESTED = capitalised(NOT_TESTED)


def _says(result: Transition) -> Iterator[Paragraph]:
    yield from ((BREACH, each.sentence + ".") for each in result.limits if each.verdict == BREACHED)
    if not result.summary["limits_breached"]:
        but = _("The plan itself breaches none of the limits that were tested, but a variant or sensitivity does.")
        yield (
            TITLE,
            but if result.summary.get("cases_with_breach") else _("None of the limits that were tested is breached."),
        )
    if untested := dict.fromkeys(each.limit.article for each in result.limits if each.verdict == NOT_TESTED):
        yield UNTESTED, _("{articles}. The sheet Legal limits says why.", articles=join("; ", untested))


def _findings(result: Transition) -> dict[str, list[str]]:
    found = sorted(result.limits, key=lambda each: WORST_FIRST.index(each.verdict))
    return {
        "verdict": [each.verdict for each in found],
        "article": [each.limit.article for each in found],
        "limit": [each.limit.words for each in found],
        "figures": [each.figures for each in found],
    }


_LIMITS = Exhibit(
    _("Breaches first"),
    [
        Field(_("verdict"), name="verdict"),
        Field(_("article"), name="article"),
        Field(_("limit"), name="limit"),
        Field(in_context("transition", "figures"), name="figures"),
    ],
    tones=VERDICT_TONES,
    name="limits",
    layout="long",
    room=60,
    lines=4,
    source=_findings,
)
PLACE, PAGES = 70, [Page(TITLE, TITLE, NOTE, [_LIMITS], widths=(120, 140, 320, 460), says=_says)]
