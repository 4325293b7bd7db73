"""`markov_test` and `select_order`: options, the search, and what a call leaves alone."""

import json
import os
import pickle
import random
import subprocess
import sys
import threading

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import markov_test as mt
from markov_test.methods.outcome import Outcome
from markov_test.questions import running as api

SERIES = lfilter([1], [1, -0.1, -0.7], np.random.default_rng(0).normal(size=300))  # of order 2
BAD_OPTIONS = {
    "method": ["best", None, mt.Paper],
    "max_lag": [1, 2.5, 10**9],
    "alpha": [0, 1, 5, float("nan"), "0.05"],
    "seed": [-1, None, 0.5],
    "progress": ["yes"],
}


@pytest.fixture
def script(monkeypatch):
    """Replace the method by a script of statistics by order, against the draws 0 to 98."""

    def use(*statistics):
        def run(table, order, settings, max_lag, seed, alpha):
            if order >= len(statistics):
                raise mt.DataError("Too few rows.")
            return Outcome(statistics[order], np.arange(99.0), 100, (order + 1, order + 9))

        monkeypatch.setattr(api, "run", run)

    return use


@pytest.mark.parametrize("call", [mt.markov_test, mt.select_order])
@pytest.mark.parametrize("name", BAD_OPTIONS)
def test_a_senseless_option_is_named_before_the_data_are_read(call, name):
    for value in BAD_OPTIONS[name]:
        with pytest.raises(ValueError, match=f"^{name} must"):
            call(None, **{name: value})


@pytest.mark.parametrize("value", [-1, 1.5, True, "1", None, 10**6])
def test_a_senseless_order_is_named(value):
    for call, name in (
        (mt.markov_test, "order"),
        (mt.select_order, "max_order"),
        (mt.select_order, "min_order"),
    ):
        if (name, value) != ("max_order", None):  # which is its default
            with pytest.raises(ValueError, match=f"^{name} "):
                call(SERIES, **{name: value})


def test_exhaustive_must_be_true_or_false():
    with pytest.raises(ValueError, match="exhaustive must be True or False"):
        mt.select_order(SERIES, exhaustive="no")


@pytest.mark.parametrize("call", [mt.markov_test, mt.select_order])
@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (SERIES[:8], {}, r"at least \d+|\d+ .*needed|needs \d+"),
        (pd.DataFrame({"flow": np.r_[SERIES, np.inf]}), {}, "flow.*infinite"),
        (np.ones((100, 2)), {}, "constant|varies"),
        (pd.DataFrame({"flow": SERIES}), {"columns": ["flwo"]}, "flwo"),
    ],
    ids=["short", "infinite", "constant", "unknown column"],
)
def test_data_that_cannot_be_tested(call, data, options, message):
    with pytest.raises(mt.DataError, match=message):
        call(data, **options)


@pytest.mark.parametrize(
    ("options", "order", "tried"),
    [
        ({}, 2, [0, 1, 2]),
        ({"max_order": 1}, None, [0, 1]),
        ({"min_order": 3}, 4, [3, 4]),
        ({"max_order": 4, "exhaustive": True}, 2, [0, 1, 2, 3, 4]),
        ({"alpha": 0.02}, 1, [0, 1]),
    ],
)
def test_the_search_stops_at_the_first_order_not_rejected(script, options, order, tried):
    script(100, 95, 50, 100, 50)  # p = 0.01, 0.05, 0.5, 0.01, 0.5
    found = mt.select_order(SERIES, **options)
    assert found.order == order and list(found.pvalues.index) == list(found.results) == tried
    assert not found.warnings


def test_a_search_that_runs_out_of_rows_keeps_what_it_found(script):
    script(100, 100)
    found = mt.select_order(SERIES)
    assert found.order is None and list(found.results) == [0, 1]
    assert found.warnings == ("Order 2 and above could not be tested. Too few rows.",)
    assert mt.OrderResult.from_dict(found.to_dict()) == found


def test_a_level_out_of_reach_is_warned_about(script):
    script(100)
    result = mt.markov_test(SERIES, 0, alpha=0.001)
    assert not result.reject and "cannot reject at level 0.001" in result.warnings[0]


