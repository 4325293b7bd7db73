"""Every kind of column and shape of data, through the public calls, for both methods.

Each new set of column kinds costs a compilation, so the cases share a few tables.
"""

import numpy as np
import pandas as pd
import pytest

import markov_test as mt
from markov_test.cases.catalogue import MODELS

PAPER = mt.Paper(pairs=100, samples=20, components=(2,), draws=1999)
both = pytest.mark.parametrize("method", ["adaptive", PAPER], ids=["adaptive", "paper"])


def draw(name, length=800):
    return MODELS[name].draw(length, np.random.default_rng(1))


def run(name, method="adaptive", length=800):
    return mt.markov_test(draw(name, length), method=method, **MODELS[name].options)


def warned(result, text):
    return any(text in warning for warning in result.warnings)


SHAPES = ["long_trajectories", "short_trajectories", "missing", "gaps", "actions"]
CHAINS = ["chain", "absorbing"]


@both
@pytest.mark.parametrize("name", [*SHAPES, *CHAINS, "mixed"])
def test_a_true_null_raises_no_alarm(name, method):
    assert run(name, method).pvalue > 0.001


@pytest.mark.parametrize("name", [*SHAPES, *CHAINS, "mixed"])
def test_adaptive_finds_memory(name):
    assert run(f"{name}_memory", length=1500).reject


@both
def test_the_order_of_a_chain(method):
    found = mt.select_order(draw("chain_memory", 3000), 3, min_order=1, method=method, alpha=0.002)
    assert found.order == 2 and "state (categorical)" in found.summary(details=True)


@both
def test_awkward_columns_together(method):
    """Independent processes of order 1 are of order 1 together."""
    frame = pd.concat(
        [draw("rare_chain"), MODELS["set_point"].draw(800, np.random.default_rng(2))[["setting"]]], axis=1
    )
    frame["reading"] = MODELS["rounded"].draw(800, np.random.default_rng(3))["reading"]
    frame["phase"] = np.arange(800) % 24
    result = mt.markov_test(frame, method=method)
    assert result.pvalue > 0.001 and warned(result, "'phase' follows exactly from the window")


@both
def test_columns_that_add_nothing_leave_the_pvalue_alone(method):
    frame = draw("missing")
    padded = frame.assign(No=np.arange(800), site="Kew", empty=np.nan, copy=frame.x, total=frame.x + frame.y)
    plain, result = (mt.markov_test(data, method=method) for data in (frame, padded))
    assert result.statistic == plain.statistic and result.pvalue == plain.pvalue
    assert all(warned(result, repr(name)) for name in ("No", "site", "empty", "copy", "total"))
    assert f"{frame.isna().any(axis=1).sum()} (with a missing value)" in result.summary(details=True)


@both
def test_a_list_and_a_shuffled_long_table_agree(method):
    frame = draw("short_trajectories")
    sizes = frame.groupby("unit").size()
    shuffled = frame.assign(step=frame.groupby("unit").cumcount()).sample(frac=1, random_state=0)
    long = mt.markov_test(shuffled, group="unit", time="step", method=method)
    listed = mt.markov_test([rows[["x", "y"]].to_numpy() for _, rows in frame.groupby("unit")], method=method)
    assert long.statistic == listed.statistic and long.pvalue == listed.pvalue
    assert warned(long, f"{(sizes < 3).sum()} of the {len(sizes)} trajectories were too short")


def test_windows_never_cross_a_gap():
    frame = draw("gaps")
    one_day = frame.date.diff() == pd.Timedelta(days=1)
    assert mt.markov_test(frame).nobs == (one_day & one_day.shift(fill_value=False)).sum()


@both
def test_too_few_rows_says_how_many_are_needed(method):
    with pytest.raises(mt.DataError, match=r"order 3 needs at least \d+ rows here, and there are 12"):
        mt.markov_test(np.random.default_rng(0).normal(size=(12, 2)), order=3, method=method)
    with pytest.raises(mt.DataError, match="runs of 11 consecutive rows"):
        mt.markov_test(draw("short_trajectories"), order=9, group="unit", method=method)
