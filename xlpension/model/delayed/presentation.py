"""The labels and charts of immediate and delayed adjustment."""

from collections.abc import Iterator, Mapping

from xlpension.display.palette import BLUE, NAVY, ORANGE
from xlpension.messages.language import _
from xlpension.model.delayed.mechanism import DELAYED, IMMEDIATE
from xlpension.model.monte_carlo.presentation import (
    YEAR,
    Chart,
    Figure,
    Line,
    Presentation,
    View,
    fan,
    joined,
    quantile_figures,
    two_fans,
)

RULE_LABELS = {IMMEDIATE: _("Immediate"), DELAYED: _("Delayed")}
BENEFIT, FUNDING = _("Benefit"), _("Funding ratio")
BALANCE = {"assets": _("Assets A"), "liabilities": _("Liabilities L"), "surplus": _("Surplus S")}
_MEAN, _EXACT, _DELAYED, _AMOUNT = _("mean"), _("exact"), RULE_LABELS[DELAYED], ",.1f"


def _conclusions(found: Mapping[str, float]) -> Iterator[str]:
    def both(name: str) -> dict[str, float]:
        return {rule: found[f"{rule}_{name}"] for rule in RULE_LABELS}

    yield _(
        "With delayed adjustment the benefit varies by {delayed:.1%} a year, against {immediate:.1%} if it follows "
        "results at once.",
        **both("benefit_change_sd"),
    )
    yield _("A benefit of 100 ends at {delayed:,.0f} on average, against {immediate:,.0f}.", **both("benefit_mean"))
    yield _(
        "The funding ratio takes the shocks instead: in nine of ten scenarios it ends between {low:.0%} and "
        "{high:.0%}.",
        low=found["delayed_funding_ratio_p05"],
        high=found["delayed_funding_ratio_p95"],
    )


PRESENTATION = Presentation(
    _("Delayed adjustment (Frijns et al. 2017)"),
    variants=RULE_LABELS,
    figures=(
        Figure("benefit_mean", _("Benefit in the last year (100 now)"), _AMOUNT),
        Figure("exact_benefit_mean", joined(BENEFIT, _MEAN, _EXACT), _AMOUNT),
        Figure("benefit_sd", joined(BENEFIT, "sd"), _AMOUNT),
        Figure("exact_benefit_sd", joined(BENEFIT, "sd", _EXACT), _AMOUNT),
        Figure("benefit_median", joined(BENEFIT, _("median")), _AMOUNT),
        Figure("benefit_p05", joined(BENEFIT, "5%"), _AMOUNT),
        Figure("benefit_change_sd", _("Yearly change, sd")),
        Figure("cut_chance", _("Chance of a fall in the last year")),
        Figure("funding_ratio_p05", joined(FUNDING, "5%")),
        Figure("funding_ratio_p95", joined(FUNDING, "95%")),
        Figure("overshot_share", _("Chance that L overshoots zero")),
    ),
    view=View(
        "by_year",
        (
            Figure("year", YEAR, ",.0f"),
            *(
                each
                for rule, label in RULE_LABELS.items()
                for each in quantile_figures(f"{rule}_benefit", joined(label, BENEFIT), _AMOUNT)
            ),
            *quantile_figures("delayed_funding_ratio", joined(_DELAYED, FUNDING)),
            *(Figure(f"delayed_{name}_mean", joined(_DELAYED, BALANCE[name], _MEAN), _AMOUNT) for name in BALANCE),
        ),
        (
            two_fans(BENEFIT, RULE_LABELS, "benefit", ",.0f"),
            fan(joined(_DELAYED, FUNDING), "delayed_funding_ratio"),
            Chart(
                joined(_DELAYED, _("mean balance")),
                [
                    Line(f"delayed_{name}_mean", label, colour)
                    for (name, label), colour in zip(BALANCE.items(), (NAVY, ORANGE, BLUE), strict=True)
                ],
                ",.0f",
            ),
        ),
    ),
    concludes=_conclusions,
)
