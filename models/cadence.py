"""Step frequency from the spectrum of acceleration."""

import numpy as np
from scipy import signal

STEP_RANGE_HZ = (1.1, 3.4)
RESOLUTION_HZ = 0.01


def step_frequency_hz(acc: np.ndarray, rate_hz: float) -> np.ndarray:
    """The strongest frequency in the range of stepping, per window [n, sample, axis].

    A swinging limb repeats once a stride, so power at half a frequency also counts for it.
    """
    tapered = (
        signal.detrend(acc, axis=1, type="constant")
        * signal.get_window("hann", acc.shape[1])[:, None]
    )
    size = round(rate_hz / RESOLUTION_HZ)
    steps = np.arange(*(round(edge_hz / RESOLUTION_HZ) for edge_hz in STEP_RANGE_HZ))
    waves = np.exp(
        -2j * np.pi * np.outer(np.append(steps, steps / 2), np.arange(acc.shape[1])) / size
    )
    at_step, at_stride = np.split(np.linalg.norm(waves @ tapered, axis=2), 2, axis=1)
    return RESOLUTION_HZ * steps[(at_step * (at_step + at_stride)).argmax(axis=1)]
