"""How a simulation's results are labelled and charted: said once, for the workbook, the terminal and a notebook."""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from xlpension.display.chart import Chart as Chart
from xlpension.display.chart import Line as Line
from xlpension.display.chart import Shade as Shade
from xlpension.display.exhibit import Exhibit, Field
from xlpension.display.palette import NAVY, ORANGE
from xlpension.messages.language import Text, _, join, uncapitalised

YEAR = _("Year")
_LEVELS = {"p05": "5%", "p25": "25%", "median": _("Median"), "p75": "75%", "p95": "95%"}


class Figure(NamedTuple):
    """A name in the summary, or a column of a table. `form` is a format such as ".1%" or ",.2f"."""

    name: str
    label: str
    form: str = ".1%"


class View(NamedTuple):
    """One of the result's tables, with the charts that are drawn from it."""

    table: str
    columns: Sequence[Figure]
    charts: Sequence[Chart]
    unit: str = ""
    """What the columns hold, where their labels do not say so."""

    def exhibit(self, tables: Mapping[str, Mapping[str, Any]], name: str, **rest: Any) -> Exhibit:
        fields = [Field(each.label, each.form, each.name) for each in self.columns]
        charts = [each._replace(over=name) for each in self.charts]
        return Exhibit("", fields, name=name, charts=charts, **rest).holding(tables.get(self.table, {}))


@dataclass(frozen=True)
class Presentation:
    """Saved workbooks are filled by position, so `figures`, `variants` and the columns of `view` never change."""

    title: str
    figures: Sequence[Figure]
    view: View
    variants: Mapping[str, str] = field(default_factory=lambda: {"": _("Result")})
    """Columns of the summary, by the prefix of their figures. A figure without a prefix goes in the first."""
    later_figures: Sequence[Figure] = ()
    """Those that a workbook of format 1 has no room for."""
    path: View | None = None
    """A single scenario."""
    parts: Sequence[slice] = (slice(None),)
    """The variants that share a table in a terminal, which is too narrow for more than three."""
    concludes: Callable[[Mapping[str, float]], Iterable[str]] | None = None
    """Says in a few sentences what a summary shows."""
    compared: View | None = None
    """Further runs beside this one, if the result has that table."""

    def names_of(self, figure: Figure, summary: Container[str]) -> list[str | None]:
        """For each variant the figure's name in the summary; None where that variant has no such figure."""
        names: list[str | None] = [f"{variant}_{figure.name}" for variant in self.variants]
        if str(names[0]) not in summary:
            names[0] = figure.name
        return [name if str(name) in summary else None for name in names]


def fan(title: str, prefix: str, form: str = ".0%") -> Chart:
    shades = [Shade(f"{low}%–{high}%", f"{prefix}_p{low:02}", f"{prefix}_p{high}") for low, high in ((5, 95), (25, 75))]
    return Chart(title, [Line(f"{prefix}_median", _("Median"), shades=shades)], form)


def two_fans(title: str, variants: Mapping[str, str], series: str, form: str = ".0%") -> Chart:
    """On one scale, so that they can be compared."""
    lines = []
    for (variant, label), colour in zip(variants.items(), (NAVY, ORANGE), strict=True):
        prefix = f"{variant}_{series}"
        shade = Shade(joined(label, "5%–95%"), f"{prefix}_p05", f"{prefix}_p95")
        lines.append(Line(f"{prefix}_median", joined(label, _("median")), colour, shades=[shade]))
    return Chart(title, lines, form)


def quantile_figures(prefix: str, label: str, form: str = ".1%") -> list[Figure]:
    return [Figure(f"{prefix}_{suffix}", joined(label, level), form) for suffix, level in _LEVELS.items()]


def joined(*labels: str) -> Text:
    """One label from several, with a comma between them."""
    first, *rest = labels
    return join(", ", (first, *map(uncapitalised, rest)))
