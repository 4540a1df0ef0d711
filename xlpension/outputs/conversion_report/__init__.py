"""The report on a conversion. Each module here that has `PAGES` adds them, in the order of its `PLACE`."""

from dataclasses import replace
from typing import TYPE_CHECKING

from xlpension.display.report import INVENTED, Report, declared_in
from xlpension.messages.language import _
from xlpension.outputs.reading_page import MARK

if TYPE_CHECKING:
    from xlpension.outputs.converted_fund import ConvertedFund

TITLE = _("Conversion by the standard rule")


def report_of(fund: "ConvertedFund") -> Report:
    board, *others = declared_in(__name__)
    marks = [INVENTED] * fund.is_synthetic + [MARK] * (not fund.reading.is_confirmed)
    return Report(TITLE, [replace(board, note=_("Valuation date {date}", date=fund.date)), *others], marks, fund)
