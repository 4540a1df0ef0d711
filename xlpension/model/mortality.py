"""Death probabilities by age, calendar year and sex, and the survival of a cohort."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats, frozen
from xlpension.model.parameters import Parameter, show

MALE_SHARE = Parameter(
    "male_share", _("male share"), 0.5, 0, 1, percent=True,
    help=_("Everybody is valued with this one mix of the mortality of men and of women."),
)  # fmt: skip
SYNTHETIC = _("synthetic Gompertz-Makeham table, for trying things out only")


@dataclass(frozen=True, eq=False)
class MortalityTable:
    """One-year death probabilities q[age − first_age, year − first_year] of men and of women.

    A period table has one column and no `first_year`. `notes` say where the table came from and what
    was chosen in reading it; show them to the user.
    """

    men: Floats
    women: Floats
    first_age: int = 0
    first_year: int | None = None
    notes: tuple[str, ...] = ()
    for_partners: "MortalityTable | None" = None
    """Where partners have experience factors of their own. Its `men` are male partners."""
    edition: int | None = None
    """The year in which the table was made or observed, if its file tells."""

    def __post_init__(self) -> None:
        for sex, in_words in (("men", _("men")), ("women", _("women"))):
            deaths = frozen(getattr(self, sex))
            if deaths.ndim not in (1, 2) or not deaths.size or not ((deaths >= 0) & (deaths <= 1)).all():
                raise InputError(
                    _("the mortality of {sex} must be probabilities from 0 to 1, by age and year", sex=in_words)
                )
            object.__setattr__(self, sex, deaths.reshape(len(deaths), -1))
        if self.men.shape != self.women.shape:
            raise InputError(_("the mortality of men and of women must cover the same ages and years"))
        if self.first_year is None and self.men.shape[1] > 1:
            raise InputError(_("a mortality table of several years needs its first year"))

    @property
    def last_age(self) -> int:
        return self.first_age + len(self.men) - 1

    @property
    def partners(self) -> "MortalityTable":
        """The mortality of partners, by their own sex: the members' unless they have their own."""
        return self.for_partners or self

    @property
    def is_unisex(self) -> bool:
        return np.array_equal(self.men, self.women)

    def survival(self, ages: ArrayLike, year: float, male_share: float) -> Floats:
        """S[i, k]: the chance that someone of `ages[i]` at the start of `year` is alive k years later.

        The curves of men and women are mixed by their shares today. Every row ends in 0.

        >>> MortalityTable([0.5, 0.5, 0.5], [0.1, 0.1, 0.1]).survival([0], 2027, 0.5).round(2).tolist()
        [[1.0, 0.7, 0.53, 0.0]]
        """
        share = MALE_SHARE.check(male_share)
        men, women = self.survival_by_sex(ages, year)
        return share * men + (1 - share) * women

    def survival_by_sex(self, ages: ArrayLike, year: float) -> tuple[Floats, Floats]:
        """Cohort survival by q(age + k, year + k); the last year is repeated and the last age is fatal.

        Between birthdays deaths are spread evenly. A fraction of `year` blends two years of the table.
        """
        exact = np.asarray(ages, np.float64).ravel()
        covered = (exact >= self.first_age) & (exact < self.last_age + 1)
        if not covered.all():
            raise InputError(
                _(
                    "age {age} is not in the mortality table, which has the ages {first_age} to {last_age}",
                    age=show(exact[~covered][0]),
                    first_age=self.first_age,
                    last_age=self.last_age,
                )
            )
        if self.first_year is not None and year < self.first_year:
            raise InputError(
                _(
                    "the mortality table starts in {first_year}, so it cannot value {year}",
                    first_year=self.first_year,
                    year=math.floor(year),
                )
            )
        offset = year - (self.first_year or year)
        rows = exact - self.first_age
        return _survival(self.men, rows, offset), _survival(self.women, rows, offset)

    def with_experience(
        self, men: ArrayLike, women: ArrayLike, note: str = "", partners: tuple[ArrayLike, ArrayLike] | None = None
    ) -> "MortalityTable":
        """The table with q multiplied by a factor for each of its ages, and capped at 1. Certain death stays certain.

        `partners` are the factors for male and female partners, if they differ from the members'.
        """
        scaled = [
            np.where(deaths < 1, np.minimum(deaths * np.asarray(factors, np.float64).reshape(-1, 1), 1), 1)
            for deaths, factors in ((self.men, men), (self.women, women))
        ]
        has_own = partners or self.for_partners
        for_partners = self.partners.with_experience(*(partners or (men, women))) if has_own else None
        return replace(self, men=scaled[0], women=scaled[1], for_partners=for_partners).with_notes(filter(None, [note]))

    def with_notes(self, notes: Iterable[str]) -> "MortalityTable":
        return replace(self, notes=(*self.notes, *notes))


def _survival(deaths: Floats, ages: Floats, years_in: float) -> Floats:
    """`ages` and `years_in` count from the table's first age and year."""
    oldest, last_year = deaths.shape[0] - 1, deaths.shape[1] - 1
    whole = ages.astype(np.int64)[:, None]
    part = ages[:, None] - whole
    steps = np.arange(oldest + 1 - whole.min(initial=oldest))
    year, blend = divmod(years_in, 1)
    by_step = (1 - blend) * deaths[:, np.minimum(int(year) + steps, last_year)]
    by_step += blend * deaths[:, np.minimum(int(year) + steps + 1, last_year)]
    by_step[oldest] = 1
    this_age, next_age = (by_step[np.minimum(whole + steps + later, oldest), steps] for later in (0, 1))
    stays = (1 - this_age) * (1 - part * next_age) / (1 - part * this_age)
    return np.concatenate([np.ones((len(ages), 1)), np.cumprod(stays, axis=1)], axis=1)


def synthetic_table(first_year: int = 2020, last_year: int = 2100) -> MortalityTable:
    """An invented table for ages 0 to 120 that resembles Dutch mortality. Not for real valuations."""
    ages, years = np.arange(121)[:, None], np.arange(first_year, last_year + 1)
    improvement = np.exp(-0.02 * np.clip((105 - ages) / 40, 0, 1) * (years - 2025))

    def deaths(modal_age: float) -> Floats:
        gompertz = np.exp((ages - modal_age) / 8.6) / 8.6
        force = (0.0003 + gompertz / (1 + gompertz)) * improvement
        return frozen(np.round(-np.expm1(-force), 6))

    return MortalityTable(deaths(86.0), deaths(88.8), 0, first_year, (SYNTHETIC,))
