"""Fits the dynamics behind the source `calibrated`, and prints the paper's figures beside ours.

    python tools/fit_var.py           fit, and print the values for CALIBRATED in model/scenarios/built_in.py
    python tools/fit_var.py compare   print the table of docs/methods/ram.md

Table 1 of De Jong and Schotman stays fixed, and only figures for α = 0.2 without crises are targets.
"""

import math
import sys
from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares

from xlpension.model.monte_carlo.result import Simulation
from xlpension.model.monte_carlo.runner import Sampling
from xlpension.model.ram.fund import RamFund
from xlpension.model.ram.presets import ram_preset
from xlpension.model.ram.simulation import simulate_ram
from xlpension.model.scenarios.built_in import CALIBRATED, Dynamics, built_in_var
from xlpension.model.scenarios.economy import Economy
from xlpension.model.scenarios.var import Var

# Name: the paper's figure, and the miss that counts as one unit, roughly the precision with which it is given.
TARGETS = {
    "indexation sd": (0.06, 0.005),
    "indexation autocorrelation": (0.887, 0.005),
    "log sd of the replacement ratio, year 20": (math.log(80 / 20) / 2, 0.05),
    "log sd of the replacement ratio, year 60": (math.log(145 / 15) / 2, 0.05),
    "indexation sd without equity": (0.0175, 0.0025),
    "long-run correlation of wages and return": (-0.10, 0.01),
}
FREE = {
    "equity_persistence": (-0.5, 0.5),
    "rate_persistence": (0, 0.97),
    "rate_sd": (0.001, 0.04),
    "wage_persistence": (0, 0.97),
    "equity_wage_correlation": (-0.5, 0.5),
}
# Not the default seed, so that the reported figures are not those that were fitted.
FITTING = Sampling(10_000, seed=2011)


def long_run_correlation(var: Var) -> float:
    """Of cumulative real log wages and cumulative real log return of the half-equity portfolio."""
    total_effect = np.array([[0.5, 0.5, -1, 0], [0, 0, -1, 1]]) @ np.linalg.inv(np.eye(4) - var.coefficients)
    covariance = total_effect @ var.covariance @ total_effect.T
    return float(covariance[0, 1] / math.sqrt(covariance[0, 0] * covariance[1, 1]))


def figures(dynamics: Dynamics) -> list[float]:
    var = built_in_var(Economy().levels, dynamics)
    base, safe = (simulate_ram(RamFund(w=w), Economy(var), FITTING) for w in (0.5, 0))
    by_year = base.tables["by_year"]
    spread = np.log(by_year["replacement_ratio_high"] / by_year["replacement_ratio"])
    indexation = [base.summary["indexation_sd"], base.summary["indexation_autocorrelation"]]
    return [*indexation, spread[20], spread[60], safe.summary["indexation_sd"], long_run_correlation(var)]


def fit() -> None:
    wanted, unit = np.array(list(TARGETS.values())).T

    def dynamics(values: np.ndarray) -> Dynamics:
        return CALIBRATED._replace(**dict(zip(FREE, map(float, values), strict=True)))

    bounds = np.array(list(FREE.values())).T
    best = least_squares(
        lambda values: (figures(dynamics(values)) - wanted) / unit,
        [0.1, 0.7, 0.02, 0.7, -0.1],
        bounds=bounds,
        x_scale=bounds[1] - bounds[0],
        ftol=1e-6,
    )
    fitted = dynamics(best.x.round(3))
    print(fitted)
    for name, paper, ours in zip(TARGETS, wanted, figures(fitted), strict=True):
        print(f"{name:45} paper {paper:7.4f}   ours {ours:7.4f}")


def band(result: Simulation, series: str, year: int) -> str:
    low, high = (result.tables["by_year"][f"{series}_{side}"][year] for side in ("low", "high"))
    return f"{100 * low:.0f}–{high:.0%}"


def compare() -> None:
    def row(label: str, paper: str, role: str, preset: str, shown: object) -> None:
        fund, economy = ram_preset(preset)
        results = (simulate_ram(fund, replace(economy, source=source)) for source in ("calibrated", "lognormal"))
        cells = (shown(result) if callable(shown) else str(shown).format(**result.summary) for result in results)
        print("|", " | ".join((label, paper, *cells, role)), "|")

    correlation, spread = "{indexation_autocorrelation:.3f}", "{indexation_sd:.1%}"
    row("i0", "2.2%", "Table 1", "base", "{initial_indexation:.2%}")
    row("θ", "0.90", "Table 1", "base", "{theta:.3f}")
    row("indexation sd", "about 6%", "fitted", "base", spread)
    row("indexation autocorrelation", "0.887", "fitted", "base", correlation)
    row("funding ratio, ±1 sd", "75–135%", "follows from the sd", "base", lambda r: band(r, "funding_ratio", 60))
    row("replacement ratio ±1 sd, year 20", "20–80%", "fitted", "base", lambda r: band(r, "replacement_ratio", 20))
    row("replacement ratio ±1 sd, year 60", "15–145%", "fitted", "base", lambda r: band(r, "replacement_ratio", 60))
    row("indexation sd without equity", "1.5–2%", "fitted", "no-equity", spread)
    row("replacement ratio, year 60", "about 40%", "check", "base", "{replacement_ratio:.0%}")
    row("autocorrelation, α = 0.1", "about 0.95", "check", "slow", correlation)
    row("autocorrelation, α = 0.4", "0.732", "check", "fast", correlation)
    row("indexation sd, α = 0.4", "a little higher", "check", "fast", spread)
    row("scenarios without assets, α = 0.1", "some", "check", "slow", "{exhausted_scenarios:.0f}")
    row("funding ratio at the start, θ = 1", "112%", "check", "theta-100", "{initial_funding_ratio:.0%}")
    row("funding ratio in year 60, θ = 1", "about 120%", "check", "theta-100", "{funding_ratio:.0%}")
    row(
        "replacement ratio ±1 sd, year 60, cointegration",
        "much narrower",
        "check",
        "cointegration",
        lambda r: band(r, "replacement_ratio", 60),
    )
    row("funding ratio in year 60, high premium", "below 100%", "check", "high-premium", "{funding_ratio:.0%}")
    row("funding ratio before the crisis, θ = 1", "116%", "check", "crisis-theta-100", "{initial_funding_ratio:.0%}")
    row("years of cuts after the crisis", "5", "check", "crisis", "{years_of_cuts:.0f}")
    row("years to recover from the crisis", "20", "check", "crisis", "{years_to_recover:.0f}")


if __name__ == "__main__":
    compare() if sys.argv[1:] == ["compare"] else fit()
