"""Expected values: DNB's 2024Q1 workbook, the committee's published figures, and a step-by-step derivation."""

import math
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from xlpension.messages.errors import InputError
from xlpension.model.cp2022.bonds import curve_behind, fitted_shifts, loadings
from xlpension.model.cp2022.checks import observe
from xlpension.model.cp2022.dnb_2024q1 import CURVE, PARAMETERS
from xlpension.model.cp2022.generator import BUILT_IN, Calibration, generated_paths, paths_as_dnb
from xlpension.model.cp2022.parameters import LABELS, Parameters
from xlpension.model.cp2022.paths import Paths
from xlpension.model.curve import Curve
from xlpension.model.scenarios.economy import Economy
from xlpension.model.scenarios.paths import BLOCK, random_stream


def whole(source, workers=1):
    series = zip(*source.map(lambda paths: paths, workers), strict=True)
    return Paths._make(None if parts[0] is None else np.concatenate(parts, axis=-1) for parts in series)


def changed(**values):
    return Parameters([values.get(label, value) for label, value in zip(LABELS, PARAMETERS.values, strict=True)])


def test_the_check_values():
    nominal = loadings(PARAMETERS, 10)
    assert nominal.psi[12] == pytest.approx([0.083308, -0.987246, -0.038029], abs=6e-7)
    assert nominal.constant[120] == pytest.approx(-0.260804, abs=6e-7)
    assert fitted_shifts(nominal, PARAMETERS.start, CURVE)[0] == pytest.approx(-0.41880, abs=6e-6)


def test_dnbs_fit_misses_the_one_year_rate_and_the_curve_can_be_recovered():
    log_prices = paths_as_dnb("p", 2, 1, 1, BUILT_IN).log_prices
    assert (math.expm1(-log_prices[1]), CURVE.zero_rate(1)) == pytest.approx((0.03339, 0.03430), abs=6e-6)
    assert curve_behind(PARAMETERS, log_prices[1:101]).rates == pytest.approx(CURVE.rates, abs=1e-10)


def test_the_ten_year_rate_ends_at_two_percent():
    bonds = paths_as_dnb("p", 2, 60, 1, BUILT_IN).bonds
    assert bonds.prices(60, PARAMETERS.drift("p").mean[:, None])[10, 0] ** -0.1 - 1 == pytest.approx(0.02, abs=1e-5)


def test_bond_prices_and_parameters_are_those_of_dnbs_workbook(public_data):
    book = openpyxl.load_workbook(next(public_data.glob("cp2022-*essentials.xlsx")))
    phi, psi = (np.array(list(sheet.values)) for sheet in book.worksheets[1:])
    assert list(book.worksheets[0].iter_rows(3, 49, 2, 3, True)) == list(zip(LABELS, PARAMETERS.values, strict=True))
    bonds = paths_as_dnb("p", 2, 100, 1, BUILT_IN).bonds
    assert np.abs(bonds.psi[1:101] - psi).max() < 1e-5
    assert np.abs((bonds.phi[:, 1:101] - phi.T) / np.arange(1, 101)).max() < 0.05e-4


def test_the_long_run_returns_are_the_committees():
    paths = whole(generated_paths("p", 2 * BLOCK, 100))
    assert np.expm1(np.log1p(paths.equity[20:]).mean()) == pytest.approx(0.054, abs=0.001)
    assert np.expm1(np.log1p(paths.euro_inflation[20:]).mean()) == pytest.approx(0.02, abs=0.001)


def test_the_correlations_in_year_ten_are_the_published_ones():
    source = generated_paths("p", 4 * BLOCK, 10)
    paths = whole(source)
    bond = source.bonds.prices(10, paths.states[10], 9)[9] / source.bonds.prices(9, paths.states[9], 10)[10]
    found = np.corrcoef(np.log([1 + paths.equity[9], bond, 1 + paths.euro_inflation[9]]))
    assert found[[0, 0, 1], [1, 2, 2]] == pytest.approx([0.59, -0.42, -0.39], abs=0.03)


def test_a_year_under_p_is_twelve_of_dnbs_steps():
    normals = random_stream(3, 0, 2).standard_normal((38, BLOCK))[:, 4]
    (k, theta), omega, dt = PARAMETERS.drift("p"), PARAMETERS.omega, 1 / 12
    x, logs, late_variances, sigma = PARAMETERS.start, np.zeros(2), np.zeros(2), PARAMETERS.index_loadings
    for z1, z2, z3 in normals[:36].reshape(3, 12).T:
        v, e = x[0], math.exp(-k[0, 0] * dt)
        mu = theta[0] + (v - theta[0]) * e
        u = 2 * k[0, 0] * mu**2 / (omega**2 * (1 - e) * (v * e + theta[0] * (1 - e) / 2))
        b2 = u - 1 + math.sqrt(u * (u - 1))
        first = (mu / (1 + b2) * (math.sqrt(b2) + z1) ** 2 - v - k[0, 0] * (theta[0] - v) * dt) / omega
        g = np.array([v, *(1 + PARAMETERS.gamma[1:] * v)])
        shocks = np.array([first, math.sqrt(g[1] * dt) * z2, math.sqrt(g[2] * dt) * z3, 0, 0])
        logs += (x[1:] + PARAMETERS.premiums - sigma**2 @ g / 2) * dt + sigma @ shocks
        late_variances += g[3:] * dt
        x = x + k @ (theta - x) * dt + PARAMETERS.state_loadings @ shocks
    logs += sigma[:, 3:] @ (np.sqrt(late_variances) * normals[36:])
    paths = generated_paths("p", 5, 1, seed=3).block(0)
    assert paths.states[1, :, 4] == pytest.approx(x, abs=1e-12)
    assert np.log1p([paths.equity[0, 4], paths.euro_inflation[0, 4]]) == pytest.approx(logs, abs=1e-12)


