"""The labels and charts of the collective payout pool."""

from collections.abc import Iterator, Mapping

from xlpension.display.palette import GREEN, NAVY, ORANGE
from xlpension.messages.language import _
from xlpension.model.collective.design import CONSTANT, SUSTAINABLE
from xlpension.model.monte_carlo.presentation import (
    YEAR,
    Chart,
    Figure,
    Line,
    Presentation,
    View,
    joined,
    quantile_figures,
    two_fans,
)

_POLICIES = {SUSTAINABLE: _("Sustainable"), CONSTANT: _("Constant mix")}
_BENEFIT = _("Benefit / first benefit")
_MEAN, _EXACT = _("mean"), _("exact")
_FIRST, _LAST = _("first year"), _("last year")
_CHANGE, _EQUITY = _("Sd of the yearly change"), _("Equity w")
_VALUE = _("Market value of a euro")
_BY_YEAR = {
    "benefit_mean": joined(_("Benefit"), _MEAN),
    "benefit_sd": joined(_("Benefit"), "sd"),
    "change_sd": _CHANGE,
    "exposure_mean": _EQUITY,
}
_KNOWN_EXACTLY = {column: f"{SUSTAINABLE}_exact_{column}" for column in ("benefit_mean", "benefit_sd")}


def _both(column: str) -> Chart:
    colours = zip(_POLICIES.items(), (NAVY, ORANGE), strict=True)
    lines = [Line(f"{name}_{column}", label, colour) for (name, label), colour in colours]
    if column in _KNOWN_EXACTLY:
        lines.append(Line(_KNOWN_EXACTLY[column], joined(_POLICIES[SUSTAINABLE], _EXACT), GREEN, dashed=True))
    return Chart(_BY_YEAR[column], lines, ".1%", minimum=None if column == "benefit_mean" else 0)


def _conclusions(found: Mapping[str, float]) -> Iterator[str]:
    def both(name: str) -> dict[str, float]:
        return {"own": found[f"{SUSTAINABLE}_{name}"], "mix": found[f"{CONSTANT}_{name}"]}

    yield _(
        "In the last year the benefit varies by {own:.1%} a year under the sustainable policy, against {mix:.1%} with "
        "a constant mix.",
        **both("last_change_sd"),
    )
    yield _(
        "On average it is then {own:.0%} of the first benefit, against {mix:.0%}; in bad weather (5%) it is {bad:.0%}, "
        "against {bad_mix:.0%}.",
        **both("benefit_mean"),
        bad=both("benefit_p05")["own"],
        bad_mix=both("benefit_p05")["mix"],
    )


PRESENTATION = Presentation(
    _("Collective allocation (Bonekamp et al. 2016)"),
    variants=_POLICIES,
    figures=(
        Figure("first_benefit", _("First benefit, all together (€)"), ",.0f"),
        Figure("recovery_capacity", _("Recovery capacity Λ"), ",.4f"),
        Figure("first_exposure", joined(_EQUITY, _FIRST)),
        Figure("last_exposure", joined(_EQUITY, _LAST)),
        Figure("first_change_sd", joined(_CHANGE, _FIRST), ".2%"),
        Figure("last_change_sd", joined(_CHANGE, _LAST), ".2%"),
        Figure("benefit_mean", joined(_BENEFIT, _LAST)),
        Figure("exact_benefit_mean", joined(_BENEFIT, _EXACT)),
        Figure("benefit_sd", joined(_BENEFIT, "sd")),
        Figure("exact_benefit_sd", joined(_BENEFIT, "sd", _EXACT)),
        Figure("benefit_p05", joined(_BENEFIT, "5%")),
        Figure("benefit_p95", joined(_BENEFIT, "95%")),
        Figure("emptied_share", _("Chance that a horizon loses all")),
        Figure("incumbents_value", joined(_VALUE, _("today's members")), ",.6f"),
        Figure("entrants_value", joined(_VALUE, _("entrants")), ",.6f"),
        Figure("budget_gap", _("Largest gap in the budget"), ",.6f"),
    ),
    view=View(
        "by_year",
        (
            Figure("year", YEAR, ",.0f"),
            *(each for name, label in _POLICIES.items() for each in quantile_figures(f"{name}_benefit", label)),
            *(
                Figure(f"{name}_{column}", joined(policy, label), ".2%")
                for name, policy in _POLICIES.items()
                for column, label in _BY_YEAR.items()
            ),
            *(
                Figure(name, joined(_POLICIES[SUSTAINABLE], _BY_YEAR[column], _EXACT), ".2%")
                for column, name in _KNOWN_EXACTLY.items()
            ),
        ),
        (
            two_fans(_BENEFIT, _POLICIES, "benefit"),
            *map(_both, ("change_sd", "exposure_mean", "benefit_mean", "benefit_sd")),
        ),
    ),
    concludes=_conclusions,
)
