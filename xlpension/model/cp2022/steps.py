"""The monthly steps. Only the variance is not linear, so the rest of a year is one matrix product."""

import math
from typing import NamedTuple

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.model.cp2022.parameters import FIXED_VARIANCE, MONTH, STEPS, P, Parameters, Q
from xlpension.model.scenarios.paths import BLOCK

# What a year gives: the two rates at its end, and the change in three logarithms.
RATES, EQUITY, PRICES, DEFLATOR = slice(0, 2), 2, 3, 4
# What drives it. Shocks 2 and 3 move the rates, so each month has its own. Shocks 4 and 5 move only the indices;
# given the variances, their twelve months add up to one normal draw each.
_OPENING, _VARIANCES = slice(0, 2), slice(2, 3 + STEPS)
_MONTHLY = slice(_VARIANCES.stop, _VARIANCES.stop + 2 * STEPS)
_YEARLY = slice(_MONTHLY.stop, _MONTHLY.stop + 2)
_DRIVERS = _YEARLY.stop
_ONE, _SHIFTS = _DRIVERS, slice(_DRIVERS + 1, _DRIVERS + 1 + STEPS)


class Year(NamedTuple):
    """A year's five results are `weights` · drivers + `constant` + `shift_weights` · the twelve values of f."""

    weights: Floats
    constant: Floats
    shift_weights: Floats


def linear_year(parameters: Parameters, measure: str) -> Year:
    """Takes the twelve steps once, on the coefficients of the drivers instead of on their values.

    Under P a drift is that of the month's start (Euler). Under Q it is the mean of start and end, which leaves no
    measurable error in prices.
    """
    reversion, mean = parameters.drift(measure)
    closing = 0.5 if measure == Q else 0.0
    unit = np.eye(_SHIFTS.stop)
    one, loadings = unit[_ONE], parameters.index_loadings.copy()
    if measure == Q:
        loadings[0, 0] = 0  # `Stepper` adds the first shock's part in equity, in a form that is exactly fair.
    premiums = parameters.premiums * (measure == P)
    fixed_drift = np.outer(premiums - loadings**2 @ FIXED_VARIANCE / 2, one)
    implicit = np.linalg.inv(np.eye(2) + closing * MONTH * reversion[1:, 1:])
    rates, indices, deflator = unit[_OPENING], loadings[:, 3:] @ unit[_YEARLY], np.zeros_like(one)
    for month in range(STEPS):
        before, after = unit[_VARIANCES][month : month + 2]
        variance = before + closing * (after - before)
        first = (after - before - reversion[0, 0] * (mean[0] * one - variance) * MONTH) / parameters.omega
        shocks = np.vstack((first, unit[_MONTHLY][month::STEPS]))
        drift = reversion[1:] @ (np.outer(mean, one) - np.vstack((variance, rates)))
        drift[0] -= unit[_SHIFTS][month]
        change = implicit @ (drift * MONTH + parameters.state_loadings[1:, :3] @ shocks)
        earned = rates + closing * change
        indices = indices + (earned + fixed_drift - np.outer(loadings**2 @ parameters.gamma / 2, variance)) * MONTH
        indices += loadings[:, :3] @ shocks
        deflator = deflator - earned[0] * MONTH
        rates = rates + change
    results = np.vstack((rates, indices, deflator))
    return Year(results[:, :_DRIVERS].copy(), results[:, _ONE], results[:, _SHIFTS])


def mean_log_inflation(parameters: Parameters, years: int) -> Floats:
    """Of the euro area under P, by year. Exact, since the variance's step has the right mean and the rest is linear."""
    year, (reversion, mean) = linear_year(parameters, P), parameters.drift(P)
    decay = np.exp(-reversion[0, 0] * MONTH * np.arange(STEPS + 1))
    drivers, variance, logs = np.zeros(_DRIVERS), parameters.start[0], []
    drivers[_OPENING] = parameters.start[1:]
    for __ in range(years):
        drivers[_VARIANCES] = mean[0] + (variance - mean[0]) * decay
        results = year.weights @ drivers + year.constant
        drivers[_OPENING], variance = results[RATES], drivers[_VARIANCES][-1]
        logs.append(results[PRICES])
    return np.array(logs)


