"""The two VARs that follow from a few settings: independent lognormal returns, and the calibrated dynamics."""

from typing import NamedTuple

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.parameters import show
from xlpension.model.scenarios.var import (
    EQUITY,
    INFLATION,
    RATE,
    WAGES,
    Var,
    covariance_of_a_year,
    long_run_covariance,
)


class Levels(NamedTuple):
    """Arithmetic means, real except for inflation, and the standard deviations of real log growth."""

    r: float
    premium: float
    sigma: float
    inflation: float
    wage_growth: float
    wage_sd: float

    @property
    def nominal_rate(self) -> float:
        return self.r + self.inflation + self.r * self.inflation


class Dynamics(NamedTuple):
    """What De Jong and Schotman leave open. A persistence is a variable's coefficient on its own last value."""

    equity_persistence: float = 0
    rate_persistence: float = 0
    rate_sd: float = 0
    wage_persistence: float = 0
    equity_wage_correlation: float = 0
    inflation_persistence: float = 0
    inflation_sd: float = 0


INDEPENDENT = Dynamics()
# The first five are the output of tools/fit_var.py. Inflation hardly shows in a real fund, so it is assumed.
CALIBRATED = Dynamics(0.173, 0.97, 0.02, 0.958, -0.166, inflation_persistence=0.7, inflation_sd=0.015)


def built_in_var(levels: Levels, dynamics: Dynamics = INDEPENDENT) -> Var:
    """Four real first-order processes, restated in nominal terms. Equity earns the real rate plus an excess."""
    persistence = np.array(
        [
            dynamics.equity_persistence,
            dynamics.rate_persistence,
            dynamics.inflation_persistence,
            dynamics.wage_persistence,
        ],
        np.float64,
    )
    coefficients = np.diag(persistence)
    coefficients[EQUITY, RATE] = dynamics.rate_sd > 0
    variances = np.square([0, dynamics.rate_sd, dynamics.inflation_sd, levels.wage_sd]) * (1 - persistence**2)
    from_the_rate = long_run_covariance(coefficients, np.diag(variances))[EQUITY, EQUITY]
    if from_the_rate and levels.sigma**2 <= from_the_rate:
        raise InputError(
            _(
                "sigma is {sigma}; with the calibrated source it must be above {least:.2%}, the risk that equity "
                "takes over from the short rate",
                sigma=show(levels.sigma),
                least=from_the_rate**0.5,
            )
        )
    variances[EQUITY] = (levels.sigma**2 - from_the_rate) * (1 - persistence[EQUITY] ** 2)
    covariance = np.diag(variances)
    shared = dynamics.equity_wage_correlation * np.sqrt(variances[EQUITY] * variances[WAGES])
    covariance[EQUITY, WAGES] = covariance[WAGES, EQUITY] = shared

    to_nominal, to_real = np.eye(4), np.eye(4)
    to_nominal[:, INFLATION] = 1, dynamics.inflation_persistence, 1, 1
    to_real[:, INFLATION] = -1, -1, 1, -1
    coefficients = to_nominal @ coefficients @ np.linalg.inv(to_nominal)
    covariance = to_nominal @ covariance @ to_nominal.T
    if not levels.wage_sd and dynamics.inflation_sd:
        # Wages then share their only shock with prices, which a positive definite covariance rules out.
        covariance[WAGES, WAGES] *= 1 + 1e-12
    real_variances = np.diag(to_real @ covariance_of_a_year(coefficients, covariance) @ to_real.T)
    real_means = np.log1p([levels.r + levels.premium, levels.r, levels.inflation, levels.wage_growth])
    return Var(np.linalg.solve(to_real, real_means - real_variances / 2), coefficients, covariance)
