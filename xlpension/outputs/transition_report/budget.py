"""Where the assets go, and whether that adds up."""

from xlpension.display.exhibit import Exhibit
from xlpension.display.report import Page
from xlpension.messages.language import _, in_context
from xlpension.outputs.transition_report.parts import YEARS, fields, some_years

_TITLE = _("The budget identity")
_PARTS = [
    Exhibit(
        _("Where the assets go"), fields("group old_net new_net effect_eur effect_eur_error"), name="totals", room=8
    ),
    Exhibit(
        _TITLE,
        fields("contract assets contributions benefits final_assets gap gap_error residual"),
        name="budget",
        note=_(
            "The gap is benefits and final assets less assets and contributions. Only chance should keep it from zero."
        ),
        room=2,
    ),
    Exhibit(
        _("Future entrants, by the year in which they join"),
        fields("year members old_net new_net effect effect_error"),
        name="entrants",
        layout="long",
        room=YEARS,
        source=lambda result: some_years(result.tables["entrants"]),
    ),
]
_NOTE = _("Market values in euros. What one group gains, another loses: the effects add up to zero.")
PLACE, PAGES = 80, [Page(in_context("transition", "Budget"), _TITLE, _NOTE, _PARTS, widths=(170, *[102] * 6, 135))]
