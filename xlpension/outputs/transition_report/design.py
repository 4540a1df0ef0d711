"""The spreading period and compensation that were solved for."""

from collections.abc import Iterator

import numpy as np

from xlpension.display.exhibit import Exhibit
from xlpension.display.report import PROSE, Page, Paragraph, as_columns
from xlpension.messages.language import _, in_context, join
from xlpension.model.arrays import Columns, rows_of
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_report import parts
from xlpension.outputs.transition_report.parts import fields

_DESIGN = in_context("transition", "Design")


def _says(result: Transition) -> Iterator[Paragraph]:
    summary = result.summary
    if "design_found" not in summary:
        return
    assert result.plan.band is not None
    low, high = result.plan.band
    bounds = (_("at least {low:+.2%}", low=low), _("at most {high:+.2%}", high=high))
    values = {
        "band": join(_(" and "), (words for words, x in zip(bounds, (low, high), strict=True) if np.isfinite(x))),
        "years": summary["design_N"],
        "cost": summary["design_cost"],
    }
    found = _(
        "The cheapest lawful design with an effect of {band} for every cohort has a spreading period of {years} "
        "{years:year|years} and € {cost:,.0f} of compensation. All exhibits show that design.",
        **values,
    )
    nearest = _(
        "No lawful design gives every cohort an effect of {band}. The nearest, with a spreading period of {years} "
        "{years:year|years} and € {cost:,.0f} of compensation, leaves {count} {count:cohort|cohorts} outside. The "
        "exhibits show the plan as given.",
        count=summary["cohorts_outside_band"],
        **values,
    )
    yield _DESIGN, found if summary["design_found"] else nearest


def _compensated(result: Transition) -> Columns:
    return rows_of(design, design["compensation"] > 0) if (design := result.tables.get("design")) else {}


_PARTS = [
    Exhibit("", PROSE, name="design_story", layout="prose", room=4, source=lambda result: as_columns(_says(result))),
    Exhibit(
        _("Compensation in the design"),
        fields("age compensation compensation_rate"),
        name="design",
        room=parts.AGES,
        source=_compensated,
    ),
    Exhibit(
        _("Cohorts outside the band"),
        fields(parts.COHORT, "effect lowest_effect highest_effect beyond_reach"),
        name="outside_band",
        note=_("The lowest and highest effect are those that any lawful design could give the cohort."),
        room=parts.COHORTS,
    ),
]
_NOTE = _("Solved only if the sheet Plan has a lowest or highest effect.")
PLACE, PAGES = 60, [Page(_DESIGN, _("The solved design"), _NOTE, _PARTS, widths=(130, *[132] * 6), says=_says)]
