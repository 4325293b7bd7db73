"""`measure_memory` and `tolerance`, against closed forms."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.signal import lfilter

import markov_test as mt


def echo(chance, length, seed=0):
    """A coin that repeats the toss before last with this chance."""
    flips = np.random.default_rng(seed).random((length // 2, 2)) > chance
    return np.array(["heads", "tails"])[flips.cumsum(axis=0).ravel() % 2]


def coin_bits(chance):
    return 1 - stats.entropy([chance, 1 - chance], base=2)


def test_the_interval_covers_the_bits_of_a_chain():
    rows = pd.DataFrame([mt.measure_memory(echo(0.6, 3000, seed), 1).table.loc[1] for seed in range(14)])
    assert ((rows.low <= coin_bits(0.6)) & (coin_bits(0.6) <= rows.high)).mean() >= 0.85
    assert rows.bits.mean() == pytest.approx(coin_bits(0.6), rel=0.15)


def test_the_whole_row_and_each_variable_get_their_own_bits():
    rng = np.random.default_rng(0)
    slow, noise = lfilter([1], [1, 0, -0.6], rng.normal(size=3000)), rng.normal(size=3000)
    memory = mt.measure_memory(pd.DataFrame({"blurred": slow + noise, "noise": noise}), 2)
    # Their difference is the slow series. Alone, its memory must compete with the noise.
    assert memory.table.bits[1] == pytest.approx(-np.log2(1 - 0.36) / 2, abs=0.05)
    alone = memory.by_variable.loc[1]
    assert alone.bits["blurred"] == pytest.approx(np.log2((1 / 0.64 + 1) / 2) / 2, abs=0.04)
    assert alone.high["noise"] < 0.02 and memory.table.low[2] == 0
    assert "cut the forecast error of blurred by 1" in " ".join(memory.summary().split())


def test_memory_that_no_line_sees_is_measured():
    noise = np.random.default_rng(0).normal(size=3000)
    series = noise.copy()
    for t in range(2, 3000):
        series[t] += 1.5 * np.cos(2 * series[t - 2])
    assert mt.measure_memory(series, 1).table.low[1] > 0.3


def test_a_far_lag_is_read_and_keeps_an_order_out_of_tolerance():
    flips = np.random.default_rng(0).random((200, 30)) > 0.7
    found = mt.select_order(np.array(["a", "b"])[flips.cumsum(axis=0).ravel() % 2], 2, tolerance=0.05)
    assert found.order is None and found.memory.reach >= 30
    assert found.memory.table.bits[2] == pytest.approx(coin_bits(0.7), abs=0.03)


def test_no_lag_crosses_the_end_of_a_trajectory():
    # Each trajectory repeats the one before, so memory is all across the ends.
    rng = np.random.default_rng(0)
    tosses = np.repeat(rng.choice(["a", "b"], (100, 1, 5)), 4, axis=1).ravel()
    frame = pd.DataFrame({"toss": tosses, "run": np.arange(2000) // 5})
    assert mt.measure_memory(frame[["toss"]], 1).table.low[1] > 0.2
    apart = mt.measure_memory(frame, 1, group="run")
    assert apart.reach <= 4 and apart.table.high[1] < 0.05


def test_short_trajectories_get_the_orders_that_they_can():
    frame = pd.DataFrame({"toss": echo(0.9, 2000), "run": np.arange(2000) // 4})
    memory = mt.measure_memory(frame, group="run")
    assert list(memory.table.index) == [0, 1, 2] and any("too few" in text for text in memory.warnings)


def test_tolerance_accepts_a_rejected_order_and_says_so():
    data = echo(0.535, 12_000)  # 0.0035 bits
    plain, lenient = mt.select_order(data, 2), mt.select_order(data, 2, tolerance=0.01)
    assert (plain.order, plain.tolerated, plain.memory) == (2, False, None)
    assert (lenient.order, lenient.tolerated) == (0, True) and lenient.pvalues.equals(plain.pvalues)
    assert "within tolerance" in lenient.summary() and lenient.memory == mt.measure_memory(data, 2)
    assert replace(lenient, tolerance=0.001).order == 2
    assert mt.select_order_by([data], max_order=0, tolerance=0.01, workers=1).order.tolist() == [0]


def test_a_search_that_finds_nothing_measures_the_memory():
    found = mt.select_order(echo(0.8, 1000), 1)
    assert found.memory == mt.measure_memory(echo(0.8, 1000), 1) and found.recommended == 0


@pytest.mark.parametrize("tolerance", [0, -1, "0.01", True, float("nan"), float("inf")])
@pytest.mark.parametrize("call", [mt.select_order, mt.select_step, mt.select_order_by])
def test_a_senseless_tolerance_is_refused_first(call, tolerance):
    with pytest.raises(ValueError, match="^tolerance must"):
        call(None, tolerance=tolerance)
