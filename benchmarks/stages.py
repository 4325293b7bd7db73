"""Split the time of a test into stages, by wrapping the package's functions from outside."""

import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pkgutil import resolve_name
from typing import Any
from unittest import mock

# Function → stage. A function's time leaves out that of the listed functions which it calls.
STAGES = {
    "data.prepare:prepare": "preparing the data",
    "data.stationarity:data_warnings": "preparing the data",
    "data.problem:pose": "preparing the data",
    "methods.adaptive.periods:with_periodic_inputs": "regressions",
    "methods.adaptive.linear:linear_start": "regressions",
    "methods.adaptive.linear:make_targets": "regressions",
    "methods.adaptive.misfit:correct": "regressions",
    "generators.training:train": "training",
    "methods.adaptive.cross_fitting:cross_fit": "residuals",
    "methods.adaptive.scores:Scores.evaluate": "residuals",
    "methods.algorithm:residuals": "residuals",
    "generators.characteristic:sample_responses": "sampling",
    "generators.characteristic:empirical_characteristic": "characteristic functions",
    "methods.adaptive.terms:choose_terms": "products",
    "methods.adaptive.products:sum_products": "products",
    "methods.algorithm:_sum_products": "products",
    "methods.adaptive.procedure:judge": "bootstrap",
    "methods.algorithm:Sums.add": "bootstrap",
}


class Stopwatch:
    """Charges each moment to the innermost stage that is running."""

    def __init__(self, clock: Callable[[], float] = time.perf_counter) -> None:
        self.seconds: dict[str, float] = defaultdict(float)
        self._clock, self._since, self._running = clock, clock(), []

    def _charge(self) -> None:
        now = self._clock()
        if self._running:
            self.seconds[self._running[-1]] += now - self._since
        self._since = now

    def wrap(self, function: Callable[..., Any], stage: str) -> Callable[..., Any]:
        def timed(*args: Any, **options: Any) -> Any:
            self._charge()
            self._running.append(stage)
            try:
                return function(*args, **options)
            finally:
                self._charge()
                self._running.pop()

        return timed


@contextmanager
def watching() -> Iterator[Stopwatch]:
    """Time the stages of every test run within."""
    watch = Stopwatch()
    functions = {path: resolve_name(f"markov_test.{path}") for path in STAGES}
    modules = [module for name, module in sys.modules.items() if name.startswith("markov_test.")]
    with ExitStack() as stack:
        for path, function in functions.items():
            # A method has one home, but a function has one in each module that imports it.
            owner = path.rpartition(".")[0] if "." in path.partition(":")[2] else ""
            homes = [resolve_name(f"markov_test.{owner}")] if owner else modules
            timed = watch.wrap(function, STAGES[path])
            for home in homes:
                for name in [name for name, value in vars(home).items() if value is function]:
                    stack.enter_context(mock.patch.object(home, name, timed))
        yield watch
