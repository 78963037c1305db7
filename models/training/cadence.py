"""Step frequency from the spectrum of acceleration."""

import numpy as np
from scipy import signal

# Where left and right steps look alike, twice the frequency fits as well. One octave avoids that.
WALKING_HZ = (1.2, 2.4)
ANY_GAIT_HZ = (0.9, 3.4)
RESOLUTION_HZ = 0.02
# Chosen on simulated walks and on Clemson's counted steps.
HARMONICS = 4
GAP_WEIGHT = 0.5


def step_frequency_hz(
    acc: np.ndarray, rate_hz: float, range_hz: tuple[float, float] = ANY_GAIT_HZ
) -> np.ndarray:
    """One frequency per window [n, sample, axis].

    A limb repeats once a stride, and any harmonic of that may be the strongest. So this takes
    the comb of stride harmonics that holds most of the FFT, less what lies between its teeth.
    """
    candidates_hz = np.arange(*range_hz, 0.01)
    taper = signal.get_window("hann", acc.shape[1])[:, None]
    tapered = signal.detrend(acc, axis=1, type="constant") * taper
    harmonics = np.arange(1, HARMONICS + 1)[:, None]
    teeth, below, above = (
        np.rint((harmonics + offset) * candidates_hz / 2 / RESOLUTION_HZ).astype(int)
        for offset in (0, -0.5, 0.5)
    )
    found_hz = []
    for window in tapered:  # one at a time, since the padded spectra are long
        size = np.linalg.norm(np.fft.rfft(window, round(rate_hz / RESOLUTION_HZ), axis=0), axis=1)
        score = size[teeth] - GAP_WEIGHT * (size[below] + size[above]) / 2
        found_hz.append(candidates_hz[score.sum(axis=0).argmax()])
    return np.array(found_hz)
