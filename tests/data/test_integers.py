"""Whole numbers are read as labels when they name states, and as amounts when they count something."""

from bisect import bisect

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import markov_test as mt
from markov_test.base.limits import MAX_STATES
from markov_test.data.prepare import prepare

ROWS = 3000


def iterate(step, start):
    path = [start]
    while len(path) < ROWS:
        path.append(step(path[-1]))
    return np.array(path)


def chain(weights, rng):
    edges = np.cumsum(weights / weights.sum(axis=1, keepdims=True), axis=1)[:, :-1].tolist()
    return iterate(lambda state: bisect(edges[state], rng.random()), 0)


def autoregression(slope, rng):
    return lfilter([1], [1, -slope], rng.normal(size=ROWS))


LABELS = {
    "dense": lambda k, rng: chain(rng.exponential(size=(k, k)), rng),
    "sparse": lambda k, rng: chain(rng.gamma(0.05, size=(k, k)) + 1e-3, rng),
    "faint": lambda k, rng: chain(rng.gamma(30, size=(k, k)), rng),
    "sticky": lambda k, rng: 100 + 7 * chain(1 / k + 4 * np.eye(k), rng),
    "unequal": lambda k, rng: chain(rng.exponential(size=(k, k)) / rng.permutation(np.arange(1, k + 1)), rng),
    "metastable": lambda k, rng: chain(
        rng.exponential(size=(k, k)) * (np.kron(np.eye(k // 10), np.ones((10, 10))) + 0.01), rng
    ),
    "clusters": lambda k, rng: rng.permutation(k)[pd.qcut(autoregression(0.9, rng), k, labels=False)],
}
AMOUNTS = {
    "queue": lambda rng: iterate(lambda x: max(0, x + rng.poisson(2.7) - 3), 0),
    "slow queue": lambda rng: iterate(lambda x: max(0, x + int(rng.normal(-0.01, 0.8))), 30),
    "batches": lambda rng: iterate(lambda x: max(0, x + (5 if rng.random() < 0.14 else -1)), 0),
    "stock": lambda rng: iterate(lambda x: 40 if x < 8 else max(0, x - rng.poisson(3)), 40),
    "infected": lambda rng: iterate(
        lambda x: rng.binomial(x, 0.8) + rng.binomial(200 - x, 0.001 + x / 600), 3
    ),
    "population": lambda rng: iterate(lambda x: rng.poisson(1 + x * np.exp(2.8 * (1 - x / 100))), 40),
    "Poisson 2": lambda rng: rng.poisson(2, ROWS),
    "Poisson 9": lambda rng: rng.poisson(9, ROWS),
    "overdispersed": lambda rng: rng.negative_binomial(2, 0.15, ROWS),
    "wet spells": lambda rng: (autoregression(0.9, rng) > 0.5) * rng.geometric(0.15, ROWS),
    "cents": lambda rng: (5000 + 3 * autoregression(1, rng)).round(),
    "heaped": lambda rng: (100 + 8 * autoregression(0.8, rng)) // (unit := rng.choice([1, 5], ROWS)) * unit,
}


@pytest.mark.parametrize("states", [30, 100])
@pytest.mark.parametrize("case", LABELS)
def test_labels(case, states):
    table = prepare(LABELS[case](states, np.random.default_rng(0)))
    assert table.kinds == ("categorical",) and "read as labels" in table.readings[0]


@pytest.mark.parametrize("case", AMOUNTS)
def test_amounts(case):
    table = prepare(AMOUNTS[case](np.random.default_rng(0)))
    assert table.kinds != ("categorical",) and "read as amounts" in table.readings[0]


def test_the_other_reading_can_be_had_as_advised():
    states = LABELS["dense"](30, np.random.default_rng(0))
    assert "kinds={'x0': 'count'}" in prepare(states).readings[0]
    table = prepare(states, kinds={"x0": "count"})
    assert np.array_equal(table.values[:, 0], states) and not table.readings


def test_the_limit_on_states():
    def states(count):
        return pd.Series(np.random.default_rng(0).permutation(np.arange(5 * count) % count)).map("s{}".format)

    assert len(prepare(states(MAX_STATES)).labels["x0"]) == MAX_STATES
    with pytest.raises(mt.DataError, match="5,001 categories, and the limit is 5,000"):
        prepare(states(MAX_STATES + 1))
    with pytest.raises(mt.DataError, match="the limit is 200"):
        mt.markov_test(states(300), method="local_polynomial")
