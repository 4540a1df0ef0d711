"""The fund on many scenarios: the figures of §4 and §5."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.arrays import Bools, Columns, Floats
from xlpension.model.monte_carlo import estimates
from xlpension.model.monte_carlo.estimates import Estimate
from xlpension.model.monte_carlo.result import Simulation
from xlpension.model.monte_carlo.runner import SCENARIOS_OR_ONE, Collected, Observed, Sampling, collect
from xlpension.model.ram.fund import RamFund, Start
from xlpension.model.ram.paths import individual_replacement_ratio, project_fund
from xlpension.model.ram.presentation import PRESENTATION
from xlpension.model.scenarios.economy import Economy
from xlpension.model.scenarios.paths import Scenarios

RAM_SCENARIOS = replace(SCENARIOS_OR_ONE, default=25_000)
RECOVERED_WITHIN = 0.01


def simulate_ram(
    fund: RamFund | None = None, economy: Economy | None = None, sampling: Sampling | None = None
) -> Simulation:
    """The table `by_year` has each series' geometric mean and the band of one standard deviation of its log, (21).

    Indexation is ln I. Summary figures are those of the last year. The table `path` follows the first scenario.
    """
    fund, economy = fund or RamFund(), economy or Economy()
    sampling = sampling or Sampling(int(RAM_SCENARIOS.default))
    economy.check_size(sampling.scenarios, fund.years)
    calm = economy.generator()
    start = Start.expecting(fund, calm.typical_year())
    observe = partial(observe_fund, start)
    stressed = fund.stress == "yes"
    source = economy.generator(True) if stressed else calm
    run = collect(observe, source, fund.years, sampling)
    by_year = _by_year(run, fund.years)
    summary = _summary(start, run.by_scenario)
    without_crisis = _by_year(collect(observe, calm, fund.years, sampling), fund.years) if stressed else by_year
    by_year["funding_ratio_without_stress"] = without_crisis["funding_ratio"]
    if stressed:
        recovered = by_year["funding_ratio"] >= (1 - RECOVERED_WITHIN) * without_crisis["funding_ratio"]
        summary["years_to_recover"] = _years_until(recovered)
        summary["years_of_cuts"] = _years_until(by_year["indexation"] > 0)
    notes = economy.notes
    if exhausted := summary["exhausted_scenarios"].value:
        words = _(
            "the assets run out in {exhausted:,.0f} of {scenarios:,} scenarios; from that year on a scenario has no "
            "logarithm, and the fund's figures are those of the others",
            exhausted=exhausted,
            scenarios=sampling.scenarios,
        )
        notes += (warning(words),)
    first = observe(source.draw(sampling.seed, 0, 1, fund.years)).moments
    path = {"year": by_year["year"]} | {name: _level(name, logs[:, 0]) for name, logs in first.items()}
    return Simulation(summary, {"by_year": by_year, "path": path}, run.by_scenario, notes, PRESENTATION, economy.origin)


def observe_fund(start: Start, scenarios: Scenarios) -> Observed:
    returns, wage_growth = scenarios.portfolio(start.fund.w) / scenarios.prices, scenarios.wages / scenarios.prices
    logs = dict(vars(project_fund(start, returns, wage_growth)))
    logs["individual_replacement_ratio"] = individual_replacement_ratio(start, returns, wage_growth)
    last = {name: _level(name, paths[-1]) for name, paths in logs.items()}
    solvent_years = np.isfinite(logs["assets"]).sum(axis=0)
    last["indexation_year_before"] = logs["indexation"][-2]
    last["log_return"] = np.log(returns[-1])
    last["exhausted_in_year"] = np.where(solvent_years > len(returns), np.nan, solvent_years)
    return Observed(last, logs)


def _level(name: str, logs: Floats) -> Floats:
    """Indexation is reported as its logarithm, as in the paper."""
    return logs if name == "indexation" else np.exp(logs)


def _by_year(run: Collected, years: int) -> Columns:
    table: Columns = {"year": np.arange(years + 1), "solvent_scenarios": run.moments["assets"].count}
    for name, logs in run.moments.items():
        for suffix, side in (("", 0), ("_low", -1), ("_high", 1)):
            band = logs.mean + side * logs.sd if side else logs.mean
            table[name + suffix] = _level(name, band)
    return table


def _summary(start: Start, last: Columns) -> dict[str, Estimate]:
    exhausted = np.isfinite(last["exhausted_in_year"])
    summary = {
        "theta": Estimate(start.theta),
        "initial_indexation": Estimate(start.log_return),
        "initial_funding_ratio": Estimate(start.funding_ratio),
        "mean_indexation": estimates.mean(last["indexation"]),
        "indexation_sd": estimates.standard_deviation(last["indexation"]),
        "indexation_autocorrelation": estimates.correlation(last["indexation"], last["indexation_year_before"]),
        "return_sd": estimates.standard_deviation(last["log_return"]),
    }
    for name in ("funding_ratio", "replacement_ratio", "individual_replacement_ratio", "inequality"):
        summary[name] = estimates.geometric_mean(last[name])
        summary[f"{name}_log_sd"] = estimates.standard_deviation(np.log(last[name]))
    summary["fund_over_individual"] = estimates.geometric_mean(
        last["replacement_ratio"] / last["individual_replacement_ratio"]
    )
    summary["exhausted_scenarios"] = Estimate(int(exhausted.sum()))
    summary["exhausted_share"] = estimates.mean(exhausted)
    return summary


def _years_until(holds: Bools) -> Estimate:
    """Counted from the year in which the crisis shows; NaN if it does not happen within the run."""
    return Estimate(int(np.argmax(holds[1:])) if holds[1:].any() else math.nan)
