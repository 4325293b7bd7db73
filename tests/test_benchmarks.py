"""The bookkeeping of `make bench`. Nothing here is timed."""

import itertools

import numpy as np
import pytest

from benchmarks import stages, store
from benchmarks.__main__ import main


def test_a_stage_leaves_out_the_stages_within_it():
    watch = stages.Stopwatch(clock=itertools.count().__next__)
    inner = watch.wrap(lambda: "answer", "inner")
    assert watch.wrap(lambda: [inner(), inner()], "outer")() == ["answer", "answer"]
    assert watch.seconds == {"outer": 3, "inner": 2}


def test_every_stage_names_a_function_and_is_unwrapped_afterwards():
    from markov_test.data import prepare as api

    original = api.prepare
    with stages.watching() as watch:
        api.prepare(np.random.default_rng(0).normal(size=(50, 2)))
    assert list(watch.seconds) == ["preparing the data"]
    assert api.prepare is original


def test_one_measurement_replaces_only_itself(tmp_path):
    path = tmp_path / "speed.json"
    for name, seconds in [("a", 1.0), ("b", 2.0), ("a", 3.14159)]:
        store.add(path, name, {"seconds": seconds})
    assert store.read(path) == {"a": {"seconds": 3.142}, "b": {"seconds": 2.0}}


@pytest.mark.parametrize("text", ["", "[]", '{"format": "markov_test.speed", "version": 2}'])
def test_a_file_of_another_kind_is_left_alone(tmp_path, text, capsys):
    path = tmp_path / "other.json"
    path.write_text(text)
    with pytest.raises(SystemExit):
        main(["--output", str(path)])
    assert "not a file of timings" in capsys.readouterr().err
    assert path.read_text() == text


@pytest.mark.parametrize(("argument", "said"), [("--smoke", "--output of its own"), ("fast", "Choose from")])
def test_bad_flags_are_refused(argument, said, capsys):
    with pytest.raises(SystemExit):
        main([argument])
    assert said in capsys.readouterr().err


def test_the_comparison_with_mstate_is_skipped_without_r(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert main(["mstate", "--output", str(tmp_path / "speed.json")]) == 0
    assert "skipped: it needs Rscript" in capsys.readouterr().out
    assert not (tmp_path / "speed.json").exists()
