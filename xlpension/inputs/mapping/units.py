"""The units that a mapping can name."""

from xlpension.messages.language import _, join

YEARLY = "per year"
YEARS_AND_MONTHS = "years and months"
"""Of an age: 67,03 is then 67 years and 3 months."""
PERIODS = {"year": 1, "month": 12, "quarter": 4}
SIZES = {"cents": 0.01, "thousands": 1000.0}
_PER = [f"per {period}" for period in PERIODS]
UNITS = (*_PER, "euros", *SIZES, *(f"{size} {per}" for size in SIZES for per in _PER))
_SHOWN = {
    "cents": _("in cents"),
    "thousands": _("in thousands"),
    "year": _("per year"),
    "month": _("per month"),
    "quarter": _("per quarter"),
    "months": _("in years and months"),
}


def scale(*units: str | None, is_yearly: bool = True) -> float:
    """What turns an amount into euros a year. The first unit that names a period decides it, and likewise a size."""
    named = [word for unit in units if unit for word in unit.split()]
    size = next((SIZES.get(word, 1.0) for word in named if word in SIZES or word == "euros"), 1.0)
    return size * next((PERIODS[word] for word in named if word in PERIODS and is_yearly), 1)


def shown(unit: str) -> str:
    return join(" ", [_SHOWN[word] for word in unit.split() if word in _SHOWN] or [_("in euros")])
