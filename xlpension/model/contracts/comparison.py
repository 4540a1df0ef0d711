"""All contracts on the same scenarios and premiums."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from xlpension.model.arrays import Columns, Floats
from xlpension.model.contracts.escalating import guarantee_prices, project_escalating
from xlpension.model.contracts.flexible import project_flexible
from xlpension.model.contracts.return_guarantee import guarantee_price, guaranteed_amount
from xlpension.model.contracts.terms import ContractTerms
from xlpension.model.monte_carlo import estimates
from xlpension.model.monte_carlo.estimates import Estimate
from xlpension.model.monte_carlo.result import Simulation
from xlpension.model.monte_carlo.runner import QUANTILES, Observed, Sampling, collect
from xlpension.model.scenarios.economy import Economy
from xlpension.model.scenarios.paths import Scenarios, Source

ESCALATING = ("escalating_smoothed", "escalating_direct")
CONTRACTS = (*ESCALATING, "flexible_direct", "flexible_spread", "return_guarantee")
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Pricing:
    """What the contracts assume on the day of entry."""

    soft_return: float
    real_return: float
    guarantee_price: float
    hard_share: float
    """α of (2), for the first premium."""

    @classmethod
    def of(cls, terms: ContractTerms, source: Source) -> "Pricing":
        year, today, working = source.typical_year(), source.today(), terms.working_years
        soft_return = year.mean(year.portfolio(terms.soft_equity)) - 1
        discount, wages = today.discount(0, terms.years), today.expected("wages", 0, working - 1)[:, 0]
        first = guarantee_prices(discount, today.expected(terms.ambition, 0, terms.years), working, soft_return)
        sigma = year.sd(np.log(year.equity / year.safe))
        return cls(
            soft_return,
            year.mean(year.portfolio(terms.w) / year.prices) - 1,
            guarantee_price(wages, discount[: working + 1, 0], terms.guarantee, terms.w, sigma),
            float(first.hard[0] / (first.hard[0] + first.soft[0])),
        )


def simulate_contracts(
    terms: ContractTerms | None = None, economy: Economy | None = None, sampling: Sampling | None = None
) -> Simulation:
    """The table `by_age` has quantiles of each contract's benefit over the last wage, both in real terms."""
    terms, economy, sampling = terms or ContractTerms(), economy or Economy(), sampling or Sampling()
    economy.check_size(sampling.scenarios, terms.years)
    source = economy.generator()
    pricing = Pricing.of(terms, source)
    run = collect(partial(observe_contracts, terms, pricing), source, terms.years, sampling)
    summary = {
        f"{contract}_{figure}": estimate
        for contract in CONTRACTS
        for figure, estimate in _figures(contract, run.by_scenario, terms.last_age - terms.pension_age).items()
    }
    for contract in ESCALATING:
        summary[f"{contract}_hard_share"] = Estimate(pricing.hard_share)
        for figure in ("soft_capital_negative", "soft_capital_left"):
            summary[f"{contract}_{figure}"] = estimates.mean(run.by_scenario[f"{contract}_{figure}"])
    summary["return_guarantee_price"] = Estimate(pricing.guarantee_price)
    summary["return_guarantee_pays_out"] = estimates.mean(run.by_scenario["return_guarantee_pays_out"])
    by_age = {"age": np.arange(terms.pension_age, terms.last_age + 1)} | run.fans
    return Simulation(summary, {"by_age": by_age}, run.by_scenario, economy.notes)


def observe_contracts(terms: ContractTerms, pricing: Pricing, scenarios: Scenarios) -> Observed:
    retire = terms.working_years
    prices, wages = _levels(scenarios.prices), _levels(scenarios.wages)
    premiums, last_wage = terms.contribution * wages[:retire], wages[retire - 1]
    earned = scenarios.portfolio(terms.w)
    real_returns = earned / scenarios.prices
    benefits: Columns = {}
    values: Columns = {}

    escalating = project_escalating(terms, scenarios, premiums, pricing.soft_return)
    for name, paths in zip(ESCALATING, escalating, strict=True):
        benefits[name] = paths.guarantee[retire:]
        values[f"{name}_soft_capital_negative"] = (paths.soft_capital + _ROUNDING * paths.hard_capital).min(axis=0) < 0
        values[f"{name}_soft_capital_left"] = paths.soft_capital[-1] / paths.guarantee[-1]
    for name, period in (("flexible_direct", 1), ("flexible_spread", terms.N)):
        real = project_flexible(premiums / prices[:retire], real_returns, retire, pricing.real_return, period).benefit
        benefits[name] = (real * prices)[retire:]

    saved = (premiums * np.cumprod(earned[retire - 1 :: -1], axis=0)[::-1]).sum(axis=0)
    own, guaranteed = (1 - pricing.guarantee_price) * saved, guaranteed_amount(premiums, terms.guarantee)
    if terms.payout == "fixed":
        annuity = scenarios.discount(retire, terms.years - retire).sum(axis=0)
        per_euro = np.broadcast_to(1 / annuity, benefits["flexible_direct"].shape)
    else:
        per_euro = benefits["flexible_direct"] / saved
    benefits["return_guarantee"] = np.maximum(own, guaranteed) * per_euro
    values["return_guarantee_pays_out"] = guaranteed > own

    in_real_terms = prices[retire - 1] / prices[retire:] / last_wage
    fans = {name: paid * in_real_terms for name, paid in benefits.items()}
    outcomes = {
        f"{name}_{key}": column for name in CONTRACTS for key, column in _outcomes(benefits[name], fans[name]).items()
    }
    return Observed(outcomes | values, fans=fans)


def _levels(growth: Floats) -> Floats:
    return np.vstack((np.ones(growth.shape[1]), np.cumprod(growth, axis=0)))


def _outcomes(nominal: Floats, real: Floats) -> Columns:
    falls = 1 - nominal[1:] / nominal[:-1]
    cuts = np.where(falls > _ROUNDING, falls, 0)
    return {
        "replacement_ratio": real[0],
        "cuts": np.count_nonzero(cuts, axis=0),
        "sum_of_cuts": cuts.sum(axis=0),
        "largest_cut": cuts.max(axis=0),
        "purchasing_power": real[-1] / real[0],
    }


def _figures(contract: str, by_scenario: Columns, changes: int) -> dict[str, Estimate]:
    ratios, cuts, total, largest, power = (
        by_scenario[f"{contract}_{key}"]
        for key in ("replacement_ratio", "cuts", "sum_of_cuts", "largest_cut", "purchasing_power")
    )
    return {
        "replacement_ratio_mean": estimates.mean(ratios),
        **{f"replacement_ratio_{name}": estimates.quantile(ratios, level) for name, level in QUANTILES.items()},
        "yearly_cut_chance": estimates.mean(cuts / changes),
        "any_cut_chance": estimates.mean(cuts > 0),
        "mean_cut": estimates.ratio(total, cuts),
        "largest_cut_p95": estimates.quantile(largest, 0.95),
        "purchasing_power_median": estimates.quantile(power, 0.5),
        "purchasing_power_p05": estimates.quantile(power, 0.05),
    }
