"""Logs and objects are read by their own libraries' conventions, the same in memory and in a file."""

import io
from types import SimpleNamespace

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr

import markov_test as mt
from markov_test.data.prepare import prepare

pytestmark = pytest.mark.filterwarnings("error")

rng = np.random.default_rng(0)
SEEN = rng.normal(size=(6, 31, 3)).cumsum(axis=1)  # six episodes of 30 steps, with a final observation
ACTED, EARNED = rng.normal(size=(6, 30, 2)), rng.normal(size=(6, 30))
DONE = np.tile(np.arange(30) == 29, (6, 1))
BATCH = {"observations": SEEN[:, :30], "actions": ACTED, "rewards": EARNED}
FLAT = {key: array.reshape(180, *array.shape[2:]) for key, array in BATCH.items()}
BY_STEP = {key: array.swapaxes(0, 1) for key, array in (BATCH | {"dones": DONE}).items()}


def with_dummy(array):
    return np.concatenate([np.zeros_like(array[:1]), array])


def check(table, steps, episodes=6):
    values = table.values.reshape(episodes, steps, -1)
    assert np.bincount(table.segment).tolist() == [steps] * episodes
    assert np.array_equal(values[..., :3], SEEN[:episodes, :steps])
    assert np.array_equal(values[:, :30, -2:], ACTED[:episodes]) and not table.tested[-2:].any()
    if table.rewards:
        assert np.array_equal(values[:, 1:, 3], EARNED[:episodes, : steps - 1])


