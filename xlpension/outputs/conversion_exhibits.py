"""What only a terminal or a notebook shows of a conversion: one member, and each year of age."""

import numpy as np

from xlpension.display.chart import Chart, Line
from xlpension.display.exhibit import EUROS, Exhibit, Field
from xlpension.display.report import Report
from xlpension.messages.language import _, figure, join
from xlpension.model.arrays import Columns
from xlpension.model.standard_rule.conversion import Conversion
from xlpension.model.standard_rule.traces import COLUMN_WORDS, STEP_WORDS, PensionTrace

TRACE_FORMS = {
    "year": ".0f", "age": ".2f", "survival": ".6f", "partner_survival": ".6f", "chance": ".6f", "cash_flow": EUROS,
    "discount": ".6f", "q": ".4f", "provision": EUROS, "capital": EUROS,
}  # fmt: skip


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


def ratio_by_age(conversion: Conversion) -> Report:
    members, title = conversion.members, _("Capital / provision")
    ages = np.zeros(conversion.rights.size, np.int64) if members.age is None else members.age.astype(np.int64)
    provision, capital = (np.bincount(ages, members.weighted(x)) for x in (conversion.provision, conversion.capital))
    present = np.flatnonzero(provision)
    columns = {"age": present, "ratio": capital[present] / provision[present]}
    return Report.of(Exhibit.for_a_chart("ratio", _("Age"), columns, Chart(title, [Line("ratio", title)])))
