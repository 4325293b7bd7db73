"""What release 366102d wrote still opens, and the paths that it offered still import.

The files in stored/366102d were made by that release. Never make them again.
"""

import json
import pickle
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
from released_programs import PROGRAMS, record

import markov_test as mt
from benchmarks import store
from markov_test._moved import MOVED
from markov_test.cases.catalogue import MODELS

STORED = Path(__file__).parent / "stored/366102d"


def unpickled(name):
    return pickle.loads((STORED / f"{name}.pickle").read_bytes())


def parsed(name):
    return json.loads((STORED / f"{name}.json").read_text(encoding="utf-8"))


def holds(new, old):
    """Whether `new` has all that `old` had. A later format may add to it."""
    if isinstance(old, dict):
        return all(holds(new[key], value) for key, value in old.items() if key != "format_version")
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.mark.parametrize(("name", "kind"), [("test", mt.TestResult), ("search", mt.OrderResult)])
def test_a_result_opens_whole(name, kind):
    result = kind.from_dict(parsed(name))
    assert result == unpickled(name)
    assert holds(result.to_dict(), parsed(name))
    assert "order" in result.summary() and "<html" in result.to_html()


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_released_program_finds_the_same_values_and_attributes(name):
    now, then = record(PROGRAMS[name]()), parsed("programs")[name]
    for attribute, value in then.items():
        if attribute in ("calibration", "evidence"):  # these may gain entries
            assert value.keys() <= now[attribute].keys(), attribute
        else:
            assert now[attribute] == value, attribute


def test_a_self_check_opens_whole():
    assert holds(unpickled("check").to_dict(), parsed("check"))


def test_settings_and_small_objects_open():
    settings = [
        mt.Adaptive(draws=39),
        mt.Paper(chunks=4),
        mt.Forest(trees=7),
        mt.LocalPolynomial(bandwidth=2),
    ]
    assert unpickled("settings") == settings
    assert unpickled("network") == mt.MixtureDensityNetwork(components=(1, 2), units=4)
    assert unpickled("links") == unpickled("test").links[:2]
    assert isinstance(unpickled("error"), mt.DataError)


def test_pickled_functions_are_todays():
    today = vars(mt) | {"var": mt.simulate.var, "load": mt.datasets.load}
    assert all(function is today[name] for name, function in unpickled("functions").items())


def test_a_fitted_density_gives_the_same_numbers():
    stored = parsed("density")
    found = unpickled("density").log_density(stored["x"], stored["y"])
    np.testing.assert_allclose(found, stored["log_density"], rtol=1e-5)


def test_a_study_file_opens_whole():
    lines = [json.loads(line) for line in (STORED / "study.jsonl").read_text().splitlines()[1:]]
    study = mt.read_study(STORED / "study.jsonl")
    assert len(study) == len(lines) == 12
    assert sorted(study.pvalue.dropna()) == sorted(line["pvalue"] for line in lines if "pvalue" in line)


def test_timings_open():
    assert store.read(STORED / "timings.json") == parsed("timings")["measurements"]


def test_every_study_model_keeps_its_name():
    assert set((STORED / "models.txt").read_text().split()) <= set(MODELS)


@pytest.mark.parametrize(
    "statement",
    [
        "from markov_test.style import styled_axes",
        "from markov_test.cli import main",
        "from markov_test.study_cli import main",
        "from markov_test.limits import MAX_CATEGORIES, MAX_COLUMNS, MAX_LAG",
        "from markov_test.limits import MAX_ORDER, MAX_ROWS, MAX_VALUES",
        "from markov_test.file_bytes import MAX_BYTES",
        "from markov_test.file_grid import MAX_FILE_COLUMNS",
        "from markov_test.files.decoding import MAX_BYTES",
        "from markov_test.files.grid import MAX_FILE_COLUMNS",
        "import markov_test.files.reading; markov_test.files.reading.read_table",
        "from markov_test import cli, density, file_bytes, limits, study_cli; cli.main, study_cli.main",
        "import markov_test.datasets, markov_test.simulate; markov_test.simulate.var",
        "from markov_test.results import *; TestResult",
    ],
)
def test_an_old_import_works(statement):
    exec(statement, {})


@pytest.mark.parametrize("name", MOVED)
def test_an_old_path_has_a_home_and_invents_nothing(name):
    old = import_module(f"markov_test.{name}")
    assert old.__all__
    assert not hasattr(old, "no_such_name")


def test_a_users_path_loads_neither_the_cases_nor_tensorflow():
    code = """
import sys, markov_test as mt, markov_test.cli.command
mt.markov_test(mt.simulate.var(80), method="local_polynomial")
print([name for name in sys.modules if name.startswith(("markov_test.cases.", "tensorflow"))])
"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"
