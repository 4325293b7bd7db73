"""The forest and the local polynomial test: against other code, on awkward data, and at their limits."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from sklearn.ensemble import RandomForestRegressor

import markov_test as mt
from markov_test.data.encoding import as_inputs
from markov_test.data.problem import enough_windows, pose
from markov_test.data.table import Table
from markov_test.generators.characteristic import fourier_features
from markov_test.methods import forest
from markov_test.methods.local_polynomial import local_polynomial_test, residual_maker

SMALL_FOREST = mt.Forest(trees=20, pairs=100, depths=(2, 6), leaves=10, draws=199)
both = pytest.mark.parametrize("method", [SMALL_FOREST, mt.LocalPolynomial()], ids=lambda each: each.name)


def autoregression(slopes, shape, seed=0):
    return lfilter([1], [1, *-np.array(slopes)], np.random.default_rng(seed).normal(size=shape), axis=0)


def problem_of(series, order, segment=None):
    table = Table.of_series(series)
    table = table if segment is None else replace(table, segment=segment)
    return pose(table, enough_windows(table, order, 10))


def kernel_test(series, order, segment=None, bandwidth=1.0):
    settings = mt.LocalPolynomial(bandwidth=bandwidth)
    return local_polynomial_test(problem_of(series, order, segment), settings, 10, np.random.default_rng(0))


@both
@pytest.mark.parametrize("order", [0, 1])
def test_memory_is_found(method, order):
    result = mt.markov_test(autoregression([0.2, 0.6], 600), order, method=method)
    assert result.method == method.name
    assert result.pvalue <= 0.01
    assert result.lags == (order + 1, order + 9)


@both
def test_false_alarms_are_rare_with_one_variable(method):
    results = [mt.markov_test(autoregression([0.5], 250, seed), method=method) for seed in range(40)]
    assert sum(result.reject for result in results) <= 7  # at a true rate of 0.05, more has chance 0.0007


@both
def test_the_same_call_gives_the_same_answer_and_spares_the_global_state(method):
    series, state = autoregression([0.5], (200, 2)), np.random.get_state()  # noqa: NPY002
    first, second = (mt.markov_test(series, method=method, seed=3) for _ in range(2))
    assert first.to_dict() == second.to_dict()
    np.testing.assert_equal(np.random.get_state(), state)  # noqa: NPY002


@both
def test_units_do_not_matter(method):
    series = autoregression([0.5], (200, 2))
    plain, scaled = (mt.markov_test(data, method=method) for data in (series, series * [2.0**-80, 2.0**80]))
    assert scaled.statistic == pytest.approx(plain.statistic)


@both
def test_categories_zeros_and_covariates(method):
    rng = np.random.default_rng(0)
    action = rng.normal(size=602)
    frame = pd.DataFrame(
        {
            "state": np.where(action[:-2] + 0.3 * rng.normal(size=600) > 0, "up", "down"),
            "rain": rng.exponential(size=600) * (rng.random(600) < 0.4),
            "action": action[2:],  # acts two steps later
        }
    )
    result = mt.markov_test(frame, 1, method=method, covariates=["action"])
    assert list(result.kinds.values()) == ["categorical", "zero_inflated", "continuous"]
    assert result.pvalue <= 0.01


def test_bagged_trees_agree_with_scikit_learns_forest():
    rng = np.random.default_rng(0)
    given, query = rng.normal(size=(400, 6)), rng.normal(size=(100, 6))
    response = given[:, :2] + 0.5 * rng.normal(size=(400, 2))
    theirs = RandomForestRegressor(200, max_depth=6, min_samples_leaf=5, max_features=1 / 3, random_state=0)
    ours = np.mean([tree.predict(query) for tree in forest.grow_forest(given, response, 200, 6, 5, rng)], 0)
    assert np.abs(ours - theirs.fit(given, response).predict(query)).mean() < 0.05


def test_at_order_zero_the_forest_is_the_mean_of_its_training_rows():
    problem, frequencies = problem_of(autoregression([0.5], (200, 2)), 0), np.array([[1.0], [-0.5]])
    learned = forest.learn_forest(SMALL_FOREST, problem, [np.arange(80)], np.random.default_rng(0))
    expected = fourier_features(as_inputs(problem.compared("backward"))[:80], frequencies).mean()
    found = learned.estimates["backward"][0](np.arange(100, 150), frequencies)
    np.testing.assert_allclose(found, expected, atol=1e-5)


def test_a_long_training_set_is_thinned_with_a_warning(monkeypatch):
    monkeypatch.setattr(forest, "MOST_TRAINING_ROWS", 1000)
    result = mt.markov_test(autoregression([0.2, 0.6], 7000), method=SMALL_FOREST)
    assert any("at most 1,000 of the rows" in warning for warning in result.warnings)
    assert result.reject and result.nobs > 4600


def test_a_local_linear_fit_leaves_nothing_of_a_plane():
    given = np.random.default_rng(0).uniform(-1, 1, size=(200, 3))
    assert np.abs(residual_maker(given, 0.7) @ (2 + given @ [1, -3, 0.5])).max() < 0.005


def test_no_lag_of_the_kernel_test_crosses_a_segment():
    pieces = autoregression([0.3, 0.4], (6, 60)).T
    segment = np.repeat(np.arange(60), 6)
    outcome = kernel_test(pieces.ravel(), 1, segment)
    shuffled = np.random.default_rng(0).permutation(pieces).ravel()
    assert kernel_test(shuffled, 1, segment).statistic == pytest.approx(outcome.statistic, rel=1e-5)
    assert kernel_test(shuffled, 1).statistic != pytest.approx(outcome.statistic, rel=1e-2)
    assert (outcome.nobs, outcome.lags) == (240, (2, 5))


def test_the_kernel_test_warns_when_windows_have_no_neighbours():
    outcome = kernel_test(autoregression([0.5], (150, 12)), 8)
    assert np.isfinite(outcome.statistic)
    assert "few neighbours" in outcome.warnings[0]


@pytest.mark.parametrize(
    ("shape", "order", "bandwidth", "message"),
    [
        (4003, 1, 1.0, "at most 4,000, and there are 4,001"),
        ((300, 67), 3, 1.0, "at most 200 inputs in a window, and order 3 has 201"),
        ((100, 6), 2, 0.001, "no window has a neighbour"),
    ],
)
def test_the_kernel_test_refuses_past_its_limits(shape, order, bandwidth, message):
    with pytest.raises(mt.DataError, match=message):
        kernel_test(autoregression([0.5], shape), order, bandwidth=bandwidth)
