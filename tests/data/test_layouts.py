"""Data as people hold them give the table of the same values in a plain long frame."""

from collections import namedtuple
from types import SimpleNamespace

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr

import markov_test as mt
from markov_test.data.prepare import prepare

pytestmark = pytest.mark.filterwarnings("error")

rng = np.random.default_rng(0)
PANEL = rng.normal(size=(30, 12)).cumsum(axis=1).round(3)
STATES = np.array(["low", "mid", "high"])[rng.choice([0, 1], (60, 12), p=[0.7, 0.3]).cumsum(axis=1) % 3]
RAGGED = [row[: 3 + number % 9].tolist() for number, row in enumerate(STATES)]
NAMES = [f"unit {number}" for number in range(30)]
MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
YEARS = pd.Index(range(1990, 2020), name="Year")
DAYS = pd.date_range("2024-01-01", periods=30, name="date")


def cells(table):
    """The first column, with labels in place of codes, segment by segment."""
    column, name = table.values[:, 0], table.names[0]
    column = np.array(table.labels[name])[column.astype(int)] if name in table.labels else column
    return [piece.tolist() for piece in np.split(column, np.flatnonzero(np.diff(table.segment)) + 1)]


def read(data, **options):
    """The table of `data`, after checking that `as_table` leads to the very same one."""
    table, long = prepare(data, **options), mt.as_table(data, **options)
    for again in (prepare(long), prepare(long, **options)):
        for field in ("values", "segment", "trajectory", "tested"):
            assert np.array_equal(getattr(table, field), getattr(again, field))
        for field in ("names", "kinds", "labels", "rewards", "readings", "left_out", "doubts"):
            assert getattr(table, field) == getattr(again, field)
    return table


def wide(headers, values=PANEL, **others):
    return pd.concat([pd.DataFrame(others), pd.DataFrame(values, columns=list(headers))], axis=1)


WIDE = {
    "time1": wide((f"time{t}" for t in range(1, 13)), id=range(30)),
    "t_0": wide(f"t_{t}" for t in range(12)),
    "Wave 1": wide((f"Wave {t}" for t in range(1, 13)), sex=["f", "m"] * 15, age=PANEL[:, 0]),
    "years": wide(range(2000, 2012), Region=NAMES),
    "years, newest first": wide(map(str, range(2011, 1999, -1)), PANEL[:, ::-1], Region=NAMES),
    "World Bank": wide((f"{y} [YR{y}]" for y in range(2000, 2012)), Name=NAMES, Indicator=["GDP"] * 30),
    "R's years": wide(f"X{y}" for y in range(1950, 2010, 5)),
    "stem and year": wide(f"inc{y}" for y in range(1980, 1992)).set_axis(NAMES),
    "dates": wide(pd.date_range("2020-01-25", periods=12), place=NAMES),
    "short dates": wide(f"{d.month}/{d.day}/20" for d in pd.date_range("2020-01-25", periods=12)),
    "quarters": wide(pd.period_range("2020Q1", periods=12, freq="Q").astype(str)),
    "digits": wide(pd.period_range("2020-08", periods=12, freq="M").strftime("%Y%m")),
    "R's months": wide(pd.period_range("1993-07", periods=12, freq="M").strftime("%b.%y")),
    "financial years": wide(f"{y}-{y % 100 + 1:02}" for y in range(2005, 2017)),
    "months, no year": wide(MONTHS, shop=NAMES),
    "with a date of entry": wide(
        (f"visit{t}" for t in range(12)), entry=DAYS[0] + pd.to_timedelta(np.arange(30) ** 2, "D")
    ),
}


@pytest.mark.parametrize("case", WIDE)
def test_times_in_the_headers(case):
    table = read(WIDE[case])
    assert cells(table) == PANEL.tolist() and len(table.names) == 1 and not table.warnings + table.doubts
    assert "30 rows as a trajectory" in table.readings[0]
    assert len(prepare(WIDE[case].select_dtypes("number"), layout="long").values) == 30


def test_padding_is_dropped_and_a_hole_cuts():
    frame = wide((f"time{t}" for t in range(12)), STATES).astype(object)
    frame.iloc[0, :2] = frame.iloc[0, 10:] = frame.iloc[1, 4] = None
    table = read(frame)
    assert cells(table)[:3] == [STATES[0, 2:10].tolist(), STATES[1, :4].tolist(), STATES[1, 5:].tolist()]
    assert table.left_out == {"with a missing value": 1}


