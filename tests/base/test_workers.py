"""Real worker processes, local and under a Dask scheduler on loopback, some of which are killed."""

import os
import signal
import subprocess
import sys
import time
from types import SimpleNamespace

import pandas as pd
import psutil
import pytest
from pandas.testing import assert_frame_equal

import markov_test as mt
from markov_test.base import workers
from markov_test.base.workers import Failure, run_tasks
from markov_test.cli.study_command import main

STUDY = {"lengths": 60, "orders": [0, 1], "methods": "chi_square", "replications": 20}


def coin_that_kills(marker=None):
    """A model that kills the first worker to draw a rare number. It is a closure, so it travels whole."""

    def coin(length, rng):
        if rng.random() < 0.1 and marker is not None:
            try:
                os.close(os.open(marker, os.O_CREAT | os.O_EXCL))
            except FileExistsError:
                pass
            else:
                os.kill(os.getpid(), signal.SIGKILL)
        return pd.DataFrame({"side": rng.choice(["heads", "tails"], length)})

    return coin


def test_local_workers_give_the_same_study_though_one_is_killed(tmp_path):
    found = mt.run_study(coin_that_kills(tmp_path / "killed"), **STUDY, workers=2)
    assert (tmp_path / "killed").exists()
    assert_frame_equal(found, mt.run_study(coin_that_kills(), **STUDY, workers=1))


def test_only_the_task_that_always_kills_its_worker_fails():
    def work(task):
        return os._exit(1) if task == 0 else os.environ["TF_NUM_INTRAOP_THREADS"]

    answers = list(run_tasks(work, range(2), workers=2))
    assert len(answers) == 2 and dict(answers)[1] == "1"
    assert isinstance(dict(answers)[0], Failure) and "died" in dict(answers)[0].reason


def test_a_killed_script_leaves_no_worker_and_its_study_resumes(tmp_path):
    path, script = tmp_path / "study.jsonl", tmp_path / "script.py"
    # The script has no `if __name__ == "__main__"`, like many a user's.
    script.write_text(
        "import markov_test as mt\n"
        f"mt.run_study('chain', 60, 1, methods='chi_square', replications=9999, "
        f"path={str(path)!r}, workers=2)"
    )
    with subprocess.Popen([sys.executable, script], stderr=subprocess.DEVNULL) as process:
        while not path.exists() or path.read_bytes().count(b"\n") < 6:
            assert process.poll() is None
            time.sleep(0.02)
        children = psutil.Process(process.pid).children()
        process.kill()
    assert len(children) >= 2

    def ended(child):
        try:
            return child.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    patience = time.monotonic() + 120
    while not all(map(ended, children)) and time.monotonic() < patience:
        time.sleep(0.05)
    assert all(map(ended, children))
    options = {"methods": "chi_square", "replications": len(mt.read_study(path)) + 5, "workers": 1}
    assert_frame_equal(
        mt.run_study("chain", 60, 1, path=path, **options), mt.run_study("chain", 60, 1, **options)
    )


