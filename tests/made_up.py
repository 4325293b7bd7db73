"""Results with made-up numbers, for tests of how a result is stored and shown."""

import json
from dataclasses import replace
from itertools import product
from pathlib import Path

import markov_test as mt
from markov_test.results.findings import Link

STORED = Path(__file__).parent / "stored"
AWKWARD = ["<b>x</b>", "cost $_$", '"><img src=x>', r"\(a\) & 50%", "流量", "w" * 200]


def stored(name, version=1):
    return json.loads((STORED / f"{name}_result_v{version}.json").read_text(encoding="utf-8"))


def rejection():
    return mt.TestResult.from_dict(stored("test"))


def search():
    return mt.OrderResult.from_dict(stored("order"))


def with_columns(names):
    """A rejection in which each column informs the next, and the first is warned about."""
    pairs = zip(names, [*names[1:], names[0]], strict=True)
    links = [
        Link(3 + row % 9, "interaction" if row % 2 else "mean", future, past, min(0.005 * (1 + row) ** 2, 1))
        for row, (past, future) in enumerate(pairs)
    ]
    kinds, warnings = dict.fromkeys(names, "continuous"), [f"A trend in {names[0]}."]
    return replace(rejection(), kinds=kinds, covariates=[], links=links, warnings=warnings)


def with_states(names):
    """A rejection on a sequence of three states with these names."""
    result = mt.TestResult.from_dict(stored("test", 2))
    counts = result.transition_counts._replace(states=tuple(names), next_states=tuple(names))
    patterns = [
        pattern._replace(history=f"{earlier} → {last}", window=last, next=earlier)
        for pattern, (earlier, last) in zip(result.patterns, product(names, names), strict=False)
    ]
    return replace(result, transition_counts=counts, patterns=patterns)


RESULTS = {
    "one variable": with_columns(["x"]),
    "74 variables": with_columns([f"temperature at station {number}" for number in range(74)]),
    "awkward names": with_columns(AWKWARD),
    "lags only": replace(
        rejection(),
        method="paper",
        links=[Link(lag, "any", "any", "any", 0.005 * (lag - 2) ** 3) for lag in (3, 4, 5)],
    ),
    "no evidence": replace(rejection(), method="local_polynomial", links=[], calibration={}, lags=(3, 3)),
    "far lags": replace(
        rejection(),
        links=[
            Link(lag, "mean", "flow", "rain", 0.005 if lag == 168 else 1.0) for lag in (168, *range(3, 168))
        ],
        lags=(3, 200),
    ),
    "states": with_states(["home", "cart", "pay"]),
    "awkward states": with_states([*AWKWARD[:2], AWKWARD[-1]]),
    "search": search(),
}