class Stepper:
    """Andersen's step is v⁺ = (√q + √a·Z)², with q = ab² = √(μ² − s²/2) and a = μ − q for mean μ and variance s²."""

    def __init__(self, parameters: Parameters, measure: str) -> None:
        reversion, mean = parameters.drift(measure)
        self.year = linear_year(parameters, measure)
        self._start, self._gamma, self._is_q = parameters.start, parameters.gamma, measure == Q
        self._decay = math.exp(-reversion[0, 0] * MONTH)
        self._floor = mean[0] * (1 - self._decay)
        self._spread = parameters.omega**2 * (1 - self._decay) / reversion[0, 0] / 2
        self._tilt = parameters.index_loadings[0, 0] / parameters.omega
        if self._is_q and 2 * self._tilt * self._spread >= 1:
            raise InputError(_("with these parameters equity has no finite price; σS1 is too large"))

    def run(self, random: np.random.Generator, count: int, constants: Floats) -> tuple[Floats, Floats]:
        """The states by year from 0, and by year the log changes of equity, prices and the deflator."""
        years = len(constants)
        states, logs = np.empty((years + 1, 3, count)), np.empty((3, years, count))
        states[0] = self._start[:, None]
        normals, drivers = np.empty((3 * STEPS + 2, BLOCK)), np.empty((_DRIVERS, count))
        q, a = np.empty((2, STEPS, count))
        variances = drivers[_VARIANCES]
        for year in range(years):
            random.standard_normal(out=normals)  # Drawn for a whole block, so that no path depends on `count`.
            variances[0], drivers[_OPENING] = states[year, 0], states[year, 1:]
            self._step_variances(variances, normals[:STEPS, :count], q, a)
            self._scale_shocks(drivers, normals[STEPS:, :count])
            # Not BLAS, whose threads would compete with ours and whose rounding depends on the number of cores.
            results = np.einsum("rd,dp->rp", self.year.weights, drivers)
            results += constants[year, :, None]
            if self._is_q:
                results[EQUITY] += self._fair_first_shock(variances, q, a)
            states[year + 1, 0], states[year + 1, 1:], logs[:, year] = variances[-1], results[RATES], results[EQUITY:]
        return states, logs

    def _step_variances(self, variances: Floats, normals: Floats, qs: Floats, rests: Floats) -> None:
        # s²/2 = spread · (μ − floor/2), so q² = (μ − spread/2)² + offset.
        half, work = self._spread / 2, np.empty_like(variances[0])
        offset = half * (self._floor - half)
        for before, after, normal, q, a in zip(variances, variances[1:], normals, qs, rests, strict=False):
            np.multiply(before, self._decay, out=a)
            a += self._floor
            np.subtract(a, half, out=q)
            q *= q
            q += offset
            np.sqrt(q, out=q)
            a -= q
            np.sqrt(a, out=work)
            work *= normal
            np.sqrt(q, out=after)
            after += work
            after *= after

    def _scale_shocks(self, drivers: Floats, normals: Floats) -> None:
        variances = drivers[_VARIANCES]
        during = (variances[:-1] + variances[1:]) / 2 if self._is_q else variances[:-1]
        np.multiply(during, MONTH * self._gamma[1:3, None, None], out=drivers[_MONTHLY].reshape(2, STEPS, -1))
        drivers[_MONTHLY] += MONTH
        drivers[_YEARLY] = 1 + MONTH * self._gamma[3:, None] * during.sum(axis=0)
        shocks = drivers[_MONTHLY.start :]
        np.sqrt(shocks, out=shocks)
        shocks *= normals

    def _fair_first_shock(self, variances: Floats, q: Floats, a: Floats) -> Floats:
        """∑ cv⁺ − ln E[exp(cv⁺)] over the months, with c = σS₁/ω. It overwrites `q` and `a`."""
        a *= -2 * self._tilt
        a += 1
        q /= a
        return self._tilt * (variances[1:].sum(axis=0) - q.sum(axis=0)) + np.log(a.prod(axis=0)) / 2
