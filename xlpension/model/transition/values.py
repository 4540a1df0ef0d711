"""Market values under Q: what each cohort's benefits and contributions are worth in the old and the new contract."""

from dataclasses import dataclass
from functools import reduce
from operator import add
from typing import NamedTuple

import numpy as np

from xlpension.language import _
from xlpension.model.arrays import Columns, Floats
from xlpension.model.cp2022.paths import Paths, PathSource
from xlpension.model.transition.accounts import padded
from xlpension.model.transition.controlled import Estimates, Sums
from xlpension.model.transition.ledger import Ledger, bands_of
from xlpension.model.transition.market import in_pieces, price_indices, share
from xlpension.model.transition.projection import Projection

# The kinds of series: netto profijt under each contract, and the value of the pension base.
_OLD, _NEW, _BASE = range(3)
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


def market_values(projection: Projection, source: PathSource, workers: int | None = None) -> Values:
    population, plan = projection.population, projection.rules.plan
    market, bands = projection.market(source), bands_of(population.accounts)
    cohorts = population.accounts.by_cohort(population.size)
    today = len(population.cohorts)
    groups = np.vstack((cohorts, cohorts[:today].sum(axis=0), cohorts[today:].sum(axis=0), np.zeros(cohorts.shape[1])))
    base = groups @ padded(population.accounts.base, plan.years)
    maturities = _MATURITIES[plan.years >= _MATURITIES]
    bond_prices = source.curve.discount(maturities)[:, None]

    def observe(paths: Paths) -> tuple[Sums, Sums]:
        assert paths.deflator is not None
        books = Ledger(bands, paths.equity.shape[1]), Ledger(bands, paths.equity.shape[1])
        for year, old, new in projection.walk(market, paths, books):  # noqa: B007
            pass
        base_value = base @ (paths.deflator * price_indices(paths))[: plan.years]
        series = np.array([groups @ books[_OLD].credited, groups @ books[_NEW].credited, base_value])
        series[_OLD] -= plan.old_contribution_rate * base_value
        series[_NEW] -= plan.contribution * base_value
        series[_OLD, LEFT] = year.deflator * old.buffer - books[_OLD].buffer_gains
        series[_NEW, LEFT] = year.deflator * new.buffer - books[_NEW].buffer_gains
        plain = [
            (book.contributions, book.benefits, year.deflator * assets, book.gains)
            for book, assets in zip(books, (old.assets, new.assets(year)), strict=True)
        ]
        controls = np.vstack([*(book.controls for book in books), paths.deflator[maturities] / bond_prices - 1])
        return Sums.of(series, controls), Sums.of(np.array(plain).swapaxes(0, 1), controls[:0])

    def of_block(paths: Paths) -> tuple[Sums, Sums]:
        return reduce(_added, in_pieces(observe, paths))

    sums, plain = reduce(_added, source.map(of_block, workers, _("scenarios under Q")))
    each = (len(sums.controls) - len(maturities)) // 2
    # Each contract is regressed on its own controls, so that its value does not depend on the other's design.
    estimates = sums.estimates([slice(0, each), slice(each, 2 * each), slice(2 * each, None)])
    assets = projection.opening.assets
    budgets = _budgets(plain.estimates([]), (assets, assets - projection.held_back))
    return Values(_table(estimates, plan.old_contribution_rate, plan.contribution), *budgets)


def _added(first: tuple[Sums, Sums], second: tuple[Sums, Sums]) -> tuple[Sums, Sums]:
    sums, plain = map(add, first, second)
    return sums, plain


def _table(estimates: Estimates, old_rate: float, new_rate: float) -> Columns:
    old_net, new_net, base = estimates.mean
    old_value, change = old_net + old_rate * base, new_net - old_net
    effect = share(change, old_value, np.nan)
    return {
        "old_value": old_value,
        "new_value": new_net + new_rate * base,
        "old_contributions": old_rate * base,
        "new_contributions": new_rate * base,
        "old_net": old_net,
        "new_net": new_net,
        "effect_eur": change,
        "effect_eur_error": estimates.error(-1, 1, 0),
        "effect": effect,
        # The divisor is an estimate too; this is the delta method.
        "effect_error": share(estimates.error(-1 - effect, 1, -effect * old_rate), old_value, np.nan),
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
    base = np.bincount(population.accounts.cohort, population.accounts.base @ weights, population.size)
    old, new = plan.old_contribution_rate * base, plan.contribution * base
    return {"old_gross": old, "new_gross": new, "gross_effect": share(new - old, old_value, np.nan)}
