"""The column of ages in a table of mortality or of factors, with ages as publishers write them."""

from dataclasses import replace

import pyarrow.compute as pc

from xlpension.running import limits
from xlpension.tables.cells import Cells
from xlpension.tables.reader import Column, Table

AGE = Column(
    "age",
    ("leeftijd", "x", "lft", "ages", "leeftijden", "leeftijd x", "age x", "leeftijd op 31 december", "attained age"),
    low=0,
    high=limits.OLDEST_AGE,
    whole=True,
)
IN_YEARS = r"(?: ?(?:jaar|jaren|jr\.?|years?|yrs?))?"
AND_OLDER = r" ?(?:\+|(?:of|en) (?:ouder|meer|hoger)|(?:and|or) (?:over|older|above|more)|e\.o\.)"


def with_plain_ages(table: Table) -> Table:
    """`20 jaar` is 20, and `110+` is 110."""
    at = table.positions["age"]
    cells = table.columns[at]
    plain = pc.replace_substring_regex(cells.written, rf"(?i)^([0-9]+){IN_YEARS}(?:{AND_OLDER})?{IN_YEARS}$", r"\1")
    return replace(table, columns=[*table.columns[:at], Cells(plain, cells.stored), *table.columns[at + 1 :]])
