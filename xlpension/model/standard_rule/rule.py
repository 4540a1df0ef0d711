"""The rule itself: x = (M − P − CWvoor)/CW*, and each member's capital PV(KS·(1 + x·q))."""

from contextlib import nullcontext
from dataclasses import replace

from xlpension.law import LAW, Law
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _
from xlpension.model.allocation import NO_LIABILITIES, allocate
from xlpension.model.curve import Curve
from xlpension.model.standard_rule._shifts import HALF_CENT as HALF_CENT
from xlpension.model.standard_rule._shifts import CatchUp, balanced, catch_up, missed_indexation, shifted
from xlpension.model.standard_rule.balance import settle
from xlpension.model.standard_rule.conversion import Conversion as Conversion
from xlpension.model.standard_rule.equal_adjustment import adjusted_equally
from xlpension.model.standard_rule.equal_adjustment import quotient as quotient
from xlpension.model.standard_rule.rights import Rights
from xlpension.model.standard_rule.terms import YES, Terms
from xlpension.model.standard_rule.timing import spreading
from xlpension.model.standard_rule.valuation import is_projected, value, with_dc_inside


def apply_rule(rights: Rights, curve: Curve, terms: Terms, law: Law = LAW) -> Conversion:
    """Deductions come off the assets; then the rule; then equal adjustment, the members' shifts and catching up."""
    if terms.dc_in_rule == YES:
        rights = with_dc_inside(rights, curve)
    members, values = rights.members, value(rights, curve, terms)
    provision, spread = values.provision, values.spread
    price = values.per_person(lambda part: part.price) if is_projected(terms) else provision
    if not (provisions := members.total(provision)) > 0:
        raise InputError(NO_LIABILITIES)
    members, balance = settle(terms, provisions, members)
    taken = _(
        "after the deductions, which take {share:.1%} of the provisions", share=balance.funding - balance.funding_after
    )
    largest_q = spreading(rights.timing.horizons[-1:], terms.N, terms.q_shape)[0]
    with located(taken) if any(balance.deductions.values()) else nullcontext():
        allocation = allocate(provisions, members.total(spread), balance.funding_after, largest_q)
    standard = capital = allocation.capital(provision, spread)
    if terms.equal_adjustment == YES:
        capital = adjusted_equally(values, members, allocation)
    shift, caught_up = None if members.shift is None else balanced(members, members.shift), CatchUp()
    if shift is not None:
        capital = shifted(capital, shift)
    if balance.catch_up or terms.sets_by_table("catch_up"):
        missed = missed_indexation(members, provision, terms)
        moved, caught_up = catch_up(members, balance.catch_up / 100, missed, standard, capital, law)
        capital, shift = capital + moved, moved if shift is None else shift + moved
    if shift is not members.shift:
        members = replace(members, shift=shift)
    outcome = (provision, price, standard, capital)
    return Conversion(rights, curve, terms, balance, allocation, values, *outcome, members, caught_up)
