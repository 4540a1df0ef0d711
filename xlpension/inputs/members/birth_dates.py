"""Birth dates that lack their day or month, as anonymised files and the population register give them."""

from dataclasses import replace

import pyarrow.compute as pc

from xlpension.inputs.mapping.roles import UNUSED
from xlpension.inputs.members.layout import Layout
from xlpension.tables import arrow
from xlpension.tables.cells import Cells

_YEAR, _MONTH = "((?:18|19|20)[0-9]{2})", "(0?[1-9]|1[0-2])"
LACKS_A_DAY = rf"^(?:{_YEAR}[-/.]?[01][0-9][-/.]?00|00[-/.]?[01][0-9][-/.]?{_YEAR})$"
_MID_YEAR = r"\1-07-01"


def complete_birth_dates(layout: Layout) -> None:
    """Afterwards there is no `birth_year` or `birth_month`, but only a `birth_date`."""
    for column in layout.having("birth_year"):
        for month in layout.having("birth_month"):
            texts = pc.binary_join_element_wise(column.cells.texts(), month.cells.texts(), arrow.text_scalar("-"))
            column.cells = Cells(pc.utf8_rtrim(texts, "-"))
            column.label, month.meaning = f"{column.label} / {month.label}", UNUSED
        column.meaning = replace(column.meaning, role="birth_date", unknown_day=column.meaning.unknown_day or 1)
    for column in (each for each in layout.columns if each.meaning.unknown_day):
        texts, day = column.cells.texts(), column.meaning.unknown_day
        for pattern, completed in (
            (rf"{_YEAR}(?:[-/.]?0{{1,2}}){{0,2}}", _MID_YEAR),
            (rf"00[-/.]?00[-/.]?{_YEAR}", _MID_YEAR),
            (rf"{_YEAR}(0[1-9]|1[0-2])(?:00)?", rf"\1-\2-{day}"),
            (rf"{_YEAR}[-/.]({_MONTH[1:-1]}|[A-Za-z]+)(?:[-/.]00)?", rf"\1-\2-{day}"),
            (rf"(?:00[-/.]?)?{_MONTH}[-/.]?{_YEAR}", rf"\2-\1-{day}"),
        ):
            texts = pc.replace_substring_regex(texts, f"^{pattern}$", completed)
        column.cells = Cells(texts)
