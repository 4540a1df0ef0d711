"""The page on how the member file was read. The reports of a conversion and of a transition both have it."""

from typing import Any

from xlpension.display.exhibit import WHOLE, Exhibit, Field
from xlpension.display.report import Page
from xlpension.inputs.reading import Reading
from xlpension.messages.language import _, in_context
from xlpension.messages.notes import is_warning, warning

MARK = _("Proposed reading")
_TITLE = in_context("reading", "Reading")
_MOST_STAKES, _MOST_LINES = 60, 600


def _stakes(result: Any) -> dict[str, list[Any]]:
    stakes = result.reading.stakes[:_MOST_STAKES]
    return {name: [getattr(each, name) for each in stakes] for name in ("column", "treatment", "euros", "details")}


def _mapping(result: Any) -> dict[str, list[Any]]:
    reading = result.reading
    lines = [*reading.checks(), *(reading.mapping.lines() if reading.mapping else ())][:_MOST_LINES]
    return {"item": [item for item, __ in lines], "meaning": [meaning for __, meaning in lines]}


STAKES = Exhibit(
    _("What the proposed reading left out or added up"),
    [
        Field(_("Column"), name="column"),
        Field("", name="treatment"),
        Field(_("Euros at stake"), WHOLE, "euros"),
        Field(_("Contents"), name="details"),
    ],
    name="at_stake",
    source=_stakes,
    room=_MOST_STAKES,
    lines=4,
)
_MAPPING = Exhibit(
    _("The mapping and its control totals"),
    [Field("", name="item"), Field("", name="meaning")],
    name="mapping",
    source=_mapping,
    room=_MOST_LINES,
)
PAGE = Page(_TITLE, _("How the member file was read"), "", [STAKES], widths=(190, 170, 110, 450))
MAPPING_PAGE = Page(_("Mapping used"), _("Mapping used"), "", [_MAPPING], widths=(360, 560), is_on_screen=False)


def warnings_for_the_board(notes: tuple[str, ...], reading: Reading) -> list[str]:
    """Of all that is at stake only the largest, or it would push the other warnings off the page."""
    smaller = [each.note for each in reading.stakes[1:]]
    warnings: list[str] = [note for note in notes if is_warning(note) and note not in smaller]
    if smaller:
        more = _(
            "{note}; the sheet {sheet} has {count} smaller {count:stake|stakes}",
            note=reading.stakes[0].note,
            sheet=_TITLE,
            count=len(smaller),
        )
        warnings[warnings.index(reading.stakes[0].note)] = warning(more)
    return warnings
