"""The RAM fund against a straightforward numpy version, and a simulation's memory."""

import sys

import numpy as np

from benchmarks.figure import Figure, fastest, run_process
from xlpension.model.monte_carlo.runner import Sampling
from xlpension.model.ram.fund import RamFund, Start
from xlpension.model.ram.simulation import simulate_ram
from xlpension.model.scenarios.economy import Economy

SCENARIOS, FUND, ECONOMY = 25_000, RamFund(), Economy("lognormal")


def every_cohort_each_year(start: Start) -> float:
    """The same fund and the same bands, without the individual investor. Gives the last replacement ratio."""
    random, working, retired = np.random.default_rng(1), FUND.active, FUND.retired
    saved = np.append(0, np.cumsum(start.past_contributions[::-1]))[:-1]
    capital = np.tile(np.append(saved, start.retired_capital[::-1]), (SCENARIOS, 1))
    assets, mean = capital.sum(axis=1), np.full(SCENARIOS, np.exp(start.log_return))
    wage = last_wage = np.ones(SCENARIOS)
    left, bands = np.arange(retired, 0, -1), []
    for _ in range(FUND.years + 1):
        funding = assets / capital.sum(axis=1)
        indexation = (funding / start.theta) ** FUND.alpha
        paid = capital[:, working:] * (1 - 1 / mean[:, None]) / (1 - mean[:, None] ** -left)
        spread, total = paid.max(axis=1) / paid.min(axis=1), paid.sum(axis=1)
        logs = np.log([assets, funding, indexation, total, spread, paid[:, 0] / last_wage])
        bands.append((logs.mean(axis=1), logs.std(axis=1)))
        capital[:, :working] += FUND.contribution * wage[:, None]
        capital[:, working:] -= paid
        capital = np.roll(capital * indexation[:, None], 1, axis=1)
        capital[:, 0] = 0
        equity = 1.05 * np.exp(random.normal(-(0.24**2) / 2, 0.24, SCENARIOS))
        assets = (1.01 + equity) / 2 * (assets + working * FUND.contribution * wage - total)
        mean = mean**FUND.zeta * indexation ** (1 - FUND.zeta)
        last_wage, wage = wage, wage * np.exp(random.normal(-(0.016**2) / 2, 0.016, SCENARIOS))
    return float(np.exp(bands[-1][0][-1]))


def _memory() -> Figure:
    command = [sys.executable, "-m", "xlpension", "simulate", "ram", "--set"]
    few, many = (run_process([*command, f"scenarios={count}"])[1] for count in (SCENARIOS, 1_000_000))
    name = "`simulate ram`, peak memory for 1,000,000 scenarios relative to 25,000"
    return Figure(name, many / few, f"{many:.2f} GB against {few:.2f} GB")


def measure() -> list[Figure]:
    memory, start = _memory(), Start.expecting(FUND, ECONOMY.generator().typical_year())
    value, error = simulate_ram(FUND, ECONOMY, Sampling(SCENARIOS)).estimates["replacement_ratio"]
    if abs(every_cohort_each_year(start) - value) > 5 * error:
        raise AssertionError("the two versions do not simulate the same fund")
    plain, on_all, on_one = fastest(
        lambda: every_cohort_each_year(start),
        lambda: simulate_ram(FUND, ECONOMY, Sampling(SCENARIOS)),
        lambda: simulate_ram(FUND, ECONOMY, Sampling(SCENARIOS, workers=1)),
    )
    name = "RAM fund, 25,000 scenarios × 60 years, speed relative to updating every cohort"
    return [
        Figure(name, plain / on_all, f"{on_all:.2f} s against {plain:.2f} s", at_least=3),
        Figure("The same on one core", plain / on_one, f"{on_one:.2f} s against {plain:.2f} s"),
        memory,
    ]
