"""Data that cannot be tested get an error that names the cause, and are left as they were."""

import numpy as np
import pandas as pd
import pytest

import markov_test as mt
from markov_test.base import limits
from markov_test.data.prepare import prepare

pytestmark = pytest.mark.filterwarnings("error")

VALUES = np.random.default_rng(0).normal(size=(300, 2))
FRAME = pd.DataFrame(VALUES, columns=["flow", "level"])
DAYS = pd.date_range("2024-01-01", periods=300)


def spoilt(value):
    return FRAME.assign(flow=[*FRAME.flow[:7], value, *FRAME.flow[8:]])


REFUSED = {
    "no rows": (FRAME[:0], {}, "empty"),
    "empty list": ([], {}, "empty"),
    "None": (None, {}, "NoneType"),
    "a path": ("flow.csv", {}, "read_table"),
    "four axes": (np.zeros((4, 50, 2, 2)), {}, "4 axes"),
    "ragged": ([*VALUES.tolist(), [3.0]], {}, "differ in length.*item 300"),
    "other width": ([VALUES, VALUES[:, :1]], {}, "Trajectory 1 has 1 columns"),
    "other names": ([FRAME, FRAME.add_prefix("x")], {}, "same columns"),
    "some dated": ([FRAME, FRAME.set_axis(DAYS)], {}, "Date all or none"),
    "infinite": (spoilt(-np.inf), {}, "'flow' has an infinite value in row 7"),
    "infinite text": (spoilt("inf"), {}, "'flow' has an infinite value"),
    "stray word": (spoilt("broken"), {}, "'flow' holds numbers, but row 7 has 'broken'"),
    "identifier": (FRAME.assign(key=[f"k{i}" for i in range(300)]), {}, "'key'.*identifier"),
    "complex": (VALUES + 1j, {}, "complex"),
    "lists in cells": (FRAME.assign(state=VALUES.tolist()), {}, "'state' holds lists"),
    "constants": (np.ones((300, 2)), {}, "nothing to test: 'x0', 'x1' are constant"),
    "all missing": (np.full(300, np.nan), {}, "'x0' is empty"),
    "only a counter": (np.arange(300), {}, "time or row number"),
    "only covariates": (FRAME, {"covariates": ["flow", "level"]}, "nothing to test"),
    "no columns": (FRAME, {"columns": []}, "nothing to test"),
    "never together": (FRAME.assign(flow=FRAME.flow[:99], level=FRAME.level[99:]), {}, "Only 0 of 300"),
    "two roles": (FRAME, {"columns": ["flow"], "covariates": ["flow"]}, "both columns= and covariates="),
    "repeated times": (FRAME.set_axis(DAYS[:150].repeat(2)), {}, "2024-01-01.*group="),
    "two times": (FRAME.assign(start=DAYS, end=DAYS), {}, "'start', 'end'.*time="),
    "words as time": (FRAME.assign(when="soon"), {"time": "when"}, "'when' cannot be the time"),
    "infinite time": (FRAME.assign(t=[*range(299), np.inf]), {}, "'t' cannot be the time"),
    "no group": (FRAME.assign(who=None), {"group": "who"}, "group="),
    "not a count": (FRAME, {"kinds": {"flow": "count"}}, "'flow' cannot be a count"),
    "not numbers": (spoilt("dry"), {"kinds": {"flow": "continuous"}}, "'dry'"),
    "many categories": (FRAME, {"kinds": {"flow": "categorical"}}, "300 categories, and the limit is 200"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_refused(case):
    data, options, message = REFUSED[case]
    before = data.copy(deep=True) if isinstance(data, pd.DataFrame) else None
    with pytest.raises(mt.DataError, match=message):
        prepare(data, **options)
    if before is not None:
        pd.testing.assert_frame_equal(data, before)


@pytest.mark.parametrize("option", ["columns", "covariates", "group", "time", "kinds"])
def test_an_unknown_column_gets_a_suggestion(option):
    with pytest.raises(mt.DataError, match=f"{option}: there is no column 'Flwo'. Did you mean 'flow'"):
        prepare(FRAME, **{option: {"Flwo": "count"} if option == "kinds" else "Flwo"})


@pytest.mark.parametrize("kinds", ["count", ["flow"], {"flow": "real"}, {"flow": float}])
def test_senseless_kinds(kinds):
    with pytest.raises(ValueError, match="kinds"):
        prepare(FRAME, kinds=kinds)


@pytest.mark.parametrize(
    "shape", [(limits.MAX_ROWS + 1, 1), (5, limits.MAX_COLUMNS + 1), (10**6, 999), (10**12, 10**5)]
)
def test_a_limit_is_checked_before_anything_is_copied(shape):
    with pytest.raises(mt.DataError, match="the limit is"):
        prepare(np.broadcast_to(0.0, shape))


def test_a_few_columns_may_be_chosen_from_more_than_the_limit():
    wide = np.random.default_rng(0).normal(size=(30, limits.MAX_COLUMNS + 1))
    assert np.array_equal(prepare(wide, columns=[1000, 3]).values, wide[:, [1000, 3]])
