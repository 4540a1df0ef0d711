"""From the fund's assets to what the rule divides, in whole cents."""

from dataclasses import dataclass, field, replace

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats, Ints
from xlpension.model.standard_rule.members import Members
from xlpension.model.standard_rule.terms import DEDUCTIONS, FUNDING, LARGEST_AMOUNT, YES, Terms


@dataclass(frozen=True)
class Balance:
    """`provisions` (CWvoor) is in euros, the rest in cents. P is the guarantees and the DC capital outside the rule."""

    provisions: float
    funding: float
    """Before deductions: (assets − P)/CWvoor."""
    assets: int
    dc_capital: int
    guarantees: int
    deductions: dict[str, int]
    dc_inside: float = 0
    """The part of `provisions` that is DC capital inside the rule."""
    catch_up: int = 0
    """What is asked for missed indexation. It moves between members, and so is no deduction."""
    priority_row: dict[str, float] = field(default_factory=dict)
    """The shares that a priority table gives, and the funding ratio at which it was read."""

    @property
    def allocated(self) -> int:
        """M − P."""
        return self.assets - self.dc_capital - self.guarantees - sum(self.deductions.values())

    @property
    def funding_after(self) -> float:
        """(M − P)/CWvoor; a given funding ratio is not disturbed by rounding the assets to cents."""
        return self.funding - sum(self.deductions.values()) / 100 / self.provisions

    def lines(self) -> dict[str, float]:
        """In euros, from the assets down to the capital; what comes off is negative."""
        taken = {"dc_capital": self.dc_capital, "guarantees": self.guarantees, **self.deductions}
        cents = {"assets": self.assets, **{name: -amount for name, amount in taken.items()}, "capital": self.allocated}
        return {name: amount / 100 for name, amount in cents.items()}


def settle(terms: Terms, provisions: float, members: Members) -> tuple[Members, Balance]:
    """The balance, and the members with their compensation scaled to what a priority table makes available."""
    if not terms.sets_by_table("compensation") or not (shape := members.total(members.compensation)):
        return members, draw_balance(terms, provisions, members)
    assert members.compensation is not None
    balance = draw_balance(terms, provisions, replace(members, compensation=None))
    depot = balance.deductions["compensation"]
    by_row = apportion(members.weighted(members.compensation) * depot / 100 / shape, depot) / 100
    count = 1 if members.count is None else np.where(members.count > 0, members.count, 1)
    return replace(members, compensation=by_row / count), balance


def draw_balance(terms: Terms, provisions: float, members: Members) -> Balance:
    """With DC capital inside the rule, `provisions` include it.

    A given funding ratio and the deductions are still taken on the other provisions, so that this choice changes
    only how the assets are divided, and not how much there is.
    """
    dc_capital = members.total(members.dc_capital)
    inside, outside = (dc_capital, 0.0) if terms.dc_in_rule == YES else (0.0, dc_capital)
    if provisions + outside > LARGEST_AMOUNT:
        raise InputError(
            _(
                "the fund is worth {worth:.3g} euros; at most {most:g} is allowed",
                worth=provisions + outside,
                most=LARGEST_AMOUNT,
            )
        )
    pensions, dc_cents = max(provisions - inside, 0), round(100 * outside)
    guarantees = _covering(_("guarantees"), round(100 * terms.guarantees), members.total(members.guarantee))
    if terms.F is not None:
        assets = round(100 * terms.F * pensions) + round(100 * dc_capital) + guarantees
    else:
        assets = round(100 * (terms.assets or 0))
    funding = (assets - dc_cents - guarantees) / 100 / provisions if terms.F is None or inside else terms.F
    if not FUNDING.low < funding < FUNDING.high:
        raise InputError(
            _(
                "assets of {assets:,.2f} less {outside:,.2f} outside the rule give a funding ratio of {funding:.2%} "
                "on provisions of {provisions:,.2f}; it must be above 0% and below 500%",
                assets=assets / 100,
                outside=(dc_cents + guarantees) / 100,
                funding=funding,
                provisions=provisions,
            )
        )
    row = {}
    if terms.priorities is not None:
        # As for the legal limits, the table is read at the funding ratio without DC capital.
        own = (funding * provisions - inside) / pensions if inside and pensions else funding
        row = {"funding": own, **terms.priorities.at(own)}
        terms = terms.at_funding(own)
    deductions = {
        each.name: round(100 * (getattr(terms, each.name) * pensions + getattr(terms, f"{each.name}_eur")))
        for each in DEDUCTIONS
    }
    deductions["compensation"] = _covering(
        _("compensation"), deductions["compensation"], members.total(members.compensation)
    )
    catch_up = round(100 * terms.catch_up * pensions)
    return Balance(provisions, funding, assets, dc_cents, guarantees, deductions, inside, catch_up, row)


def _covering(name: str, setting: int, assigned: float) -> int:
    """A setting is the fund's total in cents, which includes the euros `assigned` to members."""
    cents = round(100 * assigned)
    if 0 < setting < cents:
        raise InputError(
            _(
                "the setting {name} gives {total:,.2f} for the whole fund, but the members have {assigned:,.2f}; leave "
                "the setting out, or make it at least that",
                name=name,
                total=setting / 100,
                assigned=assigned,
            )
        )
    return max(setting, cents)


def apportion(euros: Floats, total: int) -> Ints:
    """Whole cents that add up to `total`, by largest remainder; of equal remainders the earlier rows go first.

    Every amount is rounded to its nearest cent unless the total forbids it, and then to its next nearest.

    >>> apportion(np.array([1 / 3, 0, 1 / 3, 1 / 3]), 100).tolist()
    [34, 0, 33, 33]
    """
    remainders = euros * 100
    cents = remainders.astype(np.int64)
    remainders -= cents
    missing = total - int(cents.sum())
    # Beyond these bounds lies only the float error of a very large total; the largest amount takes that.
    raised = min(max(missing, 0), int(np.count_nonzero(remainders)))
    if raised:
        threshold = np.partition(remainders, -raised)[-raised]
        above = remainders > threshold
        cents += above
        cents[np.flatnonzero(remainders == threshold)[: raised - np.count_nonzero(above)]] += 1
    if missing != raised:
        cents[np.argmax(cents)] += missing - raised
    return cents
