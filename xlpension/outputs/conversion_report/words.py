"""The labels and formats of a conversion, which the report and the workbook with live formulas share."""

from xlpension.display.exhibit import EUROS, PERCENT, Field, Tone
from xlpension.law.limits import BREACHED, MET, NOT_APPLICABLE, NOT_TESTED
from xlpension.messages.language import _, capitalised
from xlpension.model.standard_rule.summaries import GROUPS, NO_AGE
from xlpension.model.standard_rule.terms import DEDUCTIONS

AGE, MEMBERS = _("Age"), _("Members")
PROVISION, CAPITAL = _("Provision"), _("Capital")
RATIO = _("Capital / provision")
PERSONAL_CAPITAL = _("Personal capital")
SYNTHETIC = _("Synthetic data: not for decisions.")
RECONCILIATION = _("From assets to allocated capital (€)")
BENEFITS = {
    "first_benefit": _("First benefit (nominal)"),
    "expected_benefit": _("Mean (nominal, stylised)"),
    "bad_weather_benefit": _("Bad weather (nominal, stylised)"),
    "good_weather_benefit": _("Good weather (nominal, stylised)"),
}
# In the order of `Conversion.figures`.
FIGURES = {
    "assets": Field(_("Assets"), EUROS),
    "dc_capital": Field(_("DC capital outside the rule"), EUROS),
    "guarantees": Field(_("Guarantees outside the rule"), EUROS),
    **{each.name: Field(capitalised(each.words), EUROS) for each in DEDUCTIONS},
    "capital": Field(_("Allocated capital M − P"), EUROS, is_headline=True),
    "provisions": Field(_("Provisions CWvoor"), EUROS),
    "funding_ratio": Field(_("Funding ratio before deductions"), PERCENT),
    "funding_ratio_after": Field(_("Funding ratio after deductions"), PERCENT),
    "recovery_capacity": Field(_("Recovery capacity CW*/CWvoor"), ",.6f"),
    "x": Field(_("Long-term adjustment x"), ".4%", is_headline=True),
}
VERDICT_TONES: dict[str, Tone] = {MET: "good", BREACHED: "bad", NOT_TESTED: "doubt", NOT_APPLICABLE: "quiet"}
_STATUSES = (_("Active"), _("Deferred"), _("Disabled"), _("Retired"), _("Partner"), _("Orphan"))
_GROUP_NAMES = dict(zip(GROUPS, (*_STATUSES, _("Not yet in payment"), _("In payment"), _("Unknown")), strict=True))


def group_name(code: str) -> str:
    """Of a status or a group of ages."""
    return _("All ages") if code == NO_AGE else _GROUP_NAMES.get(code, code)
