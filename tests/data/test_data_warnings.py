"""Warnings of a trend, a level shift and seasons fire when they should, and seldom otherwise."""

import numpy as np
import pandas as pd
import pytest

from markov_test.cases.catalogue import MODELS, SIMULATORS, SYSTEMS
from markov_test.data.prepare import prepare
from markov_test.data.stationarity import data_warnings

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
TIME = np.arange(700)
NOISE = np.random.default_rng(0).normal(size=(700, 2))
PATTERNS = {
    "a trend in 'flow'": 4 * TIME / 700,
    "a level shift in 'flow' (about 50%": 2.0 * (TIME >= 350),
    "seasonality in 'flow' (period about 7 steps)": 2.0 * (TIME % 7 >= 5),
}


def warned(data, **options):
    plain = dict.fromkeys(["columns", "covariates", "group", "time", "kinds"])
    return data_warnings(prepare(data, **plain | options))


@pytest.mark.parametrize("unit", [1e-100, 1, 1e100])
@pytest.mark.parametrize("expected", PATTERNS)
def test_a_pattern_is_named_with_its_column_in_any_unit(expected, unit):
    (warning,) = warned(unit * pd.DataFrame({"calm": NOISE[:, 0], "flow": NOISE[:, 1] + PATTERNS[expected]}))
    assert expected in warning and "calm" not in warning


@pytest.mark.parametrize("marks", [TIME >= 350, TIME % 7 >= 5], ids=["shift", "season"])
def test_the_covariate_remedy_works(marks):
    frame = pd.DataFrame({"flow": NOISE[:, 0] + 2.0 * marks, "mark": marks})
    assert warned(frame[["flow"]]) and not warned(frame, covariates=["mark"])


def test_trajectories_at_different_levels_are_no_shift():
    parts = [NOISE[:350, 0], NOISE[350:, 0] + 5]
    assert warned(np.concatenate(parts)) and not warned(parts)


def test_clean_series_are_seldom_warned_about():
    rng = np.random.default_rng(1)
    unsteady = ("clock", "random_walk", *SIMULATORS, *SYSTEMS)  # episodes start away from their steady state
    periodic = ("states_periodic", "van_der_pol")  # these do have a cycle of a fixed length
    models = [model for name, model in MODELS.items() if not name.startswith(unsteady + periodic)]
    fired = [bool(warned(model.draw(300, rng), **model.options)) for model in models for _ in range(4)]
    assert np.mean(fired) <= 0.02


def test_a_fall_is_no_trend_but_a_rise_in_every_series_of_a_panel_is():
    pytest.importorskip("gymnasium")
    rng, cart_pole = np.random.default_rng(0), MODELS["cart_pole"]
    assert not any(warned(cart_pole.draw(3000, rng), **cart_pole.options) for _ in range(4))
    assert warned([rng.normal(size=200) + np.linspace(0, 4, 200) for _ in range(12)])
