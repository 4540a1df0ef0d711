import tracemalloc

import numpy as np
import pytest

from xlpension.model.monte_carlo import estimates
from xlpension.model.monte_carlo.runner import FAN_SCENARIOS, Observed, Sampling, collect
from xlpension.model.scenarios.economy import Economy
from xlpension.model.scenarios.paths import BLOCK
from xlpension.model.simulations import MODELS, Case

SOURCE = Economy("lognormal").generator()


def observe(scenarios):
    with_gaps = np.where(scenarios.equity > 1.4, np.nan, scenarios.equity)
    return Observed({"last": scenarios.equity[-1]}, {"equity": with_gaps}, {"equity": with_gaps})


def test_blocks_add_up_to_the_figures_of_the_whole_sample():
    told = []
    run = collect(observe, SOURCE, 3, Sampling(2 * BLOCK + 7, seed=4, progress=lambda *done: told.append(done)))
    whole = np.hstack([SOURCE.draw(4, block, count, 3).equity for block, count in enumerate((BLOCK, BLOCK, 7))])
    assert (run.by_scenario["last"] == whole[-1]).all()
    whole[whole > 1.4] = np.nan
    assert run.moments["equity"].mean == pytest.approx(np.nanmean(whole, axis=1), rel=1e-13)
    assert run.moments["equity"].sd == pytest.approx(np.nanstd(whole, axis=1, ddof=1), rel=1e-13)
    assert run.fans["equity_p05"] == pytest.approx(np.nanquantile(whole, 0.05, axis=1), rel=1e-13)
    assert told == [(BLOCK, 5007), (2 * BLOCK, 5007), (5007, 5007)]


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_the_result_is_the_same_on_any_number_of_cores_and_differs_by_seed(model):
    short = {"scenarios": 2 * BLOCK + 1, "years": 12, "entry_age": 60, "last_age": 72}
    one, three = (Case(model, short).run(workers=workers) for workers in (1, 3))
    np.testing.assert_equal(
        [one.estimates, one.tables, one.by_scenario], [three.estimates, three.tables, three.by_scenario]
    )
    other = Case(model, short | {"seed": 2}).run()
    sampled = next(name for name, error in one.standard_errors.items() if error > 0)
    assert other.summary[sampled] != one.summary[sampled]


def test_paths_are_not_kept():
    def peak(scenarios):
        tracemalloc.start()
        collect(observe, SOURCE, 20, Sampling(scenarios, workers=1))
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    # Two numbers a scenario are reported; its path would be twenty.
    assert peak(9 * FAN_SCENARIOS) - peak(FAN_SCENARIOS) < 8 * FAN_SCENARIOS * 5 * 8


@pytest.mark.parametrize(
    ("estimator", "truth"),
    [
        (lambda x, y: estimates.mean(x), 0),
        (lambda x, y: estimates.geometric_mean(np.exp(x + 1)), np.e),
        (lambda x, y: estimates.standard_deviation(3 * x), 3),
        (lambda x, y: estimates.correlation(x, 0.8 * x + 0.6 * y), 0.8),
        (lambda x, y: estimates.ratio(6 + x, 3 + x + y), 2),
        (lambda x, y: estimates.quantile(x, 0.05), -1.644854),
    ],
)
def test_standard_errors_match_the_spread_between_repeated_runs(estimator, truth):
    values, errors = np.array([estimator(*sample) for sample in np.random.default_rng(2).normal(size=(600, 2, 2000))]).T
    assert errors.mean() == pytest.approx(values.std(), rel=0.1)
    assert values.mean() == pytest.approx(truth, abs=0.2 * values.std())
