"""Which activity a motion shows, for a capture that comes without a sheet."""

import numpy as np

from exogait.sim.body.footing import footholds
from exogait.sim.body.kinematics import YAW
from exogait.sim.body.motion import Motion
from exogait.sim.body.planting import planted_mask
from exogait.sim.body.series import length, rate_of

SHORTEST_WAY_M = 0.4
GENTLEST_STAIRS = 0.25  # rise over run
# Feet on the ground, on average: over 1 in a walk, and under 1 once there is flight.
FEWEST_FEET_WALKING = 0.97


def activity_of(motion: Motion) -> str:
    pose = motion.pose
    if length(np.ptp(pose[:, :2], axis=0)) < SHORTEST_WAY_M:
        return "sitting" if any(block.is_seat for block in motion.blocks) else "standing"
    velocity_mps = rate_of(pose[:, :3], motion.rate_hz)
    own_mps = np.mean(velocity_mps[:, :2] @ [1, 1j] * np.exp(-1j * pose[:, YAW]))
    slope = velocity_mps[:, 2].mean() / abs(own_mps)
    if abs(own_mps.imag) > abs(own_mps.real):
        return "sideways_left" if own_mps.imag > 0 else "sideways_right"
    if own_mps.real < 0:
        return "backward"
    if abs(slope) > GENTLEST_STAIRS:
        return "upstairs" if slope > 0 else "downstairs"
    planted = planted_mask(footholds(motion.body, pose, motion.rate_hz), len(pose))
    return "walking" if planted.sum(axis=1).mean() > FEWEST_FEET_WALKING else "jogging"
