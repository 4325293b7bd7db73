"""Small programs written against the releases, and a plain record of what each one's result holds.

`python tests/released_programs.py FILE`, run with a release on the path, writes that release's record.
"""

import json
import sys
from collections.abc import Mapping
from numbers import Real

import numpy as np
import pandas as pd

import markov_test as mt

rng = np.random.default_rng(0)
IDS = np.arange(400) // 20
ACTIONS = rng.normal(size=400)
SEEN = pd.Series(rng.normal(size=400) + np.roll(ACTIONS, 1) * (np.arange(400) % 20 > 0)).groupby(IDS).cumsum()
LOG = {"obs": SEEN.to_numpy(), "action": ACTIONS}
DAYS = pd.date_range("2020-01-01", periods=400)
STATES = np.array(["low", "mid", "high"])[rng.choice(2, 400, p=[0.7, 0.3]).cumsum() % 3]
FRAME = pd.DataFrame({"day": DAYS.strftime("%d/%m/%Y"), "flow": ACTIONS, "sky": STATES})
QUICK = {"method": mt.LocalPolynomial(draws=19), "progress": False}

PROGRAMS = {
    "a dict with a group": lambda: mt.markov_test(
        LOG | {"episode": IDS}, group="episode", covariates=["action"], **QUICK
    ),
    "a dict with another key": lambda: mt.markov_test(
        LOG | {"z": np.cos(np.arange(400) ** 2)}, covariates=["action"], **QUICK
    ),
    "a dict with a time": lambda: mt.markov_test(
        LOG | {"when": np.delete(np.arange(401), 99)}, time="when", covariates=["action"], **QUICK
    ),
    "a dict with chosen columns": lambda: mt.markov_test(LOG, columns=["obs", "action"], **QUICK),
    "dates as text": lambda: mt.markov_test(FRAME.drop(50)[::-1], columns=["flow"], **QUICK),
    "a list of trajectories": lambda: mt.markov_test([ACTIONS[:150], ACTIONS[150:]], **QUICK),
    "the default on numbers": lambda: mt.markov_test(ACTIONS, progress=False),
    "the default on states": lambda: mt.markov_test(STATES, progress=False),
    "a search": lambda: mt.select_order(STATES, max_order=2, progress=False),
}

# These follow from the data and the options. Any other attribute may change with a better method.
SETTLED = (
    "alpha covariates exhaustive kinds left_out max_order method rows seed segments trajectories variables"
)
SHAPED = "calibration evidence max_lag nobs null_distribution order pvalue pvalues reject results statistic"


def shape_of(value):
    """What a program can rely on in a value: its sort, and the keys or columns in it."""
    if isinstance(value, pd.DataFrame):
        return {str(column): "column" for column in value}
    if isinstance(value, Mapping):
        return {str(key): "entry" for key in value}
    if isinstance(value, bool | np.bool_):
        return "truth"
    if isinstance(value, Real):
        return "number"
    return "sequence" if np.ndim(value) else type(value).__name__


def record(result):
    values = {name: getattr(result, name) for name in SETTLED.split() if hasattr(result, name)}
    shapes = {name: shape_of(getattr(result, name)) for name in SHAPED.split() if hasattr(result, name)}
    return json.loads(json.dumps(values | shapes, default=dict))


if __name__ == "__main__":
    with open(sys.argv[1], "w", encoding="utf-8") as file:
        json.dump({name: record(program()) for name, program in PROGRAMS.items()}, file, indent=1)
