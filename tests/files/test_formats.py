"""`read_table` on files that are not plain tables: sequences, NumPy's arrays and molecular simulations."""

import pickle
import re

import numpy as np
import pandas as pd
import pytest
from saving import read, said, saved

import markov_test as mt
from markov_test.data.prepare import prepare

rng = np.random.default_rng(0)
LENGTHS = [9, 1, 14, 3, 25, 6, 2, 11, 17, 8, 5, 12]
WORDS = [rng.choice(["rest", "feed", "groom"], length).tolist() for length in LENGTHS]
NUMBERS = [rng.integers(1, 5, length).tolist() for length in LENGTHS]
FLOATS = [rng.normal(size=length).round(4).tolist() for length in LENGTHS]


def sequences(frame):
    return [
        list(states) for _, states in frame.groupby(said(frame)["group"], sort=False, observed=True)["state"]
    ]


def padded(rows):
    return pd.DataFrame([row + [None] * (25 - len(row)) for row in rows])


def lines(rows, mark=","):
    return "".join(mark.join(map(str, row)) + "\n" for row in rows)


RAGGED = {
    **{
        f"separator {mark!r}": lambda rows, mark=mark: lines(rows, mark)
        for mark in (",", ", ", ";", "\t", " ")
    },
    "titled": lambda rows: "behaviour\n" + lines(rows),
    "comments and blank lines": lambda rows: "# one a line\n" + lines(rows).replace("\n", "\n\n"),
    "padded": lambda rows: lines([row + [""] * (25 - len(row)) for row in rows]),
    "padded by R": lambda rows: lines([row + ["NA"] * (25 - len(row)) for row in rows]),
    "named": lambda rows: "id,states\n" + lines([[f"s{n}", *row] for n, row in enumerate(rows)]),
    "numbered": lambda rows: lines([[n, *row] for n, row in enumerate(rows)]),
    "excel": lambda rows: saved(padded(rows).to_excel, header=False, index=False),
}


@pytest.mark.parametrize("rows", [WORDS, NUMBERS, FLOATS], ids=["words", "numbers", "floats"])
@pytest.mark.parametrize("name", RAGGED)
def test_rows_of_different_lengths_are_sequences(name, rows):
    frame = read(RAGGED[name](rows))
    assert sequences(frame) == rows and "layout='long'" in said(frame)["notes"][0]


@pytest.mark.parametrize("lengths", [[8000], [6000, 7000], [6000, 6000], [30, 40, 50]])
def test_a_few_long_rows(lengths):
    rows = [rng.choice(["sun", "rain"], length).tolist() for length in lengths]
    assert sequences(read(lines(rows))) == rows


@pytest.mark.filterwarnings("ignore:Lines such as")
def test_layout_settles_what_the_rows_are():
    assert read(RAGGED["padded"](NUMBERS), layout="long").shape == (12, 25)
    with pytest.raises(mt.DataError, match="layout='paths'"):
        read("1,2\n2,1,1\n1,1\n")
    assert sequences(read("1,2\n2,1,1\n1,1\n", layout="paths")) == [[1, 2], [2, 1, 1], [1, 1]]
    assert said(read("1,2\n2,1\n1,1\n", layout="wide")) == {"layout": "wide"}


def test_a_stray_word_in_a_sequence_is_found_by_its_row():
    with pytest.raises(mt.DataError, match="row 13 has 'oops'"):
        read(lines([*FLOATS, [0.5, "oops", 1.5]]))


@pytest.mark.parametrize("seed", range(5))
def test_tables_with_missing_cells_stay_tables(seed):
    rng = np.random.default_rng(seed)
    numbers = pd.DataFrame(rng.integers(0, 4, (60, 6)))
    late = numbers.mask(np.arange(60)[:, None] < 10 * np.arange(6))
    holed = numbers.mask(rng.random((60, 6)) < 0.3)
    for table in (
        late,
        holed,
        holed.map(lambda code: "abcd"[int(code)], na_action="ignore"),
        padded(WORDS).add_prefix("t"),
    ):
        named = isinstance(table.columns[0], str)
        assert read(table.to_csv(index=False, header=named)).shape[1] == table.shape[1]


@pytest.mark.parametrize("header", ["path\n", "customer journey\n", ""])
@pytest.mark.parametrize("mark", [" > ", ">", " -> ", " → ", "-"])
@pytest.mark.parametrize("rows", [WORDS, [row[:3] for row in WORDS if len(row) > 2], WORDS[1:], NUMBERS])
def test_paths_stay_whole_in_their_cells(header, mark, rows):
    text = lines(rows, mark)
    assert read(header + text).iloc[:, 0].tolist() == text.splitlines()


def test_paths_of_digits_keep_every_digit():
    assert read("id,path\n1,0010\n2,110\n3,01011\n", layout="paths")["path"].tolist() == [
        "0010",
        "110",
        "01011",
    ]


