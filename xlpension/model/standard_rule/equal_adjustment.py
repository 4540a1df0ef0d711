"""A person's pensions in payment apart from their others, and one change for all in payment (Pw 150n(5))."""

from dataclasses import dataclass, replace

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.allocation import Allocation
from xlpension.model.arrays import Floats
from xlpension.model.standard_rule.members import Members
from xlpension.model.standard_rule.terms import YES, Terms
from xlpension.model.standard_rule.valuation import Values


@dataclass(frozen=True, eq=False)
class Part:
    """As in `Conversion`, for some of each person's pensions."""

    provision: Floats
    price: Floats
    standard: Floats
    capital: Floats


def divide(values: Values, members: Members, allocation: Allocation, terms: Terms) -> tuple[Part, Part] | None:
    """The pensions in payment and the others; None if they cannot be told apart.

    A person's shift is shared between the two in proportion to their capital.
    """
    if any(part.stream.in_payment is None for part in values.parts):
        return None
    started, others = (_part(values, allocation, in_payment) for in_payment in (True, False))
    if terms.equal_adjustment == YES:
        started = _equalised(started, members)
    if members.shift is None:
        return started, others
    shifted = members.shift * np.nan_to_num(quotient(started.capital, started.capital + others.capital))
    return (
        replace(started, capital=started.capital + shifted),
        replace(others, capital=others.capital + members.shift - shifted),
    )


def adjusted_equally(values: Values, members: Members, allocation: Allocation) -> Floats:
    """Each person's capital when the joint capital of all pensions in payment changes them by one factor."""
    if any(part.stream.in_payment is None for part in values.parts):
        raise InputError(
            _("equal_adjustment must know who the pensioners are; give a status, or an age and pension age")
        )
    return _equalised(_part(values, allocation, True), members).capital + _part(values, allocation, False).capital


def quotient(above: Floats, below: Floats) -> Floats:
    return np.divide(above, below, out=np.full(np.shape(above), np.nan), where=below > 0)


def _part(values: Values, allocation: Allocation, in_payment: bool) -> Part:
    def summed(name: str) -> Floats:
        return values.per_person(lambda part: getattr(part, name) * (part.stream.in_payment == in_payment))

    provision = summed("provision")
    standard = allocation.capital(provision, summed("spread"))
    return Part(provision, summed("price"), standard, standard)


def _equalised(started: Part, members: Members) -> Part:
    if not (joint_price := members.total(started.price)):
        return started
    return replace(started, capital=started.price * (members.total(started.standard) / joint_price))
