"""Studies, their file and their command. The classical tests stand in for ours, to spare TensorFlow."""

import gzip
import json
import pickle
import shlex
import sys
from pathlib import Path
from unittest import mock

import made_up
import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import markov_test as mt
from markov_test.cases.peers import PEERS
from markov_test.cli.study_command import main
from markov_test.data.stationarity import data_warnings
from markov_test.data.table import Table
from markov_test.study import journal, replications
from markov_test.study.journal import open_journal
from markov_test.study.replications import warning_tags

STORED = Path(__file__).parents[1] / "stored"


def coin(length, rng):
    return pd.DataFrame({"side": rng.choice(["heads", "tails"], length)})


def study(models=coin, lengths=60, orders=(0, 1), **options):
    usual = {"methods": "chi_square", "replications": 3, "workers": 1}
    return mt.run_study(models, lengths, orders, **usual | options)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "study.jsonl"


def test_a_cell_does_not_depend_on_the_rest_of_the_study():
    whole = study(["chain", coin], [80, 60], [1, 0], replications=4)
    assert len(whole) == 32 and whole.pvalue.nunique() == 32
    part = whole.query("model == 'coin' and length == 60 and order == 0 and replication < 3")
    assert_frame_equal(part.reset_index(drop=True), study(orders=0))
    assert (study(seed=1).pvalue != study().pvalue).mean() > 0.5  # counts can tie by chance


def test_repeats_are_run_once():
    repeated = study(
        [coin, coin], [60, np.int64(60)], [0, 1, 0], methods=["chi_square", "chi_square:max_lag=10"]
    )
    assert_frame_equal(repeated, study())


def test_a_model_brings_its_options_and_a_user_may_give_some():
    assert study("weekday", 2000, 1).pvalue.min() > 0.001

    def paired(length, rng):
        return coin(length, rng).assign(unit=np.arange(length) // 2)

    with pytest.warns(RuntimeWarning, match="3 of 6 tests failed.*3 rows in a row"):
        study(paired, options={"group": "unit"})


def test_our_own_test_leaves_its_strongest_evidence():
    row = study(
        "var", 150, 1, methods=mt.Forest(trees=3, pairs=20, depths=2, leaves=10), replications=1
    ).iloc[0]
    assert row.method == "forest:pairs=20,trees=3,depths=2,leaves=10"
    assert 0 < row.pvalue <= 1 and 2 <= row.lag <= 10 and row.aspect == "any"


def test_warnings_become_tags():
    noise, steps = np.random.default_rng(0).standard_normal(640), np.arange(640)
    for tag, added in {"trend": steps / 50, "shift": 5 * (steps > 320), "seasons": 3 * np.sin(steps)}.items():
        assert warning_tags(data_warnings(Table.of_series(noise + added))) == tag
    assert warning_tags(["Something new. It has rows."]) == "other"
    brief_visits = [["a", "b"], *np.random.default_rng(0).choice(["a", "b"], (20, 9)).tolist()]
    result = mt.markov_test(brief_visits, layout="paths", alpha=0.0001)
    assert warning_tags(pickle.loads(pickle.dumps(result.warnings))) == "draws rows"


def test_the_file_resumes_after_a_cut_anywhere(path):
    expected, whole = study(path=path), path.read_bytes()
    ends = [place for place, byte in enumerate(whole) if byte == ord("\n")]
    for cut in (0, 9, ends[0], ends[0] + 1, ends[1] - 20, ends[2], ends[2] + 1, ends[-1]):
        path.write_bytes(whole[:cut])
        assert_frame_equal(study(path=path), expected)
        assert path.read_bytes() == whole


def test_stored_rows_are_not_run_again_and_the_file_can_grow(path):
    draws = []

    def counting(length, rng):
        draws.append(length)
        return coin(length, rng)

    study({"coin": counting}, path=path)
    draws.clear()
    assert_frame_equal(study({"coin": counting}, path=path, replications=5), study(replications=5))
    assert len(draws) == 1 + 4  # one to check the model, and the new tests
    assert set(study("chain", 70, 2, path=path).model) == {"chain"}
    assert mt.read_study(path).groupby("model").size().to_dict() == {"chain": 3, "coin": 10}


def test_an_interrupted_study_has_equal_counts(path):
    draws = iter(range(9))

    def impatient(length, rng):
        if next(draws, None) is None:
            raise KeyboardInterrupt
        return coin(length, rng)

    with pytest.raises(KeyboardInterrupt):
        study(impatient, [50, 60], path=path, replications=20)
    assert sorted(mt.rejection_rates(mt.read_study(path)).tests) == [2, 2, 2, 3]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"seed": 1}, "its seed is 0, not 1"),
        ({"options": {"columns": ["side"]}}, "its options"),
        ({"models": {"coin": lambda length, rng: coin(length, rng)[::-1]}}, "no longer gives the same data"),
    ],
)
def test_other_settings_are_refused_and_nothing_changes(path, change, message):
    study(path=path)
    path.write_bytes(before := path.read_bytes()[:-9])
    with pytest.raises(ValueError, match=message):
        study(path=path, **change)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: b"a,b\n1,2", "not the file of a study"),
        (lambda text: b"my notes, with no newline", "not the file of a study"),
        (lambda text: b"\xff\xfe\x00", "not the file of a study"),
        (lambda text: text.replace(b'"version":3', b'"version":4'), "format version 4"),
        (lambda text: text.replace(b'"revision":1', b'"revision":[]', 1), "Line 2 .* is damaged"),
        (lambda text: text.replace(b'"order":1', b'"order":', 1), "Line 3 .* is damaged"),
        (lambda text: text.replace(b'"pvalue":', b'"pvalue":7', 1), "Line 2 .* is damaged"),
        (lambda text: text + b"[]\n", "Line 8 .* is damaged"),
    ],
)
def test_a_foreign_or_damaged_file_is_left_alone(path, spoil, message):
    study(path=path)
    path.write_bytes(before := spoil(path.read_bytes()))
    for use in (lambda: study(path=path), lambda: mt.read_study(path)):
        with pytest.raises(ValueError, match=message):
            use()
    assert path.read_bytes() == before


