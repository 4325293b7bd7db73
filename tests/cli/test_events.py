"""The command runs the test for event histories when it is asked to, or when the layout leaves no doubt."""

import json
import shlex

import numpy as np
import pandas as pd
import pytest

from markov_test.cli.command import main
from markov_test.questions.multistate import multistate_test

rng = np.random.default_rng(0)
ONSET = rng.exponential(5, 200).round(3) + 0.01
DEATH = (ONSET + 4 * rng.weibull(3, 200) + 0.01).round(3)
ILL = pd.DataFrame({"id": range(200), "from": "well", "to": "ill", "start": 0.0, "stop": ONSET.round(3)})
STAYS = pd.concat([ILL, ILL.assign(**{"from": "ill"}, to="dead", start=ILL.stop, stop=DEATH)]).sort_values(
    ["id", "start"]
)


@pytest.fixture
def run(tmp_path, capsys):
    def command(frame, flags=""):
        frame.to_csv(tmp_path / "stays.csv", index=False)
        return main([str(tmp_path / "stays.csv"), *shlex.split(flags)]), *capsys.readouterr()

    return command


def test_a_plain_layout_needs_no_flag(run, tmp_path):
    status, output, _ = run(STAYS, f"--json --seed 3 --report {tmp_path / 'page.html'}")
    stored = json.loads(output)
    assert (status, stored["format"], stored["reject"]) == (0, "markov_test.MultistateResult", True)
    assert stored["pvalue"] == multistate_test(STAYS, seed=3).pvalue
    assert "stays.csv" in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_other_names_are_given_by_flags(run):
    renamed = STAYS.set_axis(["p", "q", "r", "s", "u"], axis="columns")
    output = run(renamed, "--events --group p --columns q,r --time s,u --landmarks 2,5.5 --json")[1]
    assert json.loads(output)["pvalue"] == multistate_test(STAYS, landmarks=[2, 5.5]).pvalue


@pytest.mark.parametrize(
    "flags", ["--events --order 1", "--status to --gaps ignore", "--origin entry --no-events"]
)
def test_flags_for_steps_are_refused_beside_those_for_events(run, flags):
    status, output, error = run(STAYS, flags)
    assert (status, output) == (2, "") and "not for event histories" in error


def test_a_layout_in_doubt_is_asked_about(run):
    status, _, error = run(STAYS.drop(columns="id"))
    assert status == 2 and "--events" in error and "--no-events" in error
