"""Scenarios that somebody else has drawn, such as the set that DNB publishes each quarter."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlpension.display.chart import Chart, Line, Shade
from xlpension.display.exhibit import PERCENT, Exhibit, Field
from xlpension.display.report import Report
from xlpension.display.result import Displayed
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join
from xlpension.model.arrays import Floats
from xlpension.model.cp2022.generator import Calibration
from xlpension.model.cp2022.source import Cp2022Source
from xlpension.model.scenarios.built_in import Levels
from xlpension.model.scenarios.paths import BLOCK, Forecast, Outlook, Scenarios, Source, TypicalYear

UNNAMED = _("the scenario set")
GENERATED_PATHS, DNB_PATHS = "generated", "DNB"
_SERIES = {"equity": _("equity"), "inflation": _("inflation")}


class TermStructure(NamedTuple):
    """ln P(τ, t) = phi[τ − 1, t] + psi[τ − 1] · X(t). `states` is by variable, scenario and year from 0."""

    phi: Floats
    psi: Floats
    states: Floats


@dataclass(frozen=True, eq=False)
class ScenarioSet(Displayed):
    """Yearly returns as fractions, one row a scenario. `rates` may be just today's log discount factors."""

    equity: Floats
    inflation: Floats | None = None
    rates: TermStructure | Floats | None = None
    name: str = UNNAMED
    notes: tuple[str, ...] = ()
    origin: str = ""
    """GENERATED_PATHS or DNB_PATHS, for a set from a file."""
    calibration: Calibration | None = None
    """The CP2022 model that the set was drawn from, if it says so. Prices then come from that model under Q."""

    def __post_init__(self) -> None:
        counts = {}
        for field, words in _SERIES.items():
            if (given := getattr(self, field)) is not None:
                values = np.asarray(given, np.float64)
                if values.ndim != 2 or not values.size or not (np.isfinite(values) & (values > -1)).all():
                    raise InputError(
                        _(
                            "{name}: {series} must be fractions above -1, by scenario and year",
                            name=self.name,
                            series=words,
                        )
                    )
                object.__setattr__(self, field, values)
                counts[words] = len(values)
        if isinstance(self.rates, TermStructure):
            counts[_("the state variables")] = self.rates.states.shape[1]
        if len(set(counts.values())) > 1:
            listed = (_("{count:,} for {series}", count=count, series=words) for words, count in counts.items())
            raise InputError(
                _(
                    "{name}: the numbers of scenarios differ ({listed}); they must be equal",
                    name=self.name,
                    listed=join(", ", listed),
                )
            )

    @property
    def count(self) -> int:
        return len(self.equity)

    @property
    def years(self) -> int:
        lengths = [series.shape[1] for series in (self.equity, self.inflation) if series is not None]
        if isinstance(self.rates, TermStructure):
            lengths += [len(self.rates.phi), self.rates.phi.shape[1] - 1, self.rates.states.shape[2] - 1]
        elif self.rates is not None:
            lengths.append(len(self.rates))
        return min(lengths)

    def report(self) -> Report:
        title = _(
            "{name}: {count:,} {count:scenario|scenarios} of {years} {years:year|years}",
            name=self.name,
            count=self.count,
            years=self.years,
        )
        fields = (Field(_("a year")), Field(_("geometric mean"), PERCENT), Field(_("standard deviation"), PERCENT))
        rows = [(words, np.expm1(np.log1p(values).mean()), values.std()) for words, values in self._series()]
        parts = [Exhibit(title, fields, rows, caption=join("; ", self.notes))]
        for words, values in self._series():
            low, median, high = np.quantile(values, [0.05, 0.5, 0.95], axis=0)
            columns = {"year": np.arange(1, len(median) + 1), "median": median, "low": low, "high": high}
            line = Line("median", words, shades=[Shade("5%–95%", "low", "high")])
            chart = Chart(_("{series}: median, and 5% to 95%", series=words), [line])
            parts.append(Exhibit.for_a_chart(words, _("year"), columns, chart))
        return Report.of(*parts)

    def _series(self) -> list[tuple[str, Floats]]:
        return [(words, values) for field, words in _SERIES.items() if (values := getattr(self, field)) is not None]

    def gaps(self, levels: Levels) -> list[str]:
        """What the set lacks and what takes its place, in words."""
        gaps: list[str] = []
        if self.rates is None:
            gaps.append(
                _(
                    "the scenario set has no interest rates, so the short rate is constant at {rate:.2%}",
                    rate=levels.nominal_rate,
                )
            )
        elif not isinstance(self.rates, TermStructure):
            gaps.append(
                _("the scenario set has no state variables, so rates follow the forward rates of today's curve")
            )
        if self.inflation is None:
            gaps.append(
                _("the scenario set has no inflation, so that is constant at {rate:.2%}", rate=levels.inflation)
            )
        return [*gaps, wages_note(levels.wage_growth)]


def wages_note(growth: float) -> str:
    return _("the scenario set has no wages, so they grow with prices and {growth:.2%} a year on top", growth=growth)


def check_enough(name: str, present: int, needed: int, unit: str) -> None:
    if needed > present:
        raise InputError(
            _(
                "{name} has {present:,} {unit}; this run needs {needed:,} {unit}",
                name=name,
                present=present,
                unit=unit,
                needed=needed,
            )
        )


class StoredSource(Source):
    """The set's rows in order; the seed plays no part. Expected inflation is the set's mean by year."""

    def __init__(self, scenarios: ScenarioSet, levels: Levels) -> None:
        years, count, rates = scenarios.years, scenarios.count, scenarios.rates
        self._equity = 1 + scenarios.equity.T[:years]
        inflation = levels.inflation if scenarios.inflation is None else scenarios.inflation.T[:years]
        self._prices = np.broadcast_to(1 + inflation, (years, count))
        self._wages = self._prices * (1 + levels.wage_growth)
        if isinstance(rates, TermStructure):
            self._states = rates.states.transpose(2, 0, 1)
            interest = Forecast(-rates.phi.T, -rates.psi)
        else:
            self._states = np.zeros((years + 1, 0, count))
            flat = np.full(years, math.log1p(levels.nominal_rate))
            interest = Forecast.certain(flat if rates is None else -np.diff(rates, prepend=0), 0)
        self._safe = np.exp(interest.constants[:years, :1] + interest.loadings[0] @ self._states[:years])
        variables = self._states.shape[1]
        prices, wages = (Forecast.certain(np.log(each.mean(axis=1)), variables) for each in (self._prices, self._wages))
        self._outlook = Outlook(interest, prices, wages)
        self._model = scenarios.calibration and Cp2022Source(scenarios.calibration, levels.wage_growth)

    def draw(self, seed: int, block: int, count: int, years: int) -> Scenarios:
        rows = slice(block * BLOCK, block * BLOCK + count)
        equity, safe, prices, wages = (np.array(each[:years, rows], order="C") for each in self._series)
        return Scenarios(equity, safe, prices, wages, self._states[: years + 1, :, rows], self._outlook)

    def draw_risk_neutral(self, seed: int, block: int, count: int, years: int) -> tuple[Scenarios, Floats] | None:
        return self._model.draw_risk_neutral(seed, block, count, years) if self._model else None

    def typical_year(self) -> TypicalYear:
        equity, safe, prices, wages = (each.ravel() for each in self._series)
        return TypicalYear(equity, safe, prices, wages, np.ones(len(equity)))

    @property
    def _series(self) -> tuple[Floats, ...]:
        return self._equity, self._safe, self._prices, self._wages
