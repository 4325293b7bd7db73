"""Where the data show which reading is meant it is taken, and every hint works when it is followed."""

import io

import numpy as np
import pandas as pd
import pytest

import markov_test as mt
from markov_test.data.prepare import prepare

rng = np.random.default_rng(0)
CODES = rng.choice(2, (80, 12), p=[0.7, 0.3]).cumsum(axis=1) % 3
CHAINS = np.array([*"ABC"])[(CODES + rng.integers(3, size=(80, 1))) % 3]
RAGGED = [row[: 3 + number * 7 % 10].tolist() for number, row in enumerate(CHAINS)]
WALKS = (rng.normal(size=(80, 12)).cumsum(axis=1) + 4 * rng.normal(size=(80, 1))).round(3)
SUBJECT, STEP = np.divmod(np.arange(960), 12)


def pieces(table):
    """The first column, with labels in place of codes, segment by segment."""
    column, name = table.values[:, 0], table.names[0]
    column = np.array(table.labels[name])[column.astype(int)] if name in table.labels else column
    return [piece.tolist() for piece in np.split(column, np.flatnonzero(np.diff(table.segment)) + 1)]


def both_ways(frame, index=False, **options):
    """The table of a frame, after checking that it is the same from a file by either reader."""
    table, text = prepare(frame, **options), frame.to_csv(index=index)
    for again in (mt.read_table(io.StringIO(text)), pd.read_csv(io.StringIO(text))):
        assert pieces(prepare(again, **options)) == pieces(table)
    assert pieces(prepare(mt.as_table(frame, **options))) == pieces(table)
    return table


def hints(data, **options):
    """The options that a refusal or the doubts offer, after checking that each is a complete reading."""
    try:
        messages = prepare(data, **options).doubts
    except mt.DataError as error:
        messages = error.args
    offered = [hint for message in messages for hint in message.options if ... not in hint.values()]
    for hint in offered:
        assert not prepare(data, **options | hint).doubts
    return offered


@pytest.mark.parametrize("name", ["ptnum", "ID", "Subject_No", "k", "nummer"])
@pytest.mark.parametrize("values", [CHAINS, WALKS], ids=["states", "numbers"])
@pytest.mark.parametrize("label", [int, "p{}".format], ids=["numbered", "named"])
def test_subjects_in_blocks(name, values, label):
    table = both_ways(pd.DataFrame({name: [*map(label, SUBJECT + 100)], "x": values.ravel()}))
    assert pieces(table) == values.tolist() and not table.doubts
    assert table.read_as == f"80 subjects ({name}), 12 steps each, of 'x'"


def test_the_subjects_can_be_refused():
    frame = pd.DataFrame({"id": SUBJECT, "x": WALKS.ravel()})
    for data in (frame, mt.as_table(frame, group=[])):
        table = prepare(data, group=[] if data is frame else None)
        assert table.names == ("id", "x") and not table.segment.any() and not table.doubts
    assert hints(frame, columns=["x", "id"]) == [{"group": "id", "columns": ["x"]}]


