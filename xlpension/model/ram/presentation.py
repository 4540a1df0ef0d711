"""The labels and charts of the RAM fund."""

from collections.abc import Iterator, Mapping

from xlpension.display.palette import ORANGE
from xlpension.messages.language import _, in_context
from xlpension.model.monte_carlo.presentation import YEAR, Chart, Figure, Line, Presentation, Shade, View, joined

REPLACEMENT = _("Replacement ratio")
_FUNDING, _INDIVIDUAL, _NO_STRESS = _("Funding ratio"), _("Individual investor"), _("Without stress")
_LOG_SD, _GEOMETRIC = _("sd of the log"), _("geometric mean")
_YEAR = Figure("year", YEAR, ",.0f")
_SERIES = (
    Figure("funding_ratio", _FUNDING),
    Figure("replacement_ratio", REPLACEMENT),
    Figure("indexation", _("Indexation ln I"), ".2%"),
    Figure("assets", in_context("ram", "Assets"), ",.1f"),
    Figure("payments", _("Payments"), ",.2f"),
    Figure("inequality", _("Inequality"), ",.3f"),
    Figure("individual_replacement_ratio", _INDIVIDUAL),
)
_CHARTED = tuple(zip(_SERIES, (".0%", ".0%", ".0%", ",.0f", ",.0f", ",.1f"), strict=False))
_COMPARED = _CHARTED[:4]  # Three runs of more series would not fit across a printed page.
_ALONE = Line("individual_replacement_ratio", _("Individual"), ORANGE)
_RUNS = (("", _("These inputs")), ("variant_1_", _("Variant 1")), ("variant_2_", _("Variant 2")))
_BESIDE = {
    "funding_ratio": [Line("funding_ratio_without_stress", _NO_STRESS, ORANGE, dashed=True)],
    "replacement_ratio": [_ALONE],
}


def _band(series: Figure, form: str) -> Chart:
    mean = Line(series.name, _("Mean"), shades=[Shade("±1 sd", f"{series.name}_low", f"{series.name}_high")])
    return Chart(series.label, [mean, *_BESIDE.get(series.name, ())], form)


def _one_path(series: Figure, form: str) -> Chart:
    alone = [_ALONE] if series.name == "replacement_ratio" else []
    return Chart(series.label, [Line(series.name, _("RAM fund")), *alone], form)


def _conclusions(found: Mapping[str, float]) -> Iterator[str]:
    yield _(
        "In the last year the fund pays {fund:.0%} of the wage, against {alone:.0%} for someone who invests alone "
        "(geometric means).",
        fund=found["replacement_ratio"],
        alone=found["individual_replacement_ratio"],
    )
    yield _(
        "Its indexation varies by {indexation:.1%} a year, while its return varies by {returns:.1%}.",
        indexation=found["indexation_sd"],
        returns=found["return_sd"],
    )
    if "years_of_cuts" in found:
        yield _("Years of cuts after the crisis: {cuts:.0f}.", cuts=found["years_of_cuts"])
    if found["exhausted_share"]:
        yield _("The assets run out in {share:.1%} of the scenarios.", share=found["exhausted_share"])


PRESENTATION = Presentation(
    _("The RAM fund of De Jong and Schotman"),
    figures=(
        Figure("theta", _("Target funding ratio θ")),
        Figure("initial_indexation", _("Expected log return i0"), ".2%"),
        Figure("initial_funding_ratio", _("Funding ratio at the start")),
        Figure("mean_indexation", _("Indexation in the last year"), ".2%"),
        Figure("indexation_sd", _("Indexation, sd"), ".2%"),
        Figure("indexation_autocorrelation", _("Indexation, autocorrelation"), ",.3f"),
        Figure("return_sd", _("Return, sd"), ".2%"),
        Figure("funding_ratio", joined(_FUNDING, _GEOMETRIC)),
        Figure("replacement_ratio", joined(REPLACEMENT, _GEOMETRIC)),
        Figure("replacement_ratio_log_sd", joined(REPLACEMENT, _LOG_SD), ",.3f"),
        Figure("individual_replacement_ratio", joined(_INDIVIDUAL, REPLACEMENT)),
        Figure("individual_replacement_ratio_log_sd", joined(_INDIVIDUAL, _LOG_SD), ",.3f"),
        Figure("inequality", _("Highest over lowest benefit"), ",.3f"),
        Figure("exhausted_scenarios", _("Scenarios without assets"), ",.0f"),
        Figure("years_of_cuts", _("Years of cuts after the crisis"), ",.0f"),
        Figure("years_to_recover", _("Years to recover from it"), ",.0f"),
    ),
    view=View(
        "by_year",
        (
            _YEAR,
            *(
                Figure(series.name + suffix, joined(series.label, *side), series.form)
                for series in _SERIES
                for suffix, side in (("", ()), ("_low", ("−1 sd",)), ("_high", ("+1 sd",)))
            ),
            Figure("funding_ratio_without_stress", joined(_FUNDING, _NO_STRESS)),
            Figure("solvent_scenarios", _("Scenarios with assets"), ",.0f"),
        ),
        [_band(*each) for each in _CHARTED],
    ),
    path=View("path", (_YEAR, *_SERIES), [_one_path(*each) for each in _CHARTED]),
    concludes=_conclusions,
    compared=View(
        "variants",
        (
            _YEAR,
            *(Figure(x + each.name, joined(each.label, run), each.form) for each, __ in _COMPARED for x, run in _RUNS),
        ),
        [Chart(each.label, [Line(x + each.name, run) for x, run in _RUNS], form) for each, form in _COMPARED],
    ),
)
