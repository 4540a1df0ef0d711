"""A pool's members and mortality, from ranges that may be larger than what is filled in."""

from dataclasses import replace

import numpy as np

from xlpension.errors import InputError
from xlpension.functions.blocks import block, list_with_blanks
from xlpension.model.arrays import Floats
from xlpension.model.collective import members, pool
from xlpension.model.collective.members import Members
from xlpension.model.mortality import MortalityTable
from xlpension.model.parameters import Parameter

MEN = Parameter("men", "death probability of men", "sterftekans mannen", 0, 0, 1)
WOMEN = Parameter("women", "death probability of women", "sterftekans vrouwen", 0, 0, 1)
TABLE_YEAR = replace(
    pool.YEAR, name="table_year", english="year of the table's first column", dutch="eerste jaar tafel"
)

AGES = list_with_blanks(members.AGES, "The whole age of each group: a row or column. Blank groups are passed over.")
CAPITALS = list_with_blanks(members.CAPITALS, "The total capital of each group, in the order of the ages.")
PENSION_AGES = list_with_blanks(
    members.PENSION_AGES, "A group below its pension age is not in the pool yet. Blank: retired.", optional=True
)
DEATHS_OF_MEN = block(
    MEN, "One-year death probabilities: ages from 0 down, calendar years across. One column is a period table."
)
DEATHS_OF_WOMEN = block(WOMEN, "As men, for women. Default: the same table.", optional=True)


def read_members(ages: Floats, capitals: Floats, pension_ages: Floats | None) -> Members:
    pension_ages = np.full(len(ages), np.nan) if pension_ages is None else pension_ages
    if not len(ages) == len(capitals) == len(pension_ages):
        raise InputError("ages, capitals and pension_ages must have the same number of cells")
    used = np.isfinite([ages, capitals, pension_ages]).any(axis=0)
    for parameter, values in ((members.AGES, ages), (members.CAPITALS, capitals)):
        for row in np.flatnonzero(used & np.isnan(values)):
            raise parameter.refusal("blank", f" in row {row + 1}")
    return Members(ages[used], capitals[used], np.where(np.isnan(pension_ages), ages, pension_ages)[used])


def read_deaths(men: Floats, women: Floats | None, table_year: int) -> MortalityTable:
    """Blank rows above and below the table, and blank columns to its right, are left out."""
    women = men if women is None else women
    if men.shape != women.shape:
        raise InputError("men and women must be ranges of the same size")
    rows, columns = np.nonzero(np.isfinite(men) | np.isfinite(women))
    if not len(rows):
        raise MEN.refusal("blank")
    first_age = int(rows.min())
    men, women = (deaths[first_age : rows.max() + 1, : columns.max() + 1] for deaths in (men, women))
    for parameter, deaths in ((MEN, men), (WOMEN, women)):
        for age, column in np.argwhere(np.isnan(deaths)):
            raise parameter.refusal("blank", f" at age {first_age + age}, column {column + 1}")
    return MortalityTable(men, women, first_age, table_year if men.shape[1] > 1 else None)
