"""Test whether a time series is Markov, and find how many past steps it needs."""

# `nbdev-bump-version` rewrites the next line. The names come from nbs/source/package.ipynb.
__version__ = "0.1.0"

from ._public import *  # noqa: F403
from ._public import __all__ as __all__
