"""The transitieoverzicht: one page in euros for a member, or a row for each member."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from xlpension.display.chart import Chart, Line
from xlpension.display.exhibit import WHOLE, Exhibit, Field
from xlpension.display.report import PROSE, WARNING, Page, Paragraph, Report, as_columns
from xlpension.display.result import Displayed
from xlpension.messages.language import _, capitalised, join, option
from xlpension.messages.notes import CALCULATED_WITH, is_warning
from xlpension.model.arrays import Columns
from xlpension.model.standard_rule.terms import Terms
from xlpension.model.transition.plan import Plan
from xlpension.outputs.columns import Fixed
from xlpension.outputs.converted_fund import is_invented
from xlpension.outputs.result_headers import DUTCH_HEADERS, DUTCH_STATUSES
from xlpension.outputs.transition_words import in_words
from xlpension.tables import arrow
from xlpension.version import __version__

if TYPE_CHECKING:
    import pandas as pd

    from xlpension.inputs.reading import Reading

TITLE = _("Transition overview")
_WEATHERS = {"p05": _("in bad weather"), "p50": _("as expected"), "p95": _("in good weather")}
_SURVIVORS = {
    "partner_pension": _("Partner pension accrued"),
    "special_partner_pension": _("Pension accrued for an ex-partner"),
    "orphan_pension": _("Orphan's pension accrued"),
}
_OLD, _NEW = _("Without the change"), _("With the change")
_MOST_WARNINGS = 5
_DUTCH_AMOUNTS = {
    "pension": "pensioen",
    "partner_pension": "partnerpensioen",
    "special_partner_pension": "bijzonder_partnerpensioen",
    "orphan_pension": "wezenpensioen",
}
_DUTCH_HEADERS = DUTCH_HEADERS | {"pension_base": "pensioengrondslag", "measured_in": "gemeten_na_jaren"}
_DUTCH_HEADERS |= {f"later_{name}": f"later_{header}" for name, header in _DUTCH_HEADERS.items()}
_DUTCH_HEADERS |= {
    f"{contract}_{name}": f"{stelsel}_{header}"
    for contract, stelsel in (("old", "oud"), ("new", "nieuw"))
    for name, header in _DUTCH_AMOUNTS.items()
}
Row = tuple[str, str, float, float]
"""When, what, and the amount without and with the change."""


@dataclass(frozen=True, eq=False, repr=False)
class MemberOverview(Displayed):
    """`table` has a row for the one member or for each. The id of a member who was typed in is null."""

    ids: arrow.Array
    table: Columns
    date: dt.date
    funding_ratio: float
    terms: Terms
    plan: Plan
    scenarios: int
    is_generated: bool
    notes: tuple[str, ...]
    reading: "Reading"
    is_one: bool

    def __repr__(self) -> str:
        """Without the members: a notebook saves this beside its table."""
        return f"<MemberOverview of {len(self.ids):,} rows on {self.date}>"

    @property
    def member(self) -> dict[str, Any]:
        """The first row."""
        return {"id": self.ids[0].as_py()} | {name: column[0].item() for name, column in self.table.items()}

    def columns(self, dutch_headers: bool = False) -> dict[str, Any]:
        """The file for all members."""
        columns = {name: Fixed(each) if each.dtype.kind == "f" else each for name, each in self.table.items()}
        columns = {"id": self.ids, **columns, "paths_by": np.full(len(self.ids), self._paths_by)}
        if not dutch_headers:
            return columns
        codes, of_member = np.unique(self.table["status"], return_inverse=True)
        columns["status"] = np.array([DUTCH_STATUSES[code] for code in codes])[of_member]
        return {_DUTCH_HEADERS[name]: column for name, column in columns.items()}

    def to_pandas(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame({"id": self.ids.to_pylist(), **self.table})

    def content(self) -> dict[str, Any]:
        """For JSON. It holds a member's amounts only if one member was asked for."""
        summary = {"date": self.date, "funding_ratio": self.funding_ratio, "rows": len(self.ids)}
        summary |= {"scenarios": self.scenarios, "paths_by": self._paths_by, "reading": self.reading.word}
        notes = {"notes": self.notes, "warnings": list(filter(is_warning, self.notes))}
        return {"version": __version__, "summary": summary, **({"member": self.member} if self.is_one else {}), **notes}

    def report(self) -> Report:
        if self.is_one:
            return Report(TITLE, [PAGE], result=self)
        return Report.of(Exhibit(TITLE, [Field(_("Members"), WHOLE)], [[len(self.ids)]]))

    def plots(self, annex: bool = False) -> list[Chart]:
        if not self.is_one:
            return []
        chart = Chart(_PENSION.title, [Line("old", _OLD), Line("new", _NEW)], WHOLE, 0, kind="column")
        rows = [(join(", ", row[:2]), *row[2:]) for row in _PENSION.filled(self).rows]
        return Report.of(replace(_PENSION, fields=_PENSION.fields[1:], rows=rows, charts=[chart])).charts()

    @property
    def _paths_by(self) -> str:
        return "xlpension" if self.is_generated else "DNB"


def _is_paid(member: dict[str, Any]) -> bool:
    return bool(member["age"] >= member["pension_age"])


def _when(member: dict[str, Any]) -> str:
    if member["later_measured_in"] > member["measured_in"]:
        return _("At the pension date")
    return _("In {years} {years:year|years}", years=member["measured_in"])


