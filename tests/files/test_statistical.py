"""Files of R, Stata, SPSS and SAS keep their factors and their dates."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from saving import read, saved

import markov_test as mt
from markov_test.data.prepare import prepare

FROM_R = Path(__file__).parent / "from_r"  # written by make.R there
STEPS = np.arange(1, 31)
TABLE = pd.DataFrame(
    {
        "day": pd.date_range("2020-01-01", periods=30),
        "mood": pd.Categorical(np.array(["low", "mid", "high"])[STEPS**2 % 7 % 3], ["low", "mid", "high"]),
        "x": np.where(STEPS == 5, np.nan, STEPS**2 % 11 / 4),
    }
)


def check(frame, categories=True):
    assert (frame["day"] == TABLE["day"]).all()
    np.testing.assert_array_equal(frame["x"], TABLE["x"])
    assert frame["mood"].tolist() == TABLE["mood"].tolist()
    assert isinstance(frame["mood"].dtype, pd.CategoricalDtype) == categories


@pytest.fixture
def from_r():
    pytest.importorskip("rdata")
    return lambda name, **options: mt.read_table(FROM_R / name, **options)


@pytest.mark.parametrize("name", ["frame.rds", "frame.rda", "ascii.RData", "tibble.rds"])
def test_a_data_frame_of_r(from_r, name):
    check(from_r(name))


def test_times_of_r(from_r):
    frame = from_r("times.rds")
    hours = pd.date_range("2021-03-27 12:00", periods=30, freq="h", tz="Europe/Paris")
    assert frame["at"].isna().tolist() == (STEPS == 3).tolist() == frame["day"].isna().tolist()
    assert frame["at"].dropna().tolist() == hours.delete(2).tolist()
    assert frame["n"].isna().sum() == frame["word"].isna().sum() == 1


def test_the_objects_of_a_workspace(from_r):
    with pytest.raises(mt.DataError, match="sheet='monthly'"):
        from_r("several.RData")
    monthly, both, dated, matrix = (
        from_r("several.RData", sheet=n) for n in ("monthly", "both", "dated", "matrix")
    )
    assert (prepare(monthly).dates == pd.date_range("1990-03-01", periods=30, freq="MS")).all()
    assert (prepare(dated).dates == TABLE["day"]).all()
    for frame in (both, matrix):
        np.testing.assert_allclose(frame[["a", "b"]], np.c_[np.sin(STEPS**2), np.cos(STEPS**2)])
    assert prepare(both).names == ("a", "b") and not prepare(both).segment.any()


def test_a_list_of_r_holds_trajectories(from_r):
    assert np.bincount(prepare(from_r("list.rds")).trajectory).tolist() == [30, 12]
    assert np.bincount(prepare(from_r("frames.rds")).trajectory).tolist() == [18, 12]
    assert prepare(from_r("factor.rds")).labels["x0"][0] == TABLE["mood"].mode()[0]


@pytest.mark.parametrize("version", [114, 118])
def test_stata(version):
    check(read(saved(TABLE.to_stata, write_index=False, convert_dates={"day": "td"}, version=version)))


def test_a_measurement_with_a_labelled_code():
    frame = pd.DataFrame({"age": np.where(STEPS == 4, 99, 20 + STEPS)})
    found = read(saved(frame.to_stata, write_index=False, value_labels={"age": {99: "refused"}}))
    np.testing.assert_array_equal(found["age"], frame["age"].mask(STEPS == 4))


@pytest.mark.parametrize("compress", [False, True])
def test_spss(tmp_path, compress):
    coded = TABLE.assign(mood=TABLE["mood"].cat.codes.astype(float))
    labels = {"mood": dict(enumerate(TABLE["mood"].cat.categories))}
    write = pytest.importorskip("pyreadstat").write_sav
    write(coded, tmp_path / "a.sav", variable_value_labels=labels, compress=compress)
    check(mt.read_table(tmp_path / "a.sav"))


@pytest.mark.parametrize("version", [5, 8])
def test_sas_transport(tmp_path, version):
    plain = TABLE.astype({"mood": object}).assign(day=TABLE["day"].dt.date)
    pytest.importorskip("pyreadstat").write_xport(plain, tmp_path / "a.xpt", file_format_version=version)
    check(mt.read_table(tmp_path / "a.xpt"), categories=False)


def test_a_missing_library_is_named_with_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "rdata", None)
    with pytest.raises(mt.DataError, match=r"rdata.*markov_test\[formats\]"):
        mt.read_table(FROM_R / "frame.rds")


def test_a_damaged_file():
    with pytest.raises(mt.DataError, match="Stata file is damaged"):
        read(saved(TABLE.to_stata, version=118)[:900])


def test_a_matrix_of_text_keeps_its_shape(from_r):
    expected = np.array(["low", "mid", "high"])[np.arange(1, 91) ** 2 % 7 % 3].reshape(3, 30).T
    assert from_r("words.rda").to_numpy().tolist() == expected.tolist()


def test_sas():
    pytest.importorskip("pyreadstat")
    check(mt.read_table(FROM_R / "frame.sas7bdat"), categories=False)
