"""What `prepare` makes of good data: forms of input, time, trajectories, kinds and redundant columns."""

import numpy as np
import pandas as pd
import pytest

from markov_test.cases.catalogue import MODELS
from markov_test.data.prepare import prepare

pytestmark = pytest.mark.filterwarnings("error")

ROWS = 120
VALUES = np.random.default_rng(0).normal(size=(ROWS, 2))
FRAME = pd.DataFrame(VALUES, columns=["a", "b"])
DAYS = pd.date_range("2023-12-20", periods=ROWS)
MONTHS = pd.date_range("1999-05-01", periods=ROWS, freq="MS")


def lengths(table):
    return np.bincount(table.segment).tolist()


def warned(table, text):
    return any(text in warning for warning in table.doubts + table.warnings)


FORMS = {
    "array": VALUES,
    "frame": FRAME,
    "rows": VALUES.tolist(),
    "dict": {"a": VALUES[:, 0], "b": VALUES[:, 1]},
    "records": FRAME.to_records(index=False),
    "objects": VALUES.astype(object),
    "nullable": FRAME.astype("Float64"),
    "arrow": FRAME.astype("float64[pyarrow]"),
    "list of one": [FRAME],
    "repeated labels": FRAME.set_axis(["a", "a"], axis=1),
    "two-level labels": FRAME.set_axis(pd.MultiIndex.from_product([["p"], ["a", "b"]]), axis=1),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_table(form):
    table = prepare(FORMS[form])
    assert np.array_equal(table.values, VALUES) and lengths(table) == [ROWS]
    assert len(set(table.names)) == 2 and table.kinds == ("continuous",) * 2
    assert not table.warnings + table.doubts and not table.left_out


@pytest.mark.parametrize("form", [np.array, list, tuple, pd.Series, pd.Index, pd.array])
def test_one_variable(form):
    assert np.array_equal(prepare(form(VALUES[:, 0])).values, VALUES[:, :1])


def test_the_table_has_its_own_memory():
    series = VALUES[:, 0].copy()
    series.flags.writeable = False
    assert not np.shares_memory(prepare(series).values, series)


TRAJECTORIES = {
    "arrays": ([VALUES[:50], VALUES[50:51], VALUES[:0], VALUES[51:]], None),
    "frames": ([FRAME[:50], FRAME[50:51][["b", "a"]], FRAME[51:]], None),
    "column": (FRAME.assign(who=np.repeat(["p1", "p2", "p10"], [50, 1, 69])), "who"),
    "index": (FRAME.set_axis(pd.Index(np.repeat([3, 5, 8], [50, 1, 69]), name="who")), "who"),
    "two columns": (FRAME.assign(u=[0] * 51 + [1] * 69, v=[0] * 50 + [1] + [0] * 69), ["u", "v"]),
}


@pytest.mark.parametrize("form", TRAJECTORIES)
def test_trajectories(form):
    data, group = TRAJECTORIES[form]
    table = prepare(data, group=group)
    assert np.array_equal(table.values, VALUES)
    assert lengths(table) == np.bincount(table.trajectory).tolist() == [50, 1, 69]


def test_a_category_has_one_code_in_all_trajectories():
    table = prepare([pd.Series(list("aab"), dtype="category"), pd.Series(list("cbb"), dtype="category")])
    assert table.values[:, 0].tolist() == [1, 1, 0, 2, 0, 0]


def test_ten_thousand_trajectories():
    rng = np.random.default_rng(0)
    sizes = rng.integers(1, 10, 10_000)
    assert lengths(prepare([rng.normal(size=size) for size in sizes])) == sizes.tolist()


def test_a_forgotten_group_is_found():
    assert lengths(prepare(FRAME.assign(episode=np.arange(ROWS) // 30))) == [30] * 4


def test_columns_and_covariates():
    frame = FRAME.assign(action=["left", "right"] * 60, note=np.nan, unused=np.inf)
    table = prepare(frame, columns=["b"], covariates="action")
    assert table.names == ("b", "action") and table.tested.tolist() == [True, False]
    assert lengths(table) == [ROWS] and not table.warnings + table.doubts
    assert prepare(VALUES, covariates=[0]).names == ("x1", "x0")


CLOCKS = {
    "index": FRAME.set_axis(DAYS),
    "column": FRAME.assign(when=DAYS),
    "periods": FRAME.set_axis(MONTHS.to_period("M")),
    "month ends": FRAME.set_axis(MONTHS + pd.offsets.MonthEnd()),
    "quarters": FRAME.set_axis(pd.period_range("1990Q1", periods=ROWS, freq="Q")),
    "ISO text": FRAME.assign(when=DAYS.strftime("%Y-%m-%d")),
    "day first": FRAME.assign(when=DAYS.strftime("%d/%m/%Y")),
    "date objects": FRAME.assign(when=DAYS.date),
    "digits": FRAME.assign(date=DAYS.strftime("%Y%m%d").astype(int)),
    "pieces": FRAME.assign(Year=MONTHS.year, Month=MONTHS.month),
    "years": FRAME.assign(year=1900 + np.arange(ROWS)),
    "seconds": FRAME.assign(time=0.1 * np.arange(ROWS)),
    "durations": FRAME.set_axis(pd.timedelta_range(0, periods=ROWS, freq="s")),
    "summer time": FRAME.set_axis(pd.date_range("2024-03-29", periods=ROWS, freq="h", tz="Europe/London")),
    "jitter": FRAME.set_axis(DAYS + pd.to_timedelta(VALUES[:, 0], unit="h")),
}


@pytest.mark.parametrize("clock", CLOCKS)
def test_time_sorts_the_rows_shows_the_gaps_and_is_not_tested(clock):
    frame = CLOCKS[clock]
    whole = prepare(frame.sample(frac=1, random_state=0))
    assert np.array_equal(whole.values, VALUES) and lengths(whole) == [ROWS]
    holed = prepare(frame.iloc[np.r_[0:40, 41:ROWS]][::-1])
    assert lengths(holed) == [40, 79] and not holed.trajectory.any() and warned(holed, "gap")


def test_weekends_and_holidays_are_not_gaps():
    days = pd.bdate_range("2023-12-01", periods=ROWS + 3).drop(["2023-12-25", "2023-12-26", "2024-01-01"])
    assert lengths(prepare(FRAME.set_axis(days))) == [ROWS]
    assert lengths(prepare(FRAME.set_axis(days).iloc[np.r_[0:40, 50:ROWS]])) == [40, 70]


def test_too_many_absent_business_days_are_not_holidays():
    days = pd.bdate_range("2024-01-01", periods=140)
    assert lengths(prepare(FRAME.set_axis(days[np.arange(140) % 7 < 6]))) == [6] * 20


def test_a_counter_that_skips_is_pointed_out():
    frame = FRAME.assign(visit=np.arange(ROWS))
    assert warned(prepare(frame.drop(50)), "time='visit'") and not warned(prepare(frame), "time='visit'")


def test_one_absent_weekend_in_daily_data_is_a_gap():
    assert lengths(prepare(FRAME.set_axis(DAYS).drop(["2023-12-23", "2023-12-24"]))) == [3, 115]


def test_rows_that_cannot_be_used_are_counted_by_reason():
    frame = FRAME.assign(when=DAYS, who="p")
    frame.loc[10, "a"], frame.loc[20:21, "when"], frame.loc[30:32, "who"] = np.nan, pd.NaT, None
    table = prepare(frame, group="who")
    assert table.left_out == {"with a missing value": 1, "with no time": 2, "with no group": 3}
    assert lengths(table) == [10, 9, 8, 87]


@pytest.mark.parametrize("name", ["No", "Unnamed: 0", "anything"])
def test_a_row_number_is_never_tested(name):
    table = prepare(FRAME.assign(**{name: np.arange(ROWS) + 1}))
    assert table.names == ("a", "b") and warned(table, repr(name))


def test_columns_that_only_look_like_time_are_kept():
    frame = FRAME.assign(T=(10 + 4 * VALUES[::-1, 0]).round(), total=np.exp(VALUES[:, 1]).cumsum())
    table = prepare(frame.assign(hour=np.arange(ROWS) % 24))
    assert table.names == ("a", "b", "T", "total", "hour") and np.array_equal(table.values[:, :2], VALUES)


STATES = np.random.default_rng(1).integers(3, size=ROWS)


@pytest.mark.parametrize(
    "column",
    [STATES, STATES * 1.0, STATES > 0, np.array(list("xyz"))[STATES], pd.Categorical(STATES + 0.5)],
    ids=["codes", "floats", "booleans", "strings", "categories"],
)
def test_categories(column):
    table = prepare(pd.Series(column))
    assert table.kinds == ("categorical",)
    assert np.array_equal(pd.factorize(table.values[:, 0])[0], pd.factorize(pd.Series(column))[0])
    assert (np.diff(np.bincount(table.values[:, 0].astype(int))) <= 0).all()


def test_kinds_override_what_is_inferred():
    table = prepare(pd.DataFrame({"n": STATES * 2}), kinds={"n": "count"})
    assert table.kinds == ("count",) and np.array_equal(table.values[:, 0], STATES * 2)


@pytest.mark.parametrize(
    ("column", "reason"),
    [
        (7.0, "constant"),
        ("Kew", "constant"),
        (np.where(STATES, 1.0, np.nan), "constant"),
        (np.nan, "empty"),
        (None, "empty"),
        (" ", "empty"),
        (FRAME.a, "a duplicate of 'a'"),
        (FRAME.a.mask(FRAME.index == 5), "a duplicate of 'a'"),
        (3 - FRAME.a + 2 * FRAME.b, "a linear function of 'a', 'b'"),
    ],
)
def test_a_redundant_column_is_set_aside_and_costs_no_rows(column, reason):
    table = prepare(FRAME.assign(extra=column))
    assert np.array_equal(table.values, VALUES) and warned(table, f"'extra' is {reason}")


def test_a_covariate_is_not_tested_through_a_variable_that_repeats_it():
    table = prepare(FRAME.assign(cost=2 * FRAME.b), covariates=["b"])
    assert table.names == ("a", "b") and table.tested.tolist() == [True, False]


def test_a_patchy_column_is_named():
    assert warned(prepare(FRAME.assign(b=FRAME.b[:60])), "'b' has the most missing values (60)")


@pytest.mark.parametrize(
    ("name", "kinds", "tested"),
    [
        ("rare_chain", ("categorical",), 1),
        ("absorbing", ("categorical",), 1),
        ("zero_inflated", ("zero_inflated",), 1),
        ("counts", ("count",), 1),
        ("rounded", ("continuous",), 1),
        ("mixed", ("categorical", "continuous", "zero_inflated", "count"), 4),
        ("short_trajectories", ("continuous", "continuous"), 2),
        ("actions", ("continuous", "categorical"), 1),
        ("weekday", ("categorical", "categorical"), 1),
        ("gaps", ("continuous", "continuous"), 2),
        ("clock", ("count", "continuous"), 2),
    ],
)
def test_the_models_of_the_studies_are_read_as_intended(name, kinds, tested):
    model = MODELS[name]
    table = prepare(model.draw(500, np.random.default_rng(0)), **model.options)
    assert (table.kinds, table.tested.sum(), len(table.values)) == (kinds, tested, 500)
