"""What makes a result show itself in a notebook."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from xlpension.language import _, command_line_language, say
from xlpension.notes import CALCULATED_WITH, is_warning

if TYPE_CHECKING:
    from xlpension.display.exhibit import Exhibit
    from xlpension.display.plots import Plot


class Displayed:
    def exhibits(self) -> Sequence["Exhibit"]:
        raise NotImplementedError

    def plots(self) -> Sequence["Plot"]:
        raise NotImplementedError

    def plot(self, language: str | None = None) -> Any:
        """The main charts, as a matplotlib figure."""
        from xlpension.display.plots import draw

        return draw(self.plots(), language or command_line_language())

    def _repr_html_(self) -> str:
        from html import escape

        language = command_line_language()
        warnings = (_("WARNING: {note}", note=note) for note in getattr(self, "notes", ()) if is_warning(note))
        lines = (f"<p><strong>{escape(say(line, language))}</strong></p>" for line in warnings)
        stamp = f"<p><small>{say(CALCULATED_WITH, language)}</small></p>"
        return "".join((*lines, *(each.html(language) for each in self.exhibits()), stamp))
