"""The mortality sheets of a saved workbook."""

from collections.abc import Mapping
from dataclasses import replace

from xlpension.functions.cells import Grid
from xlpension.functions.mortality_arguments import MEN, TABLE_YEAR, WOMEN
from xlpension.messages.language import recognised
from xlpension.model.mortality import SYNTHETIC, MortalityTable
from xlpension.running import limits
from xlpension.workbook.mortality_sheets import SOURCE, mortality_from
from xlpension.workbook.yellow import Yellow, input_name

MORTALITY_INPUTS = (
    *(Yellow.block(sex, limits.OLDEST_AGE + 1, limits.HORIZON_YEARS) for sex in (MEN, WOMEN)),
    Yellow.cell(TABLE_YEAR),
    Yellow(SOURCE, is_watched=False),
)


def mortality_as_typed(cells: Mapping[str, Grid]) -> MortalityTable:
    """To write it again: with the source in its own words, and the year also where a period table ignores it."""
    source, year = recognised(cells[SOURCE][0][0], SYNTHETIC), cells[input_name(TABLE_YEAR.name)][0][0]
    return replace(mortality_from(cells), first_year=int(year), notes=(str(source),) if source else ())
