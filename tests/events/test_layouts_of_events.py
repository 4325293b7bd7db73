"""Every layout of the same cohort gives the same test, and impossible histories are refused by name."""

import numpy as np
import pandas as pd
import pytest

import markov_test as mt
from markov_test.cases.cohorts import NO_RECOVERY, NULLS, cohort, rounded, visited_states
from markov_test.data.prepare import prepare
from markov_test.events.histories import read_cohort
from markov_test.events.layouts import recognise

PLAIN = ["id", "from", "to", "start", "stop"]
RECOVERING = cohort(150, seed=3)[PLAIN]
PROGRESSIVE = cohort(200, seed=4, rates=NO_RECOVERY, first_states=1)[PLAIN]


def at_risk(stays):
    possible = pd.DataFrame({"from": ["well", "well", "ill", "ill"], "next": ["ill", "dead", "well", "dead"]})
    rows = stays.merge(possible)
    rows = rows.assign(status=(rows["to"] == rows["next"]).astype(int), to=rows["next"])
    return rows.drop(columns="next").rename(columns={"start": "Tstart", "stop": "Tstop"})


def survival(stays):
    rows = stays.assign(to=stays["to"].fillna("censor"))
    return rows.set_axis(["id", "istate", "event", "tstart", "tstop"], axis=1)


def changes(stays):
    last = stays.groupby("id").tail(1)
    closing = last.assign(state=last["to"].fillna(last["from"]), time=last["stop"])
    return pd.concat([stays.assign(state=stays["from"], time=stays["start"]), closing])[
        ["id", "time", "state"]
    ]


def spells(stays):
    deaths = stays[stays["to"] == "dead"]
    deaths = deaths.assign(state="dead", start=deaths["stop"], stop=np.nan)
    return pd.concat([stays.assign(state=stays["from"]), deaths])[["id", "state", "start", "stop"]]


def one_row_each(stays):
    first, last = (stays.groupby("id").nth(k).set_index("id") for k in (0, -1))
    columns = {"illtime": first["stop"], "illstat": first["to"].eq("ill").astype(int)}
    return pd.DataFrame(columns | {"deadtime": last["stop"], "deadstat": last["to"].eq("dead")}).reset_index()


def bouts(stays):
    starts = stays.assign(Time=stays["start"], Status="START")
    rows = pd.concat([starts, stays.assign(Time=stays["stop"], Status="STOP")])
    return rows.rename(columns={"id": "Subject", "from": "Behavior"})[
        ["Subject", "Time", "Behavior", "Status"]
    ]


def split(stays):
    middle = (stays["start"] + stays["stop"]) / 2
    return pd.concat([stays.assign(stop=middle, to=None), stays.assign(start=middle)])


def evidence(data, **options):
    """Every z, which does not depend on the order or the names of the states."""
    test = mt.multistate_test(data, landmarks=[2.0, 4.0, 7.0], **options)
    return np.sort(test.evidence["z"].abs())[-1:].tolist() + np.sort(test.landmarks["z"]).tolist()


@pytest.mark.parametrize(
    ("stays", "write", "kind"),
    [
        (RECOVERING, at_risk, "at risk"),
        (RECOVERING, survival, "stays"),
        (RECOVERING, changes, "changes"),
        (RECOVERING, spells, "stays"),
        (RECOVERING, split, "stays"),
        (RECOVERING, lambda stays: stays.fillna({"to": "cens"}), "stays"),
        (RECOVERING, lambda stays: stays.assign(to=stays["to"].fillna(stays["from"])), "stays"),
        (RECOVERING, lambda stays: stays.drop(columns="start").rename(columns={"stop": "time"}), "stays"),
        (rounded(RECOVERING, 2.0), at_risk, "at risk"),
        (PROGRESSIVE, lambda stays: survival(stays).drop(columns="istate"), "intervals"),
        (PROGRESSIVE, one_row_each, "subjects"),
        (rounded(PROGRESSIVE, 1.0), one_row_each, "subjects"),
    ],
)
def test_a_layout_in_any_order_of_rows_gives_the_plain_answer(stays, write, kind):
    table = write(stays).sample(frac=1, random_state=0)
    layout = recognise(table)
    assert (layout.kind, layout.sure) == (kind, True)
    assert evidence(table) == pytest.approx(evidence(stays), abs=1e-6)
    assert evidence(table, **layout.options) == evidence(table)