DNA = ["".join(rng.choice(list("ACGT"), length)) for length in (150, 97, 200)]


def wrapped(text):
    return "".join(text[start : start + 60] + "\n" for start in range(0, len(text), 60))


@pytest.mark.parametrize(
    "text, expected",
    [
        (DNA[0], DNA[:1]),
        ("bases\n" + wrapped(DNA[0]), DNA[:1]),
        ("\n".join(DNA), DNA),
        ("\n".join(text[:60] for text in DNA), [text[:60] for text in DNA]),
        ("0010110101110100010101\n", ["0010110101110100010101"]),
        ("".join(f">seq{n} made up, {n}\n{wrapped(text)}\n" for n, text in enumerate(DNA)), DNA),
        ("".join(f">same\r\n{text.lower()}\r\n" for text in DNA), DNA),
        (";old style\n>protein\nMKN--LV\nNR*\n", ["MKNLVNR"]),
    ],
)
def test_letters(text, expected):
    assert ["".join(states) for states in sequences(read(text))] == expected


def test_unknown_bases_are_missing():
    frame = read(f">one\n{DNA[0]}NN{DNA[1]}\n")
    assert np.flatnonzero(frame["state"].isna()).tolist() == [150, 151]
    assert "(2 in all)" in said(frame)["notes"][-1]


CUBE = rng.normal(size=(3, 20, 2))


@pytest.mark.parametrize("array", [CUBE[0], CUBE[0, :, 0], np.asfortranarray(CUBE[0]), CUBE[0].astype(">f4")])
@pytest.mark.parametrize("write", [np.save, np.savez, np.savez_compressed])
def test_one_array(write, array):
    frame = read(saved(write, array))
    np.testing.assert_array_equal(frame, array.reshape(20, -1))
    assert frame.columns[0] == "x0" and not frame.attrs


def test_arrays_keep_their_names():
    expected = {"t": [0, 1, 2], "sky": ["sun", "fog", "sun"], "v_0": [1, 3, 5], "v_1": [2, 4, 6]}
    arrays = {
        "t": np.arange(3),
        "sky": np.array([b"sun", b"fog", b"sun"]),
        "v": np.arange(1, 7).reshape(3, 2),
    }
    record = np.array(list(zip(*arrays.values(), strict=True)), [("t", int), ("sky", "U3"), ("v", int, 2)])
    for content in (saved(np.savez, **arrays, dt=0.1), saved(np.save, record)):
        assert read(content).to_dict("list") == expected
    assert list(read(saved(np.savez, np.arange(20), CUBE[0, :, 0]))) == ["arr_0", "arr_1"]


@pytest.mark.parametrize(
    "content, options, expected",
    [
        (saved(np.save, CUBE), {}, CUBE),
        (saved(np.savez, *CUBE), {}, CUBE),
        (saved(np.savez, run1=CUBE[0], run2=CUBE[1, :7]), {}, [CUBE[0], CUBE[1, :7]]),
        (saved(np.savez, x=CUBE[..., :1], y=CUBE[..., 1]), {}, CUBE),
        (saved(np.savez, x=CUBE, settings=np.ones(4)), {"sheet": "x"}, CUBE),
        (saved(np.save, CUBE[..., 0]), {"layout": "wide"}, CUBE[..., :1]),
    ],
    ids=range(6),
)
def test_trajectories(content, options, expected):
    frame = read(content, **options)
    found = frame.set_index(said(frame)["group"]).groupby(level=0)
    assert [part.to_numpy().tolist() for _, part in found] == [part.tolist() for part in expected]


def test_logged_episodes():
    done = np.arange(20) % 5 == 4
    log = {"observations": CUBE[0], "actions": CUBE[1], "rewards": CUBE[2, :, 0], "terminals": done * 1.0}
    frame = read(saved(np.savez, **log, physics=CUBE[1], timeouts=done & False))
    np.testing.assert_array_equal(frame.iloc[:, :6].astype(float), np.column_stack(list(log.values())))
    roles = {
        "covariates": ["actions_0", "actions_1"],
        "rewards": ["rewards"],
        "ends": ["terminals", "timeouts"],
    }
    assert roles.items() <= said(frame).items() and "physics_0" in said(frame)["unused"]
    assert read(saved(np.savez, obs=CUBE[0], episode_starts=np.roll(done, 1)))["episode_ends"].tolist() == [
        *done
    ]


def test_episodes_with_a_last_observation():
    done = np.tile(np.arange(19) == 18, (3, 1))
    frame = read(saved(np.savez, observations=CUBE, actions=CUBE[:, 1:, 0], terminations=done))
    np.testing.assert_array_equal(frame[["observations_0", "observations_1"]], CUBE.reshape(60, 2))
    assert np.flatnonzero(frame["actions"].isna()).tolist() == [19, 39, 59]
    assert not frame["terminations"].any() and frame["trajectory"].nunique() == 3