def test_a_statistic_that_is_not_finite(script):
    script(np.inf, np.nan)
    assert json.loads(json.dumps(mt.markov_test(SERIES, 0).to_dict(), allow_nan=False))["pvalue"] == 0.01
    with pytest.raises(mt.DataError, match="not a number"):
        mt.markov_test(SERIES, 1)


def test_the_result_records_the_call_and_the_data(script):
    script(50, 50)
    frame = pd.DataFrame({"flow": SERIES + np.arange(300) / 10, "gate": SERIES[::-1] > 0})
    frame.loc[100, "flow"] = np.nan
    options = {
        "method": mt.Paper(pairs=7),
        "max_lag": np.int64(4),
        "alpha": np.float32(0.25),
        "seed": np.int8(3),
    }
    result = mt.markov_test(frame, np.int64(1), covariates=["gate"], **options)
    assert mt.Paper(**result.settings) == mt.Paper(pairs=7) and result.method == "paper"
    assert (result.order, result.max_lag, result.alpha, result.seed) == (1, 4, 0.25, 3)
    assert (result.rows, result.segments, result.covariates) == (299, 2, ("gate",))
    assert any("trend in 'flow'" in warning for warning in result.warnings)
    assert mt.TestResult.from_dict(json.loads(json.dumps(result.to_dict()))) == result


def test_the_bar_is_shown_on_request_and_leaves_no_thread(script, capsys):
    script(100, 50)
    mt.select_order(SERIES)
    assert capsys.readouterr() == ("", "")
    mt.select_order(SERIES, progress=True)
    shown = capsys.readouterr()
    assert "Testing orders" in shown.err and not shown.out
    assert not any("tick" in thread.name for thread in threading.enumerate())


@pytest.mark.parametrize(
    "method",
    [
        mt.Adaptive(),
        mt.Paper(pairs=50, samples=20, components=(1,)),
        mt.Forest(pairs=50, trees=10, depths=(4,), leaves=(10,)),
        mt.LocalPolynomial(draws=199),
    ],
    ids=lambda method: method.name,
)
def test_each_method_is_repeatable_and_changes_nothing(method):
    def global_state():
        return random.getstate(), pickle.dumps(np.random.get_state())  # noqa: NPY002

    mt.markov_test(SERIES, method=method)  # imports may draw numbers of their own
    frame = pd.DataFrame({"flow": SERIES})
    original, state = frame.copy(), global_state()
    result = mt.markov_test(frame, method=method, seed=5)
    assert global_state() == state and frame.equals(original)

    random.random(), np.random.random()  # noqa: NPY002
    assert mt.select_order(frame, 1, min_order=1, method=method, seed=5).results[1] == result
    other = mt.markov_test(frame, method=method, seed=6)
    drawn = method.name != "local_polynomial"  # whose null distribution is a grid of normal quantiles
    assert np.array_equal(other.null_distribution, result.null_distribution) != drawn

    draws = result.null_distribution
    assert result.pvalue == (1 + np.sum(draws >= result.statistic)) / (1 + method.draws)
    assert result.evidence.pvalue.is_monotonic_increasing and f"{method.name}, " in result.summary(
        details=True
    )
    assert mt.TestResult.from_dict(json.loads(json.dumps(result.to_dict(), allow_nan=False))) == result


FRESH_PROCESS = """
import json, sys
import markov_test as mt
heavy = {"tensorflow", "matplotlib", "sklearn", "distributed", "scipy.stats"} & set(sys.modules)
assert not heavy, heavy
print(json.dumps(mt.markov_test(json.load(sys.stdin)).to_dict()))
"""


def test_a_fresh_process_is_light_quiet_and_agrees():
    environment = {name: value for name, value in os.environ.items() if not name.startswith("TF_")}
    done = subprocess.run(
        [sys.executable, "-c", FRESH_PROCESS],
        input=json.dumps(SERIES.tolist()),
        env=environment,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (0, "")
    result = mt.TestResult.from_dict(json.loads(done.stdout))
    assert result.reject and result == mt.markov_test(SERIES)
