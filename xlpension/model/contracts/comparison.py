"""All contracts on the same scenarios and premiums."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.arrays import Columns, Floats
from xlpension.model.contracts.escalating import guarantee_prices, project_escalating
from xlpension.model.contracts.flexible import project_flexible
from xlpension.model.contracts.guarantee_pricing import fair_price, pricing_paths
from xlpension.model.contracts.investment import PILOT_SCENARIOS, Mix, hard_capital_growth, mixes
from xlpension.model.contracts.presentation import PRESENTATION
from xlpension.model.contracts.return_guarantee import UnfinanceableError, guaranteed_amount, savings
from xlpension.model.contracts.terms import ContractTerms
from xlpension.model.monte_carlo import estimates
from xlpension.model.monte_carlo.estimates import MISSING, Estimate
from xlpension.model.monte_carlo.result import Simulation
from xlpension.model.monte_carlo.runner import QUANTILES, Observed, Sampling, collect
from xlpension.model.scenarios.conditions import available, departures, in_one_clause
from xlpension.model.scenarios.economy import Economy
from xlpension.model.scenarios.paths import Scenarios, Source, levels
from xlpension.model.scenarios.stored import ScenarioSet

ESCALATING = ("escalating_smoothed", "escalating_direct")
GUARANTEED = "return_guarantee"
CONTRACTS = (*ESCALATING, "flexible_direct", "flexible_spread", GUARANTEED)
DEFAULT_ECONOMY = Economy("lognormal")
_ROUNDING, _ROUGH_PRICE, _FEW_PATHS = 1e-9, 0.0025, 1000


@dataclass(frozen=True)
class Pricing:
    """What the contracts assume on the day of entry."""

    soft_return: float
    hard_share: float
    """α of (2), for the first premium."""
    mix: Mix
    spread_mix: Mix
    guarantee_price: Estimate
    """Missing if the guarantee cannot be financed; `notes` then says so."""
    notes: tuple[str, ...]

    @classmethod
    def of(cls, terms: ContractTerms, economy: Economy, source: Source, sampling: Sampling) -> "Pricing":
        year, today = source.typical_year(), source.today()
        soft_return = year.mean(year.portfolio(terms.soft_equity)) - 1
        discount, ambition = today.discount(0, terms.years), today.expected(terms.ambition, 0, terms.years)
        first = guarantee_prices(discount, ambition, terms.working_years, soft_return)
        hard_share = float(first.hard[0] / (first.hard[0] + first.soft[0]))
        paths = pricing_paths(sampling.scenarios)
        paths = paths if economy.pricing_model else available(economy, paths)
        try:
            price = fair_price(terms, source, replace(sampling, scenarios=paths))
            notes = tuple(_how_priced(economy, price, paths))
        except UnfinanceableError as reason:
            price, notes = MISSING, (warning(_("the return guarantee is left out: {reason}", reason=str(reason))),)
        return cls(soft_return, hard_share, *mixes(terms, source, available(economy, PILOT_SCENARIOS)), price, notes)


def simulate_contracts(
    terms: ContractTerms | None = None, economy: Economy | None = None, sampling: Sampling | None = None
) -> Simulation:
    """The table `by_age` has quantiles of each contract's benefit over the last wage, both in real terms.

    The table `mix` has the share in equity and the expected real return by age. Scenarios are lognormal by default.
    """
    terms, economy, sampling = terms or ContractTerms(), economy or DEFAULT_ECONOMY, sampling or Sampling()
    economy.check_size(sampling.scenarios, terms.years)
    source = economy.generator()
    pricing = Pricing.of(terms, economy, source, sampling)
    run = collect(partial(observe_contracts, terms, pricing), source, terms.years, sampling)
    summary = _summary(terms, pricing, run.by_scenario)
    mix: Columns = {"age": np.arange(terms.entry_age, terms.last_age)}
    for prefix, each in (("", pricing.mix), ("spread_", pricing.spread_mix)):
        mix |= {f"{prefix}equity": each.equity, f"{prefix}real_return": each.real_return}
    tables = {"by_age": {"age": np.arange(terms.pension_age, terms.last_age + 1)} | run.fans, "mix": mix}
    notes = (*economy.notes, *pricing.notes, *_cautions(economy, summary))
    return Simulation(summary, tables, run.by_scenario, notes, PRESENTATION, economy.origin)


def observe_contracts(terms: ContractTerms, pricing: Pricing, scenarios: Scenarios) -> Observed:
    retire = terms.working_years
    prices, wages = levels(scenarios.prices), levels(scenarios.wages)
    premiums, last_wage = terms.contribution * wages[:retire], wages[retire - 1]
    hard = hard_capital_growth(scenarios, terms.payments)
    benefits: Columns = {}
    values: Columns = {}

    escalating = project_escalating(terms, scenarios, premiums, pricing.soft_return)
    for name, paths in zip(ESCALATING, escalating, strict=True):
        benefits[name] = paths.guarantee[retire:]
        values[f"{name}_soft_capital_negative"] = (paths.soft_capital + _ROUNDING * paths.hard_capital).min(axis=0) < 0
        values[f"{name}_soft_capital_left"] = (paths.soft_capital[-1] / paths.guarantee[-1]).round(10) + 0.0
    for name, mix, period in (("flexible_direct", pricing.mix, 1), ("flexible_spread", pricing.spread_mix, terms.N)):
        real_growth = mix.growth(scenarios.equity, hard) / scenarios.prices
        real = project_flexible(premiums / prices[:retire], real_growth, retire, mix.real_return, period).benefit
        benefits[name] = (real * prices)[retire:]

    saved = savings(premiums, pricing.mix.growth(scenarios.equity, hard)[:retire])
    own, guaranteed = (1 - pricing.guarantee_price.value) * saved, guaranteed_amount(premiums, terms.guarantee)
    if terms.payout == "fixed":
        per_euro = np.broadcast_to(1 / scenarios.annuity(retire, terms.payments), benefits["flexible_direct"].shape)
    else:
        per_euro = benefits["flexible_direct"] / saved
    benefits[GUARANTEED] = np.maximum(own, guaranteed) * per_euro
    values[f"{GUARANTEED}_pays_out"] = np.where(np.isnan(own), np.nan, guaranteed > own)

    in_real_terms = prices[retire - 1] / prices[retire:] / last_wage
    fans = {name: paid * in_real_terms for name, paid in benefits.items()}
    outcomes = {
        f"{name}_{key}": np.where(np.isnan(fans[name][0]), np.nan, column)
        for name in CONTRACTS
        for key, column in _outcomes(benefits[name], fans[name]).items()
    }
    return Observed(outcomes | values, fans=fans)


def _summary(terms: ContractTerms, pricing: Pricing, by_scenario: Columns) -> dict[str, Estimate]:
    summary = {
        f"{contract}_{figure}": estimate
        for contract in CONTRACTS
        for figure, estimate in _figures(contract, by_scenario, terms.last_age - terms.pension_age).items()
    }
    for contract in ESCALATING:
        summary[f"{contract}_hard_share"] = Estimate(pricing.hard_share)
        for figure in ("soft_capital_negative", "soft_capital_left"):
            summary[f"{contract}_{figure}"] = estimates.mean(by_scenario[f"{contract}_{figure}"])
    summary[f"{GUARANTEED}_price"] = pricing.guarantee_price
    summary[f"{GUARANTEED}_pays_out"] = estimates.mean(by_scenario[f"{GUARANTEED}_pays_out"])
    for left in (f"{contract}_soft_capital_left" for contract in ESCALATING):
        summary |= {f"{left}_{name}": estimates.quantile(by_scenario[left], at) for name, at in QUANTILES.items()}
    return summary


def _cautions(economy: Economy, summary: Mapping[str, Estimate]) -> Iterator[str]:
    """One note for each property that the paper gives a contract, and that these scenarios do not bear out."""
    if overdrawn := summary["escalating_smoothed_soft_capital_negative"].value:
        yield warning(
            _(
                "smoothed indexation overdraws the soft capital in {share:.1%} of the scenarios, as rates leave their "
                "forward rates; the contract names nobody who pays, so its benefits are too favourable",
                share=overdrawn,
            )
        )
    if causes := departures(economy):
        yield _(
            "the flexible contracts' expected real benefit need not be flat: {causes}", causes=in_one_clause(causes)
        )


def _how_priced(economy: Economy, price: Estimate, paths: int) -> Iterator[str]:
    """The price is fair only under the measure that gave it, so a measure that does not follow from a VAR is named."""
    if model := economy.pricing_model:
        yield _(
            "the guarantee is priced on paths generated from the CP2022 model under Q, with {rate:.2%} break-even "
            "inflation",
            rate=model.break_even_index(10)[-1] ** 0.1 - 1,
        )
    elif isinstance(economy.source, ScenarioSet):
        yield warning(
            _(
                "the scenario set has no usable CP2022 parameters, so the guarantee is priced on the set's own shocks "
                "without their premium; that model under Q can give a much higher price"
            )
        )
    if paths < _FEW_PATHS:
        yield warning(_("the guarantee's price is rough: it rests on only {paths:,} paths", paths=paths))
    elif price.standard_error > _ROUGH_PRICE:
        error = price.standard_error
        yield warning(
            _("the guarantee's price is rough: its standard error is {error:.2%} of the premium", error=error)
        )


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
        "any_cut_chance": estimates.mean(np.sign(cuts)),
        "mean_cut": estimates.ratio(total, cuts),
        "largest_cut_p95": estimates.quantile(largest, 0.95),
        "purchasing_power_median": estimates.quantile(power, 0.5),
        "purchasing_power_p05": estimates.quantile(power, 0.05),
    }
