"""The labels and charts of the comparison of contracts."""

from collections.abc import Iterator, Mapping
from typing import Any

from xlpension.display.palette import SERIES_COLOURS
from xlpension.messages.language import _
from xlpension.model.monte_carlo.presentation import (
    Chart,
    Figure,
    Line,
    Presentation,
    View,
    fan,
    joined,
    quantile_figures,
)

AGE, HARD_SHARE = _("Age"), _("Part of the premium to hard capital")
VARIANTS = {
    "escalating_smoothed": _("EG smoothed"),
    "escalating_direct": _("EG direct"),
    "flexible_direct": _("Flexible direct"),
    "flexible_spread": _("Flexible spread"),
    "return_guarantee": _("Return guarantee"),
}
_RATIO, _POWER = _("Replacement ratio"), _("Purchasing power, last/first benefit")
_BENEFIT, _LEFT = _("real benefit / last wage"), _("Soft capital left, in benefits")


def _together(title: str, quantile: str) -> Chart:
    colours = zip(VARIANTS.items(), SERIES_COLOURS, strict=False)
    lines = [Line(f"{name}_{quantile}", label, colour) for (name, label), colour in colours]
    return Chart(joined(title, _BENEFIT), lines)


def _conclusions(found: Mapping[str, float]) -> Iterator[str]:
    def highest(figure: str) -> dict[str, Any]:
        name = max(VARIANTS, key=lambda each: found[f"{each}_{figure}"])
        return {"contract": VARIANTS[name], "value": found[f"{name}_{figure}"], "size": found[f"{name}_mean_cut"]}

    yield _("{contract} has the highest median replacement ratio, {value:.0%}.", **highest("replacement_ratio_median"))
    yield _("In bad weather (5%) {contract} does best, with {value:.0%}.", **highest("replacement_ratio_p05"))
    yield _(
        "{contract} cuts most often: the yearly chance is {value:.0%}, and a cut is {size:.1%} on average.",
        **highest("yearly_cut_chance"),
    )


PRESENTATION = Presentation(
    _("Three contracts of Van Bilsen, Laeven and Nijman"),
    variants=VARIANTS,
    figures=(
        Figure("replacement_ratio_mean", joined(_RATIO, _("mean"))),
        *quantile_figures("replacement_ratio", _RATIO),
        Figure("yearly_cut_chance", _("Yearly chance of a nominal cut")),
        Figure("any_cut_chance", _("Chance of at least one cut")),
        Figure("mean_cut", _("Mean size of a cut")),
        Figure("largest_cut_p95", _("Largest cut, 95%")),
        Figure("purchasing_power_median", joined(_POWER, _("median"))),
        Figure("purchasing_power_p05", joined(_POWER, "5%")),
        Figure("hard_share", joined(HARD_SHARE, _("year 1"))),
        Figure("soft_capital_negative", _("Chance of negative soft capital")),
        Figure("soft_capital_left", joined(_LEFT, _("mean")), ",.2f"),
        Figure("price", _("Price of the guarantee g"), ".2%"),
        Figure("pays_out", _("Chance that the guarantee pays")),
    ),
    later_figures=quantile_figures("soft_capital_left", _LEFT, ",.2f")[::2],
    parts=(slice(2), slice(2, None)),
    view=View(
        "by_age",
        (Figure("age", AGE, ",.0f"), *(each for name in VARIANTS for each in quantile_figures(name, VARIANTS[name]))),
        (
            _together(_("Median"), "median"),
            _together(_("Bad weather (5%)"), "p05"),
            *(fan(joined(label, _BENEFIT), name) for name, label in VARIANTS.items()),
            _together(_("Good weather (95%)"), "p95"),
        ),
        unit=_BENEFIT,
    ),
    concludes=_conclusions,
)
