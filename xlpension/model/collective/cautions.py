"""What a reader must know where a run departs from the paper's setting, so that its claims do not hold."""

from collections.abc import Iterator

import numpy as np

from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.collective.design import Design
from xlpension.model.collective.pool import CLOSED, MEMBER, Population
from xlpension.model.monte_carlo.estimates import Estimate
from xlpension.model.scenarios.conditions import departures, in_one_clause, rate_moves
from xlpension.model.scenarios.economy import Economy
from xlpension.model.scenarios.paths import TypicalYear

SAME_RATE = 0.001
_ROUNDING, _YOUNG = 1e-6, 50


def rate_and_premium(year: TypicalYear) -> tuple[float, float]:
    """The scenarios' counterparts of the design's r and λσ."""
    return year.mean(year.safe) - 1, year.mean(year.equity / year.safe) - 1


def who_counts(population: Population, pool: str) -> Iterator[str]:
    members = population.members
    waiting = members.capitals[~members.retired].sum() / members.capitals.sum()
    young = members.capitals[members.retired & (members.ages < _YOUNG)].sum() / members.capitals.sum()
    if waiting and pool == CLOSED:
        yield _(
            "{share:.1%} of the capital is of members below their pension age, who join only an open pool",
            share=waiting,
        )
    if young and pool != MEMBER:
        yield _(
            "{share:.1%} of the capital is of members under {age} who draw a lifelong pension from today",
            share=young,
            age=_YOUNG,
        )


def flatness(
    design: Design, economy: Economy, year: TypicalYear, years: int, last_benefit: Estimate, emptied: float
) -> Iterator[str]:
    """(18) keeps the expected benefit flat only for independent returns, a constant rate, and the design's means."""
    causes = departures(economy)
    if not np.allclose(rate_and_premium(year), (design.r, design.premium), rtol=0, atol=_ROUNDING):
        causes.append(_("the scenarios' mean rate or premium is not the design's"))
    if not np.allclose(design.decline(years), design.spreading(years) * design.omega * design.premium, atol=1e-12):
        causes.append(_("the vaste daling is not q·ω·λσ"))
    if emptied:
        causes.append(_("a horizon loses everything in {share:.2%} of the scenarios", share=emptied))
    if causes:
        yield warning(
            _(
                "the expected benefit is not flat, since {causes}; under the sustainable policy its mean in year "
                "{year} is {mean:.1%} of the first benefit",
                causes=in_one_clause(causes),
                year=years,
                mean=last_benefit.value,
            )
        )


def fairness(design: Design, year: TypicalYear) -> Iterator[str]:
    """Entry redistributes nothing only if the pool books at the market's rate."""
    rate, premium = rate_and_premium(year)
    if abs(rate - design.r) < SAME_RATE and rate_moves(year):
        yield _("the values of entry are for a constant rate; entry is not fair in a year when the rate differs from r")
    if max(abs(rate - design.r), abs(premium - design.premium)) >= SAME_RATE:
        yield _(
            "the scenarios have a mean short rate of {rate:.2%} and a premium of {premium:.2%}, but the design takes "
            "{own_rate:.2%} and {own_premium:.2%}; benefits are flat only if both agree, and entry is fair only "
            "if the rates do",
            rate=rate,
            premium=premium,
            own_rate=design.r,
            own_premium=design.premium,
        )
