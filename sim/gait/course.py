"""Courses: which way the walker faces over time."""

import numpy as np

from sim.series import blur

TURN_RADPS = np.radians(45)
STRAIGHT_S = (2.0, 6.0)
TURN_DEG = (45.0, 180.0)


def random_turns_rad(frames: int, rate_hz: float, rng: np.random.Generator) -> np.ndarray:
    """Straights of a few seconds, joined by turns to either side."""
    turning_radps = np.zeros(frames)
    frame = 0
    while frame < frames:
        frame += round(rng.uniform(*STRAIGHT_S) * rate_hz)
        lasting = round(np.radians(rng.uniform(*TURN_DEG)) / TURN_RADPS * rate_hz)
        turning_radps[frame : frame + lasting] = rng.choice([-1, 1]) * TURN_RADPS
        frame += lasting
    return np.cumsum(blur(turning_radps, 0.3, rate_hz)) / rate_hz
