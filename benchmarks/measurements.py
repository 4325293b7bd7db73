"""Every measurement. Each starts fresh processes, so that none inherits another's compilations or memory."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
COMMAND = Path(sys.executable).with_name("markov-test")
PEER = [str(ROOT / ".venv-peers/bin/python"), str(ROOT / "benchmarks/peers.py")]
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
ONE_THREAD |= {"TF_NUM_INTRAOP_THREADS": "1", "TF_NUM_INTEROP_THREADS": "1"}
Found = dict[str, Any]


@dataclass(frozen=True)
class Sizes:
    rows: int = 1000
    repeats: int = 5
    permutations: int = 200
    eager_steps: int = 10
    launches: int = 5
    wide_rows: int = 731
    widths: tuple[int, ...] = (1, 3, 10, 30, 74)
    lengths: tuple[int, ...] = (1000, 10_000, 100_000, 1_000_000)
    trajectories: int = 10_000
    memory_tests: int = 500
    study_tests: int = 120
    mstate_draws: int = 1000  # its default
    landmarks: int = 90
    subjects: tuple[int, ...] = (10_000, 100_000)
    widest: tuple[int, int] = (2500, 900)  # rows and variables


SMOKE = Sizes(400, 1, 3, 1, 1, 200, (1, 3), (200, 4000), 200, 4, 2, 5, 4, (200, 400), (200, 9))


class Skipped(Exception):
    """A measurement needs a program that this machine lacks."""


def _run(*command: Any, environment: dict[str, str] | None = None, status: int = 0) -> str:
    """Run a command with the libraries' default threads, unless `environment` says otherwise."""
    usual = {name: value for name, value in os.environ.items() if name not in ONE_THREAD}
    arguments = [str(part) for part in command]
    done = subprocess.run(
        arguments, cwd=ROOT, env=usual | (environment or {}), capture_output=True, text=True
    )
    if done.returncode != status:
        raise ChildProcessError(f"{' '.join(arguments)} ended with {done.returncode}:\n{done.stderr[-2000:]}")
    return done.stdout


def _job(job: str, environment: dict[str, str] | None = None, **options: Any) -> Found:
    printed = _run(sys.executable, "-m", "benchmarks.jobs", job, json.dumps(options), environment=environment)
    return json.loads(printed.splitlines()[-1])


def _seconds(call: Callable[..., Any], *args: Any, **options: Any) -> float:
    start = time.perf_counter()
    call(*args, **options)
    return time.perf_counter() - start


@contextmanager
def _series_file(rows: int, **options: Any) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        _job("write_series", rows=rows, file=f"{folder}/series.csv", **options)
        yield f"{folder}/series.csv"


def _peer(name: str, rows: int, count: int) -> Found:
    with _series_file(rows) as file:
        printed = _run(*PEER, name, file, 3, count)
    return {"rows": rows, **json.loads(printed.splitlines()[-1])}


def adaptive(sizes: Sizes) -> Found:
    """The default method: cold, warm, and by stage."""
    return _job("method", name="adaptive", rows=sizes.rows, repeats=6 * sizes.repeats)


def rcit(sizes: Sizes) -> Found:
    """causal-learn's kernel test, in turn with the default method, on the paper's three models."""
    found = {}
    for model in ("var", "threshold", "arch"):
        with _series_file(sizes.rows, model=model) as file:
            peer = [*PEER, "rcit", file, "3", str(sizes.repeats)]
            found[model] = _job("beside", peer=peer, rows=sizes.rows, model=model, repeats=sizes.repeats)
    return found


def states(sizes: Sizes) -> Found:
    """A chain of 60 states, in turn with SciPy's chi-square test on pandas' crosstabs."""
    return _job("states", rows=5 * sizes.rows, repeats=sizes.repeats)


def paper(sizes: Sizes) -> Found:
    """The paper's method: cold, warm, and by stage."""
    return _job("method", name="paper", rows=sizes.rows, repeats=sizes.repeats)


def cmiknn(sizes: Sizes) -> Found:
    """Tigramite's nearest-neighbour test of conditional independence."""
    return _peer("cmiknn", sizes.rows, sizes.permutations)


def whiteness(sizes: Sizes) -> Found:
    """The whiteness test of statsmodels."""
    return _peer("whiteness", sizes.rows, 4 * sizes.repeats)


def eager(sizes: Sizes) -> Found:
    """The paper's recipe in eager TensorFlow, extrapolated from a few steps."""
    return _job("eager", rows=sizes.rows, steps=sizes.eager_steps)


def search(sizes: Sizes) -> Found:
    """select_order over orders 0 to 6, against seven tests, and how often XLA compiles."""
    with tempfile.TemporaryDirectory() as dump:
        flags = {"XLA_FLAGS": f"--xla_dump_to={dump} --xla_dump_hlo_as_text"}
        compilations = _job("search", flags, rows=sizes.rows, dump=dump)["compilations"]
    if not compilations[0]:
        raise ChildProcessError("XLA dumped no program, so its compilations could not be counted.")
    # Dumping takes time, so the times come from another process.
    warm = _job("orders", rows=sizes.rows, repeats=2 * sizes.repeats)
    return _job("search", rows=sizes.rows) | warm | {"compilations": compilations}


