"""Properties of `prepare` on random long tables, against a slow reading of the same rows."""

import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from markov_test.data.prepare import prepare

seeded = settings(max_examples=40, derandomize=True, database=None, deadline=None)


@st.composite
def long_tables(draw):
    """Sorted trajectories of unequal length, with absent steps and missing values."""
    sizes = [80, *draw(st.lists(st.integers(1, 40), max_size=5))]
    absent, missing = draw(st.floats(0, 0.3)), draw(st.floats(0, 0.15))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    rows = sum(sizes)
    frame = pd.DataFrame(
        {
            "unit": np.repeat(np.arange(len(sizes)), sizes),
            "when": np.concatenate([rng.integers(-50, 50) + np.arange(size) for size in sizes]),
            "x": rng.normal(size=rows),
            "state": rng.choice(["a", "b", "c"], rows),
        }
    )
    for name in ("x", "state"):
        frame[name] = frame[name].mask(rng.random(rows) < missing)
    return frame[rng.random(rows) >= absent]


def read(frame):
    return prepare(frame, group="unit", time="when")


def assert_same(one, other):
    assert (one.kinds, one.left_out) == (other.kinds, other.left_out)
    for field in ("values", "segment", "trajectory"):
        assert np.array_equal(getattr(one, field), getattr(other, field))


@seeded
@given(long_tables())
def test_rows_share_a_segment_exactly_when_they_are_neighbours(frame):
    table, complete = read(frame), frame.dropna()
    places = list(zip(complete.unit, complete.when, strict=True))
    cuts = [after != (unit, when + 1) for (unit, when), after in zip(places, places[1:], strict=False)]
    assert table.segment.tolist() == np.cumsum([0, *cuts]).tolist()
    assert np.array_equal(table.values[:, 0], complete.x)
    assert len(table.values) + sum(table.left_out.values()) == len(frame)


@seeded
@given(long_tables(), st.integers(0, 1000))
def test_row_order_and_labels_do_not_matter_and_nothing_is_changed(frame, seed):
    other = frame.assign(state=frame.state.map({"a": "z", "b": "y", "c": "x"}))
    other = other.sample(frac=1, random_state=seed)
    before = other.copy(deep=True)
    assert_same(read(other), read(frame))
    pd.testing.assert_frame_equal(other, before)


@seeded
@given(long_tables())
def test_a_list_is_read_like_a_long_table(frame):
    parts = [part.drop(columns="unit") for _, part in frame.groupby("unit")]
    assert_same(prepare(parts, time="when"), read(frame))


@seeded
@given(long_tables(), st.integers(-200, 200), st.sampled_from(["ms", "min", "h"]))
def test_units_do_not_matter(frame, power, step):
    dates = pd.Timestamp("2024-02-28") + pd.to_timedelta(frame.when, unit=step)
    table, plain = read(frame.assign(x=frame.x * 10.0**power, when=dates)), read(frame)
    assert table.kinds == plain.kinds and np.array_equal(table.segment, plain.segment)
