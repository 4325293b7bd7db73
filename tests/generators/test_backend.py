"""TensorFlow's two ways of failing badly: in a forked child, and out of memory."""

import os
import subprocess
import sys

import numpy as np
import pytest

from markov_test.generators.backend import run_compiled

POOLS = """
import multiprocessing
import numpy as np
import pandas as pd
import markov_test as mt

def networks(seed):
    series = np.random.default_rng(seed).normal(size=200)
    return mt.markov_test(series, method=mt.Paper(pairs=10, components=1)).pvalue

def states(seed):
    return mt.markov_test(pd.DataFrame({"letter": list("aab" * 30)})).pvalue

def in_child(start, work):
    with multiprocessing.get_context(start).Pool(1) as pool:
        return pool.apply_async(work, [0]).get(timeout=300)

if __name__ == "__main__":
    here = networks(0)
    try:
        in_child("fork", networks)
    except RuntimeError as error:
        print(error)
    assert in_child("fork", states) == states(0)
    assert in_child("spawn", networks) == here
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
def test_a_forked_child_is_refused_and_the_advice_works(tmp_path):
    (tmp_path / "pools.py").write_text(POOLS)
    done = subprocess.run([sys.executable, tmp_path / "pools.py"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "get_context('spawn')" in done.stdout


def outer_cube(x):
    return x[:, None, None] * x[:, None] * x


def test_running_out_of_memory_is_a_memory_error_and_does_no_harm():
    with pytest.raises(MemoryError, match="not enough memory for the networks"):
        run_compiled(outer_cube, (), np.ones(2**19, np.float32))  # 512 PiB: more than can be addressed
    assert run_compiled(outer_cube, (), np.float32([2])).item() == 8
