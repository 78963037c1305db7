"""What a wearing place's model is shown of a window. Turning the sensor does not change it."""

import numpy as np

from exogait.models.training.compact.frames import (
    FAINTEST_MPS2,
    MOVING_MPS2,
    STILL_MPS2,
    frame_about,
    softened,
    unit,
)

VIEW = "as_worn"
TURNING_GAIN_M = 2.0  # brings angular velocity to the size of acceleration
# How the way up when standing is known: not at all, as one of the sensor's axes, or from walking.
UNKNOWN, AN_AXIS, FROM_WALKING = 0, 1, 2

ALWAYS_UPRIGHT = ("waist", "trunk")  # no axis is near enough to tell their sitting from standing


def as_worn(x: np.ndarray, up: np.ndarray, how_known: np.ndarray) -> np.ndarray:
    """From windows [window, sample, 6], whose gyroscope is all zero if there is none.

    The channels are acceleration and angular velocity about gravity and the main horizontal axis,
    magnified if the sensor is nearly still; the size of the movement; and, while it is still, how
    far it leans from the line of `up` [window, 3].
    """
    acc, gyr = x[:, :, :3], x[:, :, 3:]
    rest = acc.mean(axis=1, keepdims=True)
    movement_mps2 = np.linalg.norm(acc.std(axis=1), axis=1)
    sway = (movement_mps2.clip(FAINTEST_MPS2, STILL_MPS2) / STILL_MPS2)[:, None, None]
    motion, turning = (acc - rest) / sway, (gyr - gyr.mean(axis=1, keepdims=True)) / sway
    frame = frame_about(unit(rest[:, 0]), motion)
    size = np.linalg.norm(rest + motion, axis=2, keepdims=True)
    moving = [
        motion @ frame,
        size - size.mean(axis=1, keepdims=True),
        TURNING_GAIN_M * turning @ frame,
    ]
    lean_rad = np.arccos(np.abs((unit(rest[:, 0]) * unit(up)).sum(axis=1)).clip(0, 1))
    stillness = np.interp(movement_mps2, [STILL_MPS2, MOVING_MPS2], [1, 0]) * (how_known != UNKNOWN)
    steady = np.column_stack(
        [
            np.log(sway[:, 0, 0]) / 2,
            gyr.any(axis=(1, 2)),
            stillness * (4 * np.sqrt(lean_rad) - 2.5),
            stillness * (how_known == FROM_WALKING),
        ]
    )
    return np.dstack(
        [softened(np.dstack(moving)), steady[:, None].repeat(x.shape[1], axis=1)]
    ).astype(np.float32)
