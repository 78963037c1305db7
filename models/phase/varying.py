"""Vary a simulated thigh's signal for training, in the ways that real straps and people differ."""

from collections.abc import Iterator

import numpy as np
from scipy import ndimage, signal

GAIN_SPREAD = 0.15  # a real strap passes on more or less than the simulated one
THIGH_RADIUS_M, AROUND_RAD, ALONG_M = 0.08, (0, 1.75), (-0.17, 0.05)
# Real thighs jolt at moments of their own, such as when the knee straightens before a strike.
SHAKING_HZ, MOST_SHAKING = (4, 14), 0.7
PACE_RANGE = (0.9, 1.05)
# A recording may start in mid-stride, before the way up is known. So do this share of the signals.
BRIEF_SHARE, BRIEF_S = 0.6, 3.3


def varied(
    acc_mps2: np.ndarray,
    gyr_radps: np.ndarray,
    outward: int,
    rate_hz: float,
    rng: np.random.Generator,
) -> Iterator[tuple[slice, np.ndarray, float]]:
    """Pieces of one varied signal: the rows that each came from, its values and its rate."""
    around_rad = rng.uniform(*AROUND_RAD)
    across_m = THIGH_RADIUS_M * np.array([np.cos(around_rad) - 1, outward * np.sin(around_rad)])
    moved_m = np.append(across_m, rng.uniform(*ALONG_M))
    turning = signal.sosfiltfilt(signal.butter(2, 10, fs=rate_hz, output="sos"), gyr_radps, axis=0)
    acc_mps2 = acc_mps2 + np.cross(np.gradient(turning, 1 / rate_hz, axis=0), moved_m)
    acc_mps2 += np.cross(turning, np.cross(turning, moved_m))

    rest_mps2 = acc_mps2.mean(axis=0)
    motion_mps2 = (acc_mps2 - rest_mps2) * rng.lognormal(0, GAIN_SPREAD, 3)
    band = signal.butter(2, SHAKING_HZ, "band", fs=rate_hz, output="sos")
    shaking = signal.sosfilt(band, rng.normal(size=acc_mps2.shape), axis=0)
    size_mps2 = ndimage.gaussian_filter1d(np.linalg.norm(motion_mps2, axis=1), 0.05 * rate_hz)
    motion_mps2 += shaking / shaking.std() * rng.uniform(0, MOST_SHAKING) * size_mps2[:, None]

    rate_hz, count = rate_hz * rng.uniform(*PACE_RANGE), len(acc_mps2)
    size = round(BRIEF_S * rate_hz) if rng.random() < BRIEF_SHARE else count
    for start in range(
        rng.integers(max(count - size, 0) % size + 1), max(count - size, 0) + 1, size
    ):
        rows = slice(start, start + size)
        yield rows, rest_mps2 + motion_mps2[rows], rate_hz