DICTS = {
    "episodes × steps": (BATCH, 30),
    "episodes × steps, with final observations": (BATCH | {"observations": SEEN}, 31),
    "episodes × steps, with no reward": ({"obs": SEEN[:, :30], "action": ACTED}, 30),
    "steps × environments": (BY_STEP, 30),
    "marks of starts": (FLAT | {"is_first": np.roll(DONE.ravel(), 1)}, 30),
    "successors": (FLAT | {"next_observations": SEEN[:, 1:].reshape(180, 3)}, 30),
    "numbered episodes": (FLAT | {"episode": np.arange(180) // 30}, 30),
    "marks and numbers": (FLAT | {"episode_id": np.arange(180) // 30, "done": DONE.ravel()}, 30),
}


@pytest.mark.parametrize("case", DICTS)
def test_a_dict_and_its_file_agree(case, tmp_path):
    log, steps = DICTS[case]
    np.savez(tmp_path / "log.npz", **log)
    for data in (log, tmp_path / "log.npz", mt.as_table(log)):
        check(prepare(data), steps)


@pytest.mark.parametrize("full", [False, True])
def test_a_buffer_of_stable_baselines(full):
    rings = {
        key: np.roll(array, 7, axis=0) if full else np.concatenate([array, np.zeros_like(array)])
        for key, array in BY_STEP.items()
    }
    size = len(rings["dones"])
    check(prepare(SimpleNamespace(**rings, n_envs=6, buffer_size=size, pos=7 if full else 30, full=full)), 30)


@pytest.mark.parametrize(
    "step",
    [
        lambda t: {"obs": SEEN[0, t], "action": ACTED[0, t]},
        lambda t: {"obs": SEEN[0, t], "action": ACTED[0, t], "reward": EARNED[0, t : t + 1]},
        lambda t: {"observation": {"a": SEEN[0, t, :2], "b": SEEN[0, t, 2]}, "action": list(ACTED[0, t])},
        lambda t: {"obs": (SEEN[0, t, :2], SEEN[0, t, 2:]), "action": ACTED[0, t], "done": t == 29},
    ],
)
def test_a_list_of_steps_with_no_scalar_reward(step):
    check(prepare([step(t) for t in range(30)]), 30, episodes=1)


def test_a_list_of_episodes_of_single_numbers():
    episodes = [
        {"obs": row, "action": rng.normal(size=12)} for row in rng.normal(size=(40, 12)).cumsum(axis=1)
    ]
    assert np.bincount(prepare(episodes).segment).tolist() == [12] * 40


def test_the_dummy_first_row_of_drq(tmp_path):
    episodes = [
        {
            "observation": o,
            "action": with_dummy(a),
            "reward": with_dummy(r)[:, None],
            "discount": np.ones((31, 1)),
        }
        for o, a, r in zip(SEEN, ACTED, EARNED, strict=True)
    ]
    np.savez(tmp_path / "one.npz", **episodes[0])
    check(prepare(episodes), 31)
    check(table := prepare(tmp_path / "one.npz"), 31, episodes=1)
    assert "dummy" in " ".join(table.readings)


@pytest.mark.parametrize("container", [tuple, list])
@pytest.mark.parametrize("cut", [[2], [1, 2]])
def test_observations_in_several_parts(container, cut):
    episodes = [
        SimpleNamespace(observations=container(np.split(o, cut, axis=1)), actions=a, rewards=r)
        for o, a, r in zip(SEEN, ACTED, EARNED, strict=True)
    ]
    check(prepare(SimpleNamespace(episodes=episodes)), 31)


def test_no_key_is_dropped_without_a_word():
    z = rng.normal(size=180)
    assert prepare({"obs": FLAT["observations"][:, 0], "action": FLAT["rewards"], "z": z}).names == (
        "obs",
        "z",
        "action",
    )
    log = FLAT | {"z": z, "infos": {"qpos": rng.normal(size=(180, 2))}, "limits": np.ones(4)}
    table = prepare(log)
    assert "z" not in table.names and "Not used: 'z', 'infos'" in table.warnings[0]
    assert "'limits'" in " ".join(table.readings)
    assert prepare(log, covariates="z").names[-3:] == ("z", "actions[0]", "actions[1]")
    assert prepare(log, columns=["observations", "infos"]).names[3:5] == ("infos.qpos[0]", "infos.qpos[1]")


def test_minari_and_d4rl_in_hdf5(tmp_path):
    h5py = pytest.importorskip("h5py")
    with h5py.File(tmp_path / "minari.hdf5", "w") as file:
        for n in range(6):
            group = file.create_group(f"episode_{2 * n + 4}")  # so that the order of the names is not theirs
            group["observations/_index_0"], group["observations/_index_1"] = SEEN[n, :, :2], SEEN[n, :, 2]
            group["actions"], group["rewards"], group["terminations"] = ACTED[n], EARNED[n], DONE[n]
            group.create_group("infos")
    with h5py.File(tmp_path / "d4rl.hdf5", "w") as file:
        file.update(FLAT | {"timeouts": DONE.ravel(), "infos/qpos": np.ones((180, 9))})
        file.update({"metadata/algorithm": "SAC", "metadata/policy/weight": np.ones((7, 3))})
    check(prepare(tmp_path / "minari.hdf5"), 31)
    check(prepare(tmp_path / "d4rl.hdf5"), 30)
    assert mt.read_table(tmp_path / "d4rl.hdf5", sheet="infos/qpos").shape == (180, 9)


def test_hdf5_does_not_read_other_files(tmp_path):
    h5py = pytest.importorskip("h5py")
    (tmp_path / "other.bin").write_bytes(np.arange(30.0).tobytes())
    with h5py.File(tmp_path / "other.h5", "w") as file:
        file["y"] = np.arange(30.0)
    with h5py.File(saved := io.BytesIO(), "w") as file:
        file["x"], file["link"] = SEEN[0, :30, 0], h5py.ExternalLink(tmp_path / "other.h5", "y")
        file.create_dataset("raw", (30,), "f8", external=[(str(tmp_path / "other.bin"), 0, 240)])
    assert list(mt.read_table(io.BytesIO(saved.getvalue()))) == ["x"]


DATED = pd.DataFrame(SEEN[0], pd.date_range("2020", periods=32, name="day").delete(9), [*"abc"])


@pytest.mark.filterwarnings("ignore")
def test_dask_keeps_its_names_and_its_index():
    frame = pytest.importorskip("dask.dataframe").from_pandas(DATED, npartitions=3)
    for table, names in ((prepare(frame), ("a", "b", "c")), (prepare(frame["b"]), ("b",))):
        assert table.names == names and np.bincount(table.segment).tolist() == [9, 22]


@pytest.mark.parametrize("calendar", ["noleap", "360_day"])
def test_a_climate_model_s_calendar(calendar):
    pytest.importorskip("cftime")
    times = xr.date_range("0001-01-01", periods=32, freq="MS", calendar=calendar, use_cftime=True).delete(9)
    array = xr.DataArray(SEEN[0].T, {"site": [*"abc"], "T": times})
    along = array.rename(T="row").assign_coords(row=range(31), time=("row", times.values))
    for data in (
        array,
        array.to_dataset("site"),
        along,
        array.T.to_pandas(),
        array.T.to_pandas().reset_index(),
    ):
        table = prepare(data)
        assert np.array_equal(table.values, SEEN[0]) and np.bincount(table.segment).tolist() == [9, 22]


def test_integers_of_128_bits():
    column = pl.Series("n", rng.integers(1000, size=50)).cast(pl.Int128)
    for data in (column, column.to_frame(), column.to_frame().lazy()):
        assert prepare(data).values[:, 0].tolist() == column.to_list()
