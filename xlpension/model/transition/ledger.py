"""A scheme's books under Q, kept from its yearly flows.

Discounted market gains have mean zero. So an account's benefits are worth their discounted sum less the gains on what
it holds, which leaves only what the rules credit to it and takes most of the noise out of a market value. The gains
are also kept by bands of age, as control variates for the noise that remains.
"""

import math
from itertools import pairwise

import numpy as np

from xlpension.model.arrays import Floats
from xlpension.model.transition._scheme import Flows, Holding, Scheme
from xlpension.model.transition.accounts import Accounts
from xlpension.model.transition.market import Year, total

_BAND_EDGES = (8, 16, 24, 32, 40, 48, 60, 80, 110)
_SATURATED, _FADING_YEARS = 2, 25


def bands_of(accounts: Accounts) -> Floats:
    """The matrix that adds accounts up by the mean year of their payments."""
    mean_year = accounts.flows @ np.arange(accounts.flows.shape[1]) / accounts.flows.sum(axis=1)
    band = np.searchsorted(_BAND_EDGES, mean_year)
    return (np.unique(band)[:, None] == band).astype(np.float64)


class Ledger:
    """Everything is discounted to today, and has paths across."""

    def __init__(self, bands: Floats, count: int) -> None:
        self.bands = bands
        band = bands.argmax(axis=0)
        edges = [0, *(np.flatnonzero(np.diff(band)) + 1).tolist(), len(band)]
        self._runs = [(int(band[start]), start, stop) for start, stop in pairwise(edges)]
        self.received = np.zeros((bands.shape[1], count))
        """By account: its benefits and, once the books are closed, what it holds at the horizon."""
        self._gained = np.zeros_like(self.received)
        self.benefits = np.zeros(count)
        self.contributions = np.zeros(count)
        self.final = np.zeros(count)
        """What all accounts hold at the horizon."""
        self.controls = np.zeros((2 * (1 + 2 * len(bands)), count))
        """The gains as `book_gains` stacks them, and below those the same gains weighted."""

    @property
    def credited(self) -> Floats:
        """By account: what it received beyond the market's gains on what it held."""
        return self.received - self._gained

    @property
    def buffer_gains(self) -> Floats:
        return self.controls[0]

    @property
    def gains(self) -> Floats:
        """On all that the fund holds."""
        return self.controls[: 1 + len(self.bands)].sum(axis=0)

    def book(self, now: Year, then: Year, scheme: Scheme, flows: Flows) -> None:
        self.benefits += now.deflator * scheme.paid
        self.contributions += now.deflator * scheme.collected
        live = now.live
        per_unit = now.once("paid", lambda out: np.multiply(now.payment[live, None], now.deflator, out=out))
        for rows, units in flows.paid_units:
            own = per_unit[rows.start - live.start : rows.stop - live.start]
            self.received[rows] += np.multiply(units, own, out=now.scratch[1, rows])
        by_band = sum(self._gains_by_band(now, then, holding) for holding in flows.holdings)
        in_equity = self._by_band(live, flows.holdings[0].held) * (then.deflator * now.excess)
        on_buffer = then.deflator * flows.buffer_at_market - now.deflator * flows.buffer
        self.book_gains(on_buffer, np.asarray(by_band), in_equity, _weight(now, flows))

    def close(self, year: Year, holdings: Floats) -> None:
        self.credit(year.live, holdings, year.deflator)
        self.final = year.deflator * holdings.sum(axis=0)

    def credit(self, rows: slice, amounts: Floats, deflator: Floats) -> None:
        """Add `amounts`, discounted, to these accounts."""
        self.received[rows] += amounts * deflator

    def book_gains(self, on_buffer: Floats, own: Floats, in_equity: Floats, weight: Floats | float) -> None:
        """A year's gains: on the assets in no account, by band on what its accounts hold, and had that been equity.

        `weight` must be known at the start of the year, so that the weighted gains have mean zero too.
        """
        gains = np.vstack((on_buffer, own, in_equity))
        self.controls[: len(gains)] += gains
        self.controls[len(gains) :] += gains * weight

    def _gains_by_band(self, now: Year, then: Year, holding: Holding) -> Floats:
        def per_euro(out: Floats) -> None:
            np.subtract(np.multiply(holding.growth, then.deflator, out=out), now.deflator, out=out)

        rows = now.live
        gains = np.multiply(holding.held, now.once(("gain", holding.kind), per_euro), out=now.scratch[1, rows])
        self._gained[rows] += gains
        return self._by_band(rows, gains)

    def _by_band(self, rows: slice, table: Floats) -> Floats:
        """`bands` @ `table`, but quicker, since the accounts of a band mostly lie together."""
        sums = np.zeros((len(self.bands), table.shape[1]))
        for band, start, stop in self._runs:
            if start < rows.stop and stop > rows.start:
                sums[band] += total(table[max(start - rows.start, 0) : stop - rows.start])
        return sums


def _weight(year: Year, flows: Flows) -> Floats | float:
    """About how much of a result reaches the members.

    In the old scheme that is less, the richer the fund. In the new, an early result has longer to pass the reserve.
    """
    if flows.funding is None:
        return math.exp(-year.number / _FADING_YEARS)
    return np.clip(_SATURATED - np.nan_to_num(flows.funding), 0, 1)
