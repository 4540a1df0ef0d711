"""What was read and assumed."""

from collections.abc import Sequence

from xlpension.display.exhibit import Exhibit
from xlpension.display.report import PROSE, WARNING, Page, as_columns
from xlpension.messages.language import _, capitalised
from xlpension.messages.notes import is_warning, warnings_first
from xlpension.outputs.transition import Transition
from xlpension.outputs.transition_report.chart_data import CURVE


def _notes(result: Transition) -> dict[str, Sequence[str]]:
    notes = [(WARNING if is_warning(x) else _("Notes"), capitalised(x) + ".") for x in warnings_first(result.notes)]
    return as_columns([*notes, *(("SHA-256", f"{name}: {digest}") for name, digest in result.checksums)])


_NOTES = Exhibit("", PROSE, tones={WARNING: "doubt"}, name="notes", layout="prose", room=200, source=_notes)
_NOTE = _("What was read and assumed. The sheets Plan, Tables by age and Fund have every setting.")
PLACE, PAGES = (
    90,
    [Page(_("Assumptions"), _("Assumptions"), _NOTE, [_NOTES, CURVE], widths=(125, 799), is_on_screen=False)],
)
