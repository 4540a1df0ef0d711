"""The legal limits."""

from collections.abc import Iterator

from xlpension.display.exhibit import WHOLE, Amount, Exhibit, Field
from xlpension.display.report import Page, sentences, toned
from xlpension.law import LAW
from xlpension.law.limits import PERCENT, Finding
from xlpension.messages.language import _
from xlpension.model.standard_rule.legal_limits import legal_notes
from xlpension.outputs.conversion_report.words import VERDICT_TONES
from xlpension.outputs.converted_fund import ConvertedFund

FIELDS = [
    Field(_("Limit")),
    Field(_("Verdict")),
    Field(_("Found"), WHOLE),
    Field(_("Bound"), WHOLE),
    Field(_("Article")),
    Field(_("Margin"), WHOLE),
    Field(_("Remark")),
]
TITLE = _("Legal limits")
NOTE = _("Pensioenwet (Pw) as of {text_of}. This informs; it does not certify.", **LAW.words)
WIDTHS = (360, 120, 75, 90, 190, 75, 280)


def _row(of: Finding) -> tuple[object, ...]:
    form = f".{min(of.decimals, 6)}%" if of.limit.unit == PERCENT else WHOLE
    found, bound, margin = (Amount(each, form) for each in (of.found, of.bound, of.margin))
    return of.limit.words, of.verdict, found, bound, of.limit.article, margin, of.remark


def _parts(fund: ConvertedFund) -> Iterator[Exhibit]:
    yield Exhibit("", FIELDS, list(map(_row, fund.limits)), VERDICT_TONES, layout="long", lines=2)
    yield sentences(_("Notes"), (toned(note) for note in legal_notes(fund.conversion)))


PLACE, PAGES = 20, [Page(TITLE, TITLE, NOTE, (), widths=WIDTHS, parts_for=_parts)]
