"""Properties of the default method, and awkward series."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import markov_test as mt
from markov_test.cases.catalogue import MODELS
from markov_test.generators import marginals
from markov_test.methods.adaptive import procedure, terms

RNG = np.random.default_rng(11)
NOISE = RNG.normal(size=300)
AR = lfilter([1], [1, -0.6], NOISE)


def test_units_and_column_order_do_not_matter():
    series = mt.simulate.threshold(400, seed=3)
    first = mt.markov_test(series, 3).pvalue
    assert mt.markov_test(series[:, [2, 0, 1]], 3).pvalue == first
    assert mt.markov_test(series * [1e-6, 1.8, 1e9] + [0, 32, 0], 3).pvalue == pytest.approx(first, rel=0.2)


def test_the_evidence_names_a_planted_link_whatever_the_columns_are_called():
    series = np.random.default_rng(5).normal(size=(600, 3))
    series[3:, 0] *= np.exp(0.5 * series[:-3, 2])
    top = mt.markov_test(pd.DataFrame(series, columns=["flow", "wind", "rain"]), 1).evidence.iloc[0]
    assert (top.lag, top.aspect, top.future, top.past) == (3, "spread", "flow", "rain")


def test_memory_in_one_variable_of_many_is_named():
    series = np.random.default_rng(6).normal(size=(500, 12))
    series[:, 7] = lfilter([1], [1, 0, -0.4], series[:, 7])
    top = mt.markov_test(series, 1).evidence.iloc[0]
    assert (top.lag, top.future, top.past) == (2, "x7", "x7") and top.pvalue < 0.01


def logistic(length):
    values = [0.3]
    while len(values) < length:
        values.append(3.9 * values[-1] * (1 - values[-1]))
    return np.array(values)


AWKWARD = {
    "one huge value": np.where(np.arange(300) == 150, 1e30, AR),
    "tiny units": AR * 1e-200,
    "Cauchy noise": lfilter([1], [1, -0.5], RNG.standard_cauchy(300)),
    "steps of one": np.cumsum(np.sign(NOISE)),
    "the fewest rows": AR[:32],
    "no noise": logistic(300),
    "one value that is not zero": np.where(np.arange(300) == 150, 2.5, 0),
    "a rare event": (np.arange(300) % 97 == 50) | (NOISE > 2.5),
    "trajectories of three rows": list(AR.reshape(100, 3, 1)),
}


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_awkward_series_give_a_sound_result(name):
    result = mt.markov_test(AWKWARD[name], 1)
    assert 0.001 < result.pvalue <= 1
    assert np.isfinite(result.null_distribution).all()
    assert result.evidence.pvalue.is_monotonic_increasing


def simulated(name, length):
    model = MODELS[name]
    return mt.markov_test(model.draw(length, np.random.default_rng(2)), 1, **model.options)


def test_a_simulator_whose_law_is_learned_passes_on_the_absolute_scale():
    result = simulated("swing_up", 2000)
    assert result.verdict == "not rejected" and result.unexplained < 0.01


def test_a_hidden_variable_never_passes_for_markov():
    assert simulated("lorenz96_hidden", 1500).verdict != "not rejected"


def test_learning_harder_settles_a_smooth_law(monkeypatch):
    assert simulated("lorenz96", 1500).verdict == "not rejected"
    monkeypatch.setattr(procedure, "MOST_WINDOWS_FOR_KERNEL", 0)
    assert simulated("lorenz96", 1500).verdict == "undecided"


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("correlation", "the product of x. and x. 2 steps back predicts the correlation of x. and x."),
        ("old_product", "the product of x[01] and x[01] 3 steps back predicts x2"),
        ("sign_switch", "x0 2 steps back predicts x0, in a way that depends on the size of x0 1 step back"),
        (
            "while_high",
            "x0 2 steps back predicts x0, in a way that depends on a high value of x0 1 step back",
        ),
    ],
)
def test_subtle_memory_is_found_and_named(name, words):
    top = simulated(name, 4000).evidence.iloc[0]
    assert top.pvalue < 0.01 and re.fullmatch(words, top.term)


def test_more_rows_and_a_higher_level_rule_out_weaker_memory():
    series = lfilter([1], [1, -0.5], np.random.default_rng(9).normal(size=3200))
    short, long = (mt.markov_test(series[:rows]).detectable for rows in (200, 3200))
    assert 3 < short / long < 5  # sixteen times the rows
    assert mt.markov_test(series, alpha=0.2).detectable < long
    assert mt.markov_test(series, alpha=0.01, method=mt.Adaptive(draws=19)).detectable == 1


def test_a_network_that_diverges_is_reported(monkeypatch):
    usual = marginals.schedule_for
    monkeypatch.setattr(marginals, "schedule_for", lambda count: replace(usual(count), rate=1e30))
    result = mt.markov_test(AR)
    assert any("diverged" in warning for warning in result.warnings) and 0 < result.pvalue <= 1


def test_a_wide_table_is_shared_among_networks(monkeypatch):
    monkeypatch.setattr(marginals, "MOST_COORDINATES", 3)
    series = np.random.default_rng(7).normal(size=(500, 5))
    series[:, 3] = lfilter([1], [1, 0, -0.4], series[:, 3])
    frame = pd.DataFrame(series, columns=list("abcde"))
    top = mt.markov_test(frame, covariates=["a", "b"]).evidence.iloc[0]
    assert (top.lag, top.future, top.past) == (2, "d", "d") and top.pvalue < 0.01


def test_leaving_out_all_links_between_variables_is_reported(monkeypatch):
    monkeypatch.setattr(terms, "LEAST_WEIGHT", 0.02)
    assert any("its own past alone" in warning for warning in mt.markov_test(NOISE.reshape(100, 3)).warnings)


def test_the_same_simulator_with_memory_is_caught():
    top = simulated("swing_up_delayed", 1000).evidence.iloc[0]
    assert (top.lag, top.past) == (2, "a0") and top.pvalue < 0.01


def test_far_lags_are_looked_at_unless_max_lag_says_otherwise():
    series = MODELS["lag24"].draw(2000, np.random.default_rng(2))
    far, near = mt.markov_test(series, 1), mt.markov_test(series, 1, max_lag=10)
    assert far.pvalue < 0.01 and far.evidence.lag[0] == 24 and far.lags == (2, 200)
    assert near.lags == (2, 10) and near.evidence.lag.max() <= 10


def test_a_reward_is_predicted_and_never_conditioned_on():
    rng = np.random.default_rng(3)
    state, noise = rng.normal(size=(2, 601))
    # A reward that follows its own last value would be Markov, were it part of the state.
    for reward, memory in (state + noise, False), (lfilter([1], [1, -0.7], state + noise), True):
        result = mt.markov_test(pd.DataFrame({"state": state, "reward": reward}), 1, rewards="reward")
        assert (result.pvalue < 0.002) == memory and "reward" not in set(result.evidence.past)


def test_many_states_in_mixed_data_are_reported_and_the_advice_works():
    rng = np.random.default_rng(4)
    pages = rng.choice([f"page {letter}" for letter in "abcdefghijklmnopqrst"], 1500)
    frame = pd.DataFrame({"page": pages, "wait": rng.normal(size=1500)})
    assert any("'page' has 20 states" in warning for warning in mt.markov_test(frame, 1).warnings)
    assert len(mt.markov_test(frame, 1, columns="page").transitions.columns) >= 20


def test_few_rows_for_the_window_are_reported():
    assert any("few rows" in warning for warning in mt.markov_test(NOISE.reshape(100, 3), 7).warnings)


def test_a_long_series_is_taken_in_pieces(monkeypatch):
    monkeypatch.setattr(
        "markov_test.methods.adaptive.misfit.pieces", lambda count: np.array_split(np.arange(count), 3)
    )
    series = lfilter([1], [1, -0.3, -0.2], np.random.default_rng(8).normal(size=3000))
    assert mt.markov_test(series, 1).pvalue < 0.001 < mt.markov_test(series, 2).pvalue
