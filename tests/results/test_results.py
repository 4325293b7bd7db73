"""A result cannot be changed, is stored whole, and says the right thing."""

import copy
import json
import pickle
import re
from dataclasses import FrozenInstanceError, replace

import made_up
import pytest
from comparing import holds
from made_up import RESULTS

import markov_test as mt
from markov_test.results.summary import percent

every_result = pytest.mark.parametrize("result", RESULTS.values(), ids=RESULTS)


def words(result):
    return " ".join(result.summary(details=True).split())


@pytest.mark.parametrize("name", ["order", "pvalue", "warnings", "summary", "something_new"])
@pytest.mark.parametrize("build", [made_up.rejection, made_up.search])
def test_attributes_cannot_be_set_or_deleted(build, name):
    result = build()
    with pytest.raises(FrozenInstanceError):
        setattr(result, name, 0)
    with pytest.raises(FrozenInstanceError):
        delattr(result, name)


def test_contents_cannot_be_changed_even_after_pickling():
    found = pickle.loads(pickle.dumps(made_up.search()))
    result = found.results[2]
    for array in (result.null_distribution, result.calibration["forward"]):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0
    for mapping in (found.results, result.kinds, result.settings, result.left_out, result.calibration):
        with pytest.raises(TypeError):
            mapping["new"] = 0
    evidence, pvalues, stored = result.evidence, found.pvalues, found.to_dict()
    evidence.loc[0, "pvalue"] = pvalues.loc[0] = 1.0
    stored["results"][2]["kinds"].clear()
    assert found == made_up.search()
    assert result.evidence.pvalue[0] == found.pvalues[0] == 0.005


@every_result
def test_json_pickle_and_copy_keep_everything(result):
    stored = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert stored == result.to_dict()
    for again in type(result).from_dict(stored), pickle.loads(pickle.dumps(result)), copy.deepcopy(result):
        assert type(again) is type(result) and again == result and hash(again) == hash(result)
        assert again.summary() == result.summary()


def test_files_of_format_1_still_load():
    result, found = made_up.rejection(), made_up.search()
    assert (result.order, result.pvalue, result.reject, result.nobs) == (2, 0.005, True, 979)
    assert result.evidence.iloc[0].tolist() == [3, "spread", "flow", "rain", 0.005]
    assert found.order == 3 and found.pvalues.to_dict() == {0: 0.005, 1: 0.005, 2: 0.005, 3: 0.315}
    assert mt.TestResult.from_dict(made_up.stored("test") | {"a_later_key": 1}) == result
    assert replace(result, seed=1) != result


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format_version": 99}, "Upgrade markov_test"),
        ({"format_version": "1"}, "damaged: format_version"),
        ({"format": "other"}, "not a result stored by markov_test"),
        ({"format": "markov_test.OrderResult"}, "OrderResult.from_dict"),
        ({"pvalue": 0}, "damaged: pvalue"),
        ({"pvalue": float("nan")}, "damaged: pvalue"),
        ({"null_distribution": []}, "damaged: null_distribution"),
        ({"warnings": "text"}, "damaged: warnings"),
        ({"evidence": [{"lag": 3}]}, "damaged: 'aspect' is missing"),
    ],
)
def test_a_bad_stored_result_names_its_fault(change, message):
    with pytest.raises(ValueError, match=message):
        mt.TestResult.from_dict(made_up.stored("test") | change)


def test_format_1_is_read_with_what_was_true_then():
    result = made_up.rejection()
    assert (result.path, result.transitions, result.bias_bound, result.readings) == (
        "general",
        None,
        None,
        (),
    )
    assert result.state_evidence.empty and list(result.state_evidence) == list(
        RESULTS["states"].state_evidence
    )
    again = result.to_dict() | {"format_version": 1}
    assert all(again[key] == value for key, value in made_up.stored("test").items())


@pytest.mark.parametrize(("name", "kind"), [("test", mt.TestResult), ("order", mt.OrderResult)])
def test_files_of_format_2_load_whole(name, kind):
    assert holds(kind.from_dict(made_up.stored(name, 2)).to_dict(), made_up.stored(name, 2))


@pytest.mark.parametrize(
    "change",
    [
        {"nexts": [0]},
        {"nexts": [3] * 9},
        {"times": [0] * 9},
        {"times": [1.5] * 9},
        {"windows": []},
        {"states": [1]},
    ],
)
def test_damaged_transitions_are_noticed(change):
    stored = made_up.stored("test", 2)
    with pytest.raises(ValueError, match="damaged"):
        mt.TestResult.from_dict(stored | {"transition_counts": stored["transition_counts"] | change})


def test_a_very_large_table_of_transitions_is_sparse_and_the_same(monkeypatch):
    counts = RESULTS["states"].transition_counts
    fewer = counts._replace(windows=(counts.windows[0][1:],), nexts=counts.nexts[1:], times=counts.times[1:])
    result = replace(RESULTS["states"], transition_counts=fewer)
    dense = result.transitions
    monkeypatch.setattr("markov_test.results.findings._LARGEST_DENSE", 0)
    assert result.transitions.sparse.density == 8 / 9 and result.transitions.sparse.to_dense().equals(dense)


@pytest.mark.parametrize("version", [1, 2])
def test_every_lost_key_is_noticed(version):
    stored = made_up.stored("test", version)
    for key in stored.keys() - {"reject"}:  # which follows from the rest
        with pytest.raises(ValueError, match="stored"):
            mt.TestResult.from_dict({name: value for name, value in stored.items() if name != key})
    with pytest.raises(ValueError, match="json.load"):
        mt.TestResult.from_dict(json.dumps(stored))


