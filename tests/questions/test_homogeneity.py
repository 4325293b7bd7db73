"""`homogeneity_test`: its size, and whether it names what was planted."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import markov_test as mt


def switching(chances, seed=0):
    return np.where(np.cumsum(np.random.default_rng(seed).random(len(chances)) < chances) % 2, "on", "off")


def test_one_chain_is_seldom_rejected():
    pvalues = np.array([mt.homogeneity_test(switching(np.full(600, 0.2), seed)).pvalue for seed in range(60)])
    assert np.mean(pvalues <= 0.05) <= 0.12 and np.mean(pvalues <= 0.5) > 0.2


def test_a_random_walk_is_seldom_rejected_and_a_warning_says_why():
    tests = [mt.homogeneity_test(np.random.default_rng(seed).normal(size=500).cumsum()) for seed in range(10)]
    assert sum(test.reject for test in tests) <= 1
    assert any("hardly visit the same values" in text for test in tests for text in test.warnings)


def test_a_change_of_slope_is_dated_and_its_variable_named():
    rng = np.random.default_rng(0)
    moved = np.r_[rng.normal(size=700), lfilter([1], [1, -0.6], rng.normal(size=300))]
    days = pd.date_range("2001-01-01", periods=1000)
    test = mt.homogeneity_test(pd.DataFrame({"steady": rng.normal(size=1000), "moved": moved}, days))
    top = test.evidence.iloc[0]
    assert test.reject and (top.variable, top.aspect, top.detail) == ("moved", "slope", "moved") and top.z > 0
    assert abs(pd.Timestamp(top.part) - days[700]).days <= 60


def test_the_odd_group_among_many_is_named():
    who = np.repeat(np.arange(30), 300)
    frame = pd.DataFrame({"who": who, "state": switching(np.where(who == 17, 0.6, 0.2))})
    test = mt.homogeneity_test(frame, by="who")
    assert test.reject and test.evidence.part[0] == "17" and test.trajectories == 30
    assert list(test.kinds) == ["state"] and test == mt.homogeneity_test(frame, by="who", group="who")


def test_the_page_names_its_test_and_quotes_the_states():
    test = mt.homogeneity_test(switching(np.repeat([0.1, 0.5], 500)))
    assert "<h1>Test of homogeneity</h1>" in test.to_html() and "given the last step," in test.to_html()
    assert f"the chance of '{test.evidence.detail[0]}'" in test.summary()


def test_a_label_that_comes_and_goes_does_not_cut_the_series():
    shift = np.where(np.arange(4000) % 20 < 5, "night", "day").astype(object)
    frame = pd.DataFrame({"shift": shift, "state": switching(np.where(shift == "night", 0.5, 0.2))})
    frame.loc[:99, "shift"] = None
    test = mt.homogeneity_test(frame, by="shift")
    assert test.reject and (test.segments, test.nobs) == (1, 3899) and set(test.parts) == {"day", "night"}


def test_in_a_panel_time_is_the_place_in_the_trajectory():
    panel = [switching(np.repeat([0.1, 0.5], 5), seed) for seed in range(300)]
    assert mt.homogeneity_test(panel).evidence.part[0] == "step 6"


def test_an_exact_rule_has_nothing_to_compare():
    test = mt.homogeneity_test(np.tile(["a", "b", "c"], 100))
    assert test.pvalue == 1 and test.evidence.empty and "<html" in test.to_html()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"by": "absent"}, "by: there is no column"),
        ({"by": "one"}, "1 distinct"),
        ({"by": "noise"}, "gather its values into bands"),
        ({"by": "state", "columns": ["state"]}, "also among the columns"),
        ({"order": 100}, "Too few rows"),
    ],
)
def test_what_cannot_be_compared_is_refused(options, message):
    frame = pd.DataFrame({"state": switching(np.full(300, 0.3)), "one": "x"})
    with pytest.raises(mt.DataError, match=message):
        mt.homogeneity_test(frame.assign(noise=np.random.default_rng(0).normal(size=300)), **options)
