"""A small version of "When to trust it". A sound test fails each bound less than once in 500 runs."""

import numpy as np
import pytest

import markov_test as mt


def pvalues(models, length, order, replications):
    study = mt.run_study(models, length, order, replications=replications, seed=7, workers=1)
    assert study.pvalue.notna().all()
    return study.pvalue.to_numpy()


def test_true_nulls_give_uniform_pvalues():
    models = ["arch1", "sine", "double_well", "random_walk", "ricker", "growing_noise"]
    found = pvalues(models, 300, 1, 20)
    assert np.mean(found <= 0.05) <= 0.125
    assert 0.4 < found.mean() < 0.7


@pytest.mark.parametrize(
    ("model", "length", "order"),
    [("arch", 1000, 3), ("lorenz", 1000, 1), ("var", 200, 5), ("spinning", 700, 1)],
)
def test_misfit_does_not_pass_for_memory(model, length, order):
    found = pvalues(model, length, order, 15)
    assert np.sum(found <= 0.05) <= 4
    assert found.mean() > 0.27


@pytest.mark.parametrize(
    ("model", "length", "order"),
    [("threshold", 200, 2), ("arch", 1000, 2), ("nonlinear_lag2", 600, 1), ("lag7", 600, 1)],
)
def test_memory_is_found(model, length, order):
    assert np.sum(pvalues(model, length, order, 4) <= 0.05) >= 3
