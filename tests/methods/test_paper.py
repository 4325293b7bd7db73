"""The paper's method, where its chapters do not already check it."""

from functools import partial

import numpy as np

import markov_test as mt
from markov_test.generators.training import Schedule
from markov_test.methods import learner, pipeline


def test_a_network_that_diverges_is_reported(monkeypatch):
    series, method = np.random.default_rng(0).normal(size=200), mt.Paper(pairs=10, components=1)
    assert not any("diverged" in warning for warning in mt.markov_test(series, method=method).warnings)
    reckless = partial(learner.learn_networks, schedule=Schedule(rate=1e30))
    monkeypatch.setattr(pipeline, "learn_networks", reckless)
    result = mt.markov_test(series, method=method)
    assert any("4 of the networks diverged" in warning for warning in result.warnings)
    assert 0 < result.pvalue <= 1
