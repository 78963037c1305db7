"""A phone's streams and its true path, each on a clock of its own, brought onto one."""

from pathlib import Path
from typing import Any

import numpy as np
from scipy import ndimage
from scipy.spatial.transform import Rotation, Slerp

from exogait.core.errors import InputError
from exogait.core.table import acc_columns, gyr_columns, rotation_columns
from exogait.datasets.reading import named

TRAVEL_SMOOTH_S = 0.4


def on_one_clock(
    path: Path,
    acc: np.ndarray,
    gyr: np.ndarray,
    rotation: np.ndarray,
    track: np.ndarray,
    rate_hz: float,
) -> dict[str, Any]:
    """Each array has time in seconds first. `track` then has east and north in metres."""
    streams = [
        rows[np.unique(rows[:, 0], return_index=True)[1]] for rows in (acc, gyr, rotation, track)
    ]
    if min(map(len, streams)) < 2:
        raise InputError(path, "needs accelerometer, gyroscope, rotation-vector and position rows")
    first_s, last_s = max(rows[0, 0] for rows in streams), min(rows[-1, 0] for rows in streams)
    time_s = first_s + np.arange(int((last_s - first_s) * rate_hz)) / rate_hz
    if len(time_s) < 2:
        raise InputError(path, "its sensors and its positions do not overlap in time")

    def sampled(rows: np.ndarray) -> np.ndarray:
        return np.column_stack([np.interp(time_s, rows[:, 0], column) for column in rows.T[1:]])

    acc, gyr, rotation, track = streams
    turns = Slerp(rotation[:, 0], Rotation.from_quat(rotation[:, 1:]))(time_s)
    velocity_mps = np.gradient(sampled(track), 1 / rate_hz, axis=0)
    velocity_mps = ndimage.gaussian_filter1d(velocity_mps, TRAVEL_SMOOTH_S * rate_hz, axis=0) @ [
        1,
        1j,
    ]
    return {
        "activity": "walking",
        **named(acc_columns("phone"), sampled(acc)),
        **named(gyr_columns("phone"), sampled(gyr)),
        **named(rotation_columns("phone"), turns.as_quat()),
        "speed_mps": np.abs(velocity_mps),
        "heading_rad": np.angle(velocity_mps),
    }