def test_start_and_stop_events_are_the_stays_but_for_each_last_one():
    stays = NULLS["12 long histories"](0)[PLAIN]
    table = bouts(stays).sample(frac=1, random_state=0)
    assert recognise(table).kind == "bouts"
    ours, plain = read_cohort(table).histories, read_cohort(stays.dropna()).histories
    watched = ours.start < ours.stop
    assert np.allclose(ours.stop[watched], plain.stop) and np.allclose(ours.start[watched], plain.start)
    assert [ours.states[k] for k in ours.to[watched]] == [plain.states[k] for k in plain.to]


def test_columns_of_any_name_can_be_named():
    table = at_risk(RECOVERING).set_axis(list("abcdef"), axis=1)
    named = {"group": "a", "columns": ("b", "c"), "time": ("d", "e"), "status": "f"}
    assert evidence(table, **named) == evidence(at_risk(RECOVERING))
    wide = one_row_each(PROGRESSIVE).set_axis(list("abcde"), axis=1)
    test = mt.multistate_test(wide, time=["b", "d"], status=["c", "e"], columns=["ill", "dead"])
    assert test.by_transition.iloc[-1, :2].tolist() == ["ill", "dead"]
    with pytest.raises(mt.DataError, match="not found among 'a'"):
        mt.multistate_test(table)


@pytest.mark.parametrize("write", [lambda dates: dates, lambda dates: dates.dt.strftime("%Y-%m-%d")])
def test_dates_count_from_each_subjects_entry(write):
    days = rounded(RECOVERING.assign(start=RECOVERING["start"] * 30, stop=RECOVERING["stop"] * 30), 1.0)
    entry = pd.Timestamp("2020-01-01") + pd.to_timedelta(days["id"] * 3, "D")
    dated = days.assign(**{end: write(entry + pd.to_timedelta(days[end], "D")) for end in ("start", "stop")})
    assert mt.multistate_test(dated).landmarks.equals(mt.multistate_test(days).landmarks)
    assert mt.multistate_test(dated, origin="shared").clock == "days since the earliest date"


def test_rounding_errors_neither_break_ties_nor_make_overlaps():
    stays = rounded(RECOVERING, 0.5)
    tenths = stays.assign(start=stays["start"] * 0.1 + 0.2 - 0.2, stop=stays["stop"] / 10)
    since_1970 = stays.assign(start=tenths["start"] + 1.7e9, stop=tenths["stop"] + 1.7e9)
    expected = mt.multistate_test(stays).landmarks["z"].tolist()
    for data in (tenths, since_1970):
        assert mt.multistate_test(data).landmarks["z"].tolist() == pytest.approx(expected)


def test_files_and_foreign_tables_are_read_and_nothing_is_changed(tmp_path):
    import polars as pl

    table = RECOVERING.copy()
    table.to_csv(path := tmp_path / "stays.csv", index=False)
    for data in (table, path, str(path), pl.from_pandas(table), table.set_index("id"), table.to_dict("list")):
        assert evidence(data) == pytest.approx(evidence(RECOVERING))
    pd.testing.assert_frame_equal(table, RECOVERING)


def history(*rows, columns=PLAIN):
    return pd.DataFrame([("P7", *row) for row in rows], columns=columns)


MARKED = ["id", "time", "behavior", "status"]
WIDE = ["id", "illtime", "illstat", "deathtime", "deathstat"]


