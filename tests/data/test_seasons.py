"""`adjust` against plain regressions, on every form of input."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import markov_test as mt

pytestmark = pytest.mark.filterwarnings("error")

STEP = np.arange(240)
SERIES = np.random.default_rng(0).normal(size=240) + STEP / 20 + 3 * np.sin(2 * np.pi * STEP / 12)


def regression(values, step, trend=0, period=None, harmonics=None):
    """The residuals of one large regression, written straight from the formula."""
    terms = [(step / 100.0) ** power for power in range(trend + 1)]
    if harmonics:
        angles = [2 * np.pi * h * step / period for h in range(1, harmonics + 1)]
        terms += [wave(angle) for angle in angles for wave in (np.cos, np.sin)]
    elif period:
        terms += [step % period == season for season in range(period)]
    design = np.column_stack(terms)
    return values - design @ np.linalg.lstsq(design, values, rcond=1e-10)[0]


@settings(max_examples=40, derandomize=True, database=None, deadline=None)
@given(st.integers(0, 2**32), st.integers(0, 3), st.integers(4, 12), st.sampled_from([None, 1, 2]))
def test_each_group_gets_its_own_regression_through_gaps_and_missing_values(seed, trend, period, harmonics):
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame({"unit": STEP // 140, "when": STEP, "x": SERIES})
    frame["x"] = frame.x.mask(rng.random(240) < 0.05)
    frame = frame.sample(frac=0.9, random_state=rng)
    before, fit = frame.copy(deep=True), {"trend": trend, "period": period, "harmonics": harmonics}
    found = mt.adjust(frame, group="unit", time="when", **fit)
    pd.testing.assert_frame_equal(frame, before)
    pd.testing.assert_frame_equal(found.drop(columns="x"), frame.drop(columns="x"))
    assert found.x.isna().equals(frame.x.isna())
    for _, part in frame.dropna().groupby("unit"):
        expected = regression(part.x.to_numpy(), part.when.to_numpy(), **fit)
        np.testing.assert_allclose(found.x[part.index], expected, atol=1e-7)


@pytest.mark.parametrize("form", [np.array, lambda x: x[:, None], pd.Series, pd.DataFrame])
def test_the_result_has_the_form_of_the_data(form):
    one, several = mt.adjust(form(SERIES), trend=True), mt.adjust([form(SERIES[:99]), form(SERIES)], trend=1)
    for found in (one, several[1]):
        assert type(found) is type(form(SERIES)) and found.shape == form(SERIES).shape
        np.testing.assert_allclose(np.ravel(found), regression(SERIES, STEP, trend=1), atol=1e-9)
    assert len(several[0]) == 99


def test_a_plain_list_comes_back_as_an_array():
    found = mt.adjust(SERIES.tolist(), period=12)
    assert found.shape == (240,)
    np.testing.assert_allclose(found, regression(SERIES, STEP, period=12), atol=1e-9)


def test_a_period_need_not_be_whole():
    fit = {"period": 11.5, "harmonics": 2}
    np.testing.assert_allclose(mt.adjust(SERIES, **fit), regression(SERIES, STEP, **fit), atol=1e-9)


@pytest.mark.parametrize(
    ("period", "step", "season"), [("year", "W", "month"), ("week", "B", "day_of_week"), ("day", "h", "hour")]
)
def test_calendar_means_follow_local_time(period, step, season):
    series = pd.Series(SERIES, pd.date_range("2024-03-27", periods=240, freq=step, tz="Europe/Paris"))
    expected = series - series.groupby(getattr(series.index, season)).transform("mean")
    pd.testing.assert_series_equal(mt.adjust(series, period=period), expected)


def test_only_measurements_and_counts_are_adjusted():
    rng = np.random.default_rng(1)
    frame = pd.DataFrame({"No": STEP, "x": SERIES, "calls": rng.poisson(9, 240), "dose": rng.random(240)})
    frame = frame.assign(sky=rng.choice(["sun", "fog"], 240), rain=np.maximum(rng.normal(size=240), 0))
    found = mt.adjust(frame, trend=1, covariates=["dose"])
    assert [name for name in frame if not found[name].equals(frame[name])] == ["x", "calls"]
    forced = mt.adjust(frame, trend=1, columns=["rain"], kinds={"rain": "continuous"})
    assert [name for name in frame if not forced[name].equals(frame[name])] == ["rain"]


def test_an_exact_fit_leaves_no_rounding_noise_to_be_tested():
    assert not mt.adjust(1e6 + np.sin(2 * np.pi * STEP / 12), period=12, harmonics=1).any()


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (SERIES, {}, "Say what to remove"),
        (SERIES, {"trend": -1}, "trend must be"),
        (SERIES, {"trend": "linear"}, "trend must be"),
        (SERIES, {"period": 1}, "period must be"),
        (SERIES, {"period": np.nan}, "period must be"),
        (SERIES, {"period": "month"}, "'year', 'week', 'day'"),
        (SERIES, {"period": 365.25}, "needs harmonics"),
        (SERIES, {"harmonics": 2}, "needs a period"),
        (SERIES, {"period": 4, "harmonics": 3}, "at most half"),
        (SERIES, {"period": "year"}, "needs dates"),
        (SERIES, {"period": 100}, "at least 500 rows, and there are 240"),
        (SERIES > 5, {"trend": 1}, "nothing to adjust"),
        (np.append(SERIES, np.inf), {"trend": 1}, "infinite"),
    ],
)
def test_refused(data, options, message):
    with pytest.raises(ValueError, match=message):
        mt.adjust(data, **options)
