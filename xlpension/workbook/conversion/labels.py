"""The words and number formats that the report and the template share."""

from xlpension.model.parameters import Parameter
from xlpension.model.standard_rule import legal_limits
from xlpension.model.standard_rule.summaries import GROUPS
from xlpension.model.standard_rule.terms import DEDUCTIONS
from xlpension.workbook import styles
from xlpension.workbook.about import Paragraph
from xlpension.workbook.area import Area
from xlpension.workbook.language import Label, Text, setting_label
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.styles import Style, number, percent

EUROS = number(2)
AGE, MEMBERS = Text("Leeftijd", "Age"), Text("Deelnemers", "Members")
PROVISION, CAPITAL = Text("Voorziening", "Provision"), Text("Vermogen", "Capital")
RATIO = Text("Vermogen / voorziening", "Capital / provision")
RECONCILIATION = Text("Van fondsvermogen naar persoonlijk vermogen (€)", "From assets to personal capital (€)")
BENEFITS = {
    "first_benefit": Text("Eerste uitkering", "First benefit"),
    "expected_benefit": Text("Verwacht", "Expected"),
    "bad_weather_benefit": Text("Slecht weer", "Bad weather"),
    "good_weather_benefit": Text("Goed weer", "Good weather"),
}
# In the order of `Conversion.figures`.
FIGURES: dict[str, tuple[Label, Style]] = {
    "assets": (Text("Fondsvermogen", "Assets"), EUROS),
    "dc_capital": (Text("DC-kapitaal buiten de regel", "DC capital outside the rule"), EUROS),
    "guarantees": (Text("Garanties buiten de regel", "Guarantees outside the rule"), EUROS),
    **{each.name: (setting_label(each), EUROS) for each in DEDUCTIONS},
    "capital": (Text("Toegedeeld vermogen M − P", "Allocated capital M − P"), EUROS | {"bold": True, "top": 1}),
    "provisions": (Text("Voorziening CWvoor", "Provisions CWvoor"), EUROS),
    "funding_ratio": (Text("Dekkingsgraad voor aftrek", "Funding ratio before deductions"), percent()),
    "funding_ratio_after": (Text("Dekkingsgraad na aftrek", "Funding ratio after deductions"), percent()),
    "recovery_capacity": (Text("Herstelcapaciteit CW*/CWvoor", "Recovery capacity CW*/CWvoor"), number(6)),
    "x": (Text("Aanpassing op lange termijn x", "Long-term adjustment x"), percent(4) | {"bold": True}),
}
TRACE: dict[str, tuple[Label, Style]] = {
    "age": (AGE, number(2)),
    "survival": (Text("Overlevingskans", "Survival"), number(6)),
    "cash_flow": (Text("Verwachte kasstroom", "Expected cash flow"), EUROS),
    "discount": (Text("Disconteringsfactor", "Discount factor"), number(6)),
    "q": ("q", number(4)),
    "provision": (PROVISION, EUROS),
    "capital": (CAPITAL, EUROS),
}
TRACE_NOTE = Text(
    "Voorziening = kasstroom × disconteringsfactor; vermogen = voorziening × (1 + x·q). De overlevingskans "
    "geldt aan het begin van het jaar.",
    "Provision = cash flow × discount factor; capital = provision × (1 + x·q). Survival is at the year's start.",
)
_DUTCH_GROUPS = (
    "Actief", "Slaper", "Arbeidsongeschikt", "Gepensioneerd", "Partner", "Wees",
    "Niet ingegaan", "Ingegaan", "Onbekend",
)  # fmt: skip
GROUP_NAMES = {name: Text(dutch, name.capitalize()) for name, dutch in zip(GROUPS, _DUTCH_GROUPS, strict=True)}
VERDICTS = {verdict: Text(dutch, verdict) for verdict, dutch in legal_limits.IN_DUTCH.items()}
LIMITS_SHEET = Text("Wettelijke grenzen", "Legal limits")
LIMITS_NOTE = Text(
    "Pensioenwet (Pw) per 1 januari 2026. Dit informeert en certificeert niet.",
    "Pensioenwet (Pw) as of 1 January 2026. This informs; it does not certify.",
)
LIMIT_HEADERS = (
    Text("Grens", "Limit"), Text("Oordeel", "Verdict"), Text("Gevonden", "Found"), Text("Grenswaarde", "Bound"),
    Text("Artikel", "Article"),
)  # fmt: skip
METHOD: tuple[Paragraph, ...] = (
    (
        Text("Methode", "Method"),
        Text(
            "De standaardregel van artikel 21 en bijlage 2a van de Regeling Pensioenwet: elk vermogen is de contante "
            "waarde van KS·(1 + x·q), met KS de verwachte kasstromen, q(h) = min((⌊h⌋ + 1)/N, 1) en "
            "x = (M − P − CWvoor)/CW*. Ieder wordt gewaardeerd met dezelfde mix van mannen en vrouwen.",
            "The standard rule of article 21 and annex 2a of the Regeling Pensioenwet: each capital is the present "
            "value of KS·(1 + x·q), with KS the expected cash flows, q(h) = min((⌊h⌋ + 1)/N, 1) and "
            "x = (M − P − CWvoor)/CW*. Everybody is valued with the same mix of men and women.",
        ),
    ),
    (
        Text("Reconstructie", "Reconstruction"),
        Text(
            "De formule voor q is afgeleid uit de tekst van de bijlage; de afbeeldingen met formules waren niet "
            "beschikbaar. Vergelijk haar met de wettekst voordat u erop besluit.",
            "The formula for q is derived from the prose of the annex; its formula images were not available. Compare "
            "it with the law before deciding on it.",
        ),
    ),
)


def setting_style(setting: Parameter) -> Style:
    return percent() if setting.percent else EUROS if setting.high > 1e6 else styles.PLAIN


def limit_styles(limit: legal_limits.Limit) -> list[Style]:
    figure = styles.OUTPUT | (percent() if limit.unit == legal_limits.PERCENT else number(0))
    return [styles.HEADLINE, figure, figure, styles.LABEL | {"indent": 1}]


def write_limit_frame(sheet: Sheet) -> Area:
    """The limits in words; gives the block for the verdict, the two figures and the article."""
    sheet.widths({"B": 660, "C:E": 100, "F": 200})
    sheet.write_rows(
        "B4", [LIMIT_HEADERS], [styles.HEADER_LEFT, *[styles.HEADER] * 3, styles.HEADER_LEFT | {"indent": 1}]
    )
    sheet.write_column("B5", [Text(each.dutch, each.english) for each in legal_limits.LIMITS.values()], styles.LABEL)
    return Area.at("C5").resized(len(legal_limits.LIMITS), 4)


def colour_verdicts(sheet: Sheet, table: Area) -> None:
    for verdict, look in ((legal_limits.MET, styles.GOOD), (legal_limits.BREACHED, styles.BAD)):
        sheet.highlight(table.column(0), f'{table.cell().relative}="{sheet.book.say(VERDICTS[verdict])}"', look)
