"""Advice works when followed: the flags in a message, pasted onto the command, settle the matter."""

import json
import re
import shlex

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import markov_test as mt
from markov_test.cli.command import main
from markov_test.data.prepare import prepare
from markov_test.data.stationarity import data_warnings
from markov_test.methods.outcome import Outcome
from markov_test.questions import running

rng = np.random.default_rng(0)
STEP = np.arange(730)
NOISE = lfilter([1], [1, -0.5], rng.normal(size=730)).round(3)
HOURS = pd.date_range("2023-03-12", periods=730, freq="h", tz="Europe/Berlin")
DAYS = pd.date_range("2021-01-01", periods=730)
IRREGULAR = DAYS[0] + pd.to_timedelta(rng.exponential(size=730).cumsum(), "D").round("s")
PANEL = {"year": 1950 + STEP // 10, "plant": 100 + STEP % 10, "x": NOISE}

# The columns of a file, the first flags, the advice, and what the result must then hold.
CASES = {
    "panel": (PANEL, "", "--group plant", {"trajectories": 10}),
    "panel, one column": (PANEL, "--columns x", "--group plant", {"trajectories": 10}),
    "dated panel": ({"on": DAYS[STEP // 5], "who": STEP % 5, "x": NOISE}, "", "--group who", {"segments": 5}),
    "blocks": ({"cow": STEP // 73, "x": NOISE}, "--columns x", "--group cow", {"segments": 10}),
    "turns": ({"cow": [*"abcde"] * 146, "x": NOISE}, "--columns x", "--group cow", {"segments": 5}),
    "events": ({"when": IRREGULAR, "x": NOISE}, "", "--gaps ignore", {"segments": 1}),
    "holidays": (
        {"date": pd.bdate_range("2021", periods=730), "x": np.where(STEP % 28 == 5, np.nan, NOISE)},
        "",
        "--gaps ignore",
        {"segments": 1, "rows": 704},
    ),
    "code": ({"x": np.where(STEP % 73 == 5, -200, NOISE)}, "", "--missing -200", {"rows": 720}),
    "two codes": (
        {"x": np.select([STEP % 146 == 5, STEP % 146 == 50], [-99.9, 9999], NOISE)},
        "",
        "--missing 9999,-99.9",
        {"rows": 720},
    ),
    "trend": ({"x": NOISE + STEP / 100}, "", "--trend 1", {}),
    "week": ({"x": NOISE + 3 * (STEP % 7 > 4)}, "", "--period 7", {}),
    "odd period": ({"x": NOISE + 3 * np.sin(STEP / 1.8)}, "", r"--period 11.3\d* --harmonics 2", {}),
    "day, over a change of the clocks": (
        {"time": HOURS, "x": NOISE + 9 * (HOURS.hour > 7)},
        "",
        "--period day",
        {},
    ),
    "two years": (
        {"date": DAYS, "x": NOISE + 4 * np.cos(STEP / 58.1)},
        "",
        "--period year --harmonics 3",
        {},
    ),
}


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Run the command on a file of these columns, with a method that costs nothing."""
    monkeypatch.setattr(running, "run", lambda *_: Outcome(0.0, np.arange(99.0), 100, (2, 10)))

    def run(columns, flags):
        pd.DataFrame(columns).to_csv(tmp_path / "data.csv", index=False)
        main([str(tmp_path / "data.csv"), "--order", "1", *shlex.split(flags)])
        return " ".join("".join(capsys.readouterr()).split())

    return run


@pytest.mark.parametrize("case", CASES)
def test_following_the_advice(command, case):
    columns, flags, advice, expected = CASES[case]
    said = command(columns, flags)
    assert (found := re.search(advice, said)) and "adjust(" not in said, said
    result = json.loads(command(columns, f"{flags} {found[0]} --json"))
    assert {name: result[name] for name in expected} == expected
    assert not [text for text in result["warnings"] if re.search(r"\w=", text)]


def test_too_few_rows_because_of_gaps_names_the_way_out():
    frame = pd.DataFrame({"when": IRREGULAR, "x": NOISE})[:60]
    with pytest.raises(mt.DataError, match="Too few rows.*gaps='ignore'"):
        mt.markov_test(frame, method="local_polynomial")


@pytest.mark.parametrize("spelling", [str, lambda stamp: pd.Timestamp(str(stamp)).to_pydatetime()])
def test_seasons_follow_the_local_clock_when_each_stamp_has_its_own_offset(spelling):
    frame = pd.DataFrame({"when": [spelling(stamp) for stamp in HOURS], "x": NOISE + 9 * (HOURS.hour > 7)})
    expected = frame.x - frame.x.groupby(HOURS.hour).transform("mean")
    np.testing.assert_allclose(mt.adjust(frame, period="day").x, expected, atol=1e-9)
    assert not prepare(frame).segment.any()


def test_seasons_in_categories_get_the_remedy_that_applies():
    frame = pd.DataFrame({"light": np.where(NOISE + 3 * (HOURS.hour > 11) > 1.5, "on", "off")}, HOURS)
    (warning,) = data_warnings(prepare(frame))
    assert "daily" in warning and "adjust" not in warning and "covariate" in warning
    assert not data_warnings(
        prepare(frame.assign(hour=HOURS.hour), covariates="hour", kinds={"hour": "categorical"})
    )


@pytest.mark.parametrize(
    "slip", ["light rain.", "ｌｉｇｈｔ ｒａｉｎ", "Light  Rain", "light_rain", "ligt rain"]
)
def test_a_label_that_is_nearly_another(slip):
    labels = rng.choice(["light rain", "sun", "A+", "A", "a", "page 1", "page 11"], 700).tolist()
    assert not prepare(labels).warnings
    (warning,) = prepare([*labels, slip]).warnings
    assert f"{' '.join(slip.split())!r} (1) and 'light rain'" in warning
