"""What each cohort starts with: its capital and its compensation."""

import numpy as np

from xlpension.display.chart import Chart, Line
from xlpension.display.exhibit import PERCENT, WHOLE, Exhibit, Field
from xlpension.display.palette import NAVY, ORANGE
from xlpension.display.report import Page
from xlpension.messages.language import _, in_context
from xlpension.model.arrays import Columns
from xlpension.model.transition.market import share
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_report import parts
from xlpension.outputs.transition_report.parts import cohorts, fields
from xlpension.outputs.transition_words import FIELDS

_GRANTED = Field(_("granted"), WHOLE, "granted")


def _capital(result: Transition) -> Columns:
    table = cohorts(result)
    return table | {"ratio": share(table["capital"], table["provision"], np.nan)}


def _compensation(result: Transition) -> Columns:
    table = result.tables["compensation"]
    granted = (table["age"][:, None] == cohorts(result)["age"]) @ cohorts(result)["compensation"]
    if not table["pension_base"].any() and not granted.any():
        return {}
    return table | {"granted": granted, "granted_rate": share(granted, table["pension_base"], np.nan)}


_CAPITAL = Exhibit(
    parts.BY_COHORT,
    fields(
        parts.COHORT,
        "provision capital",
        Field(_("capital / provision"), ".1%", "ratio"),
        "compensation inclusive_old_value inclusive_effect inclusive_effect_error",
    ),
    name="capital",
    charts=[parts.by_status(_("Capital / provision"), "ratio", ".1%")],
    layout="long",
    room=parts.COHORTS,
    source=_capital,
)
_LOSS_AND_GRANT = [Line("need", FIELDS["need"].header, ORANGE), Line("granted", _GRANTED.header, NAVY)]
_COMPENSATION = Exhibit(
    _("In euros for all employees of an age"),
    fields(
        "age pension_base accrual_value contribution_value need suggested suggested_rate",
        _GRANTED,
        Field(_("as a share of the pension base"), PERCENT, "granted_rate"),
    ),
    name="compensation",
    note=_("The suggestion is that loss, scaled to the compensation depot if there is one. The law sets no amount."),
    charts=[Chart(_("Loss and compensation, in euros"), _LOSS_AND_GRANT, WHOLE, 0, kind="column")],
    layout="long",
    room=parts.AGES,
    source=_compensation,
)
PLACE = 40
PAGES = [
    Page(
        in_context("transition", "Starting capital"),
        _("From provision to capital"),
        _("In euros for the whole cohort. The inclusive market value is tested only under the vba-methode."),
        [_CAPITAL],
        widths=parts.WIDTHS,
    ),
    Page(
        _("Compensation"),
        _("Compensation by age"),
        _("The loss is the value of the remaining old accrual less that of the remaining contributions, if positive."),
        [_COMPENSATION],
        widths=(60, 125, *[98] * 4, 125, 95, 125),
    ),
]
