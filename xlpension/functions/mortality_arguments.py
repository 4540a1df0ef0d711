"""A mortality table from ranges that may be larger than what is filled in."""

from dataclasses import replace

import numpy as np

from xlpension.functions.blocks import block
from xlpension.functions.cells import BLANK
from xlpension.functions.declaration import scalar
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.mortality import MALE_SHARE, MortalityTable
from xlpension.model.parameters import Parameter

MEN = Parameter(
    "men", _("death probability of men"), 0, 0, 1,
    help=_("The chance of dying within a year, at this age in this year."),
)  # fmt: skip
WOMEN = Parameter(
    "women", _("death probability of women"), 0, 0, 1,
    help=_("The chance of dying within a year, at this age in this year."),
)  # fmt: skip
TABLE_YEAR = Parameter(
    "table_year", _("year of the table's first column"), 2027, 1850, 2400, whole=True,
    help=_("The calendar year of the first column of both sheets."),
)  # fmt: skip
_YEAR = Parameter("year", _("calendar year"), 2027, 1850, 2400)

MORTALITY = (
    block(
        MEN, _("One-year death probabilities: ages from 0 down, calendar years across. One column is a period table.")
    ),
    block(WOMEN, _("As men, for women. Default: the same table."), optional=True),
    scalar(MALE_SHARE, optional=True),
    replace(
        scalar(TABLE_YEAR), optional=True, default=None, help=_("The year of the table's first column. Default: year.")
    ),
    replace(
        scalar(_YEAR), optional=True, default=None, help=_("The calendar year that starts today. Default: table_year.")
    ),
)


def dated_mortality(
    men: Floats, women: Floats | None, table_year: int | None, year: float | None
) -> tuple[MortalityTable, float]:
    """The table, and the calendar year that starts today, from the arguments of MORTALITY."""
    year = year or table_year or _YEAR.default
    return read_deaths(men, women, int(table_year or year)), year


def read_deaths(men: Floats, women: Floats | None, table_year: int) -> MortalityTable:
    """Blank rows above and below the table, and blank columns to its right, are left out."""
    women = men if women is None else women
    if men.shape != women.shape:
        raise InputError(_("men and women must be ranges of the same size"))
    rows, columns = np.nonzero(np.isfinite(men) | np.isfinite(women))
    if not len(rows):
        raise MEN.refusal(BLANK)
    first_age = int(rows.min())
    men, women = (deaths[first_age : rows.max() + 1, : columns.max() + 1] for deaths in (men, women))
    for parameter, deaths in ((MEN, men), (WOMEN, women)):
        for age, column in np.argwhere(np.isnan(deaths)):
            where = _("at age {age}, column {column}", age=first_age + age, column=column + 1)
            raise parameter.refusal(BLANK, " " + where)
    return MortalityTable(men, women, first_age, table_year if men.shape[1] > 1 else None)
