"""The legal three pension expectations for each member, from those of their cohort."""

import numpy as np
from numpy.typing import NDArray

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Columns, Floats, Ints
from xlpension.model.standard_rule.benefits import first_pension
from xlpension.model.transition.expectations import CONTRACTS, LEVELS
from xlpension.model.transition.market import share
from xlpension.model.transition.study import Study

_MIXES = np.linspace(0, 1, 41)


def member_expectations(study: Study) -> Columns:
    """`old_p05` … `new_p95`: yearly pensions in today's prices, at the pension age or, for pensioners, in ten years."""
    quantiles = member_quantiles(study, study.expectations.accounts, study.expectations.real_units)
    paths_by = "xlpension" if study.p_paths.is_generated else "DNB"
    return quantiles | {"paths_by": np.full(len(study.cohorts.of_member), paths_by)}


def member_quantiles(study: Study, kept: Ints, real_units: NDArray[np.float32]) -> Columns:
    """`real_units` are by contract, by each of the `kept` accounts, and by path.

    On each path a member has their share of the cohort's accrued account and of its future service. The quantiles of
    that mix are read between those of 41 mixes, so the work does not grow with members × paths.
    """
    cohorts, accounts = study.cohorts, study.population.accounts
    accrued, service = _units(study)
    members = np.split(np.argsort(cohorts.of_member, kind="stable"), np.cumsum(np.bincount(cohorts.of_member))[:-1])
    table = np.zeros((len(CONTRACTS), len(LEVELS), len(service)))
    for cohort, rows in enumerate(members):
        own = np.flatnonzero(accounts.cohort[kept] == cohort)
        is_accrued = accounts.is_accrued[kept[own]]
        for contract, units in enumerate(real_units[:, own].astype(np.float64)):
            parts = units[is_accrued].sum(axis=0), units[~is_accrued].sum(axis=0)
            table[contract][:, rows] = _quantiles(accrued[contract][rows], service[rows], *parts)
    return {
        f"{contract}_{level}": column
        for contract, columns in zip(CONTRACTS, table, strict=True)
        for level, column in zip(LEVELS, columns, strict=True)
    }


def _units(study: Study) -> tuple[tuple[Floats, Floats], Floats]:
    """The euros of each member's pension for a unit of the accrued account, old and new, and of future service."""
    cohorts, conversion = study.cohorts, study.conversion
    pension, waiting = first_pension(conversion.rights), conversion.members.years_to_pension
    if pension is None or waiting is None:
        raise InputError(_("pension expectations per member need each member's pension and pension age"))
    # Without future service to join, a member's own compensation is in the accrued account.
    capital = conversion.capital + conversion.compensation * (cohorts.base == 0)[cohorts.of_member]
    cohort_change = share(cohorts.total(capital), cohorts.total(conversion.price))
    relative_change = share(share(capital, conversion.price), cohort_change[cohorts.of_member])
    return (pension, pension * relative_change), cohorts.member_base * share(
        waiting, cohorts.waiting[cohorts.of_member]
    )


def _quantiles(accrued: Floats, service: Floats, per_accrued: Floats, per_service: Floats) -> Floats:
    """By level and member, of `accrued` × `per_accrued` + `service` × `per_service` over the paths."""
    levels = list(LEVELS.values())
    if not service.any() or not per_service.any():
        return np.outer(np.quantile(per_accrued, levels), accrued)
    first, second = per_accrued.mean(), per_service.mean()
    mixes = np.outer(1 - _MIXES, share(per_accrued, first)) + np.outer(_MIXES, per_service / second)
    mean = accrued * first + service * second
    mix = share(service * second, mean)
    return np.array([mean * np.interp(mix, _MIXES, row) for row in np.quantile(mixes, levels, axis=1)])
