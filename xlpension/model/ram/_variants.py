"""Further experiments on the same random numbers, whose means are drawn together as in the paper's Figure 4."""

from dataclasses import dataclass, replace

from xlpension.messages.language import _
from xlpension.messages.notes import is_warning, warning
from xlpension.model._settings import check_settings, choice, settings_of
from xlpension.model.monte_carlo.result import Simulation
from xlpension.model.monte_carlo.runner import Sampling
from xlpension.model.ram.fund import RamFund
from xlpension.model.ram.presets import PRESETS, with_preset
from xlpension.model.ram.simulation import simulate_ram
from xlpension.model.scenarios.economy import Economy

_NONE = "none"
# The base experiment changes nothing, so it would only draw the same line again.
_OPTIONS = (_NONE, *(name for name, changes in PRESETS.items() if changes))
_HELP = _("An experiment of the paper that is applied to these inputs, and drawn beside them.")


@dataclass(frozen=True)
class Variants:
    variant_1: str = choice(_("variant 1"), _NONE, _OPTIONS, help=_HELP)
    variant_2: str = choice(_("variant 2"), _NONE, _OPTIONS, help=_HELP)

    def __post_init__(self) -> None:
        check_settings(self)


VARIANT_SETTINGS = settings_of(Variants)


def with_variants(fund: RamFund, economy: Economy, variants: Variants, sampling: Sampling) -> Simulation:
    """The table `variants` has the columns of `by_year`, and for each variant the same after `variant_1_` or `_2_`."""
    result = simulate_ram(fund, economy, sampling)
    table, notes = dict(result.tables["by_year"]), result.notes
    for setting in VARIANT_SETTINGS:
        if (preset := getattr(variants, setting.name)) != _NONE:
            other = simulate_ram(*with_preset(fund, economy, preset), sampling)
            table |= {f"{setting.name}_{name}": column for name, column in other.tables["by_year"].items()}
            own = (each for each in other.notes if is_warning(each) and each not in result.notes)
            notes += tuple(warning(setting.words + ": " + each) for each in own)
    if variants == Variants():
        return result
    return replace(result, tables={**result.tables, "variants": table}, notes=notes)
