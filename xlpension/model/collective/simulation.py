"""A pool on many scenarios, under the sustainable and under the constant investment policy."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from xlpension.messages.language import _
from xlpension.model.arrays import Columns
from xlpension.model.collective import cautions
from xlpension.model.collective.design import POLICIES, SUSTAINABLE, Design
from xlpension.model.collective.expectations import benefit_moments, entry_values
from xlpension.model.collective.paths import project_pool
from xlpension.model.collective.pool import POOL, Pool, Population, form_pool
from xlpension.model.collective.presentation import PRESENTATION
from xlpension.model.monte_carlo import estimates, runner
from xlpension.model.monte_carlo.estimates import Estimate
from xlpension.model.monte_carlo.result import Simulation
from xlpension.model.monte_carlo.runner import Observed, Sampling, collect
from xlpension.model.scenarios.economy import Economy
from xlpension.model.scenarios.paths import Scenarios

YEARS = replace(runner.YEARS, default=30)


def assumed_economy(design: Design) -> Economy:
    """Independent lognormal returns for which ε has exactly the design's mean and standard deviation."""
    log_sd = math.sqrt(math.log1p((design.sigma / (1 + design.premium)) ** 2))
    return Economy("lognormal", design.r, (1 + design.r) * design.premium, log_sd, inflation=0, wage_sd=0)


def simulate_pool(
    design: Design | None = None,
    population: Population | None = None,
    pool: str = POOL.default,
    years: int = int(YEARS.default),
    economy: Economy | None = None,
    sampling: Sampling | None = None,
) -> Simulation:
    """`pool` is "member", "closed" or "open". Benefits are those of a survivor, relative to the first benefit.

    The run ends after `years`, or with the last payment to today's members if that comes first.
    """
    design, population, sampling = design or Design(), population or Population(), sampling or Sampling()
    economy, years = economy or assumed_economy(design), int(YEARS.check(years))
    formed = form_pool(design, population, POOL.check(pool), years)
    notes = (*economy.notes, *population.mortality.notes, *cautions.who_counts(population, POOL.check(pool)))
    if years > (last_payment := len(formed.capital)):
        notes += (
            _(
                "the run ends after {years} {years:year|years}, with the last payment to today's members",
                years=last_payment,
            ),
        )
        years = last_payment
    economy.check_size(sampling.scenarios, years)
    source = economy.generator()
    year = source.typical_year()
    rate, premium = cautions.rate_and_premium(year)
    is_fair = abs(rate - design.r) < cautions.SAME_RATE
    run = collect(partial(observe_pool, formed), source, years, sampling)

    by_year: Columns = {"year": np.arange(1, years + 1)} | run.by_year()
    summary = {
        "first_benefit": Estimate(formed.first_benefit),
        "recovery_capacity": Estimate(formed.recovery_capacity),
        "n_duration": Estimate(formed.n_duration),
    }
    for policy in POLICIES:
        figures = _figures(policy, run.by_scenario)
        figures["first_exposure"] = Estimate(float(by_year[f"{policy}_exposure_mean"][0]))
        values = entry_values(design, population, policy) if is_fair else (math.nan, math.nan)
        figures["incumbents_value"], figures["entrants_value"] = map(Estimate, values)
        summary |= {f"{policy}_{name}": estimate for name, estimate in figures.items()}
    if economy.is_independent and math.isclose(economy.levels.nominal_rate, design.r, abs_tol=1e-14):
        exact = benefit_moments(design, years, premium, year.sd(year.equity / year.safe))
        for moment in ("mean", "sd"):
            name = f"{SUSTAINABLE}_exact_benefit_{moment}"
            by_year[name], summary[name] = exact[moment], Estimate(float(exact[moment][-1]))
    last_benefit, emptied = (summary[f"{SUSTAINABLE}_{name}"] for name in ("benefit_mean", "emptied_share"))
    notes += (*cautions.flatness(design, economy, year, years, last_benefit, emptied.value),)
    notes += (*cautions.fairness(design, year),)
    tables = {"by_year": by_year, "by_horizon": formed.by_horizon()}
    return Simulation(summary, tables, run.by_scenario, notes, PRESENTATION, economy.origin)


def observe_pool(pool: Pool, scenarios: Scenarios) -> Observed:
    last: Columns = {}
    by_year: Columns = {}
    for policy in POLICIES:
        paths = project_pool(pool, policy, scenarios.equity.T - 1, scenarios.safe.T - 1)
        series = {"benefit": paths.benefit, "change": paths.benefit_change, "exposure": paths.exposure}
        by_year |= {f"{policy}_{name}": values.T for name, values in series.items()}
        last |= {f"{policy}_{name}": values[:, -1] for name, values in series.items()}
        last[f"{policy}_first_change"] = series["change"][:, 0]
        last[f"{policy}_emptied"] = paths.emptied.max(axis=1)
        last[f"{policy}_budget_gap"] = paths.budget_gap
    return Observed(last, by_year, {name: by_year[name] for name in (f"{policy}_benefit" for policy in POLICIES)})


def _figures(policy: str, by_scenario: Columns) -> dict[str, Estimate]:
    last = {name.removeprefix(f"{policy}_"): column for name, column in by_scenario.items()}
    return {
        "benefit_mean": estimates.mean(last["benefit"]),
        "benefit_sd": estimates.standard_deviation(last["benefit"]),
        "benefit_p05": estimates.quantile(last["benefit"], 0.05),
        "benefit_p95": estimates.quantile(last["benefit"], 0.95),
        "first_change_sd": estimates.standard_deviation(last["first_change"]),
        "last_change_sd": estimates.standard_deviation(last["change"]),
        "last_exposure": estimates.mean(last["exposure"]),
        "emptied_share": estimates.mean(last["emptied"]),
        "budget_gap": Estimate(float(last["budget_gap"].max())),
    }
