"""The first page: what needs attention, the outcome in sentences, and two charts."""

import math
from collections.abc import Iterator

import numpy as np

from xlpension.display.chart import Chart, Line
from xlpension.display.exhibit import EUROS, WHOLE, Exhibit, Field, Tone
from xlpension.display.report import BREACH, WARNING, Page, conclusions, sentences, toned
from xlpension.law.limits import BREACHED, MET, NOT_TESTED
from xlpension.messages.language import _, capitalised, figure, join, uncapitalised
from xlpension.messages.notes import warning
from xlpension.model.arrays import Columns
from xlpension.model.standard_rule.legal_limits import legal_notes
from xlpension.model.standard_rule.rule import Conversion
from xlpension.model.standard_rule.traces import PARTS
from xlpension.outputs.conversion_report import TITLE, words
from xlpension.outputs.conversion_report.groups import by_age
from xlpension.outputs.conversion_report.summary import added_parts
from xlpension.outputs.converted_fund import ConvertedFund
from xlpension.outputs.reading_page import warnings_for_the_board

# More would make the page too small to read.
_MOST_WARNINGS = 4
_YOUNG = 25


def _parts(fund: ConvertedFund) -> Iterator[Exhibit | Chart]:
    conversion, cohorts, said = fund.conversion, by_age(fund), conclusions(__package__, fund)
    urgent: dict[str, Tone] = {BREACH: "bad", WARNING: "doubt"}
    yield sentences("", [*((x, urgent[heading]) for heading, x in said if heading in urgent), *_attention(fund)])
    steps = _steps(conversion)
    personal = round(sum(amount for __, amount in steps), 2)
    outcome = [*_outcome(conversion, personal, cohorts), *(x for heading, x in said if heading not in urgent)]
    outcome += [capitalised(note) + "." for note in legal_notes(conversion)]
    dip = list(_dip(conversion, cohorts))
    yield sentences(_("Outcome"), ((each, None) for each in (*outcome, *dip)))
    title = _("From assets to personal capital")
    yield Chart(title, [Line("amount", title)], WHOLE, 0, over="steps", kind="waterfall", rows=12, is_wide=True)
    # The explanation takes its row from the chart, so that the table below keeps its cells.
    yield _ratio_chart(cohorts)._replace(rows=13 - len(dip))
    fields = [Field("", name="step"), Field("", EUROS, "amount")]
    yield Exhibit(title + " (€)", fields, steps, name="steps", total=(words.PERSONAL_CAPITAL, personal))


def _attention(fund: ConvertedFund) -> Iterator[tuple[str, Tone]]:
    breached, untested, met = (
        [each for each in fund.limits if each.verdict == verdict] for verdict in (BREACHED, NOT_TESTED, MET)
    )
    warnings = [toned(note)[0] for note in warnings_for_the_board(fund.notes, fund.reading)]
    if more := len(warnings[_MOST_WARNINGS:]):
        warnings[_MOST_WARNINGS:] = [warning(_("Further warnings on the sheet Assumptions: {count}.", count=more))]
    yield from ((each.sentence, "bad") for each in breached)
    if not fund.reading.is_confirmed:
        yield capitalised(fund.reading.headline), "doubt"
    yield from ((each, "doubt") for each in warnings)
    yield from ((each.sentence, "doubt") for each in untested)
    if fund.is_synthetic:
        yield words.SYNTHETIC, "doubt"
    if not breached and not untested:
        yield _("All {count} tested legal limits that apply are met.", count=len(met)), "good"


def _steps(conversion: Conversion) -> list[tuple[str, float]]:
    """The assets, and all that goes to nobody's personal capital."""
    lines, parts = conversion.balance.lines(), added_parts(conversion)
    kept = [(words.FIGURES[x].header, lines[x]) for x in ("own_funds", "operational_reserve", "solidarity_reserve")]
    kept += [
        (_("Compensation not yet granted"), round(lines["compensation"] + parts["compensation"], 2)),
        (_("Guarantees not given by member"), round(lines["guarantees"] + parts["guarantee"], 2)),
    ]
    return [(_("Assets"), lines["assets"]), *(step for step in kept if step[1])]


def _outcome(conversion: Conversion, personal: float, cohorts: Columns) -> Iterator[str]:
    balance = conversion.balance
    yield _(
        "The fund has assets of € {assets:,.0f} and a funding ratio of {funding:.1%}, on provisions of "
        "€ {provisions:,.0f}. Of these assets € {personal:,.0f} becomes the personal capital of "
        "{members:,.0f} {members:member|members}.",
        assets=balance.assets / 100,
        funding=balance.funding,
        provisions=balance.provisions,
        personal=personal,
        members=cohorts["members"].sum(),
    )
    by_rule = _(
        "The standard rule divides € {capital:,.0f}, which is {ratio:.1%} of the provisions. Its spreading period is "
        "{period} {period:year|years}.",
        capital=balance.allocated / 100,
        ratio=balance.funding_after,
        period=conversion.terms.N,
    )
    ratios = sorted(
        each for each in zip(cohorts["ratio"], cohorts["group"].tolist(), strict=True) if np.isfinite(each[0])
    )
    (low, least), (high, most) = ratios[0], ratios[-1]
    spread = _(
        "The age group {most} gets the most, {high:.1%} of its provision, and the group {least} the least, {low:.1%}.",
        most=most,
        high=high,
        least=least,
        low=low,
    )
    yield by_rule if figure(low, ".1%") == figure(high, ".1%") else join(" ", (by_rule, spread))
    added = [
        _("{part} of € {amount:,.0f}", part=uncapitalised(PARTS[name]), amount=amount)
        for name, amount in added_parts(conversion).items()
        if amount
    ]
    if added:
        yield _("The personal capital also includes: {parts}.", parts=join("; ", added))


def _dip(conversion: Conversion, cohorts: Columns) -> Iterator[str]:
    """Why the youngest group stands apart from the next, if orphans are the reason."""
    members = conversion.members
    if members.age is None or members.in_payment is None:
        return
    young = (members.age < _YOUNG) & (conversion.provision > 0)
    if not (young & members.in_payment).any() or not (others := young & ~members.in_payment).any():
        return
    ratio, without = (
        cohorts["ratio"][0],
        members.total(conversion.capital * others) / members.total(conversion.provision * others),
    )
    if figure(ratio, ".1%") != figure(without, ".1%"):
        yield _(
            "The group below age {age} stands apart at {ratio:.1%} because it includes orphans. Their pensions are "
            "paid within a few years, and the rule gives early payments a smaller share of a surplus or deficit. "
            "The others in that group get {without:.1%}.",
            age=_YOUNG,
            ratio=ratio,
            without=without,
        )


def _ratio_chart(cohorts: Columns) -> Chart:
    """A line, since columns on an axis that does not start at 0 would exaggerate."""
    ratios = cohorts["ratio"][np.isfinite(cohorts["ratio"])]
    low, high = ratios.min(), ratios.max()
    step = next((each for each in (0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5) if high - low <= 5 * each), 1.0)
    title, line = _("Capital from the rule / provision, by age"), Line("ratio", words.RATIO)
    chart = Chart(title, [line], ".0%", 0, over="by_age", kind="column", is_wide=True)
    bounds = {"minimum": step * math.floor(low / step - 0.2), "maximum": step * math.ceil(high / step + 0.2)}
    return chart._replace(form=".1%", kind="line", **bounds) if len(ratios) > 1 else chart


PLACE = 0
PAGES = [Page(_("For the board"), TITLE, "", (), widths=(630, 150), is_for_the_board=True, parts_for=_parts)]