def test_dutch_inflation_follows_the_forecast_by_a_shift_that_q_shares():
    calibration = Calibration(inflation=[0.038, 0.026, 0.02])
    real, neutral = (whole(generated_paths(measure, 4 * BLOCK, 4, 1, calibration)) for measure in "pq")
    assert np.expm1(np.log1p(real.inflation).mean(axis=1)) == pytest.approx([0.038, 0.026, 0.02, 0.02], abs=5e-4)
    shifts = [(1 + each.inflation) / (1 + each.euro_inflation) for each in (real, neutral)]
    assert np.ptp(np.hstack(shifts), axis=1).max() < 1e-14


@pytest.mark.parametrize("change", [0, 0.01, -0.01])
def test_q_gives_back_the_input_curve_equity_and_break_even_inflation(change):
    calibration = Calibration(curve=Curve([1, 10, 50], [0.035, 0.02, 0.025]), break_even=[0.03, 0.025])
    source = generated_paths("q", 8 * BLOCK, 10, 2, calibration).shifted(change)
    paths, maturities = whole(source), np.arange(161)
    today = (1 + change + np.array([0, *map(calibration.curve.zero_rate, maturities[1:])])) ** -maturities
    assert source.bonds.prices(0, source.start[:, None])[:, 0] == pytest.approx(today[:151], rel=1e-10)
    for year, break_even in ((1, 1.03), (10, 1.025**10)):
        bonds = source.bonds.prices(year, paths.states[year], 40) / today[year : year + 41, None]
        equity, prices = ((1 + each[:year]).prod(axis=0) for each in (paths.equity, paths.euro_inflation))
        ratios = paths.deflator[year] * np.vstack((bonds[[0, 1, 10, 40]], equity, prices / break_even / today[year]))
        assert (np.abs(ratios.mean(axis=1) - 1) < 3 * ratios.std(axis=1) / math.sqrt(source.count)).all()


def test_the_martingale_tests_notice_a_wrong_deflator():
    source = generated_paths("q", BLOCK, 5)
    paths, index = source.block(0), BUILT_IN.break_even_index(5)
    assert all(test.holds for test in observe(source, index, paths).martingale_tests())
    tests = observe(source, index, paths._replace(deflator=1.05 * paths.deflator)).martingale_tests()
    assert len(tests) == 8 and not any(test.holds for test in tests)


def test_a_path_depends_on_the_seed_alone():
    small, large = whole(generated_paths("q", BLOCK + 3, 2)), whole(generated_paths("q", 3 * BLOCK, 3), workers=3)
    for part, full in zip(small, large, strict=True):
        assert part == pytest.approx(full[: len(part), ..., : BLOCK + 3], rel=1e-12, abs=1e-14)
    assert np.array_equal(large.deflator, whole(generated_paths("q", 3 * BLOCK, 3), workers=1).deflator)
    assert not np.isin(small.equity, whole(generated_paths("q", 9, 2, seed=2)).equity).any()


def test_the_simulations_get_the_same_paths_and_are_told_so():
    economy, source = Economy("cp2022", wage_growth=0.01), paths_as_dnb("p", 7, 3, 5, BUILT_IN)
    drawn, paths = economy.generator().draw(5, 0, 7, 3), source.block(0)
    assert drawn.equity == pytest.approx(1 + paths.equity)
    assert drawn.wages == pytest.approx(1.01 * (1 + paths.inflation))
    assert drawn.discount(2, 70) == pytest.approx(source.bonds.prices(2, paths.states[2], 70))
    assert drawn.safe[2] == pytest.approx(1 / drawn.discount(2, 1)[1])
    assert drawn.expected("prices", 3, 70)[70] == pytest.approx(1.02**70)
    assert "not DNB's" in economy.notes[0]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: changed(ω=0.56), "under P, 2κθ is 0.305958; it must be at least ω²"),
        (lambda: changed(**{"Mv,v": 1.2}), "under Q, 2κθ"),
        (lambda: changed(v0=-0.1), "v0 is -0.1; it must be at least 0"),
        (lambda: changed(r0=2.5), "r0 is 2.5; it must be a fraction"),
        (lambda: changed(**{"Kr,r": -1}), "matrix K does not pull"),
        (lambda: changed(ηs=math.nan), "47 parameters, all numbers"),
        (lambda: loadings(changed(σvr=-0.9), 100), "has no finite price"),
        (lambda: replace(BUILT_IN, inflation=[0.02, 2]), "at year 2 is 2"),
        (lambda: generated_paths("q", 10**7, 10), "scenarios"),
        (lambda: generated_paths("r", 10, 10), "one of p, q"),
    ],
)
def test_what_the_model_cannot_take_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()
