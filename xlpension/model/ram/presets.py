"""The paper's experiments, as the settings in which each differs from Table 1."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

from xlpension.messages.language import _
from xlpension.model.parameters import Choice
from xlpension.model.ram.fund import RamFund
from xlpension.model.scenarios.economy import Economy

_HIGH_PREMIUM: dict[str, Any] = {"premium": 0.06, "crisis_chance": 0.05}
PRESETS: dict[str, Mapping[str, Any]] = {
    "base": {},  # §4.1
    "theta-100": {"theta": 1.0},  # §4.2
    "theta-100-higher-past": {"theta": 1.0, "past_extra": 0.01},  # §4.2
    "no-equity": {"w": 0.0},  # §4.3.1
    "slow": {"alpha": 0.1},  # §4.3.2
    "very-slow": {"alpha": 0.05},  # §4.3.2
    "fast": {"alpha": 0.4},  # §4.3.2
    "individual": {"alpha": 1.0},  # §4.3.2
    "underfunded": {"F": 0.9},  # §4.3.3
    "underfunded-slow": {"F": 0.9, "alpha": 0.1},  # §4.3.3
    "cointegration": {"kappa": -0.14},  # §4.3.4
    "high-premium": _HIGH_PREMIUM,  # §4.3.5
    # §4.3.5 gives 6% as the mean return, and Figure 11 as the premium: a fund set up for the one that earns the other.
    "high-premium-return": {"premium": 0.05, "crisis_chance": 0.05, "theta": 0.865, "F": 1.0, "past_extra": 0.0047},
    # §4.3.5's decline: a fund set up for the high premium, whose log return turns out to be that of the base case.
    "high-premium-missed": {"premium": 0.045, "crisis_chance": 0.05, "theta": 0.865, "F": 1.0, "past_extra": 0.007},
    "crisis": _HIGH_PREMIUM | {"stress": "yes"},  # §5
    "crisis-theta-100": _HIGH_PREMIUM | {"stress": "yes", "theta": 1.0},  # §5
}
PRESET = Choice(
    "preset", _("experiment of the paper"), "base", tuple(PRESETS),
    help=_("The button Load experiment fills the yellow cells with this experiment."),
)  # fmt: skip


def ram_preset(name: str) -> tuple[RamFund, Economy]:
    """
    >>> ram_preset("slow")[0].alpha
    0.1
    """
    return with_preset(RamFund(), Economy(), name)


def with_preset(fund: RamFund, economy: Economy, name: str) -> tuple[RamFund, Economy]:
    settings = PRESETS[PRESET.check(name)]
    of_fund = {field.name for field in fields(RamFund)}
    return (
        replace(fund, **{key: value for key, value in settings.items() if key in of_fund}),
        replace(economy, **{key: value for key, value in settings.items() if key not in of_fund}),
    )
