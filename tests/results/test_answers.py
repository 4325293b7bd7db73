"""Memory, step, homogeneity and the self-check as stored and shown. The samples must keep opening."""

import json
import pickle
from dataclasses import FrozenInstanceError

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from comparing import holds
from made_up import AWKWARD, STORED

import markov_test as mt

SAMPLES = {
    "memory_result_v1": mt.MemoryResult,
    "step_result_v1": mt.StepResult,
    "homogeneity_result_v1": mt.HomogeneityResult,
    "self_check_v1": mt.SelfCheck,
    "test_result_v3": mt.TestResult,
    "order_result_v3": mt.OrderResult,
}


@pytest.fixture(params=SAMPLES)
def sample(request):
    return SAMPLES[request.param], json.loads((STORED / f"{request.param}.json").read_text(encoding="utf-8"))


def test_a_sample_loads_whole_and_cannot_be_changed(sample):
    kind, stored = sample
    result = kind.from_dict(stored)
    assert holds(json.loads(json.dumps(result.to_dict(), allow_nan=False)), stored)
    assert pickle.loads(pickle.dumps(result)) == result and repr(result).startswith(kind.__name__)
    assert result.summary() and result.plot().has_data()
    plt.close("all")
    with pytest.raises(FrozenInstanceError):
        result.seed = 1


def test_damage_and_later_versions_are_noticed(sample):
    kind, stored = sample
    with pytest.raises(ValueError, match="Upgrade"):
        kind.from_dict(stored | {"format_version": 99})
    with pytest.raises(ValueError, match=f"{kind.__name__}.from_dict"):
        (mt.StepResult if kind is mt.TestResult else mt.TestResult).from_dict(stored)
    for key in stored:
        try:
            assert kind.from_dict(stored | {key: [{}]}) == kind.from_dict(
                stored
            )  # a key that only repeats others
        except ValueError as error:
            assert "stored" in str(error)


@pytest.mark.parametrize("call", [mt.measure_memory, mt.select_step, mt.homogeneity_test])
def test_names_stay_text_in_a_page(call):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame({name: rng.choice(AWKWARD[:2], 600) for name in AWKWARD[:3]})
    page = call(frame, **{"by": AWKWARD[1]} if call is mt.homogeneity_test else {}).to_html()
    assert "&lt;b&gt;x" in page and "<b>" not in page and "<img src=x" not in page and "data:image" in page
