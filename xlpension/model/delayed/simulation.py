"""Both rules on many scenarios, beside the path and the equilibrium for a given return."""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.arrays import Columns
from xlpension.model.delayed.mechanism import (
    RETURN,
    RULES,
    SERIES,
    Adjustment,
    balance_moments,
    equilibrium,
    project_balance,
    return_path,
)
from xlpension.model.delayed.presentation import PRESENTATION
from xlpension.model.monte_carlo import estimates
from xlpension.model.monte_carlo.estimates import Estimate
from xlpension.model.monte_carlo.result import Simulation
from xlpension.model.monte_carlo.runner import YEARS, Observed, Sampling, collect
from xlpension.model.ram import fund
from xlpension.model.scenarios.conditions import departures, in_one_clause
from xlpension.model.scenarios.economy import REAL_RATE, Economy
from xlpension.model.scenarios.paths import Scenarios

EQUITY_SHARE = fund.EQUITY_SHARE
SHORT_RATE = replace(REAL_RATE, words=_("mean short rate"))
NOMINAL_ECONOMY = Economy("lognormal", inflation=0, wage_sd=0)
_ROUNDING = 1e-9
_AMOUNTS = ("assets", "liabilities", "surplus", "benefit")


def simulate_delayed(
    rules: Adjustment | None = None,
    y: float = RETURN.default,
    returns: ArrayLike = (),
    w: float = EQUITY_SHARE.default,
    years: int = int(YEARS.default),
    economy: Economy = NOMINAL_ECONOMY,
    sampling: Sampling | None = None,
) -> Simulation:
    """The table `path` and the equilibrium follow from `y` and `returns`; the rest from the share `w` in equity."""
    rules, sampling = rules or Adjustment(), sampling or Sampling()
    w, years = EQUITY_SHARE.check(w), int(YEARS.check(years))
    given = return_path(y, years, returns)
    path: Columns = {"year": np.arange(len(given) + 1), "y": np.append(np.nan, given)}
    for rule in RULES:
        balance = project_balance(rules, rule, given)
        path |= {f"{rule}_{name}": getattr(balance, name) for name in SERIES}
    settled = equilibrium(y, rules.g, rules.alpha)
    summary = {f"equilibrium_{name}": Estimate(value) for name, value in vars(settled).items()}

    economy.check_size(sampling.scenarios, years)
    source = economy.generator()
    run = collect(partial(observe_balance, rules, w), source, years, sampling)
    by_year: Columns = {"year": np.arange(years + 1)} | run.by_year()
    causes = departures(economy)
    for rule in RULES:
        summary |= {f"{rule}_{name}": estimate for name, estimate in _figures(rule, run.by_scenario).items()}
        if not causes:
            year = source.typical_year()
            exact = balance_moments(rules, rule, year.mean(year.portfolio(w)) - 1, year.sd(year.portfolio(w)), years)
            by_year |= {f"{rule}_exact_{name}": column for name, column in exact.items() if name != "year"}
            for name in ("benefit_mean", "benefit_sd"):
                summary[f"{rule}_exact_{name}"] = Estimate(float(exact[name][-1]))
    notes = economy.notes
    if causes:
        notes += (_("there are no exact moments, since {causes}", causes=in_one_clause(causes)),)
    if not settled.stable:
        notes += (
            warning(
                _("the equilibrium is not stable: its root is {root:.4g}, not between -1 and 1", root=settled.root)
            ),
        )
    return Simulation(summary, {"by_year": by_year, "path": path}, run.by_scenario, notes, PRESENTATION, economy.origin)


def observe_balance(rules: Adjustment, w: float, scenarios: Scenarios) -> Observed:
    last: Columns = {}
    amounts: Columns = {}
    fans: Columns = {}
    for rule in RULES:
        balance = project_balance(rules, rule, scenarios.portfolio(w).T - 1)
        amounts |= {f"{rule}_{name}": getattr(balance, name).T for name in _AMOUNTS}
        fans |= {f"{rule}_{name}": getattr(balance, name).T for name in ("benefit", "funding_ratio")}
        for name in (*_AMOUNTS, "funding_ratio", "benefit_change"):
            last[f"{rule}_{name}"] = getattr(balance, name)[:, -1]
        last[f"{rule}_overshot"] = balance.liabilities.min(axis=1) <= 0
    return Observed(last, amounts, fans)


def _figures(rule: str, by_scenario: Columns) -> dict[str, Estimate]:
    benefit, change, funding, overshot = (
        by_scenario[f"{rule}_{name}"] for name in ("benefit", "benefit_change", "funding_ratio", "overshot")
    )
    return {
        "benefit_mean": estimates.mean(benefit),
        "benefit_sd": estimates.standard_deviation(benefit),
        "benefit_p05": estimates.quantile(benefit, 0.05),
        "benefit_median": estimates.quantile(benefit, 0.5),
        "benefit_change_sd": estimates.standard_deviation(change),
        "cut_chance": estimates.mean(change < -_ROUNDING),
        "funding_ratio_p05": estimates.quantile(funding, 0.05),
        "funding_ratio_p95": estimates.quantile(funding, 0.95),
        "overshot_share": estimates.mean(overshot),
    }
