"""The training in the paper's recipe, as one would first write it: eager, and one network at a time."""

import math
import time
from itertools import product
from typing import Any

import numpy as np

STEPS = 6000  # full-batch Adam steps for each network
CHUNKS, UNITS, COMPONENTS = 3, 20, 3


def _seconds_a_step(tf: Any, inputs: np.ndarray, target: np.ndarray, steps: int) -> float:
    """Train one mixture density network, and time all its steps but the first."""
    layers = tf.keras.layers
    network = tf.keras.Sequential([layers.Dense(UNITS, "relu"), layers.Dense(3 * COMPONENTS)])
    adam = tf.keras.optimizers.Adam()
    x, y = tf.constant(inputs, tf.float32), tf.constant(target[:, None], tf.float32)

    def step() -> None:
        with tf.GradientTape() as tape:
            logit, mean, spread = tf.split(network(x), 3, axis=1)
            scale = tf.nn.softplus(spread) + 1e-3
            log_normal = -0.5 * ((y - mean) / scale) ** 2 - tf.math.log(scale * math.sqrt(2 * math.pi))
            loss = -tf.reduce_mean(tf.reduce_logsumexp(tf.nn.log_softmax(logit) + log_normal, axis=1))
        adam.apply(tape.gradient(loss, network.trainable_variables), network.trainable_variables)

    step()
    start = time.perf_counter()
    for _ in range(steps):
        step()
    return (time.perf_counter() - start) / steps


def time_recipe(series: np.ndarray, order: int, steps: int) -> dict[str, Any]:
    """Time `steps` steps of each network, and extrapolate to the whole training."""
    from markov_test.generators.backend import tensorflow

    width = series.shape[1]
    # As in the paper, `order` rows are stacked into one state, and each of its coordinates has a network.
    states = np.hstack([series[lag : len(series) - order + 1 + lag] for lag in range(order)])
    pace = []
    for chunks, forward, j in product(range(1, CHUNKS), (True, False), range(order * width)):
        known = states[: chunks * len(states) // CHUNKS]
        given, response = (known[:-1], known[1:]) if forward else (known[1:], known[:-1])
        pace.append(_seconds_a_step(tensorflow(), np.hstack([given, response[:, :j]]), response[:, j], steps))
    return {"networks": len(pace), "steps": STEPS, "steps_timed": steps, "extrapolated": STEPS * sum(pace)}
