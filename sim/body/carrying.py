"""Joint angles alone say nothing of the waist's path. The feet on the ground do."""

import numpy as np

from exogait.sim.body.dimensions import Body
from exogait.sim.body.kinematics import forward
from exogait.sim.body.planting import grip_of, mean_over_feet, slip_mps

SMOOTH_S = 0.03


def carried(body: Body, pose: np.ndarray, planted: np.ndarray, rate_hz: float) -> np.ndarray:
    """The pose with the waist moved so that the planted feet [frame, side] stay where they are."""
    slip = slip_mps(forward(body, pose).pads_m(body), rate_hz)
    grip, pose = grip_of(planted, rate_hz), pose.copy()
    for axis in range(3):
        pose[:, axis] -= (
            np.cumsum(mean_over_feet(slip[:, :, axis], grip, SMOOTH_S, rate_hz)) / rate_hz
        )
    return pose