def test_two_variables_and_a_covariate_of_each_subject():
    headers = [f"{name}_wave{t}" for name in ("pulse", "mood") for t in range(12)]
    frame = wide(headers, np.hstack([PANEL, np.sin(PANEL)]), sex=["f", "m"] * 15)
    table = read(frame, covariates="sex")
    assert table.names == ("pulse", "mood", "sex")
    assert np.array_equal(table.values.T, [PANEL.ravel(), np.sin(PANEL).ravel(), np.arange(360) // 12 % 2])


def test_several_indicators_are_not_pooled_in_silence():
    frame = wide(range(2000, 2012), **{"Country": NAMES[:15] * 2, "Indicator Name": ["a"] * 15 + ["b"] * 15})
    assert "'Indicator Name'" in read(frame).doubts[0]


SERIES = rng.normal(size=720).round(3)
GERMAN = "Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez".split()  # noqa: SIM905
CONTINUED = {
    "months": wide(MONTHS, SERIES[:360].reshape(30, 12), Year=YEARS).assign(Annual=PANEL[:, 0]),
    "newest first": wide(MONTHS, SERIES[:360].reshape(30, 12), Year=YEARS)[::-1],
    "German": wide(GERMAN, SERIES[:360].reshape(30, 12), Jahr=YEARS),
    "from October": wide(MONTHS[9:] + MONTHS[:9], SERIES[:360].reshape(30, 12), Year=YEARS),
    "a pivot": pd.DataFrame(SERIES[:360].reshape(30, 12), YEARS, range(1, 13)),
    "quarters": wide(["Q1", "Q2", "Q3", "Q4"], SERIES[:120].reshape(30, 4), year=YEARS),
    "hours": wide((f"h{h}" for h in range(1, 25)), SERIES.reshape(30, 24), date=DAYS),
    "clock": wide((f"{h:02}:00" for h in range(24)), SERIES.reshape(30, 24), date=DAYS),
    "weekdays": wide(
        DAYS[:7].day_name(), SERIES[:210].reshape(30, 7), week=pd.date_range("2024", periods=30, freq="7D")
    ),
    "days": pd.Series(SERIES[:366], pd.date_range("2024", periods=366))
    .pipe(lambda s: s.groupby([s.index.year, s.index.month, s.index.day]).first())
    .unstack()
    .rename_axis(["year", "month"])
    .add_prefix("d"),
}


@pytest.mark.parametrize("case", CONTINUED)
def test_rows_that_continue_one_another(case):
    table = read(CONTINUED[case])
    assert len(table.values) >= 120 and cells(table) == [SERIES[: len(table.values)].tolist()]
    assert len(table.values) in (120, 210, 360, 366, 720) and not table.warnings + table.doubts


def test_months_across_for_several_stations():
    frame = wide(MONTHS, SERIES.reshape(60, 12), station=np.repeat(["a", "b"], 30), Year=[*YEARS] * 2)
    assert cells(read(frame)) == cells(read(frame, group="station")) == SERIES.reshape(2, 360).tolist()


WALKS = rng.normal(size=(200, 4)).cumsum(axis=0)
LONG = {
    "sensors": wide((f"sensor{j}" for j in range(4)), WALKS),
    "temperatures": wide((f"T{j}" for j in range(1, 5)), WALKS),
    "forecasts": wide((f"day{j}" for j in range(1, 5)), WALKS).set_axis(pd.date_range("2020", periods=200)),
    "tickers": wide(["1925", "1928", "1963", "2002"], WALKS),
    "people": wide(["jan", "may", "april", "tom"], WALKS),
}


@pytest.mark.parametrize("case", LONG)
def test_headers_that_only_resemble_times(case):
    table = read(LONG[case])
    assert np.array_equal(table.values, WALKS)
    assert any("layout='wide'" in text for text in table.doubts) == (case in ("temperatures", "forecasts"))
    assert not read(LONG[case], layout="long").doubts


@pytest.mark.parametrize(
    "data",
    [STATES.tolist(), STATES, wide((f"s{j}" for j in range(12)), STATES, id=range(60))],
    ids=["lists", "array", "numbered"],
)
def test_shared_states_that_depend_on_their_neighbours_show_a_wide_table(data):
    assert cells(read(data)) == cells(read(data, layout="wide")) == STATES.tolist()


def test_measurements_with_no_sign_in_their_headers_get_advice_that_works():
    assert {"layout": "wide"} in prepare(PANEL).doubts[0].options
    assert cells(read(PANEL, layout="wide")) == PANEL.tolist()


def test_naming_the_columns_keeps_a_table_long_unless_it_is_said_to_be_wide():
    chosen = ["time1", "time2", "time3"]
    assert np.array_equal(prepare(WIDE["time1"], columns=chosen).values, PANEL[:, :3])
    assert cells(read(WIDE["time1"], columns=chosen, layout="wide")) == PANEL[:, :3].tolist()
    assert cells(read(PANEL, covariates=[0], layout="wide")) == PANEL[:, 1:].tolist()


def test_numbered_firms_beside_the_year_are_not_months():
    frame = pd.DataFrame({"year": YEARS.repeat(10), "k": np.arange(300) % 10 + 1, "x": SERIES[:300]})
    with pytest.raises(mt.DataError, match="group='k'"):
        prepare(frame, columns="x")


def test_a_wide_table_may_have_more_columns_than_the_limit():
    values = rng.normal(size=(3, 1500))
    with pytest.raises(mt.DataError, match="layout='wide'"):
        prepare(values)
    assert cells(read(values, layout="wide")) == values.tolist()


def joined(mark):
    return [mark.join(path) for path in RAGGED]


PATHS = {
    **{mark: joined(mark) for mark in (" > ", ">", "->", " → ", ",", "-", " ", "|")},
    "beside other columns": pd.DataFrame({"user": range(60), "path": joined(" > "), "spent": SERIES[:60]}),
    "lists": RAGGED,
    "lists in cells": pd.Series(RAGGED, name="visits"),
    "lists as text": pd.Series(map(str, RAGGED)),
    "polars lists": pl.DataFrame({"path": RAGGED}),
}


@pytest.mark.parametrize("case", PATHS)
def test_paths(case):
    table = read(PATHS[case])
    assert cells(table) == RAGGED and len(table.names) == 1 and "60 sequences" in table.readings[0]


def test_letters():
    words = ["".join(rng.choice(list("ACGT"), size)) for size in (300, 200)]
    assert cells(read(words)) == [list(word) for word in words]
    assert cells(read(words[0])) == [list(words[0])]
    assert cells(read("0110", layout="paths")) == [list("0110")]


@pytest.mark.parametrize(
    "labels",
    [["Home > Pots > Iron", "Home > Tools > Saws"], ["a>b", "b>a"], ["<5", ">5"], ["rain, fog, hail", "sun"]],
)
def test_labels_that_only_resemble_paths(labels):
    column = rng.choice(labels, 100).tolist()
    assert cells(read(column)) == [column]


def test_an_array_of_trajectories():
    cube = rng.normal(size=(12, 40, 2)).cumsum(axis=1)
    table = read(cube)
    assert np.array_equal(table.values, prepare(list(cube)).values) and table.segment[-1] == 11
    assert "12 trajectories × 40 steps" in table.readings[0] and not table.warnings + table.doubts
    for turned in (cube.swapaxes(0, 1), cube.swapaxes(1, 2)):
        assert np.array_equal(read(turned).values, table.values)
        assert mt.adjust(turned, trend=1).shape == turned.shape
    assert "swapaxes(1, 0)" in prepare(cube.swapaxes(0, 1).cumsum(axis=1)).doubts[0]
    np.testing.assert_allclose(mt.adjust(cube, trend=1), mt.adjust(list(cube), trend=1))


DATED = pd.DataFrame(WALKS[:, :2], pd.date_range("2020", periods=201, name="time").delete(70), ["a", "b"])
ARRAY = xr.DataArray(DATED.to_numpy(), {"time": DATED.index, "series": ["a", "b"]})
FOREIGN = {
    "DataArray": ARRAY,
    "time last": ARRAY.T,
    "Dataset": ARRAY.to_dataset(name="y"),
    "Dataset of series": ARRAY.to_dataset("series"),
    "numbers as time": ARRAY.assign_coords(time=np.delete(np.arange(201) / 4, 70)).rename(time="draw").T,
    "a coordinate of another name": ARRAY.rename(time="row").assign_coords(
        row=range(200), when=("row", DATED.index)
    ),
    "polars": pl.from_pandas(DATED.reset_index()),
    "lazy": pl.from_pandas(DATED.reset_index()).lazy(),
    "Arrow": pa.table(DATED.reset_index()),
    "Arrow days": DATED.reset_index().astype({"time": "date32[pyarrow]"}),
    "Arrow durations": DATED.set_axis(pd.Index(DATED.index - DATED.index[0], dtype="duration[s][pyarrow]")),
    "before 1677": DATED.set_axis(DATED.index.to_numpy("datetime64[s]") - np.timedelta64(200_000, "D")),
    "old text": DATED.set_axis((DATED.index.to_numpy("datetime64[D]") - 200_000).astype(str)),
    "old periods": DATED.set_axis(pd.period_range("1500-01", periods=201, freq="M").delete(70)),
}


@pytest.mark.parametrize("case", FOREIGN)
def test_other_containers_and_times(case):
    table = read(FOREIGN[case])
    assert table.names == ("a", "b") and np.array_equal(table.values, DATED)
    assert np.bincount(table.segment).tolist() == [70, 130]


@pytest.mark.parametrize(
    "form", [pl.from_pandas, pa.table, lambda frame: frame.to_dict("list"), lambda frame: frame.to_xarray()]
)
def test_a_list_of_other_containers(form):
    parts = [DATED[:50].reset_index(drop=True), DATED[50:].reset_index(drop=True)]
    table = read([form(part) for part in parts])
    assert np.array_equal(table.values, DATED) and np.bincount(table.trajectory).tolist() == [50, 150]


def test_a_dimension_of_trajectories():
    for table in (read(ARRAY, group="series"), read(ARRAY.rename(series="chain"))):
        assert np.array_equal(table.values[:, 0], DATED.T.to_numpy().ravel()) and table.trajectory[-1] == 1


# Twenty episodes of 12 steps, with a final observation.
SEEN, ACTED, EARNED = rng.normal(size=(20, 13, 2)), rng.integers(2, size=(20, 12)), rng.normal(size=(20, 12))
LAST = np.tile(np.arange(12) == 11, 20)
FLAT = {"observations": SEEN[:, :12].reshape(-1, 2), "actions": ACTED.ravel(), "rewards": EARNED.ravel()}
LOG = pd.DataFrame(FLAT["observations"], columns=["x", "y"]).assign(
    action=ACTED.ravel(), reward=EARNED.ravel()
)
ROLES = {"covariates": "action", "rewards": "reward"}
EPISODES = [
    {"observations": o, "actions": a, "rewards": r} for o, a, r in zip(SEEN, ACTED, EARNED, strict=True)
]
OBJECTS = [SimpleNamespace(**episode, terminations=LAST[:12], id=7) for episode in EPISODES]
Step = namedtuple("Step", "state action reward done")
HALF = np.arange(240) < 120
LOGS = {
    "done": (LOG.assign(done=LAST), ROLES | {"ends": "done"}),
    "two marks": (LOG.assign(a=LAST & HALF, b=1 * (LAST & ~HALF)), ROLES | {"ends": ["a", "b"]}),
    "own steps": (LOG.assign(done=LAST, step=np.arange(240) % 12), ROLES | {"ends": "done"}),
    "newest first": (LOG.assign(done=LAST, t=range(240))[::-1], ROLES | {"ends": "done"}),
    "D4RL": (FLAT | {"terminals": LAST & HALF, "timeouts": LAST & ~HALF, "infos": {}}, {}),
    "D4RL with options": (FLAT | {"terminals": LAST}, {"columns": "observations", "ends": "terminals"}),
    "successors": (FLAT | {"next_observations": SEEN[:, 1:].reshape(-1, 2)}, {}),
    "steps": ([Step(*step) for step in zip(*FLAT.values(), LAST, strict=True)], {}),
    "final: dicts": (EPISODES, {}),
    "final: objects": (OBJECTS, {}),
    "final: data set": (SimpleNamespace(iterate_episodes=lambda: iter(OBJECTS)), {}),
    "final: nested": (
        [
            e | {"observations": {"x": e["observations"][:, 0], "y": e["observations"][:, 1]}}
            for e in EPISODES
        ],
        {},
    ),
}


@pytest.mark.parametrize("case", LOGS)
def test_episodes(case):
    data, options = LOGS[case]
    table, steps = read(data, **options), 13 if case.startswith("final") else 12
    assert table.tested.tolist() == [True, True, True, False] and table.rewards == table.names[2:3]
    assert np.bincount(table.segment).tolist() == [steps] * 20
    values = table.values.reshape(20, steps, 4)
    assert np.array_equal(values[:, :, :2], SEEN[:, :steps])
    assert np.array_equal(values[:, 1:, 2], EARNED[:, : steps - 1])
    assert np.array_equal(np.array(table.labels[table.names[3]], int)[values[:, :12, 3].astype(int)], ACTED)


def test_a_reward_never_crosses_a_cut_and_one_only_at_the_end_is_set_aside():
    log = LOG.assign(done=LAST, x=LOG.x.mask(LOG.index == 5))
    assert read(log, ends="done", **ROLES).values[6:11, 2].tolist() == EARNED[0, 6:11].tolist()
    assert read(log, ends="done", gaps="ignore", **ROLES).values[5, 2] == EARNED[0, 4]
    table = read(log.assign(reward=1.0 * LAST), ends="done", **ROLES)
    assert not table.rewards and "'reward' is constant but for the last rows" in table.warnings[0]


def test_events_in_order_of_time_with_ties():
    when = DAYS[0] + pd.to_timedelta(rng.exponential(size=(60, 12)).cumsum(axis=1).round().ravel(), "D")
    log = pd.DataFrame({"case": np.arange(720) // 12, "activity": STATES.ravel(), "when": when})
    with pytest.raises(mt.DataError, match="gaps='ignore'"):
        prepare(log, group="case")
    for frame in (log, log[::-1], log.sort_values("when", kind="stable")):
        table = read(frame, group="case", gaps="ignore")
        assert cells(table) == STATES.tolist() and "same time" in table.warnings[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"layout": "tall"}, "layout must be"),
        ({"gaps": None}, "gaps must be"),
        ({"ends": "x"}, "must be true on the last row"),
        ({"rewards": "reward", "covariates": "reward"}, "both rewards= and covariates="),
        ({"rewards": "rewrad"}, "Did you mean 'reward'"),
        ({"columns": [], "rewards": "reward"}, "nothing to test"),
    ],
)
def test_senseless_options(options, message):
    with pytest.raises(ValueError, match=message):
        prepare(LOG, **options)


def test_as_table_is_a_copy_and_leaves_an_ordinary_table_as_it_is():
    before = DATED.copy()
    table = mt.as_table(before)
    pd.testing.assert_frame_equal(table, DATED)
    table.iloc[0, 0] = 99
    assert before.equals(DATED) and not before.attrs


def test_a_table_that_has_lost_its_trajectories_says_so():
    assert "'trajectory' told" in prepare(mt.as_table(RAGGED)[["state"]]).doubts[0]


def test_adjust_gives_a_wide_table_back_long():
    found = mt.adjust(CONTINUED["months"], period="year")
    values = SERIES[:360].reshape(30, 12)
    np.testing.assert_allclose(cells(prepare(found))[0], (values - values.mean(axis=0)).ravel(), atol=1e-12)


@pytest.mark.parametrize(
    ("data", "options", "rows"),
    [
        (wide(range(1900, 1960), SERIES[:180].reshape(3, 60), place=[*"abc"]), {}, [60] * 3),
        (SERIES[:180].reshape(3, 60, 1), {}, [60] * 3),
        (LOG.assign(done=LOG.index == 99), {"ends": "done", "columns": "x"}, [100, 140]),
    ],
)
def test_an_order_for_each_trajectory_of_any_form(data, options, rows):
    found = mt.select_order_by(data, max_order=0, method=mt.LocalPolynomial(draws=19), workers=1, **options)
    assert found.rows.fillna(0).tolist() == rows, found.reason.tolist()
