"""What a network costs on a small device, and an 8-bit copy of it."""

import math
import time
from collections.abc import Iterator
from itertools import pairwise

import keras
import numpy as np
import tensorflow as tf

FLOAT_BYTES = 4
TIMED_CALLS = 200
CALIBRATION_WINDOWS = 200


def footprint(network: keras.Sequential, window: np.ndarray) -> dict[str, float]:
    """Memory is the weights plus the largest input and output that one layer holds at once."""
    call, tensor = tf.function(network), tf.constant(window)
    times_s = []
    for _ in range(TIMED_CALLS):
        started_s = time.perf_counter()
        call(tensor)
        times_s.append(time.perf_counter() - started_s)
    sizes = [window.size, *(math.prod(layer.output.shape[1:]) for layer in network.layers)]
    return {
        "size_bytes": FLOAT_BYTES * network.count_params(),
        "memory_bytes": FLOAT_BYTES * (network.count_params() + max(map(sum, pairwise(sizes)))),
        "latency_s": float(np.median(times_s)),
    }


def to_litert(network: keras.Model, calibration: np.ndarray | None = None) -> bytes:
    """With windows to calibrate on, weights and activations become 8-bit integers."""
    converter = tf.lite.TFLiteConverter.from_keras_model(network)
    if calibration is not None:

        def windows() -> Iterator[list[np.ndarray]]:
            for window in calibration[:: max(1, len(calibration) // CALIBRATION_WINDOWS)]:
                yield [window[None]]

        converter.optimizations = [tf.lite.Optimize.DEFAULT]
        converter.representative_dataset = windows
    return converter.convert()
