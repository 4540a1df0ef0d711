"""The button that reconciles two files."""

from xlpension.messages.language import _
from xlpension.model.parameters import IN_EUROS, Parameter
from xlpension.workbook.buttons import Button

RECONCILE = Button(
    "XlpensionReconcile",
    _("Reconcile"),
    _("Compares a result with the administrator's, member by member, and writes a report."),
)
TOLERANCE = Parameter(
    "tolerance", _("tolerance in euros a person"), 0.01, 0, 1e6, unit=IN_EUROS,
    help=_("Two amounts agree if they differ by at most this."),
)  # fmt: skip
RELATIVE_TOLERANCE = Parameter(
    "relative_tolerance", _("tolerance as a percentage, instead"), 0, 0, 0.5, percent=True,
    help=_("Above 0, two amounts agree if they differ by at most this share."),
)  # fmt: skip
