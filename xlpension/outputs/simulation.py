"""A simulation as plain values, for JSON."""

from typing import Any

from xlpension.messages.notes import is_warning
from xlpension.model.monte_carlo.result import Simulation
from xlpension.model.simulations import Case
from xlpension.version import __version__


def simulation_record(case: Case, result: Simulation) -> dict[str, Any]:
    """A setting that plays no part is None. `age` and `inflow` stay, since the value of entering a pool uses them."""
    return {
        "model": case.model.name,
        "version": __version__,
        "settings": case.settings | dict.fromkeys(case.idle_settings().keys() - {"age", "inflow"}),
        "var": case.var and {part: getattr(case.var, part) for part in ("means", "coefficients", "covariance")},
        "paths": result.origin or None,
        "conclusions": result.conclusions,
        "summary": result.summary,
        "standard_errors": result.standard_errors,
        "notes": result.notes,
        "warnings": list(filter(is_warning, result.notes)),
        "tables": result.tables,
    }
