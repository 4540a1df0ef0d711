"""A conversion as tables and charts, for a terminal or a notebook."""

from collections.abc import Sequence

import numpy as np

from xlpension.display.chart import Chart, Line
from xlpension.display.exhibit import EUROS, PERCENT, WHOLE, Exhibit, Field, Tone
from xlpension.display.report import Report
from xlpension.language import _, capitalised, figure, join
from xlpension.model.arrays import Columns
from xlpension.model.standard_rule import legal_limits, summaries
from xlpension.model.standard_rule.conversion import Conversion
from xlpension.model.standard_rule.pensions import KIND_WORDS
from xlpension.model.standard_rule.terms import DEDUCTIONS
from xlpension.model.standard_rule.traces import COLUMN_WORDS, STEP_WORDS, PensionTrace

_LINES = {
    "assets": _("Assets"),
    "dc_capital": _("DC capital outside the rule"),
    "guarantees": _("Guarantees outside the rule"),
    **{each.name: capitalised(each.words) for each in DEDUCTIONS},
    "capital": _("Allocated capital M − P"),
    "provisions": _("Provisions CWvoor"),
}
_RATIOS = {
    "funding_ratio": (_("Funding ratio before deductions"), PERCENT),
    "funding_ratio_after": (_("Funding ratio after deductions"), PERCENT),
    "recovery_capacity": (_("Recovery capacity CW*/CWvoor"), ".4f"),
    "x": (_("Long-term adjustment x"), ".4%"),
}
VERDICT_TONES: dict[str, Tone] = {
    legal_limits.MET: "good",
    legal_limits.BREACHED: "bad",
    legal_limits.NOT_TESTED: "doubt",
}
TRACE_FORMS = {
    "year": ".0f", "age": ".2f", "survival": ".6f", "partner_survival": ".6f", "chance": ".6f", "cash_flow": EUROS,
    "discount": ".6f", "q": ".4f", "provision": EUROS, "capital": EUROS,
}  # fmt: skip


def overview(conversion: Conversion, findings: Sequence[legal_limits.Finding]) -> Report:
    cohorts = summaries.by_cohort(conversion)
    fields = {
        "group": Field(_("Age")),
        "members": Field(_("Members"), WHOLE),
        "provision": Field(_("Provision"), EUROS),
        "capital": Field(_("Capital"), EUROS),
        "ratio": Field(_("Capital / provision"), PERCENT),
    }
    filled = {name: column[cohorts["members"] > 0] for name, column in cohorts.items()}
    chart = Chart(fields["ratio"].header, [Line("ratio", fields["ratio"].header)], kind="line")
    by_age = Exhibit.of_columns(_("By age"), filled, fields, name="by_age", charts=[chart])
    return Report.of(_balance(conversion), by_age, _limits(findings))


def _balance(conversion: Conversion) -> Exhibit:
    figures, total = conversion.figures(), conversion.members.total
    amounts = [(words, figures[name]) for name, words in _LINES.items() if figures[name]]
    if len(by_kind := conversion.provision_by_kind) > 1:
        amounts += [("  " + KIND_WORDS[kind], total(values)) for kind, values in by_kind.items()]
    if conversion.beside_the_rule:
        amounts.append((_("Personal capital"), total(conversion.personal_capital)))
    rows = [(words + " (€)", figure(euros, EUROS)) for words, euros in amounts]
    rows += [(words, figure(figures[name], form)) for name, (words, form) in _RATIOS.items()]
    return Exhibit(_("Conversion by the standard rule"), [Field(""), Field("", EUROS)], rows)


def _limits(findings: Sequence[legal_limits.Finding]) -> Exhibit:
    applicable = [each for each in findings if each.verdict != legal_limits.NOT_APPLICABLE]
    rows = [(each.verdict, each.limit.article, join("\n", (each.limit.words, each.figures))) for each in applicable]
    caption = _(
        "{count} other limits do not apply. This informs; it does not certify.", count=len(findings) - len(applicable)
    )
    fields = [Field(_("Verdict")), Field(_("Article")), Field(_("Limit"))]
    return Exhibit(_("Legal limits"), fields, rows, VERDICT_TONES, caption)


def member_years(title: str, years: Columns, caption: str = "") -> Exhibit:
    shown = [name for name, column in years.items() if not np.isnan(column).all()]
    totals = [years[name].sum() if name in ("provision", "capital") else None for name in shown[1:]]
    rows = [*zip(*(years[name] for name in shown), strict=True), (_("Total"), *totals)]
    return Exhibit(title, [Field(COLUMN_WORDS[name], TRACE_FORMS[name]) for name in shown], rows, caption=caption)


def member_outcome(conversion: Conversion, index: int, title: str) -> Exhibit:
    provision = conversion.provision[index]
    rows = [
        (_("Provision"), provision),
        (_("Share in the surplus or deficit, by the rule"), conversion.standard[index] - provision),
        *((STEP_WORDS[name], amount) for name, amount in conversion.steps_after_the_rule(index).items()),
        (_("Personal capital"), conversion.personal_cents[index] / 100),
    ]
    how = _("Provision = cash flow × discount factor; capital = provision × (1 + x·q).")
    return Exhibit(title + " (€)", [Field(""), Field("", EUROS)], rows, caption=how)


def pension_facts(trace: PensionTrace) -> str:
    facts = ((label, value if isinstance(value, str) else figure(value, ",.10g")) for label, value in trace.facts)
    return join("; ", (join(": ", fact) for fact in facts))
