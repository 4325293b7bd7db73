"""Work that needs a fresh process. Usage: python -m benchmarks.jobs NAME OPTIONS_AS_JSON"""

import json
import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import psutil

import markov_test as mt
from benchmarks.eager import time_recipe
from benchmarks.stages import watching
from markov_test.generators.backend import tensorflow

ORDER = 3
Found = dict[str, Any]


def _seconds(call: Callable[..., Any], *args: Any, **options: Any) -> float:
    start = time.perf_counter()
    call(*args, **options)
    return time.perf_counter() - start


def _series(rows: int, seed: int, variables: int = 3) -> np.ndarray:
    """Independent copies of the paper's Model 1 side by side, so the order is 3 at any width."""
    rng = np.random.default_rng(seed)
    return np.hstack([mt.simulate.var(rows, rng) for _ in range(0, variables, 3)])[:, :variables]


def write_series(rows: int, file: str) -> Found:
    pd.DataFrame(_series(rows, 0), columns=list("xyz")).to_csv(file, index=False)
    return {}


def method(name: str, rows: int, repeats: int) -> Found:
    """The first test of a process, later ones on other series, and the stages of those."""
    first, *others = (_series(rows, seed) for seed in range(1 + repeats))
    importing = _seconds(tensorflow)
    cold = _seconds(mt.markov_test, first, ORDER, method=name)
    with watching() as watch:
        test = watch.wrap(mt.markov_test, "the rest")
        warm = [_seconds(test, series, ORDER, method=name) for series in others]
    stages = {stage: seconds / repeats for stage, seconds in watch.seconds.items()}
    return {"rows": rows, "import": importing, "cold": cold, "warm": warm, "stages": stages}


def eager(rows: int, steps: int) -> Found:
    return {"rows": rows, **time_recipe(_series(rows, 0), ORDER, steps)}


def search(rows: int, dump: str | None = None) -> Found:
    """Orders 0 to 6 on one series, then on a somewhat longer one. XLA leaves its programs in `dump`."""
    tensorflow()
    found: Found = {"rows": [rows, rows * 11 // 10], "seconds": [], "compilations": []}
    for seed, length in enumerate(found["rows"]):
        found["seconds"].append(_seconds(mt.select_order, _series(length, seed), 6, exhaustive=True))
        if dump:
            programs = len(list(Path(dump).glob("*before_optimizations.txt")))
            found["compilations"].append(programs - sum(found["compilations"]))
    return found


def scale(rows: int, variables: int = 3, repeats: int = 1, trajectory: int | None = None) -> Found:
    """The default test at one size, and the peak memory of the whole process."""

    def one(seed: int) -> float:
        data = pd.DataFrame(_series(rows, seed, variables)).add_prefix("x")
        if trajectory is None:
            return _seconds(mt.markov_test, data, ORDER)
        return _seconds(mt.markov_test, data.assign(run=data.index // trajectory), ORDER, group="run")

    tensorflow()
    cold, *warm = map(one, range(1 + repeats))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    shape = {"rows": rows, "variables": variables, "trajectory": trajectory}
    return {**shape, "cold": cold, "warm": warm, "peak_gib": peak / 2**30}


def memory(tests: int, shortest: int, longest: int) -> Found:
    """The resident memory after each of many tests."""
    resident = []
    for seed, rows in enumerate(np.random.default_rng(0).integers(shortest, longest + 1, tests).tolist()):
        mt.markov_test(_series(rows, seed), ORDER)
        resident.append(round(psutil.Process().memory_info().rss / 2**20))
    return {"rows": [shortest, longest], "resident_mib": resident}


def study(rows: int, tests: int, workers: int, seed: int) -> Found:
    done = mt.run_study(["var"], [rows], [ORDER], replications=tests, workers=workers, seed=seed)
    if done.pvalue.count() != tests:
        raise RuntimeError(f"Only {done.pvalue.count()} of {tests} tests gave a p-value.")
    return {}


JOBS = {job.__name__: job for job in (write_series, method, eager, search, scale, memory, study)}

if __name__ == "__main__":
    print(json.dumps(JOBS[sys.argv[1]](**json.loads(sys.argv[2]))))
