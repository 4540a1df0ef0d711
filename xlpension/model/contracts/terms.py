"""The member, the premiums and what each contract leaves to choose."""

from dataclasses import dataclass, replace

from xlpension import limits
from xlpension.errors import InputError
from xlpension.model.parameters import Choice, Parameter, check_fields
from xlpension.model.ram import fund


def _age(name: str, english: str, dutch: str, default: int, symbol: str) -> Parameter:
    return Parameter(name, english, dutch, default, 0, limits.OLDEST_AGE, whole=True, aliases=(symbol,))


ENTRY_AGE = _age("entry_age", "entry age", "toetredingsleeftijd", 25, "E")
PENSION_AGE = _age("pension_age", "pension age", "pensioenleeftijd", 67, "P")
LAST_AGE = _age("last_age", "age at the last payment", "leeftijd laatste uitkering", 87, "T")
CONTRIBUTION = replace(fund.CONTRIBUTION, default=0.15, aliases=("C",))
AMBITION = Choice("ambition", "indexation ambition", "indexatieambitie", "prices", ("prices", "wages"))
SOFT_EQUITY = Parameter("soft_equity", "equity in soft capital", "aandelen in zacht vermogen", 1, 0, 1, percent=True)
EQUITY_SHARE = fund.EQUITY_SHARE
SPREADING = Parameter("N", "spreading period", "uitsmeerperiode", 10, 1, 50, whole=True)
GUARANTEE = Parameter("guarantee", "guaranteed return", "gegarandeerd rendement", 0.01, -0.1, 0.15, percent=True)
PAYOUT = Choice("payout", "payout after the guarantee", "uitkering na de garantie", "flexible", ("flexible", "fixed"))
TERMS_SETTINGS = (
    ENTRY_AGE, PENSION_AGE, LAST_AGE, CONTRIBUTION, AMBITION, SOFT_EQUITY, EQUITY_SHARE, SPREADING, GUARANTEE, PAYOUT,
)  # fmt: skip


@dataclass(frozen=True)
class ContractTerms:
    """Premiums and benefits fall at the start of a year; year 0 is the year of entry, with a wage of 1.

    `ambition` and `soft_equity` are for the escalating guarantee, `w` for the other contracts. `payout` says
    what the capital of the return guarantee buys: the direct flexible benefit, or a fixed nominal annuity.
    """

    entry_age: int = int(ENTRY_AGE.default)
    pension_age: int = int(PENSION_AGE.default)
    last_age: int = int(LAST_AGE.default)
    contribution: float = CONTRIBUTION.default
    ambition: str = AMBITION.default
    soft_equity: float = SOFT_EQUITY.default
    w: float = EQUITY_SHARE.default
    N: int = int(SPREADING.default)
    guarantee: float = GUARANTEE.default
    payout: str = PAYOUT.default

    def __post_init__(self) -> None:
        check_fields(self, TERMS_SETTINGS)
        for earlier, later in ((ENTRY_AGE, PENSION_AGE), (PENSION_AGE, LAST_AGE)):
            first, second = getattr(self, earlier.name), getattr(self, later.name)
            if second <= first:
                raise InputError(f"{later.title} is {second}; it must be above the {earlier.english}, {first}")

    @property
    def working_years(self) -> int:
        """Also the year of the first benefit."""
        return self.pension_age - self.entry_age

    @property
    def years(self) -> int:
        """The year of the last benefit."""
        return self.last_age - self.entry_age
