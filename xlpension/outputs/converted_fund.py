"""A converted fund with its members' ids, and the columns of its result file."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xlpension.display.result import Displayed
from xlpension.inputs.reading import Reading
from xlpension.law import law_on
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, capitalised, in_both
from xlpension.model import curve, mortality
from xlpension.model.arrays import Columns
from xlpension.model.standard_rule import summaries
from xlpension.model.standard_rule.legal_limits import Finding, check_limits
from xlpension.model.standard_rule.members import STATUSES, UNKNOWN
from xlpension.model.standard_rule.pensions import SPECIAL_PARTNER
from xlpension.model.standard_rule.rule import Conversion
from xlpension.model.standard_rule.traces import PensionTrace
from xlpension.outputs.columns import Cents, Fixed
from xlpension.outputs.result_headers import DUTCH_HEADERS, DUTCH_STATUSES
from xlpension.tables import arrow
from xlpension.version import __version__

if TYPE_CHECKING:
    import pandas as pd

    from xlpension.display.chart import Chart
    from xlpension.display.exhibit import Exhibit
    from xlpension.display.report import Report
    from xlpension.inputs.mapping.declaration import Mapping


@dataclass(frozen=True, eq=False, repr=False)
class ConvertedFund(Displayed):
    """`notes` say what was read and what was assumed; show them with the result."""

    ids: arrow.Array
    conversion: Conversion
    date: dt.date
    notes: tuple[str, ...]
    mapping: "Mapping | None" = None
    expectations: Columns = field(default_factory=dict)
    """Real pensions by scenario percentile under the old and the new contract, if they were asked for."""
    projected_payout: tuple[Finding, ...] = ()
    """The verdicts on the payout that those expectations rest on."""
    reading: Reading = field(default_factory=Reading)

    def __repr__(self) -> str:
        """Without the members: a notebook saves this beside its table."""
        return f"<ConvertedFund of {len(self.ids):,} rows on {self.date}, x = {self.x:.4%}>"

    @property
    def is_synthetic(self) -> bool:
        """Whether it rests on the example's table or curve."""
        return is_invented(self.notes)

    @property
    def x(self) -> float:
        return self.conversion.x

    @cached_property
    def limits(self) -> list[Finding]:
        """Each legal limit with its verdict."""
        projected = {each.name: each for each in self.projected_payout}
        return [projected.get(each.name, each) for each in check_limits(self.conversion, law_on(self.date))]

    @cached_property
    def by_cohort(self) -> Columns:
        """The totals for each five years of age."""
        return summaries.by_cohort(self.conversion)

    def columns(self, dutch_headers: bool = False) -> dict[str, Any]:
        """The result file: one row for each person, in the order of the input, with amounts per person."""
        conversion, members = self.conversion, self.conversion.members
        columns = {
            "id": self.ids,
            "provision": Fixed(conversion.provision),
            "capital": Cents(conversion.cents),
            "ratio": Fixed(conversion.ratio, 6),
            **{name: Fixed(amounts) for name, amounts in conversion.benefits.items()},
        }
        for name, decimals in (("age", 4), ("pension_age", 4), ("dc_capital", 2)):
            if (values := getattr(members, name)) is not None:
                columns[name] = Fixed(values, decimals)
        if members.count is not None:
            columns |= {"count": members.count, "total_capital": Cents(conversion.row_cents)}
        amounts = {
            **{f"provision_{kind}": values for kind, values in conversion.provision_by_kind.items()},
            "partner_pension_after": conversion.partner_pension_after,
            "special_partner_pension_after": conversion.latent_after(SPECIAL_PARTNER),
            "guarantee": members.guarantee,
            "compensation": members.compensation,
        }
        columns |= {name: Fixed(values) for name, values in amounts.items() if values is not None}
        columns |= {"personal_capital": Cents(conversion.personal_cents), "status": self._statuses(dutch_headers)}
        columns |= {name: Fixed(each) if each.dtype.kind == "f" else each for name, each in self.expectations.items()}
        if members.shift is not None:
            columns["shift"] = Fixed(members.shift)
        return {DUTCH_HEADERS[name]: column for name, column in columns.items()} if dutch_headers else columns

    def sheet_name(self, dutch_headers: bool) -> str:
        return "Resultaten" if dutch_headers else "Results"

    def _statuses(self, in_dutch: bool) -> arrow.Array:
        status = self.conversion.members.status
        if status is None:
            return pa.nulls(len(self.ids), pa.string())
        words = arrow.from_texts(list(DUTCH_STATUSES.values() if in_dutch else STATUSES))
        return words.take(arrow.from_numpy(status, status != UNKNOWN))

    def summary(self, explained: str | None = None) -> dict[str, Any]:
        """The totals and the verdicts as plain values; with an id, also that member's years."""
        conversion, total = self.conversion, self.conversion.members.total
        figures = ("name", "verdict", "found", "bound", "margin", "remark", "missing")
        content: dict[str, Any] = {
            "version": __version__,
            "summary": {
                "date": self.date.isoformat(),
                "rows": len(self.ids),
                "reading": self.reading.word,
                **conversion.figures(),
                **conversion.priorities(),
                "personal_capital": round(total(conversion.personal_capital), 2),
            },
            "reading": self.reading.content(),
            "provision_by_kind": {kind: total(values) for kind, values in conversion.provision_by_kind.items()},
            "limits": [
                {name: getattr(each, name) for name in figures}
                | {"article": each.limit.article, "words": each.limit.english, "unit": each.limit.unit}
                for each in self.limits
            ],
        }
        content["exhibits"] = self.report().content()
        if explained is not None:
            pensions = [
                {"kind": each.kind, "facts": dict(each.facts), "years": _lists(each.years)}
                for each in self.explain_pensions(explained)
            ]
            content["member"] = {"id": explained, "years": _lists(self.explain(explained)), "pensions": pensions}
            content["member"] |= self.outcome_of(explained)
        return content

    def report(self) -> "Report":
        from xlpension.outputs.conversion_report import report_of

        return report_of(self)

    def plots(self, annex: bool = False) -> list["Chart"]:
        """Capital over provision for each year of age, or with `annex` the charts of the report."""
        from xlpension.outputs.conversion_exhibits import ratio_by_age

        return (self.report() if annex else ratio_by_age(self.conversion)).charts()

    def member_exhibits(self, member_id: str) -> list["Exhibit"]:
        from xlpension.outputs.conversion_exhibits import member_outcome, member_years, pension_facts

        pensions = [
            member_years(capitalised(each.title), each.years, pension_facts(each))
            for each in self.explain_pensions(member_id)
        ]
        whole = member_years(_("All pensions of {member}", member=member_id), self.explain(member_id))
        outcome = member_outcome(self.conversion, self.index_of(member_id), _("From provision to personal capital"))
        return [*pensions, outcome] if len(pensions) == 1 else [*pensions, whole, outcome]

    def to_pandas(self) -> "pd.DataFrame":
        import pandas as pd

        def plain(column: Any) -> Any:
            if isinstance(column, Fixed | Cents):
                units, valid = column.units(slice(None))
                return np.where(valid, units / 10**column.decimals, np.nan)
            return column if isinstance(column, np.ndarray) else column.to_pandas()

        return pd.DataFrame({name: plain(column) for name, column in self.columns().items()})

    def index_of(self, member_id: str) -> int:
        return index_of(self.ids, member_id)

    def explain(self, member_id: str) -> Columns:
        """One member's cash flow, survival, discount and q year by year, and the provision and capital they make."""
        return self.conversion.trace(self.index_of(member_id))

    def outcome_of(self, member_id: str) -> dict[str, float]:
        """One member's provision and standard outcome, each step that follows, and their personal capital."""
        conversion, index = self.conversion, self.index_of(member_id)
        return {
            "provision": float(conversion.provision[index]),
            "by_the_rule": float(conversion.standard[index]),
            **conversion.steps_after_the_rule(index),
            "personal_capital": int(conversion.personal_cents[index]) / 100,
        }

    def explain_pensions(self, member_id: str) -> list[PensionTrace]:
        """The same for each of that member's pensions, with its amount, ages and chances."""
        return self.conversion.trace_pensions(self.index_of(member_id))


def is_invented(notes: Iterable[str]) -> bool:
    """Whether a note names the example's fund, table or curve. A workbook keeps their source in its own language."""
    sources = (words for each in (curve.SYNTHETIC, mortality.SYNTHETIC) for words in in_both(each))
    marks = ("synthetic", "invented example", *sources)
    return any(mark in note for note in notes for mark in marks)


def _lists(columns: Columns) -> dict[str, list[float]]:
    return {name: column.tolist() for name, column in columns.items()}


def index_of(ids: arrow.Array, member_id: str) -> int:
    found = np.flatnonzero(arrow.to_numpy(pc.equal(ids, arrow.text_scalar(str(member_id).strip())), np.bool_))
    if not len(found):
        raise InputError(
            _(
                "no member has the id {member_id!r}; write it as the file does, leading zeros and all",
                member_id=member_id,
            )
        )
    return int(found[0])
