"""The result of any simulation."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from xlpension.display.exhibit import Exhibit, Field
from xlpension.display.report import Report, sentences
from xlpension.display.result import Displayed
from xlpension.messages.language import _, command_line_language, figure, join, say
from xlpension.model.arrays import Columns
from xlpension.model.monte_carlo.estimates import MISSING, Estimate
from xlpension.model.monte_carlo.presentation import Figure, Presentation, View
from xlpension.model.scenarios.stored import DNB_PATHS, GENERATED_PATHS

_ORIGINS = {GENERATED_PATHS: _("Generated paths, not DNB's scenario set"), DNB_PATHS: _("Paths of DNB's scenario set")}
_NO_LABELS = Presentation("", (), View("", (), ()))


@dataclass(frozen=True, eq=False)
class Simulation(Displayed):
    """`pandas.DataFrame` takes each of `tables`, and `by_scenario`, from which the sampled figures follow."""

    estimates: Mapping[str, Estimate]
    tables: Mapping[str, Columns]
    by_scenario: Columns
    notes: tuple[str, ...] = ()
    presentation: Presentation = field(default=_NO_LABELS, repr=False)
    origin: str = ""
    """Whether paths of the CP2022 model are "DNB" or "generated"; empty for any other source."""

    @property
    def origin_in_words(self) -> str:
        return _ORIGINS.get(self.origin, "")

    @property
    def count(self) -> int:
        return len(self.by_scenario["scenario"])

    @property
    def summary(self) -> dict[str, float]:
        return {name: estimate.value for name, estimate in self.estimates.items()}

    @property
    def standard_errors(self) -> dict[str, float]:
        return {name: estimate.standard_error for name, estimate in self.estimates.items()}

    @property
    def conclusions(self) -> list[str]:
        """In sentences. One is left out if this run lacks a figure for it, as a single scenario has no spread."""
        said = self.presentation.concludes(self.summary) if self.presentation.concludes else ()
        return [each for each in said if not re.search(r"\bnan\b", each)]

    def by_variant(self, wanted: Figure) -> list[Estimate]:
        names = self.presentation.names_of(wanted, self.estimates)
        return [self.estimates[name] if name else MISSING for name in names]

    def report(self) -> Report:
        *first, last = map(self._exhibit, self.presentation.parts)
        caption = join(". ", filter(None, (_("Scenarios: {count:,}", count=self.count), self.origin_in_words)))
        view = (self.count == 1 and self.presentation.path) or self.presentation.view
        if (compared := self.presentation.compared) and compared.table in self.tables:
            view = compared
        charted = [view.exhibit(self.tables, "table", layout="charts")] if view.columns else []
        conclusions = sentences(_("Conclusion"), ((each, None) for each in self.conclusions))
        return Report.of(conclusions, *first, replace(last, caption=caption), *charted)

    def _exhibit(self, variants: slice) -> Exhibit:
        shown, rows = self.presentation, []
        for each in (*shown.figures, *shown.later_figures):
            if any(cells := [_with_error(estimate, each.form) for estimate in self.by_variant(each)[variants]]):
                rows.append([each.label, *cells])
        labels = list(shown.variants.values())[variants]
        return Exhibit(shown.title, [Field(_("Figure (± standard error)")), *(Field(x, "g") for x in labels)], rows)

    def plot(self, language: str | None = None, annex: bool = False) -> Any:
        drawn = super().plot(language, annex)
        if self.origin:
            drawn.suptitle(say(self.origin_in_words, language or command_line_language()))
        return drawn


def _with_error(estimate: Estimate, form: str) -> str:
    if math.isnan(estimate.value):
        return ""
    value, error = (figure(part, "z" + form) for part in estimate)
    return value + " ±" + error if error.strip("0.,%") and estimate.standard_error > 0 else value
