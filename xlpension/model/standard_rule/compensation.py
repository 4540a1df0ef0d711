"""Compensation for the end of the doorsneesystematiek, as a share of the pension base by age."""

from dataclasses import replace

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.standard_rule.basis import ByAge
from xlpension.model.standard_rule.members import ACCRUING, Members


def with_compensation(members: Members, rates: ByAge) -> Members:
    """Each member who still accrues gets the rate of their completed years, to the cent. Other ages get nothing."""
    if members.pension_base is None or members.age is None:
        raise InputError(_("a compensation table needs each member's age and pension_base in the member file"))
    if members.total(members.compensation):
        raise InputError(_("give compensation either per member or as a table by age, not both"))
    entitled = (members.age >= rates.first_age) & (members.age < rates.last_age + 1)
    if members.status is not None:
        entitled &= np.isin(members.status, ACCRUING)
    return replace(members, compensation=np.round(entitled * rates.at(members.age) * members.pension_base, 2))
