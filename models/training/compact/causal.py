"""Inputs for `phase`. Each uses only the past, and none depends on how the sensor is turned."""

import numpy as np
from scipy import signal

from exogait.models.training.compact.frames import softened, unit

VIEW = "causal_features"
RATE_HZ = 50.0
CUTOFF_HZ = 12.0
GRAVITY_HZ = 0.1
LAGS_S = (0.0, 0.06, 0.12, 0.24, 0.4)


def _low_passed(values: np.ndarray, order: int, cutoff_hz: float, rate_hz: float) -> np.ndarray:
    sections = signal.butter(order, min(cutoff_hz, 0.45 * rate_hz), fs=rate_hz, output="sos")
    return values[0] + signal.sosfilt(sections, values - values[0], axis=0)


def latest_rows(count: int, rate_hz: float) -> np.ndarray:
    """The newest sample at each tick of the model's clock."""
    ticks = np.arange(int((count - 1) * RATE_HZ / rate_hz + 1e-6) + 1)
    return (ticks * rate_hz / RATE_HZ + 1e-6).astype(int)


def causal_features(acc_mps2: np.ndarray, rate_hz: float) -> np.ndarray:
    """[tick, channel]: the size, the part along gravity, and the rest against its own past."""
    acc_mps2 = _low_passed(acc_mps2, 2, CUTOFF_HZ, rate_hz)[latest_rows(len(acc_mps2), rate_hz)]
    up = unit(_low_passed(acc_mps2, 1, GRAVITY_HZ, RATE_HZ))
    vertical = (acc_mps2 * up).sum(axis=1)
    level, ticks = acc_mps2 - vertical[:, None] * up, np.arange(len(up))
    products = np.column_stack(
        [
            (level * level[np.maximum(ticks - round(lag_s * RATE_HZ), 0)]).sum(axis=1)
            for lag_s in LAGS_S
        ]
    )
    sizes = np.column_stack([np.linalg.norm(acc_mps2, axis=1), vertical]) - 9.8
    return softened(np.hstack([sizes, np.sign(products) * np.sqrt(np.abs(products))]))
