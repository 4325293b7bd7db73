"""The public mixture density network: shapes, units, closed forms and bad input."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

import markov_test as mt

NETWORK = mt.MixtureDensityNetwork(components=2, units=8)
X = np.random.default_rng(0).uniform(-1, 1, size=(2000, 2))
Y = 50 + 10 * X[:, 0] + 2 * np.random.default_rng(1).normal(size=2000)
AT = [0.5, 0.0]


@pytest.fixture(scope="module")
def fitted():
    return NETWORK.fit(pd.DataFrame(X, columns=["a", "b"]), Y)


def test_it_recovers_a_normal_law(fitted):
    grid = np.linspace(45, 65, 41)
    np.testing.assert_allclose(fitted.density(AT, grid), stats.norm.pdf(grid, 55, 2), atol=0.03)
    np.testing.assert_allclose(fitted.cdf(AT, grid), stats.norm.cdf(grid, 55, 2), atol=0.08)


def test_the_four_answers_describe_one_distribution(fitted):
    grid, mu = np.linspace(25, 85, 3001), np.array([0.0, 0.3, -1.0])
    density = fitted.density(AT, grid)
    area = integrate.cumulative_trapezoid(density, grid, initial=0)
    np.testing.assert_allclose(fitted.cdf(AT, grid), area, atol=1e-4)
    transform = integrate.trapezoid(np.exp(1j * mu[:, None] * grid) * density, grid)
    np.testing.assert_allclose(fitted.characteristic_function(AT, mu)[0], transform, atol=1e-4)
    assert stats.kstest(fitted.cdf(AT, fitted.sample(AT, 5000)[0]), "uniform").pvalue > 0.001


def test_draws_follow_their_seed_and_their_row(fitted):
    drawn = fitted.sample([[-0.8, 0], [0.8, 0]], 60_000, seed=3)  # enough to be drawn in pieces
    np.testing.assert_allclose(drawn.mean(axis=1), [42, 58], atol=0.7)
    assert np.array_equal(fitted.sample(X[:3], 4, seed=3), fitted.sample(X[:3], 4, seed=3))
    assert not np.array_equal(fitted.sample(X[:3], 4, seed=3), fitted.sample(X[:3], 4, seed=4))


@pytest.mark.parametrize("unit", [2.0**-600, 2.0**600])
def test_units_change_nothing_but_the_units(fitted, unit):
    scaled = NETWORK.fit(X * unit, Y[:, None] * unit)
    found = scaled.log_density(X[:9] * unit, Y[:9] * unit) + np.log(unit)
    np.testing.assert_allclose(found, fitted.log_density(X[:9], Y[:9]), atol=1e-3)
    assert scaled.sample(X[:3] * unit, 4).shape == (3, 4, 1)


def test_a_constant_input_is_ignored():
    fitted = NETWORK.fit(np.column_stack([X[:, 0], np.full(2000, 0.1)]), Y)
    assert fitted.density([0.5, 0.1], 55) == fitted.density([0.5, 9.0], 55) > 0.1


def test_extreme_arguments_give_numbers(fitted):
    assert fitted.cdf(AT, [-1e60, 1e60]) == pytest.approx([0, 1])
    assert np.isfinite(fitted.log_density([1e60, -1e60], 0)).all()


def test_a_fit_survives_pickling(fitted):
    assert pickle.loads(pickle.dumps(fitted)).density(AT, 55) == fitted.density(AT, 55)


@pytest.mark.parametrize(
    ("x", "y", "message"),
    [
        (X, Y[:-1], "2,000 rows and y has 1,999"),
        (X[:5], Y[:5], "at least 20"),
        (1.0, 2.0, "at least 20"),
        (X, np.ones(2000), "constant"),
        (X, np.r_[np.nan, Y[1:]], "y has missing"),
        (X, np.ma.masked_greater(Y, 60), "y has missing"),
        (["a"] * 2000, Y, "x must hold real numbers"),
        (X, Y * 1j, "y must hold real numbers"),
        (X[:, :, None], Y, "shape"),
        ([], [], "shape"),
    ],
)
def test_bad_data_is_refused(x, y, message):
    with pytest.raises(mt.DataError, match=message):
        NETWORK.fit(x, y)


def test_bad_arguments_are_refused(fitted):
    for call, message in [
        (lambda: fitted.density([1, 2, 3], 0), "2 values in a row"),
        (lambda: fitted.cdf(X[:3], Y[:4]), "3 rows and y has 4"),
        (lambda: fitted.sample(pd.DataFrame(X, columns=["b", "a"])), "the fit had"),
        (lambda: fitted.sample(AT, count=0), "count must be"),
        (lambda: mt.MixtureDensityNetwork(components=()), "components must"),
        (lambda: mt.MixtureDensityNetwork(units=2.5), "units must"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()
