"""Market values under Q: what each cohort's benefits and contributions are worth in the old and the new contract."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from xlpension.messages.language import _
from xlpension.model.arrays import Columns, Floats
from xlpension.model.cp2022.paths import Paths, PathSource
from xlpension.model.transition._together import Lineup, lineups, over_paths
from xlpension.model.transition.accounts import padded
from xlpension.model.transition.controlled import Estimates, Sums
from xlpension.model.transition.ledger import Ledger, bands_of
from xlpension.model.transition.market import price_indices, share
from xlpension.model.transition.plan import Plan
from xlpension.model.transition.projection import Projection

# The kinds of series: netto profijt under each contract, the value of the pension base, and that of the extra
# contribution for compensation.
_OLD, _NEW, _BASE, _EXTRA = range(4)
# The last three rows of a table of values, after those of the cohorts.
MEMBERS, ENTRANTS, LEFT = -3, -2, -1
# The deflator's mean in these years is a bond's price, which makes it a control for the value of the pension base.
_MATURITIES = np.array([1, 3, 6, 10, 15, 20, 30, 40, 60, 80])


class Budget(NamedTuple):
    """Plain means, without control variates: benefits + final assets = assets + contributions, but for `gap`."""

    assets: float
    contributions: float
    benefits: float
    final_assets: float
    gap: float
    gap_error: float
    """The standard error of the gap."""
    residual: float
    """The gap less the mean discounted trading gains, which are its sampling noise. Only rounding should remain."""


@dataclass(frozen=True, eq=False)
class Values:
    """`table` has a row for each cohort, then today's MEMBERS together, the ENTRANTS together, and what is LEFT."""

    table: Columns
    old_budget: Budget
    new_budget: Budget
    plain_effect: Floats | None = None
    """By row of `table`: the effect from plain means over the paths, without control variates."""


def market_values(projection: Projection, source: PathSource, workers: int | None = None) -> Values:
    return market_values_together([projection], source, workers)[0]


def market_values_together(
    projections: Sequence[Projection], source: PathSource, workers: int | None = None
) -> list[Values]:
    """Each as if it were calculated alone, in one pass over the paths."""
    groups = lineups(projections, source, costs=False)
    observe = partial(_observe, source.curve.discount(_MATURITIES))
    totals: dict[int, _Seen] = {}
    for piece in over_paths(observe, [lineup for lineup, __ in groups], source, workers, _("scenarios under Q")):
        for (__, places), cases in zip(groups, piece, strict=True):
            for place, seen in zip(places, cases, strict=True):
                totals[place] = totals[place].plus(seen) if place in totals else seen
    return [_values(projection, totals[place]) for place, projection in enumerate(projections)]


class _Seen(NamedTuple):
    """Sums over the paths of one projection."""

    values: Sums
    budgets: Sums
    received: Floats
    """The discounted benefits, by contract and row of the table."""
    own_controls: int
    """How many of the controls each contract has."""

    def plus(self, other: "_Seen") -> "_Seen":
        added = self.values + other.values, self.budgets + other.budgets, self.received + other.received
        return _Seen(*added, self.own_controls)


