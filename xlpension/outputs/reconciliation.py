"""The result of a reconciliation, as tables."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa

from xlpension.display.chart import Chart, Line
from xlpension.display.exhibit import EUROS, WHOLE, Exhibit, Field
from xlpension.display.palette import SERIES_COLOURS
from xlpension.display.report import Page, Report, sentences
from xlpension.display.result import Displayed
from xlpension.messages.language import ENGLISH, _, say
from xlpension.messages.notes import is_warning, warning
from xlpension.model.arrays import Columns, Floats, Ints
from xlpension.model.reconciliation import AGREES, DIFFERS, EXTRA, MISSING, OUTCOMES, Comparison
from xlpension.model.standard_rule.members import STATUSES, UNKNOWN
from xlpension.outputs.columns import Fixed
from xlpension.tables import arrow

if TYPE_CHECKING:
    import pandas as pd

AMOUNTS = {"provision": _("Provision"), "capital": _("Capital"), "personal_capital": _("Personal capital")}
TOTALS = {
    "ours": _("Total in the result"),
    "missing": _("Less members that the other file lacks"),
    "extra": _("Plus members that only the other file has"),
    "net_difference": _("Plus the net difference"),
    "theirs": _("Total in the other file"),
    "absolute_difference": _("Differences added up without their sign"),
}
COUNTS: dict[str, str] = {
    AGREES: _("Within the tolerance"),
    DIFFERS: _("Beyond the tolerance"),
    MISSING: _("Missing from the other file"),
    EXTRA: _("Only in the other file"),
}
_STATUS_LABELS = (_("Active"), _("Deferred"), _("Disabled"), _("Retired"), _("Partner"), _("Orphan"), _("Unknown"))
_SHOWN, _MOST_LISTED = 10, 5000
TITLE = _("Reconciliation")


@dataclass(frozen=True, eq=False)
class Reconciliation(Displayed):
    """One element for each id in either file, in the order of the result. A difference is other less result."""

    files: tuple[str, str]
    ids: arrow.Array
    age: Floats
    status: Ints
    comparison: Comparison
    notes: tuple[str, ...]

    @property
    def agrees(self) -> bool:
        return bool(self.comparison.having(AGREES).all())

    @property
    def counts(self) -> dict[str, int]:
        return {outcome: int(self.comparison.having(outcome).sum()) for outcome in OUTCOMES}

    @property
    def verdict(self) -> str:
        agree, differ, missing, extra = self.counts.values()
        if self.agrees:
            return _("The files agree for {count:the|all} {count:,} {count:member|members}.", count=agree)
        return _(
            "The files differ: {differ:,} beyond the tolerance, {missing:,} missing and {extra:,} extra.",
            differ=differ,
            missing=missing,
            extra=extra,
        )

    def by_age(self) -> Columns:
        """By whole age; empty if neither file has ages."""
        table = self.comparison.by_group(np.nan_to_num(self.age, nan=UNKNOWN).astype(np.int64))
        known = table["group"] != UNKNOWN
        return {"age" if name == "group" else name: column[known] for name, column in table.items()}

    def by_status(self) -> dict[str, Any]:
        table = self.comparison.by_group(np.where(self.status == UNKNOWN, len(STATUSES), self.status))
        return {"status": [(*STATUSES, "unknown")[code] for code in table.pop("group")], **table}

    def columns(self, rows: Ints | None = None, language: str = ENGLISH) -> dict[str, Any]:
        """The file by member, or those rows of it."""
        part = slice(None) if rows is None else rows
        outcomes = arrow.from_texts([say(each, language) for each in OUTCOMES])
        statuses = arrow.from_texts([*STATUSES, ""])
        columns = {
            "id": self.ids if rows is None else self.ids.take(arrow.from_numpy(rows)),
            "outcome": outcomes.take(arrow.from_numpy(self.comparison.outcomes[part])),
            "age": Fixed(self.age[part], 2),
            "status": statuses.take(arrow.from_numpy(self.status[part] % len(statuses))),
        }
        for name, pair in self.comparison.amounts.items():
            sides = {name: pair.ours, f"{name}_other": pair.theirs, f"{name}_difference": pair.difference}
            columns |= {header: Fixed(values[part]) for header, values in sides.items()}
        return columns

    def to_pandas(self) -> "pd.DataFrame":
        return pa.table({name: getattr(each, "values", each) if isinstance(each, Fixed) else each
                         for name, each in self.columns().items()}).to_pandas()  # fmt: skip

    def summary(self) -> dict[str, Any]:
        def records(rows: Ints) -> list[dict[str, Any]]:
            columns = {
                name: each.values.round(2).tolist() if isinstance(each, Fixed) else each.to_pylist()
                for name, each in self.columns(rows).items()
            }
            return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

        comparison = self.comparison
        return {
            "agrees": self.agrees,
            "tolerance": comparison.tolerance._asdict(),
            "members": self.counts,
            "totals": {name: comparison.totals(name) for name in comparison.amounts},
            "largest_differences": records(comparison.ranked(_SHOWN)),
            "missing": self.ids_having(MISSING),
            "extra": self.ids_having(EXTRA),
            "by_age": self.by_age(),
            "by_status": self.by_status(),
        }

    def ids_having(self, outcome: str, most: int | None = None) -> list[str]:
        return self.ids.take(arrow.from_numpy(np.flatnonzero(self.comparison.having(outcome))[:most])).to_pylist()

    def count_table(self) -> Exhibit:
        rows = [(COUNTS[outcome], count) for outcome, count in self.counts.items()]
        caption = _("Tolerance: {tolerance}.", tolerance=self.comparison.tolerance.words)
        return Exhibit(_("Members"), [Field(""), Field(_("Number"), WHOLE)], rows, caption=caption)

    def total_table(self) -> Exhibit:
        totals = {name: self.comparison.totals(name) for name in self.comparison.amounts}
        rows = [(label, *(each[key] for each in totals.values())) for key, label in TOTALS.items()]
        return Exhibit(_("Totals (€)"), [Field(""), *(Field(AMOUNTS[name], EUROS) for name in totals)], rows)

    def member_table(self, title: str, rows: Ints) -> Exhibit:
        fields = [Field("Id"), Field(_("Age"), ".1f"), Field(_("Status"))]
        ids = self.ids.take(arrow.from_numpy(rows)).to_pylist()
        columns: list[Any] = [ids, self.age[rows], [_STATUS_LABELS[code] for code in self.status[rows]]]
        for name, pair in self.comparison.amounts.items():
            fields += [Field(AMOUNTS[name], EUROS), Field(_("Other file"), EUROS), Field(_("Difference"), EUROS)]
            columns += [pair.ours[rows], pair.theirs[rows], pair.difference[rows]]
        return Exhibit(title, fields, list(zip(*columns, strict=True)))

    def group_table(self, by_age: bool) -> Exhibit:
        table: dict[str, Any] = self.by_age() if by_age else self.by_status()
        fields = {"age": Field(_("Age"), ".0f")} if by_age else {"status": Field(_("Status"))}
        if not by_age:
            table["status"] = [_STATUS_LABELS[(*STATUSES, "unknown").index(name)] for name in table["status"]]
        fields |= {"members": Field(_("Members"), WHOLE), "differing": Field(COUNTS[DIFFERS], WHOLE)}
        for name in self.comparison.amounts:
            fields[f"{name}_net"] = Field(_("{amount}, net", amount=AMOUNTS[name]), ".3%")
            fields[f"{name}_absolute"] = Field(_("{amount}, without sign", amount=AMOUNTS[name]), ".3%")
        if by_age:
            return Exhibit.of_columns(_("Differences by age"), table, fields, name="by_age", layout="long")
        return Exhibit.of_columns(_("Differences by status"), table, fields, name="by_status")

    def report(self) -> Report:
        """The outcome and its patterns first, then the members behind it."""
        warnings = (warning(_("WARNING: {note}", note=note)) for note in self.notes if is_warning(note))
        verdict = sentences("", [(self.verdict, "good" if self.agrees else "bad"), *((x, "bad") for x in warnings)])
        by_age, by_status = (self.group_table(each) for each in (True, False))
        outcome = (verdict, self.count_table(), self.total_table(), self._pattern(by_age), self._pattern(by_status))
        subtitle = _("{result} against {other}", result=self.files[0], other=self.files[1])
        both, groups = _("Of the members in both files."), (150, *[95] * 8)
        pages = [
            Page(_("Outcome"), TITLE, subtitle, outcome, widths=(340, 130, 130, 130)),
            Page(_("By age"), by_age.title, both, [by_age], widths=groups, is_on_screen=False),
            Page(_("By status"), by_status.title, both, [by_status], widths=groups, is_on_screen=not self.agrees),
            self._members(_("Differences"), _("Largest differences"), DIFFERS, self.comparison.ranked(_MOST_LISTED)),
        ]
        for sheet, name in ((_("Missing"), MISSING), (_("Extra"), EXTRA)):
            pages.append(self._members(sheet, COUNTS[name], name, np.flatnonzero(self.comparison.having(name))))
        return Report(TITLE, pages)

    def _pattern(self, groups: Exhibit) -> Chart:
        """By age also without the sign. A column chart's axis must include zero."""
        is_by_age, headers = groups.name == "by_age", {each.name: each.header for each in groups.fields}
        lines = []
        for name, colour in zip(self.comparison.amounts, SERIES_COLOURS, strict=False):
            lines.append(Line(f"{name}_net", AMOUNTS[name], colour))
            lines += [Line(f"{name}_absolute", headers[f"{name}_absolute"], colour, dashed=True)] * is_by_age
        title = _("{differences}, of the amount in the result", differences=groups.title)
        chart = Chart(title, lines, ".2%", over=groups.name, is_wide=True)
        if is_by_age or not groups.rows:
            return chart
        net = np.nan_to_num([groups.column(each.column) for each in lines])
        low, high = 0 if net.min() >= 0 else None, 0 if net.max() <= 0 > net.min() else None
        return chart._replace(kind="column", minimum=low, maximum=high)

    def _members(self, sheet: str, title: str, outcome: str, rows: Ints) -> Page:
        total, rows = self.counts[outcome], rows[:_MOST_LISTED]
        note = _("The first {shown:,} of {total:,}; a .csv has them all.", shown=len(rows), total=total)
        table = replace(
            self.member_table(_("Euros a person"), rows if total else rows[:0]), layout="long", is_ranked=True
        )
        return Page(sheet, title, note if total > len(rows) else "", [table], widths=(120, 60, 130, *[100] * 9))