def test_a_changed_method_is_refused_and_the_others_go_on(path, monkeypatch):
    study(path=path)
    before = path.read_bytes()
    monkeypatch.setattr(PEERS["chi_square"], "revision", 2, raising=False)
    for label in ("chi_square", "chi_square:max_lag=5"):
        with pytest.raises(ValueError, match="chi_square has changed.*revision 1, and this is revision 2"):
            study(path=path, methods=label)
    assert path.read_bytes() == before
    assert set(study(path=path.with_name("another.jsonl")).revision) == {2}
    study("var", 100, 1, path=path, methods="local_polynomial", replications=1)
    assert mt.read_study(path).revision.tolist() == [1] * 7


def test_a_file_of_version_1_opens_resumes_and_is_upgraded(path, monkeypatch):
    path.write_bytes(released := (STORED / "366102d/study.jsonl").read_bytes())
    monkeypatch.setattr(replications, "__version__", "0.1.0")
    old = mt.read_study(path)
    assert set(old.revision) == {1}
    plan = {"models": "var", "lengths": 150, "orders": 1, "path": path, "seed": 3}
    with pytest.raises(ValueError, match="adaptive has changed"):
        study(**plan, methods="adaptive:draws=39")
    study(**plan, methods="local_polynomial", replications=1)
    assert path.read_bytes() == released

    study(**plan, methods="local_polynomial", replications=5)
    assert path.read_bytes().startswith(released.replace(b'"version":1', b'"version":3'))
    new = mt.read_study(path)
    assert len(new) > len(old)
    assert_frame_equal(new.merge(old[["model", "length", "order", "method", "replication"]]), old)


def test_a_file_of_version_2_opens_whole():
    rows = mt.read_study(STORED / "study_v2.jsonl")
    assert rows.method.tolist() == ["adaptive", "adaptive:max_lag=10", "chi_square"]
    assert rows.revision.tolist() == [2, 2, 1] and rows.pvalue.notna().all()


def test_only_the_default_method_chooses_its_own_lags(monkeypatch):
    run_test = mock.Mock(return_value=made_up.rejection())
    monkeypatch.setattr(replications, "run_test", run_test)
    methods = ["adaptive", mt.Adaptive(), "adaptive:max_lag=10", "paper", "paper:max_lag=10"]
    found = study(orders=1, methods=methods, replications=1)
    assert found.method.tolist() == ["adaptive", "adaptive:max_lag=10", "paper"]
    assert [call.args[2].max_lag for call in run_test.call_args_list] == [None, 10, 10]


@pytest.mark.filterwarnings("ignore:.* tests failed")
def test_a_passing_failure_is_run_again_and_refused_data_are_not(path):
    def failing(error):
        return {"coin": mock.Mock(side_effect=error)}

    study(failing(MemoryError), path=path)
    before = path.read_bytes()
    study(failing(MemoryError), path=path)
    assert path.read_bytes() == before
    assert_frame_equal(study(path=path), study())
    assert_frame_equal(mt.read_study(path), study())

    path.unlink()
    study(failing(mt.DataError("too few rows")), path=path)
    assert study(path=path).pvalue.isna().all()


