"""What makes a result show itself."""

from typing import TYPE_CHECKING, Any

from xlpension.messages.language import _, command_line_language, join, say
from xlpension.messages.notes import CALCULATED_WITH, is_warning

if TYPE_CHECKING:
    from xlpension.display.chart import Chart
    from xlpension.display.exhibit import Exhibit
    from xlpension.display.report import Report


class Displayed:
    def report(self) -> "Report":
        """All its sentences, tables and charts."""
        raise NotImplementedError

    def exhibits(self) -> list["Exhibit"]:
        """The tables that a terminal or a notebook shows."""
        return self.report().on_screen()

    def plots(self, annex: bool = False) -> list["Chart"]:
        return self.report().charts(annex)

    def plot(self, language: str | None = None, annex: bool = False) -> Any:
        """The main charts, or with `annex` all of them, as a matplotlib figure."""
        from xlpension.display.plots import draw

        return draw(self.plots(annex), language or command_line_language())

    def _repr_html_(self) -> str:
        from xlpension.display.notebook import alert

        language, marks = command_line_language(), self.report().marks
        warnings = (_("WARNING: {note}", note=note) for note in getattr(self, "notes", ()) if is_warning(note))
        alerts = (alert(line, language) for line in (join(" · ", marks), *warnings) if line)
        stamp = f"<p><small>{say(CALCULATED_WITH, language)}</small></p>"
        return "".join((*alerts, *(each.html(language) for each in self.exhibits()), stamp))
