"""What the old and the new scheme have in common: a year of two steps, and the flows that it shows to a watcher."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from typing import NamedTuple, Protocol

from xlpension.model.arrays import Floats
from xlpension.model.transition.market import Year


class Holding(NamedTuple):
    """What the live accounts hold after a year's payments, and by what factor the market makes it grow."""

    held: Floats
    growth: Floats
    kind: Hashable
    """The same for holdings with the same `growth`."""


class Flows(NamedTuple):
    """A year as the market alone would end it. Whatever else an account has at the year end, a rule gave it."""

    paid_units: list[tuple[slice, Floats]]
    holdings: list[Holding]
    """The first is what may be invested in equity."""
    buffer: Floats
    """The assets that are in no account, after the payments."""
    buffer_at_market: Floats
    funding: Floats | None = None
    """At the start of the year, in a scheme that has a funding ratio."""


class Books(Protocol):
    def book(self, now: Year, then: Year, scheme: "Scheme", flows: Flows) -> None: ...

    def close(self, year: Year, holdings: Floats) -> None: ...


class Scheme(ABC):
    """A fund on some paths. Each year call `pay`, then `earn`. Tables have accounts down and paths across."""

    ledger: Books | None
    """It only reads; no rule depends on it."""
    paid: Floats
    collected: Floats
    """This year's benefits and contributions, by path."""

    @property
    @abstractmethod
    def buffer(self) -> Floats:
        """The assets that are in no account."""

    @property
    @abstractmethod
    def benefit_units(self) -> Floats:
        """What the retired accounts were paid this year."""

    @abstractmethod
    def pay(self, now: Year) -> None:
        """The start of a year: benefits and contributions."""

    def earn(self, now: Year, then: Year) -> None:
        """The rest of that year: the market's return, and then the rules of the year end."""
        buffer_at_market = self._invest(now, then)
        if self.ledger:
            self.ledger.book(now, then, self, self._flows(now, then, buffer_at_market))
        self._end_year(now, then, buffer_at_market)

    def close(self, year: Year) -> None:
        """At the horizon, what an account still holds counts as its benefit."""
        if self.ledger:
            self.ledger.close(year, self._holdings(year))

    @abstractmethod
    def _invest(self, now: Year, then: Year) -> Floats:
        """What the market makes of the buffer."""

    @abstractmethod
    def _end_year(self, now: Year, then: Year, buffer_at_market: Floats) -> None: ...

    @abstractmethod
    def _flows(self, now: Year, then: Year, buffer_at_market: Floats) -> Flows: ...

    @abstractmethod
    def _holdings(self, year: Year) -> Floats:
        """Of the live accounts, before that year's payments."""