def _observe(bond_prices: Floats, lineup: Lineup, paths: Paths) -> list[_Seen]:
    assert paths.deflator is not None
    accounts, years, bands = lineup.accounts, lineup.market.years, bands_of(lineup.accounts)
    cohorts, today = accounts.by_cohort(lineup.size), lineup.cohorts
    groups = np.vstack((cohorts, cohorts[:today].sum(axis=0), cohorts[today:].sum(axis=0), np.zeros(len(accounts))))
    base = groups @ padded(accounts.base, years) * (1 + lineup.market.real_wage_growth) ** np.arange(years)
    per_euro = (paths.deflator * price_indices(paths))[:years]
    base_value = base @ per_euro
    deflators = paths.deflator[_MATURITIES[years >= _MATURITIES]] / bond_prices[years >= _MATURITIES, None] - 1

    ledgers = [Ledger(bands, paths.equity.shape[1]) for __ in lineup.starts]
    credited, budgets, received = [], [], []
    for year, place, scheme in lineup.walk(paths, ledgers):
        if year.number == years:
            ledger = ledgers[place]
            credited.append(groups @ ledger.credited)
            credited[place][LEFT] = year.deflator * scheme.buffer - ledger.buffer_gains
            final = year.deflator * scheme.buffer + ledger.final
            budgets.append((ledger.contributions, ledger.benefits, final, ledger.gains))
            received.append(groups @ ledger.received.sum(axis=1))

    def seen(plan: Plan, old: int, new: int) -> _Seen:
        extra = (
            plan.compensation_contribution * base[:, : plan.compensation_years] @ per_euro[: plan.compensation_years]
        )
        paid_in = plan.old_contribution_rate * base_value, plan.contribution * base_value + extra
        series = np.array([credited[old] - paid_in[_OLD], credited[new] - paid_in[_NEW], base_value, extra])
        controls = np.vstack((ledgers[old].controls, ledgers[new].controls, deflators))
        plain = Sums.of(np.array([budgets[old], budgets[new]]).swapaxes(0, 1), controls[:0])
        return _Seen(
            Sums.of(series, controls), plain, np.array([received[old], received[new]]), len(ledgers[old].controls)
        )

    return [seen(*case) for case in lineup.cases]


def _values(projection: Projection, seen: _Seen) -> Values:
    plan, assets, each = projection.rules.plan, projection.opening.assets, seen.own_controls
    old_rate, new_rate = plan.old_contribution_rate, plan.contribution
    # Each contract is regressed on its own controls, so that its value does not depend on the other's design.
    estimates = seen.values.estimates([slice(0, each), slice(each, 2 * each), *[slice(2 * each, None)] * 2])
    old_budget, new_budget = _budgets(seen.budgets.estimates([]), (assets, assets - projection.held_back))
    (old, new), (base, extra) = seen.received, seen.values.series[_BASE:]
    plain_effect = share(new - old - (new_rate - old_rate) * base - extra, old, np.nan)
    return Values(_table(estimates, old_rate, new_rate), old_budget, new_budget, plain_effect)


def _table(estimates: Estimates, old_rate: float, new_rate: float) -> Columns:
    old_net, new_net, base, extra = estimates.mean
    old_value, change = old_net + old_rate * base, new_net - old_net
    effect = share(change, old_value, np.nan)
    return {
        "old_value": old_value,
        "new_value": new_net + new_rate * base + extra,
        "old_contributions": old_rate * base,
        "new_contributions": new_rate * base + extra,
        "old_net": old_net,
        "new_net": new_net,
        "effect_eur": change,
        "effect_eur_error": estimates.error(-1, 1, 0, 0),
        "effect": effect,
        # The divisor is an estimate too; this is the delta method.
        "effect_error": share(estimates.error(-1 - effect, 1, -effect * old_rate, 0), old_value, np.nan),
    }


def _budgets(plain: Estimates, assets: tuple[float, float]) -> list[Budget]:
    return [
        Budget(start, paid_in, paid_out, final, gap := paid_out + final - paid_in - start, error, gap - gains)
        for start, (paid_in, paid_out, final, gains), error in zip(
            assets, plain.mean.T.tolist(), plain.error(-1, 1, 1, 0).tolist(), strict=True
        )
    ]


def bruto_profijt(projection: Projection, old_value: Floats) -> Columns:
    """By cohort: future contributions on today's curve with the statutory wage growth (Besluit 46e(6), (7))."""
    population, plan = projection.population, projection.rules.plan
    years = np.arange(population.accounts.base.shape[1])
    weights = (1 + plan.wage_growth) ** years * population.cohorts.conversion.curve.discount(years)
    base = population.accounts.by_cohort(population.size) @ population.accounts.base
    new_rates = plan.contribution + plan.compensation_contribution * (years < plan.compensation_years)
    old, new = plan.old_contribution_rate * base @ weights, base @ (new_rates * weights)
    return {"old_gross": old, "new_gross": new, "gross_effect": share(new - old, old_value, np.nan)}
