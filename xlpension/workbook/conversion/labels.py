"""The words and number formats that the report and the template share."""

from xlpension.language import _
from xlpension.model.standard_rule.summaries import GROUPS
from xlpension.model.standard_rule.terms import DEDUCTIONS
from xlpension.model.standard_rule.traces import PARTS as PARTS
from xlpension.workbook.about import Paragraph
from xlpension.workbook.styles import Style, number, percent
from xlpension.workbook.yellow import setting_label
from xlpension.workbook.yellow import setting_style as setting_style

EUROS = number(2)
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
BENEFITS_NOTE = _(
    "The benefits are nominal and stylised: a constant investment mix, no inflation and no new contributions. They are "
    "not the legal expected, bad-weather and good-weather pensions, which are in today's prices on DNB's scenarios."
)
# In the order of `Conversion.figures`.
FIGURES: dict[str, tuple[str, Style]] = {
    "assets": (_("Assets"), EUROS),
    "dc_capital": (_("DC capital outside the rule"), EUROS),
    "guarantees": (_("Guarantees outside the rule"), EUROS),
    **{each.name: (setting_label(each), EUROS) for each in DEDUCTIONS},
    "capital": (_("Allocated capital M − P"), EUROS | {"bold": True, "top": 1}),
    "provisions": (_("Provisions CWvoor"), EUROS),
    "funding_ratio": (_("Funding ratio before deductions"), percent()),
    "funding_ratio_after": (_("Funding ratio after deductions"), percent()),
    "recovery_capacity": (_("Recovery capacity CW*/CWvoor"), number(6)),
    "x": (_("Long-term adjustment x"), percent(4) | {"bold": True}),
}
TRACE: dict[str, tuple[str, Style]] = {
    "age": (AGE, number(2)),
    "survival": (_("Survival"), number(6)),
    "cash_flow": (_("Expected cash flow"), EUROS),
    "discount": (_("Discount factor"), number(6)),
    "q": ("q", number(4)),
    "provision": (PROVISION, EUROS),
    "capital": (CAPITAL, EUROS),
}
TRACE_NOTE = _(
    "Provision = cash flow × discount factor; capital = provision × (1 + x·q). Survival is at the year's start."
)
_GROUP_LABELS = (
    _("Active"),
    _("Deferred"),
    _("Disabled"),
    _("Retired"),
    _("Partner"),
    _("Orphan"),
    _("Not yet in payment"),
    _("In payment"),
    _("Unknown"),
)
GROUP_NAMES = dict(zip(GROUPS, _GROUP_LABELS, strict=True))
METHOD: tuple[Paragraph, ...] = (
    (
        _("Method"),
        _(
            "The standard rule of article 21 and annex 2a of the Regeling Pensioenwet: each capital is the "
            "present value of KS·(1 + x·q), with KS the expected cash flows, q(h) = min((⌊h⌋ + 1)/N, 1) and x = "
            "(M − P − CWvoor)/CW*. Everybody is valued with the same mix of men and women."
        ),
    ),
    (
        _("Reconstruction"),
        _(
            "The formula for q is derived from the prose of the annex; its formula images were not available. "
            "Compare it with the law before deciding on it."
        ),
    ),
)
