"""The workbook of the collective payout pool."""

from xlpension.messages.language import _
from xlpension.model.collective.presentation import PRESENTATION
from xlpension.model.simulations import COLLECTIVE
from xlpension.workbook.conversion.buttons import LOAD_MORTALITY
from xlpension.workbook.simulation import pool_inputs
from xlpension.workbook.simulation.buttons import LOAD_POOL
from xlpension.workbook.simulation.layout import Layout
from xlpension.workbook.simulation.pool_design import add_closed_forms

LAYOUT = Layout(
    COLLECTIVE,
    _("Collective payout"),
    PRESENTATION,
    add_closed_forms=add_closed_forms,
    own_tables=pool_inputs.TABLES,
    buttons=(LOAD_POOL, LOAD_MORTALITY),
    units={
        "premium": "λσ",
        "vaste_daling": _("if uniform"),
        "w": _("as constant mix"),
        "inflow": _("of the capital"),
    },
    about=(
        (
            _("Method"),
            _(
                "The pool reserves capital by horizon and shares out each excess return with weights q = min(h, N)/N "
                "(Bonekamp, Bovenberg, Nijman and Werker 2016). The sustainable policy holds w = Λω, so the "
                "benefit's risk does not depend on the ages; with the vaste daling X = q·ω·λσ it is flat in "
                "expectation, if returns are independent and the rate is constant. The pool is one member, closed, "
                "or open to entrants."
            ),
        ),
        (
            _("Example"),
            _("The example members and the example table are invented. Load your own with the buttons."),
        ),
    ),
)
