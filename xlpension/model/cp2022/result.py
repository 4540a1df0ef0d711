"""What `scenarios` reports about the set that it drew."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from xlpension.display.chart import Chart, Line, Shade
from xlpension.display.exhibit import PERCENT, WHOLE, Exhibit, Field
from xlpension.display.report import Report
from xlpension.display.result import Displayed
from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.arrays import Columns
from xlpension.model.cp2022.checks import ALARMING, ASSETS, SERIES, TOLERANCE, MartingaleTest, Observations
from xlpension.model.cp2022.paths import PathSource

WITHIN, OUTSIDE = _("within the noise"), _("outside the noise")
_FINE = ".3%"


def martingale_exhibit(tests: Sequence[MartingaleTest]) -> Exhibit:
    fields = (
        Field(_("asset"), name="asset"),
        Field(_("year"), WHOLE, "year"),
        Field(_("deviation"), _FINE, "deviation"),
        Field(_("standard error"), _FINE, "standard_error"),
        Field(_("verdict"), name="verdict"),
    )
    rows = [
        (ASSETS[test.asset], test.year, test.ratio - 1, test.standard_error, WITHIN if test.holds else OUTSIDE)
        for test in tests
    ]
    caption = _(
        "The mean discounted value against today's price. The noise is {count} standard errors.", count=TOLERANCE
    )
    return Exhibit(_("Martingale tests"), fields, rows, {WITHIN: "good", OUTSIDE: "doubt"}, caption)


@dataclass(frozen=True, eq=False)
class GeneratedSet(Displayed):
    """`paths` draws the same paths again, block by block."""

    paths: PathSource
    seed: int
    observed: Observations

    @property
    def martingale_tests(self) -> list[MartingaleTest]:
        """Empty under P, where prices are no martingales."""
        return self.observed.martingale_tests()

    @property
    def by_year(self) -> Columns:
        return self.observed.by_year()

    @property
    def notes(self) -> tuple[str, ...]:
        tests = self.martingale_tests
        if not tests:
            return (*self.paths.notes, _("the martingale tests belong to the measure Q; see --measure q"))
        if any(abs(test.ratio - 1) > ALARMING * test.standard_error for test in tests):
            doubt = _("these paths do not give back today's prices; take more scenarios, or check the parameters")
            return (*self.paths.notes, warning(doubt))
        return self.paths.notes

    @property
    def summary(self) -> dict[str, Any]:
        """Plain values. Returns are geometric means over all paths and years."""
        paths = self.paths
        summary = {"measure": paths.measure, "scenarios": paths.count, "years": paths.years, "seed": self.seed}
        summary |= {"generated": paths.is_generated, "origin": paths.origin}
        for name, mean, error in self.observed.geometric_means():
            summary |= {name: mean, f"{name}_error": error}
        return summary | {
            "martingale_tests": [test._asdict() | {"holds": test.holds} for test in self.martingale_tests]
        }

    def report(self) -> Report:
        means = Exhibit(
            _(
                "Generated CP2022 paths under {measure}: {count:,} scenarios of {years} years",
                measure=self.paths.measure.upper(),
                count=self.paths.count,
                years=self.paths.years,
            ),
            (Field(_("a year")), Field(_("geometric mean"), PERCENT), Field(_("standard error"), _FINE)),
            [(SERIES[name], mean, error) for name, mean, error in self.observed.geometric_means()],
        )
        tests = martingale_exhibit(self.martingale_tests)
        charts = (
            _with_its_spread("ten_year_rate", _("Ten-year rate, generated: mean ± standard deviation"), self.by_year),
            _with_its_spread(
                "log_equity_return", _("Log equity return, generated: mean ± standard deviation"), self.by_year
            ),
        )
        return Report.of(means, tests, *charts)


def _with_its_spread(name: str, title: str, by_year: Columns) -> Exhibit:
    mean, sd = by_year[f"{name}_mean"], by_year[f"{name}_sd"]
    columns = {"year": by_year["year"], "mean": mean, "low": mean - sd, "high": mean + sd}
    line = Line("mean", title, shades=[Shade("±1 sd", "low", "high")])
    return Exhibit.for_a_chart(name, _("year"), columns, Chart(title, [line]))
