"""Expected values are the settings themselves, textbook moments of a VAR, or a plain loop."""

import math

import numpy as np
import pytest

from xlpension.messages.errors import InputError
from xlpension.model.scenarios.economy import Economy
from xlpension.model.scenarios.paths import BLOCK
from xlpension.model.scenarios.stored import ScenarioSet
from xlpension.model.scenarios.var import Var

MEANS = [0.05, 0.03, 0.02, 0.025]
COEFFICIENTS = np.array([[0.1, 0.5, 0, 0], [0, 0.8, 0.1, 0], [0, 0.05, 0.6, 0], [0.01, 0, 0.3, 0.4]])
COVARIANCE = np.array([[4e-2, 1e-4, 0, -2e-4], [1e-4, 1e-4, 2e-5, 0], [0, 2e-5, 1e-4, 3e-5], [-2e-4, 0, 3e-5, 2e-4]])
VAR = Var(MEANS, COEFFICIENTS, COVARIANCE)
SERIES = ("equity", "safe", "prices", "wages")


@pytest.mark.parametrize("source", ["lognormal", "calibrated"])
@pytest.mark.parametrize("wage_sd", [0, 0.016])
def test_a_typical_year_has_the_moments_of_table_1(source, wage_sd):
    year = Economy(source, wage_growth=0.005, wage_sd=wage_sd).generator().typical_year()
    real = [year.equity / year.prices, year.safe / year.prices, year.wages / year.prices]
    assert [year.mean(each) for each in (*real, year.prices)] == pytest.approx([1.05, 1.01, 1.005, 1.02], abs=1e-12)
    assert [year.sd(np.log(real[0])), year.sd(np.log(real[2]))] == pytest.approx([0.24, wage_sd], abs=1e-7)


@pytest.mark.parametrize(
    "economy", [Economy("lognormal"), Economy(), Economy(VAR), Economy(premium=0.06, crisis_chance=0.05)]
)
def test_draws_agree_with_the_typical_year(economy):
    source = economy.generator()
    drawn, year = source.draw(3, 0, BLOCK, 200), source.typical_year()
    for name in SERIES:
        late, exact = getattr(drawn, name)[100:], getattr(year, name)
        assert late.mean() == pytest.approx(year.mean(exact), abs=4 * late.mean(axis=0).std() / 50 + 1e-12)
        assert late.std() == pytest.approx(year.sd(exact), rel=0.03, abs=1e-12)


def test_regression_on_the_draws_recovers_the_var():
    drawn = VAR.draw(1, 0, BLOCK, 101)
    # The rate set at the end of a year is earned in the next.
    logs = np.log([drawn.equity[:-1], drawn.safe[1:], drawn.prices[:-1], drawn.wages[:-1]])
    before, after = logs[:, :-1].reshape(4, -1).T - MEANS, logs[:, 1:].reshape(4, -1).T - MEANS
    estimate = np.linalg.lstsq(before, after)[0].T
    errors = np.sqrt(np.outer(np.diag(COVARIANCE), np.diag(np.linalg.inv(before.T @ before))))
    assert (np.abs(estimate - COEFFICIENTS) < 4 * errors).all()
    scale = np.sqrt(np.outer(np.diag(COVARIANCE), np.diag(COVARIANCE)))
    assert np.cov((after - before @ estimate.T).T) / scale == pytest.approx(COVARIANCE / scale, abs=0.01)


def test_the_curve_and_expectations_follow_the_var_without_shocks():
    drawn = VAR.draw(1, 0, 3, 5)
    state = np.log([drawn.equity[2], drawn.safe[3], drawn.prices[2], drawn.wages[2]])[:, 1]
    interest, prices = [0], [0]
    for _ in range(6):
        interest.append(interest[-1] + state[1])
        state = MEANS + COEFFICIENTS @ (state - MEANS)
        prices.append(prices[-1] + state[2])
    assert drawn.discount(3, 6)[:, 1] == pytest.approx(np.exp(-np.array(interest)), rel=1e-12)
    assert drawn.expected("prices", 3, 6)[:, 1] == pytest.approx(np.exp(prices), rel=1e-12)


