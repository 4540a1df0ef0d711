"""The words and number formats of the sheets with formulas."""

from xlpension.messages.language import _
from xlpension.model.standard_rule.traces import PARTS as PARTS
from xlpension.outputs.conversion_report import words
from xlpension.workbook.about import Paragraph
from xlpension.workbook.styles import Style, number, of_form
from xlpension.workbook.yellow import setting_style as setting_style

EUROS = number(2)
AGE, MEMBERS, PROVISION, CAPITAL, RATIO = words.AGE, words.MEMBERS, words.PROVISION, words.CAPITAL, words.RATIO
PERSONAL_CAPITAL, BENEFITS = words.PERSONAL_CAPITAL, words.BENEFITS
SYNTHETIC, RECONCILIATION = words.SYNTHETIC, words.RECONCILIATION
BENEFITS_NOTE = _(
    "The benefits are nominal and stylised: a constant investment mix, no inflation and no new contributions. They are "
    "not the legal expected, bad-weather and good-weather pensions, which are in today's prices on DNB's scenarios."
)
FIGURES: dict[str, tuple[str, Style]] = {
    name: (field.header, of_form(field.form) | ({"bold": True} if field.is_headline else {}))
    for name, field in words.FIGURES.items()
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
