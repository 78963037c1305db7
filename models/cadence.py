"""Step frequency from the spectrum of acceleration."""

import numpy as np
from scipy import signal

CANDIDATES_HZ = np.arange(0.9, 3.4, 0.01)
RESOLUTION_HZ = 0.02
# Chosen on simulated walks and on Clemson's counted steps.
HARMONICS = 4
GAP_WEIGHT = 0.5


def step_frequency_hz(acc: np.ndarray, rate_hz: float) -> np.ndarray:
    """One frequency per window [n, sample, axis].

    A limb repeats once a stride, and any harmonic of that may be the strongest. So this takes
    the comb of stride harmonics that holds most of the FFT, less what lies between its teeth.
    """
    taper = signal.get_window("hann", acc.shape[1])[:, None]
    tapered = signal.detrend(acc, axis=1, type="constant") * taper
    harmonics = np.arange(1, HARMONICS + 1)[:, None]
    teeth, below, above = (
        np.rint((harmonics + offset) * CANDIDATES_HZ / 2 / RESOLUTION_HZ).astype(int)
        for offset in (0, -0.5, 0.5)
    )
    found_hz = []
    for window in tapered:  # one at a time, since the padded spectra are long
        size = np.linalg.norm(np.fft.rfft(window, round(rate_hz / RESOLUTION_HZ), axis=0), axis=1)
        score = size[teeth] - GAP_WEIGHT * (size[below] + size[above]) / 2
        found_hz.append(CANDIDATES_HZ[score.sum(axis=0).argmax()])
    return np.array(found_hz)
