"""Capital that moves between members after the rule: the shifts that they are given, and catching up indexation."""

from typing import NamedTuple

import numpy as np

from xlpension.law import Law
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.standard_rule.members import Members
from xlpension.model.standard_rule.terms import YES, Terms

HALF_CENT = 0.005


class CatchUp(NamedTuple):
    """In euros: what the plan directs to missed indexation, and what may go there."""

    asked: float = 0.0
    granted: float = 0.0
    arrears: float = 0.0
    """The value of all missed indexation."""


def balanced(members: Members, shift: Floats) -> Floats:
    """The given shifts without the error of their rounding to cents, so that they add up to 0.

    The side that is too large shrinks, which takes nobody nearer to a legal limit.
    """
    net = members.total(shift)
    if abs(net) < HALF_CENT:
        return shift
    if round(abs(net), 6) > HALF_CENT * members.total(shift != 0):
        raise InputError(
            _("the shifts add up to {net:,.2f}; they move capital between members, so they must add up to 0", net=net)
        )
    excessive = shift * (np.sign(shift) == np.sign(net))
    return shift - excessive * net / members.total(excessive)


def shifted(capital: Floats, shift: Floats) -> Floats:
    if (short := capital + shift < 0).any():
        index = int(np.argmax(short))
        raise InputError(
            _(
                "member number {number} has a shift of {shift:,.2f}; it may take at most their capital of "
                "{capital:,.2f}",
                number=index + 1,
                shift=shift[index],
                capital=capital[index],
            )
        )
    return capital + shift


def missed_indexation(members: Members, provision: Floats, terms: Terms) -> Floats:
    """aV. DC capital inside the rule is part of the provision, but has missed no indexation."""
    if terms.dc_in_rule == YES and members.dc_capital is not None:
        provision = np.maximum(provision - members.dc_capital, 0)
    return members.arrears_or(terms.old_arrears) * provision


def catch_up(
    members: Members, asked: float, missed: Floats, standard: Floats, capital: Floats, law: Law
) -> tuple[Floats, CatchUp]:
    """shift = C·(aV/∑aV − S/∑S): all pay for C by their standard outcome S, and share it by what they `missed`, aV.

    C is lowered until it repays no more than ∑aV, and leaves nobody's `capital` below the floor of Pw 150n(6).
    """
    if not (arrears := members.total(missed)):
        return np.zeros(len(standard)), CatchUp(asked)
    per_euro = missed / arrears - standard / members.total(standard)
    pays = members.weighted(per_euro) < 0
    room = np.maximum(capital - law.least_kept * standard, 0)
    granted = float(np.min(room[pays] / -per_euro[pays], initial=min(asked, arrears)))
    return granted * per_euro, CatchUp(asked, granted, arrears)
