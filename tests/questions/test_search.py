"""The search past order 6, and the window that it recommends."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import markov_test as mt
from markov_test.cases.catalogue import MODELS
from markov_test.methods.outcome import Outcome
from markov_test.questions import running

NOISE = np.random.default_rng(0).normal(size=1500)


def test_a_far_lag_is_followed_unless_the_user_sets_a_limit():
    series = lfilter([1], [1, -0.4, *[0] * 10, -0.35], NOISE)
    found, limited = mt.select_order(series, alpha=0.01), mt.select_order(series, 2, alpha=0.01)
    assert (found.order, found.recommended, found.max_order) == (12, 12, 12) and found.results[11].reject
    assert found.results[12].pvalue == mt.markov_test(series, 12).pvalue
    assert mt.OrderResult.from_dict(found.to_dict()) == found
    assert (limited.order, limited.recommended, max(limited.results)) == (None, 1, 2)


@pytest.mark.parametrize("truth", [7, 9, 15, 30])
@pytest.mark.parametrize("blamed", [7, 12, 30])
def test_misleading_evidence_still_ends_at_the_smallest_order_that_stands(monkeypatch, truth, blamed):
    def run(table, order, *_):
        evidence = [(blamed if order < blamed else truth, "mean", "x0", "x0", 0.01)]
        return Outcome(100.0 * (order < truth), np.arange(99.0), 1000, (order + 1, 40), evidence)

    monkeypatch.setattr(running, "run", run)
    table = mt.select_order_by([NOISE], workers=1)
    assert table.order[0] == truth and table[f"pvalue_{truth - 1}"][0] == 0.01


def test_a_lag_that_the_rows_cannot_support_is_not_followed():
    flips = np.random.default_rng(0).random((10, 30)) < 0.05
    found = mt.select_order(
        np.where(flips.cumsum(axis=0).ravel() % 2 == np.arange(300) % 30 % 7 % 2, "a", "b")
    )
    assert max(found.results) < 20 and isinstance(found.recommended, int)


@pytest.mark.parametrize(("model", "hidden"), [("lorenz96", False), ("lorenz96_hidden", True)])
def test_bits_are_counted_when_the_test_holds_back(monkeypatch, model, hidden):
    held_back = Outcome(0.0, np.arange(99.0), 1000, (2, 10), face_pvalue=0.01)
    monkeypatch.setattr(
        running, "run", lambda table, order, *_: held_back if order else replace(held_back, statistic=100.0)
    )
    found = mt.select_order(MODELS[model].draw(2000, np.random.default_rng(0)), 3)
    bits = found.memory.table.bits[1]
    assert (found.order, found.verdict, found.memory.table.low[1]) == (1, "undecided", 0)
    assert (bits > 0.7 and found.recommended >= 2) if hidden else (bits < 0.3 and found.recommended == 1)
    assert found.summary().startswith(f"Undecided at order 1, but use {found.recommended} step")
    assert "undecided" in [text.get_text() for text in found.plot().get_legend().get_texts()]
    assert found.to_dict()["verdict"] == found.to_dict()["results"][1]["verdict"] == "undecided"


def test_undecided_shows_by_trajectory_by_step_and_in_rates(monkeypatch):
    monkeypatch.setattr(
        running, "run", lambda *_: Outcome(0.0, np.arange(99.0), 999, (2, 9), face_pvalue=0.01)
    )
    states = np.where(NOISE > 0, "a", "b")
    assert mt.select_order_by([states], workers=1).verdict.tolist() == ["undecided"]
    found = mt.select_step(states, [1])
    assert found.verdict == found.table.verdict[1] == "undecided" and found.summary().startswith("Undecided")
    study = mt.run_study("chain", 200, 1, methods=["adaptive", "chi_square"], replications=2, workers=1)
    assert mt.rejection_rates(study).undecided.tolist() == [1, 0]
    assert mt.rejection_rates(study, alpha=0.005).undecided.tolist() == [0, 0]
    assert mt.self_check(states, replications=3, workers=1).undecided == 3


def test_pairs_of_rows_still_get_a_window():
    first = NOISE[:200]
    found = mt.select_order(
        [np.array([[x], [x + 0.3 * e]]) for x, e in zip(first, NOISE[200:], strict=False)]
    )
    assert (found.order, list(found.results), found.recommended) == (None, [0], 1) and found.stopped


def test_the_gain_of_a_window_is_not_that_of_a_fixed_trait():
    rng = np.random.default_rng(0)
    first = rng.normal(size=300)
    scores = np.column_stack([first, first + rng.normal(size=300)]).ravel()
    panel = pd.DataFrame({"id": np.repeat(np.arange(300), 2), "height": rng.normal(size=300).repeat(2)})
    found = mt.select_order(panel.assign(score=scores), group="id")
    assert found.recommended == 1 and "forecast error of score" in found.summary().splitlines()[0]
