"""`select_order_by`, with the kernel test, which needs no TensorFlow."""

import numpy as np
import pandas as pd
import pytest

import markov_test as mt

SEARCH = {"min_order": 1, "max_order": 2, "method": "local_polynomial"}


def by(data, group=None, **options):
    return mt.select_order_by(data, group, **SEARCH | {"workers": 1} | options)


@pytest.fixture
def frame():
    """Three drivers, with their rows interleaved."""
    steps = np.arange(300)
    speed = np.random.default_rng(0).standard_normal(300)
    return pd.DataFrame({"driver": np.array(["c", "a", "b"])[steps % 3], "t": steps // 3, "speed": speed})


def test_each_row_is_the_search_of_that_trajectory_alone(frame):
    shuffled = frame.sample(frac=1, random_state=0)
    before = shuffled.copy()
    table = by(shuffled, "driver", time="t", exhaustive=True, seed=3)
    assert shuffled.equals(before) and table.index.name == "driver" and len(table) == 3
    for driver, rows in frame.groupby("driver"):
        alone = mt.select_order(rows.speed.to_numpy(), **SEARCH, exhaustive=True, seed=3)
        assert table.loc[driver, ["pvalue_1", "pvalue_2"]].tolist() == alone.pvalues.tolist()
        assert table.rows[driver] == 100


def test_a_bad_trajectory_gets_its_reason(frame):
    frame.loc[frame.driver == "a", "speed"] = 1.0
    frame.loc[frame.driver == "b", "t"] = 0
    table = by(frame, "driver", time="t")
    assert "constant" in table.reason["a"] and "repeated" in table.reason["b"]
    assert table.pvalue_1.notna().tolist() == [True, False, False] and table.order[["a", "b"]].isna().all()


def test_every_order_rejected_is_a_reason_too():
    x = np.random.default_rng(0).standard_normal(300)
    for t in range(3, 300):
        x[t] += 0.9 * x[t - 3]
    table = by([x])
    assert table.order.isna().all() and table.reason[0] == "Every order from 1 to 2 is rejected."


def test_groups_may_be_several_or_in_the_index_or_called_order(frame):
    frame = frame.rename(columns={"driver": "order"}).assign(half=frame.t // 50)
    table = by(frame.set_index("order"), ["order", "half"], columns=["speed"], max_order=1)
    assert table.index.names == ["order", "half"] and table.rows.tolist() == [50] * 6


def test_rows_without_a_group_are_reported(frame):
    frame.loc[150, "driver"] = None
    with pytest.warns(RuntimeWarning, match="1 row with no group"):
        assert by(frame, "driver", time="t").rows.tolist() == [99, 100, 100]


def test_the_items_of_a_list_need_not_match():
    rng = np.random.default_rng(0)
    table = by([rng.standard_normal((100, 2)), np.empty(0), rng.standard_normal(90)], max_order=1)
    assert table.rows.tolist() == [100, pd.NA, 90] and "empty" in table.reason[1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"group": None}, "pass group='driver'"),
        ({"group": "drivr"}, "Did you mean 'driver'"),
        ({"columns": ["sped"]}, "Did you mean 'speed'"),
        ({"columns": ["driver"]}, "both"),
        ({"kinds": {"speed": "fast"}}, "kinds"),
        ({"min_order": 3}, "min_order"),
        ({"method": "best"}, "method"),
        ({"workers": 0}, "workers"),
    ],
)
def test_a_bad_option_is_an_error_and_not_a_row(frame, options, message):
    with pytest.raises(ValueError, match=message):
        by(frame, **{"group": "driver"} | options)
