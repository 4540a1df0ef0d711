"""The balance, the assessment, and what the personal capital and the provisions consist of."""

from collections.abc import Iterator, Sequence

from xlpension.display.exhibit import EUROS, WHOLE, Exhibit, Field
from xlpension.display.report import Page
from xlpension.law.limits import BREACHED
from xlpension.messages.language import _, capitalised, in_context
from xlpension.model.standard_rule.pensions import KIND_WORDS
from xlpension.model.standard_rule.rule import Conversion
from xlpension.model.standard_rule.traces import PARTS
from xlpension.outputs.conversion_report import words
from xlpension.outputs.conversion_report.groups import by_age
from xlpension.outputs.converted_fund import ConvertedFund

_ASSESSMENT = [
    Field(words.MEMBERS, WHOLE, "members"),
    Field(_("Spreading period N"), ".0f", "N"),
    Field(_("Legal limits breached"), ".0f", "breached", is_headline=True),
    Field(_("Master check"), name="master_check"),
]


def added_parts(conversion: Conversion) -> dict[str, float]:
    """The fund's total of each of `PARTS`, in euros."""
    return {name: round(conversion.members.total(getattr(conversion, name)), 2) for name in PARTS}


def _parts(fund: ConvertedFund) -> Iterator[Exhibit]:
    conversion, figures = fund.conversion, fund.conversion.figures()
    balance = {name: [value] for name, value in figures.items()}
    yield Exhibit.of_columns(words.RECONCILIATION, balance, words.FIGURES, name="balance", layout="figures")
    breached = sum(each.verdict == BREACHED for each in fund.limits)
    # A workbook fills in the master check.
    assessed = [by_age(fund)["members"].sum(), conversion.terms.N, breached, None]
    yield Exhibit(_("Assessment"), _ASSESSMENT, [assessed], name="assessment", layout="figures")
    added = [(PARTS[name], amount) for name, amount in added_parts(conversion).items()]
    yield _shares(words.PERSONAL_CAPITAL, "parts", [(_("Capital from the standard rule"), figures["capital"]), *added])
    by_kind = [
        (capitalised(KIND_WORDS.get(kind, _("supplied cash flows"))), conversion.members.total(amounts))
        for kind, amounts in conversion.provision_by_kind.items()
    ]
    yield _shares(_("Provision by kind"), "kinds", by_kind or [(_("Supplied cash flows"), figures["provisions"])])


def _shares(title: str, name: str, amounts: Sequence[tuple[str, float]]) -> Exhibit:
    total = sum(amount for __, amount in amounts)
    rows = [(label, amount, amount / total) for label, amount in amounts if amount]
    fields = [Field("", name="part"), Field("", EUROS, "amount"), Field("", ".1%", "share")]
    return Exhibit(title, fields, rows, name=name, total=(_("Total"), total, None))


_TITLE, _NOTE = in_context("report", "Summary"), _("Amounts in euros. What is 0 is left out.")
PLACE, PAGES = 10, [Page(_TITLE, _TITLE, _NOTE, (), widths=(380, 170, 90), parts_for=_parts)]
