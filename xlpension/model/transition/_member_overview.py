"""The amounts of the transitieoverzicht (Pw 150j, Besluit 46a): each member's pensions with and without the change."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from xlpension.messages.language import _
from xlpension.model.arrays import Columns, Floats, Ints
from xlpension.model.cp2022.paths import Paths
from xlpension.model.standard_rule.benefits import first_pension
from xlpension.model.standard_rule.holdings import add_up
from xlpension.model.standard_rule.pensions import LATENT_ORPHAN, LATENT_PARTNER, SPECIAL_PARTNER
from xlpension.model.transition._together import Lineup, lineups, over_paths
from xlpension.model.transition.market import share
from xlpension.model.transition.member_expectations import member_quantiles
from xlpension.model.transition.study import Study

SURVIVORS = {
    "partner_pension": LATENT_PARTNER,
    "special_partner_pension": SPECIAL_PARTNER,
    "orphan_pension": LATENT_ORPHAN,
}


def member_overview(study: Study) -> Columns:
    """In euros per person, pensions per year. `old_p05` … `new_p95` are as in `member_expectations`.

    `later_old_p05` … are the same some years after the pension starts; for a pensioner that is the same moment.
    """
    cohorts, conversion, accounts = study.cohorts, study.conversion, study.population.accounts
    kept = np.flatnonzero(accounts.cohort < len(cohorts))
    later = np.minimum(accounts.retires + study.plan.years_ahead, accounts.last_year)[kept]
    moments = np.array([np.where(accounts.retires[kept] > 0, accounts.retires[kept], later), later])
    (lineup, __), source = lineups([study.projection], study.p_paths, costs=True)[0], study.p_paths
    pieces = over_paths(partial(_real_units, kept, moments), [lineup], source, study.workers, _("scenarios under P"))
    first, further = np.concatenate([piece for (piece,) in pieces], axis=-1)
    weathers = member_quantiles(study, kept, first)
    weathers |= {f"later_{name}": column for name, column in member_quantiles(study, kept, further).items()}

    years = np.zeros((len(moments), len(cohorts)), np.int64)
    for of_cohorts, of_accounts in zip(years, moments, strict=True):
        np.maximum.at(of_cohorts, accounts.cohort[kept], of_accounts)
    members, pension = conversion.members, first_pension(conversion.rights)
    assert pension is not None and members.age is not None and members.pension_age is not None
    change = np.where(np.isfinite(conversion.payment_change), conversion.payment_change, conversion.benefit_change)
    return {
        "age": members.age,
        "pension_age": members.pension_age,
        "pension_base": cohorts.member_base,
        "provision": conversion.provision,
        "capital": conversion.capital,
        "compensation": _compensation(study),
        "dc_capital": conversion.dc_outside,
        "guarantee": conversion.guarantee,
        "old_pension": pension,
        "new_pension": pension * np.nan_to_num(change),
        **_survivors(study),
        "measured_in": years[0, cohorts.of_member],
        "later_measured_in": years[1, cohorts.of_member],
        **weathers,
    }


def _real_units(kept: Ints, moments: Ints, lineup: Lineup, paths: Paths) -> NDArray[np.float32]:
    """By moment, contract, account and path, in today's prices; NaN beyond the horizon."""
    seen = np.full((len(moments), len(lineup.starts), len(kept), paths.equity.shape[1]), np.nan, np.float32)
    for year, contract, scheme in lineup.walk(paths):
        for moment, is_due in enumerate(moments == year.number):
            seen[moment, contract, is_due] = scheme.benefit_units[kept[is_due]] / year.price_index
    return seen


def _compensation(study: Study) -> Floats:
    """The member's own, or else their cohort's grant in proportion to the pension base."""
    cohorts, own = study.cohorts, study.conversion.compensation
    if own.any() and study.granted is None:
        return own
    return share(study.projection.opening.compensation, cohorts.base)[cohorts.of_member] * cohorts.member_base


def _survivors(study: Study) -> Columns:
    """What has been accrued for them, as far as the fund has it."""
    conversion, columns = study.conversion, Columns()
    for name, kind in SURVIVORS.items():
        if (after := conversion.latent_after(kind)) is not None:
            held = [(each.member, each.amount) for each in conversion.rights.holdings if each.kind == kind]
            columns |= {f"old_{name}": add_up(conversion.rights.size, held), f"new_{name}": after}
    return columns
