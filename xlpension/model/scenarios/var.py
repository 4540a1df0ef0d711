"""A first-order vector autoregression in equity return, short rate, inflation and wage growth."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from xlpension.messages.errors import InputError
from xlpension.messages.language import _, in_context, join
from xlpension.model.arrays import Floats, frozen
from xlpension.model.parameters import show
from xlpension.model.scenarios.paths import BLOCK, Forecast, Outlook, Scenarios, Source, TypicalYear, random_stream
from xlpension.running import limits

VARIABLES = ("equity", "rate", "inflation", "wages")
EQUITY, RATE, INFLATION, WAGES = range(4)
VARIABLE_WORDS = (
    in_context("var", "equity"),
    in_context("var", "rate"),
    in_context("var", "inflation"),
    in_context("var", "wages"),
)
_PARTS = {"means": _("means"), "coefficients": _("coefficients"), "covariance": _("covariance")}
_LARGEST_MEAN, _LARGEST_SD = 0.3, 1.5
_QUADRATURE_POINTS = 12


@dataclass(frozen=True, eq=False, init=False)
class Var(Source):
    """x(t) = means + coefficients · (x(t − 1) − means) + ε(t), with ε normal and x(0) = means.

    x holds ln(1 + ·) of the nominal equity return, the one-year rate at the year's end, inflation and nominal
    wage growth. A variable with variance 0 gets no shock. Long rates are averages of expected short rates.
    """

    means: Floats
    coefficients: Floats
    covariance: Floats

    def __init__(self, means: ArrayLike, coefficients: ArrayLike, covariance: ArrayLike) -> None:
        for name, given in (("means", means), ("coefficients", coefficients), ("covariance", covariance)):
            values, shape = frozen(given), (4,) if name == "means" else (4, 4)
            if values.shape != shape or not np.isfinite(values).all():
                raise InputError(
                    _(
                        "the VAR's {part} must be {size} numbers, in the order {variables}",
                        part=_PARTS[name],
                        size=4 if name == "means" else _("4 by 4"),
                        variables=join(", ", VARIABLE_WORDS),
                    )
                )
            vars(self)[name] = values
        self._check_covariance()
        if (root := np.abs(np.linalg.eigvals(self.coefficients)).max()) > 1 - 1e-9:
            raise InputError(
                _(
                    "the VAR's coefficients have a root of size {root:.6g}; it must be below 1, or scenarios explode",
                    root=root,
                )
            )
        sds = np.sqrt(np.abs(np.diag(self.long_run_covariance)))
        for figure, values, most in (
            (_("mean"), self.means, _LARGEST_MEAN),
            (_("standard deviation"), sds, _LARGEST_SD),
        ):
            if abs(values[worst := int(np.argmax(np.abs(values)))]) > most:
                raise InputError(
                    _(
                        "the VAR gives {variable} a {figure} of {found:.6g}; it must be a fraction of at most {most} "
                        "in size, so 0.02 for 2%",
                        variable=VARIABLE_WORDS[worst],
                        figure=figure,
                        found=values[worst],
                        most=most,
                    )
                )

    def _check_covariance(self) -> None:
        covariance = self.covariance
        for row, column in np.argwhere(~np.isclose(covariance, covariance.T, rtol=1e-9, atol=1e-18)):
            raise InputError(
                _(
                    "the VAR's covariance of {first} with {second} is {found} but {mirrored} the other way round; "
                    "it must be symmetric",
                    first=VARIABLE_WORDS[row],
                    second=VARIABLE_WORDS[column],
                    found=show(covariance[row, column]),
                    mirrored=show(covariance[column, row]),
                )
            )
        try:
            self._shock_loadings  # noqa: B018
        except np.linalg.LinAlgError:
            raise InputError(
                _(
                    "the VAR's covariance is not positive definite; variances must be positive and the correlations "
                    "must be possible together"
                )
            ) from None

    @cached_property
    def _shock_loadings(self) -> Floats:
        shocked = np.flatnonzero(self.covariance.any(axis=0))
        loadings = np.zeros((4, len(shocked)))
        loadings[shocked] = np.linalg.cholesky(self.covariance[np.ix_(shocked, shocked)])
        return loadings

    @cached_property
    def long_run_covariance(self) -> Floats:
        return long_run_covariance(self.coefficients, self.covariance)

    @cached_property
    def _outlook(self) -> Outlook:
        powers = [np.eye(4)]
        for __ in range(limits.HORIZON_YEARS):
            powers.append(self.coefficients @ powers[-1])

        def forecast(variable: int, steps: list[Floats]) -> Forecast:
            constants = self.means[variable] * np.arange(1, len(steps) + 1)
            return Forecast(np.broadcast_to(constants, (len(powers), len(steps))), np.cumsum(steps, 0)[:, variable])

        return Outlook(forecast(RATE, powers[:-1]), forecast(INFLATION, powers[1:]), forecast(WAGES, powers[1:]))

    def draw(self, seed: int, block: int, count: int, years: int) -> Scenarios:
        loadings = self._shock_loadings
        normals = random_stream(seed, block).standard_normal((years, loadings.shape[1], BLOCK))
        deviations = np.zeros((years + 1, 4, count))
        np.matmul(loadings, normals[:, :, :count], out=deviations[1:])
        if self.coefficients.any():
            for year in range(1, years):
                deviations[year + 1] += self.coefficients @ deviations[year]
        growth = deviations + self.means[:, None]
        np.exp(growth, out=growth)
        series = growth[1:, EQUITY], growth[:-1, RATE], growth[1:, INFLATION], growth[1:, WAGES]
        return Scenarios(*series, deviations, self._outlook)

    def typical_year(self) -> TypicalYear:
        nodes, weights = np.polynomial.hermite_e.hermegauss(_QUADRATURE_POINTS)
        grid = np.indices((_QUADRATURE_POINTS,) * 4).reshape(4, -1)
        variances, axes = np.linalg.eigh(covariance_of_a_year(self.coefficients, self.covariance))
        logs = self.means[:, None] + (axes * np.sqrt(np.maximum(variances, 0))) @ nodes[grid]
        equity, safe, prices, wages = np.exp(logs)
        return TypicalYear(equity, safe, prices, wages, weights[grid].prod(axis=0))


def long_run_covariance(coefficients: Floats, covariance: Floats) -> Floats:
    """The solution of Γ = ΦΓΦ′ + Σ."""
    solution = np.linalg.solve(np.eye(16) - np.kron(coefficients, coefficients), covariance.ravel())
    return solution.reshape(4, 4).astype(np.float64)


def covariance_of_a_year(coefficients: Floats, covariance: Floats) -> Floats:
    """As the long-run covariance, with the rate that is earned in the year: that of a year earlier."""
    result = long_run_covariance(coefficients, covariance)
    with_earlier_rate = (coefficients @ result)[:, RATE]
    with_earlier_rate[RATE] = result[RATE, RATE]
    result[RATE] = result[:, RATE] = with_earlier_rate
    return result
