"""`self_check`: its counting, its words and its errors. The kernel test keeps it quick."""

import json

import numpy as np
import pytest

import markov_test as mt
from markov_test.data.table import Table
from markov_test.questions import self_check as checking

QUICK = {"method": "local_polynomial", "workers": 1}


@pytest.fixture
def series():
    """A series of order 2."""
    x = np.random.default_rng(0).standard_normal(300)
    for t in range(2, len(x)):
        x[t] += 0.7 * x[t - 2]
    return x


def test_the_simulated_series_lose_the_memory_of_the_data(series):
    assert mt.markov_test(series, 1, method="local_polynomial").pvalue < 0.01
    check = mt.self_check(series, 1, replications=30, **QUICK)
    assert len(check.pvalues) == 30 and check.false_alarms <= 7
    assert check.interval[0] <= check.rate < check.interval[1]
    assert "cannot see" in check.summary() and len(check.plot().lines) == 2
    assert json.loads(json.dumps(check.to_dict())) == check.to_dict()
    assert mt.self_check(series, 1, replications=30, **QUICK) == check


def test_false_alarms_and_failures_are_both_told(series, monkeypatch):
    # Series that do keep their memory stand in for a test that rejects too often.
    tables = [Table.of_series(series)] * 5 + [Table.of_series(series[:9])]
    monkeypatch.setattr(checking, "simulate", lambda *arguments: tables)
    check = mt.self_check(series, 1, replications=6, **QUICK)
    words = " ".join(check.summary().split())
    assert check.rate == 1 and "too many" in words and "1 more could not be tested" in words

    del tables[:5]
    with pytest.raises(mt.DataError, match="None of the simulated series"):
        mt.self_check(series, 1, replications=1, **QUICK)


@pytest.mark.parametrize(
    ("options", "message"),
    [({"replications": 0}, "replications"), ({"order": -1}, "order"), ({"order": 1, "alpha": 2}, "alpha")],
)
def test_bad_options(series, options, message):
    with pytest.raises(ValueError, match=message):
        mt.self_check(series, **options, **QUICK)


def test_data_that_cannot_be_tested_get_the_usual_error(series):
    with pytest.raises(mt.DataError, match="Too few rows"):
        mt.self_check(series[:12], **QUICK)
