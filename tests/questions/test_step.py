"""`select_step`, and `step=` on the other calls."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import markov_test as mt


def woven(length, strands=3, switch=0.15, seed=0):
    flips = np.random.default_rng(seed).random((length // strands, strands)) < switch
    return np.array(["a", "b"])[flips.cumsum(axis=0).ravel() % 2]


def test_a_lag_of_three_gives_step_three():
    series = lfilter([1], [1, 0, 0, -0.7], np.random.default_rng(0).normal(size=1500))
    found = mt.select_step(series)
    assert found.step == 3 and not found.empty and found.timescales is None
    assert found.table.low[1] < -np.log2(1 - 0.49) / 2 < found.table.high[1]
    assert found.results[3] == mt.markov_test(series, step=3)


def test_a_true_chain_gives_step_one():
    assert sum(mt.select_step(woven(1000, 1, seed=seed)).step == 1 for seed in range(10)) >= 8


def test_a_step_is_taken_within_each_segment():
    cells = pd.Series(woven(3000), dtype=object)
    cells[[100, 1001]] = None
    pieces = [cells[start:end:3].to_numpy() for start, end in ((0, 100), (101, 1001), (1002, 3000))]
    stepped, by_hand = mt.markov_test(cells, step=3), mt.markov_test(pieces)
    assert stepped.transitions.equals(by_hand.transitions) and stepped.nobs == by_hand.nobs
    assert stepped.step == 3 and stepped.left_out["between steps"] == 2998 - by_hand.rows


def test_a_state_that_is_stepped_over_leaves_the_labels_right():
    states = woven(3000, 1).astype(object)
    states[1::2] = "skipped"
    assert mt.markov_test(states, step=2).transitions.equals(mt.markov_test(states[::2]).transitions)


def test_the_other_calls_take_a_step():
    data = woven(3000)
    assert mt.select_order(data, step=3).order == 1
    assert mt.select_order_by([data], step=3, workers=1).order.tolist() == [1]
    assert mt.self_check(data, step=3, replications=2, workers=1).rows == 1000
    assert mt.homogeneity_test(data, step=3).rows == 1000
    memory = mt.measure_memory(data, 1, step=3)
    assert memory.table.low[1] == 0 and memory.nobs == 2994  # the rows in between serve too


def test_a_covariate_must_not_change_inside_a_step():
    actions = np.random.default_rng(0).choice(["left", "right"], 1000).repeat(3)
    frame = pd.DataFrame({"state": woven(3000), "action": actions})
    assert mt.select_step(frame, [3], covariates=["action"]).step == 3
    with pytest.raises(mt.DataError, match="'action' changes inside a step of 2"):
        mt.markov_test(frame, covariates=["action"], step=2)
    with pytest.raises(mt.DataError, match="reward 'action'"):
        mt.markov_test(frame, rewards=["action"], step=3)
    assert "changes inside" in mt.select_step(frame, covariates=["action"]).stopped


def test_an_empty_pass_is_called_one():
    found = mt.select_step(woven(6000, 1, switch=0.3), [1, 20, 50, 1000])
    assert (
        list(found.empty) == [20, 50]
        and "independent" in found.empty[20]
        and "118 windows" in found.empty[50]
    )
    assert "Too few rows" in found.stopped
    assert "The pass is empty" in " ".join(mt.select_step(woven(6000, 1, switch=0.3), [20]).summary().split())


def test_tolerance_accepts_a_step_that_leaves_little():
    data = woven(9000, switch=0.46)
    assert mt.select_step(data).step > 1 and mt.select_step(data, tolerance=0.02).step == 1


@pytest.mark.parametrize("states", [6, 400])
def test_the_timescales_are_those_of_deeptime(states):
    markov = pytest.importorskip("deeptime.markov")
    rng = np.random.default_rng(0)
    walks = [rng.integers(-(states // 6), 1 + states // 6, 6000).cumsum() % states for _ in range(2)]
    found = mt.select_step(walks, [1, 3], kinds={0: "categorical"})
    for step, ours in found.timescales.iterrows():
        counts = markov.TransitionCountEstimator(step, "sliding").fit_fetch(walks).submodel_largest()
        model = markov.msm.MaximumLikelihoodMSM(reversible=False).fit_fetch(counts)
        np.testing.assert_allclose(ours, model.timescales(4), rtol=1e-4)
    assert len(found.timescales) == 2


@pytest.mark.parametrize("steps", [[], [0], [1.5], "12", [10**12]])
def test_senseless_steps_are_refused_first(steps):
    with pytest.raises(ValueError, match="^steps must"):
        mt.select_step(None, steps)