def test_the_summary_of_a_rejection_says_why():
    text = words(made_up.rejection())
    assert text.startswith("Markov order 2 is rejected at level 0.05 (p = 0.005).")
    assert "rain 3 steps back still predicts the spread of flow" in text
    for fact in "Null hypothesis", "Alternative", "3 to 11 steps back", "988", "12 (missing values)":
        assert fact in text


def test_not_rejecting_is_no_proof_and_names_no_cause():
    text = words(made_up.search().results[3])
    assert "is not rejected" in text and "no proof" in text and "Why not" not in text


def test_methods_with_less_evidence_read_well():
    assert "the row 3 steps back still predicts the next one" in words(RESULTS["lags only"])
    assert not re.search(r"\bany\b", words(RESULTS["lags only"]))
    assert "Why not" not in words(RESULTS["no evidence"])
    assert "Lags covered 3 steps back" in words(RESULTS["no evidence"])
    assert list(RESULTS["no evidence"].evidence) == ["lag", "aspect", "future", "past", "pvalue"]


def test_a_column_may_be_called_any():
    assert "any 3 steps back still predicts the mean of any" in words(made_up.with_columns(["any"]))


def test_a_search_that_rejects_everything_says_what_to_try():
    found = made_up.search()
    found = replace(found, results={order: found.results[order] for order in (0, 1, 2)}, max_order=2)
    assert found.order is None
    assert words(found).startswith("No Markov order found, but use 2 steps.") and "hidden state" in words(
        found
    )


def test_a_search_owns_up_to_orders_skipped_and_later_rejections():
    found = made_up.search()
    found = replace(found, results={3: found.results[3], 4: replace(found.results[2], order=4)})
    assert found.order == 3
    assert "Orders below 3 were not tested" in words(found) and "Higher orders are rejected (4)" in words(
        found
    )


def test_the_short_summary_leaves_the_method_to_the_details():
    for result in RESULTS["states"], made_up.search():
        assert result.summary().splitlines()[1].startswith("Read as ")
        assert not re.search("generator|draws|Bias bound", result.summary()) and "draws" in words(result)


def test_a_doubt_stands_under_the_answer_and_only_there():
    result = replace(made_up.rejection(), doubts=["Is it a panel?"], warnings=["Is it a panel?", "A trend."])
    assert result.summary().splitlines()[2] == "Doubt: Is it a panel?"
    assert words(result).count("Is it a panel?") == result.to_html().count("Is it a panel?") == 1


def test_a_pass_says_how_much_it_rules_out():
    passed = made_up.search().results[3]
    strong, weak = replace(passed, detectable=0.05), replace(passed, detectable=0.5)
    assert "partial correlation of 0.05" in words(strong) and "no proof" not in words(strong)
    assert ["weak evidence" in each.summary().splitlines()[0] for each in (strong, weak)] == [False, True]


def test_names_stay_text_in_a_terminal():
    text = made_up.with_columns(["a\x1b[2J\nb\u202e", "<b>x</b>"]).summary()
    assert r"a\x1b[2J\nb\u202e" in text and "<b>x</b>" in text
    assert all(line.isprintable() for line in text.splitlines())


def test_a_wide_table_keeps_the_summary_short():
    lines = RESULTS["74 variables"].summary().splitlines()
    assert len(lines) < 25 and max(map(len, lines)) <= 100


@pytest.mark.parametrize(
    ("order", "pvalue", "close"),
    [
        (2, 0.016, False),
        (2, 0.017, True),
        (2, 0.05, True),
        (3, 0.149, True),
        (3, 0.151, False),
        (0, 0.04, False),  # order 2 is clearly rejected, so order 0 cannot be enough
    ],
)
def test_a_close_call_is_named(order, pvalue, close):
    found = made_up.search()
    found = replace(found, results={**found.results, order: replace(found.results[order], pvalue=pvalue)})
    assert (f"A close call: order {order}" in words(found)) == close == ("close call" in found._repr_html_())


def test_the_first_line_names_the_lowest_order_that_was_only_just_rejected():
    found = made_up.search()
    assert found.summary().startswith("Markov order 3: use the last 3 steps.\n")
    for order in (2, 1):
        found = replace(found, results={**found.results, order: replace(found.results[order], pvalue=0.04)})
        assert found.summary().startswith(
            f"Markov order 3: use the last 3 steps, though {order} may be enough."
        )


def test_an_order_past_the_verdict_is_no_close_call():
    found = made_up.search()
    later = replace(found.results[3], order=4, pvalue=0.06)
    assert "close call" not in words(replace(found, results={**found.results, 4: later}))


def test_the_summary_gives_the_path_readings_rewards_and_bias_bound():
    text = words(RESULTS["states"])
    for expected in "by a table of transitions", "Reading A made-up reading.", "a correlation of 0.02":
        assert expected in text
    assert "Rewards flow" in words(replace(made_up.rejection(), rewards=["flow"]))
    assert not re.search("table of transitions|Reading|Bias bound|Rewards", words(made_up.rejection()))


@pytest.mark.parametrize(
    ("share", "text"), [(0.31, "31%"), (0, "0%"), (0.0004, "0.040%"), (0.9996, "99.960%")]
)
def test_a_share_is_never_rounded_to_none_or_all(share, text):
    assert percent(share) == text
