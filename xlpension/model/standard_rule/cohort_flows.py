"""Expected cash flows per year, summed by cohort: what a projection of the whole fund starts from."""

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats, Ints
from xlpension.model.standard_rule.holdings import Holding
from xlpension.model.standard_rule.pensions import LATENT_PARTNER, OLD_AGE
from xlpension.model.standard_rule.reversions import Reversion
from xlpension.model.standard_rule.rights import Entitlements, Rights
from xlpension.model.standard_rule.streams import Stream


def by_cohort(
    rights: Rights, codes: Ints, size: int, weights: Floats | None = None, scale: Floats | None = None
) -> tuple[Floats, Floats]:
    """The pensions on the members' own lives, and the latent ones: each a row per cohort and a column per year.

    `codes` gives each member's cohort, below `size`. Each payment is multiplied by its date's `weights` and its
    member's `scale`; with the discount factors as weights, the flows add up to the provisions.
    """
    return _summed(rights, rights.streams, codes, size, weights, scale)


def per_unit_accrual(
    rights: Rights, codes: Ints, size: int, amounts: Floats, weights: Floats | None = None
) -> tuple[Floats, Floats]:
    """As `by_cohort`, for `amounts` of lifelong pension from the pension age, and of latent partner pension."""
    members = rights.members
    if not isinstance(rights, Entitlements) or members.age is None or members.pension_age is None:
        raise InputError(_("new accrual needs a mortality table; supplied cash flows have none"))
    accruing = amounts > 0
    own = Holding(OLD_AGE, None, amounts, members.age, members.pension_age)
    latent = Holding(LATENT_PARTNER, None, amounts, members.age)
    streams = [
        each for holding in (own, latent) if accruing.any() for each in rights.streams_of(holding.where(accruing))
    ]
    return _summed(rights, streams, codes, size, weights, None)


def _summed(
    rights: Rights, streams: list[Stream], codes: Ints, size: int, weights: Floats | None, scale: Floats | None
) -> tuple[Floats, Floats]:
    weight = np.ones(len(rights.timing.horizons)) if weights is None else weights
    codes = np.asarray(codes, np.int64)
    counted = rights.members.weighted(np.ones(rights.size) if scale is None else scale)
    own, latent = np.zeros((2, size, rights.timing.years))
    for stream in streams:
        whose = slice(None) if stream.member is None else stream.member
        total = latent if isinstance(stream, Reversion) else own
        total += stream.by_cohort(codes[whose], size, counted[whose], weight)
    return own, latent
