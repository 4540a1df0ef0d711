"""A pool's members, from ranges that may be larger than what is filled in."""

import numpy as np

from xlpension.functions.blocks import filled_rows, list_with_blanks
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.collective import members
from xlpension.model.collective.members import PoolMembers

AGES = list_with_blanks(members.AGES, _("The whole age of each group: a row or column. Blank groups are passed over."))
CAPITALS = list_with_blanks(members.CAPITALS, _("The total capital of each group, in the order of the ages."))
PENSION_AGES = list_with_blanks(
    members.PENSION_AGES, _("A group below its pension age is not in the pool yet. Blank: retired."), optional=True
)


def read_members(ages: Floats, capitals: Floats, pension_ages: Floats | None) -> PoolMembers:
    used = filled_rows({members.AGES: ages, members.CAPITALS: capitals}, {members.PENSION_AGES: pension_ages})
    start = ages if pension_ages is None else np.where(np.isnan(pension_ages), ages, pension_ages)
    return PoolMembers(ages[used], capitals[used], start[used])