def answers(sizes: Sizes) -> Found:
    """select_order with its defaults, on a series that passes and on Hopper, which is undecided."""
    if not find_spec("mujoco"):
        raise Skipped("it needs MuJoCo, which is in the extra `studies`.")
    return _job("answers", rows=sizes.rows, hopper_rows=3 * sizes.rows, repeats=sizes.repeats)


def _in_turn(launches: int, **commands: Callable[[], Any]) -> Found:
    """The times of whole processes. A first round, which fills the disk's cache, is not counted."""
    rounds = [[_seconds(command) for command in commands.values()] for _ in range(1 + launches)]
    return dict(zip(commands, zip(*rounds[1:], strict=True), strict=True))


def command(sizes: Sizes) -> Found:
    """markov-test FILE, its help and a refusal, in turn with a bare import of TensorFlow."""
    with _series_file(sizes.rows) as file:
        commands = {
            "command": partial(_run, COMMAND, file),
            "import": partial(_run, sys.executable, "-c", "import tensorflow"),
            "help": partial(_run, COMMAND, "--help"),
            "refusal": partial(_run, COMMAND, file, "--columns", "absent", status=2),
        }
        return {"rows": sizes.rows} | _in_turn(sizes.launches, **commands)


def by(sizes: Sizes) -> Found:
    """markov-test --by over 12 groups, in turn with the command on one of them."""
    rows = sizes.rows // 2
    with _series_file(rows) as one, _series_file(rows, groups=12) as twelve:
        commands = {
            "one": partial(_run, COMMAND, one),
            "twelve": partial(_run, COMMAND, twelve, "--by", "run"),
        }
        return {"rows": rows} | _in_turn(min(sizes.launches, 3), **commands)


def variables(sizes: Sizes) -> Found:
    """Time against the number of variables."""
    return {"runs": [_job("scale", rows=sizes.wide_rows, variables=d, repeats=3) for d in sizes.widths]}


def length(sizes: Sizes) -> Found:
    """Time and peak memory against the number of rows."""
    return {"runs": [_job("scale", rows=n, repeats=3 if n < 100_000 else 1) for n in sizes.lengths]}


def width(sizes: Sizes) -> Found:
    """Time and peak memory of one test of a very wide table."""
    return _job("wide", rows=sizes.widest[0], variables=sizes.widest[1])


def growth(sizes: Sizes) -> Found:
    """Many states, variables and episodes, each against a tenth of the job."""
    jobs: dict[str, Callable[[int], Found]] = {
        "states": lambda part: _job("scale", rows=sizes.lengths[-1] // part, chain=True),
        "variables": lambda part: _job("scale", rows=2 * sizes.rows, variables=100 // part, repeats=3),
        "episodes": lambda part: _job("scale", rows=20 * sizes.trajectories // part, trajectory=20),
    }
    return {name: {"tenth": job(10), "whole": job(1)} for name, job in jobs.items()}


def memory(sizes: Sizes) -> Found:
    """Resident memory over many tests of varied lengths in one process."""
    return _job("memory", tests=sizes.memory_tests, shortest=200, longest=3 * sizes.rows // 2)


def study(sizes: Sizes) -> Found:
    """A study on two workers, against half of it in each of two single-threaded processes."""
    rows, tests = sizes.rows, sizes.study_tests

    def half(seed: int) -> Found:
        return _job("study", ONE_THREAD, rows=rows, tests=tests // 2, workers=1, seed=seed)

    with ThreadPoolExecutor(2) as threads:
        separate = _seconds(lambda: list(threads.map(half, (0, 1))))
    workers = _seconds(_job, "study", rows=rows, tests=tests, workers=2, seed=0)
    return {"rows": rows, "tests": tests, "separate": separate, "workers": workers}


def mstate(sizes: Sizes) -> Found:
    """multistate_test on prothr, in turn with MarkovTest of R's mstate, in processor time."""
    rscript = shutil.which("Rscript")
    if not rscript or subprocess.run([rscript, "-e", "library(mstate)"], capture_output=True).returncode:
        raise Skipped("it needs Rscript on the PATH, with the package mstate (conda-forge has r-mstate).")
    peer = [rscript, str(ROOT / "benchmarks/mstate.R"), str(sizes.mstate_draws), str(sizes.landmarks)]
    return _job("prothr", ONE_THREAD, peer=peer, landmarks=sizes.landmarks, repeats=sizes.repeats)


def cohorts(sizes: Sizes) -> Found:
    """Processor time and peak memory of multistate_test against the number of subjects."""
    return {
        "runs": [
            _job("cohort", subjects=n, covariates=given) for given in (False, True) for n in sizes.subjects
        ]
    }


_ALL = (
    adaptive,
    rcit,
    states,
    paper,
    cmiknn,
    whiteness,
    eager,
    search,
    answers,
    command,
    by,
    variables,
    length,
    width,
    growth,
    memory,
    study,
    mstate,
    cohorts,
)
MEASUREMENTS = {measure.__name__: measure for measure in _ALL}
