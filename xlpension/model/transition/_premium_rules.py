"""The rules of the two new contracts, each with its formula and its article; `payout` has those for spreading.

Tables have accounts down and paths across. They are large, so a rule changes them in place, and says so. W is an
account's capital, b its units, k its payment for each unit, and R the reserve.
"""

import numpy as np

from xlpension.model.arrays import Floats
from xlpension.model.transition.market import Year, annuity_growth, share, total


def capital_growth(now: Year, then: Year, equity: Floats, hedge: Floats, out: Floats) -> None:
    """The beschermingsrendement and the overrendement of each live account (Pw 10a(4), (5)).

    1 + R0 + β(RA − R0) + w(RS − R0) − (1 − w) × the cost of bonds
    """
    weights = np.column_stack((1 - hedge, equity, np.maximum(1 - equity, 0)))
    np.matmul(weights, np.vstack((now.cash, now.excess, np.full(len(now.cash), -now.bond_cost))), out=out)
    out += np.multiply(annuity_growth(now, then), hedge[:, None], out=now.scratch[1, now.live])


def levy_on_contributions(contributions: Floats, rate: float) -> Floats:
    """What R takes of each account's contribution: `rate` × contribution (Pw 10d(2), 10e(2))."""
    return rate * contributions


def levy_on_excess_return(year: Year, rate: float) -> Floats:
    """What R takes of each euro in equity: `rate` × max(RS − R0, 0) (Pw 10d(2))."""
    return rate * np.maximum(year.excess, 0)


def top_up(topped_up: Floats, units: Floats, payment: Floats, available: Floats) -> Floats:
    """R makes good a fall below last year's benefit, pro rata as far as `available` goes (Pw 10d(3), 10e(3)).

    `topped_up` comes with last year's units, and leaves with b + min(1, available / ∑ k × fall) × fall, where
    fall = max(last year's − b, 0). Gives what R spends.
    """
    fall = np.subtract(topped_up, units, out=topped_up)
    np.maximum(fall, np.zeros(len(available)), out=fall)  # A row of zeros is quicker than the scalar 0.
    needed = payment @ fall
    spent = np.minimum(needed, available)
    fall *= share(spent, needed)
    topped_up += units
    return spent


def refill_negative(capital: Floats) -> Floats:
    """No capital is negative (Pw 10a(6)): W ← max(W, 0). Gives what that costs."""
    cost = -np.minimum(capital, 0).sum(axis=0)
    np.maximum(capital, 0, out=capital)
    return cost


def bear_overdrafts(capital: Floats) -> None:
    """While a loss is being spread, the very old are paid more than they hold. The pool bears that (Pw 10a(5), (6))."""
    if len(overdrawn := np.flatnonzero(capital.min(axis=1) < 0)):
        hand_out(capital, -refill_negative(capital[: overdrawn[-1] + 1]), total(capital))


def hand_out(capital: Floats, amount: Floats, held: Floats) -> Floats:
    """W ← W × (1 + `amount` / ∑W), where ∑W is `held`. A negative amount takes no more than there is.

    Gives what was handed out.
    """
    amount = np.where(held > 0, np.maximum(amount, -held), 0)
    capital *= 1 + share(amount, held)
    return amount


def above_cap(reserve: Floats, held: Floats, cap: Floats | float) -> Floats:
    """What R must hand out: max(R − `cap` × (R + ∑W), 0) (Pw 10d(1), 10e(1)).

    ∑W is `held` by the base of the cap, all members or the pensioners, and they receive the excess.
    """
    return np.maximum(reserve - cap * np.maximum(reserve + held, 0), 0)


def cap_during_grace(earlier: Floats, reserve: Floats, held: Floats, cap: float) -> Floats:
    """A reserve that started above a `cap` is bound by it for good once it has been down to it (Pw 150n(9))."""
    return np.where(reserve <= cap * (reserve + held), np.minimum(earlier, cap), earlier)


def fixed_pension(capital: Floats, annuity: Floats, part: float) -> Floats:
    """The `part` of W that chooses a fixed pension leaves W, and buys b = W/A (Pw 63b, Besluit 1f(3)). Gives b."""
    units = share(part * capital, annuity)
    capital *= 1 - part
    return units


def levy_on_capital(capital: Floats, rate: float) -> Floats:
    """R takes `rate` × W out of what enters the variable payout (Pw 10e(2)). Gives what it takes."""
    taken = rate * total(capital)
    capital *= 1 - rate
    return taken
