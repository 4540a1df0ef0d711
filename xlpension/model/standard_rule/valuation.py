"""Each pension's present value, and the sums of those for a person."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.curve import Curve
from xlpension.model.standard_rule.holdings import add_up
from xlpension.model.standard_rule.pensions import KINDS
from xlpension.model.standard_rule.rights import Entitlements, Rights
from xlpension.model.standard_rule.streams import Annuity, HeldStream, Stream
from xlpension.model.standard_rule.terms import Terms
from xlpension.model.standard_rule.timing import Timing, spreading


@dataclass(frozen=True, eq=False)
class Valued:
    """For each pension of a stream: PV(KS), PV(q·KS), and the capital that keeps its first benefit as it is."""

    stream: Stream
    provision: Floats
    spread: Floats
    price: Floats


@dataclass(frozen=True, eq=False)
class Values:
    """Of all pensions of `size` members."""

    size: int
    parts: list[Valued]

    def per_person(self, amounts: Callable[[Valued], Floats]) -> Floats:
        return add_up(self.size, [(part.stream.member, amounts(part)) for part in self.parts])

    @cached_property
    def provision(self) -> Floats:
        return self.per_person(lambda part: part.provision)

    @cached_property
    def spread(self) -> Floats:
        return self.per_person(lambda part: part.spread)

    def by_kind(self) -> dict[str, "Values"]:
        """For the kinds that anyone has. Supplied cash flows have no kind."""
        found: dict[int, list[Valued]] = {}
        for part in self.parts:
            if isinstance(part.stream, HeldStream) and part.stream.holding.amount.any():
                found.setdefault(part.stream.holding.kind, []).append(part)
        return {KINDS[kind]: Values(self.size, found[kind]) for kind in sorted(found)}


def value(rights: Rights, curve: Curve, terms: Terms) -> Values:
    """The rights keep their latest values, since variants and other funding ratios mostly need the same again."""
    key = (curve, terms.N, terms.q_shape, terms.projection_rate, terms.vaste_daling)
    latest = vars(rights).get("_latest_values")
    if latest is None or latest[0] != key:
        latest = vars(rights)["_latest_values"] = key, _value(rights, curve, terms)
    return latest[1]


def _value(rights: Rights, curve: Curve, terms: Terms) -> Values:
    timing, parts = rights.timing, []
    discount, q = curve.discount(timing.horizons), spreading(timing.horizons, terms.N, terms.q_shape)
    for stream in rights.streams:
        provision, spread = stream.values(np.array([discount, discount * q]))
        price = _projected_price(stream, timing, curve, terms) if is_projected(terms) else provision
        parts.append(Valued(stream, provision, spread, price))
    return Values(rights.size, parts)


def is_projected(terms: Terms) -> bool:
    """Whether benefits are set at another rate than the curve's, so that the price is not the provision."""
    return terms.projection_rate is not None or bool(terms.vaste_daling)


def with_dc_inside(rights: Rights, curve: Curve) -> Rights:
    """DC capital becomes a pension on the member's own life that is worth that capital (annex 2a, article 2(2))."""
    if (capital := rights.members.dc_capital) is None:
        return rights
    if not isinstance(rights, Entitlements):
        raise InputError(_("dc_in_rule needs a mortality table, to turn DC capital into cash flows"))
    (cost,) = _unit_pension(rights).values(curve.discount(rights.timing.horizons)[None])
    if (unpaid := (capital > 0) & (cost <= 0)).any():
        raise InputError(
            _(
                "the DC capital of member number {number} buys no pension; keep DC capital outside the rule",
                number=int(np.argmax(unpaid)) + 1,
            )
        )
    return replace(rights, dc_pension=_bought(capital, cost))


def pension_bought(capital: Floats, rights: Entitlements, curve: Curve, terms: Terms) -> Floats:
    """The first benefit that capital outside the rule buys on the member's own life."""
    return _bought(capital, _projected_price(_unit_pension(rights), rights.timing, curve, terms))


def _unit_pension(rights: Entitlements) -> Annuity:
    return Annuity(rights.pension_like(np.ones(rights.size)), rights.basis, rights.timing)


def _bought(capital: Floats, cost: Floats) -> Floats:
    return np.divide(capital, cost, out=np.zeros(len(cost)), where=cost > 0)


def _projected_price(stream: Stream, timing: Timing, curve: Curve, terms: Terms) -> Floats:
    """KS on the curve up to the pension date; from there at the projection rate, or the curve plus the vaste daling."""

    def projected(years: Floats) -> Floats:
        if terms.projection_rate is None:
            return curve.discount(years) * np.exp(-terms.vaste_daling * years)
        return (1 + terms.projection_rate) ** -years

    (whole,) = stream.values(projected(timing.horizons)[None])
    if (waiting := stream.waiting) is None:
        return whole
    before, projected_before = stream.values_while_waiting(
        np.array([curve.discount(timing.horizons), projected(timing.horizons)])
    )
    return before + (whole - projected_before) * curve.discount(waiting) / projected(waiting)
