"""What release 6274227 stored opens whole, with a verdict worked out from what it holds.

The files in stored/6274227 were made by that release. Never make them again.
"""

import json
import pickle
from pathlib import Path

import pytest
from comparing import holds

import markov_test as mt

STORED = Path(__file__).parents[1] / "stored"
KINDS = {
    "test": mt.TestResult,
    "undecided": mt.TestResult,
    "search": mt.OrderResult,
    "states": mt.OrderResult,
    "memory": mt.MemoryResult,
    "step": mt.StepResult,
    "homogeneity": mt.HomogeneityResult,
    "check": mt.SelfCheck,
}


def parsed(name):
    return json.loads((STORED / name).read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", KINDS)
def test_json_and_pickle_open_whole(name):
    stored = parsed(f"6274227/{name}.json")
    result = KINDS[name].from_dict(stored)
    assert result == pickle.loads((STORED / f"6274227/{name}.pickle").read_bytes())
    assert holds(result.to_dict(), stored) and KINDS[name].from_dict(result.to_dict()) == result
    assert result.summary() and (name == "check" or "<html" in result.to_html())


def test_verdicts_and_windows_are_worked_out():
    test, undecided, search, states = (
        KINDS[name].from_dict(parsed(f"6274227/{name}.json")) for name in list(KINDS)[:4]
    )
    assert (test.verdict, undecided.verdict, undecided.face_pvalue) == ("rejected", "undecided", 0.01)
    assert (search.order, search.verdict, search.recommended, search.advice) == (None, "rejected", 1, ())
    assert (states.verdict, states.recommended) == ("not rejected", states.order)


def test_an_earlier_study_does_not_claim_that_nothing_was_undecided():
    rates = mt.rejection_rates(mt.read_study(STORED / "6274227/study.jsonl"))
    assert rates.tests.tolist() == [2, 2] and rates.undecided.isna().tolist() == [True, False]


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("order_result_v4", mt.OrderResult),
        ("test_result_v4", mt.TestResult),
        ("memory_result_v2", mt.MemoryResult),
        ("step_result_v2", mt.StepResult),
        ("homogeneity_result_v2", mt.HomogeneityResult),
        ("self_check_v2", mt.SelfCheck),
    ],
)
def test_the_samples_of_the_next_versions_open_whole(name, kind):
    stored = parsed(f"{name}.json")
    assert holds(kind.from_dict(stored).to_dict(), stored)


def test_a_study_of_version_3_opens_whole():
    study = mt.read_study(STORED / "study_v3.jsonl")
    assert study.face_pvalue.notna().tolist() == [True, True, False, False]