def test_sessions_within_subjects():
    frame = pd.DataFrame({"id": SUBJECT // 4, "session": SUBJECT % 4, "x": WALKS.ravel()})
    assert pieces(both_ways(frame)) == WALKS.tolist()


def test_blocks_that_nothing_explains_are_refused_with_both_readings():
    frame = pd.DataFrame({"k": SUBJECT, "x": rng.normal(size=960)})
    with pytest.raises(mt.DataError, match="one block"):
        prepare(frame)
    assert hints(frame) == [{"group": "k"}, {"group": []}]


@pytest.mark.parametrize("seed", range(5))
def test_a_running_total_is_a_variable(seed):
    rng = np.random.default_rng(seed)
    events = rng.random(900) < 0.15
    for other in (events * 1, rng.normal(size=900).cumsum(), (events * rng.normal(size=900)).cumsum()):
        table = prepare(pd.DataFrame({"total": events.cumsum(), "other": other}))
        assert table.names == ("total", "other") and not table.segment.any()


def test_differences_keep_the_subjects_that_the_levels_showed():
    changes = mt.adjust(pd.DataFrame({"k": SUBJECT, "x": WALKS.ravel()}), difference=1)
    np.testing.assert_allclose(pieces(prepare(changes)), np.diff(WALKS), atol=1e-12)


@pytest.mark.parametrize("time", ["year", "wave", "date"])
def test_a_panel_sorted_by_time(time):
    when = pd.to_datetime((2000 + STEP).astype(str)) if time == "date" else 2000 + STEP
    frame = pd.DataFrame({time: when, "firm": SUBJECT, "x": WALKS.ravel()}).sort_values([time, "firm"])
    assert pieces(both_ways(frame)) == WALKS.tolist()


def test_variables_one_under_the_other_are_not_pooled_unasked():
    days = pd.date_range("2020", periods=320)
    frame = pd.DataFrame({"date": [*days] * 3, "series_id": np.repeat([*"abc"], 320), "x": WALKS.ravel()})
    with pytest.raises(mt.DataError, match="Times are repeated"):
        prepare(frame)
    assert hints(frame) == [{"group": "series_id"}]


DATES = pd.Timestamp("2021-03-01") + pd.to_timedelta(SUBJECT, "D")
DIARIES = {
    "dates": {"date": DATES, "beep": STEP + 1},
    "numbered days": {"day": SUBJECT + 1, "prompt_no": STEP},
    "several people": {"id": SUBJECT // 20, "dayno": SUBJECT % 20, "beepno": STEP + 1},
}


@pytest.mark.parametrize("case", DIARIES)
def test_a_diary_has_a_trajectory_for_each_day(case):
    table = both_ways(pd.DataFrame(DIARIES[case] | {"mood": WALKS.ravel()}))
    assert pieces(table) == WALKS.tolist() and table.names == ("mood",) and not table.doubts


@pytest.mark.parametrize("name", ["n", "slot", "period", "wave", "step"])
def test_a_counter_within_dates_gets_the_diary_among_its_readings(name):
    frame = pd.DataFrame({"date": DATES, name: STEP + 1, "mood": WALKS.ravel()})
    assert {"group": "date", "time": name} in hints(frame)
    assert pieces(prepare(frame, group="date", time=name)) == WALKS.tolist()


def moves(before, after, values=CHAINS, **others):
    who, when = np.divmod(np.arange(880), 11)
    columns = {"ID": who, "Time": when, before: values[:, :-1].ravel(), after: values[:, 1:].ravel()}
    return pd.DataFrame(columns | others)


@pytest.mark.parametrize(
    "names", [("From", "To"), ("state", "next_state"), ("source", "target"), ("fromState", "toState")]
)
@pytest.mark.parametrize("values", [CHAINS, WALKS], ids=["states", "numbers"])
def test_a_row_for_each_move(names, values):
    frame = moves(*names, values)
    for data, options in ((frame, {}), (frame, {"group": "ID"}), (frame.sample(frac=1, random_state=0), {})):
        table = both_ways(data, **options)
        assert sorted(pieces(table)) == sorted(values.tolist()) and table.names == names[:1]
    assert len(prepare(frame, layout="long").names) == len(prepare(frame, columns=names).names) == 2


def test_moves_with_no_subjects_and_with_actions():
    frame = moves("state", "next_state", WALKS, action=rng.normal(size=880)).drop(columns=["ID", "Time"])
    table = both_ways(frame, covariates="action")
    assert pieces(table) == WALKS.tolist() and table.names == ("state", "action")


def test_a_lag_added_on_purpose_stays():
    series = pd.Series(WALKS.ravel())
    assert prepare(pd.DataFrame({"x": series, "x_lag": series.shift()})).names == ("x", "x_lag")


@pytest.mark.parametrize("values", [CHAINS, WALKS, CODES % 2], ids=["states", "numbers", "binary"])
@pytest.mark.parametrize(
    "index", [range(1941, 2021), [f"site {n}" for n in range(80)]], ids=["years", "names"]
)
def test_columns_numbered_from_one(values, index):
    table = both_ways(pd.DataFrame(values[:, 1:], index, range(1, 12)), index=True)
    assert np.array_equal(pieces(table), values[:, 1:].astype(str if table.labels else float))


def test_numbered_sensors_stay_variables():
    assert len(prepare(pd.DataFrame(WALKS.cumsum(axis=0), columns=range(1, 13))).names) == 12


@pytest.mark.parametrize("code", ["0", "-1", "99", "%", "*", "PAD", "<pad>"])
@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("side", ["end", "start"])
def test_padding(code, header, side):
    fill = [[code] * (12 - len(row)) for row in RAGGED]
    rows = [row + pad if side == "end" else pad + row for row, pad in zip(RAGGED, fill, strict=True)]
    frame = pd.DataFrame(rows, columns=[f"t{n}" for n in range(1, 13)])
    table = (
        both_ways(frame)
        if header
        else prepare(mt.read_table(io.StringIO(frame.to_csv(None, index=False, header=False))))
    )
    assert pieces(table) == RAGGED


def test_a_zero_that_could_be_a_state_stays_with_a_doubt():
    rows = np.where(np.arange(12) < np.array([*map(len, RAGGED)])[:, None], CODES + 1, 0)
    frame = pd.DataFrame(rows, columns=[f"t{n}" for n in range(12)])
    (doubt,) = prepare(frame).doubts
    followed = prepare(mt.read_table(io.StringIO(frame.to_csv(index=False)), **doubt.options[0]))
    assert [*map(len, pieces(followed))] == [*map(len, RAGGED)] and not followed.doubts


NUMBERED = [[str("ABC".index(state) + 1) for state in row] for row in RAGGED]
PREAMBLES = [
    "% Kinds:\n\nhome news shop\n\n% Visits:\n\n",
    "// export\nA log of visits in 2020\n",
    "home news shop\n",
]


@pytest.mark.parametrize("preamble", PREAMBLES)
@pytest.mark.parametrize("mark", [" ", ","])
def test_sequences_under_a_preamble(preamble, mark):
    text = preamble + "".join(mark.join(row) + " \n" for row in NUMBERED)
    assert pieces(prepare(mt.read_table(io.StringIO(text)))) == NUMBERED


@pytest.mark.parametrize("between", [":\n", ": ", ":\t"])
@pytest.mark.parametrize("mark", ["|", ", ", " > ", ";"])
def test_named_sequences(between, mark):
    rows = [[{"A": "self groom", "B": "walk", "C": "rest"}[state] for state in row] for row in CHAINS[:9]]
    text = "".join(f"# day: {n}\n\nbird {n}{between}{mark.join(row)}\n\n" for n, row in enumerate(rows))
    assert pieces(prepare(mt.read_table(io.StringIO(text)))) == rows


@pytest.mark.parametrize(
    "spelling", ["%d.%m.%y", "%m/%d/%y", "%d %b %Y", "%Y%m%d", "%d.%m.%Y %H:%M", "%b-%y"]
)
def test_dates_mean_the_same_from_a_file_and_from_a_frame(spelling):
    months = pd.date_range("2015-01-01", periods=80, freq="MS")
    table = both_ways(pd.DataFrame({"date": months.strftime(spelling), "x": WALKS[:, 0]})[::-1])
    assert (table.dates == months).all() and pieces(table) == [WALKS[:, 0].tolist()]


def test_numbers_mean_the_same_from_a_file_and_from_a_frame():
    written = (
        pd.Series(WALKS[:, 0]).map("{:.3f} €".format).str.replace(".", ",").mask(lambda x: x.index == 9, "-")
    )
    assert pieces(both_ways(written.to_frame("x").assign(y=WALKS[:, 1]))) == [
        [*WALKS[:9, 0]],
        [*WALKS[10:, 0]],
    ]


def test_a_hint_for_a_file_is_complete():
    text = "day,a,b\n01/02/2020,1.5,err\n01/03/2020,off,2.5\n01/04/2020,2.5,3.5\n01/05/2020,3.5,1\n"
    with pytest.raises(mt.DataError) as refusal:
        mt.read_table(io.StringIO(text))
    assert (offered := refusal.value.args[0].options)
    for hint in offered:
        assert len(mt.read_table(io.StringIO(text), **hint)) == 4


def test_a_hint_that_does_not_parse_is_not_given():
    frame = pd.DataFrame({"key": [f"k{n}" for n in range(80)], "x": WALKS[:, 0]})
    assert hints(frame) == [{"columns": ["x"]}]


def visits(seed, matters=True):
    """A chain in continuous time that is seen at uneven visits, or one that takes a step at each."""
    rng = np.random.default_rng(seed)
    waits = rng.exponential(size=(80, 12)) + 0.01
    states = rng.poisson(0.5 * waits if matters else 0.5, waits.shape).cumsum(axis=1) % 3
    return pd.DataFrame({"id": SUBJECT, "months": waits.cumsum(axis=1).ravel(), "state": states.ravel()})


@pytest.mark.parametrize("seed", range(3))
def test_uneven_visits_are_offered_the_elapsed_time(seed):
    assert hints(visits(seed)) == hints(visits(seed), gaps="ignore") == [{"gaps": "elapsed"}]
    assert hints(visits(seed, matters=False)) == [{"gaps": "elapsed"}, {"gaps": "ignore"}]
    assert not prepare(visits(seed, matters=False), gaps="ignore").doubts


def test_the_elapsed_time_runs_to_the_next_usable_row():
    frame = visits(0).assign(state=lambda frame: frame.state.mask(frame.index == 3))
    table = prepare(frame, gaps="elapsed")
    assert table.names == ("state", "elapsed") and table.tested.tolist() == [True, False]
    assert table.segment[-1] == 79
    expected = np.diff(frame.dropna().months[:11])
    np.testing.assert_allclose(table.values[:10, 1] / table.values[0, 1], expected / expected[0], rtol=1e-3)
    with pytest.raises(mt.DataError, match="needs a time"):
        prepare(WALKS[:, 0], gaps="elapsed")


def test_event_histories_are_sent_to_their_own_test():
    stop = rng.exponential(size=(80, 12)).cumsum(axis=1)
    states = rng.integers(1, 3, (80, 13)).cumsum(axis=1) % 3
    columns = {
        "from": states[:, :-1],
        "to": states[:, 1:],
        "start": np.c_[np.zeros(80), stop[:, :-1]],
        "stop": stop,
    }
    stays = pd.DataFrame({"id": SUBJECT} | {name: values.ravel() for name, values in columns.items()})
    with pytest.raises(mt.DataError, match="multistate_test"):
        prepare(stays)
    assert "multistate_test" in prepare(stays, columns=["from"]).doubts[0]
    assert not prepare(stays, columns=["from"], layout="long").doubts


def test_a_path_is_read_as_a_file(tmp_path):
    frame = pd.DataFrame({"who": SUBJECT, "x": WALKS.ravel(), "spoilt": ["broken", *range(959)]})
    frame.to_csv(path := tmp_path / "walks.csv", sep=";", decimal=",", index=False)
    assert pieces(prepare(path, group="who", columns=["x"])) == WALKS.tolist()
    assert mt.adjust(path, difference=1, group="who", columns=["x"]).x.count() == 880
    with pytest.raises(mt.DataError, match="'broken'"):
        prepare(path)


def test_a_counter_that_starts_again_marks_the_trajectories():
    assert pieces(both_ways(pd.DataFrame({"step": STEP, "x": WALKS.ravel()}))) == WALKS.tolist()


@pytest.mark.parametrize("labels", [["Jan 2020", "Feb 2020", "Mar 2020"], ["1.13.10", "1.14.11", "2.15.12"]])
def test_labels_that_look_like_dates_stay_labels(labels):
    frame = pd.DataFrame({"x": WALKS.ravel(), "label": np.array(labels)[CODES.ravel()]})
    table = prepare(frame, covariates="label")
    assert pieces(table) == [WALKS.ravel().tolist()] and sorted(table.labels["label"]) == sorted(labels)


@pytest.mark.parametrize(
    "top, options", [("", {"sep": ";", "decimal": ","}), ("sep=,\n", {}), ("Walks,,\n", {})]
)
def test_a_frame_that_pandas_misread_is_sent_to_read_table(top, options):
    frame = pd.DataFrame({"a": CODES[:, 5], "b": CODES[:, 11], "x": WALKS[:, 0] + 0.0005})
    text = top + frame.to_csv(index=False, **options)
    with pytest.raises(mt.DataError, match="mt.read_table"):
        prepare(pd.read_csv(io.StringIO(text)))
    assert pieces(prepare(mt.read_table(io.StringIO(text)))) == pieces(prepare(frame))
