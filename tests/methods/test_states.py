"""The default test on sequences of states, through the public calls."""

import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import markov_test as mt
from markov_test.cases.catalogue import MODELS
from markov_test.cases.chains import with_planted_memory
from markov_test.data.prepare import prepare
from markov_test.methods.pipeline import run, simulate

QUICK = mt.Adaptive(draws=199)
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def draw(name, length, seed=0):
    return MODELS[f"states_{name}"].draw(length, np.random.default_rng(seed))


def result_of(name, length, order=1, **options):
    return mt.markov_test(draw(name, length), order, **MODELS[f"states_{name}"].options, **options)


def letters(text):
    return pd.DataFrame({"letter": list(text)})


def warned(result, text):
    return any(text in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("name", "length", "aspect", "lag"),
    [
        ("back", 5000, "return", 2),
        ("diffuse", 20_000, "state", 2),
        ("weibull", 2000, "duration", 2),
        ("parity", 3000, "interaction", 4),
        ("far", 3000, "state", 24),
    ],
)
def test_each_kind_of_memory_is_found_and_named(name, length, aspect, lag):
    result = result_of(name, length)
    assert result.path == "states" and result.pvalue < 0.01
    assert (result.links[0].aspect, result.links[0].lag) == (aspect, lag)


@pytest.mark.parametrize(
    ("name", "link"), [("copied", ("first", "second")), ("delayed", ("state", "action"))]
)
def test_the_evidence_names_the_columns(name, link):
    result = result_of(name, 12_000, max_lag=3)
    assert result.reject and (result.links[0].future, result.links[0].past) == link


@pytest.mark.parametrize(
    ("name", "length", "words"),
    [
        ("back", 5000, "state tends to return to the state that it had 2 steps back"),
        ("weibull", 2000, "the longer state has been in a state, the more likely it is to leave"),
        ("far", 3000, "state 24 steps back predicts its next value"),
    ],
)
def test_the_strongest_term_is_put_in_words(name, length, words):
    assert result_of(name, length).evidence.term[0] == words


def test_a_push_away_is_not_called_a_return():
    rng, states = np.random.default_rng(0), [0, 1]
    for first, second in rng.integers(40, size=(6000, 2)):
        states.append(first if first != states[-2] else second)
    result = mt.markov_test(letters(f"s{state}" for state in states), max_lag=3)
    assert result.reject and result.evidence.term[0].startswith("letter tends to avoid")


@pytest.mark.parametrize(("name", "length"), [("binary", 400), ("sticky", 2000)])
def test_memory_of_the_detectable_strength_is_mostly_found(name, length):
    frame, rng = draw(name, length), np.random.default_rng(1)
    change = run(prepare(frame), 1, QUICK, 3, 0).detectable

    def found(change):
        tables = (prepare(with_planted_memory(frame, change, rng)) for _ in range(60))
        return np.mean([run(table, 1, QUICK, 3, seed).pvalue <= 0.05 for seed, table in enumerate(tables)])

    assert found(change / 2) < 0.55 and 0.6 < found(change) < 0.96


def test_more_rows_or_a_higher_level_rule_out_more():
    def detectable(length, alpha):
        return mt.markov_test(draw("five", length), alpha=alpha, max_lag=3).detectable

    assert detectable(16_000, 0.05) == pytest.approx(detectable(4000, 0.05) / 2, rel=0.15)
    assert detectable(4000, 0.2) < detectable(4000, 0.05) < detectable(4000, 0.005)


def test_a_given_max_lag_is_the_limit():
    result = result_of("far", 3000, max_lag=10)
    assert result.lags == (2, 10) and result.evidence.lag.max() == 10 and result.pvalue > 0.001
    assert result_of("far", 1000, max_lag=40).lags == (2, 40)


@pytest.mark.parametrize(("name", "length"), [("line", 1000), ("panel", 5000), ("actions", 300)])
def test_true_chains_give_flat_pvalues(name, length):
    tables = (prepare(draw(name, length, seed), **MODELS[f"states_{name}"].options) for seed in range(40))
    pvalues = [run(table, 1, QUICK, 3, seed).pvalue for seed, table in enumerate(tables)]
    assert np.sum(np.array(pvalues) <= 0.05) <= 7 and 0.3 < np.mean(pvalues) < 0.7