@pytest.mark.parametrize(
    ("table", "said"),
    [
        (history(("well", "ill", 0, 3), ("ill", None, 2, 5)), "row 1 .*overlaps the one in 'well' in row 0"),
        (history(("well", "ill", 0, 3), ("ill", None, 3, 2)), "row 1 .*stops before it starts"),
        (history(("well", "ill", 0, 3), ("well", "ill", 3, 5)), "row 1 .*left the subject in 'ill'"),
        (history(("well", None, 0, 3), ("ill", "well", 3, 5)), "row 1 .*left the subject in 'well'"),
        (history(("well", "dead", 0, 3), ("ill", None, 4, 5)), "row 1 .*left the subject in 'dead'"),
        (history(("well", "ill", 0, 3), ("ill", None, 0, 5)), "row 1 .*times since the origin"),
        (history(("well", "ill", 0, 3), ("ill", None, 3, None)), "row 1 .*'stop' is empty"),
        (history(("well", "ill", 0, 3), ("ill", None, 3, "soon")), "row 1 .*'stop' is 'soon'"),
        (history(("well", "ill", 0, 3), ("ill", None, 3, np.inf)), "row 1 .*'stop' is 'inf'"),
        (history(("well", "ill", 0, 3), (None, None, 3, 4)), "row 1 .*'from' is empty"),
        (history(("well", "ill", 0, 3, 2), columns=[*PLAIN, "status"]), "row 0 .*'status' is '2'"),
        (history(("a", "b", 0, 3, 1), ("a", "c", 0, 3, 1), columns=[*PLAIN, "status"]), "row 1 .*overlaps"),
        (
            history((0, "a", "START"), (1, "a", "STOP"), (2, "b", "STOP"), columns=MARKED),
            "row 2 .*not started",
        ),
        (history((0, "a", "START"), (1, "a", "START"), (2, "a", "STOP"), columns=MARKED), "row 1 .*again"),
        (
            history((0, "a", "START"), (1, "b", "START"), (2, "b", "STOP"), columns=MARKED),
            "row 0 .*never stops",
        ),
        (history((9, 1, 5, 1), columns=WIDE), "row 0 .*'ill' comes after 'death'"),
        (history((-2, 1, 5, 1), columns=WIDE), "row 0 .*at least 0"),
    ],
)
def test_an_impossible_history_is_refused_with_its_subject_and_row(table, said):
    with pytest.raises(mt.DataError, match=f"Subject P7, {said}"):
        mt.multistate_test(table)


def test_a_gap_after_censoring_may_hide_a_move():
    histories = read_cohort(history(("well", None, 0, 3), ("ill", "dead", 4, 5))).histories
    assert histories.entered.tolist() == [0, 4] and histories.previous.tolist() == [-1, -1]


def test_visits_are_sent_to_the_test_that_suits_them():
    with pytest.raises(mt.DataError, match="look like visits.*gaps='elapsed'"):
        mt.multistate_test(visited_states(0))


def test_series_are_not_taken_for_event_histories():
    rng, steps = np.random.default_rng(0), np.arange(300)
    states, flags = rng.choice(list("abc"), 301), rng.integers(2, size=(2, 300))
    series = [
        visited_states(0),
        pd.DataFrame({"id": steps // 10, "time": steps % 10, "from": states[:-1], "to": states[1:]}),
        pd.DataFrame({"time": steps, "state": np.tile(list("abc"), 100)}),
        pd.DataFrame({"start": steps, "end": steps + 1, "state": states[1:]}),
        pd.DataFrame({"heat": rng.random(300), "heat_status": flags[0]}).assign(
            flow=rng.random(300), flow_status=flags[1]
        ),
        pd.DataFrame(rng.normal(size=(300, 3))),
        pd.DataFrame({"time": steps, "state": list(rng.random((300, 2))), "next_state": [[0, 1]] * 300}),
    ]
    assert [recognise(table) for table in series] == [None] * len(series)


def test_changes_that_do_not_end_as_histories_do_are_a_question():
    stays = NULLS["12 long histories"](0)
    table = stays.rename(columns={"from": "state", "start": "time"})[["id", "time", "state"]]
    layout = recognise(table)
    assert not layout.sure and layout.also_steps
    assert "has no end" in mt.multistate_test(table).readings[0]


@pytest.mark.parametrize("dated", [False, True])
def test_the_hint_for_reading_histories_as_steps_works(dated):
    table = at_risk(RECOVERING)
    if dated:  # one date for all of a subject's rows, which cannot serve as a clock without more options
        table["enrolled"] = pd.Timestamp("2020-01-01") + pd.to_timedelta(table["id"], unit="D")
    with pytest.raises(mt.DataError, match="multistate_test") as refusal:
        prepare(table)
    (options,) = refusal.value.args[0].options
    assert options["layout"] == "long" and ("gaps" in options) == dated
    assert not prepare(table, **options).doubts