def test_a_second_study_is_locked_out_on_windows(path, monkeypatch):
    msvcrt = mock.Mock()
    msvcrt.locking.side_effect = [None, PermissionError()]  # what Windows answers for a locked byte
    monkeypatch.setitem(sys.modules, "msvcrt", msvcrt)
    monkeypatch.setattr(journal, "sys", mock.Mock(platform="win32"))
    with open_journal(path, {}), pytest.raises(ValueError, match="Another study"), open_journal(path, {}):
        pass
    assert mt.read_study(path).empty


def test_two_studies_cannot_share_a_file(path):
    with open_journal(path, {}), pytest.raises(ValueError, match="Another study"):
        study(path=path)


def test_a_gzipped_file_is_read_but_not_written(path):
    study(path=path)
    packed = path.with_suffix(".jsonl.gz")
    packed.write_bytes(gzip.compress(path.read_bytes()))
    assert_frame_equal(mt.read_study(packed), study())
    with pytest.raises(ValueError, match="Unpack it"):
        study(path=packed)
    packed.write_bytes(packed.read_bytes()[:-20])
    with pytest.raises(ValueError, match="damaged gzip"):
        mt.read_study(packed)


def test_failures_are_recorded_and_counted(path):
    def moody(length, rng):
        if rng.random() < 0.5:
            raise RuntimeError("not today")
        return coin(length, rng)

    with pytest.warns(RuntimeWarning, match="of 20 tests failed. The first: RuntimeError: not today"):
        found = study(moody, orders=0, replications=20, path=path)
    assert_frame_equal(mt.read_study(path), found)
    rates = mt.rejection_rates(found).iloc[0]
    assert 0 < rates.failed == found.pvalue.isna().sum() == (found.error != "").sum() == 20 - rates.tests < 20


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"models": "vra"}, "No model is called"),
        ({"models": []}, "models must hold"),
        ({"models": [3]}, "A model is a name or a function"),
        ({"lengths": [100, 0]}, "Each length"),
        ({"lengths": "100"}, "Each length"),
        ({"orders": -1}, "Each order"),
        ({"replications": 2.5}, "replications"),
        ({"methods": "best"}, "also takes whiteness"),
        ({"methods": "paper:chunks=1"}, "chunks"),
        ({"methods": "bic:units=3"}, "no setting"),
        ({"seed": -1}, "seed"),
        ({"workers": 0}, "workers"),
        ({"workers": None, "client": 3}, "client must be"),
        ({"options": {"alpha": 0.1}}, "options must be"),
        ({"progress": "yes"}, "progress"),
    ],
)
def test_bad_arguments_are_refused_before_a_file_is_made(path, change, message):
    with pytest.raises(ValueError, match=message):
        study(path=path, **change)
    assert not path.exists()


def test_names_stay_text_in_the_plot():
    ax = mt.plot_pvalues(study({"_cost $_$": coin, "bell\a": coin}, orders=0))
    ax.figure.canvas.draw()
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["_cost $_$", r"bell\x07"]


FLAGS = shlex.split("--lengths 60 --orders 0 1 --methods chi_square --replications 3 --workers 1")


def test_the_command_runs_a_users_model_and_shows_the_file(path, capsys, monkeypatch):
    monkeypatch.chdir(path.parent)
    monkeypatch.setattr(sys, "path", list(sys.path))
    (path.parent / "my_dice.py").write_text("def roll(length, rng): return rng.choice(list('abc'), length)")
    assert main(["--models", "my_dice:roll", *FLAGS, "--path", str(path), "--progress"]) == 0
    ran = capsys.readouterr()
    assert "Testing" in ran.err and ran.out.count("my_dice:roll") == 2
    assert json.loads(path.read_text().splitlines()[0])["version"] == 3
    assert main(["--show", str(path)]) == 0 and capsys.readouterr().out == ran.out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (FLAGS, "needs --models"),
        (["--models", "no_such_module:f", *FLAGS], "could not be imported"),
        (["--models", "chain", *FLAGS, "--alpha", "5"], "alpha"),
        (["--models", "chain", *FLAGS, "--path", "no/such/folder.jsonl"], "No such file"),
        (["--show", "absent.jsonl"], "absent.jsonl"),
    ],
)
def test_the_command_gives_one_line_for_bad_input(flags, message, capsys):
    assert main(flags) == 2
    out, err = capsys.readouterr()
    assert not out and message in err and err.count("\n") == 1