def test_trajectories_sorted_by_their_outcome_are_no_memory():
    frame = draw("short", 20_000)
    ends = frame.groupby("unit").state.transform("last")
    frame = frame.assign(end=ends).sort_values("end", kind="stable")
    frame["unit"] = pd.factorize(frame.unit)[0]
    assert mt.markov_test(frame[["unit", "state"]], group="unit").pvalue > 0.001


@pytest.mark.parametrize(("name", "order"), [("independent", 0), ("periodic", 1), ("order_3", 3)])
def test_the_order_is_found(name, order):
    assert mt.select_order(draw(name, 3000), alpha=0.002, max_lag=4).order == order


def test_names_of_states_and_draws_change_only_what_they_should():
    frame = draw("faint_5", 500)
    renamed = frame.assign(state=frame.state.map(lambda name: name[::-1] * 2))
    first, second = (mt.markov_test(data, method=QUICK) for data in (frame, renamed))
    assert first.pvalue == second.pvalue and len(first.null_distribution) == 199
    assert mt.markov_test(letters("aab" * 50), method=mt.Adaptive(draws=19)).pvalue == 1 / 20


def test_rare_contexts_are_no_pass():
    data = letters(np.random.default_rng(0).choice(list("abcdefghijklmnopqrst"), 4000))
    with pytest.raises(mt.DataError, match="too rare to test order 4"):
        mt.markov_test(data, 4)
    assert warned(mt.markov_test(data[:700], 2), "Most windows are too rare")
    assert not mt.markov_test(data, 1).warnings


def test_a_search_that_runs_into_rare_contexts_finds_no_order():
    rng = np.random.default_rng(0)
    codes = rng.integers(20, size=3000)
    for t in np.flatnonzero(rng.random(2992) < 0.5) + 8:
        codes[t] = codes[t - 8]
    found = mt.select_order(letters(np.array(list("abcdefghijklmnopqrst"))[codes]))
    assert found.order is None and warned(found, "windows are too rare to test order 3")


@pytest.mark.parametrize(
    ("text", "warning"),
    [("abc" * 30, "follows exactly"), ("a" * 50 + "b" * 50, "the usual one in all but 1 of")],
    ids=["cycle", "one change"],
)
def test_a_predictable_sequence_says_so(text, warning):
    result = mt.markov_test(letters(text))
    assert result.pvalue == 1 and warned(result, warning) and result.transitions is not None
    assert "<html" in result.to_html()


def test_the_table_of_transitions_is_that_of_pandas():
    frame = draw("short", 600)
    for order in 0, 1, 2:
        earlier = [frame.groupby("unit").state.shift(lag) for lag in range(order, 0, -1)]
        expected = pd.crosstab(earlier or np.full(600, "any"), frame.state, normalize="index")
        table = mt.markov_test(frame, order, group="unit", method=QUICK).transitions
        assert list(table.index) == list(expected.index) and list(table) == list(expected)
        np.testing.assert_allclose(table, expected)


def test_the_evidence_in_states_holds_true_counts():
    frame = MODELS["chain_memory"].draw(1500, np.random.default_rng(0))
    result, x = mt.markov_test(frame, max_lag=2), frame.state
    rows = result.state_evidence
    assert rows.pvalue.is_monotonic_increasing and rows.pvalue[0] <= 0.05
    for row in rows[rows.history.str.fullmatch(". → .")].itertuples():
        after, usual = x[x.shift(2) + " → " + x.shift(1) == row.history], x[2:][x.shift(1)[2:] == row.window]
        assert (row.times, row.visits) == ((after == row.next).sum(), len(after))
        assert row.usual == pytest.approx((usual == row.next).mean())
    assert f"After '{rows.history[0]}', the next is '{rows.next[0]}'" in " ".join(result.summary().split())
    assert mt.TestResult.from_dict(json.loads(json.dumps(result.to_dict(), allow_nan=False))) == result


def test_the_same_steps_are_not_shown_twice_in_other_words():
    text = "".join(np.random.default_rng(0).choice(["axb", "cxd", "aaxb"], 300))  # x is never kept
    rows = mt.markov_test(letters(text)).state_evidence
    same = rows[(rows.window == "x") & (rows.visits == text.count("cx"))]
    assert same.history.tolist() == ["c → x"]


