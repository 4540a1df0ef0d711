"""The paper's experiments, as the settings in which each differs from Table 1."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any, NamedTuple

from xlpension.model.parameters import Choice
from xlpension.model.ram.fund import RamFund
from xlpension.model.scenarios.economy import Economy


class Preset(NamedTuple):
    section: str
    settings: Mapping[str, Any]


_HIGH_PREMIUM = {"premium": 0.06, "crisis_chance": 0.05}
PRESETS = {
    "base": Preset("4.1", {}),
    "theta-100": Preset("4.2", {"theta": 1.0}),
    "theta-100-higher-past": Preset("4.2", {"theta": 1.0, "past_extra": 0.01}),
    "no-equity": Preset("4.3.1", {"w": 0.0}),
    "slow": Preset("4.3.2", {"alpha": 0.1}),
    "very-slow": Preset("4.3.2", {"alpha": 0.05}),
    "fast": Preset("4.3.2", {"alpha": 0.4}),
    "individual": Preset("4.3.2", {"alpha": 1.0}),
    "underfunded": Preset("4.3.3", {"F": 0.9}),
    "underfunded-slow": Preset("4.3.3", {"F": 0.9, "alpha": 0.1}),
    "cointegration": Preset("4.3.4", {"kappa": -0.14}),
    "high-premium": Preset("4.3.5", _HIGH_PREMIUM),
    "crisis": Preset("5", _HIGH_PREMIUM | {"stress": "yes"}),
    "crisis-theta-100": Preset("5", _HIGH_PREMIUM | {"stress": "yes", "theta": 1.0}),
}
PRESET = Choice("preset", "experiment of the paper", "experiment uit het paper", "base", tuple(PRESETS))


def ram_preset(name: str) -> tuple[RamFund, Economy]:
    """
    >>> ram_preset("slow")[0].alpha
    0.1
    """
    settings = PRESETS[PRESET.check(name)].settings
    of_fund = {field.name for field in fields(RamFund)}
    return (
        RamFund(**{key: value for key, value in settings.items() if key in of_fund}),
        Economy(**{key: value for key, value in settings.items() if key not in of_fund}),
    )
