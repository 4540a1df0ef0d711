"""The Waarderingskader's results as tables and plots, for a terminal or a notebook."""

from collections.abc import Mapping

import numpy as np

from xlpension.display.chart import Chart, Line, Shade
from xlpension.display.exhibit import EUROS, PERCENT, WHOLE, Exhibit, Field
from xlpension.display.report import Report
from xlpension.messages.language import _, figure
from xlpension.model.arrays import Columns
from xlpension.model.waarderingskader.inputs import Inputs

_RATE = ".3%"
HEADLINES = {
    "funding": Field(_("Funding ratio F(0)"), PERCENT),
    "x_0": Field(_("Long-term cut x(0)"), _RATE),
    "Lambda_0": Field(_("Recovery capacity Λ(0)"), ".4f"),
    "liabilities": Field(_("Liabilities"), WHOLE),
    "capital": Field(_("Allocated capital"), WHOLE),
    "cap": Field(_("Legal cap on the vaste daling"), _RATE),
    "horizons_above_cap": Field(_("Horizons above the cap"), WHOLE),
}
_BY_AGE = {
    "age": Field(_("Age"), WHOLE),
    "count": Field(_("Members"), WHOLE),
    "entitlement": Field(_("Entitlement"), EUROS),
    "capital_before": Field(_("Capital before"), EUROS),
    "capital_after": Field(_("Capital after"), EUROS),
    "capital_change": Field(_("Change"), PERCENT),
    "first_benefit": Field(_("First benefit"), EUROS),
}
_BY_HORIZON = {
    "horizon": Field("h", WHOLE),
    "q": Field("q(h)", ".2f"),
    "vaste_daling": Field("vd(h)", _RATE),
    "a0": Field("a0(h)", _RATE),
    "y": Field("y(h)", ".4f"),
    "verdict": Field(_("Legal cap")),
}
_TOO_HIGH = _("too high")
_DALING = _("Vaste daling and the legal cap")


def report(inputs: Inputs, summary: Mapping[str, float], by_age: Columns, by_horizon: Columns, fan: Columns) -> Report:
    return Report.of(*exhibits(summary, by_age, by_horizon), *_charted(inputs, summary["cap"], by_age, by_horizon, fan))


def exhibits(summary: Mapping[str, float], by_age: Columns, by_horizon: Columns) -> list[Exhibit]:
    headlines = [[field.header, figure(summary[name], field.form)] for name, field in HEADLINES.items()]
    verdicts = {"verdict": [_TOO_HIGH if breach else "ok" for breach in by_horizon["breaches_cap"]]}
    return [
        Exhibit(_("Waarderingskader"), [Field(""), Field("", WHOLE)], headlines),
        Exhibit.of_columns(_("Uitvaren, per member (§1)"), by_age, _BY_AGE),
        Exhibit.of_columns(_DALING, {**by_horizon, **verdicts}, _BY_HORIZON, tones={_TOO_HIGH: "bad", "ok": "good"}),
    ]


def plots(inputs: Inputs, cap: float, by_age: Columns, by_horizon: Columns, fan: Columns) -> list[Chart]:
    return Report.of(*_charted(inputs, cap, by_age, by_horizon, fan)).charts()


def _charted(inputs: Inputs, cap: float, by_age: Columns, by_horizon: Columns, fan: Columns) -> list[Exhibit]:
    change, horizons = _("Change in capital by age"), by_horizon["horizon"][1:]
    daling = {"horizon": horizons, "vd": by_horizon["vaste_daling"][1:], "cap": np.full(len(horizons), cap)}
    benefit = Line("expected", _("Expected"), shades=[Shade("", "quantile1", "quantile2")])
    of_a_member = Chart(_("Benefit of a member now aged {age}", age=inputs.fan_age), [benefit], WHOLE)
    return [
        Exhibit.for_a_chart("change", _("Age"), by_age, Chart(change, [Line("capital_change", change)])),
        Exhibit.for_a_chart(
            "daling", _("Horizon h (years)"), daling, Chart(_DALING, [Line("vd", "vd(h)"), Line("cap", _("Cap"))])
        ),
        Exhibit.for_a_chart("fan", _("Age"), {"age": fan["age"]} | fan, of_a_member),
    ]
