"""A side-step gait that rests on assumptions: no capture of sustained side-stepping was to be had.

The leading foot steps out and the other closes up to it. Soles stay level, and the timing is
that of a slow walk.
"""

import numpy as np

from exogait.sim.body.dimensions import Body
from exogait.sim.body.kinematics import ADDUCTION, ANKLE, HIP, KNEE
from exogait.sim.body.series import smoothstep
from exogait.sim.gait.curves import Gait, basis

STRIDE_S = 1.1
STRIDE_LEGS = 0.55
STANCE = 0.62
CLOSED_GAP_LEGS = 0.2
STANDING_KNEE_RAD = np.radians(14)
LIFTED_KNEE_RAD = np.radians(42)
SWAY_LEGS = 0.02


def side_step(activity: str) -> Gait:
    body, phase = Body(), np.arange(200) / 200
    own = (phase[:, None] - [0, 0.5]) % 1
    swing = np.clip((own - STANCE) / (1 - STANCE), 0, 1)
    pose = np.zeros((len(phase), 16))
    pose[:, 1] = SWAY_LEGS * np.sin(2 * np.pi * (phase - 0.05))
    feet = STRIDE_LEGS * (smoothstep(swing) - own)
    feet -= feet.mean(axis=0) + pose[:, 1:2]
    apart = CLOSED_GAP_LEGS - (feet[:, 0] - feet[:, 1]).min() - body.hip_width_m / body.leg_m
    pose[:, ADDUCTION] = -np.arcsin(feet * [1, -1] + apart / 2)
    lift = np.sin(np.pi * swing) ** 2
    pose[:, KNEE] = STANDING_KNEE_RAD + (LIFTED_KNEE_RAD - STANDING_KNEE_RAD) * lift
    pose[:, HIP] = pose[:, ANKLE] = pose[:, KNEE] / 2
    coefficients = np.linalg.lstsq(basis(phase), pose)[0].T
    stance = np.array([[0, STANCE], [0.5, STANCE]])
    gait = Gait(activity, body, STRIDE_S, np.array([0, STRIDE_LEGS, 0]), coefficients, stance)
    return gait if activity == "sideways_left" else gait.mirror()