def _story(result: MemberOverview) -> Iterator[Paragraph]:
    member = result.member
    who = _("Not in the member file") if member["id"] is None else member["id"]
    facts = [who, in_words(member["status"]), _("aged {age:.0f}", age=np.floor(member["age"]))]
    facts += [_("pension age {age:.4g}", age=member["pension_age"])] * (not _is_paid(member))
    facts += [_("pension base €\u00a0{base:,.0f}", base=member["pension_base"])] * bool(member["pension_base"])
    yield _("Member"), join(", ", facts) + "."
    yield (
        _("The change"),
        _(
            "On {date} the pension in the old scheme becomes a personal capital in the new contract ({contract}), at a "
            "funding ratio of {funding:.1%}. From then on the pension moves with the investments.",
            date=result.date,
            contract=option(result.terms.contract or ""),
            funding=result.funding_ratio,
        ),
    )
    if np.isfinite(member["new_p50"]):
        yield (
            _("Conclusion"),
            _(
                "{when} the expected pension is €\u00a0{new_p50:,.0f} a year, against €\u00a0{old_p50:,.0f} "
                "without the change. In bad weather it is €\u00a0{new_p05:,.0f}, against €\u00a0{old_p05:,.0f}.",
                **{"when": _when(member), **member},
            ),
        )
    warnings = [capitalised(note) + "." for note in result.notes if is_warning(note) and not is_invented([note])]
    if is_invented(result.notes):
        warnings.insert(0, _("The members, the mortality table or the curve are invented: not for decisions."))
    yield from ((WARNING, each) for each in warnings[:_MOST_WARNINGS])
    if more := len(warnings[_MOST_WARNINGS:]):
        yield WARNING, _("The calculation of the transition has more warnings: {count}.", count=more)


def _explanation(result: MemberOverview) -> Iterator[Paragraph]:
    yield (
        _("Weathers"),
        _(
            "Of {count:,} scenarios, 5% give less than bad weather, half give less than expected, and 5% give more "
            "than good weather. Amounts are gross, in today's prices, and assume that an employee stays in service.",
            count=result.scenarios,
        ),
    )
    yield (
        _("Difference"),
        _(
            "The capital differs from the provision because the fund's surplus or deficit is shared out. The old "
            "scheme limits both rises and cuts; the new one passes on good and bad results sooner."
        ),
    )
    if result.plan.compensation_years and result.member["pension_base"]:
        yield (
            _("Compensation"),
            _("The compensation from contributions is in the pension to expect, not in today's amounts."),
        )
    yield (
        _("Survivors"),
        _("Only what has been accrued is shown. Cover on a risk basis follows from the fund's rules."),
    )
    paths = _("generated, not DNB's set") if result.is_generated else _("from DNB's set")
    yield _("Basis"), _("The scenarios are {paths}; {version}.", paths=paths, version=CALCULATED_WITH)


def _today(member: dict[str, Any]) -> Iterator[Row]:
    return ((_("Now"), *row) for row in _held(member))


def _held(member: dict[str, Any]) -> Iterator[tuple[str, float, float]]:
    label = _("Pension paid, a year") if _is_paid(member) else _("Pension accrued, a year")
    yield label, member["old_pension"], member["new_pension"]
    survivors = {name: label for name, label in _SURVIVORS.items() if member.get(f"old_{name}")}
    for name, label in (survivors or dict([next(iter(_SURVIVORS.items()))])).items():
        yield _("{pension}, a year", pension=label), member.get(f"old_{name}", 0), member.get(f"new_{name}", 0)
    yield _("Value: provision, and then personal capital"), member["provision"], member["capital"]
    yield _("Compensation, once"), 0, member["compensation"]
    outside = {
        "dc_capital": _("DC capital, not in the pensions here"),
        "guarantee": _("Guarantee, not in the pensions here"),
    }
    yield from ((label, member[name], member[name]) for name, label in outside.items() if member[name])


def _expected(member: dict[str, Any]) -> Iterator[Row]:
    later = member["later_measured_in"] - member["measured_in"]
    moments = {"": _when(member)} | ({"later_": _("{years} {years:year|years} later", years=later)} if later else {})
    for prefix, moment in moments.items():
        for level, weather in _WEATHERS.items():
            yield moment, capitalised(weather), member[f"{prefix}old_{level}"], member[f"{prefix}new_{level}"]


def _amounts(title: str, name: str, rows: Any) -> Exhibit:
    def source(result: MemberOverview) -> dict[str, Any]:
        moments, labels, old, new = zip(*rows(result.member), strict=True)
        old, new = np.round([old, new])
        change = np.divide(new - old, old, out=np.full(len(old), np.nan), where=old > 0)
        return {"when": moments, "label": labels, "old": old, "new": new, "difference": new - old, "change": change}

    fields = [
        Field(_("When"), name="when"),
        Field(_("In euros"), name="label"),
        Field(_OLD, WHOLE, "old"),
        Field(_NEW, WHOLE, "new"),
    ]
    fields += [Field(_("Difference"), "+,.0f", "difference"), Field(_("Change"), "+.0%", "change")]
    return Exhibit(title, fields, name=name, source=source, room=8)


def _prose(title: str, name: str, paragraphs: Any, room: int) -> Exhibit:
    return Exhibit(
        title,
        PROSE,
        tones={WARNING: "doubt"},
        name=name,
        layout="prose",
        room=room,
        source=lambda result: as_columns(paragraphs(result)),
    )


_PENSION = _amounts(_("The pension to expect, a year"), "overview_expected", _expected)
PAGE = Page(
    TITLE,
    TITLE,
    _("One member's pension with and without the transition (Pw 150j, Besluit 46a)."),
    [
        _prose("", "overview_story", _story, 30),
        _amounts(_("On the day of the transition"), "overview_today", _today),
        _PENSION,
        _prose(_("How to read this"), "overview_explanation", _explanation, 20),
    ],
    widths=(140, 310, 125, 125, 110, 110),
)
