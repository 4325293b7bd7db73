"""The flags of the further questions give the answers of the Python functions."""

import json
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import markov_test as mt
from markov_test.cli.command import main

FLIPS = np.random.default_rng(0).random((600, 3)) < 0.15
FRAME = pd.DataFrame(
    {"unit": np.repeat(["<b>", "q"], 900), "state": np.where(FLIPS.cumsum(0).ravel() % 2, "on", "off")}
)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    FRAME.to_csv("data.csv", index=False)
    return lambda line: (main(["data.csv", *shlex.split(line)]), *capsys.readouterr())


@pytest.mark.parametrize(
    ("flags", "call", "options"),
    [
        ("--memory --max-order 2 --step 3", mt.measure_memory, {"max_order": 2, "step": 3}),
        ("--tolerance 0.5", mt.select_order, {"tolerance": 0.5}),
        ("--order 1 --step 3", mt.markov_test, {"step": 3}),
        (
            "--select-step --steps 3,1 --order 2 --tolerance 0.1",
            mt.select_step,
            {"steps": [1, 3], "order": 2, "tolerance": 0.1},
        ),
        ("--homogeneity --order 3 --by unit", mt.homogeneity_test, {"order": 3, "by": "unit"}),
    ],
)
def test_a_flag_gives_the_answer_of_its_call(run, flags, call, options):
    status, output, errors = run(f"{flags} --group unit --json --report out.html")
    assert status == 0, errors
    assert json.loads(output) == call(FRAME, group="unit", **options).to_dict()
    assert "<html" in Path("out.html").read_text(encoding="utf-8")


def test_when_every_order_is_rejected_the_bits_are_shown(run):
    output = run("--group unit --max-order 2 --details")[1]
    assert "No Markov order found" in output and "bits left" in output and "--step 3: order 1" in output
    assert "bits left" not in run("--group unit --details")[1]


def test_one_page_holds_all_groups(run):
    assert run("--by unit --workers 1 --report out.html")[0] == 0
    page = Path("out.html").read_text(encoding="utf-8")
    assert "3 steps: 2 of 2 trajectories" in page and "&lt;b&gt;" in page and "<b>" not in page


@pytest.mark.parametrize(
    "flags",
    [
        "--memory --order 1",
        "--memory --select-step",
        "--select-step --step 2",
        "--steps 2",
        "--select-step --steps a",
        "--order 1 --tolerance 0.1",
        "--homogeneity --method paper",
        "--step 0",
        "--tolerance 0",
    ],
)
def test_flags_that_make_no_sense_are_refused(run, flags):
    status, output, errors = run(flags)
    assert (status, output) == (2, "") and errors.count("\n") == 1
