"""A search finds a planted cause, and each piece of its advice gives the outcome that it names."""

import html
import json
import pickle
import re
import shlex

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import markov_test as mt
from markov_test.cli.command import main
from markov_test.questions import running

STEP = np.arange(3000)


def tosses(switches):
    return np.where(switches % 2, "a", "b")


def planted(cause):
    """The data, the caller's options, and an option that the advice should hold."""
    rng = np.random.default_rng(0)
    chance, noise = rng.random(3000), rng.normal(size=600)
    if cause == "a changing rule":
        return tosses(np.cumsum(chance < np.where(STEP < 1500, 0.7, 0.1))), {"max_order": 2}, "condition_on"
    if cause == "a rule that changes with age":
        chances = rng.random((900, 12)) < np.linspace(0.9, 0.05, 12)
        people = {"who": np.arange(10_800) // 12, "age": np.arange(10_800) % 12 + 20}
        frame = pd.DataFrame(people | {"state": tosses(chances.cumsum(axis=1).ravel())})
        return frame, {"group": "who", "time": "age", "max_order": 2}, "covariates"
    if cause == "too fine a step":
        return tosses((chance < 0.15).reshape(-1, 10).cumsum(axis=0).ravel()), {"max_order": 3}, "step"
    if cause == "faint memory":
        return tosses((rng.random((8000, 3)) < 0.47).cumsum(axis=0).ravel()), {"max_order": 1}, "tolerance"
    if cause == "summed values":
        return lfilter([1], [1, -0.7], noise).cumsum(), {"max_order": 1}, "adjust"
    return noise + 2 * np.sin(STEP[:600] * 2 * np.pi / 20), {"max_order": 2}, "adjust"


CAUSES = ["a changing rule", "a rule that changes with age", "too fine a step", "faint memory"]
CAUSES += ["summed values", "a season"]


@pytest.mark.parametrize("cause", CAUSES)
def test_the_planted_cause_is_found_and_all_advice_works(cause):
    data, options, expected = planted(cause)
    found = mt.select_order(data, **options)
    assert (found.order, found.verdict) == (None, "rejected") and found.recommended <= options["max_order"]
    assert len(found.advice) <= 2 and expected in found.advice[0].options
    for advice in found.advice:
        again = mt.select_order(data, **options, **advice.options)
        assert (again.order, again.verdict) == (advice.order, advice.verdict)
    assert mt.OrderResult.from_dict(json.loads(json.dumps(found.to_dict()))).advice == found.advice


@pytest.mark.parametrize("cause", ["a rule that changes with age", "too fine a step", "faint memory"])
def test_the_commands_advice_works_as_printed(cause, tmp_path, capsys):
    data, options, _ = planted(cause)
    frame = data if isinstance(data, pd.DataFrame) else pd.DataFrame({"max_lag": data})
    frame.to_csv(tmp_path / "data.csv", index=False)
    command = [str(tmp_path / "data.csv"), *(f"--{k.replace('_', '-')}={v}" for k, v in options.items())]
    main(command)
    said = capsys.readouterr().out
    flags, order = re.search(r"add (.*): order (\d+),", said).groups()
    main([*command, *shlex.split(flags), "--json"])
    assert json.loads(capsys.readouterr().out)["order"] == int(order) and "--max-lag" not in said


def test_advice_cannot_be_changed_through_its_options():
    data, options, _ = planted("too fine a step")
    found = mt.select_order(data, **options)
    found.advice[0].options.clear()
    assert found.advice[0].options == {"step": 10}


def test_a_plain_pass_runs_nothing_more(monkeypatch):
    orders, run = [], running.run
    monkeypatch.setattr(running, "run", lambda table, k, *rest: orders.append(k) or run(table, k, *rest))
    found = mt.select_order(tosses(np.cumsum(np.random.default_rng(0).random(2000) < 0.2)), alpha=0.01)
    assert sorted(orders) == [0, 1]
    assert (found.recommended, found.verdict, found.memory, found.advice) == (1, "not rejected", None, ())


def test_the_page_runs_no_test_and_its_call_gives_the_same_result(monkeypatch):
    data = pd.Series(planted("too fine a step")[0], pd.date_range("2001", periods=3000), name="toss")
    found = mt.select_order(data, 3, method=mt.Adaptive(draws=199), kinds={"toss": "categorical"})
    with monkeypatch.context() as patch:
        patch.setattr(running, "run", None)
        page = found.to_html()
    assert "step=10" in page and "How much memory is left" in page and 'alt="The first 300' in page
    call = html.unescape(re.search(r"<pre.*?>(.*)</pre>", page)[1])
    assert eval(call, {"mt": mt, "data": data}) == found
    loaded = pickle.loads(pickle.dumps(found))
    assert loaded == found and 'alt="The first 300' not in loaded.to_html()


@pytest.mark.parametrize("call", [mt.markov_test, mt.homogeneity_test])
def test_adjust_as_an_option_is_adjust_as_a_call(call):
    data = planted("a season")[0]
    inside, outside = call(data, adjust={"period": 20}), call(mt.adjust(data, period=20))
    assert inside.pvalue == outside.pvalue and "period=20" in inside.summary(details=True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"adjust": "year"}, "adjust must be a dictionary"),
        ({"adjust": {"season": 12}}, "keys among trend"),
        ({"condition_on": "month"}, "condition_on must be"),
        ({"condition_on": 1}, "condition_on must be"),
        ({"condition_on": "year"}, "needs dates"),
    ],
)
def test_a_senseless_remedy_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        mt.select_order(list("aabb" * 50), **options)
