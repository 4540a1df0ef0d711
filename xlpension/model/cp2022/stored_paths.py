"""Paths from a file, with bond prices continued beyond the file's longest maturity."""

import numpy as np

from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.cp2022.bonds import (
    LAST_LIQUID,
    Bonds,
    bonds_with,
    curve_behind,
    curve_of,
    fitted_shifts,
    loadings,
    log_prices_today,
    reproduces,
)
from xlpension.model.cp2022.parameters import P, Parameters, Q
from xlpension.model.cp2022.paths import LONGEST_MATURITY, Paths, PathSource
from xlpension.model.scenarios.paths import BLOCK
from xlpension.model.scenarios.stored import TermStructure


def stored_paths(
    whole: Paths, rates: TermStructure, parameters: Parameters | None, is_generated: bool, notes: tuple[str, ...]
) -> PathSource:
    """`whole` holds all paths. Of `rates`, only φ and Ψ are used."""
    (years, count), start = whole.equity.shape, whole.states[0, :, 0]
    phi, psi = np.pad(rates.phi[:, : years + 1], ((1, 0), (0, 0))), np.pad(rates.psi, ((1, 0), (0, 0)))
    today, reach = phi[:, 0] + psi @ start, years + LONGEST_MATURITY
    if parameters and len(rates.psi) >= LAST_LIQUID and reproduces(parameters, rates.psi):
        curve = curve_behind(parameters, today[1:], (_("curve: recovered from the bond prices of the scenario set"),))
        nominal = loadings(parameters, reach)
        shifts = fitted_shifts(nominal, start, curve)
        model, model_today = (
            bonds_with(shifts, nominal, years, LONGEST_MATURITY),
            log_prices_today(shifts, nominal, start),
        )
        bonds = Bonds(_continued(phi, model.phi.T).T, _continued(psi, model.psi))
    else:
        curve = curve_of(today, (_("curve: the bond prices of the scenario set at its start"),))
        bonds = Bonds(*(_continued(each, _last_forward(each, LONGEST_MATURITY)) for each in (phi, psi)))
        bonds, model_today = bonds._replace(phi=bonds.phi.T), _last_forward(today, reach)
        notes += (_("after {years} years, bond prices continue at the last forward rate", years=len(rates.psi)),)

    def draw(number: int, count: int) -> Paths:
        columns = slice(number * BLOCK, number * BLOCK + count)
        return Paths._make(None if each is None else np.array(each[..., columns], order="C") for each in whole)

    measure, log_prices = P if whole.deflator is None else Q, _continued(today, model_today)
    return PathSource(measure, count, years, bonds, start, curve, log_prices, draw, is_generated, notes).on_curve(curve)


def _continued(given: Floats, model: Floats) -> Floats:
    """As long as `model`: the given maturities, and from there on the model's changes."""
    last = min(len(given), len(model)) - 1
    return np.concatenate((given[:last], given[last] + model[last:] - model[last]))


def _last_forward(given: Floats, longest: int) -> Floats:
    return np.multiply.outer(np.arange(longest + 1), given[-1] - given[-2])