class Marks:
    """An object that makes a file if it is unpickled."""

    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return self.path.touch, ()


def test_nothing_is_unpickled(tmp_path):
    objects = np.array([Marks(tmp_path / "mark")])
    for content in (saved(np.save, objects), saved(np.savez, x=CUBE, y=objects), pickle.dumps(objects)):
        with pytest.raises(mt.DataError, match="could run code"):
            read(content)
    assert not (tmp_path / "mark").exists()
    pickle.loads(content)
    assert (tmp_path / "mark").exists()


ROWS = "".join(f" {2 * n:.3f} {x:.3f} {y:.3f}\n" for n, (x, y) in enumerate(CUBE[0]))
FIELDS = "#! FIELDS time phi psi\n#! SET min_phi -pi\n"
GRACE = (
    '# gmx, 2024\n@    title "Angles"\n@    xaxis  label "Time (ps)"\n@    yaxis  label "(rad)"\n@TYPE xy\n'
)
LEGENDS = '@ s0 legend "phi"\n@ s1 legend "psi"\n'
CURVES = "&\n".join("".join(f"{2 * n} {x:.3f}\n" for n, x in enumerate(curve)) for curve in CUBE[0].T)


@pytest.mark.parametrize(
    "text",
    [
        FIELDS + ROWS,
        FIELDS + ROWS + " 40.000 0.1",
        FIELDS
        + ROWS[: ROWS.index(" 20.000")]
        + " 20 9 9\n 22 9 9\n"
        + FIELDS
        + ROWS[ROWS.index(" 20.000") :],
        FIELDS + ROWS + " 40.000 0.123 0.4",
        *(
            FIELDS + ROWS[: ROWS.index(" 22.000") - cut] + end + FIELDS + ROWS[ROWS.index(" 16.000") :]
            for cut, end in ((2, ""), (9, ""), (9, "\n"))
        ),
        GRACE + LEGENDS + ROWS + "&\n",
        GRACE + LEGENDS + CURVES,
    ],
    ids=[
        "COLVAR",
        "cut short",
        "resumed",
        "cut in a number",
        "killed in a number",
        "killed",
        "killed at a space",
        "xvg",
        "one curve below the other",
    ],
)
def test_simulations(text):
    frame = read(text)
    assert frame.pop(said(frame)["time"]).tolist() == list(range(0, 40, 2))
    assert frame.to_dict("list") == dict(zip(("phi", "psi"), CUBE[0].T.round(3).tolist(), strict=True))


@pytest.mark.parametrize("start, spelling", [(0, "{:.2f}"), (100_000, "{:g}")])
def test_times_that_repeat_from_rounding(start, spelling):
    times = start + np.arange(60) * (0.4 if start else 0.004)
    rows = "".join(
        f"{spelling.format(time)} {x:.4f}\n" for time, x in zip(times, CUBE[..., 0].ravel(), strict=True)
    )
    table = prepare(read(GRACE + rows))
    assert table.values[:, 0].tolist() == CUBE[..., 0].ravel().round(4).tolist() and not table.segment.any()


def test_runs_in_one_file_are_trajectories():
    frame = read(2 * (FIELDS + ROWS))
    assert frame[said(frame)["group"]].tolist() == [0] * 20 + [1] * 20


def test_an_x_axis_that_is_no_time():
    frame = read('@ xaxis label "Residue"\n@ yaxis label "RMSF (nm\\S2\\N)"\n1 0.5\n2 0.25\n')
    assert list(frame) == ["Residue", "RMSF (nm2)"] and not frame.attrs


@pytest.mark.parametrize(
    "content, message",
    [
        (saved(np.save, CUBE)[:-9], "damaged"),
        (saved(np.save, CUBE)[:30], "damaged"),
        (saved(np.save, CUBE[None]), "Reshape it"),
        (saved(np.save, np.zeros((2, 6000))), "layout='wide'"),
        (saved(np.save, np.zeros(0)), "no rows"),
        (saved(np.savez, x=CUBE[0], settings=np.ones(4)), "'x' (20) and 'settings' (4) differ in length"),
        (FIELDS, "no rows"),
        (FIELDS + "0 1\n" + ROWS, "Row 3 has 2 cells"),
        (FIELDS + ROWS + "#! FIELDS time d\n1 2\n", "fields change"),
        (GRACE + CURVES + "40 1\n", "differ in their times"),
        (">one\nACGT\nAC3T\n", "holds '3'"),
    ],
    ids=lambda value: value[-20:] if isinstance(value, str) else "bytes",
)
def test_bad_files_are_refused_with_the_cause(content, message):
    with pytest.raises(mt.DataError, match=re.escape(message)):
        read(content)
