"""Whether the Q set gives back today's prices, and the effects as plain means over its scenarios."""

from xlpension.display.exhibit import Exhibit
from xlpension.display.report import Page
from xlpension.messages.language import _
from xlpension.model.cp2022.result import martingale_exhibit
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_report import parts

_TESTS = martingale_exhibit(())


def _tests(result: Transition) -> dict[str, list[object]]:
    rows = martingale_exhibit(result.martingale_tests).rows
    return {each.name: [row[at] for row in rows] for at, each in enumerate(_TESTS.fields)}


_PARTS = [
    Exhibit(
        _TESTS.title,
        _TESTS.fields,
        tones=_TESTS.tones,
        name="martingale_tests",
        note=_("Only for a Q set from a file. The noise is three standard errors."),
        room=24,
        source=_tests,
    ),
    Exhibit(
        _("The effect and the plain effect"),
        parts.fields(parts.COHORT, "members effect effect_error effect_plain"),
        name="plain_effects",
        note=_("The plain effect is the mean that the law describes. It has more noise, and any bias of the set."),
        layout="long",
        room=parts.COHORTS,
        source=parts.cohorts,
    ),
]
_NOTE = _("Under Q the mean discounted value of each asset should be its price today. The effect corrects for any gap.")
PLACE, PAGES = 82, [Page(_("Q set"), _("The risk-neutral scenarios"), _NOTE, _PARTS, widths=(230, *[102] * 6))]
