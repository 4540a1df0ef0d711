"""A conversion's assumptions by age, from one table: experience factors, partner frequencies and compensation."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from xlpension.functions.cells import BLANK, Grid
from xlpension.functions.declaration import Argument
from xlpension.functions.headed_tables import numbers_by_header
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.mortality import MortalityTable
from xlpension.model.parameters import Parameter, at_position
from xlpension.model.standard_rule.basis import ByAge

_FACTORS = tuple(
    Parameter(name, words, 1, 0.01, 5, help=_("Multiplies the table's death probability at this age."))
    for name, words in (
        ("experience_men", _("experience factor of men")),
        ("experience_women", _("experience factor of women")),
        ("experience_male_partners", _("experience factor of male partners")),
        ("experience_female_partners", _("experience factor of female partners")),
    )
)
_FREQUENCY = Parameter(
    "partner_frequencies", _("partner frequency"), 1, 0, 1, percent=True,
    help=_("The share of members of this age that has a partner."),
)  # fmt: skip
_COMPENSATION = Parameter(
    "compensation_rates", _("compensation as a share of the pension base"), 0, 0, 5, percent=True,
    help=_("Granted once, to those of this age who still accrue."),
)  # fmt: skip
AGE_COLUMNS = (*_FACTORS, _FREQUENCY, _COMPENSATION)


@dataclass(frozen=True, eq=False)
class AgeTables:
    """By the name of each column that is not blank."""

    columns: Mapping[str, ByAge]

    @property
    def frequencies(self) -> ByAge | None:
        return self.columns.get(_FREQUENCY.name)

    @property
    def compensation(self) -> ByAge | None:
        return self.columns.get(_COMPENSATION.name)

    def applied_to(self, table: MortalityTable) -> MortalityTable:
        """With the experience factors. Partners have the members' unless they have their own."""
        own, of_partners = self._factors(table, *_FACTORS[:2]), self._factors(table, *_FACTORS[2:])
        scaled = table.with_experience(*own, _("experience factors: from the workbook")) if own else table
        if not of_partners:
            return scaled
        notes = (*scaled.notes, _("experience factors of partners: from the workbook"))
        return replace(scaled, for_partners=table.with_experience(*of_partners), notes=notes)

    def _factors(self, table: MortalityTable, men: Parameter, women: Parameter) -> tuple[Floats, Floats] | None:
        given = [self.columns[each.name] for each in (men, women) if each.name in self.columns]
        if len(given) == 1:
            raise InputError(_("give both the {men} and the {women}, or neither", men=men.words, women=women.words))
        ages = np.arange(table.first_age, table.last_age + 1.0)
        factors = [np.where((ages < each.first_age) | (ages > each.last_age), 1, each.at(ages)) for each in given]
        return (factors[0], factors[1]) if given else None


def read_age_tables(grid: Grid) -> AgeTables:
    """A header row, then a row for each age from 0."""
    columns = numbers_by_header(grid, AGE_COLUMNS)
    return AgeTables({each.name: _by_age(each, columns[each.name]) for each in AGE_COLUMNS if each.name in columns})


def _by_age(column: Parameter, values: Floats) -> ByAge:
    first, last = np.flatnonzero(np.isfinite(values))[[0, -1]]
    for gap in np.flatnonzero(np.isnan(values[first:last])):
        raise column.refusal(BLANK, at_position(_("age"), int(first + gap)))
    return ByAge(int(first), values[first : last + 1])


BY_AGE = Argument(
    "by_age",
    _("A header row, then a row for each age from 0: experience factors and the like, headed as in Invaren.xlsm."),
    read_age_tables,
    optional=True,
    default=AgeTables({}),
)
