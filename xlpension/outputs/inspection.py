"""How a member file is read, as tables."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from xlpension.display.chart import Chart, Line
from xlpension.display.exhibit import EUROS, WHOLE, Exhibit, Field, Tone
from xlpension.display.report import Report
from xlpension.display.result import Displayed
from xlpension.inputs.mapping.roles import UNCLEAR
from xlpension.inputs.members.survey import (
    AMOUNT_NAMES,
    STATUS_NAMES,
    AmountRow,
    CodeRow,
    ColumnRow,
    StatusRow,
)
from xlpension.inputs.reading import Reading
from xlpension.messages.language import _
from xlpension.outputs.reading_page import STAKES

_TONES: dict[str, Tone] = {UNCLEAR: "bad", AMOUNT_NAMES["ignore"]: "quiet"}
_LONGEST_EXAMPLE = 30


@dataclass(frozen=True, eq=False)
class Inspection(Displayed):
    """`problems` are the reasons why `convert` would refuse the file; `mapping` is the text of its mapping file."""

    place: str
    date: dt.date
    rows: int
    columns: Sequence[ColumnRow]
    codes: Sequence[CodeRow]
    statuses: Sequence[StatusRow]
    amounts: Sequence[AmountRow]
    members_by_age: Sequence[float]
    problems: Sequence[str]
    notes: Sequence[str]
    mapping: str
    reading: Reading

    @property
    def is_readable(self) -> bool:
        return not self.problems

    @property
    def verdict(self) -> str:
        if self.is_readable:
            return _("convert can read this file.")
        return _("convert refuses this file until these are settled.")

    def summary(self) -> dict[str, Any]:
        tables: dict[str, Sequence[Any]] = {
            "columns": self.columns,
            "codes": self.codes,
            "statuses": self.statuses,
            "amounts": self.amounts,
        }
        facts = {"file": self.place, "date": self.date, "rows": self.rows, "readable": self.is_readable}
        facts |= {"reading": self.reading.word, "at_stake": STAKES.filled(self).records()}
        return {**facts, "problems": self.problems, **{name: list(map(asdict, rows)) for name, rows in tables.items()}}

    def report(self) -> Report:
        tables = [self._columns(), self._codes(), self._statuses(), self._amounts(), STAKES.filled(self)]
        rows = [[problem] for problem in (*self.problems, self.verdict)]
        tone: Tone = "good" if self.is_readable else "bad"
        outcome = Exhibit(_("Outcome") if self.is_readable else _("To settle"), [Field("")], rows, {self.verdict: tone})
        by_age = {"age": range(len(self.members_by_age)), "members": self.members_by_age}
        chart = Chart(_("Members by age"), [Line("members", _("Members"))], WHOLE)
        return Report.of(*tables, outcome, Exhibit.for_a_chart("by_age", _("age"), by_age, chart))

    def _columns(self) -> Exhibit:
        fields = [Field(_("Column")), Field(_("Taken for")), Field(_("Filled"), WHOLE), Field(_("Contents"))]
        rows = [(each.header, each.taken_for, each.filled, contents_of(each)) for each in self.columns]
        return Exhibit(_("{place}: {rows:,} {rows:row|rows}", place=self.place, rows=self.rows), fields, rows, _TONES)

    def _codes(self) -> Exhibit:
        fields = [Field(_("Column")), Field(_("Code")), Field(_("Taken for")), Field(_("Rows"), WHOLE)]
        rows = [(each.header, each.code, each.taken_for, each.rows) for each in self.codes]
        return Exhibit(_("Codes"), fields, rows, _TONES)

    def _statuses(self) -> Exhibit:
        ages = [Field(_("Youngest"), ".2f"), Field(_("Oldest"), ".2f")]
        rows = [(STATUS_NAMES[each.status], each.members, each.youngest, each.oldest) for each in self.statuses]
        title = _("Members by status, with their ages on {date}", date=self.date)
        return Exhibit(title, [Field(_("Status")), Field(_("Members"), WHOLE), *ages], rows)

    def _amounts(self) -> Exhibit:
        euros = [Field(header, EUROS) for header in (_("Total"), _("Lowest"), _("Highest"))]
        rows = [
            (STATUS_NAMES[each.status], AMOUNT_NAMES[each.kind], each.members, each.total, each.lowest, each.highest)
            for each in self.amounts
        ]
        fields = [Field(_("Status")), Field(_("Kind")), Field(_("Members"), WHOLE), *euros]
        caption = _("In euros, pensions per year. What is not clear and cells that cannot be read are not counted.")
        return Exhibit(_("Amounts by status"), fields, rows, caption=caption)


def contents_of(column: ColumnRow) -> str:
    if column.lowest is None:
        return ", ".join(_shortened(" ".join(text.split())) for text in column.examples)
    span = _("{low:,.12g} to {high:,.12g}", low=column.lowest, high=column.highest)
    return span if column.total is None else _("{span}, in all {total:,.2f}", span=span, total=column.total)


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_EXAMPLE else f"{text[: _LONGEST_EXAMPLE - 1]}…"
