"""The two readings of the legal cap on the vaste daling, by horizon and by age."""

import numpy as np
from numpy.typing import ArrayLike

from xlpension.model.arrays import Columns, Floats
from xlpension.model.collective.design import Design, payment_prices, recovery_capacity
from xlpension.model.collective.members import AGES
from xlpension.model.collective.pool import MEMBER_CAPITAL, Cohorts, Population
from xlpension.model.legal_cap import CAP_TOLERANCE, vaste_daling_cap


def caps(q: Floats, premium: float, w: float, capacity: float) -> tuple[Floats, Floats]:
    """(21) min(w, 35%)·λσ and (22) q_h·min(w/Λ, 35%)·λσ, for each q_h.

    >>> [cap.round(6).tolist() for cap in caps(np.array([0.5, 1]), 0.04, w=0.2, capacity=0.5)]
    [[0.008, 0.008], [0.007, 0.014]]
    """
    return np.full(len(q), vaste_daling_cap(premium, w)), q * vaste_daling_cap(premium, w / capacity)


def caps_by_horizon(design: Design, capacity: float, last_horizon: int) -> Columns:
    """The design's X_h beside both caps, for a pool with recovery capacity `capacity` and the mix w = Λω."""
    decline = design.decline(last_horizon)
    on_mix, on_risk = caps(design.spreading(last_horizon), design.premium, capacity * design.omega, capacity)
    return {
        "horizon": np.arange(1, last_horizon + 1),
        "vaste_daling": decline,
        "cap_21": on_mix,
        "cap_22": on_risk,
        "breaches_21": decline > on_mix + CAP_TOLERANCE,
        "breaches_22": decline > on_risk + CAP_TOLERANCE,
    }


def caps_by_age(design: Design, population: Population, capacity: float, ages: ArrayLike) -> Columns:
    """For each age the own risk, the vaste daling and its caps, and the first benefit that 100,000 buys.

    The vaste daling and the caps are averages over a member's horizons, weighted by capital. `highest_…` is the
    first benefit with the vaste daling at the cap: in a pool with recovery capacity `capacity`, or alone with the
    same risk to the benefit. Under (22) those two are equal.
    """
    checked = AGES.check_all(ages)
    cohorts = Cohorts(design, checked, np.full(len(checked), MEMBER_CAPITAL), population.survival(checked))
    last = cohorts.survival.shape[1]
    own_capacity = np.array([recovery_capacity(prices, design.N) for prices in cohorts.prices])
    in_pool = caps_by_horizon(design, capacity, last)

    def average(by_horizon: Floats) -> Floats:
        return (cohorts.prices * by_horizon).sum(axis=1) / cohorts.prices.sum(axis=1)

    def benefit(survival: Floats, decline: Floats) -> Floats:
        return MEMBER_CAPITAL / (design.paid_today + payment_prices(survival, design.r, decline).sum(axis=-1))

    alone = [caps_by_horizon(design, own, last) for own in own_capacity]
    columns: Columns = {"age": checked, "recovery_capacity": own_capacity, "exposure": own_capacity * design.omega}
    columns |= {name: average(in_pool[name]) for name in ("vaste_daling", "cap_21", "cap_22")}
    columns["first_benefit"] = cohorts.first_benefits
    for reading in ("21", "22"):
        cap = f"cap_{reading}"
        columns[f"highest_{reading}_pool"] = benefit(cohorts.survival, in_pool[cap])
        columns[f"highest_{reading}_alone"] = np.array(
            [benefit(survival, own[cap]) for survival, own in zip(cohorts.survival, alone, strict=True)]
        )
    return columns
