"""What a batch has done."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from xlpension.display.chart import Chart, Line
from xlpension.display.exhibit import Exhibit, Field
from xlpension.display.palette import SERIES_COLOURS
from xlpension.display.report import Report
from xlpension.display.result import Displayed
from xlpension.messages.language import _, join
from xlpension.messages.notes import is_warning, warning
from xlpension.model.waarderingskader.display import HEADLINES
from xlpension.workbook.waarderingskader.change_table import AGES, CHANGE

_SHOWN_ROWS, _PLOTTED_ROWS = 20, len(SERIES_COLOURS)
_SHOWN = {"funding": "F(0)", "x_0": "x(0)", "Lambda_0": "Λ(0)", "liabilities": _("Liabilities")}


@dataclass
class BatchReport(Displayed):
    """`failures` and `remarks` are pairs of a name and a text."""

    summary: Path
    written: list[Path] = field(default_factory=list)
    failures: list[tuple[str, str]] = field(default_factory=list)
    remarks: list[tuple[str, str]] = field(default_factory=list)
    results: list[dict[str, Any]] = field(default_factory=list)
    """The name and `Valuation.summary` of each Waarderingskader."""
    rows: list[list[Any]] = field(default_factory=list, repr=False)
    """The table in the summary workbook."""

    @property
    def counts(self) -> str:
        return _("{written:,} written, {failed:,} failed", written=len(self.written), failed=len(self.failures))

    @property
    def notes(self) -> list[str]:
        return [_with_name(name, text) for name, text in self.remarks]

    def report(self) -> Report:
        fields = [Field(_("Workbook")), *(Field(header, HEADLINES[name].form) for name, header in _SHOWN.items())]
        rows = [[each["name"], *(each[name] for name in _SHOWN)] for each in self.results[:_SHOWN_ROWS]]
        more = len(self.results) - len(rows)
        caption = _("The summary workbook has {count:,} more.", count=more) if more else ""
        drawn = {str(number): row for number, row in enumerate(self.rows[:_PLOTTED_ROWS])}
        changes = {"age": AGES} | {name: row[-len(AGES) :] for name, row in drawn.items()}
        chart = Chart(CHANGE, [Line(name, row[0]) for name, row in drawn.items()])
        table = Exhibit(self.counts, fields, rows, caption=caption)
        return Report.of(table, Exhibit.for_a_chart("changes", _("Age"), changes, chart))


def _with_name(name: str, text: str) -> str:
    if text.startswith(f"{name}: "):
        return text
    note = join(": ", (name, text))
    return warning(note) if is_warning(text) else note