def test_a_scenario_does_not_depend_on_how_many_or_how_long():
    source = Economy(kappa=-0.14, crisis_chance=0.2).generator()
    few, many = source.draw(7, 2, 10, 5), source.draw(7, 2, 2000, 30)
    for name in SERIES:
        assert getattr(few, name) == pytest.approx(getattr(many, name)[:5, :10], rel=1e-14)
    for other in (source.draw(8, 2, 10, 5), source.draw(7, 3, 10, 5)):
        assert not np.isin(other.wages, few.wages).any()


def test_crises_come_as_often_as_stated_and_leave_the_mean():
    drawn = (
        Economy("lognormal", premium=0.06, crisis_chance=0.05)
        .generator(crisis_in_first_year=True)
        .draw(1, 0, BLOCK, 200)
    )
    real = drawn.equity / drawn.prices
    crashed = np.isclose(real, math.exp(-0.75), rtol=1e-12, atol=0)
    assert crashed[0].all()
    assert crashed[1:].mean() == pytest.approx(0.05, abs=0.001)
    assert real[1:].mean() == pytest.approx(1.07, abs=0.002)


def test_cointegration_makes_the_lead_of_equity_on_wages_a_stationary_autoregression():
    drawn = Economy("lognormal", kappa=-0.14).generator().draw(1, 0, BLOCK, 100)
    lead = np.log(drawn.equity / drawn.wages).cumsum(axis=0)
    assert lead[-1].std() == pytest.approx(math.hypot(0.24, 0.016) / math.sqrt(1 - 0.86**2), rel=0.04)
    assert np.corrcoef(lead[-1], lead[-2])[0, 1] == pytest.approx(0.86, abs=0.02)


def test_a_stored_set_is_taken_row_by_row_and_says_what_it_lacks():
    equity = np.random.default_rng(1).uniform(-0.3, 0.4, (BLOCK + 4, 3))
    economy = Economy(ScenarioSet(equity, name="set.xlsx"), wage_growth=0.01)
    drawn = economy.generator().draw(99, 1, 4, 2)
    assert (1 + equity[BLOCK:, :2] == drawn.equity.T).all()
    assert drawn.safe == pytest.approx(np.full((2, 4), 1.01 * 1.02))
    assert drawn.wages == pytest.approx(np.full((2, 4), 1.01 * 1.02))
    assert drawn.discount(1, 2)[:, 0] == pytest.approx([1, 1 / 1.0302, 1 / 1.0302**2])
    assert [note.split(",")[0] for note in economy.notes] == [
        f"the scenario set has no {what}" for what in ("interest rates", "inflation", "wages")
    ]


def changed(matrix, **cells):
    matrix = matrix.copy()
    for place, value in cells.items():
        matrix[int(place[1]), int(place[2])] = value
    return matrix


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (
            lambda: Var(MEANS, COEFFICIENTS, changed(COVARIANCE, a01=0.01, a10=0.01)),
            "covariance is not positive definite",
        ),
        (lambda: Var(MEANS, COEFFICIENTS, changed(COVARIANCE, a22=-1e-4)), "covariance is not positive definite"),
        (lambda: Var(MEANS, COEFFICIENTS, changed(COVARIANCE, a22=0)), "covariance is not positive definite"),
        (lambda: Var(MEANS, COEFFICIENTS, changed(COVARIANCE, a01=0)), "equity with rate is 0 but 0.0001"),
        (lambda: Var(MEANS, np.eye(4), COVARIANCE), "root of size 1"),
        (lambda: Var([5, 3, 2, 2], COEFFICIENTS, COVARIANCE), "gives equity a mean of 5"),
        (lambda: Var(MEANS[:3], COEFFICIENTS, COVARIANCE), "means must be 4 numbers"),
        (lambda: Economy("var"), "no VAR is given"),
        (lambda: Economy(sigma=24), r"sigma \(equity volatility\) is 24"),
        (lambda: Economy(sigma=0.01).generator(), "sigma is 0.01; with the calibrated source"),
        (lambda: Economy(ScenarioSet(np.zeros((5, 3)))).check_size(5, 4), "has 3 years; this run needs 4 years"),
        (lambda: Economy(ScenarioSet(np.zeros((5, 3)))).check_size(6, 3), "has 5 scenarios; this run needs 6"),
        (lambda: ScenarioSet(np.zeros((5, 3)), np.zeros((4, 3))), "5 for equity, 4 for inflation"),
    ],
)
def test_bad_input_is_refused_by_name(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()