@pytest.fixture
def cluster():
    """A client of a scheduler with two worker processes, which nothing restarts."""
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=0, scheduler_kwargs={"dashboard": False}, **loopback) as scheduler,
        distributed.Client(scheduler, set_as_default=False) as client,
    ):
        command = [sys.executable, "-m", "distributed.cli.dask_worker", scheduler.scheduler_address]
        command += [
            "--host",
            "127.0.0.1",
            "--nthreads",
            "1",
            "--no-nanny",
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
        ]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            client.wait_for_workers(2, timeout=300)
            yield client, workers
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_a_cluster_gives_the_same_answers_though_a_worker_is_killed(cluster, tmp_path, monkeypatch):
    client, workers = cluster
    expected = mt.run_study(coin_that_kills(), **STUDY, workers=1)
    found = mt.run_study(
        coin_that_kills(tmp_path / "killed"), **STUDY, client=client, path=tmp_path / "s.jsonl"
    )
    assert {worker.poll() for worker in workers} == {None, -signal.SIGKILL}
    assert_frame_equal(found, expected)
    assert (tmp_path / "s.jsonl").read_text().count("\n") == 1 + len(expected)

    assert_frame_equal(mt.run_study(coin_that_kills(), **STUDY, client=client.scheduler.address), expected)

    series = [mt.simulate.var(length)[:, 0] for length in (120, 5, 130)]
    search = {"min_order": 1, "max_order": 1, "method": "local_polynomial"}
    here, there = (
        mt.select_order_by(series, **search, workers=1),
        mt.select_order_by(series, **search, client=client),
    )
    assert_frame_equal(here, there)
    assert there.pvalue_1.notna().tolist() == [True, False, True]

    # The workers can import neither module. The one in the working folder travels to them.
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "faces.py").write_text("def faces(): return list('abc')")
    (tmp_path / "near.py").write_text("import faces\ndef roll(n, rng): return rng.choice(faces.faces(), n)")
    (tmp_path / "elsewhere/far.py").write_text("def roll(n, rng): return rng.choice(list('abc'), n)")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [*sys.path, str(tmp_path / "elsewhere")])
    flags = "--models near:roll far:roll --lengths 60 --orders 1 --methods chi_square --replications 2"
    command = [*flags.split(), "--path", "own.jsonl"]
    assert main([*command, "--client", client.scheduler.address]) == 0
    errors = mt.read_study("own.jsonl").groupby("model").error.max().to_dict()
    assert errors == {"near:roll": "", "far:roll": "ModuleNotFoundError: No module named 'far'"}
    assert main([*command, "--workers", "1"]) == 0
    assert mt.read_study("own.jsonl").pvalue.notna().all()


def test_an_address_with_no_scheduler_is_a_clear_error():
    import socket

    dask = pytest.importorskip("dask")
    with socket.socket() as unused, dask.config.set({"distributed.comm.timeouts.connect": "200ms"}):
        unused.bind(("127.0.0.1", 0))  # ours, and not listening
        with pytest.raises(ConnectionError, match="No Dask scheduler answers"):
            mt.run_study("chain", **STUDY, client=f"tcp://127.0.0.1:{unused.getsockname()[1]}")


@pytest.mark.parametrize(
    ("seconds", "here"),
    [([8] + [0.3] * 11, 12), ([8] + [0.3] * 999, 2), ([600] * 4, 1), ([600] * 2, 2)],
    ids=["a dozen small", "a thousand small", "a few long", "one left"],
)
def test_workers_start_only_when_they_pay(seconds, here, monkeypatch):
    """Each task is the time that it takes, on a clock that only the tasks move."""
    clock = SimpleNamespace(now=0.0, monotonic=lambda: clock.now)

    def work(task):
        clock.now += task
        return "here"

    monkeypatch.setattr(workers, "time", clock)
    monkeypatch.setattr(workers, "_in_processes", lambda _, tasks, count: ((task, "away") for task in tasks))
    places = [place for _, place in workers._where_it_pays(work, seconds, cores=2)]
    assert places == ["here"] * here + ["away"] * (len(seconds) - here)


def test_work_that_moves_to_workers_loses_no_task(monkeypatch):
    monkeypatch.setattr(workers, "_START", 0)
    answers = dict(workers._where_it_pays(lambda task: (task * task, os.getpid()), list(range(6)), cores=2))
    assert {task: square for task, (square, _) in answers.items()} == {n: n * n for n in range(6)}
    assert answers[0][1] == os.getpid() != answers[5][1]


def test_this_process_is_free_while_a_worker_works(tmp_path):
    def work():
        while not (tmp_path / "done meanwhile").exists():
            time.sleep(0.01)
        return os.getpid()

    assert workers.run_in_worker(work, (tmp_path / "done meanwhile").touch, patience=0) != os.getpid()
    with pytest.raises(ZeroDivisionError):
        workers.run_in_worker(lambda: 1 / 0, pytest.fail, patience=600)
