"""The pictures of a result: what they draw, and what they leave alone."""

from dataclasses import replace

import made_up
import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pytest
from made_up import RESULTS
from matplotlib.figure import Figure

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


def drawn(result, **options):
    ax = Figure(figsize=(6, 3.4), layout="constrained").subplots()
    assert result.plot(ax, **options) is ax
    ax.figure.draw_without_rendering()
    return ax


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        *((name, "evidence") for name in ("one variable", "74 variables", "lags only", "no evidence")),
        *((name, "calibration") for name in ("one variable", "no evidence")),
        *((name, "states") for name in ("states", "awkward states", "one variable")),
        ("far lags", "evidence"),
        ("one variable", "null"),
    ],
)
def test_each_picture_is_labelled_and_fits(name, kind):
    ax = drawn(RESULTS[name], kind=kind)
    assert ax.get_xlabel() and ax.get_ylabel() and ax.get_title(loc="left")
    box = ax.get_tightbbox()
    assert ax.figure.bbox.contains(*box.min) and ax.figure.bbox.contains(*box.max)
    assert ax.get_position().width > 0.4
    labels = [label.get_window_extent() for label in ax.get_yticklabels()]
    assert not any(one.overlaps(other) for one, other in zip(labels, labels[1:], strict=False))


def test_far_lags_leave_near_ones_readable():
    ax = drawn(RESULTS["far lags"], kind="evidence")
    labels = [label.get_window_extent() for label in ax.get_xticklabels()]
    assert not any(one.overlaps(other) for one, other in zip(labels, labels[1:], strict=False))
    third, fourth = ax.transData.transform([(3, 0), (4, 0)])[:, 0]
    assert fourth - third > 15 and [text.get_text() for text in ax.texts] == ["168"]


def test_names_stay_text():
    ax = drawn(made_up.with_columns(["cost $_$", "<b>x</b>", "a\nb"]), kind="evidence")
    labels = [label.get_text() for label in ax.get_yticklabels()]
    assert labels[:2] == ["cost $_$ → <b>x</b>", r"<b>x</b> → a\nb"]


@pytest.mark.parametrize("kind", ["evidence", "calibration"])
def test_a_picture_with_nothing_to_show_says_so(kind):
    assert f"no {kind}" in drawn(RESULTS["no evidence"], kind=kind).texts[0].get_text()


@pytest.mark.parametrize(
    ("statistic", "draws"),
    [(0.0, np.zeros(99)), (np.finfo(float).max, np.arange(99.0)), (5.0, np.geomspace(1, 1e12, 99))],
    ids=["all equal", "overflow", "long tail"],
)
def test_extreme_statistics_stay_in_view(statistic, draws):
    ax = drawn(replace(made_up.rejection(), statistic=statistic, null_distribution=draws))
    low, high = ax.get_xlim()
    assert low <= ax.lines[-1].get_xdata()[0] <= high
    assert sum(bar.get_height() for bar in ax.patches) == 99


def test_new_axes_are_made_and_global_settings_are_kept():
    plt.close(plt.figure())  # settles the backend
    before = dict(mpl.rcParams)
    ax = made_up.search().plot()
    assert ax.lines[0].get_ydata().tolist() == [0.005, 0.005, 0.005, 0.315]
    plt.close(ax.figure)
    figures = plt.get_fignums()
    RESULTS["no evidence"].to_html()
    assert dict(mpl.rcParams) == before and plt.get_fignums() == figures


def test_an_unknown_picture_is_refused():
    with pytest.raises(ValueError, match="'null', 'evidence', 'states' or 'calibration', not 'pie'"):
        made_up.rejection().plot(kind="pie")