def test_self_check_simulates_from_the_table():
    check = mt.self_check(draw("back", 1500), replications=12, method=QUICK, max_lag=3, workers=1)
    assert len(check.pvalues) == 12 and check.false_alarms <= 3  # though the data themselves have memory


def test_a_move_that_never_happens_is_evidence():
    rng, states = np.random.default_rng(0), [0, 1]
    for _ in range(1500):  # never straight back from 0 to 1
        states.append(
            rng.choice([0, 2, 3, 4, 5]) if states[-2:] == [1, 0] else rng.choice(6, p=[0.3, 0.3] + [0.1] * 4)
        )
    top = mt.markov_test(letters(np.array(list("abcdef"))[states])).patterns[0]
    assert (top.history, top.next, top.times) == ("b → a", "b", 0)


@pytest.mark.parametrize(("lag", "rejected"), [(1, False), (2, True)])
def test_a_reward_is_predicted_and_never_conditioned_on(lag, rejected):
    rng = np.random.default_rng(0)
    state = rng.integers(3, size=1500)
    reward = rng.random(1500) < 0.3 + 0.4 * (np.roll(state, lag) == 0)
    table = prepare(letters(np.array(list("abc"))[state]).assign(reward=np.where(reward, "won", "lost")))
    outcome = run(replace(table, rewards=("reward",)), 1, mt.Adaptive(), None, 0)
    assert (outcome.pvalue <= 0.001) == rejected and outcome.transition_counts.states == ("a", "b", "c")


@pytest.mark.parametrize("seed", range(25))
def test_any_small_table_gives_a_result_or_a_clear_refusal(seed):
    rng = np.random.default_rng(seed)
    rows, order = int(rng.integers(35, 300)), int(rng.integers(3))
    columns = {
        name: np.repeat(
            rng.zipf(1.5, rows) % rng.choice([2, 5, 60]), rng.geometric(rng.uniform(0.2, 1), rows)
        )
        for name in "xy"[: rng.integers(1, 3)]
    }
    frame = pd.DataFrame({name: [f"s{code}" for code in codes[:rows]] for name, codes in columns.items()})
    options = {"covariates": ["y"]} if "y" in frame and seed % 2 else {}
    frame["unit"] = np.cumsum(rng.random(rows) < rng.choice([0, 0.2]))
    try:
        result = mt.markov_test(frame, order, group="unit", method=QUICK, **options)
    except mt.DataError as error:
        assert "too rare" in str(error) or "Too few rows" in str(error)
        return
    assert mt.TestResult.from_dict(result.to_dict()) == result and result.summary()
    assert result.verdict != "undecided" and (result.detectable is None or 0 < result.detectable <= 1)
    np.testing.assert_allclose(result.transitions.sum(axis=1), 1)


def test_simulated_chains_keep_covariates_starts_and_impossible_moves():
    table = prepare(
        draw("actions", 400).assign(unit=np.arange(400) // 20), covariates=["action"], group="unit"
    )
    for copy in simulate(table, 1, 3, seed=0):
        assert (copy.values[:, 1] == table.values[:, 1]).all() and (
            copy.values[::20] == table.values[::20]
        ).all()
        assert (copy.values[:, 0] != table.values[:, 0]).mean() > 0.3
    table = prepare(draw("periodic", 400))
    moves = [
        {*zip(t.values[:-1, 0], t.values[1:, 0], strict=True)} for t in (table, *simulate(table, 1, 3, 0))
    ]
    assert all(copy <= moves[0] for copy in moves)


def test_states_never_load_tensorflow(tmp_path):
    draw("back", 2000).to_csv(tmp_path / "pages.csv", index=False)
    code = """
import sys, markov_test as mt
from markov_test.cli.command import main
main(["pages.csv", "--report", "pages.html"])
mt.self_check(mt.read_table("pages.csv"), replications=1, max_lag=2, workers=1)
print("loaded" if "tensorflow" in sys.modules else "never loaded")
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=tmp_path)
    assert done.stdout.endswith("never loaded\n"), done.stderr
    assert "Evidence in states" in (tmp_path / "pages.html").read_text(encoding="utf-8")
